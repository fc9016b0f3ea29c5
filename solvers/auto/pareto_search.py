"""Pareto local search: whose neighbours to score next."""

from collections.abc import Hashable
from typing import NamedTuple
from weakref import WeakSet

import numpy as np

from evplanner.arrays import TINY
from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import Archive, site_set
from solvers.operators.neighbours import Neighbours, OtherDesigns, OtherOptima

# In demand points. Scoring a plan in full costs as much as thousands of moves, and more with size.
_SMALL_STUDY = 100
_LARGE_STUDY = 20_000
# Its share of all the work, with one objective and with several.
_SHARES_IF_SMALL = (0.3, 0.6)
_SHARES = (0.03, 0.04)
# A step scores neighbours with about this many demand points between them.
_POINTS_A_STEP = 4000
_FEWEST_NEIGHBOURS = 10
_MOST_NEIGHBOURS = 80
_DESIGNS_ODDS = 0.7
_OPTIMA_ODDS = 0.7
_MOST_IN_RESERVE = 300


class ParetoStep(NamedTuple):
    """A plan, and which of its neighbours to score."""

    plan: Evaluation
    operator: type[Neighbours]
    scored: frozenset[Hashable]
    """Sets of sites that need no second look."""


class ParetoSearch:
    """The front comes first. A front can have islands, so a small study also looks behind it and far off."""

    def __init__(self, archive: Archive, rng: np.random.Generator) -> None:
        self._archive = archive
        self._rng = rng
        self._points = len(archive.study.demand)
        self._is_small = self._points <= _SMALL_STUDY
        self._several = len(archive.study.settings.objectives) > 1
        self._explored: set[Hashable] = set()
        self._reserve: dict[Hashable, Evaluation] = {}
        self._scored: set[Hashable] = set()
        self._redesigned: WeakSet[Evaluation] = WeakSet()
        self.work = 0

    @property
    def share(self) -> float:
        """How much of all the work it may have."""
        study = self._archive.study
        if self._points > (_SMALL_STUDY if study.directed else _LARGE_STUDY) or study.by_choice:
            return 0.0
        return (_SHARES_IF_SMALL if self._is_small else _SHARES)[self._several]

    @property
    def neighbours(self) -> int:
        """How many plans one step scores."""
        return int(np.clip(_POINTS_A_STEP // self._points, _FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS))

    def offer(self, plan: Evaluation) -> None:
        """Note a plan that has been scored, whether or not the front takes it."""
        if self._is_small and not self._archive.study.directed:
            sites = site_set(plan)
            self._scored.add(sites)
            if self._several and plan.feasible and sites not in self._explored:
                self._reserve[sites] = plan

    def next_step(self) -> ParetoStep | None:
        """None when every plan at hand has been explored."""
        archive = self._archive
        members = [archive.members[index] for index in (archive.in_range() if self._several or self._is_small else [0])]
        if self._several:
            members = [members[index] for index in self._rng.permutation(len(members))]
        plan = next((member for member in members if site_set(member) not in self._explored), None)
        if plan is None and self._is_small and self._rng.random() < _DESIGNS_ODDS:
            plan = next((member for member in members if member not in self._redesigned), None)
            if plan is not None:
                self._redesigned.add(plan)
                return ParetoStep(plan, OtherDesigns, frozenset())
        if plan is None and self._reserve and self._rng.random() < _OPTIMA_ODDS:
            return ParetoStep(members[0], OtherOptima, frozenset(self._scored))
        plan = plan or self._nearest_behind()
        if plan is None:
            return None
        self._explored.add(site_set(plan))
        return ParetoStep(plan, Neighbours, frozenset(self._scored))

    def _nearest_behind(self) -> Evaluation | None:
        """The unexplored plan that lags least behind the front."""
        waiting = [(sites, plan) for sites, plan in self._reserve.items() if sites not in self._explored]
        if not waiting:
            return None
        front = self._archive.points
        points = np.array([self._archive.point(plan) for _, plan in waiting])
        lag = ((points[:, None] - front) / np.maximum(np.ptp(front, axis=0), TINY)).min(axis=2).max(axis=1)
        self._reserve = dict(waiting[index] for index in np.argsort(lag, kind="stable")[:_MOST_IN_RESERVE])
        return next(iter(self._reserve.values()))
