"""The column course of Roads: the bends of each link."""

from typing import Any

import numpy as np
import shapely

from evplanner.arrays import Floats, sum_by
from evplanner.building.places import Places
from evplanner.building.records import Records
from evplanner.geometry import Geometry
from evplanner.wording import counted

_MOST_OFF_KM = 1.0
"""A course's ends may lie so far from its nodes, as they do where only Nodes was turned into another datum."""


def read_courses(links: Records, nodes: Places, start: Floats, end: Floats, geometry: Geometry) -> Any:
    """A shapely line in the study's coordinates, from `start` to `end`, for each link. None where it is straight."""
    courses = np.full(len(links), None)
    texts = links.values.get("course", ())
    if not any(texts):
        return courses
    shapes = shapely.from_wkt(np.array(texts, dtype=object), on_invalid="ignore")
    given = np.flatnonzero((shapely.get_type_id(shapes) == shapely.GeometryType.LINESTRING) & ~shapely.is_empty(shapes))
    shapes = shapely.transform(shapes[given], lambda xy: geometry.continuous(nodes.frame.from_own(xy)))
    start = start[given]
    end = end[given]

    def off(shapes: Any) -> Floats:
        return geometry.km(_vertex(shapes, 0), start) + geometry.km(_vertex(shapes, -1), end)

    turned = shapely.reverse(shapes)
    shapes = np.where(off(turned) < off(shapes), turned, shapes)
    fits = off(shapes) <= 2 * _MOST_OFF_KM
    if fits.any():
        xy, line = shapely.get_coordinates(shapes[fits], return_index=True)
        xy += (start[fits] - _vertex(shapes[fits], 0))[line]
        xy[np.append(np.diff(line) > 0, True)] = end[fits]
        courses[given[fits]] = shapely.linestrings(xy, indices=line)
    if unused := sum(map(bool, texts)) - int(fits.sum()):
        links.log.warnings.append(
            f"Roads: taken as straight, since their course is no WKT line between their nodes: "
            f"{counted(unused, 'link')}."
        )
    return courses


def _vertex(shapes: Any, index: int) -> Floats:
    return shapely.get_coordinates(shapely.get_point(shapes, index))


def lengths_of(courses: Any, start: Floats, end: Floats, geometry: Geometry) -> Floats:
    """In km, along each course, or straight where there is none."""
    xy, link = shapely.get_coordinates(courses, return_index=True)
    steps = geometry.km(xy[:-1], xy[1:]) * (link[:-1] == link[1:])
    return np.where(shapely.is_missing(courses), geometry.km(start, end), sum_by(link[1:], steps, len(courses)))
