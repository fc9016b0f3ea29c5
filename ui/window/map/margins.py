"""The scale bar, the legend and the tiles' credit."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPen

from evplanner.wording import figure
from ui.window.common.theme import tinted
from ui.window.map.canvas import Canvas, Look

_BAR_PIXELS = 120


def round_length(km: float) -> float:
    power = 10.0 ** math.floor(math.log10(km))
    return max(step * power for step in (1, 2, 5) if step * power <= km * (1 + 1e-9))


def paint_scale(canvas: Canvas, credit: str) -> None:
    painter, (width, height), metrics = canvas.painter, canvas.viewport.size, canvas.painter.fontMetrics()
    km = round_length(_BAR_PIXELS * canvas.viewport.km_a_pixel)
    length, text = km / canvas.viewport.km_a_pixel, f"{figure(km)} km" if km >= 1 else f"{figure(1000 * km)} m"
    top, backing = height - metrics.height() - 6, tinted(canvas.shades.paper, 200)
    painter.fillRect(QRectF(4, top, length + metrics.horizontalAdvance(text) + 18, metrics.height() + 2), backing)
    painter.setPen(QPen(QColor(canvas.shades.ink), 1.5))
    base = top + metrics.ascent()
    painter.drawPolyline(
        [QPointF(10, base - 5), QPointF(10, base), QPointF(10 + length, base), QPointF(10 + length, base - 5)]
    )
    painter.drawText(QPointF(16 + length, base), text)
    left = width - metrics.horizontalAdvance(credit) - 8
    painter.fillRect(QRectF(left - 4, top, width - left if credit else 0, metrics.height() + 2), backing)
    painter.drawText(QPointF(left, base), credit)


def paint_legend(canvas: Canvas, entries: list[tuple[Look, str]], width: int) -> int:
    """In lines from the top. Returns their height."""
    painter, metrics, x, y = canvas.painter, canvas.painter.fontMetrics(), 8.0, 4.0
    for look, name in entries:
        room = 24 + metrics.horizontalAdvance(name) + 12
        if x > 8 and x + room > width + 8:
            x, y = 8.0, y + metrics.height() + 2
        canvas.stamp(look, np.array([[x + 9, y + metrics.height() / 2]]), 5)
        painter.setPen(QColor(canvas.shades.ink))
        painter.drawText(QPointF(x + 22, y + metrics.ascent()), name)
        x += room
    return int(y) + metrics.height() + 4 if entries else 0
