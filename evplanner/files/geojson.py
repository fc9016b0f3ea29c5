"""GeoJSON as a layer."""

import json
import re
from typing import Any

import numpy as np

from evplanner.errors import InputError
from evplanner.files.grid import check_extent
from evplanner.files.json_records import cell_of
from evplanner.files.layers import WGS84_AXES, Layer
from evplanner.messages import msg
from evplanner.progress import READING, counted_off

OPENING_LENGTH = 1000
"""How much of a file's start is looked at to tell JSON from CSV."""
_FEWEST_CORNERS = 3


def is_json(text: str) -> bool:
    """Whether the text opens as a JSON object, or as a list of them."""
    return bool(re.match(r"\s*(\[\s*)?\{", text[:OPENING_LENGTH]))


def geojson_layer(document: Any, name: str, file: str) -> tuple[Layer, int | None]:
    """A feature collection, a feature or a bare geometry, and its EPSG code unless that is WGS 84's.

    The document is emptied on the way, to keep a large one from being held twice.
    """
    try:
        code = re.search(r"EPSG:+(\d+)", json.dumps(document.get("crs")))
        features = document["features"] if document["type"] == "FeatureCollection" else [document]
        shapes = np.full(len(features), None)
        for at, feature in enumerate(counted_off(features, READING, file, len(features))):
            with np.errstate(invalid="ignore"):
                shapes[at] = _shape(feature.get("geometry", feature))
            feature_id = {"id": feature["id"]} if "id" in feature else {}
            features[at] = {**feature_id, **(feature.get("properties") or {})}
    except (KeyError, TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
        raise InputError(msg("{0} is JSON, but no GeoJSON. Export it from your GIS as GeoJSON.", file)) from None
    names = list(dict.fromkeys(name for properties in features for name in properties))
    check_extent(file, len(features), len(names))
    columns = {name: [cell_of(properties.get(name)) for properties in features] for name in names}
    epsg = int(code[1]) if code and code[1] != "4326" else None
    axes = tuple(f"{axis} (EPSG {epsg})" for axis in "xy") if epsg else WGS84_AXES
    return Layer(name, file, shapes, columns, axes), epsg


def _shape(geometry: Any) -> Any:
    import shapely

    if geometry is None or geometry.get("coordinates") == []:
        return None
    if geometry["type"] == "GeometryCollection":
        parts = [_shape(part) for part in geometry["geometries"]]
    elif geometry["type"].startswith("Multi"):
        parts = [_single(geometry["type"].removeprefix("Multi"), part) for part in geometry["coordinates"]]
    else:
        return _single(geometry["type"], geometry["coordinates"])
    return shapely.GeometryCollection([part for part in parts if part is not None])


def _single(kind: str, coordinates: Any) -> Any:
    """None for a line or an area that has too few points to be one."""
    import shapely

    def points(positions: Any) -> list[tuple[float, float]]:
        return [(float(position[0]), float(position[1])) for position in positions]

    if kind == "Point":
        return shapely.points(*points([coordinates]))
    if kind == "LineString":
        return shapely.linestrings(points(coordinates)) if len(coordinates) > 1 else None
    rings = [ring for ring in map(points, coordinates) if len(ring) >= _FEWEST_CORNERS and np.isfinite(ring).all()]
    return shapely.Polygon(rings[0], rings[1:]) if rings else None
