"""The column course of Roads: the bends of each link."""

import numpy as np
import shapely

from evplanner.arrays import Floats, Ints
from evplanner.building.places import Places
from evplanner.building.records import Records
from evplanner.files.shapes import shapes_in
from evplanner.geometry import Geometry
from evplanner.messages import msg
from evplanner.polylines import Polylines
from evplanner.progress import CHECKING, report
from evplanner.schema.field import Cell
from evplanner.wording import counted

_MOST_OFF_KM = 1.0
"""A course's ends may lie so far from its nodes, as they do where only Nodes was turned into another datum."""
_LINKS_AT_ONCE = 50_000


def read_courses(links: Records, nodes: Places, start: Floats, end: Floats, geometry: Geometry) -> Polylines:
    """Each link as a line in the study's coordinates, from `start` to `end`. With no course it is straight."""
    straight = Polylines.straight(start, end)
    texts = links.values.get("course", [])
    if not any(texts):
        return straight
    given, courses = _lines_in(texts)
    courses = Polylines(geometry.continuous(nodes.frame.from_own(courses.xy)), courses.bounds)
    first = courses.xy[courses.first]
    last = courses.xy[courses.last]
    off_as_given = geometry.km(first, start[given]) + geometry.km(last, end[given])
    off_turned = geometry.km(last, start[given]) + geometry.km(first, end[given])
    fits = np.flatnonzero(np.minimum(off_as_given, off_turned) <= 2 * _MOST_OFF_KM)
    courses = courses.taken(fits, backwards=(off_turned < off_as_given)[fits])
    given = given[fits]
    courses.xy[:] += (start[given] - courses.xy[courses.first])[courses.line_of_vertex]
    courses.xy[courses.last] = end[given]
    if unused := sum(map(bool, texts)) - len(given):
        links.log.warnings.append(
            msg(
                "Roads: taken as straight, since their course is no WKT line between their nodes: {0}.",
                counted(unused, "link"),
            )
        )
    source = np.arange(len(links))
    source[given] = len(links) + np.arange(len(given))
    return Polylines.joined(straight, courses).taken(source)


def _lines_in(texts: list[Cell]) -> tuple[Ints, Polylines]:
    """The indices of the texts that are one line each, and those lines."""
    given = []
    parts = []
    for start in range(0, len(texts), _LINKS_AT_ONCE):
        report(CHECKING, done=start / len(texts))
        shapes = shapes_in(texts[start : start + _LINKS_AT_ONCE])
        is_line = (shapely.get_dimensions(shapes) == 1) & (shapely.get_num_geometries(shapes) == 1)
        is_line &= ~shapely.is_empty(shapes)
        given.append(start + np.flatnonzero(is_line))
        parts.append(Polylines.of_shapes(shapes[is_line]))
    return np.concatenate(given), Polylines.joined(*parts)
