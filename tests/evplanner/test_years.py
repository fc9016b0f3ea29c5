"""Plans over years: their money, their tables, changes by hand, and the export."""

import csv
import json

import numpy as np
import openpyxl
import pytest

from evplanner import evaluate, export_workbook, open_study, read_plan
from evplanner.advice.limit_cost import LimitCost
from evplanner.advice.plan_summary import in_a_sentence
from evplanner.advice.sensitivity import sensitivity_of
from evplanner.errors import InputError
from evplanner.export.as_json import outcome_json
from evplanner.export.city_sections import districts_section, substations_section
from evplanner.export.gis import export_gis
from evplanner.export.language import ENGLISH, Language
from evplanner.export.workbook import export_in
from evplanner.export.year_sections import cash_flow_section, schedule_section, years_section
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan
from evplanner.model.study import with_demand
from evplanner.outcome import Outcome
from evplanner.reopening import saved_export
from evplanner.scoring import what_if
from evplanner.scoring.cash_flow import present_value
from evplanner.scoring.returns import returns_of
from tests.builders import broken, every_plan
from tests.city_builders import designs_by_year, phased, random_city, town

GROWING = {"W": "small"}, {"W": "large", "E": "small"}
MARGIN_OF_FIVE = {"fee_per_visit": 5, "price_per_kwh": 0, "purchase_per_kwh": 0}
THREE_YEARS = "year | 2030 | 2031 | 2032"


def rows_of(section):
    return [dict(zip(section.names, row, strict=True)) for row in section.rows]


def test_the_schedule_pays_each_rise_at_its_years_prices_and_the_cable_once():
    plan = phased(town({"cable_per_km": 2}), *GROWING)
    assert schedule_section(plan).rows == [
        [2030, "W", "build", None, "small", 50, 106, "West", "North"],
        [2032, "W", "enlarge", "small", "large", 70, 30, "West", "North"],
        [2032, "E", "build", None, "small", 50, 54, "East", "South"],
    ]
    figures = years_section(plan, returns_of(plan))
    assert [figures.values(name) for name in ("spent", "carried_over", "opened")] == [[106, 84], [4, 70], [1, 1]]
    assert plan.metrics["investment"] == 190


def test_the_cash_flows_of_a_small_plan_by_hand():
    plan = phased(town(MARGIN_OF_FIVE), *GROWING)
    returns = returns_of(plan)
    table = cash_flow_section(plan, returns)
    assert table.values("year") == [2030, 2031, 2032, 2033]
    assert table.values("investment") == [-100, 0, -80, 0]
    assert table.values("residual_value") == [0, 0, 0, 40]
    assert table.values("balance") == [-20, 60, 140, 300]
    assert returns.figures["net_present_value"] == pytest.approx(340)
    assert returns.figures["payback_years"] == pytest.approx(100 / 80)
    dearer = town(MARGIN_OF_FIVE, years="year,demand_factor,cost_factor | 2030,1,1 | 2032,2,1.5")
    # The second phase leaves a balance of -20 at the end of its year.
    assert returns_of(phased(dearer, *GROWING)).figures["payback_years"] == pytest.approx(3 + 20 / 160)


def test_suggested_budgets_count_what_the_earlier_ones_are_raised_by():
    study = town(years="year,budget | 2030,10 | 2031,70 | 2032,10")
    plan = phased(study, {"W": "small"}, {"W": "large"}, {"W": "large", "E": "small"})
    assert [(entry.row, value) for entry, value in broken(plan)["budget"].entries] == [("2030", 100), ("2032", 90)]


@pytest.mark.parametrize("seed", range(12))
def test_cash_flows_sensitivity_and_districts_agree_with_the_plans_own_figures(seed):
    assignment = ("nearest", "directed", "choice")[seed % 3]
    terms = {"life_years": (3, 4.5, 9)[seed // 4], "discount_rate": 0.07 * (seed % 2)}
    study = random_city(seed, assignment, years=3, limits=False, **terms)
    last = max(every_plan(study.phases[-1]), key=lambda plan: len(plan.stations))
    plan = evaluate(study, Plan.over_years([Plan(last.stations[:-1]), Plan(last.stations[:-1]), Plan(last.stations)]))
    returns = returns_of(plan)
    value = returns.figures["net_present_value"]
    assert sum(cash_flow_section(plan, returns).values("present_value")) == pytest.approx(value)
    if not np.isnan(rate := returns.figures["return_rate"]):
        assert present_value(returns.flows, rate) == pytest.approx(0, abs=1e-6)
    sensitivity = sensitivity_of(plan)
    assert sensitivity.net_present_value == pytest.approx(value)
    for demand in (each for each in sensitivity.dependences if each.name == "demand" and not study.directed):
        grown = returns_of(evaluate(with_demand(study, demand.factors[1]), plan.plan))
        assert demand.higher == pytest.approx(grown.figures["net_present_value"])
    assert sum(schedule_section(plan).values("spent")) == pytest.approx(plan.metrics["investment"])
    districts = districts_section(plan.years[-1])
    assert sum(districts.values("investment")) == pytest.approx(plan.metrics["investment"])
    covered = np.dot(districts.values("coverage"), districts.values("visits_a_day")) / study.phases[-1].total_visits
    assert covered == pytest.approx(plan.years[-1].metrics["coverage"])


def test_districts_are_reported_with_no_sheet_and_substations_against_their_spare_power():
    plan = phased(town(districts=None), *GROWING)
    first_year = rows_of(districts_section(plan))[:2]
    assert [(row["district"], row["coverage"], row["stations"], row["mean_distance"]) for row in first_year] == [
        ("East", 0, 0, 10),
        ("West", 1, 1, 0),
    ]
    assert substations_section(plan.years[-1]).rows == [
        ["North", 1, 120, 200, 80, 0.6],
        ["South", 1, 50, 60, 10, 5 / 6],
    ]


@pytest.mark.parametrize("assignment", ["nearest", "choice"])
@pytest.mark.parametrize("years", [0, 2])
def test_the_headline_says_when_its_service_is_a_mean_and_not_the_last_years(assignment, years):
    study = random_city(2, assignment, years=years, limits=False, waiting_places=2)
    plan = max(every_plan(study.each_year[-1]), key=lambda each: len(each.stations))
    assert ("over the years." in in_a_sentence(evaluate(study, plan), 1)) == bool(years)


def test_a_broken_limit_names_its_year_and_place():
    found = broken(phased(town(), {"E": "large"}, {"E": "large"}))
    assert "In 2030: The investment is 160; budget is 110." in found["budget"].message
    assert "In 2032: Substation South: The new power is 120 kW; spare_kw is 60." in found["substation"].message


def test_a_station_moves_to_another_year_with_its_growth():
    plan = phased(town(years=THREE_YEARS), {"W": "small"}, *GROWING[:1], GROWING[1])
    sooner = what_if.rescheduled(plan, "E", 1)
    assert [year.get("E") for year in designs_by_year(sooner)] == [None, "small", "small"]
    assert [year.get("W") for year in designs_by_year(what_if.rescheduled(sooner, "W", 1))] == [None, "small", "large"]
    assert [year.get("W") for year in designs_by_year(what_if.rescheduled(sooner, "W", 2))] == [None, None, "large"]


def test_an_existing_station_keeps_standing_when_its_growth_is_moved():
    study = town(sites="id,x,y,status,level | W,0,0,existing,small | E,10,0,,")
    plan = phased(study, {"W": "large"}, {"W": "large"})
    assert designs_by_year(what_if.rescheduled(plan, "W", 1)) == [{"W": "small"}, {"W": "large"}]
    with pytest.raises(InputError, match="no work to move"):
        what_if.rescheduled(phased(study, {"W": "small"}, {"W": "small"}), "W", 1)


def test_changes_by_hand_never_make_a_station_shrink():
    study = town(years=THREE_YEARS, levels=None, chargers="name,kw,price,min,max | fast,120,10,1,9")
    plan = phased(study, {"W": 3}, {"W": 3}, {"W": 6})

    def counts(changed, site="W"):
        return [int(year.get(site, "0").split()[0]) for year in designs_by_year(changed)]

    assert counts(what_if.resized(plan, "W", Design(chargers=(4,)), 0)) == [4, 4, 6]
    assert counts(what_if.resized(plan, "W", Design(chargers=(8,)), 1)) == [3, 8, 8]
    assert counts(what_if.resized(plan, "W", Design(chargers=(2,)), 2)) == [2, 2, 2]
    assert counts(what_if.moved(plan, "W", "E"), "E") == [3, 3, 6]
    assert counts(what_if.added(plan, "E", year=1), "E") == [0, 1, 1]
    assert counts(what_if.removed(plan, "W")) == [0, 0, 0]


def test_a_plan_is_carried_into_other_years():
    plan = phased(town(), *GROWING)
    assert designs_by_year(what_if.carried_over(plan, town(years=THREE_YEARS))) == [GROWING[0], *GROWING]
    assert designs_by_year(what_if.carried_over(plan, town(years=None))) == [GROWING[1]]


@pytest.mark.parametrize("language", [ENGLISH, Language(str, True)])
@pytest.mark.parametrize("assignment", ["nearest", "directed", "choice"])
def test_a_phased_export_opens_again_and_is_a_plan(tmp_path, assignment, language):
    study = town({"assignment": assignment})
    plans = [phased(study, *GROWING), phased(study, {"E": "small"}, {"E": "small", "W": "small"})]
    if study.directed:
        crossed = Plan(plans[0].plan.stations, np.array([0, 0]), earlier=plans[0].plan.earlier)
        plans[0] = evaluate(study, crossed)
    if study.by_choice:
        plans.append(phased(study, {}, {"W": "large", "E": "small"}))
    cost = LimitCost("substation", "Substations", "South", "spare_kw", 60, 120, "total_cost", 4.5)
    outcome = Outcome(study, tuple(plans), "auto", limit_costs=(cost,))
    export_in(language, outcome, path := tmp_path / "plans.xlsx")
    again = open_study(path)
    assert again.warnings == study.warnings
    reopened = saved_export(again, path).outcome
    assert reopened.limit_costs == (cost,)
    for before, after in zip(outcome.plans, reopened.plans, strict=True):
        assert designs_by_year(after.evaluation) == designs_by_year(before.evaluation)
        assert after.metrics == pytest.approx(before.metrics)
        assert evaluate(again, read_plan(again, path, rank=before.rank)).metrics == pytest.approx(before.metrics)


def test_the_workbook_json_and_gis_have_every_year(tmp_path):
    study = town(sites="id,x,y,year | W,0,0,1999 | E,10,0,2001")
    outcome = Outcome(study, (phased(study, *GROWING),))
    export_workbook(outcome, path := tmp_path / "plans.xlsx")
    book = openpyxl.load_workbook(path)
    assert [row[:3] for row in book["Stations"].values][1:] == [(1, 2030, "W"), (1, 2032, "W"), (1, 2032, "E")]
    assert designs_by_year(evaluate(study, read_plan(study, path))) == list(GROWING)
    counts = {"Build schedule": 3, "Figures by year": 2, "Cash flow by year": 4, "Results by district": 4}
    assert {name: book[name].max_row - 1 for name in counts} == counts
    plan = json.loads(json.dumps(outcome_json(outcome), allow_nan=False))["plans"][0]
    assert [(each["year"], len(each["stations"]), each["violations"]) for each in plan["years"]] == [
        (2030, 1, []),
        (2032, 2, []),
    ]
    assert plan["stations"] == plan["years"][-1]["stations"]
    assert [each["metrics"]["investment"] for each in plan["years"]] == [100, 180]
    assert [len(plan[name]) for name in ("schedule", "cash_flows", "districts", "substations")] == [3, 4, 2, 2]
    export_gis(outcome.plans[0].evaluation, tmp_path / "gis")
    with (tmp_path / "gis" / "plan_stations.csv").open(encoding="utf-8-sig") as file:
        assert [row["year"] for row in csv.DictReader(file)] == ["2030", "2032", "2032"]
