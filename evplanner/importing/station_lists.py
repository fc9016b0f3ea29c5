"""A list of stations that stand, from no known register: which are open, and their power and charge points."""

import re
from collections.abc import Sequence
from dataclasses import replace

from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.filtering import only, with_columns
from evplanner.importing.registers.reading import CHARGE_POINTS
from evplanner.importing.registers.register import CLOSED, PLANNED, Points, amount
from evplanner.schema.field import Cell, Field, cell_text, plain_name
from evplanner.schema.sheets import MOST_CHARGERS, SITES
from evplanner.wording import listing

POINTS_FIELD = Field(
    CHARGE_POINTS, "Charge points", "How many cars it serves at once.", "whole", high=MOST_CHARGERS,
    aliases=("chargers", "number_of_chargers", "charger_count", "points", "ports", "connectors", "stalls",
             "charging_points", "ladepunkte", "anzahl_ladepunkte", "充电桩数量"),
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
_NUMBERED_POWER = re.compile(r"(\w*leistung|\w*power|puissance|kw|p)_?\d(_kw)?")
_NOT_OPEN = {
    PLANNED: re.compile("plan|propos|construction|coming|im_bau|projet|规划|在建|拟建"),
    CLOSED: re.compile("closed|remov|decommis|inactive|^not_|out_of|unavail|ausser|stillgel|ferm|hors|停"),
}


def open_stations(table: Table, log: BuildLog) -> Table:
    """Without the rows whose own status says that they are closed or only planned."""
    for column in candidates(table, [SITES.column("status")]).get("status", ())[:1]:
        for reason, words in _NOT_OPEN.items():
            is_open = [not words.search(plain_name(cell_text(row[column]))) for row in table.rows]
            if not all(is_open):
                log.warnings.append(f"{table.file}: left out as {reason}: {is_open.count(False):,}.")
                table = only(table, is_open)
    if table.is_empty:
        raise InputError("None of these stations is open to drivers. Choose other rows.", table.place())
    return table


def with_power(table: Table, log: BuildLog) -> Table:
    """With kw chosen, if a column has another usual name for it, or each socket has a column of its own."""
    is_chosen = table.chosen.get(POINT_KW_FIELD.name) is not None
    if not is_chosen and ("kw" in table.chosen or "kw" in candidates(table, [SITES.column("kw")])):
        return table
    if POINT_KW_FIELD.name in candidates(table, [POINT_KW_FIELD]):
        return _with_power_of_points(table)
    if found := candidates(table, [_POWER]).get("kw"):
        log.warnings.append(
            f"{table.file}: '{table.header[found[0]]}' is read as the power of the whole station. "
            "If it is that of each charge point, choose it as kw_per_point."
        )
        return replace(table, chosen=table.chosen | {"kw": found[0]})
    sockets = [at for at, header in enumerate(table.header) if _NUMBERED_POWER.fullmatch(plain_name(header))]
    if not sockets:
        return table
    headers = listing([table.header[at] for at in sockets])
    log.warnings.append(f"{table.file}: the power of a station is read as the sum of {headers}, in kW.")
    sums = [sum(amount(row[at]) for at in sockets) or None for row in table.rows]
    return _with_kw(table, sums)


def _with_kw(table: Table, kw: Sequence[Cell]) -> Table:
    return replace(with_columns(table, {"kw": kw}), chosen=table.chosen | {"kw": len(table.header)})


def _records_of(table: Table, fields: Sequence[Field]) -> Records:
    chosen = {each.name: table.chosen[each.name] for each in fields if each.name in table.chosen}
    return Records(replace(table, chosen=chosen), fields, BuildLog())


def _with_power_of_points(table: Table) -> Table:
    records = _records_of(table, [POINT_KW_FIELD, replace(POINTS_FIELD, required=True)])
    totals: list[Cell] = [None] * len(table.rows)
    for row, kw, count in zip(records.rows, records[POINT_KW_FIELD.name], records[CHARGE_POINTS], strict=True):
        totals[row] = kw * count if kw else None
    return _with_kw(table, totals)


def listed_points(table: Table, strongest_kw: float) -> dict[int, list[Points]]:
    """By row, from its kw and its charge points. With only kw, they are as many of the strongest type as give that."""
    records = _records_of(table, [SITES.column("kw"), POINTS_FIELD])
    points = {}
    for row, kw, count in zip(records.rows, records["kw"], records[CHARGE_POINTS], strict=True):
        if kw or count:
            count = count or max(1, round(kw / strongest_kw))
            points[row] = [Points(count, kw / count if kw else None)]
    return points
