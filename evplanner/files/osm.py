"""OpenStreetMap extracts, read by osmium, which is loaded only for them."""

import functools
import itertools
import re
import statistics
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from evplanner.errors import InputError, TooManyRowsError
from evplanner.files import road_tags
from evplanner.files.grid import Grid, check_extent, grid_of
from evplanner.files.layers import WGS84_AXES
from evplanner.files.networks import network_grids
from evplanner.files.osm_exports import as_opl, elements_in_xml
from evplanner.files.shapes import areas_among, points_within
from evplanner.files.workbook import Wanted
from evplanner.messages import msg
from evplanner.polylines import Polylines
from evplanner.progress import READING, report
from evplanner.schema.field import Cell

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
_PLACE_TAGS = ("amenity", "name", "operator", "brand", *road_tags.ACCESS_TAGS, "bicycle", "parking")
_OF_POWER = re.compile(r"socket:\w+(:output)?|charging_station:output")
_OBJECTS_A_REPORT = 2000


def _is_pbf(content: bytes) -> bool:
    return content[6:15] == b"OSMHeader"


def is_extract(content: bytes) -> bool:
    """Whether the bytes open as an .osm.pbf or an .osm file does."""
    return _is_pbf(content) or bool(_XML.match(content[:_OPENING_BYTES]))


def extract_grids(content: bytes, file: str, wanted: Wanted, notes: list[str]) -> list[Grid]:
    """The `wanted` layers: the roads as Nodes and Roads, and each other one as a sheet of its name."""
    grids = []
    names = wanted([ROADS_LAYER, *PLACE_LAYERS])
    if _XML.match(content[:_OPENING_BYTES]):
        content = as_opl(elements_in_xml(content), file)
    for name in names:
        grids += _roads(content, file, notes) if name == ROADS_LAYER else [_places(content, name, file)]
    return grids


def _tagged(name: str, values: Sequence[str]) -> Any:
    import osmium

    return osmium.filter.TagFilter(*((name, value) for value in values))


def _objects(content: bytes, file: str, wanted: Any) -> Iterator[Any]:
    """The objects that pass one of osmium's filters, with their locations. Each lives only until the next."""
    import osmium

    source = osmium.io.FileBuffer(content, "pbf" if _is_pbf(content) else "opl")
    processor = osmium.FileProcessor(source).with_locations().with_filter(wanted) if content else ()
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
    for way in _objects(content, file, _tagged("highway", kinds)):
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
        text = (
            "{0} holds no road for cars with its course. Download it again. In Overpass, end the query with out geom."
        )
        raise InputError(msg(text, file))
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
    import osmium
    import shapely

    tags_of: dict[str, dict[str, str]] = {}
    shape_of = {}
    members_of = {}
    for each in _objects(content, file, _tagged("amenity", PLACE_LAYERS[layer])):
        name = f"{each.type_str()}{each.id}"
        tags_of[name] = dict(each.tags)
        if each.is_relation():
            members_of[name] = [f"{member.type}{member.ref}" for member in each.members]
        else:
            shape_of[name] = _shape(each)
    ids = {int(member[1:]) for members in members_of.values() for member in members}
    found = _objects(content, file, osmium.filter.IdFilter(ids)) if ids else ()
    parts = {f"{each.type_str()}{each.id}": _shape(each) for each in found if not each.is_relation()}
    for name, members in members_of.items():
        # A relation that only gathers places of its own kind adds none.
        if not any(tags_of.get(each, {}).get("amenity") == tags_of[name]["amenity"] for each in members):
            shape_of[name] = shapely.GeometryCollection(list(filter(None, map(parts.get, members))))
    names = [name for name, shape in shape_of.items() if shape]
    if not names:
        raise InputError(msg("The layer '{0}' of {1} is empty. Choose another layer, or another extract.", layer, file))
    places = np.array([shape_of[name] for name in names])
    xy = points_within(areas_among(shapely.build_area(places)))
    for at in np.flatnonzero(np.isnan(xy[:, 0])):
        xy[at] = places[at].centroid.coords[0]
    rows = [{ID_HEADER: name, **_described(tags_of[name])} for name in names]
    columns = {header: [row.get(header) for row in rows] for header in dict.fromkeys(itertools.chain(*rows))}
    grid = grid_of(layer, columns | dict(zip(WGS84_AXES, xy.round(7).T.tolist(), strict=True)), file)
    if lost := len(shape_of) - len(names):
        text = "{0}: places whose nodes the file lacks are left out: {1:,}. In Overpass, end the query with out center."
        grid.warnings = [msg(text, file, lost)]
    return grid


def _shape(each: Any) -> Any:
    """Of a node or a way. None if the file lacks its place."""
    import shapely

    corners = [(node.lon, node.lat) for node in ([each] if each.is_node() else each.nodes) if node.location.valid()]
    return shapely.LineString(corners) if len(corners) > 1 else shapely.Point(corners[0]) if corners else None


def _described(tags: dict[str, str]) -> dict[str, Cell]:
    """The tag capacity counts cars, and under that header would be read as visits a day."""
    street = " ".join(filter(None, map(tags.get, ("addr:street", "addr:housenumber"))))
    return {
        **{name: tags.get(name) for name in _PLACE_TAGS},
        "address": street or None,
        "spaces": tags.get("capacity"),
        **{name: value for name, value in tags.items() if _OF_POWER.fullmatch(name)},
    }
