"""Formatted sheets in a workbook that is written row by row."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill

from evplanner.errors import InputError, column_letter
from evplanner.files.saving import replacing
from evplanner.schema.metrics import Metric

MOST_ROWS = 1_048_575
WHOLE, ONE_DECIMAL, TWO_DECIMALS, THREE_DECIMALS, PERCENT = "#,##0", "#,##0.0", "#,##0.00", "#,##0.000", "0.0%"
INK = "1F4E79"


@dataclass(frozen=True)
class Column:
    header: str
    number_format: str | None = None
    help: str = ""


def metric_format(metric: Metric) -> str:
    return PERCENT if metric.is_share else (WHOLE, ONE_DECIMAL, TWO_DECIMALS, THREE_DECIMALS)[metric.decimals]


def explained(label: str, unit: str, help: str, currency: str) -> str:
    unit = unit.replace("money", currency)
    return f"{label} ({unit}). {help}" if unit else f"{label}. {help}"


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    with replacing(path) as scratch, scratch.open("wb") as file:
        workbook = Workbook(write_only=True)
        workbook.properties.creator = "evplanner"
        yield workbook
        workbook.save(file)


def make_cell(sheet: Any, value: Any, number_format: str | None = None, **style: Any) -> Any:
    """Text stays text even where it looks like a formula, and infinity, which Excel lacks, becomes a word."""
    if isinstance(value, float) and not math.isfinite(value):
        value, style = (None if math.isnan(value) else "infinite"), {"alignment": Alignment("right"), **style}
    is_text = isinstance(value, str)
    if is_text:
        value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)
    if not style and not (value.startswith(("=", "#")) if is_text else number_format and value is not None):
        return value
    cell = WriteOnlyCell(sheet, value)
    if is_text:
        cell.data_type = "s"
    elif number_format:
        cell.number_format = number_format
    for name, setting in style.items():
        setattr(cell, name, setting)
    return cell


def header_cell(sheet: Any, text: str, **alignment: Any) -> Any:
    fill, font = PatternFill("solid", fgColor=INK), Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    return make_cell(sheet, text, font=font, fill=fill, alignment=Alignment(**alignment))


def write_table(
    workbook: Workbook, name: str, columns: Sequence[Column], rows: Iterable[Sequence[Any]], frozen_columns: int = 1
) -> Any:
    sheet = workbook.create_sheet(_sheet_title(name))
    rows = iter(rows)
    first_rows = list(itertools.islice(rows, 300))
    header = []
    for index, column in enumerate(columns):
        widest = max((_width(row[index], column) for row in first_rows), default=0)
        # The filter's button takes the room of three letters.
        sheet.column_dimensions[column_letter(index)].width = min(90, max(len(column.header) + 5, widest + 2))
        header.append(header_cell(sheet, column.header))
        if column.help:
            header[-1].comment = Comment(ILLEGAL_CHARACTERS_RE.sub("", column.help), "evplanner", 110, 300)
    sheet.freeze_panes = f"{column_letter(frozen_columns)}2"
    sheet.page_setup.orientation = "landscape"
    sheet.append(header)
    formats, written = [column.number_format for column in columns], 0
    for row in itertools.chain(first_rows, rows):
        written += 1
        if written > MOST_ROWS:
            raise InputError(f"The sheet {name} has more rows than Excel holds ({MOST_ROWS:,}). Use --json instead.")
        sheet.append([make_cell(sheet, value, form) for value, form in zip(row, formats, strict=True)])
    if columns:
        sheet.auto_filter.ref = f"A1:{column_letter(len(columns) - 1)}{written + 1}"
    return sheet


def _sheet_title(name: str) -> str:
    return name.translate(str.maketrans("[]:*?/\\", "()_____"))[:31]


def _width(value: Any, column: Column) -> int:
    if isinstance(value, float):
        return len(f"{value:,.3f}" if column.number_format else f"{value:.11g}")
    return sum(1 if letter < "\u2e80" else 2 for letter in str(value or ""))
