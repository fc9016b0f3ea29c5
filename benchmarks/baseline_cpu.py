"""What it costs the search that shipped kernels are compiled for an old CPU, with all else equal."""

import multiprocessing
import statistics
from concurrent.futures import ProcessPoolExecutor

from benchmarks.cases import shared_study
from benchmarks.measure import Rows, span
from evplanner import open_study
from solvers import solve
from solvers.runtime.kernel_cache import use_baseline_cpu

_ITERATIONS = {"riverside": 50, "fast-and-slow": 60, "millbrook": 26, "shenzhen": 24}
_PAIRS = 15


def _seconds(name: str) -> float:
    study = shared_study(name) if name == "shenzhen" else open_study(name)
    return solve(study, iterations=_ITERATIONS[name]).seconds


def against_this_cpu() -> Rows:
    """Two processes take turns at the same search, so that a busy spell of the machine hits both."""
    rows = [["Study", "Iterations", "Compiled for this CPU", "For the oldest", "Slower by", "Middle half of the pairs"]]
    fresh = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, fresh) as own, ProcessPoolExecutor(1, fresh, use_baseline_cpu) as oldest:
        for name, iterations in _ITERATIONS.items():
            pairs = [[each.submit(_seconds, name).result() for each in (own, oldest)] for _ in range(_PAIRS)]
            medians = (f"{statistics.median(times):.2f} s" for times in zip(*pairs, strict=True))
            low, middle, high = statistics.quantiles(old / new - 1 for new, old in pairs)
            rows.append([f"`{name}`", str(iterations), *medians, f"{middle:z.0%}", span((low, high), ".0%")])
    return rows
