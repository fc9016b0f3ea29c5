"""The bound on `worst_distance`: the longest radius within which the stations are too few to cover all the demand.

Give each demand point a weight. If all weights together are more than the best so many sites can cover between them,
counting overlaps twice, then no plan covers all. Subgradient steps seek such weights, under a bisection of the radius.
"""

import math

import numpy as np
from scipy.sparse import csr_array

from evplanner.arrays import Floats
from solvers.bound.subproblems import SINGLE_PRECISION
from solvers.problem.problem import Problem
from solvers.problem.trip_lists import as_rows

_ROUNDING = 1e-9
# The bisection ends when its ends are within this share of each other.
_CLOSE = 1e-3
# A radius is given up after so many steps, or once halving, after so many with no gain, has left so short a pace.
_MOST_STEPS = 1500
_MISSES_BEFORE_HALVING = 25
_FIRST_PACE = 1.0
_LEAST_PACE = 0.01
# Steps aim this far above the count of stations, as a share of it, and keep this share of the last direction.
_AIM = 0.02
_MOMENTUM = 0.7
_FIRST_RADIUS = 0.8
_WORK_A_PAIR = 2
_WORK_A_LISTED_PAIR = 8
_WORK_A_STEP = 40_000


class CoverBound:
    """Its `value` is in km."""

    is_limited = False

    def __init__(self, problem: Problem) -> None:
        study = problem.study
        trips = problem.trips()
        # A client with visits of its own, of any class, needs one of the sites in its list or beyond it.
        clients = np.flatnonzero(problem.clients.own_visits(study))
        near = as_rows(trips)[clients]
        self._sites = np.maximum(near["site"], 0)
        self._km = np.where(near["site"] >= 0, near["km"], np.float32(np.inf))
        self._beyond = trips.beyond[clients, 0]
        self._forced = problem.forced
        self._free = problem.estimates.most - int(self._forced.sum())
        self._low = float(np.minimum(self._km.min(axis=1), self._beyond).max(initial=0.0))
        self._high = np.inf
        self._weights = np.zeros(len(clients))
        self._covers: csr_array | None = None
        self._begin_steps()
        self.converged = not len(clients)
        self.work = 0

    def _begin_steps(self) -> None:
        self._direction: Floats = np.zeros(len(self._weights))
        self._pace: float = _FIRST_PACE
        self._best = -math.inf
        self._steps = 0
        self._misses = 0

    @property
    def value(self) -> float:
        """Every feasible plan has a trip at least so long."""
        return self._low * (1 - SINGLE_PRECISION)

    def hint(self) -> None:
        """It suggests no sites."""

    def step(self, known: float) -> None:
        """One subgradient step at the present radius. `known` is the longest trip of a feasible plan."""
        self._high = min(self._high, known)
        if self._low >= self._high * (1 - _CLOSE):
            self.converged = True
            return
        covers = self._next_radius() if self._covers is None else self._covers
        self.work += _WORK_A_STEP + _WORK_A_PAIR * covers.nnz
        weights = self._weights
        worth = weights @ covers
        # This is the Lagrangian of the least count of stations.
        stations = weights.sum() - np.maximum(worth - 1, 0).sum()
        if stations > self._free + _ROUNDING * weights.sum():
            # The longest trip is then that of some pair beyond the radius.
            farther = np.where(self._km > self._radius, self._km, np.inf).min(axis=1)
            self._low = max(self._low, float(np.minimum(farther, self._beyond)[self._counts].min()))
            self._covers = None
            return
        self._steps += 1
        self._misses = 0 if stations > self._best else self._misses + 1
        self._best = max(self._best, stations)
        if self._misses and self._misses % _MISSES_BEFORE_HALVING == 0:
            self._pace /= 2
        subgradient = self._counts - covers @ (worth > 1)
        # Once every weight is 0, the old direction could only hold them there.
        self._direction = _MOMENTUM * self._direction * weights.any() + (1 - _MOMENTUM) * subgradient
        direction = np.where((weights > 0) | (self._direction > 0), self._direction, 0.0)
        if self._pace < _LEAST_PACE or self._steps > _MOST_STEPS or not direction.any():
            self._high = self._radius
            self._covers = None
            return
        shortfall = (1 + _AIM) * self._free + _AIM - stations
        self._weights = np.maximum(weights + self._pace * shortfall / (direction @ direction) * direction, 0.0)

    def _next_radius(self) -> csr_array:
        self._radius = max((self._low + self._high) / 2, _FIRST_RADIUS * self._high * (not self.work))
        within = self._km <= self._radius
        # A point that a station beyond its list might cover, or that a required one does, has no weight.
        self._counts = (self._beyond > self._radius) & ~(within & self._forced[self._sites]).any(axis=1)
        within &= self._counts[:, None]
        rows = np.ones(int(within.sum())), self._sites[within], np.cumsum([0, *within.sum(axis=1)])
        self._covers = csr_array(rows, shape=(len(within), len(self._forced)))
        self._weights = _best_multiple(self._weights * self._counts, self._covers)
        self._begin_steps()
        self.work += _WORK_A_LISTED_PAIR * within.size
        return self._covers


def _best_multiple(weights: Floats, covers: csr_array) -> Floats:
    """Weights that suit a shorter radius are too heavy for a longer one, and steps would not recover from them."""
    worth = np.sort(weights @ covers)[::-1]
    # The Lagrangian grows with the multiple until the sites worth more than 1 cover as much as all the weight.
    last = np.searchsorted(np.cumsum(worth), weights.sum())
    return weights / worth[last] if last < len(worth) and worth[last] > 0 else weights
