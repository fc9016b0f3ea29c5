"""JSON as web services give it: a list of records at any depth, a record on each line, or GeoJSON."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from evplanner.errors import InputError
from evplanner.files.grid import check_extent
from evplanner.files.layers import WGS84_AXES, Layer
from evplanner.files.projections import WGS84_EPSG
from evplanner.files.shapes import is_shape, shape_of
from evplanner.messages import msg
from evplanner.progress import READING, counted_off
from evplanner.schema.field import LARGEST, Cell
from evplanner.schema.headings import key_of

OPENING_LENGTH = 1000
"""How much of a file's start is looked at to tell JSON from CSV."""
_DEEPEST = 4
"""Objects within a record become columns down to this depth."""
_DEEPEST_LIST = 8
_GAP = re.compile(r"[\s\x1e]*")
_TOTALS = {"total", "totalcount", "totalresults", "totalfeatures", "totalrecords", "numbermatched", "nhits"}
_MORE = {"exceededtransferlimit", "next", "nextpage", "nextpagetoken", "nexturl", "odatanextlink", "hasmore"}

Record = dict[str, Any]


def is_json(text: str) -> bool:
    """Return whether the text opens as a JSON object, or as a list of them or of rows."""
    return bool(re.match(r"[\s\x1e]*((\[\s*)?\{|\[\s*\[\s*\")", text[:OPENING_LENGTH]))


def _with_plain_crs(record: Record) -> Record:
    """GDAL would fetch a coordinate system that is given by its address, so only an EPSG code is kept."""
    if isinstance(record.get("crs"), dict):
        code = re.search(r'(?:EPSG(?:[:/][\d.]*)?[:/]|"code": "?)(\d+)', json.dumps(record["crs"]))
        record["crs"] = int(code[1]) if code else None
    return record


def parsed(text: str, file: str) -> Any:
    """Return the document in a text. Several, one after another, become a list."""
    decoder = json.JSONDecoder(object_hook=_with_plain_crs)
    documents = []
    end = 0
    try:
        while (gap := _GAP.match(text, end)) and gap.end() < len(text):
            document, end = decoder.raw_decode(text, gap.end())
            documents.append(document)
            check_extent(file, len(documents), 1)
    except (ValueError, RecursionError) as error:
        raise InputError(msg("{0} is cut short, or is no valid JSON: {1}. Download it again.", file, error)) from None
    return documents[0] if len(documents) == 1 else documents


def _lists_in(value: Any, depth: int = 0) -> Iterator[list[Record]]:
    if isinstance(value, list) and value and all(isinstance(each, dict) for each in value):
        yield value
    elif isinstance(value, dict) and depth < _DEEPEST_LIST:
        for name, member in value.items():
            if name not in ("fields", "links"):
                yield from _lists_in(member, depth + 1)


def records_in(document: Any, file: str) -> list[Record]:
    """Return the features of GeoJSON, or else the longest list of objects that the document holds."""
    if isinstance(document, list) and all(isinstance(row, list) for row in document):
        # The US census gives rows, of which the first has the headers.
        document = [dict(zip(map(str, document[0]), row, strict=False)) for row in document[1:]]
    if isinstance(document, dict) and isinstance(document.get("data"), dict):
        document = document["data"]
    if isinstance(document, dict) and document.keys() & {"features", "geometry", "coordinates"}:
        document = document.get("features", [document])
    records = max(_lists_in(document), key=len, default=None)
    if records is None:
        raise InputError(
            msg("{0} is JSON, but holds no list of records. Download it again, or export it as CSV.", file)
        )
    if all(isinstance(each.get("features"), list) for each in records):
        return [feature for page in records for feature in records_in(page, file)]
    return records


def first_page_warnings(document: Any, count: int, file: str) -> list[str]:
    """Return a warning if a document with so many records says that there are more."""
    parts = [document, *document.values()] if isinstance(document, dict) else []
    for part in (each for each in parts if isinstance(each, dict)):
        for name, value in part.items():
            if key_of(name) in _TOTALS and isinstance(value, int) and value > count:
                text = "{0} is not all of its list: it has {1:,} of {2:,} records. Download the rest, and add them too."
                return [msg(text, file, count, value)]
            leads_on = name == "links" and any(each.get("rel") == "next" for each in next(_lists_in(value), ()))
            if leads_on or (key_of(name) in _MORE and value):
                text = "{0} is not all of its list, as it says under '{1}'. Download the rest, and add it too."
                return [msg(text, file, name)]
    return []


def _is_numbered(value: Any) -> bool:
    """Whether it is an object that stands for a list, with numbers for names."""
    return isinstance(value, dict) and bool(value) and all(map(str.isdigit, value))


def flattened(record: Record, prefix: str = "", depth: int = 1) -> Iterator[tuple[str, Any]]:
    """Yield each name and value. A name within an object follows that object's, after a point."""
    for name, value in record.items():
        is_a_list = _is_numbered(value) and any(map(_is_numbered, value.values()))
        if isinstance(value, dict) and depth < _DEEPEST and not is_a_list and not is_shape(value):
            yield from flattened(value, f"{prefix}{name}.", depth + 1)
        else:
            yield prefix + name, value


def _cell_of(value: Any) -> Cell:
    """What no cell can hold stays JSON, as text."""
    is_plain = value is None or isinstance(value, str | float) or (isinstance(value, int) and abs(value) < LARGEST)
    return value if is_plain else json.dumps(value, ensure_ascii=False)


def columns_of(records: list[Record], file: str) -> dict[str, list[Cell]]:
    """Return a column for each name that any record has."""
    check_extent(file, len(records), 1)
    flat = [dict(flattened(record)) for record in counted_off(records, READING, file, len(records))]
    header = list(dict.fromkeys(name for record in flat for name in record))
    check_extent(file, len(flat), len(header))
    return {name: [_cell_of(record.get(name)) for record in flat] for name in header}


def is_geojson(records: list[Record]) -> bool:
    """Return whether these are its features, or bare shapes."""
    return all(
        each.get("type") == "Feature" or each.keys() >= {"geometry", "properties"} or is_shape(each) for each in records
    )


def geojson_layer(document: Any, features: list[Record], name: str, file: str) -> tuple[Layer, int | None]:
    """Return the features of a document as a layer, and its EPSG code unless that is WGS 84's."""
    try:
        geometries = (each.get("geometry", each) for each in counted_off(features, READING, file, len(features)))
        shapes = np.fromiter(map(shape_of, geometries), dtype=object)
        own = [{**({"id": each["id"]} if "id" in each else {}), **(each.get("properties") or {})} for each in features]
    except (KeyError, TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
        raise InputError(msg("{0} is JSON, but no GeoJSON. Export it from your GIS as GeoJSON.", file)) from None
    code = document.get("crs") if isinstance(document, dict) else None
    epsg = code if isinstance(code, int) and code != WGS84_EPSG else None
    axes = tuple(f"{axis} (EPSG {epsg})" for axis in "xy") if epsg else WGS84_AXES
    return Layer(name, file, shapes, columns_of(own, file), axes), epsg
