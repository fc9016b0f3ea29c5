"""A study's districts and demand zones as shapely areas in its own coordinates, for any map."""

from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.outlines import outline_column, outlines_in
from evplanner.files.shapes import points_within, single_parts, sizes_of
from evplanner.model.study import Study
from evplanner.schema.sheets import DEMAND, DISTRICTS

MOST_AREA_POINTS = 3000
"""Of the demand, to outline areas from."""
ZONE_STEPS = 5
_MOST_ZONES = 20_000
_MOST_ZONE_VERTICES = 15_000
_COARSE_DETAIL = 100
"""With more vertices, a zone is drawn to within its size over this."""


class DistrictGround(NamedTuple):
    """A district's area, and a place within it for its name."""

    area: Any
    middle: Floats
    is_exact: bool
    """Whether it has an outline of its own."""


def has_ground(study: Study) -> bool:
    """Whether it has districts or zones to draw. Only then is shapely loaded."""
    return bool(len(study.districts)) or outline_column(study.tables[DEMAND.name]) is not None


def _outlines(study: Study, sheet: str) -> Any:
    import shapely

    table = study.tables.get(sheet)
    if table is None or outline_column(table) is None:
        return np.full(len(table.rows) if table else 0, None)
    return shapely.transform(outlines_in(table, study.frame), study.travel.geometry.continuous)


def district_ground(study: Study) -> dict[int, DistrictGround]:
    """With no outline, a district is the ground nearest to its demand points, and its middle is one of them."""
    import shapely

    from evplanner.scoring.areas import district_areas

    if not len(study.districts):
        return {}
    outlines = _outlines(study, DISTRICTS.name)
    middles = points_within(outlines)
    found = {
        index: DistrictGround(outlines[index], middles[index], is_exact=True)
        for index in np.flatnonzero(np.isfinite(middles[:, 0])).tolist()
    }
    for index, area in district_areas(study, MOST_AREA_POINTS).items() if len(found) < len(study.districts) else ():
        points = study.demand.xy[study.districts.of_point == index]
        parts = single_parts(np.atleast_1d(area))[0]
        in_largest = points[shapely.intersects_xy(parts[shapely.area(parts).argmax()], points)]
        points = in_largest if len(in_largest) else points
        middle = points[study.travel.geometry.km(points, points.mean(axis=0)).argmin()]
        found.setdefault(index, DistrictGround(area, middle, is_exact=False))
    return found


def zones_by_density(study: Study) -> list[Any]:
    """An array of the demand's outlines for each of ZONE_STEPS, the thinnest first. Empty with none, or too many."""
    import shapely

    outlines = _outlines(study, DEMAND.name)
    drawn = np.flatnonzero(shapely.area(outlines) > 0)
    if not 0 < len(drawn) <= _MOST_ZONES:
        return []
    outlines = outlines[drawn]
    density = (study.demand.vehicles + study.demand.swap_vehicles)[drawn] / shapely.area(outlines)
    steps = np.digitize(density, np.quantile(density, np.arange(1, ZONE_STEPS) / ZONE_STEPS))
    if shapely.get_num_coordinates(outlines).sum() > _MOST_ZONE_VERTICES:
        outlines = shapely.simplify(outlines, sizes_of(outlines) / _COARSE_DETAIL)
    return [outlines[steps == step] for step in range(ZONE_STEPS)]
