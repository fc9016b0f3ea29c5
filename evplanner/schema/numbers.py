"""Numbers as people type them. Only 1,234 and 1.234 can be read in two ways; the caller says which."""

import math
import re
from typing import Literal, cast

Mark = Literal[".", ","]
"""A decimal separator."""

# Full-width ASCII, then spaces, invisible marks, dashes, minutes, seconds and degrees.
_PLAIN_FORMS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {
    **dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\t"), " "),
    **dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"), ""),
    **dict.fromkeys(map(ord, "\u2212\u2013\u2010\u2011"), "-"),
    **dict.fromkeys(map(ord, "\u2019\u2032"), "'"),
    **dict.fromkeys(map(ord, "\u201d\u2033"), '"'),
    **dict.fromkeys(map(ord, "\u00ba\u02da"), "°"),
}
_SCALES = {"": 1.0, "%": 0.01, "千": 1e3, "万": 1e4, "亿": 1e8}
_SIGNS = "$€£¥￥₩₹"
_SIGNS_BEFORE_POINTS = "$£¥￥₩₹"
"""Where an amount starts with one of these, its comma separates thousands."""
_NUMBER = re.compile(
    rf"'?(?P<sign>[-+]?) ?[{_SIGNS}]? ?(?P<digits>[\d.,][\d., ']*?)(?P<power>e[-+]?\d+)? ?(?P<scale>[%千万亿]?)"
    rf" ?[{_SIGNS}元辆]?",
    re.IGNORECASE,
)
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# Digits in groups of three, or of two and then three as in India.
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<gap>[., '])(?:\d{2,3}(?P=gap))*\d{3})(?:(?P<mark>[.,])(?P<part>\d*))?"
)
_HEMISPHERES = {"lon": ("e|east|东经", "w|west|西经"), "lat": ("n|north|北纬", "s|south|南纬")}
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"{_PART} ?(?:[°度d: ] ?(?:{_PART} ?(?:['分m: ] ?(?:{_PART} ?(?:\"|''|秒)?)?)?)?)?")


def tidied(text: str) -> str:
    """The text, stripped, with full-width signs, odd spaces and dashes in their plain forms."""
    return text.translate(_PLAIN_FORMS).strip()


def _read(digits: str) -> tuple[str, Mark | None] | None:
    """The digits as Python writes them, and the decimal mark that they show. 1,234 is taken as a decimal."""
    if plain := re.fullmatch(r"(\d*)([.,]?)(\d*)", digits):
        whole, mark, part = plain.groups()
        if not whole and not part:
            return None
        shown = mark if mark and not _TWO_WAYS.fullmatch(digits) else None
    else:
        grouped = _GROUPED.fullmatch(digits)
        if not grouped or grouped["mark"] == grouped["gap"]:
            return None
        whole = grouped["whole"].replace(grouped["gap"], "")
        part = grouped["part"] or ""
        shown = grouped["mark"] or {".": ",", ",": "."}.get(grouped["gap"])
    return f"{whole}.{part}", cast("Mark | None", shown)


def mark_shown(text: str) -> Mark | None:
    """The decimal mark that this number proves: ',' for 1,5 and for 1.234.567. None if it proves neither."""
    found = _NUMBER.fullmatch(tidied(text))
    read = _read(found["digits"]) if found else None
    if read and two_way_mark(text) == "," and tidied(text).startswith(tuple(_SIGNS_BEFORE_POINTS)):
        return "."
    return read[1] if read else None


def two_way_mark(text: str) -> str:
    """The point or comma of a number that can be read in two ways, or nothing."""
    found = _NUMBER.fullmatch(tidied(text))
    return found["digits"][-4] if found and not found["power"] and _TWO_WAYS.fullmatch(found["digits"]) else ""


def to_number(text: str, decimal: Mark | None = None) -> float:
    """The number in a text, or NaN if there is none. With no `decimal`, 1,234 is 1.234.

    Currency signs, %, 万 and an accountant's brackets are understood. Python's own spellings (1_000, inf) are not.
    """
    text = tidied(text)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    found = _NUMBER.fullmatch(text)
    read = _read(found["digits"]) if found else None
    if not found or not read:
        return math.nan
    digits = read[0]
    if decimal and two_way_mark(text) not in ("", decimal):
        # Its mark separates thousands.
        digits = digits.replace(".", "")
    value = float(f"{found['sign']}{digits}{found['power'] or ''}")
    value = value / 100 if found["scale"] == "%" else value * _SCALES[found["scale"]]
    return value if math.isfinite(value) else math.nan


def to_degrees(text: str, axis: str) -> float:
    """Decimal degrees from 114°03'36"E, N 22 32.4, 东经114.06 and the like, on the axis "lon" or "lat".

    NaN if the text is no angle, or names the other axis.
    """
    text = tidied(text).casefold()
    positive, negative = _HEMISPHERES[axis]
    side = f"{positive}|{negative}"
    found = re.fullmatch(rf"(?P<before>{side}|[-+])?\.? ?(?P<angle>\d.*?) ?(?P<after>{side})?", text)
    angle = _ANGLE.fullmatch(found["angle"]) if found else None
    if not found or not angle or (found["before"] and found["after"]):
        return math.nan
    parts = [float(part.replace(",", ".")) for part in angle.groups() if part]
    if any(part >= 60 for part in parts[1:]) or not all(part.is_integer() for part in parts[:-1]):
        return math.nan
    is_negative = re.fullmatch(f"{negative}|-", found["before"] or found["after"] or "")
    degrees = sum(part / 60**at for at, part in enumerate(parts))
    return -degrees if is_negative else degrees
