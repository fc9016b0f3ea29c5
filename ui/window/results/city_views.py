"""The tabs Service, Years and City: a few tables of the plan on show, one at a time."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QTabBar

from evplanner.advice.limit_cost import LIMIT_COST_BASIS
from evplanner.advice.needs import NEEDS_BASIS
from evplanner.export.city_sections import districts_section, limit_costs_section, substations_section
from evplanner.export.use_sections import (
    chargers_section,
    groups_section,
    in_own_units,
    needs_section,
    targets_section,
    uses_section,
)
from evplanner.export.year_sections import CASH_FLOW_BASIS, cash_flow_section, schedule_section, years_section
from evplanner.outcome import Outcome
from evplanner.report import Section
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import returns_of
from ui.window.common.chart_plot import ChartPlot
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import language, tr, tr_core
from ui.window.common.widgets import label, vbox
from ui.window.results.plan_view import PlanView, year_caption
from ui.window.state.results import Results


class _Topic(NamedTuple):
    title: str
    applies: Callable[[Outcome], object]
    content: Callable[[Evaluation], tuple[Section, str]]
    """The table of a plan, and a note on it."""


class _TopicsView(PlanView):
    """A bar of topics over the chosen one's chart, if it has one, and its table."""

    def __init__(self, results: Results, topics: list[_Topic]) -> None:
        super().__init__(results)
        self._topics = topics
        self.bar = QTabBar(expanding=False, drawBase=False, documentMode=True)
        for topic in topics:
            self.bar.addTab(topic.title)
        self.chart = ChartPlot(tr("Chart"))
        self.table = SectionTable()
        self.note = label(style="faint")
        self.setLayout(vbox(self.bar, (self.chart, 1), (self.table, 1), self.note, margin=4))
        self.bar.currentChanged.connect(self._change_topic)

    def offer_topics(self, outcome: Outcome) -> bool:
        """Show those that this outcome has. False if there are none."""
        offered = [bool(topic.applies(outcome)) for topic in self._topics]
        if not any(offered):
            return False
        # Hiding a tab makes Qt choose another.
        chosen = self.bar.currentIndex()
        self.bar.blockSignals(True)
        for at, applies in enumerate(offered):
            self.bar.setTabVisible(at, applies)
        self.bar.setCurrentIndex(chosen if offered[chosen] else offered.index(True))
        self.bar.blockSignals(False)
        return True

    def _change_topic(self) -> None:
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.select(-1)
        self.refresh()

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Fill the chosen topic's table and chart."""
        topic = self._topics[self.bar.currentIndex()]
        if self.results.outcome and topic.applies(self.results.outcome):
            section, note = topic.content(plan)
            self.table.show_section(section, currency)
            self.note.setText(note)
            self.chart.setVisible(bool(section.charts))
            for chart in section.charts:
                self.chart.show_chart(section, replace(chart, title=""), currency)


class ServiceView(_TopicsView):
    """The tab Service: whom each use serves, who is left without, how many sockets are needed, and the targets."""

    def __init__(self, results: Results) -> None:
        def has_uses(outcome: Outcome) -> bool:
            return bool(outcome.study.uses)

        def uses(plan: Evaluation) -> tuple[Section, str]:
            note = tr(
                "Coverage asks only whether a charger is close by. Unserved also counts visits that find none free."
            )
            return uses_section(plan), note

        def needs(_: Evaluation) -> tuple[Section, str]:
            return needs_section(results.outcome.needs if results.outcome else (), language()), tr_core(NEEDS_BASIS)

        def groups(plan: Evaluation) -> tuple[Section, str]:
            note = tr("Each column of Demand that has a few different values makes groups, such as wards or tenure.")
            return groups_section(plan), note

        topics = [
            _Topic(tr("By use"), has_uses, uses),
            _Topic(tr("How many do we need?"), lambda outcome: outcome.needs, needs),
            _Topic(tr("Who is left without"), has_uses, groups),
            _Topic(tr("Charge points"), has_uses, lambda plan: (chargers_section(plan), "")),
            _Topic(
                tr("Targets"),
                lambda outcome: outcome.study.targets,
                lambda plan: (in_own_units(targets_section(plan, language()), plan.study), ""),
            ),
        ]
        super().__init__(results, topics)


class YearsView(_TopicsView):
    """The tab Years: the schedule, the figures of each year, and the cash flows."""

    def __init__(self, results: Results) -> None:
        def has_years(outcome: Outcome) -> bool:
            return bool(outcome.study.years)

        def schedule(plan: Evaluation) -> tuple[Section, str]:
            return schedule_section(plan, language()), tr("Choose a row to see it on the map.")

        def figures(plan: Evaluation) -> tuple[Section, str]:
            return years_section(plan, returns_of(plan)), tr("Each year stands for all years up to the next one.")

        def cash_flow(plan: Evaluation) -> tuple[Section, str]:
            return cash_flow_section(plan, returns_of(plan), language()), tr_core(CASH_FLOW_BASIS)

        topics = (tr("Schedule"), schedule), (tr("Figures by year"), figures), (tr("Cash flow"), cash_flow)
        super().__init__(results, [_Topic(title, has_years, content) for title, content in topics])
        self.table.chosen.connect(self._show_on_map)

    def _show_on_map(self, row: int) -> None:
        cells = dict(zip(self.table.section.names, self.table.section.rows[row], strict=True))
        if plan := self.results.shown:
            self.results.show_year(sum(each.year <= cells["year"] for each in plan.study.years) - 1)
            self.results.select_station(cells.get("site"))
            self.table.select(row)


class CityView(_TopicsView):
    """The tab City: districts, substations, and what limits cost. The map has the figures of the table on show."""

    def __init__(self, results: Results) -> None:
        def districts(plan: Evaluation) -> tuple[Section, str]:
            return districts_section(results.in_year(plan)), year_caption(results, plan)

        def substations(plan: Evaluation) -> tuple[Section, str]:
            return substations_section(results.in_year(plan)), year_caption(results, plan)

        def limit_costs(plan: Evaluation) -> tuple[Section, str]:
            costs = results.outcome.limit_costs if results.outcome else ()
            return limit_costs_section(plan.study, costs, language()), tr_core(LIMIT_COST_BASIS)

        topics = [
            _Topic(tr("Districts"), lambda outcome: len(outcome.study.districts), districts),
            _Topic(tr("Substations"), lambda outcome: len(outcome.study.substations), substations),
            _Topic(tr("What limits cost"), lambda outcome: outcome.limit_costs, limit_costs),
        ]
        super().__init__(results, topics)

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Also tell the map."""
        super().show_plan(plan, currency)
        self.results.show_topic(self.table.section.name)

    def hideEvent(self, event: QHideEvent) -> None:
        """Take the figures off the map."""
        self.results.show_topic("")
