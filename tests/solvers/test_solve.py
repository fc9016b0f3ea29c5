import itertools
import threading

import numpy as np
import pytest

from evplanner import InputError, evaluate, open_study
from evplanner.building.study import build_study
from solvers import solve
from solvers.auto.settling import Settling
from solvers.bound.sum_bound import SumBound
from solvers.front.archive import CHEAPEST, Archive, ends_of_range, site_set, weighted
from solvers.problem import problem
from solvers.problem.knapsack import fit_totals
from tests.builders import SHARED, feasible_by_brute_force, needs_shared, random_study, study_of


def figures(outcome):
    return [(plan.metrics, plan.evaluation.plan.stations) for plan in outcome.plans]


def scattered(points, **settings):
    rng = np.random.default_rng(5)
    rows = np.column_stack([rng.uniform(0, 30, (points, 2)), rng.integers(5, 60, points)]).tolist()
    chargers = "name,kw,price,min,max | fast,120,40,2,20"
    return study_of(
        {"time_value": 30, "fixed_cost": 600} | settings, demand=[["x", "y", "vehicles"], *rows], chargers=chargers
    )


def test_a_front_is_feasible_unbeaten_ranked_and_scored_by_the_evaluator():
    study = open_study("riverside")
    outcome = solve(study, iterations=70)
    points = np.array([[plan.metrics["station_cost"], plan.metrics["user_cost"]] for plan in outcome.plans])
    assert 20 <= len(points) <= 50
    assert (np.diff(points[points[:, 0].argsort(), 1]) < 0).all()
    assert [plan.score for plan in outcome.plans] == sorted((plan.score for plan in outcome.plans), reverse=True)
    for plan in outcome.plans:
        again = evaluate(study, plan.evaluation.plan)
        assert (again.metrics, again.violations) == (plan.metrics, ())


def test_the_front_runs_between_its_two_ends_and_holds_the_cheapest_plan():
    sheets = {
        "demand": "x,y,vehicles | 0,0,70 | 9,0,40 | 9,9,55",
        "chargers": "name,kw,price,min,max | fast,120,30,1,9",
    }
    study = study_of({"time_value": 10}, **sheets)
    everything, found = feasible_by_brute_force(study), solve(study, iterations=60).evaluations
    lean, cheapest, generous = (
        min(everything, key=lambda each: weighted(each, end))
        for end in (ends_of_range(study)[0], CHEAPEST, ends_of_range(study)[1])
    )
    costs = [each.metrics["station_cost"] for each in found]
    assert (min(costs), max(costs)) == (lean.metrics["station_cost"], generous.metrics["station_cost"])
    assert min(each.metrics["total_cost"] for each in found) == pytest.approx(cheapest.metrics["total_cost"])


def test_a_long_front_is_thinned_to_fifty_with_its_ends():
    sheets = {"demand": "x,y,vehicles | 0,0,9", "chargers": "name,kw,price,min,max | fast,120,30,1,700"}
    study = study_of({"objectives": "investment, charging_time_cost, utilisation", "time_value": 1}, **sheets)
    archive = Archive(study_of({"objectives": "investment, profit"}, **sheets))
    for count, plan in enumerate(feasible_by_brute_force(study)):
        plan.metrics["profit"] = count**0.5
        archive.add(plan)
    kept = sorted(each.metrics["power"] / 120 for each in archive.plans())
    assert (len(kept), kept[0], kept[-1]) == (50, 1, 700)


def test_one_objective_gives_runners_up_on_other_sites():
    outcome = solve(scattered(60, objectives="total_cost"), iterations=20)
    costs = [plan.metrics["total_cost"] for plan in outcome.plans]
    assert len({site_set(plan.evaluation) for plan in outcome.plans}) == len(costs) == 10
    assert costs == sorted(costs)


@pytest.mark.parametrize("name", ["riverside", "free-placement", "charge-and-swap"])
def test_a_seed_and_an_iteration_count_repeat(name):
    first, again = (solve(open_study(name), seed=4, iterations=14) for _ in range(2))
    assert (figures(first), first.bound) == (figures(again), again.bound)


def test_even_one_iteration_gives_a_bound():
    outcome = solve(open_study("riverside"), iterations=1)
    assert 0.9 < outcome.bound / outcome.plans[0].metrics["total_cost"] <= 1


@pytest.mark.refuted_bound
@pytest.mark.parametrize("solver", ["auto", "exact"])
def test_a_bound_that_a_plan_refutes_is_logged_once_never_shown_and_ends_nothing(solver, monkeypatch, caplog):
    monkeypatch.setattr(SumBound, "value", property(lambda _: 1e12))
    seen = []
    study = scattered(14, objectives="total_cost")
    outcome = solve(study, solver, iterations=40, progress=lambda progress: seen.append(progress.bound))
    assert (outcome.bound, set(seen), outcome.iterations >= 40) == (None, {None}, True)
    assert caplog.text.count("is dropped") == 1


def test_stopping_keeps_the_best_plans():
    stop, seen = threading.Event(), []

    def stop_at_first_plans(progress):
        seen.extend(progress.plans)
        if seen:
            stop.set()

    outcome = solve(open_study("riverside"), seconds=600, stop=stop, progress=stop_at_first_plans)
    assert outcome.stopped
    assert min(plan.metrics["total_cost"] for plan in outcome.plans) <= min(each.metrics["total_cost"] for each in seen)


@pytest.mark.parametrize(
    "limits",
    [
        {"budget": 7000},
        {"grid_kw": 9500},
        {"operating_hours": 6},
        {"max_distance": 4},
        {"min_spacing": 9, "max_spacing": 11},
        {"vehicle_range": 4},
        {"station_vehicles_min": 500, "station_vehicles_max": 620},
        {"max_peak_wait": 0.05, "stations_max": 8},
        {"assignment": "directed", "station_vehicles_max": 400, "stations_max": 13},
        {"placement": "anywhere", "vehicle_range": 3, "max_distance": 7},
    ],
    ids=str,
)
def test_limits_that_bind_are_met(limits):
    free = solve(scattered(150, objectives="total_cost"), iterations=4).plans[0]
    study = scattered(150, objectives="total_cost", **limits)
    assert not evaluate(study, free.evaluation.plan).feasible
    outcome = solve(study, iterations=20)
    assert outcome.plans[0].evaluation.feasible
    if not study.anywhere:
        # A limit can only raise the least cost, so the bound should reach what it does with none.
        assert 0.97 * free.metrics["total_cost"] <= outcome.bound <= outcome.plans[0].metrics["total_cost"]


def test_a_station_placed_anywhere_finds_the_fermat_point():
    demand = f"x,y,vehicles | 0,0,1 | 2,0,1 | 1,{3**0.5},1"
    outcome = solve(study_of({"placement": "anywhere", "objectives": "total_cost"}, demand=demand), iterations=20)
    assert outcome.plans[0].evaluation.plan.stations[0].position == pytest.approx((1, 3**-0.5), abs=1e-3)
    assert outcome.bound is None
    assert "No lower bound" in outcome.proof


def test_short_lists_grow_and_keep_the_bound_valid(monkeypatch):
    study = scattered(300, objectives="total_cost")
    best = solve(study, iterations=25).plans[0].metrics["total_cost"]
    monkeypatch.setattr(problem.Problem, "_first_width", lambda *_: 6)
    outcome = solve(study, iterations=40)
    assert 0.97 * best <= outcome.bound <= best
    assert outcome.plans[0].metrics["total_cost"] <= 1.003 * best


def test_a_sample_of_the_sites_is_said_and_gives_no_bound(monkeypatch):
    monkeypatch.setattr(problem, "_MOST_PAIRS", 20_000)
    outcome = solve(scattered(300, objectives="total_cost"), iterations=10)
    assert (bool(outcome.plans), outcome.bound) == (True, None)
    assert "sample of the sites" in outcome.notes[0]


def test_with_no_proof_the_nearest_miss_is_shown_and_nothing_is_called_impossible():
    study = study_of({"max_distance": 1, "stations_max": 1}, demand="id,x,y,vehicles | a,0,0,5 | b,4,0,5 | c,9,0,5")
    headline, reason = solve(study, iterations=10).why_none
    assert "may still exist" in headline
    assert "It would pass with max_distance = 5." in reason
    assert "impossible" in solve(study, "exact").why_none[0]


@pytest.mark.parametrize("seed", range(20))
def test_designs_fit_the_totals_nearly_as_well_as_any_could(seed):
    rng = np.random.default_rng(seed)
    kw = np.cumsum(rng.integers(1, 5, (4, 5)), axis=1).astype(float)
    investment, cost = kw * rng.uniform(1, 2, (4, 1)), rng.uniform(20, 60, (4, 1)) / kw + 30
    usage, stations = np.array([investment, kw]), np.arange(4)
    low, high = np.array([0, kw[:, 1].sum()]), np.array([investment[:, 2].sum(), kw[:, 3].sum()])

    def value(chosen):
        totals = usage[:, stations, chosen].sum(axis=1)
        return cost[stations, chosen].sum() if ((low <= totals) & (totals <= high + 1e-9)).all() else np.inf

    most = np.append(high + 1e-9, -low)
    binds = np.isfinite(most) & (most != 0)
    best = min(value(list(chosen)) for chosen in itertools.product(range(5), repeat=4))
    assert value(fit_totals(cost, np.concatenate([usage, -usage])[binds], most[binds])[0]) <= 1.005 * best < np.inf


def test_exact_finds_lis_nine_plans():
    outcome = solve(open_study("three-objectives"), "exact")
    assert (len(outcome.plans), outcome.optimal, outcome.gap) == (9, True, 0)


def test_exact_proves_a_directed_study_with_highs():
    outcome = solve(open_study("connected-range", settings={"vehicle_range": ""}), "exact")
    assert (outcome.optimal, outcome.gap) == (True, 0)
    assert "HiGHS" in outcome.notes[0]


def test_an_exact_run_that_is_cut_short_claims_nothing():
    outcome = solve(open_study("three-objectives"), "exact", iterations=50)
    assert outcome.plans
    assert not outcome.optimal
    assert "Tried 50 of 6,435" in outcome.notes[0]


@pytest.mark.parametrize(
    ("name", "reason"), [("free-placement", "anywhere"), ("charge-and-swap", "swap"), ("riverside", "too many")]
)
def test_exact_refuses_with_the_reason(name, reason):
    with pytest.raises(InputError, match=reason):
        solve(open_study(name), "exact")


@pytest.mark.parametrize("seed", range(25))
def test_any_objectives_with_stations_anywhere_or_on_sites(seed):
    names = np.random.default_rng(seed).choice(
        ["worst_distance", "peak_wait", "stations", "profit", "utilisation", "coverage"], 2, replace=False
    )
    study = random_study(seed, points=6, sites=8, limits=False, objectives=",".join(names))
    if seed % 2 and "Distances" not in study.tables:
        study = random_study(seed, points=6, sites=8, limits=False, objectives=",".join(names), placement="anywhere")
    outcome = solve(study, iterations=12)
    assert outcome.plans
    assert all(evaluate(study, plan.evaluation.plan).feasible for plan in outcome.plans)


@needs_shared
@pytest.mark.parametrize("name", sorted(path.name for path in (SHARED / "studies").glob("*")))
@pytest.mark.slow
def test_every_shared_study_has_feasible_plans(name):
    assert solve(open_study(SHARED / "studies" / name), iterations=10).plans[0].evaluation.feasible


@needs_shared
@pytest.mark.parametrize(
    ("name", "settings", "optimum"),
    [
        ("mean_distance", {}, 2.982127),
        ("coverage", {}, 875_247 / 955_113),
        ("worst_distance", {}, 7.403064),
        ("stations", {"stations_min": "", "stations_max": "", "max_distance": 5}, 8),
    ],
)
def test_san_franciscos_published_optima(name, settings, optimum):
    study = open_study(SHARED / "studies" / "san-francisco", settings={"objectives": name} | settings)
    assert solve(study).plans[0].metrics[name] == pytest.approx(optimum, abs=1e-6)


@needs_shared
def test_chicago_solves():
    from benchmarks.cases import chicago

    assert len(solve(build_study(chicago()), iterations=25).plans) >= 10


def crowded_sites(*more_sites):
    rng = np.random.default_rng(0)
    demand = [["x", "y", "vehicles"], *([*rng.uniform(0, 10, 2), int(rng.integers(4, 30))] for _ in range(30))]
    sites = [["x", "y", "fixed_cost"], *([*rng.uniform(0, 10, 2), int(rng.integers(10, 50))] for _ in range(12))]
    settings, levels = (
        {"assignment": "directed", "objectives": "total_cost"},
        "name,service,cost,capacity | l,charge,100,60",
    )
    return study_of(settings, demand=demand, sites=[*sites, *more_sites], levels=levels)


@pytest.mark.slow
def test_a_site_that_is_priced_out_does_not_blunt_the_proof():
    plain, with_it = (solve(crowded_sites(*more), "exact") for more in ([], [[5, 5, 1e14]]))
    assert (plain.optimal, with_it.optimal, with_it.bound) == (True, True, pytest.approx(plain.bound, rel=1e-9))


@pytest.mark.slow
def test_highs_cut_short_states_its_gap():
    study = open_study("connected-range", settings={"range_factor": 0.6})
    outcome = solve(study, "exact", iterations=1)
    assert not outcome.optimal
    assert 0.6 * 89_743_625 < outcome.bound < 89_743_625 <= round(outcome.plans[0].metrics["total_cost"])


def test_the_least_peak_wait_is_no_worse_than_that_of_the_least_mean_wait():
    by_peak, by_mean = (
        solve(scattered(12, objectives=name), iterations=60).plans[0] for name in ("peak_wait", "mean_wait")
    )
    assert by_peak.metrics["peak_wait"] <= max(by_mean.metrics["peak_wait"], 1e-9)


@pytest.mark.slow
def test_a_run_with_no_budget_ends_even_if_it_keeps_gaining(monkeypatch):
    monkeypatch.setattr(Settling, "_breaks_ground", lambda *_: True)
    monkeypatch.setattr(Archive, "add", lambda archive, plan, add=Archive.add: add(archive, plan) or True)
    assert solve(scattered(5)).plans
