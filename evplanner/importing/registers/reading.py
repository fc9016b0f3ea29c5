"""A register's table with a row for each station that drivers can use, and plain columns beside its own."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.filtering import only, with_columns
from evplanner.importing.registers import afdc, bundesnetzagentur, irve, open_charge_map, openstreetmap
from evplanner.importing.registers.register import PRIVATE, REASONS, Register, Row, Station
from evplanner.messages import msg
from evplanner.progress import READING, counted_off
from evplanner.schema import registers
from evplanner.schema.field import Cell
from evplanner.schema.headings import key_of
from evplanner.wording import listing

REGISTERS = {
    registers.BUNDESNETZAGENTUR: bundesnetzagentur.REGISTER,
    registers.AFDC: afdc.REGISTER,
    registers.OPEN_CHARGE_MAP: open_charge_map.REGISTER,
    registers.IRVE: irve.REGISTER,
    registers.OPENSTREETMAP: openstreetmap.REGISTER,
}
OPERATOR = "operator"
CHARGE_POINTS = "charge_points"


class StationList(NamedTuple):
    """The table's `chosen` says where its id, its place and its power stand."""

    table: Table
    stations: dict[int, Station]
    """By row."""
    kept: list[int]
    """The other columns that go into Sites."""


def read_register(table: Table, name: str, is_ours: bool, log: BuildLog) -> StationList:
    """The further rows of a station, and the stations that are left out, become blank. Our own may be private."""
    register = REGISTERS[name]
    column_of = {key_of(header): at for at, header in reversed(list(enumerate(table.header)))}
    stations = _stations(table, register, column_of, log)
    reasons = {row: each.left_out for row, each in stations.items() if not (is_ours and each.left_out == PRIVATE)}
    counts = Counter(reasons.values())
    log.notes.append(msg("{0} is read as a list from {1}. Places in it: {2:,}.", table.file, name, len(stations)))
    log.warnings += [
        msg("{0}: left out as {1}: {2:,}.", table.file, each, counts[each]) for each in REASONS if counts[each]
    ]
    stations = {row: each for row, each in stations.items() if not reasons.get(row)}
    if not stations:
        raise InputError("None of these stations is open to drivers. Choose other rows.", table.place())
    table = only(table, [row in stations for row in range(len(table.rows))])
    plain = _plain_columns(stations, len(table.rows))
    width = len(table.header)
    at = {header: width + index for index, header in enumerate(plain)}
    header = [f"{each} 2" if key_of(each) in map(key_of, plain) else each for each in table.header]
    table = with_columns(replace(table, header=header), dict(plain))
    place = next(
        (way for way in register.places if _is_filled(table, [column_of.get(key) for key in way.values()])), {}
    )
    chosen = {"id": at.get("id"), "kw": at.get("kw"), **{field: column_of[key] for field, key in place.items()}}
    kept = [column for header, column in at.items() if header not in ("id", "kw")]
    kept += [column_of[key] for key in register.kept if _is_filled(table, [column_of.get(key)])]
    return StationList(replace(table, chosen=chosen), stations, kept)


def _stations(table: Table, register: Register, column_of: dict[str, int], log: BuildLog) -> dict[int, Station]:
    """Each one stands at its first row."""
    groups: dict[object, list[int]] = {}
    for row in table.filled_rows():
        groups.setdefault(register.station_key(Row(column_of, table.rows[row])) or row, []).append(row)
    every = counted_off(groups.values(), READING, table.file, len(groups))
    stations = {}
    unread = []
    for indices in every:
        rows = [Row(column_of, table.rows[at]) for at in indices]
        stations[indices[0]] = register.station(rows)
        unread += [table.place(at, column).cell for at, row in zip(indices, rows, strict=True) for column in row.unread]
    if unread:
        log.warnings.append(
            msg("{0}: these cells hold no count or power, and are read as blank: {1}.", table.file, listing(unread))
        )
    return stations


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
