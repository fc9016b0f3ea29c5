"""A run on threads: tasks go to threads, and come back in the order in which they were given out.

That order, and effort counted in work, make a run repeat exactly. A run against the clock cannot repeat, so it takes
its tasks as they end, and no core waits for a long one.
"""

import math
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, Protocol

from evplanner.arrays import TOLERANCE, Floats
from evplanner.model.study import Study
from solvers.auto.task import Task, TaskResult
from solvers.costing.design_table import DesignTable
from solvers.front.archive import Archive
from solvers.front.history import History
from solvers.interface.solver import REPORT_SECONDS, Listener, Progress, Result, StoppedError
from solvers.interface.stop import Status, StopRule

_TICK_SECONDS = 0.01
# Tasks that are cut short get this long to come back, but no more than this share of the budget.
_GRACE_SECONDS = 0.25
_GRACE_SHARE = 0.05
# The most of the budget that is kept for scoring the last plans.
_RESERVE_SHARE = 0.3
_REPEATABLE_LANES = 2
_MOST_LANES = 8
# With fewer demand points, tasks differ in length, so one more waits its turn and no core idles.
_SMALL_STUDY = 1000


@dataclass(eq=False)
class Job:
    """Something that is given to a thread."""

    task: Task | None
    """None for work that is no search, such as a batch on the bound."""
    signal: Floats
    future: Future[Any] | None = None
    began: float | None = None
    seconds: float = 0.0


class TaskSource(Protocol):
    """What a run needs of a scheduler."""

    archive: Archive
    work: int

    @property
    def has_swept(self) -> bool:
        """Whether the whole front has had a first look."""

    @property
    def settled(self) -> float:
        """From 0 to 1: how far the run is towards giving up, if it finds nothing better."""

    def next_task(self) -> Task:
        """The most urgent."""

    def last_task(self) -> Task | None:
        """One with which to round the run off, if there is any."""

    def take(self, task: Task, result: TaskResult) -> None:
        """Archive a finished task's plans, and learn from it."""


class ThreadedRun(ABC):
    """A subclass sets `_scheduler` and `_table`, and says how a task is carried out."""

    _scheduler: TaskSource
    _table: DesignTable

    def __init__(self, study: Study, stop: StopRule, listener: Listener, cores: int) -> None:
        self._study = study
        self._started = time.perf_counter()
        self._stop = stop
        self._listener = listener
        self._abandoned = threading.Event()
        lanes = _REPEATABLE_LANES if stop.most_iterations else min(cores, _MOST_LANES)
        self._lanes = lanes
        self._pool = ThreadPoolExecutor(min(cores, lanes), "evplanner-search")
        self._in_flight = lanes + 1 if len(study.demand) < _SMALL_STUDY else lanes
        self._history = History()
        self._jobs: deque[Job] = deque()
        self._iterations = 0
        self._has_settled = False
        self._reported = -math.inf
        self._overheads: deque[float] = deque([0.0], maxlen=2 * lanes)

    @abstractmethod
    def _carry_out(self, task: Task) -> TaskResult:
        """Called on another thread."""

    @abstractmethod
    def _has_thinned_sites(self) -> bool:
        """Whether the search used only a sample of the sites."""

    @property
    def archive(self) -> Archive:
        """The best plans so far."""
        return self._scheduler.archive

    @property
    def _bound(self) -> float | None:
        return None

    @property
    def _settled(self) -> float:
        return self._scheduler.settled

    @property
    def _has_more_to_find(self) -> bool:
        return True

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

    def to_the_end(self) -> Result:
        """Search until the stop rule says so."""
        try:
            self._work()
        finally:
            self._abandoned.set()
            for job in self._jobs:
                job.signal[0] = 1
            self._pool.shutdown(wait=False, cancel_futures=True)
        return self.result()

    def result(self) -> Result:
        """What the archive holds now."""
        return Result(
            self.archive.plans(),
            self.archive.nearest_miss,
            self._bound,
            notes=self._notes(),
            history=self._history.steps,
            iterations=self._iterations,
            settled=self._has_settled or not self._has_more_to_find,
        )

    def _notes(self) -> tuple[str, ...]:
        notes = []
        if not self._table.catalogue.complete:
            notes.append("There are too many mixes of chargers to try them all, so larger counts go in steps.")
        if self._has_thinned_sites():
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

    def _round_off(self) -> bool:
        """The scheduler's last task. False if the run had to end first."""
        for job in self._jobs:
            if job.task:
                job.signal[0] = 1
        self._jobs = deque(job for job in self._jobs if job.task is None)
        if self._now < self._stop.deadline and (task := self._scheduler.last_task()):
            self._submit_task(task)
        while self._jobs:
            if not self._collect_one(finishing=True):
                return False
        return True

    def _submit_next(self) -> None:
        self._submit_task(self._scheduler.next_task())

    def _submit_task(self, task: Task) -> None:
        self._submit(Job(task, task.signal), lambda: self._carry_out(task))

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
        if result is None or job.task is None:
            return
        # The first tasks also build the lists, which is not done again.
        if self._iterations >= self._in_flight or self._study.anywhere:
            self._overheads.append(0.0 if job.task.neighbours else job.seconds - result.searching_seconds)
        self._iterations += 1
        self._scheduler_of(job.task).take(job.task, result)
        self._history.note_archive(self._iterations, self._now, self.archive)

    def _scheduler_of(self, task: Task) -> TaskSource:
        return self._scheduler

    def _report(self) -> None:
        if self._now - self._reported >= REPORT_SECONDS:
            self._listener(Progress(self._now, min(self._used, 1.0), self.archive.plans(), self._bound))
            self._reported = self._now
