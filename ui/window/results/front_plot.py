"""Plans against any two metrics, with a third as colour."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal

from evplanner.schema.metrics import METRICS, front_axes
from evplanner.schema.settings import Settings
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.plot import Plot
from ui.window.common.theme import RED, shades
from ui.window.common.words import metric_title, tr

# From dark blue to yellow, in order of lightness, which every eye can follow.
_RAMP = pg.ColorMap([0, 0.5, 1], ["#2C3E91", "#2FA38F", "#F5D423"])


class FrontPlot(Plot):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__(tr("Front"))
        self.points = pg.ScatterPlotItem(hoverable=True, hoverSize=14, tip=lambda x, y, data: tr("Plan {0}", data + 1))
        self._ring = pg.ScatterPlotItem(size=20, brush=None, pen=pg.mkPen(RED, width=2))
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
        """The last `own` of them are the user's. The chosen one need not be among them."""
        self._shown = plans, chosen, own, axes
        self.redraw()

    def redraw(self) -> None:
        plans, chosen, own, axes = self._shown
        settings = plans[0].traffic.study.settings if plans else Settings()
        across, up, third = axes or (*front_axes(settings.objectives)[:2], None)
        x, y = METRICS[str(across)], METRICS[str(up)]
        self.name_axes(metric_title(x, settings.currency), metric_title(y, settings.currency), (x.is_share, y.is_share))
        values = np.array(
            [[plan.metrics[name] for name in (x.name, y.name, third or x.name)] for plan in plans]
        ).reshape(-1, 3)
        shown = np.flatnonzero(np.isfinite(values).all(axis=1))
        brushes = pg.mkBrush(shades().accent)
        legend = [(shades().accent, "◆", tr("yours"))] * bool(own)
        if third and len(shown):
            low, high = values[shown, 2].min(), values[shown, 2].max()
            brushes = [pg.mkBrush(_RAMP.mapToQColor(share)) for share in (values[shown, 2] - low) / (high - low or 1)]
            for value, share in {low: 0.0, (low + high) / 2: 0.5, high: 1.0}.items():
                legend.append((_RAMP.mapToQColor(share).name(), "●", METRICS[third].text(value)))
        self.show_legend(legend)
        look = {
            "symbol": ["d" if at >= len(plans) - own else "o" for at in shown],
            "size": [14 if at >= len(plans) - own else 9 for at in shown],
        }
        self.points.setData(
            *values[shown, :2].T,
            data=shown.tolist(),
            brush=brushes,
            pen=pg.mkPen(shades().faint if third else shades().paper),
            **look,
        )
        ring = np.array([[chosen.metrics[x.name], chosen.metrics[y.name]]] if chosen else []).reshape(-1, 2)
        self._ring.setData(*ring[np.isfinite(ring).all(axis=1)].T)
        self.fit(*np.vstack([values[shown, :2], ring]).T)

    def _pick(self, _: Any, spots: Any) -> None:
        self.picked.emit(spots[0].data())
