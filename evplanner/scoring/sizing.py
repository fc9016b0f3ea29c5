"""Designs for the stations of a plan that names only their sites."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats, Ints, exceeds
from evplanner.errors import InputError
from evplanner.model.equipment import Design, Equipment
from evplanner.model.plan import Plan, spots_of
from evplanner.model.study import Study
from evplanner.scoring.assignment import rule_of
from evplanner.scoring.best_size import best_sockets
from evplanner.scoring.catalogue import Catalogue, Options, build_catalogue, fits_site, ignoring_site_room
from evplanner.scoring.choice_sizing import resized_in_turn
from evplanner.scoring.quantities import queue_quantities
from evplanner.scoring.queue_model import queue_of
from evplanner.scoring.sums import part_of_sum
from evplanner.scoring.traffic import SocketTraffic, Traffic, indices_by_use, run_traffic

# Sizing one plan can afford a far longer list than a search can.
_MOST_DESIGNS = 300_000
_MOST_DESIGNS_ONE_BY_ONE = 4_000
_MOST_OPTIONS = 50_000_000
_DESIGNS_A_BATCH = 2_000
_MOST_PASSES = 6
_MOST_SIZED_IN_TURN = 200
_CLEAR_OF_ROUNDING = 1 - 1e-6


Allowed = Callable[[str, Design], bool]
"""Whether the station at the site of this id may take this design."""


def size_stations(
    study: Study, plan: Plan, unsized: Sequence[int], allowed: Allowed | None = None
) -> tuple[Plan, bool]:
    """Give each unsized station the charging design of least total cost for its load, within its limits.

    Under choice it is the design that is best by `sizing_measure`, with the visits that it would draw.
    `unsized` are indices into the plan's stations. Also says whether every mix of chargers was tried.
    """
    if study.uses:
        return _use_by_use(study, plan, unsized, allowed)
    # A site that has room for no design still gets one, and the evaluator reports the broken limit.
    most_designs = _MOST_DESIGNS_ONE_BY_ONE if study.by_choice or allowed else _MOST_DESIGNS
    catalogue = build_catalogue(ignoring_site_room(study), most_designs, _MOST_OPTIONS)
    options = {index: _usable(study, catalogue, plan.stations[index].row) for index in unsized}
    if allowed:
        options = {index: _among(catalogue, options[index], plan.stations[index].site, allowed) for index in unsized}
    if study.has_sockets:
        return _with_designs(catalogue, plan, _sockets(catalogue, plan, options)), catalogue.complete
    chosen = {index: _first_guess(catalogue, options[index]) for index in unsized}
    loads_follow_designs = study.has_swap_demand or rule_of(study).depends_on_designs
    for _ in range(_MOST_PASSES if loads_follow_designs else 1):
        traffic = run_traffic(study, _with_designs(catalogue, plan, chosen))
        before = chosen
        if study.by_choice:
            chosen = resized_in_turn(catalogue, options, traffic)
        else:
            chosen = {index: _cheapest(catalogue, options[index], traffic, index) for index in unsized}
        if chosen == before:
            break
    return _with_designs(catalogue, plan, chosen), catalogue.complete


def _use_by_use(study: Study, plan: Plan, unsized: Sequence[int], allowed: Allowed | None) -> tuple[Plan, bool]:
    stations = list(plan.stations)
    tried_all = True
    for use, own in zip(study.uses, indices_by_use(study, spots_of(stations).rows), strict=True):
        if blank := np.flatnonzero(np.isin(own, unsized)).tolist():
            sized, is_complete = size_stations(use, Plan(tuple(stations[at] for at in own)), blank, allowed)
            tried_all &= is_complete
            for at, station in zip(own.tolist(), sized.stations, strict=True):
                stations[at] = station
    return Plan(tuple(stations)), tried_all


def _sockets(catalogue: Catalogue, plan: Plan, options: Mapping[int, Options]) -> dict[int, int]:
    """From the largest designs, each station in turn keeps what the others cannot do without.

    Where they are many, each is sized for its load in one flow.
    """
    largest = {index: int(each.design[each.built["socket_visits"].argmax()]) for index, each in options.items()}
    traffic = run_traffic(catalogue.study, _with_designs(catalogue, plan, largest))
    assert isinstance(traffic, SocketTraffic)
    capacity = traffic.capacity.copy()
    chosen = {}
    for index, its_options in options.items():
        if len(options) <= _MOST_SIZED_IN_TURN:
            unserved = traffic.sockets.shortage_with(capacity).unserved
            capacity[index] = 0
            wanting = traffic.sockets.shortage_with(capacity).unserved - unserved
        else:
            wanting = traffic.visits[index] * _CLEAR_OF_ROUNDING
        best = best_sockets(catalogue.study, its_options, np.array([wanting]))[0]
        capacity[index] = its_options.built["socket_visits"][best]
        chosen[index] = int(its_options.design[best])
    return chosen


def size_in_turn(study: Study, plans: Sequence[Plan], unsized: Sequence[Sequence[int]]) -> tuple[list[Plan], bool]:
    """`size_stations` for each listed year's plan, such that nothing shrinks.

    A lone plan stands in every year, and is sized for that of the most visits.
    """
    if len(plans) == 1:
        busiest = max(study.each_year, key=lambda phase: phase.total_visits)
        plan, tried_all = size_stations(busiest, plans[0], unsized[0])
        return [plan], tried_all
    sized = list(plans)
    tried_all = True
    for at in (at for at, indices in enumerate(unsized) if indices):
        before = {station.site: station.design for station in sized[at - 1].stations} if at else {}
        stated_later = {
            station.site: station.design
            for plan, blank in reversed(list(zip(plans, unsized, strict=True))[at + 1 :])
            for index, station in enumerate(plan.stations)
            if index not in blank
        }
        allowed = functools.partial(_lies_between, study.equipment, before, stated_later)
        sized[at], is_complete = size_stations(study.phases[at], plans[at], unsized[at], allowed)
        tried_all &= is_complete
    return sized, tried_all


def _lies_between(
    equipment: Equipment, before: Mapping[str, Design], after: Mapping[str, Design], site: str, design: Design
) -> bool:
    grows = site not in before or equipment.may_grow(before[site], design)
    return grows and (site not in after or equipment.may_grow(design, after[site]))


def _usable(study: Study, catalogue: Catalogue, row: int) -> Options:
    options = catalogue.at_site(row)
    usable = ~catalogue.designs.swaps[options.design] | study.sites.terms.existing[row]
    if not usable.any():
        raise InputError(
            "The study has no charging design to give the plan's stations. Add a column level to the plan."
        )
    fitting = usable & fits_site(study, row, catalogue.designs[options.design])
    return options[np.flatnonzero(fitting) if fitting.any() else np.flatnonzero(usable)[:1]]


def _among(catalogue: Catalogue, options: Options, site: str, allowed: Allowed) -> Options:
    """The options that are allowed, or all of them if none is."""
    designs = (catalogue.study.equipment.design(catalogue.designs, row) for row in options.design.tolist())
    kept = np.flatnonzero([allowed(site, design) for design in designs])
    return options[kept] if len(kept) else options


def _first_guess(catalogue: Catalogue, options: Options) -> int:
    """Under choice the smallest, since the largest would draw far more than it will in the end."""
    return int(options.design[0]) if catalogue.study.by_choice else _roomiest(catalogue, options)


def _roomiest(catalogue: Catalogue, options: Options) -> int:
    return int(options.design[catalogue.most_load(options).argmax()])


def _with_designs(catalogue: Catalogue, plan: Plan, chosen: dict[int, int]) -> Plan:
    stations = list(plan.stations)
    for index, row in chosen.items():
        stations[index] = replace(stations[index], design=catalogue.study.equipment.design(catalogue.designs, row))
    return replace(plan, stations=tuple(stations))


def _cheapest(catalogue: Catalogue, options: Options, traffic: Traffic, station: int) -> int:
    most_load = catalogue.most_load(options)
    # Where no design carries the load, the choice is among those that come nearest.
    fitting = options[np.flatnonzero(~exceeds(min(traffic.visits[station], most_load.max()), most_load))]
    building = part_of_sum(traffic.study, "total_cost", fitting.built)
    best = _roomiest(catalogue, options)
    least = np.inf
    for start in range(0, len(building), _DESIGNS_A_BATCH):
        batch = slice(start, start + _DESIGNS_A_BATCH)
        if building[batch].min() >= least:
            continue
        cost = building[batch] + _queueing_cost(catalogue, fitting.design[batch], traffic, station)
        if cost.min() < least:
            best = int(fitting.design[batch][cost.argmin()])
            least = cost.min()
    return best


def _queueing_cost(catalogue: Catalogue, rows: Ints, traffic: Traffic, station: int) -> Floats:
    """What the station's drivers would add to the total cost, under each of these designs."""
    designs = catalogue.designs[rows]
    visits = np.full(len(rows), traffic.visits[station])
    queues = queue_of(traffic.study).day(designs, visits)
    quantities = queue_quantities(designs, queues, visits, traffic.diverted[station], traffic.trip_cost[station])
    return part_of_sum(traffic.study, "total_cost", quantities)
