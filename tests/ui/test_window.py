import os

import numpy as np
import pytest

from ui.window.system_libraries import why_no_window

if (reason := why_no_window()) and not os.environ.get("CI"):
    pytest.skip(reason, allow_module_level=True)

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialogButtonBox, QFileDialog, QLineEdit, QMessageBox

from evplanner import open_study
from tests.builders import write
from ui.window import plots, run_controls
from ui.window.column_dialog import ColumnDialog
from ui.window.jobs import Runner
from ui.window.main_window import MainWindow

PATIENCE = 120_000
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def window(qtbot, monkeypatch):
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Discard)
    window = MainWindow()
    qtbot.addWidget(window)
    window.show()
    qtbot.waitExposed(window)
    window.activateWindow()
    yield window
    window.close()


def press(qtbot, window, action):
    qtbot.mouseClick(window.controls.widgetForAction(action), LEFT)


def checked(qtbot, window):
    return qtbot.waitSignal(window.document.checked, timeout=PATIENCE)


def open_sample(qtbot, window, name="riverside"):
    with checked(qtbot, window):
        window.files.open(name)


def run_briefly(qtbot, window):
    window.controls.seconds.setValue(600)
    press(qtbot, window, window.controls.run)
    qtbot.waitUntil(lambda: len(window.results.front.points.data) >= 3, timeout=PATIENCE)
    with qtbot.waitSignal(window.controls.runner.finished, timeout=PATIENCE):
        press(qtbot, window, window.controls.stop)


def type_into_cell(qtbot, window, row, column, text):
    view = window.data.view
    view.edit(view.model().index(row, column))
    editor = view.findChildren(QLineEdit)[-1]
    editor.selectAll()
    qtbot.keyClicks(editor, text)
    with checked(qtbot, window):
        qtbot.keyClick(editor, Qt.Key.Key_Return)


def pixels_of(widget, colour):
    image = widget.grab().toImage()
    return int((np.frombuffer(image.constBits(), np.uint32) == QColor(colour).rgb()).sum())


def test_from_a_spreadsheet_to_an_exported_workbook_by_clicks(qtbot, window, tmp_path, monkeypatch):
    rows = " | ".join(f"{114 + x / 20},{22 + y / 20},{100 + 37 * x * y}" for x in range(6) for y in range(6))
    source = write(tmp_path / "city.csv", f"longitude,latitude,charge_count | {rows}")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(source), ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "plans"), ""))
    with qtbot.waitSignal(window.files.reader.finished):
        qtbot.mouseClick(window.start_page.import_file, LEFT)
    dialog = window.findChild(ColumnDialog)
    ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
    assert (dialog.boxes["lon"].currentText(), ok.isEnabled()) == ("longitude", False)
    dialog.boxes["vehicles"].setCurrentText("charge_count")
    with checked(qtbot, window):
        qtbot.mouseClick(ok, LEFT)
    type_into_cell(qtbot, window, 0, 2, "5000")
    run_briefly(qtbot, window)
    assert window.results.table.model().rowCount() == len(window.results.outcome.plans) >= 3
    with qtbot.waitSignal(window.files.writer.finished, timeout=PATIENCE):
        press(qtbot, window, window.export)
    assert open_study(tmp_path / "plans.xlsx").demand.vehicles[:2].tolist() == [5000, 100]
    assert not window.isWindowModified()


def test_the_plots_paint_and_follow_the_chosen_plan(qtbot, window):
    open_sample(qtbot, window)
    results = window.results
    before = pixels_of(results.map, plots.RED), pixels_of(results.convergence, plots.BLUE)
    run_briefly(qtbot, window)
    assert pixels_of(results.map, plots.RED) > before[0] + 30
    assert pixels_of(results.front, plots.BLUE) > 30
    assert len(results.convergence.best.xData) >= 1
    results.convergence.best.setData([0, 1], [5, 5])
    assert pixels_of(results.convergence, plots.BLUE) > before[1] + 30
    for row in (1, 2):
        results.front.picked.emit(row)
        drawn = sum(len(item.data) for item in results.map.stations.values())
        assert (results.table.currentIndex().row(), drawn) == (row, results.outcome.plans[row].metrics["stations"])


def test_a_bad_cell_is_named_found_and_undone(qtbot, window):
    open_sample(qtbot, window)
    type_into_cell(qtbot, window, 4, 3, "many")
    assert "cell D6: vehicles is 'many'" in window.banner.label.text()
    assert not window.controls.run.isEnabled()
    window.data.tabs.setCurrentIndex(1)
    qtbot.mouseClick(window.banner.buttons[0], LEFT)
    cell = window.data.view.currentIndex()
    assert (cell.data(), cell.data(Qt.ItemDataRole.BackgroundRole) is not None) == ("many", True)
    with checked(qtbot, window):
        qtbot.mouseClick(window.banner.buttons[1], LEFT)
    assert len(window.document.study.demand) == 319
    with checked(qtbot, window):
        window.document.undo_stack.setIndex(0)
    assert (len(window.document.study.demand), window.banner.isVisible()) == (320, False)


def test_rows_are_added_and_deleted_and_the_study_saved(qtbot, window, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mine.xlsx"), ""))
    open_sample(qtbot, window, "three-objectives")
    window.data.view.selectRow(0)
    qtbot.mouseClick(window.data.delete_rows, LEFT)
    qtbot.mouseClick(window.data.add_row, LEFT)
    for column, text in enumerate(("new", "1", "2", "30")):
        type_into_cell(qtbot, window, 29, column, text)
    with qtbot.waitSignal(window.files.writer.finished):
        window.save.trigger()
    ids = open_study(tmp_path / "mine.xlsx").demand.ids
    assert (ids[0], ids[-1], len(ids)) == ("2", "new", 30)


def test_a_setting_still_being_typed_counts_and_a_reason_is_shown(qtbot, window):
    open_sample(qtbot, window, "three-objectives")
    window.tabs.setCurrentWidget(window.settings)
    window.settings.editors["max_distance"].setFocus()
    qtbot.keyClicks(window.settings.editors["max_distance"], "2")
    with qtbot.waitSignal(window.controls.runner.finished, timeout=PATIENCE):
        press(qtbot, window, window.controls.run)
    assert "Point 28 is 8.47 km" in window.banner.label.text()
    assert not window.export.isEnabled()
    with checked(qtbot, window):
        window.document.set_setting("max_distance", "")
    assert "out of date" in window.banner.label.text()


def test_a_bad_setting_is_refused_and_changes_nothing(qtbot, window):
    open_sample(qtbot, window)
    speed = window.settings.editors["speed"]
    qtbot.keyClicks(speed, "x")
    qtbot.keyClick(speed, Qt.Key.Key_Return)
    assert "not a number" in window.banner.label.text()
    assert (speed.text(), window.document.undo_stack.count()) == ("40", 0)


def test_an_error_in_the_worker_becomes_a_message(qtbot, window, monkeypatch):
    open_sample(qtbot, window)
    monkeypatch.setattr(run_controls, "solve", lambda *_, **__: 1 / 0)
    with qtbot.waitSignal(window.controls.runner.failed):
        press(qtbot, window, window.controls.run)
    assert "ZeroDivisionError" in window.banner.label.text()
    assert window.controls.run.isEnabled()


def test_unsaved_edits_are_not_dropped_without_asking(qtbot, window, monkeypatch):
    open_sample(qtbot, window)
    window.document.set_setting("speed", "50")
    with monkeypatch.context() as patch:
        patch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Cancel)
        assert not window.close()


def test_a_superseded_job_is_stopped_and_never_heard_from(qtbot, window):
    runner, heard, jobs = Runner(window), [], []
    runner.finished.connect(heard.append)
    runner.start(lambda job: (jobs.append(job), job.stop.wait(), "old")[-1])
    with qtbot.waitSignal(runner.finished):
        runner.start(lambda _: "new")
    jobs[0].thread.join()
    qtbot.wait(100)
    assert heard == ["new"]
