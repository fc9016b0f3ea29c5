"""Saving and exporting, and asking before unsaved work is dropped."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from evplanner.building.study import build_study
from evplanner.errors import InputError
from evplanner.export.language import Language
from evplanner.export.plan_sheets import plans_as_sheets
from evplanner.export.report_workbook import export_report
from evplanner.export.study_sheets import save_tables, template_tables
from evplanner.export.workbook import export_in
from evplanner.files.books import holds_results
from evplanner.files.older_copy import Stamp, is_as_we_wrote_it, stamp_of
from evplanner.files.saving import check_not_an_input, check_writable
from evplanner.files.table import Book
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.report import Report
from evplanner.schema.reporting import USUAL_REPORT, ReportOptions
from evplanner.schema.sheets import DEMAND
from evplanner.scoring.what_if import carried_over, why_not_carried_over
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
        self._stamp: Stamp | None = None
        """That of `path`, when this window last read or wrote it."""
        self.sources: list[Path] = []
        """The files that the study came from. Those that we did not write are never replaced."""
        self.report_options = USUAL_REPORT
        """Its title, organisation, paper and reasons. Its plan is always the chosen one."""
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

    def begin(self, source: Path | None = None, stamp: Stamp | None = None, is_saved: bool = True) -> None:
        """Start tracking a study that has just been opened from `source`.

        Save overwrites that file only if `stamp` is given, which is the one that it had before it was read.
        """
        self.path = source if stamp else None
        self._stamp = stamp
        self.sources = [source] if source else []
        self.report_options = USUAL_REPORT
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
        if not results.is_stale:
            results.keep_draft()
        outcome = results.outcome if results.plans and not results.is_stale else None
        self.writer.wait()
        own_file = self.path if self.path and not anew and is_as_we_wrote_it(self.path) else None
        if own_file and stamp_of(own_file) != self._stamp:
            text = tr(
                "{0} was saved by another window or program after you opened it. "
                "To keep both, Save will now ask for another name.",
                own_file.name,
            )
            if not self._agrees_to(text):
                return
            own_file = None
        own_plans = results.own_plans if results.is_stale else []
        study = document.study
        if own_plans and study and not any(why_not_carried_over(plan, study) for plan in own_plans):
            # Options outlive a change of the settings, which is what they are kept for.
            outcome = Outcome(study, (), own=tuple(carried_over(plan, study) for plan in own_plans))
            own_plans = []
        would_lose_report = own_file is not None and outcome is None and holds_results(own_file)
        warnings = []
        if own_file and would_lose_report:
            warnings.append(tr("{0} holds a report. To keep it, the study is saved to another file.", own_file.name))
        if results.is_stale and results.outcome and results.outcome.plans:
            warnings.append(
                tr("The run's plans are out of date, and are not saved. To keep one, cancel and keep it as an option.")
            )
        if own_plans:
            warnings.append(tr("Your own plans are out of date, so each is saved as a sheet of stations."))
        if warnings and not self._agrees_to("\n\n".join(warnings)):
            return
        path = own_file if own_file and not would_lose_report else self._ask(tr("Save the study"), "")
        if path:
            revision = document.revision
            book = revision.book
            if own_plans:
                sheets = {table.name: table for table in plans_as_sheets(own_plans, book.tables)}
                book = replace(book, tables=book.tables | sheets)
                study = None
            options = self.report_options if results.is_stale else self._options
            write = partial(_save, book, revision.skip_bad_rows, study, outcome, options, self._stamp)
            self._write(path, write, self._mark, then)

    def _agrees_to(self, question: str) -> bool:
        answer = QMessageBox.question(self._window, "evplanner", question, _Button.Save | _Button.Cancel, _Button.Save)
        return answer == _Button.Save

    @property
    def _options(self) -> ReportOptions:
        """For the chosen plan."""
        plan = self._results.plan
        return self.report_options._replace(rank=plan.rank if plan else 1)

    def _options_for(self, pages: bool | str) -> ReportOptions:
        return (
            self._options._replace(district=pages)
            if isinstance(pages, str)
            else self._options._replace(district_pages=pages)
        )

    def export_plans(self, in_language: Language | None = None, pages: bool | str = False) -> bool:
        """Ask for a workbook, and write the report and every plan to it. False if the user cancels.

        That counts as saving if the plans answer the study as it is. `pages` says whether each district has a page, or
        names the one district whose page is all that is wanted.
        """
        results = self._results
        path = self._ask(tr("Export the plans"), _ending(pages, tr("plans")))
        if path and results.outcome:
            results.keep_draft()
            outcome = results.outcome
            study = self._document.study
            holds_all = not results.is_stale and study is not None and study.settings == outcome.study.settings
            holds_all = holds_all and not isinstance(pages, str)
            write = partial(
                export_in,
                in_language or language(),
                outcome,
                options=self._options_for(pages),
                edited_from=self._stamp if holds_all else None,
            )
            self._write(path, write, self._mark if holds_all else None)
        return path is not None

    def export_pdf(self, in_language: Language | None = None, pages: bool | str = False) -> bool:
        """Ask for a PDF, and write the report on the plan on show to it. False if the user cancels."""
        from ui.pdf.writer import export_pdf

        path = self._ask(tr("Export the report"), _ending(pages, tr("report")), ("pdf",))
        if path and self._results.outcome:
            self._results.keep_draft()
            self._write(
                path,
                partial(export_pdf, in_language or language(), self._results.outcome, options=self._options_for(pages)),
            )
        return path is not None

    def export_one_plan(self) -> None:
        """Ask for a workbook, and write only the plan on show to it."""
        plan = self._results.shown
        if plan and (path := self._ask(tr("Export this plan alone"), tr("plan"))):
            outcome = Outcome(plan.study, (plan,))
            self._write(path, partial(export_in, language(), outcome, options=self.report_options._replace(rank=1)))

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
        is_a_study = not ending
        taken = filter(None, (self.path if is_a_study else None, *self.sources))
        if any(suggestion.resolve() == each.resolve() for each in taken):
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
            if kinds in (("xlsx",), ("pdf",)):
                check_writable(path, f".{kinds[0]}")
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
        self.writer.start_cancellable(lambda _: (path, write(path) or [], mark, stamp_of(path)))

    def _after_writing(self, result: tuple[Path, list[str], _Mark | None, Stamp | None]) -> None:
        path, notes, mark, stamp = result
        if mark:
            self.path = path
            self._stamp = stamp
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


def _ending(pages: bool | str, usual: str) -> str:
    """What follows the study's name in that of a file."""
    return re.sub(r"\W+", "-", pages).strip("-") or usual if isinstance(pages, str) else usual


def _save(
    book: Book,
    skip_bad_rows: bool,
    study: Study | None,
    outcome: Outcome | None,
    options: ReportOptions,
    stamp: Stamp | None,
    path: Path,
) -> list[str]:
    """A study that has a problem is saved as it was typed."""
    if study is None:
        with suppress(InputError):
            study = build_study(book, skip_bad_rows)
    if study is None:
        filled = [table for table in book.tables.values() if not table.is_empty or table.name == DEMAND.name]
        return save_tables(filled, path, edited_from=stamp)
    if outcome is None:
        return save_tables(study.tables.values(), path, study.settings.currency, language(), stamp)
    if outcome.study.settings != study.settings:
        # A solver that takes one objective ran on a changed study. It is the user's own that is saved.
        ranked = tuple(carried_over(plan, study) for plan in outcome.evaluations)
        own = tuple(carried_over(plan, study) for plan in outcome.own)
        outcome = replace(
            outcome, study=study, evaluations=ranked, own=own, optimal=False, own_weights=None, objective_bound=None
        )
    return export_in(language(), outcome, path, options, stamp)
