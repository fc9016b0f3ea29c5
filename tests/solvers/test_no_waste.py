"""No returned plan holds a station or a charger that could go or wait. The evaluator alone is asked, cut by cut."""

from dataclasses import replace

import numpy as np
import pytest

from evplanner import evaluate
from evplanner.building.settings import with_objective
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station
from evplanner.schema.metrics import METRICS
from solvers import solve
from solvers.finishing import finished
from solvers.interface.solver import Result
from tests.builders import every_design, random_choice_study, random_study, study_of
from tests.city_builders import random_city

FREE_OF_MONEY = ["coverage", "worst_distance", "mean_distance", "lost_share", "peak_wait", "stations", "utilisation"]


def cuts_of(study, plan):
    """Each plan in which one station is missing, or has one charger less, in the years up to some year."""
    years = plan.by_year(len(study.each_year))
    for last, year in enumerate(years):
        for station in year.stations:
            counts = np.array(station.design.chargers, dtype=int)
            fewer = [counts - one for one in np.eye(len(counts), dtype=int)]
            for design in (
                None,
                *(Design(None, tuple(each.tolist())) for each in fewer if each.min() >= 0 < each.sum()),
            ):
                earlier = [without(each, station, design) for each in years[: last + 1]]
                yield Plan.over_years([*earlier, *years[last + 1 :]])


def without(plan, station, design):
    if design is None:
        return Plan(tuple(each for each in plan.stations if each.site != station.site))
    stations = [replace(each, design=design) if each == station else each for each in plan.stations]
    return replace(plan, stations=tuple(stations))


def waste_in(evaluation):
    study = evaluation.study

    def point(each):
        return np.array([METRICS[name].sign * each.metrics[name] for name in study.settings.objectives])

    others = (evaluate(study, plan) for plan in cuts_of(study, evaluation.plan))
    return [each.plan for each in others if each.feasible and (point(each) <= point(evaluation)).all()]


@pytest.mark.parametrize("seed", range(42))
def test_a_generous_plan_is_left_with_no_waste(seed):
    name = FREE_OF_MONEY[seed % len(FREE_OF_MONEY)]
    terms = {"objectives": name, "limits": False, "waiting_places": 2}
    if seed % 3 == 0:
        study = random_study(seed, sites=5, directed=False, **terms)
    elif seed % 3 == 1:
        study = random_choice_study(seed, sites=5, **terms)
    else:
        study = random_city(seed, ("nearest", "choice")[seed % 2], points=8, sites=5, years=3, **terms)
    # The plans that are best for the drivers hold much that this objective does not need.
    generous = solve(with_objective(study, "user_cost"), iterations=2).evaluations[:2]
    plans = [evaluate(study, each.plan) for each in generous]
    lean = finished(study, Result(tuple(plans))).plans if plans else ()
    assert [waste_in(each) for each in lean] == [[]] * len(lean)
    if plans:
        sign = METRICS[name].sign
        best = min(sign * each.metrics[name] for each in plans)
        assert min(sign * each.metrics[name] for each in lean) <= best + 1e-8 * abs(best)


@pytest.mark.parametrize("solver", ["auto", "exact", "nsga2", "spea2", "ga", "mopso"])
def test_every_solver_buys_the_least_that_covers_all(solver):
    demand = "x,y,vehicles | 0,0,1 | 0.5,0,1 | 10,0,1 | 10.5,0,1 | 20,0,1"
    chargers = "name,kw,price,min,max | socket,7,2000,0,4 | rapid,150,80000,0,4"
    study = study_of(
        {"objectives": "coverage", "cover_radius": 1, "fixed_cost": 1000}, demand=demand, chargers=chargers
    )
    outcome = solve(study, solver, iterations=None if solver == "exact" else 30)
    best = outcome.plans[0]
    assert (best.metrics["coverage"], best.metrics["investment"]) == (1, 3 * (1000 + 2000))
    assert [waste_in(each) for each in outcome.evaluations] == [[]] * len(outcome.evaluations)


def test_a_charger_waits_for_the_year_that_needs_it():
    sheets = {
        "demand": "x,y,vehicles | 0,0,10",
        "chargers": "name,kw,price,min,max,minutes | one,50,1000,1,6,120",
        "years": "year,demand_factor | 2030,1 | 2033,2 | 2036,4",
    }
    study = study_of({"objectives": "mean_distance", "visits_per_vehicle": 1}, **sheets)
    lavish = solve(study, iterations=1).plans[0].evaluation.plan.stations[0]
    lavish = evaluate(study, Plan((replace(lavish, design=every_design(study)[-1]),)))
    (lean,) = finished(study, Result((lavish,))).plans
    # One charger serves 12 visits a day, and 10, 20 and 40 come.
    assert [year.plan.stations[0].design.chargers for year in (*lavish.years, *lean.years)] == [(6,)] * 3 + [
        (1,),
        (2,),
        (4,),
    ]


def test_a_search_that_found_nothing_gives_the_plan_that_builds_nothing_if_that_holds():
    sheets = {"demand": "x,y,vehicles | 0,0,10", "sites": "id,x,y,status,kw | r,1,0,rival,50 | a,0,0,,"}
    (plan,) = finished(study_of({"objectives": "profit"}, **sheets), Result(())).plans
    assert (plan.plan.stations, plan.feasible) == ((), True)
    assert finished(study_of({"objectives": "profit", "stations_min": 1}, **sheets), Result(())).plans == ()


def test_the_only_swap_station_goes_where_its_drivers_can_charge_instead():
    sheets = {
        "demand": "id,x,y,vehicles,swap_vehicles | a,0,0,10,5 | b,1,0,10,5",
        "levels": "name,service,cost,capacity | plug,charge,100,99 | swap,swap,900,99",
    }
    study = study_of({"objectives": "coverage", "cover_radius": 5}, **sheets)
    stations = (Station("a", 0, (0, 0), Design("plug")), Station("b", 1, (1, 0), Design("swap")))
    (lean,) = finished(study, Result((evaluate(study, Plan(stations)),))).plans
    assert [station.design.level for station in lean.plan.stations] == ["plug"]
