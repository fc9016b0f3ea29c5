"""Importing, saving and exporting."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from evplanner import export_workbook
from evplanner.building.headers import under_chosen_headers
from evplanner.errors import InputError
from evplanner.export.study_sheets import save_tables
from evplanner.files.books import read_book
from evplanner.files.opening import locate
from evplanner.files.saving import check_not_an_input, check_writable
from evplanner.files.table import Book
from evplanner.outcome import Outcome
from evplanner.schema.sheets import DEMAND, SHEETS
from ui.window.column_dialog import ColumnDialog
from ui.window.document import Document
from ui.window.jobs import Runner, explain

_READABLE = "Spreadsheets (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt);;All files (*)"
_Button = QMessageBox.StandardButton


class FileActions(QObject):
    told = Signal(str)
    failed = Signal(str)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window, self._folder = document, window, Path.cwd()
        self.reader, self.writer = Runner(self), Runner(self)
        self.reader.finished.connect(self._take_book)
        self.writer.finished.connect(self._after_writing)
        for runner in (self.reader, self.writer):
            runner.failed.connect(lambda error: self.failed.emit(explain(error)))

    def may_discard(self) -> bool:
        if self._document.undo_stack.isClean():
            return True
        question = "Your changes to the study are not saved or exported. Discard them?"
        buttons = _Button.Discard | _Button.Cancel
        return QMessageBox.question(self._window, "evplanner", question, buttons, _Button.Cancel) == _Button.Discard

    def ask_for_file(self) -> None:
        if name := QFileDialog.getOpenFileName(self._window, "Import a spreadsheet", str(self._folder), _READABLE)[0]:
            self._folder = Path(name).parent
            self.open(name)

    def ask_for_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self._window, "Import a folder of CSV files", str(self._folder)):
            self.open(name)

    def open(self, source: str) -> None:
        if self.may_discard():
            self.reader.start(lambda _: (read_book(source), str(locate(source))))

    def _take_book(self, result: tuple[Book, str]) -> None:
        book, source = result
        if any(name in SHEETS and name != DEMAND.name for name in book.tables):
            self._document.open(book, source)
            return
        dialog = ColumnDialog(book.tables[DEMAND.name], self._window)

        def accept() -> None:
            book.tables[DEMAND.name].chosen = dialog.chosen
            self._document.open(book, source)

        dialog.accepted.connect(accept)
        dialog.open()

    def export(self, outcome: Outcome) -> None:
        self._write(
            "Export the plans", "plans", partial(export_workbook, outcome), outcome.study is self._document.study
        )

    def save_study(self) -> None:
        """A study that has problems, or skipped rows, is saved as it was typed."""
        document = self._document
        typed = [under_chosen_headers(table, DEMAND.columns) for table in document.book.snapshot().tables.values()]
        tables = document.study.tables.values() if document.study and not document.skip_bad_rows else typed
        self._write("Save the study", "study", partial(save_tables, tables), holds_edits=True)

    def _write(self, title: str, suffix: str, write: Callable[[Path], list[str] | None], holds_edits: bool) -> None:
        suggestion = str(self._folder / f"{self._document.book.name}-{suffix}.xlsx")
        name = QFileDialog.getSaveFileName(self._window, title, suggestion, "Excel workbook (*.xlsx)")[0]
        if not name:
            return
        path = Path(name if name.lower().endswith(".xlsx") else f"{name}.xlsx")
        self._folder, edits = path.parent, self._document.undo_stack.index() if holds_edits else None
        try:
            if path != Path(name) and path.exists():
                raise InputError(f"{path} exists already. To replace it, choose it by its full name.")
            check_writable(path)
            check_not_an_input(path, [self._document.source])
        except InputError as error:
            self.failed.emit(str(error))
            return
        self.told.emit(f"Writing {path}…")
        self.writer.start(lambda _: (path, write(path) or [], edits))

    def _after_writing(self, result: tuple[Path, list[str], int | None]) -> None:
        path, notes, edits = result
        if edits == self._document.undo_stack.index():
            self._document.undo_stack.setClean()
        self.told.emit(" ".join([f"Wrote {path}.", *notes]))
