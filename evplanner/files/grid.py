"""A sheet's cells as they stand in the file, and the limits on its size."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from evplanner.errors import InputError, TooManyRowsError
from evplanner.messages import msg
from evplanner.schema.field import Cell

MOST_ROWS = 1_048_576
"""As many as a sheet of Excel holds."""
MOST_CELLS = 30_000_000
MOST_FILE_BYTES = 250 * 2**20
MOST_UNPACKED_BYTES = 1000 * 2**20

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of the first cell, and of the last."""


@dataclass
class Grid:
    """One sheet's raw cells, before its table is found. `rows[0][0]` is A1, and rows may differ in length."""

    name: str
    rows: list[list[Cell]]
    file: str = ""
    """The file's name, where the file holds this sheet alone."""
    delimiter: str = ""
    """What separated the cells, for a text file."""
    merges: list[Merge] = field(default_factory=list)
    is_hidden: bool = False
    hidden_rows: list[int] = field(default_factory=list)
    """Indices into `rows`, of those that are hidden or filtered out."""
    is_plain: bool = False
    """Whether its first row is known to be its one row of headers."""
    warnings: Sequence[str] = ()
    """That it may not be whole."""


def grid_of(name: str, columns: Mapping[str, Sequence[Cell]], file: str) -> Grid:
    """A plain sheet of these columns, by their headers."""
    return Grid(name, [list(columns), *map(list, zip(*columns.values(), strict=True))], file, is_plain=True)


def check_extent(file: str, rows: int, columns: int, cure: str = "Sum the demand by district.") -> None:
    """Raise an InputError if a sheet of this size has more rows or cells than can be read."""
    if rows > MOST_ROWS:
        raise TooManyRowsError(msg("{0} has over {1:,} rows, which is the limit. {2}", file, MOST_ROWS, cure))
    if rows * columns > MOST_CELLS:
        raise InputError(
            msg(
                "{0} has a sheet of {1:,} rows by {2:,} columns, and the limit is {3:,} cells. Delete the columns "
                "that are not needed, and any stray cell far from the table.",
                file,
                rows,
                columns,
                MOST_CELLS,
            )
        )


def check_bytes(file: str, size: int, most: int) -> None:
    """Raise an InputError if `size` is above `most`, both in bytes."""
    if size > most:
        raise InputError(
            msg(
                "{0} holds {1:,.0f} MB of data, and the limit is {2:,.0f} MB. Save only the area, the sheets and "
                "the columns that are needed.",
                file,
                size / 2**20,
                most / 2**20,
            )
        )
