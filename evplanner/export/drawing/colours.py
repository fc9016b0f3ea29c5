"""The colours of maps and charts, in the light theme and the dark one. Each is #RRGGBB, or #AARRGGBB."""

from typing import NamedTuple

from evplanner.report import COLOURS

BLUE, RED, GREEN, PINK, ORANGE, SKY = COLOURS[:6]
BLACK = "#222222"
GREY = "#666666"
PALE = "#D9D9D9"
WHITE = "#FFFFFF"


class Palette(NamedTuple):
    """The colours of one theme."""

    window: str
    base: str
    """The background of tables, plots and the map."""
    alternate_base: str
    """The background of every other row."""
    text: str
    faint: str
    """Text that matters less, such as help and defaults."""
    line: str
    """Axes and borders."""
    accent: str
    """Links, and the data in plots and on the map."""
    error: str
    """The text of an error."""


LIGHT = Palette("#F3F4F6", WHITE, "#F6F8FA", "#1F2328", "#5F6873", "#D0D5DB", BLUE, "#B03A00")
DARK = Palette("#2B2E33", "#1D1F23", "#25282C", "#E6E8EB", "#B7BEC8", "#474C54", SKY, "#FF9D66")


def tinted(colour: str, alpha: int) -> str:
    """Return the colour made see-through, from `alpha` 0 for invisible to 255 for opaque."""
    return f"#{alpha:02X}{colour[-6:]}"


def channels(colour: str) -> tuple[int, ...]:
    """Return the colour's red, green, blue and opacity, each from 0 to 255."""
    return tuple(bytes.fromhex(colour[-6:] + (colour[1:-6] or "FF")))
