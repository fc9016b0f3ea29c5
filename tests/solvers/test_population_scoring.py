"""The compiled scoring of whole populations, held against the evaluator."""

import numpy as np
import pytest

from evplanner import evaluate
from evplanner.advice.impossible import why_impossible
from evplanner.schema.metrics import METRICS
from solvers.interface.model_parts import first_not_honoured
from solvers.published.population.encodings.coordinates import Coordinates
from solvers.published.population.encodings.services import CHARGE, SWAP, Services
from solvers.published.population.encodings.sites_and_counts import SitesAndCounts
from solvers.published.population.encodings.two_layers import TwoLayers
from solvers.published.population.scorer import Scorer
from tests.builders import random_study, scored, study_of
from tests.extensions import add_limits, add_running_cost, random_limits

LINE = "id,x,y,vehicles | a,0,0,10 | b,1,0,10 | c,5,0,10 | d,9,0,10 | e,10,0,10"


def encoding_of(kind, study, seed=0):
    return kind(Scorer(study, lambda: False), np.random.default_rng(seed))


def random_genes(encoding, count):
    if isinstance(encoding, Coordinates):
        return encoding.spread_over_demand(encoding.rng.choice(encoding.counts(5), count))
    draws = encoding.rng.random((count, encoding.size))
    if isinstance(encoding, Services):
        return (draws * encoding.values).astype(np.int64)
    return draws < 0.5 if isinstance(encoding, TwoLayers) else draws


def sites_of(encoding, genes):
    return [station.site for station in encoding.plan(encoding.score(np.array([genes])).genes[0]).stations]


@pytest.mark.parametrize("kind", [TwoLayers, SitesAndCounts, Services, Coordinates])
def test_every_figure_and_verdict_is_the_evaluators(kind, monkeypatch, request):
    verdicts = []
    add_running_cost(monkeypatch, "kw", 0.3)
    add_limits(monkeypatch, lambda study: random_limits(seed // 3)(study) if seed % 3 == 0 else [])
    seeds = range(70 if request.config.getoption("thorough") else 25)
    for seed in seeds:
        study = random_study(seed, points=9, sites=6)
        if kind is Coordinates and seed % 2 and "Distances" not in study.tables:
            study = random_study(seed, points=9, sites=6, placement="anywhere")
        if why_impossible(study) or first_not_honoured(study, kind.honours):
            continue
        encoding = encoding_of(kind, study, seed)
        population = encoding.score(random_genes(encoding, 6))
        sums = encoding.scorer.quantities(encoding.layouts(population.genes))
        assert np.isfinite(population.objectives).all()
        for at, genes in enumerate(population.genes):
            evaluation = evaluate(study, encoding.plan(genes))
            verdicts.append(evaluation.feasible)
            assert population.feasible[at] == evaluation.feasible, (seed, evaluation.violations)
            for name, value in evaluation.metrics.items() if evaluation.feasible else ():
                figure = METRICS[name].sign * encoding.scorer.figure(sums, name)[at]
                assert figure == pytest.approx(value, abs=1e-9), (seed, name)
    assert 6 / 7 * len(seeds) < sum(verdicts) < len(verdicts) - 3 / 7 * len(seeds)


@pytest.mark.parametrize(
    ("settings", "genes", "expected"),
    [
        ({}, [0.9, 0, 0, 0.8, 0], "ad"),
        ({"stations_max": 2}, [0.6, 0.9, 0.7, 0.8, 0], "bd"),
        ({"stations_min": 3}, [0.9, 0.1, 0.4, 0.2, 0.3], "ace"),
        ({"min_spacing": 2}, [0.8, 0.9, 0, 0.7, 0.6], "bd"),
        ({"max_distance": 4}, [0.9, 0, 0.1, 0.3, 0.2], "ad"),
        ({"vehicle_range": 4}, [0.9, 0, 0, 0.8, 0], "abcd"),
    ],
)
def test_the_repair_of_sites(settings, genes, expected):
    encoding = encoding_of(SitesAndCounts, study_of(settings, demand=LINE))
    assert "".join(sites_of(encoding, [*genes, *[0.5] * 5])) == expected


def test_wangs_encoding_holds_a_count_of_each_charger_for_each_site():
    chargers = "name,kw,price,min,max | fast,120,30,1,4 | slow,60,12,0,9"
    encoding = encoding_of(SitesAndCounts, study_of(demand="x,y,vehicles | 0,0,5 | 9,0,5", chargers=chargers))
    plan = encoding.plan(np.array([0.9, 0.9, 0.0, 1.0, 0.55, 0.15]))
    assert [station.design.chargers for station in plan.stations] == [(1, 5), (4, 1)]


def test_lis_second_layer_sizes_the_open_stations_in_turn():
    encoding = encoding_of(
        TwoLayers, study_of({"stations_max": 2}, demand=LINE, chargers="name,kw,price,min,max | a,120,30,2,5")
    )
    plan = encoding.plan(np.array([0, 1, 0, 0, 1, 1, 0, 0, 1], dtype=bool))
    assert [(station.site, *station.design.chargers) for station in plan.stations] == [("b", 4), ("e", 3)]


def test_zhangs_level_is_the_smallest_that_carries_the_load():
    levels = "name,service,cost,capacity | S,charge,1,15 | M,charge,2,35 | L,charge,3,99 | W,swap,5,9"
    demand = "x,y,vehicles,swap_vehicles | 0,0,30,0 | 9,0,10,0 | 8,0,0,3"
    plan = encoding_of(Services, study_of(demand=demand, levels=levels)).plan(np.array([CHARGE, CHARGE, SWAP]))
    assert [station.design.level for station in plan.stations] == ["M", "S", "W"]


def test_lius_chargers_are_those_of_least_total_cost():
    for vehicles in (40, 200, 333, 700):
        settings = {"time_value": 30, "objectives": "total_cost"}
        chargers = "name,kw,price,min,max | fast,120,30,1,30"
        study = study_of(settings, demand=f"id,x,y,vehicles | a,0,0,{vehicles}", chargers=chargers)
        encoding = encoding_of(Coordinates, study)
        plan = encoding.plan(encoding.spread_over_demand(encoding.counts(1))[0])
        costs = {count: scored(study, a=count).metrics["total_cost"] for count in range(1, 31)}
        assert plan.stations[0].design.chargers == (min(costs, key=costs.get),)
