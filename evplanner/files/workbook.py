"""Excel and OpenDocument workbooks."""

import io
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from evplanner.errors import InputError
from evplanner.schema.field import Cell

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_workbook(content: bytes) -> bool:
    return content.startswith(_SIGNATURES)


def read_workbook_grids(content: bytes, file: str) -> dict[str, list[list[Cell]]]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return {
            sheet.name: [
                [_cell(value) for value in row]
                for row in workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            ]
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }
    except PasswordError:
        raise InputError(f"{file} is protected by a password. Save a copy without one.") from None
    except CalamineError:
        raise InputError(f"{file} is damaged, cut short or no workbook. Open it in Excel and save it again.") from None


def _cell(value: Any) -> Cell:
    if value == "":
        return None
    return value if isinstance(value, str | float | int) else str(value)
