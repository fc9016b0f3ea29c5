"""Choosing which year of a plan is on show."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.schedule import builds_in
from ui.window.common.translation import tr
from ui.window.common.widgets import hbox, label, with_properties
from ui.window.state.results import Results

_ROOM_FOR_COUNTS_CHARS = 22
"""Fixed, so that the slider keeps its length while it is dragged."""


class YearSlider(QWidget):
    """A step for each listed year, beside what is built in it. It is hidden with no Years."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self.slider = with_properties(
            QSlider(Qt.Orientation.Horizontal),
            accessibleName=tr("Year"),
            pageStep=1,
            tickInterval=1,
            tickPosition=QSlider.TickPosition.TicksBelow,
        )
        self.year = label(style="bold", wrap=False)
        self.counts = label(wrap=False)
        self.counts.setFixedWidth(_ROOM_FOR_COUNTS_CHARS * self.fontMetrics().horizontalAdvance("0"))
        self._ends = label(style="faint", wrap=False), label(style="faint", wrap=False)
        self.setLayout(hbox(self._ends[0], (self.slider, 1), self._ends[1], self.year, self.counts))
        self.slider.valueChanged.connect(results.show_year)
        self.hide()

    def show_plan(self, plan: Evaluation | None) -> None:
        """Offer this plan's years."""
        self.setVisible(bool(plan and plan.years))
        if plan and plan.years:
            at = self._results.year_in(plan)
            self.slider.blockSignals(True)
            self.slider.setMaximum(len(plan.years) - 1)
            self.slider.setValue(at)
            self.slider.blockSignals(False)
            are_new = [build.before is None for build in builds_in(plan, at)]
            for end, year in zip(self._ends, (plan.study.years[0], plan.study.years[-1]), strict=True):
                end.setText(f"{year.year}  ")
            self.year.setText(str(plan.study.years[at].year))
            self.counts.setText(tr("{0} new, {1} enlarged", are_new.count(True), are_new.count(False)))
