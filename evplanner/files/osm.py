"""OpenStreetMap extracts, read by osmium, which is loaded only for them."""

import functools
import re
import statistics
from array import array
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from evplanner.errors import InputError, TooManyRowsError
from evplanner.files import road_tags
from evplanner.files.grid import Grid, check_extent, grid_of
from evplanner.files.layers import WGS84_AXES
from evplanner.files.networks import network_grids
from evplanner.files.shapes import areas_among, points_within
from evplanner.files.workbook import Wanted
from evplanner.messages import msg
from evplanner.polylines import Polylines
from evplanner.progress import READING, report
from evplanner.schema.field import Cell

CREDIT = "© OpenStreetMap contributors"
ROADS_LAYER = "roads"
PLACE_LAYERS = {
    "fuel and parking": ("fuel", "parking"),
    "fuel": ("fuel",),
    "parking": ("parking",),
    "chargers": ("charging_station",),
    "places": ("fuel", "parking", "charging_station"),
}
"""The values of the tag amenity in each."""
ID_HEADER = "osm_id"

_XML = re.compile(rb"(\xef\xbb\xbf)?\s*(<\?[^>]*>\s*)*<osm\b")
_OPENING_BYTES = 500
_UNITS_A_DEGREE = 1e7
_NOWHERE = 2**31 - 1
"""osmium's coordinate of a node that the extract lacks."""
_FEWEST_FOR_A_MEDIAN = 20
_SLOW_KINDS = ("service", "living_street", "track")
"""Those of them that state a limit are not typical."""
_PLACE_TAGS = ("amenity", "name", "operator", "brand", "access", "motorcar", "bicycle", "parking")
_FEWEST_CORNERS = 3
_OBJECTS_A_REPORT = 2000


def is_extract(content: bytes) -> bool:
    """Whether the bytes open as an .osm.pbf or an .osm file does."""
    return content[6:15] == b"OSMHeader" or bool(_XML.match(content[:_OPENING_BYTES]))


def extract_grids(content: bytes, file: str, wanted: Wanted, notes: list[str]) -> list[Grid]:
    """The `wanted` layers: the roads as Nodes and Roads, and each other one as a sheet of its name."""
    grids = []
    for name in wanted([ROADS_LAYER, *PLACE_LAYERS]):
        grids += _roads(content, file, notes) if name == ROADS_LAYER else [_places(content, name, file)]
    return grids


def _objects(content: bytes, file: str, tags: list[tuple[str, str]], with_areas: bool = False) -> Iterator[Any]:
    """The nodes and ways that have one of these tags, with their locations. Each lives only until the next."""
    import osmium

    source = osmium.io.FileBuffer(content, "osm" if _XML.match(content[:_OPENING_BYTES]) else "pbf")
    processor = osmium.FileProcessor(source).with_locations().with_filter(osmium.filter.TagFilter(*tags))
    if with_areas:
        processor.with_areas(osmium.filter.TagFilter(*tags))
    report(READING, file)
    try:
        for count, each in enumerate(processor):
            if not count % _OBJECTS_A_REPORT:
                report(READING, file)
            yield each
    except (RuntimeError, ValueError, osmium.InvalidLocationError):
        raise InputError(msg("{0} is damaged or cut short. Download it again.", file)) from None


class _Road(NamedTuple):
    kind: str
    direction: road_tags.Direction
    limit: float | None
    drivable: bool
    walkable: bool


@functools.lru_cache(maxsize=4096)
def _road(values: tuple[str | None, ...]) -> _Road | None:
    """From the values of OF_AN_EXTRACT. None if it is for neither cars nor walkers."""
    tags = {name: value.casefold() for name, value in zip(road_tags.OF_AN_EXTRACT, values, strict=True) if value}
    walkable = road_tags.is_for_walkers(tags)
    if not road_tags.is_road(tags):
        return _Road(tags["highway"], "both", None, False, True) if walkable else None
    return _Road(tags["highway"], road_tags.direction_of(tags), road_tags.limit_of(tags), True, walkable)


def _roads(content: bytes, file: str, notes: list[str]) -> list[Grid]:
    """Footways can treble a city's links, and must not make it too large for a study of hubs."""
    said = len(notes)
    try:
        return _network(content, file, notes, with_footways=True)
    except TooManyRowsError:
        del notes[said:]
    grids = _network(content, file, notes, with_footways=False)
    notes.append(
        msg("{0} has too many links with its footways, so they are left out. For walks, take a smaller area.", file)
    )
    return grids


def _network(content: bytes, file: str, notes: list[str], with_footways: bool) -> list[Grid]:
    roads: list[_Road] = []
    sizes = []
    streets: list[Cell] = []
    vertices = array("q")
    kinds = (*road_tags.USUAL_KMH, "track", *road_tags.FOOTWAYS)
    for way in _objects(content, file, [("highway", kind) for kind in kinds]):
        road = _road(tuple(map(way.tags.get, road_tags.OF_AN_EXTRACT))) if way.is_way() else None
        if road is None or not (with_footways or road.drivable):
            continue
        for run in _runs(way):
            for vertex in reversed(run) if road.direction == "backward" else run:
                vertices.extend(vertex)
            sizes.append(len(run))
            roads.append(road)
            streets.append(way.tags.get("name"))
        check_extent(file, len(roads), 1, "Take a smaller area.")
    if not any(road.drivable for road in roads):
        raise InputError(msg("{0} holds no road for cars. If it should, it is cut short: download it again.", file))
    table = np.frombuffer(vertices, dtype=np.int64).reshape(-1, 3)
    lines = Polylines.of_sizes(table[:, 1:] / _UNITS_A_DEGREE, np.array(sizes))
    columns: dict[str, list[Cell]] = {
        "speed (km/h)": _speeds(roads, file, notes),
        "one_way": ["no" if road.direction == "both" else "yes" for road in roads],
        "drivable": ["yes" if road.drivable else "no" for road in roads],
        "walkable": ["yes" if road.walkable else "no" for road in roads],
        "kind": [road.kind for road in roads],
        **({"street": streets} if any(streets) else {}),
    }
    return network_grids(lines, columns, WGS84_AXES, file, node_ids=table[:, 0])


def _runs(way: Any) -> Iterator[list[tuple[int, int, int]]]:
    """The id, x and y of the way's nodes, in stretches: an extract may lack those beyond its edge."""
    run: list[tuple[int, int, int]] = []
    for node in way.nodes:
        if node.x != _NOWHERE:
            run.append((node.ref, node.x, node.y))
            continue
        if len(run) > 1:
            yield run
        run = []
    if len(run) > 1:
        yield run


def _speeds(roads: list[_Road], file: str, notes: list[str]) -> list[Cell]:
    """Each one's limit; or else the median of its kind in this extract; or else its kind's usual speed."""
    stated = defaultdict(list)
    for road in roads:
        if road.limit and road.kind not in _SLOW_KINDS:
            stated[road.kind].append(road.limit)
    medians = {kind: statistics.median_low(each) for kind, each in stated.items() if len(each) >= _FEWEST_FOR_A_MEDIAN}
    usual = {"track": road_tags.USUAL_KMH["service"]} | road_tags.USUAL_KMH | medians
    share = sum(road.limit is not None for road in roads) / sum(road.drivable for road in roads)
    notes.append(
        msg(
            "{0}: {1:.0%} of the roads for cars state a speed limit, and the others take that of their kind. Trips"
            " are driven at the limit, so in traffic they take longer.",
            file,
            share,
        )
    )
    return [(road.limit or usual[road.kind]) if road.drivable else None for road in roads]


def _places(content: bytes, layer: str, file: str) -> Grid:
    found: list[dict[str, Cell]] = []
    shapes = []
    for each in _objects(content, file, [("amenity", kind) for kind in PLACE_LAYERS[layer]], with_areas=True):
        if named_shape := _named_shape(each):
            found.append({ID_HEADER: named_shape[0], **_described(dict(each.tags))})
            shapes.append(named_shape[1])
    if not found:
        raise InputError(msg("The layer '{0}' of {1} is empty. Choose another layer, or another extract.", layer, file))
    places = np.array(shapes)
    xy = points_within(areas_among(places))
    for at in np.flatnonzero(np.isnan(xy[:, 0])):
        xy[at] = places[at].centroid.coords[0]
    columns: dict[str, list[Cell]] = {header: [row[header] for row in found] for header in found[0]}
    return grid_of(layer, columns | dict(zip(WGS84_AXES, xy.round(7).T.tolist(), strict=True)), file)


def _named_shape(each: Any) -> tuple[str, Any] | None:
    """Its id, with a letter for its type, and its place. None for what comes again as another type."""
    import shapely

    if each.is_node() and each.location.valid():
        return f"n{each.id}", shapely.Point(each.lon, each.lat)
    if each.is_way():
        corners = [(node.lon, node.lat) for node in each.nodes if node.location.valid()]
        is_an_area = len(corners) > _FEWEST_CORNERS and corners[0] == corners[-1]
        return (f"w{each.id}", (shapely.Polygon if is_an_area else shapely.MultiPoint)(corners)) if corners else None
    if each.is_area() and not each.from_way():
        rings = [shapely.Polygon([(node.lon, node.lat) for node in ring]) for ring in each.outer_rings()]
        return (f"r{each.orig_id()}", shapely.MultiPolygon(rings)) if rings else None
    return None


def _described(tags: dict[str, str]) -> dict[str, Cell]:
    """The tag capacity counts cars, and under that header would be read as visits a day."""
    street = " ".join(filter(None, map(tags.get, ("addr:street", "addr:housenumber"))))
    sockets = (f"{name.removeprefix('socket:')}={value}" for name, value in tags.items() if name.startswith("socket:"))
    return {
        **{name: tags.get(name) for name in _PLACE_TAGS},
        "address": street or None,
        "spaces": tags.get("capacity"),
        "sockets": " | ".join(sockets) or None,
        "output": tags.get("charging_station:output"),
    }
