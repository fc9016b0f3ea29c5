"""A day at a plan's stations: who comes, from how far, and how long they wait."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evplanner.arrays import Bools, Floats, times
from evplanner.model.equipment import Designs
from evplanner.model.plan import Plan, spots_of
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, Spots, Trips
from evplanner.scoring.assignment import rule_of
from evplanner.scoring.flows import Flows, Shares, per_station
from evplanner.scoring.quantities import (
    DELIVERY_HOURS,
    build_quantities,
    covered_visits,
    queue_quantities,
    trip_quantities,
)
from evplanner.scoring.queue_model import DayQueues, queue_of
from evplanner.scoring.sums import coefficients_of, trip_prices
from evplanner.scoring.total_limits import TotalLimit


@dataclass(frozen=True, eq=False)
class Traffic:
    """Arrays have an entry for each station, in the plan's order, unless they say otherwise."""

    study: Study
    spots: Spots
    designs: Designs
    capacity: Floats
    """Visits a day."""
    flows: Flows
    charge: Trips
    """For each demand point, like `swap` and `diversion`."""
    swap: Trips
    diversion: Floats
    """The share of the point's swap vehicles that charge instead."""
    shares: Shares | None = None
    """Where drivers choose. `Routes` says what `flows` and `charge` then hold."""
    spent: Mapping[str, Floats] | None = None
    """In one of a plan's years, each of SPENT as it was paid up to then."""

    @property
    def trips_by_class(self) -> tuple[Trips, ...]:
        """Each demand point's trip, for each class of demand."""
        return self.charge, self.swap

    def at_stations(self, of_flows: Floats) -> Floats:
        """An amount for each flow, added up by station."""
        return per_station(self.flows.trips.station, of_flows, len(self.spots))

    @cached_property
    def visits(self) -> Floats:
        """The visits a day that come, those turned away included."""
        return self.at_stations(self.flows.visits) if self.shares is None else self.shares.arrivals

    @property
    def stranded(self) -> Bools:
        """The flows that must have a station, and have none. Under choice none must."""
        return (self.flows.trips.station == NO_STATION) & (self.shares is None)

    @cached_property
    def diverted(self) -> Floats:
        """The visits a day by swap vehicles that charge instead."""
        return self.at_stations(self.flows.diverted)

    @cached_property
    def trip_cost(self) -> Floats:
        """Both travel costs of a day's visits, in money."""
        prices = trip_prices(self.study.settings)
        each = times(prices.hour, self.flows.trips.hours) + times(prices.km, self.flows.trips.km)
        return self.at_stations(self.flows.visits * each)

    @property
    def vehicles(self) -> Floats:
        """The vehicles that make the station's visits."""
        return self.visits / self.study.settings.visits_per_vehicle

    @cached_property
    def queues(self) -> DayQueues:
        """The waits in hours, and the share of visits turned away."""
        return queue_of(self.study).day(self.designs, self.visits)

    @cached_property
    def utilisation(self) -> Floats:
        """The busiest hour's arrivals over what can be served in it; with no queue, visits over capacity."""
        saturation = queue_of(self.study).saturation(self.designs)
        return self.visits / np.where(self.designs.servers > 0, saturation, self.capacity)

    @cached_property
    def fill(self) -> Floats:
        """The visits over those from which more come than can be served, by the study's queue."""
        full = queue_of(self.study).full_load(self.designs)
        return self.visits / np.where(self.designs.servers > 0, full, self.capacity)

    @cached_property
    def built(self) -> dict[str, Floats]:
        """Each of BUILD_QUANTITIES."""
        return {**build_quantities(self.study, self.spots.rows, self.designs), **(self.spent or {})}

    @property
    def investment(self) -> Floats:
        """The new money spent."""
        return self.built["investment"]

    def queued(self) -> dict[str, Floats]:
        """Each quantity that depends on the visits that come."""
        queued = queue_quantities(self.designs, self.queues, self.visits, self.diverted, self.trip_cost)
        return queued | {"station_utilisation": self.utilisation}

    @cached_property
    def quantities(self) -> dict[str, float]:
        """The whole plan's total of every quantity."""
        at_stations = {name: float(amounts.sum()) for name, amounts in (self.built | self.queued()).items()}
        return at_stations | trip_quantities(self.study, self.flows)

    def total(self, limit: TotalLimit) -> float:
        """How much of the limit's quantity the plan has in the limit's group."""
        if limit.quantity == DELIVERY_HOURS:
            daily_kwh = self.quantities["arriving_visits"] * self.study.settings.visit_kwh
            return float(times(daily_kwh, 1 / self.quantities["kw"] if self.quantities["kw"] else np.inf))
        if limit.members is None:
            coefficients = coefficients_of(self.study, limit.quantity)
            return sum(factor * self.quantities[name] for name, factor in coefficients.items())
        if limit.is_on_sites:
            return float(self.built[limit.quantity][limit.members[self.spots.rows]].sum())
        return covered_visits(self.study, self.flows, limit.members)


def run_traffic(study: Study, plan: Plan) -> Traffic:
    """Send a day's visits to the plan's stations, by the study's rule."""
    spots = spots_of(plan.stations)
    designs = study.equipment.tabulate([station.design for station in plan.stations])
    capacity = study.capacity(spots.rows, designs)
    routes = rule_of(study).route(study, plan, spots, designs, capacity)
    return Traffic(study, spots, designs, capacity, *routes)
