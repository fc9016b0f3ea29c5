"""Measuring and painting on a PDF's pages, in points."""

import functools

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QTextOption

from evplanner.export.drawing.shapes import WHITE, Drawing, Label, Shapes
from evplanner.export.plan_report.content import Style

UNITS_A_POINT = 10
"""Qt rounds a font's measures to the device's units, so these must be small."""
_FAMILIES = ["Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial", "Noto Sans", "DejaVu Sans"]
_CHINESE_FAMILIES = ["Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC", "WenQuanYi Micro Hei"]
"""Left to itself, Qt may take a font with the Japanese forms of the characters."""
_ENDLESS = 1e5
_HALO_POINTS = 2.2
LEFT = Qt.AlignmentFlag.AlignLeft
CENTRE = Qt.AlignmentFlag.AlignHCenter
RIGHT = Qt.AlignmentFlag.AlignRight


def font_of(size: float, is_bold: bool = False) -> QFont:
    """The report's font, at so many points."""
    font = QFont([*_FAMILIES, *_CHINESE_FAMILIES])
    font.setPixelSize(round(UNITS_A_POINT * size))
    font.setBold(is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature is one sign in the file, and a search for "profit" would miss it.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


def _rectangle(*points: float) -> QRectF:
    return QRectF(*(UNITS_A_POINT * each for each in points))


def _wrapping(align: Qt.AlignmentFlag) -> QTextOption:
    option = QTextOption(align)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option


class Painter:
    """All text is plain text, whatever a user has typed into it. `letters` collects those that were painted."""

    def __init__(self, painter: QPainter) -> None:
        self._painter = painter
        self._font = functools.cache(font_of)
        self.letters: set[str] = set()

    def width(self, text: str, style: Style) -> float:
        """On one line."""
        metrics = QFontMetricsF(self._font(style.size, style.is_bold), self._painter.device())
        return metrics.horizontalAdvance(text) / UNITS_A_POINT

    def height(self, text: str, style: Style, width: float) -> float:
        """Wrapped at this width."""
        self._painter.setFont(self._font(style.size, style.is_bold))
        room = _rectangle(0, 0, width, _ENDLESS)
        return self._painter.boundingRect(room, text or " ", _wrapping(LEFT)).height() / UNITS_A_POINT

    def text(self, x: float, y: float, width: float, text: str, style: Style, align: Qt.AlignmentFlag = LEFT) -> None:
        """Wrapped, from its top left corner."""
        self.letters.update(text)
        self._painter.setFont(self._font(style.size, style.is_bold))
        self._painter.setPen(QColor(style.colour))
        self._painter.drawText(_rectangle(x, y, width, _ENDLESS), text, _wrapping(align))

    def fill(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        """A rectangle."""
        self._painter.fillRect(_rectangle(x, y, width, height), QColor(colour))

    def drawing(self, x: float, y: float, drawing: Drawing) -> None:
        """From its top left corner."""
        self._painter.save()
        self._painter.translate(UNITS_A_POINT * x, UNITS_A_POINT * y)
        self._painter.setClipRect(_rectangle(0, 0, drawing.width, drawing.height))
        for item in drawing.items:
            if isinstance(item, Shapes):
                self._shapes(item)
            else:
                self._label(item)
        self._painter.restore()

    def _shapes(self, shapes: Shapes) -> None:
        painter = self._painter
        pen = QPen(QColor(shapes.edge), UNITS_A_POINT * shapes.width) if shapes.edge else QPen(Qt.PenStyle.NoPen)
        painter.setPen(pen)
        painter.setBrush(QBrush(QColor(shapes.fill)) if shapes.fill else QBrush())
        lines = QPainterPath()
        for path in shapes.paths:
            # Whole units keep the file small.
            polygon = QPolygonF([QPointF(x, y) for x, y in np.round(UNITS_A_POINT * path).tolist()])
            if shapes.fill:
                painter.drawPolygon(polygon)
            else:
                lines.addPolygon(polygon)
        if not shapes.fill:
            painter.drawPath(lines)

    def _label(self, label: Label) -> None:
        painter = self._painter
        self.letters.update(label.text)
        font = self._font(label.size, label.is_bold)
        left = label.left(self.width(label.text, Style(label.size, is_bold=label.is_bold)))
        start = QPointF(UNITS_A_POINT * left, UNITS_A_POINT * label.y + QFontMetricsF(font).capHeight() / 2)
        if label.has_halo:
            outline = QPainterPath()
            outline.addText(start, font, label.text)
            halo = QPen(QColor(WHITE), UNITS_A_POINT * _HALO_POINTS)
            halo.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            painter.strokePath(outline, halo)
        painter.setFont(font)
        painter.setPen(QColor(label.colour))
        painter.drawText(start, label.text)
