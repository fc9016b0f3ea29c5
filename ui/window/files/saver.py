"""Saving and exporting, and asking before unsaved work is dropped."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from evplanner.building.study import build_study
from evplanner.errors import InputError
from evplanner.export.report_workbook import export_report
from evplanner.export.study_sheets import save_tables, template_tables
from evplanner.export.workbook import export_in
from evplanner.files.saving import check_not_an_input, check_writable, is_as_we_wrote_it
from evplanner.files.table import Book
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.report import Report
from evplanner.schema.sheets import DEMAND
from evplanner.scoring.what_if import carried_over
from ui.window.common.pictures import Picture, save_picture
from ui.window.common.translation import explain, language, tr, tr_core
from ui.window.files.asking import usual_folder
from ui.window.state.document import Document
from ui.window.state.jobs import Runner
from ui.window.state.preferences import note_recent, preferences
from ui.window.state.results import Results

_Button = QMessageBox.StandardButton
_Mark = tuple[int, int]
"""Identifies the work at one moment: the document's revision and the results' version."""
_Write = Callable[[Path], list[str] | None]
"""Writes a file, and may return notes for the user."""


class Saver(QObject):
    """Writes files in the background, and knows whether the window holds work that no file does."""

    changed = Signal()
    """`path`, `is_unsaved` or whether a file is being written may have changed."""
    wrote = Signal(object, str)
    """With the path, and translated notes on what was written."""
    failed = Signal(str)
    """With a translated message on why a file was not written."""

    def __init__(self, document: Document, results: Results, window: QWidget) -> None:
        super().__init__(window)
        self._document = document
        self._results = results
        self._window = window
        self.path: Path | None = None
        """The workbook that Save may replace."""
        self.sources: list[Path] = []
        """The files that the study came from. Those that we did not write are never replaced."""
        self._saved: _Mark | None = self._mark
        self._then: Callable[[], object] | None = None
        self.writer = Runner(self)
        self.writer.finished.connect(self._after_writing)
        self.writer.failed.connect(self._report_error)
        for signal in (document.edited, results.shown_changed, self.writer.busy_changed):
            signal.connect(lambda *_: self.changed.emit())

    @property
    def _mark(self) -> _Mark:
        version = self._results.version if self._results.plans else 0
        return self._document.revision.number, version

    @property
    def is_unsaved(self) -> bool:
        """Whether the study or its plans differ from what was last opened or saved, or there is a draft."""
        return self._mark != self._saved or self._results.draft is not None

    def begin(self, source: Path | None = None, may_replace: bool = False, is_saved: bool = True) -> None:
        """Start tracking a study that has just been opened from `source`, which Save overwrites if `may_replace`."""
        self.path = source if may_replace else None
        self.sources = [source] if source else []
        self._saved = self._mark if is_saved else None
        self.changed.emit()

    def when_safe(self, act: Callable[[], object]) -> None:
        """Call `act` once unsaved work has been saved or given up by the user. Never, if they cancel."""
        self.writer.wait()
        answer = _Button.Discard
        if self.is_unsaved:
            buttons = _Button.Save | _Button.Discard | _Button.Cancel
            answer = QMessageBox.question(
                self._window, "evplanner", tr("Save your study and its plans first?"), buttons, _Button.Save
            )
        if answer == _Button.Discard:
            act()
        elif answer == _Button.Save:
            self.save(then=act)

    def save(self, anew: bool = False, then: Callable[[], object] | None = None) -> None:
        """Save the study with its current plans, asking for a name if `anew` or if needed, and then call `then`."""
        results = self._results
        document = self._document
        if not (results.is_stale and (results.plans or results.draft)):
            results.keep_draft()
        elif not self._agrees_to_leave_plans_out():
            return
        may_replace = self.path and not anew and is_as_we_wrote_it(self.path)
        path = self.path if may_replace else self._ask(tr("Save the study"), "")
        if path:
            outcome = results.outcome if results.plans and not results.is_stale else None
            revision = document.revision
            write = partial(_save, revision.book, revision.skip_bad_rows, document.study, outcome)
            self._write(path, write, self._mark, then)

    def _agrees_to_leave_plans_out(self) -> bool:
        question = tr(
            "The plans are out of date, so only the study is saved. To keep them, cancel and export them first."
        )
        answer = QMessageBox.question(self._window, "evplanner", question, _Button.Save | _Button.Cancel, _Button.Save)
        return answer == _Button.Save

    def export_plans(self) -> None:
        """Ask for a workbook, and write every plan to it. That counts as saving if they answer the study as it is."""
        results = self._results
        results.keep_draft()
        outcome = results.outcome
        if outcome and (path := self._ask(tr("Export the plans"), tr("plans"))):
            study = self._document.study
            holds_all = not results.is_stale and study is not None and study.settings == outcome.study.settings
            self._write(path, partial(export_in, language(), outcome), self._mark if holds_all else None)

    def export_one_plan(self) -> None:
        """Ask for a workbook, and write only the plan on show to it."""
        plan = self._results.shown
        if plan and (path := self._ask(tr("Export this plan alone"), tr("plan"))):
            outcome = Outcome(plan.study, (plan,))
            self._write(path, partial(export_in, language(), outcome))

    def export_report(self, report: Report) -> None:
        """Ask for a workbook, and write an analysis's report to it."""
        if path := self._ask(tr("Export the report"), tr("report")):
            self._write(path, partial(export_report, report, language=language()))

    def export_template(self) -> None:
        """Ask for a workbook, and write empty sheets to it for the user to fill in."""
        if path := self._ask(tr("Save a blank workbook"), tr("blank")):
            self._write(path, partial(save_tables, template_tables(), language=language()))

    def export_gis(self) -> None:
        """Ask for a folder, and write the plan on show there as GeoJSON and CSV."""
        from evplanner.export.gis import export_gis, gis_files

        plan = self._results.shown
        title = tr("Choose a folder for the GIS files")
        if not plan:
            return
        name = QFileDialog.getExistingDirectory(self._window, title, str(usual_folder()))
        if not name:
            return
        question = tr("That folder holds the files of another plan. Replace them?")
        is_free = not any(file.exists() for file in gis_files(Path(name)))
        if is_free or QMessageBox.question(self._window, "evplanner", question) == _Button.Yes:
            self._write(Path(name), partial(export_gis, plan))

    def export_picture(self, picture: Picture) -> None:
        """Ask for a PNG or SVG file, and paint a plot or the map into it."""
        if path := self._ask(tr("Save the picture"), tr("picture"), ("png", "svg")):
            try:
                save_picture(picture, path)
            except InputError as error:
                self._report_error(error)
            else:
                self.wrote.emit(path, "")

    def _ask(self, title: str, ending: str, kinds: tuple[str, ...] = ("xlsx",)) -> Path | None:
        """Ask where to write a file with one of the suffixes `kinds`. None if the user cancels or it is refused."""
        stem = "-".join(part for part in (self._document.revision.book.name, ending) if part)
        suggestion = usual_folder() / f"{stem}.{kinds[0]}"
        if any(suggestion.resolve() == source.resolve() for source in self.sources):
            suggestion = suggestion.with_stem(f"{suggestion.stem}-{tr('study')}")
        filters = {f"{'Excel' if kind == 'xlsx' else kind.upper()} (*.{kind})": kind for kind in kinds}
        name, chosen = QFileDialog.getSaveFileName(self._window, title, str(suggestion), ";;".join(filters))
        if not name:
            return None
        path = Path(name)
        if path.suffix[1:].lower() not in kinds:
            path = Path(f"{name}.{filters.get(chosen, kinds[0])}")
        preferences().setValue("folder", str(path.parent))
        try:
            if path != Path(name) and path.exists():
                raise InputError(tr("{0} exists already. To replace it, choose it by its full name.", path))
            if kinds == ("xlsx",):
                check_writable(path)
            if not is_as_we_wrote_it(path):
                check_not_an_input(path, self.sources)
        except InputError as error:
            self._report_error(error)
            return None
        return path

    def _write(
        self, path: Path, write: _Write, mark: _Mark | None = None, then: Callable[[], object] | None = None
    ) -> None:
        """`mark` says which work the file holds, if it holds all of it."""
        self.writer.wait()
        self._then = then
        if mark is None and path == self.path:
            self.path = self._saved = None
        self.writer.start_cancellable(lambda _: (path, write(path) or [], mark))

    def _after_writing(self, result: tuple[Path, list[str], _Mark | None]) -> None:
        path, notes, mark = result
        if mark:
            self.path = path
            self._saved = mark
            note_recent(path)
        self.changed.emit()
        self.wrote.emit(path, " ".join(map(tr_core, notes)))
        then = self._then
        self._then = None
        if then and self._mark == self._saved:
            then()

    def _report_error(self, error: Exception) -> None:
        self._then = None
        self.failed.emit(explain(error))


def _save(
    book: Book, skip_bad_rows: bool, study: Study | None, outcome: Outcome | None, path: Path
) -> list[str] | None:
    """A study that has a problem is saved as it was typed."""
    if study is None:
        with suppress(InputError):
            study = build_study(book, skip_bad_rows)
    if study is None:
        save_tables([table for table in book.tables.values() if not table.is_empty or table.name == DEMAND.name], path)
        return None
    if outcome is None:
        save_tables(study.tables.values(), path, study.settings.currency, language())
        return None
    if outcome.study.settings != study.settings:
        # A solver that takes one objective ran on a changed study. It is the user's own that is saved.
        ranked = tuple(carried_over(plan, study) for plan in outcome.evaluations)
        own = tuple(carried_over(plan, study) for plan in outcome.own)
        outcome = replace(
            outcome, study=study, evaluations=ranked, own=own, optimal=False, own_weights=None, objective_bound=None
        )
    return export_in(language(), outcome, path)
