"""The ranked plans. Choosing one in the table or on the front shows it everywhere."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QStackedLayout, QWidget

from evplanner.advice.plan_summary import in_a_sentence
from evplanner.advice.stand_ins import stand_ins
from evplanner.building.cures import with_cures
from evplanner.building.options import has_other_settings
from evplanner.errors import InputError
from evplanner.messages import sentences
from evplanner.model.study import Study
from evplanner.outcome import Outcome, RankedPlan
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import builds_nothing
from evplanner.scoring.violation import Violation
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import explain, tooltip, tr, tr_core, tr_core_with_labels
from ui.window.common.widgets import button, container, hbox, label, splitter, vbox
from ui.window.data.remarks import Remark, RemarkList
from ui.window.map.view import MapView
from ui.window.results import sections
from ui.window.results.filter_bar import FilterBar
from ui.window.results.next_sites_view import NextSitesView
from ui.window.results.no_plan import NoPlan
from ui.window.results.option_views import DifferencesView, MapsView, OptionsView, keep_as_option
from ui.window.results.plan_editor import PlanEditor
from ui.window.results.plan_view import PlanView
from ui.window.results.question_tabs import QuestionTabs
from ui.window.results.sensitivity_view import SensitivityView
from ui.window.results.station_views import ScheduleView, StationView
from ui.window.results.topics import topic_views
from ui.window.results.views import CostView, FrontView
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
        self,
        document: Document,
        results: Results,
        plan_editor: PlanEditor,
        map_view: MapView,
        run: Callable[[], object],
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
        self.schedule = ScheduleView(results)
        self.topics = topic_views(results)
        self.next_sites = NextSitesView(results)
        self.sensitivity = SensitivityView(results)
        self.options = OptionsView(results, plan_editor)
        self.differences = DifferencesView(results)
        self.maps = MapsView(results, map_view)
        self.what_if = WhatIfView(results, plan_editor)
        self.remarks = RemarkList()
        self.filters = FilterBar(results)
        self.tabs = QuestionTabs(self._questions(), self.filters)
        self._is_new_study = True
        about = tr("An option is saved with the study, and outlives the next run, so that you can compare the two.")
        self.keep = button(tr("Keep as an option…"), lambda: keep_as_option(results, self), tooltip(about))
        self.no_plan = NoPlan(run, plan_editor.start_own_plan, self._rank_sites, self._relax)
        body = splitter("results", (self.table, 3), (self.tabs, 7), vertical=True)
        self._plans = container(
            vbox(hbox((self.headline, 1), self.keep), self.caution, self.proof, self.weights, (body, 1))
        )
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.no_plan)
        self._pages.addWidget(self._plans)
        self.table.chosen.connect(results.choose)
        results.listed.connect(self._list)
        results.shown_changed.connect(self._show_plan)
        results.drafted.connect(self._show_draft)
        self.adviser = Runner(self)
        self.adviser.finished.connect(self._show_remarks)
        self.tabs.changed.connect(self._follow_view)
        document.opened.connect(lambda: setattr(self, "_is_new_study", True))
        self._list()

    def _questions(self) -> list[tuple[str, list[tuple[str, QWidget]]]]:
        topics = self.topics
        building: list[tuple[str, QWidget]] = [
            (tr("Stations"), self.stations),
            (tr("Schedule"), self.schedule),
            (tr("Charge points"), topics["charge_points"]),
            (tr("Substations"), topics["substations"]),
        ]
        serving: list[tuple[str, QWidget]] = [
            (tr("By use"), topics["uses"]),
            (tr("Who is left without"), topics["groups"]),
            (tr("Districts"), topics["districts"]),
            (tr("Targets"), topics["targets"]),
            (tr("How many do we need?"), topics["needs"]),
        ]
        paying: list[tuple[str, QWidget]] = [
            (tr("Costs"), self.costs),
            (tr("Figures by year"), topics["figures_by_year"]),
            (tr("Cash flow"), topics["cash_flows"]),
            (tr("What limits cost"), topics["limit_costs"]),
        ]
        comparing: list[tuple[str, QWidget]] = [
            (tr("Options"), self.options),
            (tr("Sites gained and lost"), self.differences),
            (tr("Maps"), self.maps),
            (tr("Front"), self.front),
        ]
        return [
            (tr("What to build"), building),
            (tr("Who is served"), serving),
            (tr("What it costs"), paying),
            (tr("Compare"), comparing),
            (tr("Change it"), [(tr("What if"), self.what_if), (tr("Next site"), self.next_sites)]),
            (tr("How sure is it?"), [(tr("Risks"), self.sensitivity), ("", topics["stand_ins"]), ("", self.remarks)]),
        ]

    def _follow_view(self) -> None:
        view = self.tabs.current
        question, is_filtered = (view.question, view.is_filtered) if isinstance(view, PlanView) else (None, False)
        self.filters.setVisible(is_filtered and self.filters.has_choices)
        self._results.follow_view(question, is_filtered)

    def _first_view(self, outcome: Outcome) -> QWidget:
        """A trade-off is the first thing to look at, and else what is built."""
        return self.front if len(outcome.study.settings.objectives) > 1 and len(outcome.plans) > 1 else self.stations

    def _list(self) -> None:
        outcome = self._results.outcome
        self.no_plan.show_outcome(None if self._results.plans else outcome)
        if outcome:
            self.table.show_section(sections.ranking(outcome), outcome.study.settings.currency)
            self.weights.show_outcome(outcome)
            means = tr("In this table, shares are means over the years.") if len(outcome.study.years) > 1 else ""
            proof = tr_core(sentences(outcome.proof, outcome.why_tied))
            self.proof.setText(f"{proof} {means}".strip() if outcome.plans else "")
            self.proof.setVisible(bool(outcome.plans))
            self.filters.show_study(outcome.study)
            self.tabs.hide_views(view for view in self.findChildren(PlanView) if not view.applies_to(outcome))
            self.tabs.set_title(self.topics["stand_ins"], tr("Stand-ins ({0})", len(stand_ins(outcome.study))))
            if self._is_new_study and outcome.plans:
                self.tabs.show_view(self._first_view(outcome))
            self._is_new_study = False

    def _show_draft(self) -> None:
        """Whoever adds the next sites one by one stays with their list."""
        if not self.next_sites.isVisible():
            self.tabs.show_view(self.what_if)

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
            sentence = tr("{0}: {1}", shown.name, sentence) if shown.name else sentence
            caution = "" if shown.feasible else tr("It breaks a limit.")
            if has_other_settings(shown):
                caution = (
                    tr("It was found under other settings.") + " " + tr("It breaks a limit of today's.") * bool(caution)
                )
            self.headline.setText(f"{sentence} {caution}")
            is_kept = bool(plan and plan.is_own and not results.draft)
            self.keep.setText(tr("Rename…") if is_kept else tr("Keep as an option…"))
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
        self.tabs.set_title(self.remarks, tr("Warnings ({0})", len(remarks)))
        if outcome:
            notes = [outcome.why_first] if len(outcome.plans) > 1 else []
            notes += outcome.notes
            remarks += [("note", tr_core(text), None) for text in notes]
        self.remarks.show_remarks(remarks)

    def _rank_sites(self) -> None:
        """As additions to the existing stations, with no run."""
        self.tabs.show_view(self.next_sites)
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
