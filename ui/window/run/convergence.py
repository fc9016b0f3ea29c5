"""The best plan so far, and the proven bound under it, over time."""

from collections.abc import Sequence

import pyqtgraph as pg

from evplanner.export.drawing.colours import ORANGE
from solvers.front.archive import bounds_total_cost
from solvers.interface.solver import Progress
from ui.window.common.plot import Plot
from ui.window.common.theme import theme_colours
from ui.window.common.translation import language, tr

_MOST_POINTS = 2000
"""Beyond these, every other point of the curves is dropped."""
_LEAST_BOUND_SHARE = 0.9
"""A bound under this share of the best cost is not drawn: it would flatten the curve of the plans."""
_LEAST_Y_RANGE_SHARE = 0.01
"""The y axis spans at least this share of the best value, so that a tiny gain does not look large."""


class ConvergencePlot(Plot):
    """Curves of the best value and the lower bound, each kept as points of (seconds, value)."""

    def __init__(self) -> None:
        super().__init__(tr("Convergence"))
        self.best: list[tuple[float, float]] = []
        self.bounds: list[tuple[float, float]] = []
        self._title = tr("The best plan so far")
        self.redraw()

    def restart(self) -> None:
        """Empty both curves, for a new search."""
        self.best = []
        self.bounds = []
        self._title = tr("The best plan so far")
        self._show_curves()

    def follow(self, updates: Sequence[Progress]) -> None:
        """Extend the curves by these reports: in total cost if the study bounds that, else in its first objective."""
        for progress in (progress for progress in updates if progress.plans):
            study = progress.plans[0].study
            metric = study.settings.metric("total_cost" if bounds_total_cost(study) else study.settings.objectives[0])
            best = metric.sign * min(metric.sign * plan.metrics[metric.name] for plan in progress.plans)
            self._title = language().title(metric, study.settings.currency)
            self.best.append((progress.seconds, metric.shown(best)))
            bound = progress.bound
            if metric.name == "total_cost" and bound is not None and bound > _LEAST_BOUND_SHARE * best:
                self.bounds.append((progress.seconds, bound))
        if len(self.best) > _MOST_POINTS:
            self.best = self.best[::2]
            self.bounds = self.bounds[::2]
        self._show_curves()

    def redraw(self) -> None:
        """Make the curves anew, in the current theme."""
        self.getPlotItem().clear()
        self._curves = [self.plot(pen=pg.mkPen(colour, width=2)) for colour in (theme_colours().accent, ORANGE)]
        self._show_curves()

    def _show_curves(self) -> None:
        entries = [(theme_colours().accent, "━", tr("best plan")), (ORANGE, "━", tr("proven lower bound"))]
        self.show_legend(entries if self.bounds else [])
        self.name_axes(tr("Seconds"), self._title)
        least_range = _LEAST_Y_RANGE_SHARE * abs(self.best[-1][1]) if self.best else 0
        self.setLimits(minYRange=least_range or None)
        for curve, points in zip(self._curves, (self.best, self.bounds), strict=True):
            curve.setData([x for x, _ in points], [y for _, y in points])
