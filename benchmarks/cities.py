"""How time and memory grow with the city. Each run has a process of its own, so that its peak memory is its own."""

import math
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import made_up_city
from benchmarks.measure import SEEDS, Rows, gaps, least_cost, run_auto, span
from benchmarks.memory import peak_gigabytes
from evplanner import open_study
from solvers.interface.solver import Progress
from solvers.runtime.child import ChildProcess

# Points, sites, the budget in seconds, and the best known total cost.
_CITIES = ((20_000, 2_000, 30, 214_220_404), (200_000, 20_000, 300, None))
_LOOSE_GAP = 0.02
_CLOSE_GAP = 0.002


class _Figures(NamedTuple):
    reading_seconds: float
    seconds_to_loose_gap: float
    seconds_to_close_gap: float
    cost: float
    peak_gigabytes: float


def _one_run(folder: Path, seconds: float, seed: int) -> _Figures:
    started = time.perf_counter()
    study = open_study(folder)
    reading = time.perf_counter() - started
    loosely_proven_at = []

    def closely_proven(progress: Progress) -> bool:
        gap = least_cost(progress) / progress.bound - 1 if progress.bound else 1.0
        if gap <= _LOOSE_GAP:
            loosely_proven_at.append(progress.seconds)
        return gap <= _CLOSE_GAP

    run = run_auto(study, seconds=seconds, seed=seed, goal=closely_proven, stop_at_goal=True)
    return _Figures(
        reading_seconds=reading,
        seconds_to_loose_gap=min(loosely_proven_at, default=math.inf),
        seconds_to_close_gap=run.seconds_to_goal,
        cost=run.cost,
        peak_gigabytes=peak_gigabytes(),
    )


def _runs_on_city(points: int, sites: int, seconds: float) -> list[_Figures]:
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        city = made_up_city(Path(folder), points, sites)
        for seed in SEEDS:
            child = ChildProcess(_one_run, city, seconds, seed)
            runs.append(child.result())
            child.close()
    return runs


def scaling() -> Rows:
    """For two sizes of city: the time to read it and to prove a plan near the best, and the peak memory."""
    rows = [
        ["Points, sites", "Reading", "Proven within 2% after", "Within 0.2% after", "Above best known", "Peak memory"]
    ]
    for points, sites, seconds, known in _CITIES:
        runs = _runs_on_city(points, sites, seconds)
        rows.append(
            [
                f"{points:,}, {sites:,}",
                span((run.reading_seconds for run in runs), ".1f", " s"),
                span((run.seconds_to_loose_gap for run in runs), ".1f", " s"),
                span((run.seconds_to_close_gap for run in runs), ".1f", " s"),
                gaps((run.cost for run in runs), known) if known else "none is known",
                span((run.peak_gigabytes for run in runs), ".2f", " GB"),
            ]
        )
    return rows
