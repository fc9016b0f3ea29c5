"""Both coordinates in one cell: 22.54, 114.06, or POINT (114.06 22.54), or GeoJSON, or a census grid's id."""

import math
import re
from typing import NamedTuple

from evplanner.errors import InputError
from evplanner.files.shapes import as_wkt_text, point_within_wkt
from evplanner.files.table import Table
from evplanner.geometry import MOST_LAT
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text, is_blank
from evplanner.schema.header_matching import match_rank
from evplanner.schema.numbers import tidied, to_degrees, to_number
from evplanner.schema.sheets import PAIR_OF_UNKNOWN_ORDER, PAIRS

_WKT = re.compile(r"(?:srid=(\d+); ?)?point ?z?m? ?\( ?(\S+) +([^\s)]+)[^)]*\)", re.IGNORECASE)
_WKT_AREA = re.compile(r"(?:srid=(\d+); ?)?((?:multi)?polygon ?z?m? ?\(.*)", re.IGNORECASE | re.DOTALL)
_SPLITS = (r" ?[;/|] ?", r", +", r"(?<=[NSEW]),? ?(?=\d)", r",? (?=[NSEW])", r" +", r" ?, ?")
_TWO_DECIMALS = re.compile(r"[(\[]? ?-?\d+\.\d\d+ ?[,; ] ?-?\d+\.\d\d+ ?[)\]]?")
"""Under any header, a column of nothing else holds places."""
_ROWS_LOOKED_AT = 20


class Pair(NamedTuple):
    """The two figures of one cell, in the order in which they are written."""

    first: float
    second: float
    order: str = ""
    """The name of one of PAIRS, where the cell itself shows it."""


def _wkt_in(cell: Cell) -> re.Match[str] | None:
    text = as_wkt_text(tidied(cell_text(cell)))
    return _WKT.fullmatch(text) or _WKT_AREA.fullmatch(text)


def wkt_column(table: Table) -> int | None:
    """The first column that holds points or areas as WKT."""
    rows = table.first_rows(_ROWS_LOOKED_AT)
    return next((at for at in range(len(table.header)) if any(_wkt_in(row[at]) for row in rows)), None)


def pair_in(cell: Cell) -> Pair | None:
    """The two coordinates in a cell, as numbers, angles or WKT. None if it does not hold two."""
    text = as_wkt_text(tidied(cell_text(cell)))
    if wkt := _WKT.fullmatch(text):
        found = Pair(to_number(wkt[2]), to_number(wkt[3]), "lon_lat")
        return None if math.isnan(found.first + found.second) else found
    if area := _WKT_AREA.fullmatch(text):
        point = point_within_wkt(area[2])
        return point and Pair(*point, "lon_lat")
    for split in _SPLITS:
        parts = re.split(split, text.strip("()[] "))
        if len(parts) != 2:
            continue
        first, second = map(to_number, parts)
        if not math.isnan(first + second):
            return Pair(first, second)
        if angles := _pair_of_angles(parts[0], parts[1]):
            return angles
    return None


def _pair_of_angles(first: str, second: str) -> Pair | None:
    """It has an order only where the hemispheres allow just one."""
    readings = []
    for pair in PAIRS:
        first_axis, second_axis = pair.name.split("_")
        readings.append(Pair(to_degrees(first, first_axis), to_degrees(second, second_axis), pair.name))
    valid = [one for one in readings if not math.isnan(one.first + one.second)]
    if not valid:
        return None
    return valid[0] if len(valid) == 1 else valid[0]._replace(order="")


def pair_column(table: Table) -> tuple[int, str] | None:
    """The column that holds both coordinates, if any, and their order: "lon_lat", "lat_lon", or "" if not stated."""
    for pair in PAIRS:
        chosen = table.chosen.get(pair.name)
        if chosen is not None:
            return chosen, pair.name
    if (chosen := table.chosen.get(PAIR_OF_UNKNOWN_ORDER.name)) is not None:
        return chosen, ""
    first = table.first_rows(_ROWS_LOOKED_AT)
    for at, header in enumerate(table.header):
        cells = [row[at] for row in first if isinstance(row[at], str)]
        named = next((one for one in (*PAIRS, PAIR_OF_UNKNOWN_ORDER) if match_rank(header, one) is not None), None)
        if (named and any(map(pair_in, cells))) or any(map(_wkt_in, cells)):
            order = named.name if named and named in PAIRS else ""
            return at, order
    for at in range(len(table.header)):
        cells = [row[at] for row in first if not is_blank(row[at])]
        if cells and all(_TWO_DECIMALS.fullmatch(cell_text(cell)) for cell in cells):
            return at, ""
    return None


def srid_of(table: Table, column: int) -> int | None:
    """The EPSG code that the column's WKT points give as their SRID, unless it is that of WGS 84."""
    found = (_wkt_in(row[column]) for row in table.first_rows(_ROWS_LOOKED_AT))
    return next((int(wkt[1]) for wkt in found if wkt and wkt[1] and wkt[1] != "4326"), None)


def east_and_north(table: Table, column: int, order: str, pairs: list[Pair | None]) -> list[tuple[float, float] | None]:
    """Each pair with east first. With no `order`, the figure that is mostly beyond 90 is the longitude."""
    plain = [pair for pair in pairs if pair and not pair.order]
    if plain and not order:
        beyond = [2 * sum(abs(pair[:2][at]) > MOST_LAT for pair in plain) > len(plain) for at in (0, 1)]
        if not any(beyond):
            raise InputError(
                msg(
                    "In '{0}', either figure could be the latitude. Give the column the header lat_lon or lon_lat,"
                    " in the order of its figures.",
                    table.header[column],
                ),
                table.place(-1, column),
                "Or say so with --column lat_lon=HEADER, or --column lon_lat=HEADER.",
            )
        order = "lon_lat" if beyond[0] else "lat_lon"
    return [_east_first(pair, order) if pair else None for pair in pairs]


def _east_first(pair: Pair, column_order: str) -> tuple[float, float]:
    if (pair.order or column_order) == "lon_lat":
        return pair.first, pair.second
    return pair.second, pair.first
