"""The parts of a Scene that take a while, and so are worked out off the window's thread. So is loading shapely."""

from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.visit_shares import served_and_unserved
from ui.window.map.scene import DistrictShape, ProjectedStudy

_MOST_AREA_POINTS = 3000
"""Of the demand, to outline areas from."""


def _rings(projected: ProjectedStudy, area: Any) -> list[Floats]:
    import shapely

    return [projected.world(shapely.get_coordinates(ring)) for ring in shapely.get_rings(shapely.get_parts(area))]


def parts_of_plan(projected: ProjectedStudy, plan: Evaluation) -> dict[str, object]:
    """Fields of the plan's Scene. Under choice no ground belongs to one station, so there are no areas."""
    if projected.study.by_choice:
        return {"point_shares": served_and_unserved(plan.traffic)}
    from evplanner.scoring.areas import service_areas

    areas = service_areas(plan, most_points=_MOST_AREA_POINTS)
    return {"areas": {plan.plan.stations[at].site: _rings(projected, area) for at, area in areas.items()}}


def district_shapes(projected: ProjectedStudy) -> dict[int, DistrictShape]:
    """Each one's middle is the one of its demand points that lies nearest to their mean."""
    from evplanner.scoring.areas import district_areas

    shapes = {}
    for index, area in district_areas(projected.study, _MOST_AREA_POINTS).items():
        points = projected.demand[projected.study.districts.of_point == index]
        middle = points[np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()]
        shapes[index] = DistrictShape(_rings(projected, area), middle)
    return shapes
