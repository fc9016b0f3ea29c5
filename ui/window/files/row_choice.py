"""Choosing rows by the values in one column."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from evplanner.files.table import Table
from evplanner.importing.filtering import value_counts
from evplanner.importing.request import RowFilter
from ui.window.common.translation import tr
from ui.window.common.widgets import ValueComboBox, hbox, label, vbox

_MOST_VALUES = 2000
_LINES_SHOWN = 5
_VALUE = Qt.ItemDataRole.UserRole


class RowChoice(QWidget):
    """A column, and a tick for each of its values, the commonest first. `nothing` names the choice of no column."""

    changed = Signal()

    def __init__(self, title: str, nothing: str) -> None:
        super().__init__()
        self._nothing = nothing
        self._tables: Sequence[Table] = ()
        self.column = ValueComboBox([(None, nothing)])
        self.search = QLineEdit(placeholderText=tr("Find a value"), clearButtonEnabled=True)
        self.values = QListWidget()
        self.values.setFixedHeight(round((_LINES_SHOWN + 1.5) * self.fontMetrics().height()))
        self.values.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for widget in (self.column, self.values):
            widget.setAccessibleName(title)
        self.setLayout(vbox(hbox(label(title, wrap=False), (self.column, 1)), self.search, self.values))
        self.column.activated.connect(self._choose_column)
        self.search.textChanged.connect(self._narrow)
        self.values.itemChanged.connect(lambda: self.changed.emit())
        self._list_values()

    @property
    def _items(self) -> list[QListWidgetItem]:
        return [self.values.item(row) for row in range(self.values.count())]

    @property
    def rule(self) -> RowFilter | None:
        """None until a value is ticked."""
        ticked = tuple(item.data(_VALUE) for item in self._items if item.checkState() == Qt.CheckState.Checked)
        return RowFilter(self.column.value, ticked) if ticked else None

    def offer(self, tables: Sequence[Table]) -> None:
        """List the columns of these tables. The choice stays if its column is among them."""
        chosen = self.column.value
        self._tables = tables
        headers = dict.fromkeys(header for table in tables for header in table.header if header)
        self.column.set_items([(None, self._nothing), *((header, header) for header in headers)])
        self.column.show_value(chosen if chosen in headers else None)
        if chosen and chosen not in headers:
            self._choose_column()

    def _choose_column(self) -> None:
        had_rule = self.rule is not None
        self._list_values()
        if had_rule:
            self.changed.emit()

    def _list_values(self) -> None:
        header = self.column.value
        self.values.clear()
        self.search.clear()
        for table in [each for each in self._tables if header in each.header][:1]:
            for text, count in value_counts(table, table.header.index(header)).most_common(_MOST_VALUES):
                item = QListWidgetItem(f"{text or tr('(blank)')}  ({count:,})")
                item.setData(_VALUE, text)
                item.setCheckState(Qt.CheckState.Unchecked)
                self.values.addItem(item)
        self.values.setVisible(bool(header))
        self.search.setVisible(self.values.count() > _LINES_SHOWN)

    def _narrow(self, wanted: str) -> None:
        for item in self._items:
            item.setHidden(wanted.casefold() not in item.text().casefold())
