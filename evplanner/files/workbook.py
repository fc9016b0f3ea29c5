"""Excel and OpenDocument workbooks."""

import io
from collections.abc import Callable
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from evplanner.errors import InputError
from evplanner.files.grid import Grid
from evplanner.files.zip_prescan import Prescan, damaged, prescanned, protected
from evplanner.progress import READING, counted_off, report
from evplanner.schema.field import Cell

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_PLAIN = {str, float, int, bool}
_END_OF_DATES = 2_958_466
"""The serial number of the day after 31 December 9999, Excel's last."""

Wanted = Callable[[list[str]], list[str]]
"""Picks, from the names of all the sheets, those to read."""


def is_workbook(content: bytes) -> bool:
    """Whether the bytes open as a zip archive (xlsx, ods) or as an old Excel file (xls) does."""
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_workbook_grids(content: bytes, file: str, wanted: Wanted) -> list[Grid]:
    """The raw cells of the `wanted` sheets. An InputError if the workbook is protected or damaged."""
    scan = prescanned(content, file) if content.startswith(_ZIP) else None
    if not scan and "EncryptedPackage".encode("utf-16-le") in content:
        raise protected(file)
    try:
        return _zipped_grids(scan, wanted) if scan else _xls_grids(content, wanted)
    except (MemoryError, KeyboardInterrupt, InputError):
        raise
    except BaseException as error:
        # On a damaged file the parsers raise almost anything, and Rust's panic is no Exception.
        if isinstance(error, PasswordError) or "encrypted" in str(error):
            raise protected(file) from None
        raise damaged(file) from None


def _zipped_grids(scan: Prescan, wanted: Wanted) -> list[Grid]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(scan.content))
    grids = []
    sheets = {sheet.name: sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet}
    hidden_in = dict(zip(workbook.sheet_names, scan.hidden_rows, strict=False))
    for name in wanted(list(sheets)):
        report(READING, name)
        sheet = workbook.get_sheet_by_name(name)
        margin: list[Cell] = [None] * (sheet.start or (0, 0))[1]
        cells = counted_off(sheet.iter_rows(), READING, name, sheet.total_height) if sheet.start else ()
        rows = [margin + _cells(row) for row in cells]
        is_hidden = sheets[name].visible != SheetVisibleEnum.Visible
        merges = sheet.merged_cell_ranges or []
        grids.append(Grid(name, rows, merges=merges, is_hidden=is_hidden, hidden_rows=hidden_in.get(name, [])))
    if scan.odd_members:
        from evplanner.files.odd_cells import add_odd_cells

        add_odd_cells(grids, scan.content, scan.odd_members)
    return grids


def _cells(row: list[Any]) -> list[Cell]:
    """Empty text becomes None, and dates and times become text."""
    return [value if value != "" and type(value) in _PLAIN else (str(value) or None) for value in row]


def _xls_grids(content: bytes, wanted: Wanted) -> list[Grid]:
    """By xlrd, which tells an error value from a blank."""
    import xlrd

    def shown(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _END_OF_DATES:
            return str(xlrd.xldate_as_datetime(cell.value, workbook.datemode)).removesuffix(" 00:00:00")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    options = {"formatting_info": True, "ragged_rows": True, "logfile": io.StringIO()}
    workbook = xlrd.open_workbook(file_contents=content, **options)
    grids = []
    for sheet in map(workbook.sheet_by_name, wanted(workbook.sheet_names())):
        rows = [_cells([shown(cell) for cell in row]) for row in sheet.get_rows()]
        merges = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells]
        hidden_rows = sorted(at for at, row in sheet.rowinfo_map.items() if row.hidden)
        grids.append(Grid(sheet.name, rows, merges=merges, is_hidden=bool(sheet.visibility), hidden_rows=hidden_rows))
    return grids
