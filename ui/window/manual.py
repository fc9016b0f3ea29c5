"""The user's pages of the manual, with no network."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from ui.window.common.theme import theme_colours
from ui.window.common.translation import tr
from ui.window.common.widgets import hbox, with_properties

# Installed, the pages lie inside the package; in a checkout, beside it.
_PLACES = (Path(__file__).parents[1] / "manual", Path(__file__).parents[2] / "docs")
FOLDER = next((place for place in _PLACES if place.is_dir()), _PLACES[0])
PAGES = (
    "tutorial",
    "window",
    "data",
    "downloads",
    "settings",
    "results",
    "uses",
    "deciding",
    "rivals",
    "years",
    "checking",
    "files-out",
    "many-runs",
    "reference",
    "model",
    "solvers",
    "command-line",
    "api",
)
_PICTURE_WIDTH_PX = 760
_WINDOW_SIZE_PX = (1060, 640)
_CONTENTS_WIDTH_PX = 220
_PICTURE_CHARACTER = "\ufffc"
"""What stands for an image in a QTextDocument's text."""


def _title_of(page: str) -> str:
    text = (FOLDER / f"{page}.md").read_text(encoding="utf-8")
    heading = text.partition("\n")[0]
    return heading.lstrip("# ")


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Load a picture scaled smoothly to the page's width, and anything else as usual."""
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        # Qt would shrink a picture by dropping pixels, which makes its text unreadable.
        image = QImage(FOLDER / "pictures" / QUrl(name).fileName())
        pixels = _PICTURE_WIDTH_PX * self.devicePixelRatio()
        return image.scaledToWidth(round(pixels), Qt.TransformationMode.SmoothTransformation)


class Manual(QDialog):
    """A window with the list of pages beside the chosen page, rendered from Markdown."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("The manual"))
        self.resize(*_WINDOW_SIZE_PX)
        self.contents = with_properties(QListWidget(), spacing=3, maximumWidth=_CONTENTS_WIDTH_PX)
        self.browser = _Browser(openLinks=False)
        self.contents.addItems([_title_of(page) for page in PAGES])
        self.setLayout(hbox(self.contents, (self.browser, 1), margin=8))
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
            table_format = table.format()
            table_format.setCellPadding(4)
            table_format.setBorderBrush(QColor(theme_colours().line))
            table.setFormat(table_format)
        found = document.find(_PICTURE_CHARACTER, QTextCursor(document))
        while not found.isNull():
            picture = found.charFormat().toImageFormat()
            picture.setWidth(_PICTURE_WIDTH_PX)
            found.setCharFormat(picture)
            found = document.find(_PICTURE_CHARACTER, found)
        # Qt lays a long page out bit by bit, and after the edits above would never reach the text between late tables.
        document.markContentsDirty(0, document.characterCount())
