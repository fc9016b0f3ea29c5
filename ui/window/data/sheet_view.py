"""A sheet that is edited as in Excel."""

import itertools
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QInputDialog, QMenu, QWidget

from evplanner.building.headers import under_chosen_headers
from evplanner.schema.sheets import SHEETS
from ui.window.common.keys import goes_back, is_enter
from ui.window.common.section_table import CompactTable, to_clipboard
from ui.window.common.translation import tr, tr_core
from ui.window.data import table_edits as edits
from ui.window.data.sheet_model import SheetModel
from ui.window.state.document import Document

_Keys = QKeySequence.StandardKey
_Hint = QAbstractItemDelegate.EndEditHint
_EDITOR_PADDING_PX = 10
_NARROWEST_COLUMN_PX = 76


class SheetView(CompactTable):
    """The table view of one sheet. Each of its edits is one undoable step of the document."""

    def __init__(self, document: Document, sheet: str) -> None:
        super().__init__()
        self._document = document
        self.sheet = SheetModel(document, sheet, self)
        self._fitted: list[str] = []
        self._run_of_tabs: tuple[int, int, int] | None = None
        """The row and column that Tab last led to, and the column in which those Tabs began."""
        self.setTabKeyNavigation(True)
        self.setModel(self.sheet)
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self.sheet.sort)
        # A click sorts. Selecting a whole column as well would ask the model about each of its rows.
        header.sectionPressed.disconnect()
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._show_column_menu)
        self.verticalHeader().setResizeContentsPrecision(0)
        self.sheet.modelReset.connect(self._fit)
        self._fit()

    def _fit(self) -> None:
        if self._fitted != self.sheet.table.header:
            self._fitted = self.sheet.table.header
            for column, width in enumerate(self.fitting_widths()):
                self.setColumnWidth(column, max(width + _EDITOR_PADDING_PX, _NARROWEST_COLUMN_PX))

    def _selection(self) -> tuple[list[int], list[int]]:
        """The selected rows, as shown, and the selected columns."""
        ranges = self.selectionModel().selection()
        parts = [ranges.at(at) for at in range(ranges.count())]
        rows = {row for part in parts for row in range(part.top(), part.bottom() + 1)}
        columns = {column for part in parts for column in range(part.left(), part.right() + 1)}
        return sorted(rows), sorted(columns)

    def _selected_cells(self, text: str) -> list[tuple[int, int, str]]:
        """(row of the table, column, `text`) for each selected cell above the blank row."""
        ranges = self.selectionModel().selection()
        filled = self.sheet.rowCount() - 1
        cells = []
        for part in map(ranges.at, range(ranges.count())):
            rows = range(part.top(), min(part.bottom() + 1, filled))
            columns = range(part.left(), part.right() + 1)
            cells += [(self.sheet.source_row(row), column, text) for row, column in itertools.product(rows, columns)]
        return cells

    def copy(self) -> None:
        """Put the selected rows and columns on the clipboard, as Excel pastes them."""
        rows, columns = self._selection()
        filled_rows = [row for row in rows if row < self.sheet.rowCount() - 1]
        to_clipboard([self.sheet.text(row, column) for column in columns] for row in filled_rows)

    def cut(self) -> None:
        """Copy the selected cells, and then blank them."""
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        """Blank the selected cells, leaving their rows in place."""
        if cells := self._selected_cells(""):
            self._document.edit_sheets(tr("clear cells"), edits.with_cells(self.sheet.table, cells))

    def paste(self) -> None:
        """Paste from the first selected cell on, in the order shown. One value fills the whole selection."""
        block = edits.block_of(QApplication.clipboard().text())
        rows, columns = self._selection()
        table = self.sheet.table
        top = min(rows, default=self.sheet.rowCount() - 1)
        left = min(columns, default=0)
        is_one_value = len(block) == 1 and len(block[0]) == 1
        cells = self._selected_cells(block[0][0]) if is_one_value else []
        cells = cells or [
            (self.sheet.source_row(row), column, text)
            for row, texts in enumerate(block, start=top)
            for column, text in enumerate(texts, start=left)
        ]
        if cells:
            self._document.edit_sheets(tr("paste"), edits.pasted_whole(table, block) or edits.with_cells(table, cells))

    def add_row(self) -> None:
        """Insert a blank row above the current one, or else at the end, and go to it."""
        current = self.currentIndex()
        at = self.sheet.source_row(current.row()) if current.isValid() else len(self.sheet.table.rows)
        self._document.edit_sheets(tr("add a row"), edits.with_blank_row(self.sheet.table, at))
        self.go_to(at, 0)

    def delete_rows(self) -> None:
        """Delete every row that has a selected cell."""
        shown_rows, _ = self._selection()
        rows = {self.sheet.source_row(row) for row in shown_rows}
        blank_row = len(self.sheet.table.rows)
        rows.discard(blank_row)
        if rows:
            self._document.edit_sheets(tr("delete rows"), edits.without_rows(self.sheet.table, rows))
            self.go_to(min(rows), 0)

    def add_column(self, header: str = "") -> None:
        """Append a blank column. With no header given, the user is asked for one."""
        if not header:
            typed, _ = QInputDialog.getText(self, tr("Add a column"), tr("Header"))
            header = typed.strip()
        if header:
            self._document.edit_sheets(tr("add a column"), edits.with_column(self.sheet.table, header))
            self.go_to(0, self.sheet.columnCount() - 1)

    def go_to(self, source_row: int, column: int) -> None:
        """Make a cell current, by its row in the table, and scroll it to the centre."""
        row = self.sheet.shown_row(source_row)
        column = min(column, self.sheet.columnCount() - 1)
        self.setCurrentIndex(self.sheet.index(row, column))
        self.scrollTo(self.currentIndex(), CompactTable.ScrollHint.PositionAtCenter)
        self.setFocus()

    def read_column_as(self, column: int, field: str) -> None:
        """Change the headers so that this column is read as the sheet's field of that name."""
        table = replace(self.sheet.table, chosen={field: column})
        self._document.edit_sheets(tr("change a header"), under_chosen_headers(table, SHEETS[table.name].columns))

    def _rename(self, column: int) -> None:
        table = self.sheet.table
        header, is_given = QInputDialog.getText(self, tr("Rename the column"), tr("Header"), text=table.header[column])
        if is_given:
            self._document.edit_sheets(tr("change a header"), edits.with_header(table, column, header.strip()))

    def _show_column_menu(self, at: QPoint) -> None:
        column = self.horizontalHeader().logicalIndexAt(at)
        table = self.sheet.table
        if column < 0:
            return
        menu = self._new_menu()
        if table.name in SHEETS:
            meanings = menu.addMenu(tr("Read this column as"))
            for field in SHEETS[table.name].columns:
                meanings.addAction(tr_core(field.label), partial(self.read_column_as, column, field.name))
        menu.addAction(tr("Rename…"), partial(self._rename, column))
        if len(table.header) > 1:
            remove = partial(self._document.edit_sheets, tr("delete a column"))
            menu.addAction(tr("Delete the column"), lambda: remove(edits.without_column(table, column)))
        menu.popup(self.horizontalHeader().mapToGlobal(at))

    def _new_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Offer the clipboard's commands, and adding and deleting rows."""
        menu = self._new_menu()
        for text, act in ((tr("Cu&t"), self.cut), (tr("&Copy"), self.copy), (tr("&Paste"), self.paste)):
            menu.addAction(text, act)
        menu.addSeparator()
        menu.addAction(tr("Add row"), self.add_row)
        menu.addAction(tr("Delete rows"), self.delete_rows)
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Handle Copy, Cut, Paste and Delete for the whole selection, and move on Tab and Enter. Ctrl+Tab leaves."""
        acts = {_Keys.Copy: self.copy, _Keys.Cut: self.cut, _Keys.Paste: self.paste, _Keys.Delete: self.clear_cells}
        for keys, act in acts.items():
            if event.matches(keys):
                act()
                return
        is_tab = event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
        step = -1 if goes_back(event) or event.key() == Qt.Key.Key_Backtab else 1
        if is_tab and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            QWidget.focusNextPrevChild(self, step > 0)
        elif is_tab:
            self._move_across(step)
        elif is_enter(event) and self.state() != CompactTable.State.EditingState:
            self._move_down(step)
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """After an edit, Enter and Tab move as they do without one, and no new editor opens."""
        here = self.currentIndex()
        super().closeEditor(editor, _Hint.NoHint)
        if hint == _Hint.SubmitModelCache:
            self._move_down(-1 if QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier else 1, here)
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self._move_across(1 if hint == _Hint.EditNextItem else -1, here)

    def _move_across(self, step: int, start: QModelIndex | None = None) -> None:
        """From a row's last cell to the next row's first."""
        here = self.currentIndex() if start is None else start
        first = self._first_of_run(here)
        row, column = divmod(here.row() * self.sheet.columnCount() + here.column() + step, self.sheet.columnCount())
        self._move_to(row, column)
        self._run_of_tabs = (row, column, first if row == here.row() else column)

    def _move_down(self, step: int, start: QModelIndex | None = None) -> None:
        """After some Tabs, to under the cell where they began, so that rows can be typed one after another."""
        here = self.currentIndex() if start is None else start
        self._move_to(here.row() + step, self._first_of_run(here) if step > 0 else here.column())
        self._run_of_tabs = None

    def _first_of_run(self, here: QModelIndex) -> int:
        run = self._run_of_tabs
        return run[2] if run and run[:2] == (here.row(), here.column()) else max(here.column(), 0)

    def _move_to(self, row: int, column: int) -> None:
        if (there := self.sheet.index(row, column)).isValid():
            # Shift must not extend the selection.
            self.selectionModel().setCurrentIndex(there, QItemSelectionModel.SelectionFlag.ClearAndSelect)
