"""Formatted sheets in a workbook that is written row by row. XlsxWriter does this three times as fast as openpyxl."""

import io
import itertools
import math
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from evplanner.errors import InputError
from evplanner.files.saving import replacing
from evplanner.schema.metrics import Metric

MOST_ROWS = 1_048_575
WHOLE, ONE_DECIMAL, TWO_DECIMALS, THREE_DECIMALS, PERCENT = "#,##0", "#,##0.0", "#,##0.00", "#,##0.000", "0.0%"
INK, A4 = "#1F4E79", 9
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": INK}
_MOST_COLUMNS_ON_A_PAGE = 16
_SHORT_UNITS = re.compile(" a year| a day|minutes")


@dataclass(frozen=True)
class Column:
    header: str
    number_format: str | None = None
    help: str = ""
    is_prose: bool = False


def metric_format(metric: Metric) -> str:
    return PERCENT if metric.is_share else f"{WHOLE}.{'0' * metric.decimals}".rstrip(".")


def _figures(form: str) -> dict[str, str]:
    """The padding keeps figures off the next column's text, and headers clear of the filter's button.

    It is in the number format, since LibreOffice draws a right indent unevenly.
    """
    return {"align": "right", "num_format": f"{form}_W;-{form}_W;{form}_W;@_W"}


def with_unit(form: str, unit: str) -> str:
    """The unit is shown in each cell, so that the header stays a name that programs can look for."""
    unit = "".join(
        letter for letter in _SHORT_UNITS.sub(_shortened, unit) if letter.isprintable() and letter not in '";\\'
    )
    return f'{form}" {unit[:20]}"' if unit else form


def _shortened(found: re.Match[str]) -> str:
    return {" a year": "/yr", " a day": "/day", "minutes": "min"}[found[0]]


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    with replacing(path) as scratch, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as spool:
        # Packed in memory: a zip file that meets a full disk cannot be closed without a second error.
        packed = io.BytesIO()
        workbook = Workbook(packed, {"constant_memory": True, "tmpdir": spool})
        workbook.set_properties({"author": "evplanner"})
        try:
            yield workbook
            workbook.close()
            scratch.write_bytes(packed.getbuffer())
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in workbook.worksheets():
                sheet.row_data_fh.close()


def write_cell(sheet: Any, row: int, column: int, value: Any, style: Any = None) -> None:
    """Text stays text even where it looks like a formula, and infinity, which Excel lacks, becomes a word."""
    if isinstance(value, str):
        # XlsxWriter would take text that is wrapped in these tags for markup of its own.
        sheet.write_string(row, column, f"{value} " if value.endswith("</r>") else value, style)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif value is not None and math.isfinite(value):
        sheet.write_number(row, column, value, style)
    elif value is not None and not math.isnan(value):
        sheet.write_string(row, column, "infinite", style)


def write_table(
    workbook: Workbook, name: str, columns: Sequence[Column], rows: Iterable[Sequence[Any]], frozen_columns: int = 1
) -> Any:
    sheet, heading = workbook.add_worksheet(_sheet_title(workbook, name)), workbook.add_format(HEADER)
    rows, over_figures = iter(rows), workbook.add_format(HEADER | _figures("0"))
    first_rows = list(itertools.islice(rows, 300))
    for index, column in enumerate(columns):
        widest = max((_width(row[index], column) for row in first_rows), default=0)
        # The filter's button takes the room of three letters.
        sheet.set_column(index, index, min(90, max(text_width(column.header), widest) + 5))
        write_cell(sheet, 0, index, column.header, over_figures if column.number_format else heading)
        if column.help:
            sheet.write_comment(0, index, column.help, {"width": 300, "height": 110})
    prose = workbook.add_format({"text_wrap": True, "align": "left", "valign": "top"})
    styles = [
        prose if each.is_prose else each.number_format and workbook.add_format(_figures(each.number_format))
        for each in columns
    ]
    number = 0
    for number, row in enumerate(itertools.chain(first_rows, rows), start=1):
        if number > MOST_ROWS:
            raise InputError(f"The sheet {name} has more rows than Excel holds ({MOST_ROWS:,}). Use --json instead.")
        for index, value in enumerate(row):
            write_cell(sheet, number, index, value, styles[index])
    sheet.freeze_panes(1, frozen_columns)
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.repeat_rows(0)
    if len(columns) <= _MOST_COLUMNS_ON_A_PAGE:
        sheet.fit_to_pages(1, 0)
    if columns:
        sheet.autofilter(0, 0, number, len(columns) - 1)
    return sheet


def _sheet_title(workbook: Workbook, name: str) -> str:
    title, taken = (
        name.translate(str.maketrans("[]:*?/\\'", "()______")),
        {each.lower() for each in workbook.sheetnames},
    )
    titles = itertools.chain([title[:31]], (f"{title[:25]} ({number})" for number in itertools.count(2)))
    return next(title for title in titles if title.lower() not in taken)


def _width(value: Any, column: Column) -> int:
    form, _, unit = (column.number_format or "General").partition('"')
    if isinstance(value, float | int):
        decimals = len(form.partition(".")[2])
        return len(f"{value:.11g}" if form == "General" else f"{value:,.{decimals}f}") + text_width(unit)
    return text_width(str(value or ""))


def text_width(text: str) -> int:
    return sum(1 if letter < "\u2e80" else 2 for letter in text)
