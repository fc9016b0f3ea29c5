"""The plan that ranks first follows the front's shape, and not the luck of the search."""

import numpy as np
import pytest

from evplanner import Outcome, rank
from evplanner.export.as_json import outcome_json
from solvers import solve
from solvers.front.spread import evenly
from tests.builders import scored, study_of
from tests.solvers.test_solve import scattered


def test_entropy_weights_do_not_follow_where_a_front_was_sampled_most():
    rng = np.random.default_rng(0)
    raw, spread = [], []
    for crowded in (1.5, 6, 18):
        cost = np.concatenate(
            [[1, 20], np.geomspace(1, 20, 120) ** rng.uniform(0.99, 1), rng.normal(crowded, 0.1, 200)]
        )
        points = np.column_stack([cost, 1 / cost])
        raw.append(rank(points, [False, False]).weights[0])
        spread.append(rank(points[evenly(points, [0, 1], 50)], [False, False]).weights[0])
    assert np.ptp(raw) > 0.3
    assert np.ptp(spread) < 0.01


@pytest.mark.parametrize("objectives", [2, 3])
def test_the_spread_has_as_many_as_asked_and_those_required(objectives):
    points = np.random.default_rng(1).dirichlet(np.ones(objectives), 60)
    nearest_pair = np.argsort(points[:, 0])[10:12].tolist()
    chosen = evenly(points, nearest_pair, 20)
    assert len(set(chosen)) == 20
    assert set(nearest_pair) <= set(chosen)


@pytest.mark.slow
def test_three_seeds_give_the_same_advice():
    study = scattered(120, objectives="station_cost, user_cost")
    outcomes = [solve(study, seed=seed, iterations=120) for seed in (1, 2, 3)]
    investments = [each.plans[0].metrics["investment"] for each in outcomes]
    assert np.ptp([each.weights["user_cost"] for each in outcomes]) < 0.03
    assert max(investments) < 1.04 * min(investments)


def three_plans(objectives):
    """b and c are all but the same, and d is far off. Every plan has a, and e stands already."""
    sites = "id,x,y,status,level | a,0,0,, | b,10,0,, | c,10.0001,0,, | d,14,0,, | e,0,9,existing,one"
    sheets = {"demand": "x,y,vehicles | 0,0,10 | 10,0,10", "levels": "name,service,cost,capacity | one,charge,100,99"}
    study = study_of({"objectives": objectives, "cost_per_km": 1, "currency": "EUR"}, sites=sites, **sheets)
    return Outcome(study, tuple(scored(study, a="one", **{site: "one"}, e="one") for site in "bcd"))


@pytest.mark.parametrize(
    ("objectives", "why"),
    [
        ("total_cost", "they are within 0.1% of each other on the objective."),
        ("station_cost, user_cost", "their scores are within 0.002, so another run could reorder them."),
    ],
)
def test_a_tie_is_said_with_what_its_plans_share(objectives, why):
    outcome = three_plans(objectives)
    shared = "Their number of stations is 3, and their investment 200 EUR. New sites that they all share (1): a."
    assert outcome_json(outcome)["tie"] == {
        "ranks": [1, 2],
        "shared_sites": ["a"],
        "message": f"Plans 1 and 2 tie: {why} {shared}",
    }


def test_a_clear_lead_is_no_tie():
    outcome = three_plans("total_cost")
    outcome = Outcome(outcome.study, outcome.evaluations[1:])
    assert (outcome.tied, outcome.why_tied, outcome_json(outcome)["tie"]) == ((), "", None)
