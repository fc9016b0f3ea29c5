"""Changing a plan by hand, with its new figures and any broken limit."""

import math
from dataclasses import replace

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFormLayout, QInputDialog, QLineEdit, QSpinBox

from evplanner.export.option_sections import options_section
from evplanner.export.site_names import SiteNames
from evplanner.model.equipment import Design, Equipment
from evplanner.model.plan import Station
from evplanner.schema.sheets import MOST_CHARGERS
from evplanner.scoring.build_list import station_numbers
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.what_if import opening_year
from ui.window.common.keys import EnterMovesOn
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import language, tooltip, tr, tr_core_with_labels
from ui.window.common.widgets import ValueComboBox, button, container, hbox, label, scroll_area, vbox, with_properties
from ui.window.data.remarks import RemarkList
from ui.window.results.option_views import LONGEST_NAME, title_of
from ui.window.results.plan_editor import PlanEditor
from ui.window.results.plan_view import PlanView
from ui.window.state.results import Results

_MOST_LIMITS_HEIGHT_EMS = 7


class WhatIfView(PlanView):
    """The tab What if: tools for the selected station, beside the draft's figures against the chosen plan's."""

    def __init__(self, results: Results, plan_editor: PlanEditor) -> None:
        super().__init__(results)
        self._plan_editor = plan_editor
        self._equipment: Equipment | None = None
        self._station: Station | None = None
        self.station = ValueComboBox()
        self.opens = ValueComboBox()
        self.level = ValueComboBox()
        self.counts: list[QSpinBox] = []
        self._form = QFormLayout()
        self._form.addRow(tr("Station"), self.station)
        self._form.addRow(tr("Work starts in"), self.opens)
        self._form.addRow(tr("Level"), self.level)
        self.remove = button(tr("Remove"), plan_editor.remove_chosen)
        self.pin = button(tr("Pin"), lambda: self._set_status("required"), tooltip(tr("The next run must build here.")))
        self.ban = button(
            tr("Ban"), lambda: self._set_status("excluded"), tooltip(tr("The next run may not build here."))
        )
        about = tr("Ban this site, and let the sites nearby make up for it. The rest of the plan stays where it is.")
        self.drop = button(tr("Drop this site"), self._drop, tooltip(about))
        self.add = button(tr("Add at a site…"), self._ask_for_site)
        self.resize_all = button(
            tr("Resize all"),
            plan_editor.resize_all,
            tooltip(tr("Give each charging station its best size for the load that it gets.")),
        )
        self.name = QLineEdit(placeholderText=tr("A name for your plan"), maxLength=LONGEST_NAME)
        self.name.setAccessibleName(self.name.placeholderText())
        self.keep = button(
            tr("Keep this plan"),
            results.keep_shown,
            tooltip(tr("It outlives the next run, so that you can compare the two.")),
        )
        self.discard = button(tr("Discard"), results.discard)
        self._year = label(style="faint")
        self.figures = SectionTable(sortable=False)
        self.limits = RemarkList()
        self._lay_out()
        self.station.activated.connect(lambda: results.select_station(self.station.value))
        self.opens.activated.connect(lambda: plan_editor.reschedule(self.station.value, self.opens.value))
        self.level.activated.connect(self._resize)
        self.name.editingFinished.connect(lambda: results.rename(self.name.text().strip()))

    def _lay_out(self) -> None:
        self.limits.setMaximumHeight(_MOST_LIMITS_HEIGHT_EMS * self.fontMetrics().height())
        hint = label(tr("On the map: drag a station to move it, or double-click to add one."), "faint")
        station_buttons = hbox(self.remove, self.pin, self.ban)
        plan_buttons = hbox(self.add, self.resize_all)
        tools = scroll_area(vbox(self._form, self._year, station_buttons, self.drop, plan_buttons, hint, None))
        left = container(vbox((tools, 1), self.name, hbox(self.keep, self.discard)))
        EnterMovesOn(tools)
        left.setMinimumWidth(station_buttons.minimumSize().width() + 2 * tools.verticalScrollBar().sizeHint().width())
        right = vbox(self.limits, (self.figures, 1))
        self.setLayout(hbox((left, 1), (right, 2), margin=4))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Show the limits that this plan breaks, and its figures against those of the chosen plan."""
        results = self.results
        equipment = plan.study.equipment
        if equipment != self._equipment:
            self._offer_designs(equipment)
        sites = SiteNames(plan.study)
        numbers = station_numbers(plan).number
        stations = sorted(results.in_year(plan).plan.stations, key=lambda each: numbers.get(each.site, math.inf))
        self.station.set_items((station.site, sites.label(station, numbers.get(station.site))) for station in stations)
        self.opens.set_items((at, str(year.year)) for at, year in enumerate(plan.study.years))
        self._form.setRowVisible(self.opens, bool(plan.years))
        self._year.setVisible(bool(plan.years))
        if plan.years:
            year = plan.study.years[results.year_in(plan)].year
            self._year.setText(
                tr("Changes hold from {0}. Nothing shrinks, so a smaller size holds before it too.", year)
            )
        before = results.chosen or (results.outcome.nearest_miss if results.outcome else None)
        before_name = title_of(results.plan) if results.plan else tr("Before")
        plans = [before, replace(plan, found_under=before.found_under)] if before else [plan]
        names = [before_name, tr("Your draft")][-len(plans) :]
        self.figures.show_section(options_section(plans, names, language()), currency)
        broken = [("problem", tr_core_with_labels(violation.message), None) for violation in plan.violations]
        self.limits.show_remarks(broken or [("note", tr("Every limit holds."), None)])
        self.keep.setEnabled(bool(results.draft or (results.plan and not results.plan.is_own)))
        self.discard.setEnabled(bool(results.draft or (results.plan and results.plan.is_own)))
        self.name.setEnabled(self.discard.isEnabled())
        self.name.setText(plan.name)
        results.compare_with(before if results.draft else None)

    def show_station(self, plan: Evaluation, station: int | None) -> None:
        """Put the station's design into the form, or disable the form if none is selected."""
        self._station = None if station is None else plan.plan.stations[station]
        self.station.show_value(self._station and self._station.site)
        design = self._station.design if self._station else Design()
        self.level.show_value(design.level)
        shown = self.results.shown
        opens = opening_year(shown, self._station.site) if shown and self._station else None
        self.opens.setCurrentIndex(-1 if opens is None else opens)
        self.opens.setEnabled(opens is not None)
        for widget in (self.level, self.remove, self.pin, self.ban, self.drop):
            widget.setEnabled(station is not None)
        use = plan.study.sites.terms.use[self._station.row] if self._station else None
        for box, charger in zip(self.counts, plan.study.equipment.chargers, strict=True):
            self._form.setRowVisible(box, use in (None, charger.use))
        for box, count in zip(self.counts, design.chargers or [0] * len(self.counts), strict=True):
            box.blockSignals(True)
            box.setValue(count)
            box.blockSignals(False)
            box.setEnabled(station is not None and design.level is None)

    def hideEvent(self, event: QHideEvent) -> None:
        """Take the plan that the draft is compared with off the map."""
        self.results.compare_with(None)

    def _offer_designs(self, equipment: Equipment) -> None:
        self._equipment = equipment
        for box in self.counts:
            self._form.removeRow(box)
        self.counts = [
            with_properties(QSpinBox(maximum=MOST_CHARGERS), keyboardTracking=False) for _ in equipment.chargers
        ]
        for box, charger in zip(self.counts, equipment.chargers, strict=True):
            self._form.addRow(label(charger.name, wrap=False), box)
            box.valueChanged.connect(self._resize)
        levels = [(one.name, one.name) for one in equipment.levels]
        self.level.set_items([(None, tr("From chargers")), *levels] if equipment.chargers else levels)
        self._form.setRowVisible(self.level, bool(equipment.levels))

    def _resize(self) -> None:
        if self._station:
            if self.level.value:
                design = Design(self.level.value)
            else:
                design = Design(chargers=tuple(box.value() for box in self.counts))
            self._plan_editor.resize(self._station.site, design)

    def _set_status(self, status: str) -> None:
        if self._station:
            self._plan_editor.set_status(self._station.site, self._station.position, status)

    def _drop(self) -> None:
        if self._station:
            self._plan_editor.drop(self._station.site, self._station.position)

    def _ask_for_site(self) -> None:
        typed, _ = QInputDialog.getText(self, tr("Add a station"), tr("The id of the site"))
        if site := typed.strip():
            self._plan_editor.add(site)
