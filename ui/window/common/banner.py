"""A strip for what needs the user now, with buttons that mend it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from evplanner.export.drawing.colours import RED, SKY, tinted
from ui.window.common.widgets import button, clear_layout, hbox, label

Remedy = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""

_BACKGROUND_ALPHA = 45
_EDGE_WIDTH_PX = 4


class Banner(QWidget):
    """A coloured strip with one message and its buttons. It is hidden until it has something to show."""

    def __init__(self) -> None:
        super().__init__()
        self.label = label()
        self.buttons: list[QPushButton] = []
        self._colour = RED
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._remedies = hbox()
        layout = hbox((self.label, 1), self._remedies)
        layout.setContentsMargins(12, 5, 6, 5)
        self.setLayout(layout)
        self.hide()

    def show_message(self, text: str, remedies: Sequence[Remedy] = (), problem: bool = True) -> None:
        """Replace the message and its buttons. A problem is red, and anything else blue."""
        clear_layout(self._remedies)
        self.buttons = [button(*remedy) for remedy in remedies]
        for each in self.buttons:
            self._remedies.addWidget(each)
        self._colour = RED if problem else SKY
        self.label.setText(text)
        self.update()
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Tint the background, and draw a solid edge on the left."""
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(tinted(self._colour, _BACKGROUND_ALPHA)))
            painter.fillRect(0, 0, _EDGE_WIDTH_PX, self.height(), QColor(tinted(self._colour, 255)))
