"""GeoJSON: points as a table, and lines as the sheets Nodes and Roads."""

import itertools
import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from evplanner.errors import InputError
from evplanner.files.areas import point_within_rings
from evplanner.files.grid import Grid, check_extent
from evplanner.files.json_records import as_cell, parsed, records_grid, records_in
from evplanner.geometry import Geometry
from evplanner.schema.field import Cell
from evplanner.schema.header_matching import field_named
from evplanner.schema.headings import NOT_USED
from evplanner.schema.sheets import COORDINATES, NODES, ROADS, known_sheet

Point = tuple[float, float]
_COORDINATE_FIELDS = {*(axis.name for axis in COORDINATES), "lon_lat", "lat_lon"}
_MOST_BENDS = 1000
OPENING_LENGTH = 1000
"""How much of a file's start is looked at to tell GeoJSON from CSV."""


class Shapes(NamedTuple):
    """The geometries of a GeoJSON file, in its own coordinates. Points and lines carry their feature's properties."""

    points: list[tuple[Point | None, dict[str, Any]]]
    """An area has a point within it. None stands for a feature that has no one place."""
    lines: list[tuple[list[Point], dict[str, Any]]]
    rings: list[list[Point]]
    """The outlines of polygons, and of their holes."""
    epsg: int | None
    """The code of the file's coordinate system, or None for WGS 84."""


def is_json(text: str) -> bool:
    """Whether the text opens as a JSON object, or as a list of them."""
    return bool(re.match(r"\s*(\[\s*)?\{", text[:OPENING_LENGTH]))


def read_shapes(text: str, file: str) -> Shapes:
    """Parse a feature collection, a feature or a bare geometry. `file` names it in any InputError."""
    return _shapes_in(parsed(text, file), file)


def _shapes_in(document: Any, file: str) -> Shapes:
    try:
        code = re.search(r"EPSG:+(\d+)", json.dumps(document.get("crs")))
        shapes = Shapes([], [], [], int(code[1]) if code and code[1] != "4326" else None)
        for feature in document["features"] if document["type"] == "FeatureCollection" else [document]:
            feature_id = {"id": feature["id"]} if "id" in feature else {}
            properties = {**feature_id, **(feature.get("properties") or {})}
            _gather(shapes, feature.get("geometry", feature), properties)
    except (KeyError, TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
        raise InputError(f"{file} is JSON, but no GeoJSON. Export it from your GIS as GeoJSON.") from None
    return shapes


def _parts(geometry: Any) -> Iterator[tuple[str, Any]]:
    """The kind and the coordinates of each single point, line and polygon."""
    if geometry is None or geometry.get("coordinates") == []:
        return
    if geometry["type"] == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _parts(part)
        return
    kind = geometry["type"].removeprefix("Multi")
    for part in [geometry["coordinates"]] if kind == geometry["type"] else geometry["coordinates"]:
        yield kind, part


def _gather(shapes: Shapes, geometry: Any, properties: dict[str, Any]) -> None:
    def points(positions: Any) -> list[Point]:
        return [(float(position[0]), float(position[1])) for position in positions]

    parts = list(_parts(geometry))
    spots = points(part for kind, part in parts if kind == "Point")
    lines = [points(part) for kind, part in parts if kind == "LineString"]
    polygons = [list(map(points, part)) for kind, part in parts if kind not in ("Point", "LineString")]
    shapes.lines.extend((line, properties) for line in lines if len(line) > 1)
    shapes.rings.extend(ring for polygon in polygons for ring in polygon)
    if len(spots) == 1:
        shapes.points.append((spots[0], properties))
    elif spots or polygons or not lines:
        # Several points for one count have no one place.
        shapes.points.append((point_within_rings(polygons) if polygons else None, properties))


def read_json_grids(text: str, name: str, file: str, notes: list[str]) -> list[Grid]:
    """The points and areas as a sheet called `name`, and the lines as Nodes and Roads.

    JSON that is a list of records is one sheet.
    """
    document = parsed(text, file)
    if records := records_in(document):
        return [records_grid(records, name, file)]
    shapes = _shapes_in(document, file)
    grids = []
    axes = [f"{axis} (EPSG {shapes.epsg})" for axis in "xy"] if shapes.epsg else ["lon (WGS 84)", "lat (WGS 84)"]
    places = sum(point is not None for point, _ in shapes.points)
    if places and shapes.lines and known_sheet(name) in (NODES.name, ROADS.name):
        notes.append(f"{file}: only its lines are read. Points and areas that are left out: {places:,}.")
    elif places:
        notes += [f"{file}: each area is read as a point within it."] * bool(shapes.rings)
        rows = [(list(point or (None, None)), properties) for point, properties in shapes.points]
        grids.append(Grid(name, _with_properties(file, axes, rows, _COORDINATE_FIELDS), file))
    if shapes.lines:
        grids += _network(shapes, axes, file)
    if not grids:
        raise InputError(f"{file} holds no points, areas or lines. Export it again, with its geometry.")
    return grids


def _with_properties(
    file: str, header: list[str], rows: list[tuple[list[Any], dict[str, Any]]], replaced: set[str]
) -> list[list[Cell]]:
    """A sheet's rows: the cells under `header`, then a column for each property.

    A property that names one of the `replaced` fields is marked as not used, since the geometry gives that field.
    """
    names = list(dict.fromkeys(name for _, properties in rows for name in properties))
    check_extent(file, len(rows), len(names))

    shown = [f"{name} {NOT_USED}" if field_named(name) in replaced else name for name in names]
    body = [[*own, *(as_cell(properties.get(name)) for name in names)] for own, properties in rows]
    return [[*header, *shown], *body]


def _stretches(line: list[Point], uses: Counter[Point], at_every_bend: bool) -> Iterator[list[Point]]:
    """The line, cut at each vertex that another shares, or at every vertex."""
    last = len(line) - 1
    inner = [at for at in range(1, last) if at_every_bend or uses[line[at]] > 1]
    cuts = [0, *inner, last]
    return (line[start : end + 1] for start, end in itertools.pairwise(cuts))


def _course(stretch: list[Point]) -> str | None:
    """As WKT, or None if it is straight. A very long one is thinned, to fit into a cell."""
    bends = stretch[1 : -1 : 1 + len(stretch) // _MOST_BENDS]
    points = ", ".join(f"{x:.7f} {y:.7f}" for x, y in (stretch[0], *bends, stretch[-1]))
    return f"LINESTRING ({points})" if bends else None


def _network(shapes: Shapes, axes: list[str], file: str) -> list[Grid]:
    """Lines meet only where they share a point, so a bridge is no junction."""
    uses = Counter(point for line, _ in shapes.lines for point in line)
    nodes: dict[Point, str] = {}
    links: list[tuple[list[Any], dict[str, Any]]] = []
    for line, properties in shapes.lines:
        if str(properties.get("oneway")) == "-1":
            line = line[::-1]
            properties = properties | {"oneway": "yes"}
        # A grid's unit is not known here, so its lines are cut into straight links, which are measured later.
        for stretch in _stretches(line, uses, bool(shapes.epsg)):
            ends = [nodes.setdefault(point, f"N{len(nodes) + 1}") for point in (stretch[0], stretch[-1])]
            xy = np.array(stretch)
            with np.errstate(invalid="ignore"):
                km = None if shapes.epsg else float(Geometry(degrees=True).km(xy[:-1], xy[1:]).sum())
            links.append(([*ends, km, _course(stretch)], properties))
    node_rows: list[list[Cell]] = [["id", *axes]]
    node_rows += [[name, x, y] for (x, y), name in nodes.items()]
    link_rows = _with_properties(
        file, ["from", "to", "km", "course"], links, {"from", "to", "km", "course", "demand", "site"}
    )
    return [Grid(NODES.name, node_rows, file), Grid(ROADS.name, link_rows, file)]
