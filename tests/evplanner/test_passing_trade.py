"""Visits that go by a station's size, wherever it is. In PLAIN a km takes a minute."""

import numpy as np
import pytest

from evplanner import evaluate
from evplanner.advice.stand_ins import stand_ins
from evplanner.building.study import build_study
from evplanner.files.table import Book
from evplanner.model import attraction
from evplanner.model.plan import Plan
from evplanner.scoring.accounts import SOURCES, earning_visits
from evplanner.scoring.service import service_of
from evplanner.scoring.stations import station_figures
from evplanner.scoring.visit_shares import served_and_unserved
from solvers import solve
from tests.builders import every_plan, random_choice_study, scored, study_of, table
from tests.use_builders import street

LEVELS = "name,service,cost,capacity,kw | small,charge,100,1000,100 | large,charge,150,1000,300"
DEMAND = "id,x,y,vehicles | town,0,0,400 | hamlet,50,0,20 | farm,200,0,7"
SITES = "id,x,y,status,kw | a,0,0,, | b,0,0,, | far,50,0,, | wild,100,0,, | r,0,0,rival,100"


def region(share=0.5, demand=DEMAND, **sheets):
    settings = {"assignment": "choice", "passing_share": share}
    return study_of(settings, demand=demand, sites=SITES, levels=LEVELS, **sheets)


def test_passing_visits_go_by_size_and_a_remote_site_gets_less_of_them():
    plan = scored(region(), a="large", far="small", wild="large")
    # The median site has 400 visits in reach, so the hamlet's site counts 4 × 20 / 400. The farm reaches no station.
    passing = 0.5 * 420 * np.array([300, 20, 0]) / (300 + 20 + 100)
    assert plan.traffic.visits == pytest.approx(0.5 * np.array([300, 20, 0]) + passing)


def test_reach_coverage_and_travel_are_as_without_passing_trade():
    without, with_it = (scored(region(share), a="large", far="large").metrics for share in (0, 0.8))
    for name in ("mean_distance", "worst_distance", "unserved_share", "user_cost"):
        assert with_it[name] == pytest.approx(without[name])
    assert with_it["market_share"] != pytest.approx(without["market_share"])


def plain_arrivals(study, plan):
    """The model's page, written out with one matrix."""
    settings = study.settings
    pulls = study.attraction
    minutes = 60 * study.travel.matrix(np.arange(len(study.demand)), study.sites.spots(np.arange(len(study.sites))))[1]
    in_reach = minutes <= settings.reach_minutes
    rows = np.array([*(station.row for station in plan.stations), *pulls.rivals.rows], dtype=int)
    sizes = np.append(study.equipment.tabulate([each.design for each in plan.stations]).pull, pulls.rival_pull)
    weights = pulls.appeal[rows] * sizes**settings.size_weight
    local = weights * (in_reach * 2 ** (-minutes / settings.halving_minutes))[:, rows]
    local = study.charge_visits @ (local / np.maximum(local.sum(axis=1) + pulls.elsewhere, 1e-300)[:, None])
    around = study.charge_visits @ in_reach
    weights *= np.minimum(1, 4 * around / max(np.median(around), 1e-30))[rows]
    passing = local.sum() * weights / max(weights.sum(), 1e-300)
    return ((1 - settings.passing_share) * local + settings.passing_share * passing)[: len(plan.stations)]


@pytest.mark.parametrize("seed", range(8))
def test_the_evaluator_and_every_account_of_the_visits_agree_with_the_plain_formula(seed):
    study = random_choice_study(seed, sites=3, limits=False, halving_minutes=2, passing_share=(0.3, 1)[seed % 2])
    for plan in list(every_plan(study))[:: 7 + seed]:
        scores = evaluate(study, plan)
        assert scores.traffic.visits == pytest.approx(plain_arrivals(study, plan))
        share = scores.metrics["market_share"]
        assert study.charge_visits @ served_and_unserved(scores.traffic)[0] == pytest.approx(share * study.total_visits)
        earned = earning_visits(scores.traffic).sum() / study.total_visits
        assert service_of(scores.traffic).served_share[-1] == pytest.approx(earned)
        for figures in station_figures(scores):
            assert sum(figures[name] for name in SOURCES) == pytest.approx(float(figures["visits_a_day"] > 0))


def test_a_site_stops_being_remote_in_the_year_that_its_estate_is_built():
    demand = "id,x,y,vehicles,vehicles_2032 | town,0,0,400,400 | hamlet,50,0,20,400"
    study = region(1, demand, years="year | 2030 | 2032")
    plan = scored(region(1), far="small").plan
    first, last = evaluate(study, Plan.over_years([plan, plan])).years
    assert first.traffic.visits == pytest.approx([420 * 20 / 120])
    assert last.traffic.visits == pytest.approx([800 * 100 / (100 + 100 * 800 / 420)])


def test_sockets_ignore_it():
    without, with_it = (scored(street({"passing_share": share}), A=(2, 0), C=(1, 0)) for share in (0, 1))
    assert with_it.traffic.visits.tolist() == without.traffic.visits.tolist()
    assert with_it.traffic.visits.all()


def test_a_large_study_takes_the_median_site_from_a_sample(monkeypatch):
    book = random_choice_study(1, points=300, sites=400, limits=False, reach_minutes=1).book()
    rows = np.arange(400)
    exact = build_study(book).attraction.surroundings.exposure(rows)
    monkeypatch.setattr(attraction, "_MOST_PAIRS_FOR_MEDIAN", 0)
    monkeypatch.setattr(attraction, "_LEAST_SAMPLE", 150)
    assert exact.min() < 1
    assert build_study(book).attraction.surroundings.exposure(rows) == pytest.approx(exact, rel=0.15)


def new_book(chargers, sites="id,x,y,status,kw | a,0,0,, | r,1,0,rival,300", demand="x,y,vehicles | 0,0,900"):
    sheets = {"Settings": "setting,value | currency,GBP", "Demand": demand, "Sites": sites, "Chargers": chargers}
    return Book("new", {name: table(name, rows) for name, rows in sheets.items() if rows})


def pulls(book):
    return [charger.pull for charger in build_study(book).chargers]


def test_a_new_study_starts_from_the_fitted_values_and_marks_them_as_stand_ins():
    study = build_study(new_book("name,kw,price,min,max | a,7,1,0,9 | b,22,1,0,9 | c,50,1,0,9 | d,350,1,0,9"))
    assert (study.settings.passing_share, study.settings.first_year_factor) == (0.5, 0.6)
    assert [each.pull / study.chargers[0].pull for each in study.chargers] == [1, 1.2, 7, 15]
    assert {"passing_share", "first_year_factor", "pull"} <= {each.name for each in stand_ins(study)}


def test_stand_in_pulls_follow_the_ratings_and_give_way_to_the_users():
    assert pulls(new_book("name,kw,price,min,max | a,22,1,0,9")) == [None]
    assert pulls(new_book("name,kw,price,min,max | a,7,1,0,9 | b,22,1,0,9", sites=None)) == [None, None]
    assert pulls(new_book("name,kw,price,min,max,pull | a,7,1,0,9,1 | b,22,1,0,9,")) == [1, None]
    book = build_study(new_book("name,kw,price,min,max | a,7,1,0,9 | b,22,1,0,9")).book()
    book.tables["Chargers"].set_columns({"kw": [7, 50], "pull": [None, 12]})
    assert pulls(book) == [None, 70]


@pytest.mark.parametrize("seed", range(2))
def test_on_the_starting_values_the_search_neither_piles_up_chargers_nor_builds_in_the_wilderness(seed):
    rng = np.random.default_rng(seed)
    demand = [["x", "y", "vehicles"], *([*rng.uniform(0, 24, 2), 400] for _ in range(120))]
    sites = [["id", "x", "y", "status", "kw", "fixed_cost", "rent"], ["wild", 60, 60, None, None, 0, 0]]
    sites += [["cheap", 0, 0, None, None, 20_000, 2_500]]
    sites += [[f"s{at}", *rng.uniform(0, 24, 2), None, None, None, None] for at in range(30)]
    sites += [[f"r{at}", *rng.uniform(0, 24, 2), "rival", 600, None, None] for at in range(25)]
    plan = solve(build_study(new_book(None, sites, demand)), seed=1, iterations=3).plans[0].evaluation
    chargers = {each.site: sum(each.design.chargers) for each in plan.plan.stations}
    assert "wild" not in chargers
    assert len(chargers) >= 4
    assert chargers.get("cheap", 0) < sum(chargers.values()) / 4
