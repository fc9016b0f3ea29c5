"""Choosing a solver, its parameters, the seed and the time."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFormLayout, QGridLayout, QSpinBox, QWidget

from evplanner.model.study import Study
from solvers.experiments.runs import Entrant
from solvers.parameters import declared
from solvers.registry import SOLVERS
from ui.window.common.widgets import Choice, across, empty, holder, label, tick
from ui.window.common.words import as_tip, said, tr
from ui.window.data.editors import Editor
from ui.window.state.jobs import Runner


class BudgetRow(QWidget):
    def __init__(self, may_settle: bool = True) -> None:
        super().__init__()
        kinds = [("", tr("Until it has settled"))] * may_settle + [
            ("seconds", tr("Seconds")),
            ("iterations", tr("Iterations")),
        ]
        self.kind, self.amount = (
            Choice(kinds, 14 if may_settle else 8),
            QSpinBox(minimum=1, maximum=1_000_000, value=10 if may_settle else 2),
        )
        self.kind.setToolTip(as_tip(tr("With the same seed and the same number of iterations, a run repeats exactly.")))
        self.amount.setEnabled(not may_settle)
        self.kind.currentIndexChanged.connect(lambda: self.amount.setEnabled(bool(self.kind.value)))
        self.setLayout(across(self.kind, self.amount))

    def entrant(self, solver: str, parameters: dict[str, Any]) -> Entrant:
        seconds, iterations = (
            self.amount.value() if self.kind.value == kind else None for kind in ("seconds", "iterations")
        )
        return Entrant(solver, seconds, iterations, dict(parameters))


class SolverForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.parameters: dict[str, dict[str, Any]] = {name: {} for name in SOLVERS}
        self.editors: dict[str, Editor] = {}
        self._refusals, self._has_several = dict[str, str](), False
        self._judge = Runner(self)
        self._judge.finished.connect(self._show_refusals)
        self.solver = Choice((name, tr("{0}: {1}", name, said(solver.purpose))) for name, solver in SOLVERS.items())
        self.budget, self.seed = BudgetRow(), QSpinBox(maximum=999_999_999, value=1)
        self.seed.setToolTip(as_tip(tr("Another seed makes other random choices.")))
        self.remark, self.refusal, self.more = label(look="faint"), label(look="bad"), tick(tr("Parameters"))
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._fold, form = holder(self._grid), QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Solver"), self.solver)
        form.addRow(tr("Time"), across(self.budget, label(f"   {tr('Seed')}", wrap=False), self.seed, None, self.more))
        for widget in (self._fold, self.remark, self.refusal):
            form.addRow(widget)
        self._fold.hide()
        self.more.toggled.connect(self._fold.setVisible)
        self.solver.currentIndexChanged.connect(self._show_solver)
        self._show_solver()

    @property
    def fits(self) -> bool:
        return self.solver.value not in self._refusals

    def entrant(self) -> Entrant:
        return self.budget.entrant(self.solver.value, self.parameters[self.solver.value])

    def show_study(self, study: Study) -> None:
        self._refusals, self._has_several = {}, len(study.settings.objectives) > 1
        self._judge.start_after_painting(
            lambda _: {name: why for name, solver in SOLVERS.items() if (why := solver.refusal(study))}
        )

    def _show_refusals(self, refusals: dict[str, str]) -> None:
        self._refusals = refusals
        for at, name in enumerate(SOLVERS):
            self.solver.setItemData(
                at, QColor("gray") if name in self._refusals else None, Qt.ItemDataRole.ForegroundRole
            )
            self.solver.setItemData(at, as_tip(said(self._refusals.get(name, ""))), Qt.ItemDataRole.ToolTipRole)
        self._say_how_it_fits()

    def _say_how_it_fits(self, complaint: str = "") -> None:
        name = self.solver.value
        refusal = (
            tr("{0} cannot take this study: {1}", name, said(self._refusals[name])) if not self.fits else complaint
        )
        remark = tr("It takes one objective, so it will minimise the total cost.") * (
            SOLVERS[name].one_objective and self._has_several
        )
        for widget, text in ((self.refusal, refusal), (self.remark, remark)):
            widget.setText(text)
            widget.setVisible(bool(text))
        self.changed.emit()

    def _show_solver(self) -> None:
        empty(self._grid)
        self.editors = {name: Editor(field) for name, field in declared(SOLVERS[self.solver.value].parameters).items()}
        for at, (name, editor) in enumerate(self.editors.items()):
            editor.setToolTip(as_tip(said(editor.field.help)))
            editor.show_value(self.parameters[self.solver.value].get(name))
            editor.entered.connect(partial(self._set, name))
            editor.refused.connect(partial(self._refuse, name))
            self._grid.addWidget(label(said(editor.field.label), wrap=False), at // 3, 2 * (at % 3))
            self._grid.addWidget(editor, at // 3, 2 * (at % 3) + 1)
        self._say_how_it_fits()

    def _set(self, name: str, value: Any) -> None:
        given = self.parameters[self.solver.value]
        given.pop(name, None)
        given |= {} if value is None else {name: value}
        self._say_how_it_fits()

    def _refuse(self, name: str, reason: str) -> None:
        self.editors[name].show_value(self.parameters[self.solver.value].get(name))
        self._say_how_it_fits(reason)
