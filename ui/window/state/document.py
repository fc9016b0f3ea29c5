"""The study being edited. Every edit can be undone, and is checked in the background."""

import itertools
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, QTimer, Signal

from evplanner.advice.impossible import why_impossible
from evplanner.building.settings import change_setting
from evplanner.building.starting import started
from evplanner.building.study import build_study
from evplanner.errors import BadCell, InputError
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.sheets import DEMAND, SETTINGS_SHEET, SHEETS
from evplanner.scoring.violation import Violation
from ui.window.common.translation import tr
from ui.window.state.history import History
from ui.window.state.jobs import Runner

_numbers = itertools.count(1)
_CHECK_DELAY_MS = 120
"""A burst of edits is checked once, after its last."""


@dataclass(frozen=True)
class Revision:
    """One state of the sheets. Its tables are never changed, so a worker may read them and undo may keep them."""

    book: Book
    skip_bad_rows: bool = False
    number: int = 0
    """Unique in this process, so that results can say which revision they answer."""


def _started(book: Book) -> Book:
    """The stand-ins are written into the sheets, where the user sees them. The check reports why they cannot be."""
    with suppress(InputError):
        tables = started(book).tables
        # A page is redrawn whenever its sheet is another table.
        if tables[SETTINGS_SHEET.name] == book.tables[SETTINGS_SHEET.name]:
            tables[SETTINGS_SHEET.name] = book.tables[SETTINGS_SHEET.name]
        return replace(book, tables=tables)
    return book


class Document(QObject):
    """The open study's sheets, their undo history, and what the last check made of them."""

    opened = Signal()
    """Another study has taken the place of the last."""
    edited = Signal()
    """The revision has changed, by an edit, undo or redo."""
    checked = Signal()
    """The check has ended, with either `study` or `problem` set."""
    advised = Signal()
    """The reasons in `impossible` are up to date."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.history = History(self)
        self.revision = Revision(Book("", {}))
        self.study: Study | None = None
        """None while an edit waits to be checked, and where there is a problem."""
        self.last_study: Study | None = None
        """The last one that passed its check, to show meanwhile."""
        self.problem: Exception | None = None
        self.impossible: list[Violation] = []
        """Why no plan can hold the limits, as far as that is known without a search."""
        self._waiting: list[Callable[[Study], object]] = []
        self.checker = Runner(self)
        self._advisor = Runner(self)
        self.checker.finished.connect(self._take_check)
        self.checker.failed.connect(self._take_check)
        self._advisor.finished.connect(self._take_advice)
        self._pause = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MS)
        self._pause.timeout.connect(self._check)

    @property
    def tables(self) -> Mapping[str, Table]:
        """The current revision's sheets by name. Change them only through `edit_sheets`."""
        return self.revision.book.tables

    @property
    def is_blank(self) -> bool:
        """Whether no study is open, or its demand has no rows."""
        return not self.tables or self.tables[DEMAND.name].is_empty

    @property
    def is_checking(self) -> bool:
        """Whether an edit waits for its check, or the check is running."""
        return self._pause.isActive() or self.checker.busy

    @property
    def bad_cells(self) -> tuple[BadCell, ...]:
        """The cells that keep the study from being built, or else those whose rows were skipped."""
        problem = self.problem
        if isinstance(problem, InputError):
            if problem.faults:
                return problem.faults
            return ((problem.place, problem.message),) if problem.place else ()
        return self.study.skipped if self.study else ()

    def open(self, book: Book, skip_bad_rows: bool = False, study: Study | None = None) -> None:
        """Start on another book, with no history. `study` is the book's, where it has been built already."""
        # Every sheet is there to be filled in; one with no rows counts as absent.
        tables = {name: Table(name, [column.name for column in sheet.columns], []) for name, sheet in SHEETS.items()}
        tables |= {name: table for name, table in book.tables.items() if table.header}
        self.history.clear()
        self.revision = Revision(_started(replace(book, tables=tables)), skip_bad_rows, next(_numbers))
        self.study = self.last_study = self.problem = None
        self._waiting.clear()
        self._drop_checks()
        self.opened.emit()
        if study:
            self._take_check(study)
        else:
            self._check()

    def edit_sheets(self, what: str, *tables: Table, skip_bad_rows: bool | None = None) -> None:
        """Replace the sheets that have these tables' names, as one undoable step called `what`."""
        before = self.revision
        changed = {table.name: table for table in tables}
        book = _started(replace(before.book, tables={**before.book.tables, **changed}))
        skip = before.skip_bad_rows if skip_bad_rows is None else skip_bad_rows
        self.history.record(what, self._go_to, before, Revision(book, skip, next(_numbers)))

    def set_setting(self, name: str, value: Cell) -> None:
        """Change a setting as one undoable step. A value that it cannot take raises InputError, and changes nothing."""
        self.set_settings({name: value})

    def set_settings(self, values: Mapping[str, Cell]) -> None:
        """As `set_setting`, for several settings in one step."""
        table = self.tables[SETTINGS_SHEET.name].copy()
        for name, value in values.items():
            change_setting(table, name, value)
        if table.rows != self.tables[table.name].rows:
            self.edit_sheets(tr("change a setting"), table)

    def when_checked(self, act: Callable[[Study], object]) -> None:
        """Call `act` with the study now, or once the last edit has been checked. Never, if it has a problem."""
        if self.study:
            act(self.study)
        elif self.is_checking:
            self._waiting.append(act)

    def _go_to(self, revision: Revision) -> None:
        self.revision = revision
        self.study = None
        self._drop_checks()
        self._pause.start()
        self.edited.emit()

    def _drop_checks(self) -> None:
        self.impossible = []
        self._pause.stop()
        self.checker.abandon()
        self._advisor.abandon()

    def _check(self) -> None:
        revision = self.revision
        self.checker.start_cancellable(lambda _: build_study(revision.book, revision.skip_bad_rows))

    def _take_check(self, result: Study | Exception) -> None:
        self.study = result if isinstance(result, Study) else None
        self.problem = None if isinstance(result, Study) else result
        self.last_study = self.study or self.last_study
        waiting = self._waiting
        self._waiting = []
        self.checked.emit()
        if study := self.study:
            self._advisor.start_after_painting(lambda _: why_impossible(study))
            for act in waiting:
                self.when_checked(act)

    def _take_advice(self, reasons: list[Violation]) -> None:
        self.impossible = reasons
        self.advised.emit()
