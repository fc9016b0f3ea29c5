"""Spreading the demand, and making sites along streets: each is seen on the map before it joins the study."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QRadioButton, QSpinBox, QWidget

from evplanner.building.starting_sheets import records_of
from evplanner.files.table import Book
from evplanner.importing.addition import Addition
from evplanner.importing.data_file import DataFile
from evplanner.importing.request import Request
from evplanner.importing.summary import summary_of
from evplanner.preparing.steps import USUAL_SITE_METRES, USUAL_SPREAD_METRES, sites_along_streets, spread_demand
from evplanner.schema.sheets import DEMAND, ROADS, SITES, USES
from ui.window.common.translation import explain, tr, tr_core
from ui.window.common.widgets import ValueComboBox, button, hbox, label, vbox, with_properties
from ui.window.files.add_data_preview import AdditionPreview, scene_of
from ui.window.files.asking import ask_for_table
from ui.window.files.preview_dialog import PreviewDialog

_METRES = (10, 5000)


class PrepareDialog(PreviewDialog):
    """Works the step out again whenever the user changes anything."""

    preview: AdditionPreview

    def __init__(self, title: str, base: Book, metres: int, parent: QWidget) -> None:
        super().__init__(title, parent)
        self._base = replace(base, tables=dict(base.tables))
        self.metres = with_properties(
            QSpinBox(minimum=_METRES[0], maximum=_METRES[1]),
            value=metres,
            suffix=" m",
            singleStep=10,
            keyboardTracking=False,
        )
        self.metres.setAccessibleName(tr("Spacing"))
        self.metres.valueChanged.connect(self._work_out)
        self.runner.finished.connect(self._show_preview)
        self.ok.setEnabled(False)
        for widget in (self.skip, self._market_row, self.aim):
            widget.hide()

    def _step(self) -> Callable[[], Addition] | None:
        """None while the user has still to choose something."""
        raise NotImplementedError

    def _work_out(self) -> None:
        if step := self._step():
            self.runner.start_cancellable(lambda _: AdditionPreview(done := step(), scene_of(done, self._base)))
            self._show_stage()
        else:
            self._refuse(tr("Choose a file of addresses or postcodes, with their coordinates."))

    def _show_preview(self, preview: AdditionPreview) -> None:
        self.preview = preview
        addition = preview.addition
        self.map.show_scene(preview.scene)
        self.map.fit()
        self._show_cells(addition.book.tables[addition.request.sheet] if addition.book else None, {}, ())
        self._show_remarks(addition.log.warnings, (), addition.log.notes)
        self.ok.setEnabled(bool(addition.book))
        text = f"{tr_core(summary_of(addition))} {tr('Do the places look right?')}"
        self.banner.show_message(explain(addition.error) if addition.error else text, problem=bool(addition.error))


class SpreadDialog(PrepareDialog):
    """Shares each area's demand among finer points."""

    def __init__(self, base: Book, parent: QWidget) -> None:
        super().__init__(tr("Spread the demand"), base, USUAL_SPREAD_METRES, parent)
        self.file: DataFile | None = None
        self.streets = QRadioButton(tr("Along its residential streets, every"))
        self.over = QRadioButton(tr("Over the points of a file"))
        self.choose = button(tr("Choose…"), self._ask_for_file)
        (self.streets if base.filled(ROADS.name) else self.over).setChecked(True)
        about = tr(
            "The centre of an area is of no use for a walk. This shares each area's demand among points within it."
        )
        self._lay_out(vbox(label(about), hbox(self.streets, self.metres), hbox(self.over, self.choose), None))
        self.streets.toggled.connect(self._work_out)
        self._work_out()

    def _ask_for_file(self) -> None:
        if path := ask_for_table(self, tr("Spread the demand")):
            self.use_file(path)

    def use_file(self, path: Path) -> None:
        """Spread over the points of this file."""
        self.file = DataFile(path)
        self.choose.setText(path.name.replace("&", "&&"))
        self.over.setChecked(True)
        self._work_out()

    def _step(self) -> Callable[[], Addition] | None:
        over = self.metres.value() if self.streets.isChecked() else self.file
        request = Request(DEMAND.name, skip_bad_rows=True)
        return None if over is None else lambda: spread_demand(self._base, over, request)


class StreetSitesDialog(PrepareDialog):
    """Adds candidate sites along the residential streets."""

    def __init__(self, base: Book, parent: QWidget) -> None:
        super().__init__(tr("Make sites along streets"), base, USUAL_SITE_METRES, parent)
        uses = records_of(base, USES)
        rows = sorted(zip(uses["name"], uses["travel"], strict=True), key=lambda row: row[1] != "walk") if uses else []
        self.use = ValueComboBox((name, name) for name, _ in rows)
        self.use.setAccessibleName(tr("Use"))
        self.use.activated.connect(self._work_out)
        about = tr(
            "Sites keep away from junctions and main roads, and are named by their street. Check each on the ground."
        )
        spacing = hbox(label(tr("Spacing"), wrap=False), self.metres)
        self._lay_out(vbox(label(about), spacing, *[self.use] * (len(rows) > 1), None))
        self._work_out()

    def _step(self) -> Callable[[], Addition]:
        metres = self.metres.value()
        request = Request(SITES.name, uses=(self.use.value,) if self.use.value else (), skip_bad_rows=True)
        return lambda: sites_along_streets(self._base, metres, request)
