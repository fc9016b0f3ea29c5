"""A column's cells as values, in its header's unit and its table's way of writing numbers."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.progress import CHECKING, counted_off
from evplanner.schema.field import LARGEST, Cell, Field, cell_text
from evplanner.schema.numbers import Mark, mark_shown, tidied, to_number, two_way_mark
from evplanner.wording import exact_figure

_CELLS_LOOKED_AT = 2000
_OFTEN_IN_THOUSANDS = ("vehicles", "people", "money", "money a year", "visits a day", "vehicles a day")
_ROWS_LOOKED_AT = 200
_DIGITS_IN_A_GROUP = 3


def _marks_shown(cells: Iterable[Cell], has_thousands: bool = True) -> set[str]:
    """The decimal marks that these cells prove. Where there can be no thousands, 1,234 proves one too."""
    texts = [cell for cell in cells if isinstance(cell, str) and not cell.isdigit()][:_CELLS_LOOKED_AT]
    if has_thousands:
        return {mark for mark in map(mark_shown, texts) if mark}
    return {mark_shown(text) or two_way_mark(text) for text in texts} - {""}


def decimal_mark(table: Table, column: int, numeric: dict[int, Field]) -> Mark | None:
    """How to read the column's 1,234 and 1.234, from its other figures and then from those of the other columns.

    `numeric` has the field of each column of numbers. None if no cell needs it, and an InputError if nothing says.
    """
    field = numeric[column]
    cells = [row[column] for row in table.rows]
    if table.decimal or not field.has_thousands:
        return table.decimal
    doubtful = (at for at, cell in enumerate(cells) if isinstance(cell, str) and _may_be_two_way(cell))
    first = next((at for at in doubtful if two_way_mark(str(cells[at]))), None)
    if first is None:
        return None
    text = str(cells[first])
    shown = _marks_shown(cells) or _marks_from_table(table, numeric, field, cells, two_way_mark(text))
    if len(shown) == 1:
        return "," if "," in shown else "."
    one, other_way = sorted(exact_figure(to_number(text, mark)).replace(",", "") for mark in (".", ","))
    mark = "point" if two_way_mark(text) == "." else "comma"
    message = msg(
        "{0} is '{1}', which could be {2} or {3}: the {4} may mark decimals or thousands. Write such figures "
        "in one of these ways.",
        field.name,
        text,
        one,
        other_way,
        mark,
    )
    raise InputError(message, table.place(first, column), "Or say --decimal point, or --decimal comma.")


def _marks_from_table(
    table: Table, numeric: dict[int, Field], field: Field, cells: list[Cell], doubtful_mark: str
) -> set[str]:
    """The decimal marks that the whole table suggests for a column whose own cells prove none."""
    shown: set[str] = set()
    for other, declared in numeric.items():
        shown |= _marks_shown((row[other] for row in table.rows), declared.has_thousands)
    if doubtful_mark == "," and not shown:
        # A file with commas between its cells has none in its decimals, and nobody writes twelve as 12,000.
        are_round = all(str(cell).rstrip().endswith("000") for cell in cells if two_way_mark(str(cell)))
        return {"."} if table.delimiter == "," or are_round else set()
    if doubtful_mark != "." or "," in shown:
        return shown
    # Coordinates copied from a map have points even where the counts beside them are written 1.200.
    return set() if field.unit in _OFTEN_IN_THOUSANDS and _may_be_grouped(table, field, cells) else {"."}


def _may_be_grouped(table: Table, field: Field, cells: list[Cell]) -> bool:
    """Whether figures such as 1.250 may have a point between their thousands. None of them proves a decimal point."""
    texts = [cell_text(cell) for cell in cells]
    whole = [text for text in texts if text.isdigit()]
    dotted = [text for text in texts if two_way_mark(text)]
    if any(len(text) > _DIGITS_IN_A_GROUP for text in whole) and table.delimiter == ",":
        return False
    # A program that writes every count with three decimals gives 181.254, which as a count is no place's vehicles.
    is_fractional = field.unit.startswith(("vehicles", "visits")) and not all(text.endswith("0") for text in dotted)
    return bool(whole) or not (is_fractional and any(text.index(".") >= _DIGITS_IN_A_GROUP for text in dotted))


def shared_mark(table: Table, columns: Sequence[int]) -> Mark | None:
    """The decimal mark of columns that all hold one kind of figure. With None, a cell such as 1,234 is refused."""
    shown = _marks_shown(row[column] for row in table.rows[:_ROWS_LOOKED_AT] for column in columns)
    if table.decimal or len(shown) != 1:
        return table.decimal
    return "," if "," in shown else "."


def with_mark_of_book(table: Table, column: int, others: Iterable[Table]) -> Table:
    """A sheet of settings has too few figures to show its decimal mark, so it takes the one that the others show."""
    cells = [row[column] for row in table.rows]
    if shared_mark(table, [column]) or not any(isinstance(cell, str) and two_way_mark(cell) for cell in cells):
        return table
    shown = _marks_shown(cell for other in others for row in other.rows[:_ROWS_LOOKED_AT] for cell in row)
    if shown == {","}:
        return replace(table, decimal=",")
    # Coordinates copied from a map have points even where amounts are written 250.000.
    has_dotted = any(isinstance(cell, str) and two_way_mark(cell) == "." for cell in cells)
    return replace(table, decimal=".") if shown == {"."} and table.delimiter == "," and not has_dotted else table


def check_two_ways(field: Field, cell: Cell, decimal: Mark | None) -> None:
    """Raise a ValueError for an amount such as 250.000, where nothing says which way to read it."""
    if decimal is None and field.unit in _OFTEN_IN_THOUSANDS and isinstance(cell, str) and two_way_mark(cell):
        one, other = sorted(exact_figure(to_number(cell, mark)).replace(",", "") for mark in (".", ","))
        raise ValueError(
            msg("{0} is '{1}', which could be {2} or {3}. Write one of these.", field.name, cell, one, other)
        )


def holds_percentages(header: str, cells: Sequence[Cell]) -> bool:
    """Whether a column of shares is headed %, and has figures such as 60 that do not say so themselves."""
    texts = [cell_text(cell) for cell in cells] if "%" in tidied(header) else []
    return not any("%" in tidied(text) for text in texts) and any(to_number(text) > 1 for text in texts)


def _may_be_two_way(text: str) -> bool:
    """A quick look, since most text is 12 or 114.0623."""
    if text.replace(".", "", 1).isdigit():
        return text[-4:-3] == "."
    return "," in tidied(text) or "." in tidied(text)


def parsed_column(
    field: Field, cells: Sequence[Cell], decimal: Mark | None, scale: float
) -> tuple[list[Any], list[tuple[int, str]]]:
    """The values, with None for each cell that cannot be used; and those cells, with the reasons."""
    if field.kind == "number" and decimal != ",":
        plain = _all_plain(field, cells, scale)
        if plain is not None:
            return plain, []
    values = []
    errors = []
    for index, cell in enumerate(counted_off(cells, CHECKING, total=len(cells))):
        try:
            values.append(field.parse(cell, decimal, scale))
        except ValueError as error:
            values.append(None)
            errors.append((index, str(error)))
    return values, errors


def _all_plain(field: Field, cells: Sequence[Any], scale: float) -> list[float] | None:
    """The fast path: the values if every cell is a plain number within the field's range, else None."""
    if any(cell is True or cell is False or (type(cell) is str and "_" in cell) for cell in cells):
        return None
    with suppress(TypeError, ValueError, OverflowError):
        values = np.array([float(cell) for cell in cells])
        if (np.abs(values) <= LARGEST).all():
            values *= scale
            high_enough = values > field.low if field.above_low else values >= field.low
            if (high_enough & (values <= field.high)).all():
                return values.tolist()
    return None
