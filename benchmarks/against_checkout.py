"""This checkout beside another, in the same time: `python -m benchmarks.against_checkout FOLDER`.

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
from typing import NamedTuple

import moocore
import numpy as np

from benchmarks.cases import SHARED, city_with_rivals, made_up_city

# It reads a case and a seed from each line, and answers with the fields of a Measure.
_WORKER = """
import json, sys
import evplanner, solvers
from benchmarks import cases, city_cases
from benchmarks.cases import shared_study
from evplanner.schema.metrics import METRICS

for line in sys.stdin:
    making, solver, budget, seed = json.loads(line)
    study = eval(making)
    outcome = solvers.solve(study, solver, seed=seed, **budget)
    names = outcome.study.settings.objectives
    points = [[METRICS[name].sign * plan.metrics[name] for name in names] for plan in outcome.plans]
    best = outcome.plans[0].metrics[names[0]] if len(names) == 1 and points else None
    gap = abs(best / outcome.objective_bound - 1) if best and outcome.objective_bound else outcome.gap
    print(json.dumps([outcome.seconds, points, gap]), flush=True)
"""
_CITY = (20_000, 2_000)
_RIVALS = 5_000
_SEEDS = range(1, 4)
_BEYOND_THE_WORST = 1.1


class Case(NamedTuple):
    """A study, by the expression that makes it, and what solves it. With no seconds, the run ends by itself."""

    name: str
    making: str
    seconds: float | None
    solver: str = "auto"
    iterations: int | None = None


class Measure(NamedTuple):
    """One run: its seconds, its plans' objectives with less being better, and the gap that it has proven."""

    seconds: float
    points: list[list[float]]
    gap: float | None


def _cases(city: Path, rivals: Path) -> list[Case]:
    def shared(name: str, objectives: str = "total_cost", **settings: float) -> str:
        return f"shared_study({name!r}, objectives={objectives!r}, **{settings})"

    return [
        Case("free-placement", shared("free-placement"), 2),
        Case("connected-range, range × 0.6", shared("connected-range", range_factor=0.6), 2),
        Case("charge-and-swap", shared("charge-and-swap"), 2),
        Case("fast-and-slow", shared("fast-and-slow"), 1),
        Case("shenzhen", shared("shenzhen"), 2),
        Case("three-objectives, front", "shared_study('three-objectives')", 2),
        Case("fast-and-slow, front", "shared_study('fast-and-slow')", 0.25),
        Case("fast-and-slow, front", "shared_study('fast-and-slow')", 3),
        Case("shenzhen, front", "shared_study('shenzhen')", None),
        Case("pmed40", "cases.p_median('pmed', *cases.or_library(40)[:2])", 1),
        Case("pcb3038, 500", "cases.p_median('pcb', *cases.tsplib('pcb3038', 500)[:2])", 3),
        Case("Holmberg 58", "cases.holmberg(58)[0]", 2),
        Case("shenzhen, full, 90 stations", "cases.shenzhen_with_capacity(400, stations_max=90)", 8),
        Case("shenzhen, full", "cases.shenzhen_with_capacity(400)", 6),
        Case("tbed1-p1", "cases.single_source('tbed1-p1')", 6),
        Case("yang-p18", "cases.single_source('yang-p18')", 4),
        Case("SJC4a", "cases.capacitated_medians('SJC4a')", 4),
        Case(
            "shenzhen, longest trip", "cases.shenzhen_without_queues(objectives='worst_distance', stations_max=20)", 3
        ),
        Case("shenzhen, budget", shared("shenzhen", budget=78e6), 8),
        Case("shenzhen, grid_kw", shared("shenzhen", grid_kw=118_000), 6),
        Case("shenzhen, min_spacing", shared("shenzhen", min_spacing=5), 4),
        Case("shenzhen, vehicle_range", shared("shenzhen", vehicle_range=4), 4),
        Case("shenzhen, coverage", shared("shenzhen", "coverage", stations_max=60), 2),
        Case("shenzhen, profit", shared("shenzhen", "profit", max_distance=5, max_wait=5), 4),
        Case("p654, 20", "cases.weber(20)", 2),
        Case("20,000 points", f"evplanner.open_study({str(city)!r})", 6),
        Case("berlin", "shared_study('berlin')", 3),
        Case("berlin, halving_minutes 1", "shared_study('berlin', halving_minutes=1)", 3),
        Case("20,000 points among rivals", f"evplanner.open_study({str(rivals)!r})", 10),
        Case("60 points, three years", "city_cases.without_queues(4, 60, 15)", 4),
        Case("berlin, three years", "city_cases.phased_berlin()", 6),
        Case("shenzhen, 18 substations full", "city_cases.limited_shenzhen(3, (3.0, 6.0))", 10),
        Case("three-objectives", "shared_study('three-objectives')", None, "exact"),
        Case("fast-and-slow", "shared_study('fast-and-slow')", None, "nsga2-chaos", 100),
        Case("charge-and-swap", shared("charge-and-swap"), None, "ga-adaptive", 600),
        Case("free-placement", shared("free-placement"), None, "irdpso", 100),
    ]


def _start_worker(checkout: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(checkout), "EVPLANNER_SHARED": str(SHARED)}
    command = [sys.executable, "-c", _WORKER]
    return subprocess.Popen(
        command, cwd=checkout, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def _ask(worker: subprocess.Popen[str], case: Case, seed: int) -> Measure:
    assert worker.stdin
    assert worker.stdout
    budget = {"seconds": case.seconds, "iterations": case.iterations}
    print(json.dumps([case.making, case.solver, budget, seed]), file=worker.stdin, flush=True)
    return Measure(*json.loads(worker.stdout.readline()))


def _worse_by(theirs: list[Measure], ours: list[Measure]) -> str:
    """By the mean of the best objective; or, for fronts, by the mean hypervolume over the range of all their plans."""
    if not all(each.points for each in (*theirs, *ours)):
        return "no plan"
    everything = np.concatenate([each.points for each in (*theirs, *ours)])
    low = everything.min(axis=0)
    span = np.maximum(np.ptp(everything, axis=0), 1e-300)

    def value(measure: Measure) -> float:
        if len(low) == 1:
            return min(measure.points)[0]
        return -moocore.hypervolume((measure.points - low) / span, ref=np.full(len(low), _BEYOND_THE_WORST))

    before, after = (statistics.fmean(map(value, each)) for each in (theirs, ours))
    return format((after - before) / abs(before), "+z.3%")


def _row(case: Case, theirs: list[Measure], ours: list[Measure]) -> list[str]:
    seconds = (f"{statistics.fmean(each.seconds for each in side):.2f} s" for side in (theirs, ours))
    gaps = ([each.gap for each in side if each.gap is not None] for side in (theirs, ours))
    proven = (f"{statistics.fmean(each):.2%}" if each else "" for each in gaps)
    return [case.name, case.solver, *seconds, _worse_by(theirs, ours), *proven]


def main() -> None:
    """Print a row for each case, with means over the seeds."""
    parser = argparse.ArgumentParser("python -m benchmarks.against_checkout")
    parser.add_argument("folder", type=Path, help="another checkout, such as that of the last release")
    parser.add_argument("words", nargs="*", help="run only the cases whose names hold one of these")
    options = parser.parse_args()
    print("| Case | Solver | Other | This | This is worse by | Other proves | This proves |\n" + "| --- " * 7 + "|")
    with (
        tempfile.TemporaryDirectory() as folder,
        _start_worker(options.folder.resolve()) as theirs,
        _start_worker(Path(__file__).parents[1]) as ours,
    ):
        cities = made_up_city(Path(folder, "city"), *_CITY), city_with_rivals(Path(folder, "rivals"), *_CITY, _RIVALS)
        for case in _cases(*cities):
            if not options.words or any(word in case.name for word in options.words):
                runs = [(_ask(theirs, case, seed), _ask(ours, case, seed)) for seed in _SEEDS]
                print(f"| {' | '.join(_row(case, *map(list, zip(*runs, strict=True))))} |", flush=True)


if __name__ == "__main__":
    main()
