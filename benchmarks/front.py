"""Whole fronts: Li's beside `exact`, and Wang's beside pymoo's NSGA-II."""

import time
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.cases import shared_study
from benchmarks.measure import SEEDS, Rows, run_auto, span
from benchmarks.wang_in_pymoo import WangsProblem, hypervolume, run_nsga2
from evplanner import evaluate
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.scoring.evaluator import Evaluation
from solvers import solve
from solvers.front.archive import site_set
from solvers.interface.solver import Progress

_AUTO_SECONDS = 5


class _TimedFront(NamedTuple):
    plans: Sequence[Evaluation]
    seconds: float


def _front_of(outcome: Outcome) -> _TimedFront:
    return _TimedFront(outcome.evaluations, outcome.seconds)


def _front_of_pymoo(study: Study, seed: int) -> _TimedFront:
    """The feasible plans of pymoo's whole last population."""
    problem = WangsProblem(study)
    started = time.perf_counter()
    result = run_nsga2(problem, seed)
    seconds = time.perf_counter() - started
    plans = [evaluate(study, problem.plan(genes)) for genes in result.pop.get("X")]
    return _TimedFront([plan for plan in plans if plan.feasible], seconds)


def _row(study: Study, solver: str, runs: Sequence[_TimedFront], plans: str = "") -> list[str]:
    """`plans` takes the place of the number of plans."""
    fronts = [run.plans for run in runs]
    volumes = span(map(hypervolume, fronts), ".3f") if study.name == "fast-and-slow" else ""
    costs = span((min(plan.metrics["total_cost"] for plan in front) for front in fronts), ",.0f")
    times = span((run.seconds for run in runs), ".2f", " s")
    return [f"`{study.name}`", solver, times, plans or span(map(len, fronts), ".0f"), volumes, costs]


def _lis_rows() -> Rows:
    study = shared_study("three-objectives")
    exact = solve(study, "exact")
    wanted = set(map(site_set, exact.evaluations))

    def has_exact_front(progress: Progress) -> bool:
        return wanted == set(map(site_set, progress.plans))

    runs = [run_auto(study, seconds=_AUTO_SECONDS, seed=seed, goal=has_exact_front) for seed in SEEDS]
    after = span((run.seconds_to_goal for run in runs), ".1f", " s")
    return [
        _row(study, "`exact`", [_front_of(exact)]),
        _row(study, "`auto`", [_front_of(run.outcome) for run in runs], plans=f"the same {len(wanted)} after {after}"),
    ]


def _wangs_rows() -> Rows:
    study = shared_study("fast-and-slow")
    theirs = [_front_of_pymoo(study, seed) for seed in SEEDS]
    rows = [_row(study, "pymoo NSGA-II, 200 × 500", theirs)]
    a_hundredth = min(run.seconds for run in theirs) / 100
    for label, seconds in (("`auto`, a hundredth of that", a_hundredth), ("`auto`", _AUTO_SECONDS)):
        ours = [_front_of(solve(study, seed=seed, seconds=seconds)) for seed in SEEDS]
        rows.append(_row(study, label, ours))
    return rows


def against_pymoo() -> Rows:
    """The time, size and quality of the fronts that `auto` and its peers find on the two studies."""
    return [["Study", "Solver", "Time", "Plans", "Hypervolume", "Least total cost"], *_lis_rows(), *_wangs_rows()]
