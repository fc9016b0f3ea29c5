"""Designs for the stations of a plan that names only their sites."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Ints, exceeds, times
from evplanner.errors import InputError
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.scoring.catalogue import Catalogue, Options, build_catalogue, ignoring_site_power
from evplanner.scoring.queueing import day_queues
from evplanner.scoring.traffic import Traffic, run_traffic

_BATCH = 2_000
_PASSES = 6


def size_stations(study: Study, plan: Plan, unsized: Sequence[int]) -> tuple[Plan, bool]:
    """Give each unsized station the charging design of least total cost for its load, within its limits.

    Also says whether every mix of chargers was tried.
    """
    # A site whose grid power fits no design still gets one, and the evaluator reports the broken limit.
    catalogue = build_catalogue(ignoring_site_power(study), most_designs=300_000, most_options=50_000_000)
    options = {index: _usable(study, catalogue, plan.stations[index].row) for index in unsized}
    chosen = {index: _roomiest(catalogue, options[index]) for index in unsized}
    # Diversion and the directed rule make loads depend on designs, so size again until nothing moves.
    for _ in range(_PASSES):
        traffic = run_traffic(study, _with_designs(catalogue, plan, chosen))
        before, chosen = chosen, {index: _cheapest(catalogue, options[index], traffic, index) for index in unsized}
        if chosen == before or not (study.has_swap_demand or study.directed):
            break
    return _with_designs(catalogue, plan, chosen), catalogue.complete


def _usable(study: Study, catalogue: Catalogue, row: int) -> Options:
    options, designs = catalogue.at_site(row), catalogue.designs
    usable = ~designs.swaps[options.design] | study.sites.terms.existing[row]
    if not usable.any():
        raise InputError(
            "The study has no charging design to give the plan's stations. Add a column level to the plan."
        )
    powered = usable & ~exceeds(designs.kw[options.design], study.sites.terms.max_kw[row])
    keep = np.flatnonzero(powered) if powered.any() else np.flatnonzero(usable)[:1]
    return Options(options.design[keep], options.investment[keep], options.capacity[keep])


def _roomiest(catalogue: Catalogue, options: Options) -> int:
    return int(options.design[catalogue.most_load(options).argmax()])


def _with_designs(catalogue: Catalogue, plan: Plan, chosen: dict[int, int]) -> Plan:
    def design(index: int) -> Design:
        return catalogue.study.equipment.design(catalogue.designs, chosen[index])

    stations = [replace(one, design=design(at)) if at in chosen else one for at, one in enumerate(plan.stations)]
    return replace(plan, stations=tuple(stations))


def _cheapest(catalogue: Catalogue, options: Options, traffic: Traffic, station: int) -> int:
    settings, visits = catalogue.study.settings, traffic.visits[station]
    most_load = catalogue.most_load(options)
    # Where no design carries the load, the choice is among those that come nearest.
    fitting: Ints = np.flatnonzero(~exceeds(min(visits, most_load.max()), most_load))
    hourly = settings.days_per_year * settings.time_value
    diverted = settings.diversion_factor * traffic.diverted[station]
    if_lost = settings.lost_trip_factor * traffic.trip_cost[station] + settings.lost_visit_cost * visits
    best, least = int(options.design[fitting[0]]), np.inf
    for start in range(0, len(fitting), _BATCH):
        batch = fitting[start : start + _BATCH]
        station_cost = options.investment[batch] * settings.yearly_share
        if station_cost[0] >= least:
            break
        designs = catalogue.designs[options.design[batch]]
        queues = day_queues(designs, np.full(len(batch), visits), catalogue.study.profile)
        cost = (
            station_cost
            + times(hourly * (visits + diverted), queues.wait)
            + hourly * (visits * settings.count_charging_time + diverted) * designs.service_hours
            + settings.days_per_year * if_lost * queues.lost
        )
        if cost.min() < least:
            best, least = int(options.design[batch[cost.argmin()]]), cost.min()
    return best if np.isfinite(least) else _roomiest(catalogue, options)
