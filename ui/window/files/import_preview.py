"""What an import would give, with the options that the user has chosen so far."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from evplanner.building.demand import COUNTS
from evplanner.building.headers import candidates, under_chosen_headers
from evplanner.building.reading import book_as_saved
from evplanner.building.settings import change_setting, settings_table
from evplanner.building.starting import is_new, likely_market, started
from evplanner.building.study import build_study
from evplanner.building.upgrade import upgrade
from evplanner.errors import InputError
from evplanner.files.books import likeliest_demand, read_study_grids
from evplanner.files.grid import Grid
from evplanner.files.layout import is_figure
from evplanner.files.opening import Choices
from evplanner.files.table import Book, Table
from evplanner.importing.mapping import PAIRED, columns_found
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.aims import RAPID, Aim
from evplanner.schema.field import Cell
from evplanner.schema.settings import POPULATION_SETTINGS
from evplanner.schema.sheets import DEMAND
from ui.window.data.table_edits import with_column

ONE_EACH = -1
"""In place of a column's index for the vehicles: one vehicle at every place."""
_COUNTS = re.compile("count|demand|vehicle|cars|anzahl|车辆|数量|总数|需求", re.IGNORECASE)
_CARS = re.compile(r"^(?!.*(electri|evs?\b|ev_|plug)).*cars", re.IGNORECASE)
_PEOPLE = re.compile("^pop|resident|inhabitant|einwohner|人口", re.IGNORECASE)
_ROWS_SAMPLED = 5


@dataclass(frozen=True)
class ImportOptions:
    """What the user has chosen in place of the importer's guesses."""

    choices: Choices = field(default_factory=Choices)
    """The sheet, row of headers, encoding and decimal mark."""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    """The column's index for each field; None says that no column holds it."""
    settings: Mapping[str, Cell] = field(default_factory=dict)
    """Settings of the study that say how to read its coordinates and its population."""
    market: str | None = None
    """The preset for a new study. With None, its currency or its place decides."""
    aim: Aim = field(default_factory=Aim)
    """What a new study plans, and for whom."""


@dataclass
class ImportPreview:
    """The result of reading a file with some options, as far as the reading got."""

    book: Book
    sheets: list[str] = field(default_factory=list)
    """The names of the file's sheets. There are none if it could not be read."""
    grid: Grid | None = None
    """The raw cells of the sheet that is being imported."""
    table: Table | None = None
    """That sheet as it stands in the file, before its headers are changed."""
    columns: dict[str, int] = field(default_factory=dict)
    """The column's index for each field that was found or chosen."""
    study: Study | None = None
    """The study that it would give, without the rows that cannot be used."""
    places: Study | None = None
    """A study for the map, even where the vehicles are not known yet."""
    error: InputError | None = None
    is_new: bool = False
    """Whether the file states no format, and so starts a study."""
    market: str | None = None
    """The preset that a new study starts from."""
    guessed: str | None = None
    """Vehicles, cars or population, if its column was guessed from a header that is none of its usual names."""


class ImportSource:
    """A file or folder, to become a study."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._read: dict[str | None, tuple[list[Grid], list[str]]] = {}

    def _grids(self, encoding: str | None) -> tuple[list[Grid], list[str]]:
        if encoding not in self._read:
            notes: list[str] = []
            grids = read_study_grids(self.path, notes, Choices(encoding=encoding))
            if not grids:
                raise InputError(msg("{0} is empty. Choose a file that holds a table.", self.path.name))
            self._read = {encoding: (grids, notes)}
        return self._read[encoding]

    def preview(self, options: ImportOptions) -> ImportPreview:
        """Read the file with these options. Bad input is not raised, but kept in the result's `error`."""
        preview = ImportPreview(Book(self.path.resolve().stem, {}))
        try:
            self._fill(preview, options)
            preview.study = build_study(preview.book, skip_bad_rows=True)
            preview.places = preview.study
        except InputError as error:
            preview.error = error
        if preview.error and preview.table and "vehicles" not in preview.columns:
            with suppress(InputError):
                preview.places = self._with_one_each(options)
        return preview

    def _with_one_each(self, options: ImportOptions) -> Study:
        preview = ImportPreview(Book("", {}))
        columns = {**options.columns, "vehicles": ONE_EACH}
        settings = {**options.settings, **dict.fromkeys(POPULATION_SETTINGS)}
        self._fill(preview, replace(options, columns=columns, settings=settings))
        return build_study(preview.book, skip_bad_rows=True)

    def _fill(self, preview: ImportPreview, options: ImportOptions) -> None:
        grids, notes = self._grids(options.choices.encoding)
        choices = options.choices
        grid = self._chosen_grid(grids, choices.sheet)
        preview.sheets = [each.name for each in grids]
        preview.grid = grid
        preview.book.notes = list(notes)
        preview.book = upgrade(
            book_as_saved(preview.book, grids, grid, replace(choices, sheet=grid.name if grid else None))
        )
        tables = preview.book.tables
        if grid:
            preview.table = tables[DEMAND.name]
            guess = likely_vehicles(preview.table, options.columns)
            preview.guessed = next(iter(guess), None)
            tables[DEMAND.name], preview.columns = _with_chosen_columns(preview.table, {**options.columns, **guess})
        tables.setdefault(DEMAND.name, Table(DEMAND.name, [column.name for column in DEMAND.columns], []))
        if options.settings:
            table = settings_table(preview.book).copy()
            for name, value in options.settings.items():
                change_setting(table, name, value)
            tables[table.name] = table
        preview.is_new = is_new(preview.book)
        preview.market = options.market or likely_market(preview.book)
        if preview.is_new and (options.market or options.aim not in (Aim(), Aim((RAPID,)))):
            preview.book = started(preview.book, options.market, aim=options.aim)

    def _chosen_grid(self, grids: list[Grid], sheet: str | None) -> Grid | None:
        """The sheet that the user chose, or else the likeliest."""
        found = [grid for grid in grids if grid.name == sheet] or likeliest_demand(grids)
        return next(iter(found), None)


def likely_vehicles(table: Table, chosen_columns: Mapping[str, int | None]) -> dict[str, int]:
    """The one column of figures whose header sounds like a count. The command line makes no such guess."""
    found = candidates(table, DEMAND.columns)
    taken = {*chosen_columns.values(), *(each[0] for each in found.values())}
    first = table.first_rows(_ROWS_SAMPLED)
    unused = [at for at in range(len(table.header)) if at not in taken and any(is_figure(row[at]) for row in first)]
    likely = [
        (name, at)
        for at in unused
        for name, words in (("population", _PEOPLE), ("cars", _CARS), ("vehicles", _COUNTS))
        if words.search(table.header[at])
    ]
    is_open = not set(COUNTS) & {*chosen_columns, *found}
    return dict(likely[:1]) if is_open and len({at for _, at in likely}) == 1 else {}


def _with_chosen_columns(table: Table, chosen_columns: Mapping[str, int | None]) -> tuple[Table, dict[str, int]]:
    """The table under headers that name the chosen fields, and each field's column in it."""
    fields = (*DEMAND.columns, *PAIRED)
    chosen = dict(chosen_columns)
    is_one_each = chosen.get("vehicles") == ONE_EACH
    if is_one_each:
        chosen["vehicles"] = len(table.header)
        table = with_column(table, "", 1.0)
    if not table.has_header:
        guessed = candidates(replace(table, chosen=chosen), fields)
        chosen = {name: found[0] for name, found in guessed.items()} | chosen
    table = under_chosen_headers(replace(table, chosen=chosen), fields)
    table = replace(table, has_header=True)
    columns = columns_found(table, DEMAND.columns)
    if is_one_each:
        columns["vehicles"] = ONE_EACH
    return table, columns
