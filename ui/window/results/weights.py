"""The ranking's method and weights. Moving one ranks the plans again at once."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSlider, QWidget

from evplanner.outcome import Outcome, with_weight
from evplanner.schema.metrics import METRICS
from ui.window.common.widgets import Choice, across, button, down, label, tuned
from ui.window.common.words import as_tip, said, tr
from ui.window.state.results import Results

_STEPS = 1000


class Weights(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._names = results, list[str]()
        self.method = Choice([("entropy", tr("Weighted sum")), ("topsis", "TOPSIS")], 11)
        self.method.setAccessibleName(tr("Ranking method"))
        tip = tr("Entropy weights come from the plans: the more an objective tells them apart, the more it counts.")
        self.reset = button("", lambda: results.rank_by(self.method.value, None), as_tip(tip))
        self.sliders = [
            tuned(QSlider(Qt.Orientation.Horizontal), maximum=_STEPS, singleStep=10, pageStep=100) for _ in range(3)
        ]
        self._labels, grid = [label(wrap=False) for _ in self.sliders], QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(14)
        for at, (text, slider) in enumerate(zip(self._labels, self.sliders, strict=True)):
            text.setMinimumWidth(1)
            grid.addWidget(text, 0, at)
            grid.addWidget(slider, 1, at)
            slider.valueChanged.connect(partial(self._move, at))
        self._grid = grid
        self.setLayout(across((grid, 1), down(across(self.reset, self.method))))
        self.method.activated.connect(
            lambda: results.rank_by(self.method.value, results.outcome.own_weights if results.outcome else None)
        )

    def show_outcome(self, outcome: Outcome) -> None:
        self._names = list(outcome.weights)
        self.setVisible(len(self._names) > 1 and len(outcome.plans) > 1)
        self.method.show_value(outcome.method)
        self.reset.setText(tr("Back to entropy weights") if outcome.own_weights else tr("Entropy weights"))
        self.reset.setMinimumWidth(self.fontMetrics().horizontalAdvance(tr("Back to entropy weights")) + 20)
        self.reset.setFlat(not outcome.own_weights)
        for at, (text, slider) in enumerate(zip(self._labels, self.sliders, strict=True)):
            text.setVisible(is_used := at < len(self._names))
            slider.setVisible(is_used)
            self._grid.setColumnStretch(at, is_used)
            if is_used:
                title, weight = said(METRICS[self._names[at]].label), outcome.weights[self._names[at]]
                text.setText(f"{title} {weight:.1%}")
                slider.setAccessibleName(title)
                slider.blockSignals(True)
                slider.setValue(round(weight * _STEPS))
                slider.blockSignals(False)

    def _move(self, at: int, value: int) -> None:
        if outcome := self._results.outcome:
            self._results.rank_by(self.method.value, with_weight(outcome.weights, self._names[at], value / _STEPS))
