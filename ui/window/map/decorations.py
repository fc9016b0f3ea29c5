"""The scale bar, the legend and the credits."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen

from evplanner.export.drawing.scale import scale_bar
from ui.window.common.theme import tinted
from ui.window.map.canvas import Canvas, Symbol

_LONGEST_BAR_PX = 120
_BAR_LEFT_PX = 10
_BAR_TICK_PX = 5
_BACKING_ALPHA = 200
_CREDIT_GAP_PX = 20
_CREDIT_FONT_SCALE = 0.85
_LEGEND_LEFT_PX = 8.0
_LEGEND_TOP_PX = 4.0
_LEGEND_ENTRY_PADDING_PX = 36
"""The room for an entry's symbol, and the gap after its name."""
_LEGEND_SYMBOL_RADIUS_PX = 5
LEGEND_LINE_GAP_PX = 2


def paint_scale(canvas: Canvas, credit: str, units: str) -> None:
    """Paint the scale bar at the bottom left of the map, and the credits at the bottom right."""
    painter = canvas.painter
    width, height = canvas.viewport.size
    metrics = canvas.painter.fontMetrics()
    km, text = scale_bar(_LONGEST_BAR_PX * canvas.viewport.km_a_pixel, units)
    length = km / canvas.viewport.km_a_pixel
    top = height - metrics.height() - 6
    backing = tinted(canvas.colours.base, _BACKING_ALPHA)
    painter.fillRect(QRectF(4, top, length + metrics.horizontalAdvance(text) + 18, metrics.height() + 2), backing)
    painter.setPen(QPen(QColor(canvas.colours.text), 1.5))
    base = top + metrics.ascent()
    start = _BAR_LEFT_PX
    end = _BAR_LEFT_PX + length
    tick_top = base - _BAR_TICK_PX
    painter.drawPolyline([QPointF(start, tick_top), QPointF(start, base), QPointF(end, base), QPointF(end, tick_top)])
    painter.drawText(QPointF(end + 6, base), text)
    if credit:
        left = end + metrics.horizontalAdvance(text) + _CREDIT_GAP_PX
        _paint_credit(canvas, credit, QRectF(left, 0, width - left - 4, height - 4))


def _paint_credit(canvas: Canvas, credit: str, room: QRectF) -> None:
    painter = canvas.painter
    painter.save()
    font = painter.font()
    font.setPointSizeF(_CREDIT_FONT_SCALE * font.pointSizeF())
    painter.setFont(font)
    flags = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
    painter.fillRect(painter.boundingRect(room, flags, credit), tinted(canvas.colours.base, _BACKING_ALPHA))
    painter.drawText(room, flags, credit)
    painter.restore()


def paint_legend(canvas: Canvas, entries: list[tuple[Symbol, str]], width: int) -> int:
    """Paint the entries from the painter's origin, wrapped at `width` pixels. Returns their height in pixels."""
    painter = canvas.painter
    metrics = canvas.painter.fontMetrics()
    x = _LEGEND_LEFT_PX
    y = _LEGEND_TOP_PX
    for symbol, name in entries:
        room = metrics.horizontalAdvance(name) + _LEGEND_ENTRY_PADDING_PX
        if x > _LEGEND_LEFT_PX and x + room > width + _LEGEND_LEFT_PX:
            x = _LEGEND_LEFT_PX
            y += metrics.height() + LEGEND_LINE_GAP_PX
        canvas.stamp(symbol, np.array([[x + 9, y + metrics.height() / 2]]), _LEGEND_SYMBOL_RADIUS_PX)
        painter.setPen(QColor(canvas.colours.text))
        painter.drawText(QPointF(x + 22, y + metrics.ascent()), name)
        x += room
    return int(y) + metrics.height() + 4 if entries else 0
