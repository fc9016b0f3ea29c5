"""Small widgets and layouts."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSplitter,
    QWidget,
)

from ui.window.common.theme import TICK_STYLE
from ui.window.state.preferences import preferences

_Widget = TypeVar("_Widget", bound=QWidget)
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""With its stretch, if any. None is empty space."""


def tuned(widget: _Widget, **properties: Any) -> _Widget:
    """With these of Qt's properties. A constructor's signature lists only those of its own class."""
    for name, value in properties.items():
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
    return widget


def label(text: str = "", look: str = "", wrap: bool = True) -> QLabel:
    """Plain text, whatever a user has typed into it. The looks are bold, title, faint and bad."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    font = made.font()
    font.setBold(look in ("bold", "title"))
    font.setPointSizeF(font.pointSizeF() * (1.9 if look == "title" else 1))
    made.setFont(font)
    roles = {"faint": QPalette.ColorRole.PlaceholderText, "bad": QPalette.ColorRole.BrightText}
    made.setForegroundRole(roles.get(look, QPalette.ColorRole.WindowText))
    return made


def button(text: str, act: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip)
    made.clicked.connect(lambda: act())
    return made


def tick(text: str = "") -> QCheckBox:
    return tuned(QCheckBox(text), styleSheet=TICK_STYLE)


def action(parent: QWidget, text: str, act: Callable[[], object], keys: QKeySequence.StandardKey | str = "") -> QAction:
    made = QAction(text, parent)
    made.setShortcuts(keys if isinstance(keys, QKeySequence.StandardKey) else [QKeySequence(keys)] * bool(keys))
    made.triggered.connect(lambda: act())
    return made


class Choice(QComboBox):
    """Its items have a value each. The wheel scrolls the page, and changes nothing by accident."""

    def __init__(self, items: Iterable[tuple[Any, str]] = (), letters: int = 8) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(24)
        self._values: list[Any] = []
        self.offer(items)

    def offer(self, items: Iterable[tuple[Any, str]]) -> None:
        pairs = list(items)
        self._values = [value for value, _ in pairs]
        self.clear()
        self.addItems([text for _, text in pairs])

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def wheelEvent(self, event: Any) -> None:
        event.ignore()


def _box(direction: QBoxLayout.Direction, parts: Iterable[Part], margin: int) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout


def across(*parts: Part, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin)


def down(*parts: Part, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin)


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    area = tuned(QScrollArea(widgetResizable=True), frameShape=QFrame.Shape.NoFrame)
    area.setWidget(holder(layout))
    return area


def empty(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            empty(inner)


def split(name: str, *parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Its handle's place is remembered under `name`."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal, childrenCollapsible=False)
    for index, (widget, share) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, share)
    splitter.setSizes([1000 * share for _, share in parts])
    if saved := preferences().value(f"layout/{name}"):
        splitter.restoreState(saved)
    splitter.splitterMoved.connect(lambda: preferences().setValue(f"layout/{name}", splitter.saveState()))
    return splitter
