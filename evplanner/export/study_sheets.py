"""A study's own sheets, in an export or alone."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from evplanner.export.sheet_writer import MOST_ROWS, Column, explained, new_workbook, write_table
from evplanner.files.table import Table
from evplanner.schema.field import Cell, Field, as_cell
from evplanner.schema.settings import SETTINGS, Settings
from evplanner.schema.sheets import HELP_SHEET, SETTINGS_SHEET, SHEETS


def save_tables(tables: Iterable[Table], path: Path, currency: str = "money") -> None:
    with new_workbook(path) as workbook:
        write_study_sheets(workbook, tables, currency)


def write_study_sheets(workbook: Workbook, tables: Iterable[Table], currency: str) -> None:
    for table in tables:
        declared = {field.name: field for field in SHEETS[table.name].columns} if table.name in SHEETS else {}
        fields = [declared.get(header) for header in table.header]
        columns = [
            Column(header, help=explained(field.label, field.unit, field.help, currency) if field else "")
            for header, field in zip(table.header, fields, strict=True)
        ]
        sheet = write_table(workbook, table.name, columns, table.rows)
        for index, field in enumerate(fields):
            _offer_choices(sheet, field, index, 1, min(len(table.rows) + 1000, MOST_ROWS))
        if table.name == SETTINGS_SHEET.name and {"setting", "value"} <= set(table.header):
            names, values = table.header.index("setting"), table.header.index("value")
            for number, row in enumerate(table.rows, start=1):
                _offer_choices(sheet, SETTINGS.get(str(row[names])), values, number, number)


def _offer_choices(sheet: Any, field: Field | None, column: int, first_row: int, last_row: int) -> None:
    if field and field.kind in ("choice", "yes_no"):
        choices = list(field.choices or ("yes", "no"))
        rule = {"validate": "list", "source": choices, "error_message": f"Enter {field.allowed}."}
        sheet.data_validation(first_row, column, last_row, column, rule)


def template_tables() -> list[Table]:
    """Every sheet with its headers and no rows, every setting at its default, and a sheet of help."""
    tables = {name: Table(name, [field.name for field in sheet.columns], []) for name, sheet in SHEETS.items()}
    tables[SETTINGS_SHEET.name].rows = [
        [name, as_cell(getattr(Settings, name)), explained(field.label, field.unit, field.help, "money")]
        for name, field in SETTINGS.items()
    ]
    rows: list[list[Cell]] = [[None, None, None, None, "Fill Demand. A sheet with no rows is as if it were not there."]]
    for sheet in SHEETS.values():
        rows.append([sheet.name, None, None, None, sheet.help])
        rows += [[None, field.name, field.unit or None, field.allowed, field.help] for field in sheet.columns]
    return [Table(HELP_SHEET, ["sheet", "column", "unit", "enter", "meaning"], rows), *tables.values()]
