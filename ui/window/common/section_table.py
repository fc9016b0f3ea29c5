"""A table of figures that can be sorted and copied, but not edited."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from evplanner.report import Section
from evplanner.schema.metrics import FIGURES
from evplanner.schema.settings import SETTINGS
from ui.window.common.widgets import tuned
from ui.window.common.words import as_tip, language, said

Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()
Role = Qt.ItemDataRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
# Plain numbers compare many times faster than Qt's enumerations, and every cell is asked for eight roles.
DISPLAY, EDIT, ALIGNMENT, BACKGROUND, TIP = (
    int(role)
    for role in (Role.DisplayRole, Role.EditRole, Role.TextAlignmentRole, Role.BackgroundRole, Role.ToolTipRole)
)


_LIMIT_COLUMNS = ("most_broken", "first_limit")


def to_clipboard(rows: Iterable[Sequence[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    QApplication.clipboard().setText(text.getvalue())


class CompactTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        tuned(self, alternatingRowColors=True, wordWrap=False, tabKeyNavigation=False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)

    def fitting_widths(self) -> list[int]:
        """From the first rows. Qt's own way asks the model so much that the window stalls."""
        model, metrics = self.model(), self.fontMetrics()
        widths = []
        for column in range(model.columnCount()):
            texts = [model.index(row, column).data() or "" for row in range(min(model.rowCount(), 30))]
            texts = [
                *sorted(texts, key=len)[-3:],
                *(model.headerData(column, Qt.Orientation.Horizontal) or "").split("\n"),
            ]
            widths.append(min(320, max(map(metrics.horizontalAdvance, texts)) + 14))
        return widths


class _SectionModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.section, self.order = Section("", "", (), ()), list[int]()
        self._currency, self._is_text, self._sorting = "", list[bool](), (-1, False)

    def show_section(self, section: Section, currency: str) -> None:
        self.beginResetModel()
        self.section, self._currency = section, currency
        self._is_text = [name[0] != "#" and name not in FIGURES and section.holds_text(name) for name in section.names]
        self.order, (column, is_descending) = list(range(len(section.rows))), self._sorting
        if 0 <= column < len(section.columns):
            values = [row[column] for row in section.rows]
            self.order.sort(
                key=lambda at: (values[at] is None, isinstance(values[at], str), values[at]), reverse=is_descending
            )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order == Qt.SortOrder.DescendingOrder
        self.show_section(self.section, self._currency)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.section.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.section.columns):
            return None
        column = self.section.columns[section]
        if role == DISPLAY:
            title = f"{said(column.label)}\n{language().unit(column.unit, self._currency)}".strip()
            return self._indent(section) + title
        if role == ALIGNMENT:
            return LEFT if self._is_text[section] else RIGHT
        return as_tip(said(column.help)) if role == TIP else None

    def _indent(self, column: int) -> str:
        """Text would touch the figures on its left."""
        return "   " * (column > 0 and self._is_text[column] and not self._is_text[column - 1])

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role in (DISPLAY, TIP):
            value = self.section.rows[self.order[index.row()]][index.column()]
            text = "" if value is None else self.section.columns[index.column()].text(value)
            if self.section.names[index.column()] in _LIMIT_COLUMNS and text in SETTINGS:
                text = said(SETTINGS[text].label)
            text = said(text) if text == "infinite" else text
            return self._indent(index.column()) + text if role == DISPLAY else as_tip(text * (len(text) > 20))
        return RIGHT if role == ALIGNMENT and not self._is_text[index.column()] else None


class SectionTable(CompactTable):
    """A column whose name starts with # holds figures that are text already."""

    chosen = Signal(int)

    def __init__(self, sortable: bool = True) -> None:
        super().__init__()
        self._model, self._current, self._is_quiet, self._widths = _SectionModel(self), -1, False, list[int]()
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setSortingEnabled(sortable)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.horizontalHeader().sortIndicatorChanged.connect(lambda: self.select(self._current))
        self.selectionModel().currentRowChanged.connect(self._announce)

    @property
    def section(self) -> Section:
        return self._model.section

    def show_section(self, section: Section, currency: str) -> None:
        self._model.show_section(section, currency)
        self._widths = self.fitting_widths()
        self._spread()

    def select(self, row: int) -> None:
        """A row of the section, or -1 for none. It is not announced."""
        self._current, self._is_quiet = row, True
        if row in self._model.order:
            self.setCurrentIndex(self._model.index(self._model.order.index(row), 0))
        else:
            self.selectionModel().clear()
        self._is_quiet = False

    def _announce(self, index: QModelIndex) -> None:
        if index.isValid() and not self._is_quiet:
            self._current = self._model.order[index.row()]
            self.chosen.emit(self._current)

    def _spread(self) -> None:
        spare = max(0, self.viewport().width() - sum(self._widths)) // max(len(self._widths), 1)
        for column, width in enumerate(self._widths):
            self.setColumnWidth(column, width + min(spare, 120))

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._spread()

    def focusInEvent(self, event: Any) -> None:
        # Qt would make the first row current, which is no choice of the user's.
        self._is_quiet = True
        super().focusInEvent(event)
        self._is_quiet = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        """The whole table."""
        model, texts = self._model, self.section.as_text()
        header = [
            model.headerData(at, Qt.Orientation.Horizontal).strip().replace("\n", ", ")
            for at in range(model.columnCount())
        ]
        to_clipboard([header, *(texts[row] for row in model.order)])
