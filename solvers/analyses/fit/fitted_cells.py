"""The cells that a fit writes. Their notes keep what stood there, so that no later fit starts from this one."""

from evplanner.building.settings import change_setting, setting_cells, settings_table
from evplanner.building.uses import change_use
from evplanner.files.table import Book
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.metrics import of_use
from evplanner.schema.numbers import to_number
from evplanner.schema.origins import before_the_fit, fitted_note, source_column
from evplanner.schema.sheets import CHARGERS, USES

_OF_CHARGERS = ("pull", "mean_kw")


def _setting_and_note(book: Book, use: Study, name: str) -> tuple[Cell, Cell]:
    if use.use:
        value, note = (book.tables[USES.name].cells(each)[use.use.index] for each in (name, source_column(name)))
        return value, note
    table = settings_table(book)
    return setting_cells(table).get(name), setting_cells(table, "note").get(name)


def _put_setting(book: Book, use: Study, name: str, value: Cell, note: str) -> None:
    if use.use:
        change_use(book, of_use(use.use_name, name), value)
        book.tables[USES.name].set_cells(source_column(name), {use.use.index: note or None})
    else:
        change_setting(settings_table(book), name, value, note)


def write_setting(book: Book, use: Study, name: str, value: Cell) -> None:
    """Write a fitted setting of one use, or of a study that has no uses."""
    _put_setting(book, use, name, value, fitted_note(value, *_setting_and_note(book, use, name)))


def write_chargers(book: Book, header: str, figures: dict[int, float]) -> None:
    """Write fitted figures into one column of Chargers, by row."""
    notes = source_column(header)
    for row, figure in figures.items():
        table = book.tables[CHARGERS.name]
        note = fitted_note(figure, table.cells(header)[row], table.cells(notes)[row])
        table.set_cells(header, {row: figure})
        table.set_cells(notes, {row: note})


def undo_fit(book: Book, use: Study, names: tuple[str, ...]) -> list[str]:
    """Put back what an earlier fit replaced in these settings of a use, and in its chargers. Return their names."""
    undone = []
    for name in names:
        value, note = _setting_and_note(book, use, name)
        if before := before_the_fit(note, value):
            _put_setting(book, use, name, *before)
            undone.append(name)
    table = book.filled(CHARGERS.name)
    rows = [row for row, charger in enumerate(use.equipment.chargers) if charger in use.chargers]
    for header, row in ((header, row) for header in _OF_CHARGERS for row in rows):
        if table and (before := before_the_fit(table.cells(source_column(header))[row], table.cells(header)[row])):
            figure, note = before
            table.set_cells(header, {row: to_number(figure) if figure else None})
            table.set_cells(source_column(header), {row: note or None})
            undone.append(header)
    return undone
