"""The searches for full stations, for covers and for linked networks, each against a method that shares no code."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linprog, milp
from scipy.sparse.csgraph import connected_components

from solvers import solve
from solvers.exact.formulation import Formulation
from solvers.front.archive import CHEAPEST
from solvers.operators.packing.flows import Flows
from solvers.operators.packing.problem import Allocation, CapacitatedProblem
from solvers.operators.packing.region import Region
from solvers.operators.packing.search import CapacitySearch
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.kernels import search as swap_kernels
from solvers.operators.swaps.operator import Swaps
from solvers.problem.design_table import DesignTable
from solvers.problem.problem import Problem
from solvers.search.task import Goal, Task
from tests.builders import evaluate, study_of
from tests.solvers.test_kernels import search_of

ONE_LEVEL = "name,service,cost,capacity | any,charge,300,1e9"
NO_SIGNAL = np.zeros(1)


def town(seed, points, levels=ONE_LEVEL, sites=None, **settings):
    rng = np.random.default_rng(seed)
    rows = np.column_stack([rng.uniform(0, 20, (points, 2)), rng.integers(5, 36, points)]).tolist()
    sheets = {"demand": [["x", "y", "vehicles"], *rows], "levels": levels} | ({"sites": sites} if sites else {})
    return study_of({"objectives": "total_cost", "cost_per_km": 0.2, "time_value": 0} | settings, **sheets)


def full_town(seed, points=24, sites=8, **settings):
    """Odd seeds have two levels to choose from, and even ones a capacity at each site. One site is required."""
    rng = np.random.default_rng([seed, 1])
    rows = [["x", "y", "fixed_cost", "capacity", "status"]]
    for site in range(sites):
        capacity = None if seed % 2 else int(rng.integers(70, 170))
        rows.append([*rng.uniform(0, 20, 2), int(rng.integers(0, 200)), capacity, "required" if site == 0 else None])
    levels = "name,service,cost,capacity | small,charge,300,80 | large,charge,520,150"
    return town(seed, points, levels, rows, assignment="directed", **settings)


def problem_of(study):
    choice = SiteChoice(Task(Problem(study), Swaps(), Goal(CHEAPEST)), np.zeros(0))
    choice.likely_count = 4
    problem = CapacitatedProblem(choice)
    return problem, Allocation(np.arange(len(choice.kinds)), problem.near["site"][:, 0].astype(np.int64))


def cheapest_flow(region, opened):
    sizes = region.sizes[opened]
    costs = region.trips[sizes["facility"]] + sizes["slope"][:, None]
    stations, clients = costs.shape
    into = np.kron(np.eye(stations), np.ones(clients))
    flow = linprog(costs.ravel(), into, sizes["room"], np.tile(np.eye(clients), stations), region.loads)
    return flow.fun + sizes["fixed"].sum() if flow.success else np.inf


@pytest.mark.parametrize("seed", range(4))
def test_annealing_over_flows_finds_the_sites_that_a_linear_programme_of_every_set_does(seed):
    problem, plan = problem_of(full_town(2 * seed, sites=7))
    region = Region(problem, plan, plan.opened)
    rooms = region.sizes["room"].copy()
    flows = Flows(region, rooms, region.sizes["fixed"], 7, 12345, NO_SIGNAL)
    size_of_site = region.with_room_for_all(rooms)
    found = flows.best_sites(size_of_site, 3_000_000, 30.0)
    largest = np.flatnonzero(np.diff(region.sizes["facility"], append=-1))
    sets = (largest[(bits >> np.arange(7)) % 2 == 1] for bits in range(1, 128, 2))
    assert cheapest_flow(region, found) == pytest.approx(min(cheapest_flow(region, each) for each in sets), rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_a_flows_prices_are_those_of_the_dual(seed):
    problem, plan = problem_of(full_town(2 * seed, points=40, sites=10))
    region = Region(problem, plan, plan.opened)
    rooms = region.sizes["room"].copy()
    opened = region.with_room_for_all(rooms)
    prices, _ = Flows(region, rooms, region.sizes["fixed"], 10, 1, NO_SIGNAL).prices_and_stations(opened)
    sizes = region.sizes[opened]
    paid = (region.trips[sizes["facility"]] + (sizes["slope"] + prices)[:, None]).min(axis=0)
    dual = paid @ region.loads - prices @ sizes["room"] + sizes["fixed"].sum()
    assert prices.any()
    assert dual == pytest.approx(cheapest_flow(region, opened), rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_for_full_stations_alone_reaches_the_optimum_of_highs(seed):
    study = full_town(seed, points=20, sites=6, stations_max=4 + seed // 2)
    formulation = Formulation(DesignTable(study))
    best = evaluate(study, formulation.plan(formulation.programme.solve(60, None).values)).metrics["total_cost"]
    problem, plan = problem_of(study)
    start = Allocation(plan.opened[:4], np.zeros(len(problem.loads), dtype=np.int64))
    found = CapacitySearch(problem, np.random.default_rng(1), NO_SIGNAL).improved(start, [], 60_000_000, is_rough=True)
    assert 0 in found.opened
    assert problem.costs(found, np.arange(len(problem.loads))).sum() == pytest.approx(best, rel=1e-6)


def test_crossing_takes_the_better_half_of_each_of_two_plans():
    demand = "x,y,vehicles | 0,0,10 | 100,0,10"
    sites = "x,y | 0,0 | 1,0 | 100,0 | 101,0"
    problem, _ = problem_of(
        study_of({"assignment": "directed", "cost_per_km": 1}, demand=demand, sites=sites, levels=ONE_LEVEL)
    )
    one, other = (Allocation(np.array(each), np.array(each)) for each in ([0, 3], [1, 2]))
    assert [each.tolist() for each in problem.crossed(one, other)] == [[0, 2], [0, 2]]


def distances(study):
    return study.travel.matrix(np.arange(len(study.demand)), study.sites.spots(np.arange(len(study.sites))))[0]


def fewest_to_cover(covers):
    ones = np.ones(covers.shape[1])
    return round(milp(ones, integrality=ones, constraints=LinearConstraint(covers.astype(float), 1)).fun)


@pytest.mark.parametrize("stations", [4, 15])
def test_the_longest_trip_is_the_least_that_set_covers_allow_and_its_bound_is_near(stations):
    study = town(1, 150, objectives="worst_distance", stations_max=stations)
    outcome = solve(study, iterations=12)
    worst = outcome.plans[0].metrics["worst_distance"]
    assert fewest_to_cover(distances(study) < worst * (1 - 1e-6)) > stations
    assert 0.9 * worst < outcome.objective_bound <= worst


def test_a_plan_is_found_with_the_very_fewest_stations_that_cover_all():
    fewest = fewest_to_cover(distances(town(2, 250)) <= 3.5)
    outcome = solve(town(2, 250, max_distance=3.5, stations_max=fewest), iterations=10)
    assert outcome.plans[0].metrics["stations"] == fewest


def test_each_plan_on_the_front_of_stations_and_the_longest_trip_has_the_fewest_stations():
    study = town(3, 40, objectives="stations, worst_distance", stations_max=12)
    metrics = [plan.metrics for plan in solve(study, iterations=60).plans]
    km = distances(study)
    assert len(metrics) >= 10
    assert all(fewest_to_cover(km < each["worst_distance"] * (1 - 1e-6)) > each["stations"] for each in metrics)


@pytest.mark.parametrize("seed", range(4))
def test_just_the_moves_that_would_cut_the_network_are_barred(seed):
    study = town(seed, 40, vehicle_range=7, cost_per_km=3)
    search = search_of(study)
    search.open(np.arange(1))
    swap_kernels.search(search.state, 100_000, 1.0)
    search.open(search.best)
    opened = search.opened
    closed = np.setdiff1d(np.arange(40), opened)
    search.state.sites["tabu_until"] = 0
    opening, closing = (each.ravel() for each in np.meshgrid([-1, *closed], [-1, *opened], indexing="ij"))
    opening, closing = opening[1:].copy(), closing[1:].copy()
    changes = np.zeros(len(opening))
    swap_kernels.price_moves(search.state, opening, closing, changes)
    links = distances(study) <= 7
    afterwards = (np.setdiff1d([*opened, one], [other, -1]) for one, other in zip(opening, closing, strict=True))
    is_cut = [connected_components(links[np.ix_(each, each)])[0] > 1 for each in afterwards]
    assert 0 < np.mean(is_cut) < 1
    assert np.isinf(changes).tolist() == is_cut


def test_the_first_plan_under_a_short_range_is_already_linked():
    assert solve(town(5, 400, vehicle_range=2.5), iterations=1).plans[0].metrics["stations"] > 10
