"""What a drawing is made of. Its measures count from its top left corner: points on paper, and pixels on a screen."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.export.drawing.colours import BLACK
from evplanner.export.sheet_writer import text_width

_OUTLINES = {
    "square": ((-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)),
    "diamond": ((0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)),
    "triangle": ((0, -1.25), (1.15, 0.85), (-1.15, 0.85)),
    "bolt": ((0.45, -1.4), (-0.95, 0.25), (-0.1, 0.25), (-0.45, 1.4), (0.95, -0.25), (0.1, -0.25)),
}
"""Each filled mark's vertices, in radii from its centre."""
_STROKES = {
    "plus": (((-1, 0), (1, 0)), ((0, -1), (0, 1))),
    "cross": (((-1, -1), (1, 1)), ((-1, 1), (1, -1))),
    "line": (((-1.6, 0), (1.6, 0)),),
}
"""The same for the segments of each mark that has no inside."""
_EMS_A_CHARACTER = 0.56
# A legend's measures, in sizes of its font.
_LEGEND_LINE = 1.55
_LEGEND_RADIUS = 0.42
_LEGEND_SIGN = 1.75
_LEGEND_GAP = 1.0

Measure = Callable[[str, float], float]
"""From a line of text and the size of its font to its width."""


class Sign(NamedTuple):
    """How a kind of point, line or area is drawn, and how a legend shows it."""

    shape: str
    """circle, square, diamond, triangle, bolt, plus, cross or line."""
    fill: str | None = None
    edge: str | None = None
    width: float = 1.0
    """Of the edge."""
    is_dashed: bool = False

    def at(self, centres: Floats, radii: Floats | float) -> "Marks | Shapes":
        """Return a mark at each centre."""
        sizes = np.broadcast_to(radii, len(centres))
        if self.shape in _STROKES:
            ends = centres[:, None, None] + sizes[:, None, None, None] * np.array(_STROKES[self.shape])
            return self.along(ends.reshape(-1, 2, 2))
        return Marks(self, centres, sizes)

    def along(self, paths: Sequence[Floats] | Floats) -> "Shapes":
        """Return these paths, each of shape (vertices, 2), in its colours."""
        if isinstance(paths, np.ndarray):
            is_inner = np.arange(paths.shape[1]) < paths.shape[1] - 1
            return Shapes(self, paths.reshape(-1, 2), np.tile(is_inner, len(paths)))
        goes_on = np.ones(sum(map(len, paths)), dtype=bool)
        goes_on[np.cumsum([len(path) for path in paths], dtype=int) - 1] = False
        return Shapes(self, np.vstack([np.empty((0, 2)), *paths]), goes_on)


class Shapes(NamedTuple):
    """Paths of one look, end to end. With a fill they are areas, and without one lines."""

    sign: Sign
    xy: Floats
    goes_on: Bools
    """Whether each vertex is joined to the next."""

    @property
    def paths(self) -> list[Floats]:
        """Each of shape (vertices, 2)."""
        return np.split(self.xy, np.flatnonzero(~self.goes_on) + 1)[:-1]


class Marks(NamedTuple):
    """Filled marks of one look."""

    sign: Sign
    centres: Floats
    radii: Floats

    @property
    def outlines(self) -> Floats:
        """The vertices of marks that are no circles, shape (marks, vertices, 2)."""
        return self.centres[:, None] + self.radii[:, None, None] * np.array(_OUTLINES[self.sign.shape])


class Raster(NamedTuple):
    """Square cells from the top left corner on, in one colour."""

    colour: str
    alphas: Any
    """Each cell's opacity as a byte, shape (rows, columns)."""
    cell: float


class Label(NamedTuple):
    """One line of text, whose middle is at the height `y`."""

    x: float
    y: float
    text: str
    size: float = 8
    colour: str = BLACK
    align: Literal["left", "centre", "right"] = "centre"
    is_bold: bool = False


Item = Shapes | Marks | Raster | Label
Legend = list[tuple[Sign, str]]


class Drawing(NamedTuple):
    """Later items cover earlier ones, and what lies beyond its size is cut off."""

    width: float
    height: float
    items: Sequence["Item | Inset"]


class Inset(NamedTuple):
    """One drawing within another."""

    x: float
    y: float
    drawing: Drawing


def likely_width(text: str, size: float) -> float:
    """Return the width of a line of text, before its font is known."""
    return _EMS_A_CHARACTER * size * text_width(text)


def box(left: float, top: float, right: float, bottom: float) -> Floats:
    """Return a rectangle's closed path."""
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], dtype=float)


def line(*vertices: tuple[float, float], colour: str = BLACK, width: float = 0.5) -> Shapes:
    """Return one line through these vertices."""
    return Sign("line", None, colour, width).along([np.array(vertices, dtype=float)])


def legend(
    entries: Legend, width: float, size: float = 8, colour: str = BLACK, measure: Measure = likely_width
) -> Drawing:
    """Return rows of signs with their names, in a font of this size. The drawing is as high as they need."""
    items: list[Item] = []
    x = 0.0
    y = size * _LEGEND_LINE / 2
    for sign, name in entries:
        room = size * _LEGEND_SIGN + measure(name, size)
        if x and x + room > width:
            x = 0.0
            y += size * _LEGEND_LINE
        items.append(sign.at(np.array([[x + size * _LEGEND_SIGN / 2, y]]), size * _LEGEND_RADIUS))
        items.append(Label(x + size * _LEGEND_SIGN, y, name, size, colour, "left"))
        x += room + size * _LEGEND_GAP
    return Drawing(width, y + size * _LEGEND_LINE / 2 if entries else 0, items)
