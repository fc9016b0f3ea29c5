"""Opening a file, whatever its extension claims."""

import errno
from dataclasses import dataclass
from pathlib import Path

from evplanner.errors import InputError
from evplanner.files.encoding import decoded
from evplanner.files.geojson import OPENING_LENGTH, is_json, read_json_grids
from evplanner.files.grid import MOST_FILE_BYTES, Grid, check_bytes, check_extent
from evplanner.files.layout import table_in
from evplanner.files.sample_paths import sample_paths
from evplanner.files.table import Table
from evplanner.files.text import read_text_grid
from evplanner.files.workbook import Wanted, is_workbook, read_workbook_grids
from evplanner.schema.numbers import Mark
from evplanner.wording import did_you_mean

EXTENSIONS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".geojson", ".json")


@dataclass(frozen=True)
class Choices:
    """The user's answers, where a guess was wrong or there could be none. None leaves it to the guess."""

    sheet: str | None = None
    """The name of the sheet that holds the demand."""
    header_row: int | None = None
    """The demand's row of headers, from 1, or 0 for none."""
    encoding: str | None = None
    decimal: Mark | None = None


def locate(source: str | Path) -> Path:
    """The path of the file or folder with this name, else that of the sample. An InputError if there is neither."""
    path = Path(source)
    known = sample_paths()
    try:
        if str(source) and path.exists():
            return path
    except (OSError, ValueError) as error:
        raise InputError(f"{source} cannot be opened: {error}.") from None
    if str(source) in known:
        return known[str(source)]
    hint = did_you_mean(str(source), known) or f" Check the path, or name a sample: {', '.join(known)}."
    raise InputError(f"There is no file, folder or sample called '{source}'.{hint}")


def read_bytes(path: Path) -> bytes:
    """A file's content, or an InputError that says why not: a folder, locked, unreadable or too large."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name the file that holds the table.")
    if path.name.startswith(("~$", ".~lock.")):
        raise InputError(f"{path.name} only marks a workbook as locked while it is open. Choose the workbook itself.")
    try:
        check_bytes(path.name, path.stat().st_size, MOST_FILE_BYTES)
        with path.open("rb") as file:
            # A pipe has no size to check beforehand, and may never end.
            content = file.read() if path.is_file() else file.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY):
            hint = "Close any program that holds it, or make a copy."
            raise InputError(f"{path} is locked, or you may not read it. {hint}") from None
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None
    check_bytes(path.name, len(content), MOST_FILE_BYTES)
    return content


def read_grids(path: Path, notes: list[str], encoding: str | None = None, wanted: Wanted = list) -> list[Grid]:
    """The raw sheets of a workbook, a GeoJSON file or a text file, told apart by content. Guesses go to `notes`."""
    try:
        content = read_bytes(path)
        if is_workbook(content):
            return read_workbook_grids(content, path.name, wanted)
        opening = content[:OPENING_LENGTH].decode("latin-1").lstrip("\xef\xbb\xbf")
        if not is_json(opening):
            lines = max(content.count(b"\n"), content.count(b"\r"))
            check_extent(path.name, lines, 0)
        text = decoded(content, path.name, notes, encoding)
        if is_json(text):
            return read_json_grids(text, path.stem, path.name, notes)
        return [read_text_grid(text, path.stem, path.name)]
    except MemoryError:
        raise InputError(f"{path.name} needs more memory than is free. Save only what is needed.") from None


def read_tables(path: Path, notes: list[str], wanted: Wanted = list) -> list[Table]:
    """The table in each sheet of a file that has one, with its header guessed."""
    return [table for table in map(table_in, read_grids(path, notes, wanted=wanted)) if table.header]
