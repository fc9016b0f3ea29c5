"""A report's chart, as the workbook has it."""

import html
import itertools
import math
from typing import Any

import numpy as np
import pyqtgraph as pg

from evplanner.report import COLOURS, Chart, Section
from ui.window.common.plot import Plot
from ui.window.common.theme import shades
from ui.window.common.words import language, metric_title, said

_SYMBOLS = ("o", "s", "d", "t1")
_MOST_NAMES = 14


def _numbers(values: list[Any]) -> np.ndarray:
    return np.array([value if isinstance(value, int | float) and math.isfinite(value) else np.nan for value in values])


class ChartPlot(Plot):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._shown: tuple[Section, Chart, str] | None = None

    def show_chart(self, section: Section, chart: Chart, currency: str) -> None:
        self._shown = section, chart, currency
        self.redraw()

    def redraw(self) -> None:
        self.getPlotItem().clear()
        if self._shown is None:
            return
        section, chart, currency = self._shown
        across, up, series = section.column(chart.x), section.column(chart.y[0]), list(section.series(chart))
        up_title = language().unit(up.unit, currency) if len(chart.y) > 1 else metric_title(up, currency)
        self.name_axes(metric_title(across, currency), up_title, (across.is_share, up.is_share))
        self.setTitle(html.escape(said(chart.title)) or None, color=shades().ink, size="9pt")
        signs = {"points": "●■◆▲", "lines": "━" * len(COLOURS) + "┅" * len(COLOURS)}.get(chart.kind, "■")
        looks = zip(itertools.cycle(COLOURS), itertools.cycle(signs), (said(one.name) for one in series), strict=False)
        self.show_legend(list(looks) * (len(series) > 1))
        is_bars, x = chart.kind in ("bars", "stacked"), _numbers(section.values(chart.x))
        if is_bars:
            x = np.arange(len(section.rows))
            names = [said(across.text(value)) for value in section.values(chart.x)]
            self.getAxis("bottom").setTicks([list(enumerate(names))[:: math.ceil(len(names) / _MOST_NAMES) or 1]])
            self.getAxis("bottom").setStyle(hideOverlappingLabels=True)
        base = np.zeros(len(x))
        for at, (one, colour) in enumerate(zip(series, itertools.cycle(COLOURS))):
            y = _numbers(section.values(one.y))[one.rows]
            if is_bars:
                width = 0.7 if chart.kind == "stacked" else 0.7 / len(series)
                middles = x[one.rows] + (at - (len(series) - 1) / 2) * width * (chart.kind == "bars")
                bars = {"x": middles, "y0": base[one.rows], "height": np.nan_to_num(y), "width": width}
                self.addItem(pg.BarGraphItem(**bars, brush=colour, pen=pg.mkPen(None)))
                base[one.rows] += np.nan_to_num(y) * (chart.kind == "stacked")
            elif chart.kind == "lines":
                dash = [None, [4, 2]][at // len(COLOURS) % 2]
                self.plot(x[one.rows], y, pen=pg.mkPen(colour, width=2, dash=dash), connect="finite")
            else:
                known, look = np.isfinite(x[one.rows] + y), {"symbol": _SYMBOLS[at % len(_SYMBOLS)], "size": 8}
                self.addItem(pg.ScatterPlotItem(x[one.rows][known], y[known], pen=None, brush=colour, **look))
        heights = np.concatenate([_numbers(section.values(name)) for name in chart.y])
        # Bars have a width, and start at zero.
        self.fit(np.empty(0) if is_bars else x, np.append(heights, [0.0] * is_bars))
