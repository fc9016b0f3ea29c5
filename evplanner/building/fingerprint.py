"""The hash by which an export knows that its study was not edited, so that what was proven still holds."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from evplanner.building.reading import book_as_saved
from evplanner.building.scenarios import CHANGES
from evplanner.building.study import build_study
from evplanner.building.upgrade import later_columns, later_sheets, stated_format
from evplanner.files.books import find_sheets
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.schema.chinese import ENGLISH_NAMES
from evplanner.schema.field import Cell, Field, cell_text, known_name
from evplanner.schema.settings import FORMAT
from evplanner.schema.sheets import SCENARIOS, SETTINGS_SHEET, SHEETS
from evplanner.scoring.evaluator import Evaluation


def fingerprint(tables: Mapping[str, Table], plans: Iterable[Evaluation]) -> str:
    """Return a hash of the declared sheets among the tables, and of the plans' designs."""
    yearly = (plan for each in plans for plan in (*each.plan.earlier, each.plan))
    designs = ([(station.site, station.design) for station in plan.stations] for plan in yearly)
    digest = hashlib.sha256(ascii(sorted(map(ascii, designs))).encode())
    for table in (table for name, table in tables.items() if name in SHEETS):
        digest.update(ascii(table.header).encode())
        for row in table.rows:
            texts = (f"{cell:.10g}" if type(cell) in (int, float) else cell_text(cell) for cell in row)
            digest.update("\t".join(texts).encode(errors="replace") + b"\n")
    return f"sha256 {digest.hexdigest()[:16]}"


def was_found_for(study: Study, plans: tuple[Evaluation, ...], path: Path, saved: str | None) -> bool:
    """Whether the export at `path`, whose fingerprint is `saved`, was made for this study and these plans."""
    now = fingerprint(study.tables, plans)
    if now == saved:
        return True
    # An upgrade changes the sheets, so an older export is checked as it lies in its file.
    book = book_as_saved(*find_sheets(path))
    format = stated_format(book) or FORMAT
    is_unedited = format < FORMAT and fingerprint(dict(_in_english(book, format)), plans) == saved
    return is_unedited and fingerprint(build_study(book).tables, plans) == now


def _in_english(book: Book, format: int) -> Iterator[tuple[str, Table]]:
    """The declared sheets of a book that evplanner wrote in this format, in either language."""
    for name, table in book.tables.items():
        if name not in SHEETS or name in later_sheets(format):
            continue
        declared = {each.name: each for each in SHEETS[name].columns if each.name not in later_columns(format, name)}
        fields = [declared.get(ENGLISH_NAMES.get(header, header)) for header in table.header]
        header = [field.name if field else header for field, header in zip(fields, table.header, strict=True)]
        rows = [list(map(_english_value, fields, row)) for row in table.rows]
        for row in rows if name in (SETTINGS_SHEET.name, SCENARIOS.name) else ():
            setting, value = map(header.index, ("setting", "value"))
            row[setting] = known_name(cell_text(row[setting]))
            row[value] = _english_value(CHANGES.get(str(row[setting])), row[value])
        yield name, replace(table, header=header, rows=rows)


def _english_value(field: Field | None, cell: Cell) -> Cell:
    if field is None or field.kind not in ("choice", "yes_no", "metrics") or not cell:
        return cell
    return ", ".join(ENGLISH_NAMES.get(word, word) for word in str(cell).split(", "))
