"""Cells as the user has them: editable, and not yet checked."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from evplanner.errors import Place
from evplanner.schema.field import Cell, cell_text, is_blank, is_blank_row
from evplanner.schema.numbers import Mark


@dataclass
class Table:
    """A header and the rows under it, all of one width. Blank rows are kept, so that cells keep their addresses."""

    name: str
    header: list[str]
    rows: list[list[Cell]]
    header_row: int = 1
    """The number, from 1, of the sheet's row that holds the header, or its lower half."""
    file: str = ""
    """Where the sheet came from, for messages, if its name alone does not say."""
    chosen: dict[str, int | None] = field(default_factory=dict)
    """Columns that the user has picked for fields. None says that no column holds the field."""
    skipped_rows: int = 0
    """How many of the sheet's rows lie between the header and the first of `rows`."""
    has_header: bool = True
    """Without one, the columns are named by their letters."""
    titles: list[str] = field(default_factory=list)
    """The rows above the header."""
    delimiter: str = ""
    """What separated the cells, for a text file."""
    decimal: Mark | None = None
    """The decimal mark of numbers in text, if the user has stated it."""
    is_imported: bool = False
    """Whether it is a file on its way into a study."""

    @classmethod
    def from_grid(cls, name: str, grid: list[list[Cell]], file: str = "") -> "Table":
        """Make a table of a sheet's raw cells, with the first row that is not blank as its header."""
        first = next((index for index, row in enumerate(grid) if not is_blank_row(row)), None)
        if first is None:
            return cls(name, [], [], file=file)
        header = [cell_text(cell) for cell in grid[first]]
        return cls.from_rows(name, header, grid[first + 1 :], first + 1, file)

    @classmethod
    def from_rows(cls, name: str, header: list[str], rows: list[list[Cell]], header_row: int, file: str) -> "Table":
        """Make a table with rows of one width. Blank rows at the foot and blank columns at the right are dropped."""
        end = next((index + 1 for index in range(len(rows) - 1, -1, -1) if not is_blank_row(rows[index])), 0)
        width = max((at + 1 for at, text in enumerate(header) if text), default=0)
        for row in rows[:end]:
            if len(row) > width and not is_blank_row(row[width:]):
                width = max(at + 1 for at, cell in enumerate(row) if not is_blank(cell))
        rows = [row if len(row) == width else (row + [None] * width)[:width] for row in rows[:end]]
        return cls(name, (header + [""] * width)[:width], rows, header_row, file)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        """The address of `rows[row][column]`. Row -1 is the header, and with no row it is the whole sheet."""
        if row is None:
            number = None
        elif row < 0:
            number = self.header_row
        else:
            number = self.header_row + self.skipped_rows + 1 + row
        return Place(self.name, number, column, self.file)

    @property
    def may_be_mapped(self) -> bool:
        """Whether the command line can say which of its columns holds a field."""
        return self.is_imported or self.name == "Demand"

    def cells(self, header: str) -> list[Cell]:
        """Return the column under this header, which is blank if the table lacks it."""
        if header not in self.header:
            return [None] * len(self.rows)
        at = self.header.index(header)
        return [row[at] for row in self.rows]

    def filled_rows(self) -> list[int]:
        """The indices of the rows that are not blank."""
        return [index for index, row in enumerate(self.rows) if not is_blank_row(row)]

    def first_rows(self, count: int) -> list[list[Cell]]:
        """Of those that are not blank."""
        return list(itertools.islice(itertools.filterfalse(is_blank_row, self.rows), count))

    @property
    def is_empty(self) -> bool:
        """Whether nothing stands under the header."""
        return all(map(is_blank_row, self.rows))

    def set_column(self, header: str, cells: Sequence[Cell]) -> None:
        """Replace the cells under this header, one for each row. A new header is added at the right."""
        self.set_columns({header: cells})

    def set_columns(self, columns: Mapping[str, Sequence[Cell]]) -> None:
        """As `set_column`, for several at once."""
        new = [header for header in columns if header not in self.header]
        self.header += new
        self.rows = [[*row, *[None] * len(new)] for row in self.rows]
        for header, cells in columns.items():
            at = self.header.index(header)
            for row, cell in zip(self.rows, cells, strict=True):
                row[at] = cell

    def set_cells(self, header: str, cells: Mapping[int, Cell]) -> None:
        """Replace some cells under this header, by row. A new header is added at the right, unless there are none."""
        if cells:
            self.set_column(header, [cells.get(row, cell) for row, cell in enumerate(self.cells(header))])

    def copy(self) -> "Table":
        """A copy whose header, cells and chosen columns can be edited without touching this table."""
        rows = [list(row) for row in self.rows]
        return replace(self, header=list(self.header), rows=rows, chosen=dict(self.chosen))


@dataclass
class Book:
    """A study's tables by sheet name, and what was assumed in finding them."""

    name: str
    tables: dict[str, Table]
    notes: list[str] = field(default_factory=list)
    changed_settings: set[str] = field(default_factory=set)
    """The settings that were changed for this run only, and so have no cell that the user could look at."""
    warnings: list[str] = field(default_factory=list)
    """About the files themselves: rows that are hidden in them, and files that were not read."""

    def filled(self, sheet: str) -> Table | None:
        """The sheet's table, or None if it is absent or has nothing under its header."""
        table = self.tables.get(sheet)
        return None if table is None or table.is_empty else table
