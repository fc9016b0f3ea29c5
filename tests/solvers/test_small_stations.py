"""Many small stations, against an integer programme that shares no code with the search."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from solvers import solve
from solvers.auto import scheduler
from tests.builders import study_of
from tests.solvers.test_tight_limits import distances, town

STATION = 3600


def streets(years="year,demand_factor | 2030,1 | 2033,2", **settings):
    rng = np.random.default_rng(3)
    places = rng.uniform(0, 3, (300, 2)).tolist()
    demand = [["x", "y", "vehicles"], *([*xy, int(rng.integers(1, 9))] for xy in places)]
    sites = [["x", "y", "status", "kw"], *([*xy, None, None] for xy in places), [1.5, 1.5, "rival", 7]]
    chargers = "name,kw,price,min,max | socket,5,2500,0,4 | rapid,150,80000,0,8"
    usual = {"objectives": "coverage", "cover_radius": 0.35, "fixed_cost": 1100}
    return study_of(usual | settings, demand=demand, sites=sites, chargers=chargers, years=years)


def most_covered(study, stations):
    covers = distances(study) <= 0.35
    points, sites = covers.shape
    by_a_station = LinearConstraint(np.hstack([-covers.astype(float), np.eye(points)]), ub=0)
    count = LinearConstraint(np.append(~study.sites.rival, np.zeros(points)).astype(float), ub=stations)
    worth = np.append(np.zeros(sites), -study.charge_visits / study.total_visits)
    return -milp(worth, integrality=worth == 0, bounds=(0, 1), constraints=[by_a_station, count]).fun


def test_a_budget_buys_the_best_cover_with_one_socket_at_each_station():
    study = streets(budget=20.5 * STATION)
    outcome = solve(study, iterations=16)
    best = outcome.plans[0].metrics
    assert (best["coverage"], best["investment"]) == (pytest.approx(most_covered(study, 20), abs=0.003), 20 * STATION)
    assert best["coverage"] <= outcome.objective_bound < best["coverage"] + 0.02


def test_each_years_budget_is_spent_in_its_year():
    study = streets(f"year,budget | 2030,{8 * STATION} | 2033,{12 * STATION}")
    first, last = solve(study, iterations=16).plans[0].evaluation.years
    assert (first.metrics["stations"], last.metrics["stations"]) == (8, 20)
    assert first.metrics["coverage"] > 0.95 * most_covered(study, 8)
    assert last.metrics["coverage"] > 0.97 * most_covered(study, 20)


def test_a_least_coverage_is_reached_with_the_fewest_stations():
    study = streets(objectives="investment", min_coverage=0.7)
    stations = solve(study, iterations=30).plans[0].metrics["stations"]
    assert most_covered(study, stations - 1) < 0.7 <= most_covered(study, stations)


@pytest.mark.parametrize("limit", [{"vehicle_range": 30}, {"vehicle_range": 3}, {"max_spacing": 2}], ids=str)
def test_limits_on_a_large_network_hold_whether_or_not_they_bind(limit, monkeypatch):
    study = town(4, 120, **limit)
    usual = solve(study, iterations=20).plans[0].metrics["total_cost"]
    monkeypatch.setattr(scheduler, "_MANY_STATIONS", 0)
    assert solve(study, iterations=30).plans[0].metrics["total_cost"] == pytest.approx(usual, rel=0.01)
