"""The annealing, held against the evaluator move by move, and against every plan of small studies."""

import numpy as np
import pytest

from evplanner import evaluate, open_study
from evplanner.advice.impossible import why_impossible
from evplanner.errors import InputError
from evplanner.schema.metrics import METRICS
from evplanner.scoring.sums import coefficients_of
from evplanner.scoring.total_limits import total_limits
from solvers import solve
from solvers.front.archive import weighted
from solvers.operators.annealing.kernels.annealing import walk
from solvers.problem.problem import Problem
from solvers.registry import SOLVERS
from solvers.search.state import SearchState
from solvers.search.task import Goal, Task
from tests import extensions
from tests.builders import SHARED, feasible_by_brute_force, needs_shared, random_choice_study, study_of
from tests.city_builders import random_city
from tests.solvers.test_against_brute_force import points_of

OBJECTIVES = sorted(METRICS.keys() - {"least_coverage"})
SUMS = sorted(
    set(OBJECTIVES) - {"worst_distance", "peak_wait", "utilisation", "load_factor", "mean_wait", "lost_share"}
)


def walked(study, weights, steps=40):
    """The plan after each of some random moves, with the kernel's running totals."""
    task = Task(Problem(study), None, Goal(weights), seed=12345)
    search = SearchState(task, task.diversions())
    options = np.zeros((steps, len(search.state.site_years)), dtype=np.int64)
    sites = np.zeros((steps, len(search.state.clients)), dtype=np.int64)
    totals = np.zeros((steps, len(search.state.rows)))
    walk(search.state, steps, options, sites, totals)
    return (
        search,
        [evaluate(study, task.problem.plan_of(search.solution(*each))) for each in zip(options, sites, strict=True)],
        totals,
    )


@pytest.mark.parametrize("seed", range(2 * len(SUMS)))
def test_each_incremental_update_agrees_with_the_evaluator(seed):
    name = SUMS[seed % len(SUMS)]
    study = random_choice_study(seed, points=14, sites=8, limits=False, halving_minutes=(0.05, 3)[seed % 2])
    search, plans, totals = walked(study, {name: 1.0})
    assert len({tuple(each.plan.stations) for each in plans}) > 2
    expected = [weighted(plan, {name: 1.0}) for plan in plans]
    assert totals[:, 0] + search.constant == pytest.approx(expected, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("seed", range(len(SUMS) + 9))
def test_each_update_agrees_with_the_evaluator_over_years_and_under_every_assignment(seed, monkeypatch):
    sums = [name for name in SUMS if name != "charge_points"]
    name = [*sums, *["least_coverage", "total_cost", "total_cost"] * 3, "charge_points"][seed]
    assignment = ("nearest", "directed", "choice")[(seed + seed // 3) % 3]
    swap = assignment != "choice" and seed % 5 == 4
    study = random_city(
        seed,
        assignment,
        points=8,
        sites=7,
        years=3,
        swap=swap,
        waiting_places=2,
        lost_trip_factor=int(assignment != "choice"),
    )
    # The kernel holds the diversion of swap drivers fixed, so here the evaluator does too.
    diversion = np.full(len(study.demand), 0.25)
    monkeypatch.setattr(Task, "diversions", lambda _: [diversion] * len(study.each_year))
    monkeypatch.setattr("evplanner.scoring.assignment._diversion", lambda *_: diversion)
    search, plans, totals = walked(study, {name: 1.0}, steps=24)
    on_totals = {
        end.name for each in study.phases for row in total_limits(each) for end in (row.least, row.most) if end
    }
    assert not {each.limit for plan in plans for each in plan.violations} & {"chargers", "status"}
    # Where a point has no station in reach, the kernel has a penalty in place of the evaluator's figures.
    is_sold = "served_visits" in coefficients_of(study, name)
    is_stranded = [is_sold and any(year.traffic.stranded.any() for year in plan.each_year) for plan in plans]
    finite = [at for at, plan in enumerate(plans) if np.isfinite(plan.metrics[name]) and not is_stranded[at]]
    assert len(finite) > 3
    expected = [weighted(plans[at], {name: 1.0}) for at in finite]
    assert totals[finite, 0] + search.constant == pytest.approx(expected, rel=1e-4, abs=1e-4)
    holds = (totals <= search.state.rows["limit"]).all(axis=1)
    assert holds.tolist() == [not on_totals & {each.limit for each in plan.violations} for plan in plans]


@pytest.mark.parametrize("seed", range(24))
def test_the_kernel_and_the_evaluator_agree_on_what_is_feasible(seed, monkeypatch):
    extensions.add_limits(monkeypatch, extensions.random_limits(seed))
    study = random_choice_study(seed, points=10, sites=6, halving_minutes=2)
    on_totals = {end.name for limit in total_limits(study) for end in (limit.least, limit.most) if end}
    search, plans, totals = walked(study, {"profit": 1.0})
    holds = (totals <= search.state.rows["limit"]).all(axis=1)
    assert holds.tolist() == [not on_totals & {each.limit for each in plan.violations} for plan in plans]
    others = {each.limit for each in plans[-1].violations} - on_totals - {"status"}
    assert bool(search.run["violators"] or search.run["layout"]) == bool(others)


def check_against_brute_force(study, iterations):
    names = study.settings.objectives
    everything = points_of(feasible_by_brute_force(study), names)
    outcome = solve(study, iterations=iterations)
    assert bool(outcome.plans) == bool(len(everything))
    assert not (len(everything) and why_impossible(study))
    assert outcome.bound is None
    ours = points_of(outcome.evaluations, names)
    for point in everything[np.isfinite(everything).all(axis=-1)] if len(everything) else ():
        assert (ours <= point + 1e-4 * np.abs(point) + 1e-7 + 1e-9 * np.ptp(ours, axis=0)).all(axis=1).any()


@pytest.mark.parametrize("seed", range(20))
def test_one_objective_equals_brute_force(seed):
    name = ("profit", "total_cost", OBJECTIVES[seed % len(OBJECTIVES)])[min(seed % 4, 2)]
    check_against_brute_force(random_choice_study(seed, objectives=name), iterations=14)


@pytest.mark.parametrize("seed", range(106, 110))
@pytest.mark.slow
def test_the_whole_front_equals_brute_force(seed):
    rng = np.random.default_rng(seed)
    names = ["profit", *rng.choice(sorted(set(OBJECTIVES) - {"profit", "user_cost"}), 1 + seed % 2, replace=False)]
    check_against_brute_force(random_choice_study(seed, sites=3, objectives=",".join(names)), iterations=100)


def test_the_front_of_profit_and_user_cost_runs_from_the_most_profitable_plan():
    study = random_choice_study(
        5, rivals=2, limits=False, objectives="profit,user_cost", time_value=10, road_join="node"
    )
    everything = feasible_by_brute_force(study)
    lean = max(everything, key=lambda each: each.metrics["profit"] - each.metrics["user_cost"] / 20)
    best = max(plan.metrics["profit"] for plan in solve(study, iterations=40).plans)
    assert lean.metrics["profit"] > 0
    assert best == pytest.approx(lean.metrics["profit"])


def test_the_same_seed_and_iterations_give_the_same_plans():
    study = open_study("riverside-rivals")
    one, other = ([plan.evaluation.plan.stations for plan in solve(study, iterations=12).plans] for _ in range(2))
    assert one == other
    assert len(one) > 1


@pytest.mark.parametrize("sites", ["id,x,y,status,kw | r,1,0,rival,50", "id,x,y,status | far,900,0,"])
def test_with_no_site_worth_having_the_plan_is_empty(sites):
    study = study_of({"assignment": "choice", "objectives": "profit"}, demand="x,y,vehicles | 0,0,9", sites=sites)
    best = solve(study, iterations=3).plans[0]
    assert best.evaluation.plan.stations == ()
    assert not np.isnan(list(best.metrics.values())).any()


@pytest.mark.parametrize("solver", sorted(SOLVERS.keys() - {"auto"}))
def test_the_other_solvers_refuse_choice_by_name(solver):
    with pytest.raises(InputError, match="assignment = choice"):
        solve(random_choice_study(1), solver, iterations=1)


@needs_shared
def test_berlin_is_close_to_the_best_known():
    best = solve(open_study(SHARED / "studies" / "berlin"), iterations=6).plans[0]
    assert best.metrics["profit"] == pytest.approx(3_994_030, rel=0.002)
