"""A banner for what needs the user now, and a list of what was assumed."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QTextBrowser

Remedy = tuple[str, Callable[[], None]]


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 5, 10, 5)
        self._row.addWidget(self.label, 1)
        self.hide()

    def say(self, text: str, remedies: Sequence[Remedy] = (), problem: bool = True) -> None:
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = [QPushButton(label) for label, _ in remedies]
        for button, (_, act) in zip(self.buttons, remedies, strict=True):
            button.clicked.connect(lambda _=False, act=act: act())
            self._row.addWidget(button)
        self.setStyleSheet(
            f"#banner {{ background: {'#FDE3D2' if problem else '#DDEEF9'}; }} QLabel {{ color: #222; }}"
        )
        self.label.setText(text)
        self.show()


class Remarks(QTextBrowser):
    def show_remarks(self, warnings: Sequence[str], notes: Sequence[str]) -> None:
        lines = [f"<b>Warning.</b> {html.escape(line)}" for line in warnings] + [html.escape(line) for line in notes]
        self.setHtml("".join(f"<p style='margin: 3px'>{line}</p>" for line in lines))
