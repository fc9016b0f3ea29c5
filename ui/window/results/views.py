"""The tabs under the ranked table that only show: the front, the costs, the stations, and two plans side by side."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QHideEvent

from evplanner.report import Chart
from evplanner.schema.metrics import METRICS, front_axes
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import BASIS
from ui.window.common.chart_plot import ChartPlot
from ui.window.common.plot import Plot
from ui.window.common.section_table import SectionTable
from ui.window.common.theme import RED, shades
from ui.window.common.widgets import Choice, across, down, label
from ui.window.common.words import language, said, tr
from ui.window.results import sections
from ui.window.results.front_plot import FrontPlot
from ui.window.results.plan_view import PlanView
from ui.window.state.results import Results


class FrontView(PlanView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.plot, self.axes, self._offered = FrontPlot(), [Choice() for _ in range(3)], tuple[object, ...]()
        titles = (label(text, wrap=False) for text in (tr("Across"), tr("Up"), tr("Colour")))
        self.setLayout(
            down(
                across(*(part for pair in zip(titles, self.axes, strict=True) for part in (pair[0], (pair[1], 1)))),
                (self.plot, 1),
                margin=4,
            )
        )
        self.plot.picked.connect(results.choose)
        for box in self.axes:
            box.activated.connect(self.refresh)

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        objectives = plan.traffic.study.settings.objectives
        if self._offered != (offered := (objectives, *plan.metrics)):
            self._offered, usual = (
                offered,
                [*front_axes(objectives)[:2], objectives[2] if len(objectives) > 2 else None],
            )
            for at, box in enumerate(self.axes):
                box.offer(
                    [(None, tr("(none)"))] * (at == 2) + [(name, said(METRICS[name].label)) for name in plan.metrics]
                )
                box.show_value(usual[at])
        plans = [each.evaluation for each in self.results.plans] or [plan]
        self.plot.show_plans(
            plans, plan, sum(each.is_own for each in self.results.plans), [box.value for box in self.axes]
        )


class _CostPlot(Plot):
    def __init__(self) -> None:
        super().__init__(tr("Costs by part"))
        self.parts, self.unit = dict[str, float](), ""

    def redraw(self) -> None:
        self.getPlotItem().clear()
        names = [name if math.isfinite(value) else f"{name} ({said('infinite')})" for name, value in self.parts.items()]
        widths, rows = np.nan_to_num(list(self.parts.values()), posinf=0), -np.arange(len(names))
        brushes = [RED if at < 2 else shades().accent for at in range(len(names))]
        self.addItem(pg.BarGraphItem(x0=0, y=rows, height=0.65, width=widths, brushes=brushes, pen=pg.mkPen(None)))
        self.getAxis("left").setTicks([list(zip(rows.tolist(), names, strict=True))])
        self.name_axes(self.unit, "")


class CostView(PlanView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.plot, self.table = _CostPlot(), SectionTable(sortable=False)
        self.setLayout(down((across((self.plot, 2), (self.table, 3)), 1), label(said(BASIS), "faint"), margin=4))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        self.plot.parts, self.plot.unit = sections.cost_parts(plan), language().unit("money a year", currency)
        self.plot.redraw()
        self.table.show_section(sections.figures(plan), currency)


class StationView(PlanView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.table, self.caption = SectionTable(), label(look="bold", wrap=False)
        self.load, self.wait = ChartPlot(tr("Load through the day")), ChartPlot(tr("Wait through the day"))
        self.table.setMinimumHeight(4 * self.fontMetrics().height())
        self.setLayout(down((self.table, 1), self.caption, (across((self.load, 4), (self.wait, 3)), 1), margin=4))
        self.table.chosen.connect(lambda row: results.select_station(self.table.section.rows[row][0]))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        self.table.show_section(sections.stations(plan), currency)

    def show_station(self, plan: Evaluation, station: int | None) -> None:
        self.table.select(-1 if station is None else station)
        for widget in (self.caption, self.load, self.wait):
            widget.setVisible(bool(plan.plan.stations))
        if plan.plan.stations:
            at = int(plan.traffic.utilisation.argmax()) if station is None else station
            day, site = sections.day(plan, at), plan.plan.stations[at].site
            caption = (
                tr("{0}, the fullest station, through the day.", site)
                if station is None
                else tr("{0} through the day.", site)
            )
            endless = sum(map(math.isinf, day.values("wait")))
            self.caption.setText(
                f"{caption} {tr('Hours in which its queue never clears: {0}.', endless) * bool(endless)}"
            )
            self.load.show_chart(day, Chart("", "lines", "hour", ("arrivals", "most")), "")
            self.wait.show_chart(day, Chart("", "bars", "hour", ("wait",)), "")


class ComparisonView(PlanView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.other, self.figures, self.stations = Choice(letters=12), SectionTable(sortable=False), SectionTable()
        heading = across(label(tr("Compare with"), wrap=False), self.other, None)
        self.setLayout(down(heading, (self.figures, 3), (self.stations, 2), margin=4))
        self.other.activated.connect(self.refresh)
        self.stations.chosen.connect(lambda row: results.select_station(self.stations.section.rows[row][0]))
        results.listed.connect(lambda: self.other.offer(()))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        results, wanted = self.results, self.other.value
        self.other.offer(
            (each.evaluation, tr("Plan {0}", each.rank)) for each in results.plans if each.evaluation is not plan
        )
        self.other.show_value(wanted)
        self.other.setCurrentIndex(max(self.other.currentIndex(), 0))
        other = self.other.value or plan
        names = (
            tr("Plan {0}", results.plan.rank) if results.plan and not results.draft else tr("Your draft"),
            self.other.currentText(),
        )
        self.figures.show_section(sections.figure_differences(plan, other, names), currency)
        self.stations.show_section(sections.station_differences(plan, other, names), currency)
        results.set_beside(other)

    def hideEvent(self, event: QHideEvent) -> None:
        self.results.set_beside(None)
