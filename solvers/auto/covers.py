"""When to search for a cover, with how many stations, and from which plan."""

import math
from collections import Counter

import numpy as np

from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import MOST_PLANS, Archive
from solvers.front.spread import scaled
from solvers.operators.covering.operator import Covering
from solvers.problem.clients import as_listed

# Where the other objectives only count stations, covering is nearly all that there is to do.
_COUNTING = frozenset({"worst_distance", "stations"})
_ODDS_IF_COUNTING = 0.9
_ODDS = 0.4
_ODDS_WITH_NO_PLAN = 0.6
# Two neighbours on the front that are so many even steps apart should have a plan between them.
_WIDEST_STEP = 0.7


class CoveringSchedule:
    """A plan has from `fewest` to `most` stations."""

    def __init__(self, archive: Archive, rng: np.random.Generator, fewest: int, most: int) -> None:
        self._archive = archive
        self._rng = rng
        self._fewest = fewest
        self._most = max(most, fewest)
        self._settings = archive.study.settings
        # A cover knows neither rivals nor years.
        self._applies = not (archive.study.by_choice or archive.study.years)
        self._tries: Counter[int] = Counter()

    def for_a_first_plan(self) -> Covering | None:
        """Where the nearest miss has a trip that is too long."""
        miss = self._archive.nearest_miss
        if miss is None or not self._applies or all(each.limit != "max_distance" for each in miss.violations):
            return None
        wanted = Covering(self._most, as_listed(self._settings.max_distance), is_shrinking=False)
        return wanted if self._rng.random() < _ODDS_WITH_NO_PLAN else None

    def for_shorter_trips(self) -> tuple[Covering, Evaluation] | None:
        """Where the longest trip is an objective. The plans that the run would return take turns."""
        objectives = set(self._settings.objectives)
        odds = _ODDS_IF_COUNTING if objectives <= _COUNTING else _ODDS
        if "worst_distance" not in objectives or not self._applies or self._rng.random() > odds:
            return None
        count = self._next_count()
        self._tries[count] += 1
        fitting = [plan for plan in self._archive.members if len(plan.plan.stations) <= count]
        plan = min(fitting or self._archive.members, key=lambda plan: plan.metrics["worst_distance"])
        longest = as_listed(plan.metrics["worst_distance"]) if fitting else math.inf
        return Covering(count, min(longest, as_listed(self._settings.max_distance)), is_shrinking=True), plan

    def _next_count(self) -> int:
        rng = self._rng
        if len(self._settings.objectives) == 1:
            # Stations need chargers too, so a budget may allow fewer than the most.
            now = len(self._archive.members[0].plan.stations)
            return int(rng.choice([now, min(now + 1, self._most), self._most]))
        if not self._tries[self._most]:
            return self._most
        plans = sorted(self._archive.plans(), key=lambda plan: len(plan.plan.stations))
        counts = np.array([len(plan.plan.stations) for plan in plans])
        steps = np.abs(np.diff(scaled(np.array([self._archive.point(plan) for plan in plans])), axis=0)).mean(axis=1)
        is_hole = (steps > _WIDEST_STEP / MOST_PLANS) | (len(plans) < MOST_PLANS)
        wanted = np.union1d([self._fewest, *counts], ((counts[1:] + counts[:-1]) // 2)[is_hole])
        return min(rng.permutation(wanted).tolist(), key=self._tries.__getitem__)
