"""The banner over the pages: the one thing that most needs the user."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices

from evplanner.errors import InputError, Offer, SettingNeededError, SharesNeededError, UnusableRowsError
from ui.window.common.banner import Banner, Remedy
from ui.window.common.translation import explain, tr, tr_core
from ui.window.data.shares_dialog import SharesDialog
from ui.window.state.document import Document
from ui.window.state.results import Results
from ui.window.state.search import Search


class Notices(Banner):
    """Shows a passing message, or else the study's standing problem or that its results are out of date."""

    place_wanted = Signal(object)
    """The user asks to see this Place in the sheets."""

    def __init__(self, document: Document, results: Results, search: Search, run: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self._results = results
        self._search = search
        self._run = run
        self._declined: set[Offer] = set()
        document.opened.connect(self._declined.clear)
        for signal in (document.opened, document.checked, results.listed, search.began):
            signal.connect(self.show_standing)

    def show_note(self, text: str, remedies: Sequence[Remedy] = (), problem: bool = False) -> None:
        """Show a passing message, with a Close button after its own."""
        self.show_message(text, [*remedies, (tr("Close"), self.show_standing)], problem)

    def show_error(self, text: str) -> None:
        """Show a passing message as an error."""
        self.show_note(text, problem=True)

    def show_written(self, path: Path, notes: str) -> None:
        """Say that a file was written, and offer to open it."""
        open_it = (tr("Open it"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
        self.show_note(f"{tr('Wrote {0}.', path)} {notes}", [open_it])

    def show_standing(self) -> None:
        """Drop any passing message, and show what the state of the study calls for, if anything."""
        document = self._document
        problem = self._document.problem
        study = self._document.study
        if document.tables and document.is_blank:
            hint = tr("Demand has no rows yet. Use Add data, type a row for each place, or paste a table from Excel.")
            self.show_message(hint, problem=False)
        elif problem:
            self.show_message(explain(problem), self._remedies_for(problem))
        elif offer := next((each for each in (study.offers if study else ()) if each not in self._declined), None):
            remedies: list[Remedy] = [self._remedy_for(offer), (tr("Leave it"), partial(self._decline, offer))]
            self.show_message(tr_core(offer.message), remedies, problem=False)
        elif self._results.is_stale and not self._search.busy:
            self.show_message(
                tr("The study has changed since the last run, so the results are out of date."),
                [(tr("Run again"), self._run)],
                problem=False,
            )
        else:
            self.hide()

    def ask_for_shares(self, names: tuple[str, ...]) -> SharesDialog:
        """Open the question of how many electric vehicles the study's people or cars are."""
        dialog = SharesDialog(self._document, names, self)
        dialog.open()
        return dialog

    def _remedy_for(self, offer: Offer) -> Remedy:
        text = tr("Let drivers choose") if offer.value else tr("Clear it")
        return text, partial(self._document.set_setting, offer.setting, offer.value)

    def _decline(self, offer: Offer) -> None:
        self._declined.add(offer)
        self.show_standing()

    def _remedies_for(self, problem: Exception) -> list[Remedy]:
        if isinstance(problem, SharesNeededError):
            return [(tr("Say how many there are…"), partial(self.ask_for_shares, problem.settings))]
        remedies: list[Remedy] = []
        if isinstance(problem, InputError) and problem.place:
            remedies.append((tr("Show me"), lambda: self.place_wanted.emit(problem.place)))
        if isinstance(problem, UnusableRowsError):
            remedies.append((tr("Skip these rows"), self._skip_bad_rows))
        if isinstance(problem, SettingNeededError):
            remedies.append(self._remedy_for(problem.offer))
        return remedies

    def _skip_bad_rows(self) -> None:
        self._document.edit_sheets(tr("skip rows"), skip_bad_rows=True)
