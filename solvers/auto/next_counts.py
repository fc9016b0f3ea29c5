"""Searches that are held to one station more or fewer than a goal's best plan has.

Few stations must all move before another count pays, which no short kick brings about, and seldom one search.
"""

import numpy as np

from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import weighted
from solvers.search.task import Goal

FEW_STATIONS = 40
"""So few stations must all move before a better plan appears."""
_ODDS = 0.25


class NextCounts:
    """A plan has from `fewest` to `most` stations. For a goal with a name, it keeps the best plan of each count."""

    def __init__(self, rng: np.random.Generator, fewest: int, most: int) -> None:
        self._rng = rng
        self._counts = range(fewest, most + 1)
        self._tried: set[tuple[str, int]] = set()
        self._best: dict[tuple[str, int], Evaluation] = {}

    def choose(self, goal: Goal, plan: Evaluation) -> tuple[int | None, Evaluation]:
        """A count or None, and the plan to start from. Each of the two is tried before they are left to chance."""
        now = len(plan.plan.stations)
        counts = [each for each in (now - 1, now + 1) if each in self._counts]
        self._tried.add((goal.name, now))
        untried = [each for each in counts if goal.name and (goal.name, each) not in self._tried]
        if not untried and not (counts and self._rng.random() < _ODDS):
            return None, plan
        count = untried[0] if untried else int(self._rng.choice(counts))
        self._tried.add((goal.name, count))
        return count, self._best.get((goal.name, count), plan)

    def note(self, goal: Goal, plan: Evaluation) -> None:
        """A search for this goal has found this plan."""
        key = goal.name, len(plan.plan.stations)
        if goal.count is not None and plan.feasible:
            self._best[key] = min(self._best.get(key, plan), plan, key=lambda each: weighted(each, goal.weights))
