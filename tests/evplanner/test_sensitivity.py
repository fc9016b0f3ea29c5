import json

import openpyxl
import pytest

from evplanner import Outcome, evaluate, export_workbook, open_study
from evplanner.advice.sensitivity import sensitivity_of
from evplanner.building.study import build_study
from evplanner.export.as_json import outcome_json
from evplanner.scoring.returns import plan_of_nothing
from tests.builders import book_of, plan_of, scored, study_of

MONEY = {"kwh_per_visit": 10, "price_per_kwh": 1, "purchase_per_kwh": 0.5, "rent": 20, "upkeep_rate": 0.1}
ONE = {"demand": "id,x,y,vehicles | a,0,0,50", "chargers": "name,kw,price,min,max | fast,100,10,1,9"}


def among_rivals(demand=1, selling_price=1, purchase_price=1, outlay=1, running_cost=1, rivals=1, more=()):
    settings = {"visits_per_vehicle": demand, "price_per_kwh": selling_price, "purchase_per_kwh": 0.5 * purchase_price}
    settings |= {"fixed_cost": 100 * outlay, "rent": 20 * running_cost, "upkeep_rate": 0.1 * running_cost}
    settings |= {"kwh_per_visit": 10, "elsewhere": 40, "subsidy": 0.25, "discount_rate": 0.05, "life_years": 3}
    book = book_of(
        settings | dict(more),
        demand="x,y,vehicles | 0,0,150 | 4,0,90",
        chargers=f"name,kw,price,min,max | fast,50,{10 * outlay},1,9",
        sites=f"id,x,y,status,fast,kw | a,1,0,,, | e,3,1,existing,1, | r,2,1,rival,,{200 * rivals}",
    )
    study = build_study(book)
    return Outcome(study, (evaluate(study, plan_of(study, a=2, e=1)),)).plans[0]


@pytest.mark.parametrize("more", [{}, {"passing_share": 0.6}])
def test_each_bar_and_break_even_is_what_the_study_gives_with_that_change(more):
    def value(**factors):
        return among_rivals(more=more, **factors).figures["net_present_value"]

    found = among_rivals(more=more).sensitivity
    assert found.net_present_value == pytest.approx(value())
    assert len(found.dependences) == 6
    for each in found.dependences:
        assert (each.lower, each.higher) == pytest.approx([value(**{each.name: factor}) for factor in each.factors])
        assert (each.factors == (0.8, 1.2)) == (each.name != "demand")
        assert abs(value(**{each.name: each.break_even})) < 1e-3 * found.net_present_value
    swings = [abs(each.higher - each.lower) for each in found.dependences]
    assert swings == sorted(swings, reverse=True)


def test_the_verdicts_by_hand():
    # A margin of 250 against 120 to build, 12 of upkeep and 20 of rent.
    verdicts = {each.name: each.verdict for each in sensitivity_of(scored(study_of(MONEY, **ONE), a=2)).dependences}
    assert verdicts["demand"] == "It pays while demand is above 61% of the figure assumed."
    assert verdicts["outlay"] == "It pays while the outlay is below 174% of the figure assumed."
    assert "rivals" not in verdicts
    dear = study_of(MONEY | {"fixed_cost": 400}, **ONE)
    verdicts = {each.name: each.verdict for each in sensitivity_of(scored(dear, a=2)).dependences}
    assert verdicts["demand"] == "It would pay if demand were above 193% of the figure assumed."
    assert verdicts["running_cost"].startswith("It does not pay with")


def test_building_nothing_hangs_on_nothing():
    study = among_rivals().evaluation.traffic.study
    assert sensitivity_of(evaluate(study, plan_of_nothing(study))).dependences == []


def test_it_is_in_json_and_in_an_export_that_opens_again(tmp_path):
    plan = among_rivals()
    outcome = Outcome(plan.evaluation.traffic.study, (plan.evaluation,))
    first = json.loads(json.dumps(outcome_json(outcome)))["sensitivity"][0]
    export_workbook(outcome, tmp_path / "out.xlsx")
    row = list(openpyxl.load_workbook(tmp_path / "out.xlsx")["What it hangs on"].values)[1]
    assert (first["assumption"], row[0]) == ("demand", "Demand, -85% or +117%")
    assert row[1:4] == pytest.approx([first[name] for name in list(first)[3:6]])
    assert "What it hangs on" not in open_study(tmp_path / "out.xlsx").tables
