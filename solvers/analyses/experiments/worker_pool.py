"""Handing jobs to an executor. A job that fails costs that job alone, and Stop keeps those that are done."""

import functools
import pickle
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from evplanner.building.study import build_study
from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.study import Study
from solvers.analyses.experiments.executors import executor_at
from solvers.interface.solver import Listener, Progress

_Result = TypeVar("_Result")
_POLL_SECONDS = 0.1
"""How often Stop is checked, and progress reported, while no job ends."""


def serialise_study(study: Study) -> bytes:
    """The study's sheets, pickled, from which a worker builds it again."""
    return pickle.dumps(study.book())


@functools.lru_cache(maxsize=2)
def deserialise_study(sheets: bytes) -> Study:
    """Build a study from `serialise_study`'s bytes. It is cached, since a worker gets many jobs on one study."""
    return build_study(pickle.loads(sheets))


@dataclass
class WorkerPool:
    """An executor, with the Stop event, the progress listener and the failures of one experiment."""

    executor: Executor
    workers: int
    """The most jobs that are under way at a time."""
    stop: threading.Event = field(default_factory=threading.Event)
    listener: Listener = lambda _: None
    is_local: bool = True
    """Whether the workers are on this computer, and so share its compiled kernels."""
    failures: list[str] = field(default_factory=list)
    """A sentence for each job that failed."""

    def run_jobs(self, work: Callable[[Any], _Result], jobs: Sequence[Any]) -> list[_Result | None]:
        """`work(job)` for each job, in order, with None where it failed or was stopped. A job's `str` names it."""
        results: list[_Result | None] = [None] * len(jobs)
        waiting = deque(range(len(jobs)))
        running: dict[Future[_Result], int] = {}
        started = time.perf_counter()
        ended = 0
        while (waiting or running) and not self.stop.is_set():
            while waiting and len(running) < self.workers:
                index = waiting.popleft()
                running[self.executor.submit(work, jobs[index])] = index
            for future in wait(running, timeout=_POLL_SECONDS, return_when=FIRST_COMPLETED).done:
                index = running.pop(future)
                ended += 1
                try:
                    results[index] = future.result()
                except Exception as error:
                    self._note_failure(msg("{0} failed, and is left out: {1}", jobs[index], _reason(error)))
            self.listener(Progress(time.perf_counter() - started, ended / len(jobs), runs=(ended, len(jobs))))
        for future in running:
            future.cancel()
        return results

    def _note_failure(self, message: str) -> None:
        if not self.stop.is_set():
            self.failures.append(message)

    @property
    def remarks(self) -> list[str]:
        """What a report must say of the jobs that it lacks: that they were stopped, and which failed."""
        stopped = ["Stopped early: only the finished runs are counted."] if self.stop.is_set() else []
        return stopped + self.failures


def _reason(error: Exception) -> str:
    if isinstance(error, BrokenExecutor):
        return "its process ended without an answer, perhaps for want of memory."
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


@contextmanager
def open_worker_pool(stop: threading.Event, listener: Listener, scheduler: str | None = None) -> Iterator[WorkerPool]:
    """A pool on this computer's cores, or on the Dask cluster at the address `scheduler`, for a `with` block."""
    with executor_at(scheduler) as (executor, workers):
        yield WorkerPool(executor, workers, stop, listener, is_local=scheduler is None)
