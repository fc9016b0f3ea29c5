"""OpenStreetMap's tags on a road, and the codes that GIS files use for them: who may use it, which way, how fast."""

import re
from collections.abc import Mapping
from typing import Literal

from evplanner.schema.headings import LENGTHS
from evplanner.schema.registers import NO_ACCESS

Tags = Mapping[str, str]
"""By name, in lower case, with no blanks."""
Direction = Literal["both", "forward", "backward"]

KIND_TAGS = ("highway", "fclass")
_NO_ROAD_TAGS = ("railway", "waterway", "aeroway", "aerialway", "barrier", "power")
ACCESS_TAGS = ("motorcar", "motor_vehicle", "vehicle", "access")
"""The first that is stated counts."""
TAGS = (*KIND_TAGS, *_NO_ROAD_TAGS, *ACCESS_TAGS, "junction", "foot", "motorroad")

FOOTWAYS = ("footway", "path", "steps", "pedestrian", "cycleway", "bridleway")
_FOR_NEITHER = ("busway", "bus_guideway", "raceway", "via_ferrata", "construction", "proposed", "abandoned", "razed")
_NOT_FOR_CARS = frozenset({*FOOTWAYS, *_FOR_NEITHER, "corridor", "elevator", "platform"})
_NOT_FOR_WALKERS = frozenset({*_FOR_NEITHER, "motorway", "motorway_link"})
_DIRECTIONS: dict[str, Direction] = {
    **dict.fromkeys(("f", "ft", "forward"), "forward"),
    **dict.fromkeys(("-1", "t", "tf", "reverse", "backward"), "backward"),
    **dict.fromkeys(("b", "both", "reversible", "alternating"), "both"),
}
_SPEED = re.compile(r"(\d+(?:\.\d+|,\d\b)?) ?(mph)?")
_WALKING_KMH = 7.0
_LIMIT_TAGS = ("maxspeed", "maxspeed:forward", "maxspeed:backward", "maxspeed:type", "zone:maxspeed", "source:maxspeed")
_LIMIT_BY_RULE = {"urban": 50.0, "living_street": _WALKING_KMH, "bicycle_road": 30.0, "none": 130.0}
"""Those that are about the same in most countries. With no limit, Germany advises 130 km/h."""
_IN_MILES = ("gb:", "uk:", "us:")
USUAL_KMH = {
    "motorway": 100.0, "trunk": 80.0, "primary": 50.0, "secondary": 50.0, "tertiary": 40.0, "unclassified": 30.0,
    "residential": 30.0, "living_street": 10.0, "service": 15.0, "road": 30.0, "motorway_link": 60.0,
    "trunk_link": 50.0, "primary_link": 40.0, "secondary_link": 40.0, "tertiary_link": 30.0,
}  # fmt: skip
"""The kinds of highway that cars use, with the speed that we assume where an extract says nothing of it."""
OF_AN_EXTRACT = (
    "highway",
    *ACCESS_TAGS,
    *_LIMIT_TAGS,
    "junction",
    "oneway",
    "oneway:motor_vehicle",
    "area",
    "service",
    "foot",
    "motorroad",
)
"""The tags that the functions below look at."""


def _is_closed(access: str) -> bool:
    return bool(re.fullmatch(NO_ACCESS, access))


def is_for_cars(tags: Tags) -> bool:
    """A kind of road that is not known counts as one for cars."""
    kind = next((tags[name] for name in KIND_TAGS if name in tags), None)
    if kind is None and any(name in tags for name in _NO_ROAD_TAGS):
        return False
    access = next((tags[name] for name in ACCESS_TAGS if name in tags), "")
    # A reversible road runs one way or the other by the hour, so no trip can count on it.
    return kind not in _NOT_FOR_CARS and not _is_closed(access) and tags.get("oneway") != "reversible"


def is_for_walkers(tags: Tags) -> bool:
    """Whether anyone may walk it. The tag foot decides, and else its kind and the tag access."""
    if "foot" in tags:
        return not _is_closed(tags["foot"])
    kind = next((tags[name] for name in KIND_TAGS if name in tags), None)
    if kind is None and any(name in tags for name in _NO_ROAD_TAGS):
        return False
    return kind not in _NOT_FOR_WALKERS and tags.get("motorroad") != "yes" and not _is_closed(tags.get("access", ""))


def coded_direction(one_way: str) -> Direction | None:
    """For a value other than yes or no. F and T say from or to the line's first point. None if it is no such code."""
    return _DIRECTIONS.get(one_way)


def is_one_way_by_kind(tags: Tags) -> bool:
    """Whether it is one-way where nothing is stated."""
    is_motorway = any(tags.get(name) == "motorway" for name in KIND_TAGS)
    return is_motorway or tags.get("junction") in ("roundabout", "circular")


def speed_limit(maxspeed: str) -> float | None:
    """In km/h; the lowest where several are given. None for a rule such as DE:urban, and for 0, which is unknown."""
    if maxspeed == "walk":
        return _WALKING_KMH
    speeds = (
        float(figure.replace(",", ".")) * (LENGTHS["mile"] if mph else 1) for figure, mph in _SPEED.findall(maxspeed)
    )
    return min(filter(None, speeds), default=None)


def is_road(tags: Tags) -> bool:
    """For a way of an extract: whether it is a road that any car may use. A track must say that it is."""
    kind = tags.get("highway")
    is_open_track = kind == "track" and "yes" in (tags.get("motorcar"), tags.get("motor_vehicle"))
    is_a_way_through = tags.get("area") != "yes" and tags.get("service") != "emergency_access"
    return (kind in USUAL_KMH or is_open_track) and is_a_way_through and is_for_cars(tags)


def direction_of(tags: Tags) -> Direction:
    """For a way of an extract: as stated, or else as its kind implies."""
    stated = tags.get("oneway:motor_vehicle") or tags.get("oneway")
    if stated is None:
        return "forward" if is_one_way_by_kind(tags) else "both"
    return "forward" if stated in ("yes", "true", "1") else coded_direction(stated) or "both"


def limit_of(tags: Tags) -> float | None:
    """For a way of an extract, in km/h: a figure, a zone such as DE:zone30, or a rule such as FR:urban."""
    for text in filter(None, map(tags.get, _LIMIT_TAGS)):
        rule = text.rpartition(":")[2]
        if rule in _LIMIT_BY_RULE:
            return _LIMIT_BY_RULE[rule]
        is_a_zone = re.fullmatch(r"[a-z-]+:(zone:?)?\d+", text)
        if is_a_zone or text == tags.get("maxspeed") or re.fullmatch(r"\d+( mph)?", text):
            in_miles = text.startswith(_IN_MILES) and "mph" not in text
            if limit := speed_limit(f"{text} mph" if in_miles else text):
                return limit
    return None
