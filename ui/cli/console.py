"""Results go to standard output; messages and progress go to standard error."""

import json
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from evplanner.progress import Stage, watched
from solvers.interface.solver import Listener, Progress

# Exit statuses.
DONE = 0
BAD_INPUT = 2
INFEASIBLE = 3

_PROGRESS_LINES_IN_A_LOG = 10
_QUIET_SECONDS = 2
_LOG_SECONDS = 10


def say(message: str) -> None:
    """Print a message for the user on standard error, apart from the results."""
    tqdm.write(message, file=sys.stderr)


def remark(notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
    """Print notes and then warnings on standard error, each under its label."""
    for label, lines in (("Note", notes), ("Warning", warnings)):
        for line in lines:
            say(f"{label}: {line}")


def print_json(data: dict[str, Any]) -> None:
    """Print one line of strict JSON. NaN and infinity raise ValueError."""
    print(json.dumps(data, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]], left: int = 0) -> None:
    """Print aligned columns. The first `left` of them are text; the others line up on the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.ljust(widths[at]) if at < left else cell.rjust(widths[at]) for at, cell in enumerate(row))
        print("  ".join(cells).rstrip())


@contextmanager
def progress_bar() -> Iterator[Listener]:
    """A progress listener that draws a bar on a terminal, and writes occasional lines to a log."""
    layout = "Searching {percentage:3.0f}%|{bar:25}| {elapsed}{postfix}"
    with tqdm(total=100, disable=None, leave=False, bar_format=layout, dynamic_ncols=True) as bar:
        logged_step = 0
        said = ""

        def show(progress: Progress) -> None:
            nonlocal logged_step, said
            if progress.message not in ("", said):
                said = progress.message
                bar.write(said, file=sys.stderr)
            if progress.runs:
                bar.set_postfix_str("{} of {} done".format(*progress.runs), refresh=False)
                # Many runs take long enough that a log wants a line now and then.
                step = int(_PROGRESS_LINES_IN_A_LOG * progress.done)
                if bar.disable and step != logged_step:
                    logged_step = step
                    if step:
                        say("{} of {} done.".format(*progress.runs))
            if progress.plans:
                least = min(plan.metrics["total_cost"] for plan in progress.plans)
                bar.set_postfix_str(f"{len(progress.plans)} plans, least total cost {least:,.0f}", refresh=False)
            bar.n = 100 * progress.done
            bar.refresh()

        yield show


@contextmanager
def stage_bar() -> Iterator[None]:
    """Show the progress of reading and writing, once that takes a while: as a bar on a terminal, or else as lines."""
    layout = "{desc} {percentage:3.0f}%|{bar:25}| {elapsed}"
    due = time.monotonic() + _LOG_SECONDS
    with tqdm(total=1, disable=None, leave=False, bar_format=layout, delay=_QUIET_SECONDS, miniters=0) as bar:

        def show(stage: Stage) -> None:
            nonlocal due
            doing = f"{stage.name} {stage.subject}".strip()
            if not bar.disable:
                bar.set_description_str(doing, refresh=False)
                bar.update((stage.done or 0) - bar.n)
            elif time.monotonic() > due:
                due = time.monotonic() + _LOG_SECONDS
                say(f"{doing}: {stage.done:.0%}." if stage.done else f"{doing}.")

        with watched(show):
            yield


@contextmanager
def stop_on_ctrl_c() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets, to stop the search. A second Ctrl-C interrupts as usual."""
    stop = threading.Event()
    usual = signal.getsignal(signal.SIGINT)

    def request(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, request)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
