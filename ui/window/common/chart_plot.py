"""A report's chart, as the workbook has it."""

import itertools
import math

import numpy as np
import pyqtgraph as pg

from evplanner.export.drawing.plots import plotted
from evplanner.report import COLOURS, Chart, Section
from ui.window.common.plot import Plot
from ui.window.common.theme import theme_colours
from ui.window.common.translation import language, tr_core

_SYMBOLS = ("o", "s", "d", "t1")
_DASH_PATTERNS = (None, [4, 2])
"""Once the colours are used up, they come again on dashed lines."""
_LEGEND_SIGNS = {"points": "●■◆▲", "parity": "●■◆▲", "lines": "━" * len(COLOURS) + "┅" * len(COLOURS)}
_MOST_BAR_LABELS = 14
_BAR_GROUP_WIDTH = 0.7
"""As a share of the distance between two groups of bars."""
_POINT_SIZE_PX = 8


class ChartPlot(Plot):
    """Draws one Chart of a report's Section of any kind."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._shown: tuple[Section, Chart, str] | None = None

    def show_chart(self, section: Section, chart: Chart, currency: str) -> None:
        """Replace the chart. `currency` stands for money in the axes' units."""
        self._shown = section, chart, currency
        self.redraw()

    def redraw(self) -> None:
        """Draw the chart from nothing, in the current theme."""
        self.getPlotItem().clear()
        if self._shown is None:
            return
        section, chart, currency = self._shown
        series = list(section.series(chart))
        self._label_chart(section, chart, currency)
        signs = itertools.cycle(_LEGEND_SIGNS.get(chart.kind, "■"))
        legend = list(zip(itertools.cycle(chart.colours), signs, (tr_core(one.name) for one in series), strict=False))
        self.show_legend(legend if len(series) > 1 else [])
        heights = np.concatenate([plotted(section.shown(name)) for name in chart.y])
        if chart.kind in ("level", "tornado"):
            self._draw_tornado(section, chart, currency)
        elif chart.kind in ("bars", "stacked"):
            self._label_bars(section, chart)
            self._draw_bars(section, chart)
            # Bars have a width, and start at zero.
            self.fit(np.empty(0), np.append(heights, 0.0))
        else:
            x = plotted(section.shown(chart.x))
            self._draw_lines_or_points(section, chart, x)
            if chart.kind == "parity":
                ends = [0, np.nanmax(np.concatenate([[0], x, heights]))]
                self.plot(ends, ends, pen=pg.mkPen(theme_colours().faint, dash=_DASH_PATTERNS[1]))
            self.fit(x, heights)

    def _draw_tornado(self, section: Section, chart: Chart, currency: str) -> None:
        self.name_axes(language().unit(section.column(chart.y[0]).unit, currency), "")
        down = -np.arange(len(section.rows))
        self.getAxis("left").setTicks([list(zip(down.tolist(), section.values(chart.x), strict=True))])
        for name, colour in zip(chart.y, chart.colours, strict=False):
            ends = plotted(section.shown(name))
            bars = {"x0": np.minimum(ends, chart.base), "x1": np.maximum(ends, chart.base), "y": down}
            self.addItem(pg.BarGraphItem(**bars, height=_BAR_GROUP_WIDTH, brush=colour, pen=pg.mkPen(None)))
        self.addItem(pg.InfiniteLine(chart.base, pen=pg.mkPen(theme_colours().text)))
        self.addItem(pg.InfiniteLine(0, pen=pg.mkPen(theme_colours().faint, dash=_DASH_PATTERNS[1])), ignoreBounds=True)
        self.enableAutoRange()

    def _label_chart(self, section: Section, chart: Chart, currency: str) -> None:
        x_column = section.column(chart.x)
        y_column = section.column(chart.y[0])
        y_title = language().axis_title(section, chart.y, currency)
        self.name_axes(language().title(x_column, currency), y_title, (x_column.is_share, y_column.is_share))
        self.name_chart(tr_core(chart.title))

    def _label_bars(self, section: Section, chart: Chart) -> None:
        x_column = section.column(chart.x)
        ticks = [(at, tr_core(x_column.text(value))) for at, value in enumerate(section.values(chart.x))]
        step = math.ceil(len(ticks) / _MOST_BAR_LABELS) or 1
        self.getAxis("bottom").setTicks([ticks[::step]])
        self.getAxis("bottom").setStyle(hideOverlappingLabels=True)

    def _draw_bars(self, section: Section, chart: Chart) -> None:
        series = list(section.series(chart))
        x = np.arange(len(section.rows))
        base = np.zeros(len(x))
        is_stacked = chart.kind == "stacked"
        for at, (one, colour) in enumerate(zip(series, itertools.cycle(chart.colours))):
            heights = np.nan_to_num(plotted(section.shown(one.y))[one.rows])
            width = _BAR_GROUP_WIDTH if is_stacked else _BAR_GROUP_WIDTH / len(series)
            offset = 0.0 if is_stacked else (at - (len(series) - 1) / 2) * width
            bars = {"x": x[one.rows] + offset, "y0": base[one.rows], "height": heights, "width": width}
            self.addItem(pg.BarGraphItem(**bars, brush=colour, pen=pg.mkPen(None)))
            if is_stacked:
                base[one.rows] += heights

    def _draw_lines_or_points(self, section: Section, chart: Chart, every_x: np.ndarray) -> None:
        for at, (one, colour) in enumerate(zip(section.series(chart), itertools.cycle(chart.colours))):
            x = every_x[one.rows]
            y = plotted(section.shown(one.y))[one.rows]
            if chart.kind == "lines":
                dash = _DASH_PATTERNS[at // len(COLOURS) % len(_DASH_PATTERNS)]
                self.plot(x, y, pen=pg.mkPen(colour, width=2, dash=dash), connect="finite")
            else:
                known = np.isfinite(x + y)
                style = {"symbol": _SYMBOLS[at % len(_SYMBOLS)], "size": _POINT_SIZE_PX}
                self.addItem(pg.ScatterPlotItem(x[known], y[known], pen=None, brush=colour, **style))
