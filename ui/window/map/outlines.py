"""The parts of a Scene that take a while, and so are worked out off the window's thread. So is loading shapely."""

from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.outlines import outline_column, outlines_in
from evplanner.files.shapes import points_within, single_parts, sizes_of
from evplanner.model.study import Study
from evplanner.schema.sheets import DEMAND, DISTRICTS
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.visit_shares import served_and_unserved
from ui.window.map.scene import DistrictShape, ProjectedStudy

_MOST_AREA_POINTS = 3000
"""Of the demand, to outline areas from."""
_ZONE_STEPS = 5
_MOST_ZONES = 20_000
_MOST_ZONE_VERTICES = 15_000
_COARSE_DETAIL = 100
"""With more vertices, a zone is drawn to within its size over this."""


def _rings(projected: ProjectedStudy, area: Any) -> list[Floats]:
    import shapely

    return [
        projected.world(shapely.get_coordinates(ring))
        for ring in shapely.get_rings(single_parts(np.atleast_1d(area))[0])
    ]


def parts_of_plan(projected: ProjectedStudy, plan: Evaluation) -> dict[str, object]:
    """Fields of the plan's Scene. Under choice no ground belongs to one station, so there are no areas."""
    if projected.study.by_choice:
        return {"point_shares": served_and_unserved(plan.traffic)}
    from evplanner.scoring.areas import service_areas

    areas = service_areas(plan, most_points=_MOST_AREA_POINTS)
    return {"areas": {plan.plan.stations[at].site: _rings(projected, area) for at, area in areas.items()}}


def parts_of_study(projected: ProjectedStudy) -> dict[str, Any]:
    """Fields of a Scene that are the same for every plan."""
    return {"districts": _district_shapes(projected), "zones": _zones(projected)}


def has_parts(study: Study) -> bool:
    """Whether `parts_of_study` has anything to work out."""
    return bool(len(study.districts)) or outline_column(study.tables[DEMAND.name]) is not None


def _outlines(study: Study, sheet: str) -> Any:
    import shapely

    table = study.tables.get(sheet)
    if table is None or outline_column(table) is None:
        return np.full(len(table.rows) if table else 0, None)
    return shapely.transform(outlines_in(table, study.frame), study.travel.geometry.continuous)


def _district_shapes(projected: ProjectedStudy) -> dict[int, DistrictShape]:
    """With no outline, a district is the ground nearest to its demand points, and its middle is one of them."""
    from evplanner.scoring.areas import district_areas

    study = projected.study
    if not len(study.districts):
        return {}
    outlines = _outlines(study, DISTRICTS.name)
    middles = projected.world(points_within(outlines))
    shapes = {
        index: DistrictShape(_rings(projected, outlines[index]), middles[index], is_exact=True)
        for index in np.flatnonzero(np.isfinite(middles[:, 0])).tolist()
    }
    for index, area in district_areas(study, _MOST_AREA_POINTS).items() if len(shapes) < len(study.districts) else ():
        points = projected.demand[study.districts.of_point == index]
        middle = points[np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()]
        shapes.setdefault(index, DistrictShape(_rings(projected, area), middle))
    return shapes


def _zones(projected: ProjectedStudy) -> list[list[Floats]]:
    """In steps with equal numbers of zones."""
    import shapely

    outlines = _outlines(projected.study, DEMAND.name)
    drawn = np.flatnonzero(shapely.area(outlines) > 0)
    if not 0 < len(drawn) <= _MOST_ZONES:
        return []
    outlines = outlines[drawn]
    density = projected.vehicles[drawn] / shapely.area(outlines)
    steps = np.digitize(density, np.quantile(density, np.arange(1, _ZONE_STEPS) / _ZONE_STEPS))
    if shapely.get_num_coordinates(outlines).sum() > _MOST_ZONE_VERTICES:
        outlines = shapely.simplify(outlines, sizes_of(outlines) / _COARSE_DETAIL)
    return [_rings(projected, outlines[steps == step]) for step in range(_ZONE_STEPS)]
