"""Whether a header names a field, and how surely."""

import functools

from evplanner.schema.chinese import NAMES
from evplanner.schema.field import Field
from evplanner.schema.headings import heading_of, is_another_measure, key_of
from evplanner.schema.sheets import ASSIGNMENT, DEGREE_AXES, KM_AXES, PAIR_OF_UNKNOWN_ORDER, PAIRS, PLAN, SHEETS

SURENESSES = range(5)
_EVERY_FIELD = (
    *PAIRS,
    *(field for sheet in (*SHEETS.values(), PLAN, ASSIGNMENT) for field in sheet.columns),
    PAIR_OF_UNKNOWN_ORDER,
)
_AXIS_WORDS = {"coord", "coords", "coordinate", "koordinate", "point", "pos", "position", "centroid", "utm", "grid"}


@functools.lru_cache(maxsize=512)
def _keys(field: Field) -> tuple[frozenset[str], frozenset[str]]:
    own = {key_of(field.name), key_of(NAMES.get(field.name, field.name))}
    return frozenset(own), frozenset(map(key_of, field.aliases))


@functools.lru_cache(maxsize=65_536)
def sureness(header: str, field: Field) -> int | None:
    """From 0, for the field's own name, to 4, for a coordinate's name among other words. None for no match."""
    (own, aliases), whole, heading = _keys(field), key_of(header), heading_of(header)
    if not whole or not (heading.name or whole in own):
        return None
    fits = field.name in KM_AXES or not is_another_measure(heading.remark, field.unit)
    name = heading.name if fits else ""
    tests = (whole in own, name in own, whole in aliases, name in aliases, fits and _names_axis(header, field))
    return tests.index(True) if any(tests) else None


def _names_axis(header: str, field: Field) -> bool:
    """As in start_lat, 站点经度 or X coordinate."""
    heading = heading_of(header)
    if field.name in KM_AXES:
        is_chinese = heading.name in (f"{field.name}坐标", f"坐标{field.name}")
        return is_chinese or set(heading.words) - _AXIS_WORDS == {field.name}
    if field.name not in DEGREE_AXES:
        return False
    named = []
    for axis in DEGREE_AXES:
        words = frozenset.union(*_keys(PLAN.column(axis))) - {"long"}
        in_chinese = any(word in heading.name for word in words if not word.isascii())
        named += [axis] * (in_chinese or bool(words & set(heading.words)))
    return named == [field.name] and "经纬" not in heading.name


@functools.lru_cache(maxsize=4096)
def field_named(header: str) -> str | None:
    """Of any sheet, and of Demand first."""
    if not 0 < len(header) < 60 or not any(letter.isalpha() for letter in header):
        return None
    return next((field.name for field in _EVERY_FIELD if sureness(header, field) is not None), None)
