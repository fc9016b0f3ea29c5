import openpyxl
import pytest

from evplanner import InputError, export_workbook, open_study
from evplanner.export import sheet_writer, workbook
from evplanner.outcome import Outcome
from tests.builders import scored, study_of


@pytest.fixture
def outcome():
    demand = "id,x,y,vehicles,owner | =1+1,0,0,90,bell\x07 | 007,9,0,40,<r>&</r>"
    study = study_of({"time_value": 30}, demand=demand, sites="id,x,y | s,0,0 | t,9,0")
    return Outcome(study, (scored(study, s=3), scored(study, s=3, t=2), scored(study, s=6, t=5)), "auto", 1)


def test_the_sheets_and_their_numbers(outcome, tmp_path):
    export_workbook(outcome, tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == [
        "Summary",
        "Ranking",
        "Stations",
        "Assignments",
        "Demand",
        "Sites",
        "Chargers",
        "Settings",
    ]
    header, *rows = book["Ranking"].values
    for row, plan in zip(rows, outcome.plans, strict=True):
        written = {
            name: value for name, value in zip(header, row, strict=True) if name in {"rank", "score", *plan.metrics}
        }
        assert written == pytest.approx({"rank": plan.rank, "score": plan.score, **plan.metrics})
    assert book["Ranking"].cell(2, header.index("investment") + 1).number_format.startswith("#,##0_")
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
    monkeypatch.setattr(sheet_writer, "MOST_ROWS", 99)
    demand = [["x", "y", "vehicles"], *([x, 0, 1] for x in range(40))]
    study = study_of(demand=demand, sites="id,x,y | s,0,0")
    notes = export_workbook(Outcome(study, tuple(scored(study, s=count) for count in (2, 3, 4))), tmp_path / "o.xlsx")
    assert "first 2 plans" in notes[0]
    assert openpyxl.load_workbook(tmp_path / "o.xlsx")["Assignments"].max_row == 81
