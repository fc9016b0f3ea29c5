"""Points, lines and areas as shapely holds them, and as WKT in a cell. shapely is loaded only when it is needed."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.schema.field import Cell

POINT = 0
LINE = 1
AREA = 2
"""A shape's dimension."""
_LONGEST_TEXT = 32_000
"""A cell of Excel holds 32,767 characters."""
_DECIMALS = 7
_OUTLINE_DETAIL = 2000
"""An outline may be off by its size over this."""
_SRID = re.compile(r"^\s*srid=\d+; ?", re.IGNORECASE)
_FIRST_COLLECTION_TYPE = 4
_FEWEST_CORNERS = 3
_GEOJSON_TYPES = (
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
)
_GRID_CELL = re.compile(
    r"(?:CRS(?P<epsg>\d{4,5})RES)?(?P<size>\d{1,6})(?P<unit>k?m)N(?P<north>\d{1,9})E(?P<east>\d{1,9})"
)
_EUROPEAN_GRID = 3035


def is_shape(value: dict[str, Any]) -> bool:
    """Return whether an object of JSON's is a geometry of GeoJSON."""
    return value.get("type") in _GEOJSON_TYPES and bool(value.keys() & {"coordinates", "geometries"})


def shape_of(geometry: dict[str, Any] | None) -> Any:
    """Return a geometry of GeoJSON as a shape. A line or an area that has too few points to be one gives None."""
    import shapely

    if geometry is None or geometry.get("coordinates") == []:
        return None
    kind = geometry["type"]
    if kind == "GeometryCollection" or kind.startswith("Multi"):
        parts = geometry.get("geometries") or [
            {"type": kind.removeprefix("Multi"), "coordinates": each} for each in geometry.get("coordinates", ())
        ]
        return shapely.GeometryCollection([each for each in map(shape_of, parts) if each is not None])
    rings = {"Point": [[geometry["coordinates"]]], "LineString": [geometry["coordinates"]]}.get(
        kind, geometry["coordinates"]
    )
    flat = [[(float(x), float(y)) for x, y, *_ in ring] for ring in rings]
    with np.errstate(invalid="ignore"):
        if kind == "Point":
            return shapely.Point(flat[0][0])
        if kind == "LineString":
            return shapely.LineString(flat[0]) if len(flat[0]) > 1 else None
        flat = [ring for ring in flat if len(ring) >= _FEWEST_CORNERS and np.isfinite(ring).all()]
        return shapely.Polygon(flat[0], flat[1:]) if flat else None


def as_wkt_text(text: str) -> str:
    """Return a shape in GeoJSON as WKT, and a cell of a European census grid as its middle. Other text stays."""
    if grid := _GRID_CELL.fullmatch(text):
        metres = int(grid["size"]) * (1000 if grid["unit"] == "km" else 1)
        # The short form counts in the cell's own size, rounded down to a power of ten.
        scale = 1 if grid["epsg"] else 10 ** (len(str(metres)) - 1)
        east, north = (int(grid[axis]) * scale + metres / 2 for axis in ("east", "north"))
        return f"SRID={grid['epsg'] or _EUROPEAN_GRID};POINT ({east} {north})"
    if text.startswith("{") and '"coordinates"' in text:
        import shapely

        shape = shapely.from_geojson(text, on_invalid="ignore")
        return text if shape is None else str(shapely.to_wkt(shape, rounding_precision=-1))
    return text


def shapes_in(cells: Sequence[Cell]) -> Any:
    """The shape that each cell holds as WKT or GeoJSON, or None."""
    import shapely

    texts = [_SRID.sub("", as_wkt_text(cell)) if isinstance(cell, str) else None for cell in cells]
    with np.errstate(all="ignore"):
        return shapely.from_wkt(np.array(texts, dtype=object), on_invalid="ignore")


def single_parts(shapes: Any) -> tuple[Any, Ints]:
    """Each single point, line and polygon that has finite coordinates, and the index of the shape that holds it."""
    import shapely

    owner = np.flatnonzero(~shapely.is_missing(shapes))
    parts = shapes[owner]
    while (shapely.get_type_id(parts) >= _FIRST_COLLECTION_TYPE).any():
        parts, within = shapely.get_parts(parts, return_index=True)
        owner = owner[within]
    xy, part = shapely.get_coordinates(parts, return_index=True)
    is_sound = ~shapely.is_empty(parts)
    is_sound[part[~(np.abs(xy) < np.finfo(np.float32).max).all(axis=1)]] = False
    return parts[is_sound], owner[is_sound]


def areas_among(shapes: Any) -> Any:
    """The polygons of each shape as one valid area, or None where it has none."""
    import shapely

    parts, owner = single_parts(shapes)
    is_area = shapely.get_dimensions(parts) == AREA
    areas = np.full(len(shapes), None)
    if is_area.any():
        shapely.multipolygons(parts[is_area], indices=owner[is_area], out=areas)
    with np.errstate(all="ignore"):
        return shapely.make_valid(areas)


def points_within(areas: Any) -> Floats:
    """Each area's centroid, or another point inside it where the centroid is not. NaN where there is no area."""
    import shapely

    with np.errstate(all="ignore"):
        points = shapely.centroid(areas)
        is_outside = ~shapely.contains(areas, points)
        points[is_outside] = shapely.point_on_surface(areas[is_outside])
    xy, index = shapely.get_coordinates(points, return_index=True)
    places = np.full((len(areas), 2), np.nan)
    places[index] = xy
    return places


def point_within_wkt(text: str) -> tuple[float, float] | None:
    """The same for a polygon or several in WKT. None if that cannot be read."""
    ((x, y),) = points_within(areas_among(shapes_in([text]))).tolist()
    return None if np.isnan(x) else (x, y)


def sizes_of(shapes: Any) -> Floats:
    """The longer side of each shape's bounding box, in its own coordinates. 0 where there is none."""
    import shapely

    boxes = shapely.bounds(shapes)
    return np.nan_to_num(boxes[:, 2:] - boxes[:, :2]).max(axis=1)


def as_wkt(shapes: Any) -> list[Cell]:
    """Each shape as text. One that would not fit into a cell is simplified until it does."""
    import shapely

    texts: list[Cell] = shapely.to_wkt(shapes, rounding_precision=_DECIMALS, output_dimension=2).tolist()
    for at in (at for at, text in enumerate(texts) if text and len(str(text)) > _LONGEST_TEXT):
        tolerance = sizes_of(shapes[at : at + 1])[0] / _OUTLINE_DETAIL or 1.0
        while len(str(texts[at])) > _LONGEST_TEXT:
            texts[at] = shapely.to_wkt(shapely.simplify(shapes[at], tolerance, preserve_topology=False), _DECIMALS)
            tolerance *= 2
    return texts


def as_outlines(areas: Any) -> list[Cell]:
    """Each area as WKT, with no more detail than a map of it can show."""
    import shapely

    with np.errstate(all="ignore"):
        return as_wkt(shapely.simplify(areas, sizes_of(areas) / _OUTLINE_DETAIL))
