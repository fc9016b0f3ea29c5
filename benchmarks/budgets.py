"""How long a run takes when left alone, and how well it keeps to a budget and to Stop."""

import threading
import time

from benchmarks.cases import shared_study
from benchmarks.measure import SEEDS, Rows, span
from evplanner.model.study import Study
from solvers import solve

_STUDIES = ("san-francisco", "three-objectives", "charge-and-swap", "free-placement", "fast-and-slow", "shenzhen")


def _stop_delay(study: Study, seed: int) -> float:
    stop, after = threading.Event(), 0.4 * seed
    threading.Timer(after, stop.set).start()
    started = time.perf_counter()
    solve(study, seed=seed, seconds=60, stop=stop)
    return time.perf_counter() - started - after


def kept_to() -> Rows:
    rows = [["Study", "With no budget", "With `--seconds 1`", "Stop takes"]]
    for study in map(shared_study, _STUDIES):
        alone, timed = ([solve(study, seed=seed, seconds=limit).seconds for seed in SEEDS] for limit in (None, 1))
        delays = [_stop_delay(study, seed) for seed in SEEDS]
        rows.append([f"`{study.name}`", span(alone, ".1f", " s"), span(timed, ".2f", " s"), span(delays, ".2f", " s")])
    return rows
