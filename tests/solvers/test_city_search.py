"""Solving with years, districts and substations: against every plan, what limits cost, and cures that pass."""

import threading

import pytest

from evplanner import evaluate
from evplanner.advice.impossible import why_impossible
from evplanner.building.cures import with_cures
from evplanner.building.study import build_study
from evplanner.errors import InputError
from evplanner.scoring.easing import with_threshold
from evplanner.scoring.total_limits import Threshold
from evplanner.scoring.violation import Entry
from solvers import solve
from solvers.analyses.experiments.stress import _overloaded, headroom
from solvers.analyses.simulation.report import simulate
from solvers.analyses.simulation.request import SimulationRequest
from solvers.front.archive import weighted
from solvers.registry import SOLVERS
from tests.city_builders import designs_by_year, feasible_schedules, phased, random_city, town

ASSIGNMENTS = ("nearest", "directed", "choice")


def cured(study, violations):
    book = study.book()
    book.tables.update({table.name: table for table in with_cures(book.tables, study, violations)})
    return build_study(book)


@pytest.mark.parametrize("seed", range(16))
def test_the_best_plan_equals_brute_force_and_every_suggested_value_passes(seed):
    name = ("total_cost", "profit", "total_cost", "least_coverage")[seed % 4]
    assignment = ASSIGNMENTS[seed % 3]
    study = random_city(
        seed, assignment, points=2 if assignment == "directed" else 4, years=2 * (seed % 8 != 6), objectives=name
    )
    every = [weighted(each, {name: 1.0}) for each in feasible_schedules(study)]
    outcome = solve(study, iterations=14)
    assert bool(outcome.plans) == bool(every)
    miss = outcome.nearest_miss
    if every:
        assert not why_impossible(study)
        assert weighted(outcome.plans[0].evaluation, {name: 1.0}) == pytest.approx(min(every), rel=1e-4)
    elif miss and all(each.has_cure for each in miss.violations):
        assert evaluate(cured(study, miss.violations), miss.plan).feasible


def test_an_early_station_does_not_block_a_better_later_one():
    study = town(
        {"stations_max": 1},
        demand="x,y,vehicles_2030,vehicles_2032 | 0,0,10,1 | 10,0,8,19",
        districts=None,
        years="year | 2030 | 2032",
    )
    assert designs_by_year(solve(study.phases[0], iterations=4).plans[0].evaluation) == [{"W": "small"}]
    assert designs_by_year(solve(study, iterations=4).plans[0].evaluation) == [{"E": "small"}] * 2


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"substations": "id,x,y,spare_kw | North,0,3,200 | South,10,4,30"}, "Substation South"),
        ({"districts": "name,stations_min,budget | West,, | East,1,20"}, "District East"),
        ({"years": "year,budget | 2030,10 | 2032,10"}, "In 2032"),
    ],
)
def test_with_no_plan_the_place_is_named_and_the_suggested_values_give_one(assignment, sheets, words):
    study = town({"assignment": assignment}, **sheets)
    outcome = solve(study, iterations=8)
    assert not outcome.plans
    assert words in " ".join(outcome.why_none)
    assert "It would pass with" in outcome.why_none[-1]
    assert solve(cured(study, outcome.nearest_miss.violations), iterations=8).plans


@pytest.mark.parametrize("years", [None, "year | 2030 | 2032"])
def test_what_a_limit_costs_is_what_a_full_run_gains_with_it_eased(years):
    substations = "id,x,y,spare_kw | North,0,3,200 | South,10,4,40"
    study = town({"cost_per_km": 3}, substations=substations, districts=None, years=years)
    outcome = solve(study, iterations=8)
    (cost,) = outcome.limit_costs
    threshold = Threshold(cost.limit, cost.value, entry=Entry(cost.sheet, cost.row, cost.column))
    eased = solve(with_threshold(study, threshold, cost.eased), iterations=8)
    assert cost.gain == pytest.approx(outcome.plans[0].metrics["total_cost"] - eased.plans[0].metrics["total_cost"])
    assert (
        cost.sentence(study.settings) == "50 kW more at substation South would cut total cost by about 160 CNY a year."
    )


@pytest.mark.parametrize("solver", sorted(SOLVERS.keys() - {"auto"}))
def test_the_other_solvers_refuse_years_by_name_and_honour_a_substation(solver):
    with pytest.raises(InputError, match="the sheet Years"):
        solve(town(), solver, iterations=1)
    study = town(years=None, substations="id,x,y,spare_kw | North,0,3,0 | South,10,4,60")
    assert designs_by_year(solve(study, solver, iterations=20).plans[0].evaluation) == [{"E": "small"}]


def test_growth_to_overload_is_that_of_the_tightest_year():
    plan = phased(town(), {"W": "small"}, {"W": "large", "E": "small"})
    assert headroom(plan.study, plan.plan, _overloaded, 0.0) == (pytest.approx(0.25, abs=1e-3), "W")


def test_a_simulation_is_of_one_year(compiled):
    study = town(levels=None, chargers="name,kw,price,min,max | fast,120,10,1,9")
    plan = phased(study, {"W": 2}, {"W": 2, "E": 1})

    def sites(year):
        return sorted(
            simulate(plan, SimulationRequest(5, year=year), threading.Event(), lambda _: None)
            .sections[0]
            .values("site")
        )

    assert (sites(2030), sites(None)) == (["W"], ["E", "W"])
    with pytest.raises(InputError, match="Choose 2030 or 2032"):
        sites(2031)
