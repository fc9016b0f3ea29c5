"""What the plots share, and the two that follow the search: convergence and the front."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Signal

from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import figure
from solvers.front import bounds_total_cost
from solvers.interface import Progress

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, SKY, GREEN, ORANGE, RED, GREY = "#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#8C8C8C"
_INK = "#333333"


class _Axis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side, pen=GREY, textPen=_INK)
        self.enableAutoSIPrefix(False)
        self.setTickDensity(0.8)
        self.setStyle(maxTextLevel=0, maxTickLevel=1)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        size = max(map(abs, values), default=0)
        unit, suffix = next((pair for pair in ((1e9, " bn"), (1e6, " M")) if size >= pair[0]), (1, ""))
        return [figure(round(value / unit, 9), 8) + suffix for value in values]


class Plot(pg.PlotWidget):
    def __init__(self) -> None:
        super().__init__(background="w", axisItems={side: _Axis(side) for side in ("left", "bottom")})
        self.setMenuEnabled(False)
        self.setMinimumSize(240, 150)
        self.getPlotItem().layout.setContentsMargins(4, 8, 10, 4)

    def name_axes(self, across: str, up: str) -> None:
        self.setLabel("bottom", across, color=_INK)
        self.setLabel("left", up, color=_INK)


class ConvergencePlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        legend = self.addLegend(offset=(-5, -5), labelTextColor=_INK, verSpacing=-6)
        self.best = self.plot(pen=pg.mkPen(BLUE, width=2), stepMode="left", name="best plan")
        self.bound = self.plot(pen=pg.mkPen(ORANGE, width=2), stepMode="left", name="proven lower bound")
        legend.setBrush("#FFFFFFC0")
        self.restart()

    def restart(self) -> None:
        self._best: list[tuple[float, float]] = []
        self._bounds: list[tuple[float, float]] = []
        self.name_axes("Seconds", "Total cost")
        self.best.clear()
        self.bound.clear()

    def follow(self, news: Sequence[Progress]) -> None:
        for progress in (progress for progress in news if progress.plans):
            study = progress.plans[0].traffic.study
            metric = METRICS["total_cost" if bounds_total_cost(study) else study.settings.objectives[0]]
            best = metric.sign * min(metric.sign * plan.metrics[metric.name] for plan in progress.plans)
            if not self._best:
                self.name_axes("Seconds", metric.label)
                self.setLimits(minYRange=0.01 * abs(best) or None)
                self.enableAutoRange()
            self._best.append((progress.seconds, best))
            # An early, loose bound would flatten the curve of the plans.
            if progress.bound is not None and progress.bound > 0.9 * best:
                self._bounds.append((progress.seconds, progress.bound))
        for curve, points in ((self.best, self._best), (self.bound, self._bounds)):
            if points:
                curve.setData(*map(list, zip(*points, strict=True)))


class FrontPlot(Plot):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.points = pg.ScatterPlotItem(size=8, pen=None, brush=BLUE)
        self._ring = pg.ScatterPlotItem(size=16, pen=pg.mkPen(RED, width=2), brush=None)
        self.addItem(self._ring)
        self.addItem(self.points)
        self.points.sigClicked.connect(self._on_click)

    def _on_click(self, _: Any, spots: Any) -> None:
        self.picked.emit(spots[0].index())

    def show_plans(self, plans: Sequence[Evaluation], chosen: int | None = None) -> None:
        objectives = plans[0].traffic.study.settings.objectives if plans else ("station_cost", "user_cost")
        across, up = list(dict.fromkeys((*objectives, "investment", "user_cost")))[:2]
        self.name_axes(METRICS[across].label, METRICS[up].label)
        x, y = ([plan.metrics[name] for plan in plans] for name in (across, up))
        self.points.setData(x, y)
        self._ring.setData(*(([], []) if chosen is None else ([x[chosen]], [y[chosen]])))
