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
from solvers.parameters import all_cores

_CONNECT_SECONDS = 10


def _start_worker(lifeline: Any) -> None:
    def end_when_cut() -> None:
        with suppress(EOFError, OSError):
            lifeline.poll(None)
        os._exit(0)

    # Ctrl-C is for the parent, which decides what becomes of its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_when_cut, daemon=True).start()


class Processes(Executor):
    """A process for each job under way, used again when it is free.

    In one shared pool, a process that is killed, for want of memory say, would take every other run with it.
    """

    def __init__(self) -> None:
        self._context = multiprocessing.get_context("spawn")
        self._their_end, self._lifeline = self._context.Pipe(duplex=False)
        self._last_job: dict[ProcessPoolExecutor, Future[Any]] = {}

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        for pool, job in self._last_job.items():
            if job.done():
                with suppress(BrokenProcessPool):
                    self._last_job[pool] = pool.submit(fn, *args, **kwargs)
                    return self._last_job[pool]
        pool = ProcessPoolExecutor(1, self._context, _start_worker, (self._their_end,))
        self._last_job[pool] = pool.submit(fn, *args, **kwargs)
        return self._last_job[pool]

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Jobs that are still under way end at once."""
        self._lifeline.close()
        for pool in self._last_job:
            pool.shutdown(wait, cancel_futures=True)
        self._their_end.close()


@contextmanager
def executor_at(scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    """With the number of runs that it takes at a time."""
    if scheduler is None:
        with Processes() as processes:
            yield processes, all_cores()
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install evplanner with its extra: evplanner[cluster].") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler} ({error}). Check the address.") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            raise InputError(f"The Dask scheduler at {scheduler} has no workers. Start some, with evplanner installed.")
        yield client.get_executor(pure=False), threads
