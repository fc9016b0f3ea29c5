"""Which annealing comes next. Effort is counted in work, never by the clock."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from evplanner.model.plan import Plan
from evplanner.schema.metrics import WORST_CASES
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.sums import coefficients_of
from evplanner.scoring.total_limits import has_city_limits
from solvers.annealing.gaps import Gaps
from solvers.annealing.problem_data import AnnealingData
from solvers.annealing.regions import Regions
from solvers.auto.scalarisations import Scalarisations
from solvers.auto.settling import Settling
from solvers.auto.task import LOWEST_WALL, Scalarisation, Task, TaskResult
from solvers.front.archive import MOST_WITH_ONE_OBJECTIVE, Archive, weighted

# A search is short at first, so that plans come at once. Later it gets this share of the work so far, for each lane.
_LEAST_WORK = 1_500_000
_FIRST_SWEEPS = 10
_LATER_SWEEPS = 30
_SHARE_OF_WORK = 1 / 2
_MOST_SWEEPS = 20_000
# A search inside the front gets this many times less work than one at a corner, and has these odds.
_BRIEF = 16
_INSIDE_ODDS = 0.9
_CAPPED_ODDS = 0.7
# While runners-up are lacking, this share of the tasks look for one.
_RUNNER_UP_ODDS = 0.3
_RUNNER_UP_SWEEPS = 3

# The share of uphill moves that are taken at the start: afresh, and from a plan, as powers of ten.
_UPHILL_AFRESH = 0.3
_UPHILL_POWERS = (-1.6, -0.6)
_UPHILL_FOR_RUNNER_UP = 1e-3
_UPHILL_BY_ASSIGNMENT = {"choice": 1.0, "nearest": 0.5, "directed": 0.2}
"""Where points go whole, most moves are far uphill, so a smaller share of them is as hot."""
# A few stations must all move before a better plan appears, and starting afresh costs little there.
_FEW_STATIONS = 40
_AFRESH_ODDS_IF_FEW = 0.6
_AFRESH_ODDS = 0.2
# Where points go whole and stations are many, this share of the work goes to regions.
_REGIONS_SHARE = 0.95
# A region gets this share of the sweeps so far, within a range: a rough plan gains anywhere, and soon.
_REGION_SWEEPS_SHARE = 0.15
_REGION_SWEEPS = (15, 60)
_UPHILL_POWERS_IN_A_REGION = (-1.0, -0.6)
# Low walls give the best plans, where they give any. So they rise after a fresh search that never held the limits, and
# fall more slowly after one that did.
_WALL_RISE = 10.0
_WALL_FALL = 1.5
_HIGHEST_WALL = 5.0
_TIE_BREAK = 1e-6


def _afresh_odds(plan: Evaluation) -> float:
    return _AFRESH_ODDS_IF_FEW if len(plan.plan.stations) <= _FEW_STATIONS else _AFRESH_ODDS


class AnnealingScheduler:
    """`lanes` is how many tasks run at once."""

    def __init__(self, data: AnnealingData, archive: Archive, rng: np.random.Generator, lanes: int) -> None:
        study = data.study
        self.data = data
        self._rng = rng
        self._lanes = lanes
        self._several = len(study.settings.objectives) > 1
        self.archive = archive
        self._goals = Scalarisations(self.archive, rng)
        self._gaps = Gaps(self._goals, self.archive, rng)
        self._regions = Regions(study, rng)
        self._unvisited = self._goals.first_sweep()
        self._first_goals = itertools.cycle(self._goals.corners)
        self._settling = Settling(self.archive, self._goals.corners)
        self._in_turn = itertools.cycle((True, False))
        self._flips_left = 0
        self.work = 0
        self._region_work = 0
        self._least_wall = LOWEST_WALL

    @property
    def settled(self) -> float:
        """From 0 to 1: how far the run is towards giving up, if it finds nothing better."""
        return self._settling.share(self.work)

    @property
    def has_swept(self) -> bool:
        """Whether the whole front has had a first look."""
        return not self._unvisited

    def next_task(self) -> Task:
        """In order of urgency: a first plan, a first look at the front, then its gaps, runners-up and long searches."""
        goals = self._goals
        rng = self._rng
        if not self.archive.members:
            return self._seeking_feasible()
        if self._unvisited:
            return self._task(*goals.at_corner(self._unvisited.pop(0)), self._effort(_BRIEF))
        if self._several and rng.random() < _INSIDE_ODDS:
            inside = self._gaps.next_goal() if rng.random() < _CAPPED_ODDS else goals.between()
            return self._task(*inside, self._effort(_BRIEF))
        if self._flips_left and rng.random() < _RUNNER_UP_ODDS and (task := self._seeking_runner_up()):
            return task
        goal, plan = goals.at_corner(goals.corner())
        if plan and self._has_regions(plan) and self._region_work < _REGIONS_SHARE * self.work:
            return self._in_a_region(goal, plan)
        return self._task(goal, plan, self._effort())

    def _has_regions(self, plan: Evaluation) -> bool:
        is_mapped = bool(np.isfinite(self.data.spots.xy).all())
        return is_mapped and not self.data.study.by_choice and len(plan.plan.stations) > _FEW_STATIONS

    def _in_a_region(self, goal: Scalarisation, plan: Evaluation) -> Task:
        """A hot search around a few stations, since one of the whole city needs luck everywhere at once."""
        focus = self._regions.next_in(plan)
        sweeps = np.clip(_REGION_SWEEPS_SHARE * self.work / self.data.sweep_work, *_REGION_SWEEPS)
        work = max(int(sweeps * self.data.sweep_work * focus[plan.traffic.spots.rows].mean()), _LEAST_WORK)
        self._region_work += work
        task = self._task(goal, plan, work)
        uphill = float(10 ** self._rng.uniform(*_UPHILL_POWERS_IN_A_REGION))
        return replace(task, afresh=False, temperature=uphill, focus=focus, is_confined=True, least_wall=LOWEST_WALL)

    def last_task(self) -> None:
        """Each annealing rounds itself off."""

    def _effort(self, brevity: int = 1) -> int:
        work = min(self.work * _SHARE_OF_WORK / self._lanes, _MOST_SWEEPS * self.data.sweep_work) / brevity
        sweeps = _LATER_SWEEPS if self.archive.members and brevity == 1 else _FIRST_SWEEPS
        return int(max(work * self._rng.uniform(1 / 2, 1), sweeps * self.data.sweep_work, _LEAST_WORK))

    def _task(self, goal: Scalarisation, plan: Evaluation | None, work: int) -> Task:
        rng = self._rng
        afresh = plan is None or rng.random() < _afresh_odds(plan)
        uphill = _UPHILL_AFRESH if afresh else float(10 ** rng.uniform(*_UPHILL_POWERS))
        uphill *= _UPHILL_BY_ASSIGNMENT[self.data.study.settings.assignment]
        goal = self._with_tie_break(goal, plan)
        return Task(
            goal,
            int(rng.integers(1 << 62)),
            reference=plan,
            afresh=afresh,
            work=work,
            temperature=uphill,
            least_wall=self._least_wall,
            is_annealing=True,
        )

    def _seeking_feasible(self) -> Task:
        """Also where every plan so far has an infinite objective, since a longest trip cannot be capped from there."""
        goal = next(self._first_goals)
        if {"worst_distance", "mean_distance"} & set(self.data.study.settings.objectives) and self.archive.cheapest:
            goal = Scalarisation({"mean_distance": 1.0})
        task = self._task(goal, self.archive.nearest_miss, self._effort())
        # Every other one looks for the miss that is to be shown, should there be no plan.
        is_elastic = self.archive.nearest_miss is not None and next(self._in_turn) and has_city_limits(self.data.study)
        return replace(task, is_elastic=is_elastic)

    def _seeking_runner_up(self) -> Task | None:
        """A short search from the best plan with one of its sites barred, or another forced open."""
        self._flips_left -= 1
        plan = self.archive.members[0]
        goal = self._goals.suiting(plan)
        rows = self.data.spots.rows
        free = rows[~self.data.study.sites.forced[rows]]
        built = np.intersect1d(free, plan.traffic.spots.rows)
        if not len(free):
            return None
        flipped = self._rng.choice(built if len(built) and self._rng.random() < 2 / 3 else free)
        work = max(_LEAST_WORK, _RUNNER_UP_SWEEPS * self.data.sweep_work)
        task = self._task(replace(goal, flipped=int(flipped)), plan, work)
        return replace(task, afresh=False, temperature=_UPHILL_FOR_RUNNER_UP)

    def _with_tie_break(self, goal: Scalarisation, plan: Evaluation | None) -> Scalarisation:
        """Where the objectives put no price on building, the cheaper of two equal plans wins."""
        study = self.data.study
        weights = {name: weight for name, weight in goal.weights.items() if weight and name not in WORST_CASES}
        if any("investment" in coefficients_of(study, name) for name in weights):
            return goal
        if not weights:
            return replace(goal, weights={**goal.weights, "station_cost": 1.0})
        if plan is None or not plan.metrics["station_cost"]:
            return goal
        size = sum(weight * (abs(plan.metrics[name]) or 1.0) for name, weight in weights.items())
        tie_break = _TIE_BREAK * size / plan.metrics["station_cost"] if size < math.inf else 0.0
        return replace(goal, weights={**goal.weights, "station_cost": tie_break})

    def _with_other_regions(self, task: Task, result: TaskResult) -> Iterator[Evaluation]:
        """A region's gain, joined to what other searches have gained elsewhere meanwhile."""
        if not task.is_confined or task.focus is None or task.reference is None or self.data.study.directed:
            return
        weights = task.goal.weights
        found = result.plans[0]
        best = self.archive.best_for(weights)
        if best is not task.reference and weighted(found, weights) < weighted(task.reference, weights):
            yearly = []
            for inside, outside in zip(found.each_year, best.each_year, strict=True):
                stations = [one for one in inside.plan.stations if task.focus[one.row]]
                stations += [one for one in outside.plan.stations if not task.focus[one.row]]
                yearly.append(Plan(tuple(sorted(stations, key=lambda one: one.row))))
            yield evaluate(self.data.study, Plan.over_years(yearly))

    def take(self, task: Task, result: TaskResult) -> None:
        """Archive a finished task's plan."""
        self.work += result.work
        if task.afresh and not task.is_elastic:
            wall = self._least_wall / _WALL_FALL if result.plans[0].feasible else task.least_wall * _WALL_RISE
            self._least_wall = float(np.clip(wall, LOWEST_WALL, _HIGHEST_WALL))
        for plan in (*result.plans, *self._with_other_regions(task, result)):
            front_before = self.archive.points
            if self.archive.add(plan):
                self._settling.note_plan(self.work, front_before, plan)
                if not self._several and self.archive.members[0] is plan:
                    # Each gain in a region leaves a runner-up behind it.
                    has_enough = self._has_regions(plan) and len(self.archive.members) == MOST_WITH_ONE_OBJECTIVE
                    self._flips_left = 0 if has_enough else 2 * MOST_WITH_ONE_OBJECTIVE
        self._settling.note_corners(self.work)
