"""`auto` over years and within a city's limits: against HiGHS, its own long runs, and planning a year at a time."""

import time
from dataclasses import replace
from typing import NamedTuple

from benchmarks import cases
from benchmarks.city_cases import limited_shenzhen, phased_berlin, without_queues
from benchmarks.measure import SEEDS, Rows, gaps, span
from benchmarks.memory import peak_gigabytes
from benchmarks.phased_programme import least_total_cost
from evplanner import Study, evaluate
from evplanner.building.settings import change_setting, with_objective
from evplanner.building.study import build_study
from evplanner.model.plan import Plan
from evplanner.scoring.city_figures import substation_figures
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import returns_of
from solvers import solve
from solvers.operators.annealing.operator import Annealing, sweep_work
from solvers.problem.problem import Problem
from solvers.runtime.child import ChildProcess
from solvers.search.task import Goal, Task

_LONG_RUN_SECONDS = 600
_SIZES = ((40, 12), (40, 12), (60, 15), (60, 15))
_SPARE_KW = {1: (3.8, 6.0), 3: (3.0, 6.0)}
_YEARS = (1, 2, 4, 8, 16)
_SWEEPS = 100


def _best(study: Study, seconds: float, seed: int) -> Evaluation:
    return solve(study, seconds=seconds, seed=seed).plans[0].evaluation


def against_highs() -> Rows:
    """Ten seconds of `auto`, and of HiGHS, against the optimum that HiGHS proves with more time."""
    rows = [["Points; sites", "Optimum", "HiGHS proves it in", "HiGHS after 10 s", "`auto` after 10 s"]]
    for seed, size in enumerate(_SIZES, start=1):
        study = without_queues(seed, *size)
        started = time.perf_counter()
        optimum, _ = least_total_cost(study, _LONG_RUN_SECONDS)
        seconds = time.perf_counter() - started
        theirs = gaps([least_total_cost(study, 10)[0]], optimum)
        ours = gaps((_best(study, 10, each).metrics["total_cost"] for each in SEEDS), optimum)
        rows.append(["; ".join(map(str, size)), f"{optimum:,.0f}", f"{seconds:.0f} s", theirs, ours])
    return rows


def _a_year_at_a_time(study: Study, seconds: float) -> Evaluation:
    """Each year is solved alone, with what the years before built as existing stations, and the money that is left."""
    plans: list[Plan] = []
    left = 0.0
    for year in study.years:
        book = study.book()
        years = book.tables["Years"]
        years.rows = [row for row in years.rows if row[years.header.index("year")] == year.year]
        years.set_column("budget", [left + (year.budget or 0)])
        years.set_column("rival_factor", [year.rival_factor])
        if year is not study.years[-1]:
            del book.tables["Districts"]
        change_setting(book.tables["Settings"], "budget", None)
        sites = book.tables["Sites"]
        built = {station.row: station.design for station in plans[-1].stations} if plans else {}
        status = [row[sites.header.index("status")] for row in sites.rows]
        sites.set_column("status", ["existing" if row in built else each for row, each in enumerate(status)])
        for at, charger in enumerate(study.equipment.chargers):
            counts = [built[row].chargers[at] if row in built else None for row in range(len(status))]
            sites.set_column(charger.name, list(counts))
        best = _best(build_study(book), seconds, seed=1)
        left += (year.budget or 0) - best.metrics["investment"]
        plans.append(replace(best.plan, earlier=()))
    return evaluate(study, Plan.over_years(plans))


def berlin() -> Rows:
    """Berlin in three phases."""
    study = phased_berlin()
    long_run = _best(study, _LONG_RUN_SECONDS, seed=0)
    rows = [["Planned", "Stations by year", "Profit", "Below the long run", "Net present value", "Limits"]]
    for name, plans in (
        ("together, ten minutes", [long_run]),
        ("together, 30 s", [_best(study, 30, seed) for seed in SEEDS]),
        ("a year at a time, 30 s each", [_a_year_at_a_time(study, 30)]),
    ):
        counts = (span((len(plan.years[at].plan.stations) for plan in plans), ".0f") for at in range(len(study.years)))
        profits = [plan.metrics["profit"] for plan in plans]
        below = span((1 - profit / long_run.metrics["profit"] for profit in profits), ".3%")
        values = span((returns_of(plan).figures["net_present_value"] for plan in plans), ",.0f")
        limits = "hold" if all(plan.feasible for plan in plans) else "broken"
        rows.append([name, ", ".join(counts), span(profits, ",.0f"), below, values, limits])
    return rows


def shenzhen() -> Rows:
    """With 40 substations and 10 districts, beside the genetic algorithm in the same time."""
    free = _best(with_objective(cases.shared_study("shenzhen"), "total_cost"), 10, seed=1)
    rows = [["Substations that the free plan overloads", "Total cost after ten minutes", "`auto`, 20 s", "`ga`, 20 s"]]
    for layout, spare_kw in _SPARE_KW.items():
        study = limited_shenzhen(layout, spare_kw)
        overloaded = int((substation_figures(evaluate(study, free.plan).traffic)["kw_left"] < 0).sum())
        known = _best(study, _LONG_RUN_SECONDS, seed=0).metrics["total_cost"]
        ours = gaps((_best(study, 20, seed).metrics["total_cost"] for seed in SEEDS), known)
        theirs = solve(study, "ga", seconds=20).plans
        peer = gaps([theirs[0].metrics["total_cost"]], known) if theirs else "no plan"
        rows.append([str(overloaded), f"{known:,.0f}", ours, peer])
    return rows


class _Effort(NamedTuple):
    seconds: float
    profit: float
    peak_gigabytes: float


def _one_annealing(years: int) -> _Effort:
    study = phased_berlin(years)
    solve(cases.shared_study("berlin"), iterations=1)
    started = time.perf_counter()
    problem = Problem(study)
    task = Task(problem, Annealing(0.3), Goal({"profit": 1.0}), work=_SWEEPS * sweep_work(problem))
    profit = task.operator.run(task).plans[0].metrics["profit"]
    peak = peak_gigabytes()
    return _Effort(time.perf_counter() - started, profit, peak)


def growth_with_years() -> Rows:
    """One annealing of Berlin, with the same work for each site and year, each in a process of its own."""
    rows = [["Years", "Time", "For each year", "Peak memory", "Profit, below a run of 30 s"]]
    for years in _YEARS:
        child = ChildProcess(_one_annealing, years)
        try:
            seconds, profit, peak = child.result()
        finally:
            child.close()
        below = 1 - profit / _best(phased_berlin(years), 30, seed=1).metrics["profit"]
        rows.append([str(years), f"{seconds:.1f} s", f"{seconds / years:.2f} s", f"{peak:.2f} GB", f"{below:.2%}"])
    return rows
