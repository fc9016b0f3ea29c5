"""The run of `auto` by annealing alone."""

import time

import numpy as np

from evplanner.model.study import Study
from evplanner.scoring.evaluator import evaluate
from solvers.annealing.problem_data import AnnealingData
from solvers.annealing.scheduler import AnnealingScheduler
from solvers.annealing.search_state import Annealing
from solvers.auto.run_with_bound import RunWithBound
from solvers.auto.task import Task, TaskResult, scoring_work
from solvers.bound.lower_bound import LowerBound
from solvers.front.archive import Archive
from solvers.interface.solver import Listener
from solvers.interface.stop import StopRule


def anneal(data: AnnealingData, task: Task) -> TaskResult:
    """One annealing, whose best plan the evaluator then scores."""
    search = Annealing(data, task)
    started = time.perf_counter()
    search.anneal()
    seconds = time.perf_counter() - started
    work = int(search.run["work"]) + scoring_work(data.study)
    return TaskResult([evaluate(data.study, search.best_plan)], work, searching_seconds=seconds)


class AnnealingRun(RunWithBound):
    """Each task is one annealing. `annealer` hands them out."""

    _BOUND_SHARES = (0.1, 0.1)
    """The bound under choice gains most in its first steps, and a short search needs the time more."""

    def __init__(self, study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, cores: int) -> None:
        super().__init__(study, stop, listener, cores)
        data = AnnealingData(study, self._abandoned.is_set)
        self._table = data.table
        self._scheduler = self.annealer = AnnealingScheduler(data, Archive(study), rng, self._lanes)
        self._lower_bound = LowerBound(self._table, self._abandoned.is_set)

    def _carry_out(self, task: Task) -> TaskResult:
        return anneal(self.annealer.data, task)

    def _has_thinned_sites(self) -> bool:
        return self.annealer.data.is_thinned
