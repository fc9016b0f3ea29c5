"""The window loses no work, and starts a study as the command line does."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from evplanner import open_study
from tests.builders import book_of, scored, table, write
from tests.ui.window.planner import Button
from ui.cli.main import main

BERLIN = "id,lon,lat,{} | a,13.37,52.51,900 | b,13.44,52.51,700"
TOWN = {"demand": "id,x,y,vehicles | p,0,0,9", "sites": "id,x,y | a,0,0 | b,1,0"}


@pytest.mark.parametrize("way", ["open", "add_data", "typed"])
def test_a_table_starts_the_same_study_as_on_the_command_line(planner, way):
    path = write(planner.folder / "evs.csv", BERLIN.format("vehicles"))
    if way == "typed":
        planner.window.document.open(replace(book_of(), tables={}))
        planner.window.document.edit_sheets("paste", table("Demand", BERLIN.format("vehicles")))
        planner.wait()
    else:
        getattr(planner.window.opener, way)(path)
        planner.wait()
        assert planner.preview.market.value == "eu"
        planner.click(planner.preview.ok)
    expected = open_study(path)
    assert (planner.study.settings, planner.study.equipment.chargers) == (
        expected.settings,
        expected.equipment.chargers,
    )
    assert len(planner.window.document.tables["Profile"].rows) == 24


def test_the_stand_ins_follow_the_currency_and_one_with_no_market_lists_what_to_enter(planner):
    planner.open(write(planner.folder / "evs.csv", BERLIN.format("vehicles")))
    planner.click(planner.preview.ok)
    window = planner.window
    window.go_to(window.settings)
    window.activateWindow()
    planner.until(window.isActiveWindow)
    planner.type(window.settings.rows["currency"].editor.line, "GBP")
    assert window.settings.rows["price_per_kwh"].editor.line.text() == "0.667"
    planner.type(window.settings.rows["currency"].editor.line, "CHF")
    assert "Enter your own for" in planner.notice and not window.menus.run.isEnabled()


@pytest.mark.parametrize("way", ["open", "add_data"])
def test_the_preview_asks_what_share_of_all_cars_is_electric(planner, way):
    getattr(planner.window.opener, way)(write(planner.folder / "cars.csv", BERLIN.format("cars")))
    planner.wait()
    dialog = planner.preview
    assert "what share of them is electric" in dialog.banner.label.text()
    assert dialog.map.scene is not None and not dialog.form.settings["cars_per_person"].isVisible()
    planner.type(dialog.form.settings["ev_share"].line, "10%")
    planner.click(dialog.ok)
    assert planner.study.demand.vehicles.tolist() == [90, 70]


@pytest.mark.parametrize("other", ["window", "import"])
def test_a_save_asks_before_it_would_replace_what_another_has_saved(planner, other):
    planner.open_book(book_of(**TOWN))
    first = planner.window
    path = first.saver.path
    if other == "window":
        planner.start()
        planner.open(path)
        planner.window.document.set_setting("rent", 7)
        planner.trigger(planner.window.menus.save)
    else:
        rows = write(planner.folder / "s.csv", "setting,value | rent,7")
        assert main(["import", str(rows), "--as", "settings", "--into", str(path), "--out", str(path)]) == 0
    assert planner.questions == []
    planner.window = first
    first.document.set_setting("speed", 44)
    planner.answer = Button.Save
    mine = planner.trigger(first.menus.save, "mine.xlsx")
    assert "saved by another window or program" in planner.questions[0]
    assert (open_study(path).settings.rent, open_study(mine).settings.speed) == (7, 44)
    first.document.set_setting("speed", 45)
    planner.trigger(first.menus.save)
    assert (len(planner.questions), open_study(mine).settings.speed) == (1, 45)
    assert not list(planner.folder.glob("*(old*"))


def test_the_offer_of_recovery_outlasts_the_opening_of_a_file(planner, monkeypatch, tmp_path):
    (left := tmp_path / "recovery" / "left").mkdir(parents=True)
    shutil.copy(Path(__file__).parents[2] / "promises" / "0.2.0" / "work.jsonl", left)
    monkeypatch.setenv("EVPLANNER_HOME", str(tmp_path))
    window = planner.start()
    planner.open_book(book_of(**TOWN))
    planner.remedy("Recover it")
    assert (planner.study.name, window.recovery_offer.isVisible()) == ("city", False)


@pytest.mark.parametrize("runs", [True, False])
def test_a_named_plan_outlives_the_sites_that_it_was_made_on(planner, runs):
    planner.open_book(book_of(**TOWN))
    window = planner.window
    planner.run(iterations=1)
    window.results.keep(replace(scored(planner.study, b=3), name="Board's: pick"))
    window.document.edit_sheets("replace", table("Sites", "id,x,y | c,2,0"))
    planner.wait()
    if runs:
        outcome = planner.run(iterations=1)
        assert not window.results.is_stale and "is kept on the sheet" in outcome.notes[-1]
        assert "kept under Data: Plan Board" in planner.notice
    planner.answer = Button.Save
    sheet = open_study(planner.trigger(window.menus.save_as, "kept.xlsx")).tables["Plan Board s  pick"]
    assert sheet.rows == [["b", 1, 0, None, 3, None, "Board's: pick"]]
