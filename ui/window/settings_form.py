"""The settings as a form, made from their declaration."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QGroupBox, QLineEdit, QScrollArea, QVBoxLayout, QWidget

from evplanner.building.settings import setting_cell
from evplanner.errors import InputError
from evplanner.schema.field import Field, as_cell, cell_text
from evplanner.schema.metrics import METRICS
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import SETTINGS_SHEET
from ui.window.document import Document


class SettingsForm(QScrollArea):
    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self._document = document
        self.editors: dict[str, QLineEdit | QComboBox] = {}
        page, forms = QWidget(), dict[str, QFormLayout]()
        column = QVBoxLayout(page)
        for field in SETTINGS.values():
            if field.name == "format":
                continue
            if field.group not in forms:
                column.addWidget(group := QGroupBox(field.group))
                forms[field.group] = QFormLayout(group)
            self.editors[field.name] = self._editor(field)
            forms[field.group].addRow(
                f"{field.label} ({field.unit})" if field.unit else field.label, self.editors[field.name]
            )
        self.setWidget(page)
        document.opened.connect(self._show_values)
        document.edited.connect(self._show_values)

    def _editor(self, field: Field) -> QLineEdit | QComboBox:
        choices = f" Choose from {', '.join(METRICS)}." * (field.kind == "metrics")
        help = f"<p>{field.help}{choices}</p><p>In the workbook: {field.name}</p>"
        if field.kind in ("choice", "yes_no"):
            box = QComboBox()
            box.setToolTip(help)
            box.addItems(field.choices or ("yes", "no"))
            box.textActivated.connect(partial(self._commit, field.name))
            return box
        line = QLineEdit(placeholderText=cell_text(as_cell(field.default)) or "none")
        line.setToolTip(help)
        line.editingFinished.connect(lambda: self._commit(field.name, line.text()) if line.isModified() else None)
        return line

    def _commit(self, name: str, text: str) -> None:
        try:
            self._document.set_setting(name, text)
        except InputError as error:
            self.refused.emit(str(error))
        self._show_values()

    def _show_values(self) -> None:
        table = self._document.book.tables[SETTINGS_SHEET.name]
        for name, editor in self.editors.items():
            try:
                cell = setting_cell(table, name)
                shown = as_cell(SETTINGS[name].parse(cell)) if isinstance(editor, QComboBox) else cell
            except (InputError, ValueError):
                # The document's own check reports what is wrong with the sheet.
                shown = None
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findText(cell_text(shown)))
            else:
                editor.setText(cell_text(shown))
