"""Whole fronts: Li's beside `exact`, and Wang's beside pymoo's NSGA-II."""

import time
from collections.abc import Sequence
from typing import Any

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from scipy.spatial import KDTree

from benchmarks.cases import shared_study
from benchmarks.measure import SEEDS, Rows, run_auto, span
from evplanner import evaluate
from evplanner.arrays import Floats
from evplanner.model.equipment import NO_LEVEL, Design
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.queueing import day_queues, saturation
from solvers import solve
from solvers.front import site_set


def hypervolume(plans: Sequence[Evaluation]) -> float:
    points = [
        ((10_820_557 - plan.metrics["profit"]) / 4_808_702, (plan.metrics["user_cost"] - 1_021_621) / 1_209_808)
        for plan in plans
    ]
    return float(moocore.hypervolume(points, ref=[1.1, 1.1])) if points else 0.0


class WangsStudy(Problem):
    """A slot for each possible station: on or off, a place, and two counts. A population is scored at once."""

    def __init__(self, study: Study) -> None:
        self.study, self.slots = study, study.settings.stations_max or 0
        spots = study.sites.spots(np.arange(len(study.sites)))
        self.km, self.hours = (each.T.copy() for each in study.travel.matrix(np.arange(len(study.demand)), spots))
        self.between, self.tree = study.travel.between(spots, spots), KDTree(spots.xy)
        super().__init__(n_var=5 * self.slots, n_obj=2, n_ieq_constr=1, xl=0, xu=1)

    def decode(self, genes: Floats) -> tuple[Any, Any, Any]:
        slots, (low, high) = genes.reshape(len(genes), self.slots, 5), self.study.demand.extent
        fewest, most = np.array(self.study.equipment.count_ranges(None)).T
        is_on = slots[..., 0] > 0.6
        is_on[:, 0] = True
        return (
            is_on,
            self.tree.query(low + slots[..., 1:3] * (high - low))[1],
            np.round(fewest + slots[..., 3:] * (most - fewest)).astype(int),
        )

    def plan(self, genes: Floats) -> Plan:
        (is_on,), (rows,), (counts,) = self.decode(genes[None])
        sites, chosen = self.study.sites, zip(rows[is_on].tolist(), counts[is_on].tolist(), strict=True)
        return Plan(
            tuple(Station(sites.ids[row], row, tuple(sites.xy[row]), Design(None, tuple(each))) for row, each in chosen)
        )

    def _evaluate(self, genes: Floats, out: dict[str, Any], *_: Any, **__: Any) -> None:
        study, limits, visits = self.study, vars(self.study.settings), self.study.charge_visits
        is_on, rows, counts = self.decode(genes)
        slot = np.where(is_on[..., None], self.hours[rows], np.inf).argmin(axis=1)
        trips = np.take_along_axis(rows, slot, axis=1), np.arange(len(visits))
        load = np.array([np.bincount(each, visits, self.slots) for each in slot])[is_on]
        designs = study.equipment.from_columns(np.full(len(load), NO_LEVEL), counts[is_on])
        full = saturation(designs, study.profile)
        waiting = load * day_queues(designs, np.minimum(load, 0.999 * full), study.profile).wait

        def of_plans(of_stations: Floats) -> Floats:
            return np.bincount(np.nonzero(is_on)[0], of_stations, len(genes)).astype(float)

        def over(value: Any, limit: Any) -> Any:
            return np.maximum(value / limit - 1, 0)

        others = is_on[:, None] & ~np.eye(self.slots, dtype=bool)
        gap = np.where(others, self.between[rows[..., None], rows[:, None]], 99).min(axis=2)[is_on]
        vehicles, kw = load / limits["visits_per_vehicle"], of_plans(designs.kw)
        faults = over(load, full) + over(limits["peak_factor"] * load * study.settings.visit_kwh, designs.kw)
        faults += over(vehicles, limits["station_vehicles_max"]) + np.maximum(
            1 - vehicles / limits["station_vehicles_min"], 0
        )
        faults += np.maximum(1 - gap / limits["min_spacing"], 0) + over(gap, limits["max_spacing"])
        totals = (
            over(kw, limits["grid_kw"]) + over(study.least_kw, kw) + over(limits["stations_min"], is_on.sum(axis=1))
        )
        out["G"] = of_plans(faults) + totals + over(self.km[trips], limits["max_distance"]).sum(axis=1)
        user_cost = (
            limits["time_value"] * (self.hours[trips] @ visits + of_plans(waiting))
            + limits["cost_per_km"] * self.km[trips] @ visits
        )
        out["F"] = np.column_stack([of_plans(study.investment(rows[is_on], designs)), user_cost])


def _pymoo(study: Study, seed: int) -> tuple[list[Evaluation], float]:
    problem, started = WangsStudy(study), time.perf_counter()
    result = minimize(problem, NSGA2(pop_size=200), ("n_gen", 500), seed=seed)
    seconds = time.perf_counter() - started
    return [plan for genes in result.pop.get("X") if (plan := evaluate(study, problem.plan(genes))).feasible], seconds


def against_pymoo() -> Rows:
    rows = [["Study", "Solver", "Time", "Plans", "Hypervolume", "Least total cost"]]

    def add(study: Study, solver: str, runs: Sequence[tuple[Sequence[Evaluation], float]], plans: str = "") -> None:
        fronts = [front for front, _ in runs]
        volumes = span(map(hypervolume, fronts), ".3f") if study.name == "fast-and-slow" else ""
        costs = span((min(plan.metrics["total_cost"] for plan in front) for front in fronts), ",.0f")
        times = span((seconds for _, seconds in runs), ".2f", " s")
        rows.append([f"`{study.name}`", solver, times, plans or span(map(len, fronts), ".0f"), volumes, costs])

    study = shared_study("three-objectives")
    exact = solve(study, "exact")
    wanted = set(map(site_set, exact.evaluations))
    found = [run_auto(study, 5, seed, lambda progress: wanted == set(map(site_set, progress.plans))) for seed in SEEDS]
    add(study, "`exact`", [(exact.evaluations, exact.seconds)])
    same = f"the same {len(wanted)} after {span((run.seconds_to_goal for run in found), '.1f', ' s')}"
    add(study, "`auto`", [(run.outcome.evaluations, run.outcome.seconds) for run in found], same)

    study = shared_study("fast-and-slow")
    theirs = [_pymoo(study, seed) for seed in SEEDS]
    add(study, "pymoo NSGA-II, 200 × 500", theirs)
    for label, seconds in (("`auto`, a hundredth of that", min(taken for _, taken in theirs) / 100), ("`auto`", 5)):
        outcomes = [solve(study, seed=seed, seconds=seconds) for seed in SEEDS]
        add(study, label, [(outcome.evaluations, outcome.seconds) for outcome in outcomes])
    return rows
