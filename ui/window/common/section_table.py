"""A table of figures that can be sorted and copied, but not edited."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from evplanner.messages import isolated
from evplanner.report import Section
from evplanner.schema.metrics import FIGURES, without_use
from evplanner.schema.settings import SETTINGS
from ui.window.common.keys import goes_back, is_enter
from ui.window.common.translation import language, tooltip, tr_core
from ui.window.common.widgets import with_properties

Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()
Role = Qt.ItemDataRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
# Plain numbers compare many times faster than Qt's enumerations, and every cell is asked for eight roles.
DISPLAY = int(Role.DisplayRole)
EDIT = int(Role.EditRole)
ALIGNMENT = int(Role.TextAlignmentRole)
BACKGROUND = int(Role.BackgroundRole)
FONT = int(Role.FontRole)
TIP = int(Role.ToolTipRole)

ROW_PADDING_PX = 6
_LIMIT_COLUMNS = ("most_broken", "first_limit", "setting")
"""Their cells name a setting, which is shown by its label."""
_WORDED_COLUMNS = ("differs", "case", "search")
"""Their cells are words of ours, and not the user's."""
_ROWS_SAMPLED = 30
_LONGEST_TEXTS_MEASURED = 3
_COLUMN_PADDING_PX = 14
_WIDEST_COLUMN_PX = 320
_FEW_COLUMNS = 2
"""In a table of so few, a column may be twice as wide, and so hold a sentence."""
_MOST_COLUMN_GROWTH_PX = 120
_LONGEST_WITHOUT_TOOLTIP_CHARS = 20


def to_clipboard(rows: Iterable[Sequence[str]]) -> None:
    """Put rows on the clipboard with tabs between their cells, as Excel pastes them."""
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    QApplication.clipboard().setText(text.getvalue())


class CompactTable(QTableView):
    """A table view with low, striped rows, which starts unsorted."""

    def __init__(self) -> None:
        super().__init__()
        with_properties(self, alternatingRowColors=True, wordWrap=False, tabKeyNavigation=False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + ROW_PADDING_PX)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)

    def fitting_widths(self) -> list[int]:
        """Each column's width in pixels, from its first rows. Qt's own way asks so much that the window stalls."""
        model = self.model()
        metrics = self.fontMetrics()
        rows = range(min(model.rowCount(), _ROWS_SAMPLED))
        widest = _WIDEST_COLUMN_PX * (2 if model.columnCount() <= _FEW_COLUMNS else 1)
        widths = []
        for column in range(model.columnCount()):
            texts = [model.index(row, column).data() or "" for row in rows]
            longest = sorted(texts, key=len)[-_LONGEST_TEXTS_MEASURED:]
            header = model.headerData(column, Qt.Orientation.Horizontal) or ""
            text_width = max(map(metrics.horizontalAdvance, [*longest, *header.split("\n")]))
            widths.append(min(widest, text_width + _COLUMN_PADDING_PX))
        return widths


class _SectionModel(QAbstractTableModel):
    """A Section's rows as text. `order` lists them as they are sorted."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.section = Section("", "", (), ())
        self.order: list[int] = []
        self._currency = ""
        self._bold = QFont()
        self._bold.setBold(True)
        self._is_text: list[bool] = []
        self._sorting = (-1, False)

    def show_section(self, section: Section, currency: str) -> None:
        self.beginResetModel()
        self.section = section
        self._currency = currency
        self._is_text = [
            without_use(name) not in FIGURES and section.is_left(at) for at, name in enumerate(section.names)
        ]
        self.order = list(range(len(section.rows)))
        column, is_descending = self._sorting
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
            title = f"{tr_core(column.label)}\n{language().unit(column.unit, self._currency)}".strip()
            return self._indent(section) + title
        if role == ALIGNMENT:
            return LEFT if self._is_text[section] else RIGHT
        return tooltip(tr_core(column.help)) if role == TIP else None

    def _indent(self, column: int) -> str:
        """Text would touch the figures on its left."""
        follows_figures = column > 0 and self._is_text[column] and not self._is_text[column - 1]
        return "   " if follows_figures else ""

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self._indent(index.column()) + isolated(self._text(index))
        if role == FONT and self.order[index.row()] in self.section.strong:
            return self._bold
        if role == TIP:
            text = self._text(index)
            return tooltip(text) if len(text) > _LONGEST_WITHOUT_TOOLTIP_CHARS else ""
        return RIGHT if role == ALIGNMENT and not self._is_text[index.column()] else None

    def _text(self, index: Index) -> str:
        value = self.section.rows[self.order[index.row()]][index.column()]
        text = self.section.text(index.column(), value)
        if self.section.names[index.column()] in _LIMIT_COLUMNS and text in SETTINGS:
            text = tr_core(SETTINGS[text].label)
        is_ours = self.section.names[index.column()] in _WORDED_COLUMNS or text in ("infinite", "never")
        return tr_core(text) if is_ours else text


class SectionTable(CompactTable):
    """Shows a report's Section."""

    chosen = Signal(int)
    """The user chose this row, counted in the section's order and not as it is sorted."""

    def __init__(self, sortable: bool = True) -> None:
        super().__init__()
        self._model = _SectionModel(self)
        self._current = -1
        self._is_quiet = False
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setSortingEnabled(sortable)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.horizontalHeader().sortIndicatorChanged.connect(lambda: self.select(self._current))
        self.selectionModel().currentRowChanged.connect(self._announce)
        self.pressed.connect(self._announce_if_new)

    @property
    def section(self) -> Section:
        """The section on show, with its rows in their own order."""
        return self._model.section

    def show_section(self, section: Section, currency: str) -> None:
        """Replace the content, keeping the sort order. `currency` stands for money in the units."""
        self._model.show_section(section, currency)
        self._widths = self.fitting_widths()
        self._spread()

    def select(self, row: int) -> None:
        """Select a row of the section, or none with -1, without emitting `chosen`."""
        self._current = row
        self._is_quiet = True
        if row in self._model.order:
            self.setCurrentIndex(self._model.index(self._model.order.index(row), 0))
        else:
            self.selectionModel().clear()
        self._is_quiet = False

    def _announce(self, index: QModelIndex) -> None:
        if index.isValid() and not self._is_quiet:
            self._current = self._model.order[index.row()]
            self.chosen.emit(self._current)

    def _announce_if_new(self, index: QModelIndex) -> None:
        """Taking the focus makes the first row current, so a first click on it changes no current row."""
        if index.isValid() and self._model.order[index.row()] != self._current:
            self._announce(index)

    def _spread(self) -> None:
        spare_width = max(0, self.viewport().width() - sum(self._widths))
        spare = spare_width // max(len(self._widths), 1)
        for column, width in enumerate(self._widths):
            self.setColumnWidth(column, width + min(spare, _MOST_COLUMN_GROWTH_PX))

    def resizeEvent(self, event: Any) -> None:
        """Share the spare width among the columns."""
        super().resizeEvent(event)
        self._spread()

    def focusInEvent(self, event: Any) -> None:
        """Take the focus without emitting `chosen`."""
        # Qt would make the first row current, which is no choice of the user's.
        self._is_quiet = True
        super().focusInEvent(event)
        self._is_quiet = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Copy the whole table on the Copy shortcut, and go to the next row on Enter."""
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif is_enter(event):
            there = self._model.index(self.currentIndex().row() + (-1 if goes_back(event) else 1), 0)
            self.setCurrentIndex(there if there.isValid() else self.currentIndex())
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        """Put the whole table on the clipboard, with its headers and as it is sorted."""
        model = self._model
        texts = self.section.as_text()
        titles = [model.headerData(at, Qt.Orientation.Horizontal) for at in range(model.columnCount())]
        header = [title.strip().replace("\n", ", ") for title in titles]
        to_clipboard([header, *(texts[row] for row in model.order)])
