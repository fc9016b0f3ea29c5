"""Filling a front by ε-constraints: one objective is minimised under caps on the others.

Unlike a weighted sum, this reaches the plans that lie in a dent of the front.
"""

import itertools
import math
from weakref import WeakKeyDictionary

import numpy as np

from evplanner.arrays import TINY, TOLERANCE, Floats
from evplanner.schema.metrics import WORST_CASES, without_use
from evplanner.scoring.evaluator import Evaluation
from solvers.auto.goals import Goals
from solvers.front.archive import MOST_PLANS, Archive
from solvers.problem.rows import objective_named
from solvers.search.task import Goal

_JUST_BELOW = 2e-5
"""A cap that must shut a plan out lies this share below it, which is more than the error of the search's tables."""
_ONE_BY_ONE_ODDS = 0.7
_NEIGHBOURS = 3
_HELD_WEIGHT = 1e-4
"""On a capped objective, so that of two plans that tie on the minimised one, the better is found."""


class Gaps:
    """A short front is gone through plan by plan; in a long one, the caps aim at the widest gaps."""

    def __init__(self, goals: Goals, archive: Archive, rng: np.random.Generator) -> None:
        self._goals = goals
        self._archive = archive
        self._rng = rng
        self._names = archive.study.settings.objectives
        self._untried: WeakKeyDictionary[Evaluation, list[tuple[int, int, bool]]] = WeakKeyDictionary()

    def next_goal(self) -> tuple[Goal, Evaluation]:
        """With a plan to start from."""
        members, points, span = self._goals.front()
        if len(members) < 2 or (len(members) < MOST_PLANS and self._rng.random() < _ONE_BY_ONE_ODDS):
            return self._beside_a_plan(members, points, span)
        return self._in_a_gap(members, points, span)

    def _ways(self) -> list[tuple[int, int, bool]]:
        """The objective to minimise, the one that must improve, and whether a third is held or free."""
        pairs = itertools.permutations(range(len(self._names)), 2)
        ways = [(least, better, held) for least, better in pairs for held in (True, False)[: len(self._names) - 1]]
        ways = [way for way in ways if without_use(self._names[way[0]]) not in WORST_CASES] or ways
        return [ways[at] for at in self._rng.permutation(len(ways))]

    def _beside_a_plan(self, members: list[Evaluation], points: Floats, span: Floats) -> tuple[Goal, Evaluation]:
        """The next plan along the front from one, each way in turn."""
        untried = [self._untried.setdefault(member, self._ways()) for member in members]
        at = int(np.argmax([len(ways) + self._rng.random() for ways in untried]))
        least, better, held = (untried[at] or self._ways()).pop()
        margin = _JUST_BELOW * np.abs(points[at]) + TOLERANCE * span
        caps = points[at] + margin if held else np.full(len(span), math.inf)
        caps[better] = points[at, better] - margin[better]
        return self._goal(least, caps, span), members[at]

    def _in_a_gap(self, members: list[Evaluation], points: Floats, span: Floats) -> tuple[Goal, Evaluation]:
        """Halfway between two plans that lie next to each other, more often where they are far apart."""
        scaled = points / span
        if len(span) == 2:
            order = np.argsort(points[:, 0])
            pairs = np.column_stack([order[:-1], order[1:]])
        else:
            apart = np.linalg.norm(scaled[:, None] - scaled, axis=2)
            nearest = np.argsort(apart, axis=1)[:, 1 : 1 + _NEIGHBOURS]
            pairs = np.column_stack([np.repeat(np.arange(len(points)), nearest.shape[1]), nearest.ravel()])
        odds = ((scaled[pairs[:, 0]] - scaled[pairs[:, 1]]) ** 2).sum(axis=1) + TINY
        one, other = self._rng.permutation(pairs[self._rng.choice(len(pairs), p=odds / odds.sum())])
        caps = points[one] + self._rng.uniform(0.3, 0.7, len(span)) * (points[other] - points[one])
        return self._goal(self._ways()[0][0], caps + _JUST_BELOW * span, span), members[one]

    def _goal(self, least: int, caps: Floats, span: Floats) -> Goal:
        weights = {name: _HELD_WEIGHT / span[at] for at, name in enumerate(self._names)}
        weights[self._names[least]] = 1 / span[least]
        capped = {name: float(caps[at]) for at, name in enumerate(self._names) if at != least and caps[at] < math.inf}
        max_km = max(capped.pop(objective_named(self._archive.study, "worst_distance") or "", math.inf), 0.0)
        peak_wait = max(capped.pop(objective_named(self._archive.study, "peak_wait") or "", math.inf), 0.0)
        return Goal(weights, max_km=max_km, peak_wait=peak_wait, caps=capped)
