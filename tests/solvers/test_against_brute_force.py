"""Every plan of a small random study is scored, and each solver, the bound and the proofs are held to the result."""

import numpy as np
import pytest

from evplanner.advice.impossible import why_impossible
from evplanner.arrays import times
from evplanner.building.study import build_study
from evplanner.schema.metrics import METRICS
from solvers import solve
from solvers.exact import applicability
from solvers.exact.formulation import Formulation
from solvers.problem.design_table import DesignTable
from tests.builders import (
    evaluate,
    every_design,
    feasible_by_brute_force,
    random_book,
    random_choice_study,
    random_study,
    table,
    with_money,
)


def points_of(evaluations, names):
    return np.array([[METRICS[name].sign * each.metrics[name] for name in names] for each in evaluations])


def covers(ours, theirs):
    return (ours <= theirs + 1e-8 * np.abs(theirs) + 1e-12).all(axis=1).any()


def plain_lower_bound(study):
    """Each visit's cheapest trip, and the least investment of any one station."""
    settings, spots = study.settings, study.sites.spots(np.flatnonzero(~study.sites.excluded))
    km, hours = study.travel.matrix(np.arange(len(study.demand)), spots)
    visits = study.charge_visits + study.swap_visits
    trips = (settings.cost_per_km * km + times(settings.time_value, hours)).min(axis=1)
    designs = study.equipment.tabulate(every_design(study))
    station = min(study.investment(row, designs).min() for row in spots.rows)
    return times(visits, trips).sum() + station


@pytest.mark.slow
def test_the_bound_is_close_where_nothing_is_dropped_from_it():
    simple = {"directed": True, "swap": False, "limits": False, "lost_trip_factor": 0}
    outcomes = (solve(random_study(seed, points=12, sites=6, **simple), iterations=30) for seed in range(12))
    gaps = [outcome.gap for outcome in outcomes if outcome.plans]
    assert len(gaps) >= 9
    assert 0 < np.median(gaps) < 0.03


@pytest.mark.parametrize("seed", range(18))
def test_least_total_cost_and_its_bound(seed):
    directed = seed % 4 == 0
    study = random_study(seed, directed=directed, points=3 if directed else 5, sites=3 if directed else 4)
    costs = [each.metrics["total_cost"] for each in feasible_by_brute_force(study)]
    outcome = solve(study, iterations=30)
    if not costs:
        assert not outcome.plans
        assert outcome.impossible or outcome.nearest_miss.violations
        return
    assert not why_impossible(study)
    assert outcome.plans[0].metrics["total_cost"] == pytest.approx(min(costs), rel=1e-9)
    assert 0.99 * plain_lower_bound(study) <= outcome.bound <= min(costs)


@pytest.mark.parametrize("seed", range(100, 112))
def test_enumeration_finds_the_whole_front_for_any_objectives(seed):
    rng = np.random.default_rng(seed)
    names = rng.choice(
        sorted(METRICS.keys() - {"user_cost", "load_factor", "least_coverage"}), rng.integers(1, 4), replace=False
    ).tolist()
    study = random_study(seed, directed=False, swap=False, objectives=",".join(names))
    everything, outcome = points_of(feasible_by_brute_force(study), names), solve(study, "exact")
    assert (outcome.optimal, bool(outcome.impossible)) == (len(everything) > 0, len(everything) == 0)
    ours = points_of(outcome.evaluations, names)
    assert all(covers(ours, point) for point in everything)
    assert len(names) == 1 or not any(covers(np.delete(ours, at, axis=0), point) for at, point in enumerate(ours))


@pytest.mark.parametrize("seed", range(200, 210))
def test_the_integer_programme_has_the_same_optimum(seed):
    name = ("total_cost", "worst_distance", "coverage", "investment", "mean_distance")[seed % 5]
    directed, no_queue_cost = seed % 3 == 0, {"time_value": 0, "lost_visit_cost": 0, "lost_trip_factor": 0}
    study = random_study(
        seed,
        points=3 + (not directed),
        sites=3 + (not directed),
        directed=directed,
        swap=False,
        objectives=name,
        **no_queue_cost,
    )
    everything = points_of(feasible_by_brute_force(study), [name])
    if why_impossible(study):
        assert not len(everything)
        return
    assert applicability.against_programming(study) is None
    formulation = Formulation(DesignTable(study))
    answer = formulation.programme.solve(60, None)
    assert (answer.proven, answer.values is None) == (True, len(everything) == 0)
    if len(everything):
        found = evaluate(study, formulation.plan(answer.values))
        assert found.feasible
        assert [*points_of([found], [name])[0], answer.bound + formulation.constant] == pytest.approx(
            [everything.min()] * 2, abs=1e-6
        )


@pytest.mark.parametrize("seed", range(300, 310))
def test_every_solver_and_the_bound_honour_the_newer_costs(seed):
    directed = seed % 4 == 0
    book = random_book(seed, 3 if directed else 5, 3 if directed else 4, swap=False, directed=directed)
    study = build_study(with_money(book, seed))
    costs = [each.metrics["total_cost"] for each in feasible_by_brute_force(study)]
    outcome = solve(study, iterations=30)
    assert [plan.metrics["total_cost"] for plan in outcome.plans[:1]] == pytest.approx(sorted(costs)[:1])
    if costs:
        assert 0 < outcome.bound <= min(costs)
    if costs and not directed:
        assert solve(study, "exact").plans[0].metrics["total_cost"] == pytest.approx(min(costs))
        assert solve(study, "nsga2", iterations=15).plans[0].metrics["total_cost"] == pytest.approx(min(costs))


@pytest.mark.parametrize("seed", range(400, 408))
def test_the_limit_on_unserved_visits_and_the_load_factor_without_choice(seed):
    name = ("total_cost", "load_factor")[seed % 2]
    tight = {"waiting_places": 0, "max_unserved_share": 0.1, "lost_visit_cost": 0, "objectives": name}
    study = random_study(seed, swap=False, directed=False, limits=False, **tight)
    best = np.sort(points_of(feasible_by_brute_force(study), [name]).ravel())[:1]
    for solver, iterations in (("auto", 40), ("nsga2-chaos", 15)):
        found = points_of(solve(study, solver, iterations=iterations).evaluations, [name]).ravel()
        assert np.sort(found)[:1] == pytest.approx(best)


@pytest.mark.parametrize("seed", range(300, 308))
def test_with_a_queue_that_carries_over(seed):
    directed = seed % 3 == 0
    book = random_book(seed, directed=directed, points=3 if directed else 5, sites=3, queue="continuous", time_value=30)
    book.tables["Profile"] = table("Profile", [["hour", "share"], *([hour, 1 + 5 * (hour > 19)] for hour in range(24))])
    study = build_study(book)
    costs = [each.metrics["total_cost"] for each in feasible_by_brute_force(study)]
    outcome = solve(study, iterations=20)
    assert [plan.metrics["total_cost"] for plan in outcome.plans[:1]] == pytest.approx(sorted(costs)[:1], rel=1e-9)
    assert not costs or outcome.bound <= min(costs)


@pytest.mark.parametrize("seed", range(6))
def test_with_a_queue_that_carries_over_under_choice(seed):
    study = random_choice_study(seed, sites=3, queue="continuous")
    profits = sorted(each.metrics["profit"] for each in feasible_by_brute_force(study))
    assert [plan.metrics["profit"] for plan in solve(study, iterations=3).plans[:1]] == pytest.approx(profits[-1:])
