"""A file or a folder that is opened as a whole study, with all its sheets."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from evplanner.building.headers import candidates, find_header, under_chosen_headers
from evplanner.building.reading import book_as_saved
from evplanner.building.records import BuildLog
from evplanner.building.settings import change_setting, settings_table
from evplanner.building.starting import is_new, started
from evplanner.building.study import build_study
from evplanner.building.upgrade import upgrade
from evplanner.errors import InputError
from evplanner.files.books import likeliest_demand, read_study_grids
from evplanner.files.grid import Grid
from evplanner.files.layout import table_in
from evplanner.files.opening import Choices
from evplanner.files.table import Book, Table
from evplanner.importing.addition import Addition
from evplanner.importing.mapping import PAIRED
from evplanner.importing.request import Request
from evplanner.messages import msg
from evplanner.schema.aims import RAPID, Aim
from evplanner.schema.registers import register_of
from evplanner.schema.sheets import DEMAND
from ui.window.data.table_edits import with_column

_ROWS_WITH_HEADER = 200


class WholeStudy:
    """It is read once for each encoding. The user's choices are about its sheet of demand."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.layers: list[str] = []
        """The names of its sheets."""
        self.is_new = False
        """Whether it states no format, and so starts a study."""
        self._read: dict[str | None, tuple[list[Grid], list[str]]] = {}

    def grids(self, encoding: str | None = None) -> tuple[list[Grid], list[str]]:
        """Return its sheets, and the notes on what was guessed. Raise an InputError if it cannot be read."""
        if encoding not in self._read:
            notes: list[str] = []
            grids = read_study_grids(self.path, notes, Choices(encoding=encoding))
            if not grids:
                raise InputError(msg("{0} is empty. Choose a file that holds a table.", self.path.name))
            self._read = {encoding: (grids, notes)}
            self.layers = [each.name for each in grids]
        return self._read[encoding]

    def is_a_register(self) -> bool:
        """Return whether it is a lone list of chargers, which is no study. Raise an InputError if it cannot be read."""
        grids, _ = self.grids()
        top = replace(grids[0], rows=grids[0].rows[:_ROWS_WITH_HEADER])
        return len(grids) == 1 and self.path.is_file() and register_of(table_in(top).header) is not None

    def addition(self, request: Request) -> Addition:
        """Return the file as an addition to nothing. Bad input is not raised, but kept in the result's `error`."""
        addition = Addition(request, BuildLog())
        try:
            addition.book = self._book(addition)
            study = addition.study = build_study(addition.book, skip_bad_rows=True)
            addition.log = BuildLog(notes=[*study.notes], warnings=[*study.warnings], skipped=[*study.skipped])
            addition.added[DEMAND.name] = len(study.demand)
            addition.places = study.demand.xy
            addition.axes = study.axes
        except InputError as error:
            addition.error = error
            # A question must be answered in the preview. A bad cell may be mended later, in the tables.
            if addition.layer and not error.faults and (error.place is None or error.place.sheet == DEMAND.name):
                addition.book = None
        return addition

    def _book(self, addition: Addition) -> Book:
        request = addition.request
        grids, notes = self.grids(request.choices.encoding)
        grid = next(
            iter([each for each in grids if each.name == request.choices.sheet] or likeliest_demand(grids)), None
        )
        addition.layer = grid.name if grid else None
        addition.selection.fields = list(DEMAND.columns)
        book = Book(self.path.resolve().stem, {}, notes=list(notes))
        book = upgrade(book_as_saved(book, grids, grid, replace(request.choices, sheet=addition.layer)))
        if grid:
            table = book.tables[DEMAND.name]
            chosen = {
                name: find_header(table, at) if isinstance(at, str) else at for name, at in request.columns.items()
            }
            addition.selection.table = replace(table, chosen=chosen)
            book.tables[DEMAND.name] = _with_chosen_columns(table, chosen, request.count_rows)
        book.tables.setdefault(DEMAND.name, Table(DEMAND.name, [column.name for column in DEMAND.columns], []))
        if request.settings:
            table = settings_table(book).copy()
            for name, value in request.settings.items():
                change_setting(table, name, value)
            book.tables[table.name] = table
        self.is_new = is_new(book)
        if self.is_new and (request.preset or request.aim not in (Aim(), Aim((RAPID,)))):
            book = started(book, request.preset, aim=request.aim)
        return book


def _with_chosen_columns(table: Table, chosen_columns: Mapping[str, int | None], is_one_each: bool) -> Table:
    """The table under headers that name the chosen fields."""
    fields = (*DEMAND.columns, *PAIRED)
    chosen = dict(chosen_columns)
    if is_one_each:
        chosen["vehicles"] = len(table.header)
        table = with_column(table, "", 1.0)
    if not table.has_header:
        guessed = candidates(replace(table, chosen=chosen), fields)
        chosen = {name: found[0] for name, found in guessed.items()} | chosen
    return replace(under_chosen_headers(replace(table, chosen=chosen), fields), has_header=True)
