"""Giving each row of one table the columns of the row of another that has the same key."""

from dataclasses import dataclass, field, fields

import numpy as np

from evplanner.building.headers import find_header
from evplanner.building.outlines import outline_column, outlines_in
from evplanner.building.records import BuildLog
from evplanner.errors import InputError, Place
from evplanner.files.table import Table
from evplanner.importing.filtering import loose_key, only, with_columns
from evplanner.importing.request import Join
from evplanner.messages import msg
from evplanner.model.frame import Frame
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import key_of
from evplanner.wording import listing

_LEAST_MATCHED_SHARE = 0.5
"""Of the rows of either table. With fewer, the keys are not of one kind."""
_KEYS_SHOWN = 3
_ROWS_COMPARED = 5000


@dataclass
class JoinedTable(Table):
    """A cell that came from the other table keeps its address there."""

    other: Table | None = None
    other_rows: dict[int, int] = field(default_factory=dict)
    other_columns: dict[int, int] = field(default_factory=dict)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        """As a Table's."""
        if self.other and column in self.other_columns and (row == -1 or row in self.other_rows):
            return self.other.place(self.other_rows.get(row, row), self.other_columns[column])
        return super().place(row, None if column in self.other_columns else column)


def _keys(table: Table, column: int) -> dict[int, str]:
    return {row: cell_text(table.rows[row][column]) for row in table.filled_rows()}


def key_columns(table: Table, other: Table, join: Join) -> tuple[int, int]:
    """As the join names them. If it names none: of the headers that both have, the one whose keys match most."""
    if join.header:
        return find_header(table, join.header), find_header(other, join.its_header or join.header)
    theirs = {key_of(header): at for at, header in enumerate(other.header) if header}
    pairs = [(at, theirs[key_of(header)]) for at, header in enumerate(table.header) if key_of(header) in theirs]
    if not pairs:
        message = msg(
            "{0} and {1} have no header in common. Say which columns hold the same ids.", table.file, other.file
        )
        raise InputError(message, flag="Use --on HEADER=ITS_HEADER.")

    def shared(pair: tuple[int, int]) -> int:
        ours, its = (
            {loose_key(cell_text(row[at])) for row in each.rows[:_ROWS_COMPARED]}
            for each, at in zip((table, other), pair, strict=True)
        )
        return len(ours & its)

    return max(pairs, key=shared)


def joined(
    table: Table, other: Table, columns: tuple[int, int], counts: bool, log: BuildLog, several: int | None = None
) -> Table:
    """`columns` hold the keys. If it `counts`, the one new column is vehicles: the other's rows that have the key.

    `several` is then a column that says how many vehicles a row stands for.
    """
    keys = _keys(table, columns[0])
    its_keys = _keys(other, columns[1])
    rows_of = _rows_by_key(keys, its_keys)
    matched = {row: rows_of[key] for row, key in keys.items() if key in rows_of}
    used = {each for rows in rows_of.values() for each in rows}
    unmatched = [key or "(blank)" for row, key in keys.items() if row not in matched]
    unused = [key or "(blank)" for row, key in its_keys.items() if row not in used]
    header = table.header[columns[0]]
    if max(len(matched) / len(keys), len(used) / len(its_keys)) < _LEAST_MATCHED_SHARE:
        raise InputError(
            msg(
                "Only {0:,} of the {1:,} rows of {2} find a match in {3}. Its '{4}' has {5}, where '{6}' has {7}. "
                "Join on two columns that hold the same ids.",
                len(matched),
                len(keys),
                table.file,
                other.file,
                header,
                listing(unmatched, _KEYS_SHOWN),
                other.header[columns[1]],
                listing(unused, _KEYS_SHOWN),
            )
        )
    log.notes.append(
        msg(
            "Joined on '{0}': {1:,} of the {2:,} rows of {3} have a match.", header, len(matched), len(keys), table.file
        )
    )
    if unused:
        log.warnings.append(
            msg(
                "{0}: rows that match none of {1} are not used: {2:,} of {3:,} ({4}).",
                other.file,
                table.file,
                len(unused),
                len(its_keys),
                listing(list(dict.fromkeys(unused))),
            )
        )
    if counts and several is not None:
        _check_unique(other, columns[1], rows_of)
        cells = [other.rows[matched[row][0]][several] if row in matched else 0 for row in range(len(table.rows))]
        return with_columns(table, {"vehicles": cells})
    if counts:
        return with_columns(table, {"vehicles": [len(matched.get(row, ())) for row in range(len(table.rows))]})
    if unmatched:
        log.warnings.append(
            msg(
                "{0}: rows that have no match in {1}: {2:,} of {3:,} ({4}).",
                table.file,
                other.file,
                len(unmatched),
                len(keys),
                listing(unmatched),
            )
        )
    _check_unique(other, columns[1], rows_of)
    return _widened(table, other, columns[1], {row: rows[0] for row, rows in matched.items()})


def with_one_row_a_key(table: Table, key: int, log: BuildLog) -> Table:
    """For a count that was joined, and would stand in every row that has its key. An area keeps its largest part."""
    rows_of: dict[str, list[int]] = {}
    for row, text in _keys(table, key).items():
        rows_of.setdefault(text, []).append(row)
    repeated = {text: rows for text, rows in rows_of.items() if text and len(rows) > 1}
    if not repeated:
        return table
    if outline_column(table) is None:
        text, (first, second, *_) = next(iter(repeated.items()))
        raise InputError(
            msg(
                "'{0}' is also in {1}, so its count from the other table would be taken twice. Keep one row for "
                "each id.",
                text,
                table.place(first, key).cell,
            ),
            table.place(second, key),
        )
    import shapely

    sizes = np.nan_to_num(shapely.area(outlines_in(table, Frame())))
    smaller = {row for rows in repeated.values() for row in rows if row != max(rows, key=sizes.__getitem__)}
    log.warnings.append(
        msg("{0}: an area of several parts is counted once, at the largest: {1}.", table.file, listing(list(repeated)))
    )
    return only(table, [row not in smaller for row in range(len(table.rows))])


def _rows_by_key(keys: dict[int, str], its_keys: dict[int, str]) -> dict[str, list[int]]:
    """The other table's rows for each of our keys: those that have it exactly, or else loosely."""
    ours = set(keys.values()) - {""}
    rows_of: dict[str, list[int]] = {}
    loosely: dict[str, list[int]] = {}
    for row, key in its_keys.items():
        if key in ours:
            rows_of.setdefault(key, []).append(row)
        else:
            loosely.setdefault(loose_key(key), []).append(row)
    return {key: loosely[loose_key(key)] for key in ours if loose_key(key) in loosely} | rows_of


def _check_unique(other: Table, column: int, rows_of: dict[str, list[int]]) -> None:
    if repeated := min((rows for rows in rows_of.values() if len(rows) > 1), default=None):
        first = other.place(repeated[0], column).cell
        raise InputError(
            msg(
                "'{0}' is also in {1}, so the join cannot tell which row is meant. Keep one row for each id, with "
                "a filter; or choose the column whose figures add up; or count the rows, if each is one vehicle.",
                cell_text(other.rows[repeated[0]][column]),
                first,
            ),
            other.place(repeated[1], column),
            "Use --where HEADER=VALUE, --column vehicles=HEADER or --count-rows.",
        )


def _widened(table: Table, other: Table, key: int, row_of: dict[int, int]) -> JoinedTable:
    columns: dict[str, list[Cell]] = {}
    sources = {}
    for at, header in enumerate(other.header):
        if at == key or not header:
            continue
        while header in table.header or header in columns:
            header += " 2"
        sources[len(table.header) + len(columns)] = at
        columns[header] = [other.rows[row_of[row]][at] if row in row_of else None for row in range(len(table.rows))]
    wide = with_columns(table, dict(columns))
    own = {each.name: getattr(wide, each.name) for each in fields(Table)}
    # Commas between cells say that decimals have points, but only of the file that has them.
    own["delimiter"] = other.delimiter if table.delimiter in ("", other.delimiter) else ""
    return JoinedTable(**own, other=other, other_rows=row_of, other_columns=sources)
