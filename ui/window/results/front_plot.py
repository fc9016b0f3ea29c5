"""Plans against any two metrics, with a third as colour."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtGui import QBrush

from evplanner.export.drawing.colours import RED
from evplanner.schema.metrics import Metric, front_axes
from evplanner.schema.settings import Settings
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.plot import Plot
from ui.window.common.theme import theme_colours
from ui.window.common.translation import language, tr

# From dark blue to yellow, in order of lightness, which every eye can follow.
_RAMP = pg.ColorMap([0, 0.5, 1], ["#2C3E91", "#2FA38F", "#F5D423"])
_POINT_SIZE_PX = 9
_OWN_POINT_SIZE_PX = 14
_HOVER_SIZE_PX = 14
_RING_SIZE_PX = 20


class FrontPlot(Plot):
    """A scatter plot of the Pareto front, with a ring around the chosen plan."""

    picked = Signal(int)
    """The user clicked the plan at this index."""

    def __init__(self) -> None:
        super().__init__(tr("Front"))
        self.points = pg.ScatterPlotItem(
            hoverable=True, hoverSize=_HOVER_SIZE_PX, tip=lambda x, y, data: tr("Plan {0}", data + 1)
        )
        self._ring = pg.ScatterPlotItem(size=_RING_SIZE_PX, brush=None, pen=pg.mkPen(RED, width=2))
        self.addItem(self._ring)
        self.addItem(self.points)
        self.points.sigClicked.connect(self._pick)
        self.show_plans([])

    def show_plans(
        self,
        plans: Sequence[Evaluation],
        chosen: Evaluation | None = None,
        own: int = 0,
        axes: Sequence[str | None] = (),
    ) -> None:
        """Replace the plans. The last `own` of them are the user's, and `chosen` need not be among them.

        `axes` names the metrics for x, y and colour. By default x and y follow the objectives, with no colour.
        """
        self._shown = plans, chosen, own, axes
        self.redraw()

    def redraw(self) -> None:
        """Draw the plans whose plotted metrics are all finite."""
        plans, chosen, own, axes = self._shown
        settings = plans[0].study.settings if plans else Settings()
        x_name, y_name, colour_name = axes or (*front_axes(settings.objectives)[:2], None)
        x = settings.metric(str(x_name))
        y = settings.metric(str(y_name))
        # With no plan, neither the objectives nor the currency are known.
        x_title, y_title = (language().title(each, settings.currency) if plans else "" for each in (x, y))
        self.name_axes(x_title, y_title, (x.is_share, y.is_share))
        names = x.name, y.name, colour_name or x.name
        values = np.array([[plan.metrics[name] for name in names] for plan in plans]).reshape(-1, 3)
        values[:, :2] /= x.size, y.size
        shown = np.flatnonzero(np.isfinite(values).all(axis=1))
        brushes = pg.mkBrush(theme_colours().accent)
        legend = [(theme_colours().accent, "◆", tr("yours"))] if own else []
        if colour_name and len(shown):
            brushes, colour_legend = _coloured(values[shown, 2], settings.metric(colour_name))
            legend += [
                (theme_colours().text, "", language().title(settings.metric(colour_name), settings.currency)),
                *colour_legend,
            ]
        self.show_legend(legend)
        first_own = len(plans) - own
        self.points.setData(
            *values[shown, :2].T,
            data=shown.tolist(),
            brush=brushes,
            pen=pg.mkPen(theme_colours().faint if colour_name else theme_colours().base),
            symbol=["d" if at >= first_own else "o" for at in shown],
            size=[_OWN_POINT_SIZE_PX if at >= first_own else _POINT_SIZE_PX for at in shown],
        )
        ring = np.array([[one.shown(chosen.metrics[one.name]) for one in (x, y)]] if chosen else []).reshape(-1, 2)
        self._ring.setData(*ring[np.isfinite(ring).all(axis=1)].T)
        self.fit(*np.vstack([values[shown, :2], ring]).T)

    def _pick(self, _: Any, spots: Any) -> None:
        self.picked.emit(spots[0].data())


def _coloured(values: np.ndarray, metric: Metric) -> tuple[list[QBrush], list[tuple[str, str, str]]]:
    """A brush from the colour ramp for each value, and legend entries for the ramp's ends and middle."""
    low = values.min()
    high = values.max()
    shares = (values - low) / (high - low or 1)
    brushes = [pg.mkBrush(_RAMP.mapToQColor(share)) for share in shares]
    stops = {low: 0.0, (low + high) / 2: 0.5, high: 1.0}
    legend = [(_RAMP.mapToQColor(share).name(), "●", metric.text(value)) for value, share in stops.items()]
    return brushes, legend
