"""What the plots share."""

import html
import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from evplanner.wording import figure
from ui.window.common.theme import theme_colours
from ui.window.common.translation import language

# The size from which an abbreviation is used, what it divides by, and its suffix.
_ABBREVIATIONS = ((1e9, 1e9, " bn"), (1e6, 1e6, " M"))
_CHINESE_ABBREVIATIONS = ((1e8, 1e8, "亿"), (1e5, 1e4, "万"))
_TICK_DECIMALS = 9
"""Rounding to these removes the floating-point noise from a tick."""
_TICK_DIGITS = 8
_TICK_DENSITY = {"bottom": 1.0, "left": 1.7}
_LABEL_GAP_PX = 5
_AROUND_THE_PLOT_EMS = 4
"""The height of the bottom axis with its title, and of the margins."""
_MINIMUM_SIZE_PX = (200, 120)
_EQUAL_TOLERANCE = 1e-9
_EQUAL_VALUES_RANGE = (0.9, 1.1)
"""The ends of an axis whose values are all equal, as multiples of that value."""
_LEGEND_ROW = 4
"""The row of pyqtgraph's grid that lies under the bottom axis."""
_LEGEND_SIGN_WIDTH_PX = 44
_LEGEND_MARGIN_PX = 20


def short_figures(values: Sequence[float]) -> list[str]:
    """Labels for an axis's ticks, all in the one abbreviation that suits the largest, such as 2.5 M."""
    size = max(map(abs, values), default=0)
    steps = _CHINESE_ABBREVIATIONS if language().is_chinese else _ABBREVIATIONS
    unit, suffix = next(((unit, suffix) for least, unit, suffix in steps if size >= least), (1, ""))
    labels = []
    for value in values:
        number = figure(round(value / unit, _TICK_DECIMALS), _TICK_DIGITS)
        labels.append(number + suffix if value else number)
    return labels


class _Axis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.is_share = False
        self.enableAutoSIPrefix(False)
        self.setTickDensity(_TICK_DENSITY[side])
        self.setStyle(maxTextLevel=0, maxTickLevel=0, tickLength=4, hideOverlappingLabels=False)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        """Label shares as percentages, and other figures in short."""
        return [f"{round(100 * value, 6):g}%" for value in values] if self.is_share else short_figures(values)

    def generateDrawSpecs(self, painter: QPainter) -> Any:
        """With every second, third or later label only, if they would otherwise touch."""
        specs = super().generateDrawSpecs(painter)
        if specs is None:
            return None
        axis, ticks, labels = specs
        for step in range(1, len(labels) + 1):
            boxes = [self._ink(painter, box, text) for box, _, text in labels[::step]]
            if not any(one.intersects(other) for one, other in itertools.pairwise(boxes)):
                return axis, ticks, labels[::step]
        return specs

    def _ink(self, painter: QPainter, box: QRectF, text: str) -> QRectF:
        metrics = painter.fontMetrics()
        ink = QRectF(0, 0, metrics.horizontalAdvance(text) + _LABEL_GAP_PX, metrics.ascent())
        ink.moveCenter(box.center())
        return ink


class Plot(pg.PlotWidget):
    """A themed plot that does not pan or zoom. A subclass draws in `redraw`."""

    def __init__(self, name: str) -> None:
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")})
        self.setAccessibleName(name)
        self.setMenuEnabled(False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setMinimumSize(*_MINIMUM_SIZE_PX)
        self.setAntialiasing(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.getPlotItem().layout.setContentsMargins(4, 10, 18, 4)
        self._y_title = ""
        self._title_above = ""
        self._legend = pg.LabelItem()
        self._entries: list[tuple[str, str, str]] = []
        self.getPlotItem().layout.addItem(self._legend, _LEGEND_ROW, 0, 1, 2)
        self.show_legend([])
        self._restyle()

    def redraw(self) -> None:
        """Draw the content in the current theme. It is called again when the theme changes."""
        raise NotImplementedError

    def name_axes(self, x_title: str, y_title: str, shares: tuple[bool, bool] = (False, False)) -> None:
        """Title both axes. `shares` says for x and for y whether its ticks are percentages."""
        for side, is_share in zip(("bottom", "left"), shares, strict=True):
            self.getAxis(side).is_share = is_share
        self.setLabel("bottom", html.escape(x_title), color=theme_colours().text)
        self._y_title = y_title
        self._place_titles()

    def name_chart(self, title: str) -> None:
        """Write this over the plot."""
        self._title_above = title
        self._place_titles()

    def _place_titles(self) -> None:
        """The title of y goes over the plot where it is longer than its axis."""
        metrics = self.fontMetrics()
        axis_height = self.height() - _AROUND_THE_PLOT_EMS * metrics.height() - self._legend_height
        fits = metrics.horizontalAdvance(self._y_title) <= axis_height - metrics.height() * bool(self._title_above)
        above = " · ".join(filter(None, (self._title_above, "" if fits else self._y_title)))
        above = metrics.elidedText(
            above, Qt.TextElideMode.ElideMiddle, self.width() - _LEGEND_SIGN_WIDTH_PX - _LEGEND_MARGIN_PX
        )
        self.setLabel("left", html.escape(self._y_title) if fits else "", color=theme_colours().text)
        self.setTitle(html.escape(above) or None, color=theme_colours().text, size=f"{self.font().pointSizeF()}pt")

    def fit(self, x: np.ndarray, y: np.ndarray) -> None:
        """Range the axes over the content, given its x and y values.

        Left to itself, an axis of equal values spans ±0.5, with ticks that read alike or fall below zero.
        """
        self.enableAutoRange()
        for values, set_range in ((x, self.setXRange), (y, self.setYRange)):
            known = values[np.isfinite(values)]
            if len(known) and np.allclose(known, known[0], rtol=_EQUAL_TOLERANCE, atol=0):
                ends = sorted(factor * known[0] for factor in _EQUAL_VALUES_RANGE) if known[0] else [0, 1]
                set_range(*ends)

    def show_legend(self, entries: Sequence[tuple[str, str, str]]) -> None:
        """Show entries of a colour, a sign and a name under the plot, where they hide nothing."""
        self._entries = list(entries)
        lines = [""]
        room = self.width()
        for colour, sign, name in entries:
            width = self.fontMetrics().horizontalAdvance(name) + _LEGEND_SIGN_WIDTH_PX
            if width > room - _LEGEND_MARGIN_PX and lines[-1]:
                lines.append("")
                room = self.width()
            lines[-1] += f"&nbsp;&nbsp;<span style='color: {colour}'>{sign}</span>&nbsp;{html.escape(name)}"
            room -= width
        self._legend.setText("<br>".join(lines), color=theme_colours().text)
        self._legend.setMinimumSize(0, 0)
        self._legend_height = len(lines) * (self.fontMetrics().height() + 2) if entries else 0
        self.getPlotItem().layout.setRowFixedHeight(_LEGEND_ROW, self._legend_height)
        self._place_titles()

    def resizeEvent(self, event: Any) -> None:
        """Fit the legend and the titles to the new size."""
        super().resizeEvent(event)
        # pyqtgraph's constructor sends events before ours has run.
        if "_entries" in vars(self):
            self.show_legend(self._entries)

    def _restyle(self) -> None:
        self.setBackground(theme_colours().base)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(theme_colours().line)
            self.getAxis(side).setTextPen(theme_colours().text)

    def changeEvent(self, event: Any) -> None:
        """Take on the new theme when the palette changes."""
        if event.type() == QEvent.Type.PaletteChange and "_entries" in vars(self):
            self._restyle()
            self.redraw()
        super().changeEvent(event)

    def paint_picture(self, painter: QPainter) -> None:
        """Paint the plot for a file, with its points as shapes rather than cached pixmaps."""
        area = QRectF(self.rect())
        points = [item for item in self.scene().items() if isinstance(item, pg.ScatterPlotItem)]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, QColor(theme_colours().base))
        for item in points:
            item.setExportMode(True, {"antialias": True})
        self.scene().render(painter, area, self.sceneRect())
        for item in points:
            item.setExportMode(False)
