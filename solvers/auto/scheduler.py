"""Which task comes next. Effort is counted in work, never by the clock."""

import math
from collections import Counter, defaultdict, deque
from dataclasses import replace

import numpy as np

from evplanner.arrays import TOLERANCE, Floats
from evplanner.scoring.evaluator import Evaluation
from solvers.auto.holes import Holes
from solvers.auto.next_counts import NextCounts
from solvers.auto.pareto_search import ParetoSearch, ParetoStep
from solvers.auto.problem_data import ProblemData
from solvers.auto.scalarisations import Scalarisations
from solvers.auto.settling import Settling
from solvers.auto.shadow_prices import PriceLearner
from solvers.auto.task import Neighbourhood, Scalarisation, Task, TaskResult, scoring_work
from solvers.costing.objective import objective_for
from solvers.costing.sizing import Draft
from solvers.covering.schedule import CoveringSchedule
from solvers.covering.search import Covering
from solvers.front.archive import CHEAPEST, Archive, bounds_total_cost, ends_of_range, trades_costs, weighted

# A search is short at first, so that plans come at once. Later it gets a share of the work so far, for each lane,
# with one objective and with several, up to what the study's size can use.
_FIRST_WORK = 2_000_000
_SHARES_OF_WORK = (1 / 4, 1 / 8)
_LONGEST_WORK_A_POINT = 3e5
# A plan with full stations that is made anew needs many regions before it can match the best.
_LONGEST_WORK_A_POINT_IF_DIRECTED = 1.2e6
_LONGEST_WORK = (4e7, 1e10)
# A search inside the front gets this many times less work than one at a corner, and all of them this share.
_BRIEF = 3
_INSIDE_SHARE = 0.35
_FRUITLESS_TRIES = 3
# The leanest plan has few stations, all nearly full, and is the hardest to find.
_SHARES_OF_LEAN_END = 2
# So many tasks make a first look at the front.
_FIRST_LOOK = 20

# In demand points: below the first a search may start afresh; from the second on a plan is dear to score; from the
# third on annealing cannot cool in time.
_SMALL_STUDY = 1000
_MEDIUM_STUDY = 5000
_LARGE_STUDY = 10_000
_OTHER_WEIGHTINGS = 2

# So few stations must all move before a better plan appears.
_FEW_STATIONS = 40
_AFRESH_ODDS_IF_FEW = 0.3
_AFRESH_ODDS = 0.2

_FIRST_TEMPERATURE = 0.1
_TEMPERATURE_WITH_NO_PLAN = 0.3
_TEMPERATURE_POWERS = (-1.2, -0.5)
# A search with enough work to cool again starts hotter, by this factor and with these odds.
_WORK_A_POINT_TO_COOL = 2e4
_HOT_FACTOR = 8
_HOT_ODDS = 0.7


class Scheduler:
    """`lanes` is how many tasks run at once. `hint` may be set to sites from which the next search should start."""

    def __init__(self, data: ProblemData, rng: np.random.Generator, lanes: int) -> None:
        study = data.study
        self._data = data
        self._rng = rng
        self._lanes = lanes
        self._several = len(study.settings.objectives) > 1
        self._points = len(study.demand)
        self.archive = Archive(study)
        self._goals = Scalarisations(self.archive, rng)
        self._unvisited = self._goals.first_sweep()
        self._recent: dict[str, deque[Evaluation]] = {}
        self._learners: defaultdict[str, PriceLearner] = defaultdict(
            lambda: PriceLearner(data.table.limits.price_count)
        )
        self._pareto_search = ParetoSearch(self.archive, rng)
        self._settling = Settling(self.archive, self._goals.corners)
        self._coverings = CoveringSchedule(self.archive, rng, data.fewest, data.most_affordable)
        self._holes = Holes(self.archive)
        self._next_counts = NextCounts(rng, data.fewest, data.most)
        self._spent: Counter[str] = Counter()
        self._fruitless: Counter[str] = Counter()
        self._issued = 0
        sparsest = data.likely_count(objective_for(study, ends_of_range(study)[0] if trades_costs(study) else CHEAPEST))
        self.width = data.width_for(sparsest, self._points if study.anywhere else len(data.rows))
        self.hint: Draft | None = None
        self.work = 0

    @property
    def settled(self) -> float:
        """From 0 to 1: how far the run is towards giving up, if it finds nothing better."""
        return self._settling.share(self.work)

    @property
    def has_swept(self) -> bool:
        """Whether the whole front has had a first look."""
        return not self._unvisited and (not self._several or self._issued > _FIRST_LOOK or self._points > _MEDIUM_STUDY)

    def next_task(self) -> Task:
        """In order of urgency: a first plan, the sweep, shadow prices, covers, holes, neighbours, long searches."""
        goals = self._goals
        self._issued += 1
        task = Task(
            goals.cheapest, int(self._rng.integers(1 << 62)), self.width, np.zeros(self._data.table.limits.price_count)
        )
        if not self.archive.members:
            return self._seeking_feasible(task)
        if self._unvisited:
            goal, plan = goals.at_corner(self._unvisited.pop(0))
            return replace(self._searching(task, goal, plan, self._effort() // _BRIEF, may_pin=False), afresh=False)
        unsettled = [goal for goal in goals.corners if self._learners[goal.name].is_unsettled]
        if unsettled:
            return self._from_plan(task, *goals.at_corner(unsettled[self._issued % len(unsettled)]))
        if covering := self._coverings.for_shorter_trips():
            return self._covering(task, *covering)
        if self.hint and not self._several:
            return self._from_hint(task)
        if self.has_swept and (sides := self._holes.widest(self.work)):
            return self._filling(task, *sides)
        if step := self._pareto_step():
            return self._scoring_neighbours(task, step)
        task = self._at_landmark_or_inside(task)
        name = task.goal.name
        # A landmark that no longer gains soon leaves the work to the others, and to the inside.
        share = _SHARES_OF_LEAN_END if name == "lean" else 1
        self._spent[name] += task.work * max(1, self._fruitless[name] - _FRUITLESS_TRIES) // share
        return task

    def _at_landmark_or_inside(self, task: Task) -> Task:
        """The landmarks take turns by work: the scores are scaled to them, so none may be left to luck."""
        goals = self._goals
        if self._several and self._spent[""] < _INSIDE_SHARE * self._spent.total():
            return self._searching(task, *goals.between(), self._effort() // _BRIEF)
        goal = min(goals.landmarks(), key=lambda each: self._spent[each.name])
        if self.hint and goal is goals.cheapest:
            return self._from_hint(task)
        return self._searching(task, *goals.at_corner(goal), self._effort())

    def last_task(self) -> Task | None:
        """One that crosses what the last searches found side by side, if there is any."""
        goal = self._goals.corners[0]
        partners = tuple(self._recent.get(goal.name, ()))
        if not self.archive.members or len(partners) < 2 or self._data.study.directed:
            return None
        plan = self.archive.best_for(goal.weights)
        goal = self._goals.with_tie_break(goal, plan)
        return Task(goal, 1, self.width, self._shadow_prices(goal), plan, partners=partners)

    def _effort(self) -> int:
        a_point = _LONGEST_WORK_A_POINT_IF_DIRECTED if self._data.study.directed else _LONGEST_WORK_A_POINT
        longest = np.clip(a_point * self._points, *_LONGEST_WORK)
        work = np.clip(self.work * _SHARES_OF_WORK[self._several] / self._lanes, _FIRST_WORK, longest)
        return int(work * self._rng.uniform(1 / 2, 1))

    def _seeking_feasible(self, task: Task) -> Task:
        miss = self.archive.nearest_miss
        if miss is None:
            return replace(task, work=_FIRST_WORK if self._issued > 1 else 0, temperature=_FIRST_TEMPERATURE)
        return replace(
            task,
            reference=miss,
            afresh=bool(self._rng.random() < _AFRESH_ODDS_IF_FEW),
            work=self._effort(),
            temperature=_TEMPERATURE_WITH_NO_PLAN,
            shadow_prices=self._shadow_prices(task.goal),
            keeps_linked=self._issued % 2 == 0,
            covering=self._coverings.for_a_first_plan(),
        )

    def _covering(self, task: Task, covering: Covering, plan: Evaluation) -> Task:
        work = self._effort() // (_BRIEF**2 if self._several else 1)
        task = self._from_plan(task, self._goals.suiting(plan), plan)
        return replace(task, goal=replace(task.goal, name=""), covering=covering, work=work)

    def _from_plan(self, task: Task, goal: Scalarisation, plan: Evaluation) -> Task:
        """A descent from this plan, with no kicks."""
        goal = self._goals.with_tie_break(goal, plan)
        return replace(task, goal=goal, reference=plan, shadow_prices=self._shadow_prices(goal))

    def _filling(self, task: Task, one: Evaluation, other: Evaluation) -> Task:
        """A brief search between two plans. A descent alone would seldom reach the count of stations between theirs."""
        goal = self._goals.across(one, other)
        counts = len(one.plan.stations) + len(other.plan.stations)
        goal = replace(goal, count=(counts + int(self._rng.integers(2))) // 2)
        task = self._searching(task, goal, one if self._rng.random() < 1 / 2 else other, _FIRST_WORK, may_pin=False)
        self._holes.work += task.work + (1 + len(task.other_weights)) * scoring_work(self._data.study)
        return replace(task, afresh=False)

    def _from_hint(self, task: Task) -> Task:
        goal = self._goals.cheapest if bounds_total_cost(self._data.study) else self._goals.corners[0]
        task = self._searching(task, *self._goals.at_corner(goal), self._effort(), may_pin=False)
        task = replace(task, afresh=True, hint=self.hint, temperature=task.temperature / 2)
        self.hint = None
        return task

    def _pareto_step(self) -> ParetoStep | None:
        is_due = self.has_swept and self._pareto_search.work < self._pareto_search.share * self.work
        return self._pareto_search.next_step() if is_due else None

    def _scoring_neighbours(self, task: Task, step: ParetoStep) -> Task:
        neighbours = self._pareto_search.neighbours
        # Counted now, or every free thread would be sent exploring before the first came back.
        self._pareto_search.work += neighbours * scoring_work(self._data.study)
        is_far_off = step.neighbourhood is Neighbourhood.OPTIMA
        goal = self._goals.between()[0] if is_far_off else self._goals.suiting(step.plan)
        task = self._from_plan(task, goal, step.plan)
        return replace(task, neighbours=neighbours, neighbourhood=step.neighbourhood, scored=step.scored)

    def _searching(self, task: Task, goal: Scalarisation, plan: Evaluation, work: int, may_pin: bool = True) -> Task:
        rng = self._rng
        count = len(plan.plan.stations)
        if may_pin and count <= _FEW_STATIONS:
            held_to, plan = self._next_counts.choose(goal, plan)
            goal = replace(goal, count=held_to)
        goal = self._goals.with_tie_break(goal, plan)
        return replace(
            task,
            goal=goal,
            reference=plan,
            afresh=bool(rng.random() < self._afresh_odds(count)),
            partners=tuple(each for each in self._recent.get(goal.name, ()) if each is not plan),
            work=work,
            keeps_linked=count > _FEW_STATIONS or self._issued % 2 == 0,
            temperature=self._temperature(work),
            shadow_prices=self._shadow_prices(goal),
            other_weights=self._goals.nearby(goal.weights, _OTHER_WEIGHTINGS if self._points < _MEDIUM_STUDY else 0),
        )

    def _afresh_odds(self, stations: int) -> float:
        if stations <= _FEW_STATIONS:
            return _AFRESH_ODDS_IF_FEW
        return _AFRESH_ODDS if self._data.study.anywhere or self._points < _SMALL_STUDY else 0.0

    def _temperature(self, work: int) -> float:
        temperature = float(10 ** self._rng.uniform(*_TEMPERATURE_POWERS))
        can_cool = work > _WORK_A_POINT_TO_COOL * self._points and self._points < _LARGE_STUDY
        return temperature * _HOT_FACTOR if can_cool and self._rng.random() < _HOT_ODDS else temperature

    def _shadow_prices(self, goal: Scalarisation) -> Floats:
        """A goal with no name lies between plans that hold the limits, and its prices stay at 0."""
        return self._learners[goal.name].near(self._rng)

    def take(self, task: Task, result: TaskResult) -> None:
        """Archive a finished task's plans, and learn from it."""
        self.work += result.work
        if task.neighbours:
            self._pareto_search.work += result.work - task.neighbours * scoring_work(self._data.study)
        if result.lists_too_short and task.width == self.width:
            self.width *= 2
        for plan in result.plans:
            front_before = self.archive.points
            self._pareto_search.offer(plan)
            if self.archive.add(plan):
                self._settling.note_plan(self.work, front_before, plan)
        goal = task.goal
        if goal.name and not task.neighbours and result.plans:
            own = min(result.plans, key=lambda plan: (plan.shortfall, weighted(plan, goal.weights)))
            before = weighted(task.reference, goal.weights) if task.reference else math.inf
            has_gained = own.feasible and weighted(own, goal.weights) < before - TOLERANCE * abs(before)
            self._fruitless[goal.name] = 0 if has_gained else self._fruitless[goal.name] + 1
            self._next_counts.note(goal, own)
            self._recent.setdefault(goal.name, deque(maxlen=self._lanes + 1)).append(own)
            if goal.count is None and result.shadow_prices is not None:
                self._learners[goal.name].learn(task.shadow_prices, result.shadow_prices)
        self._settling.note_corners(self.work)
