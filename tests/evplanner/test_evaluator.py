"""Three points and two sites on a line, with the arithmetic written out."""

import math

import numpy as np
import pytest

from evplanner import evaluate
from evplanner.model.plan import Plan
from evplanner.scoring.returns import building_nothing, returns_of
from evplanner.scoring.stations import station_figures, through_the_day
from tests.builders import broken, plan_of, scored, study_of

LINE = {
    "demand": "id,x,y,vehicles | a,0,0,6 | b,3,0,6 | c,10,0,24",
    "sites": "id,x,y | west,1,0 | east,8,0",
    "chargers": "name,kw,price,min,max,minutes | fast,50,10,1,4,60",
}
LEVELS = (
    "name,service,cost,capacity,kw,minutes | small,charge,100,20,50,6 | big,charge,250,40,90,6 | swap,swap,300,50,70,3"
)


def test_every_metric_by_hand():
    study = study_of({"time_value": 12, "cover_radius": 1, "fee_per_visit": 2, "crowding_cost": 5}, **LINE)
    investment = (100 + 10 + 5) + (100 + 20 + 5 * 4)
    km = 6 * 1 + 6 * 2 + 24 * 2
    # West is M/M/1 at a load of 1/2 and waits an hour; east is M/M/2 at a load of 1 and waits a third.
    waited = 12 * 1 + 24 / 3
    user_cost = 12 * km / 60 + km + 12 * waited
    margin = 36 * (42 * 0.6 + 2)
    assert scored(study, west=1, east=2).metrics == pytest.approx(
        {
            "stations": 2,
            "charge_points": 3,
            "investment": investment,
            "power": 150,
            "station_cost": investment,
            "margin": margin,
            "profit": margin - investment,
            "fees": 36 * (42 * 1.4 + 2),
            "penalty_cost": 0,
            "travel_time_cost": 12 * km / 60,
            "travel_distance_cost": km,
            "waiting_cost": 12 * waited,
            "charging_time_cost": 12 * 36,
            "user_cost": user_cost,
            "total_cost": investment + user_cost,
            "utilisation": 0.5,
            "mean_distance": km / 36,
            "worst_distance": 2,
            "coverage": 6 / 36,
            "mean_wait": 60 * waited / 36,
            "peak_wait": 60,
            "lost_share": 0,
            "grants": 0,
            "running_cost": 0,
            "market_share": 1,
            "unserved_share": 0,
            "energy": 36 * 42,
            "load_factor": 36 * 42 / (150 * 24),
        }
    )


def test_station_cost_is_an_annuity_plus_upkeep():
    study = study_of({"discount_rate": 0.1, "life_years": 2, "upkeep_rate": 0.05}, **LINE)
    assert scored(study, east=4).metrics["station_cost"] == pytest.approx(140 * (0.1 * 1.21 / 0.21 + 0.05))


def test_hours_are_weighted_by_their_share():
    study = study_of({"visits_per_vehicle": 1 / 36}, **LINE, profile="hour,share | 8,3 | 9,1")
    evaluation = scored(study, east=1)
    # Loads of 3/4 and 1/4 wait 3 hours and a third of an hour.
    assert evaluation.metrics["mean_wait"] == pytest.approx(60 * (0.75 * 3 + 0.25 / 3))
    assert (evaluation.metrics["peak_wait"], evaluation.metrics["utilisation"]) == pytest.approx((180, 0.75))
    arrivals, waits = through_the_day(evaluation)
    assert (*arrivals[0, 7:10], *waits[0, 7:10]) == pytest.approx((0, 0.75, 0.25, 0, 180, 20))


def test_mixed_chargers_pool_at_their_mean_rate():
    chargers = "name,kw,price,min,max,minutes | fast,50,10,0,4,30 | slow,20,3,0,4,60"
    metrics = scored(study_of({"time_value": 1}, **LINE | {"chargers": chargers}), east=(1, 1)).metrics
    # Two servers at 1.5 an hour, and 1.5 arrivals: a third wait, for 1 / (3 − 1.5) hours.
    assert (metrics["mean_wait"], metrics["charging_time_cost"]) == pytest.approx((60 / 3 / 1.5, 36 / 1.5))


def test_drivers_turned_away_pay_nothing_and_cost_a_penalty():
    study = study_of({"waiting_places": 0, "lost_visit_cost": 7, "lost_trip_factor": 2}, **LINE)
    evaluation, lost, km = scored(study, east=1), 1.5 / 2.5, 6 * 8 + 6 * 5 + 24 * 2
    assert evaluation.feasible
    assert evaluation.metrics["margin"] == pytest.approx(36 * (1 - lost) * 42 * 0.6)
    assert evaluation.metrics["penalty_cost"] == pytest.approx(lost * (2 * km + 7 * 36))


@pytest.mark.parametrize(("time_value", "cost"), [(0, 0), (5, math.inf)])
def test_an_endless_wait_is_free_only_when_time_is(time_value, cost):
    evaluation = scored(study_of({"time_value": time_value}, **LINE), east=1)
    assert (evaluation.metrics["waiting_cost"], evaluation.metrics["mean_wait"]) == (cost, math.inf)
    assert "1.5 arrivals in its busiest hour and can serve 1" in broken(evaluation)["overload"].message


def test_a_tie_goes_to_the_earlier_site_whatever_the_plans_order():
    study = study_of(demand="id,x,y,vehicles | a,0.3,0,1", sites="id,x,y | first,0.1,0 | second,0.5,0")
    assert [each["vehicles"] for each in station_figures(scored(study, second=2, first=2))] == [0, 1]


def test_a_point_with_no_visits_counts_in_no_maximum():
    study = study_of({"max_distance": 2}, **LINE | {"demand": LINE["demand"] + " | far,99,0,0"})
    evaluation = scored(study, west=1, east=2)
    assert (evaluation.metrics["worst_distance"], evaluation.violations) == (2, ())


@pytest.mark.parametrize(("swap_km", "share"), [(5, 0), (12, 0.5), (30, 1)])
def test_swap_drivers_charge_when_swapping_is_too_far(swap_km, share):
    # Charging takes 2 minutes' drive and 6 minutes' service.
    study = study_of(
        {"time_value": 60, "diversion_factor": 2},
        demand="id,x,y,vehicles,swap_vehicles | a,0,0,4,10",
        sites=f"id,x,y | near,2,0 | far,{swap_km},0",
        levels=LEVELS,
    )
    evaluation = scored(study, near="small", far="swap")
    assert evaluation.traffic.visits == pytest.approx([4 + 10 * share, 10 * (1 - share)])
    assert evaluation.metrics["penalty_cost"] == pytest.approx(10 * share * 2 * 6)
    assert evaluation.metrics["worst_distance"] == (2 if share == 1 else swap_km)
    assert scored(study, near="small").traffic.visits == pytest.approx([14])


def test_the_directed_rule_moves_the_farthest_point_that_fits():
    study = study_of(
        {"assignment": "directed"},
        demand="id,x,y,vehicles | near,0,0,10 | middle,1,0,8 | heavy,2,0,9 | theirs,9,0,12",
        sites="id,x,y | west,0,0 | east,9,0",
        levels=LEVELS,
    )
    evaluation = scored(study, west="small", east="small")
    assert evaluation.traffic.charge.station.tolist() == [0, 1, 0, 1]
    assert evaluation.feasible


def test_site_terms_and_growth():
    sites = """id,x,y,status,fixed_cost,cost_factor,level,fast | own,0,0,,40,2,, | old,1,0,existing,999,3,,5
        | plant,2,0,existing,,2,small, | lot,3,0,,7,2,,"""
    study = study_of(
        {"crowding_cost": 1},
        **LINE | {"sites": sites, "chargers": "name,kw,price,min,max | fast,50,10,1,6"},
        levels=LEVELS,
    )
    evaluation = scored(study, own=2, old=6, plant="big", lot="small")
    assert evaluation.traffic.investment.tolist() == [
        2 * (40 + 20 + 4),
        3 * (10 + 36 - 25),
        2 * (250 - 100),
        2 * 100 + 7,
    ]
    assert [each["status"] for each in station_figures(evaluation)] == ["new", "grown", "grown", "new"]


def test_returns_credit_only_what_the_old_stations_could_not_earn():
    settings = {"upkeep_rate": 0.1, "life_years": 2, "price_per_kwh": 0, "purchase_per_kwh": 0, "fee_per_visit": 5}
    study = study_of(settings, **LINE | {"sites": "id,x,y,status,fast | west,1,0,, | east,8,0,existing,1"})
    baseline = building_nothing(study)
    returns = returns_of(scored(study, east=3))
    # One charger serves 24 of the 36 visits. Two more cost 20.
    gain = 12 * 5 - 0.1 * 20
    # With v = 1 / (1 + rate), two years' gains are worth the 20 where gain × (v + v²) = 20.
    rate = 2 / (math.sqrt(1 + 80 / gain) - 1) - 1
    assert (baseline["margin"], returns.change["margin"], returns.change["power"]) == pytest.approx((120, 60, 100))
    assert {name: value for name, value in returns.figures.items() if name != "break_even_share"} == pytest.approx(
        {"yearly_gain": gain, "payback_years": 20 / gain, "net_present_value": 2 * gain - 20, "return_rate": rate}
    )
    assert returns_of(scored(study, east=1)).figures["yearly_gain"] == 0


def test_a_plan_that_gains_nothing_never_pays_back():
    study = study_of(**LINE | {"sites": "id,x,y,status,fast | west,1,0,, | east,8,0,existing,3"})
    figures = returns_of(scored(study, west=1, east=3)).figures
    assert (figures["payback_years"], figures["net_present_value"]) == (math.inf, -110)


def test_no_station_serves_nobody():
    evaluation = evaluate(study_of(**LINE), Plan(()))
    assert (set(broken(evaluation)), evaluation.metrics["margin"]) == ({"assignment"}, 0)


@pytest.mark.parametrize(
    ("limit", "value", "passing", "words"),
    [
        ("stations_min", 3, 2, "stations is 2"),
        ("stations_max", 1, 2, "stations is 2"),
        ("budget", 229, 230, "investment is 230; budget is 229"),
        ("grid_kw", 100, 150, "150 kW"),
        ("max_distance", 1.999, 2, "Point b is 2 km"),
        ("max_wait", 30, 60, "Station west"),
        ("max_peak_wait", 10, 60, "1 more station"),
        ("min_spacing", 8, 7, "west and east are 7 km apart"),
        ("max_spacing", 6, 7, "west"),
        ("vehicle_range", 6, 7, "2 separate networks"),
        ("station_vehicles_min", 13, 12, "west serves 12"),
        ("station_vehicles_max", 20, 24, "east serves 24"),
        ("peak_factor", 0.1, 0.0992, "0.0992 kW"),
        ("operating_hours", 10, 10.08, "10.1"),
    ],
)
def test_each_limit_says_where_and_at_what_value_it_would_pass(limit, value, passing, words):
    (violation,) = scored(study_of({limit: value}, **LINE), west=1, east=2).violations
    assert (violation.limit, violation.passes_at) == (limit, pytest.approx(passing))
    assert words in violation.message
    assert scored(study_of({limit: violation.passes_at}, **LINE), west=1, east=2).feasible


def test_a_limit_missed_by_rounding_holds():
    assert scored(study_of({"budget": 230 * (1 - 1e-10)}, **LINE), west=1, east=2).feasible


@pytest.mark.parametrize(
    ("west", "design", "limits"),
    [
        ("excluded,,,,", 1, {"status"}),
        ("required,,,,", None, {"status"}),
        (",11,,,", 1, {"capacity"}),
        (",,49,,", 1, {"max_kw"}),
        (",,,,", 5, {"chargers"}),
        ("existing,,,,3", 2, {"chargers"}),
        ("existing,,,,9", 9, set()),
        ("existing,,,,9", 10, {"chargers"}),
        ("existing,,,big,", "small", {"status"}),
        ("existing,,,small,", 2, {"status"}),
    ],
)
def test_the_limits_that_are_always_on(west, design, limits):
    sites = f"id,x,y,status,capacity,max_kw,level,fast | west,1,0,{west} | east,8,0,,,,,"
    study = study_of(**LINE | {"sites": sites}, levels=LEVELS)
    assert set(broken(scored(study, east=4, **({"west": design} if design else {})))) == limits


def test_existing_stations_are_free_of_spacing_and_of_the_least_load():
    sites = "id,x,y,status,fast | west,1,0,existing,1 | east,8,0,existing,2"
    limits = {"min_spacing": 50, "max_spacing": 1, "station_vehicles_min": 99}
    assert scored(study_of(limits, **LINE | {"sites": sites}), west=1, east=2).feasible


def test_a_given_assignment_is_scored_but_must_be_the_nearest():
    for rule, limits in (("nearest", {"assignment"}), ("directed", set())):
        study = study_of({"assignment": rule}, **LINE)
        evaluation = evaluate(study, Plan(plan_of(study, west=1, east=2).stations, np.array([0, 1, 1])))
        assert (set(broken(evaluation)), evaluation.metrics["worst_distance"]) == (limits, 5)


def test_an_existing_level_cannot_shed_chargers_or_power():
    levels = "name,service,cost,capacity,chargers,kw | old,charge,100,50,8,960 | thin,charge,100,50,4,480"
    study = study_of(demand=LINE["demand"], sites="id,x,y,status,level | s,0,0,existing,old", levels=levels)
    assert set(broken(scored(study, s="thin"))) == {"status"}


def test_a_station_with_no_chargers_serves_nobody():
    evaluation = scored(study_of({"time_value": 1}, **LINE), west=0, east=2)
    assert (set(broken(evaluation)), evaluation.metrics["total_cost"]) == ({"chargers"}, math.inf)
