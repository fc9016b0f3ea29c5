"""What the window shows before a study is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QLabel, QListWidget, QListWidgetItem, QWidget

from ui.window.common.theme import icon
from ui.window.common.translation import tooltip, tr
from ui.window.common.widgets import button, container, hbox, label, vbox, with_properties
from ui.window.files.opener import Opener
from ui.window.state.preferences import recent_files

FIRST_SAMPLE = "elmstead"
_LOGO_PX = 64
_LINK_SPACING_PX = 3
_RECENT_ROWS = 7
# In heights of a line of text, so that they follow the font.
_BUTTON_HEIGHT_EMS = 5
_PAGE_WIDTH_EMS = 50


def sample_titles() -> dict[str, str]:
    """A translated one-line description of each sample, by the sample's name."""
    return {
        FIRST_SAMPLE: tr("A council's kerbside sockets and rapid hubs"),
        "millbrook": tr("A town with rivals, a grid and districts, in three phases"),
        "riverside": tr("A city with roads and existing stations"),
        "riverside-rivals": tr("The same city with rivals, as an operator sees it"),
        "fast-and-slow": tr("Fast and slow chargers, under a budget"),
        "charge-and-swap": tr("Charging and battery swap"),
        "three-objectives": tr("Cost, use and distance at once"),
        "connected-range": tr("A network within a vehicle's range"),
        "free-placement": tr("Stations placed anywhere"),
    }


class _Links(QListWidget):
    """A list whose items call `follow` with their target on a single click."""

    def __init__(self, name: str, follow: Callable[[str], object]) -> None:
        super().__init__()
        with_properties(self, spacing=_LINK_SPACING_PX, horizontalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(name)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda item: follow(item.data(Qt.ItemDataRole.UserRole)))

    def add(self, text: str, target: str) -> None:
        item = QListWidgetItem(text, self)
        item.setData(Qt.ItemDataRole.UserRole, target)
        item.setToolTip(tooltip(target))


class StartPage(QWidget):
    """The ways to begin, beside the samples and the recent studies."""

    def __init__(self, opener: Opener) -> None:
        super().__init__()
        self.import_file = QCommandLinkButton(
            tr("Open or import a spreadsheet…"),
            tr("A row for each place, with its coordinates and its vehicles. Or drop the file here."),
        )
        self.add_data = QCommandLinkButton(
            tr("Add data from downloads…"),
            tr("Census areas, car parks, a charger register, roads: one file at a time."),
        )
        self._activity = label(style="faint", wrap=False)
        self.cancel = button(tr("Cancel"), opener.reader.stop)
        self.try_sample = QCommandLinkButton(tr("Try a sample"), tr("A made-up town. Press Run, and watch."))
        self.start_empty = QCommandLinkButton(tr("Start empty"), tr("Type the demand, or paste it from Excel."))
        self.samples = _Links(tr("Samples"), opener.open)
        self.recent = _Links(tr("Recent studies"), opener.open)
        for name, title in sample_titles().items():
            self.samples.add(title, name)
        row_height = self.samples.sizeHintForRow(0) + 2 * _LINK_SPACING_PX
        for links, rows in ((self.samples, self.samples.count()), (self.recent, _RECENT_ROWS)):
            links.setFixedHeight(rows * row_height + 8)
        self.import_file.clicked.connect(opener.ask_for_file)
        self.add_data.clicked.connect(lambda: opener.ask_for_data())
        self.try_sample.clicked.connect(partial(opener.open, FIRST_SAMPLE))
        self.start_empty.clicked.connect(opener.start_empty)
        self._lay_out()

    def _lay_out(self) -> None:
        logo = QLabel()
        logo.setPixmap(icon("evplanner").pixmap(_LOGO_PX, _LOGO_PX))
        tagline = label(tr("Where to build charging and battery-swap stations, how big, and when."), "faint")
        titles = vbox(label("evplanner", "title"), tagline)
        heading = hbox(logo, (titles, 1))
        heading.setSpacing(14)
        lists = vbox(label(tr("Samples"), "bold"), self.samples, label(tr("Recent studies"), "bold"), self.recent)
        for each in (self.import_file, self.add_data, self.try_sample, self.start_empty):
            each.setFixedHeight(_BUTTON_HEIGHT_EMS * self.fontMetrics().height())
            each.setIcon(icon("run"))
        buttons = vbox(self.import_file, self.add_data, self.try_sample, self.start_empty, None)
        columns = hbox((buttons, 1), (lists, 1))
        columns.setSpacing(8)
        page = vbox(heading, columns)
        page.setSpacing(28)
        middle = container(page)
        middle.setFixedWidth(_PAGE_WIDTH_EMS * self.fontMetrics().height())
        self.setLayout(vbox(None, hbox(None, middle, None), None, hbox(None, self._activity, self.cancel)))

    def show_activity(self, doing: str) -> None:
        """Say what is being read, beside a button that cancels it. Blank hides both."""
        self._activity.setText(doing)
        self.cancel.setVisible(bool(doing))

    def showEvent(self, event: QShowEvent) -> None:
        """Read the list of recent studies afresh."""
        self.recent.clear()
        for path in recent_files():
            self.recent.add(path.name, str(path))
