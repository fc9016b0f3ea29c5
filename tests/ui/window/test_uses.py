import re

import numpy as np
import pytest
from PySide6.QtWidgets import QTableWidgetItem

from tests.builders import write
from tests.evplanner.importing.test_preparing import AREAS, CENSUS, NODES, ROADS
from tests.ui.window.planner import texts_of
from tests.use_builders import street_book
from ui.window.map.hover import Hit, tooltip_for

LIMITS = {"budget": 60}
TARGETS = "metric,use,where,least | coverage,kerb,ward = East,0.9"


@pytest.fixture
def street(planner):
    planner.open_book(street_book(LIMITS, targets=TARGETS))
    planner.run()
    return planner


def test_the_answer_is_in_the_planners_terms(street):
    page = street.window.results_page
    assert "3 sockets at 2 places" in page.headline.text() and "5-minute walk" in page.headline.text()
    assert page.tabs.current is page.stations
    shown = {name: street.show(page.topics[name]).table.section for name in ("needs", "targets", "charge_points")}
    assert shown["needs"].values("sockets") == [3, 3, 3, 3]
    assert shown["targets"].values("verdict") == ["met"]
    assert shown["charge_points"].values("charge_points") == [3, 0]
    street.show(page.stations)
    assert not page.stations.load.isVisible()
    assert "wait" not in tooltip_for(street.window.map.view.scene, Hit(0, None, None))


def test_pointing_at_a_rival_gives_its_power_or_what_its_sockets_serve(planner):
    sites = "id,x,y,use,status,kw,points | A,0,0,kerb | H,3,0,rapid | R,2,0,rapid,rival,150 | K,0.6,0,kerb,rival,7,3"
    planner.open_book(street_book(sites=sites))
    scene = planner.window.map.view.scene
    assert "Rival R: 150 kW" in tooltip_for(scene, Hit(None, 2, None))
    assert "Rival K: up to 6 visits a day" in tooltip_for(scene, Hit(None, 3, None))


def test_the_map_shows_one_use_and_adds_its_stations(street):
    window = street.window
    assert window.map.use.value == "kerb" and window.map.view.scene.vehicles.tolist() == [1, 2, 3]
    street.choose(window.map.use, "rapid")
    assert window.map.view.scene.vehicles.tolist() == [2, 4, 6]
    window.map.view.background_double_clicked.emit(np.array([0.3, 0.0]))
    street.wait()
    assert window.results.station == "H"
    assert [box.isVisible() for box in window.results_page.what_if.counts] == [False, True]


def test_a_uses_own_figure_can_be_the_objective(street):
    box = street.window.settings.rows["objectives"].editor.boxes[0]
    assert box.value == "kerb.unserved_share"
    street.choose(box, "rapid.coverage")
    assert street.study.settings.objectives == ("rapid.coverage",)


def test_a_new_study_asks_what_is_planned_and_by_whom(planner):
    planner.open(write(planner.folder / "homes.csv", "lon,lat,vehicles | -2.3,53.4,30 | -2.31,53.41,50"))
    aim = planner.preview.aim
    planner.click(aim.kinds["kerb"])
    planner.choose(aim.planner, "council")
    planner.click(planner.preview.ok)
    assert [use.use_name for use in planner.study.uses] == ["rapid", "kerb"]
    assert planner.study.settings.objectives == ("total_cost",)
    assert planner.run(iterations=3).plans


def test_in_chinese_the_answer_is_chinese_and_the_workbook_reads_back(planner):
    window = planner.start("zh")
    planner.open_book(street_book(LIMITS, targets=TARGETS))
    planner.run()
    page = window.results_page
    for text in (page.headline.text(), page.proof.text(), *texts_of(window.data.remarks), *texts_of(page.remarks)):
        assert not re.search("[a-z]+ [a-z]+ [a-z]+", text)
    before = window.results.shown.metrics
    planner.open(planner.export("方案.xlsx"))
    assert window.results.shown.metrics == pytest.approx(before)
    assert planner.export("报告.pdf").stat().st_size


def test_areas_become_a_kerbside_study_in_steps_that_can_be_undone(planner):
    planner.open_book(street_book(demand=AREAS, nodes=NODES, roads=ROADS, sites=None))
    window = planner.window
    planner.trigger(window.menus.spread)
    planner.click(planner.preview.ok)
    assert len(planner.study.demand) == 20
    planner.trigger(window.menus.street_sites)
    planner.preview.metres.setValue(500)
    planner.wait()
    planner.click(planner.preview.ok)
    assert window.document.tables["Sites"].rows[0][0] in ("Elm Road 1", "Oak Road 1")
    planner.trigger(window.menus.undo)
    planner.trigger(window.menus.undo)
    assert planner.study.demand.ids == ("W", "E")

    window.opener.add_data(write(planner.folder / "census.csv", CENSUS))
    planner.wait()
    weights = planner.preview.weights.table
    assert planner.preview.role.value == "Demand" and weights.horizontalHeaderItem(2).text() == "share_kerb"
    weights.setItem(1, 2, QTableWidgetItem("50%"))
    planner.wait()
    planner.click(planner.preview.ok)
    assert planner.study.uses[0].demand.households.tolist() == [50, 40]


def test_a_managers_four_requests(planner):
    demand = "id,x,y,vehicles,district | a,0,0,2,West | b,0.3,0,4,West | c,0.6,0,6,East"
    planner.open_book(street_book({"budget": 40}, demand=demand))
    planner.run()
    window = planner.window
    page = window.results_page

    planner.show(page.stations)
    planner.choose(page.filters.district, "East")
    assert page.stations.table.section.values("site") == ["C"]
    planner.click_row(page.stations.table, 0)
    assert window.results.station == "C"

    planner.show(page.what_if)
    planner.click(page.what_if.keep)
    window.document.set_setting("budget", 20)
    planner.run()
    assert [(plan.evaluation.name, plan.metrics["charge_points"]) for plan in window.results.plans if plan.is_own] == [
        ("Option 1", 3)
    ]

    planner.show(page.what_if)
    (before,) = window.results.shown.plan.stations
    window.results.select_station(before.site)
    planner.click(page.what_if.drop)
    (after,) = window.results.draft.plan.stations
    assert {before.site, after.site} == {"A", "C"} and planner.study.sites.excluded[before.row]

    planner.trigger(window.menus.built)
    assert planner.study.sites.terms.existing[after.row] and planner.study.settings.budget == 5
    assert "Run again" in planner.notice
