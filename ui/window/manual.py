"""The user's pages of the manual, with no network."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from ui.window.common.theme import shades
from ui.window.common.widgets import across, tuned
from ui.window.common.words import tr

# Installed, the pages lie inside the package; in a checkout, beside it.
_PLACES = (Path(__file__).parents[1] / "manual", Path(__file__).parents[2] / "docs")
FOLDER = next((place for place in _PLACES if place.is_dir()), _PLACES[0])
PAGES = (
    "tutorial",
    "window",
    "data",
    "settings",
    "results",
    "files-out",
    "many-runs",
    "reference",
    "model",
    "solvers",
    "command-line",
)
_PICTURE_WIDTH = 760


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        # Qt would shrink a picture by dropping pixels, which makes its text unreadable.
        image, pixels = QImage(FOLDER / "pictures" / QUrl(name).fileName()), _PICTURE_WIDTH * self.devicePixelRatio()
        return image.scaledToWidth(round(pixels), Qt.TransformationMode.SmoothTransformation)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("The manual"))
        self.resize(1060, 640)
        self.contents, self.browser = tuned(QListWidget(), spacing=3, maximumWidth=220), _Browser(openLinks=False)
        self.contents.addItems(
            [(FOLDER / f"{page}.md").read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for page in PAGES]
        )
        self.setLayout(across(self.contents, (self.browser, 1), margin=8))
        self.contents.currentRowChanged.connect(lambda row: self._show(FOLDER / f"{PAGES[row]}.md"))
        self.browser.anchorClicked.connect(self._follow)
        self.contents.setCurrentRow(0)

    def _follow(self, link: QUrl) -> None:
        page = FOLDER / link.path()
        if not link.isRelative():
            QDesktopServices.openUrl(link)
        elif page.stem in PAGES:
            self.contents.setCurrentRow(PAGES.index(page.stem))
        elif page.is_file():
            self._show(page)

    def _show(self, page: Path) -> None:
        self.browser.setSource(QUrl.fromLocalFile(page), QTextDocument.ResourceType.MarkdownResource)
        document = self.browser.document()
        document.setDocumentMargin(14)
        for table in (frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)):
            look = table.format()
            look.setCellPadding(4)
            look.setBorderBrush(QColor(shades().line))
            table.setFormat(look)
        found = QTextCursor(document)
        while not (found := document.find("\ufffc", found)).isNull():
            picture = found.charFormat().toImageFormat()
            picture.setWidth(_PICTURE_WIDTH)
            found.setCharFormat(picture)
