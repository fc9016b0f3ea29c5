import shutil

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from evplanner import open_study
from evplanner.export.drawing.colours import RED
from evplanner.export.study_sheets import save_tables
from tests.builders import book_of, study_of, write
from tests.ui.window.planner import LEFT, Button, pixels_of, texts_of
from ui.window.state.preferences import user_data_path

ROWS = " | ".join(f"{114 + x / 20},{22 + y / 20},{100 + 37 * x * y}" for x in range(5) for y in range(5))
DEMAND = "id,x,y,vehicles | a,0,0,30 | b,50,0,100"


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_blank_workbook_is_a_study_once_it_has_a_row_of_demand(planner, language):
    path = planner.trigger(planner.start(language).menus.template, "blank.xlsx")
    book = openpyxl.load_workbook(path)
    demand = book["Demand" if language == "en" else "需求"]
    for name, chinese, value in (("lon", "经度", 114.1), ("lat", "纬度", 22.5), ("vehicles", "车辆数", 70)):
        demand.cell(2, next(cell.column for cell in demand[1] if cell.value in (name, chinese)), value)
    demand["A2"] = "North"
    book.save(path)
    assert open_study(path).demand.vehicles.tolist() == [70]


def test_from_a_spreadsheet_to_an_exported_workbook_in_four_clicks(planner, tmp_path):
    window = planner.window
    planner.file = write(tmp_path / "city.csv", f"longitude,latitude,charge_count | {ROWS}")
    planner.click(window.start_page.import_file)
    assert "Check that 'charge_count' is the right count" in planner.preview.banner.label.text()
    assert len(planner.preview.map.scene.projected.demand) == 25
    planner.click(planner.preview.ok)
    outcome = planner.run()
    planner.export("plans")
    assert open_study(tmp_path / "plans.xlsx").demand.vehicles.sum() == 6200
    assert openpyxl.load_workbook(tmp_path / "plans.xlsx")["Ranking"].max_row == len(outcome.plans) + 1
    assert not window.isWindowModified()


def test_the_preview_asks_what_it_cannot_guess(planner, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet("survey")
    for row in (["Survey"], [], ["lon", "lat", "first", "second"], [114, 22, 5, 50], [114.1, 22.1, 6, -1]):
        sheet.append(row)
    sheet.append([114.2, 22.1, 7, 70])
    book.save(tmp_path / "survey.xlsx")
    planner.open(tmp_path / "survey.xlsx")
    preview, form = planner.preview, planner.preview.form
    assert (form.sheet.value, form.header_row.value(), preview.ok.isEnabled()) == ("survey", 3, False)
    planner.choose(form.columns["vehicles"], 3)
    assert any("cell D5" in text for text in texts_of(preview.remarks))
    planner.click(preview.skip)
    planner.click(preview.ok)
    assert planner.study.demand.vehicles.tolist() == [50, 70]


def test_a_dropped_file_opens_and_one_that_cannot_be_read_is_named(planner, tmp_path):
    def drop(path):
        data, how = QMimeData(), (LEFT, Qt.KeyboardModifier.NoModifier)
        data.setUrls([QUrl.fromLocalFile(path)])
        QApplication.sendEvent(planner.window, QDragEnterEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *how))
        QApplication.sendEvent(planner.window, QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *how))
        planner.wait()

    (tmp_path / "cut.xlsx").write_bytes(b"PK\x03\x04" + bytes(100))
    drop(tmp_path / "cut.xlsx")
    assert "cut.xlsx" in planner.notice
    drop(write(tmp_path / "demand.csv", DEMAND))
    planner.click(planner.preview.ok)
    assert planner.study.demand.ids == ("a", "b")


def test_one_sheet_is_imported_into_the_study(planner, tmp_path):
    planner.open_book(book_of(demand=DEMAND))
    planner.window.data.tabs.setCurrentIndex(1)
    planner.file = write(tmp_path / "land.csv", "id,x,y | s,1,1")
    planner.click(planner.window.data.add_data)
    planner.click(planner.preview.ok)
    assert (planner.study.sites.ids, planner.study.demand.ids) == (("s",), ("a", "b"))


def test_a_saved_study_reopens_from_the_recent_list_with_its_plans(planner):
    planner.open("three-objectives")
    planner.run()
    planner.window.results_page.weights.sliders[0].setValue(800)
    before = planner.window.results.outcome
    planner.trigger(planner.window.menus.save, "mine.xlsx")
    window = planner.start()
    planner.click_row(window.start_page.recent, 0)
    after = window.results.outcome
    assert [plan.metrics for plan in after.plans] == [pytest.approx(plan.metrics) for plan in before.plans]
    assert (after.weights, window.isWindowModified()) == (pytest.approx(before.weights), False)


def test_a_study_with_a_problem_is_saved_as_it_was_typed(planner):
    planner.open_book(book_of(demand=DEMAND))
    planner.type_into_cell(0, 3, "ask the council")
    path = planner.trigger(planner.window.menus.save_as, "half.xlsx")
    planner.start()
    planner.open(path)
    assert "ask the council" in planner.notice


def test_an_imported_file_is_never_overwritten(planner, tmp_path):
    book = openpyxl.Workbook()
    for row in (["x", "y", "vehicles"], [0, 0, 5]):
        book.active.append(row)
    book.save(source := tmp_path / "theirs.xlsx")
    content = source.read_bytes()
    planner.open(source)
    planner.click(planner.preview.ok)
    planner.trigger(planner.window.menus.save, "theirs.xlsx")
    assert source.read_bytes() == content
    assert "theirs.xlsx" in planner.notice


def test_unsaved_work_is_not_dropped_without_asking(planner, tmp_path):
    planner.open_book(book_of(demand=DEMAND))
    planner.type_into_cell(0, 3, "31")
    planner.answer = Button.Cancel
    planner.open("riverside")
    assert (planner.window.close(), len(planner.study.demand), len(planner.questions)) == (False, 2, 2)
    planner.answer = Button.Save
    planner.window.close()
    planner.until(lambda: not planner.window.isVisible())
    assert open_study(tmp_path / "study.xlsx").demand.vehicles[0] == 31


def test_work_is_offered_back_after_a_kill(planner):
    planner.open_book(book_of({"assignment": "directed"}, demand=DEMAND))
    planner.type_into_cell(0, 3, "31")
    before = planner.run()
    planner.until(
        lambda: any('"ranked"' in file.read_text() for file in user_data_path("recovery").glob("*/work.jsonl"))
    )
    planner.start()
    assert planner.notice == "", "the work of a window that still runs is no orphan"
    copy = next(user_data_path("recovery").iterdir())
    shutil.copytree(copy, copy.with_name("killed"), ignore=shutil.ignore_patterns("lock"))
    window = planner.start()
    planner.remedy("Recover it")
    assert (planner.study.demand.vehicles[0], window.isWindowModified(), window.results.is_stale) == (31, True, False)
    assert window.results.chosen.metrics == before.plans[0].metrics


def test_a_plan_goes_out_alone_and_to_a_gis_and_comes_back(planner, tmp_path):
    planner.open("three-objectives")
    planner.run()
    menus, results = planner.window.menus, planner.window.results
    planner.click_row(planner.window.results_page.table, 1)
    second = results.chosen
    planner.trigger(menus.export_gis, "gis")
    assert len((tmp_path / "gis" / "plan_stations.csv").read_text().splitlines()) - 1 == second.metrics["stations"]
    planner.trigger(menus.export_one, "second.xlsx")
    planner.trigger(menus.import_plans, "second.xlsx")
    assert results.plan.is_own
    assert results.chosen.metrics == pytest.approx(second.metrics)


def test_a_saved_map_credits_openstreetmap_with_its_address(planner, tmp_path):
    study = study_of({"credits": "© OpenStreetMap contributors"}, demand="id,x,y,vehicles | a,0,0,90 | b,9,0,40")
    save_tables(study.tables.values(), tmp_path / "town.xlsx")
    planner.open(tmp_path / "town.xlsx")
    menu = planner.window.menus.pictures
    menu.aboutToShow.emit()
    (action,) = menu.actions()
    assert "openstreetmap.org/copyright" in planner.trigger(action, "map.svg").read_text(encoding="utf-8")


def test_what_is_on_show_is_saved_as_png_and_svg(planner, tmp_path):
    planner.open("three-objectives")
    planner.run()
    menu = planner.window.menus.pictures
    menu.aboutToShow.emit()
    assert sorted(action.text() for action in menu.actions()) == ["Front…", "Map…"]
    for action in menu.actions():
        assert pixels_of(QImage(str(planner.trigger(action, "picture.png"))), RED) > 100
        drawing = planner.trigger(action, "picture.svg")
        assert QSvgRenderer(str(drawing)).isValid()
        assert RED.lower() in drawing.read_text().lower()
