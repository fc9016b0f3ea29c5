"""CSV and tab-separated text."""

import csv
import io
import re
from collections import Counter

from evplanner.errors import InputError
from evplanner.files.grid import MOST_FILE_BYTES, Grid, check_extent
from evplanner.messages import msg
from evplanner.progress import READING, counted_off
from evplanner.schema.field import Cell
from evplanner.schema.header_matching import field_named

_DELIMITERS = "\t;,|"

# The guesses look only at the start of the text, so that a large file costs no more.
_CHARACTERS_LOOKED_AT = 100_000
_LINES_LOOKED_AT = 100
_COLUMNS_LOOKED_AT = 200
_LINES_SEARCHED_FOR_HEADER = 30
_CHARACTERS_SEARCHED_FOR_MARKUP = 200


def read_text_grid(text: str, name: str, file: str) -> Grid:
    """Split delimited text into a sheet called `name`. The delimiter is guessed, unless a line sep= gives it."""
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head)", text[:_CHARACTERS_SEARCHED_FOR_MARKUP], re.IGNORECASE):
        raise InputError(
            msg("{0} is a web page or XML, whatever its name says. Open it in Excel and save it as xlsx.", file)
        )
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            msg("{0}, line {1} holds a NUL byte, so the file may be damaged. Export it again.", file, line)
        )
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        text = text[declared.end() :]
    delimiter = declared[1] if declared and declared[1] != '"' else _delimiter(text)
    check_extent(file, 1, text.count(delimiter))
    # An area's outline as WKT can be longer than the csv module expects a cell to be.
    csv.field_size_limit(MOST_FILE_BYTES)
    reader = csv.reader(io.StringIO(text.rstrip("\x1a"), newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        # Row by row, so that the window's thread gets its turns.
        rows: list[list[Cell]] = [list(row) for row in counted_off(reader, READING, file, text.count("\n"))]
    except csv.Error as error:
        raise InputError(
            msg("{0}, line {1}: {2}. Look for a quote that is never closed.", file, reader.line_num, error)
        ) from None
    if text.count('"') % 2 and rows and any("\n" in str(cell).strip() for cell in rows[-1]):
        raise InputError(
            msg("{0}, row {1}: a quote is opened and never closed. Remove it or close it.", file, len(rows))
        )
    check_extent(file, len(rows), max(map(len, rows), default=0))
    if '="' in text:
        # How programs keep Excel from reading 007 as 7.
        rows = [[re.sub(r'^="(.*)"$', r"\1", str(cell)) for cell in row] for row in rows]
    is_cut = len(rows) > 2 and not text.endswith(("\n", "\r")) and 1 < len(rows[-1]) < len(rows[-2]) == len(rows[-3])
    cut = msg("{0} ends in the middle of row {1}, so it may be cut short. Download it again.", file, len(rows))
    return Grid(name, rows, file, delimiter, warnings=[cut] * is_cut)


def _delimiter(text: str) -> str:
    """The one that finds the most known headers in a line, and else the one that splits the most lines alike."""
    lines = [line for line in re.split(r"[\r\n]+", text[:_CHARACTERS_LOOKED_AT]) if line.strip()][:_LINES_LOOKED_AT]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]

    def merit(delimiter: str) -> tuple[int, int]:
        heads = (
            line.split(delimiter)[:_COLUMNS_LOOKED_AT]
            for line in lines[:_LINES_SEARCHED_FOR_HEADER]
            if delimiter in line
        )
        known = max((len({field_named(cell.strip(' "')) for cell in cells} - {None}) for cells in heads), default=0)
        counts = Counter(line.count(delimiter) for line in bare if delimiter in line)
        # One known name could be chance.
        return known if known > 1 else 0, max(counts.values(), default=0)

    best = max(_DELIMITERS, key=merit)
    return best if any(merit(best)) else ","
