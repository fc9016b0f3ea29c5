"""Which sheet is which: a study's tables in a workbook, a folder, a lone table or a sample."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from evplanner.errors import InputError
from evplanner.files.grid import Grid
from evplanner.files.layout import table_in
from evplanner.files.opening import EXTENSIONS, MAP_EXTENSIONS, Choices, Reader, locate, read_grids
from evplanner.files.table import Book, Table
from evplanner.files.unit_column import move_units_into_values
from evplanner.messages import msg
from evplanner.schema.field import is_blank_row
from evplanner.schema.header_matching import field_named
from evplanner.schema.headings import NOT_USED, key_of
from evplanner.schema.sheets import (
    DEMAND,
    DISTANCES,
    DISTRICTS,
    FIRST_RELEASE_SHEETS,
    HELP_SHEET,
    RESULT_SHEETS,
    SETTINGS_SHEET,
    SUBSTATIONS,
    YEARS,
    known_sheet,
    result_sheet,
)
from evplanner.wording import did_you_mean, listing, named

_NO_CHOICES = Choices()
_OTHER_DATA = (*MAP_EXTENSIONS, ".xlsb", ".parquet")
_ABOUT_THE_DATA = re.compile("readme|licen[cs]e|notes?\\b", re.IGNORECASE)
_LEAST_NEWER_RESULTS = 3
"""With fewer, a sheet such as Recommendation is one that the user put into an export of the first release."""
_MAY_BE_DEMAND = (None, DISTRICTS.name, SUBSTATIONS.name, YEARS.name)
"""A table of demand is often named after what its rows are."""
_ROWS_LOOKED_AT = 200
"""Enough of a sheet to find its header."""


def is_export(names: list[str]) -> bool:
    """Whether a workbook with these sheet names is one that evplanner exported."""
    return set(RESULT_SHEETS) <= set(map(result_sheet, names)) and DEMAND.name in map(known_sheet, names)


def holds_results(path: Path) -> bool:
    """Whether the workbook is an export. No sheet is read."""
    names: list[str] = []

    def none_of(every_name: list[str]) -> list[str]:
        names.extend(every_name)
        return []

    with suppress(InputError):
        read_grids(path, [], wanted=none_of)
    return is_export(names)


def without_results(names: list[str]) -> list[str]:
    """The names of a workbook's sheets, less those that an export has beside its study."""
    if not is_export(names):
        return names
    results = {name: result_sheet(name) for name in names}
    if len(set(results.values()) - {None, *FIRST_RELEASE_SHEETS}) < _LEAST_NEWER_RESULTS:
        return [name for name in names if results[name] not in FIRST_RELEASE_SHEETS]
    return [name for name in names if results[name] is None]


def read_study_grids(path: Path, notes: list[str], choices: Choices = _NO_CHOICES) -> list[Grid]:
    """The filled sheets of a file, or of a folder's files, without an export's results. Guesses go to `notes`."""
    files = _files_in(path) if path.is_dir() else [path]
    reader = Reader(notes, choices.encoding, without_results, choices.epsg)
    grids = []
    for file in files:
        if file.suffix.lower() in (".pbf", ".osm"):
            message = msg("{0} holds roads and places, and no demand. Add it to a study that has some.", file.name)
            raise InputError(message, flag="Use evplanner import.")
        found = [grid for grid in reader.grids(file) if not is_empty(grid)]
        if path.is_dir() and len(found) == 1:
            found[0].name = file.stem
            found[0].file = file.name
        grids += found
    return grids


def find_sheets(
    source: str | Path, choices: Choices = _NO_CHOICES, needs_demand: bool = True
) -> tuple[Book, list[Grid], Grid | None]:
    """Read a file, a folder or a sample. Returns a book with no tables yet, the raw sheets, and that of the demand."""
    path = locate(source)
    book = Book(path.resolve().name if path.is_dir() else path.stem, {})
    grids = read_study_grids(path, book.notes, choices)
    if path.is_dir() and (unread := _unread_in(path)):
        book.warnings.append(
            msg(
                "Not read: {0}. To use a file, name it after its sheet, as in roads.geojson. Any other can be "
                "added with Add data, or evplanner import.",
                listing(unread, most=12),
            )
        )
    demand = _named(grids, choices.sheet) if choices.sheet else _the_demand(grids, path.is_dir())
    if demand is None and needs_demand:
        if path.is_dir():
            raise InputError(
                msg("The folder {0} has no demand.csv. Add one, or name the file that holds the demand.", path)
            )
        raise InputError(msg("{0} holds no demand. Add a sheet Demand with coordinates and vehicles.", path))
    return book, grids, demand


def filled(book: Book, grids: list[Grid], demand: Grid | None, choices: Choices, own: Collection[str] = ()) -> Book:
    """Add each grid's table to the book, under its declared name if it has one, and return the book.

    `demand` is the grid to read as Demand, whatever it is called. The declared sheets in `own` are kept as they are.
    """
    for grid in grids:
        name = DEMAND.name if grid is demand else known_sheet(grid.name)
        name = None if name in own else name
        if name is None or (name == DEMAND.name and grid is not demand and choices.sheet):
            table = Table.from_grid(grid.name, grid.rows, grid.file)
            name = f"{grid.name} {NOT_USED}" if name else grid.name
        else:
            header_row = choices.header_row if grid is demand else None
            table = table_in(grid, header_row, is_matrix=name == DISTANCES.name)
            book.warnings += file_warnings(grid, name, table)
        if name in book.tables:
            raise InputError(
                msg("Two tables could be {0}; one is '{1}'. Rename or remove one.", name, grid.file or grid.name)
            )
        if grid is demand and known_sheet(grid.name) != name and not grid.file:
            book.notes.append(msg("The sheet '{0}' is read as Demand.", grid.name))
            table.file = msg("sheet '{0}'", grid.name)
        table.name = name
        table.decimal = choices.decimal
        book.tables[name] = table
        if name == SETTINGS_SHEET.name:
            book.tables[name] = table.copy()
            move_units_into_values(book.tables[name], book)
    return book


def file_warnings(grid: Grid, name: str, table: Table) -> Iterator[str]:
    """Yield warnings if the table of the sheet `name` is not whole, or has filled rows that its file does not show."""
    yield from grid.warnings
    under_header = (at for at in grid.hidden_rows if table.header_row <= at < len(grid.rows))
    if rows := [str(at + 1) for at in under_header if not is_blank_row(grid.rows[at])]:
        yield (
            msg(
                "{0}: rows that are hidden or filtered out are included too, {1:,} in all ({2}). Delete those that"
                " should not count.",
                name,
                len(rows),
                named("row", rows),
            )
        )


def is_empty(grid: Grid) -> bool:
    """Whether every cell is blank."""
    return all(map(is_blank_row, grid.rows))


def _named(grids: list[Grid], sheet: str) -> Grid:
    names = [grid.name for grid in grids]
    found = [grid for grid in grids if grid.name == sheet]
    found = found or [grid for grid in grids if key_of(grid.name) == key_of(sheet)]
    if not found:
        hint = did_you_mean(sheet, names) or msg(" The filled ones are {0}.", listing(names, 12))
        raise InputError(msg("There is no sheet '{0}'.{1}", sheet, hint))
    return found[0]


def likeliest_demand(grids: list[Grid]) -> list[Grid]:
    """The sheets that look most like demand: by name, then by coordinates and vehicles, then by holding a table."""
    if called := _called_demand(grids):
        return called[:1]
    if len(grids) == 1:
        return grids
    others = [grid for grid in grids if known_sheet(grid.name) in _MAY_BE_DEMAND and grid.name != HELP_SHEET]
    if len(others) <= 1:
        return others
    signs = [_signs_of_demand(grid) for grid in others]
    return [grid for grid, each in zip(others, signs, strict=True) if each == max(signs)]


def _called_demand(grids: list[Grid]) -> list[Grid]:
    return [grid for grid in grids if known_sheet(grid.name) == DEMAND.name]


def _signs_of_demand(grid: Grid) -> tuple[bool, ...]:
    """The weightiest sign comes first, so that the tuples sort."""
    table = table_in(Grid(grid.name, grid.rows[:_ROWS_LOOKED_AT], merges=grid.merges, is_plain=grid.is_plain))
    fields = set(map(field_named, table.header))
    is_placed = {"x", "y"} <= fields or {"lon", "lat"} <= fields or bool({"lon_lat", "lat_lon", "place"} & fields)
    holds_table = len(table.header) > 1 and not table.is_empty
    is_unknown = not known_sheet(grid.name)
    return (
        is_placed,
        "vehicles" in fields,
        bool({"cars", "population"} & fields),
        not grid.is_hidden,
        holds_table,
        is_unknown,
    )


def _the_demand(grids: list[Grid], by_name: bool) -> Grid | None:
    found = _called_demand(grids)[:1] if by_name else likeliest_demand(grids)
    if len(found) > 1:
        names = listing([f"'{grid.name}'" for grid in found])
        message = msg("The sheets {0} could each be the demand. Name the right one Demand.", names)
        raise InputError(message, flag="Or choose it with --sheet NAME.")
    return found[0] if found else None


def _every_file_in(folder: Path) -> list[Path]:
    try:
        return sorted(file for file in folder.iterdir() if file.name[0] not in ".~" and file.is_file())
    except OSError as error:
        raise InputError(msg("{0} cannot be read: {1}.", folder, error.strerror)) from None


def _unread_in(folder: Path) -> list[str]:
    """The names of the files that look like data, and are passed over."""
    read = _files_in(folder)
    data = (file for file in _every_file_in(folder) if file.suffix.lower() in (*EXTENSIONS, *_OTHER_DATA))
    return [file.name for file in data if file not in read and not _ABOUT_THE_DATA.match(file.name)]


def _files_in(folder: Path) -> list[Path]:
    """Every CSV file, and any other that is named after a sheet."""
    readable = (file for file in _every_file_in(folder) if file.suffix.lower() in EXTENSIONS)
    return [file for file in readable if file.suffix.lower() == ".csv" or _is_named_as_a_sheet(file)]


def _is_named_as_a_sheet(file: Path) -> bool:
    """A map file of districts holds their outlines, and not their limits."""
    name = known_sheet(file.stem)
    return name is not None and not (name == DISTRICTS.name and file.suffix.lower().endswith("json"))
