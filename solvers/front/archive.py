"""The best plans so far: a front for several objectives, or a best plan and its runners-up for one."""

import math
import sys
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from evplanner.advice.stand_ins import most_lost_on_the_front
from evplanner.arrays import TOLERANCE, Bools, Floats
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, Spots
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranking import rank
from solvers.front.spread import evenly, scaled

MOST_PLANS = 50
"""The most plans of a front that a run returns."""
MOST_WITH_ONE_OBJECTIVE = 10
"""The best plan and its runners-up."""
WIDEST_RATIO = 20.0
"""At the ends of a front, one of station cost and user cost counts this many times as much as the other."""
CHEAPEST = {"station_cost": 1.0, "user_cost": 1.0}

Weights = Mapping[str, float]
"""The weight of each metric in a weighted sum, by the metric's name."""

_MOST_ASSIGNMENTS = 10_000_000
"""Members times demand points. Each member holds every point's trip, so a large study keeps fewer members."""
_LEAST_CAPACITY = MOST_PLANS + 10
_MOST_CAPACITY = 400
_KEPT_WHEN_FULL = 7 / 8
"""A full archive is thinned to this share of its capacity, so that not every new plan sets off a thinning."""
_SURE_TIE = 1e-3 * TOLERANCE
"""A relative difference so far inside the tolerance that `add` is sure to see a tie too."""
_SMALL_MOVE = 0.25
"""A station that has moved by at most this share of the mean trip counts as standing where it stood."""


def trades_costs(study: Study) -> bool:
    """Whether the objectives set user cost against station cost or profit."""
    objectives = study.settings.objectives
    return "user_cost" in objectives and ("station_cost" in objectives or "profit" in objectives)


def trade_off(study: Study, ratio: float) -> Weights:
    """The operator's side, plus `ratio` times user cost. Except under choice, station cost stands for profit."""
    by_profit = study.by_choice and "station_cost" not in study.settings.objectives
    return {"profit" if by_profit else "station_cost": 1.0, "user_cost": ratio}


def ends_of_range(study: Study) -> tuple[Weights, Weights]:
    """The weights of the leanest and of the most generous plan that a planner would consider."""
    return trade_off(study, 1 / WIDEST_RATIO), trade_off(study, WIDEST_RATIO)


def bounds_total_cost(study: Study) -> bool:
    """Whether the search seeks the plan of least total cost, so that a lower bound on that cost says something."""
    return "total_cost" in study.settings.objectives or trades_costs(study)


def weighted(evaluation: Evaluation, weights: Weights) -> float:
    """The weighted sum of a plan's metrics, each turned so that less is better."""
    return sum(weight * METRICS[name].sign * evaluation.metrics[name] for name, weight in weights.items() if weight)


def site_set(evaluation: Evaluation) -> Hashable:
    """A key that is equal for plans whose stations stand in the same places, whatever their designs."""
    return sites_key(evaluation.traffic.spots)


def sites_key(spots: Spots) -> Hashable:
    """The spots as a set: a listed site by its row, and any other place by its coordinates."""
    unlisted = spots.rows == NO_SITE
    rows = spots.rows[~unlisted].tolist()
    places = map(tuple, spots.xy[unlisted].tolist())
    return frozenset((*rows, *places))


class Archive:
    """The feasible plans that no other dominates; with one objective, the best few with different sites.

    A front that is not `thinned` keeps every non-dominated plan, however many.
    """

    def __init__(self, study: Study, thinned: bool = True) -> None:
        self.study = study
        self._names = study.settings.objectives
        self._signs = np.array([METRICS[name].sign for name in self._names])
        self._most_lost = most_lost_on_the_front(study)
        self._capacity = sys.maxsize
        if thinned:
            self._capacity = int(np.clip(_MOST_ASSIGNMENTS // len(study.demand), _LEAST_CAPACITY, _MOST_CAPACITY))
        self.members: list[Evaluation] = []
        """With one objective, best first."""
        self.points: Floats = np.empty((0, len(self._names)))
        """A row of objectives for each member, turned so that less is better."""
        self.cheapest: Evaluation | None = None
        """The feasible plan of least total cost that was ever offered, whether or not it is a member."""
        self.nearest_miss: Evaluation | None = None
        """Of the infeasible plans that were offered, the nearest to feasible."""
        self.curable_miss: Evaluation | None = None
        """The nearest of those that would pass with other values of the limits that they break."""
        self._endless: Evaluation | None = None
        self._sites: list[Hashable] = []

    def point(self, evaluation: Evaluation) -> Floats:
        """A plan's objectives, turned so that less is better."""
        return self._signs * [evaluation.metrics[name] for name in self._names]

    def add(self, evaluation: Evaluation) -> bool:
        """Offer a plan, and return whether it was taken in. The members that it displaces leave."""
        cost = evaluation.metrics["total_cost"]
        if not evaluation.feasible:
            self.nearest_miss = _nearer(self.nearest_miss, evaluation)
            if all(violation.has_cure for violation in evaluation.violations):
                self.curable_miss = _nearer(self.curable_miss, evaluation)
            return False
        if self.cheapest is None or cost < self.cheapest.metrics["total_cost"]:
            self.cheapest = evaluation
        point = self.point(evaluation)
        if not np.isfinite(point).all():
            self._endless = min(self._endless or evaluation, evaluation, key=lambda plan: plan.metrics["total_cost"])
            return False
        no_worse, no_better = self._compare_members(point, evaluation)
        if len(self._names) == 1:
            return self._add_to_shortlist(evaluation, place=int(no_worse.sum()))
        if no_worse.any():
            return False
        self._add_to_front(evaluation, point, dominated=no_better)
        return True

    def _compare_members(self, point: Floats, plan: Evaluation) -> tuple[Bools, Bools]:
        """Which members are no worse than a new plan in every objective, and which no better.

        A tie goes to the lower discounted outlay, then to the lower total cost, and failing that to the member.
        """
        slack: Any = TOLERANCE * np.maximum(np.abs(self.points), np.abs(point))
        no_worse = (self.points <= point + slack).all(axis=1)
        no_better = (self.points >= point - slack).all(axis=1)
        for equal in np.flatnonzero(no_worse & no_better):
            cheaper = _costs_less(plan, self.members[equal])
            no_worse[equal] = not cheaper
            no_better[equal] = cheaper
        return no_worse, no_better

    def _add_to_front(self, evaluation: Evaluation, point: Floats, dominated: Bools) -> None:
        self.members = [member for member, leaves in zip(self.members, dominated, strict=True) if not leaves]
        self.members.append(evaluation)
        self.points = np.vstack([self.points[~dominated], point])
        if len(self.members) > self._capacity:
            kept = self._spread(int(self._capacity * _KEPT_WHEN_FULL))
            self.members = [self.members[index] for index in kept]
            self.points = self.points[kept]

    def might_take(self, points: Floats) -> Bools:
        """Whether a plan with each row of objectives could be kept. Ties could, since they may cost less."""
        offered = points[:, None]
        # These are by offered plan, member and objective.
        better: Any = self.points[None] < offered - TOLERANCE * np.abs(offered)
        if len(self._names) == 1:
            return np.asarray(better.sum(axis=(1, 2)) < MOST_WITH_ONE_OBJECTIVE)
        no_worse: Any = self.points[None] <= offered + _SURE_TIE * np.abs(offered)
        dominates = no_worse.all(axis=2) & better.any(axis=2)
        return np.asarray(~dominates.any(axis=1))

    def _add_to_shortlist(self, evaluation: Evaluation, place: int) -> bool:
        """Insert a plan behind the `place` members that are no worse, unless one of those has the same sites."""
        if place >= MOST_WITH_ONE_OBJECTIVE:
            return False
        sites = site_set(evaluation)
        same = [at for at in range(len(self.members)) if self._has_same_sites(at, evaluation, sites)]
        if same and same[0] < place:
            return False
        ranked = [pair for at, pair in enumerate(zip(self.members, self._sites, strict=True)) if at not in same]
        ranked.insert(place, (evaluation, sites))
        del ranked[MOST_WITH_ONE_OBJECTIVE:]
        self.members = [member for member, _ in ranked]
        self._sites = [its_sites for _, its_sites in ranked]
        self.points = np.array([self.point(member) for member in self.members])
        return True

    def _has_same_sites(self, index: int, other: Evaluation, others_sites: Hashable) -> bool:
        """Whether a member stands where another plan does. Stations placed anywhere may have moved a little."""
        member = self.members[index]
        if not self.study.anywhere or len(member.plan.stations) != len(other.plan.stations):
            return self._sites[index] == others_sites
        from scipy.spatial import KDTree

        geometry = self.study.travel.geometry
        here = geometry.embed(member.traffic.spots.xy)
        there = geometry.embed(other.traffic.spots.xy)
        to_here, _ = KDTree(here).query(there)
        to_there, _ = KDTree(there).query(here)
        moved = max(to_here.max(), to_there.max())
        return bool(moved <= _SMALL_MOVE * member.metrics["mean_distance"])

    def best_for(self, weights: Weights) -> Evaluation:
        """The member with the least weighted sum. The archive must not be empty."""
        return min(self.members, key=lambda member: weighted(member, weights))

    def in_range(self) -> list[int]:
        """The indices of the members worth showing: none beyond the plans of `ends_of_range`.

        Until the user prices a lost visit, none turns many drivers away either, unless the cheapest plan does.
        """
        if not trades_costs(self.study) or not self.members:
            return list(range(len(self.members)))
        cheapest = self.best_for(CHEAPEST)
        ends = [self.point(plan) for plan in (*map(self.best_for, ends_of_range(self.study)), cheapest)]
        within = self.points <= np.array(ends).max(axis=0)
        operator = self._names.index("station_cost" if "station_cost" in self._names else "profit")
        users = self._names.index("user_cost")
        lost = np.array([member.metrics["lost_share"] for member in self.members])
        serve_enough = lost <= max(self._most_lost, cheapest.metrics["lost_share"])
        return np.flatnonzero(within[:, operator] & within[:, users] & serve_enough).tolist()

    def plans(self) -> tuple[Evaluation, ...]:
        """What a run returns: at most MOST_PLANS of the members in range, evenly spread along the front.

        A plan with an infinite objective, such as the mean distance to no station, is returned only for want of any.
        """
        if not self.members and self._endless:
            return (self._endless,)
        return tuple(self.members[index] for index in self._spread(MOST_PLANS))

    def _spread(self, most: int) -> list[int]:
        """Choose at most so many members in range: the ends, the cheapest, the likely first, and others evenly."""
        indices = self.in_range()
        if len(indices) <= most:
            return indices
        points = self.points[indices]
        kept = self._ends_and_cheapest(indices)
        first = int((scaled(points) @ self._entropy_weights(points, kept)).argmin())
        return [indices[at] for at in evenly(points, sorted({*kept, first}), most)]

    def _ends_and_cheapest(self, indices: list[int]) -> list[int]:
        """The ends and the cheapest plan, by their places among these members."""
        costs = [self.members[index].metrics["total_cost"] for index in indices]
        kept = {*self.points[indices].argmin(axis=0).tolist(), int(np.argmin(costs))}
        if trades_costs(self.study):
            ends = (self.members.index(self.best_for(weights)) for weights in ends_of_range(self.study))
            kept.update(indices.index(end) for end in ends if end in indices)
        return sorted(kept)

    @staticmethod
    def _entropy_weights(points: Floats, kept: list[int]) -> Floats:
        shown = points if len(points) <= MOST_PLANS else points[evenly(points, kept, MOST_PLANS)]
        return rank(shown, [False] * points.shape[1]).weights

    def entropy_weights(self) -> Floats:
        """About those by which the plans would be ranked now. The archive must not be empty."""
        indices = self.in_range()
        return self._entropy_weights(self.points[indices], self._ends_and_cheapest(indices))


def _costs_less(plan: Evaluation, other: Evaluation) -> bool:
    outlays = plan.discounted_outlay, other.discounted_outlay
    own, theirs = (plan.metrics["total_cost"], other.metrics["total_cost"]) if math.isclose(*outlays) else outlays
    return own < theirs * (1 - TOLERANCE)


def _nearer(miss: Evaluation | None, other: Evaluation) -> Evaluation:
    return min(miss or other, other, key=lambda plan: (plan.shortfall, plan.metrics["total_cost"]))
