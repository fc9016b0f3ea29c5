"""Drawing many marks quickly, and noting each kind for the legend."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF

from evplanner.arrays import Floats
from ui.window.common.theme import shades
from ui.window.map.viewport import Viewport

_MOST_SMOOTH_LINES, _CELL_PIXELS = 1500, 3
_OUTLINES = {
    "square": ((-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)),
    "diamond": ((0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)),
    "triangle": ((0, -1.25), (1.15, 0.85), (-1.15, 0.85)),
}
_STROKES = {
    "plus": ((-1, 0, 1, 0), (0, -1, 0, 1)),
    "cross": ((-1, -1, 1, 1), (-1, 1, 1, -1)),
    "line": ((-1.6, 0, 1.6, 0),),
}


class Look(NamedTuple):
    shape: str
    """A key of _OUTLINES or _STROKES, or circle."""
    fill: QColor | str | None = None
    edge: QColor | str | None = None
    width: float = 1.0
    is_dashed: bool = False

    @property
    def pen(self) -> QPen:
        style = Qt.PenStyle.DashLine if self.is_dashed else Qt.PenStyle.SolidLine
        return QPen(QColor(self.edge), self.width, style) if self.edge else QPen(Qt.PenStyle.NoPen)

    @property
    def brush(self) -> QBrush:
        return QBrush(QColor(self.fill)) if self.fill else QBrush()


class Canvas:
    def __init__(self, painter: QPainter, viewport: Viewport) -> None:
        self.painter, self.viewport, self.shades = painter, viewport, shades()
        self.legend: list[tuple[Look, str]] = []
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def stamp(self, look: Look, pixels: Floats, radii: Floats | float) -> None:
        painter, marks = self.painter, np.column_stack([pixels, np.broadcast_to(radii, len(pixels))])
        painter.setPen(look.pen)
        painter.setBrush(look.brush)
        marks = marks[self.viewport.shows(pixels)]
        if look.shape in _STROKES:
            ends = np.reshape(_STROKES[look.shape], (-1, 2))
            self._segments((marks[:, None, :2] + marks[:, None, 2:] * ends).reshape(-1, 2, 2), look)
            return
        for x, y, radius in marks.tolist():
            if look.shape == "circle":
                painter.drawEllipse(QRectF(x - radius, y - radius, 2 * radius, 2 * radius))
            else:
                painter.drawPolygon(
                    QPolygonF([QPointF(x + radius * a, y + radius * b) for a, b in _OUTLINES[look.shape]])
                )

    def marks(self, look: Look, world: Floats, radii: Floats | float, name: str = "") -> None:
        self.stamp(look, self.viewport.pixels(world), radii)
        self.legend += [(look, name)] * bool(name and len(world))

    def lines(self, look: Look, ends: Floats, name: str, most: int | None = None) -> None:
        """Beyond `most` in view, only every so many are drawn."""
        pixels = self.viewport.pixels(ends)
        low, high = np.minimum(pixels[:, 0], pixels[:, 1]), np.maximum(pixels[:, 0], pixels[:, 1])
        width, height = self.viewport.size
        seen = np.flatnonzero((high[:, 0] > 0) & (high[:, 1] > 0) & (low[:, 0] < width) & (low[:, 1] < height))
        step = -(-len(seen) // most) if most and len(seen) else 1
        self._segments(pixels[seen[::step]], look)
        self.legend += [(look, name + f" (1/{step})" * (step > 1))] * bool(len(ends))

    def _segments(self, pixels: Floats, look: Look) -> None:
        # Qt strokes a line of one plain pixel ten times faster than any other.
        is_many, pen = len(pixels) > _MOST_SMOOTH_LINES, look.pen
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

    def rings(self, look: Look, rings: Sequence[Floats], name: str = "") -> None:
        if not len(rings):
            return
        joined = np.ones(sum(map(len, rings)), dtype=bool)
        joined[np.cumsum([len(ring) for ring in rings]) - 1] = False
        path: QPainterPath = arrayToQPath(*self.viewport.pixels(np.vstack(rings)).T, connect=joined)
        self.painter.setPen(look.pen)
        self.painter.setBrush(look.brush)
        self.painter.drawPath(path)
        self.legend += [(look, name)] * bool(name)

    def density(self, colour: str, pixels: Floats, amounts: Floats) -> None:
        """For more points than can be told apart: the darker a cell, the more it holds."""
        columns, rows = (side // _CELL_PIXELS + 1 for side in self.viewport.size)
        seen = self.viewport.shows(pixels, 0)
        cells = (pixels[seen] / _CELL_PIXELS).astype(np.int64)
        sums = np.bincount(cells[:, 1] * columns + cells[:, 0], amounts[seen], rows * columns)
        if sums.any():
            alpha = np.where(sums > 0, 50 + 190 * np.sqrt(np.minimum(sums / np.quantile(sums[sums > 0], 0.99), 1)), 0)
            argb = (alpha.astype(np.uint32) << 24) | np.uint32(QColor(colour).rgb() & 0xFFFFFF)
            image = QImage(argb.tobytes(), columns, rows, QImage.Format.Format_ARGB32).copy()
            self.painter.drawImage(QRectF(0, 0, columns * _CELL_PIXELS, rows * _CELL_PIXELS), image)
