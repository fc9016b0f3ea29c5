"""The study's sheets, each in a table that can be edited."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTableView, QTabWidget, QVBoxLayout, QWidget

from evplanner.errors import Place
from evplanner.schema.sheets import DEMAND
from ui.window.column_dialog import ColumnDialog
from ui.window.document import Document
from ui.window.sheet_model import SheetModel


class DataPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._sheets = document, list[str]()
        self.tabs = QTabWidget(tabPosition=QTabWidget.TabPosition.South, documentMode=True)
        self.add_row, self.delete_rows = QPushButton("Add row"), QPushButton("Delete rows")
        self.columns = QPushButton("Demand columns…")
        self.add_row.clicked.connect(self._add_row)
        self.delete_rows.clicked.connect(self._delete_rows)
        self.columns.clicked.connect(self._choose_columns)
        buttons, layout = QHBoxLayout(), QVBoxLayout(self)
        for button in (self.add_row, self.delete_rows, self.columns):
            buttons.addWidget(button)
        buttons.addStretch()
        layout.addLayout(buttons)
        layout.addWidget(self.tabs)
        self.tabs.currentChanged.connect(self._fit_columns)
        document.opened.connect(self._show_sheets)

    @property
    def view(self) -> QTableView:
        view = self.tabs.currentWidget()
        assert isinstance(view, QTableView)
        return view

    def _show_sheets(self) -> None:
        for page in self.tabs.findChildren(QTableView):
            page.deleteLater()
        self.tabs.clear()
        self._sheets = list(self._document.book.tables)
        for name in self._sheets:
            view = QTableView()
            view.setAlternatingRowColors(True)
            view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 6)
            view.horizontalHeader().setResizeContentsPrecision(10)
            view.horizontalHeader().setMinimumSectionSize(56)
            view.setModel(SheetModel(self._document, name, view))
            self.tabs.addTab(view, name.replace("&", "&&"))

    def _fit_columns(self) -> None:
        """Once for each sheet, when it is first shown."""
        view = self.tabs.currentWidget()
        if isinstance(view, QTableView) and not view.property("fitted"):
            view.setProperty("fitted", True)
            view.resizeColumnsToContents()

    def show_place(self, place: Place) -> None:
        if place.sheet in self._sheets:
            self.tabs.setCurrentIndex(self._sheets.index(place.sheet))
            first_row = self._document.book.tables[place.sheet].header_row + 1
            self.view.setCurrentIndex(self.view.model().index(max((place.row or 0) - first_row, 0), place.column or 0))
            self.view.setFocus()

    def _add_row(self) -> None:
        table = self._document.book.tables[self._sheets[self.tabs.currentIndex()]]
        end = len(table.rows)
        self._document.replace_rows(table.name, end, end, [[None] * len(table.header)], "add row")
        self.show_place(table.place(end, 0))

    def _delete_rows(self) -> None:
        table = self._document.book.tables[self._sheets[self.tabs.currentIndex()]]
        doomed = {index.row() for index in self.view.selectionModel().selectedIndexes()}
        if doomed:
            start, end = min(doomed), max(doomed) + 1
            kept = [table.rows[row] for row in range(start, end) if row not in doomed]
            self._document.replace_rows(table.name, start, end, kept, "delete rows")

    def _choose_columns(self) -> None:
        dialog = ColumnDialog(self._document.book.tables[DEMAND.name], self)
        dialog.accepted.connect(lambda: self._document.choose_columns(DEMAND.name, dialog.chosen))
        dialog.open()
