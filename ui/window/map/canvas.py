"""Drawing many marks quickly, and noting each kind for the legend."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF

from evplanner.arrays import Floats
from evplanner.export.drawing.shapes import OUTLINES
from ui.window.common.theme import theme_colours, tinted
from ui.window.map.viewport import Viewport

_MOST_SMOOTH_LINES = 1500
_LONGEST_NAME_CHARS = 24
_LABEL_PADDING_PX = 2
_LABEL_OFFSET_PX = 12
_LABEL_BACKING_ALPHA = 200
_MOST_KEPT_CLEAR = 150
_CLEARANCE_PX = 8
"""No label comes closer than this to the centre of a mark that is kept clear."""
_DENSITY_CELL_PX = 3
_DENSITY_LEAST_ALPHA = 50
_DENSITY_ALPHA_RANGE = 190
_DENSITY_DARKEST_QUANTILE = 0.99
"""Cells above it are equally dark, so that one outlier does not fade the rest."""
_STROKES = {
    "plus": ((-1, 0, 1, 0), (0, -1, 0, 1)),
    "cross": ((-1, -1, 1, 1), (-1, 1, 1, -1)),
    "line": ((-1.6, 0, 1.6, 0),),
}
"""Each stroked shape's segments as (x1, y1, x2, y2), in radii from its centre."""


def radii_by_area(amounts: Floats, smallest: float, largest: float) -> Floats:
    """Radii in pixels, between the two bounds, such that a mark's area follows its amount."""
    shares = amounts / (amounts.max(initial=0) or 1)
    return np.maximum(largest * np.sqrt(shares), smallest)


class Symbol(NamedTuple):
    """How a kind of point, line or area is drawn, on the map and in the legend."""

    shape: str
    """A key of OUTLINES or _STROKES, or circle."""
    fill: QColor | str | None = None
    edge: QColor | str | None = None
    width: float = 1.0
    """Of the edge, in pixels."""
    is_dashed: bool = False

    @property
    def pen(self) -> QPen:
        """The pen for the edge, which draws nothing if there is no edge colour."""
        style = Qt.PenStyle.DashLine if self.is_dashed else Qt.PenStyle.SolidLine
        return QPen(QColor(self.edge), self.width, style) if self.edge else QPen(Qt.PenStyle.NoPen)

    @property
    def brush(self) -> QBrush:
        """The brush for the inside, which paints nothing if there is no fill colour."""
        return QBrush(QColor(self.fill)) if self.fill else QBrush()


class Canvas:
    """Draws arrays of features through a viewport, and collects a legend entry for each kind that has a name."""

    def __init__(self, painter: QPainter, viewport: Viewport) -> None:
        self.painter = painter
        self.viewport = viewport
        self.colours = theme_colours()
        self.legend: list[tuple[Symbol, str]] = []
        self._taken: list[QRectF] = []
        self._avoided: list[QRectF] = []
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def keep_clear(self, pixels: Floats, if_possible: bool = False) -> None:
        """Let no label cover the marks at `pixels`, shape (n, 2); or, `if_possible`, none that has other room."""
        size = 2 * _CLEARANCE_PX
        seen = pixels[self.viewport.shows(pixels)][:_MOST_KEPT_CLEAR]
        boxes = self._avoided if if_possible else self._taken
        boxes += [QRectF(x, y, size, size) for x, y in (seen - _CLEARANCE_PX).tolist()]

    def label(self, pixel: Floats, lines: Sequence[str], may_cover: bool = False) -> None:
        """Write above, below, right or left of a pixel: wherever there is first room, or else not at all.

        With `may_cover`, it names an area, and so lies on the pixel or close to it.
        """
        painter = self.painter
        metrics = painter.fontMetrics()
        room = _LONGEST_NAME_CHARS * metrics.averageCharWidth() // (2 if may_cover else 1)
        room = max([room, *map(metrics.horizontalAdvance, lines[1:])])
        lines = [metrics.elidedText(lines[0], Qt.TextElideMode.ElideRight, room), *lines[1:]]
        width = max(map(metrics.horizontalAdvance, lines)) + 2 * _LABEL_PADDING_PX
        height = metrics.height() * len(lines)
        x, y = pixel.tolist()
        corners: list[tuple[float, float]] = [(-width / 2, -height - _LABEL_OFFSET_PX), (-width / 2, _LABEL_OFFSET_PX)]
        corners += [(_LABEL_OFFSET_PX, -height / 2), (-width - _LABEL_OFFSET_PX, -height / 2)]
        if may_cover:
            corners = [
                (-width * across, -height * down) for across in (0.5, 0.1, 0.9) for down in (0.5, 1, 0, 1.4, -0.4)
            ]
        # The scale and the credits stand along the bottom.
        area = QRectF(0, 0, *self.viewport.size).adjusted(0, 0, 0, -metrics.height() - _CLEARANCE_PX)
        boxes = (QRectF(x + dx, y + dy, width, height) for dx, dy in corners)
        free = [box for box in boxes if area.contains(box) and not any(map(box.intersects, self._taken))]
        if free:
            box = min(free, key=lambda each: sum(map(each.intersects, self._avoided)))
            self._taken.append(box)
            painter.fillRect(box, tinted(self.colours.base, _LABEL_BACKING_ALPHA))
            painter.setPen(QColor(self.colours.text))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "\n".join(lines))

    def stamp(self, symbol: Symbol, pixels: Floats, radii: Floats | float) -> None:
        """Draw a symbol at each of `pixels`, shape (n, 2), with `radii` in pixels and no legend entry."""
        painter = self.painter
        marks = np.column_stack([pixels, np.broadcast_to(radii, len(pixels))])
        painter.setPen(symbol.pen)
        painter.setBrush(symbol.brush)
        marks = marks[self.viewport.shows(pixels)]
        if symbol.shape in _STROKES:
            ends = np.reshape(_STROKES[symbol.shape], (-1, 2))
            segments = marks[:, None, :2] + marks[:, None, 2:] * ends
            self._segments(segments.reshape(-1, 2, 2), symbol)
            return
        for x, y, radius in marks.tolist():
            if symbol.shape == "circle":
                painter.drawEllipse(QRectF(x - radius, y - radius, 2 * radius, 2 * radius))
            else:
                vertices = [QPointF(x + radius * dx, y + radius * dy) for dx, dy in OUTLINES[symbol.shape]]
                painter.drawPolygon(QPolygonF(vertices))

    def marks(self, symbol: Symbol, world: Floats, radii: Floats | float, name: str = "") -> None:
        """Draw a symbol at each point of `world`, shape (n, 2), with `radii` in pixels."""
        self.stamp(symbol, self.viewport.pixels(world), radii)
        if name and len(world):
            self.legend.append((symbol, name))

    def lines(self, symbol: Symbol, ends: Floats, name: str, most: int | None = None) -> None:
        """Draw segments between world coordinates, shape (n, 2, 2). Beyond `most` in view, they are thinned evenly."""
        pixels = self.viewport.pixels(ends)
        low = np.minimum(pixels[:, 0], pixels[:, 1])
        high = np.maximum(pixels[:, 0], pixels[:, 1])
        width, height = self.viewport.size
        seen = np.flatnonzero((high[:, 0] > 0) & (high[:, 1] > 0) & (low[:, 0] < width) & (low[:, 1] < height))
        step = math.ceil(len(seen) / most) if most and len(seen) else 1
        self._segments(pixels[seen[::step]], symbol)
        if len(ends):
            self.legend.append((symbol, f"{name} (1/{step})" if step > 1 else name))

    def _segments(self, pixels: Floats, symbol: Symbol) -> None:
        # Qt strokes a line of one plain pixel ten times faster than any other.
        is_many = len(pixels) > _MOST_SMOOTH_LINES
        pen = symbol.pen
        if is_many:
            pen.setWidth(0)
            pen.setStyle(Qt.PenStyle.SolidLine)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, not is_many)
        self.painter.setPen(pen)
        self.painter.setBrush(QBrush())
        if is_many or pen.widthF() <= 1:
            self.painter.drawPath(arrayToQPath(*pixels.reshape(-1, 2).T, connect="pairs"))
        else:
            for start, end in pixels.tolist():
                self.painter.drawLine(QPointF(*start), QPointF(*end))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def rings(self, symbol: Symbol, rings: Sequence[Floats], name: str = "") -> None:
        """Draw outlines as one path. Each is in world coordinates, shape (vertices, 2)."""
        if not len(rings):
            return
        joined = np.ones(sum(map(len, rings)), dtype=bool)
        joined[np.cumsum([len(ring) for ring in rings]) - 1] = False
        pixels = self.viewport.pixels(np.vstack(rings))
        path: QPainterPath = arrayToQPath(*pixels.T, connect=joined)
        self.painter.setPen(symbol.pen)
        self.painter.setBrush(symbol.brush)
        self.painter.drawPath(path)
        if name:
            self.legend.append((symbol, name))

    def density(self, colour: str, pixels: Floats, amounts: Floats) -> None:
        """Draw a heat map of `amounts` at `pixels`, shape (n, 2), for more points than can be told apart."""
        columns, rows = (side // _DENSITY_CELL_PX + 1 for side in self.viewport.size)
        seen = self.viewport.shows(pixels, 0)
        cells = (pixels[seen] / _DENSITY_CELL_PX).astype(np.int64)
        sums = np.bincount(cells[:, 1] * columns + cells[:, 0], amounts[seen], rows * columns)
        if sums.any():
            darkest = np.quantile(sums[sums > 0], _DENSITY_DARKEST_QUANTILE)
            darkness = np.sqrt(np.minimum(sums / darkest, 1))
            alpha = np.where(sums > 0, _DENSITY_LEAST_ALPHA + _DENSITY_ALPHA_RANGE * darkness, 0)
            rgb = np.uint32(QColor(colour).rgb() & 0xFFFFFF)
            argb = (alpha.astype(np.uint32) << 24) | rgb
            image = QImage(argb.tobytes(), columns, rows, QImage.Format.Format_ARGB32).copy()
            self.painter.drawImage(QRectF(0, 0, columns * _DENSITY_CELL_PX, rows * _DENSITY_CELL_PX), image)
