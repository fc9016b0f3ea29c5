"""The search under choice: Berlin, Haase and Müller's cases, and made-up cities, each beside a greedy method."""

import math
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import cases
from benchmarks.measure import SEEDS, Rows, run_auto, span
from benchmarks.memory import peak_gigabytes
from evplanner import evaluate, open_study
from evplanner.arrays import Floats
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.scoring import what_if
from evplanner.scoring.additions import additions
from evplanner.scoring.returns import building_nothing, returns_of
from evplanner.scoring.stations import station_figures
from evplanner.scoring.sums import part_of_sum
from solvers import solve
from solvers.interface.solver import Progress
from solvers.runtime.child import ChildProcess

_BERLIN_KNOWN = 3_994_030
_BERLIN_CHANGES: tuple[dict[str, Cell], ...] = (
    {"budget": 3_000_000},
    {"budget": None},
    {"halving_minutes": 1},
    {"halving_minutes": 8},
    {"elsewhere": 2_000},
    {"ev_share": 0.03},
    {"ev_share": 0.2},
    {"ev_share": 0.2, "budget": 80_000_000, "halving_minutes": 1.5},
)
_CLOSE = 0.002
_CLOSE_IN_A_CITY = 0.005
_SAME_VALUE = 1e-7
_CITY = (20_000, 2_000, 5_000)
"""Points, sites and rivals."""
_LONG_RUN_SECONDS = 600
_CITY_SECONDS = 60
_CITY_ITERATIONS = 8
_HAND_MOVES = 50


def _best(name: str, progress: Progress) -> float:
    return max((plan.metrics[name] for plan in progress.plans), default=-math.inf)


def _reaches(name: str, value: float) -> Callable[[Progress], bool]:
    return lambda progress: _best(name, progress) >= value


def _greedy_profit(study: Study) -> tuple[float, float]:
    """Add the station that pays best for its money, at its best size, while any pays and fits. Also the seconds."""
    started = time.perf_counter()
    plan = evaluate(study, Plan(()))
    budget = study.settings.budget or math.inf
    while True:
        found = additions(plan.traffic)
        gain = part_of_sum(study, "profit", found.change)
        fits = (gain > 0) & (plan.metrics["investment"] + found.own["investment"] <= budget)
        if not fits.any():
            return plan.metrics["profit"], time.perf_counter() - started
        best = int(np.where(fits, gain / found.own["investment"], 0).argmax())
        station = what_if.station_at(study, int(found.rows[best]), study.equipment.design(found.designs, best))
        plan = evaluate(study, replace(plan.plan, stations=(*plan.plan.stations, station)))


def berlin() -> Rows:
    """The profit of each seed, as the study stands and with other settings."""
    rows = [["Berlin, with", "Seconds", "Best profit", "Stations", "Seeds below it", "Within 0.2% after", "Greedy"]]
    for changes in ({}, *_BERLIN_CHANGES):
        study = cases.shared_study("berlin", **changes)
        seconds = 20 if changes else 5
        outcomes = [solve(study, seed=seed, seconds=seconds) for seed in SEEDS]
        profits = [outcome.plans[0].metrics["profit"] for outcome in outcomes]
        best = max(profits if changes else [*profits, _BERLIN_KNOWN])
        close_at = (
            min((step.seconds for step in outcome.history if -step.best >= best * (1 - _CLOSE)), default=math.inf)
            for outcome in outcomes
        )
        greedy, greedy_seconds = _greedy_profit(study)
        changed = ", ".join(f"`{name}` {value:,}" if value else f"no `{name}`" for name, value in changes.items())
        rows.append(
            [
                changed or "no change",
                str(seconds),
                f"{best:,.0f}",
                span((outcome.plans[0].metrics["stations"] for outcome in outcomes), ".0f"),
                span((1 - profit / best for profit in profits), ".3%"),
                span(close_at, ".1f", " s"),
                f"{1 - greedy / best:.1%} below, {greedy_seconds:.1f} s",
            ]
        )
    return rows


def _greedy_capture(weights: Floats, to_rival: Floats, to_sites: Floats, beta: float, stations: int) -> float:
    pulls = np.exp(np.minimum(beta * (to_rival[:, None] - to_sites), 700))
    ours = np.zeros(len(weights))
    is_free = np.ones(pulls.shape[1], dtype=bool)
    for _ in range(stations):
        captured = weights @ (1 - 1 / (1 + ours[:, None] + pulls))
        site = np.where(is_free, captured, -1).argmax()
        is_free[site] = False
        ours += pulls[:, site]
    return float(weights @ (ours / (1 + ours)))


def _capture_run(study: Study, share: float, seed: int) -> tuple[float, float]:
    """The seconds until a second's search had this market share, and the part of it that it lacked at its end."""
    run = run_auto(study, seconds=1, seed=seed, goal=_reaches("market_share", share), stop_at_goal=True)
    reached_at = min((step.seconds for step in run.outcome.history if -step.best >= share), default=math.inf)
    return reached_at, max(1 - run.outcome.plans[0].metrics["market_share"] / share, 0.0)


def haase_mueller() -> Rows:
    """How many of the best known values a second's search reaches, and how many the greedy method does."""
    searches = defaultdict(list)
    greedy_runs = defaultdict(list)
    for case, weights, to_rival, to_sites in cases.hm14():
        problem = weights, to_rival, to_sites, float(case["beta"]), int(case["stations"])
        wanted = float(case["best_known"]) * (1 - _SAME_VALUE)
        study = cases.maximum_capture(*problem)
        searches[case["file"]].append([_capture_run(study, wanted / weights.sum(), seed) for seed in SEEDS])
        started = time.perf_counter()
        greedy = _greedy_capture(*problem)
        greedy_runs[case["file"]].append((1 - greedy / wanted, time.perf_counter() - started))
    rows = [
        ["File", "Cases", "Reached in 1 s", "Median time", "Worst gap", "Greedy reaches", "Its worst gap", "Its time"]
    ]
    for name, runs in searches.items():
        seconds, gaps = np.transpose(runs)
        greedy_gaps, greedy_seconds = np.transpose(greedy_runs[name])
        ours = [span(np.isfinite(seconds).sum(axis=1), ".0f"), f"{np.median(seconds):.2f} s", f"{gaps.max():.2%}"]
        theirs = [str((greedy_gaps <= 0).sum()), f"{greedy_gaps.max():.2%}", span(1000 * greedy_seconds, ".0f", " ms")]
        rows.append([f"`{name}`", str(len(runs)), *ours, *theirs])
    return rows


class _CityRun(NamedTuple):
    profit: float
    stations: int
    seconds: float
    history: list[tuple[float, float]]
    """The seconds and the best profit so far."""
    peak_gigabytes: float


def _on_city(folder: Path, budget: dict[str, int], seed: int) -> _CityRun:
    outcome = solve(open_study(folder), seed=seed, seconds=budget.get("seconds"), iterations=budget.get("iterations"))
    metrics = outcome.plans[0].metrics
    history = [(step.seconds, -step.best) for step in outcome.history]
    peak = peak_gigabytes()
    return _CityRun(metrics["profit"], int(metrics["stations"]), outcome.seconds, history, peak)


def _in_own_process(folder: Path, seed: int, **budget: int) -> _CityRun:
    child = ChildProcess(_on_city, folder, budget, seed)
    try:
        return child.result()
    finally:
        child.close()


def cities() -> dict[str, Rows]:
    """A made-up city against a ten-minute run with another seed, and against the same work on ten times the city."""
    sizes = [_CITY, tuple(10 * count for count in _CITY)]
    with tempfile.TemporaryDirectory() as scratch:
        city, larger = (cases.city_with_rivals(Path(scratch, str(at)), *size) for at, size in enumerate(sizes))
        long_run = _in_own_process(city, 0, seconds=_LONG_RUN_SECONDS)
        runs = [_in_own_process(city, seed, seconds=_CITY_SECONDS) for seed in SEEDS[:2]]
        equal_work = [_in_own_process(each, 1, iterations=_CITY_ITERATIONS) for each in (city, larger)]
    wanted = long_run.profit * (1 - _CLOSE_IN_A_CITY)
    close_at = (min((at for at, best in run.history if best >= wanted), default=math.inf) for run in runs)
    quality = [
        ["Profit after ten minutes", "Stations", "After 60 s, below that", "Within 0.5% after", "Peak memory"],
        [
            f"{long_run.profit:,.0f}",
            f"{long_run.stations:,}",
            span((1 - run.profit / long_run.profit for run in runs), ".3%"),
            span(close_at, ".1f", " s"),
            span((run.peak_gigabytes for run in runs), ".2f", " GB"),
        ],
    ]
    growth = [["Points; sites; rivals", "Stations", "Profit a point", f"{_CITY_ITERATIONS} iterations", "Peak memory"]]
    for size, run in zip(sizes, equal_work, strict=True):
        figures = [f"{run.stations:,}", f"{run.profit / size[0]:,.0f}", f"{run.seconds:.1f} s"]
        growth.append(["; ".join(f"{count:,}" for count in size), *figures, f"{run.peak_gigabytes:.2f} GB"])
    return {"choice-city": quality, "choice-growth": growth}


def by_hand() -> Rows:
    """The time from moving a station of Berlin's plan to the plan's figures, its returns and each station's."""
    study = cases.shared_study("berlin")
    plan = solve(study, iterations=4).plans[0].evaluation
    building_nothing(study)
    rng = np.random.default_rng(1)
    seconds = []
    for place in rng.choice(study.demand.xy, _HAND_MOVES):
        started = time.perf_counter()
        plan = what_if.moved(plan, plan.plan.stations[rng.integers(len(plan.plan.stations))].site, place)
        returns_of(plan)
        station_figures(plan)
        seconds.append(time.perf_counter() - started)
    started = time.perf_counter()
    additions(plan.traffic)
    next_sites = time.perf_counter() - started
    times = (f"{1000 * each:.0f} ms" for each in (np.median(seconds), max(seconds), next_sites))
    return [["A move by hand, median", "Longest", "Ranking every free site"], list(times)]
