"""Roads as lines on the ground, and the nearest point of one to a place."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from evplanner.arrays import Bools, Floats, Ints, sum_by
from evplanner.geometry import FlatMap, Geometry
from evplanner.polylines import Polylines

_SAME_LENGTH_DECIMALS = 4
"""Of a km. Links between the same nodes whose courses agree this far in length and middle are one line."""
_AT_AN_END = 1e-9


class Links(NamedTuple):
    """Directed links, by the indices of their nodes."""

    tail: Ints
    head: Ints
    km: Floats
    hours: Floats

    def directed(self, two_way: Bools) -> "Links":
        """These links, followed by the way back along those that are `two_way`."""
        back = (self.head, self.tail, self.km, self.hours)
        return Links(*(np.append(there, other[two_way]) for there, other in zip(self, back, strict=True)))


class OnLines(NamedTuple):
    """Where some places join the roads."""

    line: Ints
    share: Floats
    """Of the way from the line's first node to its last."""
    straight_km: Floats
    """From the place to there, before the detour."""

    def each(self, change: Callable[[np.ndarray], np.ndarray]) -> "OnLines":
        """With every array changed alike, as by indexing or reshaping."""
        return OnLines(*map(change, self))


class RoadLines:
    """The two directions of a road are one line, so that a place beside it joins both.

    `ends` has each line's first and last node. `km` and `hours` have two columns, for driving along it and against it,
    and are infinite where that is not allowed. `links`, `two_way` and `courses` have an entry for each row of Roads.
    """

    def __init__(self, geometry: Geometry, xy: Floats, links: Links, two_way: Bools, courses: Polylines) -> None:
        self._geometry = geometry
        self._flat = FlatMap(geometry, xy)
        courses = Polylines(self._flat.km(courses.xy), courses.bounds)
        ends = np.sort(np.column_stack([links.tail, links.head]))
        first, line_of = _distinct(np.column_stack([ends, _looks(courses)]))
        is_against = links.tail > links.head
        self.ends: Ints = ends[first]
        self._shapes = courses.taken(first, backwards=is_against[first]).shapes()
        self.km = np.full((len(first), 2), np.inf)
        self.hours = np.full((len(first), 2), np.inf)
        slots = np.append(2 * line_of + is_against, (2 * line_of + ~is_against)[two_way])
        directed = links.directed(two_way)
        fastest_first = np.lexsort((directed.km, directed.hours))
        taken, at = np.unique(slots[fastest_first], return_index=True)
        self.km.flat[taken] = directed.km[fastest_first[at]]
        self.hours.flat[taken] = directed.hours[fastest_first[at]]

    def __len__(self) -> int:
        return len(self.ends)

    def finder(self, lines: Ints) -> "LineFinder":
        """For places that may join only these lines, which are in ascending order."""
        return LineFinder(self, lines, self._shapes[lines])

    def on(self, line: Ints, places: Floats) -> OnLines:
        """The nearest point of each of these lines to its place."""
        share = np.nan_to_num(shapely.line_locate_point(self._shapes[line], self.points(places), normalized=True))
        share = np.where(np.abs(share - share.round()) < _AT_AN_END, share.round(), share)
        return OnLines(line, share, self._geometry.km(places, self.places_at(line, share)))

    def places_at(self, line: Ints, share: Floats) -> Floats:
        """The study's coordinates of points along some lines."""
        points = shapely.line_interpolate_point(self._shapes[line], share, normalized=True)
        return self._flat.places(shapely.get_coordinates(points))

    def points(self, places: Floats) -> Any:
        """As shapely points on the lines' own map."""
        return shapely.points(self._flat.km(places))


def _looks(courses: Polylines) -> Floats:
    """Each line's length and centre of gravity, in km, which are the same whichever way it runs."""
    start, end, line = courses.segments()
    steps = np.hypot(*(end - start).T)
    length = sum_by(line, steps, len(courses))
    moments = [sum_by(line, steps * middle, len(courses)) for middle in ((start + end) / 2).T]
    centre = np.column_stack(moments) / np.where(length > 0, length, 1)[:, None]
    return np.column_stack([length, centre]).round(_SAME_LENGTH_DECIMALS)


def _distinct(rows: Floats) -> tuple[Ints, Ints]:
    """The first of each set of equal rows, and each row's set. In the sheet's order, so that ties go to the earlier."""
    order = np.lexsort(rows.T)
    is_new = np.append(True, (np.diff(rows[order], axis=0) != 0).any(axis=1))
    first_equal = np.empty(len(rows), dtype=np.int64)
    first_equal[order] = order[is_new][np.cumsum(is_new) - 1]
    first, group = np.unique(first_equal, return_inverse=True)
    return first, group


@dataclass(frozen=True, eq=False)
class LineFinder:
    """Some of the lines, with their shapes."""

    roads: RoadLines
    lines: Ints
    shapes: Any

    @cached_property
    def tree(self) -> Any:
        """Built when a place first asks."""
        return shapely.STRtree(self.shapes)

    def nearest(self, places: Floats) -> OnLines:
        """For places of shape (n, 2). Of lines that are equally near, the earliest."""
        asked, found = self.tree.query_nearest(self.roads.points(places))
        earliest = np.full(len(places), len(self.lines))
        np.minimum.at(earliest, asked, found)
        return self.roads.on(self.lines[earliest], places)
