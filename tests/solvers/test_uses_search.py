"""Solving with uses and targets: the flow move by move, the best plan, no waste, and the bound."""

import numpy as np
import pytest

from evplanner import evaluate
from evplanner.advice.impossible import why_impossible
from evplanner.errors import InputError
from evplanner.schema.metrics import METRICS
from evplanner.scoring.total_limits import total_limits
from solvers import solve
from solvers.bound.use_bound import UseBound, can_bound_uses
from solvers.front.archive import weighted
from solvers.problem.problem import Problem
from solvers.registry import SOLVERS
from solvers.search import socket_state
from tests.solvers.test_annealing import walked
from tests.solvers.test_no_waste import waste_in
from tests.use_builders import feasible_plans, random_uses, street

SUMS = [
    "kerb.unserved_share", "profit", "coverage", "total_cost", "unserved_share", "kerb.coverage", "energy",
    "rapid.profit", "user_cost", "market_share", "kerb.total_cost", "charge_points",
]  # fmt: skip
OTHERS = ["kerb.least_coverage", "least_coverage", "kerb.worst_distance", "mean_distance", "utilisation", "load_factor"]


@pytest.mark.parametrize("seed", range(2 * len(SUMS)))
def test_the_flow_that_is_kept_move_by_move_is_a_plain_maximum_flow(seed):
    name = SUMS[seed % len(SUMS)]
    study = random_uses(seed, name, points=50, kerbs=24, hubs=3, years=2 * (seed % 3 == 0), side=1.4)
    search, plans, totals = walked(study, {name: 1.0}, steps=60)
    assert len({each.plan.stations for each in plans}) > 5
    expected = [weighted(plan, {name: 1.0}) for plan in plans]
    tolerance = 1e-9 if name == "kerb.unserved_share" else 1e-4
    assert totals[:, 0] + search.constant == pytest.approx(expected, rel=tolerance, abs=tolerance)
    on_totals = {
        end.name for each in study.each_year for row in total_limits(each) for end in (row.least, row.most) if end
    }
    holds = (totals <= search.state.rows["limit"]).all(axis=1)
    assert holds.tolist() == [not on_totals & {each.limit for each in plan.violations} for plan in plans]


def test_a_search_that_is_cut_short_never_serves_more_than_can_be(monkeypatch):
    monkeypatch.setattr(socket_state, "_FEW_PLACES", 0)
    monkeypatch.setattr(socket_state, "_MOST_SCANS", 1)
    study = random_uses(0, "kerb.unserved_share", points=40, kerbs=40, limits=False, side=1.4)
    search, plans, totals = walked(study, {"kerb.unserved_share": 1.0}, steps=200)
    shortfall = totals[:, 0] + search.constant - [plan.metrics["kerb.unserved_share"] for plan in plans]
    assert shortfall.min() > -1e-9
    assert shortfall.max() > 1e-6


@pytest.mark.parametrize("seed", range(2 * len(SUMS + OTHERS)))
def test_the_best_plan_equals_brute_force_and_has_no_waste(seed):
    name = (SUMS + OTHERS)[seed * 7 % len(SUMS + OTHERS)]
    study = random_uses(seed, name, years=2, kerbs=2, hubs=1) if seed % 3 == 1 else random_uses(seed, name)
    every = [weighted(each, {name: 1.0}) for each in feasible_plans(study)]
    outcome = solve(study, iterations=12)
    assert bool(outcome.plans) == bool(every)
    if every:
        assert not why_impossible(study)
        best = outcome.plans[0].evaluation
        assert weighted(best, {name: 1.0}) == pytest.approx(min(every), rel=1e-4, abs=1e-9)
        assert not waste_in(best)


@pytest.mark.parametrize("seed", range(6))
def test_a_front_over_uses_has_every_plan_that_nothing_beats(seed):
    names = (("investment", "kerb.unserved_share"), ("kerb.coverage", "rapid.profit"))[seed % 2]
    study = random_uses(seed, ", ".join(names), limits=False)

    def points(plans):
        return np.array([[METRICS[name].sign * each.metrics[name] for name in names] for each in plans])

    ours = points(solve(study, iterations=60).evaluations)
    for point in points(feasible_plans(study)):
        assert (ours <= point + 1e-4 * np.abs(point) + 1e-9).all(axis=1).any()


def bound_of(study, name):
    bound = UseBound(Problem(study), name)
    while not bound.converged:
        bound.step(0.0)
    return bound.value


@pytest.mark.parametrize("seed", range(2 * len(SUMS)))
def test_no_plan_is_better_than_the_bound(seed):
    name = SUMS[seed % len(SUMS)]
    study = random_uses(seed, name, years=2, kerbs=2, hubs=1) if seed % 5 == 1 else random_uses(seed, name)
    best = min((weighted(each, {name: 1.0}) for each in feasible_plans(study)), default=np.inf)
    assert can_bound_uses(Problem(study), name)
    assert -np.inf < bound_of(study, name) <= best


@pytest.mark.parametrize(
    ("name", "within"), [("kerb.unserved_share", 0.03), ("kerb.coverage", 0.03), ("coverage", 0.05)]
)
def test_the_bound_comes_close_under_a_budget(name, within):
    study = random_uses(3, name, points=400, kerbs=200, hubs=30, limits=False, side=4, budget=600)
    outcome = solve(study, iterations=8)
    reached = outcome.plans[0].metrics[name]
    assert 0.1 < reached < 0.95
    assert abs(METRICS[name].sign * bound_of(study, name) - reached) < within
    assert outcome.objective_bound is not None


def test_money_goes_to_the_use_that_serves_more_with_it():
    sites = "id,x,y,use | A,0,0,kerb | C,0.6,0,kerb | H,3,0,rapid"
    lean = solve(street({"objectives": "unserved_share", "budget": 500}, sites=sites), iterations=4).plans[0].metrics
    ample = solve(street({"objectives": "unserved_share", "budget": 620}, sites=sites), iterations=4).plans[0].metrics
    assert (lean["kerb.unserved_share"], lean["rapid.stations"]) == (0, 0)
    assert (ample["kerb.charge_points"], ample["rapid.stations"]) == (1, 1)


def test_a_use_that_no_objective_counts_gets_nothing():
    plan = solve(street(), iterations=4).plans[0].evaluation
    assert {name: plan.metrics[name] for name in ("kerb.charge_points", "rapid.stations")} == {
        "kerb.charge_points": 3,
        "rapid.stations": 0,
    }
    assert evaluate(plan.study, plan.plan).metrics["kerb.unserved_share"] == 0


@pytest.mark.parametrize("solver", sorted(SOLVERS.keys() - {"auto"}))
def test_the_other_solvers_refuse_uses_by_name(solver):
    with pytest.raises(InputError, match="does not cover the sheet Uses"):
        solve(street(), solver)
