"""The ground that each station serves, and that of each district, for maps."""

import math
from typing import Any

import numpy as np
import shapely

from evplanner.arrays import Floats, Ints, distinct_rows
from evplanner.geometry import FlatMap
from evplanner.model.city import NO_GROUP
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, StraightLines
from evplanner.scoring.evaluator import Evaluation

_MARGIN_SHARE = 0.03
"""The room around the outermost places, as a share of the map's longer side."""
_LONE_PLACE_MARGIN_KM = 0.5
_SEED_DECIMALS = 4
"""Of a km. Voronoi seeds that agree this far count as one, since they would share a cell."""


def service_areas(evaluation: Evaluation, swap: bool = False, most_points: int | None = None) -> dict[int, Any]:
    """A shapely shape in the study's coordinates, by station index, within an outline around all the places.

    Where drivers go straight to the nearest station these are the Voronoi areas. Otherwise only the demand points
    have a station, under choice their likeliest, and all ground goes with the point nearest to it. `most_points` thins
    them, for speed.
    """
    traffic = evaluation.traffic
    study = evaluation.traffic.study
    places = np.vstack([study.demand.xy, traffic.spots.xy])
    offering = np.flatnonzero(traffic.designs.swaps == swap)
    if not len(offering) or not np.isfinite(places).all():
        return {}
    if isinstance(study.travel, StraightLines) and study.settings.assignment == "nearest":
        seeds = traffic.spots.xy[offering]
        owners = offering
    else:
        stations = (traffic.swap if swap else traffic.charge).station
        step = math.ceil(len(stations) / (most_points or len(stations)))
        served = np.flatnonzero(stations != NO_STATION)[::step]
        seeds = study.demand.xy[served]
        owners = stations[served]
    return _areas(study, places, seeds, owners)


def district_areas(study: Study, most_points: int) -> dict[int, Any]:
    """The same by district. All ground goes with the nearest of up to `most_points` demand points."""
    if not len(study.districts) or not np.isfinite(study.demand.xy).all():
        return {}
    step = math.ceil(len(study.demand) / most_points)
    areas = _areas(study, study.demand.xy, study.demand.xy[::step], study.districts.of_point[::step])
    return {district: area for district, area in areas.items() if district != NO_GROUP}


def _areas(study: Study, places: Floats, seeds: Floats, owners: Ints) -> dict[int, Any]:
    if not len(seeds):
        return {}
    flat = FlatMap(study.travel.geometry, places)
    areas = _dissolved_cells(flat.km(seeds), owners, _outline(flat.km(places)))
    return {owner: shapely.transform(area, flat.places) for owner, area in areas.items() if area.area > 0}


def _outline(places: Floats) -> Any:
    margin = _MARGIN_SHARE * np.ptp(places, axis=0).max() or _LONE_PLACE_MARGIN_KM
    return shapely.linestrings(np.vstack([places, places[:1]])).convex_hull.buffer(margin, quad_segs=3)


def _dissolved_cells(seeds: Floats, owners: Ints, outline: Any) -> dict[int, Any]:
    """The seeds' Voronoi cells, joined by the station that owns them and clipped to the outline."""
    seeds = seeds.round(_SEED_DECIMALS)
    first, _ = distinct_rows(seeds)
    seeds = seeds[first]
    owners = owners[first]
    cells = np.array([outline] * len(seeds))
    if len(seeds) > 1:
        diagram = shapely.voronoi_polygons(shapely.multipoints(seeds), extend_to=outline, ordered=True)
        cells = shapely.get_parts(diagram)
    return {
        owner: shapely.union_all(shapely.make_valid(cells[owners == owner])).intersection(outline)
        for owner in np.unique(owners).tolist()
    }
