"""python -m benchmarks [PART ...] [--write]"""

import argparse
import re
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks import (
    budgets,
    cities,
    classics,
    experiments,
    front,
    installed,
    machinery,
    papers,
    queues,
    reading,
    window,
)
from benchmarks.measure import Rows
from solvers import compiling
from solvers.experiments.papers.reproduce import PAPERS

PARTS: dict[str, Callable[[], Rows | dict[str, Rows]]] = {
    "papers": papers.least_costs,
    "front": front.against_pymoo,
    "p-median": classics.or_library,
    "pcb3038": classics.pcb3038,
    "holmberg": classics.holmberg,
    "p654": classics.p654,
    "cities": cities.growth,
    "reading": reading.against_pandas,
    "window": window.responsiveness,
    "budgets": budgets.kept_to,
    "installed": installed.reach,
    "queues": queues.against_simulation,
    "machinery": machinery.against_pymoo,
    "population": machinery.wangs_run,
    **{paper: partial(experiments.tables, paper) for paper in PAPERS},
}
DOCS = Path(__file__).parents[1] / "docs"


def _publish(name: str, rows: Rows, write: bool) -> None:
    """A table goes between its two markers, on whichever page has them."""
    table = "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))
    print(f"{name}\n\n{table}\n", flush=True)
    for page in DOCS.glob("*.md") if write else ():
        match re.split(f"(<!-- /?{name} -->)", page.read_text(encoding="utf-8")):
            case [before, start, _, end, after]:
                page.write_text(f"{before}{start}\n{table}\n{end}{after}", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--write", action="store_true", help="put the tables into the docs")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    compiling.make_ready(threading.Event())
    for part in options.parts or PARTS:
        found = PARTS[part]()
        for name, rows in found.items() if isinstance(found, dict) else [(part, found)]:
            _publish(name, rows, options.write)


if __name__ == "__main__":
    main()
