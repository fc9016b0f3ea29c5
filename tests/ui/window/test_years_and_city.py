import re

import pytest

from evplanner import open_study
from evplanner.export.drawing.colours import RED
from evplanner.export.map.scene import Question
from evplanner.reopening import saved_export
from tests.city_builders import designs_by_year, town_book
from tests.ui.window.planner import Key, pixels_of, texts_of
from ui.window.map.hover import Hit, tooltip_for
from ui.window.state.recovery import read_recovery

GROWING = [{"W": "small"}, {"W": "small", "E": "small"}]


@pytest.fixture
def town(planner):
    planner.open_book(town_book())
    planner.run()
    return planner


def test_the_slider_shows_each_year_on_the_map_and_in_the_tables(town):
    window = town.window
    page = window.results_page
    slider = window.map.years
    assert designs_by_year(window.results.shown) == GROWING
    assert (slider.year.text(), slider.counts.text()) == ("2032", "1 new, 0 enlarged")
    assert [build.station.site for build in window.map.view.scene.builds] == ["E"]
    assert pixels_of(window.map.view, RED)
    assert town.show(page.topics["districts"]).table.section.values("stations") == [1, 1]
    assert "50 of 60 kW" in tooltip_for(window.map.view.scene, Hit(None, None, None, 1))
    slider.slider.setFocus()
    town.press(Key.Key_Left)
    assert (slider.year.text(), window.map.view.scene.names) == ("2030", ["W"])
    assert page.topics["districts"].table.section.values("stations") == [1, 0]
    assert (window.map.view.scene.question, len(window.map.view.scene.districts)) == (Question.DISTRICTS, 2)
    assert town.show(page.stations).table.section.values("site") == ["W"]
    town.click_row(town.show(page.schedule).table, 1)
    assert (slider.year.text(), window.results.station, window.map.view.scene.question) == ("2032", "E", Question.BUILT)
    cash = town.show(page.topics["cash_flows"])
    assert cash.chart.isVisible()
    assert cash.table.section.values("investment") == [-100, 0, -50, 0]


def test_a_station_is_moved_to_another_year_and_that_survives_a_crash_and_an_export(town):
    window = town.window
    what_if = town.show(window.results_page.what_if)
    town.choose(what_if.station, "E")
    town.choose(what_if.opens, 0)
    sooner = [GROWING[1]] * 2
    assert designs_by_year(window.results.draft) == sooner
    assert "In 2030: The investment is 200" in texts_of(what_if.limits)[0]
    window.recovery._write()
    window.recovery.writer.wait()
    recovered = read_recovery(window.recovery._folder).outcome
    assert [designs_by_year(each[0]) for each in (recovered.evaluations, recovered.own)] == [GROWING, sooner]
    path = town.export("phased.xlsx")
    assert designs_by_year(saved_export(open_study(path), path).outcome.own[0]) == sooner


@pytest.mark.parametrize("language", ["en", "zh"])
def test_one_click_enters_the_values_that_give_a_plan(planner, language):
    window = planner.start(language)
    planner.open_book(
        town_book(substations="id,x,y,spare_kw | North,0,3,10 | South,10,4,30", years="year,budget | 2030,5 | 2032,5")
    )
    outcome = planner.run()
    assert not outcome.plans
    (offer,) = window.results_page.no_plan.offers
    said = " ".join(each.text() for each in window.results_page.no_plan.findChildren(type(window.map.caption)))
    assert "South" in said
    assert bool(re.search("[a-z]+ [a-z]+|_|for", said)) == (language == "en")
    planner.click(offer)
    assert planner.study.substations.spare_kw[1] >= 50
    assert window.results.plans


def test_a_plain_study_shows_none_of_it_until_a_sheet_is_added(planner):
    window = planner.window
    planner.open("three-objectives")
    planner.run(iterations=1)
    page = window.results_page
    assert set(page.tabs.views) & {page.schedule, *page.topics.values()} == {page.topics["stand_ins"]}
    assert not page.filters.has_choices
    assert not window.map.years.isVisible()
    window.go_to(window.data)
    offered = window.data.sheets_menu.actions()
    assert [each.text() for each in offered] == ["Substations", "Districts", "Years", "Uses", "Targets"]
    planner.trigger(offered[2])
    planner.click(window.data.add_row)
    planner.type_into_cell(0, 0, "2030")
    assert [each.year for each in planner.study.years] == [2030]


def test_added_sheets_start_with_the_studys_districts_and_coordinates(planner):
    planner.open_book(town_book(districts=None, substations=None))
    data = planner.window.data
    for name in ("Districts", "Substations"):
        planner.trigger(next(each for each in data.sheets_menu.actions() if each.text() == name))
        assert data.view.sheet.table.name == name
    assert [row[0] for row in planner.study.tables["Districts"].rows] == ["East", "West"]
    assert data.view.sheet.table.header == ["id", "x (km)", "y (km)", "spare_kw"]
