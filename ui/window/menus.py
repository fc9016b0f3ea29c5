"""The menus and their shortcuts."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QUrl
from PySide6.QtGui import QAction, QActionGroup, QDesktopServices, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QMessageBox, QTabBar, QWidget

from evplanner.errors import SharesNeededError
from evplanner.version import VERSION
from ui.translations.languages import LANGUAGES
from ui.window.common.theme import icon, use_theme
from ui.window.common.translation import tr
from ui.window.common.widgets import action
from ui.window.crashes import log_file
from ui.window.files.opener import Opener
from ui.window.files.prepare_dialog import SpreadDialog, StreetSitesDialog
from ui.window.files.saver import Saver
from ui.window.files.start_page import sample_titles
from ui.window.manual import FOLDER, Manual
from ui.window.notices import Notices
from ui.window.state.document import Document
from ui.window.state.preferences import preference, preferences, recent_files

_Keys = QKeySequence.StandardKey


def _in_focus(name: str) -> None:
    """Call the method `name` of the widget that has the focus, if it has such a method."""
    if act := getattr(QApplication.focusWidget(), name, None):
        act()


class Menus:
    """Fills a window's menu bar, and holds the actions that its toolbar shares."""

    def __init__(
        self,
        window: QMainWindow,
        *,
        document: Document,
        opener: Opener,
        saver: Saver,
        notices: Notices,
        steps: QTabBar,
        layers_menu: QMenu,
        run: Callable[[], object],
        stop: Callable[[], object],
        export: Callable[[], object],
        mark_as_built: Callable[[], object],
        keep: Callable[[], object],
    ) -> None:
        self._window = window
        self._document = document
        self._opener = opener
        self._saver = saver
        self._create_actions(steps, run, stop, export)
        self.built = self._action(tr("Mark the first phase as &built"), mark_as_built)
        self.keep = self._action(tr("&Keep this plan as an option…"), keep, "Ctrl+K")
        self._add_file_menu()
        self._add_edit_menu()
        self._add_view_menu(layers_menu, notices)
        plan_menu = window.menuBar().addMenu(tr("&Plan"))
        plan_menu.addActions([self.run, self.stop, self.import_plans, self.keep, self.built])
        self._add_help_menu()
        document.history.indexChanged.connect(self._name_steps)
        self._name_steps()

    def _create_actions(
        self, steps: QTabBar, run: Callable[[], object], stop: Callable[[], object], export: Callable[[], object]
    ) -> None:
        window = self._window
        saver = self._saver
        history = self._document.history
        self.save = self._action(tr("&Save"), saver.save, _Keys.Save)
        self.add_data = self._action(tr("Add &data…"), self._opener.ask_for_data, "Ctrl+D")
        self.save_as = self._action(tr("Save &as…"), partial(saver.save, anew=True), "Ctrl+Shift+S")
        self.export = self._action(tr("&Export…"), export, "Ctrl+E")
        self.export_one = self._action(tr("Export this plan a&lone to Excel…"), saver.export_one_plan)
        self.template = self._action(tr("Save a &blank workbook to fill in Excel…"), saver.export_template)
        self.export_gis = self._action(tr("Export this plan for a &GIS…"), saver.export_gis)
        self.undo = action(window, "", history.undo_step, _Keys.Undo)
        self.redo = action(window, "", history.redo_step, _Keys.Redo)
        self.run = self._action(tr("&Run"), run, "F5")
        self.stop = action(window, tr("S&top"), stop, "Shift+F5")
        self.import_plans = self._action(tr("Score a &plan from a file…"), self._opener.import_plans)
        self.market = self._action(tr("Figures for your &market…"), self._opener.ask_for_market)
        self.from_traffic = self._action(tr("Demand from &traffic flows…"), self._opener.demand_from_traffic)
        self.spread = self._action(tr("&Spread the demand…"), partial(self._opener.prepare, SpreadDialog))
        self.street_sites = self._action(
            tr("Make sites a&long streets…"), partial(self._opener.prepare, StreetSitesDialog)
        )
        for tool, name in ((self.run, "run"), (self.stop, "stop"), (self.export, "export")):
            tool.setIcon(icon(name))
            # A tool button shows no mnemonic and no ellipsis.
            tool.setIconText(re.sub(r"\(&.\)|[&…]", "", tool.text()))
        self.steps = [
            action(window, steps.tabText(at), partial(steps.setCurrentIndex, at), f"Ctrl+{at + 1}")
            for at in range(steps.count())
        ]

    def _action(self, text: str, act: Callable[[], object], keys: _Keys | str = "") -> QAction:
        """Neither a shortcut nor a tool button takes the focus, so a value that is being typed is taken in first."""

        def after_typing() -> None:
            if editor := QApplication.focusWidget():
                editor.clearFocus()
            act()

        return action(self._window, text, after_typing, keys)

    def enable(self, *, has_plans: bool, solver_fits: bool, is_searching: bool, has_other_work: bool) -> None:
        """Enable the actions that can be carried out now, and grey out the others."""
        is_open = bool(self._document.tables)
        is_writing = self._saver.writer.busy
        for each in (self.save, self.save_as, self.market, self.from_traffic, self.spread, self.street_sites):
            each.setEnabled(is_open and not is_writing)
        for each in self.steps:
            each.setEnabled(is_open)
        for each in (self.export, self.export_one, self.export_gis, self.keep, self.built):
            each.setEnabled(has_plans and not is_writing)
        may_run = is_open and not self._document.problem and not is_searching
        # Run asks for the shares that are lacking.
        lacks_shares = isinstance(self._document.problem, SharesNeededError) and not is_searching
        self.run.setEnabled((may_run and solver_fits) or lacks_shares)
        self.import_plans.setEnabled(may_run)
        self.stop.setEnabled(is_searching or has_other_work)

    def _name_steps(self) -> None:
        history = self._document.history
        self.undo.setText(tr("&Undo: {0}", history.undoText()) if history.canUndo() else tr("&Undo"))
        self.redo.setText(tr("&Redo: {0}", history.redoText()) if history.canRedo() else tr("&Redo"))
        self.undo.setEnabled(history.canUndo())
        self.redo.setEnabled(history.canRedo())

    def _add_file_menu(self) -> None:
        window = self._window
        opener = self._opener
        menu = window.menuBar().addMenu(tr("&File"))
        menu.addAction(self._action(tr("&New"), opener.start_empty, _Keys.New))
        menu.addAction(self._action(tr("&Open or import…"), opener.ask_for_file, _Keys.Open))
        menu.addAction(self.add_data)
        menu.addAction(self._action(tr("Import a &folder of CSV files…"), opener.ask_for_folder))
        recent = menu.addMenu(tr("Open &recent"))
        recent.aboutToShow.connect(
            lambda: _refill(recent, [(path.name, partial(opener.open, path)) for path in recent_files()])
        )
        samples = menu.addMenu(tr("Open a sa&mple"))
        _refill(samples, [(title, partial(opener.open, name)) for name, title in sample_titles().items()])
        menu.addSeparator()
        menu.addActions([self.save, self.save_as, self.template])
        menu.addSeparator()
        menu.addActions([self.export, self.export_one, self.export_gis])
        self.pictures = menu.addMenu(tr("Save a &picture of"))
        self.pictures.aboutToShow.connect(self._offer_pictures)
        menu.addSeparator()
        menu.addAction(self._action(tr("&Quit"), window.close, "Ctrl+Q"))

    def _offer_pictures(self) -> None:
        widgets = self._window.findChildren(QWidget)
        shown = [each for each in widgets if hasattr(each, "paint_picture") and each.isVisible()]
        export: Callable[..., None] = self._saver.export_picture
        _refill(self.pictures, [(f"{each.accessibleName()}…", partial(export, each)) for each in shown])

    def _add_edit_menu(self) -> None:
        menu = self._window.menuBar().addMenu(tr("&Edit"))
        menu.addActions([self.undo, self.redo])
        menu.addSeparator()
        for text, name, keys in (
            (tr("Cu&t"), "cut", _Keys.Cut),
            (tr("&Copy"), "copy", _Keys.Copy),
            (tr("&Paste"), "paste", _Keys.Paste),
        ):
            menu.addAction(action(self._window, text, partial(_in_focus, name), keys))
        menu.addSeparator()
        menu.addAction(action(self._window, tr("Add row"), partial(_in_focus, "add_row"), "Ctrl++"))
        menu.addAction(action(self._window, tr("Delete rows"), partial(_in_focus, "delete_rows"), "Ctrl+-"))
        menu.addSeparator()
        menu.addActions([self.market, self.spread, self.street_sites, self.from_traffic])

    def _add_view_menu(self, layers_menu: QMenu, notices: Notices) -> None:
        menu = self._window.menuBar().addMenu(tr("&View"))
        menu.addActions(self.steps)
        menu.addSeparator()
        menu.addMenu(layers_menu)
        themes = {"": tr("As the system has it"), "light": tr("Light"), "dark": tr("Dark")}
        self.themes = self._add_preference(menu.addMenu(tr("&Theme")), "theme", themes, use_theme)
        languages = {"": tr("As the system has it"), **LANGUAGES}
        notice = "The language changes at the next start. 语言将在下次启动时更改。"
        language_menu = menu.addMenu("Langua&ge 语言")
        self.languages = self._add_preference(language_menu, "language", languages, lambda _: notices.show_note(notice))

    def _add_preference(
        self, menu: QMenu, key: str, titles: dict[str, str], apply: Callable[[str], object]
    ) -> dict[str, QAction]:
        def choose(value: str) -> None:
            preferences().setValue(key, value)
            apply(value)

        group = QActionGroup(menu)
        actions = {value: action(menu, title, partial(choose, value)) for value, title in titles.items()}
        for value, each in actions.items():
            each.setCheckable(True)
            each.setChecked(value == preference(key))
            menu.addAction(group.addAction(each))
        return actions

    def _add_help_menu(self) -> None:
        window = self._window
        menu = window.menuBar().addMenu(tr("&Help"))
        about = tr(
            "evplanner {0}. MIT licence. It is built on Qt, under the LGPL, and on other free software, "
            "whose licences are installed with it. The Chinese translation was made by a language model.",
            VERSION,
        )
        self.manual = action(window, tr("&Manual"), lambda: Manual(window).show(), "F1")
        self.manual.setEnabled(FOLDER.is_dir())
        menu.addAction(self.manual)
        menu.addAction(tr("Show the &log"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(log_file())))
        menu.addAction(tr("&About evplanner"), lambda: QMessageBox.about(window, "evplanner", about))


def _refill(menu: QMenu, entries: list[tuple[str, Callable[[], object]]]) -> None:
    menu.clear()
    for text, act in entries:
        menu.addAction(action(menu, text.replace("&", "&&"), act))
