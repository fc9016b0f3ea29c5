"""What the previews of a file and of a preparing step share: the cells, the map, the remarks and the buttons."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from evplanner.errors import BadCell, column_letter
from evplanner.export.drawing.colours import BLUE, RED, tinted
from evplanner.files.table import Table
from evplanner.messages import Code, code_of
from evplanner.schema.field import cell_text, is_blank_row
from ui.window.common.banner import Banner
from ui.window.common.section_table import ROW_PADDING_PX
from ui.window.common.translation import explain, language, place_text, stage_text, tooltip, tr, tr_core
from ui.window.common.widgets import check_box, container, hbox, label, scroll_area, vbox, with_properties
from ui.window.data.remarks import Remark, RemarkList
from ui.window.data.sheet_model import BAD_CELL_ALPHA
from ui.window.files.market import AimChoice, market_box
from ui.window.map.view import MapView
from ui.window.state.jobs import Runner

_WINDOW_SIZE_PX = (1180, 660)
_FORM_WIDTH_EMS = 25
_ROWS_SHOWN = 20
_COLUMNS_SHOWN = 40
_COLUMNS_IN_VIEW = 8
"""In a wider table, those that are used come first."""
_CELL_CHARS_SHOWN = 30
_BAD_CELLS_LISTED = 30
_USED_COLUMN_ALPHA = 35
_Button = QDialogButtonBox.StandardButton


class PreviewDialog(QDialog):
    """Nothing is accepted until the user has seen the places on a map."""

    def __init__(self, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.resize(*_WINDOW_SIZE_PX)
        self.runner = Runner(self)
        self.map = MapView(legend_lines=1)
        self.banner = Banner()
        self.remarks = RemarkList()
        self.cells = with_properties(
            QTableWidget(), editTriggers=QTableWidget.EditTrigger.NoEditTriggers, wordWrap=False, tabKeyNavigation=False
        )
        self.cells.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + ROW_PADDING_PX)
        self.skip = check_box(tr("Skip the rows that cannot be used"))
        self.market = market_box()
        self._market_row = container(hbox(label(tr("Start from the figures of"), wrap=False), self.market))
        self.aim = AimChoice()
        self._buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.ok = self._buttons.button(_Button.Ok)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.rejected.connect(self.runner.abandon)
        self.runner.failed.connect(lambda error: self.banner.show_message(explain(error)))
        self.runner.stage_changed.connect(self._show_stage)

    def _lay_out(self, form: QLayout, *switches: QWidget) -> None:
        form_area = scroll_area(form)
        form_area.setFixedWidth(_FORM_WIDTH_EMS * self.fontMetrics().height())
        map_and_remarks = hbox((self.map, 3), (self.remarks, 2))
        body = hbox(form_area, (vbox((self.cells, 1), (map_and_remarks, 2)), 1))
        footer = hbox(self.skip, *switches, None, self._market_row, self._buttons)
        self.setLayout(vbox((body, 1), self.banner, self.aim, footer, margin=10))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends the typing of a figure, and must not also accept a preview that lacks it."""
        if not (event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(self.focusWidget(), QLineEdit)):
            super().keyPressEvent(event)

    def _show_stage(self) -> None:
        self.ok.setEnabled(False)
        self.banner.show_message(stage_text(self.runner.stage) if self.runner.stage else tr("Reading…"), problem=False)

    def _refuse(self, reason: str) -> None:
        """Until the next reading, which shows the figure that counts."""
        self.runner.abandon()
        self.ok.setEnabled(False)
        self.banner.show_message(reason)

    def _show_remarks(self, warnings: Sequence[str], bad_cells: Sequence[BadCell], notes: Sequence[str]) -> None:
        remarks: list[Remark] = [
            (
                "problem",
                tr("{0}: {1}", place_text(replace(place, sheet=place.file or place.sheet)), tr_core(text)),
                None,
            )
            for place, text in bad_cells[:_BAD_CELLS_LISTED]
        ]
        remarks += [("warning", tr_core(text), None) for text in warnings if code_of(text) is not Code.ROWS_SKIPPED]
        # Notes on the defaults say nothing about the file.
        remarks += [("note", tr_core(text), None) for text in notes if code_of(text) is not Code.DEFAULT_USED]
        self.remarks.show_remarks(remarks)

    def _show_cells(self, table: Table | None, columns: Mapping[str, int], bad_cells: Sequence[BadCell]) -> None:
        table = table or Table("", [], [])
        names = {column: name for name, column in columns.items()}
        reasons = dict(bad_cells)
        filled = (at for at, row in enumerate(table.rows) if not is_blank_row(row))
        rows = list(itertools.islice(filled, _ROWS_SHOWN))
        shown = list(range(len(table.header)))
        if len(shown) > _COLUMNS_IN_VIEW:
            shown = sorted(shown, key=lambda at: at not in names)[:_COLUMNS_SHOWN]
        self.cells.clear()
        self.cells.setRowCount(len(rows))
        self.cells.setColumnCount(len(shown))
        self.cells.setVerticalHeaderLabels([f" {table.place(row).row} " for row in rows])
        meanings = {at: f"→ {language().name(name)}" for at, name in names.items()}
        self.cells.setHorizontalHeaderLabels(
            [f"{table.header[at] or column_letter(at)}\n{meanings.get(at, '')}" for at in shown]
        )
        for (down, row), (across, column) in itertools.product(enumerate(rows), enumerate(shown)):
            item = QTableWidgetItem(cell_text(table.rows[row][column])[:_CELL_CHARS_SHOWN])
            reason = reasons.get(table.place(row, column), "")
            if reason or column in names:
                item.setBackground(
                    QColor(tinted(RED, BAD_CELL_ALPHA)) if reason else QColor(tinted(BLUE, _USED_COLUMN_ALPHA))
                )
                item.setToolTip(tooltip(tr_core(reason)))
            self.cells.setItem(down, across, item)
        self.cells.resizeColumnsToContents()
