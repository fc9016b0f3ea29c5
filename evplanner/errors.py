"""Errors in the user's input, each with its place and what to do about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from evplanner.messages import msg, sentences


def column_letter(column: int) -> str:
    """The spreadsheet letters of a column that counts from 0: 0 is A, 26 is AA."""
    above, letter = divmod(column, 26)
    prefix = column_letter(above - 1) if above else ""
    return prefix + chr(ord("A") + letter)


def column_number(letters: str) -> int:
    """The column, counted from 0, that these capital letters name: A is 0, AA is 26."""
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


@dataclass(frozen=True)
class Place:
    """A sheet, or a cell of it. `row` counts from 1 as a spreadsheet shows it, `column` from 0."""

    sheet: str
    row: int | None = None
    column: int | None = None
    file: str = ""
    """Where the sheet came from, if its name alone would not lead the user to it."""

    @property
    def cell(self) -> str:
        """The address in A1 notation. With no column, it is the row's first cell."""
        return f"{column_letter(self.column or 0)}{self.row}"

    def __str__(self) -> str:
        sheet = msg("{0} ({1})", self.sheet, self.file) if self.file else self.sheet
        if not self.row:
            return sheet
        return msg("{0}, row {1}", sheet, self.row) if self.column is None else msg("{0}, cell {1}", sheet, self.cell)


BadCell = tuple[Place, str]
"""A cell that cannot be used, and what is wrong with it."""


class Offer(NamedTuple):
    """A change of one setting that would answer a warning or an error. The window puts it on a button."""

    message: str
    setting: str
    value: str | int


class InputError(Exception):
    """Input that the user can mend. `str(error)` gives the place, the message and the hint for the command line.

    Args:
        message: What is wrong and what to do about it, in full sentences.
        place: The sheet, row or cell that is wrong, if there is one.
        flag: A sentence on the command-line option that helps. The window leaves it out.
        faults: The bad cells, each as its place and its message, where a sheet's cells were checked together.

    Attributes:
        message: The text without the place and the hint.
        place: A `Place` with `sheet`, `row` (from 1) and `column` (from 0), or None.
        faults: A tuple of (place, message) for the first 1,000 bad cells. It may be empty.
    """

    def __init__(
        self, message: str, place: Place | None = None, flag: str = "", faults: Sequence[BadCell] = ()
    ) -> None:
        super().__init__(sentences(msg("{0}: {1}", str(place), message) if place else message, flag))
        self.message = message
        self.place = place
        self.faults = tuple(faults)


class UnusableRowsError(InputError):
    """Rows that the user may mend, or choose to go on without."""


class TooManyRowsError(InputError):
    """A table with more rows than a sheet can hold."""


class IncompleteError(InputError):
    """A use that lacks its chargers or its sites, which another file may yet bring."""


class SettingNeededError(InputError):
    """A cell that is right, but needs a setting to be changed as `offer` says."""

    def __init__(self, offer: Offer, place: Place | None) -> None:
        super().__init__(offer.message, place)
        self.offer = offer


class SharesNeededError(InputError):
    """Demand counts people or all cars, and `settings` must say how many electric vehicles those are."""

    def __init__(self, message: str, place: Place, flag: str, settings: tuple[str, ...]) -> None:
        super().__init__(message, place, flag)
        self.settings = settings
