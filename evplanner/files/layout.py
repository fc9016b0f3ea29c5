"""Finding the table in a sheet: the titles above it, and a header of one row, two rows or none."""

import itertools
import math
import re
import statistics

from evplanner.errors import InputError, column_letter
from evplanner.files.grid import Grid
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import MERGED_NUMBER, Cell, cell_text, is_blank, is_blank_row
from evplanner.schema.header_matching import field_named
from evplanner.schema.headings import heading_of, is_unit
from evplanner.schema.numbers import tidied, to_degrees, to_number

NO_HEADER = 0

# The guesses look only at a sheet's top left corner, so that a large sheet costs no more.
_ROWS_LOOKED_AT = 60
_COLUMNS_LOOKED_AT = 200
_ROWS_SEARCHED_FOR_HEADER = 30
_ROWS_SAMPLED_FOR_NUMBERS = 20

_FULL_ROW_SHARE = 0.6
"""A row counts as full if it fills this share of the table's columns, and at least two."""
_MOST_DATA_ROWS_ABOVE_HEADER = 2
"""With more rows of figures above it, a row of known names is not the table's header."""
_YEAR = re.compile(r"(19|20)\d\d")


def is_figure(cell: Cell) -> bool:
    """Whether the cell is a number, or text that reads as a number or an angle."""
    if isinstance(cell, str):
        return not (math.isnan(to_number(cell)) and all(math.isnan(to_degrees(cell, axis)) for axis in ("lon", "lat")))
    return cell is not None and not isinstance(cell, bool)


def _figures(row: list[Cell]) -> set[int]:
    return {at for at, cell in enumerate(row[:_COLUMNS_LOOKED_AT]) if is_figure(cell)}


def _filled(row: list[Cell]) -> set[int]:
    return {at for at, cell in enumerate(row) if not is_blank(cell)}


def _known(row: list[Cell]) -> int:
    """How many different fields the row's cells name."""
    return len({field_named(cell.strip()) for cell in row[:_COLUMNS_LOOKED_AT] if isinstance(cell, str)} - {None})


def table_in(grid: Grid, header_row: int | None = None, is_matrix: bool = False) -> Table:
    """Find the sheet's table: its titles, its header and the rows under it.

    `header_row` counts from 1, or is NO_HEADER. With None it is guessed. A matrix may have figures for headers.
    """
    rows = grid.rows
    if header_row is None and grid.is_plain:
        header_row = 1
    filled_rows = (at for at, row in enumerate(rows) if not is_blank_row(row))
    top = list(itertools.islice(filled_rows, _ROWS_LOOKED_AT))
    if not top:
        return Table(grid.name, [], [], file=grid.file)
    if header_row and header_row - 1 > _last_filled(rows):
        raise InputError(msg("Row {0} lies below the last filled one, so it cannot hold the headers.", header_row))
    first = header_row - 1 if header_row else _first_row(rows, top)
    below = [rows[at] for at in top if at > first]
    if header_row == NO_HEADER or (header_row is None and not is_matrix and _is_data(rows[first], below)):
        width = max(len(rows[first]), statistics.mode(map(len, below or [[]])))
        header_rows = range(first, first)
        header = [msg("column {0}", column_letter(at)) for at in range(width)]
    else:
        header_rows = range(first, first + 1) if header_row else _header_rows(grid, first, below)
        header = _joined(grid, header_rows)
    _check_widths(grid, header_rows.stop, len(header))
    table = Table.from_rows(grid.name, header, _unmerged(grid, header_rows.stop), header_rows.stop, grid.file)
    table.delimiter = grid.delimiter
    table.has_header = bool(header_rows)
    table.titles = [" ".join(filter(None, map(cell_text, rows[at]))) for at in top if at < header_rows.start]
    return table


def _last_filled(rows: list[list[Cell]]) -> int:
    return next(at for at in reversed(range(len(rows))) if not is_blank_row(rows[at]))


def _first_row(rows: list[list[Cell]], top: list[int]) -> int:
    """The row with the most known headers, and else the first that is about as wide as the table."""
    usual = statistics.median_high(len(_filled(rows[at])) for at in top)
    least_width = min(usual, max(2, _FULL_ROW_SHARE * usual))
    wide = [at for at in top if len(_filled(rows[at])) >= least_width]
    # A statistics office puts lines such as "Units :", "Persons" above its table.
    wide = [at for at in wide if not _is_labelled_line(rows[at])] or wide

    def known(at: int) -> int:
        """Words that the next row repeats are data, such as a census table's unit 'Households'."""
        beside = rows[at + 1] if at + 1 < len(rows) else rows[at - 1] if at else []
        is_twice = rows[at] == beside
        return _known([cell for cell, other in itertools.zip_longest(rows[at], beside) if cell != other or is_twice])

    best = max(top[:_ROWS_SEARCHED_FOR_HEADER], key=known)
    data_above = [at for at in wide if at < best and len(_figures(rows[at])) > 1]
    return best if known(best) > 1 and len(data_above) <= _MOST_DATA_ROWS_ABOVE_HEADER else wide[0]


def _is_labelled_line(row: list[Cell]) -> bool:
    texts = [tidied(text) for text in map(cell_text, row[:_COLUMNS_LOOKED_AT]) if text]
    return 0 < len(texts) <= 2 and texts[0].endswith(":") and not texts[-1].endswith(":")


def _numeric_columns(body: list[list[Cell]]) -> set[int]:
    """The columns in which at least half of the first rows hold figures."""
    found = [_figures(row) for row in body[:_ROWS_SAMPLED_FOR_NUMBERS]]
    return {at for at in set().union(*found) if 2 * sum(at in each for each in found) >= len(found)}


def _is_data(row: list[Cell], below: list[list[Cell]]) -> bool:
    numeric = _numeric_columns(below or [row])
    return len(numeric & _figures(row)) >= max(2, _FULL_ROW_SHARE * len(numeric)) and _known(row) <= 1


def _header_rows(grid: Grid, first: int, below: list[list[Cell]]) -> range:
    """The row `first`, with the one under it or over it if the header takes two."""
    if _continues_below(grid, first, below):
        return range(first, first + 2)
    if _starts_above(grid, first, below):
        return range(first - 1, first + 1)
    return range(first, first + 1)


def _continues_below(grid: Grid, first: int, below: list[list[Cell]]) -> bool:
    """Whether the next row holds subheadings or units: words or years that stand over columns of figures."""
    rows = grid.rows
    under = _filled(rows[first + 1]) if first + 2 < len(rows) else set()
    if not under:
        return False
    texts = [cell_text(rows[first + 1][at]) for at in under]
    over_figures = under & _numeric_columns(below[1:])
    if not over_figures or not all(_YEAR.fullmatch(text) or not is_figure(text) for text in texts):
        return False
    is_merged = any(top == first and (bottom, right) != (top, left) for (top, left), (bottom, right) in grid.merges)
    is_explained = all(field_named(text) or is_unit(text) for text in texts)
    fills_gaps = bool(over_figures - _filled(rows[first]))
    return is_explained or is_merged or fills_gaps


def _starts_above(grid: Grid, first: int, below: list[list[Cell]]) -> bool:
    """Whether the row before holds headings of columns or of groups of them, rather than a title."""
    rows = grid.rows
    above = _filled(rows[first - 1]) if first else set()
    if not above or _figures(rows[first - 1]):
        return False
    own = _filled(rows[first])
    span_starts = [left for (top, left), (_, right) in grid.merges if top == first - 1 and right > left]
    if len(above) > 1:
        fills_gaps = bool((above - own) & _numeric_columns(below))
        return fills_gaps or bool(span_starts)
    # A lone merged cell is a title, unless it starts to the right of the table's first column.
    return bool(span_starts) and span_starts[0] > min(own)


def _joined(grid: Grid, header_rows: range) -> list[str]:
    """One header for each column, from one row or two."""
    texts = [[" ".join(cell_text(cell).split()) for cell in grid.rows[at]] for at in header_rows]
    if len(texts) == 1:
        return texts[0]
    uppers, lowers = zip(*itertools.zip_longest(*texts, fillvalue=""), strict=True)
    groups = list(uppers)
    for at in range(1, len(groups)):
        # A group's heading stands only over its first column.
        if not groups[at] and lowers[at] and lowers[at - 1]:
            groups[at] = groups[at - 1]
    return [
        _one_header(upper, lower, is_group=groups.count(upper) > 1, is_repeated=lowers.count(lower) > 1)
        for upper, lower in zip(groups, lowers, strict=True)
    ]


def _one_header(upper: str, lower: str, is_group: bool, is_repeated: bool) -> str:
    """Join a column's two headings. `is_group` says that other columns share the upper, `is_repeated` the lower."""
    if not upper or not lower:
        return upper or lower
    if is_unit(lower) and not (is_group and field_named(lower)):
        return f"{upper} ({lower.strip('()[]')})"
    if is_repeated or is_figure(lower):
        return f"{upper} {lower}"
    if not is_group and not field_named(lower):
        return upper if field_named(upper) else f"{upper} {lower}"
    above = heading_of(upper)
    own = heading_of(lower)
    remark = "" if own.remark else above.remark
    epsg = f"EPSG {above.epsg}" if above.epsg else ""
    inherited = [remark, above.system, epsg]
    return " ".join([lower, *(f"({part})" for part in inherited if part)])


def _check_widths(grid: Grid, start: int, width: int) -> None:
    """A stray comma, as in 1,200, would move every later cell of its row into the wrong column."""
    if not grid.delimiter:
        return
    for number, row in enumerate(grid.rows[start:], start=start + 1):
        if len(row) > width and not is_blank_row(row[width:]) and len(_figures(row)) > 1:
            raise InputError(
                msg(
                    "{0}, row {1} has {2} cells, and the header has {3}. Put quotes around any text or number that"
                    " holds a '{4}'.",
                    grid.file,
                    number,
                    len(row),
                    width,
                    grid.delimiter,
                )
            )


def _unmerged(grid: Grid, start: int) -> list[list[Cell]]:
    """Text that is merged down a column stands for each of its rows. A number may be their sum, so it is marked."""
    rows = grid.rows[start:]
    for (top, left), (bottom, _) in grid.merges:
        value = grid.rows[top][left] if start <= top < len(grid.rows) and left < len(grid.rows[top]) else None
        if value is None:
            continue
        for at in range(top + 1 - start, min(bottom + 1 - start, len(rows))):
            if left < len(rows[at]) and not is_blank_row(rows[at]):
                rows[at] = [*rows[at][:left], MERGED_NUMBER if is_figure(value) else value, *rows[at][left + 1 :]]
    return rows
