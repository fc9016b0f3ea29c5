"""The fast incremental figures, held against the evaluator."""

import math
from dataclasses import replace

import numpy as np
import pytest

from evplanner.model.travel import StraightLines
from evplanner.schema.metrics import WORST_CASES
from evplanner.scoring.queue_model import queue_of
from solvers.front.archive import CHEAPEST, weighted
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.crossover import cross
from solvers.operators.swaps.kernels.search import price_moves
from solvers.operators.swaps.operator import Swaps
from solvers.operators.swaps.state import SwapSearch
from solvers.problem.design_table import DesignTable
from solvers.problem.kernels.quantities import LOST, TRAFFIC_COLUMNS, TRAFFIC_QUANTITIES, WAIT
from solvers.problem.kernels.sizing import size_exactly
from solvers.problem.problem import Problem
from solvers.problem.rows import objective_for
from solvers.problem.sizing import size_and_score
from solvers.search.task import Goal, Task
from tests.builders import random_study, study_of
from tests.extensions import add_limits, add_running_cost, random_limits

# The search prices lost trips at the mean trip, and leaves the budget and the grid to sizing.
EXACTLY_PRICED = {"lost_trip_factor": 0, "budget": None, "grid_kw": None, "operating_hours": None}


def search_of(study, weights=CHEAPEST, seed=1, width=99):
    problem = Problem(study)
    return SwapSearch(SiteChoice(Task(problem.on(problem.spots, width), Swaps(), Goal(weights), seed), np.zeros(0)))


def some_open(search, rng):
    sites = search.state.sites[:-1]
    chosen = sites["forced"] | (rng.random(len(sites)) < 0.6) | (np.arange(len(sites)) == 0)
    return np.flatnonzero(chosen)


def total(search):
    return search.run["cost"] + search.run["penalty"] * search.run["plan_violation"]


def is_feasible(search):
    return search.run["violators"] == 0 and search.run["plan_violation"] == 0


def judged(search, draft):
    return size_and_score(search.choice.problem.table, search.state.pricing, draft)[0][-1]


@pytest.mark.parametrize("with_groups", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_each_moves_price_is_the_change_that_it_makes(seed, with_groups, monkeypatch):
    if with_groups:
        add_limits(monkeypatch, random_limits(seed))
    search = search_of(random_study(seed, points=25, sites=9, directed=False))
    search.run["fewest"], search.run["most"] = 1, 99
    start = some_open(search, np.random.default_rng(seed))
    search.open(start)
    before, closed = total(search), np.setdiff1d(np.arange(len(search.choice.kinds)), start)
    opening, closing = (
        grid.ravel() for grid in np.meshgrid(np.append(closed, -1), np.append(start, -1), indexing="ij")
    )
    changes = np.zeros(len(opening))
    price_moves(search.state, opening, closing, changes)
    assert np.isfinite(changes).sum() > 1
    for at in np.flatnonzero(np.isfinite(changes)):
        search.open(np.setdiff1d(np.append(start, opening[at]), [closing[at], -1]))
        assert before + changes[at] == pytest.approx(total(search), rel=1e-9)


@pytest.mark.parametrize(("width", "with_groups"), [(4, False), (99, False), (6, True)])
@pytest.mark.parametrize("seed", range(15))
def test_after_thousands_of_moves_and_undoings_the_state_is_as_if_built_afresh(seed, width, with_groups, monkeypatch):
    if with_groups:
        add_limits(monkeypatch, random_limits(seed))
    study = random_study(seed, points=40, sites=14, directed=False)
    search, afresh = (search_of(study, seed=seed, width=width) for _ in range(2))
    search.open(some_open(search, np.random.default_rng(seed)))
    search.improve(1_000_000, 2.0)
    afresh.state.clients["weight"] = search.state.clients["weight"]
    for name in ("penalty", "typical_load"):
        afresh.run[name] = search.run[name]
    afresh.open(search.opened)
    cost = total(afresh)
    assert (total(search), search.run["violators"]) == (pytest.approx(cost, rel=1e-9), afresh.run["violators"])
    assert (search.state.clients[["first", "second"]] == afresh.state.clients[["first", "second"]]).all()
    for name in ("load", "members", "loss", "affected"):
        assert search.state.sites[name][:-1] == pytest.approx(afresh.state.sites[name][:-1], abs=1e-8 * abs(cost))
    assert search.state.totals == pytest.approx(afresh.state.totals, abs=1e-6)


@pytest.mark.parametrize("with_new_cost", [False, True])
def test_the_kernels_cost_and_verdict_are_the_evaluators(with_new_cost, monkeypatch):
    if with_new_cost:
        add_running_cost(monkeypatch, "kw", 0.2)
    verdicts = []
    for seed in range(60):
        free_count = {"stations_min": None, "stations_max": None}
        study = random_study(seed, points=10, sites=9, swap=False, directed=False, **free_count, **EXACTLY_PRICED)
        search = search_of(study, seed=seed)
        search.open(some_open(search, np.random.default_rng(seed)))
        search.improve(200_000 * (seed % 2), 1.0)
        search.open(search.best)
        evaluation = judged(search, search.draft())
        assert evaluation.feasible == is_feasible(search), seed
        verdicts.append(evaluation.feasible)
        if evaluation.feasible:
            constant = objective_for(study, CHEAPEST).constant
            assert total(search) + constant == pytest.approx(evaluation.metrics["total_cost"], rel=2e-4), seed
            assert search.draft().loads == pytest.approx(evaluation.traffic.visits)
    assert 10 < sum(verdicts) < 58


@pytest.mark.parametrize("seed", range(12))
def test_an_objectives_coefficients_price_a_plan_as_its_metrics_do(seed):
    study = random_study(seed, points=4, sites=6, swap=seed % 2 == 0, limits=False, waiting_places=2)
    study = replace(study, travel=StraightLines(study.travel.geometry, 1.0, study.demand.xy, study.travel.pace))
    search = search_of(study)
    search.open(some_open(search, np.random.default_rng(seed)))
    search.improve(0, 0.0)
    evaluation = judged(search, search.draft())
    traffic = evaluation.traffic
    built = [amounts.sum() for amounts in traffic.built.values()]
    known = traffic.quantities | {"uncovered_visits": traffic.flows.visits @ (traffic.flows.trips.km > 4)}
    amounts = [known.get(name, 0.0) for name in TRAFFIC_QUANTITIES]
    for name in evaluation.metrics.keys() - set(WORST_CASES):
        objective = objective_for(study, {name: 2.0}, [traffic.quantities | {name: 0.3}])
        value = objective.constant + objective.built @ built + objective.prices @ amounts
        assert value == pytest.approx(weighted(evaluation, {name: 2.0})), name


@pytest.mark.parametrize("places", [None, 0, 3])
def test_the_compiled_queue_is_the_evaluators(places):
    table = DesignTable(random_study(3, swap=False, limits=False, waiting_places=places))
    start, end = table.kinds[0].tolist()[:2]
    designs = table.catalogue.designs[table.options["design"][start:end]]
    expected = queue_of(table.study).day(designs, np.full(end - start, 20.0))
    prices = np.zeros(TRAFFIC_COLUMNS)
    prices[[WAIT, LOST]] = 1, 7
    waiting = objective_for(table.study, {})._replace(prices=prices)
    costs = np.full((1, end - start), math.inf)
    size_exactly(table.pricing(waiting), np.array([0]), np.array([[20.0], [0.0], [0.0]]), np.array([0]), costs)
    assert costs[0] == pytest.approx(20 * (expected.wait + 7 * expected.lost), rel=1e-12)


def test_crossover_takes_the_better_of_each_district():
    sites = "id,x,y | good west,0,0 | bad west,2,0 | good east,100,0 | bad east,103,0"
    search = search_of(study_of(demand="x,y,vehicles | 0,0,50 | 100,0,50", sites=sites))
    search.open(np.array([0, 3]))
    cross(search, np.array([1, 2]))
    assert search.opened.tolist() == [0, 2]
