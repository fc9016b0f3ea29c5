"""Times of day and lengths of time, as charging records hold them."""

import functools
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from email.utils import parsedate
from typing import NamedTuple

from evplanner.schema.numbers import tidied

_TIME = re.compile(
    r"(?P<date>.*?)[ T,]*(?P<before>上午|下午)? ?(?<!\d)(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)"
    r"(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)? ?(?P<after>[ap]\.?m\.?)?"
    r" ?(?P<zone>[a-z]{1,4})? ?(?P<offset>[-+]\d\d:?\d\d|[-+]\d\d)?(?: ?\([^)]*\))?",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)")
_UNIX_TIME = re.compile(r"([12]\d{9})(?:\d{3}|[.,]\d+)?")
"""The seconds, or the milliseconds, since 1970: from 2001 to 2065."""
_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_LENGTH = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?")
_EXCEL_DAYS = (20_000, 80_000)
"""Excel's numbers for the days from 1954 to 2119."""
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()


class Moment(NamedTuple):
    """A time as the clock showed it."""

    hour: float
    """Of the day, from 0 up to 24."""
    day: int | str
    """The day's number where the date is sure, else the date as it was written, if any."""
    is_utc: bool = False

    def hours_until(self, later: "Moment") -> float:
        """Below 0 if that is earlier. Where the dates are not sure, two that differ are a day apart."""
        hours = later.hour - self.hour
        if isinstance(self.day, int) and isinstance(later.day, int):
            return 24 * (later.day - self.day) + hours
        if not self.day or not later.day:
            return hours % 24
        return hours if self.day == later.day else hours + 24


def to_moment(text: str) -> Moment | None:
    """From '2024-03-01 17:05', '1/3/24 5:05 PM', '17:05', a Unix time or Excel's number. None for a date alone."""
    text = tidied(text)
    found = _TIME.fullmatch(text)
    if found is None:
        return _from_unix(text) or _from_excel(text)
    hour = int(found["hour"])
    if half := (found["before"] or found["after"] or "").casefold():
        hour = hour % 12 + 12 * half.startswith(("p", "下")) if hour <= 12 else hour
    if hour >= 24:
        return None
    hours = hour + int(found["minute"]) / 60 + int(found["second"] or 0) / 3600
    is_utc = (found["zone"] or "").upper() in ("Z", "UTC", "GMT") and not found["offset"]
    is_utc |= not (found["offset"] or "1").strip("+-:0")
    return Moment(hours, _day(found["date"]), is_utc)


@functools.lru_cache(maxsize=4096)
def _day(text: str) -> int | str:
    if found := _YEAR_FIRST.fullmatch(text):
        with suppress(ValueError):
            return date(*map(int, found.groups())).toordinal()
    if re.search("[a-z]{3}", text, re.IGNORECASE) and (named := parsedate(f"{text} 00:00 GMT")):
        with suppress(ValueError):
            return date(*named[:3]).toordinal()
    return text


def sure_days(texts: Iterable[str]) -> dict[str, int]:
    """Return the day's number for dates such as 06/09/2018, which are all read with the day or the month first.

    The order that reads most of them wins, and then the one that spans fewer days, as a log's days follow each other.
    """
    parts = {text: [*map(int, found.groups())] for text in set(texts) if (found := _YEAR_LAST.fullmatch(text))}
    readings: tuple[dict[str, int], ...] = {}, {}
    for text, (one, other, year) in parts.items():
        for days, (month, day) in zip(readings, ((other, one), (one, other)), strict=True):
            with suppress(ValueError):
                days[text] = date(year + 2000 * (year < 100), month, day).toordinal()
    return min(readings, key=lambda days: (-len(days), max(days.values(), default=0) - min(days.values(), default=0)))


def _from_unix(text: str) -> Moment | None:
    if found := _UNIX_TIME.fullmatch(text):
        days, seconds = divmod(int(found[1]), 86_400)
        return Moment(seconds / 3600, _UNIX_EPOCH + days, is_utc=True)
    return None


def _from_excel(text: str) -> Moment | None:
    if not re.fullmatch(r"\d+[.,]\d+", text):
        return None
    days, part = divmod(float(text.replace(",", ".")), 1)
    if days == 0:
        return Moment(24 * part, "")
    return Moment(24 * part, _EXCEL_EPOCH + int(days)) if _EXCEL_DAYS[0] < days < _EXCEL_DAYS[1] else None


def to_midnight(text: str) -> Moment | None:
    """A date with no time, which is how a workbook shows a visit that begins at 00:00 sharp."""
    day = _day(tidied(text))
    return Moment(0.0, day) if isinstance(day, int) or _YEAR_LAST.fullmatch(day) else None


def to_minutes(text: str) -> float | None:
    """From hours:minutes or hours:minutes:seconds. None for any other text."""
    found = _LENGTH.fullmatch(tidied(text))
    if found is None:
        return None
    days, hours, minutes, seconds = (int(part or 0) for part in found.groups())
    return 60 * (24 * days + hours) + minutes + seconds / 60
