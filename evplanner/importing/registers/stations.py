"""One station, from its rows of any register."""

import datetime
import math
import re
import statistics
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from evplanner.importing.registers.record import Record, amount
from evplanner.messages import msg
from evplanner.schema.registers import ASSUMED_RAPID_KW, ASSUMED_SLOW_KW, CLOSED, PLANNED, Register, Words

_MOST_POINT_KW = 1500
"""No charge point gives more. A larger figure is in watts and a smaller one in kW, whatever the register says."""
_MOST_PHASE_VOLTS = 300
"""A higher voltage of three phases is that between two lines."""
_ASSUMED = msg(
    "The register states no power, so a point counts as {0:g} kW, or at a rival's rapid charger as {1:g} kW.",
    ASSUMED_SLOW_KW,
    ASSUMED_RAPID_KW,
)
_ASSUMED_BY_LEVEL = (
    "The register states no power, so a Level 2 port counts as {0} kW, and a rival's DC fast port as {1:g} kW."
)
_TOO_FEW_ROWS = "The register counts more charge points than it has rows for, and only the rows count."


class Points(NamedTuple):
    """Charge points that are alike, each of which serves one car at a time."""

    number: int
    kw: float | None
    """Of each. None is a rapid charger whose power is not stated."""


class Station(NamedTuple):
    """One row of Sites."""

    id: str = ""
    name: str = ""
    operator: str = ""
    address: str = ""
    points: Sequence[Points] = ()
    left_out: str = ""
    """One of REASONS, if any."""
    doubt: str = ""
    """What was assumed for it, as a sentence."""

    @property
    def kw(self) -> float | None:
        """Of the whole station. None if nothing says."""
        return round(sum(each.number * (each.kw or ASSUMED_RAPID_KW) for each in self.points), 2) or None


def station_of(register: Register, rows: list[Record]) -> Station:
    """Return the station that has these rows. It is left out if each of its rows is, or each of its points."""
    reasons = [_why_not(row, register.words) or PLANNED * _is_to_come(row.text(register.opening_date)) for row in rows]
    rows = [row for row, reason in zip(rows, reasons, strict=True) if not reason] or rows
    first = rows[0]
    listed = next(filter(None, map(first.within, register.points)), rows if register.row_is_a_point else [])
    of_points = [_why_not(each, register.point_words) for each in listed]
    working = [each for each, reason in zip(listed, of_points, strict=True) if not reason]
    points, doubt = (_by_level if register.levels else _by_point)(register, first, working)
    is_bare = register.needs_points and not listed
    return Station(
        id=first.text(register.id),
        name=first.text(register.title),
        operator=first.text(register.operator),
        address=", ".join(filter(None, map(first.text, register.address))),
        points=[each for each in points if each.number],
        left_out=next((each[0] for each in (reasons, of_points) if each and all(each)), CLOSED * is_bare),
        doubt=doubt,
    )


def _why_not(record: Record, words: Sequence[Words]) -> str:
    return next((each.reason for each in words if record.says(each)), "")


def _is_to_come(date: str) -> bool:
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y", "%d/%m/%Y") if date else ():
        try:
            return datetime.datetime.strptime(date[:10], form).date() > datetime.date.today()
        except ValueError:
            continue
    return False


def _connectors(register: Register, point: Record) -> list[Record]:
    return (point.within(register.connectors) if register.connectors else None) or [point]


def _kw(register: Register, connector: Record) -> float:
    """0 if it is not stated."""
    if kw := connector.number(register.kw):
        return kw / 1000 if kw > _MOST_POINT_KW else kw

    def figure(keys: str, unit: str) -> float:
        text = connector.text(keys)
        return amount(found[1] if (found := re.search(rf"(\d+) ?{unit}", text)) else text)

    volts = figure(register.volts, "V")
    phases = 3 if connector.has(register.phases, ".*3.phase.*") else 1
    is_between_lines = register.is_between_lines or volts > _MOST_PHASE_VOLTS
    return volts * figure(register.amperes, "A") * (math.sqrt(phases) if is_between_lines else phases) / 1000


def _point_kw(register: Register, point: Record) -> float:
    return max(_kw(register, each) for each in _connectors(register, point))


def _by_point(register: Register, station: Record, listed: list[Record]) -> tuple[list[Points], str]:
    """With what was assumed for them."""
    bays = round(station.number(register.bays))
    stated = [_point_kw(register, each) for each in listed]
    # The points of one device share its power, so their ratings may add up to more.
    if register.station_kw:
        count = bays or len(list(filter(None, stated))) or 1
        kw = station.number(register.station_kw) or sum(stated)
        return [Points(count, kw / count)] * bool(kw), ""
    if register.row_is_a_point:
        return [Points(1, kw) for kw in stated if kw], _TOO_FEW_ROWS * (bays > len(listed))
    if not listed and not station.has(*register.is_its_own_point):
        return [], ""
    listed = listed or [station]
    stated = [kw or _kw(register, station) for kw in stated or [0.0]]
    quantities = [round(each.number(register.quantity)) for each in listed]
    # Points with no quantity share the bays that the others leave.
    share = max(1, (bays - sum(quantities)) // max(quantities.count(0), 1))
    offered = []
    by_kind: Counter[str | int] = Counter()
    for at, (point, kw, quantity) in enumerate(zip(listed, stated, quantities, strict=True)):
        is_rapid = any(each.has(*register.rapid) for each in _connectors(register, point))
        offered.append(Points(quantity or share, kw or (None if is_rapid else ASSUMED_SLOW_KW)))
        by_kind[point.text(register.kind) or at] += offered[-1].number
    if register.second_plug:
        second, first = (
            [at for at, each in enumerate(listed) if each.has(register.kind, kind)] for kind in register.second_plug
        )
        offered = [each for at, each in enumerate(offered) if at not in second[: len(first)]]
    bays = max(bays, *by_kind.values()) if bays and register.kind else bays
    return _strongest(offered, bays), "" if all(stated) else _ASSUMED


def _strongest(plugs: Sequence[Points], bays: int) -> list[Points]:
    """A charger offers several kinds of plug to one car, so only as many count as there are bays. 0 is unknown."""
    left = bays or sum(each.number for each in plugs)
    points = []
    for each in sorted(plugs, key=lambda each: -(each.kw or ASSUMED_RAPID_KW)):
        points.append(Points(min(each.number, left), each.kw))
        left -= points[-1].number
    return points


def _by_level(register: Register, station: Record, listed: list[Record]) -> tuple[list[Points], str]:
    """Each level has its stated count, and the mean power of its points."""
    powers = [_point_kw(register, each) for each in listed]
    points = []
    is_assumed = False
    least = 0.0
    for keys, most, unstated in register.levels:
        own = [kw for kw in powers if least < kw <= most]
        points.append(Points(round(station.number(keys)) or len(own), statistics.fmean(own) if own else unstated))
        is_assumed |= bool(least and points[-1].number and not own)
        least = most
    return points, msg(_ASSUMED_BY_LEVEL, register.levels[1][2], ASSUMED_RAPID_KW) if is_assumed else ""
