"""Miles. The model works in km; they are for showing its figures, and for input that names its unit."""

import re
from typing import NamedTuple

from evplanner.messages import msg
from evplanner.schema.headings import CURRENCIES, LENGTHS, key_of, size_of
from evplanner.schema.numbers import tidied
from evplanner.wording import exact_figure, figure, figure_beside, rounded_outward

_MILE = LENGTHS["mile"]
_NAMED = re.compile(r"(?P<figure>.*\d) ?(?P<unit>[^\d]+)")
_PER = re.compile(r"(?:a|per|/|每) ?(?P<length>.+)")
_CONVERTED_DIGITS = 5


class Unit(NamedTuple):
    """A unit in which figures are shown. Its methods take figures in the model's own unit."""

    name: str
    size: float = 1.0
    """In the model's unit."""

    def text(self, value: float) -> str:
        """A rounded figure with its unit: '3.2 miles', or '400 m' for a short distance."""
        unit = self.suiting(value)
        return msg(f"{{0}} {unit.name}", figure(value / unit.size, 3 if unit is self else 2))

    def suiting(self, km: float) -> "Unit":
        """Return metres or yards for a distance below a km or half a mile, and else this unit."""
        short, below = _SHORT.get(self.name, (self, 0.0))
        return short if 0 < km < below else self

    def beside(self, value: float, limit: float) -> str:
        """A figure alone, with the digits to tell it from a limit."""
        return figure_beside(value / self.size, limit / self.size)

    def exact(self, value: float) -> str:
        """A setting's figure alone."""
        return exact_figure(value) if self.size == 1 else figure(value / self.size, _CONVERTED_DIGITS)

    def entered(self, text: str) -> str:
        """A figure that was typed under this unit, with the unit's name unless that is the model's own."""
        return f"{text.strip()} {self.name.removeprefix('money ')}" if self.size != 1 else text

    def passing(self, value: float, up: bool) -> float | str:
        """A limit's value as it is to be entered, rounded so that it still passes."""
        return value if self.size == 1 else self.entered(f"{rounded_outward(value / self.size, up):.10g}")


_SHORT = {"km": (Unit("m", 0.001), 0.995), "miles": (Unit("yards", _MILE / 1760), _MILE / 2)}
_IN_MILES = {"km": Unit("miles", _MILE), "km/h": Unit("mph", _MILE), "money a km": Unit("money a mile", 1 / _MILE)}


def has_miles(unit: str) -> bool:
    """Whether a declared unit has another form under miles."""
    return unit in _IN_MILES


def shown_unit(unit: str, units: str) -> Unit:
    """A declared unit as it is shown where the setting `units` has this value."""
    return _IN_MILES[unit] if units == "miles" and has_miles(unit) else Unit(unit)


def with_any_unit(cell: object, unit: str) -> tuple[str, float] | None:
    """As `with_named_unit`, for a figure of any kind: '10 min', '1.2 MW', '5M', '500 EUR' or '10 years'."""
    found = _NAMED.fullmatch(tidied(cell).casefold()) if unit and isinstance(cell, str) else None
    if found is None or not key_of(found["unit"]):
        return None
    if unit in ("km", "km/h", "money a km"):
        return with_named_unit(cell, unit)
    words = found["unit"].strip(" .")
    size = 1.0 if key_of(words) == key_of(unit) else size_of(key_of(words), unit)
    if size is None and unit.startswith("money") and key_of(words) in CURRENCIES:
        size = 1.0
    return (found["figure"], size) if size else None


def with_named_unit(cell: object, unit: str) -> tuple[str, float] | None:
    """For a cell such as '3 miles', '20 mph' or '0.4 a mile': its figure, and the size in `unit` of what it names."""
    found = _NAMED.fullmatch(tidied(cell).casefold()) if has_miles(unit) and isinstance(cell, str) else None
    if found is None:
        return None
    if unit == "money a km":
        per = _PER.fullmatch(found["unit"].strip())
        length = per and LENGTHS.get(key_of(per["length"]))
        return (found["figure"], 1 / length) if length else None
    size = size_of(key_of(found["unit"]), unit)
    return (found["figure"], size) if size else None
