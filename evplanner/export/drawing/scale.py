"""The length of a map's scale bar."""

import math

from evplanner.arrays import TOLERANCE
from evplanner.schema.headings import LENGTHS
from evplanner.wording import figure


def round_length(most: float) -> float:
    """The longest length of 1, 2 or 5 times a power of ten that is at most `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * (1 + TOLERANCE))


def scale_bar(most_km: float, units: str) -> tuple[float, str]:
    """A round length in km of at most `most_km`, and its label under this value of the setting `units`."""
    large, small = ("mi", "ft") if units == "miles" else ("km", "m")
    unit = large if most_km * (1 + TOLERANCE) >= LENGTHS[large] else small
    count = round_length(most_km / LENGTHS[unit])
    return count * LENGTHS[unit], f"{figure(count)} {unit}"
