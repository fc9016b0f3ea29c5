"""Compiling the kernels once for each user, outside any search's budget. Groups of them compile side by side."""

import atexit
import functools
import threading
import time
from collections.abc import Sequence
from contextlib import suppress

from solvers.interface.solver import REPORT_SECONDS, Listener, Progress
from solvers.runtime.child import ChildProcess
from solvers.runtime.kernel_cache import USUAL_KERNELS, cache_folder, is_shipped

NOTICE = "Compiling the solver for this computer. This happens once, and takes up to about half a minute."

_POLL_SECONDS = 0.05
_USUAL_SECONDS = 15
"""numba tells nothing while it works. So a group counts as half done after this time, and as done only when it is."""
_lock = threading.Lock()
_children: dict[str, ChildProcess] = {}


def is_cached(groups: Sequence[str] = USUAL_KERNELS) -> bool:
    """Whether these groups of kernels can be loaded with no compiling."""
    return all((cache_folder() / group).exists() for group in groups)


@functools.cache
def _load(group: str) -> None:
    # This loads numba, which only a search should wait for.
    from solvers.warm_up import GROUPS

    GROUPS[group]()
    if not is_shipped():
        with suppress(OSError):
            (cache_folder() / group).touch()


def start_in_background(groups: Sequence[str] = USUAL_KERNELS) -> None:
    """Start a process for each group that is not compiled yet."""
    with _lock:
        for group in groups:
            if group not in _children and not is_cached([group]):
                _children[group] = ChildProcess(_load, group)
                atexit.register(_children[group].close)


def make_ready(stop: threading.Event, groups: Sequence[str] = USUAL_KERNELS, listener: Listener | None = None) -> bool:
    """Compile and load the groups. False if stopped first. If a compiling process fails, this one compiles."""
    start_in_background(groups)
    children = [_children[group] for group in groups if group in _children and not is_cached([group])]
    started = time.perf_counter()
    due = 0.0
    while running := sum(not child.has_ended(within=_POLL_SECONDS / len(children)) for child in children):
        if stop.is_set():
            return False
        waited = time.perf_counter() - started
        if listener and waited >= due:
            due = waited + REPORT_SECONDS
            left = running / len(children) * 2 ** (-waited / _USUAL_SECONDS)
            listener(Progress(0.0, 1 - left, message=NOTICE))
    with _lock:
        for group in groups:
            _load(group)
    return True
