"""Choosing a solver, and starting and stopping it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QLabel, QProgressBar, QSpinBox, QStyle, QToolBar

from evplanner.model.study import Study
from evplanner.outcome import Outcome
from solvers import solve
from solvers.interface import Progress
from solvers.registry import SOLVERS
from ui.window.jobs import Job, Runner


class RunControls(QToolBar):
    def __init__(self) -> None:
        super().__init__("Search", movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.runner = Runner(self)
        self.solver = QComboBox()
        for index, solver in enumerate(SOLVERS.values()):
            self.solver.addItem(solver.name)
            self.solver.setItemData(index, solver.purpose, Qt.ItemDataRole.ToolTipRole)
        self.seconds = QSpinBox(maximum=36_000, singleStep=5, suffix=" s")
        self.seconds.setSpecialValueText("until settled")
        self.seed = QSpinBox(maximum=9999, value=1)
        self.seed.setToolTip("Another seed makes other random choices.")
        for label, widget in (("Solver", self.solver), ("Time", self.seconds), ("Seed", self.seed)):
            self.addWidget(QLabel(f"  {label} "))
            self.addWidget(widget)
        self.run = QAction(self.style().standardIcon(QStyle.StandardPixmap.SP_MediaPlay), "Run", self)
        self.stop = QAction(self.style().standardIcon(QStyle.StandardPixmap.SP_MediaStop), "Stop", self)
        self.run.setShortcut("F5")
        self.stop.setShortcut("Shift+F5")
        self.addActions([self.run, self.stop])
        self.bar = QProgressBar()
        self.bar.setMaximumWidth(160)
        self._bar_slot = self.addWidget(self.bar)
        self.stop.triggered.connect(self.runner.stop)
        self.runner.progressed.connect(self._show_progress)
        self.runner.busy_changed.connect(self._show_busy)
        self._show_busy(False)

    def start(self, study: Study) -> None:
        name, seed, seconds = self.solver.currentText(), self.seed.value(), self.seconds.value() or None

        def work(job: Job) -> Outcome:
            return solve(study, name, seed=seed, seconds=seconds, stop=job.stop, progress=job.news.append)

        self.runner.start(work)

    def _show_busy(self, busy: bool) -> None:
        self.stop.setEnabled(busy)
        self._bar_slot.setVisible(busy)
        self.bar.setValue(0)

    def _show_progress(self, news: Sequence[Progress]) -> None:
        self.bar.setValue(round(100 * news[-1].done))
