"""The views that set plans side by side: their settings and figures, their stations, and their maps."""

from dataclasses import replace

import numpy as np
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QGridLayout, QInputDialog, QWidget

from evplanner.building.options import differences_between, has_other_settings
from evplanner.export.map.scene import Question
from evplanner.export.option_sections import options_section, station_differences
from evplanner.outcome import Outcome, RankedPlan
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import language, tooltip, tr
from ui.window.common.widgets import ValueComboBox, button, clear_layout, hbox, label, vbox
from ui.window.map.view import MapView
from ui.window.results.plan_editor import PlanEditor
from ui.window.results.plan_view import PlanView
from ui.window.results.station_views import StationList
from ui.window.state.results import Results

LONGEST_NAME = 40
_MOST_MAPS = 4
_MAPS_ABREAST = 2
_LEAST_MAP_PX = 110


def title_of(plan: RankedPlan) -> str:
    """Return what the user calls a plan, or else its number."""
    return plan.evaluation.name or tr("Plan {0}", plan.rank)


def keep_as_option(results: Results, parent: QWidget) -> None:
    """Ask for a name, and keep the plan on show under it. If it is kept already, only rename it."""
    if shown := results.draft or results.chosen:
        question = tr("A name for this plan, such as “Full budget”")
        name, is_given = QInputDialog.getText(
            parent, tr("Keep as an option"), question, text=shown.name or results.free_name
        )
        if is_given:
            results.keep_shown(name.strip()[:LONGEST_NAME])


def _side_by_side(results: Results, plan: Evaluation) -> dict[Evaluation, str]:
    """The plan that the others are counted against, then the plan on show, and then the other options."""
    titles = {each.evaluation: title_of(each) for each in results.plans}
    others = [each.evaluation for each in results.plans if each.is_own and each.evaluation is not plan]
    first = results.baseline_for(plan)
    return {each: titles.get(each, tr("Your draft")) for each in (*filter(None, [first]), plan, *others)}


class OptionsView(PlanView):
    """The settings and the figures of the plan on show and of each option, against those of one plan."""

    question = Question.CHANGES

    def __init__(self, results: Results, plan_editor: PlanEditor) -> None:
        super().__init__(results)
        self.other = ValueComboBox(min_chars=14)
        self.figures = SectionTable(sortable=False)
        self.note = label(style="faint")
        about = tr("Put back the settings, years, targets and chargers that the plan on show was found under.")
        self.restore = button(tr("Use this option's settings"), plan_editor.restore_settings, tooltip(about))
        self.discard = button(tr("Discard this option"), results.discard)
        heading = hbox(label(tr("Compare with"), wrap=False), self.other, None, self.restore, self.discard)
        self.setLayout(vbox(heading, (self.figures, 1), self.note, margin=4))
        self.other.activated.connect(lambda: results.count_against(self.other.value))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Compare this plan with the one that the user chose, and with every option, here and on the map."""
        results = self.results
        plans = _side_by_side(results, plan)
        self.other.set_items((each.evaluation, title_of(each)) for each in results.plans if each.evaluation is not plan)
        self.other.show_value(results.baseline_for(plan))
        self.figures.show_section(options_section(list(plans), list(plans.values()), language()), currency)
        note = tr("To compare, keep this plan as an option, change a setting such as the budget, and run again.")
        if differences_between(list(plans)):
            note = tr("The rows in bold are the settings that each was found under. All are scored on today's figures.")
        means = tr("Shares and yearly figures are means over the years.") if plan.years else ""
        self.note.setText(f"{note} {means}")
        self.restore.setVisible(has_other_settings(plan))
        self.discard.setVisible(bool(results.plan and results.plan.is_own and not results.draft))
        results.compare_with(results.baseline_for(plan))

    def hideEvent(self, event: QHideEvent) -> None:
        """Take the other plan off the map."""
        self.results.compare_with(None)


class DifferencesView(StationList):
    """The sites at which those plans differ."""

    question = Question.CHANGES

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.setLayout(vbox((self.table, 1), self.note, margin=4))

    def applies_to(self, outcome: Outcome) -> bool:
        """Return whether there is a plan to compare with."""
        return len(outcome.every_plan) > 1

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """List the sites gained and lost first, and then those whose size or year differs."""
        plans = _side_by_side(self.results, plan)
        section, stations = station_differences(list(plans), list(plans.values()))
        passing = np.logical_or.reduce([self.results.wanted.passes(each, stations) for each in plans])
        self.show_rows(section, stations, passing, range(len(stations)))
        self.results.compare_with(self.results.baseline_for(plan))

    def hideEvent(self, event: QHideEvent) -> None:
        """Take the other plan off the map."""
        self.results.compare_with(None)


class MapsView(PlanView):
    """A small map of each of those plans, with the stations that it gains and loses against the first."""

    def __init__(self, results: Results, main_map: MapView) -> None:
        super().__init__(results)
        self._main_map = main_map
        self.maps: list[MapView] = []
        self._grid = QGridLayout(self)

    def applies_to(self, outcome: Outcome) -> bool:
        """Return whether there is a plan to compare with, and the study has coordinates."""
        return len(outcome.every_plan) > 1 and bool(outcome.study.axes)

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Draw the first few."""
        clear_layout(self._grid)
        self.maps = []
        ground = self._main_map.scene
        plans = _side_by_side(self.results, plan)
        for at, (each, title) in enumerate(list(plans.items())[: _MOST_MAPS if ground else 0]):
            assert ground
            view = MapView(legend_lines=1)
            view.setMinimumSize(_LEAST_MAP_PX, _LEAST_MAP_PX)
            view.setAccessibleName(title)
            view.hidden = {"names", "districts", "demand"}
            first = self.results.in_year(next(iter(plans)))
            view.show_scene(replace(ground, whole=each, question=Question.CHANGES, compared=first, violations=()))
            self.maps.append(view)
            self._grid.addLayout(vbox(label(title, "bold"), (view, 1)), *divmod(at, _MAPS_ABREAST))
