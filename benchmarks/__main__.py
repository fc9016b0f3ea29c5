"""Runs the benchmarks and prints their tables: `python -m benchmarks [PART ...] [--write]`."""

import argparse
import re
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks import (
    baseline_cpu,
    budgets,
    choice,
    cities,
    city,
    classics,
    continuous_queue,
    downloads,
    experiments,
    front,
    installed,
    papers,
    published_methods,
    queues,
    reading,
    records,
    small_stations,
    tight,
    uses,
    window,
)
from benchmarks.measure import Rows
from solvers.analyses.experiments.papers.reproduce import PAPERS
from solvers.runtime import compiling
from solvers.warm_up import GROUPS

PARTS: dict[str, Callable[[], Rows | dict[str, Rows]]] = {
    "papers": papers.least_costs,
    "front": front.against_pymoo,
    "p-median": classics.or_library,
    "pcb3038": classics.pcb3038,
    "holmberg": classics.holmberg,
    "same-advice": tight.same_advice,
    "full-stations": tight.full_stations,
    "longest-trips": tight.longest_trips,
    "under-limits": tight.under_limits,
    "own-objectives": tight.own_objectives,
    "kerbs": small_stations.kerbs,
    "in-range": small_stations.in_range,
    "uses-trafford": uses.in_trafford,
    "uses-cities": uses.in_cities,
    "uses-by-hand": uses.moved_by_hand,
    "p654": classics.p654,
    "cities": cities.scaling,
    "berlin": choice.berlin,
    "hm14": choice.haase_mueller,
    "choice-cities": choice.cities,
    "by-hand": choice.by_hand,
    "forecasts": records.forecasts,
    "large-fit": records.large,
    "phased-highs": city.against_highs,
    "phased-berlin": city.berlin,
    "limited-shenzhen": city.shenzhen,
    "years-growth": city.growth_with_years,
    "reading": reading.against_pandas,
    "porto-alegre": downloads.porto_alegre,
    "million-links": downloads.million_links,
    "window": window.responsiveness,
    "budgets": budgets.run_times,
    "installed": installed.sizes_and_starts,
    "baseline-cpu": baseline_cpu.against_this_cpu,
    "queues": queues.against_simulation,
    "queue-range": continuous_queue.over_the_range,
    "queue-times": continuous_queue.search_times,
    "machinery": published_methods.against_pymoo,
    "population": published_methods.wangs_run,
    **{paper: partial(experiments.tables, paper) for paper in PAPERS},
}
"""Each part returns one table, which takes the part's name, or several by name. A name is a marker in the docs."""
DOCS = Path(__file__).parents[1] / "docs"


def _publish(name: str, rows: Rows, write: bool) -> None:
    """A table goes between its two markers, on whichever page has them."""
    header, *body = rows
    rule = ["---"] * len(header)
    table = "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *body))
    print(f"{name}\n\n{table}\n", flush=True)
    if not write:
        return
    for page in DOCS.glob("*.md"):
        match re.split(f"(<!-- /?{name} -->)", page.read_text(encoding="utf-8")):
            case [before, start, _, end, after]:
                page.write_text(f"{before}{start}\n{table}\n{end}{after}", encoding="utf-8")


def main() -> None:
    """Run the parts named on the command line, once the kernels are compiled."""
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--write", action="store_true", help="put the tables into the docs")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    compiling.make_ready(threading.Event(), list(GROUPS))
    for part in options.parts or PARTS:
        found = PARTS[part]()
        tables = found if isinstance(found, dict) else {part: found}
        for name, rows in tables.items():
            _publish(name, rows, options.write)


if __name__ == "__main__":
    main()
