"""What the window shows before a study is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QLabel, QListWidget, QListWidgetItem, QWidget

from ui.window.common.theme import icon
from ui.window.common.widgets import across, down, holder, label, tuned
from ui.window.common.words import as_tip, tr
from ui.window.files.opener import Opener
from ui.window.state.preferences import recent_files


def sample_titles() -> dict[str, str]:
    return {
        "riverside": tr("A city with roads and existing stations"),
        "fast-and-slow": tr("Fast and slow chargers, under a budget"),
        "charge-and-swap": tr("Charging and battery swap"),
        "three-objectives": tr("Cost, use and distance at once"),
        "connected-range": tr("A network within a vehicle's range"),
        "free-placement": tr("Stations placed anywhere"),
    }


class _Links(QListWidget):
    def __init__(self, name: str, follow: Callable[[str], object]) -> None:
        super().__init__()
        tuned(self, spacing=3, horizontalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(name)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda item: follow(item.data(Qt.ItemDataRole.UserRole)))

    def add(self, text: str, target: str) -> None:
        item = QListWidgetItem(text, self)
        item.setData(Qt.ItemDataRole.UserRole, target)
        item.setToolTip(as_tip(target))


class StartPage(QWidget):
    def __init__(self, opener: Opener) -> None:
        super().__init__()
        self.import_file = QCommandLinkButton(
            tr("Open or import a spreadsheet…"),
            tr("A row for each place, with its coordinates and its vehicles. Or drop the file here."),
        )
        self.try_sample = QCommandLinkButton(tr("Try a sample"), tr("A made-up city. Press Run, and watch."))
        self.start_empty = QCommandLinkButton(tr("Start empty"), tr("Type the demand, or paste it from Excel."))
        self.samples, self.recent = _Links(tr("Samples"), opener.open), _Links(tr("Recent studies"), opener.open)
        for name, title in sample_titles().items():
            self.samples.add(title, name)
        for links in (self.samples, self.recent):
            links.setFixedHeight(self.samples.count() * (self.samples.sizeHintForRow(0) + 6) + 8)
        self.import_file.clicked.connect(opener.ask_for_file)
        self.try_sample.clicked.connect(partial(opener.open, "riverside"))
        self.start_empty.clicked.connect(opener.start_empty)
        logo = QLabel()
        logo.setPixmap(icon("evplanner").pixmap(64, 64))
        heading = across(
            logo,
            (
                down(
                    label("evplanner", "title"),
                    label(tr("Where to build charging and battery-swap stations, and how big."), "faint"),
                ),
                1,
            ),
        )
        heading.setSpacing(14)
        lists = down(label(tr("Samples"), "bold"), self.samples, label(tr("Recent studies"), "bold"), self.recent)
        for each in (self.import_file, self.try_sample, self.start_empty):
            each.setFixedHeight(5 * self.fontMetrics().height())
            each.setIcon(icon("run"))
        columns = across((down(self.import_file, self.try_sample, self.start_empty, None), 1), (lists, 1))
        columns.setSpacing(8)
        page = down(heading, columns)
        page.setSpacing(28)
        middle = holder(page)
        middle.setFixedWidth(50 * self.fontMetrics().height())
        self.setLayout(down(None, across(None, middle, None), None))

    def showEvent(self, event: QShowEvent) -> None:
        self.recent.clear()
        for path in recent_files():
            self.recent.add(path.name, str(path))
