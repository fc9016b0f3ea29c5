"""A run on threads: tasks go to threads, and come back in the order in which they were given out.

That order, and effort counted in work, make a run repeat exactly. A run against the clock cannot repeat, so it takes
its tasks as they end, and no core waits for a long one.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import numpy as np

from evplanner.arrays import TOLERANCE, Floats
from evplanner.model.study import Study
from solvers.auto.scheduler import Scheduler
from solvers.bound.lower_bound import LowerBound
from solvers.front.history import History
from solvers.interface.model_parts import has_limit_costs
from solvers.interface.solver import REPORT_SECONDS, Listener, Progress, Result, StoppedError
from solvers.interface.stop import Status, StopRule
from solvers.operators.neighbours import Neighbours
from solvers.problem.problem import Problem
from solvers.search.free_placement import with_drawn_places
from solvers.search.task import Task, TaskResult

_TICK_SECONDS = 0.01
_WORK_A_PAIR = 40
"""Of building the lists for drawn places."""
# Tasks that are cut short get this long to come back, but no more than this share of the budget.
_GRACE_SECONDS = 0.25
_GRACE_SHARE = 0.05
# The most of the budget that is kept for scoring the last plans.
_RESERVE_SHARE = 0.3
_REPEATABLE_LANES = 2
_MOST_LANES = 8
# With fewer demand points, or with a city's regions, tasks differ in length. So one more waits, and no core idles.
_SMALL_STUDY = 1000
# The bound gets a share of the search's work: as a rule; while it prices limits; and with Years or choice, where the
# search needs the time more. A batch is at most one part in so many of the work so far.
_BOUND_SHARE = 0.3
_BOUND_SHARE_IF_LIMITED = 0.7
_BOUND_SHARE_IF_ANNEALED = 0.1
_BATCHES = 6
_LAST_BOUND_WORK = 100_000_000
# While the bound can still rise, the run counts as no more settled than this.
_SETTLED_WHILE_BOUNDING = 0.95


@dataclass(eq=False)
class Job:
    """Something that is given to a thread."""

    task: Task | None
    """None for work that is no search, such as a batch on the bound."""
    signal: Floats
    future: Future[Any] | None = None
    began: float | None = None
    seconds: float = 0.0


class Run:
    """The scheduler's tasks, with batches on the bound between them."""

    def __init__(self, study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, cores: int) -> None:
        self._study = study
        self._started = time.perf_counter()
        self._stop = stop
        self._listener = listener
        self._abandoned = threading.Event()
        lanes = _REPEATABLE_LANES if stop.most_iterations else min(cores, _MOST_LANES)
        problem = Problem(study, self._abandoned.is_set)
        self.scheduler = Scheduler(problem, rng, lanes)
        self.archive = self.scheduler.archive
        self._lower_bound = LowerBound(problem)
        self._pool = ThreadPoolExecutor(min(cores, lanes), "evplanner-search")
        is_uneven = len(study.demand) < _SMALL_STUDY or (has_limit_costs(study) and stop.deadline == math.inf)
        self._in_flight = lanes + is_uneven
        self._history = History()
        self._jobs: deque[Job] = deque()
        self._iterations = 0
        self._has_settled = False
        self._reported = -math.inf
        self._overheads: deque[float] = deque([0.0], maxlen=2 * lanes)

    @property
    def _bound(self) -> float | None:
        return self._lower_bound.bound(self.archive) if self._lower_bound.metric == "total_cost" else None

    @property
    def _settled(self) -> float:
        settled = self.scheduler.settled
        return min(settled, _SETTLED_WHILE_BOUNDING) if self._lower_bound.has_work(self.archive) else settled

    @property
    def _has_more_to_find(self) -> bool:
        return not self._lower_bound.leaves_nothing_to_find(self.archive)

    @property
    def _now(self) -> float:
        return time.perf_counter() - self._started

    @property
    def _used(self) -> float:
        return self._stop.used(Status(self._now, self._iterations, self._settled))

    @property
    def _last_call(self) -> float:
        """When the kernels must end, to leave time for scoring their plans and for one last crossover."""
        deadline = self._stop.deadline
        return deadline - min(_RESERVE_SHARE * deadline, 2 * max(self._overheads))

    def to_the_end(self) -> None:
        """Search until the stop rule says so."""
        try:
            self._work()
        finally:
            self._abandoned.set()
            for job in self._jobs:
                job.signal[0] = 1
            self._pool.shutdown(wait=False, cancel_futures=True)

    def result(self) -> Result:
        """Return what the archive holds now."""
        is_own = self._study.settings.objectives == (self._lower_bound.metric,)
        return Result(
            self.archive.plans(),
            self.archive.nearest_miss,
            self._bound,
            notes=self._notes(),
            history=self._history.steps,
            iterations=self._iterations,
            objective_bound=self._lower_bound.bound(self.archive) if is_own else None,
            settled=self._has_settled or not self._has_more_to_find,
        )

    def _notes(self) -> tuple[str, ...]:
        notes = []
        if not self.scheduler.problem.table.catalogue.complete:
            notes.append("There are too many mixes of chargers to try them all, so larger counts go in steps.")
        if self.scheduler.problem.is_thinned:
            notes.append("The study is so large that the search used a random sample of the sites.")
        if not self._iterations:
            notes.append("The run ended before its first plan was ready. Give it more time.")
        return tuple(notes)

    def _work(self) -> None:
        while self._has_more_to_find:
            while len(self._jobs) < self._in_flight and (not self._iterations or self._now < self._last_call):
                self._submit_next()
            if not self._jobs:
                break
            if not self._collect_one():
                self._wind_up()
                return
            self._has_settled |= self._settled >= 1
            if self._used >= 1:
                break
        self._round_off()

    def _round_off(self) -> None:
        """The scheduler's last task; and with no deadline a last batch on the bound, however short the run was."""
        for job in self._jobs:
            if job.task:
                job.signal[0] = 1
        self._jobs = deque(job for job in self._jobs if job.task is None)
        if self._now < self._stop.deadline and (task := self.scheduler.last_task()):
            self._submit_task(task)
        while self._jobs:
            if not self._collect_one(finishing=True):
                return
        work = max(self.scheduler.work * (self._bound_share if self._is_phased_or_chosen else 1), _LAST_BOUND_WORK)
        if self._stop.deadline == math.inf and self._submit_bound(int(work)):
            self._collect_one(finishing=True)

    @property
    def _is_phased_or_chosen(self) -> bool:
        return bool(self._study.years) or self._study.by_choice

    @property
    def _bound_share(self) -> float:
        if self._is_phased_or_chosen:
            return _BOUND_SHARE_IF_ANNEALED
        share = _BOUND_SHARE_IF_LIMITED if self._lower_bound.is_limited else _BOUND_SHARE
        is_large_front = len(self._study.settings.objectives) > 1 and len(self._study.demand) >= _SMALL_STUDY
        has_other_needs = is_large_front or has_limit_costs(self._study)
        return share / 2 if has_other_needs else share

    def _submit_next(self) -> None:
        searched = self.scheduler.work
        is_due = self.scheduler.has_swept and self._lower_bound.work < self._bound_share * searched
        batch = int(searched * min(self._bound_share, 1 / _BATCHES))
        if not (is_due and all(job.task for job in self._jobs) and self._submit_bound(batch)):
            self._submit_task(self.scheduler.next_task())

    def _submit_bound(self, work: int) -> bool:
        """False if the bound has nothing to do."""
        problem = self.scheduler.problem
        if problem.is_thinned:
            # A bound over a sample of the sites would be no bound.
            self._lower_bound.give_up()
        if not self._lower_bound.has_work(self.archive):
            return False
        job = Job(None, np.zeros(1))
        self._submit(job, self._lower_bound.next_batch(problem, self.archive, work, job.signal))
        return True

    def _submit_task(self, task: Task) -> None:
        self._submit(Job(task, task.signal), lambda: _carry_out(task))

    def _submit(self, job: Job, work: Callable[[], Any]) -> None:
        def timed() -> Any:
            job.began = self._now
            try:
                return work()
            except StoppedError:
                return None
            finally:
                job.seconds = self._now - job.began

        job.future = self._pool.submit(timed)
        self._jobs.append(job)

    def _collect_one(self, finishing: bool = False) -> bool:
        """Take one job's result. False if the run must end first."""
        awaited = list(self._jobs)[: None if self._stop.deadline < math.inf else 1]
        while True:
            if not finishing:
                self._tell_the_time()
            self._report()
            done = wait([job.future for job in awaited if job.future], _TICK_SECONDS, FIRST_COMPLETED).done
            if job := next((job for job in awaited if job.future in done), None):
                self._jobs.remove(job)
                self._take(job)
                return True
            if self._stop.used(Status(self._now, 0)) >= 1:
                return False

    def _tell_the_time(self) -> None:
        """Each running job learns what share of its time is used, so that its annealing can cool before the end."""
        last_call = self._last_call
        for job in self._jobs:
            if job.began is not None:
                allowed = last_call - job.began
                job.signal[0] = (self._now - job.began) / allowed if allowed > TOLERANCE else 1.0

    def _wind_up(self) -> None:
        """Cut every task short, and keep what comes back at once. A tiny budget still gets a first plan."""
        for job in self._jobs:
            job.signal[0] = 1
        deadline = self._stop.deadline
        grace = min(_GRACE_SECONDS, _GRACE_SHARE * deadline)
        if not self.archive.members:
            grace = max(grace, 2 * _GRACE_SECONDS - deadline)
        wait([job.future for job in self._jobs if job.future], grace)
        for job in self._jobs:
            if job.future and job.future.done():
                self._take(job)

    def _take(self, job: Job) -> None:
        result = job.future.result() if job.future else None
        if result is None:
            return
        if job.task is None:
            self._lower_bound.take(result)
            self.scheduler.hint = result.hint
            return
        # The first tasks also build the lists, which is not done again.
        if self._iterations >= self._in_flight or self._study.anywhere:
            self._overheads.append(
                0.0 if isinstance(job.task.operator, Neighbours) else job.seconds - result.searching_seconds
            )
        self._iterations += 1
        self.scheduler.take(job.task, result)
        self._history.note_archive(self._iterations, self._now, self.archive)

    def _report(self) -> None:
        if self._now - self._reported >= REPORT_SECONDS:
            self._listener(Progress(self._now, min(self._used, 1.0), self.archive.plans(), self._bound))
            self._reported = self._now


def _carry_out(task: Task) -> TaskResult:
    if not task.problem.study.anywhere:
        return task.operator.run(task)
    task = with_drawn_places(task)
    result = task.operator.run(task)
    result.work += _WORK_A_PAIR * task.problem.width * len(task.problem.clients.points)
    return result
