import re

import numpy as np
import pytest

from tests.builders import write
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
    assert page.tabs.currentWidget() is page.service
    shown = {}
    for topic in range(page.service.bar.count()):
        page.service.bar.setCurrentIndex(topic)
        shown[page.service.table.section.name] = page.service.table.section
    assert shown["needs"].values("sockets") == [3, 3, 3, 3]
    assert shown["targets"].values("verdict") == ["met"]
    assert shown["charge_points"].values("charge_points") == [3, 0]
    street.show(page.stations)
    assert not page.stations.load.isVisible()
    assert "wait" not in tooltip_for(street.window.map.view.scene, Hit(0, None, None))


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
