"""The study's sheets, each in a table that can be edited, above its problems."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QStackedWidget, QTabBar, QWidget

from evplanner.errors import Place
from evplanner.files.table import Table
from evplanner.model.study import Study
from evplanner.schema.sheets import (
    CHARGERS,
    DEMAND,
    DISTRICTS,
    SHEETS,
    SITES,
    SUBSTATIONS,
    TARGETS,
    USES,
    YEARS,
    share_of_use,
    vehicles_in,
)
from ui.window.common.translation import language, tr, tr_core
from ui.window.common.widgets import button, container, hbox, label, splitter, vbox
from ui.window.data.remarks import RemarkList, remarks_on
from ui.window.data.sheet_view import SheetView
from ui.window.state.document import Document

_OF_A_CITY = (SUBSTATIONS.name, DISTRICTS.name, YEARS.name, USES.name, TARGETS.name)
_FIRST_OF_USES = (
    "name",
    "travel",
    "share",
    "visits_per_charger",
    "visits_per_vehicle",
    "kwh_per_visit",
    "price_per_kwh",
    "fixed_cost",
)
"""Add column offers the others."""


def _first_table(name: str, study: Study | None) -> Table | None:
    """Districts lists them all, since each must be. Substations has only the study's own pair of coordinates."""
    header = [column.name for column in SHEETS[name].columns]
    if study and name == DISTRICTS.name and study.districts.names:
        return Table(name, header, [[each, *[None] * (len(header) - 1)] for each in study.districts.names])
    if study and name == SUBSTATIONS.name and study.axes:
        return Table(name, [header[0], *study.frame.own_headers, header[-1]], [])
    if name == USES.name:
        return Table(name, list(_FIRST_OF_USES), [])
    return None


class DataPage(QWidget):
    """The page Data: a tab for each sheet, the tools to edit it, and the list of problems."""

    addition_wanted = Signal(object)
    """The user asks to add a file: to the empty sheet of this name that is on show, or with None as it suggests."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._names: list[str] = []
        self._added: set[str] = set()
        self._views: dict[str, SheetView] = {}
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self._stack = QStackedWidget()
        self._about = label(style="faint")
        self.remarks = RemarkList()
        self.filter = QLineEdit(placeholderText=tr("Filter rows"), clearButtonEnabled=True)
        self.add_row = button(tr("Add row"), lambda: self.view.add_row())
        self.delete_rows = button(tr("Delete rows"), lambda: self.view.delete_rows())
        self.add_data = button(tr("Add data…"), self._ask_for_data)
        add_column = QPushButton(tr("Add column"))
        self.columns_menu = QMenu(self)
        add_column.setMenu(self.columns_menu)
        self.columns_menu.aboutToShow.connect(self._offer_columns)
        self.add_sheet = QPushButton(tr("Add sheet"))
        self.sheets_menu = QMenu(self)
        self.add_sheet.setMenu(self.sheets_menu)
        tools = hbox(self.add_data, self.add_row, self.delete_rows, add_column, self.add_sheet, (self.filter, 1))
        sheets = container(vbox(self.tabs, self._about, tools, (self._stack, 1)))
        self.setLayout(vbox(splitter("data", (sheets, 3), (self.remarks, 1), vertical=True)))

        self.tabs.currentChanged.connect(self._show_sheet)
        self.filter.textChanged.connect(lambda text: self.view.sheet.filter(text) if self._views else None)
        self.remarks.place_chosen.connect(self.show_place)
        document.opened.connect(self._start_afresh)
        document.edited.connect(self._list_sheets)
        for signal in (document.opened, document.checked, document.advised):
            signal.connect(self._list_remarks)

    @property
    def view(self) -> SheetView:
        """The view of the sheet whose tab is current."""
        return self._views[self._names[self.tabs.currentIndex()]]

    def show_place(self, place: Place) -> None:
        """Go to a place's sheet and cell, clearing the filter so that it can be seen."""
        if place.sheet in self._names:
            self.tabs.setCurrentIndex(self._names.index(place.sheet))
            self.filter.clear()
            self.view.sheet.arranger.wait()
            first = self.view.sheet.table.place(0).row or 0
            self.view.go_to(max((place.row or 0) - first, 0), place.column or 0)

    def _ask_for_data(self) -> None:
        table = self.view.sheet.table
        self.addition_wanted.emit(table.name if table.name in SHEETS and table.is_empty else None)

    def _list_remarks(self) -> None:
        self.remarks.show_remarks([] if self._document.is_blank else remarks_on(self._document))

    def _start_afresh(self) -> None:
        self._names = []
        self._added.clear()
        self._list_sheets()

    def _list_sheets(self) -> None:
        tables = self._document.tables
        if self._names != list(tables):
            self._rebuild_tabs(list(tables))
        for at, table in enumerate(tables.values()):
            self.tabs.setTabTextColor(at, Qt.GlobalColor.gray if table.is_empty else self.tabs.tabTextColor(-1))
        self._added |= {name for name, table in tables.items() if table.rows}
        self._offer_sheets()

    def _offer_sheets(self) -> None:
        """The sheets of a city have no tab until they are filled or asked for, since most studies need none."""
        self.sheets_menu.clear()
        for at, name in enumerate(self._names):
            is_shown = name in self._added or name not in _OF_A_CITY
            self.tabs.setTabVisible(at, is_shown)
            if not is_shown:
                self.sheets_menu.addAction(language().sheet(name), partial(self.add_sheet_named, name))
        self.add_sheet.setVisible(not self.sheets_menu.isEmpty())

    def add_sheet_named(self, name: str) -> None:
        """Give one of the empty sheets its tab, and go to it. It starts with what the study already says."""
        if table := _first_table(name, self._document.last_study):
            self._document.edit_sheets(tr("add a sheet"), table)
        self._added.add(name)
        QTimer.singleShot(0, self, self._offer_sheets)
        self.tabs.setTabVisible(self._names.index(name), True)
        self.tabs.setCurrentIndex(self._names.index(name))

    def _rebuild_tabs(self, names: list[str]) -> None:
        current = self.tabs.currentIndex() if self._names else 0
        for view in self._views.values():
            self._stack.removeWidget(view)
            view.deleteLater()
        self._names = names
        self._views = {}
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for name in names:
            self.tabs.addTab(language().sheet(name).replace("&", "&&"))
        self.tabs.setCurrentIndex(min(current, len(names) - 1))
        self.tabs.blockSignals(False)
        self.tabs.updateGeometry()
        self._show_sheet()

    def _show_sheet(self) -> None:
        name = self._names[self.tabs.currentIndex()]
        if name not in self._views:
            self._views[name] = SheetView(self._document, name)
            self._stack.addWidget(self._views[name])
        self._stack.setCurrentWidget(self.view)
        self.filter.clear()
        self.view.sheet.filter("")
        self._about.setText(tr_core(SHEETS[name].help) if name in SHEETS else tr("This sheet is kept, but not used."))

    def _offer_columns(self) -> None:
        view = self.view
        study = self._document.last_study
        table = view.sheet.table
        offers = {}
        if table.name in SHEETS:
            present = view.sheet.fields.values()
            offers = {one.name: tr_core(one.label) for one in SHEETS[table.name].columns if one not in present}
        if table.name == SITES.name and study:
            offers |= {one.name: f"{language().sheet(CHARGERS.name)}: {one.name}" for one in study.equipment.chargers}
        if table.name == DEMAND.name and study:
            offers |= {one.name: tr_core(one.label) for one in (vehicles_in(each.year) for each in study.years)}
            offers |= {one.name: one.name for one in (share_of_use(each.use_name) for each in study.uses)}
        self.columns_menu.clear()
        for header, text in offers.items():
            if header not in table.header:
                self.columns_menu.addAction(text.replace("&", "&&"), partial(view.add_column, header))
        self.columns_menu.addAction(tr("Another…"), lambda: view.add_column())
