"""What the plots share."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from evplanner.wording import figure
from ui.window.common.theme import shades
from ui.window.common.words import language


def short_figures(values: Sequence[float]) -> list[str]:
    size = max(map(abs, values), default=0)
    steps = ((1e8, 1e8, "亿"), (1e5, 1e4, "万")) if language().is_chinese else ((1e9, 1e9, " bn"), (1e6, 1e6, " M"))
    unit, suffix = next((step[1:] for step in steps if size >= step[0]), (1, ""))
    return [figure(round(value / unit, 9), 8) + suffix * bool(value) for value in values]


class _Axis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.is_share = False
        self.enableAutoSIPrefix(False)
        self.setTickDensity(1.0 if side == "bottom" else 1.7)
        self.setStyle(maxTextLevel=0, maxTickLevel=0, tickLength=4, hideOverlappingLabels=False)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(100 * value, 6):g}%" for value in values] if self.is_share else short_figures(values)


class Plot(pg.PlotWidget):
    """A subclass draws in `redraw`, which is called again when the theme changes."""

    def __init__(self, name: str) -> None:
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")})
        self.setAccessibleName(name)
        self.setMenuEnabled(False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setMinimumSize(200, 120)
        self.setAntialiasing(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.getPlotItem().layout.setContentsMargins(4, 10, 18, 4)
        self._legend, self._entries = pg.LabelItem(), list[tuple[str, str, str]]()
        self.getPlotItem().layout.addItem(self._legend, 4, 0, 1, 2)
        self.show_legend([])
        self._restyle()

    def redraw(self) -> None:
        raise NotImplementedError

    def name_axes(self, across: str, up: str, shares: tuple[bool, bool] = (False, False)) -> None:
        for side, name, is_share in zip(("bottom", "left"), (across, up), shares, strict=True):
            self.getAxis(side).is_share = is_share
            self.setLabel(side, html.escape(name), color=shades().ink)

    def fit(self, across: np.ndarray, up: np.ndarray) -> None:
        """Left to itself, an axis of equal values spans ±0.5, with ticks that read alike or fall below zero."""
        self.enableAutoRange()
        for values, set_range in ((across, self.setXRange), (up, self.setYRange)):
            known = values[np.isfinite(values)]
            if len(known) and np.allclose(known, known[0], rtol=1e-9, atol=0):
                set_range(*(sorted((0.9 * known[0], 1.1 * known[0])) if known[0] else (0, 1)))

    def show_legend(self, entries: Sequence[tuple[str, str, str]]) -> None:
        """Each is a colour, a sign and a name. It stands under the plot, where it hides nothing."""
        self._entries, lines, room = list(entries), [""], self.width()
        for colour, sign, name in entries:
            width = self.fontMetrics().horizontalAdvance(name) + 44
            if width > room - 20 and lines[-1]:
                lines, room = [*lines, ""], self.width()
            lines[-1] += f"&nbsp;&nbsp;<span style='color: {colour}'>{sign}</span>&nbsp;{html.escape(name)}"
            room -= width
        self._legend.setText("<br>".join(lines), color=shades().ink)
        self._legend.setMinimumSize(0, 0)
        self.getPlotItem().layout.setRowFixedHeight(4, len(lines) * (self.fontMetrics().height() + 2) * bool(entries))

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if "_entries" in vars(self):
            self.show_legend(self._entries)

    def _restyle(self) -> None:
        self.setBackground(shades().paper)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(shades().line)
            self.getAxis(side).setTextPen(shades().ink)

    def changeEvent(self, event: Any) -> None:
        if event.type() == QEvent.Type.PaletteChange and "_entries" in vars(self):
            self._restyle()
            self.redraw()
        super().changeEvent(event)

    def paint_picture(self, painter: QPainter) -> None:
        area, points = (
            QRectF(self.rect()),
            [item for item in self.scene().items() if isinstance(item, pg.ScatterPlotItem)],
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, QColor(shades().paper))
        for item in points:
            item.setExportMode(True, {"antialias": True})
        self.scene().render(painter, area, self.sceneRect())
        for item in points:
            item.setExportMode(False)
