"""Rows on a group of sites or points: the check, the warning and the reason for "no plan"."""

import pytest

from evplanner.advice.impossible import why_impossible
from evplanner.advice.plan_warnings import plan_warnings
from evplanner.scoring.stations import station_figures
from evplanner.scoring.what_if import all_resized
from tests.builders import scored, study_of
from tests.extensions import add_limits, add_running_cost, on_points, on_sites

SHEETS = {
    "demand": "id,x,y,vehicles | a,0,0,10 | b,5,0,20 | c,20,0,10",
    "sites": "id,x,y,status | s,0,0, | t,5,0,required | u,17,0,",
    "chargers": "name,kw,price,min,max | fast,100,10,1,4",
}
NORTH = ["s", "t"]


def limited(monkeypatch, row):
    add_limits(monkeypatch, lambda study: [row(study)])
    return study_of({"cover_radius": 1}, **SHEETS)


@pytest.mark.parametrize(
    ("row", "message", "passes_at"),
    [
        (lambda s: on_sites(s, "kw", NORTH, most=199), "The stations draw 200 kW; group_kw is 199.", 200),
        (lambda s: on_sites(s, "kw", NORTH, least=201), "The stations draw 200 kW; group_kw is 201.", 200),
        (lambda s: on_sites(s, "investment", NORTH, most=100), "The investment is 120; group_investment is 100.", 120),
        (lambda s: on_sites(s, "stations", NORTH, least=2), "The number of stations is 1; group_stations is 2.", 1),
        (lambda s: on_points(s, ["a", "b"], 0.7), "20 visits a day are covered; group_coverage is 21.", 20),
    ],
)
def test_only_the_group_counts(row, message, passes_at, monkeypatch):
    (violation,) = scored(limited(monkeypatch, row), t=2, u=3).violations
    assert (violation.message, violation.passes_at) == (f"North: {message}", passes_at)


def test_a_plan_at_a_groups_limit_holds_it_and_is_warned_of(monkeypatch):
    evaluation = scored(limited(monkeypatch, lambda s: on_sites(s, "kw", NORTH, most=200)), t=2, u=3)
    assert evaluation.feasible
    assert plan_warnings(evaluation)[0].startswith("North: The plan presses against group_kw: 200 against 200.")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (lambda s: on_sites(s, "kw", NORTH, most=99), "draw at least 100 kW; group_kw is 99."),
        (lambda s: on_sites(s, "kw", NORTH, least=801), "asks for 801 kW; the most that can be built is 800 kW."),
        (lambda s: on_sites(s, "kw", NORTH, least=300, most=200), "asks for 300 kW; group_kw is 200."),
        (lambda s: on_sites(s, "stations", NORTH, least=3), "Two sites are open to building; group_stations is 3."),
        (lambda s: on_sites(s, "stations", NORTH, most=0), "One site is required; group_stations is 0."),
        (lambda s: on_points(s, ["b", "c"], 0.7), "the coverage is 20; group_coverage is 21"),
    ],
)
def test_the_reason_for_no_plan_names_the_group(row, words, monkeypatch):
    (reason,) = why_impossible(limited(monkeypatch, row))
    assert reason.message.startswith("North: ")
    assert words in reason.message


def test_a_group_that_may_stay_empty_is_no_reason(monkeypatch):
    assert why_impossible(limited(monkeypatch, lambda s: on_sites(s, "kw", ["s", "u"], most=0))) == []


def test_a_cost_on_kw_reaches_the_stations_figures_and_their_sizing(monkeypatch):
    plain = all_resized(scored(study_of({"time_value": 30}, **SHEETS), t=4))
    add_running_cost(monkeypatch, "kw", 5)
    dear = all_resized(scored(study_of({"time_value": 30}, **SHEETS), t=4))
    assert (plain.metrics["power"], dear.metrics["power"]) == (300, 200)
    assert station_figures(dear)[0]["station_cost"] == dear.metrics["station_cost"] == 120 + 5 * 200
