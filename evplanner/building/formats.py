"""What a workbook of an earlier format holds that only the latest would use."""

from collections.abc import Iterator
from dataclasses import replace

from evplanner.building.headers import candidates
from evplanner.errors import Offer
from evplanner.files.table import Book, Table
from evplanner.schema.field import is_blank
from evplanner.schema.settings import FORMAT
from evplanner.schema.sheets import SHEETS, Sheet, known_sheet
from evplanner.wording import listing


def offers_of_format(book: Book, format: int) -> Iterator[Offer]:
    """The latest format, where filled columns stay the user's own in this one."""
    found = [
        f"{header} ({name})"
        for name, sheet in SHEETS.items()
        if sheet.since <= format and (table := book.filled(name))
        for header in _later_headers(table, sheet, format)
    ]
    sheets = [name for name in book.tables if book.filled(name) and known_sheet(name) != known_sheet(name, format)]
    what = " and ".join(kind for kind, names in (("sheets", sheets), ("columns", found)) if names)
    if what:
        message = (
            f"The workbook has format {format}, so these {what} are your own and change nothing: "
            f"{listing([*sheets, *found], most=12)}. To put them to use, set format to {FORMAT}."
        )
        yield Offer(message, "format", FORMAT)


def adopt_later_sheets(book: Book, format: int) -> None:
    """Give their declared names to the sheets that were read as the user's own, before the format was raised."""
    for name, table in list(book.tables.items()):
        declared = known_sheet(name, format)
        if declared and SHEETS[declared].since > 1 and not book.filled(declared):
            del book.tables[name]
            book.tables[declared] = replace(table, name=declared)


def _later_headers(table: Table, sheet: Sheet, format: int) -> list[str]:
    # With vehicles in every row, as this format requires, a population would not be used either.
    later = [column.name for column in sheet.columns if column.since > format and column.name != "population"]
    found = candidates(table, sheet.columns) if later else {}
    columns = (found[name][0] for name in later if name in found)
    return [table.header[at] for at in columns if not all(is_blank(row[at]) for row in table.rows)]
