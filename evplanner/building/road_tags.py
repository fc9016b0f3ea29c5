"""OpenStreetMap's tags on a road, and the codes that GIS files use for them: may a car drive, which way, how fast."""

import re
from collections.abc import Mapping
from typing import Literal

from evplanner.schema.headings import LENGTHS

Tags = Mapping[str, str]
"""By name, in lower case, with no blanks."""
Direction = Literal["both", "forward", "backward"]

KIND_TAGS = ("highway", "fclass")
_NO_ROAD_TAGS = ("railway", "waterway", "aeroway", "aerialway", "barrier", "power")
_ACCESS_TAGS = ("motorcar", "motor_vehicle", "vehicle", "access")
"""The first that is stated counts."""
TAGS = (*KIND_TAGS, *_NO_ROAD_TAGS, *_ACCESS_TAGS, "junction")

_NOT_FOR_CARS = frozenset({
    "footway", "path", "steps", "pedestrian", "cycleway", "bridleway", "corridor", "elevator", "platform", "busway",
    "bus_guideway", "raceway", "via_ferrata", "construction", "proposed", "abandoned", "razed",
})  # fmt: skip
_CLOSED = ("no", "private", "agricultural", "forestry", "emergency", "military")
_DIRECTIONS: dict[str, Direction] = {
    **dict.fromkeys(("f", "ft", "forward"), "forward"),
    **dict.fromkeys(("-1", "t", "tf", "reverse", "backward"), "backward"),
    **dict.fromkeys(("b", "both", "reversible", "alternating"), "both"),
}
_SPEED = re.compile(r"(\d+(?:\.\d+|,\d\b)?) ?(mph)?")
_WALKING_KMH = 7.0


def is_for_cars(tags: Tags) -> bool:
    """A kind of road that is not known counts as one for cars."""
    kind = next((tags[name] for name in KIND_TAGS if name in tags), None)
    if kind is None and any(name in tags for name in _NO_ROAD_TAGS):
        return False
    access = next((tags[name] for name in _ACCESS_TAGS if name in tags), "")
    return kind not in _NOT_FOR_CARS and access not in _CLOSED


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
