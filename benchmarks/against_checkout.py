"""This checkout beside another, on equal work: `python -m benchmarks.against_checkout FOLDER`.

Each checkout has a process of its own, and they take turns case by case, so that a busy spell of the machine hits both.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.cases import SHARED, made_up_city

# It reads a case and a seed from each line, and answers with the seconds, the least total cost and the bound.
_WORKER = """
import json, sys, time
import evplanner, solvers
from benchmarks import cases
from benchmarks.cases import shared_study

for line in sys.stdin:
    making, solver, iterations, seed = json.loads(line)
    started = time.perf_counter()
    study = eval(making)
    outcome = solvers.solve(study, solver, seed=seed, iterations=iterations) if solver else None
    seconds = outcome.seconds if outcome else time.perf_counter() - started
    cost = min(plan.metrics["total_cost"] for plan in outcome.plans) if outcome and outcome.plans else None
    print(json.dumps([seconds, cost, outcome and outcome.bound]), flush=True)
"""
_CITY = (20_000, 2_000)
_SEEDS = range(1, 5)

Case = tuple[str, str, str | None, int | None]
"""Its name, the expression that makes its study, the solver (None only to read it), and the iterations."""
Measures = list[list[float | None]]


def _cases(city: Path) -> list[Case]:
    def least_cost(name: str, **settings: float) -> str:
        return f"shared_study({name!r}, objectives='total_cost', **{settings})"

    open_city = f"evplanner.open_study({str(city)!r})"
    return [
        ("free-placement", least_cost("free-placement"), "auto", 60),
        ("connected-range", least_cost("connected-range", range_factor=0.8), "auto", 100),
        ("charge-and-swap", least_cost("charge-and-swap"), "auto", 100),
        ("fast-and-slow, front", "shared_study('fast-and-slow')", "auto", 150),
        ("three-objectives, front", "shared_study('three-objectives')", "auto", 100),
        ("shenzhen", least_cost("shenzhen"), "auto", 45),
        ("shenzhen, a budget", least_cost("shenzhen", budget=1.3e8), "auto", 45),
        ("shenzhen, front", "shared_study('shenzhen')", "auto", 80),
        ("pmed40", "cases.p_median('pmed', *cases.or_library(40)[:2])", "auto", 40),
        ("pcb3038, 100", "cases.p_median('pcb', *cases.tsplib('pcb3038', 100)[:2])", "auto", 40),
        ("Holmberg 58", "cases.holmberg(58)[0]", "auto", 60),
        ("p654, 20", "cases.weber(20)", "auto", 40),
        ("20,000 points", open_city, "auto", 30),
        ("20,000 points, reading", open_city, None, None),
        ("three-objectives", "shared_study('three-objectives')", "exact", None),
        ("Holmberg 15", "cases.holmberg(15)[0]", "exact", None),
        ("fast-and-slow", "shared_study('fast-and-slow')", "nsga2-chaos", 100),
        ("charge-and-swap", least_cost("charge-and-swap"), "ga-adaptive", 600),
        ("free-placement", least_cost("free-placement"), "irdpso", 100),
    ]


def _start_worker(checkout: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(checkout), "EVPLANNER_SHARED": str(SHARED)}
    command = [sys.executable, "-c", _WORKER]
    return subprocess.Popen(
        command, cwd=checkout, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def _ask(worker: subprocess.Popen[str], case: Case, seed: int) -> list[float | None]:
    assert worker.stdin
    assert worker.stdout
    print(json.dumps([*case[1:], seed]), file=worker.stdin, flush=True)
    return json.loads(worker.stdout.readline())


def _mean(measures: Measures, column: int) -> float | None:
    values = [row[column] for row in measures]
    return None if None in values else statistics.fmean(filter(None, values))


def _row(case: Case, theirs: Measures, ours: Measures) -> list[str]:
    cells = [case[0], case[2] or "", f"{_mean(theirs, 0):.2f} s", f"{_mean(ours, 0):.2f} s"]
    for column, form in enumerate(("+.1%", "+z.3%", "+z.3%")):
        before = _mean(theirs, column)
        after = _mean(ours, column)
        cells.append(format(after / before - 1, form) if before and after else "")
    return cells


def main() -> None:
    """Print a row for each case, with means over the seeds. A seed repeats its work, so its quicker run counts."""
    parser = argparse.ArgumentParser("python -m benchmarks.against_checkout")
    parser.add_argument("folder", type=Path, help="another checkout, such as that of the last release")
    other = parser.parse_args().folder.resolve()
    print("| Case | Solver | Other | This | Time | Least total cost | Bound |\n" + "| --- " * 7 + "|")
    with (
        tempfile.TemporaryDirectory() as folder,
        _start_worker(other) as theirs,
        _start_worker(Path(__file__).parents[1]) as ours,
    ):
        for case in _cases(made_up_city(Path(folder), *_CITY)):
            measures: dict[subprocess.Popen[str], Measures] = {theirs: [], ours: []}
            for seed in _SEEDS:
                runs: dict[subprocess.Popen[str], Measures] = {theirs: [], ours: []}
                for worker in (theirs, ours, ours, theirs):
                    runs[worker].append(_ask(worker, case, seed))
                for worker, both in runs.items():
                    measures[worker].append(min(both, key=lambda run: run[0] or 0.0))
            print(f"| {' | '.join(_row(case, measures[theirs], measures[ours]))} |", flush=True)


if __name__ == "__main__":
    main()
