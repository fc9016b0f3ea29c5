"""Bringing a study, a sheet or a plan into the window."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from evplanner.building.plan import read_plan, read_plans
from evplanner.building.reading import read_book
from evplanner.building.starting import likely_market
from evplanner.building.study import build_study
from evplanner.errors import InputError
from evplanner.files.older_copy import Stamp, is_as_we_wrote_it, stamp_of
from evplanner.files.opening import MAP_EXTENSIONS, locate
from evplanner.files.sample_paths import sample_paths
from evplanner.files.table import Book, Table
from evplanner.importing.summary import summary_of
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.reopening import SavedExport, saved_export
from evplanner.schema.sheets import DEMAND
from evplanner.scoring.evaluator import Evaluation, evaluate
from ui.window.common.translation import explain, tr, tr_core
from ui.window.files.add_data_dialog import AddDataDialog
from ui.window.files.asking import ask_for_table, usual_folder
from ui.window.files.market import MarketDialog
from ui.window.files.prepare_dialog import PrepareDialog
from ui.window.files.saver import Saver
from ui.window.files.whole_study import WholeStudy
from ui.window.state.document import Document
from ui.window.state.jobs import Runner
from ui.window.state.preferences import note_recent
from ui.window.state.recovery import RecoveredWork, Recovery, read_recovery
from ui.window.state.results import Results

_OUT_OF_DATE = -1
"""A revision number that no document has."""
_DEFAULT_ELECTRIC_PERCENT = 20
_LEAST_ELECTRIC_PERCENT = 0.1


def _read_saved(path: Path) -> tuple[Book, Study | None, SavedExport | None, Stamp | None]:
    stamp = stamp_of(path)
    book = read_book(path, needs_demand=False)
    study = None
    with suppress(InputError, KeyError):
        study = build_study(book)
    return book, study, saved_export(study, path) if study else None, stamp


class Opener(QObject):
    """Reads files in the background, and puts what they hold into the document or the results."""

    told = Signal(str)
    """With a translated note for the user."""
    added = Signal(str, str)
    """With the sheet that a file was added to, and a translated note on what came of it."""
    recovered = Signal()
    """The work that another window left is open."""
    failed = Signal(str)
    """With a translated message on why a file could not be used."""

    def __init__(self, document: Document, results: Results, saver: Saver, window: QWidget) -> None:
        super().__init__(window)
        self._document = document
        self._results = results
        self._saver = saver
        self._window = window
        self.reader = Runner(self)
        self.reader.finished.connect(lambda ending: ending())
        self.reader.failed.connect(lambda error: self.failed.emit(explain(error)))

    def _read(self, read: Callable[[], Any], take: Callable[[Any], object]) -> None:
        """Call `read` in a worker, and then `take` with its result in the window's thread."""
        self.reader.start_cancellable(lambda _: partial(take, read()))

    def ask_for_file(self) -> None:
        """Ask for a spreadsheet, and open or import it."""
        if path := ask_for_table(self._window, tr("Open or import a spreadsheet")):
            self.open(path)

    def ask_for_folder(self) -> None:
        """Ask for a folder of CSV files, and import it."""
        name = QFileDialog.getExistingDirectory(self._window, tr("Import a folder of CSV files"), str(usual_folder()))
        if name:
            self.open(name)

    def open(self, source: str | Path) -> None:
        """Open a file, a folder or a sample's name. A workbook of our own opens at once; anything else is previewed."""
        try:
            path = locate(source)
        except InputError as error:
            self.failed.emit(explain(error))
            return
        if path in sample_paths().values() or is_as_we_wrote_it(path):
            read = partial(_read_saved, path)
            take = partial(self._take_saved, path)
            self._saver.when_safe(lambda: self._read(read, take))
        elif path.suffix.lower() in MAP_EXTENSIONS:
            self.add_data(path)
        else:
            whole = WholeStudy(path)

            def preview(is_a_register: bool) -> None:
                self.add_data(path, whole=None if is_a_register else whole)

            self._saver.when_safe(lambda: self._read(whole.is_a_register, preview))

    def take_dropped(self, path: Path) -> None:
        """A table or a map is added to the study that is open. A whole study takes its place."""
        is_a_study = path.is_dir() or is_as_we_wrote_it(path)
        if is_a_study or self._document.is_blank:
            self.open(path)
        else:
            self.add_data(path)

    def start_empty(self) -> None:
        """Open a study with no rows, once unsaved work has been dealt with."""

        def start() -> None:
            self.reader.abandon()
            demand = Table(DEMAND.name, ["id", "lon", "lat", "vehicles"], [])
            self._document.open(Book(tr("study"), {DEMAND.name: demand}))
            self._saver.begin()
            self.ask_for_market()

        self._saver.when_safe(start)

    def ask_for_market(self) -> None:
        """Ask for a market, and put its figures in the place of the open study's stand-ins."""
        MarketDialog(self._document, likely_market(self._document.revision.book), self._window).open()

    def recover(self, recovery: Recovery, folder: Path) -> None:
        """Open the work that another window left in a recovery folder. It counts as unsaved."""

        def take(work: RecoveredWork) -> None:
            self._document.open(work.book, work.skip_bad_rows)
            self._results.take(work.outcome, _OUT_OF_DATE if work.is_stale else self._document.revision.number)
            recovery.adopt(folder)
            self._saver.begin(is_saved=False)
            self.recovered.emit()

        self._saver.when_safe(lambda: self._read(partial(read_recovery, folder), take))

    def ask_for_data(self, role: str | None = None) -> None:
        """Ask for a file, and preview it as an addition to the study. With no `role`, that is guessed."""
        if path := ask_for_table(self._window, tr("Add data")):
            self.add_data(path, role)

    def add_data(self, path: Path, role: str | None = None, whole: WholeStudy | None = None) -> None:
        """Preview the file as an addition to the open study, or as the start of one; or as a `whole` study."""
        dialog = AddDataDialog(path, self._document.revision.book, role, self._window, whole)
        dialog.accepted.connect(lambda: self._take_study(dialog) if dialog.whole else self._take_addition(dialog))
        dialog.open()

    def _take_changed_sheets(self, step: str, book: Book) -> None:
        document = self._document
        changed = [table for name, table in book.tables.items() if table is not document.tables.get(name)]
        document.edit_sheets(step, *changed)

    def _take_addition(self, dialog: AddDataDialog) -> None:
        document = self._document
        addition = dialog.preview.addition
        book = addition.book
        assert book
        if document.tables:
            self._take_changed_sheets(tr("add {0}", dialog.path.name), book)
        else:
            document.open(replace(book, name=dialog.path.name.partition(".")[0]))
            self._saver.begin(is_saved=False)
        self._saver.sources += dialog.paths
        self.added.emit(
            addition.request.sheet, tr("Added from {0}. {1}", dialog.path.name, tr_core(summary_of(addition)))
        )

    def prepare(self, kind: Callable[[Book, QWidget], PrepareDialog]) -> None:
        """Preview a step that spreads the demand or makes sites, and take it if the user agrees."""
        dialog = kind(self._document.revision.book, self._window)

        def take() -> None:
            addition = dialog.preview.addition
            assert addition.book
            self._take_changed_sheets(dialog.windowTitle(), addition.book)
            self.added.emit(addition.request.sheet, tr_core(summary_of(addition)))

        dialog.accepted.connect(take)
        dialog.open()

    def import_plans(self) -> None:
        """Ask for a file of plans, score them, and keep them as the user's own."""

        def read(study: Study) -> None:
            title = tr("Choose who goes where, or cancel to leave that to the rule")
            if path := ask_for_table(self._window, tr("Score a plan from a file")):
                sent = None
                if study.directed and not is_as_we_wrote_it(path):
                    sent = ask_for_table(self._window, title)
                self._read(partial(_scored_plans, study, path, sent), self._take_plans)

        if self._results.outcome and self._results.plans:
            read(self._results.outcome.study)
        else:
            self._document.when_checked(read)

    def demand_from_traffic(self) -> None:
        """Ask for the share of electric traffic, and replace the demand with what the flows in Roads give."""
        from evplanner.building.flows import demand_from_flows

        title = tr("Demand from traffic")
        question = tr("Of the flows in Roads, the percentage that is electric")
        percent, is_given = QInputDialog.getDouble(
            self._window, title, question, _DEFAULT_ELECTRIC_PERCENT, _LEAST_ELECTRIC_PERCENT, 100, 1
        )
        if is_given:
            book = self._document.revision.book
            self._read(
                lambda: demand_from_flows(Book(book.name, dict(book.tables)), percent / 100),
                partial(self._document.edit_sheets, title),
            )

    def _take_saved(self, path: Path, saved: tuple[Book, Study | None, SavedExport | None, Stamp | None]) -> None:
        book, study, export, stamp = saved
        is_sample = path in sample_paths().values()
        self._document.open(book, study=study)
        self._results.take(export.outcome if export else None, self._document.revision.number)
        self._saver.begin(path, None if is_sample else stamp)
        if export:
            self._take_report_options(export)
        if not is_sample:
            note_recent(path)

    def _take_study(self, dialog: AddDataDialog) -> None:
        addition = dialog.preview.addition
        assert addition.book
        skip = dialog.skip.isChecked()
        study = addition.study if addition.study and (skip or not addition.study.skipped) else None
        self._document.open(addition.book, skip, study)
        self._saver.begin(dialog.path)
        note_recent(dialog.path)
        if study and dialog.path.suffix.lower() != ".csv":
            take = partial(self._take_saved_plans, self._document.revision.number)
            self._read(partial(saved_export, study, dialog.path), take)

    def _take_saved_plans(self, revision: int, export: SavedExport | None) -> None:
        if export and not self._results.outcome:
            self._results.take(export.outcome, revision)
            self._take_report_options(export)

    def _take_report_options(self, export: SavedExport) -> None:
        self._saver.report_options = export.options
        if self._results.plans:
            self._results.choose(export.options.rank - 1)

    def _take_plans(self, found: tuple[list[Evaluation], list[str]]) -> None:
        plans, notes = found
        results = self._results
        study = plans[0].study
        if not results.outcome or results.outcome.study is not study:
            revision = self._document.revision.number if study is self._document.study else _OUT_OF_DATE
            results.take(Outcome(study, ()), revision)
        results.keep(*plans)
        if notes:
            self.told.emit(" ".join(map(tr_core, dict.fromkeys(notes))))


def _scored_plans(study: Study, path: Path, sent: Path | None) -> tuple[list[Evaluation], list[str]]:
    notes: list[str] = []
    plans = [read_plan(study, path, assignment=sent, notes=notes)] if sent else read_plans(study, path, notes)
    return [evaluate(study, plan) for plan in plans], notes
