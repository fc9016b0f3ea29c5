"""Excel's rules for the name of a sheet."""

import openpyxl
import pytest

from evplanner.export.sheet_writer import new_sheet, new_workbook
from evplanner.export.study_sheets import save_tables
from evplanner.files.table import Table


@pytest.mark.parametrize(
    ("names", "written"),
    [
        (["History", "HISTORY", "History (2)"], ["History (2)", "HISTORY (3)", "History (2) (2)"]),
        (["Sheet2", "", " "], ["Sheet2", "Sheet", "Sheet (2)"]),
        (["'a/b\\c[1]:*?'", "bell\a\n", "caf\udce9"], ["_a_b_c(1)____", "bell__", "caf_"]),
        (["a" * 40, "A" * 35], ["a" * 31, "A" * 25 + " (2)"]),
        (["🔌" * 16, "🔌" * 20], ["🔌" * 15, "🔌" * 12 + " (2)"]),
    ],
)
def test_a_name_that_excel_refuses_is_changed(tmp_path, names, written):
    with new_workbook(tmp_path / "book.xlsx", []) as workbook:
        for name in names:
            new_sheet(workbook, name, is_landscape=False)
    assert openpyxl.load_workbook(tmp_path / "book.xlsx").sheetnames == written


def test_the_users_own_history_is_kept_under_another_name(tmp_path):
    save_tables([Table("History", ["year", "visits"], [[2025, 80]])], tmp_path / "study.xlsx")
    (sheet,) = openpyxl.load_workbook(tmp_path / "study.xlsx")
    assert (sheet.title, list(sheet.values)) == ("History (2)", [("year", "visits"), (2025, 80)])
