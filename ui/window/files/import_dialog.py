"""The preview of a spreadsheet that is opened as a whole study."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from evplanner.building.settings import setting_values, settings_table
from evplanner.errors import BadCell, SharesNeededError
from evplanner.export.map.scene import ProjectedStudy, Scene
from evplanner.messages import Code, code_of
from evplanner.schema.sheets import DEMAND
from evplanner.wording import figure
from ui.window.common.translation import explain, language, tr, tr_core
from ui.window.common.widgets import button, vbox
from ui.window.files.import_options_form import FileState, ImportOptionsForm, shares_of, shares_question
from ui.window.files.import_preview import ImportPreview, ImportSource
from ui.window.files.preview_dialog import PreviewDialog


class ImportDialog(PreviewDialog):
    """Shows how a file would be read, and reads it again whenever the user changes an option."""

    more_wanted = Signal()
    """The user would rather have the file in Add data."""

    def __init__(self, source: ImportSource, preview: ImportPreview, parent: QWidget) -> None:
        super().__init__(tr("Import {0} as {1}", source.path.name, language().sheet(DEMAND.name)), parent)
        self._source = source
        self.preview = preview
        self.form = ImportOptionsForm(DEMAND.columns, tr("(1 at every place)"))
        self.more = button(tr("Not demand, or in need of a filter or a join…"), self._ask_for_more)
        self.map.hidden = {"legend"}
        self._has_chosen_market = False
        self._lay_out(vbox(self.form, self.more, None))
        self.more.setVisible(source.path.is_file())
        self.market.activated.connect(self._keep_market)
        self.aim.changed.connect(self._read_again)
        self.skip.toggled.connect(self._review)
        self.form.changed.connect(self._read_again)
        self.form.refused.connect(self._refuse)
        self.runner.finished.connect(self._show_preview)
        self._show_preview(preview)

    def _keep_market(self) -> None:
        self._has_chosen_market = True
        self._read_again()

    def _ask_for_more(self) -> None:
        self.reject()
        self.more_wanted.emit()

    def _read_again(self) -> None:
        options = replace(
            self.form.options, market=self.market.value if self._has_chosen_market else None, aim=self.aim.value
        )
        source = self._source
        self.runner.start_cancellable(lambda _: source.preview(options))
        self._show_stage()

    def _show_preview(self, preview: ImportPreview) -> None:
        self.preview = preview
        places = preview.places
        state = FileState(
            sheets=preview.sheets,
            sheet=preview.grid.name if preview.grid else None,
            has_encoding=bool(preview.grid and preview.grid.delimiter),
            table=preview.table,
            columns=preview.columns,
            settings=vars(preview.study.settings) if preview.study else setting_values(settings_table(preview.book)),
            axes=places.axes if places else (),
            shares=shares_of(preview.study, preview.error, preview.columns),
        )
        self.form.show_state(state)
        self._market_row.setVisible(preview.is_new)
        self.aim.setVisible(preview.is_new)
        if not self._has_chosen_market:
            self.market.show_value(preview.market)
        self.map.show_scene(Scene(ProjectedStudy(places)) if places else None)
        self.map.fit()
        bad_cells: tuple[BadCell, ...] = ()
        if places:
            bad_cells = places.skipped
        elif preview.error:
            bad_cells = preview.error.faults
        self._show_cells(preview.table, preview.columns, bad_cells)
        self._show_remarks(
            places.warnings if places else (), bad_cells, places.notes if places and preview.study else ()
        )
        self._review()

    def _review(self) -> None:
        """A question must be answered here. A bad cell may be mended later, in the tables."""
        preview = self.preview
        error = preview.error
        study = preview.study
        self.skip.setVisible(bool(study and study.skipped))
        is_here = error is not None and (error.place is None or error.place.sheet == DEMAND.name)
        is_question = error is not None and is_here and not error.faults and (bool(preview.grid) or not preview.sheets)
        needs_mending = bool(error or (study and study.skipped and not self.skip.isChecked()))
        self.ok.setEnabled(not is_question and not self.runner.busy)
        self.ok.setText(tr("Import, and mend it there") if needs_mending and not is_question else tr("Import"))
        self._show_verdict(needs_mending)

    def _show_verdict(self, needs_mending: bool) -> None:
        preview = self.preview
        error = preview.error
        study = preview.study
        if error and code_of(error.message) is Code.NO_VEHICLES_COLUMN:
            self.banner.show_message(tr("Which column counts the vehicles? Choose it on the left."), problem=False)
        elif isinstance(error, SharesNeededError):
            self.banner.show_message(shares_question(error))
        elif error:
            self.banner.show_message(explain(error))
        elif study and study.skipped:
            counts = " ".join(tr_core(text) for text in study.warnings if code_of(text) is Code.ROWS_SKIPPED)
            if not self.skip.isChecked():
                counts = f"{tr('Some rows cannot be used. If you skip them:')} {counts}"
            self.banner.show_message(counts, problem=needs_mending)
        elif study:
            vehicles = figure(study.demand.vehicles.sum() + study.demand.swap_vehicles.sum())
            text = tr("Points: {0:,}. Vehicles: {1}. Do the places look right?", len(study.demand), vehicles)
            self.banner.show_message(text, problem=False)
        if preview.guessed and preview.table and (not error or isinstance(error, SharesNeededError)):
            header = preview.table.header[preview.columns[preview.guessed]]
            caution = tr("Check that '{0}' counts the vehicles: that is a guess.", header)
            if preview.guessed == "population":
                caution = tr("Check that '{0}' counts the people: that is a guess.", header)
            self.banner.show_message(f"{caution} {self.banner.label.text()}", problem=needs_mending)
