"""python -m benchmarks [PART ...] [--write]"""

import argparse
import re
import threading
from pathlib import Path

from benchmarks import budgets, cities, classics, front, papers, queues
from solvers import compiling

PARTS = {
    "papers": papers.least_costs,
    "front": front.against_pymoo,
    "p-median": classics.or_library,
    "pcb3038": classics.pcb3038,
    "holmberg": classics.holmberg,
    "p654": classics.p654,
    "cities": cities.growth,
    "budgets": budgets.kept_to,
    "first-start": budgets.first_start,
    "queues": queues.against_simulation,
}
PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"

parser = argparse.ArgumentParser("python -m benchmarks")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
parser.add_argument("--write", action="store_true", help=f"put the tables into docs/{PAGE.name}")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()}")
compiling.make_ready(threading.Event())
for part in options.parts or PARTS:
    header, *rows = PARTS[part]()
    table = "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
    print(f"{part}\n\n{table}\n", flush=True)
    if options.write:
        before, start, _, end, after = re.split(f"(<!-- /?{part} -->)", PAGE.read_text(encoding="utf-8"))
        PAGE.write_text(f"{before}{start}\n{table}\n{end}{after}", encoding="utf-8")
