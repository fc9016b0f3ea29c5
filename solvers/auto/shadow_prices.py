"""Learning the prices at which the search's own choices just use up the limits on totals."""

import math
from collections import defaultdict

import numpy as np

from evplanner.arrays import Floats
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.quantities import COVERED_VISITS
from solvers.front.archive import weighted
from solvers.problem.problem import Problem
from solvers.search.task import Goal

# Steps are in the logarithm of a price. They grow while it keeps its direction, and halve when it turns.
_FIRST_STEP = 1.0
_STEP_GROWTH = 1.15
_SMALLEST_STEP = 0.04
_LARGEST_STEP = 2.0
# A price is still moving while its step is above this, but for no more than so many updates.
_SETTLED_STEP = 0.3
_MOST_QUICK_UPDATES = 24
# Once settled, each search gets prices scattered by this much, for variety.
_SCATTER = 0.15
# A result whose price was off the present one by more than this factor is from before the last step.
_STALE = 1.5
_DEAREST = 1e30
"""Stands in for the value of a plan with an endless wait."""


class PriceLearner:
    """For one goal. The price that sizing finds leaps about with the sites, so only its direction is followed.

    `prices` has an entry for each limit's row, in units of the objective for a unit of its quantity.
    """

    def __init__(self, rows: int) -> None:
        self.prices: Floats = np.zeros(rows)
        self._updates = 0
        self._steps = np.full(rows, _FIRST_STEP)
        self._rising = np.ones(rows, dtype=bool)

    @property
    def is_unsettled(self) -> bool:
        """Whether quick updates should come before any long search."""
        moving = (self.prices != 0) & (self._steps > _SETTLED_STEP)
        return bool(moving.any()) and self._updates < _MOST_QUICK_UPDATES

    def near(self, rng: np.random.Generator) -> Floats:
        """Prices for the next task."""
        return self.prices * np.exp(rng.normal(0, 0 if self.is_unsettled else _SCATTER, len(self.prices)))

    def learn(self, tried: Floats, found: Floats) -> None:
        """A search under the `tried` prices gave sites for which sizing `found` these."""
        self._updates += bool(tried.any())
        self.prices = np.array([self._next(row, tried[row], found[row]) for row in range(len(self.prices))])

    def _next(self, row: int, tried: float, found: float) -> float:
        price = self.prices[row]
        if price == 0:
            return found / 2
        rising = found > tried
        is_stale = price > _STALE * tried if rising else tried > _STALE * price
        if is_stale:
            return price
        step = self._steps[row] * (_STEP_GROWTH if rising == self._rising[row] else 1 / 2)
        self._steps[row] = min(max(step, _SMALLEST_STEP), _LARGEST_STEP)
        self._rising[row] = rising
        return price * math.exp(self._steps[row] if rising else -self._steps[row])


class CoverPrices:
    """For each goal, the price of a visit that is not covered at which a search just holds `min_coverage`."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        limits = problem.table.limits.arrays
        self._rng = rng
        self._visits = problem.table.most_visits
        self._least = limits.least_covered[limits.point_member.all(axis=0)].max(initial=0.0)
        self.applies = bool(self._least)
        self._learners: defaultdict[str, PriceLearner] = defaultdict(lambda: PriceLearner(1))

    def near(self, goal: Goal, plan: Evaluation | None) -> float:
        """Return a price for the next task. At first, covering all visits is worth as much as the plan's value."""
        if not self.applies or plan is None:
            return 0.0
        learner = self._learners[goal.name]
        if not learner.prices[0]:
            learner.prices[0] = min(abs(weighted(plan, goal.weights)) or 1.0, _DEAREST) / self._visits
        return float(learner.near(self._rng)[0])

    def learn(self, goal: Goal, tried: float, found: Evaluation) -> None:
        """A search under the price `tried` has found this plan."""
        if tried:
            is_short = found.traffic.quantities[COVERED_VISITS] < self._least
            self._learners[goal.name].learn(np.array([tried]), np.array([2 * tried if is_short else tried / 2]))
