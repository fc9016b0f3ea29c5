"""Drivers who choose, and rivals. In PLAIN a km takes a minute, so a pull halves with each km here."""

import math

import numpy as np
import pytest

from evplanner import InputError, Outcome, evaluate, export_workbook, open_study, read_plan
from evplanner.advice.impossible import why_impossible
from evplanner.advice.next_sites import next_sites
from evplanner.building.study import build_study
from evplanner.export.as_json import outcome_json, study_json
from evplanner.export.gis import export_gis
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan
from evplanner.model.study import with_demand
from evplanner.reopening import saved_export
from evplanner.schema.metrics import METRICS
from evplanner.scoring import what_if
from evplanner.scoring.best_size import sizing_measure
from evplanner.scoring.returns import plan_of_nothing, returns_of
from evplanner.scoring.stations import station_figures
from evplanner.scoring.visit_shares import catchment, served_and_unserved
from tests.builders import (
    broken,
    every_design,
    random_book,
    random_choice_study,
    scored,
    study_of,
    with_money,
    write,
)

CHOICE = {"assignment": "choice", "halving_minutes": 1, "reach_minutes": 5, "objectives": "profit", "kwh_per_visit": 10}
NO_QUEUE = "name,service,cost,capacity,kw | small,charge,100,1000,100 | large,charge,150,1000,200"
SITES = "id,x,y,status,kw | a,1,0,, | b,-2,0,, | r,0,2,rival,200"


def town(settings=None, demand="id,x,y,vehicles | near,0,0,120 | far,20,0,30", sites=SITES, **sheets):
    return study_of(CHOICE | (settings or {}), demand=demand, sites=sites, **(sheets or {"levels": NO_QUEUE}))


def test_visits_are_shared_by_pull():
    # The pulls on "near" are 100/2 = 50, 200/4 = 50, the rival's 200/4 = 50, and 50 from elsewhere.
    plan = scored(town({"elsewhere": 50}), a="small", b="large")
    assert plan.traffic.visits == pytest.approx([30, 30])
    assert plan.metrics["market_share"] == pytest.approx(60 / 150)
    assert plan.metrics["unserved_share"] == pytest.approx(30 / 150)
    assert plan.metrics["energy"] == pytest.approx(600)
    assert plan.metrics["load_factor"] == pytest.approx(600 / (300 * 24))
    assert catchment(plan.traffic, 0) == pytest.approx([0.25, 0])
    assert np.array(served_and_unserved(plan.traffic)) == pytest.approx(np.array([[0.5, 0], [0, 1]]))
    assert plan.feasible


def test_drivers_pay_for_the_nearest_station_and_at_most_for_the_reach():
    plan = scored(town({"time_value": 60, "unserved_minutes": 10, "lost_visit_cost": 2}), b="large")
    assert plan.metrics["travel_distance_cost"] == pytest.approx(120 * 2 + 30 * 5)
    assert plan.metrics["worst_distance"] == pytest.approx(math.hypot(20, 2))
    assert plan.metrics["penalty_cost"] == pytest.approx(30 * (10 + 2))


def test_where_a_stations_trade_comes_from():
    study = town({"elsewhere": 100}, sites=f"{SITES} | lone,20,1,,")
    figures = station_figures(scored(study, a="small", b="large", lone="small"))
    sources = [[each[f"from_{name}"] for name in ("rivals", "ours", "elsewhere", "unserved")] for each in figures]
    assert sources[0] == pytest.approx([0.25, 0.25, 0.5, 0])
    assert sources[2] == pytest.approx([0, 0, 0, 1])


def test_what_a_new_station_takes_from_our_own_is_no_gain():
    study = town(sites="id,x,y,status,level | old,1,0,existing,small | new,-1,0,,")
    plan = scored(study, old="small", new="small")
    assert plan.traffic.visits == pytest.approx([60, 60])
    assert returns_of(plan).figures["yearly_gain"] == 0
    assert [each["yearly_gain"] for each in station_figures(plan)] == pytest.approx([0, 0], abs=1e-9)


def some_plan(study, seed):
    rng = np.random.default_rng(seed)
    plan = evaluate(study, plan_of_nothing(study))
    designs = every_design(study)
    for station in plan.plan.stations[:1]:
        plan = what_if.resized(plan, station.site, Design("large") if station.design.level else designs[-1])
    for row in np.flatnonzero(~study.sites.excluded & ~study.sites.terms.existing[:-1])[::2]:
        plan = what_if.added(plan, study.sites.ids[row], designs[rng.integers(len(designs))])
    return plan


def some_study(seed, **settings):
    if seed % 2:
        return random_choice_study(seed, points=12, sites=8, limits=False, **settings)
    book = random_book(seed, points=12, sites=8, swap=False, directed=False, limits=False, waiting_places=2, **settings)
    return build_study(with_money(book, seed))


@pytest.mark.parametrize("seed", range(24))
def test_the_stations_gains_add_up_to_the_plans(seed):
    study = some_study(seed)
    plan = some_plan(study, seed)
    whole = returns_of(plan).figures["yearly_gain"]
    assert sum(each["yearly_gain"] for each in station_figures(plan)) == pytest.approx(whole, abs=1e-6)


@pytest.mark.parametrize("seed", range(16))
def test_each_next_site_adds_what_the_evaluator_says_at_its_best_size(seed):
    study = some_study(seed, price_per_kwh=1.4)
    before = some_plan(study, seed)
    sites = next_sites(before)
    assert len(sites.rows)
    assert list(sites.gains) == sorted(sites.gains, reverse=True)
    measure = sizing_measure(study)
    for index, row in enumerate(sites.rows):
        site = study.sites.ids[row]
        after = what_if.added(before, site, sites.designs[index])
        for name in sites.figures.keys() & METRICS.keys():
            change = after.metrics[name] - before.metrics[name]
            assert sites.figures[name][index] == pytest.approx(change, rel=1e-4, abs=1e-4), name
        others = (what_if.added(before, site, design) for design in every_design(study))
        allowed = [each for each in others if not any(site in one.sites for one in each.violations)]
        best = min(METRICS[measure].sign * each.metrics[measure] for each in allowed)
        assert METRICS[measure].sign * after.metrics[measure] <= best + 0.01 * abs(best)


def test_a_next_site_names_the_limits_that_it_would_break():
    sites = next_sites(scored(town({"budget": 150, "min_spacing": 4, "price_per_kwh": 2}), a="small"))
    assert sites.breaks == (("budget", "min_spacing"),)


@pytest.mark.parametrize(("budget", "level"), [(220, "small"), (300, "large")])
def test_a_next_site_is_sized_within_the_money_that_is_left(budget, level):
    sites = next_sites(scored(town({"budget": budget, "price_per_kwh": 2}), a="small"))
    assert (sites.designs, sites.breaks) == ((Design(level),), ((),))


def test_a_station_with_no_design_gets_the_size_of_most_profit(tmp_path):
    # Large wins 80 visits and small 60, so at 0.6 × 10 a visit it is worth its 50 more; at 0.2 × 10 it is not.
    path = write(tmp_path / "plan.csv", "site | a")
    assert read_plan(town(), path).stations[0].design == Design("large")
    assert read_plan(town({"price_per_kwh": 1.0}), path).stations[0].design == Design("small")


def test_blank_waiting_places_are_as_many_as_the_chargers():
    chargers = {"chargers": "name,kw,price,min,max | fast,20,1,1,5"}
    lost = [scored(town({"waiting_places": places}, **chargers), a=3).metrics["lost_share"] for places in (None, 3, 4)]
    assert lost[0] == lost[1] > lost[2] > 0


@pytest.mark.parametrize("halving", [1e-300, 1e-6, 1e12])
@pytest.mark.parametrize("sites", [SITES, "id,x,y,appeal | a,1,0,0 | b,-2,0,0"])
def test_extreme_values_give_figures(halving, sites):
    plan = scored(town({"halving_minutes": halving}, sites=sites), a="small", b="small")
    figures = [value for each in station_figures(plan) for value in each.values() if not isinstance(value, str)]
    assert not np.isnan([*plan.metrics.values(), *figures]).any()
    if sites == SITES:
        assert plan.traffic.visits == pytest.approx([120, 0] if halving < 1 else [30, 30])


def test_a_large_study_is_measured_group_by_group_to_the_same_figures(monkeypatch):
    rng = np.random.default_rng(1)
    demand = [["x", "y", "vehicles", "congestion"], *([*rng.uniform(0, 40, 2), 5, 1 + at % 2] for at in range(900))]
    sites = [["id", "x", "y", "status", "kw"]]
    sites += [[f"s{at}", *rng.uniform(0, 40, 2), *(("rival", 50) if at >= 80 else (None, None))] for at in range(200)]
    designs = {f"s{at}": "small" for at in range(80)}
    in_groups = scored(town(demand=demand, sites=sites), **designs)
    monkeypatch.setattr("evplanner.model.travel._PAIRS_WORTH_A_TREE", 10**9)
    at_once = scored(town(demand=demand, sites=sites), **designs)
    assert in_groups.metrics == pytest.approx(at_once.metrics, rel=1e-12)
    assert in_groups.traffic.charge.station.tolist() == at_once.traffic.charge.station.tolist()


def test_rivals_make_the_assignment_choice_and_a_blank_power_is_the_median():
    sites = "id,x,y,status,kw | a,1,0,, | r,0,1,rival,10 | s,0,2,Rival,90 | t,0,3,rival,20 | u,0,4,rival,"
    study = study_of(demand="x,y,vehicles | 0,0,1", sites=sites)
    assert study.by_choice
    assert build_study(study.book()).by_choice
    assert study.attraction.rival_kw.tolist() == [10, 90, 20, 20]
    assert any("median of the others, 20 kW" in warning for warning in study.warnings)
    assert study_json(study, [])["rivals"] == 4


@pytest.mark.parametrize(
    ("changes", "place", "cure"),
    [
        ({"sites": "id,x,y,status,kw | a,1,0,, | r,0,2,rival,-5"}, "Sites, cell E3", "0 or more"),
        ({"sites": "id,x,y,status | a,1,0, | r,0,2,rival"}, "Sites, row 3", "column kw"),
        ({"sites": "id,x,y,subsidy | a,1,0,30"}, "Sites, cell D2", "from 0 to 1"),
        ({"settings": {"assignment": "nearest"}}, "Sites, cell D4", "Set assignment to choice"),
        ({"settings": {"halving_minutes": 0}}, "Settings, cell B", "above 0"),
        ({"settings": {"revenue_share": 5}}, "Settings, cell B", "from 0 to 1"),
        ({"settings": {"count_charging_time": "yes"}}, "Settings, cell B", "Set count_charging_time to no"),
        ({"settings": {"lost_trip_factor": 1}}, "Settings, cell B", "use lost_visit_cost"),
        ({"settings": {"placement": "anywhere"}}, "Settings, cell B", "Set placement to sites"),
        ({"demand": "x,y,vehicles,swap_vehicles | 0,0,1,0 | 1,0,1,2"}, "Demand, cell D3", "Clear swap_vehicles"),
        ({"chargers": "name,kw,mean_kw,price,min,max | fast,50,70,1,1,2"}, "Chargers, cell C2", "really take"),
        ({"levels": "name,service,cost,capacity | one,charge,1,9"}, "Levels, row 2", "Give its kw"),
    ],
)
def test_bad_input_names_the_cell_and_the_cure(changes, place, cure):
    with pytest.raises(InputError) as error:
        town(**changes)
    assert str(error.value).startswith(place)
    assert cure in str(error.value)


def test_nothing_can_be_built_on_a_rival():
    assert "is a rival's" in broken(scored(town(), r="small"))["status"].message


def test_unserved_visits_that_no_site_can_reach_prove_a_limit_impossible():
    (reason,) = why_impossible(town({"max_unserved_share": 0.1}))
    assert (reason.limit, reason.points, reason.passes_at) == ("max_unserved_share", ("far",), 0.2)
    assert not why_impossible(town({"max_unserved_share": 0.2, "budget": 0}))


def test_what_would_make_a_first_station_pay_really_does():
    poor = {"price_per_kwh": 0.9, "revenue_share": 0.02}
    study = town(poor)
    (caution,) = Outcome(study, (evaluate(study, Plan(())),)).plans[0].cautions
    # A small station at a wins 60 visits, each leaving 10 × (0.9 × 0.98 − 0.8) = 0.82, and costs 100.
    assert "small at site a, which would lose 50.8 CNY a year" in caution
    assert "a price higher by 0.0864 a kWh, 2.04 times the demand or a subsidy of 51%" in caution
    for changed in (town(poor | {"price_per_kwh": 0.9864}), with_demand(study, 2.04), town(poor | {"subsidy": 0.51})):
        assert 0 <= scored(changed, a="small").metrics["profit"] < 1


def test_warnings_on_objectives_ratings_and_idle_stations():
    assert any("building nothing wins mean_wait" in each for each in town({"objectives": "mean_wait"}).warnings)
    assert not town({"objectives": "mean_wait", "stations_min": 1}).warnings
    chargers = "name,kw,mean_kw,price,min,max | big,300,70,1,0,2 | usual,150,70,1,0,2"
    assert any("Charger big draws more visits than usual" in each for each in town(chargers=chargers).warnings)
    sites = [["id", "x", "y", "status", "fast"], *([at, at, 0, "existing", 2] for at in range(12))]
    (offer,) = study_of(demand="x,y,vehicles | 0,0,5 | 3,0,5", sites=sites).offers
    assert "10 of the 12 existing stations get no visit" in offer.message
    assert (offer.setting, offer.value) == ("assignment", "choice")


def test_an_export_with_an_empty_plan_opens_whole(tmp_path):
    study = town({"objectives": "investment,market_share"})
    plans = (evaluate(study, Plan(())), scored(study, a="small"))
    for chosen in (plans, plans[:1]):
        outcome = Outcome(study, chosen)
        export_workbook(outcome, path := tmp_path / "plans.xlsx")
        export_gis(chosen[0], tmp_path / "gis")
        again = open_study(path)
        assert [plan.metrics for plan in saved_export(again, path).outcome.plans] == [
            plan.metrics for plan in outcome.plans
        ]
        for plan in outcome.plans:
            assert read_plan(again, path, rank=plan.rank).stations == plan.evaluation.plan.stations


def test_json_gives_each_points_likeliest_station_of_ours():
    study = town()
    (plan,) = outcome_json(Outcome(study, (scored(study, b="small", a="large"),)))["plans"]
    assert plan["assignment"] == {"near": "a"}


@pytest.mark.parametrize(("ours", "theirs", "share"), [("", "", 44 / 144), (10, "", 20 / 120), (10, 60, 20 / 80)])
def test_pull_takes_the_place_of_power_in_a_stations_size(ours, theirs, share):
    study = study_of(
        {"assignment": "choice"},
        demand="id,x,y,vehicles | a,0,0,1",
        sites=f"id,x,y,status,kw,pull | s,1,0,,, | r,-1,0,rival,100,{theirs}",
        chargers=f"name,kw,price,min,max,pull | post,22,1,1,4,{ours}",
    )
    plan = scored(study, s=2)
    assert (plan.traffic.visits[0] / study.total_visits, plan.metrics["power"]) == pytest.approx((share, 44))
