"""A day at a plan's stations: who comes, from how far, and how long they wait."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, sum_by, times
from evplanner.model.equipment import Designs
from evplanner.model.plan import Plan, spots_of
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, Spots, Trips
from evplanner.schema.metrics import of_use
from evplanner.scoring.assignment import rule_of
from evplanner.scoring.flows import Flows, Shares, per_station
from evplanner.scoring.quantities import (
    COVERED_VISITS,
    DELIVERY_HOURS,
    LEAST_COVERAGE,
    UNMET_VISITS,
    build_quantities,
    is_covered,
    queue_quantities,
    trip_quantities,
)
from evplanner.scoring.queue_model import DayQueues, queue_of
from evplanner.scoring.sockets import SocketFlow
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
        return at_stations | trip_quantities(self.study, self.flows) | self._least_coverage()

    @cached_property
    def covered(self) -> Floats:
        """Each demand point's visits a day whose trip is within its cover radius."""
        flows = self.flows
        covered = flows.visits * is_covered(self.study, flows.point, flows.trips.km)
        return sum_by(flows.point, covered, len(self.study.demand))

    @property
    def district_coverage(self) -> Floats:
        """Each district's share of its visits that are covered. NaN where it has none."""
        study = self.study
        covered = sum_by(study.districts.of_point + 1, self.covered, len(study.districts) + 1)[1:]
        return covered / np.where(study.district_visits > 0, study.district_visits, np.nan)

    def _least_coverage(self) -> dict[str, float]:
        study = self.study
        has_it = study.has_cover_radius and len(study.districts) and study.district_visits.any()
        return {LEAST_COVERAGE: float(np.nanmin(self.district_coverage))} if has_it else {}

    @property
    def each_use(self) -> tuple["Traffic", ...]:
        """The traffic of each of the study's `each_use`."""
        return (self,)

    @property
    def indices_by_use(self) -> tuple[Ints, ...]:
        """For each of `each_use`, the indices of its stations in the plan."""
        return (np.arange(len(self.spots)),)

    def by_station(self, figure: Callable[["Traffic"], np.ndarray]) -> np.ndarray:
        """Work a figure out for the stations of each use, and return it for all stations in the plan's order."""
        return np.concatenate([figure(each) for each in self.each_use])[np.argsort(np.concatenate(self.indices_by_use))]

    @property
    def are_sockets(self) -> Bools:
        """Which stations belong to a use with sockets."""
        return self.by_station(lambda each: np.full(len(each.spots), each.study.has_sockets))

    def with_spent(self, spent: Mapping[str, Floats]) -> "Traffic":
        """Return the same traffic, with each of SPENT as it was paid up to its year."""
        return replace(self, spent=spent)

    def total(self, limit: TotalLimit) -> float:
        """How much of the limit's quantity the plan has in the limit's group."""
        if limit.quantity == DELIVERY_HOURS:
            daily_kwh = sum(
                each.quantities["arriving_visits"] * each.study.settings.visit_kwh for each in self.each_use
            )
            return float(times(daily_kwh, 1 / self.quantities["kw"] if self.quantities["kw"] else np.inf))
        counted = self if limit.use is None else self.each_use[limit.use]
        if limit.members is None:
            coefficients = coefficients_of(counted.study, limit.quantity)
            return sum(factor * counted.quantities[name] for name, factor in coefficients.items())
        if limit.quantity == COVERED_VISITS:
            return float(counted.covered[limit.members].sum())
        return float(self.built[limit.quantity][limit.members[self.spots.rows]].sum())


@dataclass(frozen=True, eq=False, kw_only=True)
class SocketTraffic(Traffic):
    """The traffic of a use with sockets. No total needs to know who goes where, so that is found on demand."""

    sockets: SocketFlow

    @cached_property
    def visits(self) -> Floats:
        """The visits a day that each station serves, of those that no rival could."""
        served = self.sockets.who_goes_where
        return np.bincount(served.station, served.visits, len(self.spots))[: len(self.spots)].astype(float)

    @property
    def stranded(self) -> Bools:
        """Nobody must have a station."""
        return np.zeros(len(self.flows.point), dtype=bool)

    @cached_property
    def queues(self) -> DayQueues:
        """Nobody waits, and nobody is turned away."""
        return DayQueues(*np.zeros((3, len(self.spots))))

    @cached_property
    def utilisation(self) -> Floats:
        """Each station has that of them all: the visits served over those that could be."""
        return np.full(len(self.spots), self.sockets.served / (self.capacity.sum() or 1.0))

    @cached_property
    def fill(self) -> Floats:
        """Each station's own visits over those that it could serve."""
        return self.visits / np.where(self.capacity > 0, self.capacity, 1.0)

    @cached_property
    def quantities(self) -> dict[str, float]:
        """The queued quantities are those of any flow, such as one that fills all stations alike."""
        none = np.zeros(len(self.spots))
        queued = queue_quantities(self.designs, self.queues, self.utilisation * self.capacity, none, none)
        of_stations = self.built | queued | {"station_utilisation": self.utilisation}
        totals = {name: float(amounts.sum()) for name, amounts in of_stations.items()}
        totals[UNMET_VISITS] = self.sockets.shortage.unserved
        return totals | trip_quantities(self.study, self.flows) | self._least_coverage()


@dataclass(frozen=True, eq=False, kw_only=True)
class TrafficOfUses(Traffic):
    """The traffic of all uses together. `charge` is each point's trip for the use with most visits there."""

    uses: tuple[Traffic, ...]

    @property
    def each_use(self) -> tuple[Traffic, ...]:
        """In the order of Uses."""
        return self.uses

    @cached_property
    def indices_by_use(self) -> tuple[Ints, ...]:
        """In the plan's order."""
        return indices_by_use(self.study, self.spots.rows)

    def with_spent(self, spent: Mapping[str, Floats]) -> Traffic:
        """Each use gets its own stations' part."""
        parts = ({name: amounts[own] for name, amounts in spent.items()} for own in self.indices_by_use)
        return replace(self, spent=spent, uses=tuple(map(Traffic.with_spent, self.uses, parts)))

    @cached_property
    def visits(self) -> Floats:
        """As in each station's own use, like the other figures of stations here."""
        return self.by_station(lambda each: each.visits)

    @property
    def stranded(self) -> Bools:
        """Nobody must have a station."""
        return np.zeros(len(self.flows.point), dtype=bool)

    @property
    def vehicles(self) -> Floats:
        """The vehicles that make the station's visits."""
        return self.by_station(lambda each: each.vehicles)

    @cached_property
    def queues(self) -> DayQueues:
        """The waits in hours, and the share of visits turned away."""
        return DayQueues(*self.by_station(lambda each: np.column_stack(each.queues)).T)

    @cached_property
    def utilisation(self) -> Floats:
        """As each use measures it."""
        return self.by_station(lambda each: each.utilisation)

    @cached_property
    def fill(self) -> Floats:
        """As each use measures it."""
        return self.by_station(lambda each: each.fill)

    @cached_property
    def covered(self) -> Floats:
        """Each use has its own cover radius."""
        return np.sum([each.covered for each in self.uses], axis=0)

    @cached_property
    def quantities(self) -> dict[str, float]:
        """Each use's quantities, under names such as kerb.stations, and the totals of what is built and served."""
        own = {
            of_use(each.study.use_name, name): total for each in self.uses for name, total in each.quantities.items()
        }
        added = (*self.built, "arriving_visits", "served_visits")
        return own | {name: sum(each.quantities[name] for each in self.uses) for name in added} | self._least_coverage()


def indices_by_use(study: Study, rows: Ints) -> tuple[Ints, ...]:
    """For each of a study's `each_use`, return the indices of those of these rows of Sites that belong to it."""
    return tuple(np.flatnonzero(study.sites.terms.use[rows] == index) for index in range(len(study.each_use)))


def run_traffic(study: Study, plan: Plan) -> Traffic:
    """Send a day's visits to the plan's stations, by the study's rule."""
    spots = spots_of(plan.stations)
    designs = study.equipment.tabulate([station.design for station in plan.stations])
    if not study.uses:
        return _at_stations(study, plan, spots, designs)
    indices = indices_by_use(study, spots.rows)
    uses = (_at_stations(use, plan, spots[own], designs[own]) for use, own in zip(study.uses, indices, strict=True))
    return _joined(study, spots, designs, tuple(uses))


def _at_stations(study: Study, plan: Plan, spots: Spots, designs: Designs) -> Traffic:
    rule = rule_of(study)
    capacity = study.socket_visits(spots.rows, designs) if study.has_sockets else study.capacity(spots.rows, designs)
    routes = rule.route(study, plan, spots, designs, capacity)
    if study.has_sockets:
        return SocketTraffic(study, spots, designs, capacity, *routes, sockets=SocketFlow(study, spots, capacity))
    return Traffic(study, spots, designs, capacity, *routes)


def _joined(study: Study, spots: Spots, designs: Designs, uses: tuple[Traffic, ...]) -> Traffic:
    points = len(study.demand)
    capacity = np.empty(len(spots))
    charge = Trips.nowhere(points)
    most_visits = np.full(points, -1.0)
    flows = []
    for traffic, own in zip(uses, indices_by_use(study, spots.rows), strict=True):
        in_plan = np.append(own, NO_STATION)
        capacity[own] = traffic.capacity
        flows.append(
            (traffic.flows.point, traffic.flows.visits, in_plan[traffic.flows.trips.station], *traffic.flows.trips[1:])
        )
        leads = (traffic.charge.station != NO_STATION) & (traffic.study.charge_visits > most_visits)
        most_visits[leads] = traffic.study.charge_visits[leads]
        for whole, its in zip(charge, (in_plan[traffic.charge.station], *traffic.charge[1:]), strict=True):
            whole[leads] = its[leads]
    point, visits, *trips = map(np.concatenate, zip(*flows, strict=True))
    joined = Flows(point, visits, np.zeros(len(point)), Trips(*trips))
    return TrafficOfUses(study, spots, designs, capacity, joined, charge, uses[0].swap, uses[0].diversion, uses=uses)
