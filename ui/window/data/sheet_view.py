"""A sheet that is edited as in Excel."""

import itertools
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QInputDialog, QMenu, QWidget

from evplanner.building.headers import under_chosen_headers
from evplanner.schema.sheets import SHEETS
from ui.window.common.section_table import CompactTable, to_clipboard
from ui.window.common.words import said, tr
from ui.window.data import table_edits as edits
from ui.window.data.sheet_model import SheetModel
from ui.window.state.document import Document

_Keys = QKeySequence.StandardKey
_Hint = QAbstractItemDelegate.EndEditHint


class SheetView(CompactTable):
    def __init__(self, document: Document, sheet: str) -> None:
        super().__init__()
        self._document, self.sheet, self._fitted = document, SheetModel(document, sheet, self), list[str]()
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
                self.setColumnWidth(column, max(width + 10, 76))

    def _selection(self) -> tuple[list[int], list[int]]:
        ranges = self.selectionModel().selection()
        parts = [ranges.at(at) for at in range(ranges.count())]
        rows = {row for part in parts for row in range(part.top(), part.bottom() + 1)}
        return sorted(rows), sorted({column for part in parts for column in range(part.left(), part.right() + 1)})

    def _selected_cells(self, text: str) -> list[tuple[int, int, str]]:
        ranges, filled = self.selectionModel().selection(), self.sheet.rowCount() - 1
        return [
            (self.sheet.source_row(row), column, text)
            for part in map(ranges.at, range(ranges.count()))
            for row, column in itertools.product(
                range(part.top(), min(part.bottom() + 1, filled)), range(part.left(), part.right() + 1)
            )
        ]

    def copy(self) -> None:
        rows, columns = self._selection()
        to_clipboard(
            [self.sheet.text(row, column) for column in columns] for row in rows if row < self.sheet.rowCount() - 1
        )

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        if cells := self._selected_cells(""):
            self._document.put(tr("clear cells"), edits.with_cells(self.sheet.table, cells))

    def paste(self) -> None:
        """From the first selected cell on, in the order shown. One value fills the whole selection."""
        block, (rows, columns), table = (
            edits.block_of(QApplication.clipboard().text()),
            self._selection(),
            self.sheet.table,
        )
        top, left = min(rows, default=self.sheet.rowCount() - 1), min(columns, default=0)
        cells = self._selected_cells(block[0][0]) if [len(row) for row in block] == [1] else []
        cells = cells or [
            (self.sheet.source_row(top + down), left + right, text)
            for down, row in enumerate(block)
            for right, text in enumerate(row)
        ]
        if cells:
            self._document.put(tr("paste"), edits.pasted_whole(table, block) or edits.with_cells(table, cells))

    def add_row(self) -> None:
        """Above the current one, or else at the end."""
        at = (
            self.sheet.source_row(self.currentIndex().row())
            if self.currentIndex().isValid()
            else len(self.sheet.table.rows)
        )
        self._document.put(tr("add a row"), edits.with_blank_row(self.sheet.table, at))
        self.go_to(at, 0)

    def delete_rows(self) -> None:
        doomed = {self.sheet.source_row(row) for row in self._selection()[0]} - {len(self.sheet.table.rows)}
        if doomed:
            self._document.put(tr("delete rows"), edits.without_rows(self.sheet.table, doomed))
            self.go_to(min(doomed), 0)

    def add_column(self, header: str = "") -> None:
        if header := header or QInputDialog.getText(self, tr("Add a column"), tr("Header"))[0].strip():
            self._document.put(tr("add a column"), edits.with_column(self.sheet.table, header))
            self.go_to(0, self.sheet.columnCount() - 1)

    def go_to(self, source_row: int, column: int) -> None:
        self.setCurrentIndex(
            self.sheet.index(self.sheet.shown_row(source_row), min(column, self.sheet.columnCount() - 1))
        )
        self.scrollTo(self.currentIndex(), CompactTable.ScrollHint.PositionAtCenter)
        self.setFocus()

    def read_column_as(self, column: int, field: str) -> None:
        table = replace(self.sheet.table, chosen={field: column})
        self._document.put(tr("change a header"), under_chosen_headers(table, SHEETS[table.name].columns))

    def _rename(self, column: int) -> None:
        table = self.sheet.table
        header, is_given = QInputDialog.getText(self, tr("Rename the column"), tr("Header"), text=table.header[column])
        if is_given:
            self._document.put(tr("change a header"), edits.with_header(table, column, header.strip()))

    def _show_column_menu(self, at: QPoint) -> None:
        column, table = self.horizontalHeader().logicalIndexAt(at), self.sheet.table
        if column < 0:
            return
        menu = self._new_menu()
        if table.name in SHEETS:
            meanings = menu.addMenu(tr("Read this column as"))
            for field in SHEETS[table.name].columns:
                meanings.addAction(said(field.label), partial(self.read_column_as, column, field.name))
        menu.addAction(tr("Rename…"), partial(self._rename, column))
        if len(table.header) > 1:
            remove = partial(self._document.put, tr("delete a column"))
            menu.addAction(tr("Delete the column"), lambda: remove(edits.without_column(table, column)))
        menu.popup(self.horizontalHeader().mapToGlobal(at))

    def _new_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self._new_menu()
        for text, act in ((tr("Cu&t"), self.cut), (tr("&Copy"), self.copy), (tr("&Paste"), self.paste)):
            menu.addAction(text, act)
        menu.addSeparator()
        menu.addAction(tr("Add row"), self.add_row)
        menu.addAction(tr("Delete rows"), self.delete_rows)
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        acts = {_Keys.Copy: self.copy, _Keys.Cut: self.cut, _Keys.Paste: self.paste, _Keys.Delete: self.clear_cells}
        next((act for keys, act in acts.items() if event.matches(keys)), partial(super().keyPressEvent, event))()

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Enter moves down and Tab moves right."""
        here: QModelIndex = self.currentIndex()
        super().closeEditor(editor, _Hint.NoHint)
        steps = {_Hint.SubmitModelCache: (1, 0), _Hint.EditNextItem: (0, 1), _Hint.EditPreviousItem: (0, -1)}
        if (
            hint in steps
            and (there := here.sibling(here.row() + steps[hint][0], here.column() + steps[hint][1])).isValid()
        ):
            self.setCurrentIndex(there)
