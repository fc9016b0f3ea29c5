"""What each analysis asks. A form's `task` is called in the window's thread, and what it returns in a worker."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QListWidget, QListWidgetItem, QSpinBox, QWidget

from evplanner.building.scenarios import CHANGES, scenarios_over
from evplanner.errors import InputError
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.report import Report
from evplanner.schema.units import shown_unit
from solvers.analyses.experiments.demand_draws import MOST_DRAWS, Draws
from solvers.analyses.experiments.runs import MOST_RUNS, seeds_from
from solvers.analyses.experiments.stress import stress
from solvers.analyses.experiments.sweep import own_scenarios, sweep
from solvers.analyses.experiments.worker_pool import WorkerPool
from solvers.registry import SOLVERS
from ui.window.common.theme import CHECK_BOX_STYLE
from ui.window.common.translation import tooltip, tr, tr_core
from ui.window.common.widgets import ValueComboBox, label
from ui.window.run.solver_form import LARGEST_SEED, BudgetRow, SolverForm
from ui.window.state.results import Results

Task = Callable[[WorkerPool], Report]
"""An analysis with its inputs bound, ready to run in a worker."""
_MOST_DEVIATION_PERCENT = 99
_DEFAULT_COMPARISON_RUNS = 10
_DEFAULT_PAPER_RUNS = 20
_MOST_ROWS_SHOWN = 12
_MOST_AUTO_SECONDS = 3600


class Form(QWidget):
    """The inputs of one kind of analysis, under a line that says what it does."""

    needs_study = True
    """Whether `task` uses its study. If not, it may start while the study has a problem."""

    def __init__(self, title: str, about: str) -> None:
        super().__init__()
        self.title = title
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.rows.addRow(label(about, "faint"))

    def task(self, study: Study) -> Task:
        """Read the form, and return the work to do. Input that cannot be used raises InputError."""
        raise NotImplementedError


class CheckList(QListWidget):
    """A list of names with a check box each. `tips` gives the names, and the tooltip of each."""

    def __init__(self, tips: dict[str, str], checked: Sequence[str]) -> None:
        super().__init__()
        self.setStyleSheet(CHECK_BOX_STYLE)
        self.offer(tips, checked)

    def offer(self, tips: dict[str, str], checked: Sequence[str]) -> None:
        """Replace the names."""
        self.clear()
        for name, tip in tips.items():
            item = QListWidgetItem(name, self)
            item.setToolTip(tooltip(tip))
            item.setCheckState(Qt.CheckState.Checked if name in checked else Qt.CheckState.Unchecked)
        self.setFixedHeight(max(self.sizeHintForRow(0), 0) * min(len(tips), _MOST_ROWS_SHOWN) + 6)

    def ticked(self) -> list[str]:
        """Return the names that are checked, which may be none."""
        items = [self.item(row) for row in range(self.count())]
        return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]

    def checked(self) -> list[str]:
        """The names that are checked. If none is, InputError asks for one."""
        names = self.ticked()
        if not names:
            raise InputError(tr("Tick at least one."))
        return names


class StressForm(Form):
    """Asks how far demand may be off, and for how many random draws."""

    needs_study = False

    def __init__(self, results: Results) -> None:
        super().__init__(
            tr("Stress test"),
            tr("How the plans of the last run fare if demand turns out higher, lower, or somewhere else."),
        )
        self._results = results
        usual = Draws()
        self.draws = QSpinBox(minimum=1, maximum=MOST_DRAWS, value=usual.count)
        self.swing = QSpinBox(maximum=_MOST_DEVIATION_PERCENT, suffix="%", prefix="±", value=round(100 * usual.swing))
        self.shift = QSpinBox(maximum=_MOST_DEVIATION_PERCENT, suffix="%", prefix="±", value=round(100 * usual.shift))
        self.seed = QSpinBox(maximum=LARGEST_SEED, value=usual.seed)
        for text, box in (
            (tr("All demand"), self.swing),
            (tr("Each district"), self.shift),
            (tr("Draws"), self.draws),
            (tr("Seed"), self.seed),
        ):
            self.rows.addRow(text, box)

    def task(self, study: Study) -> Task:
        """A stress test of the last run's plans, which must be up to date."""
        outcome: Outcome | None = self._results.outcome
        if not outcome or not outcome.every_plan:
            raise InputError(tr("There are no plans to test yet. Press Run first."))
        if self._results.is_stale:
            raise InputError(tr("The plans are out of date. Press Run first."))
        draws = Draws(self.draws.value(), self.swing.value() / 100, self.shift.value() / 100, self.seed.value())
        return lambda pool: stress(pool, outcome, draws)


class SweepForm(Form):
    """Asks for a setting and its values, or takes the study's own scenarios."""

    def __init__(self, solver: SolverForm) -> None:
        super().__init__(
            tr("Scenarios"),
            tr(
                "How the best plan moves with one setting, or between the scenarios of the sheet Scenarios. "
                "It uses the solver of the page Run."
            ),
        )
        self._solver = solver
        self.values = QLineEdit(placeholderText="10; 20; 30")
        self.budget = BudgetRow()
        settings = [(name, tr_core(field.label)) for name, field in CHANGES.items() if name != "format"]
        self.setting = ValueComboBox([(None, tr("The sheet Scenarios")), *settings])
        for text, widget in ((tr("Vary"), self.setting), (tr("Values"), self.values), (tr("Each run"), self.budget)):
            self.rows.addRow(text, widget)
        self.values.setEnabled(False)
        self.values.setToolTip(tooltip(tr("Put a semicolon between values.")))
        self.setting.currentIndexChanged.connect(lambda at: self.values.setEnabled(at > 0))

    def task(self, study: Study) -> Task:
        """A run for each scenario, with the solver, parameters and seed of the page Run."""
        name = self._solver.solver.value
        # Chinese keyboards type a full-width semicolon.
        text = self.values.text().replace("\uff1b", ";")
        if self.setting.value and ";" not in text:
            raise InputError(tr("Enter two values or more, with a semicolon between them."))
        if not self.setting.value and not study.scenarios:
            raise InputError(tr("The sheet Scenarios is empty. Fill it, or choose a setting to vary."))
        if self.setting.value:
            declared = CHANGES[self.setting.value].unit
            unit = shown_unit(declared, study.settings.units)
            values = [unit.entered(each) if each.strip()[-1:].isdigit() else each for each in text.split(";")]
            scenarios = scenarios_over(study, self.setting.value, values)
        else:
            scenarios = own_scenarios(study)
        config = self.budget.config(name, self._solver.parameters[name])
        seed = self._solver.seed.value()
        return lambda pool: sweep(pool, study, scenarios, config, seed)


class CompareForm(Form):
    """Asks which solvers to compare, over how many seeds, and how long each run takes."""

    def __init__(self, solver: SolverForm) -> None:
        super().__init__(
            tr("Compare solvers"), tr("Each solver runs with many seeds, and with its parameters from the page Run.")
        )
        self._solver = solver
        self.runs = QSpinBox(minimum=1, maximum=MOST_RUNS, value=_DEFAULT_COMPARISON_RUNS)
        self.budget = BudgetRow(may_settle=False)
        self.solvers = CheckList({name: tr_core(each.purpose) for name, each in SOLVERS.items()}, ("auto", "nsga2"))
        self.rows.addRow(self.solvers)
        self.rows.addRow(tr("Runs of each"), self.runs)
        self.rows.addRow(tr("Each run"), self.budget)

    def task(self, study: Study) -> Task:
        """A comparison of the checked solvers, on seeds that count up from that of the page Run."""
        configs = [self.budget.config(name, self._solver.parameters[name]) for name in self.solvers.checked()]
        seeds = seeds_from(self._solver.seed.value(), self.runs.value())

        def work(pool: WorkerPool) -> Report:
            from solvers.analyses.experiments.compare import compare

            return compare(pool, study, configs, seeds)

        return work


class PapersForm(Form):
    """Asks which papers' experiments to reproduce, and with how many runs."""

    needs_study = False

    def __init__(self) -> None:
        super().__init__(
            tr("The papers' experiments"),
            tr("Each paper's own experiment on its sample, beside auto. With 20 runs, a paper takes minutes."),
        )
        self.papers = CheckList(dict.fromkeys(("Li", "Liu", "Wang", "Chen", "Zhang"), ""), ("Li",))
        self.runs = QSpinBox(minimum=1, maximum=MOST_RUNS, value=_DEFAULT_PAPER_RUNS)
        self.seconds = QSpinBox(maximum=_MOST_AUTO_SECONDS)
        self.seconds.setSpecialValueText(tr("Until it has settled"))
        self.rows.addRow(self.papers)
        self.rows.addRow(tr("Runs of each"), self.runs)
        self.rows.addRow(tr("Seconds for auto"), self.seconds)

    def task(self, study: Study) -> Task:
        """The checked papers' experiments, each on its own sample and not on `study`."""
        papers = self.papers.checked()
        runs = self.runs.value()
        seconds = self.seconds.value() or None

        def work(pool: WorkerPool) -> Report:
            from solvers.analyses.experiments.papers.reproduce import reproduce

            return reproduce(pool, papers, runs, seconds)

        return work
