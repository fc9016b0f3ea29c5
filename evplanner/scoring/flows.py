"""Where a day's visits go."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import Trips


@dataclass(frozen=True, eq=False)
class Flows:
    """The streams of visits from a demand point to a station, an entry each. A stream with no visits is left out."""

    point: Ints
    visits: Floats
    """A day."""
    diverted: Floats
    """Those of the visits that would have swapped."""
    trips: Trips


class Passing(NamedTuple):
    """The visits that go by a station's size, wherever it is."""

    of_point: Floats
    """For each demand point, their share of its visits."""
    to_station: Floats
    """For each station of ours, the share of them that it gets."""


class Shares(NamedTuple):
    """What drivers who choose bring to our stations."""

    arrivals: Floats
    """The visits a day at each station."""
    ours: Floats
    """For each demand point, the share of its visits that come to any of our stations."""
    in_reach: Bools
    """For each demand point, whether any station is, ours or a rival's."""
    passing: Passing | None = None


class Routes(NamedTuple):
    """What an assignment rule makes of a plan. `charge`, `swap` and `diversion` have an entry for each demand point.

    Where there are `shares`, `charge` is the trip to the point's likeliest station of ours. `flows` are then the trips
    by which drivers' costs are reckoned: to the nearest station, which is NO_STATION if it is a rival's.
    """

    flows: Flows
    charge: Trips
    swap: Trips
    diversion: Floats
    """The share of the point's swap vehicles that charge instead."""
    shares: Shares | None = None


def visits_by_class(study: Study, diversion: Floats) -> tuple[Floats, Floats]:
    """Return the visits a day by class of demand and point, and those of them that come from another class.

    `diversion` has the share of each point's visits that go to their class's fallback, where it has one.
    """
    visits = np.array([each.visits for each in study.demand_classes])
    gained = np.zeros(visits.shape)
    for index, each in enumerate(study.demand_classes):
        if each.fallback is not None:
            diverted = each.visits * diversion
            gained[each.fallback] += diverted
            visits[index] -= diverted
    return visits + gained, gained


def whole_flows(study: Study, charge: Trips, swap: Trips, diversion: Floats) -> Flows:
    """The flows where each point sends all its visits for one service to one station."""
    charging, swapping = visits_by_class(study, diversion)[0]
    charging_points = np.flatnonzero(charging > 0)
    swapping_points = np.flatnonzero(swapping > 0)

    def joined(of_charging: np.ndarray, of_swapping: np.ndarray) -> np.ndarray:
        return np.concatenate([of_charging[charging_points], of_swapping[swapping_points]])

    return Flows(
        point=np.concatenate([charging_points, swapping_points]),
        visits=joined(charging, swapping),
        diverted=joined(study.swap_visits * diversion, np.zeros(len(diversion))),
        trips=Trips(*map(joined, charge, swap)),
    )


def per_station(station: Ints, amounts: Floats, stations: int) -> Floats:
    """The amounts added up by their `station`. Those at NO_STATION count nowhere."""
    return np.bincount(station + 1, weights=amounts, minlength=stations + 1)[1:].astype(float)
