import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPicture
from PySide6.QtWidgets import QApplication

from evplanner import open_study
from evplanner.building.study import build_study
from evplanner.report import Chart, Section, column
from samples.millbrook import millbrook
from tests.ui.test_pdf import page_headed, pages_of
from tests.ui.window.planner import CONTROL, Button, Key
from ui.window.common.chart_plot import ChartPlot
from ui.window.data.sheet_model import SheetModel
from ui.window.state.recovery import _lines, _save, read_recovery

SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def window(planner):
    planner.open("three-objectives")
    planner.run()
    return planner.window


def test_the_first_sample_shows_kerbside_and_rapid_together(planner):
    planner.click(planner.window.start_page.try_sample)
    assert planner.study.warnings == ()
    plan = planner.run(iterations=30).plans[0]
    assert min(plan.metrics["kerb.charge_points"], plan.metrics["rapid.charge_points"]) > 0


def test_the_operators_sample_has_every_part_and_is_as_its_script_makes_it(planner):
    planner.open("millbrook")
    study = planner.study
    assert (len(study.years), len(study.districts), len(study.substations)) == (3, 6, 5)
    assert study.by_choice and study.demand.shares and "Roads" in study.tables
    assert study.warnings == ()
    assert build_study(millbrook()).demand.vehicles == pytest.approx(study.demand.vehicles)


def test_export_reports_the_selected_plan_in_both_forms_and_opens_on_it_again(planner, window):
    planner.click_row(window.results_page.table, 2)
    chosen = window.results.chosen
    pages = pages_of(planner.export("report.pdf", title="Our plan", organisation="Town hall"))
    assert pages[0].startswith("Our plan Town hall")
    assert "chose the plan at rank 3" in page_headed("Why this plan", pages)
    book = openpyxl.load_workbook(path := planner.export("plans.xlsx"))
    assert book.worksheets[0]["A1"].value == "Our plan"
    assert book["Ranking"].max_row == 1 + len(window.results.plans)
    planner.trigger(window.menus.save)
    window.opener.open(path)
    planner.wait()
    assert window.results.chosen.plan.stations == chosen.plan.stations
    assert window.saver.report_options.title == "Our plan"


def test_a_kept_plan_has_a_name_that_outlives_undo_a_run_and_a_crash(planner, window, tmp_path):
    view = planner.show(window.results_page.what_if)
    assert not view.name.isEnabled()
    window.results.select_station(window.results.chosen.plan.stations[0].site)
    planner.click(view.remove)
    planner.type(view.name, "Lean")
    planner.click(view.keep)
    planner.type(view.name, "Leaner")
    window.document.history.undo_step()
    assert window.results_page.table.section.rows[-1][1].startswith("Lean")
    planner.run()
    assert [each.name for each in window.results.outcome.own] == ["Lean"]
    _save(tmp_path / "work.jsonl", _lines(window.document.revision, window.results.outcome, None, False))
    assert read_recovery(tmp_path).outcome.own[0].name == "Lean"


def test_saving_an_edited_export_offers_another_file_and_keeps_the_report(planner, window):
    path = planner.export("plans.xlsx")
    content = path.read_bytes()
    window.opener.open(path)
    planner.wait()
    window.document.set_setting("time_value", 77)
    planner.answer = Button.Save
    planner.trigger(window.menus.save, "study.xlsx")
    assert "plans.xlsx holds a report" in planner.questions[-1]
    assert path.read_bytes() == content
    assert open_study(planner.folder / "study.xlsx").settings.time_value == 77


def test_tab_and_enter_move_through_a_sheet_as_in_excel(planner):
    planner.open("three-objectives")
    view = planner.window.data.view
    last = view.model().columnCount() - 1

    def after(key, modifier=Qt.KeyboardModifier.NoModifier):
        planner.press(key, modifier)
        return view.currentIndex().row(), view.currentIndex().column()

    view.go_to(0, 1)
    assert [after(Key.Key_Tab), after(Key.Key_Return), after(Key.Key_Return, SHIFT)] == [(0, 2), (1, 1), (0, 1)]
    planner.press(Key.Key_7)
    assert after(Key.Key_Tab) == (0, 2)
    planner.press(Key.Key_8)
    assert after(Key.Key_Return) == (1, 1)
    assert [view.sheet.text(0, column) for column in (1, 2)] == ["7", "8"]
    view.go_to(0, last)
    assert [after(Key.Key_Tab), after(Key.Key_Backtab, SHIFT)] == [(1, 0), (0, last)]
    assert len(view.selectedIndexes()) == 1
    planner.press(Key.Key_Tab, CONTROL)
    assert not view.hasFocus()


def test_enter_moves_through_the_settings_and_stays_at_a_refused_value(planner):
    planner.open("three-objectives")
    planner.window.go_to(page := planner.window.settings)
    first, second = (page.rows[name].editor.line for name in ("visits_per_vehicle", "fixed_cost"))
    planner.type(first, "0.2")
    assert (QApplication.focusWidget(), planner.study.settings.visits_per_vehicle) == (second, 0.2)
    planner.type(second, "much")
    assert second.hasFocus()
    planner.type(second, "5", enter=False)
    planner.press(Key.Key_Return, SHIFT)
    assert (QApplication.focusWidget(), planner.study.settings.fixed_cost) == (first, 5)


@pytest.mark.parametrize(("height", "is_beside"), [(130, False), (500, True)])
def test_a_plots_labels_do_not_touch_and_its_title_is_whole(qtbot, height, is_beside):
    plot = ChartPlot("test")
    qtbot.addWidget(plot)
    columns = [column("x", "Name"), column("y", "Visits that were served", "a day")]
    plot.show_chart(
        Section("s", "", columns, [[f"Long name {at}", at] for at in range(12)]), Chart("", "bars", "x", ("y",)), ""
    )
    plot.resize(400, height)
    plot.show()
    plot.grab()
    assert bool(plot.getAxis("left").labelText) == is_beside
    assert ("Visits that were served (a day)" in plot.getPlotItem().titleLabel.text) != is_beside
    picture = QPicture()
    with QPainter(picture) as painter:
        labels = plot.getAxis("bottom").generateDrawSpecs(painter)[2]
    assert 2 <= len(labels) <= 400 / plot.fontMetrics().horizontalAdvance("Long name 1")


def test_figures_have_their_units(planner):
    planner.open("millbrook")
    planner.run(iterations=1)
    assert "Profit (EUR a year)" in planner.show(planner.window.results_page.what_if).figures.section.values("figure")
    model = SheetModel(planner.window.document, "Substations", planner.window)
    assert model.headerData(3, Qt.Orientation.Horizontal) == "spare_kw\nkW"
