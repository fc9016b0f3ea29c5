"""Clients: the visits of one demand point in one class of demand. The kernels know only these."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints
from evplanner.model.study import Study
from evplanner.scoring.flows import visits_by_class

# Fewer places than this fit in the processor's cache in any order.
_PLACES_WORTH_SORTING = 2000


class Clients(NamedTuple):
    """Class by class, and in each class in an order that keeps neighbours together."""

    points: Ints
    service: Ints
    """Each client's class of demand."""
    cover_km: np.ndarray
    """Each client's cover radius, rounded as `as_listed` rounds."""

    def visits(self, year: Study, diversion: Floats) -> tuple[Floats, Floats]:
        """Return each client's visits a day, and those of them that come from another class.

        `diversion` has the share of each point's visits that go to their class's fallback.
        """
        visits, diverted = visits_by_class(year, diversion)
        return visits[self.service, self.points], diverted[self.service, self.points]

    def own_visits(self, year: Study) -> Floats:
        """Return each client's visits a day when none is diverted."""
        return self.visits(year, np.zeros(len(year.demand)))[0]

    def index_of_points(self, points: int, service: int = 0) -> Ints:
        """Return each demand point's client in one class of demand, or -1."""
        index = np.full(points, -1)
        own = np.flatnonzero(self.service == service)
        index[self.points[own]] = own
        return index


def clients_of(study: Study) -> Clients:
    """List the clients that can have visits in some year."""
    order = nearby_together(study.demand.xy)
    extremes = (visits_by_class(year, np.full(len(order), share))[0] for year in study.each_year for share in (0, 1))
    service, place = np.nonzero(np.any(list(extremes), axis=0)[:, order])
    cover_km = np.array([each.cover_km for each in study.each_use])[service * bool(study.uses), order[place]]
    return Clients(order[place], service, (cover_km * (1 + TOLERANCE)).astype(np.float32))


def may_serve(study: Study) -> Bools:
    """Return, by a client's class and a station's, whether the client's visits can end up at that station."""
    serves = np.eye(len(study.demand_classes), dtype=bool)
    for index, each in enumerate(study.demand_classes):
        if each.fallback is not None:
            serves[index, each.fallback] = True
    return serves


def as_listed(limit: float | None) -> float:
    """Round a limit on km or hours as the trip lists round theirs, so that a trip within it stays within it."""
    return np.inf if limit is None else float(np.float32(limit * (1 + TOLERANCE)))


def nearby_together(xy: Floats) -> Ints:
    """Return an order of these places in which neighbours sit close in memory."""
    if len(xy) < _PLACES_WORTH_SORTING or np.isnan(xy).any():
        return np.arange(len(xy))
    from scipy.spatial import KDTree

    return KDTree(xy).indices
