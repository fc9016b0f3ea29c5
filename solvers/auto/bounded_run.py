"""The run in which every visit goes whole to one station, and a bound is raised beside the search."""

import math
from collections.abc import Callable

import numpy as np

from evplanner.model.study import Study
from solvers.annealing.problem_data import AnnealingData
from solvers.annealing.run import anneal
from solvers.annealing.scheduler import AnnealingScheduler
from solvers.auto.problem_data import ProblemData
from solvers.auto.run_with_bound import RunWithBound
from solvers.auto.scheduler import Scheduler
from solvers.auto.task import Task, TaskResult
from solvers.auto.threaded_run import TaskSource
from solvers.auto.worker import carry_out
from solvers.bound.lower_bound import Batch, LowerBound
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.interface.solver import Listener
from solvers.interface.stop import StopRule

_ANNEALING_FOR_ONE = 12
"""With one objective, annealing gets so many times the other search's work: it does better under many tight limits."""


class BoundedRun(RunWithBound):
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

    def _lists_for_bound(self) -> Callable[[], NeighbourLists]:
        width = self._scheduler.width
        return lambda: self._data.lists(width)[0]

    def _learn_from(self, batch: Batch) -> None:
        self._scheduler.hint = batch.hint


class MixedRun(BoundedRun):
    """With at least half of the work for annealing, into the same archive. `annealer` hands those tasks out."""

    def __init__(self, study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, cores: int) -> None:
        super().__init__(study, stop, rng, listener, cores)
        if stop.deadline == math.inf:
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
