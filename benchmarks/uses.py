"""Kerbside sockets and rapid hubs in one plan: Trafford, and made-up cities, beside greedy and HiGHS."""

import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.measure import SEEDS, Rows, span
from benchmarks.memory import peak_gigabytes
from benchmarks.use_cases import city_of_kerbs, trafford, trafford_in_phases
from benchmarks.use_peers import greedy, highs_for_coverage, highs_for_visits
from evplanner import Outcome, Study
from evplanner.building.study import build_study
from evplanner.scoring import what_if
from evplanner.scoring.evaluator import Evaluation
from solvers import solve

_CITIES = ((20_000, 18), (200_000, 180))
"""The points of each, and the seconds that it gets."""
_LONGER = 10
_MOVES = 30


def _share(study: Study, value: float) -> float:
    """Covered, or served."""
    return value if "coverage" in study.settings.objectives[0] else 1 - value


def _reached(plan: Evaluation) -> float:
    return _share(plan.study, plan.metrics[plan.study.settings.objectives[0]])


def _best(outcome: Outcome) -> float:
    return _reached(outcome.plans[0].evaluation)


def _bound(outcome: Outcome) -> float:
    return np.inf if outcome.objective_bound is None else _share(outcome.study, outcome.objective_bound)


def _of_peer(run: Callable[[], Evaluation | None]) -> str:
    started = time.perf_counter()
    plan = run()
    found = f"{_reached(plan):.2%}" if plan and plan.feasible else "no plan"
    return f"{found} ({time.perf_counter() - started:.1f} s)"


def in_trafford() -> Rows:
    """Measure the share that is served or covered, what is proven, and the peers in the same time."""
    rows = [["Trafford", "Seconds", "`auto`", "No plan beats", "Ten times as long", "Greedy", "HiGHS"]]
    for title, study, seconds, highs in (
        ("kerb visits served", trafford(), 30, highs_for_visits),
        ("kerb coverage, for 500,000", trafford(objectives="kerb.coverage", budget=500_000), 10, highs_for_coverage),
        ("coverage of both uses in three years, with ward targets", trafford_in_phases(), 60, highs_for_coverage),
    ):
        outcomes = [solve(study, seed=seed, seconds=seconds) for seed in SEEDS]
        rows.append(
            [
                title,
                str(seconds),
                span(map(_best, outcomes), ".2%"),
                span(map(_bound, outcomes), ".2%"),
                f"{_best(solve(study, seed=0, seconds=_LONGER * seconds)):.2%}" if study.years else "",
                "" if study.years else _of_peer(partial(greedy, study)),
                _of_peer(partial(highs, study, seconds)),
            ]
        )
    return rows


class _Run(NamedTuple):
    sockets: float
    served: float
    bound: float
    gigabytes: float


def _in_a_city(points: int, seconds: float) -> _Run:
    book = city_of_kerbs(points)
    study = build_study(book)
    outcome = solve(study, seconds=seconds)
    return _Run(outcome.plans[0].metrics["charge_points"], _best(outcome), _bound(outcome), peak_gigabytes())


def in_cities() -> Rows:
    """Give ten times the city ten times as long. Each run has a process of its own, for its peak memory."""
    rows = [["Points", "Seconds", "Sockets", "Served", "No plan beats", "Ten times as long", "Peak memory", "Greedy"]]
    for points, seconds in _CITIES:
        with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
            run, longer = pool.map(_in_a_city, (points, points), (seconds, _LONGER * seconds))
        figures = (f"{each:.2%}" for each in (run.served, run.bound, longer.served))
        by_greed = _of_peer(partial(greedy, build_study(city_of_kerbs(points))))
        rows.append([f"{points:,}", str(seconds), f"{run.sockets:,.0f}", *figures, f"{run.gigabytes:.2f} GB", by_greed])
    return rows


def moved_by_hand() -> Rows:
    """Time the new figures after a station of Trafford's plan is moved by about 250 m."""
    plan = solve(trafford(), iterations=2).plans[0].evaluation
    times = []
    for station in plan.plan.stations[:_MOVES]:
        started = time.perf_counter()
        what_if.moved(plan, station.site, np.array(station.position) + 0.002)
        times.append(1000 * (time.perf_counter() - started))
    return [
        ["Moves", "Median", "Slowest"],
        [str(len(times)), f"{statistics.median(times):.0f} ms", f"{max(times):.0f} ms"],
    ]
