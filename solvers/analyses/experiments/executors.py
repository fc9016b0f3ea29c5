"""Where runs are carried out: on this computer's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from typing import Any

from evplanner.errors import InputError
from evplanner.messages import msg
from solvers.interface.parameters import all_cores

_CONNECT_SECONDS = 10


def _start_worker(pipe: Any) -> None:
    """Make a worker end as soon as the parent closes its end of the pipe, or dies."""

    def end_when_closed() -> None:
        with suppress(EOFError, OSError):
            pipe.poll(None)
        os._exit(0)

    # Ctrl-C is for the parent, which decides what becomes of its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_when_closed, daemon=True).start()


class IsolatedProcessExecutor(Executor):
    """A process for each job under way, used again when it is free.

    In one shared pool, a process that is killed, for want of memory say, would take every other run with it.
    """

    def __init__(self) -> None:
        self._context = multiprocessing.get_context("spawn")
        self._workers_end, self._parents_end = self._context.Pipe(duplex=False)
        self._last_job: dict[ProcessPoolExecutor, Future[Any]] = {}

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Start the call at once: in an idle process that is still alive, or else in a new one."""
        for pool, job in self._last_job.items():
            if job.done():
                with suppress(BrokenProcessPool):
                    self._last_job[pool] = pool.submit(fn, *args, **kwargs)
                    return self._last_job[pool]
        pool = ProcessPoolExecutor(
            max_workers=1, mp_context=self._context, initializer=_start_worker, initargs=(self._workers_end,)
        )
        self._last_job[pool] = pool.submit(fn, *args, **kwargs)
        return self._last_job[pool]

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End every process. Jobs that are still under way end at once."""
        self._parents_end.close()
        for pool in self._last_job:
            pool.shutdown(wait, cancel_futures=True)
        self._workers_end.close()


@contextmanager
def executor_at(scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    """Local processes, or the Dask cluster at the address `scheduler`, and how many runs it takes at a time."""
    if scheduler is None:
        with IsolatedProcessExecutor() as processes:
            yield processes, all_cores()
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install evplanner with its extra: evplanner[cluster].") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(msg("No Dask scheduler answers at {0} ({1}). Check the address.", scheduler, error)) from None
    with client:
        threads = sum(client.nthreads().values())
        if not threads:
            raise InputError(
                msg("The Dask scheduler at {0} has no workers. Start some, with evplanner installed.", scheduler)
            )
        yield client.get_executor(pure=False), threads
