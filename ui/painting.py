"""Painting a drawing with Qt, on the screen or on a page."""

from collections.abc import Callable

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QImage, QPainter, QPen, QPolygonF

from evplanner.export.drawing.colours import channels
from evplanner.export.drawing.shapes import Drawing, Inset, Label, Marks, Raster, Shapes, Sign
from evplanner.messages import isolated

_MOST_SMOOTH_VERTICES = 3000
_SHARE_BEFORE = {"left": 0, "centre": 1 / 2, "right": 1}
"""Of a label's width, what lies to the left of its x."""


class DrawingPainter:
    """Paints with `scale` of the device's units for each of the drawing's. On a screen, that is 1.

    `font_of` gives the font for a label's size and for whether it is bold.
    """

    def __init__(self, painter: QPainter, font_of: Callable[[float, bool], QFont], scale: int = 1) -> None:
        self._painter = painter
        self._font_of = font_of
        self._scale = scale
        self.letters: set[str] = set()
        """Those that it has painted."""

    def paint(self, drawing: Drawing, x: float = 0, y: float = 0) -> None:
        """Paint the drawing with its top left corner here."""
        painter = self._painter
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(self._scale * x, self._scale * y)
        area = QRectF(0, 0, self._scale * drawing.width, self._scale * drawing.height)
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        for item in drawing.items:
            if isinstance(item, Inset):
                self.paint(item.drawing, item.x, item.y)
            elif isinstance(item, Shapes):
                self._shapes(item)
            elif isinstance(item, Marks):
                self._marks(item)
            elif isinstance(item, Raster):
                self._raster(item)
            else:
                self._label(item)
        painter.restore()

    def _ink(self, colour: str) -> QColor:
        """A see-through line goes into a file as its outline, so there it gets the colour that it has on white."""
        *rgb, alpha = channels(colour)
        return QColor(colour) if self._scale == 1 else QColor(*(255 - (255 - each) * alpha // 255 for each in rgb))

    def _use(self, sign: Sign, is_plain: bool = False) -> None:
        style = Qt.PenStyle.DashLine if sign.is_dashed and not is_plain else Qt.PenStyle.SolidLine
        width = 0 if is_plain else self._scale * sign.width
        self._painter.setPen(QPen(self._ink(sign.edge), width, style) if sign.edge else QPen(Qt.PenStyle.NoPen))
        self._painter.setBrush(QBrush(QColor(sign.fill)) if sign.fill else QBrush())

    def _shapes(self, shapes: Shapes) -> None:
        painter = self._painter
        is_on_screen = self._scale == 1
        # Qt strokes a line of one plain pixel ten times faster than any other.
        is_plain = is_on_screen and not shapes.sign.fill and len(shapes.xy) > _MOST_SMOOTH_VERTICES
        self._use(shapes.sign, is_plain)
        if is_on_screen and not is_plain and shapes.sign.width > 1 and not shapes.sign.fill:
            # It is slow to find where the wide lines of one path cross.
            for path in shapes.paths:
                painter.drawPolyline([QPointF(x, y) for x, y in path.tolist()])
        elif len(shapes.xy):
            # Whole units keep a file small.
            xy = shapes.xy if is_on_screen else np.round(self._scale * shapes.xy)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, not is_plain)
            painter.drawPath(arrayToQPath(*xy.T, connect=shapes.goes_on))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _marks(self, marks: Marks) -> None:
        self._use(marks.sign)
        if marks.sign.shape == "circle" and self._scale > 1 and not marks.sign.edge:
            self._dots(marks)
        elif marks.sign.shape == "circle":
            for x, y, radius in (self._scale * np.column_stack([marks.centres, marks.radii])).tolist():
                self._painter.drawEllipse(QRectF(x - radius, y - radius, 2 * radius, 2 * radius))
        else:
            for outline in (self._scale * marks.outlines).tolist():
                self._painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in outline]))

    def _dots(self, marks: Marks) -> None:
        """In a file, a short line with round ends takes a tenth of the room that a circle does."""
        widths = np.round(2 * self._scale * marks.radii)
        for width in np.unique(widths).tolist():
            x, y = np.round(self._scale * marks.centres[widths == width]).repeat(2, axis=0).T
            x[::2] += 1
            pen = QPen(self._ink(str(marks.sign.fill)), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap)
            self._painter.strokePath(arrayToQPath(x, y, connect="pairs"), pen)

    def _raster(self, raster: Raster) -> None:
        rows, columns = raster.alphas.shape
        argb = (raster.alphas.astype(np.uint32) << 24) | np.uint32(QColor(raster.colour).rgb() & 0xFFFFFF)
        image = QImage(argb.tobytes(), columns, rows, QImage.Format.Format_ARGB32).copy()
        cell = self._scale * raster.cell
        self._painter.drawImage(QRectF(0, 0, columns * cell, rows * cell), image)

    def _label(self, label: Label) -> None:
        self.letters.update(label.text)
        text = isolated(label.text)
        font = self._font_of(label.size, label.is_bold)
        metrics = QFontMetricsF(font)
        left = self._scale * label.x - _SHARE_BEFORE[label.align] * metrics.horizontalAdvance(text)
        self._painter.setFont(font)
        self._painter.setPen(QColor(label.colour))
        self._painter.drawText(QPointF(left, self._scale * label.y + metrics.capHeight() / 2), text)
