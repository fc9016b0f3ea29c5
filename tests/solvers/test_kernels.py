"""The fast incremental figures, held against the evaluator."""

import math
from dataclasses import replace

import numpy as np
import pytest

from evplanner.model.travel import StraightLines
from evplanner.schema.metrics import WORST_CASES
from evplanner.scoring.queue_model import queue_of
from solvers.auto.kernels import directed_search, nearest_search
from solvers.auto.partition_crossover import cross
from solvers.auto.problem_data import ProblemData
from solvers.auto.search_state import SearchState
from solvers.auto.task import Scalarisation, Task
from solvers.costing.objective import objective_for
from solvers.costing.sizing import size_and_score
from solvers.front.archive import CHEAPEST, weighted
from solvers.kernels.coefficients import TRAFFIC_QUANTITIES, Coefficients
from solvers.kernels.station_cost import size_exactly
from tests.builders import random_study, study_of
from tests.extensions import add_limits, add_running_cost, on_points, random_limits

# The search prices lost trips at the mean trip, and leaves the budget and the grid to sizing.
EXACTLY_PRICED = {"lost_trip_factor": 0, "budget": None, "grid_kw": None, "operating_hours": None}


def search_of(study, weights=CHEAPEST, seed=1, width=99):
    data = ProblemData(study, lambda: False)
    pricing = data.table.pricing(objective_for(study, weights))
    task = Task(Scalarisation(weights), seed, width, np.zeros(len(data.table.limits)))
    return SearchState(data, task, *data.lists(width), pricing, np.zeros(len(study.demand)))


def some_open(search, rng):
    sites = search.state.sites[:-1]
    chosen = sites["forced"] | (rng.random(len(sites)) < 0.6) | (np.arange(len(sites)) == 0)
    return np.flatnonzero(chosen & (search.lists.twin < np.arange(len(sites))))


def total(search):
    return search.run["cost"] + search.run["penalty"] * search.run["plan_violation"]


def is_feasible(search):
    return search.run["violators"] == 0 and search.run["plan_violation"] == 0


def judged(search, draft):
    return size_and_score(search.data.table, search.state.pricing, draft)[0][-1]


@pytest.mark.parametrize("with_groups", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_each_moves_price_is_the_change_that_it_makes(seed, with_groups, monkeypatch):
    if with_groups:
        add_limits(monkeypatch, random_limits(seed))
    search = search_of(random_study(seed, points=25, sites=9, directed=False))
    search.run["fewest"], search.run["most"] = 1, 99
    start = some_open(search, np.random.default_rng(seed))
    search.open(start)
    before, closed = total(search), np.setdiff1d(np.arange(len(search.lists.spots)), start)
    opening, closing = (
        grid.ravel() for grid in np.meshgrid(np.append(closed, -1), np.append(start, -1), indexing="ij")
    )
    changes = np.zeros(len(opening))
    nearest_search.price_moves(search.state, opening, closing, changes)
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
    nearest_search.search(search.state, 1_000_000, 2.0)
    afresh.state.clients["weight"] = search.state.clients["weight"]
    for name in ("penalty", "typical_load"):
        afresh.run[name] = search.run[name]
    afresh.open(search.opened)
    cost = total(afresh)
    assert (total(search), search.run["violators"]) == (pytest.approx(cost, rel=1e-9), afresh.run["violators"])
    assert (search.state.clients[["first", "second"]] == afresh.state.clients[["first", "second"]]).all()
    for name in ("load", "members", "loss", "affected"):
        assert search.state.sites[name][:-1] == pytest.approx(afresh.state.sites[name][:-1], abs=1e-8 * abs(cost))
    for records, name in (("totals", "least"), ("totals", "most"), ("covers", "covered")):
        assert getattr(search.state, records)[name] == pytest.approx(getattr(afresh.state, records)[name], abs=1e-6)


@pytest.mark.parametrize("with_coverage", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_the_kernels_cost_and_verdict_are_the_evaluators(directed, with_coverage, monkeypatch):
    if with_coverage:
        add_limits(monkeypatch, lambda study: [on_points(study, study.demand.ids[:6], 0.7)])
        add_running_cost(monkeypatch, "kw", 0.2)
    verdicts = []
    for seed in range(60):
        free_count = {"stations_min": None, "stations_max": None}
        study = random_study(seed, points=10, sites=9, swap=False, directed=directed, **free_count, **EXACTLY_PRICED)
        search = search_of(study, seed=seed)
        search.open(some_open(search, np.random.default_rng(seed)))
        nearest_search.search(search.state, 200_000 * (seed % 2), 1.0)
        search.open(search.best)
        cost, feasible, draft = total(search), is_feasible(search), search.nearest_draft()
        if directed:
            steered = search_of(study, seed=seed)
            steered.direct(search, search.opened, search.state.clients["first"].copy())
            directed_search.search(steered.state, 500_000, 1.0)
            cost, feasible = steered.run["best_cost"], steered.run["best_violation"] == 0
            draft = steered.directed_draft()
        evaluation = judged(search, draft)
        assert evaluation.feasible == feasible or (directed and evaluation.feasible), seed
        verdicts.append(feasible)
        if feasible:
            constant = objective_for(study, CHEAPEST).constant
            assert cost + constant == pytest.approx(evaluation.metrics["total_cost"], rel=2e-4), seed
            assert draft.loads == pytest.approx(evaluation.traffic.visits)
    assert 10 < sum(verdicts) < 58


@pytest.mark.parametrize("seed", range(12))
def test_an_objectives_coefficients_price_a_plan_as_its_metrics_do(seed):
    study = random_study(seed, points=4, sites=6, swap=seed % 2 == 0, limits=False, waiting_places=2)
    study = replace(study, travel=StraightLines(study.travel.geometry, 1.0, study.demand.xy, study.travel.pace))
    search = search_of(study)
    search.open(some_open(search, np.random.default_rng(seed)))
    nearest_search.search(search.state, 0, 0.0)
    evaluation = judged(search, search.nearest_draft())
    traffic = evaluation.traffic
    flows, queues, service = traffic.flows, traffic.queues, traffic.designs.service_hours
    built = {name: amounts.sum() for name, amounts in traffic.built.items()}
    amounts = Coefficients(
        traffic.utilisation.sum(),
        flows.visits @ flows.trips.hours, flows.visits @ flows.trips.km, flows.visits @ (flows.trips.km > 4),
        traffic.visits @ queues.wait, traffic.visits @ service, traffic.visits @ queues.lost,
        traffic.trip_cost @ queues.lost, traffic.diverted @ (queues.wait + service),
    )  # fmt: skip
    for name in evaluation.metrics.keys() - set(WORST_CASES):
        objective = objective_for(study, {name: 2.0}, traffic.quantities | {name: 0.3})
        value = objective.constant + sum(objective.built[each] * amount for each, amount in built.items())
        value += sum(getattr(objective.traffic, each) * getattr(amounts, each) for each in TRAFFIC_QUANTITIES)
        assert value == pytest.approx(weighted(evaluation, {name: 2.0})), name


@pytest.mark.parametrize("places", [None, 0, 3])
def test_the_compiled_queue_is_the_evaluators(places):
    table = search_of(random_study(3, swap=False, limits=False, waiting_places=places)).data.table
    start, end = table.kinds[0].tolist()[:2]
    designs = table.catalogue.designs[table.options["design"][start:end]]
    expected = queue_of(table.study).day(designs, np.full(end - start, 20.0))
    waiting = objective_for(table.study, {})._replace(traffic=Coefficients(wait_hours=1.0))
    costs = np.full((1, end - start), math.inf)
    size_exactly(table.pricing(waiting), np.array([0]), np.array([[20.0], [7.0], [0.0]]), np.array([0]), costs)
    assert costs[0] == pytest.approx(20 * (expected.wait + 7 * expected.lost), rel=1e-12)


def test_crossover_takes_the_better_of_each_district():
    sites = "id,x,y | good west,0,0 | bad west,2,0 | good east,100,0 | bad east,103,0"
    search = search_of(study_of(demand="x,y,vehicles | 0,0,50 | 100,0,50", sites=sites))
    search.open(np.array([0, 3]))
    cross(search, np.array([1, 2]))
    assert search.opened.tolist() == [0, 2]
