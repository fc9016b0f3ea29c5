"""Marking part of a plan as built, and dropping one site."""

import json

import numpy as np
import pytest

from evplanner import InputError, Outcome, evaluate, export_workbook, open_study
from evplanner.building.study import build_study
from evplanner.preparing.built import with_built
from evplanner.scoring.returns import plan_of_nothing
from evplanner.scoring.what_if import carried_over
from solvers import solve
from solvers.mending import without_station
from tests.builders import scored, study_of
from tests.city_builders import phased, town
from tests.use_builders import street
from ui.cli.main import main


def after(plan, sites=None):
    book = plan.study.book()
    book.tables |= {table.name: table for table in with_built(book.tables, plan, sites).tables}
    return build_study(book)


def test_a_built_phase_stands_and_its_change_carries_over():
    targets = "metric,year,least,most | investment,,,400 | stations,2030,1,"
    study = town({"budget": 300}, districts="name,budget | West,200 | East,200", targets=targets)
    later = after(phased(study, {"W": "small"}, {"W": "small", "E": "small"}))
    assert [design and design.level for design in later.sites.terms.standing[:2]] == ["small", None]
    assert [(year.year, year.budget) for year in later.years] == [(2032, 150 + 10)]
    assert (later.settings.budget, later.districts.budget.tolist()) == (200, [100, 200])
    assert later.substations.spare_kw.tolist() == [150, 60]
    assert [(target.metric, target.most) for target in later.targets] == [("investment", 300)]


def test_a_station_that_is_built_early_comes_out_of_the_later_budgets():
    plan = phased(town(), {"W": "small"}, {"W": "small", "E": "large"})
    assert [(year.year, year.budget) for year in after(plan, ["E"]).years] == [(2030, 0), (2032, 100)]
    with pytest.raises(InputError, match="builds nothing at X"):
        after(plan, ["X"])


@pytest.mark.parametrize("sites", [None, "id,x,y,use | a,0,0,kerb | c,0.6,0,kerb | H,3,0,rapid"])
def test_what_is_built_serves_as_the_plan_did_and_costs_no_more(sites):
    plan = scored(street({"budget": 100}, sites=sites), a=(1, 0), c=(2, 0))
    later = after(plan)
    standing = evaluate(later, plan_of_nothing(later)).metrics
    assert (standing["kerb.unserved_share"], standing["charge_points"], standing["investment"]) == (0, 3, 0)
    assert later.settings.budget == 100 - 40


def kerbs(budget):
    rng = np.random.default_rng(2)
    xy = rng.uniform(0, 3, (300, 2)).round(3).tolist()
    return study_of(
        {"objectives": "unserved_share", "budget": budget, "kwh_per_visit": 20},
        demand=[["x", "y", "vehicles"], *([*place, 0.4] for place in xy)],
        uses="name,travel,visits_per_charger,fixed_cost | kerb,walk,1,5",
        chargers="name,kw,price,min,max | socket,7,10,1,4",
    )


def test_a_dropped_site_is_made_up_for_nearby_and_the_rest_stays():
    plan = solve(kerbs(900), iterations=4).plans[0].evaluation
    dropped = max(plan.plan.stations, key=lambda each: each.design.chargers)
    first = without_station(plan, dropped.site)
    changed = set(plan.plan.stations) ^ set(first.plan.stations)
    assert first.feasible and dropped.site not in {each.site for each in first.plan.stations}
    assert first.metrics["unserved_share"] <= plan.metrics["unserved_share"] + 0.005
    assert len(changed) <= 8 and all(np.hypot(*np.subtract(each.position, dropped.position)) < 1.2 for each in changed)
    new = [each.site for each in set(first.plan.stations) - set(plan.plan.stations)]
    again = {each.site for each in without_station(plan, dropped.site, new).plan.stations}
    assert not again & (set(new) - {each.site for each in plan.plan.stations})


def test_both_work_from_the_command_line(tmp_path, capsys):
    study = street({"budget": 40})
    export_workbook(Outcome(study, (scored(study, A=(1, 0), C=(2, 0)),)), plans := tmp_path / "plans.xlsx")
    assert main(["evaluate", str(plans), str(plans), "--drop", "A", "--json"]) == 0
    (station,) = json.loads(capsys.readouterr().out)["plans"][0]["stations"]
    assert (station["site"], station["chargers"]["socket"]) == ("C", 3)
    assert main(["built", str(plans), str(plans), "--site", "A", "--out", str(tmp_path / "next.xlsx")]) == 0
    later = open_study(tmp_path / "next.xlsx")
    assert (later.sites.terms.existing[:3].tolist(), later.settings.budget) == ([True, False, False], 25)


def test_an_option_gains_what_was_built_since_and_forgets_its_budget():
    study = street({"budget": 100})
    option = carried_over(scored(study, A=(1, 0)), after(scored(study, A=(2, 0), C=(2, 0))))
    assert {each.site: each.design.chargers for each in option.plan.stations} == {"A": (2, 0), "C": (2, 0)}
    assert option.feasible and option.metrics["investment"] == 0 and not option.found_under


def test_a_dropped_hub_that_a_target_asks_for_is_built_next_door():
    sites = "id,x,y,use | A,0,0,kerb | H,3,0,rapid | I,3.5,0,rapid"
    study = street({"objectives": "total_cost"}, sites=sites, targets="metric,use,least | stations,rapid,1")
    mended = without_station(scored(study, A=(1, 0), H=(0, 1)), "H")
    assert mended.feasible and {each.site for each in mended.plan.stations} == {"A", "I"}
