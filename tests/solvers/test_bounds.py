"""Each bound holds against every plan of a small study, and comes close where a useless one would not."""

import numpy as np
import pytest

from evplanner import open_study
from evplanner.building.study import build_study
from evplanner.export.as_json import outcome_json
from evplanner.export.workbook import export_workbook
from evplanner.reopening import saved_export
from evplanner.schema.metrics import METRICS
from solvers import solve
from solvers.bound.cover_bound import CoverBound
from solvers.problem.problem import Problem
from tests.builders import feasible_by_brute_force, random_choice_study, random_study, study_of, table
from tests.city_builders import feasible_schedules, random_city
from tests.solvers.test_solve import scattered

OWN = ["profit", "coverage", "mean_distance", "worst_distance", "user_cost", "investment", "mean_wait", "stations"]


def best_of_all(study):
    metric = METRICS[study.settings.objectives[0]]
    values = [each.metrics[metric.name] for each in feasible_by_brute_force(study)]
    return min(values, key=lambda value: metric.sign * value, default=None)


@pytest.mark.parametrize("seed", range(500, 524))
def test_no_plan_beats_the_bound_on_the_studys_own_objective(seed):
    name = OWN[seed % len(OWN)]
    directed = seed % 5 == 0
    study = random_study(seed, points=3 if directed else 5, sites=3, directed=directed, objectives=name)
    best = best_of_all(study)
    outcome = solve(study, iterations=8)
    assert outcome.bound is None
    if best is None:
        assert (outcome.plans, outcome.objective_bound) == ((), None)
    else:
        assert METRICS[name].sign * (outcome.objective_bound - best) <= 1e-9 * abs(best)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("coverage", {"cover_radius": 5, "stations_max": 12}),
        ("mean_distance", {"stations_max": 12}),
        ("mean_distance", {"budget": 12_000}),
        ("profit", {"max_distance": 7, "price_per_kwh": 1.4}),
    ],
    ids=str,
)
def test_the_bound_on_a_sum_is_close(name, settings):
    outcome = solve(scattered(80, objectives=name, **settings), iterations=20)
    value = outcome.plans[0].metrics[name]
    assert outcome.objective_bound == pytest.approx(value, rel=0.03)
    assert f"{METRICS[name].label}: no plan can be better than" in outcome.proof


@pytest.mark.parametrize("seed", range(8))
def test_no_plan_wins_more_of_the_market_than_the_bound(seed):
    study = random_choice_study(seed, sites=3, objectives="market_share", size_weight=0)
    best = best_of_all(study)
    bound = solve(study, iterations=3).objective_bound
    assert bound is None if best is None else best <= bound + 1e-12


@pytest.mark.parametrize("limit", [{"stations_max": 4}, {"budget": 1300}], ids=str)
def test_the_bound_on_the_market_share_is_close(limit):
    rng = np.random.default_rng(1)
    demand = [["x", "y", "vehicles"], *([*rng.uniform(0, 10, 2), 10] for _ in range(100))]
    sites = [["x", "y", "status", "kw"]]
    sites += [[*rng.uniform(0, 10, 2), *(("rival", 100) if at < 5 else (None, None))] for at in range(35)]
    levels = "name,service,cost,capacity,kw | one,charge,300,1e9,100"
    settings = {"assignment": "choice", "objectives": "market_share", "halving_minutes": 2} | limit
    outcome = solve(study_of(settings, demand=demand, sites=sites, levels=levels), iterations=4)
    share = outcome.plans[0].metrics["market_share"]
    assert share <= outcome.objective_bound < 1.1 * share < 0.8


def rival_town(years=None, **settings):
    rng = np.random.default_rng(2)
    demand = [["x", "y", "vehicles"], *([*rng.uniform(0, 12, 2), 600] for _ in range(120))]
    sites = [["x", "y", "status", "kw"]]
    sites += [[*rng.uniform(0, 12, 2), *(("rival", 300) if at < 60 else (None, None))] for at in range(100)]
    sheets = {"chargers": "name,kw,price,min,max | fast,150,40000,1,8"} | ({"years": years} if years else {})
    money = {"fixed_cost": 60_000, "price_per_kwh": 0.6, "purchase_per_kwh": 0.3, "kwh_per_visit": 25}
    usual = {"assignment": "choice", "objectives": "profit", "days_per_year": 365, "visits_per_vehicle": 0.1}
    usual |= {"discount_rate": 0.08, "life_years": 10, "budget": 2_000_000}
    return study_of(usual | money | settings, demand=demand, sites=sites, **sheets)


@pytest.mark.parametrize("seed", range(30))
def test_no_plan_among_rivals_beats_the_bound_where_size_draws_visits(seed):
    name = ("profit", "profit", "market_share", "energy", "coverage", "mean_distance")[seed % 6]
    study = random_choice_study(seed, sites=3, objectives=name, limits=seed % 4 > 0)
    best = best_of_all(study)
    bound = solve(study, iterations=3).objective_bound
    if name in ("profit", "market_share", "energy"):
        assert (bound is None) == (best is None)
    assert bound is None or METRICS[name].sign * (bound - best) <= 1e-9 * abs(best)


@pytest.mark.parametrize(
    "years", [None, "year,demand_factor,cost_factor,budget | 2030,1,1,900000 | 2034,1.5,0.8,600000"]
)
@pytest.mark.parametrize("name", ["profit", "coverage"])
def test_the_bound_among_rivals_is_close(name, years):
    outcome = solve(
        rival_town(years, objectives=name, cover_radius=1, budget=None if years else 900_000), iterations=10
    )
    value = outcome.plans[0].metrics[name]
    assert 0 < value <= outcome.objective_bound < (1.15 if years else 1.1) * value


def test_the_bound_among_rivals_counts_the_drivers_who_are_turned_away():
    roomy, crowded = (solve(rival_town(waiting_places=places, kwh_per_visit=60), iterations=10) for places in (60, 0))
    assert crowded.plans[0].metrics["profit"] <= crowded.objective_bound < roomy.plans[0].metrics["profit"]


@pytest.fixture(scope="module")
def free():
    return solve(scattered(80, objectives="total_cost", time_value=120), iterations=20)


@pytest.mark.parametrize("limit", ["budget", "grid_kw", "min_spacing"])
def test_a_limit_that_binds_raises_the_bound_to_near_the_plan(limit, free):
    metrics = free.plans[0].metrics
    value = {"budget": 0.6 * metrics["investment"], "grid_kw": 0.8 * metrics["power"], "min_spacing": 9}[limit]
    outcome = solve(scattered(80, objectives="total_cost", time_value=120, **{limit: value}), iterations=30)
    assert outcome.bound > 1.01 * metrics["total_cost"]
    assert 0 <= outcome.gap < 0.02


def test_a_limit_that_hardly_binds_leaves_the_bound_no_weaker(free):
    budget = 0.999 * free.plans[0].metrics["investment"]
    outcome = solve(scattered(80, objectives="total_cost", time_value=120, budget=budget), iterations=20)
    assert outcome.bound > free.bound * (1 - 1e-4)


def test_two_stations_that_exist_may_be_close_in_the_bound_too():
    sheets = {"demand": "x,y,vehicles | 0,0,50 | 1,0,50", "levels": "name,service,cost,capacity | one,charge,9,60"}
    sites = "x,y,status,level | 0,0,existing,one | 1,0,existing,one | 0.5,0,, | 9,0,,"
    settings = {"objectives": "total_cost", "min_spacing": 5, "cost_per_km": 1}
    outcome = solve(study_of(settings, sites=sites, **sheets), iterations=5)
    assert outcome.bound == outcome.plans[0].metrics["total_cost"] == 0


def test_a_bound_below_zero_is_in_the_json_and_opens_again(tmp_path):
    outcome = solve(scattered(20, objectives="profit", price_per_kwh=0.8, max_distance=9), iterations=8)
    assert outcome.plans[0].metrics["profit"] <= outcome.objective_bound < 0
    assert outcome_json(outcome)["objective_bound"] == outcome.objective_bound
    path = tmp_path / "plans.xlsx"
    export_workbook(outcome, path)
    assert saved_export(open_study(path), path).outcome.objective_bound == pytest.approx(outcome.objective_bound)


def test_the_bound_on_the_longest_trip_does_not_hang_on_the_weights_of_a_shorter_radius():
    study = scattered(150, objectives="worst_distance", stations_max=6)
    longest = solve(study, iterations=12).plans[0].metrics["worst_distance"]
    values = []
    for weight in (0, 1000):
        bound = CoverBound(Problem(study))
        bound._weights += weight
        while not bound.converged:
            bound.step(longest)
        values.append(bound.value)
    assert longest >= values[1] == pytest.approx(values[0], rel=0.02)
    assert values[0] > 0.9 * longest


@pytest.mark.parametrize("seed", range(600, 630))
def test_no_schedule_beats_the_bound_over_years(seed):
    assignment = ("nearest", "directed", "choice")[seed % 3]
    name = ("profit", "coverage")[seed % 2] if assignment == "choice" else ("total_cost", "investment")[seed % 4 == 0]
    study = random_city(seed, assignment, points=2 if assignment == "directed" else 4, objectives=name)
    sign = METRICS[name].sign
    best = min((sign * each.metrics[name] for each in feasible_schedules(study)), default=None)
    bound = solve(study, iterations=4).objective_bound
    if name != "coverage":
        assert (bound is None) == (best is None)
    assert bound is None or sign * bound <= best + 1e-9 * abs(best)


@pytest.mark.parametrize("prices", [(1, 1, 1), (1, 0.8, 0.6), (1, 1.2, 1.5)], ids=str)
def test_the_bound_over_years_is_close(prices):
    book = scattered(80, objectives="total_cost", time_value=120).book()
    rows = [[2030 + 3 * at, 1 + at / 2, price] for at, price in enumerate(prices)]
    book.tables["Years"] = table("Years", [["year", "demand_factor", "cost_factor"], *rows])
    outcome = solve(build_study(book), iterations=30)
    assert 0 <= outcome.gap < 0.04
    assert "proven within" in outcome.proof
