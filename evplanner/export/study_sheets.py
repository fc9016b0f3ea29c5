"""A study's own sheets, in an export or alone."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from evplanner.building.scenarios import CHANGES
from evplanner.export.language import ENGLISH, Language
from evplanner.export.sheet_writer import AS_TYPED, MOST_ROWS, Printing, as_typed, new_workbook, write_table
from evplanner.files.older_copy import Stamp
from evplanner.files.table import Table
from evplanner.progress import WRITING, counted_off
from evplanner.schema.field import Cell, Field
from evplanner.schema.metrics import Metric
from evplanner.schema.settings import FORMAT, SETTINGS
from evplanner.schema.sheets import HELP_SHEET, SCENARIOS, SETTINGS_SHEET, SHEETS, is_result_name

_HOW_TO_FILL = "Fill Demand. A blank setting, and a sheet with no rows, take your market's starting figures."
_SPARE_ROWS = 1000
"""Drop-down lists reach this far under a table, for the rows that the user will add."""


def save_tables(
    tables: Iterable[Table],
    path: Path,
    currency: str = "money",
    language: Language = ENGLISH,
    edited_from: Stamp | None = None,
) -> list[str]:
    """Write a study's tables, with no results, to an xlsx file, whole or not at all.

    Returns a note if the file that was there is kept beside it. `edited_from` is as for `replacing`.
    """
    notes: list[str] = []
    with new_workbook(path, notes, Printing(language=language, currency=currency), edited_from) as workbook:
        write_study_sheets(workbook, tables, language)
    return notes


def write_study_sheets(workbook: Workbook, tables: Iterable[Table], language: Language) -> None:
    """Add a sheet for each table. Declared columns get their units, comments and drop-down lists."""
    for table in tables:
        declared = {field.name: field for field in SHEETS[table.name].columns} if table.name in SHEETS else {}
        fields = [declared.get(header) for header in table.header]
        columns = [_column(table, at, field, language) for at, field in enumerate(fields)]
        rows = (_translated(table, fields, row, language) for row in table.rows) if language.is_chinese else table.rows
        # Under the name of a result, the user's own sheet would take that one's place.
        name = f"{table.name} (2)" if is_result_name(table.name) else table.name
        name = language.sheet(name) if declared else name
        prose = table.header.index("value") if "value" in declared and "value" in table.header else None
        sheet = write_table(workbook, name, columns, counted_off(rows, WRITING, name, len(table.rows)), prose=prose)
        editable = range(1, min(len(table.rows) + _SPARE_ROWS, MOST_ROWS))
        for index, field in enumerate(fields):
            _offer_choices(sheet, field, index, editable, language)
        if _holds_settings(table):
            for number, row in enumerate(table.rows, start=1):
                field = _setting_in(table, row)
                _offer_choices(sheet, field, table.header.index("value"), range(number, number + 1), language)


def _holds_settings(table: Table) -> bool:
    return table.name in (SETTINGS_SHEET.name, SCENARIOS.name) and {"setting", "value"} <= set(table.header)


def _setting_in(table: Table, row: list[Cell]) -> Field | None:
    return CHANGES.get(str(row[table.header.index("setting")]))


def _column(table: Table, at: int, field: Field | None, language: Language) -> Metric:
    if field is None:
        return as_typed(table.header[at])
    cells = (row[at] for row in table.rows)
    are_whole = field.holds_numbers and all(cell == round(cell) for cell in cells if isinstance(cell, float))
    is_plain = field.unit == "share" or not are_whole
    return Metric(
        language.name(field.name),
        field.label,
        field.unit,
        field.help,
        AS_TYPED if is_plain else 0,
        is_label=field.name == "year",
    )


def _translated(table: Table, fields: list[Field | None], row: list[Cell], language: Language) -> list[Cell]:
    cells = [language.value(field, cell) for field, cell in zip(fields, row, strict=True)]
    field = _setting_in(table, row) if _holds_settings(table) else None
    if field:
        name = table.header.index("setting")
        value = table.header.index("value")
        cells[name] = language.name(field.name)
        cells[value] = language.value(field, row[value])
    return cells


def _offer_choices(sheet: Any, field: Field | None, column: int, rows: range, language: Language) -> None:
    if field and field.kind in ("choice", "yes_no"):
        choices = [language.value(field, choice) for choice in field.choices or ("yes", "no")]
        sheet.data_validation(rows[0], column, rows[-1], column, {"validate": "list", "source": choices})


def template_tables() -> list[Table]:
    """Every sheet with its headers and no rows, every setting with its help, and a sheet of help."""
    tables = {name: Table(name, [field.name for field in sheet.columns], []) for name, sheet in SHEETS.items()}
    tables[SETTINGS_SHEET.name].rows = [
        [name, FORMAT if name == "format" else None, ENGLISH.explained(field.label, field.unit, field.help, "money")]
        for name, field in SETTINGS.items()
    ]
    rows: list[list[Cell]] = [[None, None, None, None, _HOW_TO_FILL]]
    for sheet in SHEETS.values():
        rows.append([sheet.name, None, None, None, sheet.help])
        rows += [[None, field.name, field.unit or None, field.allowed, field.help] for field in sheet.columns]
    return [Table(HELP_SHEET, ["sheet", "column", "unit", "enter", "meaning"], rows), *tables.values()]
