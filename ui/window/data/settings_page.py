"""The settings as a form, made from their declaration."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLineEdit, QToolButton, QWidget

from evplanner.building.settings import in_own_unit, our_settings, setting_values, with_no_unit
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.schema.field import Field, as_cell
from evplanner.schema.settings import FOREMOST, SETTINGS
from evplanner.schema.sheets import SETTINGS_SHEET
from ui.window.common.keys import EnterMovesOn
from ui.window.common.translation import explain, language, tooltip, tr, tr_core
from ui.window.common.widgets import container, label, scroll_area, vbox, with_properties
from ui.window.data.editors import Editor
from ui.window.state.document import Document
from ui.window.state.preferences import preference, preferences

_TOP = Qt.AlignmentFlag.AlignTop
# In heights of a line of text, so that they follow the font.
_TITLE_WIDTH_EMS = 9.5
_EDITOR_WIDTH_EMS = 11.5
_UNIT_WIDTH_EMS = 6


class _Row(QWidget):
    """One setting: its title, editor, unit and help, above the reason why a value was refused."""

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field
        self.editor = Editor(field)
        self.title = label(tr_core(field.label))
        self.unit = label()
        self.help = label(tr_core(field.help), "faint")
        self.error_label = label(style="error")
        self.title.setToolTip(tooltip(tr("In the workbook and in messages: {0}", language().name(field.name))))
        self.error_label.hide()
        grid = QGridLayout(self)
        em = self.fontMetrics().height()
        grid.setContentsMargins(8, 2, 4, 2)
        grid.setVerticalSpacing(0)
        self.title.setFixedWidth(round(_TITLE_WIDTH_EMS * em))
        self.editor.setFixedWidth(round(_EDITOR_WIDTH_EMS * em))
        self.unit.setFixedWidth(round(_UNIT_WIDTH_EMS * em))
        alignment = _TOP if field.kind == "metrics" else Qt.AlignmentFlag(0)
        for column, widget in enumerate((self.title, self.editor, self.unit, self.help)):
            widget.setMinimumHeight(self.editor.line.sizeHint().height())
            grid.addWidget(widget, 0, column, alignment)
        grid.addWidget(self.error_label, 1, 1, 1, 3)
        self.words = (
            f"{field.name} {tr_core(field.label)} {tr_core(field.help)} {language().name(field.name)}".casefold()
        )
        """What a search for a setting looks in."""

    def show_error(self, text: str) -> None:
        self.error_label.setText(text)
        self.error_label.setVisible(bool(text))


class SettingsPage(QWidget):
    """The page Settings: the foremost settings, then the others in groups that fold, with a search box."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: Table | None = None
        self.rows = {name: _Row(field) for name, field in SETTINGS.items() if name != "format"}
        self.search = QLineEdit(placeholderText=tr("Find a setting"), clearButtonEnabled=True)
        self.folds: dict[str, QToolButton] = {}
        parts: list[QWidget] = [self.rows[name] for name in FOREMOST]
        for group in dict.fromkeys(field.group for field in SETTINGS.values()):
            self.folds[group] = self._group_button(group)
            parts.append(self.folds[group])
            parts += [row for name, row in self.rows.items() if row.field.group == group and name not in FOREMOST]
        form = vbox(*parts)
        form.setSpacing(2)
        about = label(
            tr("Grey values are defaults or a market's stand-ins, not your prices. Clear a value to restore one."),
            "faint",
        )
        area = scroll_area(vbox(container(form), None))
        self.setLayout(vbox(self.search, about, (area, 1)))
        for name, row in self.rows.items():
            row.editor.entered.connect(partial(self._commit, name))
            row.editor.refused.connect(partial(self._refuse, name))
        self.search.textChanged.connect(self._show_rows)
        document.opened.connect(self._show_values)
        document.edited.connect(self._show_values)
        document.checked.connect(self._show_what_rivals_decide)
        EnterMovesOn(self, self._is_accepted)
        self._show_rows()

    def _is_accepted(self, field: QWidget) -> bool:
        return not any(row.isAncestorOf(field) and row.error_label.text() for row in self.rows.values())

    def _group_button(self, group: str) -> QToolButton:
        fold = with_properties(QToolButton(autoRaise=True), checkable=True, text=tr_core(group))
        fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        fold.setChecked(group in preference("settings/open").split())
        fold.setFont(label(style="bold").font())
        fold.toggled.connect(self._show_rows)
        return fold

    def _show_rows(self) -> None:
        wanted = self.search.text().strip().casefold()
        opened = [name for name, fold in self.folds.items() if fold.isChecked()]
        preferences().setValue("settings/open", " ".join(opened))
        for name, row in self.rows.items():
            is_unfolded = name in FOREMOST or row.field.group in opened
            row.setVisible(wanted in row.words if wanted else is_unfolded)
        for fold in self.folds.values():
            fold.setVisible(not wanted)
            fold.setArrowType(Qt.ArrowType.DownArrow if fold.isChecked() else Qt.ArrowType.RightArrow)

    def _commit(self, name: str, value: Any) -> None:
        changes = {name: as_cell(value)}
        if changes == {"units": "miles"}:
            # Figures that were entered under km stay in km, and now say so.
            for other, km in with_no_unit(self._document.tables[SETTINGS_SHEET.name]).items():
                changes[other] = in_own_unit(other, km)
        try:
            self._document.set_settings(changes)
        except InputError as error:
            self._refuse(name, explain(error))
        else:
            self._show_values(always=True)

    def _refuse(self, name: str, reason: str) -> None:
        self._show_values(always=True)
        self.rows[name].show_error(reason)

    def _show_what_rivals_decide(self) -> None:
        """The defaults of these two depend on Sites, and not on Settings alone."""
        if study := self._document.study:
            self.rows["objectives"].editor.offer_metrics([use.use_name for use in study.uses])
            for name in ("objectives", "assignment"):
                self.rows[name].editor.show_value(getattr(study.settings, name))

    def _show_values(self, always: bool = False) -> None:
        table = self._document.tables[SETTINGS_SHEET.name]
        if table is self._shown and not always:
            return
        values = setting_values(table)
        ours = our_settings(table)
        self._shown = table
        currency = values.get("currency") or SETTINGS["currency"].default
        for name, row in self.rows.items():
            row.editor.use_units(values.get("units", "km"))
            row.editor.show_value(values.get(name))
            row.editor.mark_as_stand_in(name in ours)
            unit = row.editor.unit.name.replace("share a year", "a year")
            row.unit.setText(language().unit(unit, currency))
            row.show_error("")
