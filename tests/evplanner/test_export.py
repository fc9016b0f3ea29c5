import itertools
import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from evplanner import InputError, evaluate, export_workbook, open_study, read_plan
from evplanner.building.study import build_study
from evplanner.export import sheet_writer, workbook
from evplanner.export.language import Language
from evplanner.export.workbook import export_in
from evplanner.files.older_copy import is_as_we_wrote_it
from evplanner.outcome import Outcome
from evplanner.reopening import saved_export
from evplanner.scoring.ranking import METHODS
from evplanner.version import VERSION
from tests.builders import book_of, broken, every_plan, random_study, scored, study_of


@pytest.fixture
def outcome():
    demand = "id,x,y,vehicles,owner | =1+1,0,0,90,bell\x07 | 007,9,0,40,<r>&</r>"
    study = study_of({"time_value": 30}, demand=demand, sites="id,x,y | s,0,0 | t,9,0")
    return Outcome(study, (scored(study, s=3), scored(study, s=3, t=2), scored(study, s=6, t=5)), "auto", 1)


def test_the_sheets_and_their_numbers(outcome, tmp_path):
    export_workbook(outcome, tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames[6:] == [
        "Summary",
        "Ranking",
        "Stations",
        "Assignments",
        "Demand",
        "Sites",
        "Chargers",
        "Settings",
        "What it hangs on",
        "Scoring",
        "Run",
        "Charts",
    ]
    header, *rows = book["Ranking"].values
    for row, plan in zip(rows, outcome.plans, strict=True):
        written = {
            name: value for name, value in zip(header, row, strict=True) if name in {"rank", "score", *plan.metrics}
        }
        assert written == pytest.approx({"rank": plan.rank, "score": plan.score, **plan.metrics})
    assert book["Ranking"].cell(2, header.index("investment") + 1).number_format.startswith('#,##0" CNY"')
    assert (book["Stations"].max_row, book["Assignments"].max_row) == (1 + 5, 1 + 6)


def test_users_text_stays_text(outcome, tmp_path):
    export_workbook(outcome, tmp_path / "out.xlsx")
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Demand"]["A2"].data_type == "s"
    rows = open_study(tmp_path / "out.xlsx").tables["Demand"].rows
    assert [(row[0], row[-1].strip()) for row in rows] == [("=1+1", "bell\x07"), ("007", "<r>&</r>")]


def test_a_failed_export_leaves_the_old_file_and_no_other(outcome, tmp_path, monkeypatch):
    def disk_full(*_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out.xlsx").write_text("old")
    monkeypatch.setattr(workbook, "write_study_sheets", disk_full)
    with pytest.raises(InputError, match="No space left"):
        export_workbook(outcome, tmp_path / "out.xlsx")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_assignments_beyond_a_sheets_rows_are_left_out_and_said(outcome, tmp_path, monkeypatch):
    monkeypatch.setattr(sheet_writer, "MOST_ROWS", 299)
    demand = [["x", "y", "vehicles"], *([x, 0, int(x < 40)] for x in range(100))]
    study = study_of(demand=demand, sites="id,x,y | s,0,0")
    notes = export_workbook(Outcome(study, tuple(scored(study, s=count) for count in (2, 3, 4))), tmp_path / "o.xlsx")
    assert "first 2 plans" in notes[0]
    assert openpyxl.load_workbook(tmp_path / "o.xlsx")["Assignments"].max_row == 201


def test_the_summary_is_one_page_with_the_front(outcome, tmp_path):
    export_workbook(
        replace(
            outcome, bound=0.9 * min(plan.metrics["total_cost"] for plan in outcome.plans), budget="a budget of 5 s"
        ),
        tmp_path / "out.xlsx",
    )
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"]
    text = " ".join(str(cell) for row in sheet.values for cell in row if cell)
    for words in (
        "Plan 1 builds",
        "highest score",
        "proven within",
        "seed 1",
        "a budget of 5 s",
        f"evplanner {VERSION}",
    ):
        assert words in text
    assert (len(sheet._charts), sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (
        1,
        True,
        None,
    )


@pytest.mark.parametrize("method", ["entropy", "topsis"])
def test_the_scoring_sheet_can_be_checked_by_hand(outcome, tmp_path, method):
    export_workbook(outcome.ranked_by(method), tmp_path / "out.xlsx")
    rows = {row[0]: row[1:] for row in openpyxl.load_workbook(tmp_path / "out.xlsx")["Scoring"].values}
    contrasts = [1 - rows["Σ(−p ln p)"][at] / math.log(3) for at in (0, 5)]
    assert [rows["Weight w"][at] for at in (0, 5)] == pytest.approx([each / sum(contrasts) for each in contrasts])
    for rank in (1, 2, 3):
        row = rows[rank]
        for at in (0, 5):
            z = (row[at] - rows["Worst"][at]) / (rows["Best"][at] - rows["Worst"][at])
            p = z / rows["Σz"][at]
            assert row[at + 1 : at + 5] == pytest.approx((z, p, -p * math.log(p or 1), z * rows["Weight w"][at]))
        if method == "topsis":
            from_best = math.hypot(rows["Weight w"][0] - row[4], rows["Weight w"][5] - row[9])
            assert row[10:12] == pytest.approx((from_best, math.hypot(row[4], row[9])))
        assert row[-1] == pytest.approx(row[4] + row[9] if method == "entropy" else row[11] / (row[10] + row[11]))


def test_stations_carry_the_users_columns_and_coordinates(tmp_path):
    sites = "id,easting,northing,owner,rank | s,384000,398000,Ann,high | t,385000,399000,Bo,low"
    study = study_of({"epsg": 27700}, demand="easting,northing,vehicles | 384100,398100,9", sites=sites)
    export_workbook(Outcome(study, (scored(study, t=2),)), tmp_path / "out.xlsx")
    row = dict(zip(*openpyxl.load_workbook(tmp_path / "out.xlsx")["Stations"].values, strict=True))
    assert [row[f"{axis} (EPSG 27700)"] for axis in "xy"] == pytest.approx([385000, 399000], abs=0.02)
    assert (row["owner"], row["rank (Sites)"], row["rank"]) == ("Bo", "low", 1)
    assert read_plan(open_study(tmp_path / "out.xlsx"), tmp_path / "out.xlsx").stations[0].site == "t"


def test_skipped_rows_and_the_users_own_sheets_are_kept(tmp_path):
    book = book_of(demand="id,x,y,vehicles | a,0,0,5 | b,1,1,many", run="leg,km | first,5")
    study = build_study(book, skip_bad_rows=True)
    export_workbook(Outcome(study, (scored(study, a=2),)), tmp_path / "out.xlsx")
    tables = open_study(tmp_path / "out.xlsx").tables
    assert (tables["Skipped from Demand"].rows, tables["Run (2)"].rows) == ([["b", "1", "1", "many"]], [["first", "5"]])


@pytest.mark.parametrize("seed", range(24))
def test_an_export_opens_as_the_same_study_and_plans_in_either_language(seed, tmp_path):
    study = random_study(seed, points=3, sites=3, objectives="station_cost, user_cost")
    plans = [evaluate(study, plan) for plan in itertools.islice(every_plan(study), 5, 400, 40) if plan.stations]
    plans = [plan for plan in plans if "assignment" not in broken(plan)]
    ranked, own = tuple(plan for plan in plans if plan.feasible), tuple(plan for plan in plans if not plan.feasible)
    weights = {"station_cost": 1.0, "user_cost": 3.0} if seed % 3 else None
    before = Outcome(study, ranked, "auto", seed, bound=1.5, own=own).ranked_by(METHODS[seed % 4 > 1], weights)
    export_in(Language(is_chinese=bool(seed % 2)), before, tmp_path / "out.xlsx")
    again = open_study(tmp_path / "out.xlsx")
    after = saved_export(again, tmp_path / "out.xlsx").outcome
    assert (again.settings, again.equipment, after.seed, after.bound) == (study.settings, study.equipment, seed, 1.5)
    assert (after.method, after.weights) == (before.method, pytest.approx(before.weights))
    for one, other in zip(before.every_plan, after.every_plan, strict=True):
        assert (one.evaluation.plan.stations, one.is_own) == (other.evaluation.plan.stations, other.is_own)
        assert one.metrics == pytest.approx(other.metrics)


def test_nothing_stays_proven_of_a_workbook_that_was_edited(outcome, tmp_path):
    export_workbook(replace(outcome, bound=100.0, optimal=True), tmp_path / "out.xlsx")
    assert is_as_we_wrote_it(tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    book["Demand"]["D2"] = 80
    book.save(tmp_path / "out.xlsx")
    after = saved_export(open_study(tmp_path / "out.xlsx"), tmp_path / "out.xlsx").outcome
    assert (after.bound, after.optimal, len(after.plans)) == (None, False, 3)
    assert "has changed" in after.notes[0]
    assert not is_as_we_wrote_it(tmp_path / "out.xlsx")


def test_a_kill_in_mid_save_leaves_the_old_file(tmp_path):
    (tmp_path / "out.xlsx").write_text("old")
    script = (
        "import os, sys, pathlib; from evplanner.export.study_sheets import *;"
        "pathlib.Path.write_bytes = lambda path, _: (path.write_text('half'), os._exit(9));"
        "save_tables(template_tables(), pathlib.Path(sys.argv[1]))"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "out.xlsx"], check=False).returncode == 9
    assert (tmp_path / "out.xlsx").read_text() == "old"


def test_a_file_that_is_open_in_excel_is_left_whole(outcome, tmp_path, monkeypatch):
    def as_windows_does(*_):
        raise PermissionError(13, "The file is being used by another process")

    (tmp_path / "out.xlsx").write_text("old")
    monkeypatch.setattr(Path, "replace", as_windows_does)
    with pytest.raises(InputError, match="Close it if it is open in Excel"):
        export_workbook(outcome, tmp_path / "out.xlsx")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
