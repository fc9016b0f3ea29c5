"""Turning many features into a drawing's items quickly, and noting each kind for the legend."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, distinct_rows
from evplanner.export.drawing.colours import LIGHT, Palette, tinted
from evplanner.export.drawing.shapes import Item, Label, Legend, Measure, Raster, Shapes, Sign, box, likely_width
from evplanner.export.language import ENGLISH, Language
from evplanner.export.map.label_room import LabelRoom
from evplanner.export.map.viewport import Viewport
from evplanner.wording import brief

_LONGEST_NAME_CHARS = 40
_LINE_SPACING = 1.25
_LABEL_PADDING = 1.5
_LABEL_BACKING_ALPHA = 200
_DENSITY_CELL_PX = 3
_DENSITY_LEAST_ALPHA = 50
_DENSITY_ALPHA_RANGE = 190
_DENSITY_DARKEST_QUANTILE = 0.99
"""Cells above it are equally dark, so that one outlier does not fade the rest."""
_PRINTED_GRID = 0.5
_POINTS_A_PIXEL = 0.65


class Look(NamedTuple):
    """What a map is drawn for. The default is paper."""

    language: Language = ENGLISH
    colours: Palette = LIGHT
    font_size: float = 7.5
    measure: Measure = likely_width
    is_printed: bool = True

    @property
    def pixel(self) -> float:
        """The layers give the sizes of marks and lines in pixels. This is one of them in the drawing's measure."""
        return _POINTS_A_PIXEL if self.is_printed else 1.0

    @property
    def most_dots(self) -> int:
        """With more in view, dots become a heat map."""
        return 10_000 if self.is_printed else 3000

    @property
    def most_numbered(self) -> int:
        """With more in view, stations are dots with no number."""
        return 150 if self.is_printed else 80


def radii_by_area(amounts: Floats, smallest: float, largest: float) -> Floats:
    """Return radii between the two bounds, such that a mark's area follows its amount."""
    shares = amounts / (amounts.max(initial=0) or 1)
    return np.maximum(largest * np.sqrt(shares), smallest)


class Canvas:
    """Collects the `items` of features in world coordinates, and a `legend` entry for each kind that has a name."""

    def __init__(self, viewport: Viewport, look: Look) -> None:
        self.viewport = viewport
        self.look = look
        self.colours = look.colours
        self.fill = look.language.fill
        self.items: list[Item] = []
        self.legend: Legend = []
        # The scale and the credits stand along the bottom.
        self.room = LabelRoom(np.array(viewport.size) - (0, 2 * look.font_size))

    def seen(self, world: Floats) -> Ints:
        """Return the indices of those of the places that are in view."""
        return np.flatnonzero(self.viewport.shows(self.viewport.pixels(world), 0))

    def sized(self, sign: Sign) -> Sign:
        """Return the sign with its edge in the drawing's measure."""
        return sign._replace(width=self.look.pixel * sign.width)

    def explain(self, sign: Sign, name: str) -> None:
        """Add an entry to the legend, unless the name is blank."""
        self.legend += [(self.sized(sign), name)] if name else []

    def label(self, pixel: Floats, lines: Sequence[str], colour: str = "") -> None:
        """Write at a pixel, or as near to it as there is room, or else not at all."""
        size = self.look.font_size
        lines = [brief(each, _LONGEST_NAME_CHARS) for each in lines]
        width = max(self.look.measure(each, size) for each in lines) + 2 * _LABEL_PADDING
        half = np.array([width, _LINE_SPACING * size * len(lines)]) / 2
        centre = self.room.nearest_free(pixel, half, 2.5 * size + half[1])
        if centre is not None:
            backing = Sign("square", tinted(self.colours.base, _LABEL_BACKING_ALPHA))
            self.items.append(backing.along([box(*(centre - half), *(centre + half))]))
            for at, text in enumerate(lines):
                y = centre[1] - half[1] + _LINE_SPACING * size * (at + 1 / 2)
                self.items.append(Label(centre[0], y, text, size, colour or self.colours.text))

    def marks(self, sign: Sign, world: Floats, radii: Floats | float, name: str = "") -> None:
        """Draw a sign at each place of `world`, shape (n, 2), with `radii` in pixels."""
        pixels = self.viewport.pixels(world)
        is_seen = self.viewport.shows(pixels)
        if is_seen.any():
            sizes = self.look.pixel * np.broadcast_to(radii, len(pixels))[is_seen]
            self.items.append(self.sized(sign).at(pixels[is_seen], sizes))
            self.explain(sign, name)

    def lines(self, sign: Sign, ends: Floats, name: str, most: int | None = None) -> None:
        """Draw segments between places, shape (n, 2, 2). Beyond `most` in view, they are thinned evenly."""
        pixels = self.viewport.pixels(ends)
        seen = self._reaching_in(np.minimum(pixels[:, 0], pixels[:, 1]), np.maximum(pixels[:, 0], pixels[:, 1]))
        pieces = pixels[seen]
        if self.look.is_printed:
            # On a grid finer than the print, a million links become as many pieces as can be told apart.
            pieces = np.round(pieces / _PRINTED_GRID) * _PRINTED_GRID
            pieces = pieces[distinct_rows(pieces.reshape(-1, 4))[0]]
            pieces = pieces[(pieces[:, 0] != pieces[:, 1]).any(axis=1)]
        if len(pieces):
            step = math.ceil(len(pieces) / most) if most else 1
            self.items.append(self.sized(sign).along(pieces[::step]))
            self.explain(sign, f"{name} (1/{step})" if step > 1 and name else name)

    def _reaching_in(self, low: Floats, high: Floats) -> Bools:
        width, height = self.viewport.size
        return (high[:, 0] > 0) & (high[:, 1] > 0) & (low[:, 0] < width) & (low[:, 1] < height)

    def rings(self, sign: Sign, rings: Sequence[Floats], name: str = "") -> None:
        """Draw outlines, each of shape (vertices, 2)."""
        if not len(rings):
            return
        _, world, goes_on = sign.along(rings)
        pixels = self.viewport.pixels(world)
        starts = np.flatnonzero(~np.roll(goes_on, 1))
        is_seen = self._reaching_in(np.minimum.reduceat(pixels, starts), np.maximum.reduceat(pixels, starts))
        if is_seen.any():
            kept = np.repeat(is_seen, np.diff(starts, append=len(pixels)))
            self.items.append(Shapes(self.sized(sign), pixels[kept], goes_on[kept]))
            self.explain(sign, name)

    def density(self, colour: str, world: Floats, amounts: Floats, name: str, strength: float = 1.0) -> None:
        """Draw a heat map of `amounts`, for more places than can be told apart. A `strength` under 1 fades it."""
        cell = _DENSITY_CELL_PX * self.look.pixel
        columns, rows = (int(side / cell) + 1 for side in self.viewport.size)
        pixels = self.viewport.pixels(world)
        seen = self.viewport.shows(pixels, 0)
        cells = (pixels[seen] / cell).astype(np.int64)
        sums = np.bincount(cells[:, 1] * columns + cells[:, 0], amounts[seen], rows * columns)
        if sums.any():
            darkness = np.sqrt(np.minimum(sums / np.quantile(sums[sums > 0], _DENSITY_DARKEST_QUANTILE), 1))
            alphas = strength * np.where(sums > 0, _DENSITY_LEAST_ALPHA + _DENSITY_ALPHA_RANGE * darkness, 0)
            self.items.append(Raster(colour, alphas.astype(np.uint8).reshape(rows, columns), cell))
            self.explain(Sign("square", tinted(colour, int(alphas.max()))), name)
