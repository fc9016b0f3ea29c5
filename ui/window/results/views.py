"""The tabs under the ranked table that only show: the front, costs, stations, stand-ins, and two plans compared."""

import math
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QHideEvent

from evplanner.advice.payback import basis_of_shown_returns
from evplanner.advice.stand_ins import HOW_TO_CONFIRM
from evplanner.export.advice_sections import stand_ins_section
from evplanner.export.site_names import SiteNames
from evplanner.report import Chart
from evplanner.schema.metrics import METRICS, front_axes
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.chart_plot import ChartPlot
from ui.window.common.plot import Plot
from ui.window.common.section_table import SectionTable
from ui.window.common.theme import RED, theme_colours
from ui.window.common.translation import language, tr, tr_core
from ui.window.common.widgets import LayoutItem, ValueComboBox, container, hbox, label, vbox
from ui.window.results import sections
from ui.window.results.front_plot import FrontPlot
from ui.window.results.plan_view import PlanView, year_caption
from ui.window.state.results import Results

_COLOUR_AXIS = 2
"""The place of the colour among the front's axes, after x and y."""
_STATION_COST_PARTS = 2
"""Building and running lead the parts of the cost, and have the stations' colour."""
_BAR_HEIGHT = 0.65
"""As a share of the distance between two bars."""
_LEAST_TABLE_HEIGHT_EMS = 4


class FrontView(PlanView):
    """The tab Front: every plan, plotted against the metrics that the user chooses."""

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
    """The tab Costs: the total cost by part, beside all of the plan's figures."""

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


class StationView(PlanView):
    """The tab Stations: a table of them, above one station's load and wait through the day."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.table = SectionTable()
        self.caption = label(style="bold", wrap=False)
        self.year = label(style="faint")
        self.load = ChartPlot(tr("Load through the day"))
        self.wait = ChartPlot(tr("Wait through the day"))
        self.table.setMinimumHeight(_LEAST_TABLE_HEIGHT_EMS * self.fontMetrics().height())
        self._charts = container(hbox((self.load, 4), (self.wait, 3)))
        self.filters = {name: ValueComboBox(min_chars=12) for name in ("district", "use")}
        self._listed: list[int] = []
        for box in self.filters.values():
            box.activated.connect(self._filter)
        self.filters["district"].setAccessibleName(tr("District"))
        self.filters["use"].setAccessibleName(tr("Use"))
        self.setLayout(
            vbox(
                hbox(*self.filters.values(), (self.year, 1)), (self.table, 1), self.caption, (self._charts, 1), margin=4
            )
        )
        self.table.chosen.connect(lambda row: results.select_station(self.table.section.rows[row][0]))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """List the plan's stations, as they stand in the year on show."""
        payback = tr("A station's payback is all that was spent on it, over that year's gain.")
        self.year.setText(f"{year_caption(self.results, plan)} {payback}")
        self.year.setVisible(bool(plan.years))
        section = sections.stations(self.results.in_year(plan))
        is_listed = np.ones(len(section.rows), dtype=bool)
        for (name, box), everything in zip(self.filters.items(), (tr("Every district"), tr("Every use")), strict=True):
            values = section.values(name) if name in section.names else []
            wanted = box.value if box.value in values else None
            box.set_items([(None, everything), *((each, each) for each in sorted(set(values) - {None}))])
            box.show_value(wanted)
            box.setVisible(len(set(values)) > 1)
            is_listed &= np.array(values, dtype=object) == wanted if wanted else True
        self._listed = np.flatnonzero(is_listed).tolist()
        self.table.show_section(replace(section, rows=[section.rows[at] for at in self._listed]), currency)

    def _filter(self) -> None:
        self.refresh()
        if use := self.filters["use"].value:
            self.results.show_use(use)
        if plan := self.results.shown:
            places = self.results.in_year(plan).traffic.spots.xy[self._listed]
            self.results.looked_at.emit(places if self.filters["district"].value else None)

    def show_station(self, plan: Evaluation, station: int | None) -> None:
        """Select the station's row and chart its day. With none selected, chart the fullest station's."""
        self.table.select(self._listed.index(station) if station in self._listed else -1)
        # Nobody queues at a socket, so it has no day to show.
        queues = ~plan.traffic.are_sockets
        has_day = bool(queues.any() if station is None else queues[station])
        for widget in (self.caption, self._charts):
            widget.setVisible(has_day)
        if has_day:
            at = int(np.where(queues, plan.traffic.utilisation, -1).argmax()) if station is None else station
            day = sections.day(plan, at)
            site = SiteNames(plan.study).label(plan.plan.stations[at])
            if station is None:
                caption = tr("{0}, the fullest station, through the day.", site)
            else:
                caption = tr("{0} through the day.", site)
            endless = sum(map(math.isinf, day.values("wait")))
            caution = tr("Hours in which its queue never clears: {0}.", endless) if endless else ""
            self.caption.setText(f"{caption} {caution}")
            self.load.show_chart(day, Chart("", "lines", "hour", ("arrivals", "most")), "")
            self.wait.show_chart(day, Chart("", "bars", "hour", ("wait",)), "")


class StandInView(PlanView):
    """The tab Stand-ins: the figures that are not the user's own, beside the results that rest on them."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.table = SectionTable(sortable=False)
        self.setLayout(vbox((self.table, 1), label(tr_core(HOW_TO_CONFIRM), "faint"), margin=4))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """List those of the plan's study."""
        self.table.show_section(stand_ins_section(plan.study, language()), currency)


class ComparisonView(PlanView):
    """The tab Compare: the figures and the stations of the plan on show, against those of another."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.other = ValueComboBox(min_chars=12)
        self.figures = SectionTable(sortable=False)
        self.stations = SectionTable()
        heading = hbox(label(tr("Compare with"), wrap=False), self.other, None)
        self.setLayout(vbox(heading, (self.figures, 3), (self.stations, 2), margin=4))
        self.other.activated.connect(self.refresh)
        self.stations.chosen.connect(lambda row: results.select_station(self.stations.section.rows[row][0]))
        results.listed.connect(lambda: self.other.set_items(()))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Compare this plan with the one that the user chose, or else the first other one, here and on the map."""
        results = self.results
        wanted = self.other.value
        self.other.set_items(
            (each.evaluation, each.evaluation.name or tr("Plan {0}", each.rank))
            for each in results.plans
            if each.evaluation is not plan
        )
        self.other.show_value(wanted)
        self.other.setCurrentIndex(max(self.other.currentIndex(), 0))
        other = self.other.value or plan
        name = tr("Plan {0}", results.plan.rank) if results.plan and not results.draft else tr("Your draft")
        names = name, self.other.currentText()
        self.figures.show_section(sections.figure_differences(plan, other, names), currency)
        self.stations.show_section(sections.station_differences(plan, other, names), currency)
        results.compare_with(other)

    def hideEvent(self, event: QHideEvent) -> None:
        """Take the other plan off the map."""
        self.results.compare_with(None)
