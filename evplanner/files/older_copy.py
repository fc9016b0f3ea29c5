"""Whether a file that is about to be replaced holds something that the new one lacks."""

import itertools
import os
import re
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple

from evplanner.errors import InputError
from evplanner.files.books import holds_results, is_export, without_results
from evplanner.files.opening import read_grids
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.sheets import result_sheet

_TYPED_BY_THE_USER = ("name_", "weight_", "report_title", "report_organisation")
"""How the keys of such rows of the sheet Run begin."""
_PDF_SUBJECT = re.compile(rb"^/(?:Title|Creator) \(.*\)$", re.MULTILINE)
"""In one of our reports, the creator has the fingerprint of the study."""


class Stamp(NamedTuple):
    """What tells one saved state of a file from the next."""

    inode: int
    size: int
    changed_ns: int


def stamp_of(path: Path) -> Stamp | None:
    """Return the file's stamp, or None if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return Stamp(status.st_ino, status.st_size, status.st_mtime_ns)


def is_as_we_wrote_it(path: Path) -> bool:
    """Whether no other program has saved the workbook since evplanner did, going by its document properties.

    If so, it holds no formula, format or chart of the user's.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            core, program = (archive.read(f"docProps/{name}.xml") for name in ("core", "app"))
    except (OSError, KeyError, zipfile.BadZipFile, zlib.error):
        return False
    times = re.findall(rb'W3CDTF">([^<]*)', core)
    return b"lastModifiedBy>evplanner<" in core and len(set(times)) == 1 and b"<AppVersion>12.0000<" in program


def holds_more(old: Path, new: Path, edited_from: Stamp | None) -> bool:
    """Whether a workbook or a PDF holds something that `new`, which is to replace it, lacks.

    `edited_from` is the stamp of the file that the new one is an edit of. What that edit removes is meant to go.
    """
    if not old.is_file() or not old.stat().st_size:
        return False
    if old.suffix.lower() == ".pdf":
        content = old.read_bytes()
        is_of_the_same = _PDF_SUBJECT.findall(content) == _PDF_SUBJECT.findall(new.read_bytes())
        # A viewer saves its comments as an update after the file's first end.
        return not is_of_the_same or content.count(b"%%EOF") > 1
    if not is_as_we_wrote_it(old):
        return True
    if edited_from is not None and edited_from == stamp_of(old):
        return holds_results(old) and not holds_results(new)
    return not _is_within(old, new)


def free_name_beside(path: Path) -> Path:
    """Return a path in the file's folder that nothing has yet, such as 'plans (old).xlsx'."""
    endings = itertools.chain([" (old)"], (f" (old {number})" for number in itertools.count(2)))
    return next(each for ending in endings if not os.path.lexists(each := path.with_stem(path.stem + ending)))


def _is_within(old: Path, new: Path) -> bool:
    """A solver's plans for the very same study give way to newer ones. The user's own plans do not."""
    try:
        before = _sheets(old)
        after = _sheets(new)
    except InputError:
        return False
    run = before.pop("Run", [])
    ranking = before.pop("Ranking", []) if run else []
    if run and "Run" in after and not _has_own_plans(run, len(ranking) - 1):
        del before["Stations"]
    typed = (row for row in run if cell_text(row[-1]).startswith(_TYPED_BY_THE_USER) and row[1])
    has_what_was_typed = all(row in after.get("Run", ()) for row in typed)
    return has_what_was_typed and all(after.get(name) == rows for name, rows in before.items())


def _sheets(path: Path) -> dict[str, list[list[Cell]]]:
    """The cells of the study's sheets, and of an export's Run, Stations and Ranking."""
    results: dict[str, str] = {}

    def wanted(names: list[str]) -> list[str]:
        if is_export(names):
            kept = (name for name in names if result_sheet(name) in ("Run", "Stations", "Ranking"))
            results.update({name: str(result_sheet(name)) for name in kept})
        return [*without_results(names), *results]

    return {results.get(grid.name, grid.name): grid.rows for grid in read_grids(path, [], wanted=wanted)}


def _has_own_plans(run: list[list[Cell]], plans: int) -> bool:
    facts = {cell_text(row[-1]): cell_text(row[1]) for row in run}
    return not facts.get("solver") or facts.get("ranked") != str(plans)
