"""The ranked plans. Choosing one in the table or on the front shows it everywhere."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QStackedLayout, QTabWidget, QWidget

from evplanner.advice.plan_summary import in_a_sentence
from evplanner.advice.stand_ins import stand_ins
from evplanner.building.cures import with_cures
from evplanner.errors import InputError
from evplanner.messages import sentences
from evplanner.model.study import Study
from evplanner.outcome import RankedPlan
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import builds_nothing
from evplanner.scoring.violation import Violation
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import explain, tr, tr_core, tr_core_with_labels
from ui.window.common.widgets import container, label, splitter, vbox
from ui.window.data.remarks import Remark, RemarkList
from ui.window.results import sections
from ui.window.results.city_views import CityView, ServiceView, YearsView
from ui.window.results.next_sites_view import NextSitesView
from ui.window.results.no_plan import NoPlan
from ui.window.results.plan_editor import PlanEditor
from ui.window.results.sensitivity_view import SensitivityView
from ui.window.results.views import ComparisonView, CostView, FrontView, StandInView, StationView
from ui.window.results.weights import Weights
from ui.window.results.what_if_view import WhatIfView
from ui.window.state.document import Document
from ui.window.state.jobs import Runner
from ui.window.state.results import Results


class _Advice(NamedTuple):
    plan: Evaluation
    cautions: list[str]
    warnings: list[str]


class ResultsPage(QWidget):
    """The page Results: the ranked table with its weights, above tabs on the plan on show."""

    def __init__(
        self, document: Document, results: Results, plan_editor: PlanEditor, run: Callable[[], object]
    ) -> None:
        super().__init__()
        self._document = document
        self._results = results
        self._run = run
        self._plan_editor = plan_editor
        self.headline = label(style="bold")
        self.proof = label(style="faint")
        self.caution = label(style="error")
        self.weights = Weights(results)
        self.table = SectionTable()
        self.front = FrontView(results)
        self.costs = CostView(results)
        self.stations = StationView(results)
        self.service = ServiceView(results)
        self.years = YearsView(results)
        self.city = CityView(results)
        self.next_sites = NextSitesView(results)
        self.sensitivity = SensitivityView(results)
        self.stand_ins = StandInView(results)
        self.comparison = ComparisonView(results)
        self.what_if = WhatIfView(results, plan_editor)
        self.remarks = RemarkList()
        self.tabs = QTabWidget()
        for view, title in (
            (self.front, tr("Front")),
            (self.service, tr("Service")),
            (self.costs, tr("Costs")),
            (self.stations, tr("Stations")),
            (self.years, tr("Years")),
            (self.city, tr("City")),
            (self.next_sites, tr("Next site")),
            (self.comparison, tr("Compare")),
            (self.what_if, tr("What if")),
            (self.sensitivity, tr("Risks")),
            (self.stand_ins, ""),
            (self.remarks, ""),
        ):
            self.tabs.addTab(view, title)
        self.no_plan = NoPlan(run, plan_editor.start_own_plan, self._rank_sites, self._relax)
        body = splitter("results", (self.table, 3), (self.tabs, 7), vertical=True)
        self._plans = container(vbox(self.headline, self.caution, self.proof, self.weights, (body, 1)))
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.no_plan)
        self._pages.addWidget(self._plans)
        self.table.chosen.connect(results.choose)
        results.listed.connect(self._list)
        results.shown_changed.connect(self._show_plan)
        results.drafted.connect(self._show_draft)
        self.adviser = Runner(self)
        self.adviser.finished.connect(self._show_remarks)
        self._list()

    def _list(self) -> None:
        outcome = self._results.outcome
        self.no_plan.show_outcome(None if self._results.plans else outcome)
        if outcome:
            self.table.show_section(sections.ranking(outcome), outcome.study.settings.currency)
            self.weights.show_outcome(outcome)
            self.proof.setText(tr_core(sentences(outcome.proof, outcome.why_tied)) if outcome.plans else "")
            self.proof.setVisible(bool(outcome.plans))
            for view in (self.service, self.years, self.city):
                self.tabs.setTabVisible(self.tabs.indexOf(view), view.offer_topics(outcome))
            if (
                outcome.study.uses
                and self.tabs.currentWidget() is self.front
                and len(outcome.study.settings.objectives) == 1
            ):
                self.tabs.setCurrentWidget(self.service)
            self.tabs.setTabText(
                self.tabs.indexOf(self.stand_ins), tr("Stand-ins ({0})", len(stand_ins(outcome.study)))
            )

    def _show_draft(self) -> None:
        """Whoever adds the next sites one by one stays with their list."""
        if not self.next_sites.isVisible():
            self.tabs.setCurrentWidget(self.what_if)

    def _show_plan(self) -> None:
        results = self._results
        plan = self._results.plan
        self._pages.setCurrentWidget(self._plans if results.plans or results.draft else self.no_plan)
        self.table.select(plan.rank - 1 if plan and not results.draft else -1)
        if shown := results.draft or results.chosen:
            if results.draft or not plan:
                sentence = tr("Your draft, which is not kept yet.")
            else:
                sentence = tr_core(in_a_sentence(shown, plan.rank))
            sentence = f"{shown.name}: {sentence}" if shown.name else sentence
            caution = "" if shown.feasible else tr("It breaks a limit.")
            self.headline.setText(f"{sentence} {caution}")
            self._advise(shown, plan if plan and plan.evaluation is shown else None)

    def _advise(self, shown: Evaluation, plan: RankedPlan | None) -> None:
        """Saying why a plan builds nothing means trying every site, so that is done in the background."""
        self.adviser.abandon()
        if plan and shown.study.by_choice and builds_nothing(shown):
            self._show_remarks(_Advice(shown, [], []))
            self.adviser.start(lambda _: _Advice(shown, plan.cautions, plan.warnings))
        else:
            self._show_remarks(_Advice(shown, plan.cautions, plan.warnings) if plan else _Advice(shown, [], []))

    def _show_remarks(self, advice: _Advice) -> None:
        outcome = self._results.outcome
        shown = advice.plan
        self.caution.setText(" ".join(map(tr_core, advice.cautions[:1])))
        self.caution.setVisible(bool(advice.cautions))
        warnings = [*advice.warnings, *shown.study.warnings]
        remarks: list[Remark] = [
            ("problem", tr_core_with_labels(violation.message), None) for violation in shown.violations
        ]
        remarks += [("warning", tr_core(text), None) for text in warnings]
        self.tabs.setTabText(self.tabs.indexOf(self.remarks), tr("Warnings ({0})", len(remarks)))
        if outcome:
            notes = [outcome.why_first] if len(outcome.plans) > 1 else []
            notes += outcome.notes
            remarks += [("note", tr_core(text), None) for text in notes]
        self.remarks.show_remarks(remarks)

    def _rank_sites(self) -> None:
        """As additions to the existing stations, with no run."""
        self.tabs.setCurrentWidget(self.next_sites)
        self._plan_editor.start_own_plan()

    def _relax(self, reasons: Sequence[Violation]) -> None:
        def change(study: Study) -> None:
            try:
                self._document.edit_sheets(tr("change a limit"), *with_cures(self._document.tables, study, reasons))
            except InputError as error:
                self._plan_editor.failed.emit(explain(error))
            else:
                self._run()

        self._document.when_checked(change)
