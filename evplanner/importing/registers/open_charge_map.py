"""Open Charge Map's points of interest, as its API gives them in JSON, compact or not."""

from typing import Any

from evplanner.importing.registers import register
from evplanner.importing.registers.register import Points, Register, Row, Station, amount
from evplanner.messages import msg

# Ids of its reference data.
_STATUS = {100: register.CLOSED, 150: register.PLANNED, 200: register.CLOSED, 210: register.CLOSED}
_PRIVATE_USAGES = (2, 3, 6)
_RAPID_LEVEL = 3
_ASSUMED = msg(
    "A connection states no power, so it counts as {0:g} kW, or at a rival's rapid charger as {1:g} kW.",
    register.ASSUMED_SLOW_KW,
    register.ASSUMED_RAPID_KW,
)


def _station(rows: list[Row]) -> Station:
    (row,) = rows
    listed = row.records("connections")
    working = [each for each in listed if _id_of(each, "statustype") not in _STATUS]
    return Station(
        id=row.text("id"),
        name=row.text("addressinfotitle", "locationtitle"),
        operator=row.text("operatorinfotitle", "operatorid"),
        address=", ".join(
            filter(None, (row.text("addressinfoaddressline1", "addressline1"), row.text("addressinfotown", "town")))
        ),
        points=_points(working, round(row.number("numberofpoints"))),
        left_out=_why_not(row) or (register.CLOSED if listed and not working else ""),
        doubt="" if all(amount(each.get("powerkw")) for each in working) else _ASSUMED,
    )


def _id_of(connection: dict[str, Any], name: str) -> int:
    described = connection.get(name)
    return round(amount(described.get("id") if isinstance(described, dict) else connection.get(f"{name}id")))


def _points(connections: list[dict[str, Any]], bays: int) -> list[Points]:
    """NumberOfPoints is often left at 1, so there are at least as many bays as plugs of any one kind."""
    stated = [round(amount(each.get("quantity"))) for each in connections]
    # Connections with no quantity share the bays that the others leave.
    unstated_each = max(1, (bays - sum(stated)) // max(stated.count(0), 1))
    offered = []
    for each, quantity in zip(connections, stated, strict=True):
        unstated = None if _id_of(each, "level") == _RAPID_LEVEL else register.ASSUMED_SLOW_KW
        kw = amount(each.get("powerkw"))
        kw = kw / 1000 if kw > register.MOST_POINT_KW else kw
        offered.append(Points(quantity or unstated_each, kw or unstated))
    counts = [each.number for each in offered]
    return register.strongest(offered, bays and max([bays, *counts]))


def _why_not(row: Row) -> str:
    status = row.text("statustypetitle", "statustype").casefold()
    if reason := _STATUS.get(round(row.number("statustypeid"))):
        return reason
    if status.startswith("planned"):
        return register.PLANNED
    if status.startswith(("removed", "not ")) or row.text("statustypeisoperational") == "False":
        return register.CLOSED
    is_private = row.text("usagetypetitle", "usagetype").casefold().startswith("private")
    return register.PRIVATE if is_private or row.number("usagetypeid") in _PRIVATE_USAGES else ""


REGISTER = Register(
    "Open Charge Map contributors",
    _station,
    places=[{"lon": "addressinfolongitude", "lat": "addressinfolatitude"}],
)
