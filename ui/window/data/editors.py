"""An editor for any declared value: a setting, or a solver's parameter."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from evplanner.schema.field import Field
from evplanner.schema.metrics import METRICS
from evplanner.wording import exact_figure
from ui.window.common.widgets import Choice, across, down
from ui.window.common.words import said, tr


def choice_titles() -> dict[Any, str]:
    return {
        None: tr("As the data suggests"),
        True: tr("Yes"),
        False: tr("No"),
        "sites": tr("On the listed sites"),
        "anywhere": tr("Anywhere"),
        "nearest": tr("To the nearest station"),
        "directed": tr("Where the plan directs"),
        "wgs84": tr("WGS 84 (GPS)"),
        "gcj02": tr("GCJ-02 (Amap, Tencent)"),
        "bd09": tr("BD-09 (Baidu)"),
        "km": tr("Kilometres"),
        "m": tr("Metres"),
        "mi": tr("Miles"),
        "ft": tr("Feet"),
        "degrees": tr("Degrees"),
    }


def choice_for(field: Field) -> Choice:
    values = (True, False) if field.kind == "yes_no" else (*[None] * (field.default is None), *field.choices)
    return Choice((value, choice_titles().get(value, str(value))) for value in values)


class Editor(QWidget):
    entered = Signal(object)
    """With a value that the field can take. None is its default."""
    refused = Signal(str)

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field, self.line, self.boxes = field, QLineEdit(), list[Choice]()
        if field.kind == "metrics":
            metrics = [(name, said(metric.label)) for name, metric in METRICS.items()]
            self.boxes = [Choice([(None, tr("(none)"))] * bool(at) + metrics) for at in range(3)]
        elif field.kind in ("choice", "yes_no"):
            self.boxes = [choice_for(field)]
        for box in self.boxes:
            box.activated.connect(self._take_choice)
        self.line.setPlaceholderText(self._text(field.default) or (tr("no limit") if field.group == "Limits" else ""))
        self.line.editingFinished.connect(self._take_text)
        self.setLayout(down(*self.boxes) if self.boxes else across(self.line))
        self.setFocusProxy(self.boxes[0] if self.boxes else self.line)
        for widget in (self.line, *self.boxes):
            widget.setAccessibleName(said(field.label))

    def _text(self, value: Any) -> str:
        if value is None or self.field.name == "epsg" or not isinstance(value, int | float):
            return "" if value is None else str(value)
        return f"{exact_figure(100 * value)}%" if self.field.unit.startswith("share") else exact_figure(value)

    def show_value(self, value: Any) -> None:
        """None is the default."""
        self.line.setText(self._text(value))
        value = self.field.default if value is None else value
        for box, each in zip(self.boxes, (*value, None, None) if isinstance(value, tuple) else [value], strict=False):
            box.show_value(each)

    def _take_choice(self) -> None:
        values = [box.value for box in self.boxes]
        self.entered.emit(tuple(dict.fromkeys(filter(None, values))) if self.field.kind == "metrics" else values[0])

    def _take_text(self) -> None:
        if self.line.isModified():
            self.line.setModified(False)
            try:
                self.entered.emit(self.field.parse(self.line.text(), ".") if self.line.text().strip() else None)
            except ValueError as error:
                self.refused.emit(said(str(error)))
