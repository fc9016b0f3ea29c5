"""A map's scale bar."""

import math

from evplanner.arrays import TOLERANCE
from evplanner.export.drawing.colours import tinted
from evplanner.export.drawing.shapes import Item, Label, Sign, box, line
from evplanner.export.map.canvas import Look
from evplanner.export.map.viewport import Viewport
from evplanner.schema.headings import LENGTHS
from evplanner.wording import figure

_LONGEST_BAR_PX = 120
_BACKING_ALPHA = 200


def round_length(most: float) -> float:
    """Return the longest length of 1, 2 or 5 times a power of ten that is at most `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * (1 + TOLERANCE))


def scale_bar(most_km: float, units: str) -> tuple[float, str]:
    """Return a round length in km of at most `most_km`, and its label under this value of the setting `units`."""
    large, small = ("mi", "yd") if units == "miles" else ("km", "m")
    unit = large if most_km * (1 + TOLERANCE) >= LENGTHS[large] else small
    count = round_length(most_km / LENGTHS[unit])
    return count * LENGTHS[unit], f"{figure(count)} {unit}"


def scale_items(viewport: Viewport, look: Look, units: str) -> tuple[list[Item], float]:
    """Return the scale bar at the bottom left of the view, and where it ends on the right."""
    size = look.font_size
    km, text = scale_bar(_LONGEST_BAR_PX * look.pixel * viewport.km_a_pixel, units)
    right = size + km / viewport.km_a_pixel
    base = viewport.size[1] - 0.8 * size
    end = right + size + look.measure(text, size)
    corners = (size, base - size / 2), (size, base), (right, base), (right, base - size / 2)
    return [
        Sign("square", tinted(look.colours.base, _BACKING_ALPHA)).along([box(size / 2, base - size, end, base + 3)]),
        line(*corners, colour=look.colours.text, width=1.5 * look.pixel),
        Label(right + size / 2, base - size / 3, text, size, look.colours.text, "left"),
    ], end
