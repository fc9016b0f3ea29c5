"""A table with codes and no places, as new figures for the demand that has those codes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.building.demand import COUNTS, count_headers
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.layout import is_figure
from evplanner.files.table import Table
from evplanner.importing import merging
from evplanner.importing.filtering import loose_key
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import key_of
from evplanner.schema.sheets import COORDINATES, DEMAND, OUTLINE
from evplanner.wording import listing, named

_LEAST_MATCHED_SHARE = 0.5
_CODE_WORDS = ("id", "code", "area", "zone", "tract", "ward", "district", "代码", "编号")


def _keys(table: Table, column: int) -> list[str]:
    return [loose_key(cell_text(row[column])) for row in table.rows]


def _may_hold_codes(table: Table, column: int) -> bool:
    """Small counts would match row numbers by chance."""
    is_named_so = any(word in key_of(table.header[column]) for word in _CODE_WORDS)
    return is_named_so or not all(is_figure(row[column]) for row in table.first_rows(5))


def key_columns(table: Table, demand: Table) -> tuple[int, int] | None:
    """Return the column of each in which most codes match, or None if under half of either side's do."""
    ours, theirs = (
        {at: set(_keys(each, at)) - {""} for at in range(len(each.header)) if _may_hold_codes(each, at)}
        for each in (table, demand)
    )
    matched = {(one, other): len(ours[one] & theirs[other]) for one in ours for other in theirs}
    best = max(matched, key=matched.__getitem__, default=None)
    if best is None or not matched[best]:
        return None
    return best if matched[best] >= _LEAST_MATCHED_SHARE * min(len(ours[best[0]]), len(theirs[best[1]])) else None


def update(target: Target, old: Rows, table: Table, keys: tuple[int, int], categories: Sequence[str]) -> int:
    """Give each point the figures of its code's row, and return how many have one. A blank changes nothing.

    A count is shared among the points of one code as their demand is already.
    """
    log = target.log
    placing = {"id", OUTLINE.name, *(each.name for each in COORDINATES)}
    fields = [each for each in target.fields(old.table) if each.name not in placing]
    fields += [each for each in DEMAND.columns if each.name not in {*placing, *(one.name for one in fields)}]
    chosen = {name: at for name, at in table.chosen.items() if name not in placing}
    unrequired = [replace(each, required=False, default=None) for each in fields]
    records = Records(replace(table, chosen=chosen), unrequired, BuildLog()).raise_first_error()
    codes = [loose_key(cell_text(cell)) for cell in records.cells(keys[0])]
    merging.check_unique(table, [(cell_text(cell),) for cell in records.cells(keys[0])], records.rows)
    columns: dict[str, list[Cell]] = {name: records[name] for name, at in records.columns.items() if at != keys[0]}
    taken = {keys[0], *records.columns.values()}
    columns |= {
        header: records.cells(at)
        for at, header in enumerate(table.header)
        if header and at not in taken and header not in (*categories, *columns, "id", *old.axes)
    }
    _check_counts(table, old.table, columns)
    record_of = {code: at for at, code in enumerate(codes) if code}
    record = np.array([record_of.get(code, -1) for code in _keys(old.table, keys[1])])
    parts = _parts(old, record)
    counts = count_headers(Table(DEMAND.name, list(columns), []))
    updated = {}
    for header, cells in columns.items():
        new = [None if at < 0 else cells[at] for at in record.tolist()]
        if header in counts:
            new = [
                cell * part if isinstance(cell, int | float) else cell for cell, part in zip(new, parts, strict=True)
            ]
        updated[header] = [was if cell is None else cell for was, cell in zip(old.cells(header), new, strict=True)]
    old.table.set_columns(updated)
    target.put(old.table)
    log.notes.append(
        msg(
            "{0} has no places, so it is matched to the demand by '{1}'. It brings {2}.",
            table.file,
            old.table.header[keys[1]],
            listing(list(columns), 8),
        )
    )
    if unmatched := [cell_text(name) for name, at in zip(old.cells("id"), record, strict=True) if at < 0]:
        log.warnings.append(
            msg("Demand: {0} has no row for {1}, so nothing changes there.", table.file, named("point", unmatched))
        )
    if unused := np.setdiff1d(np.arange(len(codes)), record).tolist():
        shown = listing([cell_text(records.cells(keys[0])[at]) or "(blank)" for at in unused[:6]])
        log.warnings.append(
            msg(
                "{0}: rows that match none of Demand are not used: {1:,} of {2:,} ({3}).",
                table.file,
                len(unused),
                len(codes),
                shown,
            )
        )
    return len(record) - len(unmatched)


def _check_counts(table: Table, demand: Table, columns: dict[str, list[Cell]]) -> None:
    """Of vehicles, cars and people only the first counts, so a later one would change nothing."""
    if not columns:
        raise InputError("The file has nothing but codes. Choose one that has figures too.", table.place())
    has, brings = ([name for name in COUNTS if name in headers] for headers in (demand.header, columns))
    if has and brings and COUNTS.index(brings[0]) > COUNTS.index(has[0]):
        raise InputError(
            msg(
                "The file gives {0}, but Demand counts {1}. Choose the column that has the new {1}, or remove that"
                " column from Demand.",
                brings[0],
                has[0],
            ),
            table.place(),
            msg("Use --column {0}=HEADER.", has[0]),
        )


def _parts(demand: Rows, record: np.ndarray) -> list[float]:
    """Each point's part of its code's demand. Where that has none, they get equal parts."""
    header = next(iter(count_headers(demand.table)), "")
    weights = np.array([cell if isinstance(cell, int | float) else 0.0 for cell in demand.cells(header)], dtype=float)
    weights = np.where(np.bincount(record + 1, weights)[record + 1] > 0, weights, 1.0)
    return (weights / np.bincount(record + 1, weights)[record + 1]).tolist()
