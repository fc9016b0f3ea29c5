"""Population, the newer costs, format 1 beside format 2, and what is said of doubtful figures."""

import copy
import math

import pytest

from evplanner import InputError, Outcome, evaluate
from evplanner.advice.stand_ins import ASSUMED, OUR_DEFAULT, assumptions, stand_ins
from evplanner.building.settings import change_setting
from evplanner.building.study import build_study, study_under
from evplanner.files.table import Book
from evplanner.model.study import Scenario
from evplanner.schema.settings import SETTINGS
from evplanner.scoring.returns import return_rate
from tests.builders import broken, every_plan, random_choice_study, random_study, scored, study_of, table

DEMAND = "id,x,y,vehicles | p,0,0,10"
CHARGERS = "name,kw,price,min,max | fast,100,20,1,9"


def test_the_costs_of_a_new_station_and_of_growth():
    settings = {"connection_per_kw": 2, "subsidy": 0.25, "upkeep_rate": 0.1, "demand_charge": 0.5, "billed_share": 0.4}
    sites = "id,x,y,status,fast,rent,subsidy | new,0,0,,,,0.5 | old,1,0,existing,1,99,"
    plan = scored(study_of(settings | {"rent": 7}, demand=DEMAND, sites=sites, chargers=CHARGERS), new=2, old=2)
    new = 100 + 2 * 20 + 2 * 200
    growth = 20 + 2 * 100
    assert plan.metrics["investment"] == pytest.approx(0.5 * new + 0.75 * growth)
    assert plan.metrics["grants"] == pytest.approx(0.5 * new + 0.25 * growth)
    assert plan.metrics["running_cost"] == pytest.approx(0.1 * (new + growth) + 12 * 0.5 * 0.4 * 300 + 7)


def test_prices_by_hour_and_the_revenue_share():
    settings = {"kwh_per_visit": 10, "fee_per_visit": 2, "revenue_share": 0.1, "price_per_kwh": 1}
    study = study_of(
        settings, demand=DEMAND, chargers=CHARGERS, profile="hour,share,price,purchase | 8,3,2, | 9,1,,0.4"
    )
    price = (3 * 2 + 1) / 4
    purchase = (3 * 0.8 + 0.4) / 4
    assert scored(study, p=9).metrics["margin"] == pytest.approx(10 * ((10 * price + 2) * 0.9 - 10 * purchase))
    assert build_study(study.book()).settings == study.settings


def test_cars_take_mean_kw_and_the_grid_sees_kw():
    study = study_of({"kwh_per_visit": 25}, demand=DEMAND, chargers="name,kw,mean_kw,price,min,max | fast,100,50,1,1,9")
    designs = scored(study, p=2).traffic.designs
    assert (designs.service_hours.tolist(), designs.kw.tolist()) == ([0.5], [200])


def test_bays_and_stations_that_may_not_grow():
    sites = "id,x,y,status,fast,max_chargers,may_grow | a,0,0,,,2,no | full,1,0,existing,4,3, | kept,2,0,existing,1,,no"
    study = study_of(demand=DEMAND, sites=sites, chargers=CHARGERS)
    assert scored(study, a=2, full=4, kept=1).feasible
    assert broken(scored(study, a=3, full=5, kept=2))["chargers"].sites == ("a", "full", "kept")


@pytest.mark.parametrize(("investment", "gain", "years"), [(100, 25, 10), (100, 5, 10), (100, 10, 10), (1, 900, 0.5)])
def test_at_the_rate_of_return_the_gains_are_worth_the_investment(investment, gain, years):
    rate = return_rate(investment, gain, years)
    worth = gain * (-math.expm1(-years * math.log1p(rate)) / rate if rate else years)
    assert worth == pytest.approx(investment)


def test_with_no_gain_or_no_investment_there_is_no_rate_of_return():
    assert math.isnan(return_rate(100, 0, 10))
    assert math.isnan(return_rate(0, 5, 10))


def test_population_stands_in_for_blank_vehicles():
    demand = "x,y,vehicles,Population (thousands) | 0,0,,2 | 1,0,7,3"
    study = study_of({"cars_per_person": 0.5, "ev_share": "10%"}, demand=demand)
    assert study.demand.vehicles == pytest.approx([100, 7])
    changed = study_under(study, Scenario("more", (("demand_factor", 2), ("ev_share", 0.2))))
    assert changed.demand.vehicles == pytest.approx([400, 14])
    with pytest.raises(InputError, match=r"Demand, cell D3: vehicles and population are both blank"):
        study_of(demand="x,y,vehicles,population | 0,0,,2 | 1,0,,")


def test_beside_vehicles_a_population_is_the_users_own():
    assert not study_of(demand="x,y,vehicles,population | 0,0,5,unknown").demand.shares


def test_a_simple_study_lists_none_of_the_newer_settings():
    listed = {row[0] for row in study_of(demand=DEMAND).tables["Settings"].rows}
    assert "format" in listed
    assert not listed & {"halving_minutes", "rent", "billed_share", "elsewhere"}


def test_stand_ins_are_the_defaults_and_the_assumed_also_once_saved():
    settings = "setting,value,note | format,3, | price_per_kwh,2, | speed,25,assumed | discount_rate,0.08,from our bank"
    study = build_study(Book("test", {"Demand": table("Demand", DEMAND), "Settings": table("Settings", settings)}))
    for each in (study, build_study(study.book())):
        sources = {one.name: one.source for one in stand_ins(each)}
        assert sources["purchase_per_kwh"] == sources["Chargers"] == sources["Profile"] == OUR_DEFAULT
        assert sources["speed"] == ASSUMED
        assert not sources.keys() & {"price_per_kwh", "discount_rate", "halving_minutes"}


@pytest.mark.parametrize("draw", [random_study, random_choice_study])
@pytest.mark.parametrize("seed", range(8))
def test_every_figure_that_moves_the_money_is_among_the_assumptions(draw, seed):
    study = draw(seed, limits=False, reach_minutes=10, halving_minutes=3)
    plan = next(plan for plan in every_plan(study) if evaluate(study, plan).metrics["margin"])
    before = evaluate(study, plan).metrics
    moving = set()
    for name, field in SETTINGS.items():
        if field.group in ("Study", "Limits") or field.kind not in ("number", "whole"):
            continue
        # These studies refuse these settings.
        if (study.by_choice and name == "lost_trip_factor") or name in ("cars_per_person", "ev_share"):
            continue
        value = getattr(study.settings, name)
        book = copy.deepcopy(study.book())
        change_setting(
            book.tables["Settings"], name, 0.9 * value if value and field.kind == "number" else min(1, field.high)
        )
        changed = build_study(book)
        after = evaluate(changed, plan).metrics
        if any(after[metric] != before[metric] for metric in ("total_cost", "profit")):
            moving.add(name)
            assert name in {each.name for each in assumptions(changed)}
    assert {"fee_per_visit", "days_per_year"} <= moving


@pytest.mark.parametrize(("minutes", "is_listed"), [("", True), (4, False)])
def test_the_speed_is_an_assumption_only_for_a_measured_trip_without_minutes(minutes, is_listed):
    study = study_of(demand=DEMAND, distances=f"demand,site,km,minutes | p,p,2,{minutes}")
    assert ("speed" in {each.name for each in assumptions(study)}) == is_listed


def test_results_that_are_too_good_get_a_warning_with_the_cause():
    def cautions(vehicles, **settings):
        study = study_of(settings, demand=f"id,x,y,vehicles | p,0,0,{vehicles}", chargers=CHARGERS)
        return " ".join(Outcome(study, (scored(study, p=1),)).plans[0].cautions)

    assert cautions(2) == ""
    assert "A payback of 0.95 years is too good to be true" in cautions(5)
    assert "no rivals; no rent; no cost for the grid" in cautions(5)
    assert "A load factor of 35% is far above" in cautions(20)
    assert "has other operators" in cautions(8000, visits_per_vehicle=0.0002)
