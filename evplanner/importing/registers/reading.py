"""A register's table with a row for each station that drivers can use, and plain columns beside its own."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.layers import WGS84_AXES
from evplanner.files.table import Table
from evplanner.importing.filtering import only, with_columns
from evplanner.importing.mapping import columns_found
from evplanner.importing.registers.record import Record
from evplanner.importing.registers.stations import Station, station_of
from evplanner.messages import msg
from evplanner.progress import READING, counted_off
from evplanner.schema.field import Cell
from evplanner.schema.headings import key_of
from evplanner.schema.registers import PRIVATE, REASONS, Register, column_key
from evplanner.schema.sheets import COORDINATES
from evplanner.wording import listing

OPERATOR = "operator"
CHARGE_POINTS = "charge_points"
_ONE_STATION_DEGREES = 0.005
"""About 500 m. Rows with one id that lie farther apart are different stations."""
_PLACES_COMPARED = 20


class StationList(NamedTuple):
    """The table's `chosen` says where its id, its place and its power stand."""

    table: Table
    stations: dict[int, Station]
    """By row."""
    kept: list[int]
    """The other columns that go into Sites."""
    credit: str


def read_register(table: Table, register: Register, is_ours: bool, log: BuildLog) -> StationList:
    """The further rows of a station, and the stations that are left out, become blank. Our own may be private."""
    column_of = _columns_by_key(table)
    if len(table.rows) == register.page:
        log.warnings.append(
            msg(
                "{0} has just {1} places, so it is probably not all of them. {2} gives no more unless you ask with "
                "maxresults.",
                table.file,
                register.page,
                register.name,
            )
        )
    stations = _stations(table, register, column_of, log)
    reasons = {row: each.left_out for row, each in stations.items() if not (is_ours and each.left_out == PRIVATE)}
    counts = Counter(reasons.values())
    log.notes.append(
        msg("{0} is read as a list from {1}. Places in it: {2:,}.", table.file, register.name, len(stations))
    )
    log.warnings += [
        msg("{0}: left out as {1}: {2:,}.", table.file, each, counts[each]) for each in REASONS if counts[each]
    ]
    stations = {row: each for row, each in stations.items() if not reasons.get(row)}
    if not stations:
        raise InputError("None of these stations is open to drivers. Choose other rows.", table.place())
    table = only(table, [row in stations for row in range(len(table.rows))])
    credit = _credit(table, register, column_of, log)
    plain = _plain_columns(stations, len(table.rows))
    width = len(table.header)
    at = {header: width + index for index, header in enumerate(plain)}
    header = [f"{each} 2" if key_of(each) in map(key_of, plain) else each for each in table.header]
    table = with_columns(replace(table, header=header), dict(plain))
    # The shapes of a map file give the place, whatever its columns say.
    ways = () if any(each in WGS84_AXES for each in header) else register.places
    place = next((way for way in ways if _is_filled(table, [column_of.get(key) for key in way.values()])), {})
    chosen = {"id": at.get("id"), "kw": at.get("kw"), **{field: column_of[key] for field, key in place.items()}}
    kept = [column for header, column in at.items() if header not in ("id", "kw")]
    kept += [column_of[key] for key in register.kept.split() if _is_filled(table, [column_of.get(key)])]
    return StationList(replace(table, chosen=chosen), stations, kept, credit)


def _values(column_of: dict[str, int], cells: list[Cell]) -> dict[str, Cell]:
    return {key: cells[at] for key, at in column_of.items()}


def _columns_by_key(table: Table) -> dict[str, int]:
    """Of two columns with one header, the one with more different values counts."""
    column_of: dict[str, int] = {}
    for at, key in enumerate(map(column_key, table.header)):
        both = column_of.setdefault(key, at), at
        if both[0] != at:
            column_of[key] = max(both, key=lambda column: len({row[column] for row in table.rows}))
    return column_of


def _groups(table: Table, register: Register, records: dict[int, Record]) -> list[list[int]]:
    """The rows of each station. They have one id, or with none one name, and they lie together."""
    keys = [key for way in register.places for key in way.values()]
    keys += [column_key(table.header[at]) for name, at in columns_found(table, COORDINATES).items()]
    groups: dict[object, list[tuple[list[float], list[int]]]] = {}
    for row, record in records.items():
        name = record.text(register.id)
        figures = re.findall(r"-?\d+(?:[.,]\d+)?", " ".join(map(record.text, keys)))
        # In order of size, since some rows have their latitude first.
        place = sorted(float(each.replace(",", ".")) for each in figures)
        alike = groups.setdefault(name or ((*place, record.text(register.title)) if register.point_id else row), [])
        near = (rows for other, rows in alike[-_PLACES_COMPARED:] if _lie_together(place, other))
        if rows := next(near, None):
            rows.append(row)
        else:
            alike.append((place, [row]))
    return sorted(rows for alike in groups.values() for _, rows in alike)


def _lie_together(one: list[float], other: list[float]) -> bool:
    return not (one and other) or max(abs(one[at] - other[at]) for at in (0, -1)) < _ONE_STATION_DEGREES


def _stations(table: Table, register: Register, column_of: dict[str, int], log: BuildLog) -> dict[int, Station]:
    """Each one stands at its first row."""
    unread: dict[int, set[str]] = {row: set() for row in table.filled_rows()}
    records = {row: Record(_values(column_of, table.rows[row]), keys) for row, keys in unread.items()}
    groups = _groups(table, register, records)
    stations = {}
    repeats = 0
    for rows in counted_off(groups, READING, table.file, len(groups)):
        # A point that two producers have published stands twice, and so does a station that two pages list.
        distinct = {records[row].text(register.point_id) or row: records[row] for row in rows}
        counted = list(distinct.values()) if register.row_is_a_point else [records[rows[0]]]
        stations[rows[0]] = station_of(register, counted)
        repeats += len(rows) - len(counted)
    if repeats:
        log.notes.append(
            msg("{0}: rows that repeat a station or a charge point count once: {1:,}.", table.file, repeats)
        )
    if cells := [table.place(row, column_of[key]).cell for row, keys in unread.items() for key in sorted(keys)]:
        log.warnings.append(
            msg("{0}: these cells hold no count or power, and are read as blank: {1}.", table.file, listing(cells))
        )
    return stations


def _credit(table: Table, register: Register, column_of: dict[str, int], log: BuildLog) -> str:
    """With that of each provider whose data the rows have. The register's own has the number 1."""
    rows = (Record(_values(column_of, table.rows[row]), set()) for row in table.filled_rows() if register.providers)
    providers = sorted({row.text(register.providers) for row in rows} - {"", "1"}, key=str.casefold)
    if any(map(str.isdigit, providers)):
        log.warnings.append(
            msg(
                "{0}: some stations come from other providers, who ask for their own credit. Download it with "
                "compact=false to get their names, or add them to the setting credits.",
                table.file,
            )
        )
    named = (each for each in providers if not each.isdigit() and key_of(each) != key_of(register.credit))
    return ", ".join([register.credit, *named])


def _plain_columns(stations: dict[int, Station], rows: int) -> dict[str, list[Cell]]:
    every = [stations.get(row, Station()) for row in range(rows)]
    repeats = Counter(each.id for each in stations.values())
    columns: dict[str, list[Cell]] = {
        "id": [
            each.id if each.id and repeats[each.id] == 1 else f"{each.id}#{at + 1}" for at, each in enumerate(every)
        ],
        "name": [each.name or None for each in every],
        OPERATOR: [each.operator or None for each in every],
        "address": [each.address or None for each in every],
        "kw": [each.kw for each in every],
        CHARGE_POINTS: [sum(points.number for points in each.points) or None for each in every],
    }
    if not any(repeats):
        del columns["id"]
    return {header: cells for header, cells in columns.items() if any(cells)}


def _is_filled(table: Table, columns: list[int | None]) -> bool:
    return all(at is not None and any(row[at] not in (None, "") for row in table.rows) for at in columns)
