"""Choosing a solver, its parameters, the seed and the time."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFormLayout, QGridLayout, QSpinBox, QWidget

from evplanner.model.study import Study
from solvers.analyses.experiments.runs import SolverConfig
from solvers.interface.parameters import declared
from solvers.registry import SOLVERS
from ui.window.common.translation import tooltip, tr, tr_core
from ui.window.common.widgets import ValueComboBox, check_box, clear_layout, container, hbox, label
from ui.window.data.editors import Editor
from ui.window.state.jobs import Runner

LARGEST_SEED = 999_999_999
# A budget's amount is in seconds or in iterations.
_LARGEST_BUDGET = 1_000_000
_DEFAULT_SINGLE_RUN_BUDGET = 10
_DEFAULT_MANY_RUNS_BUDGET = 2
_PARAMETERS_A_ROW = 3


class BudgetRow(QWidget):
    """How long a run lasts: seconds, iterations or, if `may_settle`, until the search has settled."""

    def __init__(self, may_settle: bool = True) -> None:
        super().__init__()
        kinds = [("seconds", tr("Seconds")), ("iterations", tr("Iterations"))]
        if may_settle:
            kinds.insert(0, ("", tr("Until it has settled")))
        self.kind = ValueComboBox(kinds, min_chars=14 if may_settle else 8)
        default = _DEFAULT_SINGLE_RUN_BUDGET if may_settle else _DEFAULT_MANY_RUNS_BUDGET
        self.amount = QSpinBox(minimum=1, maximum=_LARGEST_BUDGET, value=default)
        self.kind.setToolTip(
            tooltip(tr("With the same seed and the same number of iterations, a run repeats exactly."))
        )
        self.amount.setEnabled(not may_settle)
        self.kind.currentIndexChanged.connect(lambda: self.amount.setEnabled(bool(self.kind.value)))
        self.setLayout(hbox(self.kind, self.amount))

    def config(self, solver: str, parameters: dict[str, Any]) -> SolverConfig:
        """The solver with this budget and a copy of its parameters, ready to run."""
        seconds = self.amount.value() if self.kind.value == "seconds" else None
        iterations = self.amount.value() if self.kind.value == "iterations" else None
        return SolverConfig(solver, seconds, iterations, dict(parameters))


class SolverForm(QWidget):
    """The choice of solver, with its budget, seed and parameters. It says when a solver cannot take the study."""

    changed = Signal()
    """`fits` may have changed."""

    def __init__(self) -> None:
        super().__init__()
        self.parameters: dict[str, dict[str, Any]] = {name: {} for name in SOLVERS}
        """By solver, the parameters that the user has set. The others keep their defaults."""
        self.editors: dict[str, Editor] = {}
        self._refusals: dict[str, str] = {}
        self._has_several = False
        self._refusal_checker = Runner(self)
        self._refusal_checker.finished.connect(self._show_refusals)
        self.solver = ValueComboBox(
            (name, tr("{0}: {1}", name, tr_core(solver.purpose))) for name, solver in SOLVERS.items()
        )
        self.budget = BudgetRow()
        self.seed = QSpinBox(maximum=LARGEST_SEED, value=1)
        self.seed.setToolTip(tooltip(tr("Another seed makes other random choices.")))
        self.remark = label(style="faint")
        self.refusal = label(style="error")
        self.more = check_box(tr("Parameters"))
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._fold = container(self._grid)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Solver"), self.solver)
        seed_title = label(f"   {tr('Seed')}", wrap=False)
        form.addRow(tr("Time"), hbox(self.budget, seed_title, self.seed, None, self.more))
        for widget in (self._fold, self.remark, self.refusal):
            form.addRow(widget)
        self._fold.hide()
        self.more.toggled.connect(self._fold.setVisible)
        self.solver.currentIndexChanged.connect(self._show_solver)
        self._show_solver()

    @property
    def fits(self) -> bool:
        """Whether the chosen solver can take the study. It counts as true until the check has ended."""
        return self.solver.value not in self._refusals

    def config(self) -> SolverConfig:
        """The chosen solver with its budget and parameters, ready to run."""
        return self.budget.config(self.solver.value, self.parameters[self.solver.value])

    def show_study(self, study: Study) -> None:
        """Find out in the background which solvers cannot take this study, and grey them out."""
        self._refusals = {}
        self._has_several = len(study.settings.objectives) > 1
        self._refusal_checker.start_after_painting(lambda _: _refusals_of(study))

    def _show_refusals(self, refusals: dict[str, str]) -> None:
        self._refusals = refusals
        for at, name in enumerate(SOLVERS):
            colour = QColor("gray") if name in refusals else None
            tip = tooltip(tr_core(refusals.get(name, "")))
            self.solver.setItemData(at, colour, Qt.ItemDataRole.ForegroundRole)
            self.solver.setItemData(at, tip, Qt.ItemDataRole.ToolTipRole)
        self._say_how_it_fits()

    def _say_how_it_fits(self, complaint: str = "") -> None:
        name = self.solver.value
        refusal = complaint
        if not self.fits:
            refusal = tr("{0} cannot take this study: {1}", name, tr_core(self._refusals[name]))
        remark = ""
        if SOLVERS[name].one_objective and self._has_several:
            remark = tr("It takes one objective, so it will minimise the total cost.")
        for widget, text in ((self.refusal, refusal), (self.remark, remark)):
            widget.setText(text)
            widget.setVisible(bool(text))
        self.changed.emit()

    def _show_solver(self) -> None:
        clear_layout(self._grid)
        self.editors = {name: Editor(field) for name, field in declared(SOLVERS[self.solver.value].parameters).items()}
        for at, (name, editor) in enumerate(self.editors.items()):
            editor.setToolTip(tooltip(tr_core(editor.field.help)))
            editor.show_value(self.parameters[self.solver.value].get(name))
            editor.entered.connect(partial(self._set, name))
            editor.refused.connect(partial(self._refuse, name))
            row, place = divmod(at, _PARAMETERS_A_ROW)
            self._grid.addWidget(label(tr_core(editor.field.label), wrap=False), row, 2 * place)
            self._grid.addWidget(editor, row, 2 * place + 1)
        self._say_how_it_fits()

    def _set(self, name: str, value: Any) -> None:
        given = self.parameters[self.solver.value]
        given.pop(name, None)
        if value is not None:
            given[name] = value
        self._say_how_it_fits()

    def _refuse(self, name: str, reason: str) -> None:
        self.editors[name].show_value(self.parameters[self.solver.value].get(name))
        self._say_how_it_fits(reason)


def _refusals_of(study: Study) -> dict[str, str]:
    """Why each solver that cannot take the study refuses it, by the solver's name."""
    reasons = {name: solver.refusal(study) for name, solver in SOLVERS.items()}
    return {name: reason for name, reason in reasons.items() if reason}
