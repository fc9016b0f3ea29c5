"""New rows after a sheet's own. Nothing that is there is lost, and nothing stands twice."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from evplanner.building.city import name_key
from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.target import Rows
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text
from evplanner.wording import listing

KEYS = {
    "Chargers": ("name",), "Levels": ("name",), "Profile": ("hour", "use"), "Distances": ("demand", "site"),
    "Substations": ("id",), "Districts": ("name",), "Years": ("year",), "Scenarios": ("scenario", "setting"),
    "Sites": ("id",), "Uses": ("name",), "Targets": ("metric", "use", "where", "year"),
}  # fmt: skip
"""In these sheets, a new row that has an old one's key brings that row's new values."""
_PLACE_DECIMALS = 5
"""Of a degree or a km: about a metre, or less."""
_ID_PREFIXES = {"rival": "R", "existing": "E"}


def stacked(*tables: Table) -> Table:
    """The rows of each, under the headers of all. A header that a table repeats has a column for each time."""
    labels = [_labels(table.header) for table in tables]
    every = list(dict.fromkeys(itertools.chain(*labels)))
    rows: list[list[Cell]] = []
    for table, own in zip(tables, labels, strict=True):
        source = [own.index(label) if label in own else None for label in every]
        rows += (
            table.rows if own == every else ([None if at is None else row[at] for at in source] for row in table.rows)
        )
    return Table(tables[0].name, [header for header, _ in every], rows)


def _labels(header: list[str]) -> list[tuple[str, int]]:
    return [(text, header[:at].count(text)) for at, text in enumerate(header)]


def in_frame_of(old: Rows, new: Rows) -> Rows:
    """The new rows with their coordinates in the old ones' system, and under their headers."""
    if not (old.axes and new.axes) or (old.axes, old.frame) == (new.axes, new.frame):
        return new
    table = new.table.copy()
    table.header = [old.axes[new.axes.index(header)] if header in new.axes else header for header in table.header]
    for header, figures in zip(old.axes, old.frame.to_own(new.xy).T.tolist(), strict=True):
        table.set_column(header, figures)
    return replace(new, table=table, frame=old.frame, axes=old.axes)


def place_keys(rows: Rows) -> list[tuple[float, float]]:
    """Equal for rows at one place."""
    return list(map(tuple, np.nan_to_num(rows.xy).round(_PLACE_DECIMALS).tolist()))


def _texts(rows: Rows, headers: Sequence[str]) -> Iterator[tuple[str, ...]]:
    columns = (
        [f"{cell:.10g}" if type(cell) in (int, float) else cell_text(cell) for cell in rows.cells(each)]
        for each in headers
    )
    return zip(*columns, strict=True)


def without_repeats(old: Rows, new: Rows, log: BuildLog) -> Rows:
    """Less the rows that the sheet has already, in all but their id."""
    headers = [header for header in new.table.header if header != "id" or not new.axes]
    there = Counter(_texts(old, headers))
    kept = []
    for at, texts in enumerate(_texts(new, headers)):
        there[texts] -= 1
        if there[texts] < 0:
            kept.append(at)
    if repeats := len(new.table.rows) - len(kept):
        log.warnings.append(
            msg("{0}: rows that the study has already are not added again: {1:,}.", new.table.name, repeats)
        )
    return new.taken(kept)


def free_ids(taken: set[str], wanted: Sequence[Cell]) -> list[str]:
    """Each wanted id, with a number after it if it is taken."""
    ids = list(map(cell_text, wanted))
    in_use = taken | set(ids)
    for at, name in enumerate(ids):
        if name in taken:
            ids[at] = next(each for number in itertools.count(2) if (each := f"{name}-{number}") not in in_use)
            in_use.add(ids[at])
    return ids


def with_own_ids(old: Rows | None, new: Rows, log: BuildLog) -> Rows:
    """Row numbers go on from the old ones, after a letter for a rival or an existing station."""
    taken = set(map(cell_text, old.cells("id"))) if old else set()
    if new.is_numbered:
        prefixes = [_ID_PREFIXES.get(cell_text(status), "") for status in new.cells("status")]
        unused = {prefix: _unused_numbers(prefix, taken) for prefix in set(prefixes)}
        ids = [next(unused[prefix]) for prefix in prefixes]
    else:
        ids = free_ids(taken, new.cells("id"))
        if renamed := [name for name, was in zip(ids, new.cells("id"), strict=True) if name != was]:
            log.warnings.append(msg("{0}: new rows whose id was taken are now {1}.", new.table.name, listing(renamed)))
    table = replace(new.table, header=list(new.table.header))
    table.set_column("id", list(ids))
    return replace(new, table=table)


def _unused_numbers(prefix: str, taken: set[str]) -> Iterator[str]:
    return (name for number in itertools.count(1) if (name := f"{prefix}{number}") not in taken)


def check_unique(table: Table, keys: Sequence[tuple[str, ...]], rows: Sequence[int]) -> None:
    """Raise an InputError at the first key that stands twice. `rows` has each key's row of the table."""
    first: dict[tuple[str, ...], int] = {}
    for key, row in zip(keys, rows, strict=True):
        if first.setdefault(key, row) != row:
            also = table.place(first[key]).row
            raise InputError(
                msg("'{0}' is also in row {1}. Keep one.", ", ".join(filter(None, key)), also), table.place(row)
            )


def keys_of(rows: Rows) -> list[tuple[str, ...]]:
    """Names that differ only in case or spaces are one district, substation or use."""
    keys = _texts(rows, KEYS[rows.table.name])
    return (
        [tuple(map(name_key, key)) for key in keys]
        if rows.table.name in ("Districts", "Substations", "Uses")
        else list(keys)
    )


def updated(old: Rows, new: Rows, log: BuildLog) -> Table:
    """For a sheet of KEYS. A blank cell changes nothing."""
    table = stacked(old.table, new.table)
    rows = table.rows[: len(old.table.rows)]
    row_of = {key: at for at, key in enumerate(keys_of(old))}
    changed = []
    for key, row in zip(keys_of(new), table.rows[len(rows) :], strict=True):
        if key not in row_of:
            rows.append(row)
            continue
        cells = list(zip(table.header, rows[row_of[key]], row, strict=True))
        merged = [was if cell is None or header in KEYS[table.name] else cell for header, was, cell in cells]
        if any(was not in (None, cell) for (_, was, _), cell in zip(cells, merged, strict=True)):
            changed.append(", ".join(filter(None, key)))
        rows[row_of[key]] = merged
    if changed:
        log.warnings.append(
            msg("{0}: the file's values take the place of the study's for {1}.", table.name, listing(changed))
        )
    return replace(table, rows=rows)


def one_row_each(rows: Rows, groups: Sequence[list[int]]) -> Rows:
    """A row for each group of rows, with only the columns that are the same throughout every group."""
    table = rows.table
    constant = [
        at
        for at in range(len(table.header))
        if all(table.rows[row][at] == table.rows[group[0]][at] for group in groups for row in group[1:])
    ]
    first = rows.taken([group[0] for group in groups])
    first.keep_columns(constant)
    first.table = first.table.copy()
    return first


def groups_by(keys: Sequence[object]) -> list[list[int]]:
    """The indices that have each key, in the order of first appearance."""
    groups: dict[object, list[int]] = {}
    for at, key in enumerate(keys):
        groups.setdefault(key, []).append(at)
    return list(groups.values())


def rows_by_code(table: Table, column: int) -> list[list[int]]:
    """Return the filled rows that have each text in this column, in the order of first appearance."""
    rows = table.filled_rows()
    return [[rows[at] for at in group] for group in groups_by([cell_text(table.rows[row][column]) for row in rows])]


def varying_columns(table: Table, groups: Sequence[Sequence[int]]) -> list[int]:
    """Return the columns in which the rows of some group differ."""
    return [
        at
        for at in range(len(table.header))
        if any(table.rows[row][at] != table.rows[group[0]][at] for group in groups for row in group)
    ]
