"""A run that stays close to an earlier plan."""

import json

import pytest

from evplanner import InputError, export_workbook, open_study
from evplanner.building.study import build_study
from evplanner.scoring.plan_changes import changes_from
from solvers import solve
from tests.builders import scored, study_of
from tests.use_builders import street_book
from ui.cli.main import main

# Each point has a site 1 km off, and a better one beside it.
SHEETS = {
    "demand": "id,x,y,vehicles | a,0,0,30 | b,20,0,20 | c,40,0,10",
    "sites": "id,x,y | A,0,1 | B,20,1 | C,40,1 | a,0,0 | b,20,0 | c,40,0",
    "chargers": "name,kw,price,min,max | fast,500,10,1,1",
}


def study_with(budget, **sheets):
    return study_of({"objectives": "mean_distance", "fixed_cost": 0, "budget": budget}, **SHEETS | sheets)


def sites_of(plan):
    return {station.site for station in plan.plan.stations}


@pytest.mark.parametrize(("budget", "close", "free"), [(10, "A", "a"), (20, "AB", "ab"), (30, "ABc", "abc")])
def test_less_money_only_takes_sites_away_and_more_only_adds(budget, close, free):
    earlier, study = scored(study_with(20), A=1, B=1), study_with(budget)
    outcome = solve(study, iterations=10, close_to=earlier)
    assert sites_of(outcome.plans[0].evaluation) in (set(close), {"B"} if budget == 10 else set(close))
    assert len(sites_of(solve(study, iterations=10).plans[0].evaluation) & set("abc")) == len(free)
    assert (outcome.bound, outcome.objective_bound, outcome.optimal) == (None, None, False)
    assert outcome.study is outcome.plans[0].evaluation.study is study


def test_a_station_of_a_later_year_is_not_swapped_for_its_neighbour():
    study = study_with(None, years="year,budget | 2030,10 | 2031,10")
    worse = study_with(None, years="year,budget | 2030,10 | 2031,10", sites="id,x,y | A,0,1 | B,20,1")
    earlier = solve(worse, iterations=10).plans[0].evaluation
    assert sites_of(solve(study, iterations=10, close_to=earlier).plans[0].evaluation) == {"A", "B"}


def test_a_banned_site_stays_out_and_another_takes_its_place():
    banned = study_with(20, sites=SHEETS["sites"].replace("y |", "y,status |").replace("B,20,1", "B,20,1,excluded"))
    plan = solve(banned, iterations=10, close_to=scored(study_with(20), A=1, B=1)).plans[0].evaluation
    assert "A" in sites_of(plan) and "B" not in sites_of(plan) and len(sites_of(plan)) == 2


def test_it_says_so_where_no_close_plan_holds_the_limits():
    study = study_of({"max_distance": 0.5, "fixed_cost": 0, "budget": 30}, **SHEETS)
    outcome = solve(study, iterations=10, close_to=scored(study, A=1, B=1, C=1))
    assert sites_of(outcome.plans[0].evaluation) == set("abc")
    assert "free to choose any site" in outcome.notes[0]


def test_it_holds_for_each_use():
    earlier = solve(build_study(street_book({"budget": 40})), iterations=10).plans[0].evaluation
    plan = solve(build_study(street_book({"budget": 20})), iterations=10, close_to=earlier).plans[0].evaluation
    kept, gained, lost = changes_from(earlier, plan)
    assert (len(kept), gained, len(lost), plan.feasible) == (1, [], 1, True)


def test_a_plan_on_sites_that_are_gone_is_refused():
    with pytest.raises(InputError, match="no longer has 'A'"):
        solve(study_with(20, sites="id,x,y | a,0,0"), iterations=1, close_to=scored(study_with(20), A=1))


def test_the_command_line_stays_close_to_an_export(tmp_path, capsys):
    study = study_with(20, sites="id,x,y,status | A,0,1,required | B,20,1,required | a,0,0 | b,20,0 | c,40,0")
    export_workbook(solve(study, iterations=5), path := tmp_path / "plans.xlsx")
    assert main(["solve", str(path), "--set", "budget=30", "--close-to", str(path), "--iterations", "9", "--json"]) == 0
    printed = capsys.readouterr()
    assert {each["site"] for each in json.loads(printed.out)["plans"][0]["stations"]} == {"A", "B", "c"}
    assert "keeps 2 of the 2 places" in printed.err and open_study(path).settings.budget == 20
