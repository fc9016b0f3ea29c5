"""A cost or a limit that is only declared is honoured by every solver, and by the bound."""

import numpy as np
import pytest

from evplanner import InputError
from evplanner.advice.impossible import why_impossible
from evplanner.scoring.queue_model import HourlyQueue
from solvers import solve
from solvers.exact.formulation import Formulation
from solvers.problem.design_table import DesignTable
from solvers.registry import SOLVERS
from tests.builders import evaluate, feasible_by_brute_force, random_study, study_of
from tests.extensions import add_build_quantity, add_limits, add_running_cost, on_points, on_sites, random_limits
from tests.solvers.test_against_brute_force import covers, plain_lower_bound, points_of
from tests.solvers.test_solve import scattered

NO_QUEUE_COST = {"time_value": 0, "lost_visit_cost": 0, "lost_trip_factor": 0}


def extended_study(monkeypatch, seed, **choices):
    add_running_cost(monkeypatch, "kw", 0.3)
    add_limits(monkeypatch, random_limits(seed))
    size = 3 if choices["directed"] else 4
    return random_study(seed, points=size + 1 - choices["directed"], sites=size, limits=seed % 5 == 0, **choices)


# Most seeds give a study with no plan. These have one, and among them is each sort of row.
@pytest.mark.parametrize("seed", [304, 308, 317, 306, 310, 313, 314, 316, 319, 321, 324, 327])
def test_auto_and_its_bound_against_brute_force(seed, monkeypatch):
    # The search holds diversion fixed, so it can miss a plan that must direct swap drivers to be covered.
    directed = seed % 7 < 2
    study = extended_study(monkeypatch, seed, directed=directed, swap=False if directed else None)
    costs = [each.metrics["total_cost"] for each in feasible_by_brute_force(study)]
    outcome = solve(study, iterations=30)
    assert not why_impossible(study)
    assert outcome.plans[0].metrics["total_cost"] == pytest.approx(min(costs), rel=1e-9)
    # A shadow price that is off makes the bound loose, so it gets more room than with no such row.
    assert 0.5 * plain_lower_bound(study) <= outcome.bound <= min(costs)


@pytest.mark.parametrize("seed", [300, 303, 305])
def test_auto_finds_no_plan_where_brute_force_finds_none(seed, monkeypatch):
    study = extended_study(monkeypatch, seed, directed=False, swap=None)
    assert not list(feasible_by_brute_force(study))
    assert not solve(study, iterations=30).plans


@pytest.mark.parametrize("seed", [414, 406, 404, 417, 421, 413, 412, 416])
def test_enumeration_against_brute_force(seed, monkeypatch):
    names = [["total_cost"], ["station_cost", "user_cost"], ["profit", "peak_wait"]][seed % 3]
    study = extended_study(monkeypatch, seed, directed=False, swap=False, objectives=",".join(names))
    everything, outcome = points_of(feasible_by_brute_force(study), names), solve(study, "exact")
    assert (outcome.optimal, outcome.impossible) == (True, ())
    ours = points_of(outcome.evaluations, names)
    assert covers(ours, everything[everything.sum(axis=1).argmin()])
    assert "user_cost" in names or all(covers(ours, point) for point in everything)


@pytest.mark.parametrize("seed", [402, 405, 407])
def test_enumeration_proves_that_there_is_no_plan_where_brute_force_finds_none(seed, monkeypatch):
    study = extended_study(monkeypatch, seed, directed=False, swap=False)
    assert not list(feasible_by_brute_force(study))
    assert solve(study, "exact").impossible


@pytest.mark.parametrize("seed", range(500, 508))
def test_the_integer_programme_against_brute_force(seed, monkeypatch):
    study = extended_study(monkeypatch, seed, directed=seed % 7 < 3, swap=False, **NO_QUEUE_COST)
    costs = [each.metrics["total_cost"] for each in feasible_by_brute_force(study)]
    if why_impossible(study):
        assert not costs
        return
    formulation = Formulation(DesignTable(study))
    answer = formulation.programme.solve(60, None)
    assert (answer.proven, answer.values is None) == (True, not costs)
    if costs:
        found = evaluate(study, formulation.plan(answer.values))
        assert found.feasible
        assert [found.metrics["total_cost"], answer.bound + formulation.constant] == pytest.approx([min(costs)] * 2)


def west(places):
    return np.array(places.ids)[places.xy[:, 0] < 15]


ROWS = {
    "most kW": lambda study: on_sites(study, "kw", west(study.sites), most=3600),
    "most investment": lambda study: on_sites(study, "investment", west(study.sites), most=2500),
    "most stations": lambda study: on_sites(study, "stations", west(study.sites), most=2),
    "least stations": lambda study: on_sites(study, "stations", west(study.sites), least=9),
    "least kW": lambda study: on_sites(study, "kw", west(study.sites), least=9000),
    "least coverage": lambda study: on_points(study, west(study.demand), 0.9),
}


@pytest.mark.parametrize("name", ROWS)
@pytest.mark.slow
def test_a_limit_that_binds_is_held_and_priced_in_the_bound(name, monkeypatch):
    free = solve(scattered(150, objectives="total_cost", cover_radius=3), iterations=20).plans[0]
    add_limits(monkeypatch, lambda study: [ROWS[name](study)])
    study = scattered(150, objectives="total_cost", cover_radius=3)
    assert not evaluate(study, free.evaluation.plan).feasible
    outcome = solve(study, iterations=25)
    cost = outcome.plans[0].metrics["total_cost"]
    # A bound that dropped the limit could not pass the best plan without it.
    assert free.metrics["total_cost"] < outcome.bound <= cost


@pytest.mark.parametrize("name", ["nsga2", "spea2", "ga", "irdpso"])
def test_the_papers_methods_hold_a_limit_on_a_group(name, monkeypatch):
    free = solve(scattered(40, objectives="total_cost"), name, iterations=60).plans[0]
    allowed = 0.7 * free.evaluation.traffic.designs.kw[free.evaluation.traffic.spots.xy[:, 0] < 15].sum()
    add_limits(monkeypatch, lambda study: [on_sites(study, "kw", west(study.sites), most=allowed)])
    traffic = solve(scattered(40, objectives="total_cost"), name, iterations=60).plans[0].evaluation.traffic
    assert traffic.designs.kw[traffic.spots.xy[:, 0] < 15].sum() <= allowed


@pytest.mark.parametrize("limits", [{}, {"grid_kw": 9000}, {"budget": 7500}], ids=str)
@pytest.mark.slow
def test_the_bound_adds_a_shadow_price_to_a_cost_on_kw(limits, monkeypatch):
    add_running_cost(monkeypatch, "kw", 1.0)
    outcome = solve(scattered(150, objectives="total_cost", **limits), iterations=60)
    metrics = outcome.plans[0].metrics
    assert metrics["station_cost"] == pytest.approx(metrics["investment"] + metrics["power"])
    assert metrics["power"] > 0.1 * metrics["total_cost"]
    assert 0 <= outcome.gap < 0.05


@pytest.mark.parametrize("solver", ["auto", "exact", "ga"])
def test_a_new_built_quantity_can_carry_a_cost(solver, monkeypatch):
    sheets = {"demand": "id,x,y,vehicles | a,0,0,10", "sites": "id,x,y,cost_factor | near,0,0,1 | far,2,0,1.0001"}
    add_build_quantity(
        monkeypatch,
        "rent",
        lambda study, rows, designs: np.ones(len(designs)) * (study.sites.terms.cost_factor[rows] == 1),
    )
    add_running_cost(monkeypatch, "rent", 500)
    outcome = solve(study_of({"objectives": "total_cost"}, **sheets), solver, iterations=10)
    assert [station.site for station in outcome.plans[0].evaluation.plan.stations] == ["far"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_part_that_no_solver_declares_is_refused_by_name(solver, monkeypatch):
    monkeypatch.setattr(HourlyQueue, "name", "another")
    with pytest.raises(InputError, match=f"{solver} cannot take this study: it does not cover queue = another"):
        solve(scattered(5), solver)
