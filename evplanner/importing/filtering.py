"""Keeping some of a table's rows. The others become blank, so that every cell keeps its address."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from evplanner.building.headers import find_header
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.request import RowFilter
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import key_of
from evplanner.wording import did_you_mean, listing

_Table = TypeVar("_Table", bound=Table)
_VALUES_LISTED = 8
_VALUES_COMPARED = 2000


def loose_key(text: str) -> str:
    """What is left of a key after Excel: no case, no spacing, no leading zeros, and no .0 at its end.

    The US census puts the kind of area before its code, as in 1400000US, and its maps do not.
    """
    text = unicodedata.normalize("NFKC", text)
    number = re.fullmatch(r"(?:\w{7}US)?0*(\d+)(\.0+)?", text)
    return number[1] if number else " ".join(text.casefold().split())


def has_header(table: Table, header: str) -> bool:
    """Whether a column has it, whatever its case and spacing."""
    return key_of(header) in map(key_of, table.header)


def value_counts(table: Table, column: int) -> Counter[str]:
    """How many filled rows have each text in the column."""
    return Counter(cell_text(table.rows[row][column]) for row in table.filled_rows())


def matches(table: Table, rule: RowFilter, warnings: list[str]) -> list[bool]:
    """For each row. A value that no row has gets a warning; an InputError if that is true of them all."""
    column = find_header(table, rule.header)
    present = value_counts(table, column)
    by_key: dict[str, set[str]] = {}
    for text in present:
        by_key.setdefault(loose_key(text), set()).add(text)
    # A comma separates values, unless it is part of one.
    values = [
        part.strip() for text in rule.values for part in ([text] if loose_key(text) in by_key else text.split(","))
    ]
    missing = [value for value in values if loose_key(value) not in by_key]
    if missing:
        common = [text for text, _ in present.most_common(_VALUES_COMPARED) if text]
        containing = next((text for text in common if missing[0].casefold() in text.casefold()), None)
        hint = msg(" Did you mean {0}?", containing) if containing else did_you_mean(missing[0], common)
        message = msg("No row has '{0}' under '{1}'.", listing(missing, joiner="or"), table.header[column])
        message += hint or msg(" Its values are {0}.", listing(common, _VALUES_LISTED))
        if len(missing) == len(values):
            raise InputError(message, table.place())
        warnings.append(message)
    wanted = {text for value in values for text in by_key.get(loose_key(value), ())}
    # Where the column has both 01 and 1, they are different codes.
    wanted -= {text for text in wanted if text.isdigit() and text not in values and by_key[loose_key(text)] & {*values}}
    return [(cell_text(row[column]) in wanted) != rule.is_negated for row in table.rows]


def only(table: _Table, kept: Sequence[bool]) -> _Table:
    """The table with the other rows blank."""
    blank: list[Cell] = [None] * len(table.header)
    return replace(table, rows=[row if keep else blank for row, keep in zip(table.rows, kept, strict=True)])


def filtered(table: _Table, rules: Sequence[RowFilter], notes: list[str], warnings: list[str]) -> _Table:
    """The rows that pass every rule. An InputError if there are none."""
    for rule in rules:
        before = len(table.filled_rows())
        table = only(table, matches(table, rule, warnings))
        if table.is_empty:
            raise InputError(msg("The filter on '{0}' leaves no row. Widen it.", rule.header), table.place())
        notes.append(
            msg(
                "{0}: the filter on '{1}' keeps {2:,} of {3:,} rows.",
                table.file,
                rule.header,
                len(table.filled_rows()),
                before,
            )
        )
    return table


def with_columns(table: _Table, columns: dict[str, Sequence[Cell]]) -> _Table:
    """The table with these columns at its right. A blank row stays blank."""
    filled = set(table.filled_rows())
    blank: list[Cell] = [None] * (len(table.header) + len(columns))
    rows = zip(table.rows, *columns.values(), strict=True)
    widened = [[*row, *more] if at in filled else blank for at, (row, *more) in enumerate(rows)]
    return replace(table, header=[*table.header, *columns], rows=widened)
