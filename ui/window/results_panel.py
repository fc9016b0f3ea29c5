"""The map, the plots and the ranked table. Choosing a plan in one shows it in the others."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QHeaderView, QLabel, QSplitter, QTableView, QVBoxLayout, QWidget

from evplanner.outcome import Outcome
from solvers.interface import Progress
from ui.window.map_view import MapView
from ui.window.plots import ConvergencePlot, FrontPlot
from ui.window.ranking_model import RankingModel


def split(direction: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    splitter = QSplitter(direction, childrenCollapsible=False)
    for index, (widget, share) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, share)
    splitter.setSizes([1000 * share for _, share in parts])
    return splitter


class ResultsPanel(QWidget):
    plan_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        self.map, self.convergence, self.front = MapView(), ConvergencePlot(), FrontPlot()
        self.caption = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.method = QComboBox()
        self.method.addItem("Weighted sum", "entropy")
        self.method.addItem("TOPSIS", "topsis")
        self.method.activated.connect(lambda: self.show_outcome(self.outcome))
        self._model, self.table = RankingModel(self), QTableView()
        self.table.setModel(self._model)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.selectionModel().currentRowChanged.connect(lambda index, _: self._show_plan(index.row()))
        self.front.picked.connect(self.table.selectRow)

        ranking, heading = QWidget(), QHBoxLayout()
        heading.addWidget(self.caption, 1)
        heading.addWidget(self.method)
        below = QVBoxLayout(ranking)
        below.setContentsMargins(0, 0, 0, 0)
        below.addLayout(heading)
        below.addWidget(self.table)
        plots = split(Qt.Orientation.Vertical, (self.convergence, 1), (self.front, 1))
        above = split(Qt.Orientation.Horizontal, (self.map, 5), (plots, 3))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(split(Qt.Orientation.Vertical, (above, 2), (ranking, 1)))
        self.clear()

    def clear(self, caption: str = "Press Run to search for plans.") -> None:
        self.show_outcome(None)
        self.convergence.restart()
        self.caption.setText(caption)

    def follow(self, news: Sequence[Progress]) -> None:
        self.convergence.follow(news)
        if plans := news[-1].plans:
            self.front.show_plans(plans)
            self.map.show_plan(min(plans, key=lambda plan: plan.metrics["total_cost"]))

    def show_outcome(self, outcome: Outcome | None) -> None:
        self.outcome = outcome and outcome.ranked_by(self.method.currentData())
        self._model.show_outcome(self.outcome)
        self.method.setEnabled(bool(outcome and outcome.plans))
        if self.outcome and self.outcome.plans:
            self.caption.setText(f"{self.outcome.basis} {self.outcome.proof}")
            self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
            self.table.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
            self.table.selectRow(0)
        else:
            self.caption.setText("No plan holds every limit." if outcome else "")
            self.front.show_plans([])
            self.map.show_plan(outcome.nearest_miss if outcome else None)

    def _show_plan(self, row: int) -> None:
        if self.outcome and row >= 0:
            self.front.show_plans([plan.evaluation for plan in self.outcome.plans], row)
            self.map.show_plan(self.outcome.plans[row].evaluation)
            self.plan_chosen.emit(self.outcome.plans[row])
