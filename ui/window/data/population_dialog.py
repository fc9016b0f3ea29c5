"""Asking how many electric cars a population stands for."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from evplanner.model.study import Study
from evplanner.schema.field import as_cell, cell_text
from evplanner.schema.settings import POPULATION_SETTINGS, SETTINGS
from evplanner.schema.sheets import YEARS
from ui.window.common.translation import tr, tr_core
from ui.window.common.widgets import label, vbox
from ui.window.state.document import Document


class PopulationDialog(QDialog):
    """Writes `cars_per_person` and `ev_share` into the study, as one undoable step."""

    def __init__(self, document: Document, study: Study, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("From people to electric cars"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        years = study.tables.get(YEARS.name)
        has_yearly_shares = (
            years and "ev_share" in years.header and any(row[years.header.index("ev_share")] for row in years.rows)
        )
        asked = [name for name in POPULATION_SETTINGS if name != "ev_share" or not has_yearly_shares]
        self.lines = {name: QLineEdit(cell_text(getattr(study.settings, name))) for name in asked}
        self.error = label(style="error")
        form = QFormLayout()
        for name, line in self.lines.items():
            form.addRow(tr_core(SETTINGS[name].label), line)
            form.addRow("", label(tr_core(SETTINGS[name].help), "faint"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        question = label(tr("The demand is a population. How many electric cars does it have?"))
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
