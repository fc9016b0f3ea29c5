"""One plan's stations, service areas and assignments: as GeoJSON in WGS 84, and as CSV in the user's coordinates."""

import csv
import json
import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from evplanner.errors import InputError
from evplanner.export.plan_tables import StationRows, trip_columns, trip_rows
from evplanner.files.saving import check_folder, replacing_together
from evplanner.geometry import MOST_LAT, MOST_LON
from evplanner.messages import msg
from evplanner.model.datums import converted
from evplanner.model.frame import Frame
from evplanner.model.travel import NO_STATION
from evplanner.schema.sheets import DEGREE_AXES, PLAN_YEAR
from evplanner.scoring.areas import service_areas
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import listing

LAYERS = ("stations", "service_areas", "assignments")
_Layer = tuple[list[str], list[Sequence[Any]], list[Any]]
"""The header, the rows, and a shape or None for each row."""
_DECIMALS = 7
"""Of a degree: about a centimetre."""


def gis_files(folder: Path) -> list[Path]:
    """The paths that `export_gis` may write in this folder: for each layer, its CSV and then its GeoJSON."""
    return [folder / f"plan_{layer}.{kind}" for layer in LAYERS for kind in ("csv", "geojson")]


def export_gis(evaluation: Evaluation, folder: Path) -> list[str]:
    """Write the plan's layers into the folder, which is made if need be. Returns notes on anything left out."""
    study = evaluation.study
    check_folder(folder)
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(msg("{0} cannot be written: {1}. Choose another place.", folder, error.strerror)) from None
    files = gis_files(folder)
    on_earth = study.axes == DEGREE_AXES
    writers = (_write_csv, _write_geojson) if on_earth else (_write_csv,)
    with replacing_together(files if on_earth else files[::2]) as scratches:
        unwritten = iter(scratches)
        for layer_of in (partial(_stations, StationRows(study)), _areas, _trips):
            layer = _over_years(evaluation, layer_of)
            for write in writers:
                write(next(unwritten), layer, study.frame)
    if on_earth:
        return []
    left = [file.name for file in files[1::2] if file.exists()]
    stale = [msg("These files in the folder are of an earlier plan: {0}.", listing(left))] if left else []
    return ["GeoJSON needs degrees, and this study has none, so only the CSV files are written.", *stale]


def _over_years(evaluation: Evaluation, layer_of: Callable[[Evaluation], _Layer]) -> _Layer:
    """With Years, the features of each of them, told apart by a first column."""
    layers = [layer_of(year) for year in evaluation.each_year]
    if not evaluation.years:
        return layers[0]
    dated = zip(evaluation.study.years, layers, strict=True)
    rows: list[Sequence[Any]] = [[year.year, *row] for year, (_, its_rows, _) in dated for row in its_rows]
    return [PLAN_YEAR.name, *layers[0][0]], rows, [shape for _, _, shapes in layers for shape in shapes]


def _stations(stations: StationRows, evaluation: Evaluation) -> _Layer:
    xy = evaluation.traffic.spots.xy
    shapes = [shapely.Point(place) if np.isfinite(place).all() else None for place in xy]
    return [column.name for column in stations.columns], list(stations.rows(evaluation)), shapes


def _areas(evaluation: Evaluation) -> _Layer:
    rows: list[Sequence[Any]] = []
    shapes = []
    traffic = evaluation.traffic
    for service in ("charge", "swap"):
        for at, area in service_areas(evaluation, service == "swap").items():
            rows.append([evaluation.plan.stations[at].site, service, traffic.vehicles[at], traffic.visits[at]])
            shapes.append(area)
    return ["site", "service", "vehicles", "visits_a_day"], rows, shapes


def _trips(evaluation: Evaluation) -> _Layer:
    """A line from each point to its station, and another to its swap station."""
    traffic = evaluation.traffic
    study = evaluation.traffic.study
    shapes = []
    swapping = np.where(study.swap_visits > 0, traffic.swap.station, NO_STATION)
    for place, *stations in zip(study.demand.xy, traffic.charge.station, swapping, strict=True):
        lines = np.array([[place, traffic.spots.xy[at]] for at in stations if at != NO_STATION])
        shapes.append(shapely.multilinestrings(lines) if len(lines) and np.isfinite(lines).all() else None)
    return [column.name for column in trip_columns(study)], list(trip_rows(evaluation)), shapes


def _finite_or_none(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _escape_formula(value: Any) -> Any:
    """Excel would run text that starts as a formula does. The apostrophe is its own mark for plain text."""
    return (
        f"'{value}" if isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@") else _finite_or_none(value)
    )


def _write_csv(path: Path, layer: _Layer, frame: Frame) -> None:
    header, rows, shapes = layer
    own_shapes = shapely.transform(np.array(shapes, dtype=object), frame.to_own)
    texts = shapely.to_wkt(own_shapes, rounding_precision=_DECIMALS)
    lines: Iterable[Sequence[Any]] = ([*row, text] for row, text in zip(rows, texts, strict=True))
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file).writerows(map(_escape_formula, line) for line in ([*header, "WKT"], *lines))


def _geojson_geometry(shape: Any, frame: Frame) -> Any:
    """Cut at the 180th meridian, with outer rings anticlockwise, as RFC 7946 asks."""
    shape = shapely.transform(shape, lambda xy: converted(xy, frame.system, "wgs84").round(_DECIMALS))
    if shape.bounds[0] < -MOST_LON or shape.bounds[2] > MOST_LON:
        world = shapely.box(-MOST_LON, -MOST_LAT, MOST_LON, MOST_LAT)
        parts = (translate(shape, turn).intersection(world) for turn in (-360, 0, 360))
        shape = shapely.union_all([part for part in parts if not part.is_empty])
    return shapely.orient_polygons(shape).__geo_interface__


def _write_geojson(path: Path, layer: _Layer, frame: Frame) -> None:
    header, rows, shapes = layer
    features = [
        {
            "type": "Feature",
            "geometry": None if shape is None else _geojson_geometry(shape, frame),
            "properties": dict(zip(header, map(_finite_or_none, row), strict=True)),
        }
        for row, shape in zip(rows, shapes, strict=True)
    ]
    with path.open("w", encoding="utf-8", errors="replace") as file:
        json.dump({"type": "FeatureCollection", "features": features}, file, ensure_ascii=False, allow_nan=False)
