"""The places of an OpenStreetMap extract. For a charger, capacity counts cars, and socket:TYPE:output gives power."""

import re

from evplanner.files import osm
from evplanner.importing.registers import register
from evplanner.importing.registers.register import Points, Register, Row, Station
from evplanner.messages import msg

_POWER = re.compile(r"(\d+(?:[.,]\d+)?) ?(kw|kva|w)?\b", re.IGNORECASE)
_RAPID_SOCKETS = re.compile("combo|chademo|supercharger|nacs|gb_dc")
_ASSUMED = msg(
    "The extract states no power, so a point counts as {0:g} kW, or at a rival's rapid charger as {1:g} kW.",
    register.ASSUMED_SLOW_KW,
    register.ASSUMED_RAPID_KW,
)


def _kw(text: str) -> float:
    """The highest figure in it."""
    powers = [(float(figure.replace(",", ".")), unit.lower()) for figure, unit in _POWER.findall(text)]
    return max((kw / 1000 if unit == "w" or kw > register.MOST_POINT_KW else kw for kw, unit in powers), default=0.0)


def _points(row: Row) -> tuple[list[Points], bool]:
    """The sockets, strongest first, up to the capacity; and whether the power of any is assumed."""
    tags = dict(pair.partition("=")[::2] for pair in row.text("sockets").split(" | ") if pair)
    kinds = [
        kind for kind in dict.fromkeys(name.partition(":")[0] for name in tags) if tags.get(kind) not in ("no", "0")
    ]
    capacity = round(row.number("spaces"))
    offered = []
    is_assumed = False
    for kind in kinds or [""]:
        kw = _kw(tags.get(f"{kind}:output", "")) or _kw(row.text("output"))
        is_assumed |= not kw
        unstated = None if _RAPID_SOCKETS.search(kind) else register.ASSUMED_SLOW_KW
        offered.append(Points(round(register.amount(tags.get(kind))) or capacity or 1, kw or unstated))
    return register.strongest(offered, capacity), is_assumed


def _station(rows: list[Row]) -> Station:
    (row,) = rows
    is_charger = row.text("amenity") == "charging_station"
    points, is_assumed = _points(row) if is_charger else ([], False)
    is_for_bikes = is_charger and row.text("bicycle") in ("yes", "designated") and not row.text("motorcar")
    left_out = register.NOT_FOR_CARS if row.text("motorcar") == "no" or is_for_bikes else ""
    return Station(
        id=row.text("osmid"),
        name=row.text("name"),
        operator=row.text("operator", "brand"),
        address=row.text("address"),
        points=points,
        left_out=left_out or (register.PRIVATE if row.text("access") in ("private", "no") else ""),
        doubt=_ASSUMED if is_assumed else "",
    )


REGISTER = Register(osm.CREDIT, _station, kept=("amenity", "parking", "spaces"))
