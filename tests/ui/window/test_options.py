"""Options with their settings, one ward at a time, and the map's questions."""

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QInputDialog

from evplanner.export.map.demand_layers import LEFT_OUT
from evplanner.export.map.scene import Question
from tests.ui.window.planner import Button
from tests.use_builders import street_book
from ui.window.files.export_dialog import ExportDialog
from ui.window.state.recovery import read_recovery

DEMAND = "id,x,y,vehicles,district | a,0,0,2,West | b,0.3,0,4,West | c,0.6,0,6,East"


@pytest.fixture
def street(planner, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, text: ("Full budget", True))
    planner.open_book(street_book({"budget": 40}, demand=DEMAND))
    planner.run()
    return planner


@pytest.fixture
def halved(street):
    street.click(street.window.results_page.keep)
    street.window.document.set_setting("budget", 20)
    street.wait()
    return street


def compared(planner):
    section = planner.show(planner.window.results_page.options).figures.section
    return [each.label for each in section.columns[1:3]], {row[0]: row[1:3] for row in section.as_text()}


def test_an_option_is_set_beside_the_next_run_with_the_settings_that_differ(halved):
    halved.run()
    titles, rows = compared(halved)
    assert titles == ["Full budget", "Plan 1"]
    assert (rows["Budget (CNY)"], rows["Places lost"], rows["Places gained"]) == (["40", "20"], ["", "1"], ["", "0"])
    assert len(halved.window.map.view.scene.only_in_compared) == 1
    assert [len(each.scene.names) for each in halved.show(halved.window.results_page.maps).maps] == [2, 1]


@pytest.mark.parametrize("has_run", [True, False])
def test_an_option_is_saved_with_its_settings_whether_or_not_the_study_was_run_again(halved, has_run):
    if has_run:
        halved.run()
    halved.answer = Button.Save
    path = halved.trigger(halved.window.menus.save_as, "both.xlsx")
    halved.start()
    halved.open(path)
    if not has_run:
        halved.run()
    assert halved.study.settings.budget == 20
    assert compared(halved)[1]["Budget (CNY)"] == ["40", "20"]


def test_an_option_keeps_its_settings_through_a_crash(halved):
    halved.run()
    recovery = halved.window.recovery
    recovery._write()
    recovery.writer.wait()
    outcome = read_recovery(recovery._folder).outcome
    settings = outcome.own[0].settings_found_under[0]
    assert ["budget", 40] in [row[:2] for row in settings.rows]
    assert outcome.needs == halved.window.results.outcome.needs != ()


def test_an_options_settings_can_be_put_back_and_the_other_plan_is_not_lost(halved):
    halved.run()
    results, options = halved.window.results, halved.window.results_page.options
    results.choose(len(results.plans) - 1)
    assert not results.chosen.feasible
    halved.click(halved.show(options).restore)
    assert (halved.study.settings.budget, results.chosen.name, results.chosen.feasible) == (40, "Full budget", True)
    assert compared(halved)[1]["Budget (CNY)"] == ["20", "40"]
    assert not options.restore.isVisible() and not results.is_stale


def test_a_run_that_stays_close_keeps_the_earlier_plan_to_compare_with(street):
    window = street.window
    window.document.set_setting("budget", 20)
    window.go_to(window.run_page)
    street.click(window.run_page.stay_close)
    outcome = street.run()
    assert [each.name for each in outcome.own] == ["The earlier plan"]
    assert "keeps 1 of the 2 places" in street.notice


def test_every_list_and_the_map_follow_the_ward(street):
    street.open_book(street_book({"budget": 20}, demand=DEMAND))
    street.run()
    page, view = street.window.results_page, street.window.map.view
    whole = view.viewport.scale
    (other,) = {"East", "West"} - set(page.stations.table.section.values("district"))
    street.choose(page.filters.district, other)
    assert page.stations.table.section.rows == [] and "0 of 1" in page.stations.note.text()
    assert not view.scene.is_listed.any() and view.viewport.scale > whole
    assert street.show(page.next_sites).table.section.values("district") == [other]
    street.show(page.costs)
    assert view.scene.is_listed.all() and not page.filters.isVisible()


@pytest.mark.parametrize("kind", ["pdf", "xlsx"])
def test_one_wards_page_has_the_numbers_of_the_window_and_does_not_count_as_saving(street, kind):
    window = street.window
    section = window.results_page.stations.table.section
    assert list(zip(section.values("number"), section.values("district"), strict=True)) == [(1, "East"), (2, "West")]
    street.file = street.folder / f"west.{kind}"
    window.menus.export.trigger()
    dialog = window.findChild(ExportDialog)
    street.choose(dialog.pages, "West")
    street.click(dialog.pdf if kind == "pdf" else dialog.workbook)
    if kind == "pdf":
        (text,) = (" ".join(page.extract_text().split()) for page in PdfReader(street.file).pages)
    else:
        (sheet,) = openpyxl.load_workbook(street.file)
        text = " ".join(str(cell) for row in sheet.values for cell in row if cell is not None)
    assert text.startswith("West") and f"2 {section.values('site')[1]} " in text
    assert window.saver.is_unsaved


def test_the_map_answers_one_question_at_a_time(planner):
    planner.open_book(street_book({"budget": 20}, demand=DEMAND))
    planner.run()
    panel = planner.window.map

    def legend(question):
        planner.choose(panel.question, question)
        panel.view.grab()
        return {name: sign.fill for sign, name in panel.view._drawn.legend}

    assert legend(Question.GAPS)["no charger close by"].endswith(LEFT_OUT[1:])
    assert "a charger close by" in legend(Question.COVERED)
    assert "no charger close by" not in legend(Question.BUILT)


def test_the_questions_fit_a_small_screen(street):
    tabs = street.window.results_page.tabs
    for view in tabs.views:
        street.show(view)
        assert view.isVisible()
        assert max(tabs.questions.sizeHint().width(), tabs.answers.sizeHint().width()) <= tabs.width()


def test_money_that_was_spent_does_not_come_back_with_an_options_settings(halved):
    halved.run()
    page, results = halved.window.results_page, halved.window.results
    halved.trigger(halved.window.menus.built)
    halved.wait()
    left = halved.study.settings.budget
    results.choose(len(results.plans) - 1)
    halved.click(halved.show(page.options).restore)
    assert halved.study.settings.budget == left < 20 and "no longer hold" in halved.notice
    halved.run()
    results.choose(len(results.plans) - 1)
    assert not halved.show(page.options).restore.isVisible()
