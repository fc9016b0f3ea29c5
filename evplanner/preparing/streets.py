"""Evenly spaced points along a study's residential streets."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from evplanner.arrays import Bools, Floats
from evplanner.building.courses import read_courses
from evplanner.building.records import BuildLog, Records
from evplanner.building.roads import read_road_sheets
from evplanner.errors import InputError
from evplanner.files.road_tags import KIND_TAGS, USUAL_KMH
from evplanner.geometry import FlatMap, Geometry
from evplanner.importing.target import Target
from evplanner.messages import msg
from evplanner.schema.field import cell_text
from evplanner.schema.headings import key_of

LEAST_METRES = 10
MOST_POINTS = 500_000
_RESIDENTIAL = ("residential", "living_street", "unclassified")
_MAIN = ("motorway", "trunk", "primary", "secondary")
_YARDS = ("service", "track")
"""Where one of these meets a street, there is no junction to keep clear of."""
_MOST_RESIDENTIAL_KMH = 50
"""For roads that do not say what kind they are."""
_CLEAR_OF_JUNCTIONS_KM = 0.01
_CLEAR_OF_MAIN_ROADS_KM = 0.02
# Ground belongs to a place up to so many times the way to its nearest neighbour, or up to so many km if that is more.
_SPACINGS_AROUND = 3
_LEAST_AROUND_KM = 1.0


class StreetPoints(NamedTuple):
    """An entry for each point."""

    xy: Floats
    """In the study's coordinates."""
    streets: list[str]
    """The name of its street, which may be blank."""
    is_clear: Bools
    """Whether it lies away from junctions and main roads."""


def _texts(links: Records, headers: tuple[str, ...]) -> list[str]:
    keys = list(map(key_of, links.table.header))
    column = next((keys.index(header) for header in headers if header in keys), None)
    return [""] * len(links) if column is None else list(map(cell_text, links.cells(column)))


def _kinds(links: Records, usual_kmh: float) -> Any:
    """As OpenStreetMap calls them. Where no link says, the slow ones are residential and the others main roads."""
    kinds = np.array([kind.casefold().removesuffix("_link") for kind in _texts(links, ("kind", *KIND_TAGS))])
    if np.isin(kinds, list(USUAL_KMH)).any():
        return kinds
    is_slow = np.nan_to_num(links.numbers("speed"), nan=usual_kmh) <= _MOST_RESIDENTIAL_KMH
    return np.where(is_slow, _RESIDENTIAL[0], _MAIN[0])


def street_points(target: Target, metres: float) -> StreetPoints:
    """Return a point about every so many metres. An InputError says so if there are no such streets."""
    if metres < LEAST_METRES:
        raise InputError(msg("The spacing is {0:g} m. Enter {1} m or more.", metres, LEAST_METRES))
    sheets = read_road_sheets(target.book, BuildLog(skip_bad_rows=True), target.settings, target.reference)
    if sheets is None:
        raise InputError("The study has no streets. Add an OpenStreetMap extract as roads first.")
    nodes, links, tail, head = sheets
    geometry = target.reference.geometry
    xy = nodes.coordinates()
    flat = FlatMap(geometry, xy)
    courses = read_courses(links, nodes, xy[tail], xy[head], geometry)
    lines = shapely.transform(courses.shapes(), flat.km)
    kinds = _kinds(links, target.settings.speed)
    drivable = np.array(links["drivable"], dtype=bool)
    homes = np.flatnonzero(drivable & np.array(links["walkable"], dtype=bool) & np.isin(kinds, _RESIDENTIAL))
    if not len(homes):
        raise InputError("None of the roads is a residential street. Add roads that have some.", links.table.place())
    # A street that is listed once for each direction counts once.
    points = _along(np.unique(shapely.to_wkb(shapely.normalize(lines[homes]))), metres / 1000)
    ends = np.unique(np.sort([tail, head], axis=0)[:, drivable & ~np.isin(kinds, _YARDS)], axis=1)
    junctions = shapely.points(flat.km(xy[np.bincount(ends.ravel(), minlength=len(xy)) > 2]))
    is_clear = np.ones(len(points), dtype=bool)
    for others, km in ((junctions, _CLEAR_OF_JUNCTIONS_KM), (lines[np.isin(kinds, _MAIN)], _CLEAR_OF_MAIN_ROADS_KM)):
        is_clear[shapely.STRtree(others).query(points, "dwithin", km)[0]] = False
    names = _texts(links, ("street", "name"))
    streets = [names[link] for link in homes[shapely.STRtree(lines[homes]).nearest(points)].tolist()]
    return StreetPoints(flat.places(shapely.get_coordinates(points)), streets, is_clear)


def _along(lines_as_wkb: Any, km: float) -> Any:
    """Each block has its points evenly between its ends. What is left of its length counts for the next block."""
    blocks = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.from_wkb(lines_as_wkb))))
    totals = np.round(np.cumsum(shapely.length(blocks)) / km).astype(np.int64)
    if not len(totals) or not totals[-1]:
        raise InputError("The residential streets are shorter than that spacing. Enter a smaller one.")
    if totals[-1] > MOST_POINTS:
        raise InputError(
            msg("That spacing gives {0:,} points, and the limit is {1:,}. Enter a wider one.", totals[-1], MOST_POINTS)
        )
    counts = np.diff(totals, prepend=0)
    block = np.repeat(np.arange(len(blocks)), counts)
    along = (np.arange(len(block)) - (totals - counts)[block] + 0.5) / counts[block]
    return shapely.line_interpolate_point(blocks[block], along, normalized=True)


def place_around(geometry: Geometry, places: Floats, xy: Floats) -> Any:
    """Return for each of `xy` the row of the nearest place, or -1 where it lies far beyond all of them."""
    embedded = geometry.embed(places)
    distinct = KDTree(np.unique(embedded, axis=0))
    spacing = distinct.query(embedded, k=[2])[0][:, 0]
    apart, nearest = KDTree(embedded).query(geometry.embed(xy))
    return np.where(apart <= np.maximum(_SPACINGS_AROUND * spacing, _LEAST_AROUND_KM)[nearest], nearest, -1)
