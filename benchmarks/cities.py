"""How time and memory grow with the city. Each run has a process of its own, so that its peak memory is its own."""

import resource
import tempfile
import time
from pathlib import Path

from benchmarks.cases import made_up_city
from benchmarks.measure import SEEDS, Rows, gaps, least_cost, run_auto, span
from evplanner import open_study
from solvers.child import Child
from solvers.interface import Progress

_CITIES = ((20_000, 2_000, 30, 214_220_404), (200_000, 20_000, 300, None))


def _one_run(folder: Path, seconds: float, seed: int) -> tuple[float, ...]:
    started = time.perf_counter()
    study, at_two_percent = open_study(folder), []
    reading = time.perf_counter() - started

    def closely_proven(progress: Progress) -> bool:
        gap = least_cost(progress) / progress.bound - 1 if progress.bound else 1.0
        at_two_percent.extend([progress.seconds] * (gap <= 0.02))
        return gap <= 0.002

    run = run_auto(study, seconds, seed, closely_proven, stop_at_goal=True)
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    return reading, min(at_two_percent, default=float("inf")), run.seconds_to_goal, run.cost, gigabytes


def growth() -> Rows:
    rows = [
        ["Points, sites", "Reading", "Proven within 2% after", "Within 0.2% after", "Above best known", "Peak memory"]
    ]
    for points, sites, seconds, known in _CITIES:
        with tempfile.TemporaryDirectory() as folder:
            city, results = made_up_city(Path(folder), points, sites), []
            for seed in SEEDS:
                child = Child(_one_run, city, seconds, seed)
                results.append(child.result())
                child.close()
        *times, costs, memory = zip(*results, strict=True)
        above = gaps(costs, known) if known else "none is known"
        rows.append(
            [f"{points:,}, {sites:,}", *(span(each, ".1f", " s") for each in times), above, span(memory, ".2f", " GB")]
        )
    return rows
