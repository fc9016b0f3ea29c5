"""The views that show one table of the plan on show, under its chart if it has one."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from evplanner.advice.limit_cost import LIMIT_COST_BASIS
from evplanner.advice.needs import NEEDS_BASIS
from evplanner.advice.stand_ins import HOW_TO_CONFIRM
from evplanner.export.advice_sections import stand_ins_section
from evplanner.export.city_sections import districts_section, limit_costs_section, substations_section
from evplanner.export.map.scene import Question
from evplanner.export.use_sections import (
    chargers_section,
    groups_section,
    needs_section,
    targets_in_words,
    uses_section,
)
from evplanner.export.year_sections import CASH_FLOW_BASIS, cash_flow_section, years_section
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
    applies: Callable[[Outcome], object]
    section: Callable[[Evaluation], Section]
    note: str | None = ""
    """None says which year the table is of."""
    question: Question | None = None


class TopicView(PlanView):
    """One table, with a note on it."""

    def __init__(self, results: Results, topic: _Topic) -> None:
        super().__init__(results)
        self._topic = topic
        self.question = topic.question
        self.chart: ChartPlot | None = None
        self.table = SectionTable()
        self.note = label(style="faint")
        self._layout = vbox((self.table, 1), self.note, margin=4)
        self.setLayout(self._layout)

    def applies_to(self, outcome: Outcome) -> bool:
        """Return whether this outcome has such a table."""
        return bool(self._topic.applies(outcome))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Fill the table and its chart."""
        section = self._topic.section(plan)
        self.table.show_section(section, currency)
        self.note.setText(year_caption(self.results, plan) if self._topic.note is None else self._topic.note)
        if section.charts and self.chart is None:
            self.chart = ChartPlot(tr("Chart"))
            self._layout.insertWidget(0, self.chart, 1)
        if self.chart:
            self.chart.setVisible(bool(section.charts))
            for chart in section.charts:
                self.chart.show_chart(section, replace(chart, title=""), currency)


def topic_views(results: Results) -> dict[str, TopicView]:
    """Return a view for each topic, by the name of its table."""

    def has_uses(outcome: Outcome) -> object:
        return outcome.study.uses

    def has_years(outcome: Outcome) -> object:
        return outcome.study.years

    def needs(_: Evaluation) -> Section:
        return needs_section(results.outcome.needs if results.outcome else (), language())

    def limit_costs(plan: Evaluation) -> Section:
        return limit_costs_section(plan.study, results.outcome.limit_costs if results.outcome else (), language())

    topics = {
        "uses": _Topic(
            has_uses,
            uses_section,
            tr("Coverage asks only whether a charger is close by. Unserved also counts visits that find none free."),
            Question.COVERED,
        ),
        "needs": _Topic(lambda outcome: outcome.needs, needs, tr_core(NEEDS_BASIS)),
        "groups": _Topic(
            has_uses,
            lambda plan: groups_section(results.in_year(plan)),
            tr("Each column of Demand that has a few different values makes groups, such as wards or tenure."),
            Question.GAPS,
        ),
        "charge_points": _Topic(has_uses, chargers_section),
        "targets": _Topic(lambda outcome: outcome.study.targets, lambda plan: targets_in_words(plan, language())),
        "figures_by_year": _Topic(
            has_years,
            lambda plan: years_section(plan, returns_of(plan)),
            tr("Each year stands for all years up to the next one."),
        ),
        "cash_flows": _Topic(
            has_years, lambda plan: cash_flow_section(plan, returns_of(plan), language()), tr_core(CASH_FLOW_BASIS)
        ),
        "districts": _Topic(
            lambda outcome: len(outcome.study.districts),
            lambda plan: districts_section(results.in_year(plan)),
            None,
            Question.DISTRICTS,
        ),
        "substations": _Topic(
            lambda outcome: len(outcome.study.substations),
            lambda plan: substations_section(results.in_year(plan)),
            None,
            Question.SUBSTATIONS,
        ),
        "limit_costs": _Topic(lambda outcome: outcome.limit_costs, limit_costs, tr_core(LIMIT_COST_BASIS)),
        "stand_ins": _Topic(bool, lambda plan: stand_ins_section(plan.study, language()), tr_core(HOW_TO_CONFIRM)),
    }
    return {name: TopicView(results, topic) for name, topic in topics.items()}
