"""What to search for next: a weighting of the objectives, with caps for those that are maxima."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TINY, TOLERANCE, Floats
from evplanner.schema.metrics import WORST_CASES, without_use
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.sums import coefficients_of
from solvers.front.archive import CHEAPEST, WIDEST_RATIO, Archive, Weights, ends_of_range, trade_off, trades_costs
from solvers.problem.rows import objective_named
from solvers.search.task import Goal


class _Maximum(NamedTuple):
    name: str
    mean: str
    slightly_lower: float
    much_lower: float


_MAXIMA = (_Maximum("worst_distance", "mean_distance", 1 - 1e-6, 0.85), _Maximum("peak_wait", "mean_wait", 0.98, 0.1))
# The odds of each way to treat a maximum, in the order of the names below.
_CAP_ODDS = (0.15, 0.4, 0.25, 0.2)
_HOLD, _SLIGHTLY_LOWER, _MUCH_LOWER, _PRESS_ON_MEAN = range(4)
_NEGLIGIBLE_MEAN = 1e-30

# The weights on user cost in the first sweep, as powers of WIDEST_RATIO: the range is halved, and halved again.
_SWEEP_POWERS = (1 / 2, -1 / 2, 1 / 4, 3 / 4, -1 / 4)
# The plan of least total cost gets more than its share of searches: it is the one that the bound speaks of.
_CHEAPEST_ODDS = 0.3
_FEWEST_FOR_A_LEADER = 20
# Below 1, random weights favour the edges of the front.
_DIRICHLET = 0.7
_GAP_ODDS = 0.8
_RANDOM_START_ODDS = 0.3
# Standard deviations of a weight's logarithm.
_GAP_SCATTER = 0.2
_NEARBY_SCATTER = 0.7
_WEIGHTINGS_TRIED = 60
_TIE_BREAK = 1e-6
_SECOND_TIE_BREAK = 1e-3


class Goals:
    """`corners` are those of the ends of the front, and of the least total cost where that lies on it."""

    def __init__(self, archive: Archive, rng: np.random.Generator) -> None:
        self._archive = archive
        self._rng = rng
        self._names = archive.study.settings.objectives
        self._trades = trades_costs(archive.study)
        self._operator = "station_cost" if "station_cost" in self._names else "profit"
        self.cheapest = Goal(CHEAPEST, "total_cost")
        self.corners: list[Goal] = []
        if self._trades:
            lean, generous = ends_of_range(archive.study)
            self.corners += [self.cheapest, Goal(lean, "lean"), Goal(generous, "generous")]
        for name in self._names:
            if not (self._trades and name in (self._operator, "user_cost")):
                self.corners.append(self.cheapest if name == "total_cost" else Goal({name: 1.0}, name))

    def first_sweep(self) -> list[Goal]:
        """The corners, then trade-offs spread between them."""
        ratios = [WIDEST_RATIO**power for power in _SWEEP_POWERS] if self._trades else []
        return [*self.corners, *(Goal(trade_off(self._archive.study, ratio)) for ratio in ratios)]

    def corner(self) -> Goal:
        """One of `main_goals`, at random."""
        if self._trades and self._rng.random() < _CHEAPEST_ODDS:
            return self.cheapest
        main_goals = self.main_goals()
        return main_goals[self._rng.integers(len(main_goals))]

    def main_goals(self) -> list[Goal]:
        """The corners; and on a long front the weights of the ranking, since luck would choose among near ties."""
        if len(self._names) == 1 or len(self._archive.members) < _FEWEST_FOR_A_LEADER:
            return self.corners
        weights = self._weights(self._archive.entropy_weights() / self.front()[2])
        return [*self.corners, Goal(weights, "leader")]

    def front(self) -> tuple[list[Evaluation], Floats, Floats]:
        """The plans in range, their objectives, and each objective's span."""
        indices = self._archive.in_range()
        points = self._archive.points[indices]
        span = np.ptp(points, axis=0)
        size = np.abs(points).max(axis=0)
        span = np.where(span > TOLERANCE * size, span, np.where(size > 0, size, 1.0))
        return [self._archive.members[index] for index in indices], points, span

    def between(self) -> tuple[Goal, Evaluation]:
        """One that aims inside the front, more often where plans are sparse, and a plan to start from."""
        rng = self._rng
        members, points, span = self.front()
        shares = rng.dirichlet(np.full(len(self._names), _DIRICHLET))
        member = members[rng.integers(len(members))]
        if len(self._names) == 2 and len(members) > 1 and rng.random() < _GAP_ODDS:
            order = np.argsort(points[:, 0])
            steps = np.abs(np.diff(points[order], axis=0)) / span
            odds = (steps**2).sum(axis=1) + TINY
            gap = rng.choice(len(steps), p=odds / odds.sum())
            shares = _at_right_angles(steps[gap]) * np.exp(rng.normal(0, _GAP_SCATTER, 2))
            member = members[order[gap + rng.integers(2)]]
        goal = Goal(self._weights(shares / span))
        if set(map(without_use, self._names)) & set(WORST_CASES):
            return self._capped(goal, member), member
        return goal, member if rng.random() < _RANDOM_START_ODDS else self._archive.best_for(goal.weights)

    def across(self, one: Evaluation, other: Evaluation) -> Goal:
        """The weights at right angles to the line between two plans on a front of two objectives."""
        _, _, span = self.front()
        steps = np.abs(self._archive.point(one) - self._archive.point(other)) / span
        return Goal(self._weights(_at_right_angles(steps) / span))

    def suiting(self, member: Evaluation) -> Goal:
        """Of some weightings, the one under which this plan is nearest to being the best."""
        if len(self._names) == 1:
            return self._capped(self.corners[0], member, tighten=False)
        _, points, span = self.front()
        weights = self._rng.dirichlet(np.ones(len(span)), _WEIGHTINGS_TRIED) / span
        behind = weights @ self._archive.point(member) - (weights @ points.T).min(axis=1)
        return self._capped(Goal(self._weights(weights[behind.argmin()])), member, tighten=False)

    def _weights(self, values: Floats) -> Weights:
        """By name, with the ratio of the two costs held within the range that the front covers."""
        weights = dict(zip(self._names, (values / values.max()).tolist(), strict=True))
        if self._trades:
            ratio = weights["user_cost"] / max(weights[self._operator], TINY)
            weights["user_cost"] = max(weights["user_cost"], weights[self._operator] / WIDEST_RATIO)
            weights[self._operator] *= max(1.0, ratio / WIDEST_RATIO)
        return weights

    def nearby(self, weights: Weights, count: int) -> tuple[Weights, ...]:
        """Weightings near this one. Sizing one set of sites for them fills dents that no weighted search reaches."""
        if len(self._names) == 1:
            return ()
        return tuple(
            {name: weight * math.exp(self._rng.normal(0, _NEARBY_SCATTER)) for name, weight in weights.items()}
            for _ in range(count)
        )

    def _capped(self, goal: Goal, plan: Evaluation, tighten: bool = True) -> Goal:
        """Hold each maximum at a plan's value, just below it, or well below it; or else press on its mean."""
        caps = dict.fromkeys(WORST_CASES, math.inf)
        weights = dict(goal.weights)
        for metric, its_mean, slightly_lower, much_lower in _MAXIMA:
            name = objective_named(self._archive.study, metric)
            if name is None or (tighten and name not in goal.weights):
                continue
            mean = name.removesuffix(metric) + its_mean
            factors = {_SLIGHTLY_LOWER: slightly_lower, _MUCH_LOWER: self._rng.uniform(much_lower, 1)}
            choice = self._rng.choice(len(_CAP_ODDS), p=_CAP_ODDS) if tighten else _HOLD
            caps[metric] = plan.metrics[name] * factors.get(choice, 1.0)
            if choice == _PRESS_ON_MEAN and plan.metrics[mean] > _NEGLIGIBLE_MEAN:
                weights[mean] = weights.get(mean, 0.0) + weights[name] * plan.metrics[name] / plan.metrics[mean]
        return replace(goal, weights=weights, max_km=caps["worst_distance"], peak_wait=caps["peak_wait"])

    def at_corner(self, goal: Goal) -> tuple[Goal, Evaluation]:
        """The goal with caps from its best plan so far, and that plan."""
        plan = self._archive.best_for(goal.weights)
        return self._capped(goal, plan), plan

    def with_tie_break(self, goal: Goal, plan: Evaluation | None) -> Goal:
        """Where a goal puts no price on building, let the lower outlay win a tie, and then the lower total cost.

        With Years the station cost stands for the outlay, since it too is lower where money is spent later.
        """
        study = self._archive.study
        priced = {
            name: weight for name, weight in goal.weights.items() if weight and without_use(name) not in WORST_CASES
        }
        if any("investment" in map(without_use, coefficients_of(study, name)) for name in priced) or (
            priced and plan is None
        ):
            return goal
        metrics = plan.metrics if plan else {}
        size = (
            _TIE_BREAK * sum(weight * (abs(metrics[name]) or 1.0) for name, weight in priced.items()) if priced else 1.0
        )
        ties = [(("station_cost",) if study.years else ("investment", "grants"), size)]
        ties += [(("total_cost",), size * _SECOND_TIE_BREAK)] * (not study.by_choice)
        weights = dict(goal.weights)
        for names, worth in ties:
            weight = worth / (sum(metrics.get(name, 0.0) for name in names) or 1.0)
            weights |= {name: weights.get(name, 0.0) + weight for name in names if 0 < weight < math.inf}
        return replace(goal, weights=weights)


def _at_right_angles(step: Floats) -> Floats:
    """The shares of two objectives under which the two ends of a step along the front tie."""
    return step[::-1] + TOLERANCE
