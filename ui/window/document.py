"""The study being edited. Every edit goes through one undoable door, and is checked in the background."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from evplanner.building.settings import change_setting
from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.sheets import SETTINGS_SHEET, SHEETS
from ui.window.jobs import Runner

Rows = list[list[Cell]]


class _Edit(QUndoCommand):
    def __init__(self, text: str, redo: Callable[[], None], undo: Callable[[], None]) -> None:
        super().__init__(text)
        self._redo, self._undo = redo, undo

    def redo(self) -> None:
        self._redo()

    def undo(self) -> None:
        self._undo()


class Document(QObject):
    """Rows are never changed in place, so a shallow copy is a snapshot that a worker can read."""

    opened = Signal()
    edited = Signal(str)
    """With the sheet's name, or none."""
    checked = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.book = Book("", {})
        self.source = ""
        self.study: Study | None = None
        self.problem: Exception | None = None
        self.skip_bad_rows = False
        self.undo_stack = QUndoStack(self)
        self._checker = Runner(self)
        self._checker.finished.connect(self._take_check)
        self._checker.failed.connect(self._take_check)
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._check)

    def open(self, book: Book, source: str) -> None:
        # Every sheet is there to be filled in; one with no rows counts as absent.
        tables = {name: Table(name, [column.name for column in sheet.columns], []) for name, sheet in SHEETS.items()}
        book.tables = tables | {name: table for name, table in book.tables.items() if table.header}
        self.book, self.source, self.study, self.problem, self.skip_bad_rows = book, source, None, None, False
        self.undo_stack.clear()
        self.opened.emit()
        self._check()

    def set_cell(self, sheet: str, row: int, column: int, value: Cell) -> None:
        cells = list(self.book.tables[sheet].rows[row])
        cells[column] = value
        self.replace_rows(sheet, row, row + 1, [cells], "edit cell")

    def set_setting(self, name: str, value: Cell) -> None:
        """Raises InputError, with nothing changed, for a value that the setting cannot take."""
        table = self.book.tables[SETTINGS_SHEET.name].copy()
        change_setting(table, name, value)
        self.replace_rows(table.name, 0, len(self.book.tables[table.name].rows), table.rows, f"change {name}")

    def replace_rows(self, sheet: str, start: int, end: int, rows: Rows, what: str) -> None:
        table = self.book.tables[sheet]
        before = table.rows[start:end]

        def swap(out: Rows, into: Rows) -> None:
            table.rows[start : start + len(out)] = into
            self._changed(sheet)

        if rows != before:
            self.undo_stack.push(_Edit(what, lambda: swap(before, rows), lambda: swap(rows, before)))

    def choose_columns(self, sheet: str, chosen: dict[str, int | None]) -> None:
        table = self.book.tables[sheet]
        self._set(table, "chosen", chosen, sheet, "choose columns")

    def allow_skipping(self) -> None:
        self._set(self, "skip_bad_rows", True, "", "skip bad rows")

    def _set(self, owner: object, name: str, value: object, sheet: str, what: str) -> None:
        before = getattr(owner, name)

        def assign(new: object) -> None:
            setattr(owner, name, new)
            self._changed(sheet)

        self.undo_stack.push(_Edit(what, lambda: assign(value), lambda: assign(before)))

    def _changed(self, sheet: str) -> None:
        self.study = None
        self._checker.abandon()
        self._pause.start()
        self.edited.emit(sheet)

    def _check(self) -> None:
        book, skip = self.book.snapshot(), self.skip_bad_rows
        self._checker.start(lambda _: build_study(book, skip))

    def _take_check(self, result: Study | Exception) -> None:
        self.study, self.problem = (result, None) if isinstance(result, Study) else (None, result)
        self.checked.emit()
