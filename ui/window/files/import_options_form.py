"""The import preview's form: what was guessed, for the user to change."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

from evplanner.errors import InputError, SettingNeededError, SharesNeededError, column_letter
from evplanner.files.encoding import CODE_PAGES
from evplanner.files.grid import MOST_ROWS
from evplanner.files.opening import Choices
from evplanner.files.table import Table
from evplanner.importing.mapping import PAIRED
from evplanner.model.study import Study
from evplanner.schema.field import Cell, Field
from evplanner.schema.settings import POPULATION_SETTINGS, SETTINGS
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES
from ui.window.common.translation import tooltip, tr, tr_core
from ui.window.common.widgets import ValueComboBox, check_box, with_properties
from ui.window.data.editors import Editor

ONE_EACH = -1
"""In place of a column's index for the vehicles: one vehicle at every place."""
_LAYOUTS = (DEGREE_AXES, KM_AXES, *((pair.name,) for pair in PAIRED))
"""The ways to give a place, each as the fields that it needs."""
_PLACING = {name for layout in _LAYOUTS for name in layout}
_MOST_UNFOLDED = 10
_FOREMOST = {"cars", "population", "status", "kw", "charge_points", "district", "spare_kw", "km", "speed", "one_way"}
"""With the required fields and those that are found, these stay in view when the others are folded away."""


class ImportOptions(NamedTuple):
    """What the user has chosen in place of the importer's guesses."""

    choices: Choices = Choices()
    """The sheet, row of headers, encoding and decimal mark."""
    columns: Mapping[str, int | None] = MappingProxyType({})
    """The column's index for each field; None says that no column holds it."""
    settings: Mapping[str, Cell] = MappingProxyType({})
    """Settings of the study that say how to read its coordinates and its population."""


class FileState(NamedTuple):
    """What was made of a file."""

    sheets: Sequence[str]
    sheet: str | None
    has_encoding: bool
    table: Table | None
    columns: Mapping[str, int]
    settings: Mapping[str, Any]
    axes: tuple[str, ...]
    """Those of its places, if they could be read."""
    shares: tuple[str, ...]
    """The settings that turn its people or its cars into electric vehicles."""


def shares_of(study: Study | None, error: InputError | None, columns: Mapping[str, int]) -> tuple[str, ...]:
    """Return the shares to ask for, given what was made of a file. One that does not apply is shown, to be cleared."""
    if study:
        return study.demand.shares if columns.keys() & {"cars", "population"} else ()
    if isinstance(error, SharesNeededError):
        return error.settings
    return POPULATION_SETTINGS if isinstance(error, SettingNeededError) or "population" in columns else ()


def shares_question(error: SharesNeededError) -> str:
    """Return the translated question that points to the form's shares."""
    if "cars_per_person" in error.settings:
        return tr("These are people. On the left, say how many electric cars they have.")
    return tr("These are cars. On the left, say what share of them is electric: 1 if all are.")


class ImportOptionsForm(QWidget):
    """Where a file's table is, and which column holds which of `fields`. `one_each` names the choice of no count."""

    changed = Signal()
    """The user has changed `options`."""
    refused = Signal(str)
    """The user has typed a figure that cannot be used, for this translated reason."""

    def __init__(self, fields: Sequence[Field], one_each: str) -> None:
        super().__init__()
        self.fields = fields
        self._one_each = one_each
        self._found: Mapping[str, int] = {}
        self.all_columns = check_box(tr("Show every column that the sheet can have"))
        self.all_columns.toggled.connect(self._fold)
        self.options = ImportOptions()
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 6, 0)
        guess = (None, tr("As the data suggests"))
        self.sheet = ValueComboBox()
        self.header_row = with_properties(
            QSpinBox(maximum=MOST_ROWS), specialValueText=tr("No headers"), keyboardTracking=False
        )
        self.encoding = ValueComboBox(
            [guess, ("utf-8", "UTF-8"), *((code, tr_core(name)) for code, name in CODE_PAGES.items())]
        )
        self.decimal = ValueComboBox([guess, (".", "1,234.5"), (",", "1.234,5")])
        titles = (
            tr("Longitude and latitude"),
            tr("x and y"),
            tr("One column: longitude, latitude"),
            tr("One column: latitude, longitude"),
            tr("One column, in either order"),
        )
        self.placing = ValueComboBox(zip(_LAYOUTS, titles, strict=True))
        self.columns: dict[str, ValueComboBox] = {}
        self.settings: dict[str, Editor] = {}
        self._form.addRow(tr("Sheet or layer"), self.sheet)
        self._form.addRow(tr("Row of headers"), self.header_row)
        self._add_column_rows()
        self._form.addRow(self.all_columns)
        self._form.setRowVisible(self.all_columns, len(fields) > _MOST_UNFOLDED)
        self._form.addRow(tr("Numbers are written"), self.decimal)
        self._form.addRow(tr("Text encoding"), self.encoding)
        self.sheet.activated.connect(lambda: self._choose({}, sheet=self.sheet.value, header_row=None))
        self.header_row.valueChanged.connect(lambda row: self._choose({}, header_row=row))
        self.encoding.activated.connect(lambda: self._choose(self.options.columns, encoding=self.encoding.value))
        self.decimal.activated.connect(lambda: self._choose(self.options.columns, decimal=self.decimal.value))
        self.placing.activated.connect(self._choose_layout)
        self._layout: tuple[str, ...] = DEGREE_AXES
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)

    def _add_column_rows(self) -> None:
        """A row for each of the sheet's fields, vehicles first, with all that concerns coordinates kept together."""
        for field in sorted(self.fields, key=lambda field: field.name not in ("vehicles", "cars", "population", "kw")):
            if field.name == "x":
                self._form.addRow(tr("Places are given as"), self.placing)
            self._add_column_row(field)
            if field.name == "population":
                for name in POPULATION_SETTINGS:
                    self._add_setting_row(name)
            if field.name == "lat":
                for pair in PAIRED:
                    self._add_column_row(pair)
                for name in ("coordinates", "xy_unit"):
                    self._add_setting_row(name)
        self._add_setting_row("epsg")

    def _add_column_row(self, field: Field) -> None:
        box = ValueComboBox()
        box.setToolTip(tooltip(tr_core(field.help)))
        box.activated.connect(partial(self._choose_column, field.name))
        self.columns[field.name] = box
        self._form.addRow(tr("Column") if field in PAIRED else tr_core(field.label), box)

    def _add_setting_row(self, name: str) -> None:
        editor = Editor(SETTINGS[name])
        editor.setToolTip(tooltip(tr_core(SETTINGS[name].help)))
        editor.entered.connect(partial(self._set, name))
        editor.refused.connect(self.refused)
        self.settings[name] = editor
        self._form.addRow(tr_core(SETTINGS[name].label), editor)

    def show_state(self, state: FileState) -> None:
        """Show what the importer made of the file, and only the rows that apply to it."""
        if state.sheets:
            self.sheet.set_items((name, name) for name in state.sheets)
            self.sheet.show_value(state.sheet)
            self._form.setRowVisible(self.sheet, len(state.sheets) > 1)
            self._form.setRowVisible(self.encoding, state.has_encoding)
        if table := state.table:
            self.header_row.blockSignals(True)
            self.header_row.setValue(table.header_row if table.has_header else 0)
            self.header_row.blockSignals(False)
        self._show_columns(state)
        self._show_settings(state)

    def _show_columns(self, state: FileState) -> None:
        headers = [(at, text or column_letter(at)) for at, text in enumerate(state.table.header if state.table else ())]
        for name, box in self.columns.items():
            items: list[tuple[int | None, str]] = [(None, tr("(none)")), *headers]
            if name == "vehicles":
                items.append((ONE_EACH, self._one_each))
            box.set_items(items)
            box.show_value(state.columns.get(name))
        self._found = state.columns
        self._layout = next((layout for layout in _LAYOUTS if state.columns.keys() & set(layout)), self._layout)
        self.placing.show_value(self._layout)
        self._fold()

    def _fold(self) -> None:
        shows_all = self.all_columns.isChecked() or len(self.fields) <= _MOST_UNFOLDED
        foremost = {*_FOREMOST, *self._found, *(field.name for field in self.fields if field.required)}
        # Among sites of every status, a rival's power is a side matter.
        foremost -= {"kw"} - {*self._found} if "status" in self.columns else set()
        for name, box in self.columns.items():
            self._form.setRowVisible(box, name in self._layout if name in _PLACING else shows_all or name in foremost)

    def _show_settings(self, state: FileState) -> None:
        is_xy = self._layout == KM_AXES
        for name, editor in self.settings.items():
            if not editor.line.isModified():
                editor.show_value(state.settings.get(name))
            if name in POPULATION_SETTINGS:
                is_needed = name in state.shares
            elif name == "coordinates":
                is_needed = not is_xy or state.axes == DEGREE_AXES
            elif name == "xy_unit":
                is_needed = is_xy
            else:
                is_unplaced = not state.table or ("x" in self.columns and not state.axes)
                is_needed = is_xy or is_unplaced or bool(state.settings.get(name))
            self._form.setRowVisible(editor, is_needed)

    def _change_options(self, **changes: Any) -> None:
        self.options = self.options._replace(**changes)
        self.changed.emit()

    def _choose(self, columns: Any, **choices: Any) -> None:
        self._change_options(choices=replace(self.options.choices, **choices), columns=columns)

    def _set(self, name: str, value: Any) -> None:
        self._change_options(settings={**self.options.settings, name: value})

    def _choose_column(self, name: str, _: int = 0) -> None:
        column = self.columns[name].value
        others = {field: None if at == column else at for field, at in self.options.columns.items()}
        self._change_options(columns={**others, name: column})

    def _choose_layout(self) -> None:
        """Hand the columns that were chosen for the old layout's fields over to the new one's."""
        before = [self.columns[name].value for name in self._layout]
        self._layout = self.placing.value
        cleared = dict.fromkeys(_PLACING)
        carried_over = dict(zip(self._layout, before, strict=False))
        self._change_options(columns={**self.options.columns, **cleared, **carried_over})
