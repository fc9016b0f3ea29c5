"""A strip for what needs the user now, with buttons that mend it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from ui.window.common.theme import RED, SKY, tinted
from ui.window.common.widgets import across, button, empty, label

Remedy = tuple[str, Callable[[], object]]


class Banner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.buttons, self._colour = label(), list[QPushButton](), RED
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._remedies = across()
        layout = across((self.label, 1), self._remedies)
        layout.setContentsMargins(12, 5, 6, 5)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, remedies: Sequence[Remedy] = (), problem: bool = True) -> None:
        empty(self._remedies)
        self.buttons = [button(*remedy) for remedy in remedies]
        for each in self.buttons:
            self._remedies.addWidget(each)
        self._colour = RED if problem else SKY
        self.label.setText(text)
        self.update()
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tinted(self._colour, 45))
            painter.fillRect(0, 0, 4, self.height(), tinted(self._colour, 255))
