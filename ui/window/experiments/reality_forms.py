"""The analyses that hold the model against something else: a simulation, and the user's own stations."""

from pathlib import Path

from PySide6.QtWidgets import QSpinBox

from evplanner.building.demand_weights import further_columns
from evplanner.building.visit_records import read_visit_records
from evplanner.errors import InputError
from evplanner.model.study import Study
from evplanner.report import Report
from solvers.analyses.experiments.worker_pool import WorkerPool
from solvers.analyses.simulation.request import MOST_DAYS, USUAL_DAYS, SimulationRequest
from ui.window.common.translation import tr
from ui.window.common.widgets import ValueComboBox, button, check_box, hbox, label
from ui.window.experiments.forms import CheckList, Form, Task
from ui.window.files.asking import ask_for_table
from ui.window.run.solver_form import LARGEST_SEED
from ui.window.state.document import Document
from ui.window.state.results import Results


class SimulationForm(Form):
    """Asks for how many days to simulate the plan on show, and for records of real visits."""

    needs_study = False

    def __init__(self, results: Results) -> None:
        super().__init__(
            tr("Simulate a plan"),
            tr("The plan that is selected on the page Results, visit by visit, beside the model's waits."),
        )
        self._results = results
        self._visits: Path | None = None
        self.days = QSpinBox(minimum=1, maximum=MOST_DAYS, value=USUAL_DAYS)
        self.seed = QSpinBox(maximum=LARGEST_SEED, value=1)
        self.source = label(style="faint")
        self.choose = button(tr("Use my records…"), self._ask)
        self.forget = button(tr("Clear"), lambda: self.use_visits(None))
        self.skip = check_box(tr("Skip the rows that cannot be used"))
        self.year = ValueComboBox()
        self.rows.addRow(tr("Year"), self.year)
        self.rows.addRow(tr("Days"), self.days)
        self.rows.addRow(tr("Seed"), self.seed)
        self.rows.addRow(self.source)
        self.rows.addRow(hbox(self.choose, self.forget, None))
        self.rows.addRow(self.skip)
        self.use_visits(None)
        results.listed.connect(self._offer_years)
        self._offer_years()

    def _offer_years(self) -> None:
        years = self._results.outcome.study.years if self._results.outcome else ()
        self.year.set_items((each.year, str(each.year)) for each in reversed(years))
        self.rows.setRowVisible(self.year, bool(years))

    def _ask(self) -> None:
        if path := ask_for_table(self, tr("Choose a table of visits")):
            self.use_visits(path)

    def use_visits(self, path: Path | None) -> None:
        """Take times, lengths and energy from this file, or with None from the study."""
        self._visits = path
        own = tr("Visits follow the study. Your own records need a column of arrivals, and may have lengths and kWh.")
        self.source.setText(tr("Visits follow {0}.", path.name) if path else own)
        self.forget.setVisible(path is not None)
        self.skip.setVisible(path is not None)

    def task(self, study: Study) -> Task:
        """A simulation of the plan on show, which must be up to date."""
        plan = self._results.shown
        if plan is None:
            raise InputError(tr("There are no plans to test yet. Press Run first."))
        if self._results.is_stale:
            raise InputError(tr("The plans are out of date. Press Run first."))
        path = self._visits
        days = self.days.value()
        seed = self.seed.value()
        year = self.year.value
        skip = self.skip.isChecked()

        def work(pool: WorkerPool) -> Report:
            from solvers.analyses.simulation.report import simulate

            records = read_visit_records(path, skip) if path else None
            return simulate(plan, SimulationRequest(days, seed, records, year), pool.stop, pool.listener)

        return work


class FitForm(Form):
    """Asks which further columns of Demand may explain the visits. The observed figures are in the sheet Sites."""

    def __init__(self, document: Document) -> None:
        super().__init__(
            tr("Fit to my stations"),
            tr(
                "Learns from what your existing stations really sell, and tests that on stations left out. Add a log "
                "of visits with Add data, or fill in observed_kwh in the sheet Sites, for a mean day."
            ),
        )
        self._document = document
        self._caption = label(tr("Columns of Demand that may explain the visits:"))
        self.columns = CheckList({}, ())
        self.rows.addRow(self._caption)
        self.rows.addRow(self.columns)
        document.checked.connect(self._offer_columns)
        self._offer_columns()

    def _offer_columns(self) -> None:
        study = self._document.study
        headers = further_columns(study) if study else []
        self.columns.offer(dict.fromkeys(headers, tr("It is used only if it helps.")), self.columns.ticked())
        for widget in (self._caption, self.columns):
            self.rows.setRowVisible(widget, bool(headers))

    def task(self, study: Study) -> Task:
        """A fit, whose report offers the fitted sheets."""
        columns = self.columns.ticked()

        def work(pool: WorkerPool) -> Report:
            from solvers.analyses.fit.report import fit_report

            return fit_report(study, pool.stop, pool.listener, columns)

        return work
