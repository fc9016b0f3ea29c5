"""Finding a study's tables in a workbook, a folder, a lone table or a sample."""

from pathlib import Path

import samples
from evplanner.errors import InputError
from evplanner.files.table import Book, Table
from evplanner.files.text import read_text_grid
from evplanner.files.workbook import is_workbook, read_workbook_grids
from evplanner.schema.sheets import DEMAND, HELP_SHEET, RESULT_SHEETS, known_sheet
from evplanner.wording import did_you_mean


def locate(source: str | Path) -> Path:
    """A file or folder of that name comes before a sample."""
    path, known = Path(source), samples.paths()
    try:
        if str(source) and path.exists():
            return path
    except (OSError, ValueError) as error:
        raise InputError(f"{source} cannot be opened: {error}.") from None
    if str(source) in known:
        return known[str(source)]
    cure = did_you_mean(str(source), known) or f" Check the path, or name a sample: {', '.join(known)}."
    raise InputError(f"There is no file, folder or sample called '{source}'.{cure}")


def read_tables(path: Path, notes: list[str]) -> list[Table]:
    """Every sheet of one file, whatever its extension claims."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name the file that holds the table.")
    try:
        content = path.read_bytes()
    except OSError as error:
        cure = "Check the path, and close any program that holds it."
        raise InputError(f"{path} cannot be read: {error.strerror}. {cure}") from None
    if is_workbook(content):
        return [Table.from_grid(name, grid) for name, grid in read_workbook_grids(content, path.name).items()]
    return [Table.from_grid(path.stem, read_text_grid(content, path.name, notes), path.name)]


def read_book(source: str | Path, needs_demand: bool = True) -> Book:
    path = locate(source)
    book = Book(path.resolve().name if path.is_dir() else path.stem, {})
    if path.is_dir():
        tables = _folder_tables(path, book.notes, needs_demand)
    else:
        tables = [table for table in read_tables(path, book.notes) if table.header]
        if len(tables) == 1:
            _take_as_demand(tables[0], book)
    is_export = {table.name for table in tables} >= {*RESULT_SHEETS, DEMAND.name}
    for table in tables:
        if not (is_export and table.name in RESULT_SHEETS):
            _add(book, table)
    if DEMAND.name not in book.tables:
        other = next((t for t in book.tables.values() if not known_sheet(t.name) and t.name != HELP_SHEET), None)
        if other is None and not needs_demand:
            return book
        if other is None:
            raise InputError(f"{path} holds no demand. Add a sheet Demand with coordinates and vehicles.")
        del book.tables[other.name]
        _take_as_demand(other, book)
        book.tables = {DEMAND.name: other, **book.tables}
    return book


def _take_as_demand(table: Table, book: Book) -> None:
    if known_sheet(table.name) != DEMAND.name and not table.file:
        book.notes.append(f"The sheet '{table.name}' is read as Demand.")
        table.file = f"sheet '{table.name}'"
    table.name = DEMAND.name


def _add(book: Book, table: Table) -> None:
    name = known_sheet(table.name) or table.name
    if name in book.tables:
        raise InputError(f"Two tables could be {name}; one is '{table.file or table.name}'. Rename or remove one.")
    table.name = name
    book.tables[name] = table


def _folder_tables(folder: Path, notes: list[str], needs_demand: bool) -> list[Table]:
    try:
        files = sorted(file for file in folder.iterdir() if file.suffix.lower() == ".csv" and file.name[0] != ".")
    except OSError as error:
        raise InputError(f"{folder} cannot be read: {error.strerror}.") from None
    if needs_demand and not any(known_sheet(file.stem) == DEMAND.name for file in files):
        raise InputError(f"The folder {folder} has no demand.csv. Add one, or name the file that holds the demand.")
    return [table for file in files for table in read_tables(file, notes)]
