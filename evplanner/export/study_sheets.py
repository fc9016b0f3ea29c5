"""A study's own sheets, in an export or alone."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from evplanner.errors import column_letter
from evplanner.export.sheet_writer import Column, explained, new_workbook, write_table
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
            _offer_choices(sheet, field, f"{column_letter(index)}2:{column_letter(index)}{len(table.rows) + 1000}")
        if table.name == SETTINGS_SHEET.name and {"setting", "value"} <= set(table.header):
            names, values = table.header.index("setting"), column_letter(table.header.index("value"))
            for number, row in enumerate(table.rows, start=2):
                _offer_choices(sheet, SETTINGS.get(str(row[names])), f"{values}{number}")


def _offer_choices(sheet: Any, field: Field | None, cells: str) -> None:
    if field and field.kind in ("choice", "yes_no"):
        choices = f'"{",".join(field.choices or ("yes", "no"))}"'
        rule = DataValidation("list", choices, allow_blank=True, showErrorMessage=True, error=f"Enter {field.allowed}.")
        rule.add(cells)
        sheet.data_validations.append(rule)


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
