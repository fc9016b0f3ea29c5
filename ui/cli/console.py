"""Results go to standard output; messages and progress go to standard error."""

import json
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from solvers.interface import Listener, Progress

DONE, BAD_INPUT, INFEASIBLE = 0, 2, 3


def say(message: str) -> None:
    print(message, file=sys.stderr)


def remark(notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
    for label, lines in (("Note", notes), ("Warning", warnings)):
        for line in lines:
            say(f"{label}: {line}")


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]], left: int = 0) -> None:
    """The first `left` columns are text; the others line up on the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.ljust(widths[at]) if at < left else cell.rjust(widths[at]) for at, cell in enumerate(row))
        print("  ".join(cells).rstrip())


@contextmanager
def progress_bar() -> Iterator[Listener]:
    """The bar is shown on a terminal only."""
    layout = "Searching {percentage:3.0f}%|{bar:25}| {elapsed}{postfix}"
    with tqdm(total=100, disable=None, leave=False, bar_format=layout, dynamic_ncols=True) as bar:
        tenths = [0]

        def show(progress: Progress) -> None:
            if progress.message:
                bar.write(progress.message, file=sys.stderr)
            if progress.runs:
                bar.set_postfix_str("{} of {} done".format(*progress.runs), refresh=False)
                # Many runs take long enough that a log wants a line now and then.
                if bar.disable and (tenth := int(10 * progress.done)) != tenths[-1]:
                    tenths.append(tenth)
                    if tenth:
                        say("{} of {} done.".format(*progress.runs))
            if progress.plans:
                least = min(plan.metrics["total_cost"] for plan in progress.plans)
                bar.set_postfix_str(f"{len(progress.plans)} plans, least total cost {least:,.0f}", refresh=False)
            bar.n = 100 * progress.done
            bar.refresh()

        yield show


@contextmanager
def stop_on_ctrl_c() -> Iterator[threading.Event]:
    """The first Ctrl-C asks the search to stop; a second interrupts as usual."""
    stop, usual = threading.Event(), signal.getsignal(signal.SIGINT)

    def request(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, request)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
