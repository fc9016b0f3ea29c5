"""Formatted sheets in a workbook that is written row by row. XlsxWriter does this three times as fast as openpyxl."""

import bisect
import io
import itertools
import math
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from evplanner.errors import InputError
from evplanner.export.language import ENGLISH, Language
from evplanner.files.older_copy import Stamp
from evplanner.files.saving import replacing
from evplanner.messages import msg
from evplanner.schema.metrics import Metric
from evplanner.schema.reporting import PAPERS, Paper

MOST_ROWS = 1_048_575
"""What a sheet of Excel holds under a header."""
AS_TYPED = -1
"""In place of a column's decimals, for figures that are shown as the user typed them."""
_UNITS_NOT_SHOWN = ("vehicles", "a day", "degrees")
INK = "#1F4E79"
"""The colour of titles and headers."""
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": INK}
_WIDEST_PAGE = 215
"""In characters: what a page on its side holds at two thirds of the size."""
_MOST_ROWS_PRINTED = 150
_ROWS_OF_A_SAMPLE = 40
"""Of a longer table in an export, these are printed: enough to show what it holds."""
_SHORT_UNITS = re.compile(" a year| a day|minutes")
_ROWS_MEASURED = 300
"""Column widths are fitted to this many first rows, since the rest may not have been made yet."""
_WIDEST_COLUMN = 90
_COLUMN_PADDING = 5
"""In characters. The filter's button takes the room of three."""
_LONGEST_UNIT = 20
_LONGEST_REMARK = 100
MARGIN_INCHES = 0.6
FONT = "Arial"
_USUAL_FONT = {"font_name": FONT, "font_size": 10}
"""Column widths count its digits. Every system has it or a twin, so a map over the columns keeps its proportions."""
_LONGEST_SHEET_NAME = 31
"""Excel's limit, in units of UTF-16."""
_LONGEST_NUMBERED_NAME = _LONGEST_SHEET_NAME - len(" (999)")
_RESERVED_SHEET_NAME = "history"
"""Excel keeps it for the changes to a shared workbook."""
_NOT_IN_SHEET_NAMES = re.compile(r"[:*?/\\'\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def as_typed(header: str) -> Metric:
    """Return a column of text, or of the user's own figures, under this header."""
    return Metric(header, "", "", "", AS_TYPED)


def metric_format(metric: Metric) -> str:
    """Return the Excel number format of a metric, without its unit."""
    if metric.is_label or metric.decimals == AS_TYPED:
        return "0" if metric.is_label else "General"
    form = f"0.{'0' * (metric.decimals or 1)}%" if metric.is_share else f"#,##0.{'0' * metric.decimals}".rstrip(".")
    return f"+{form};-{form};{form}" if metric.is_change else form


def _figure_style(form: str) -> dict[str, str]:
    """The padding keeps figures off the next column's text, and headers clear of the filter's button.

    It is in the number format, since LibreOffice draws a right indent unevenly.
    """
    return {"align": "right", "num_format": f"{form}_W;-{form}_W;{form}_W;@_W"}


def _with_unit(form: str, unit: str) -> str:
    """A number format that shows the unit in each cell, so that the header stays a name that programs can look for."""
    short = _SHORT_UNITS.sub(_shortened, unit)
    safe = "".join(letter for letter in short if letter.isprintable() and letter not in '";\\')
    return f'{form}" {safe[:_LONGEST_UNIT]}"' if safe else form


def _shortened(found: re.Match[str]) -> str:
    return {" a year": "/yr", " a day": "/day", "minutes": "min"}[found[0]]


class Printing(NamedTuple):
    """The paper, the language and the currency of a workbook's sheets."""

    paper: Paper = PAPERS["a4"]
    language: Language = ENGLISH
    currency: str = "money"
    is_brief: bool = False
    """Whether long and wide tables print only their start, and say so."""


def new_sheet(workbook: Workbook, name: str, is_landscape: bool) -> Any:
    """Add a sheet to one of `new_workbook`'s. It prints one page wide, over its name and the page's number.

    A name that Excel would refuse is changed as little as need be.
    """
    sheet = workbook.add_worksheet(_sheet_title(workbook, name))
    sheet.set_paper(workbook.printing.paper.excel_code)
    sheet.set_margins(*[MARGIN_INCHES] * 4)
    sheet.fit_to_pages(1, 0)
    set_footer(sheet, "")
    if is_landscape:
        sheet.set_landscape()
    return sheet


def set_footer(sheet: Any, remark: str) -> None:
    """`remark` may be the user's text."""
    # The space keeps a first digit out of the font's size.
    sheet.set_footer(f"&L&8&A&C&8 {remark[:_LONGEST_REMARK].replace('&', '&&')}&R&8&P / &N")


@contextmanager
def new_workbook(
    path: Path, notes: list[str], printing: Printing | None = None, edited_from: Stamp | None = None
) -> Iterator[Workbook]:
    """A workbook that replaces `path` when the block ends without an error. Rows must be written in order.

    `notes` and `edited_from` are as for `replacing`.
    """
    with (
        replacing(path, notes, edited_from) as scratch,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as spool,
    ):
        # Packed in memory: a zip file that meets a full disk cannot be closed without a second error.
        packed = io.BytesIO()
        workbook = Workbook(
            packed, {"constant_memory": True, "tmpdir": spool, "default_format_properties": _USUAL_FONT}
        )
        workbook.printing = printing or Printing()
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
    """Write one value. Text stays text even if it looks like a formula, infinity is a word, and NaN is blank."""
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
    workbook: Workbook,
    name: str,
    columns: Sequence[Metric],
    rows: Iterable[Sequence[Any]],
    frozen_columns: int = 1,
    printed: range | None = None,
    prose: int | None = None,
) -> Any:
    """Add and return a sheet with a frozen, filtered header over these rows. Too many rows are an InputError.

    A column's name is its header, and its label and help are the comment on that. The rows are in the columns' units.
    `printed` are the rows to print, from 0, if not all. The column at the index `prose` is wrapped.
    """
    sheet = new_sheet(workbook, name, is_landscape=True)
    rows = iter(rows)
    first_rows = list(itertools.islice(rows, _ROWS_MEASURED))
    forms = [_number_format(workbook, each, [row[at] for row in first_rows]) for at, each in enumerate(columns)]
    widths = _write_header(workbook, sheet, columns, forms, first_rows)
    styles = [form and workbook.add_format(_figure_style(form)) for form in forms]
    if prose is not None:
        styles[prose] = workbook.add_format({"text_wrap": True, "align": "left", "valign": "top"})
    number = 0
    for number, row in enumerate(itertools.chain(first_rows, rows), start=1):
        if number > MOST_ROWS:
            raise InputError(
                msg("The sheet {0} has more rows than Excel holds ({1:,}). Use --json instead.", name, MOST_ROWS)
            )
        for index, value in enumerate(row):
            write_cell(sheet, number, index, value, styles[index])
    sheet.freeze_panes(1, frozen_columns)
    _set_printing(workbook.printing, sheet, widths, number, range(number) if printed is None else printed)
    if columns:
        sheet.autofilter(0, 0, number, len(columns) - 1)
    return sheet


def _set_printing(printing: Printing, sheet: Any, widths: list[int], rows: int, printed: range) -> None:
    sheet.repeat_rows(0)
    fitting = max(bisect.bisect(list(itertools.accumulate(widths)), _WIDEST_PAGE), 1)
    if not printing.is_brief:
        sheet.fit_to_pages(math.ceil(sum(widths) / _WIDEST_PAGE) or 1, 0)
        return
    if len(printed) > _MOST_ROWS_PRINTED:
        printed = printed[:_ROWS_OF_A_SAMPLE]
    if printed and (len(printed) < rows or fitting < len(widths)):
        sheet.print_area(printed.start + 1 if printed.start else 0, 0, printed.stop, fitting - 1)
        counts = (f"{count:,}" for count in (len(printed), rows, fitting, len(widths)))
        set_footer(sheet, printing.language.fill("Printed: {0} of {1} rows, and {2} of {3} columns.", *counts))


def _number_format(workbook: Workbook, column: Metric, cells: Sequence[Any]) -> str | None:
    """None for a column of text."""
    _, language, currency, _ = workbook.printing
    has_no_figure = all(isinstance(cell, str | None) for cell in cells)
    if not column.unit and (has_no_figure or column.decimals == AS_TYPED):
        return None
    return _with_unit(
        metric_format(column), "" if column.unit in _UNITS_NOT_SHOWN else language.unit(column.unit, currency)
    )


def _write_header(
    workbook: Workbook, sheet: Any, columns: Sequence[Metric], forms: Sequence[str | None], rows: list[Sequence[Any]]
) -> list[int]:
    """Returns each column's width, in characters."""
    _, language, currency, _ = workbook.printing
    widths = []
    over_text = workbook.add_format(HEADER)
    over_figures = workbook.add_format(HEADER | _figure_style("0"))
    for index, (column, form) in enumerate(zip(columns, forms, strict=True)):
        widest_cell = max((_width(row[index], form) for row in rows), default=0)
        widths.append(min(_WIDEST_COLUMN, max(text_width(column.name), widest_cell) + _COLUMN_PADDING))
        sheet.set_column(index, index, widths[-1])
        write_cell(sheet, 0, index, column.name, over_figures if form else over_text)
        if column.help or (column.label and column.unit):
            comment = language.explained(column.label, column.unit, column.help, currency)
            sheet.write_comment(0, index, comment, {"width": 300, "height": 110})
    return widths


def _sheet_title(workbook: Workbook, name: str) -> str:
    """The name as Excel allows it, with a number if Excel or another sheet has it already."""
    allowed = _NOT_IN_SHEET_NAMES.sub("_", name.translate(str.maketrans("[]", "()"))) if name.strip() else "Sheet"
    taken = {_RESERVED_SHEET_NAME, *(each.lower() for each in workbook.sheetnames)}
    numbered = (f"{_cut(allowed, _LONGEST_NUMBERED_NAME)} ({number})" for number in itertools.count(2))
    titles = itertools.chain([_cut(allowed, _LONGEST_SHEET_NAME)], numbered)
    return next(title for title in titles if title.lower() not in taken)


def _cut(text: str, units: int) -> str:
    """To Excel, an emoji or a rare Chinese character is two units long."""
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")


def _width(value: Any, number_format: str | None) -> int:
    form, _, unit = (number_format or "General").partition('"')
    if isinstance(value, float | int):
        decimals = len(form.partition(".")[2])
        return len(f"{value:.11g}" if form == "General" else f"{value:,.{decimals}f}") + text_width(unit)
    return text_width(str(value or ""))


def text_width(text: str) -> int:
    """The text's width in characters, with East Asian ones counted twice."""
    return sum(1 if letter < "\u2e80" else 2 for letter in text)
