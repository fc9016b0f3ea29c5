"""The settings of the operators that choose sites: swaps, and with them covering, packing and neighbours."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats
from evplanner.scoring.evaluator import Evaluation
from solvers.auto.goals import Goals
from solvers.auto.next_counts import FEW_STATIONS, NextCounts
from solvers.auto.pareto_search import ParetoStep
from solvers.auto.shadow_prices import CoverPrices, PriceLearner
from solvers.operators.covering.operator import Covering
from solvers.operators.neighbours import Neighbours, OtherOptima
from solvers.operators.packing.operator import Packing
from solvers.operators.swaps.operator import Swaps
from solvers.problem.problem import Problem
from solvers.problem.sizing import Draft
from solvers.search.task import Goal, Operator, Task, TaskResult, scoring_work

# A search is short at first, so that plans come at once. Later it gets a share of the work so far, for each lane,
# with one objective and with several, up to what the study's size can use.
_FIRST_WORK = 2_000_000
_SHARES_OF_WORK = (1 / 4, 1 / 8)
_LONGEST_WORK_A_POINT = 3e5
# A plan with full stations that is made anew needs many regions before it can match the best.
_LONGEST_WORK_A_POINT_IF_DIRECTED = 1.2e6
_LONGEST_WORK = (4e7, 1e10)
# A search inside the front gets this many times less work than one at a corner: in a small study, and in any other.
_BRIEF = 3
_VERY_BRIEF = 10
# In demand points. A small study may start afresh, and its front has dents, which sizing for other weights fills. In a
# large one the search cannot cool in time.
_SMALL_STUDY = 1000
_LARGE_STUDY = 10_000
_OTHER_WEIGHTINGS = 2
_AFRESH_ODDS_IF_FEW = 0.3
_AFRESH_ODDS = 0.2
_FIRST_TEMPERATURE = 0.1
_TEMPERATURE_WITH_NO_PLAN = 0.3
_TEMPERATURE_POWERS = (-1.2, -0.5)
# A search with enough work to cool again starts hotter, by this factor and with these odds.
_WORK_A_POINT_TO_COOL = 2e4
_HOT_FACTOR = 8
_HOT_ODDS = 0.7
# Under `directed`, a packing follows swaps with these odds: where the plan has full stations, and where it has none.
_AFTER_SWAPS_ODDS = (0.1, 0.7)
_FULL = 0.9


class SwapTasks:
    """Makes tasks for given goals, and learns from their results. `work` is that of the finished ones."""

    def __init__(self, problem: Problem, goals: Goals, rng: np.random.Generator, lanes: int) -> None:
        self._problem = problem
        self._study = problem.study
        self._goals = goals
        self._rng = rng
        self._lanes = lanes
        self._points = len(problem.study.demand)
        self._is_small = self._points < _SMALL_STUDY
        self._several = len(problem.study.settings.objectives) > 1
        priced = 0 if problem.study.years else len(problem.table.limits.priced_limits)
        self._learners: defaultdict[str, PriceLearner] = defaultdict(lambda: PriceLearner(priced))
        self._next_counts = NextCounts(rng, max(problem.estimates.fewest, 1), problem.estimates.most)
        self._cover_prices = CoverPrices(problem, rng)
        self._has_begun = False
        self.work = 0

    def has_unsettled_prices(self, goal: Goal) -> bool:
        """Say whether a goal's shadow prices need quick updates before any long search."""
        return self._learners[goal.name].is_unsettled

    def seeking_feasible(self, goal: Goal, miss: Evaluation | None, covering: Covering | None) -> Task:
        """Search for a first feasible plan. The very first task only descends."""
        swaps = Swaps(_TEMPERATURE_WITH_NO_PLAN if miss else _FIRST_TEMPERATURE, self._prices(goal), None, self._coin())
        if miss is None:
            work = _FIRST_WORK * self._has_begun
            self._has_begun = True
            return self._task(replace(swaps, keeps_linked=True), goal, None, work, after_swaps=True)
        task = self._task(swaps, goal, miss, self._effort(), afresh=bool(self._rng.random() < _AFRESH_ODDS_IF_FEW))
        return replace(task, operator=replace(covering, swaps=swaps)) if covering else task

    def descending(self, goal: Goal, plan: Evaluation) -> Task:
        """Descend from a plan, with no kicks."""
        return self._task(Swaps(shadow_prices=self._prices(goal)), goal, plan, 0)

    def first_look(self, goal: Goal, plan: Evaluation) -> Task:
        """Search briefly from a plan that was found for another goal."""
        return self._searching(goal, plan, self._effort() // _BRIEF, afresh=False)

    def brief(self, goal: Goal, plan: Evaluation) -> Task:
        """Search for a goal inside the front."""
        return self._with_next_count(goal, plan, self._effort() // (_BRIEF if self._is_small else _VERY_BRIEF))

    def long(self, goal: Goal, plan: Evaluation) -> Task:
        """Search for one of the main goals."""
        return self._with_next_count(goal, plan, self._effort())

    def from_hint(self, goal: Goal, plan: Evaluation, hint: Draft) -> Task:
        """Search from the sites that the bound favours."""
        return self._searching(goal, plan, self._effort(), afresh=True, hint=hint)

    def filling(self, one: Evaluation, other: Evaluation) -> Task:
        """Search briefly between two plans. A descent alone would seldom reach the count of stations between theirs."""
        counts = len(one.plan.stations) + len(other.plan.stations)
        goal = replace(self._goals.across(one, other), count=max((counts + self._coin()) // 2, 1))
        return self._searching(goal, one if self._coin() else other, _FIRST_WORK, afresh=False)

    def covering(self, covering: Covering, plan: Evaluation) -> Task:
        """Search for shorter trips than a plan has."""
        goal = self._goals.suiting(plan)
        operator = replace(covering, swaps=Swaps(shadow_prices=self._prices(goal)))
        work = self._effort() // (_VERY_BRIEF if self._several else 1)
        return Task(self._problem, operator, self._goals.with_tie_break(replace(goal, name=""), plan), 1, work, plan)

    def scoring_neighbours(self, step: ParetoStep, count: int) -> Task:
        """Score so many plans next to one."""
        goal = self._goals.between()[0] if step.operator is OtherOptima else self._goals.suiting(step.plan)
        operator = step.operator(count, self._prices(goal), step.scored)
        return Task(self._problem, operator, self._goals.with_tie_break(goal, step.plan), reference=step.plan)

    def expected_work(self, task: Task) -> int:
        """Estimate a task's work with its scoring, before it has run."""
        plans = task.operator.count if isinstance(task.operator, Neighbours) else 1 + _OTHER_WEIGHTINGS * self._is_small
        return task.work + plans * scoring_work(self._study)

    def take(self, task: Task, result: TaskResult, own: Evaluation) -> None:
        """Learn from a finished search, whose best plan for its goal is `own`."""
        self.work += result.work
        goal = task.goal
        swaps = getattr(task.operator, "swaps", task.operator)
        assert isinstance(swaps, Swaps)
        if goal.name:
            self._next_counts.note(goal, own)
        if goal.name and goal.count is None:
            self._cover_prices.learn(goal, swaps.cover_price, own)
            if result.shadow_prices is not None:
                self._learners[goal.name].learn(swaps.shadow_prices, result.shadow_prices)

    def _with_next_count(self, goal: Goal, plan: Evaluation, work: int) -> Task:
        is_few = len(plan.plan.stations) <= FEW_STATIONS
        # Under a least coverage, a price seldom gives the very count that only just holds it.
        if (is_few and not self._study.years) or self._cover_prices.applies:
            count, plan = self._next_counts.choose(goal, plan)
            goal = replace(goal, count=count)
        odds = _AFRESH_ODDS_IF_FEW if is_few else _AFRESH_ODDS * (self._study.anywhere or self._is_small)
        return self._searching(goal, plan, work, afresh=bool(self._rng.random() < odds))

    def _searching(self, goal: Goal, plan: Evaluation, work: int, afresh: bool, hint: Draft | None = None) -> Task:
        temperature = float(10 ** self._rng.uniform(*_TEMPERATURE_POWERS))
        can_cool = work > _WORK_A_POINT_TO_COOL * self._points and self._points < _LARGE_STUDY
        temperature *= _HOT_FACTOR if can_cool and self._rng.random() < _HOT_ODDS else 1
        weights = self._goals.with_tie_break(goal, plan).weights
        swaps = Swaps(
            temperature / 2 if hint else temperature,
            self._prices(goal),
            hint,
            keeps_linked=len(plan.plan.stations) > FEW_STATIONS or self._coin(),
            other_weights=self._goals.nearby(weights, _OTHER_WEIGHTINGS * self._is_small),
        )
        return self._task(swaps, goal, plan, work, afresh)

    def _task(
        self,
        swaps: Swaps,
        goal: Goal,
        plan: Evaluation | None,
        work: int,
        afresh: bool = False,
        after_swaps: bool = False,
    ) -> Task:
        """Under `directed`, the swaps give way to a packing, or go before one."""
        goal = self._goals.with_tie_break(goal, plan)
        swaps = replace(swaps, cover_price=self._cover_prices.near(goal, plan))
        operator: Operator = swaps
        if self._study.directed:
            has_room = plan is not None and not (plan.traffic.visits >= _FULL * plan.traffic.capacity).any()
            operator = Packing(swaps, after_swaps or bool(self._rng.random() < _AFTER_SWAPS_ODDS[has_room]))
        return Task(self._problem, operator, goal, 1, work, plan, afresh)

    def _effort(self) -> int:
        a_point = _LONGEST_WORK_A_POINT_IF_DIRECTED if self._study.directed else _LONGEST_WORK_A_POINT
        longest = np.clip(a_point * self._points, *_LONGEST_WORK)
        work = np.clip(self.work * _SHARES_OF_WORK[self._several] / self._lanes, _FIRST_WORK, longest)
        return int(work * self._rng.uniform(1 / 2, 1))

    def _prices(self, goal: Goal) -> Floats:
        """A goal with no name lies between plans that hold the limits, and its prices stay at 0."""
        return self._learners[goal.name].near(self._rng)

    def _coin(self) -> bool:
        return bool(self._rng.integers(2))
