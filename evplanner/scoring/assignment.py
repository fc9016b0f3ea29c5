"""Who goes where: one interface, with the rules of the setting `assignment` behind it."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, exceeds
from evplanner.model.equipment import Designs
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, NO_STATION, Spots, Trips
from evplanner.scoring.choice import nearest_of_all, shared_out
from evplanner.scoring.flows import Routes, per_station, whole_flows
from evplanner.scoring.queue_model import queue_of


class Service(NamedTuple):
    """The demand for charging, or for swapping, and the stations that could meet it."""

    spots: Spots
    offering: Bools
    """For each station, like `capacity`, which is in visits a day."""
    capacity: Floats
    visits: Floats
    """A day from each demand point."""
    given: Ints | None = None
    """The station that the plan names for each point, or NO_STATION."""


class AssignmentRule(ABC):
    """How a plan's stations get their visits."""

    is_planned: ClassVar[bool]
    """Whether a plan may say who goes where. If not, the drivers decide."""
    depends_on_designs: ClassVar[bool]
    """Whether another design at a station can change who comes to it."""

    @abstractmethod
    def trips(self, study: Study, service: Service) -> Trips:
        """Each demand point's station for one service, and its trip there."""

    @abstractmethod
    def prescribed(self, study: Study, spots: Spots, offering: Bools) -> Ints:
        """For each demand point, the station that no plan may send it away from, or NO_STATION."""

    def route(self, study: Study, plan: Plan, spots: Spots, designs: Designs, capacity: Floats) -> Routes:
        """All of a day's visits, to both services. `spots`, `designs` and `capacity` are those of the plan."""
        charge = self.trips(study, Service(spots, ~designs.swaps, capacity, study.charge_visits, plan.assignment))
        if study.has_swap_demand:
            swap = self.trips(study, Service(spots, designs.swaps, capacity, study.swap_visits, plan.swap_assignment))
            diversion = _diversion(study, designs, charge, swap)
        else:
            swap = Trips.nowhere(len(study.demand))
            diversion = np.zeros(len(study.demand))
        return Routes(whole_flows(study, charge, swap, diversion), charge, swap, diversion)


class Nearest(AssignmentRule):
    """Every point goes to the station that it reaches soonest."""

    is_planned = False
    depends_on_designs = False

    def trips(self, study: Study, service: Service) -> Trips:
        """A station that the plan names is scored all the same, and the check of the limits reports it."""
        return _given_or_nearest(study, service)[0]

    def prescribed(self, study: Study, spots: Spots, offering: Bools) -> Ints:
        """The nearest station."""
        return _nearest_trips(study, spots, offering).station


class Directed(AssignmentRule):
    """The plan may send each point to any one station."""

    is_planned = True
    depends_on_designs = True

    def trips(self, study: Study, service: Service) -> Trips:
        """Points that the plan leaves open go to the nearest station with room (Zhang, 3.1)."""
        trips, is_given = _given_or_nearest(study, service)
        _relieve_full_stations(study, service, trips, is_given)
        return trips

    def prescribed(self, study: Study, spots: Spots, offering: Bools) -> Ints:
        """No point has one."""
        return np.full(len(study.demand), NO_STATION)


class Choice(AssignmentRule):
    """Every point shares its visits among the stations in reach, by their pull. No plan has a say."""

    is_planned = False
    depends_on_designs = True

    def trips(self, study: Study, service: Service) -> Trips:
        """To the nearest station, ours or a rival's: whoever goes farther by choice is taken to be no worse off."""
        return nearest_of_all(study, service.spots, _nearest_trips(study, service.spots, service.offering))

    def prescribed(self, study: Study, spots: Spots, offering: Bools) -> Ints:
        """No point has one."""
        return np.full(len(study.demand), NO_STATION)

    def route(self, study: Study, plan: Plan, spots: Spots, designs: Designs, capacity: Floats) -> Routes:
        """There is no battery swap under choice."""
        nearest = self.trips(study, Service(spots, ~designs.swaps, capacity, study.charge_visits))
        swap = Trips.nowhere(len(study.demand))
        diversion = np.zeros(len(study.demand))
        shares, likeliest = shared_out(study, spots, designs.pull)
        return Routes(whole_flows(study, nearest, swap, diversion), likeliest, swap, diversion, shares)


class AnyFreeSocket(Choice):
    """People take any socket that is free and in reach. `scoring.sockets` works out how many are served."""

    def route(self, study: Study, plan: Plan, spots: Spots, designs: Designs, capacity: Floats) -> Routes:
        """Trips are as under choice. A point's own station is our nearest, if that is in reach."""
        ours = _nearest_trips(study, spots, ~designs.swaps)
        none = Trips.nowhere(len(study.demand))
        diversion = np.zeros(len(study.demand))
        in_reach = study.attraction.in_reach(ours.hours)
        own = Trips(*(np.where(in_reach, near, far) for near, far in zip(ours, none, strict=True)))
        return Routes(whole_flows(study, nearest_of_all(study, spots, ours), none, diversion), own, none, diversion)


_RULES = {"nearest": Nearest(), "directed": Directed(), "choice": Choice()}


def rule_of(study: Study) -> AssignmentRule:
    """The rule that the setting `assignment` names, unless the study is that of a use with sockets."""
    return AnyFreeSocket() if study.has_sockets else _RULES[study.settings.assignment]


def _in_site_order(spots: Spots, offering: Bools) -> Ints:
    """The stations that offer a service, in the order that settles ties: those on Sites first."""
    stations = np.flatnonzero(offering)
    rows = spots.rows[stations]
    return stations[np.argsort(np.where(rows == NO_SITE, np.iinfo(np.int64).max, rows), kind="stable")]


def _nearest_trips(study: Study, spots: Spots, offering: Bools) -> Trips:
    stations = _in_site_order(spots, offering)
    trips = study.travel.nearest(spots[stations])
    return trips._replace(station=np.append(stations, NO_STATION)[trips.station])


def _given_or_nearest(study: Study, service: Service) -> tuple[Trips, Bools]:
    """Also marks the points that keep their given station, which they do where it offers the service."""
    spots, offering, _, visits, given = service
    if given is None:
        return _nearest_trips(study, spots, offering), np.zeros(len(visits), dtype=bool)
    is_given = np.append(offering, False)[given]
    trips = Trips.nowhere(len(visits)) if is_given.all() else _nearest_trips(study, spots, offering)
    if is_given.any():
        points = np.flatnonzero(is_given)
        trips.km[points], trips.hours[points] = study.travel.measure(points, spots, given[points])
        trips.station[points] = np.where(np.isfinite(trips.km[points]), given[points], NO_STATION)
    return trips, is_given


def _relieve_full_stations(study: Study, service: Service, trips: Trips, is_given: Bools) -> None:
    """While a station is over capacity, its farthest point that fits elsewhere moves to the nearest with room."""
    spots, offering, capacity, visits, _ = service
    stations = _in_site_order(spots, offering)
    load = per_station(trips.station, visits, len(spots))
    for station in stations[exceeds(load[stations], capacity[stations])]:
        points = np.flatnonzero((trips.station == station) & (visits > 0) & ~is_given)
        points = points[np.argsort(-trips.hours[points], kind="stable")]
        for point, km, hours in zip(points, *study.travel.matrix(points, spots[stations]), strict=True):
            if not exceeds(load[station], capacity[station]):
                break
            full = exceeds(load[stations] + visits[point], capacity[stations])
            with_room = np.where(full, np.inf, hours)
            if np.isfinite(with_room.min()):
                choice = np.argmin(exceeds(with_room, with_room.min()))
                load[station] -= visits[point]
                load[stations[choice]] += visits[point]
                trips.station[point] = stations[choice]
                trips.km[point] = km[choice]
                trips.hours[point] = hours[choice]


def _diversion(study: Study, designs: Designs, charge: Trips, swap: Trips) -> Floats:
    """ε = δ − 1, held between 0 and 1; δ = time to swap / (time to charge + its wait + its charging time)."""
    loads = per_station(charge.station, study.charge_visits, len(designs))
    stay = queue_of(study).day(designs, loads).wait + designs.service_hours
    by_charging = charge.hours + np.append(stay, np.inf)[charge.station]
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.clip(np.nan_to_num(swap.hours / by_charging, nan=0.0) - 1, 0, 1)
    share[swap.station == NO_STATION] = 1
    share[(charge.station == NO_STATION) | (study.swap_visits == 0)] = 0
    return share
