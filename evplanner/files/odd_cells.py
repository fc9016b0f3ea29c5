"""What the fast parser does not tell of an xlsx sheet, read by openpyxl: hidden rows, errors and unsaved formulas."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import IO
from xml.etree import ElementTree

from openpyxl.packaging.relationship import get_dependents

# The public readers either drop the rows' attributes, or hold every cell and style and fail on those of other programs.
from openpyxl.worksheet._reader import FORMULA_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import SHEET_MAIN_NS

from evplanner.files.grid import Grid
from evplanner.progress import READING, counted_off
from evplanner.schema.field import UNSAVED_FORMULA

_STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_STRICT_ROW_TAG = f"{{{_STRICT}}}row"


def add_odd_cells(grids: Iterable[Grid], content: bytes, members: Collection[str]) -> None:
    """Give the grids their hidden rows, and put errors and unsaved formulas as text in place of blanks.

    Only the sheets that are among these `members` of the archive are read again, since that is slow.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        targets = {link.id: link.target for link in get_dependents(archive, "xl/_rels/workbook.xml.rels")}
        member_of = {
            sheet.get("name"): targets.get(value)
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
            for name, value in sheet.items()
            if name.endswith("}id")
        }
        for grid in grids:
            if (member := member_of.get(grid.name)) and member in members:
                with archive.open(member) as stream:
                    _add_to(grid, _rows_in(stream))


def _rows_in(stream: IO[bytes]) -> Iterator[ElementTree.Element]:
    """Excel's Strict Open XML has another namespace, which openpyxl does not know."""
    for _, found in ElementTree.iterparse(stream):
        if found.tag == _STRICT_ROW_TAG:
            for each in found.iter():
                each.tag = each.tag.replace(_STRICT, SHEET_MAIN_NS)
        if found.tag == ROW_TAG:
            yield found


def _add_to(grid: Grid, rows: Iterable[ElementTree.Element]) -> None:
    parser = WorkSheetParser(None, defaultdict(str), data_only=True)
    for row in counted_off(rows, READING, grid.name, len(grid.rows)):
        # Parsing the cells is most of the work, and most rows have none that is odd.
        if not any(cell.get("t") == "e" or cell.find(FORMULA_TAG) is not None for cell in row):
            del row[:]
        number, cells = parser.parse_row(row)
        if parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true"):
            grid.hidden_rows.append(number - 1)
        for element, cell in zip(row, cells, strict=True):
            if cell["value"] is None and element.find(FORMULA_TAG) is not None:
                gives_empty_text = cell["data_type"] == "str" and element.find(VALUE_TAG) is not None
                if not gives_empty_text:
                    _put(grid, number, cell["column"], UNSAVED_FORMULA)
            elif cell["data_type"] == "e":
                _put(grid, number, cell["column"], cell["value"])
        row.clear()


def _put(grid: Grid, row: int, column: int, text: str) -> None:
    """Rows and columns count from 1. The grid may end before the cell, which passed for a blank."""
    grid.rows += [[] for _ in range(row - len(grid.rows))]
    cells = grid.rows[row - 1]
    cells += [None] * (column - len(cells))
    cells[column - 1] = text
