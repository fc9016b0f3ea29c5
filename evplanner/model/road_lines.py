"""Roads as lines on the ground, and the nearest point of one to a place."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import shapely

from evplanner.arrays import Floats, Ints
from evplanner.geometry import FlatMap, Geometry

_SAME_LENGTH_DECIMALS = 4
"""Of a km. Links between the same nodes whose courses agree this far in length and middle are one line."""
_AT_AN_END = 1e-9


class Links(NamedTuple):
    """Directed links, by the indices of their nodes."""

    tail: Ints
    head: Ints
    km: Floats
    hours: Floats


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
    and are infinite where that is not allowed. `courses` has a shapely line or None for each link.
    """

    def __init__(self, geometry: Geometry, xy: Floats, links: Links, courses: Any) -> None:
        self._geometry = geometry
        self._flat = FlatMap(geometry, xy)
        nodes = np.column_stack([links.tail, links.head])
        straight = shapely.linestrings(xy[nodes])
        shapes = shapely.transform(np.where(shapely.is_missing(courses), straight, courses), self._flat.km)
        is_against = links.tail > links.head
        shapes = np.where(is_against, shapely.reverse(shapes), shapes)
        middles = shapely.get_coordinates(shapely.line_interpolate_point(shapes, 0.5, normalized=True))
        look = np.column_stack([middles, shapely.length(shapes)]).round(_SAME_LENGTH_DECIMALS)
        identity = np.column_stack([np.sort(nodes), look])
        _, first, line_of = np.unique(identity, axis=0, return_index=True, return_inverse=True)
        # In the order of the sheet, so that a tie goes to the earlier row.
        order = np.argsort(first)
        line_of = np.argsort(order)[line_of.ravel()]
        self.ends: Ints = np.sort(nodes)[first[order]]
        self._shapes = shapes[first[order]]
        self.km = np.full((len(first), 2), np.inf)
        self.hours = np.full((len(first), 2), np.inf)
        slots = 2 * line_of + is_against
        fastest_first = np.lexsort((links.km, links.hours))
        taken, at = np.unique(slots[fastest_first], return_index=True)
        self.km.flat[taken] = links.km[fastest_first[at]]
        self.hours.flat[taken] = links.hours[fastest_first[at]]

    def __len__(self) -> int:
        return len(self.ends)

    def finder(self, lines: Ints) -> "LineFinder":
        """For places that may join only these lines, which are in ascending order."""
        return LineFinder(self, lines, shapely.STRtree(self._shapes[lines]))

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


class LineFinder(NamedTuple):
    """Some of the lines, in a tree."""

    roads: RoadLines
    lines: Ints
    tree: Any

    def nearest(self, places: Floats) -> OnLines:
        """For places of shape (n, 2). Of lines that are equally near, the earliest."""
        asked, found = self.tree.query_nearest(self.roads.points(places))
        earliest = np.full(len(places), len(self.lines))
        np.minimum.at(earliest, asked, found)
        return self.roads.on(self.lines[earliest], places)
