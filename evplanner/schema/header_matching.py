"""Whether a header names a field, and how closely."""

import functools

from evplanner.schema.chinese import NAMES
from evplanner.schema.field import Field
from evplanner.schema.headings import heading_of, hemisphere_of, is_another_measure, key_of, names_a_share
from evplanner.schema.sheets import ASSIGNMENT, DEGREE_AXES, KM_AXES, PAIR_OF_UNKNOWN_ORDER, PAIRS, PLAN, SHEETS

MATCH_RANKS = range(5)
"""What `match_rank` can give, closest first."""
EXACT_MATCH = 0
_LONGEST_HEADER = 59
"""Longer text is a title or a note."""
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
def match_rank(header: str, field: Field) -> int | None:
    """How closely the header names the field, or None if it does not.

    0 is the field's own name, and 1 that name with a unit or a remark. 2 and 3 are the same for an alias.
    4 is a coordinate's name among other words.
    """
    own, aliases = _keys(field)
    whole = key_of(header)
    heading = heading_of(header)
    if not whole or not (heading.name or whole in own):
        return None
    is_named = any(key in own or key in aliases for key in (whole, heading.name))
    names_axis = _names_axis(header, field)
    if not is_named and not names_axis:
        return None
    if field.unit in ("vehicles", "people", "kW") and names_a_share(header):
        return None
    is_place = field.name in KM_AXES or hemisphere_of(heading.remark, field.name)
    fits = is_place or not is_another_measure(heading.remark, field.unit)
    name = heading.name if fits else ""
    tests = (whole in own, name in own, whole in aliases, name in aliases, fits and names_axis)
    return tests.index(True) if any(tests) else None


def _names_axis(header: str, field: Field) -> bool:
    """Whether the header names this coordinate among other words, as start_lat, 站点经度 and X coordinate do."""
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
        if in_chinese or words & set(heading.words):
            named.append(axis)
    return named == [field.name] and "经纬" not in heading.name


@functools.lru_cache(maxsize=4096)
def field_named(header: str) -> str | None:
    """The name of the field that the header could stand for, in any sheet and in Demand first. Else None."""
    if not 0 < len(header) <= _LONGEST_HEADER or not any(letter.isalpha() for letter in header):
        return None
    return next((field.name for field in _EVERY_FIELD if match_rank(header, field) is not None), None)
