"""What every register is read into."""

import datetime
import json
import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import key_of
from evplanner.schema.numbers import to_number

PLANNED = "only planned"
CLOSED = "closed or out of service"
PRIVATE = "private"
NOT_FOR_CARS = "not for electric cars"
REASONS = (PLANNED, CLOSED, PRIVATE, NOT_FOR_CARS)
"""Why a row is left out."""

ASSUMED_RAPID_KW = 150.0
ASSUMED_SLOW_KW = 11.0
MOST_POINT_KW = 1500
"""No charge point gives more. A larger figure is in watts."""


class Points(NamedTuple):
    """Charge points that are alike, each of which serves one car at a time."""

    number: int
    kw: float | None
    """Of each. None is a rapid charger whose power is not stated."""


class Station(NamedTuple):
    """One row of Sites."""

    id: str = ""
    name: str = ""
    operator: str = ""
    address: str = ""
    points: Sequence[Points] = ()
    left_out: str = ""
    """One of REASONS, if any."""
    doubt: str = ""
    """What was assumed for it, as a sentence."""

    @property
    def kw(self) -> float | None:
        """Of the whole station. None if nothing says."""
        return round(sum(each.number * (each.kw or ASSUMED_RAPID_KW) for each in self.points), 2) or None


class Row:
    """A row's cells by the keys of their headers. Of several keys, the first that has a value counts."""

    def __init__(self, column_of: Mapping[str, int], cells: Sequence[Cell]) -> None:
        self.column_of = column_of
        self._cells = cells
        self.unread: set[int] = set()
        """The columns in which a figure was wanted, and something else stands."""

    def text(self, *keys: str) -> str:
        """Blank if there is none."""
        texts = (cell_text(self._cells[self.column_of[key]]) for key in keys if key in self.column_of)
        return next(filter(None, texts), "")

    def number(self, *keys: str) -> float:
        """0 if there is none."""
        key = next((key for key in keys if self.text(key)), "")
        text = self.text(key)
        if text and not amount(text) and to_number(text) != 0:
            self.unread.add(self.column_of[key])
        return amount(text)

    def records(self, key: str) -> list[dict[str, Any]]:
        """The objects of a JSON list, with the keys of their names."""
        try:
            found = json.loads(self.text(key), object_hook=lambda one: {key_of(name): one[name] for name in one})
        except (ValueError, RecursionError):
            return []
        return [each for each in found if isinstance(each, dict)] if isinstance(found, list) else []


def amount(value: Any) -> float:
    """A figure above 0, or else 0."""
    figure = to_number(re.sub(r"(?i) ?kw$", "", str(value)))
    return figure if math.isfinite(figure) and figure > 0 else 0.0


def strongest(plugs: Sequence[Points], bays: int) -> list[Points]:
    """A charger offers several kinds of plug to one car, so only as many count as there are bays. 0 is unknown."""
    left = bays or sum(each.number for each in plugs)
    points = []
    for each in sorted(plugs, key=lambda each: -(each.kw or ASSUMED_RAPID_KW)):
        points.append(Points(min(each.number, left), each.kw))
        left -= points[-1].number
    return [each for each in points if each.number]


def is_to_come(date: str) -> bool:
    """Whether a date such as 2031-05-01, 01.05.2031 or 01.05.31 lies in the future."""
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y", "%d/%m/%Y"):
        try:
            return datetime.datetime.strptime(date[:10], form).date() > datetime.date.today()
        except ValueError:
            continue
    return False


class Register(NamedTuple):
    """How to read one register."""

    credit: str
    station: Callable[[list[Row]], Station]
    """From all the rows of one station."""
    station_key: Callable[[Row], str] = lambda row: ""
    """Equal for the rows of one station. Blank where a row stands alone."""
    places: Sequence[Mapping[str, str]] = ()
    """The ways in which it gives a place, best first: the key of a header for each field."""
    kept: Sequence[str] = ()
    """Further columns that a planner wants in Sites."""
