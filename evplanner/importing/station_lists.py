"""A list of stations that stand, from no known register: which are open, and their power and charge points."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.filtering import only, with_columns
from evplanner.importing.mapping import columns_found
from evplanner.importing.merging import groups_by
from evplanner.importing.registers.reading import CHARGE_POINTS
from evplanner.importing.registers.record import amount
from evplanner.importing.registers.stations import Points
from evplanner.messages import msg
from evplanner.schema.field import Cell, Field, cell_text, plain_name
from evplanner.schema.headings import key_of
from evplanner.schema.registers import CLOSED, PLANNED
from evplanner.schema.sheets import COORDINATES, MOST_CHARGERS, SITES
from evplanner.wording import listing

_Listed = tuple[int | None, float | None]
"""A row's number of charge points, and its power."""
POINTS_FIELD = Field(
    CHARGE_POINTS, "Charge points", "How many cars it serves at once.", "whole", high=MOST_CHARGERS,
    aliases=("chargers", "number_of_chargers", "charger_count", "points", "ports", "connectors", "stalls",
             "charging_points", "number_of_connectors", "number_of_sockets", "number_of_charge_points", "sockets",
             "ladepunkte", "anzahl_ladepunkte", "充电桩数量"),
)  # fmt: skip
"""No column of Sites: an import turns it into counts of the study's chargers."""
POINT_KW_FIELD = Field(
    "kw_per_point", "Power of each charge point", "It is multiplied by the number of charge points.", unit="kW",
    aliases=("kw_per_charger", "kw_each", "power_per_charger", "power_per_point", "charger_power", "单桩功率"),
)  # fmt: skip
"""No column of Sites either: an import turns it into kw."""
_POWER = replace(
    SITES.column("kw"),
    aliases=("power", "total_power", "total_kw", "installed_power", "leistung", "nennleistung", "puissance", "总功率"),
)
_CONNECTOR = Field(
    "connector", "Connector", "", "text",
    aliases=("connector_type", "connection_type", "connector_id", "plug", "plug_type", "socket_type", "steckertyp",
             "type_prise", "接口类型"),
)  # fmt: skip
_NAME = Field("name", "Name", "", "text", aliases=("station_name", "site_name", "location_name", "名称"))
_OPERATOR = Field("operator", "Operator", "", "text", aliases=("network", "cpo", "betreiber", "运营商"))
_RATINGS = (3, 3.6, 3.7, 5, 5.5, 7, 7.2, 7.4, 11, 22, 25, 30, 40, 43, 50, 60, 75, 90, 100, 120, 125, 150, 160, 175, 180,
            200, 240, 250, 300, 350, 360, 400)  # fmt: skip
"""Those in which single charge points are sold, in kW."""
_KW_OF_SPEED = {"slow": 7, "fast": 22, "rapid": 50, "ultrarapid": 150}
"""The classes by which British lists give a charge point's power, each at its commonest rating."""
_NUMBERED_POWER = re.compile(r"(\w*leistung|\w*power|puissance|kw|p)_?\d(_kw)?")
_STATUS = replace(
    SITES.column("status"),
    aliases=("operational_status", "station_status", "stato", "estado", "etat", "statut", "betriebsstatus", "zustand",
             "运营状态", "站点状态", "充电站状态", "建设状态", "使用状态", "상태"),
)  # fmt: skip
_NOT_OPEN = {
    PLANNED: re.compile(
        "plan|propos|constru|coming|pending|future|imbau|projet|travaux|costruzione|pianific|progett|realizza|previst"
        "|proyect|aanleg|规划|在建|拟建|建设中|待建|未建|예정"
    ),
    CLOSED: re.compile(
        "closed|remov|decommis|inacti|^not|^no[nh]|outof|unavail|offline|ausser|stillgel|ferm|hors|chius|dismess|fuori|disattiv"
        "|cerrad|fuera|^baja|buiten|停|关闭|下线|维护|故障|拆除|중지"
    ),
}
"""Patterns for the key of a status."""
_OPEN = re.compile(
    "open|op[ea]ra|activ|avail|charging|existing|rival|live|service|betrieb|attiv|eserci|servi|正常|运营|使用|已建|가능"
)
_WHOLE = re.compile("total|gesamt|总")


def open_stations(table: Table, log: BuildLog) -> Table:
    """Without the rows whose own status says that they are closed or only planned."""
    for column in candidates(table, [_STATUS]).get(_STATUS.name, ())[:1]:
        for reason, words in _NOT_OPEN.items():
            is_open = [not words.search(key_of(cell_text(row[column]))) for row in table.rows]
            if not all(is_open):
                log.warnings.append(msg("{0}: left out as {1}: {2:,}.", table.file, reason, is_open.count(False)))
                table = only(table, is_open)
        texts = dict.fromkeys(cell_text(row[column]) for row in table.rows)
        if len(texts.keys() - {""}) > 1 and (
            unknown := [each for each in texts if key_of(each) and not _OPEN.search(key_of(each))]
        ):
            text = "{0}: stations that have {1} under '{2}' are taken to be open. If they are not, filter them out."
            log.warnings.append(msg(text, table.file, listing([f"'{each}'" for each in unknown]), table.header[column]))
    if table.is_empty:
        raise InputError("None of these stations is open to drivers. Choose other rows.", table.place())
    return table


def _records_of(table: Table, fields: Sequence[Field]) -> Records:
    chosen = {each.name: table.chosen[each.name] for each in fields if each.name in table.chosen}
    return Records(replace(table, chosen=chosen), fields, BuildLog())


def _with_speeds_as_kw(table: Table, log: BuildLog) -> Table:
    """A list with no power in figures may say Slow, Fast or Rapid."""
    if candidates(table, [_POWER, POINT_KW_FIELD]):
        return table
    for at, header in enumerate(table.header):
        speeds = [key_of(cell_text(row[at])) for row in table.rows]
        if any(speeds) and set(speeds) <= {"", *_KW_OF_SPEED}:
            log.warnings.append(
                msg(
                    "{0}: '{1}' is read as 7 kW for slow, 22 for fast, 50 for rapid and 150 for ultra-rapid.",
                    table.file,
                    header,
                )
            )
            table = table.copy()
            table.set_column(POINT_KW_FIELD.name, [_KW_OF_SPEED.get(each) for each in speeds])
            if not candidates(table, [POINTS_FIELD]):
                table.set_column(POINTS_FIELD.name, [1 if each else None for each in speeds])
            break
    return table


def with_power(table: Table, log: BuildLog, merges: bool) -> tuple[Table, dict[int, Sequence[Points]]]:
    """Return the table with one row and the whole kw for each station, and the charge points by row where known.

    If it `merges`, rows that have one place and name and no count are the charge points of one station.
    """
    is_counted = bool(candidates(table, [POINTS_FIELD]))
    table = _with_speeds_as_kw(table, log)
    is_stated = "kw" in table.chosen
    width = len(table.header)
    table, is_of_a_point = _with_power_chosen(table, log)
    is_stated |= len(table.header) > width
    records = _records_of(table, [SITES.column("kw"), replace(POINTS_FIELD, required=is_of_a_point)])
    listed = dict(zip(records.rows, zip(records[CHARGE_POINTS], records["kw"], strict=True), strict=True))
    groups = _rows_by_station(table, records.rows)
    has_connectors = bool(candidates(table, [_CONNECTOR]))
    if len(groups) < len(listed) and not (is_counted or has_connectors):
        if merges:
            return _merged(table, groups, listed, log)
        text = "{0}: its {1:,} rows lie at {2:,} places. If those at the same place are one station, make them one row."
        log.warnings.append(msg(text, table.file, len(listed), len(groups)))
    if "kw" in records.columns and not (is_of_a_point or is_stated):
        header = table.header[records.columns["kw"]]
        is_of_a_point = not _WHOLE.search(plain_name(header)) and (has_connectors or _are_ratings(listed.values()))
        if is_of_a_point:
            log.warnings.append(
                msg(
                    "{0}: '{1}' is read as the power of each charge point. If it is that of the whole station, "
                    "choose it as kw.",
                    table.file,
                    header,
                )
            )
        elif "kw" in table.chosen:
            log.warnings.append(
                msg(
                    "{0}: '{1}' is read as the power of the whole station. If it is that of each charge point, "
                    "choose it as kw_per_point.",
                    table.file,
                    header,
                )
            )
    if not is_of_a_point:
        return table, {row: [Points(count, kw and kw / count)] for row, (count, kw) in listed.items() if count}
    if unread := [records.place(error.record, error.name).cell for error in records.errors if error.name == "kw"]:
        log.warnings.append(
            msg("{0}: these cells hold no count or power, and are read as blank: {1}.", table.file, listing(unread))
        )
    groups = groups if has_connectors else [[row] for row in records.rows]
    # A list repeats the station's count on each of its rows, or gives each kind of connector its own.
    is_repeated = all(len({listed[row][0] for row in group}) == 1 for group in groups)
    points = {group[0]: _points([listed[row] for row in group], is_repeated) for group in groups}
    if len(groups) < len(listed):
        log.notes.append(
            msg("{0} has a row for each connector: {1:,} rows at {2:,} stations.", table.file, len(listed), len(groups))
        )
    return _with_kw_of(only(table, [row in points for row in range(len(table.rows))]), points), points


def _merged(
    table: Table, groups: Sequence[list[int]], listed: Mapping[int, _Listed], log: BuildLog
) -> tuple[Table, dict[int, Sequence[Points]]]:
    """For a list with a row for each charge point."""
    text = "{0}: rows at the same place are read as the charge points of one station: {1:,} rows at {2:,} places."
    log.warnings.append(msg(text, table.file, len(listed), len(groups)))
    points: dict[int, Sequence[Points]] = {group[0]: [Points(1, listed[row][1]) for row in group] for group in groups}
    table = only(table, [row in points for row in range(len(table.rows))])
    table = table.copy()
    table.set_column(CHARGE_POINTS, [len(points.get(row, ())) or None for row in range(len(table.rows))])
    return _with_kw_of(table, points), points


def _with_kw_of(table: Table, points: Mapping[int, Sequence[Points]]) -> Table:
    kw = [sum(each.number * (each.kw or 0) for each in points.get(row, ())) or None for row in range(len(table.rows))]
    return _with_kw(table, kw)


def _with_power_chosen(table: Table, log: BuildLog) -> tuple[Table, bool]:
    """With kw chosen, if a column has another name for it. Also whether that name says that it is each point's."""
    is_chosen = table.chosen.get(POINT_KW_FIELD.name) is not None
    if not is_chosen and ("kw" in table.chosen or "kw" in candidates(table, [SITES.column("kw")])):
        return table, False
    for field in (POINT_KW_FIELD, _POWER):
        if found := candidates(table, [field]).get(field.name):
            chosen = {name: at for name, at in table.chosen.items() if name != POINT_KW_FIELD.name}
            return replace(table, chosen=chosen | {"kw": found[0]}), field is POINT_KW_FIELD
    sockets = [at for at, header in enumerate(table.header) if _NUMBERED_POWER.fullmatch(plain_name(header))]
    if not sockets:
        return table, False
    headers = listing([table.header[at] for at in sockets])
    log.warnings.append(msg("{0}: the power of a station is read as the sum of {1}, in kW.", table.file, headers))
    return _with_kw(table, [sum(amount(row[at]) for at in sockets) or None for row in table.rows]), False


def _with_kw(table: Table, kw: Sequence[Cell]) -> Table:
    return replace(with_columns(table, {"kw": kw}), chosen=table.chosen | {"kw": len(table.header)})


def _are_ratings(listed: Iterable[_Listed]) -> bool:
    """Whether the powers are more often what one point is sold with than they are after dividing by the count."""
    several = [(count, kw) for count, kw in listed if count and count > 1 and kw]
    return sum(kw in _RATINGS for _, kw in several) > sum(round(kw / count, 1) in _RATINGS for count, kw in several)


def _rows_by_station(table: Table, rows: Sequence[int]) -> list[list[int]]:
    """The rows of one station have the same place, name and operator."""
    found = columns_found(table, [*COORDINATES, _NAME, _OPERATOR])

    def key(row: int) -> tuple[str, ...]:
        cells = ((name, cell_text(table.rows[row][at])) for name, at in found.items())
        return tuple(key_of(text) if name == _NAME.name else text for name, text in cells)

    keys = [key(row) if found.keys() - {_NAME.name, _OPERATOR.name} else row for row in rows]
    return [[rows[at] for at in group] for group in groups_by(keys)]


def _points(connectors: Sequence[_Listed], is_repeated: bool) -> Sequence[Points]:
    """A repeated count is shared among the station's connectors, the strongest first. A blank count is one."""
    ranked = sorted(connectors, key=lambda each: -(each[1] or 0))
    if not (is_repeated and ranked[0][0]):
        return [Points(count or 1, kw) for count, kw in ranked]
    each, more = divmod(ranked[0][0], len(ranked))
    return [Points(each + (at < more), kw) for at, (_, kw) in enumerate(ranked) if each or at < more]


def stated_kw(table: Table) -> dict[int, float]:
    """Return the power of each station that states one, by row."""
    records = _records_of(table, [SITES.column("kw")])
    return {row: kw for row, kw in zip(records.rows, records["kw"], strict=True) if kw}
