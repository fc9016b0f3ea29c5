"""One sheet of the document, for a table view."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from evplanner.building.headers import candidates
from evplanner.errors import InputError
from evplanner.schema.field import cell_text
from evplanner.schema.sheets import SHEETS
from ui.window.document import Document

Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()
Role = Qt.ItemDataRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_BAD_CELL = QColor(213, 94, 0, 90)


class SheetModel(QAbstractTableModel):
    def __init__(self, document: Document, sheet: str, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self.table = document, document.book.tables[sheet]
        self._rows = len(self.table.rows)
        self._read_headers()
        document.edited.connect(self._on_edit)
        document.checked.connect(self._repaint)

    def _read_headers(self) -> None:
        sheet = SHEETS.get(self.table.name)
        found = candidates(self.table, sheet.columns) if sheet else {}
        self._fields = {columns[0]: sheet.column(name) for name, columns in found.items() if sheet}

    def _on_edit(self, sheet: str) -> None:
        if sheet != self.table.name:
            return
        self._read_headers()
        if len(self.table.rows) != self._rows:
            self.beginResetModel()
            self._rows = len(self.table.rows)
            self.endResetModel()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
        self._repaint()

    def _repaint(self) -> None:
        if self._rows:
            self.dataChanged.emit(self.index(0, 0), self.index(self._rows - 1, self.columnCount() - 1))

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.table.header)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(self.table.place(section).row) if role == Role.DisplayRole else None
        header, field = self.table.header[section], self._fields.get(section)
        if role == Role.DisplayRole:
            return f"{header}\n({field.name})" if field and field.name != header else header
        return field.help if role == Role.ToolTipRole and field else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return cell_text(self.table.rows[index.row()][index.column()])
        if role == Role.TextAlignmentRole:
            return RIGHT if self._holds_numbers(index.column()) else None
        if role == Role.BackgroundRole:
            problem = self._document.problem
            is_bad = isinstance(problem, InputError) and problem.place == self.table.place(index.row(), index.column())
            return _BAD_CELL if is_bad else None
        return None

    def _holds_numbers(self, column: int) -> bool:
        return column in self._fields and self._fields[column].kind in ("number", "whole")

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or value == self.data(index):
            return False
        cell = value or None
        try:
            if self._holds_numbers(index.column()) and math.isfinite(float(value)) and "_" not in value:
                cell = float(value)
        except ValueError:
            # Kept as it was typed; the check then marks the cell and says why.
            pass
        self._document.set_cell(self.table.name, index.row(), index.column(), cell)
        return True
