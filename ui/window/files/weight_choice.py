"""What each category of a census table counts for: its cars, or its share with no driveway."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from evplanner.schema.field import Field
from ui.window.common.translation import language, tooltip, tr, tr_core
from ui.window.common.widgets import label, vbox

_WEIGHT = Field("weight", "", "")
_MOST_ROWS_SHOWN = 8


class WeightChoice(QWidget):
    """A row for each category, and a column for each field that can be made of them. It hides while there is none."""

    changed = Signal()
    refused = Signal(str)
    """With the translated reason why a typed figure cannot be used."""

    def __init__(self) -> None:
        super().__init__()
        self._categories: list[str] = []
        self._fields: list[Field] = []
        self.table = QTableWidget()
        self.table.verticalHeader().hide()
        self.table.setWordWrap(False)
        about = tr("For each category, you may enter the cars of one household, or the share that has no driveway.")
        self.setLayout(vbox(label(about), self.table))
        self.table.itemChanged.connect(self._take)
        self.hide()

    def offer(self, categories: Sequence[str], fields: Sequence[Field]) -> None:
        """List these categories. What was typed stays while they and the fields are the same."""
        fields = [each for each in fields if each.name == "cars" or each.name.startswith("share_")]
        self.setVisible(bool(categories))
        if (list(categories), fields) == (self._categories, self._fields):
            return
        self._categories = list(categories)
        self._fields = fields
        table = self.table
        table.blockSignals(True)
        table.clear()
        table.setRowCount(len(categories))
        table.setColumnCount(1 + len(fields))
        table.setHorizontalHeaderLabels([tr("Category"), *(language().name(each.name, each.name) for each in fields)])
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for row, name in enumerate(categories):
            item = QTableWidgetItem(name)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setToolTip(tooltip(name))
            table.setItem(row, 0, item)
        table.setFixedHeight((min(len(categories), _MOST_ROWS_SHOWN) + 1) * table.verticalHeader().defaultSectionSize())
        table.blockSignals(False)

    def _take(self, item: QTableWidgetItem) -> None:
        try:
            _WEIGHT.parse(item.text(), ".")
        except ValueError as error:
            self.refused.emit(tr_core(str(error)))
            item.setText("")
        else:
            self.changed.emit()

    @property
    def weights(self) -> dict[str, dict[str, float]]:
        """By field and category, the figures that were typed."""
        found: dict[str, dict[str, float]] = {}
        for column, field in enumerate(self._fields, start=1):
            for row, category in enumerate(self._categories):
                if (item := self.table.item(row, column)) and item.text().strip():
                    found.setdefault(field.name, {})[category] = _WEIGHT.parse(item.text(), ".")
        return found
