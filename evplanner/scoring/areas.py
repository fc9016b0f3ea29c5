"""The ground that each station serves, for maps."""

import math
from typing import Any

import numpy as np
import shapely

from evplanner.geometry import FlatMap
from evplanner.model.travel import NO_STATION, StraightLines
from evplanner.scoring.evaluator import Evaluation


def service_areas(evaluation: Evaluation, swap: bool = False, most_points: int | None = None) -> dict[int, Any]:
    """A shapely shape in the study's coordinates, by station, within an outline around all the places.

    Where drivers go straight to the nearest station these are the Voronoi areas. Otherwise only the demand points
    have a station, and all ground goes with the point nearest to it; `most_points` thins them, for speed.
    """
    traffic, study = evaluation.traffic, evaluation.traffic.study
    places, offering = np.vstack([study.demand.xy, traffic.spots.xy]), np.flatnonzero(traffic.designs.swaps == swap)
    if not len(offering) or not np.isfinite(places).all():
        return {}
    if isinstance(study.travel, StraightLines) and not study.directed:
        seeds, owners = traffic.spots.xy[offering], offering
    else:
        stations = (traffic.swap if swap else traffic.charge).station
        served = np.flatnonzero(stations != NO_STATION)[:: math.ceil(len(stations) / (most_points or len(stations)))]
        seeds, owners = study.demand.xy[served], stations[served]
    flat = FlatMap(study.travel.geometry, places)
    margin = 0.03 * np.ptp(flat.km(places), axis=0).max() or 0.5
    outline = shapely.linestrings(flat.km(places)).convex_hull.buffer(margin, quad_segs=3)
    # Two seeds at one place would share a cell.
    seeds, first = np.unique(flat.km(seeds).round(4), axis=0, return_index=True)
    cells = np.array([outline] * len(seeds))
    if len(seeds) > 1:
        cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(seeds), extend_to=outline, ordered=True))
    areas = {
        owner: shapely.union_all(shapely.make_valid(cells[owners[first] == owner])).intersection(outline)
        for owner in np.unique(owners[first]).tolist()
    }
    return {owner: shapely.transform(area, flat.places) for owner, area in areas.items() if area.area > 0}
