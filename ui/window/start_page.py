"""What the window shows before a study is open."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCommandLinkButton, QLabel, QVBoxLayout, QWidget


class StartPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.import_file = QCommandLinkButton(
            "Import a spreadsheet…", "A row for each place: coordinates and vehicles."
        )
        self.open_sample = QCommandLinkButton("Try a sample", "A made-up city with roads and existing stations.")
        layout = QVBoxLayout(self)
        layout.addStretch(2)
        layout.addWidget(QLabel("<h1>Where to build, and how big</h1>"), alignment=Qt.AlignmentFlag.AlignHCenter)
        for button in (self.import_file, self.open_sample):
            button.setFixedSize(440, 70)
            layout.addWidget(button, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
