"""Tight limits, the bounds under them, and whether two seeds give the same advice."""

import math
import time

import numpy as np

from benchmarks import cases, city_cases, highs_peers
from benchmarks.measure import SEEDS, Rows, gaps, run_auto, span, within
from evplanner.schema.field import Cell
from evplanner.scoring.gap import gap_of
from solvers import solve

_SECONDS = 20
_COVER_SECONDS = 15
_FRONT_SECONDS = 30
_FRONT_TOLERANCE = 0.03
_PROOF_SECONDS = 60
_ADVICE_SEEDS = range(1, 9)
_ADVICE_SECONDS = 10


def _named(settings: dict[str, Cell]) -> str:
    shown = {name: value if isinstance(value, str) else f"{value:,}" for name, value in settings.items()}
    return ", ".join(f"`{name}` {value}" for name, value in shown.items()) or "no change"


def _above(value: float, known: float) -> str:
    return gaps([value], known) if math.isfinite(value) else "no plan"


def same_advice() -> Rows:
    """The first plan of Shenzhen's front over eight seeds."""
    rows = [["Shenzhen, with", "Stations", "Investment differs by", "Weight of station cost", "Plans that tie"]]
    changes: list[dict[str, Cell]] = [
        {},
        {"fixed_cost": 400_000},
        {"time_value": 60, "fixed_cost": 2_500_000},
        {"time_value": 12},
    ]
    for settings in changes:
        study = cases.shared_study("shenzhen", **settings)
        outcomes = [solve(study, seed=seed, seconds=_ADVICE_SECONDS) for seed in _ADVICE_SEEDS]
        firsts = [outcome.plans[0].metrics for outcome in outcomes]
        investments = [metrics["investment"] for metrics in firsts]
        rows.append(
            [
                _named(settings),
                span((metrics["stations"] for metrics in firsts), ".0f"),
                f"{max(investments) / min(investments) - 1:.1%}",
                span((outcome.weights["station_cost"] for outcome in outcomes), ".3f"),
                span((len(outcome.tied) for outcome in outcomes), ".0f"),
            ]
        )
    return rows


def full_stations() -> Rows:
    """Tight capacities under `directed`."""
    rows = [["Case", "Known", "Goal", "`auto`, 20 s", "Goal met after", "Proven within", "HiGHS, 20 s"]]
    for name, study, known, goal in (
        ("Shenzhen, `stations_max` 90", cases.shenzhen_with_capacity(400, stations_max=90), 55_488_645, 0.005),
        ("Shenzhen", cases.shenzhen_with_capacity(400), 52_953_713, 0.002),
        ("`tbed1-p1`", cases.single_source("tbed1-p1"), 16_350.66, 0.015),
        ("`yang-p18`", cases.single_source("yang-p18"), 43_859, 0.003),
        ("`SJC4a`", cases.capacitated_medians("SJC4a"), 61_925.51, 0.001),
    ):
        runs = [run_auto(study, seconds=_SECONDS, seed=seed, goal=within(known, goal)) for seed in SEEDS]
        rows.append(
            [
                name,
                f"{known:,}",
                f"{goal:.1%}",
                gaps((run.cost for run in runs), known),
                span((run.seconds_to_goal for run in runs), ".1f", " s"),
                span((run.outcome.gap or 0.0 for run in runs), ".1%"),
                _above(highs_peers.single_source_cost(study, _SECONDS), known),
            ]
        )
    return rows


def longest_trips() -> Rows:
    """`worst_distance` and `max_distance` on Shenzhen's points."""
    rows = [["Case", "Seconds", "`auto`", "HiGHS"]]
    km = highs_peers.distances(cases.shenzhen_without_queues())
    for stations, optimum in ((20, 7.5233), (60, 3.7351)):
        study = cases.shenzhen_without_queues(objectives="worst_distance", stations_max=stations)
        outcomes = [solve(study, seed=seed, seconds=_COVER_SECONDS) for seed in SEEDS]
        found = span((outcome.plans[0].metrics["worst_distance"] for outcome in outcomes), ".4f", " km")
        after = span(
            (next(step.seconds for step in each.history if step.best == each.history[-1].best) for each in outcomes),
            ".1f",
            " s",
        )
        bounds = span((outcome.objective_bound or 0.0 for outcome in outcomes), ".3f", " km")
        peer = highs_peers.least_worst_distance(km, stations, _COVER_SECONDS)
        case = f"{stations} stations; the optimum is {optimum} km"
        rows.append([case, str(_COVER_SECONDS), f"{found} after {after}; bound {bounds}", f"{peer:.4f} km"])
    return [*rows, _tightest_cover(km), _front_of_covers(km)]


def _tightest_cover(km: np.ndarray) -> list[str]:
    study = cases.shenzhen_without_queues(objectives="total_cost", max_distance=5, stations_max=38)
    runs = [run_auto(study, seconds=5, seed=seed, goal=lambda progress: bool(progress.plans)) for seed in SEEDS]
    started = time.perf_counter()
    longest, _ = highs_peers.cover_within(km, 5, 38, 5)
    peer = f"a plan after {time.perf_counter() - started:.1f} s" if math.isfinite(longest) else "no plan"
    after = span((run.seconds_to_goal for run in runs), ".1f", " s")
    return ["`max_distance` 5, `stations_max` 38", "5", f"a plan after {after}", peer]


def _front_of_covers(km: np.ndarray) -> list[str]:
    study = cases.shenzhen_without_queues(objectives="stations, worst_distance")
    plans = [plan for seed in SEEDS for plan in solve(study, seed=seed, seconds=_FRONT_SECONDS).plans]
    points = {(int(plan.metrics["stations"]), plan.metrics["worst_distance"]) for plan in plans}
    started = time.perf_counter()
    proven = sum(
        not worst or highs_peers.cover_within(km, worst / (1 + _FRONT_TOLERANCE), stations, _PROOF_SECONDS)[1]
        for stations, worst in points
    )
    peer = f"proves {proven} of them within {_FRONT_TOLERANCE:.0%}, in {time.perf_counter() - started:.0f} s"
    return [
        "The front of `stations` and `worst_distance`",
        str(_FRONT_SECONDS),
        f"{len(points)} different points in {len(SEEDS)} runs",
        peer,
    ]


def under_limits() -> Rows:
    """Shenzhen's least total cost, and its bound, under one limit at a time."""
    rows = [["Shenzhen, with", "Total cost after 20 s", "Bound", "Proven within"]]
    limits: list[dict[str, Cell]] = [
        {"budget": 78_000_000},
        {"budget": 83_000_000},
        {"grid_kw": 118_000},
        {"min_spacing": 5},
        {"vehicle_range": 4},
    ]
    for settings in limits:
        study = cases.shared_study("shenzhen", objectives="total_cost", **settings)
        outcomes = [solve(study, seed=seed, seconds=_SECONDS) for seed in SEEDS]
        rows.append(
            [
                _named(settings),
                span((outcome.plans[0].metrics["total_cost"] for outcome in outcomes), ",.0f"),
                span((outcome.bound or 0.0 for outcome in outcomes), ",.0f"),
                span((math.inf if outcome.gap is None else outcome.gap for outcome in outcomes), ".2%"),
            ]
        )
    return rows


def own_objectives() -> Rows:
    """The bound on other objectives, among rivals, and over years."""
    rows = [["Study", "Objective", "Plan after 10 s", "Proven within"]]
    asked: list[tuple[str, dict[str, Cell]]] = [
        ("mean_distance", {"stations_max": 60}),
        ("coverage", {"stations_max": 60}),
        ("profit", {"max_distance": 5, "max_wait": 5}),
    ]
    studies = [
        (f"Shenzhen, {_named(each)}", cases.shared_study("shenzhen", objectives=name, **each)) for name, each in asked
    ]
    studies.append(
        ("Berlin, `size_weight` 0, 20 stations, no queue", cases.berlin_without_queues(size_weight=0, stations_max=20))
    )
    studies += [
        ("Berlin", cases.shared_study("berlin")),
        ("Berlin, in three phases", city_cases.phased_berlin()),
        ("Shenzhen, in three phases", city_cases.phased_shenzhen()),
    ]
    for label, study in studies:
        (name,) = study.settings.objectives
        outcomes = [solve(study, seed=seed, seconds=_ADVICE_SECONDS) for seed in SEEDS]
        values = [outcome.plans[0].metrics[name] for outcome in outcomes]
        proven = (gap_of(value, each.objective_bound, name) for value, each in zip(values, outcomes, strict=True))
        shown = span(values, ",.0f" if name in ("profit", "total_cost") else ".4f")
        rows.append([label, f"`{name}`", shown, span((math.inf if gap is None else gap for gap in proven), ".2%")])
    return rows
