"""Bad input, told with its place and its cure."""

from dataclasses import dataclass


def column_letter(column: int) -> str:
    """0 is A, 26 is AA."""
    above, letter = divmod(column, 26)
    return (column_letter(above - 1) if above else "") + chr(ord("A") + letter)


@dataclass(frozen=True)
class Place:
    """A sheet, or a cell of it. `row` counts from 1 as a spreadsheet shows it, `column` from 0."""

    sheet: str
    row: int | None = None
    column: int | None = None
    file: str = ""

    @property
    def cell(self) -> str:
        return f"{column_letter(self.column or 0)}{self.row}"

    def __str__(self) -> str:
        sheet = f"{self.sheet} ({self.file})" if self.file else self.sheet
        if self.row is None:
            return sheet
        return f"{sheet}, row {self.row}" if self.column is None else f"{sheet}, cell {self.cell}"


class InputError(Exception):
    """Something that the user can mend. The message says where and how."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(f"{place}: {message}" if place else message)
        self.place = place


class UnusableRowsError(InputError):
    """Rows that the user may mend, or choose to go on without."""
