"""The solver's form, and the search as it goes."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from evplanner.outcome import Outcome
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.gap import gap_of, gap_text, is_loose, least_total_cost
from solvers.interface.solver import Progress
from ui.window.common.translation import tooltip, tr, tr_core
from ui.window.common.widgets import check_box, label, vbox
from ui.window.results.front_plot import FrontPlot
from ui.window.run.convergence import ConvergencePlot
from ui.window.run.solver_form import SolverForm
from ui.window.state.document import Document
from ui.window.state.results import Results
from ui.window.state.search import Search

_REFRESH_INTERVAL_MS = 200
"""During a search, the plots are drawn at most this often."""


class RunPage(QWidget):
    """The page Run: the solver's form, a line of status, and live plots of convergence and of the front."""

    def __init__(self, document: Document, results: Results, search: Search) -> None:
        super().__init__()
        self._document = document
        self._search = search
        self._updates: list[Progress] = []
        self.form = SolverForm()
        self.stay_close = check_box(tr("Stay close to the plan on show"))
        self.stay_close.setToolTip(
            tooltip(
                tr("Keep its sites, and add others if there is money for them."),
                tr("If it costs more than the limits now allow, choose among its sites and add none."),
            )
        )
        self.stay_close.hide()
        self.status = label(style="bold")
        self.convergence = ConvergencePlot()
        self.front = FrontPlot()
        self.setLayout(vbox(self.form, self.stay_close, self.status, (self.convergence, 1), (self.front, 1)))
        self._throttle = QTimer(self, singleShot=True, interval=_REFRESH_INTERVAL_MS)
        self._throttle.timeout.connect(self._show_updates)
        document.opened.connect(lambda: self._restart(tr("Press Run to search for plans.")))
        document.checked.connect(lambda: self.form.show_study(document.study) if document.study else None)
        search.began.connect(lambda: self._restart(tr("Searching…")))
        search.progressed.connect(self._gather)
        search.finished.connect(self._show_end)
        search.failed.connect(lambda: self._restart(tr("Press Run to search for plans.")))
        for widget in (self.form, self.stay_close):
            search.busy_changed.connect(widget.setDisabled)
        results.shown_changed.connect(lambda: self._offer_closeness(results.draft or results.chosen))

    def _offer_closeness(self, plan: Evaluation | None) -> None:
        is_possible = plan is not None and not plan.study.anywhere
        self.stay_close.setVisible(is_possible)
        self.stay_close.setChecked(is_possible and self.stay_close.isChecked())

    def run(self) -> None:
        """Start a search with the form's solver, budget and seed."""
        self._search.run(self.form.config(), self.form.seed.value(), self.stay_close.isChecked())

    def showEvent(self, event: QShowEvent) -> None:
        """Plot the progress that has come since the last refresh."""
        self._show_updates()

    def _restart(self, status: str) -> None:
        self._updates = []
        self.status.setText(status)
        self.convergence.restart()
        self.front.show_plans([])

    def _gather(self, updates: Sequence[Progress]) -> None:
        self._updates += updates
        if not self._throttle.isActive():
            self._throttle.start()

    def _show_updates(self) -> None:
        updates = self._updates
        self._updates = []
        if not updates:
            return
        self.convergence.follow(updates)
        last = updates[-1]
        self.front.show_plans(last.plans)
        text = tr("Plans so far: {0}, after {1:.0f} s.", len(last.plans), last.seconds)
        proof = ""
        if last.plans:
            gap = gap_of(least_total_cost(last.plans), last.bound)
            if gap is not None and not is_loose(least_total_cost(last.plans), last.bound):
                proof = tr("The cheapest is proven within {0} of the best possible.", gap_text(gap))
        self.status.setText(tr_core(last.message) or f"{text} {proof}")

    def _show_end(self, outcome: Outcome) -> None:
        self._updates.append(Progress(outcome.seconds, 1.0, outcome.evaluations, outcome.bound))
        self._show_updates()
        text = tr("Plans found: {0}, in {1:.1f} s.", len(outcome.plans), outcome.seconds)
        proof = tr_core(outcome.proof) if outcome.plans else ""
        self.status.setText(f"{text} {proof}")
