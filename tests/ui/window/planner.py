"""A user at the window. Only the system's own dialogs are stood in for."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from evplanner.export.study_sheets import save_tables
from ui.window.common.theme import use_theme
from ui.window.common.translation import use_language
from ui.window.files.export_dialog import ExportDialog
from ui.window.files.preview_dialog import PreviewDialog
from ui.window.main_window import MainWindow
from ui.window.scripting import is_idle

LEFT, Key, Button = Qt.MouseButton.LeftButton, Qt.Key, QMessageBox.StandardButton
CONTROL = Qt.KeyboardModifier.ControlModifier
PATIENCE = 60_000


def pixels_of(picture, colour):
    image = picture if isinstance(picture, QImage) else picture.grab().toImage()
    return int((np.frombuffer(image.constBits(), np.uint32) == QColor(colour).rgb()).sum())


def texts_of(listing):
    return [listing.item(row).text() for row in range(listing.count())]


class Planner:
    def __init__(self, qtbot, monkeypatch, folder):
        self.bot, self.folder, self.windows = qtbot, folder, []
        self.file, self.answer, self.questions = "", Button.Discard, []
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(self.file), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(self.file))
        monkeypatch.setattr(QMessageBox, "question", lambda *asked: (self.questions.append(asked[2]), self.answer)[1])
        monkeypatch.setattr("ui.window.state.jobs.PAINTING_SECONDS", 0.001)
        QApplication.setStyle("Fusion")
        use_theme("light")
        self.start()

    def start(self, language="en"):
        use_language(language)
        self.window = MainWindow()
        self.windows.append(self.window)
        self.window.resize(1350, 700)
        self.window.show()
        self.window.activateWindow()
        self.bot.waitUntil(self.window.isActiveWindow)
        return self.window

    def leave(self):
        self.answer = Button.Discard
        for window in self.windows:
            window.close()
            window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        use_language("en")

    @property
    def notice(self):
        return self.window.notices.label.text() * self.window.notices.isVisible()

    @property
    def study(self):
        return self.window.document.study

    @property
    def preview(self):
        return next((each for each in self.window.findChildren(PreviewDialog) if each.isVisible()), None)

    def until(self, holds):
        self.bot.waitUntil(lambda: bool(holds()), timeout=PATIENCE)

    def wait(self):
        """Until all that was asked for is done."""
        self.bot.wait(1)
        # The map follows a new scene in a later turn of the event loop.
        self.until(lambda: is_idle(self.window) and not self.window.map.view._next_turn.isActive())
        QApplication.processEvents()

    def click(self, widget, at=None):
        assert widget.isVisible() and widget.isEnabled()
        self.bot.mouseClick(widget, LEFT, pos=at or QPoint(9, widget.height() // 2))
        self.wait()

    def press(self, keys, modifier=Qt.KeyboardModifier.NoModifier):
        self.bot.keyClick(QApplication.focusWidget() or self.window, keys, modifier)
        self.wait()

    def tool(self, action):
        return self.window.toolbar.widgetForAction(action)

    def trigger(self, action, file=None):
        assert action.isEnabled()
        self.file = self.folder / file if file else self.file
        action.trigger()
        self.wait()
        return self.file

    def export(self, file, **texts):
        self.file = self.folder / file
        self.window.menus.export.trigger()
        dialog = next(each for each in self.window.findChildren(ExportDialog) if each.isVisible())
        for name, text in texts.items():
            getattr(dialog, name).setText(text)
        self.click(dialog.pdf if self.file.suffix == ".pdf" else dialog.workbook)
        for left_open in self.window.findChildren(ExportDialog):
            left_open.reject()
        return self.file

    def remedy(self, text):
        buttons = (*self.window.notices.buttons, *self.window.recovery_offer.buttons)
        self.click(next(button for button in buttons if button.text() == text))

    def choose(self, box, value):
        box.show_value(value)
        assert box.currentIndex() >= 0
        box.activated.emit(box.currentIndex())
        self.wait()

    def type(self, line, text, enter=True):
        line.setFocus()
        line.selectAll()
        self.bot.keyClicks(line, text)
        if enter:
            self.press(Key.Key_Return)

    def type_into_cell(self, row, column, text):
        view = self.window.data.view
        view.setCurrentIndex(view.model().index(row, column))
        view.edit(view.currentIndex())
        self.type(view.findChildren(QLineEdit)[-1], text)

    def click_row(self, table, row):
        self.click(table.viewport(), table.visualRect(table.model().index(row, 0)).center())

    def open(self, source):
        self.window.opener.open(source)
        self.wait()

    def open_book(self, book):
        save_tables(book.tables.values(), path := self.folder / "study.xlsx")
        self.open(path)

    def run(self, solver="auto", iterations=12):
        form = self.window.run_page.form
        self.choose(form.solver, solver)
        self.choose(form.budget.kind, "iterations")
        form.budget.amount.setValue(iterations)
        self.click(self.tool(self.window.menus.run))
        return self.window.results.outcome

    def show(self, view):
        self.window.go_to(self.window.results_page)
        self.window.results_page.tabs.show_view(view)
        self.wait()
        return view

    def on_map(self, *place):
        view = self.window.map.view
        return QPoint(*view.viewport.pixels(view.scene.projected.world(np.array(place, float))).round().astype(int))
