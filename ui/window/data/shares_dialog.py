"""Asking how many electric vehicles there are among people, or among all cars."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from evplanner.building.settings import setting_values
from evplanner.schema.field import as_cell, cell_text
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import SETTINGS_SHEET, YEARS
from ui.window.common.translation import tr, tr_core
from ui.window.common.widgets import label, vbox
from ui.window.state.document import Document


class SharesDialog(QDialog):
    """Writes the settings `names` into the study, as one undoable step."""

    def __init__(self, document: Document, names: tuple[str, ...], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("How many electric cars?"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        years = document.tables.get(YEARS.name)
        has_yearly_shares = (
            years and "ev_share" in years.header and any(row[years.header.index("ev_share")] for row in years.rows)
        )
        asked = [name for name in names if name != "ev_share" or not has_yearly_shares]
        values = setting_values(document.tables[SETTINGS_SHEET.name])
        self.lines = {name: QLineEdit(cell_text(values.get(name))) for name in asked}
        self.error = label(style="error")
        form = QFormLayout()
        for name, line in self.lines.items():
            form.addRow(tr_core(SETTINGS[name].label), line)
            form.addRow("", label(tr_core(SETTINGS[name].help), "faint"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        question = label(tr("The demand is a population. How many electric cars does it have?"))
        if "cars_per_person" not in names:
            question.setText(tr("The demand counts cars. What share of them is electric? If all are, enter 1."))
        self.setLayout(vbox(question, form, self.error, buttons, margin=12))

    def accept(self) -> None:
        """Close once the figures can be used. Until then, say what is wrong."""
        try:
            fields = (replace(SETTINGS[name], required=True) for name in self.lines)
            values = {field.name: as_cell(field.parse(self.lines[field.name].text())) for field in fields}
        except ValueError as error:
            self.error.setText(tr_core(str(error)))
            return
        self._document.set_settings(values)
        super().accept()
