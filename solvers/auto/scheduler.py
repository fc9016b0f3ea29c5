"""The one scheduler: which goal comes next, with which operator, and for how long.

Effort is counted in work and never by the clock, so that a run can repeat.
"""

import itertools
import math
from collections import Counter, deque
from dataclasses import replace

import numpy as np

from evplanner.arrays import TOLERANCE
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.total_limits import has_city_limits
from solvers.auto.annealing_tasks import AnnealingTasks
from solvers.auto.covers import CoveringSchedule
from solvers.auto.gaps import Gaps
from solvers.auto.goals import Goals
from solvers.auto.holes import Holes
from solvers.auto.pareto_search import ParetoSearch
from solvers.auto.settling import Settling
from solvers.auto.swap_tasks import SwapTasks
from solvers.front.archive import CHEAPEST, Archive, bounds_total_cost, weighted
from solvers.interface.model_parts import is_annealed
from solvers.operators.annealing.operator import Annealing
from solvers.operators.greedy.plans import Greedy
from solvers.operators.neighbours import Neighbours
from solvers.problem.problem import Problem
from solvers.problem.rows import objective_for, objective_named
from solvers.problem.sizing import Draft
from solvers.search.task import Goal, Task, TaskResult

# The annealing's share of the work beside the other operators. It does better under many tight limits and where sizes
# follow the years, and it alone trades sites between classes of demand.
_MOSTLY = 12 / 13
_HALF = 1 / 2
_SOME = 1 / 5
# With one objective, a share of up to a half then follows the gains: it grows by this factor when the annealing finds
# a new best plan, and shrinks by this one when another operator does, within a range.
_AFTER_A_GAIN = 1.6
_AFTER_ANOTHERS_GAIN = 0.75
_SHARE_RANGE = (0.04, 0.8)
# The odds that an annealing aims inside the front, and that it then does so with caps. The other operators get a share
# of their work there.
_INSIDE_ODDS = 0.9
_CAPPED_ODDS = 0.7
_INSIDE_SHARE = 0.3
_FRUITLESS_TRIES = 3
# The leanest plan has few stations, all nearly full, and is the hardest to find.
_SHARES_OF_LEAN_END = 5
# So many tasks make a first look at the front, unless the study has more demand points than this.
_FIRST_LOOK = 20
_MEDIUM_STUDY = 5000
# With more stations, limits on the network are dear to follow. So tasks leave them out while they hold anyway, and
# now and then in case they do again.
_MANY_STATIONS = 200
_WITHOUT_NETWORK_ODDS = 0.1
_NETWORK_LIMITS = {"vehicle_range", "max_spacing"}


def annealing_share(problem: Problem) -> float:
    """Return the share of the work that goes to the annealing. The rest goes to the operators that choose sites."""
    study = problem.study
    objectives = study.settings.objectives
    if not is_annealed(study):
        return 0.0
    cannot_swap = (
        problem.shares_visits
        or bool(study.uses)
        or "least_coverage" in objectives
        or (study.directed and bool(study.years))
    )
    if cannot_swap or not problem.estimates.most or not len(problem.estimates.rows):
        return 1.0
    if has_city_limits(study) or (study.directed and study.settings.limits_layout):
        return _MOSTLY if len(objectives) == 1 and problem.loads_matter and not study.anywhere else _HALF
    return _HALF if problem.clients.service.any() else _SOME


def _is_gain(value: float, before: float) -> bool:
    return value < before - TOLERANCE * abs(before)


class Scheduler:
    """`lanes` is how many tasks run at once. `hint` may be set to sites from which a search should start."""

    def __init__(self, problem: Problem, rng: np.random.Generator, lanes: int) -> None:
        study = problem.study
        self.problem = problem
        """Its lists grow longer whenever a task finds them too short."""
        self.archive = Archive(study)
        self.hint: Draft | None = None
        self._rng = rng
        self._lanes = lanes
        self._several = len(study.settings.objectives) > 1
        self._annealing_share = annealing_share(problem)
        self._follows_gains = not self._several and 0 < self._annealing_share <= _HALF
        self._goals = Goals(self.archive, rng)
        self._unvisited = self._goals.first_sweep()
        self._first_goals = itertools.cycle(self._goals.corners)
        self._settling = Settling(self.archive, self._goals.corners)
        self.annealing = AnnealingTasks(problem, self.archive, self._goals, rng, lanes)
        self._swaps = SwapTasks(problem, self._goals, rng, lanes)
        self._gaps = Gaps(self._goals, self.archive, rng)
        self._holes = Holes(self.archive)
        self._covers = CoveringSchedule(self.archive, rng, problem.estimates.fewest, problem.estimates.most)
        self._pareto_search = ParetoSearch(self.archive, rng)
        self._recent: dict[str, deque[Evaluation]] = {}
        self._spent: Counter[str] = Counter()
        self._fruitless: Counter[str] = Counter()
        self._issued = 0
        self._annealing_under_way = 0
        has_network = (study.settings.link_km is not None or study.settings.max_spacing is not None) and not study.uses
        self._has_dear_network = (
            has_network and problem.estimates.likely_count(objective_for(study, CHEAPEST)) > _MANY_STATIONS
        )
        self._network_holds_anyway = True

    @property
    def work(self) -> int:
        """The work of all finished tasks."""
        return self.annealing.work + self._swaps.work

    @property
    def settled(self) -> float:
        """From 0 to 1: how far the run is towards giving up, if it finds nothing better."""
        return self._settling.share(self.work)

    @property
    def has_swept(self) -> bool:
        """Whether the whole front has had a first look."""
        is_quick = self._several and self._annealing_share < 1 and len(self.problem.study.demand) <= _MEDIUM_STUDY
        return not self._unvisited and not (is_quick and self._issued <= _FIRST_LOOK)

    def next_task(self) -> Task:
        """Return the most urgent task: a first plan, a first look at the front, and then what each operator needs."""
        self._issued += 1
        if self._issued == 1 and self.problem.socket_uses and not self.problem.study.years:
            return Task(self.problem, Greedy(), Goal({}))
        annealed = self.annealing.work + self._annealing_under_way
        share = self._annealing_share if self.has_swept else min(self._annealing_share, _HALF)
        anneals = self._annealing_share == 1 or annealed < share * (annealed + self._swaps.work)
        if not self.archive.members:
            task = self._seeking_feasible(anneals)
        elif self._unvisited:
            goal, plan = self._goals.at_corner(self._unvisited.pop(0))
            task = (
                self.annealing.brief(goal, plan) if self._annealing_share == 1 else self._swaps.first_look(goal, plan)
            )
        else:
            task = self._next_annealing() if anneals else self._mending() or self._next_search()
        if isinstance(task.operator, Annealing):
            self._annealing_under_way += task.work
        elif not isinstance(task.operator, Neighbours) and task.work:
            task = replace(task, partners=self._partners(task))
        ignores = self._has_dear_network and (self._network_holds_anyway or self._rng.random() < _WITHOUT_NETWORK_ODDS)
        return replace(task, problem=self.problem, seed=int(self._rng.integers(1 << 62)), ignores_network=ignores)

    def _partners(self, task: Task) -> tuple[Evaluation, ...]:
        return tuple(each for each in self._recent.get(task.goal.name, ()) if each is not task.reference)

    def _seeking_feasible(self, anneals: bool) -> Task:
        """Also where every plan so far has an infinite objective, since a longest trip cannot be capped from there."""
        study = self.problem.study
        miss = self.archive.nearest_miss
        goal = next(self._first_goals) if anneals or study.by_choice or study.years else self._goals.cheapest
        distances = filter(None, (objective_named(study, name) for name in ("worst_distance", "mean_distance")))
        if self.archive.cheapest and (means := [name.replace("worst_distance", "mean_distance") for name in distances]):
            goal = Goal(dict.fromkeys(means, 1.0))
        if anneals:
            return self.annealing.seeking_feasible(goal, miss)
        return self._swaps.seeking_feasible(goal, miss, self._covers.for_a_first_plan())

    def _next_annealing(self) -> Task:
        goals = self._goals
        if self._several and self._rng.random() < _INSIDE_ODDS:
            return self.annealing.brief(
                *(self._gaps.next_goal() if self._rng.random() < _CAPPED_ODDS else goals.between())
            )
        return self.annealing.seeking_runner_up() or self.annealing.long(*goals.at_corner(goals.corner()))

    def _mending(self) -> Task | None:
        """In order of urgency: shadow prices, shorter trips, the bound's hint, holes in the front, and neighbours."""
        goals = self._goals
        swaps = self._swaps
        if self.problem.study.years:
            return None
        if unsettled := [goal for goal in goals.corners if swaps.has_unsettled_prices(goal)]:
            return swaps.descending(*goals.at_corner(unsettled[self._issued % len(unsettled)]))
        if covering := self._covers.for_shorter_trips():
            return swaps.covering(*covering)
        if self.has_swept and (sides := self._holes.widest(swaps.work)):
            task = swaps.filling(*sides)
            self._holes.work += swaps.expected_work(task)
            return task
        is_due = self.has_swept and self._pareto_search.work < self._pareto_search.share * swaps.work
        if is_due and (self._several or not self.hint) and (step := self._pareto_search.next_step()):
            task = swaps.scoring_neighbours(step, self._pareto_search.neighbours)
            # Counted now, or every free thread would be sent exploring before the first came back.
            self._pareto_search.work += swaps.expected_work(task)
            return task
        return None

    def _next_search(self) -> Task:
        """The main goals take turns by work: the scores are scaled to them, so none may be left to luck."""
        goals = self._goals
        goal = min(goals.main_goals(), key=lambda each: self._spent[each.name])
        bounded = goals.cheapest if bounds_total_cost(self.problem.study) else goals.corners[0]
        if self._several and self._spent[""] < _INSIDE_SHARE * self._spent.total():
            task = self._swaps.brief(*goals.between())
        elif self.hint and (goal is bounded or not self._several):
            task = self._swaps.from_hint(*goals.at_corner(bounded), self.hint)
            self.hint = None
        else:
            task = self._swaps.long(*goals.at_corner(goal))
        name = task.goal.name
        # A goal that no longer gains soon leaves the work to the others, and to the inside.
        share = _SHARES_OF_LEAN_END if name == "lean" else 1
        self._spent[name] += task.work * max(1, self._fruitless[name] - _FRUITLESS_TRIES) // share
        return task

    def last_task(self) -> Task | None:
        """Return a task that crosses what the last searches found side by side, if there is any."""
        study = self.problem.study
        goal = self._goals.corners[0]
        partners = tuple(self._recent.get(goal.name, ()))
        if not self.archive.members or len(partners) < 2 or study.directed or study.years:
            return None
        task = self._swaps.descending(goal, self.archive.best_for(goal.weights))
        ignores = self._has_dear_network and self._network_holds_anyway
        return replace(task, problem=self.problem, partners=partners, ignores_network=ignores)

    def take(self, task: Task, result: TaskResult) -> None:
        """Archive a finished task's plans, and learn from it."""
        plans = result.plans
        if isinstance(task.operator, Annealing):
            self._annealing_under_way -= task.work
            plans = self.annealing.take(task, task.operator, result)
        elif isinstance(task.operator, Neighbours):
            self._swaps.work += result.work
            self._pareto_search.work += result.work - self._swaps.expected_work(task)
        elif not isinstance(task.operator, Greedy):
            self._learn_from_search(task, result)
        if result.lists_too_short and task.problem.full_width == self.problem.full_width:
            self.problem = self.problem.widened()
        if task.ignores_network and plans:
            self._network_holds_anyway = not _NETWORK_LIMITS & {each.limit for each in plans[0].violations}
        best_before = self.archive.points[:1].copy()
        for plan in plans:
            self._offer(plan)
        if self._follows_gains and len(best_before) and _is_gain(self.archive.points[0, 0], best_before[0, 0]):
            factor = _AFTER_A_GAIN if isinstance(task.operator, Annealing) else _AFTER_ANOTHERS_GAIN
            self._annealing_share = float(np.clip(factor * self._annealing_share, *_SHARE_RANGE))
        self._settling.note_corners(self.work)

    def _offer(self, plan: Evaluation) -> None:
        front_before = self.archive.points
        self._pareto_search.offer(plan)
        if self.archive.add(plan):
            self._settling.note_plan(self.work, front_before, plan)
            if not self._several and self.archive.members[0] is plan:
                self.annealing.note_new_best(plan)

    def _learn_from_search(self, task: Task, result: TaskResult) -> None:
        goal = task.goal
        own = min(result.plans, key=lambda plan: (plan.shortfall, weighted(plan, goal.weights)))
        self._swaps.take(task, result, own)
        if goal.name:
            before = weighted(task.reference, goal.weights) if task.reference else math.inf
            has_gained = own.feasible and _is_gain(weighted(own, goal.weights), before)
            self._fruitless[goal.name] = 0 if has_gained else self._fruitless[goal.name] + 1
            self._recent.setdefault(goal.name, deque(maxlen=self._lanes + 1)).append(own)
