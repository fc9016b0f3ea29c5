"""The views of the front and of the costs."""

import math

import numpy as np
import pyqtgraph as pg

from evplanner.advice.payback import basis_of_shown_returns
from evplanner.export.drawing.colours import RED
from evplanner.schema.metrics import METRICS, front_axes
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.plot import Plot
from ui.window.common.section_table import SectionTable
from ui.window.common.theme import theme_colours
from ui.window.common.translation import language, tr, tr_core
from ui.window.common.widgets import LayoutItem, ValueComboBox, hbox, label, vbox
from ui.window.results import sections
from ui.window.results.front_plot import FrontPlot
from ui.window.results.plan_view import PlanView
from ui.window.state.results import Results

_COLOUR_AXIS = 2
"""The place of the colour among the front's axes, after x and y."""
_STATION_COST_PARTS = 2
"""Building and running lead the parts of the cost, and have the stations' colour."""
_BAR_HEIGHT = 0.65
"""As a share of the distance between two bars."""


class FrontView(PlanView):
    """Every plan, plotted against the metrics that the user chooses."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.plot = FrontPlot()
        self.axes: list[ValueComboBox] = []
        self._offered: tuple[object, ...] = ()
        choosers: list[LayoutItem] = []
        for title in (tr("Across"), tr("Up"), tr("Colour")):
            box = ValueComboBox()
            self.axes.append(box)
            choosers += [label(title, wrap=False), (box, 1)]
        self.setLayout(vbox(hbox(*choosers), (self.plot, 1), margin=4))
        self.plot.picked.connect(results.choose)
        for box in self.axes:
            box.activated.connect(self.refresh)

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Plot every plan and ring this one. The user's axes stay until the objectives or metrics change."""
        objectives = plan.study.settings.objectives
        offered = (objectives, *plan.metrics)
        if offered != self._offered:
            self._offered = offered
            self._offer_axes(plan)
        plans = [each.evaluation for each in self.results.plans] or [plan]
        own = sum(each.is_own for each in self.results.plans)
        self.plot.show_plans(plans, plan, own, [box.value for box in self.axes])

    def _offer_axes(self, plan: Evaluation) -> None:
        objectives = plan.study.settings.objectives
        colour = objectives[_COLOUR_AXIS] if len(objectives) > _COLOUR_AXIS else None
        defaults = [*front_axes(objectives)[:2], colour]
        metrics = [(name, tr_core(METRICS[name].label)) for name in plan.metrics]
        for at, box in enumerate(self.axes):
            box.set_items([(None, tr("(none)")), *metrics] if at == _COLOUR_AXIS else metrics)
            box.show_value(defaults[at])


class _CostPlot(Plot):
    """A horizontal bar for each part of the total cost."""

    def __init__(self) -> None:
        super().__init__(tr("Costs by part"))
        self.parts: dict[str, float] = {}
        self.unit = ""

    def redraw(self) -> None:
        self.getPlotItem().clear()
        names = [
            name if math.isfinite(value) else f"{name} ({tr_core('infinite')})" for name, value in self.parts.items()
        ]
        widths = np.nan_to_num(list(self.parts.values()), posinf=0)
        rows = -np.arange(len(names))
        brushes = [RED if at < _STATION_COST_PARTS else theme_colours().accent for at in range(len(names))]
        bars = pg.BarGraphItem(x0=0, y=rows, height=_BAR_HEIGHT, width=widths, brushes=brushes, pen=pg.mkPen(None))
        self.addItem(bars)
        self.getAxis("left").setTicks([list(zip(rows.tolist(), names, strict=True))])
        self.name_axes(self.unit, "")


class CostView(PlanView):
    """The total cost by part, beside all of the plan's figures."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.plot = _CostPlot()
        self.table = SectionTable(sortable=False)
        body = hbox((self.plot, 2), (self.table, 3))
        self.basis = label(style="faint")
        self.setLayout(vbox((body, 1), self.basis, margin=4))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Fill the bars and the table of figures."""
        self.plot.parts = sections.cost_parts(plan)
        self.plot.unit = language().unit("money a year", currency)
        self.plot.redraw()
        self.table.show_section(sections.figures(plan), currency)
        self.basis.setText(tr_core(basis_of_shown_returns(plan.study)))
