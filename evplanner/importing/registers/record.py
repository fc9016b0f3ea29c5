"""A row of a register, or an object within it, whichever container it came in."""

import functools
import json
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from evplanner.files.json_files import flattened
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import key_of
from evplanner.schema.numbers import to_number
from evplanner.schema.registers import Words

_NO_VALUE = re.compile(r"\W{0,9}(non.?concern[eé]|null|n\W?a|nan|none)?\W?", re.IGNORECASE)
_POWER = re.compile(r"(\d+(?:[.,]\d+)?) ?(kw|kva|mw|w)\b", re.IGNORECASE)
_KW_A_UNIT = {"w": 1e-3, "mw": 1e3}


@functools.lru_cache(maxsize=1024)
def amount(value: Cell) -> float:
    """Return a figure above 0, or else 0. Of several, it is the highest, and of powers with their units, in kW."""
    text = str(value)
    powers = [to_number(figure) * _KW_A_UNIT.get(unit.lower(), 1) for figure, unit in _POWER.findall(text)]
    figure = max(powers, default=max(map(to_number, text.split(";"))))
    return figure if math.isfinite(figure) and figure > 0 else 0.0


@functools.lru_cache(maxsize=256)
def _members(step: str, keys: tuple[str, ...]) -> list[tuple[str, str, str]]:
    """Each key that the step matches, with its member and its key within that."""
    found = ((key, re.match(step, key)) for key in keys)
    return [(key, match.groupdict().get("n", ""), key[match.end() :]) for key, match in found if match]


class Record:
    """Values by key. Keys and paths are as `evplanner.schema.registers` describes them."""

    def __init__(self, values: Mapping[str, Any], unread: set[str], sources: Mapping[str, str] | None = None) -> None:
        """`unread` gathers the row's keys under which a figure was wanted, and something else stands.

        `sources` has the row's key for each of this record's.
        """
        self.values = values
        self._unread = unread
        self._sources = sources

    def _key(self, keys: str) -> str:
        return self._first(keys)[0]

    def _first(self, keys: str) -> tuple[str, str]:
        """The first of these keys that has a value, and that as text."""
        for key in keys.split():
            if (value := self.values.get(key)) is not None and not _NO_VALUE.fullmatch(text := cell_text(value)):
                return key, text
        return "", ""

    def _source(self, key: str) -> str:
        return key if self._sources is None else self._sources[key]

    def text(self, keys: str) -> str:
        """Return the first value under these keys, or ""."""
        return self._first(keys)[1]

    def number(self, keys: str) -> float:
        """Return the same as a figure, or 0."""
        text = self.text(keys)
        figure = amount(text) if text else 0.0
        if text and not figure and to_number(text) != 0 and text != "yes" and not re.search(r"\dA\b", text):
            self._unread.add(self._source(self._key(keys)))
        return figure

    def has(self, keys: str, pattern: str) -> bool:
        """Return whether there is a value under these keys, and it is wholly this pattern."""
        text = self.text(keys)
        return bool(text and re.fullmatch(pattern, text, re.IGNORECASE))

    def says(self, words: Words) -> bool:
        """Return whether these words leave it out."""
        lines = (f"{key}={self.text(key)}" for key in self.values if words.unless and self.text(key))
        return self.has(words.keys, words.pattern) and not any(re.fullmatch(words.unless, each, re.I) for each in lines)

    def within(self, path: str) -> list["Record"]:
        """Return the members at the end of this path."""
        step, _, rest = path.partition("/")
        members = self._listed(step) if step in self.values else self._gathered(step)
        return [inner for each in members for inner in each.within(rest)] if rest else members

    def _listed(self, key: str) -> list["Record"]:
        value = self.values[key]
        if isinstance(value, str):
            with suppress(ValueError, RecursionError):
                value = json.loads(value)
        if isinstance(value, dict):
            value = list(value.values()) if all(map(str.isdigit, value)) else [value]
        if not isinstance(value, list):
            self._unread.update([self._source(key)] if cell_text(value) else [])
            return []
        members = ({key_of(name): own for name, own in flattened(each)} for each in value if isinstance(each, dict))
        return [Record(each, self._unread, dict.fromkeys(each, self._source(key))) for each in members]

    def _gathered(self, step: str) -> list["Record"]:
        keys: dict[str, dict[str, str]] = {}
        for key, member, own in _members(step, tuple(self.values)):
            if self._key(key):
                keys.setdefault(member, {})[own or "value"] = key
        return [
            Record(
                {"n": member, **{own: self.values[key] for own, key in its.items()}},
                self._unread,
                {own: self._source(key) for own, key in its.items()},
            )
            for member, its in keys.items()
        ]
