"""Wires the panels together."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QStyle, QTabWidget, QVBoxLayout, QWidget

import samples
from evplanner.errors import InputError, UnusableRowsError
from evplanner.outcome import Outcome, RankedPlan
from evplanner.wording import counted
from solvers.interface import Progress
from ui.window.data_panel import DataPanel
from ui.window.document import Document
from ui.window.file_actions import FileActions
from ui.window.jobs import explain
from ui.window.messages import Banner, Remarks, Remedy
from ui.window.results_panel import ResultsPanel, split
from ui.window.run_controls import RunControls
from ui.window.settings_form import SettingsForm
from ui.window.start_page import StartPage

_Icon = QStyle.StandardPixmap


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("evplanner[*]")
        self.resize(1340, 720)
        self.document = Document(self)
        self.files = FileActions(self.document, self)
        self.data, self.settings = DataPanel(self.document), SettingsForm(self.document)
        self.results, self.controls = ResultsPanel(), RunControls()
        self.banner, self.remarks, self.start_page = Banner(), Remarks(), StartPage()
        self._run_when_checked = False
        self._lay_out()
        self._add_actions()
        self._wire()
        self._enable()

    def _lay_out(self) -> None:
        self.tabs, self._pages, centre = QTabWidget(), QStackedWidget(), QWidget()
        self.tabs.addTab(self.data, "Data")
        self.tabs.addTab(self.settings, "Settings")
        left = split(Qt.Orientation.Vertical, (self.tabs, 3), (self.remarks, 1))
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(split(Qt.Orientation.Horizontal, (left, 1), (self.results, 2)))
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(6, 4, 6, 0)
        layout.addWidget(self.banner)
        layout.addWidget(self._pages, 1)
        self.setCentralWidget(centre)
        self.statusBar()

    def _action(self, text: str, act: Callable[[], object], shortcut: str = "", icon: _Icon | None = None) -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(shortcut))
        if icon is not None:
            action.setIcon(self.style().standardIcon(icon))
        action.triggered.connect(lambda: act())
        return action

    def _add_actions(self) -> None:
        self.import_file = self._action("&Import…", self.files.ask_for_file, "Ctrl+O", _Icon.SP_DialogOpenButton)
        self.save = self._action("&Save study as…", self.files.save_study, "Ctrl+S")
        self.export = self._action("&Export to Excel…", self._export, "Ctrl+E", _Icon.SP_DialogSaveButton)
        menu = self.menuBar().addMenu("&File")
        menu.addActions([self.import_file, self._action("Import a &folder of CSV files…", self.files.ask_for_folder)])
        menu.addMenu("Open a sa&mple").addActions(
            [self._action(name, partial(self.files.open, str(path))) for name, path in samples.paths().items()]
        )
        menu.addSeparator()
        menu.addActions([self.save, self.export, self._action("&Quit", self.close, "Ctrl+Q")])
        undo, redo = self.document.undo_stack.createUndoAction(self), self.document.undo_stack.createRedoAction(self)
        undo.setShortcut(QKeySequence.StandardKey.Undo)
        redo.setShortcut(QKeySequence.StandardKey.Redo)
        self.menuBar().addMenu("&Edit").addActions([undo, redo])
        self.menuBar().addMenu("&Search").addActions([self.controls.run, self.controls.stop])
        self.controls.insertAction(self.controls.actions()[0], self.import_file)
        self.controls.addAction(self.export)
        self.controls.toggleViewAction().setVisible(False)
        self.addToolBar(self.controls)

    def _wire(self) -> None:
        document, search = self.document, self.controls.runner
        self.start_page.import_file.clicked.connect(self.files.ask_for_file)
        self.start_page.open_sample.clicked.connect(lambda: self.files.open(str(samples.paths()["riverside"])))
        document.opened.connect(self._on_open)
        document.edited.connect(self._enable)
        document.checked.connect(self._on_check)
        document.undo_stack.cleanChanged.connect(self._show_clean)
        self.controls.run.triggered.connect(self._run)
        search.progressed.connect(self._on_progress)
        search.finished.connect(self._on_outcome)
        search.failed.connect(self._on_failure)
        self.results.plan_chosen.connect(self._show_remarks)
        self.files.told.connect(self.statusBar().showMessage)
        for complaint in (self.files.failed, self.settings.refused):
            complaint.connect(lambda text: self.banner.say(text, [("Close", self._review)]))
        for runner in (search, self.files.writer):
            runner.busy_changed.connect(self._enable)

    def _enable(self) -> None:
        is_open, writing, outcome = bool(self.document.book.tables), self.files.writer.busy, self.results.outcome
        self.controls.run.setEnabled(is_open and not self.controls.runner.busy and not self.document.problem)
        self.export.setEnabled(bool(outcome and outcome.plans) and not writing)
        self.save.setEnabled(is_open and not writing)

    def _show_clean(self, clean: bool) -> None:
        self.setWindowModified(not clean)

    def _on_open(self) -> None:
        self.controls.runner.abandon()
        self.setWindowTitle(f"{self.document.book.name}[*] - evplanner")
        self._pages.setCurrentIndex(1)
        self.results.clear()
        self.results.map.show_study(None)
        self._review()

    def _on_check(self) -> None:
        if study := self.document.study:
            self.results.map.show_study(study)
            self.statusBar().showMessage(
                f"{counted(len(study.demand), 'demand point')}, {counted(len(study.sites), 'site')}."
            )
            self._show_remarks()
        self._review()
        waiting, self._run_when_checked = self._run_when_checked, False
        if waiting and study:
            self._run()

    def _review(self) -> None:
        """Show the one thing that most needs the user."""
        problem, outcome = self.document.problem, self.results.outcome
        if problem:
            self.banner.say(explain(problem), self._remedies(problem))
        elif outcome and outcome.study is not self.document.study:
            self.banner.say("The study has changed since this run, so these results are out of date.", problem=False)
        elif outcome and not outcome.plans:
            self.banner.say("\n".join([*outcome.why_none, *outcome.notes]))
        else:
            self.banner.hide()
        self._enable()

    def _remedies(self, problem: Exception) -> list[Remedy]:
        remedies: list[Remedy] = []
        if isinstance(problem, InputError) and (place := problem.place):

            def show() -> None:
                self.tabs.setCurrentWidget(self.data)
                self.data.show_place(place)

            remedies.append(("Show me", show))
        return remedies + [("Skip these rows", self.document.allow_skipping)] * isinstance(problem, UnusableRowsError)

    def _show_remarks(self, plan: RankedPlan | None = None) -> None:
        outcome = self.results.outcome if plan else None
        if study := outcome.study if outcome else self.document.study:
            of_plan = [f"Plan {plan.rank}: {warning}" for warning in plan.warnings] if plan else []
            self.remarks.show_remarks([*of_plan, *study.warnings], [*(outcome.notes if outcome else ()), *study.notes])

    def _run(self) -> None:
        # A toolbar button takes no focus, so a value that is still being typed would otherwise be left out.
        if editor := QApplication.focusWidget():
            editor.clearFocus()
        self._run_when_checked = self.document.study is None
        if self.document.study:
            self.results.clear("Searching. The map shows the plan of least total cost so far.")
            self.controls.start(self.document.study)
            self.statusBar().showMessage("Searching…")
            self._review()

    def _on_progress(self, news: Sequence[Progress]) -> None:
        self.results.follow(news)
        self.statusBar().showMessage(news[-1].message or f"Searching: {counted(len(news[-1].plans), 'plan')} so far.")

    def _on_outcome(self, outcome: Outcome) -> None:
        self.results.show_outcome(outcome)
        ending = "Stopped with" if outcome.stopped else "Found"
        self.statusBar().showMessage(f"{ending} {counted(len(outcome.plans), 'plan')} in {outcome.seconds:.1f} s.")
        self._review()

    def _on_failure(self, error: Exception) -> None:
        self.results.clear()
        self.statusBar().clearMessage()
        self.banner.say(explain(error), [("Close", self._review)])

    def _export(self) -> None:
        if self.results.outcome:
            self.files.export(self.results.outcome)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.files.may_discard():
            self.controls.runner.abandon()
            event.accept()
        else:
            event.ignore()
