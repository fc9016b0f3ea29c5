"""A day at a plan's stations: who comes, from how far, and how long they wait."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evplanner.arrays import Floats, Ints, times
from evplanner.model.equipment import Designs
from evplanner.model.plan import Plan, spots_of
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, Spots, Trips
from evplanner.scoring.assignment import assign, per_station
from evplanner.scoring.queueing import DayQueues, day_queues, utilisation


@dataclass(frozen=True, eq=False)
class Flows:
    """The streams of visits from a point to a station. A stream with no visits is left out."""

    point: Ints
    visits: Floats
    diverted: Floats
    """Those of the visits that would have swapped."""
    trips: Trips


@dataclass(frozen=True, eq=False)
class Traffic:
    study: Study
    spots: Spots
    designs: Designs
    capacity: Floats
    charge: Trips
    swap: Trips
    diversion: Floats
    """For each point, the share of its swap vehicles that charge instead."""

    @cached_property
    def flows(self) -> Flows:
        diverted = self.study.swap_visits * self.diversion
        charging, swapping = self.study.charge_visits + diverted, self.study.swap_visits - diverted
        chargers, swappers = np.flatnonzero(charging > 0), np.flatnonzero(swapping > 0)

        def joined(of_charging: np.ndarray, of_swapping: np.ndarray) -> np.ndarray:
            return np.concatenate([of_charging[chargers], of_swapping[swappers]])

        return Flows(
            np.concatenate([chargers, swappers]),
            joined(charging, swapping),
            joined(diverted, np.zeros(len(diverted))),
            Trips(*map(joined, self.charge, self.swap)),
        )

    def at_stations(self, of_flows: Floats) -> Floats:
        return per_station(self.flows.trips, of_flows, len(self.spots))

    @cached_property
    def visits(self) -> Floats:
        return self.at_stations(self.flows.visits)

    @cached_property
    def diverted(self) -> Floats:
        return self.at_stations(self.flows.diverted)

    @cached_property
    def trip_cost(self) -> Floats:
        """Both travel costs of a day's visits to each station."""
        settings, trips = self.study.settings, self.flows.trips
        each = times(settings.time_value, trips.hours) + times(settings.cost_per_km, trips.km)
        return self.at_stations(self.flows.visits * each)

    @property
    def vehicles(self) -> Floats:
        return self.visits / self.study.settings.visits_per_vehicle

    @cached_property
    def queues(self) -> DayQueues:
        return day_queues(self.designs, self.visits, self.study.profile)

    @cached_property
    def utilisation(self) -> Floats:
        return utilisation(self.designs, self.visits, self.capacity, self.study.profile)

    @cached_property
    def investment(self) -> Floats:
        return self.study.investment(self.spots.rows, self.designs)


def run_traffic(study: Study, plan: Plan) -> Traffic:
    spots = spots_of(plan.stations)
    designs = study.equipment.tabulate([station.design for station in plan.stations])
    capacity = study.capacity(spots.rows, designs)
    charge = assign(study, spots, ~designs.swaps, study.charge_visits, capacity, plan.assignment)
    if not study.has_swap_demand:
        points = len(study.demand)
        return Traffic(study, spots, designs, capacity, charge, Trips.nowhere(points), np.zeros(points))
    swap = assign(study, spots, designs.swaps, study.swap_visits, capacity, plan.swap_assignment)
    return Traffic(study, spots, designs, capacity, charge, swap, _diversion(study, designs, charge, swap))


def _diversion(study: Study, designs: Designs, charge: Trips, swap: Trips) -> Floats:
    """ε = δ − 1, held between 0 and 1; δ = time to swap / (time to charge + its wait + its charging time)."""
    wait = day_queues(designs, per_station(charge, study.charge_visits, len(designs)), study.profile).wait
    by_charging = charge.hours + np.append(wait + designs.service_hours, np.inf)[charge.station]
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.clip(np.nan_to_num(swap.hours / by_charging, nan=0.0) - 1, 0, 1)
    share[swap.station == NO_STATION] = 1
    share[(charge.station == NO_STATION) | (study.swap_visits == 0)] = 0
    return share
