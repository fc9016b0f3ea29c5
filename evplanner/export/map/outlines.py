"""The parts of a Scene that take a while, so that the window can work them out in the background."""

from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.map.ground import MOST_AREA_POINTS, district_ground, zones_by_density
from evplanner.export.map.scene import DistrictShape, ProjectedStudy
from evplanner.files.shapes import single_parts
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.visit_shares import served_and_unserved


def _rings(projected: ProjectedStudy, area: Any) -> list[Floats]:
    import shapely

    return [
        projected.world(shapely.get_coordinates(ring))
        for ring in shapely.get_rings(single_parts(np.atleast_1d(area))[0])
    ]


def parts_of_plan(projected: ProjectedStudy, plan: Evaluation, use: str = "") -> dict[str, object]:
    """Fields of the plan's Scene. Under choice no ground belongs to one station, so there are no areas."""
    if projected.study.by_choice:
        return {"point_shares": served_and_unserved(plan.use_named(use).traffic)}
    from evplanner.scoring.areas import service_areas

    areas = service_areas(plan, most_points=MOST_AREA_POINTS)
    return {"areas": {plan.plan.stations[at].site: _rings(projected, area) for at, area in areas.items()}}


def parts_of_study(projected: ProjectedStudy) -> dict[str, Any]:
    """Fields of a Scene that are the same for every plan."""
    districts = {
        index: DistrictShape(_rings(projected, area), projected.world(middle), is_exact)
        for index, (area, middle, is_exact) in district_ground(projected.study).items()
    }
    return {"districts": districts, "zones": [_rings(projected, step) for step in zones_by_density(projected.study)]}
