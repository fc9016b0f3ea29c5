"""The preview of an import: nothing is accepted until the user has seen the places on a map."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTableWidget, QTableWidgetItem, QWidget

from evplanner.building.presets import is_only_places, likely_market
from evplanner.errors import BadCell, column_letter
from evplanner.schema.field import cell_text
from evplanner.wording import figure
from ui.window.common.banner import Banner
from ui.window.common.section_table import ROW_PADDING_PX
from ui.window.common.theme import BLUE, RED, tinted
from ui.window.common.translation import explain, language, place_text, tooltip, tr, tr_core
from ui.window.common.widgets import check_box, container, hbox, label, scroll_area, vbox, with_properties
from ui.window.data.remarks import Remark, RemarkList
from ui.window.data.sheet_model import BAD_CELL_ALPHA
from ui.window.files.import_options_form import ImportOptionsForm
from ui.window.files.import_preview import ImportPreview, ImportSource
from ui.window.files.market import market_box
from ui.window.map.scene import ProjectedStudy, Scene
from ui.window.map.view import MapView
from ui.window.state.jobs import Runner

_WINDOW_SIZE_PX = (1120, 620)
_FORM_WIDTH_EMS = 24
_ROWS_SHOWN = 20
_COLUMNS_SHOWN = 40
_CELL_CHARS_SHOWN = 30
_BAD_CELLS_LISTED = 30
_USED_COLUMN_ALPHA = 35
_Button = QDialogButtonBox.StandardButton


class ImportDialog(QDialog):
    """Shows how a file would be read, and reads it again whenever the user changes an option."""

    def __init__(self, source: ImportSource, preview: ImportPreview, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Import {0} as {1}", source.path.name, language().sheet(source.target)))
        self.resize(*_WINDOW_SIZE_PX)
        self._source = source
        self.preview = preview
        self.runner = Runner(self)
        self.form = ImportOptionsForm(source.target)
        self.map = MapView()
        self.banner = Banner()
        self.remarks = RemarkList()
        self.map.hidden = {"legend"}
        self.cells = with_properties(
            QTableWidget(), editTriggers=QTableWidget.EditTrigger.NoEditTriggers, wordWrap=False, tabKeyNavigation=False
        )
        self.cells.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + ROW_PADDING_PX)
        self.skip = check_box()
        self.market = market_box()
        self._market_row = container(hbox(label(tr("Start from the figures of"), wrap=False), self.market))
        self._has_chosen_market = False
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.ok = buttons.button(_Button.Ok)
        form_area = scroll_area(vbox(self.form, None))
        form_area.setMinimumWidth(_FORM_WIDTH_EMS * self.fontMetrics().height())
        map_and_remarks = hbox((self.map, 3), (self.remarks, 2))
        right = vbox((self.cells, 2), (map_and_remarks, 3))
        body = hbox(form_area, (right, 1))
        footer = hbox(self.skip, None, self._market_row, buttons)
        self.setLayout(vbox((body, 1), self.banner, footer, margin=10))

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.market.activated.connect(self._keep_market)
        self.skip.toggled.connect(self._review)
        self.form.changed.connect(self._read_again)
        self.runner.finished.connect(self._show_preview)
        self.runner.failed.connect(lambda error: self.banner.show_message(explain(error)))
        self._show_preview(preview)

    @property
    def starts_a_study(self) -> bool:
        """Whether the file is only places, and is not being added to a study."""
        return not self._source.base and is_only_places(self.preview.book)

    def _keep_market(self) -> None:
        self._has_chosen_market = True

    def _read_again(self) -> None:
        options = self.form.options
        source = self._source
        self.ok.setEnabled(False)
        self.banner.show_message(tr("Reading…"), problem=False)
        self.runner.start(lambda _: source.preview(options))

    def _show_preview(self, preview: ImportPreview) -> None:
        self.preview = preview
        self.form.show_preview(preview)
        self._market_row.setVisible(self.starts_a_study)
        if preview.places and not self._has_chosen_market:
            self.market.show_value(likely_market(preview.places))
        self.map.show_scene(Scene(ProjectedStudy(preview.places)) if preview.places else None)
        self.map.fit()
        bad_cells: tuple[BadCell, ...] = ()
        if preview.places:
            bad_cells = preview.places.skipped
        elif preview.error:
            bad_cells = preview.error.faults
        target = self._source.target
        self._show_cells({(place.row, place.column): text for place, text in bad_cells if place.sheet == target})
        self._show_remarks(bad_cells)
        self._review()

    def _show_remarks(self, bad_cells: tuple[BadCell, ...]) -> None:
        study = self.preview.places
        warnings = study.warnings if study else ()
        notes = study.notes if study else ()
        remarks: list[Remark] = [("warning", tr_core(text), None) for text in warnings if ": skipped " not in text]
        for place, text in bad_cells[:_BAD_CELLS_LISTED]:
            remarks.append(("problem", tr("{0}: {1}", place_text(place), tr_core(text)), None))
        # Notes on the defaults say nothing about the file.
        remarks += [
            ("note", tr_core(text), None) for text in notes if not text.startswith(("With no", "Settings left"))
        ]
        self.remarks.show_remarks(remarks)

    def _show_cells(self, bad_cells: dict[tuple[int | None, int | None], str]) -> None:
        table = self.preview.table
        names = {column: name for name, column in self.preview.columns.items()}
        rows = table.rows[:_ROWS_SHOWN] if table else []
        header = table.header[:_COLUMNS_SHOWN] if table else []
        numbers = [table.place(row).row for row in range(len(rows))] if table else []
        self.cells.clear()
        self.cells.setRowCount(len(rows))
        self.cells.setColumnCount(len(header))
        self.cells.setVerticalHeaderLabels([f" {number} " for number in numbers])
        meanings = (f"→ {language().name(names[at])}" if at in names else "" for at in range(len(header)))
        self.cells.setHorizontalHeaderLabels(
            [f"{header[at] or column_letter(at)}\n{meaning}" for at, meaning in enumerate(meanings)]
        )
        for row, cells in enumerate(rows):
            for column in range(len(header)):
                item = QTableWidgetItem(cell_text(cells[column])[:_CELL_CHARS_SHOWN])
                reason = bad_cells.get((numbers[row], column), "")
                if reason or column in names:
                    item.setBackground(tinted(RED, BAD_CELL_ALPHA) if reason else tinted(BLUE, _USED_COLUMN_ALPHA))
                    item.setToolTip(tooltip(tr_core(reason)))
                self.cells.setItem(row, column, item)
        self.cells.resizeColumnsToContents()

    def _review(self) -> None:
        """A question must be answered here. A bad cell may be mended later, in the tables."""
        preview = self.preview
        target = self._source.target
        error = preview.error
        study = preview.study
        self.skip.setVisible(bool(study and study.skipped))
        self.skip.setText(tr("Skip the rows that cannot be used"))
        is_here = error is not None and (error.place is None or error.place.sheet == target)
        is_question = error is not None and is_here and not error.faults and (bool(preview.grid) or not preview.sheets)
        needs_mending = bool(error or (study and study.skipped and not self.skip.isChecked()))
        self.ok.setEnabled(not is_question and not self.runner.busy)
        self.ok.setText(tr("Import, and mend it there") if needs_mending and not is_question else tr("Import"))
        self._show_verdict(needs_mending)

    def _show_verdict(self, needs_mending: bool) -> None:
        preview = self.preview
        error = preview.error
        study = preview.study
        if error and error.message.startswith("There is no column vehicles"):
            self.banner.show_message(tr("Which column counts the vehicles? Choose it on the left."), problem=False)
        elif error:
            self.banner.show_message(explain(error))
        elif study and study.skipped:
            counts = " ".join(tr_core(text) for text in study.warnings if ": skipped " in text)
            if not self.skip.isChecked():
                counts = f"{tr('Some rows cannot be used. If you skip them:')} {counts}"
            self.banner.show_message(counts, problem=needs_mending)
        elif study and study.demand.people_as_vehicles:
            self.banner.show_message(tr("These are people. On the left, say how many electric cars they have."))
        elif study:
            vehicles = figure(study.demand.vehicles.sum() + study.demand.swap_vehicles.sum())
            text = tr("Points: {0:,}. Vehicles: {1}. Do the places look right?", len(study.demand), vehicles)
            self.banner.show_message(text, problem=False)
        if preview.guessed and preview.table and not error:
            header = preview.table.header[preview.columns[preview.guessed]]
            caution = tr("Check that '{0}' counts the vehicles: that is a guess.", header)
            if preview.guessed == "population":
                caution = tr("Check that '{0}' counts the people: that is a guess.", header)
            self.banner.show_message(f"{caution} {self.banner.label.text()}", problem=needs_mending)
