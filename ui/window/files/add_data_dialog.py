"""Add data: say what a file is, pick its rows and columns, and see it on the map before it joins the study."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from evplanner.building.settings import setting_values, settings_table
from evplanner.building.starting_sheets import records_of
from evplanner.errors import BadCell, SharesNeededError
from evplanner.files.table import Book
from evplanner.importing.data_file import DataFile
from evplanner.importing.mapping import columns_found
from evplanner.importing.request import EXISTING, RIVALS, ROLES, Request
from evplanner.importing.summary import summary_of
from evplanner.messages import Code, code_of
from evplanner.schema.aims import Aim
from evplanner.schema.field import Field
from evplanner.schema.sheets import DEMAND, DISTRICTS, ROADS, SHEETS_WITH_USES, SITES, SUBSTATIONS, USES, VISITS
from evplanner.wording import figure
from ui.window.common.translation import explain, language, tooltip, tr, tr_core
from ui.window.common.widgets import ValueComboBox, check_box, container, hbox, label, vbox
from ui.window.files.add_data_preview import AdditionPreview, is_new, likely_role, preview_of, preview_of_study
from ui.window.files.import_options_form import (
    ONE_EACH,
    FileState,
    ImportOptions,
    ImportOptionsForm,
    shares_of,
    shares_question,
)
from ui.window.files.join_choice import JoinChoice
from ui.window.files.preview_dialog import PreviewDialog
from ui.window.files.row_choice import RowChoice
from ui.window.files.weight_choice import WeightChoice
from ui.window.files.whole_study import WholeStudy

_STUDY = "study"
"""In place of a role, for a file that takes the place of the open study."""


def _role_titles() -> list[tuple[str, str]]:
    titles = {
        DEMAND.name: tr("Demand: vehicles or people"),
        SITES.name: tr("Sites where we could build"),
        EXISTING: tr("Our existing stations"),
        RIVALS: tr("Rivals' stations"),
        VISITS.name: tr("A log of visits to our stations"),
        ROADS.name: tr("Roads"),
        DISTRICTS.name: tr("Districts"),
        SUBSTATIONS.name: tr("Substations"),
    }
    return [(role, titles.get(role) or tr("The sheet {0}", language().sheet(role))) for role in ROLES]


def _has_uses(role: str | None) -> bool:
    return role is not None and Request(role).sheet in SHEETS_WITH_USES


class AddDataDialog(PreviewDialog):
    """Works the addition out again whenever the user changes anything. With no `role`, that is guessed.

    Given the file as a `whole` study, it starts by offering to open that instead.
    """

    preview: AdditionPreview

    def __init__(
        self, path: Path, base: Book, role: str | None, parent: QWidget, whole: WholeStudy | None = None
    ) -> None:
        super().__init__(tr("Import {0}", path.name), parent)
        self._whole = whole
        self.path = path
        self._file = DataFile(path)
        self._base = replace(base, tables=dict(base.tables))
        self._has_chosen_market = False
        self.role = ValueComboBox([(_STUDY, tr("A study to open"))] * bool(whole) + _role_titles())
        self.role.setEnabled(not path.is_dir())
        self.role.setAccessibleName(tr("This file holds"))
        self.role.show_value(_STUDY if whole else role)
        self.join = JoinChoice()
        self.rows = RowChoice(tr("Keep rows by"), tr("(keep all)"))
        self.ours = RowChoice(tr("Mark our own by"), tr("(none are ours)"))
        self.weights = WeightChoice()
        self.weights.changed.connect(self._read_again)
        self.weights.refused.connect(self._refuse)
        self.form = ImportOptionsForm((), "")
        self.replace = check_box(tr("Replace those that the study has"))
        self.drop_far = check_box()
        listed = records_of(base, USES)
        self.uses = {name: check_box(name.replace("&", "&&")) for name in (listed["name"] if listed else ())}
        self._use_row = container(vbox(label(tr("Add a row for each of these uses")), *self.uses.values()))
        self._use_row.setToolTip(
            tooltip(
                tr("With none ticked, the file's column use decides. Stations that stand are split by their power.")
            )
        )
        self._use_row.hide()
        for box in self.uses.values():
            box.clicked.connect(self._read_again)
        self._form_slot = vbox(self.form)
        role_row = hbox(label(tr("This file holds"), "bold", wrap=False), (self.role, 1))
        self._lay_out(
            vbox(role_row, self._use_row, self.join, self.weights, self.rows, self.ours, self._form_slot, None),
            self.drop_far,
            self.replace,
        )
        self.ok.setText(tr("Import") if whole else tr("Add"))
        for widget in (
            self.join,
            self.rows,
            self.skip,
            self.drop_far,
            self.replace,
            self.ours,
            self._market_row,
            self.aim,
            self.form,
        ):
            widget.hide()
        self.role.activated.connect(self._start_role)
        self.join.changed.connect(self._forget_columns)
        for signal in (
            self.rows.changed,
            self.ours.changed,
            self.replace.clicked,
            self.drop_far.clicked,
            self.aim.changed,
        ):
            signal.connect(self._read_again)
        self.market.activated.connect(self._keep_market)
        self.skip.toggled.connect(self._review)
        self.runner.finished.connect(self._show_preview)
        self._read_again()

    @property
    def paths(self) -> list[Path]:
        """The files that are read."""
        return [self.path, *([self.join.file.path] if self.join.file else [])]

    @property
    def whole(self) -> WholeStudy | None:
        """The file as a study, while the user means to open it as one."""
        return self._whole if self.role.value == _STUDY else None

    @property
    def starts_a_study(self) -> bool:
        """Whether this is the first demand of a study that has no figures yet."""
        return self.whole.is_new if self.whole else self.role.value == DEMAND.name and is_new(self._base)

    def _request(self) -> Request:
        options = self.form.options
        role = DEMAND.name if self.whole else self.role.value
        counts_rows = options.columns.get("vehicles") == ONE_EACH
        return Request(
            role=role,
            choices=options.choices,
            columns={name: at for name, at in options.columns.items() if at != ONE_EACH},
            where=tuple(filter(None, [self.rows.rule])),
            join=self.join.join,
            ours=self.ours.rule if role == RIVALS else None,
            count_rows=counts_rows,
            replace=self.replace.isChecked(),
            drop_far_rows=self.drop_far.isChecked(),
            settings=options.settings,
            weights=self.weights.weights if role == DEMAND.name else {},
            preset=self.market.value if self.starts_a_study and self._has_chosen_market else None,
            aim=self.aim.value if self.starts_a_study else Aim(),
            uses=tuple(name for name, box in self.uses.items() if box.isChecked() and _has_uses(role)),
        )

    def _keep_market(self) -> None:
        self._has_chosen_market = True
        self._read_again()

    def _start_role(self) -> None:
        options = self.form.options
        sheet = None if self._file.is_extract else options.choices.sheet
        self.form.options = ImportOptions(replace(options.choices, sheet=sheet), settings=options.settings)
        self._read_again()

    def _forget_columns(self) -> None:
        self.form.options = self.form.options._replace(columns={})
        self.weights.offer((), ())
        self._read_again()

    def _read_again(self) -> None:
        request = self._request()
        base = self._base
        file = self._file
        joined = self.join.file
        if whole := self.whole:
            self.runner.start_cancellable(lambda _: preview_of_study(whole, request))
        else:
            self.runner.start_cancellable(
                lambda _: preview_of(base, file, replace(request, role=request.role or likely_role(file, base)), joined)
            )
        self._show_stage()

    def _use_fields(self, fields: Sequence[Field]) -> None:
        if [each.name for each in fields] == [each.name for each in self.form.fields] and self.form.isVisibleTo(self):
            return
        old = self.form
        self.form = ImportOptionsForm(fields, tr("(each row is one vehicle)"))
        self.form.options = old.options
        self.form.changed.connect(self._read_again)
        self.form.refused.connect(self._refuse)
        self._form_slot.replaceWidget(old, self.form)
        old.hide()
        old.deleteLater()
        self.form.show()

    def _show_preview(self, preview: AdditionPreview) -> None:
        self.preview = preview
        addition = preview.addition
        selection = addition.selection
        request = addition.request
        adds = not self.whole
        self.role.show_value(request.role if adds else _STUDY)
        if not self._has_chosen_market:
            self.market.show_value(preview.market)
        table = selection.table
        columns = columns_found(table, selection.fields) if table else {}
        columns |= {"vehicles": ONE_EACH} if request.count_rows else {}
        self._use_fields(selection.fields)
        book = addition.book or (self._base if adds else Book("", {}))
        stated = vars(addition.study.settings) if addition.study and not adds else setting_values(settings_table(book))
        stated = stated | dict(request.settings)
        has_encoding = bool(table and table.delimiter) or self.path.suffix.lower() in (".shp", ".zip")
        shares = shares_of(addition.study, addition.error, columns) if request.role == DEMAND.name else ()
        layers = (self.whole or self._file).layers
        state = FileState(layers, addition.layer, has_encoding, table, columns, stated, addition.axes, shares)
        self.form.show_state(state)
        self.weights.offer(selection.categories, selection.fields)
        self.join.offer(selection.sources, selection.keys)
        self.rows.offer(selection.sources)
        self.ours.offer([*([table] if table else []), *selection.sources])
        self.ours.setVisible(request.role == RIVALS)
        self.join.setVisible(adds)
        self.rows.setVisible(adds)
        self.replace.setVisible(adds and (bool(self._base.filled(request.sheet)) or request.role == VISITS.name))
        self.drop_far.setVisible(addition.far > 0 or request.drop_far_rows)
        self.drop_far.setText(tr("Leave out the {0:,} far outside", addition.far))
        self._market_row.setVisible(self.starts_a_study)
        self.aim.setVisible(self.starts_a_study)
        self._use_row.setVisible(adds and bool(self.uses) and _has_uses(request.role))
        self.map.show_scene(preview.scene)
        self.map.fit()
        bad_cells: Sequence[BadCell] = addition.log.skipped or (addition.error.faults if addition.error else ())
        self._show_cells(table, columns, bad_cells)
        self._show_remarks(addition.log.warnings, bad_cells, addition.log.notes)
        self._review()

    def _review(self) -> None:
        """A fault in the file must be answered here. One in how it fits the other sheets may be mended there."""
        addition = self.preview.addition
        error = addition.error
        skipped = " ".join(tr_core(text) for text in addition.log.warnings if code_of(text) is Code.ROWS_SKIPPED)
        must_agree = bool(skipped) and not self.skip.isChecked()
        self.skip.setVisible(bool(skipped))
        self.ok.setEnabled(bool(addition.book) and bool(self.whole or not must_agree) and not self.runner.busy)
        if self.whole:
            self.ok.setText(
                tr("Import, and mend it there") if (error or must_agree) and addition.book else tr("Import")
            )
        else:
            self.ok.setText(tr("Add, and mend it there") if error and addition.book else tr("Add"))
        if error and code_of(error.message) is Code.NO_VEHICLES_COLUMN:
            question = tr("Which column counts the vehicles or the people? Choose it, or join a table that has it.")
            if self.whole:
                question = tr(
                    "Which column counts the vehicles? Choose it. To join a table, say that this file holds demand."
                )
            self.banner.show_message(question, problem=False)
        elif isinstance(error, SharesNeededError):
            self.banner.show_message(" ".join([*self._caution(), shares_question(error)]))
        elif error:
            self.banner.show_message(explain(error))
        elif must_agree:
            self.banner.show_message(f"{tr('Some rows cannot be used. If you skip them:')} {skipped}")
        else:
            self.banner.show_message(self._verdict(), problem=False)

    def _caution(self) -> list[str]:
        guessed = self.preview.guessed
        return [tr("Check that '{0}' is the right count: that is a guess.", guessed)] if guessed else []

    def _verdict(self) -> str:
        addition = self.preview.addition
        parts = [tr_core(summary_of(addition))]
        if addition.study and addition.request.role == DEMAND.name:
            parts.append(tr("Vehicles in the study: {0}.", figure(addition.study.demand.vehicles.sum())))
        parts += self._caution()
        if len(addition.places):
            parts.append(tr("Do the places look right?"))
        return " ".join(parts)
