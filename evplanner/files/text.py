"""CSV and tab-separated text."""

import codecs
import csv
import io
import re

from evplanner.errors import InputError
from evplanner.schema.field import Cell, is_blank

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "gb18030", "cp949", "cp932", "utf_16_le", "utf_16_be"]


def read_text_grid(content: bytes, file: str, notes: list[str]) -> list[list[Cell]]:
    text = _decode(content, file, notes)
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    if declared:
        text = "\n" + text[declared.end() :]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=declared[1] if declared else _delimiter(text))
    try:
        grid: list[list[Cell]] = [list(row) for row in reader]
    except csv.Error as error:
        raise InputError(f"{file}, line {reader.line_num}: {error}. Look for a quote that is never closed.") from None
    if text.count('"') % 2 and grid and any("\n" in str(cell).strip() for cell in grid[-1]):
        raise InputError(f"{file}, row {len(grid)}: a quote is opened and never closed. Remove it or close it.")
    _check_widths(grid, file)
    return grid


def _check_widths(grid: list[list[Cell]], file: str) -> None:
    """A stray comma, as in 1,200, would move every later cell of its row into the wrong column."""
    width = next((len(row) for row in grid if not all(map(is_blank, row))), 0)
    for number, row in enumerate(grid, start=1):
        if len(row) > width and not all(map(is_blank, row[width:])):
            raise InputError(
                f"{file}, row {number} has {len(row)} cells, and the header has {width}. Put the header in the first "
                "row, write numbers without commas, and put quotes around text that holds a comma."
            )


def _decode(content: bytes, file: str, notes: list[str]) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    try:
        text = content.decode(encoding)
        if "\0" not in text:
            return text
    except UnicodeDecodeError:
        pass
    from charset_normalizer import from_bytes

    guess = from_bytes(content, cp_isolation=_CODE_PAGES).best()
    if guess is None or "\0" in str(guess):
        raise InputError(f"{file} is neither a workbook nor readable text. Save it from Excel as xlsx or CSV UTF-8.")
    notes.append(f"{file} is not UTF-8, and was read as {guess.encoding}. If names look wrong, save it as CSV UTF-8.")
    return str(guess)


def _delimiter(text: str) -> str:
    """The one that splits the header into the most columns."""
    header = re.split(r"[\r\n]", re.sub(r'"[^"]*"', "", text[:100_000]).lstrip("\r\n "), maxsplit=1)[0]
    return max(",;\t|", key=header.count)
