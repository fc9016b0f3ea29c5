"""The run in which every visit goes whole to one station, and a bound on total cost is raised beside the search."""

import math

import numpy as np

from evplanner.model.study import Study
from solvers.annealing.problem_data import AnnealingData
from solvers.annealing.run import anneal
from solvers.annealing.scheduler import AnnealingScheduler
from solvers.auto.problem_data import ProblemData
from solvers.auto.scheduler import Scheduler
from solvers.auto.task import Task, TaskResult
from solvers.auto.threaded_run import Job, TaskSource, ThreadedRun
from solvers.auto.worker import carry_out
from solvers.bound.lower_bound import LowerBound
from solvers.interface import Listener
from solvers.stop import StopRule

# The bound gets this share of the search's work, in batches of one part in so many of the work so far.
_BOUND_SHARE = 0.3
_BATCHES = 6
_LAST_BOUND_WORK = 100_000_000
# While the bound can still rise, the run counts as no more settled than this.
_SETTLED_WHILE_BOUNDING = 0.95
_ANNEALING_FOR_ONE = 12
"""With one objective, annealing gets so many times the other search's work: it does better under many tight limits."""


class BoundedRun(ThreadedRun):
    """Searches, with batches on the bound between them."""

    _scheduler: Scheduler

    def __init__(self, study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, cores: int) -> None:
        super().__init__(study, stop, listener, cores)
        self._data = ProblemData(study, self._abandoned.is_set)
        self._table = self._data.table
        self._scheduler = Scheduler(self._data, rng, self._lanes)
        self._lower_bound = LowerBound(self._table, self._abandoned.is_set)

    def _carry_out(self, task: Task) -> TaskResult:
        return carry_out(self._data, task)

    def _has_thinned_sites(self) -> bool:
        return self._data.is_thinned(self._scheduler.width) and not self._study.anywhere

    @property
    def _bound(self) -> float | None:
        return self._lower_bound.bound(self.archive)

    @property
    def _settled(self) -> float:
        settled = self._scheduler.settled
        return min(settled, _SETTLED_WHILE_BOUNDING) if self._lower_bound.has_work(self.archive) else settled

    @property
    def _has_more_to_find(self) -> bool:
        return not self._lower_bound.leaves_nothing_to_find(self.archive)

    def _round_off(self) -> bool:
        """A run with no deadline also gives the bound a last batch, however short it was."""
        if not super()._round_off():
            return False
        if self._stop.deadline == math.inf and self._submit_bound(max(self._scheduler.work, _LAST_BOUND_WORK)):
            return self._collect_oldest(finishing=True)
        return True

    def _submit_next(self) -> None:
        if not self._submit_bound_if_due(self._scheduler.work):
            self._submit_task(self._scheduler.next_task())

    def _submit_bound_if_due(self, searched: int) -> bool:
        is_due = self._scheduler.has_swept and self._lower_bound.work < _BOUND_SHARE * searched
        is_free = all(job.task for job in self._jobs)
        return is_due and is_free and self._submit_bound(searched // _BATCHES)

    def _submit_bound(self, work: int) -> bool:
        """False if the bound has nothing to do."""
        shadow_prices = self._scheduler.shadow_prices_of_cheapest()
        width = self._scheduler.width
        plan = self.archive.cheapest
        if shadow_prices is None or plan is None:
            return False
        if self._data.is_thinned(width):
            # A bound over a sample of the sites would be no bound.
            self._lower_bound.give_up()
        self._lower_bound.reconsider(shadow_prices, plan.metrics["total_cost"])
        if not self._lower_bound.has_work(self.archive):
            return False
        job = Job(None, np.zeros(1))
        batch = self._lower_bound.next_batch(plan, shadow_prices, lambda: self._data.lists(width)[0], work, job.signal)
        self._submit(job, batch)
        return True

    def _take(self, job: Job) -> None:
        if job.task is not None:
            super()._take(job)
        elif job.future and (batch := job.future.result()):
            self._lower_bound.take(batch)
            self._scheduler.hint = batch.hint


class MixedRun(BoundedRun):
    """With at least half of the work for annealing, into the same archive. `annealer` hands those tasks out."""

    def __init__(self, study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, cores: int) -> None:
        super().__init__(study, stop, rng, listener, cores)
        # Regions differ in size, so one more task waits its turn and no core idles.
        self._in_flight = self._lanes + 1
        data = AnnealingData(study, self._abandoned.is_set, self._table)
        self.annealer = AnnealingScheduler(data, self.archive, rng, self._lanes)

    def _carry_out(self, task: Task) -> TaskResult:
        return anneal(self.annealer.data, task) if task.is_annealing else super()._carry_out(task)

    def _scheduler_of(self, task: Task) -> TaskSource:
        return self.annealer if task.is_annealing else self._scheduler

    def _submit_next(self) -> None:
        under_way = sum(job.task.work for job in self._jobs if job.task and job.task.is_annealing)
        has_one_objective = len(self._study.settings.objectives) == 1
        due = self._scheduler.work * (_ANNEALING_FOR_ONE if has_one_objective and self._scheduler.has_swept else 1)
        if not self._submit_bound_if_due((self._scheduler.work + self.annealer.work) // 2):
            source = self.annealer if self.annealer.work + under_way < due else self._scheduler
            self._submit_task(source.next_task())
