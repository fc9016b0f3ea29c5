"""Numbers and lists as a sentence needs them."""

import difflib
import math
from collections.abc import Iterable, Sequence

from evplanner.messages import LEFT_TO_RIGHT, joined, msg

_USUAL_DIGITS = 3
_EXACT_DIGITS = 10
"""More than people type, and too few to show floating-point noise."""
_MOST_DIGITS = 11
"""Enough to tell apart any two figures that do not count as equal."""
_LIMIT_DIGITS = 4
_LONGEST_TEXT = 90
_NOISE_DECIMALS = 7
"""Rounding to these first keeps 1200.0000000001 from going up to 1201."""


def figure(value: float, digits: int = _USUAL_DIGITS) -> str:
    """`digits` significant digits, but never fewer than the whole part has: 8.47, 1,120,000."""
    if not math.isfinite(value):
        return "infinite"
    if value == 0:
        return "0"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def significant(value: float, digits: int) -> float:
    """Return the value rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def exact_figure(value: float) -> str:
    """A value that the user typed, with nothing rounded away."""
    return figure(value, _EXACT_DIGITS)


def figure_beside(value: float, limit: float) -> str:
    """A figure with enough digits that it falls on the right side of the limit that it is shown beside."""
    for digits in range(_USUAL_DIGITS, _MOST_DIGITS + 1):
        shown = figure(value, digits)
        if not math.isfinite(value) or (float(shown.replace(",", "")) - limit) * (value - limit) > 0:
            return shown
    return figure(value)


def rounded_outward(value: float, up: bool) -> float:
    """Four significant digits or a whole number, rounded so that a limit set to it still passes."""
    if value == 0 or not math.isfinite(value):
        return value
    scale = 10 ** max(0, _LIMIT_DIGITS - 1 - math.floor(math.log10(abs(value))))
    scaled = round(value * scale, _NOISE_DECIMALS)
    return float((math.ceil(scaled) if up else math.floor(scaled)) / scale)


def counted(count: float, noun: str) -> str:
    """A count with its noun in the right number: '1 row', '1,200 rows'."""
    return msg(f"{{0:,.0f}} {noun}{{1}}", count, "" if count == 1 else "s")


def listing(names: Sequence[str], most: int = 5, joiner: str = "and") -> str:
    """Names joined as 'a, b and c'. Beyond `most` of them, the rest are counted: 'a, b and 7 more'."""
    if len(names) > most:
        return joined((joined(names[:most]), msg(" and {0:,} more", len(names) - most)), "")
    return joined((joined(names[:-1]), names[-1]), f" {joiner} ") if len(names) > 1 else joined(names)


def named(noun: str, names: Sequence[str]) -> str:
    """A noun with the names that it stands for: 'point 7', or 'points 7, 9 and 12'."""
    return msg(f"{noun}{{0}} {{1}}", "" if len(names) == 1 else "s", listing(names))


def closest(word: str, known: Iterable[str], least_likeness: float = 0.6) -> str | None:
    """The known word that is most like `word`, or None if none is close."""
    return next(iter(difflib.get_close_matches(word, list(known), n=1, cutoff=least_likeness)), None)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence, with a space before it, that suggests the known word closest to `word`. "" if none is close."""
    close = closest(word, known)
    return msg(" Did you mean {0}?", close) if close else ""


def dated(year: int, text: str) -> str:
    """A sentence about one year of a plan."""
    return msg("In {0}: {1}", year, text)


def brief(text: str, longest: int = _LONGEST_TEXT) -> str:
    """A user's text on one line, and cut where it would swamp a page."""
    line = " ".join(
        "".join(letter if letter.isprintable() or letter == LEFT_TO_RIGHT else " " for letter in text).split()
    )
    return line if len(line) <= longest else f"{line[: longest - 1]}…"
