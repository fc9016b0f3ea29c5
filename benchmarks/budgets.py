"""How long a run takes when left alone, and how well it keeps to a budget and to Stop."""

import threading
import time

from benchmarks.cases import AS_MEASURED, SHARED, shared_study
from benchmarks.measure import SEEDS, Rows, span
from evplanner import open_study
from evplanner.model.study import Study
from solvers import solve

_STUDIES = ("san-francisco", "three-objectives", "charge-and-swap", "free-placement", "fast-and-slow", "shenzhen")
_TINY = ("slow-tiny", "slow-tiny2")
_STOP_SECONDS_A_SEED = 0.4
"""Each seed is stopped at another moment, so that Stop meets different stages of the search."""


def _stop_delay(study: Study, seed: int) -> float:
    """The seconds from a request to stop until the run returns."""
    stop = threading.Event()
    after = _STOP_SECONDS_A_SEED * seed
    threading.Timer(after, stop.set).start()
    started = time.perf_counter()
    solve(study, seed=seed, seconds=60, stop=stop)
    return time.perf_counter() - started - after


def run_times() -> Rows:
    """For each study, the seconds that `auto` takes with no budget, with one second, and to obey Stop."""
    rows = [["Study", "With no budget", "With `--seconds 1`", "Stop takes"]]
    tiny = [open_study(SHARED / "faults" / name, settings=AS_MEASURED) for name in _TINY]
    for study in (*tiny, *map(shared_study, _STUDIES)):
        alone = [solve(study, seed=seed).seconds for seed in SEEDS]
        timed = [solve(study, seed=seed, seconds=1).seconds for seed in SEEDS]
        delays = [_stop_delay(study, seed) for seed in SEEDS]
        rows.append([f"`{study.name}`", span(alone, ".1f", " s"), span(timed, ".2f", " s"), span(delays, ".2f", " s")])
    return rows
