"""What a drawing is made of. Its measures are in points, from its top left corner."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.sheet_writer import text_width

BLACK = "#222222"
GREY = "#666666"
PALE = "#D9D9D9"
WHITE = "#FFFFFF"
OUTLINES = {
    "square": ((-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)),
    "diamond": ((0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)),
    "triangle": ((0, -1.25), (1.15, 0.85), (-1.15, 0.85)),
    "bolt": ((0.45, -1.4), (-0.95, 0.25), (-0.1, 0.25), (-0.45, 1.4), (0.95, -0.25), (0.1, -0.25)),
}
"""Each filled mark's vertices, in radii from its centre."""

_EMS_A_CHARACTER = 0.56
_SMALL_RADIUS = 3
_CIRCLE_VERTICES = (12, 32)
"""Of a small circle, and of a large one."""
_LEGEND_SIZE = 8
_LEGEND_LINE = 13
_LEGEND_RADIUS = 3.5
_LEGEND_SIGN = 14
_LEGEND_GAP = 6


class Shapes(NamedTuple):
    """Paths of one look, each of shape (vertices, 2). With a fill they are areas, and without one lines."""

    paths: Sequence[Floats] | Floats
    fill: str | None = None
    edge: str | None = None
    width: float = 0.5


class Label(NamedTuple):
    """One line of text, whose middle is at the height `y`."""

    x: float
    y: float
    text: str
    size: float = 8
    colour: str = BLACK
    align: Literal["left", "centre", "right"] = "centre"
    is_bold: bool = False
    has_halo: bool = False

    def left(self, width: float) -> float:
        """Where it starts, if it is so wide."""
        return self.x - width * {"left": 0, "centre": 1 / 2, "right": 1}[self.align]


Item = Shapes | Label


class Drawing(NamedTuple):
    """Later items cover earlier ones, and what lies beyond its size is cut off."""

    width: float
    height: float
    items: list[Item]


class Sign(NamedTuple):
    """How a kind of thing is marked."""

    shape: str
    """One of OUTLINES, circle or line."""
    fill: str | None
    edge: str | None = None
    width: float = 0.5

    def at(self, centres: Floats, radii: Floats | float) -> Shapes:
        """A mark at each centre."""
        sizes = np.broadcast_to(radii, len(centres))
        if self.shape == "circle":
            angles = np.linspace(0, 2 * np.pi, _CIRCLE_VERTICES[bool((sizes > _SMALL_RADIUS).any())], endpoint=False)
            outline = np.column_stack([np.cos(angles), np.sin(angles)])
        else:
            outline = np.array(OUTLINES.get(self.shape, ((-1.4, 0), (1.4, 0))))
        return self.along(centres[:, None] + sizes[:, None, None] * outline)

    def along(self, paths: Sequence[Floats] | Floats) -> Shapes:
        """These paths in its colours."""
        return Shapes(paths, self.fill, self.edge, self.width)


def likely_width(text: str, size: float) -> float:
    """Of a line of text, before its font is known."""
    return _EMS_A_CHARACTER * size * text_width(text)


def box(left: float, top: float, right: float, bottom: float) -> Floats:
    """A rectangle's closed path."""
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], dtype=float)


def line(*vertices: tuple[float, float], colour: str = BLACK, width: float = 0.5) -> Shapes:
    """One line through these vertices."""
    return Shapes([np.array(vertices, dtype=float)], None, colour, width)


def legend(entries: Sequence[tuple[Sign, str]], width: float, bottom: float) -> tuple[list[Item], float]:
    """Rows of signs with their names that end at `bottom`, and the height at which they start."""
    places = []
    row = 0
    x = 0.0
    for _, name in entries:
        room = _LEGEND_SIGN + likely_width(name, _LEGEND_SIZE)
        if x and x + room > width:
            row += 1
            x = 0.0
        places.append((x, row))
        x += room + _LEGEND_GAP
    top = bottom - _LEGEND_LINE * (row + 1) if entries else bottom
    items: list[Item] = []
    for (sign, name), (x, row) in zip(entries, places, strict=True):
        y = top + _LEGEND_LINE * (row + 1 / 2)
        items.append(sign.at(np.array([[x + _LEGEND_SIGN / 2 - 1, y]]), _LEGEND_RADIUS))
        items.append(Label(x + _LEGEND_SIGN, y, name, _LEGEND_SIZE, align="left"))
    return items, top
