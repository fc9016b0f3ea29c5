"""JSON that is a list of records, as web services give it."""

import json
from collections.abc import Iterator
from typing import Any

from evplanner.errors import InputError
from evplanner.files.grid import Grid, check_extent
from evplanner.messages import msg
from evplanner.schema.field import LARGEST, Cell

_DEEPEST = 3
"""Objects within a record become columns down to this depth."""


def cell_of(value: Any) -> Cell:
    """A value of JSON's. What no cell can hold stays JSON, as text."""
    is_plain = value is None or isinstance(value, str | float) or (isinstance(value, int) and abs(value) < LARGEST)
    return value if is_plain else json.dumps(value, ensure_ascii=False)


def records_in(document: Any) -> list[dict[str, Any]] | None:
    """The document itself, or the longest of its members, if that is a list of objects. None for GeoJSON."""
    if isinstance(document, dict) and ("features" in document or "geometry" in document or "coordinates" in document):
        return None
    lists = document.values() if isinstance(document, dict) else [document]
    found = [each for each in lists if isinstance(each, list) and each and all(isinstance(one, dict) for one in each)]
    return max(found, key=len, default=None)


def _flattened(record: dict[str, Any], prefix: str = "", depth: int = 1) -> Iterator[tuple[str, Cell]]:
    for name, value in record.items():
        if isinstance(value, dict) and depth < _DEEPEST:
            yield from _flattened(value, f"{prefix}{name}.", depth + 1)
        else:
            yield prefix + name, cell_of(value)


def records_grid(records: list[dict[str, Any]], name: str, file: str) -> Grid:
    """A column for each name that any record has. A name within an object follows that object's, after a point."""
    flat = [dict(_flattened(record)) for record in records]
    header = list(dict.fromkeys(name for record in flat for name in record))
    check_extent(file, len(flat), len(header))
    return Grid(name, [list(header), *([record.get(name) for name in header] for record in flat)], file, is_plain=True)


def parsed(text: str, file: str) -> Any:
    """The document in a text, or an InputError."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(msg("{0} is cut short, or is no valid GeoJSON: {1}. Export it again.", file, error)) from None
