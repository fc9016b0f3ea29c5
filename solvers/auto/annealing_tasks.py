"""The settings of the annealing: how long, how hot, from where, and in which part of a city."""

import itertools

import numpy as np

from evplanner.model.plan import Plan
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.total_limits import has_city_limits
from solvers.auto.goals import Goals
from solvers.auto.next_counts import FEW_STATIONS
from solvers.auto.regions import Regions
from solvers.front.archive import MOST_WITH_ONE_OBJECTIVE, Archive, weighted
from solvers.operators.annealing.operator import LOWEST_ROW_PENALTY, Annealing, sweep_work
from solvers.problem.problem import Problem
from solvers.search.task import Goal, Task, TaskResult

# A search is short at first, so that plans come at once. Later it gets this share of the work so far, for each lane.
_LEAST_WORK = 1_500_000
_FIRST_SWEEPS = 10
_LATER_SWEEPS = 30
_SHARE_OF_WORK = 1 / 2
_MOST_SWEEPS = 20_000
# A search inside the front gets this many times less work than one at a corner.
_BRIEF = 16
# While runners-up are lacking, this share of the tasks look for one.
_RUNNER_UP_ODDS = 0.3
_RUNNER_UP_SWEEPS = 3
# The share of uphill moves that are taken at the start: afresh, and from a plan, as powers of ten.
_UPHILL_AFRESH = 0.3
_UPHILL_POWERS = (-1.6, -0.6)
_UPHILL_FOR_RUNNER_UP = 1e-3
_UPHILL_BY_ASSIGNMENT = {"choice": 1.0, "nearest": 0.5, "directed": 0.2}
"""Where points go whole, most moves are far uphill, so a smaller share of them is as hot."""
# With uses and so many sites, a fresh plan grows. Until a search has many sweeps, that is worth doing again only with
# so many times the work.
_MANY_SITES = 1000
_MANY_SWEEPS = 200
_LONGER_TO_GROW_AGAIN = 1.5
_UPHILL_AMONG_SOCKETS = 0.1
_AFRESH_ODDS_IF_FEW = 0.6
_AFRESH_ODDS = 0.2
# Where stations are many and each draws only from close by, this share of the work goes to regions.
_REGIONS_SHARE = 0.95
# A region gets this share of the sweeps so far, within a range: a rough plan gains anywhere, and soon.
_REGION_SWEEPS_SHARE = 0.15
_REGION_SWEEPS = (15, 60)
_UPHILL_POWERS_IN_A_REGION = (-1.0, -0.6)
# Low penalties on the rows give the best plans, where they give any. So they rise after a fresh search that never held
# the limits, and fall more slowly after one that did.
_PENALTY_RISE = 10.0
_PENALTY_FALL = 1.5
_HIGHEST_ROW_PENALTY = 5.0


class AnnealingTasks:
    """Makes tasks for given goals, and learns from their results. `work` is that of the finished ones."""

    def __init__(self, problem: Problem, archive: Archive, goals: Goals, rng: np.random.Generator, lanes: int) -> None:
        self._problem = problem
        self._study = problem.study
        self._archive = archive
        self._goals = goals
        self._rng = rng
        self._lanes = lanes
        self._sweep_work = sweep_work(problem)
        self._regions = Regions(problem.study, rng)
        self._in_turn = itertools.cycle((True, False))
        self._flips_left = 0
        self._region_work = 0
        self._longest_growth = 0
        self._least_row_penalty = LOWEST_ROW_PENALTY
        self.work = 0

    def seeking_feasible(self, goal: Goal, miss: Evaluation | None) -> Task:
        """Search for a first feasible plan. Every other task looks for the miss that is shown if there is none."""
        is_elastic = miss is not None and next(self._in_turn) and has_city_limits(self._study)
        return self._task(goal, miss, self._effort(), is_elastic)

    def brief(self, goal: Goal, plan: Evaluation) -> Task:
        """Search for a goal inside the front."""
        return self._task(goal, plan, self._effort(_BRIEF))

    def long(self, goal: Goal, plan: Evaluation) -> Task:
        """Search for one of the main goals. In a city that is mostly done hot, around a few stations at a time."""
        if not self._has_regions(plan) or self._region_work > _REGIONS_SHARE * self.work:
            return self._task(goal, plan, self._effort())
        focus = self._regions.next_in(plan)
        sweeps = np.clip(_REGION_SWEEPS_SHARE * self.work / self._sweep_work, *_REGION_SWEEPS)
        work = max(int(sweeps * self._sweep_work * focus[plan.traffic.spots.rows].mean()), _LEAST_WORK)
        self._region_work += work
        operator = Annealing(float(10 ** self._rng.uniform(*_UPHILL_POWERS_IN_A_REGION)), focus=focus, is_confined=True)
        return Task(self._problem, operator, self._goals.with_tie_break(goal, plan), 1, work, plan)

    def seeking_runner_up(self) -> Task | None:
        """Now and then, search briefly from the best plan with one of its sites barred, or another forced open."""
        problem = self._problem
        rng = self._rng
        free = problem.spots.rows[~problem.forced]
        if not self._flips_left or not len(free) or rng.random() > _RUNNER_UP_ODDS:
            return None
        self._flips_left -= 1
        plan = self._archive.members[0]
        built = np.intersect1d(free, plan.traffic.spots.rows)
        flipped = int(rng.choice(built if len(built) and rng.random() < 2 / 3 else free))
        operator = Annealing(_UPHILL_FOR_RUNNER_UP, self._least_row_penalty, flipped=flipped)
        work = max(_LEAST_WORK, _RUNNER_UP_SWEEPS * self._sweep_work)
        return Task(problem, operator, self._goals.with_tie_break(self._goals.suiting(plan), plan), 1, work, plan)

    def note_new_best(self, plan: Evaluation) -> None:
        """A study with one objective has a new best plan, which needs runners-up. Each gain in a region leaves one."""
        has_enough = self._has_regions(plan) and len(self._archive.members) == MOST_WITH_ONE_OBJECTIVE
        self._flips_left = 0 if has_enough or self._study.anywhere else 2 * MOST_WITH_ONE_OBJECTIVE

    def take(self, task: Task, operator: Annealing, result: TaskResult) -> list[Evaluation]:
        """Learn from a finished annealing. Return its plan, and its region joined to what was gained elsewhere."""
        self.work += result.work
        found = result.plans[0]
        if task.afresh and not operator.is_elastic:
            fallen = self._least_row_penalty / _PENALTY_FALL
            penalty = fallen if found.feasible else operator.least_row_penalty * _PENALTY_RISE
            self._least_row_penalty = float(np.clip(penalty, LOWEST_ROW_PENALTY, _HIGHEST_ROW_PENALTY))
        focus = operator.focus
        if focus is None or task.reference is None or self._study.directed:
            return [found]
        weights = task.goal.weights
        best = self._archive.best_for(weights)
        if best is task.reference or weighted(found, weights) >= weighted(task.reference, weights):
            return [found]
        yearly = []
        for inside, outside in zip(found.each_year, best.each_year, strict=True):
            stations = [one for one in inside.plan.stations if focus[one.row]]
            stations += [one for one in outside.plan.stations if not focus[one.row]]
            yearly.append(Plan(tuple(sorted(stations, key=lambda one: one.row))))
        return [found, evaluate(self._study, Plan.over_years(yearly))]

    def _has_regions(self, plan: Evaluation) -> bool:
        is_mapped = bool(np.isfinite(self._problem.spots.xy).all()) and not self._study.anywhere
        # A region's plan is scored whole, which a maximum flow makes too slow.
        has_quick_scores = not (self._problem.shares_visits or self._study.uses)
        return is_mapped and has_quick_scores and len(plan.plan.stations) > FEW_STATIONS

    def _effort(self, brevity: int = 1) -> int:
        work = min(self.work * _SHARE_OF_WORK / self._lanes, _MOST_SWEEPS * self._sweep_work) / brevity
        sweeps = _LATER_SWEEPS if self._archive.members and brevity == 1 else _FIRST_SWEEPS
        return int(max(work * self._rng.uniform(1 / 2, 1), sweeps * self._sweep_work, _LEAST_WORK))

    def _task(self, goal: Goal, plan: Evaluation | None, work: int, is_elastic: bool = False) -> Task:
        rng = self._rng
        is_few = plan is not None and len(plan.plan.stations) <= FEW_STATIONS
        odds = _AFRESH_ODDS_IF_FEW if is_few else _AFRESH_ODDS
        can_grow = bool(self._study.uses) and len(self._problem.spots) > _MANY_SITES and not is_elastic
        if can_grow and work < _MANY_SWEEPS * self._sweep_work:
            odds = work > _LONGER_TO_GROW_AGAIN * self._longest_growth
        afresh = plan is None or bool(rng.random() < odds)
        self._longest_growth = max(self._longest_growth, work * afresh)
        uphill = _UPHILL_AFRESH if afresh else float(10 ** rng.uniform(*_UPHILL_POWERS))
        uphill *= _UPHILL_BY_ASSIGNMENT[self._study.settings.assignment]
        uphill *= _UPHILL_AMONG_SOCKETS if self._problem.socket_uses and can_grow else 1.0
        operator = Annealing(uphill, self._least_row_penalty, is_elastic=is_elastic, grows=afresh and can_grow)
        return Task(self._problem, operator, self._goals.with_tie_break(goal, plan), 1, work, plan, afresh)
