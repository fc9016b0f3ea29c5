"""Wires the pages together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QProgressBar, QSizePolicy, QStackedWidget, QTabBar, QToolBar, QWidget

from evplanner.errors import InputError, Place, SharesNeededError
from ui.window.common.banner import Banner, Remedy
from ui.window.common.keys import EnterMovesOn
from ui.window.common.theme import STEPS_STYLE, icon
from ui.window.common.translation import explain, stage_text, tr
from ui.window.common.widgets import action, container, label, scroll_area, splitter, vbox, with_properties
from ui.window.data.page import DataPage
from ui.window.data.settings_page import SettingsPage
from ui.window.experiments.page import ExperimentsPage
from ui.window.files.export_dialog import ExportDialog
from ui.window.files.opener import Opener
from ui.window.files.saver import Saver
from ui.window.files.start_page import StartPage
from ui.window.map.panel import MapPanel
from ui.window.menus import Menus
from ui.window.notices import Notices
from ui.window.results.option_views import keep_as_option
from ui.window.results.page import ResultsPage
from ui.window.results.plan_editor import PlanEditor
from ui.window.run.page import RunPage
from ui.window.state.document import Document
from ui.window.state.jobs import Runner
from ui.window.state.preferences import preferences
from ui.window.state.recovery import Recovery, recovered_study_name
from ui.window.state.results import Results
from ui.window.state.search import Search

_DEFAULT_SIZE_PX = QSize(1500, 900)
_FRAME_MARGINS_PX = QMargins(12, 30, 12, 10)
"""Room on a small screen for the window's frame and title bar."""
_LEAST_HEIGHT_PX = 640
"""A lower screen, such as one of 1080 pixels at 200%, could not hold the pages, so they scroll."""
_PROGRESS_BAR_WIDTH_PX = 180
_FIRST_PAINT_DELAY_MS = 10


class MainWindow(QMainWindow):
    """Owns the state, the pages and the map, and connects their signals."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(icon("evplanner"))
        self.setAcceptDrops(True)
        self._may_close = False
        document = Document(self)
        results = Results(document)
        self.document = document
        self.results = results
        self.search = Search(document, results)
        self.recovery = Recovery(document, results)
        self.saver = Saver(document, results, self)
        self.opener = Opener(document, results, self.saver, self)
        self.notices = Notices(document, results, self.search, self.run)
        self.recovery_offer = Banner()
        """Apart from the other notices, so that opening a study does not take it away."""
        self.map = MapPanel(document, results, self.search)
        self.plan_editor = PlanEditor(document, results, self.map.view)
        self.start_page = StartPage(self.opener)
        self.data = DataPage(document)
        self.settings = SettingsPage(document)
        self.run_page = RunPage(document, results, self.search)
        self.results_page = ResultsPage(document, results, self.plan_editor, self.map.view, self.run)
        self.experiments = ExperimentsPage(document, results, self.run_page.form)
        for form in (self.run_page, self.experiments):
            EnterMovesOn(form)
        self._lay_out()
        self.menus = Menus(
            self,
            document=document,
            opener=self.opener,
            saver=self.saver,
            notices=self.notices,
            steps=self.steps,
            layers_menu=self.map.menu,
            run=self.run,
            stop=self.stop,
            mark_as_built=lambda: self.plan_editor.mark_as_built(),
            keep=lambda: keep_as_option(results, self),
            export=lambda: ExportDialog(results, self.saver, self).open(),
        )
        self._add_toolbar()
        self._wire()
        self._show_state()
        self._offer_recovery()

    def _lay_out(self) -> None:
        self.steps = QTabBar(drawBase=False, expanding=False)
        self.pages = QStackedWidget()
        self._screens = QStackedWidget()
        for page, title in (
            (self.data, tr("1  Data")),
            (self.settings, tr("2  Settings")),
            (self.run_page, tr("3  Run")),
            (self.results_page, tr("4  Results")),
            (self.experiments, tr("Analyses")),
        ):
            self.steps.addTab(title)
            self.pages.addWidget(page)
        self._screens.addWidget(self.start_page)
        self._screens.addWidget(splitter("main", (self.pages, 7), (self.map, 5)))
        layout = vbox(self.recovery_offer, self.notices, (self._screens, 1), margin=6)
        room = self.screen().availableSize().shrunkBy(_FRAME_MARGINS_PX)
        self.setCentralWidget(container(layout) if room.height() >= _LEAST_HEIGHT_PX else scroll_area(layout))
        self.resize(room.boundedTo(_DEFAULT_SIZE_PX))
        if saved := preferences().value("layout/window"):
            self.restoreGeometry(saved)

    def _add_toolbar(self) -> None:
        self.toolbar = QToolBar(movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.hide()
        self.toolbar.toggleViewAction().setVisible(False)
        self.steps.setFont(label(style="bold").font())
        self.toolbar.setStyleSheet(STEPS_STYLE)
        gap = QWidget()
        self._activity = label(style="faint", wrap=False)
        self.bar = with_properties(QProgressBar(), maximumWidth=_PROGRESS_BAR_WIDTH_PX)
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for widget in (self.steps, gap, self._activity):
            self.toolbar.addWidget(widget)
        self._bar_slot = self.toolbar.addWidget(self.bar)
        self.toolbar.addActions([self.menus.run, self.menus.stop, self.menus.export])
        self.addToolBar(self.toolbar)
        save_picture = partial(self.saver.export_picture, self.map.view)
        self.map.view.addAction(action(self, tr("Save as a picture…"), save_picture))

    def _wire(self) -> None:
        document = self.document
        search = self.search
        notices = self.notices
        self.steps.currentChanged.connect(self._show_step)
        document.opened.connect(self._show_study)
        self.results.listed.connect(self._show_results)
        search.began.connect(partial(self.go_to, self.run_page))
        search.progressed.connect(lambda updates: self.bar.setValue(round(100 * updates[-1].done)))
        search.failed.connect(lambda error: notices.show_error(explain(error)))
        self.recovery.writer.failed.connect(
            lambda: notices.show_error(tr("No safety copy of your work could be written. Save it soon."))
        )
        for part in (self.saver, self.opener, self.map, self.plan_editor):
            part.failed.connect(notices.show_error)
        self.opener.recovered.connect(self._offer_recovery)
        self.opener.told.connect(notices.show_note)
        search.told.connect(notices.show_note)
        self.plan_editor.told.connect(notices.show_note)
        self.opener.added.connect(self._show_addition)
        self.saver.wrote.connect(notices.show_written)
        notices.place_wanted.connect(self._show_place)
        self.data.addition_wanted.connect(self.opener.ask_for_data)
        self.experiments.export_wanted.connect(self.saver.export_report)
        self.saver.changed.connect(lambda: self.recovery.set_unsaved(self.saver.is_unsaved))
        busy = (runner.busy_changed for runner in (search, self.opener.reader, self.experiments.runner))
        for signal in (document.checked, self.saver.changed, self.run_page.form.changed, *busy):
            signal.connect(self._show_state)
        for runner in (self.opener.reader, self.saver.writer, document.checker):
            runner.stage_changed.connect(self._show_activity)

    def go_to(self, page: QWidget) -> None:
        """Bring one of the five pages to the front, with its tab."""
        self.steps.setCurrentIndex(self.pages.indexOf(page))

    def run(self) -> None:
        """Start the search that the page Run describes. Bad input is shown in the banner."""
        if isinstance(problem := self.document.problem, SharesNeededError) and not self.document.is_checking:
            self.notices.ask_for_shares(problem.settings).accepted.connect(self.run)
            return
        try:
            self.run_page.run()
        except InputError as error:
            self.notices.show_error(explain(error))

    def stop(self) -> None:
        """End all long work early. A search and an analysis still deliver what they have."""
        self.search.stop()
        self.experiments.runner.stop()
        self.opener.reader.stop()
        self.saver.writer.stop()

    def _show_step(self, step: int) -> None:
        self.pages.setCurrentIndex(step)
        self.map.setVisible(self.pages.currentWidget() is not self.experiments)
        self.map.set_beside_results(self.pages.currentWidget() is self.results_page)

    def _show_study(self) -> None:
        # Painted in a turn of its own: building the pages and painting them are each a noticeable pause.
        self._screens.setUpdatesEnabled(False)
        QTimer.singleShot(_FIRST_PAINT_DELAY_MS, self, lambda: self._screens.setUpdatesEnabled(True))
        self._screens.setCurrentIndex(1)
        self.toolbar.show()
        self.go_to(self.data)

    def _show_results(self) -> None:
        if self.results.outcome and not self.experiments.isVisible():
            # In a turn of its own, after the page has been filled.
            QTimer.singleShot(0, self, partial(self.go_to, self.results_page))

    def _show_place(self, place: Place) -> None:
        self.go_to(self.data)
        self.data.show_place(place)

    def _show_addition(self, sheet: str, note: str) -> None:
        self._show_place(Place(sheet))
        more = [(tr("Add more data…"), self.opener.ask_for_data)]
        self.document.when_checked(lambda _: self.notices.show_note(note, more))

    def _show_state(self) -> None:
        name = self.saver.path.stem if self.saver.path else self.document.revision.book.name
        self.setWindowTitle(f"{name}[*] - evplanner" if name else "evplanner[*]")
        self.setWindowModified(self.saver.is_unsaved)
        has_file_work = self.opener.reader.busy or self.saver.writer.busy
        self._show_activity()
        self.setCursor(Qt.CursorShape.BusyCursor if has_file_work else Qt.CursorShape.ArrowCursor)
        self._bar_slot.setVisible(self.search.busy)
        if not self.search.busy:
            self.bar.setValue(0)
        self.menus.enable(
            has_plans=bool(self.results.plans or self.results.draft),
            solver_fits=self.run_page.form.fits,
            is_searching=self.search.busy,
            has_other_work=self.experiments.runner.busy or has_file_work,
        )

    def _show_activity(self) -> None:
        reader = self.opener.reader
        writer = self.saver.writer
        stage = reader.stage or writer.stage or self.document.checker.stage
        doing = tr("Reading…") if reader.busy else tr("Writing…") if writer.busy else ""
        doing = stage_text(stage) if stage else doing
        self._activity.setText(f"{doing}  ")
        self.start_page.show_activity(doing)

    def _offer_recovery(self) -> None:
        self.recovery_offer.hide()
        if orphans := self.recovery.orphans():
            folder = orphans[0]
            text = tr(
                "evplanner ended before your work on {0} was saved. A copy was kept.", recovered_study_name(folder)
            )
            recover = partial(self.opener.recover, self.recovery, folder)
            discard = partial(self._discard_recovery, folder)
            remedies: list[Remedy] = [
                (tr("Recover it"), recover),
                (tr("Discard it"), discard),
                (tr("Later"), self.recovery_offer.hide),
            ]
            self.recovery_offer.show_message(text, remedies, problem=False)

    def _discard_recovery(self, folder: Path) -> None:
        self.recovery.discard(folder)
        self._offer_recovery()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        """Accept a drag that holds a local file."""
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        """Open the first local file that was dropped, or add it to the study that is open."""
        # A question asked inside the drop would freeze the program that the file came from.
        path = next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
        QTimer.singleShot(0, self, partial(self.opener.take_dropped, Path(path)))

    def closeEvent(self, event: QCloseEvent) -> None:
        """Ask about unsaved work first. Then drop the jobs and the recovery copy, and remember the geometry."""
        if not self._may_close:
            self.saver.when_safe(self._allow_closing)
        event.setAccepted(self._may_close)
        if self._may_close:
            for runner in self.findChildren(Runner):
                runner.abandon()
            # A stack that is destroyed with steps in it signals to menus that are already gone.
            self.document.history.clear()
            self.recovery.set_unsaved(is_unsaved=False)
            preferences().setValue("layout/window", self.saveGeometry())

    def _allow_closing(self) -> None:
        self._may_close = True
        self.recovery.writer.wait()
        QTimer.singleShot(0, self, self.close)
