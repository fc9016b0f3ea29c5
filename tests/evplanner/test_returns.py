"""A plan against building nothing, and against a bound."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from evplanner import Outcome, Plan, evaluate
from evplanner.export.as_json import outcome_json
from evplanner.scoring.gap import gap_of
from evplanner.scoring.returns import building_nothing, existing_stations, returns_of
from evplanner.scoring.what_if import resized
from solvers import solve
from tests.builders import plan_of, scored, study_of
from tests.extensions import add_running_cost

# A visit earns 1, and a charger serves one an hour.
EARNING = {"price_per_kwh": 0, "purchase_per_kwh": 0, "fee_per_visit": 1, "life_years": 4, "upkeep_rate": 0.1}
CHARGER = "name,kw,price,min,max,minutes | fast,100,10,1,9,60"
UNEVEN = {
    "demand": "id,x,y,vehicles | a,0,0,20 | b,1,0,15 | c,7,0,5",
    "sites": "id,x,y,status,fast | small,0.4,0,existing,1 | large,7.1,0,existing,3 | new,3,0,,",
    "chargers": CHARGER,
}


def returns(evaluation):
    return returns_of(evaluation)


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("waiting_places", [None, 2])
def test_a_directed_plan_that_builds_nothing_gains_nothing(waiting_places):
    # Every setting that the plain studies change is back at its default.
    defaults = dict.fromkeys(("visits_per_vehicle", "days_per_year", "discount_rate", "life_years", "fixed_cost"))
    study = study_of(
        defaults | {"assignment": "directed", "objectives": "station_cost", "waiting_places": waiting_places},
        demand="x,y,vehicles | 0,0,600 | 1,0,500 | 7,0,100",
        sites="id,x,y,status,fast | one,0.4,0,existing,1 | twelve,7.1,0,existing,12",
    )
    best = solve(study, iterations=10).plans[0]
    assert best.metrics["investment"] == 0
    assert best.returns.figures == pytest.approx(
        {"yearly_gain": 0, "net_present_value": 0}
        | dict.fromkeys(("payback_years", "return_rate", "break_even_share"), math.nan),
        abs=0,
        nan_ok=True,
    )
    assert set(best.returns.change.values()) == {0}


def test_new_money_is_not_credited_with_what_directing_alone_would_earn():
    study = study_of(EARNING | {"assignment": "directed"}, **UNEVEN)
    plan = replace(plan_of(study, small=1, large=4), assignment=np.array([0, 1, 1]))
    # Sending b to the large station serves all 40 visits with nothing built. The added charger costs 10.
    assert building_nothing(study)["margin"] == 40
    figures = returns(evaluate(study, plan)).figures
    assert {name: figures[name] for name in list(figures)[:4]} == pytest.approx(
        {"yearly_gain": -1, "payback_years": math.inf, "net_present_value": -14, "return_rate": math.nan}, nan_ok=True
    )


@pytest.mark.parametrize(("settings", "served"), [({"assignment": "nearest"}, 29), ({"max_distance": 6}, 29), ({}, 40)])
def test_building_nothing_is_directed_only_as_freely_as_a_plan(settings, served):
    study = study_of(EARNING | {"assignment": "directed"} | settings, **UNEVEN)
    assert building_nothing(study)["margin"] == pytest.approx(served)


def test_no_saving_for_drivers_is_claimed_against_a_direction_that_ignores_their_waits():
    demand = [["x", "y", "vehicles"], *([0, 0, 0.999] for _ in range(30))]
    study = study_of(EARNING | {"assignment": "directed", "time_value": 30}, **UNEVEN | {"demand": demand})
    outcome = Outcome(study, (scored(study, small=3, large=3),))
    assert outcome.plans[0].returns.change == pytest.approx(
        {"stations": 0, "investment": 20, "power": 200, "station_cost": 7, "margin": 0, "profit": -7}
        | {"grants": 0, "running_cost": 2, "market_share": 0, "energy": 0, "charge_points": 2}
    )
    assert outcome_json(outcome)["building_nothing"]["mean_wait"] is None


def test_a_full_stations_drivers_are_not_sent_beyond_max_distance():
    sites = "id,x,y,status,fast,capacity | small,0.4,0,existing,9,20 | large,7.1,0,existing,9,"
    study = study_of(EARNING | {"assignment": "directed", "max_distance": 6}, **UNEVEN | {"sites": sites})
    assert building_nothing(study)["margin"] == 20 + 5


def test_a_plan_that_earns_less_than_well_directed_existing_stations_says_why():
    study = study_of(EARNING | {"assignment": "directed"}, **UNEVEN)
    by_nearest, enlarged = (Outcome(study, (scored(study, small=count, large=4),)).plans[0] for count in (1, 2))
    assert by_nearest.returns.change["margin"] == 29 - 40
    assert [any("Check where" in text for text in plan.warnings) for plan in (by_nearest, enlarged)] == [True, False]


def most_served_by_brute_force(study):
    stations = existing_stations(study)
    sendings = itertools.product(range(len(stations)), repeat=len(study.demand))
    plans = (evaluate(study, Plan(stations, np.array(sending))) for sending in sendings)
    return max(returns(plan).earned["margin"] for plan in plans)


@pytest.mark.parametrize("seed", range(16))
def test_building_nothing_serves_as_many_as_any_direction_could(seed):
    rng = np.random.default_rng(seed)
    demand = [["x", "y", "vehicles"], *([*rng.uniform(0, 9, 2), int(rng.integers(5, 40))] for _ in range(5))]
    sites = [["x", "y", "status", "fast", "capacity"]]
    sites += [
        [*rng.uniform(0, 9, 2), "existing", int(rng.integers(1, 4)), 30 if seed % 5 == 0 else None] for _ in "abc"
    ]
    settings = EARNING | {"assignment": "directed", "waiting_places": 1 if seed % 3 == 0 else None}
    study = study_of(settings, demand=demand, sites=sites, chargers=CHARGER)
    assert building_nothing(study)["margin"] == pytest.approx(most_served_by_brute_force(study), rel=1e-3)


@pytest.mark.parametrize(("chargers", "served"), [(1, 24), (0, 0)])
def test_an_overloaded_plans_profit_and_net_present_value_agree(chargers, served):
    study = study_of(EARNING | {"discount_rate": 0.08}, demand="id,x,y,vehicles | a,0,0,60", chargers=CHARGER)
    before = scored(study, a=3)
    after = resized(before, "a", plan_of(study, a=chargers).stations[0].design)
    one, other = Outcome(study, (before,), own=(after,)).every_plan
    assert (after.metrics["margin"], other.figures["margin"], other.returns.change["margin"]) == (60, served, served)
    lost = other.figures["profit"] - one.figures["profit"]
    assert lost < 0
    assert other.figures["net_present_value"] - one.figures["net_present_value"] == pytest.approx(
        lost / study.settings.annuity
    )


def test_a_running_cost_of_existing_stations_is_not_charged_to_the_plan(monkeypatch):
    add_running_cost(monkeypatch, "kw", 0.02)
    evaluation = scored(study_of(EARNING, **UNEVEN), small=2, large=3)
    # The second charger serves 11 more visits, and costs 1 in upkeep and 2 for its power.
    assert returns(evaluation).figures["yearly_gain"] == pytest.approx(11 - 1 - 2)


@pytest.mark.parametrize(("bound", "gap"), [(80, 0.25), (100, 0), (100 + 1e-8, 0), (0, None), (None, None)])
def test_the_gap_to_a_bound_that_holds(bound, gap, caplog):
    assert (gap_of(100, bound), caplog.text) == (gap, "")


def test_a_bound_above_a_plans_cost_gives_no_gap_and_is_logged(caplog):
    assert gap_of(100, 100.001) is None
    assert "is better than the bound 100.001" in caplog.text


@pytest.mark.parametrize("whose", ["evaluations", "own"])
def test_an_outcome_drops_a_bound_that_any_feasible_plan_refutes(whose, caplog):
    study = study_of(demand="id,x,y,vehicles | a,0,0,30", chargers=CHARGER)
    overloaded, cheap, dear = (scored(study, a=count) for count in (1, 2, 4))
    proven = Outcome(study, (dear,), bound=130, optimal=True, own=(overloaded,))
    assert (proven.bound, proven.optimal, caplog.text) == (130, True, "")
    refuted = replace(proven, **{whose: (dear, cheap)})
    assert (refuted.bound, refuted.gap, refuted.optimal, outcome_json(refuted)["bound"]) == (None, None, False, None)
    assert refuted.proof.startswith("No lower bound")
    assert "is dropped" in caplog.text
