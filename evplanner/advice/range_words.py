"""A plan's ranges in sentences, rounded to what is known."""

import math

from evplanner.messages import msg, sentences
from evplanner.scoring.ranges import Ranges
from evplanner.wording import figure, significant

_DIGITS = 2
_MANY_YEARS = 10
_RARE = 0.05
LONGEST_PAYBACK = 50
"""In years. No station lasts so long, so a longer payback is given no figure."""


def as_known(value: float) -> float:
    """Return an end of a range, rounded to the digits that mean something."""
    return significant(value, _DIGITS)


def _rounded(value: float) -> str:
    return figure(as_known(value))


def _years(value: float) -> str:
    return f"{value:.1f}" if value < _MANY_YEARS else _rounded(value)


def payback_range(soonest: float, latest: float) -> str:
    """Return a range of years, such as '2.1 to 12 years'."""
    if math.isinf(soonest):
        return msg("never")
    if soonest > LONGEST_PAYBACK:
        return msg("over {0} years", LONGEST_PAYBACK)
    if LONGEST_PAYBACK < latest < math.inf:
        return msg("{0} to over {1} years", _years(soonest), LONGEST_PAYBACK)
    if math.isinf(latest):
        return msg("{0} years to never", _years(soonest))
    return msg("{0} to {1} years", _years(soonest), _years(latest))


def payback_cell(years: float) -> float | str:
    """Return a payback for a column in years, in words if it is too long to mean anything."""
    if years <= LONGEST_PAYBACK:
        return years
    return msg("never") if math.isinf(years) else msg("over {0}", LONGEST_PAYBACK)


def ranges_in_words(ranges: Ranges, currency: str) -> str:
    """Return sentences on the range of the payback and of the net present value, and on the chance of a loss."""
    if math.isnan(ranges.payback_years[0]):
        return ""
    likely = msg(
        "Sales are uncertain. The likely payback is {0}, and the likely net present value {1} to {2} {3}.",
        payback_range(*ranges.payback_years),
        *map(_rounded, ranges.net_present_value),
        currency,
    )
    chance = msg("about {0:.0%}", round(ranges.chance_of_loss / _RARE) * _RARE)
    if not _RARE <= ranges.chance_of_loss <= 1 - _RARE:
        chance = msg("under {0:.0%}", _RARE) if ranges.chance_of_loss < _RARE else msg("over {0:.0%}", 1 - _RARE)
    return sentences(likely, msg("The chance that it loses money is {0}.", chance))
