"""Cells as the user has them: editable, and not yet checked."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from evplanner.errors import Place
from evplanner.schema.field import Cell, cell_text, is_blank, plain_name


@dataclass
class Table:
    """Rows are as wide as the header. Blank rows are kept, so that every cell keeps its address."""

    name: str
    header: list[str]
    rows: list[list[Cell]]
    header_row: int = 1
    file: str = ""
    chosen: dict[str, int | None] = field(default_factory=dict)
    """Columns that the user has picked for fields. None says that no column holds the field."""
    skipped_rows: int = 0
    """Between the header and the first of `rows`."""

    @classmethod
    def from_grid(cls, name: str, grid: list[list[Cell]], file: str = "") -> "Table":
        """The first row that is not blank is the header."""
        filled = [index for index, row in enumerate(grid) if not all(map(is_blank, row))]
        if not filled:
            return cls(name, [], [], file=file)
        grid = grid[filled[0] : filled[-1] + 1]
        width = max(map(len, grid))
        while all(len(row) < width or is_blank(row[width - 1]) for row in grid):
            width -= 1
        header, *rows = (row if len(row) == width else (row + [None] * width)[:width] for row in grid)
        return cls(name, [cell_text(cell) for cell in header], rows, filled[0] + 1, file)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        """The address of `rows[row][column]`. Row -1 is the header."""
        return Place(
            self.name,
            None if row is None else self.header_row + (1 + row + self.skipped_rows) * (row >= 0),
            column,
            self.file,
        )

    def filled_rows(self) -> list[int]:
        return [index for index, row in enumerate(self.rows) if not all(map(is_blank, row))]

    @property
    def is_empty(self) -> bool:
        return all(all(map(is_blank, row)) for row in self.rows)

    def under_chosen_headers(self) -> "Table":
        names = {column: name for name, column in self.chosen.items()}
        others = [f"{header} (not used)" if plain_name(header) in self.chosen else header for header in self.header]
        return replace(self, header=[names.get(column, header) for column, header in enumerate(others)], chosen={})

    def set_column(self, header: str, cells: Sequence[Cell]) -> None:
        """Added at the right if there is none."""
        at = self.header.index(header) if header in self.header else len(self.header)
        self.header[at : at + 1] = [header]
        self.rows = [[*row[:at], cell, *row[at + 1 :]] for row, cell in zip(self.rows, cells, strict=True)]

    def copy(self) -> "Table":
        rows = [list(row) for row in self.rows]
        return replace(self, header=list(self.header), rows=rows, chosen=dict(self.chosen))


@dataclass
class Book:
    """A study's tables by sheet name, and what was assumed in finding them."""

    name: str
    tables: dict[str, Table]
    notes: list[str] = field(default_factory=list)
    changed_settings: set[str] = field(default_factory=set)
    """For this run only, so they have no cell that the user could look at."""

    def filled(self, sheet: str) -> Table | None:
        """A sheet with nothing under its header counts as absent."""
        table = self.tables.get(sheet)
        return None if table is None or table.is_empty else table

    def snapshot(self) -> "Book":
        """A copy that shares the rows themselves, and so stays as it is while rows are replaced whole."""
        tables = {name: replace(table, rows=list(table.rows)) for name, table in self.tables.items()}
        return replace(self, tables=tables)
