"""The Alternative Fuels Data Center's stations in the US and Canada, as CSV or JSON.

The list of stations counts ports by level, and states no power. The list of charging units repeats a station's row for
each unit, with the power of its connectors, and the JSON has those units within each station.
"""

import statistics

from evplanner.importing.registers import register
from evplanner.importing.registers.register import Points, Register, Row, Station, amount
from evplanner.messages import msg

_LEVEL_1_KW = 1.9
_LEVEL_2_KW = 7.2
_MOST_LEVEL_2_KW = 19.2
_ASSUMED = msg(
    "The register states no power, so a Level 2 port counts as {0} kW, and a rival's DC fast port as {1:g} kW.",
    _LEVEL_2_KW,
    register.ASSUMED_RAPID_KW,
)


def _station(rows: list[Row]) -> Station:
    row = rows[0]
    powers = [kw for each in rows for kw in _unit_powers(each) if kw]
    slow = [kw for kw in powers if _LEVEL_1_KW < kw <= _MOST_LEVEL_2_KW]
    rapid = [kw for kw in powers if kw > _MOST_LEVEL_2_KW]
    level_2 = round(row.number("evlevel2evsenum", "level2evsenum")) or len(slow)
    dc_fast = round(row.number("evdcfastcount", "evdcfastnum", "dcfastcount")) or len(rapid)
    points = [
        Points(round(row.number("evlevel1evsenum")), _LEVEL_1_KW),
        Points(level_2, statistics.fmean(slow) if slow else _LEVEL_2_KW),
        Points(dc_fast, statistics.fmean(rapid) if rapid else None),
    ]
    return Station(
        id=row.text("id"),
        name=row.text("stationname"),
        operator=row.text("evnetwork"),
        address=", ".join(filter(None, (row.text("streetaddress"), row.text("city")))),
        points=[each for each in points if each.number],
        left_out=_why_not(row),
        doubt=_ASSUMED if (level_2 and not slow) or (dc_fast and not rapid) else "",
    )


def _unit_powers(row: Row) -> list[float]:
    """A unit serves one car, with the strongest of its connectors."""
    powers = [max((row.number(key) for key in row.column_of if key.endswith("poweroutputkw")), default=0.0)]
    for unit in row.records("evchargingunits"):
        connectors = unit["connectors"].values() if isinstance(unit.get("connectors"), dict) else ()
        powers.append(max((amount(each.get("powerkw")) for each in connectors if isinstance(each, dict)), default=0.0))
    return powers


def _why_not(row: Row) -> str:
    if row.text("fueltypecode").upper() not in ("", "ELEC"):
        return register.NOT_FOR_CARS
    if reason := {"P": register.PLANNED, "T": register.CLOSED}.get(row.text("statuscode").upper()[:1]):
        return reason
    return register.PRIVATE if row.text("accesscode", "groupswithaccesscode").casefold().startswith("private") else ""


REGISTER = Register("Alternative Fuels Data Center, US Department of Energy", _station, lambda row: row.text("id"))
