"""One sheet of the document, for a table view. Sorting and filtering change only what is shown."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor

from evplanner.errors import column_letter
from evplanner.export.drawing.colours import RED, tinted
from evplanner.files.table import Table
from evplanner.schema.field import Cell, cell_text, known_name
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import KM_AXES
from ui.window.common.section_table import ALIGNMENT, BACKGROUND, DISPLAY, EDIT, RIGHT, TIP, TOP, Index
from ui.window.common.translation import language, tooltip, tr, tr_core
from ui.window.data.table_edits import fields_by_column, with_cells
from ui.window.state.document import Document
from ui.window.state.jobs import Runner

_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
BAD_CELL_ALPHA = 110
_PLAIN_UNITS = ("", "vehicles", "people", "degrees")
"""A header says these already."""


def _as_number(cell: Cell) -> float:
    try:
        return float(cell)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return to_number(cell) if isinstance(cell, str) and cell[:1].isdigit() else math.nan


def _arranged(table: Table, wanted: str, column: int, is_descending: bool) -> list[int]:
    """The rows that hold the text `wanted`, sorted by `column`. Numbers come before text, and blanks last."""
    rows = [
        at for at, row in enumerate(table.rows) if not wanted or wanted in "\t".join(map(cell_text, row)).casefold()
    ]
    if not 0 <= column < len(table.header):
        return rows
    numbers = np.array([_as_number(table.rows[at][column]) for at in rows])
    text_rows = np.compress(np.isnan(numbers), rows).tolist()
    texts = {at: cell_text(table.rows[at][column]).casefold() for at in text_rows}
    # NaN sorts last.
    number_order = np.argsort(numbers, kind="stable")[: len(rows) - len(texts)]
    filled = np.array(rows)[number_order].tolist()
    filled += sorted((at for at in texts if texts[at]), key=texts.__getitem__)
    if is_descending:
        filled.reverse()
    blank = [at for at in texts if not texts[at]]
    return filled + blank


class SheetModel(QAbstractTableModel):
    """An editable model of one sheet. A blank row stands under the last, to type a new one into."""

    def __init__(self, document: Document, sheet: str, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.table = document.tables[sheet]
        self.fields = fields_by_column(self.table)
        self._order: Sequence[int] = range(len(self.table.rows))
        self._wanted = ""
        self._sorting = (-1, False)
        self._bad_cells: dict[tuple[int | None, int | None], str] = {}
        self.arranger = Runner(self)
        self.arranger.finished.connect(lambda order: self._reset(self.table, order))
        document.edited.connect(self._follow)
        document.checked.connect(self._mark)
        self._mark()

    def source_row(self, row: int) -> int:
        """The table's row for a row as shown. Rows past the last count on from the table's end."""
        return self._order[row] if row < len(self._order) else len(self.table.rows) + row - len(self._order)

    def shown_row(self, source_row: int) -> int:
        """Where a row of the table is shown. One that is filtered out gives the blank row."""
        return self._order.index(source_row) if source_row in self._order else len(self._order)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sort what is shown, in the background. Column -1 restores the table's order."""
        self._sorting = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def filter(self, text: str) -> None:
        """Show only the rows that hold `text`, in any case. The work is done in the background."""
        self._wanted = text.strip().casefold()
        self._arrange()

    def _arrange(self) -> None:
        table = self.table
        wanted = self._wanted
        sorting = self._sorting
        self.arranger.abandon()
        if wanted or sorting[0] >= 0:
            self.arranger.start(lambda _: _arranged(table, wanted, *sorting))
        elif not isinstance(self._order, range):
            self._reset(table, range(len(table.rows)))

    def _reset(self, table: Table, order: Sequence[int]) -> None:
        self.beginResetModel()
        self.table = table
        self._order = order
        self.endResetModel()

    def _follow(self) -> None:
        """Take on the document's edit with the smallest change to the model, so that the selection survives."""
        before = self.table
        table = self._document.tables.get(self.table.name)
        if table is None or table is before:
            return
        self.fields = fields_by_column(table)
        added = range(len(before.rows), len(table.rows))
        is_appended = bool(added) and all(one is other for one, other in zip(before.rows, table.rows, strict=False))
        if table.header == before.header and is_appended:
            self.beginInsertRows(TOP, self.rowCount(), self.rowCount() + len(added) - 1)
            self.table = table
            self._order = range(len(table.rows)) if isinstance(self._order, range) else [*self._order, *added]
            self.endInsertRows()
        elif table.header == before.header and len(table.rows) == len(before.rows):
            self.table = table
        else:
            self._bad_cells = {}
            self._reset(table, range(len(table.rows)))
            self._arrange()
        if self.arranger.busy:
            self._arrange()
        self._repaint()

    def _mark(self) -> None:
        bad_cells = self._document.bad_cells
        self._bad_cells = {
            (place.row, place.column): text for place, text in bad_cells if place.sheet == self.table.name
        }
        self._repaint()

    def _repaint(self) -> None:
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def rowCount(self, parent: Index = TOP) -> int:
        """The rows that pass the filter, and the blank one."""
        return 0 if parent.isValid() else len(self._order) + 1

    def columnCount(self, parent: Index = TOP) -> int:
        """The sheet's columns, whether the study uses them or not."""
        return 0 if parent.isValid() else len(self.table.header)

    def flags(self, index: Index) -> Qt.ItemFlag:
        """Every cell can be selected and edited."""
        return _FLAGS

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        """A row's number as in the workbook, or a column's header with its unit or the field that it is read as."""
        if role not in (DISPLAY, TIP):
            return None
        if orientation == Qt.Orientation.Vertical:
            number = self.table.place(self._order[section]).row if section < len(self._order) else "+"
            return f" {number} " if role == DISPLAY else None
        header = self.table.header[section] or column_letter(section)
        field = self.fields.get(section)
        if field is None:
            return header if role == DISPLAY else None
        if role == TIP:
            return tooltip(tr_core(field.label), tr_core(field.help))
        name = language().name(field.name)
        if known_name(header) != field.name:
            return f"{header}\n→ {name}"
        study = self._document.last_study
        if study is None or field.unit in _PLAIN_UNITS or field.name in KM_AXES:
            return name
        return f"{name}\n{language().unit(field.unit, study.settings.currency)}".strip()

    def text(self, row: int, column: int) -> str:
        """A cell's text, by its row as shown."""
        return cell_text(self.table.rows[self._order[row]][column]) if row < len(self._order) else ""

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        """A cell's text and alignment. A bad cell is red, with the reason as its tooltip."""
        if role in (DISPLAY, EDIT):
            return self.text(index.row(), index.column())
        if role == ALIGNMENT:
            field = self.fields.get(index.column())
            return RIGHT if field and field.holds_numbers else None
        if role in (BACKGROUND, TIP) and self._bad_cells:
            place = self.table.place(self.source_row(index.row()))
            reason = self._bad_cells.get((place.row, index.column()))
            if reason:
                return QColor(tinted(RED, BAD_CELL_ALPHA)) if role == BACKGROUND else tooltip(tr_core(reason))
        return None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        """Put a typed value into the document as one undoable edit, unless it is unchanged."""
        if role != EDIT or value == self.data(index):
            return False
        cell = self.source_row(index.row()), index.column(), value
        self._document.edit_sheets(tr("edit a cell"), with_cells(self.table, [cell], as_typed=True))
        return True
