"""Asking which column of a lone table holds what."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from evplanner.building.headers import candidates
from evplanner.errors import column_letter
from evplanner.files.table import Table
from evplanner.schema.field import cell_text
from evplanner.schema.sheets import DEGREE_AXES, DEMAND, KM_AXES

_ROWS_SHOWN = 5


class ColumnDialog(QDialog):
    def __init__(self, table: Table, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Which column holds what?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(760)
        headers = [header or f"column {column_letter(at)}" for at, header in enumerate(table.header)]
        guesses, form = candidates(table, DEMAND.columns), QFormLayout()
        self.boxes: dict[str, QComboBox] = {}
        for field in DEMAND.columns:
            box = self.boxes[field.name] = QComboBox()
            box.setToolTip(field.help)
            box.addItems(["(none)", *headers])
            found = guesses.get(field.name, [])
            box.setCurrentIndex(found[0] + 1 if len(found) == 1 or (found and field.name == "id") else 0)
            box.currentIndexChanged.connect(self._review)
            form.addRow(f"{field.label} ({field.unit})" if field.unit in ("km", "degrees") else field.label, box)
        self._advice = QLabel()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(QLabel(f"The first of {len(table.rows):,} rows:"))
        layout.addWidget(_preview(table, headers))
        layout.addLayout(form)
        layout.addWidget(self._advice)
        layout.addWidget(self.buttons)
        self._review()

    @property
    def chosen(self) -> dict[str, int | None]:
        return {name: box.currentIndex() - 1 if box.currentIndex() else None for name, box in self.boxes.items()}

    def _review(self) -> None:
        used = {name: column for name, column in self.chosen.items() if column is not None}
        advice = ""
        if tuple(axis for axis in (*KM_AXES, *DEGREE_AXES) if axis in used) not in (KM_AXES, DEGREE_AXES):
            advice = "Choose longitude and latitude, or else x and y."
        elif "vehicles" not in used:
            advice = "Choose the column that counts the vehicles."
        elif len(set(used.values())) < len(used):
            advice = "One column is chosen twice."
        self._advice.setText(f"<b>{advice}</b>")
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not advice)


def _preview(table: Table, headers: list[str]) -> QTableWidget:
    rows = table.rows[:_ROWS_SHOWN]
    preview = QTableWidget(len(rows), len(headers))
    preview.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    preview.setHorizontalHeaderLabels(headers)
    preview.verticalHeader().hide()
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            preview.setItem(row, column, QTableWidgetItem(cell_text(cell)))
    preview.resizeColumnsToContents()
    return preview
