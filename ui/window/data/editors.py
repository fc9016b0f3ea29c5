"""An editor for any declared value: a setting, or a solver's parameter."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLineEdit, QWidget

from evplanner.schema.field import Field
from evplanner.schema.metrics import METRICS, of_use
from evplanner.schema.units import Unit, has_miles, shown_unit, with_named_unit
from evplanner.wording import exact_figure
from ui.window.common.translation import tr, tr_core
from ui.window.common.widgets import ValueComboBox, hbox, vbox

MOST_OBJECTIVES = 3


def choice_titles() -> dict[Any, str]:
    """The text to show for each value of a setting that is a choice, or yes or no."""
    return {
        None: tr("As the data suggests"),
        True: tr("Yes"),
        False: tr("No"),
        "sites": tr("On the listed sites"),
        "anywhere": tr("Anywhere"),
        "nearest": tr("To the nearest station"),
        "directed": tr("Where the plan directs"),
        "choice": tr("Drivers choose"),
        "hourly": tr("Each hour on its own"),
        "continuous": tr("Carries over"),
        "miles": tr("Miles"),
        "wgs84": tr("WGS 84 (GPS)"),
        "gcj02": tr("GCJ-02 (Amap, Tencent)"),
        "bd09": tr("BD-09 (Baidu)"),
        "km": tr("Kilometres"),
        "m": tr("Metres"),
        "mi": tr("Miles"),
        "ft": tr("Feet"),
        "degrees": tr("Degrees"),
    }


def combo_box_for(field: Field) -> ValueComboBox:
    """A combo box of a field's values. None is among them if the field has no default."""
    values: list[Any] = [True, False]
    if field.kind != "yes_no":
        values = [None, *field.choices] if field.default is None else list(field.choices)
    return ValueComboBox((value, choice_titles().get(value, str(value))) for value in values)


class Editor(QWidget):
    """Edits one Field: with a line of text, a combo box, or a combo box for each objective."""

    entered = Signal(object)
    """The user gave a value that the field can take. None stands for its default."""
    refused = Signal(str)
    """The user typed something that the field cannot take, for this translated reason."""

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field
        self.unit = Unit(field.unit)
        """In which figures are shown and typed."""
        self.line = QLineEdit()
        self.boxes: list[ValueComboBox] = []
        if field.kind == "metrics":
            self.boxes = [ValueComboBox() for _ in range(MOST_OBJECTIVES)]
            self.offer_metrics(())
        elif field.kind in ("choice", "yes_no"):
            self.boxes = [combo_box_for(field)]
        for box in self.boxes:
            box.activated.connect(self._take_choice)
        self.use_units("km")
        self.line.editingFinished.connect(self._take_text)
        self.setLayout(vbox(*self.boxes) if self.boxes else hbox(self.line))
        self.setFocusProxy(self.boxes[0] if self.boxes else self.line)
        for widget in (self.line, *self.boxes):
            widget.setAccessibleName(tr_core(field.label))

    def offer_metrics(self, uses: Sequence[str]) -> None:
        """List the whole study's metrics, and then those of each of these uses. `show_value` must follow."""
        names = [*METRICS, *(of_use(use, name) for use in uses for name in METRICS)]
        metrics = [(name, tr_core(METRICS[name].label)) for name in names]
        for at, box in enumerate(self.boxes):
            box.set_items([(None, tr("(none)")), *metrics] if at else metrics)

    def use_units(self, units: str) -> None:
        """Follow this value of the setting `units`, from the next `show_value` on."""
        self.unit = shown_unit(self.field.unit, units)
        placeholder = self._text(self.field.default)
        if not placeholder and self.field.group == "Limits":
            placeholder = tr("no limit")
        self.line.setPlaceholderText(placeholder)

    def _text(self, value: Any) -> str:
        if value is None:
            return ""
        if self.field.name == "epsg" or not isinstance(value, int | float):
            return str(value)
        return f"{exact_figure(100 * value)}%" if self.field.unit.startswith("share") else self.unit.exact(value)

    def show_value(self, value: Any) -> None:
        """Show a value, or with None the default, without emitting `entered`."""
        self.line.setText(self._text(value))
        value = self.field.default if value is None else value
        values = [*value, None, None] if isinstance(value, tuple) else [value]
        for box, each in zip(self.boxes, values, strict=False):
            box.show_value(each)

    def mark_as_stand_in(self, is_stand_in: bool) -> None:
        """Show a figure that is not the user's own in grey, as a default is."""
        palette = QPalette()
        if is_stand_in:
            palette.setColor(QPalette.ColorRole.Text, self.palette().color(QPalette.ColorRole.PlaceholderText))
        self.line.setPalette(palette)

    def _take_choice(self) -> None:
        values = [box.value for box in self.boxes]
        if self.field.kind == "metrics":
            distinct = dict.fromkeys(value for value in values if value)
            self.entered.emit(tuple(distinct))
        else:
            self.entered.emit(values[0])

    def _take_text(self) -> None:
        if self.line.isModified():
            self.line.setModified(False)
            text = self.line.text()
            try:
                value = self.field.parse(text, ".") if text.strip() else None
                if value is not None and has_miles(self.field.unit):
                    names_unit = with_named_unit(text, self.field.unit)
                    value = self.field.stored(text if names_unit else self.unit.entered(text), ".")
                self.entered.emit(value)
            except ValueError as error:
                self.refused.emit(tr_core(str(error)))
