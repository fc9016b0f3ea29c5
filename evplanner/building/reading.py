"""From a file, a folder or a sample to a book in today's format."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from evplanner.building.settings import change_setting, settings_table
from evplanner.building.upgrade import later_sheets, stated_format, upgrade
from evplanner.files.books import filled, find_sheets
from evplanner.files.grid import Grid
from evplanner.files.opening import Choices
from evplanner.files.table import Book
from evplanner.schema.field import Cell
from evplanner.schema.settings import setting_name
from evplanner.schema.sheets import SETTINGS_SHEET, known_sheet

_NO_CHOICES = Choices()


def read_book(source: str | Path, needs_demand: bool = True, settings: Mapping[str, Cell] | None = None) -> Book:
    """Read a file, a folder or a sample into tables by sheet name, and upgrade them. No cell is checked yet.

    Of `settings`, only a format counts here. It takes the place of the one that the source states.
    """
    return upgrade(book_as_saved(*find_sheets(source, needs_demand=needs_demand), settings=settings))


def book_as_saved(
    book: Book,
    grids: list[Grid],
    demand: Grid | None,
    choices: Choices = _NO_CHOICES,
    settings: Mapping[str, Cell] | None = None,
) -> Book:
    """Fill the book with the grids' tables, not yet upgraded. `demand` is the grid to read as Demand."""

    def with_format(book: Book) -> Book:
        for name, value in (settings or {}).items():
            if setting_name(name) == "format":
                change_setting(settings_table(book), name, value)
        return book

    of_settings = [grid for grid in grids if known_sheet(grid.name) == SETTINGS_SHEET.name and grid is not demand]
    first_look = with_format(filled(Book("", {}), of_settings, None, replace(choices, sheet=None)))
    # A sheet of the user's own keeps its titles and its layout, whatever it is called.
    return with_format(filled(book, grids, demand, choices, later_sheets(stated_format(first_look))))
