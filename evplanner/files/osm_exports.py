"""OpenStreetMap as Overpass and the editors write it, in XML or JSON, made into what osmium expects.

Such a file lists its objects in any order, and some twice. It may hold deleted ones and new ones, whose ids are below
0, and a way may have its own coordinates, or only a centre, in place of its nodes.
"""

import io
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.progress import READING, counted_off

Element = dict[str, Any]
"""An object in the form of Overpass's JSON."""
_TYPES = ("node", "way", "relation")
_NEW_IDS = 10**12
"""Above every real id. An editor's new objects follow it, and from twice as much on, the nodes that are made here."""
_TO_ESCAPE = re.compile(r"[^\w:;./-]", re.ASCII)


def is_overpass_json(document: Any) -> bool:
    """Return whether a JSON document is an answer of Overpass or of OpenStreetMap's own API."""
    return isinstance(document, dict) and "elements" in document and bool(document.keys() & {"osm3s", "generator"})


def elements_in_xml(content: bytes) -> Iterator[Element]:
    """Yield the objects of an .osm file, and its remarks."""
    for _, found in ElementTree.iterparse(io.BytesIO(content)):
        if found.tag == "remark":
            yield {"remark": found.text}
        elif found.tag in _TYPES:
            element: Element = {**found.attrib, "type": found.tag}
            if len(found):
                element["tags"] = {tag.attrib["k"]: tag.get("v", "") for tag in found.findall("tag")}
                element["geometry"] = [each.attrib for each in found.findall("nd")]
                element["members"] = [
                    {**each.attrib, "geometry": [one.attrib for one in each]} for each in found.findall("member")
                ]
                element |= {each.tag: each.attrib for each in found if each.tag in ("center", "bounds")}
            yield element
            found.clear()


def _id(stated: Any) -> int:
    return int(stated) if int(stated) >= 0 else _NEW_IDS - int(stated)


def _escaped(text: str) -> str:
    return _TO_ESCAPE.sub(lambda found: f"%{ord(found[0]):x}%", text)


def _centre(element: Element) -> Element | None:
    if box := element.get("bounds"):
        return {axis: (float(box[f"min{axis}"]) + float(box[f"max{axis}"])) / 2 for axis in ("lon", "lat")}
    return element.get("center")


class _Lines:
    """Objects as lines of osmium's format OPL, by type and id."""

    def __init__(self) -> None:
        self.by_type: dict[str, dict[int, str]] = {kind: {} for kind in _TYPES}
        self._made: dict[tuple[str, str], int] = {}

    def _node(self, place: Element) -> int:
        """Ways that have no ids for their nodes meet where they share a place."""
        if "ref" in place:
            number = _id(place["ref"])
        else:
            number = self._made.setdefault((str(place["lon"]), str(place["lat"])), 2 * _NEW_IDS + len(self._made))
        if "lon" in place:
            self.by_type["node"].setdefault(number, f"x{float(place['lon']):.7f} y{float(place['lat']):.7f}")
        return number

    def _nodes(self, element: Element) -> list[int]:
        places = itertools.zip_longest(element.get("geometry") or (), element.get("nodes") or ())
        stated = ((place or {}) | ({} if ref is None else {"ref": ref}) for place, ref in places)
        return [self._node(each) for each in stated if each]

    def add(self, element: Element) -> None:
        kind = element["type"]
        centre = _centre(element)
        if kind == "node":
            line = f"x{float(element['lon']):.7f} y{float(element['lat']):.7f}" if "lon" in element else "x y"
        elif kind == "way":
            has_places = any("lon" in each for each in element.get("geometry") or () if each)
            nodes = [self._node(centre)] if centre and not has_places else []
            line = "N" + ",".join(
                f"n{each}"
                for each in (self._nodes(element) if not nodes or "highway" in element.get("tags", ()) else nodes)
            )
        else:
            members = [f"{each['type'][0]}{_id(each['ref'])}@" for each in element.get("members", ())]
            for each in (each for each in element.get("members", ()) if each.get("geometry") or "lon" in each):
                self.add(each | {"id": each["ref"]})
            line = "M" + ",".join([f"n{self._node(centre)}@"] if centre else members)
        tags = ",".join(f"{_escaped(name)}={_escaped(str(value))}" for name, value in element.get("tags", {}).items())
        # An object that comes again as a part of another has no tags there.
        if tags or _id(element["id"]) not in self.by_type[kind]:
            self.by_type[kind][_id(element["id"])] = f"{line} T{tags}" if tags else line


def as_opl(elements: Iterable[Element], file: str) -> bytes:
    """Return the objects that stand, in order. An InputError if the file is damaged, or says that it is not whole."""
    lines = _Lines()
    try:
        for element in counted_off(elements, READING, file, 0):
            if "error" in (remark := element.get("remark") or ""):
                text = "{0} is cut short, since its query failed: {1} Ask again for a smaller area."
                raise InputError(msg(text, file, remark.strip()))
            if (
                element.get("type") in _TYPES
                and element.get("action") != "delete"
                and element.get("visible") not in ("false", False)
            ):
                lines.add(element)
    except (ElementTree.ParseError, AttributeError, KeyError, TypeError, ValueError, LookupError):
        raise InputError(msg("{0} is damaged or cut short. Download it again.", file)) from None
    ordered = (f"{kind[0]}{number} {own[number]}\n" for kind, own in lines.by_type.items() for number in sorted(own))
    return "".join(ordered).encode()
