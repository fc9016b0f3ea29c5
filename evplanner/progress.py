"""Progress and Cancel for long reading, writing and routing. With nobody watching, a report does nothing."""

import itertools
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

READING = "Reading"
CHECKING = "Checking"
WRITING = "Writing"
ROUTING = "Finding the fastest trips"
STAGES = (READING, CHECKING, WRITING, ROUTING)
_ITEMS_A_REPORT = 2000
_Item = TypeVar("_Item")


class Stage(NamedTuple):
    """Where some long work stands."""

    name: str
    """One of STAGES."""
    subject: str = ""
    """The file or the sheet."""
    done: float | None = None
    """From 0 to 1, where that is known."""


class CancelledError(KeyboardInterrupt):
    """The user has asked the work to end. Like Ctrl-C, it passes through handlers of errors."""


_watcher: ContextVar[Callable[[Stage], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(listener: Callable[[Stage], object], stop: threading.Event | None = None) -> Iterator[None]:
    """Pass this thread's reports to `listener`. Once `stop` is set, the next report raises CancelledError."""

    def watch(stage: Stage) -> None:
        if stop and stop.is_set():
            raise CancelledError
        listener(stage)

    token = _watcher.set(watch)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(name: str, subject: str = "", done: float | None = None) -> None:
    """Say where the work stands, at a point where it may safely be cancelled."""
    if watch := _watcher.get():
        watch(Stage(name, subject, done))


def counted_off(items: Iterable[_Item], name: str, subject: str = "", total: int = 0) -> Iterator[_Item]:
    """The items, with a report after every few thousand. `total` is their number, if it is known."""
    remaining = iter(items)
    for batch in itertools.count(1):
        some = list(itertools.islice(remaining, _ITEMS_A_REPORT))
        yield from some
        if len(some) < _ITEMS_A_REPORT:
            return
        report(name, subject, min(batch * _ITEMS_A_REPORT / total, 1.0) if total else None)
