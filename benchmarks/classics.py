"""Classic location problems with published optima."""

import time

import kmedoids
import numpy as np
import pulp
from scipy.spatial.distance import cdist
from spopt.locate import PMedian

from benchmarks import cases
from benchmarks.measure import SEEDS, Rows, Run, gaps, run_auto, span, within
from evplanner.arrays import Floats
from solvers import solve

_OPTIMAL = 1e-9


def _faster_pam(km: Floats, stations: int, seconds: float, seed: int) -> float:
    """The best of as many restarts as fit."""
    best, started, restarts = np.inf, time.perf_counter(), np.random.RandomState(seed)
    while time.perf_counter() - started < seconds:
        best = min(best, kmedoids.fasterpam(km, stations, random_state=restarts).loss)
    return float(best)


def _summary(solver: str, costs: Floats, optima: Floats, times: str) -> list[str]:
    """`costs` has a row a case and a column a seed."""
    above = costs / optima[:, None] - 1
    optimal = span((above <= _OPTIMAL).sum(axis=0).tolist(), ".0f")
    return [solver, f"{optimal} of {len(costs)}", span(above.mean(axis=0), ".4%"), f"{above.max():z.3%}", times]


def _summary_of_auto(solver: str, runs: list[list[Run]], optima: Floats) -> list[str]:
    met = [run.seconds_to_goal for each in runs for run in each if np.isfinite(run.seconds_to_goal)]
    times = f"to the optimum: median {np.median(met):.2f} s, longest {max(met):.1f} s"
    return _summary(solver, np.array([[run.cost for run in each] for each in runs]), optima, times)


_HEADER = ["Solver", "Optimal", "Mean gap", "Worst gap", "Time"]


def or_library() -> Rows:
    problems = [cases.or_library(number) for number in range(1, 41)]
    optima = np.array([optimum for *_, optimum in problems])
    ours = [
        [run_auto(cases.p_median("pmed", km, count), 1, seed, within(optimum, _OPTIMAL), True) for seed in SEEDS]
        for km, count, optimum in problems
    ]
    theirs = np.array([[_faster_pam(km, count, 1, seed) for seed in SEEDS] for km, count, _ in problems])
    proven, taken = [], []
    for km, count, _ in problems[:5]:
        started = time.perf_counter()
        model = PMedian.from_cost_matrix(km, np.ones(len(km)), count).solve(pulp.HiGHS(msg=False), results=False)
        proven.append([model.problem.objective.value()])
        taken.append(time.perf_counter() - started)
    return [
        _HEADER,
        _summary_of_auto("`auto`, 1 s", ours, optima),
        _summary("FasterPAM with restarts, 1 s", theirs, optima, "1 s"),
        _summary_of_auto("`auto`, the first five", ours[:5], optima[:5]),
        _summary("spopt with HiGHS, the first five", np.array(proven), optima[:5], span(taken, ".1f", " s")),
    ]


def pcb3038() -> Rows:
    rows = [["Stations", "`auto` above the optimum", "Within 0.2% after", "Proven within", "FasterPAM with restarts"]]
    for stations in (100, 500):
        km, _, optimum = cases.tsplib("pcb3038", stations)
        study = cases.p_median("pcb3038", km, stations)
        runs = [run_auto(study, 10, seed, within(optimum, 0.002)) for seed in SEEDS]
        rows.append(
            [
                str(stations),
                gaps((run.cost for run in runs), optimum),
                span((run.seconds_to_goal for run in runs), ".1f", " s"),
                span((run.outcome.gap or 0.0 for run in runs), ".2%"),
                gaps((_faster_pam(km, stations, 10, seed) for seed in SEEDS), optimum),
            ]
        )
    return rows


def holmberg() -> Rows:
    problems = [cases.holmberg(number) for number in range(1, 72)]
    optima = np.array([optimum for _, optimum in problems])
    ours = [
        [run_auto(study, 5, seed, within(optimum, _OPTIMAL), True) for seed in SEEDS] for study, optimum in problems
    ]
    exact = [solve(study, "exact", seconds=5) for study, _ in problems[::7]]
    costs = np.array([[outcome.plans[0].metrics["total_cost"]] for outcome in exact])
    proofs = (
        f"{sum(outcome.optimal for outcome in exact)} proven, in {span((each.seconds for each in exact), '.1f', ' s')}"
    )
    return [
        _HEADER,
        _summary_of_auto("`auto`, 5 s", ours, optima),
        _summary("`exact` (HiGHS), 5 s, every seventh", costs, optima[::7], proofs),
    ]


def p654() -> Rows:
    published = cases.weber_values()
    values, runs, theirs = np.array(list(published.values())), [], []
    for stations, value in published.items():
        study = cases.weber(stations)
        runs.append([run_auto(study, 5, seed, within(value, 1e-4), True) for seed in SEEDS])
        theirs.append(_faster_pam(cdist(study.demand.xy, study.demand.xy), stations, 1, 1))
    above = np.array([[run.cost for run in each] for each in runs]) / values[:, None] - 1
    on_points = np.array(theirs) / values - 1
    return [
        ["Solver", "Within 0.1%", "Mean gap", "Worst gap"],
        [
            "`auto`, 5 s or until within 0.01%",
            f"{span((above <= 1e-3).sum(axis=0).tolist(), '.0f')} of {len(values)}",
            span(above.mean(axis=0), ".3%"),
            f"{above.max():.3%}",
        ],
        [
            "FasterPAM on the points, 1 s",
            f"{(on_points <= 1e-3).sum()} of {len(values)}",
            f"{on_points.mean():.3%}",
            f"{on_points.max():.3%}",
        ],
    ]
