"""The analyses that take many runs."""

from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QListWidget, QProgressBar, QWidget

from evplanner.errors import InputError
from evplanner.report import Report
from solvers.analyses.experiments.worker_pool import open_worker_pool
from solvers.interface.solver import Progress
from ui.window.common.translation import explain, tr, tr_core
from ui.window.common.widgets import button, check_box, container, hbox, label, scroll_area, vbox, with_properties
from ui.window.experiments.forms import CompareForm, Form, PapersForm, StressForm, SweepForm
from ui.window.experiments.rank_form import RankForm
from ui.window.experiments.reality_forms import FitForm, SimulationForm
from ui.window.experiments.report_view import ReportView
from ui.window.run.solver_form import SolverForm
from ui.window.state.document import Document
from ui.window.state.jobs import Job, Runner
from ui.window.state.results import Results

_SIDEBAR_WIDTH_EMS = 19
_LIST_SPACING_PX = 2


class ExperimentsPage(QWidget):
    """The page Analyses: a form for each kind, and the last report of each. One runs at a time."""

    export_wanted = Signal(object)
    """The user asks to export this Report."""

    def __init__(self, document: Document, results: Results, solver: SolverForm) -> None:
        super().__init__()
        self._document = document
        self.runner = Runner(self)
        self._revision = 0
        self.stress = StressForm(results)
        self.simulation = SimulationForm(results)
        self.fit = FitForm(document)
        self.sweep = SweepForm(solver)
        self.compare = CompareForm(solver)
        self.papers = PapersForm()
        self.rank = RankForm()
        self._forms: list[Form] = [
            self.stress,
            self.simulation,
            self.fit,
            self.sweep,
            self.compare,
            self.papers,
            self.rank,
        ]
        self.reports: dict[Form, tuple[Report, int]] = {}
        """Each form's last report, with the revision of the study that it is about."""
        self._running: Form = self.stress
        self.kinds = with_properties(QListWidget(), spacing=_LIST_SPACING_PX)
        self.view = ReportView()
        self.message = label(style="error")
        self.kinds.addItems([form.title for form in self._forms])
        row_height = self.kinds.sizeHintForRow(0) + 2 * _LIST_SPACING_PX
        self.kinds.setFixedHeight(len(self._forms) * row_height + 6)
        self.use_cluster = check_box(tr("On a Dask cluster"))
        self.scheduler = with_properties(QLineEdit(placeholderText=tr("The scheduler's address")), visible=False)
        self.start = button(tr("Start"), self._start)
        self.stop = button(tr("Stop"), self.runner.stop)
        self.export = button(tr("Export…"), lambda: self.export_wanted.emit(self.reports[self.form][0]))
        self.apply = button(
            tr("Apply the fitted values"),
            lambda: document.edit_sheets(tr("apply the fit"), *self.reports[self.form][0].sheets),
        )
        self.bar = QProgressBar()
        self._stale = label(tr("The study has changed since this report was made."), "error")
        self._lay_out()

        self.use_cluster.setVisible(find_spec("distributed") is not None)
        self.use_cluster.toggled.connect(self.scheduler.setVisible)
        self.kinds.currentRowChanged.connect(self._show_form)
        self.runner.busy_changed.connect(self._enable)
        self.runner.progressed.connect(self._show_progress)
        self.runner.finished.connect(self._take_report)
        for signal in (self.runner.failed, self.rank.failed):
            signal.connect(lambda error: self._show_message(explain(error)))
        document.opened.connect(self._start_afresh)
        document.edited.connect(self._enable)
        self.kinds.setCurrentRow(0)

    def _lay_out(self) -> None:
        forms = scroll_area(vbox(*self._forms, None))
        buttons = hbox(self.start, self.stop, self.export)
        left = container(
            vbox(self.kinds, (forms, 1), self.message, self.apply, self.use_cluster, self.scheduler, self.bar, buttons)
        )
        left.setFixedWidth(_SIDEBAR_WIDTH_EMS * self.fontMetrics().height())
        right = vbox(self._stale, (self.view, 1))
        self.setLayout(hbox(left, (right, 1)))

    @property
    def form(self) -> Form:
        """The form of the analysis that is chosen in the list."""
        return self._forms[self.kinds.currentRow()]

    def _show_message(self, text: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def _start_afresh(self) -> None:
        self.runner.abandon()
        self.reports.clear()
        self._show_form()

    def _show_form(self) -> None:
        for form in self._forms:
            form.setVisible(form is self.form)
        self.view.show_report(self.reports[self.form][0] if self.form in self.reports else None)
        self._show_message("")
        self._enable()

    def _enable(self) -> None:
        busy = self.runner.busy
        found = self.reports.get(self.form)
        self.start.setEnabled(not busy)
        self.stop.setEnabled(busy)
        self.bar.setVisible(busy)
        self.export.setEnabled(found is not None)
        is_about_study = self.form not in (self.papers, self.rank)
        is_stale = found is not None and is_about_study and found[1] != self._document.revision.number
        self._stale.setVisible(is_stale)
        self.apply.setVisible(found is not None and bool(found[0].sheets))
        self.apply.setEnabled(not is_stale)

    def _start(self) -> None:
        document = self._document
        if not self.form.needs_study:
            self._launch(document.study)
        elif document.problem:
            self._show_message(explain(document.problem))
        else:
            document.when_checked(self._launch)

    def _launch(self, study: Any) -> None:
        try:
            task = self.form.task(study)
        except InputError as error:
            self._show_message(explain(error))
            return
        scheduler = None
        if self.use_cluster.isChecked():
            scheduler = self.scheduler.text().strip() or None

        def work(job: Job) -> Report:
            with open_worker_pool(job.stop, job.updates.append, scheduler) as pool:
                return task(pool)

        self._running = self.form
        self._revision = self._document.revision.number
        self._show_message("")
        self.bar.setValue(0)
        self.bar.setFormat("")
        self.runner.start(work)

    def _show_progress(self, updates: Sequence[Progress]) -> None:
        latest = updates[-1]
        self.bar.setValue(round(100 * latest.done))
        self.bar.setFormat(tr("{0} of {1} done", *latest.runs) if latest.runs else "")
        self._show_message(tr_core(latest.message))

    def _take_report(self, report: Report) -> None:
        self.reports[self._running] = report, self._revision
        self._show_form()
