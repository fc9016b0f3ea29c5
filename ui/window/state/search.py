"""A run of a solver on the document's study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal

from evplanner.export.plan_sheets import plans_as_sheets
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.what_if import carried_over, why_not_carried_over
from solvers import solve
from solvers.analyses.experiments.runs import SolverConfig
from solvers.interface.solver import Progress
from ui.window.common.translation import tr, tr_core
from ui.window.state.document import Document
from ui.window.state.jobs import Job, Runner
from ui.window.state.results import Results


class Search(Runner):
    """Runs a solver in the background, and hands its outcome to the results."""

    began = Signal()
    told = Signal(str)
    """With a translated note on how close the new plan stays, or on the user's plans that no longer fit."""

    def __init__(self, document: Document, results: Results) -> None:
        super().__init__(document)
        self._document = document
        self._results = results
        self._revision = 0
        self._is_close = False
        self._set_aside: dict[Evaluation, Table] = {}
        """The user's plans that name a site or a design which is gone, each with the sheet that now holds it."""
        self.best: Evaluation | None = None
        """The running search's best plan so far, by the study's headline metric."""
        self.progressed.connect(self._follow)
        self.finished.connect(self._deliver)
        document.opened.connect(self.abandon)

    def run(self, config: SolverConfig, seed: int, stays_close: bool = False) -> None:
        """Start the config's solver once the study has passed its check.

        A run that `stays_close` to the plan on show keeps that plan as an option, so that the two can be compared.
        """
        results = self._results
        if stays_close and results.plan and not results.plan.is_own:
            results.keep_shown(tr("The earlier plan"))
        self._document.when_checked(lambda study: self._run(study, config, seed, stays_close))

    def _run(self, study: Study, config: SolverConfig, seed: int, stays_close: bool) -> None:
        own = self._results.own_plans
        close_to = (self._results.draft or self._results.chosen) if stays_close else None
        if misfits := [plan for plan in own if why_not_carried_over(plan, study) and not self._is_set_aside(plan)]:
            sheets = plans_as_sheets(misfits, self._document.tables)
            self._set_aside |= dict(zip(misfits, sheets, strict=True))
            self._document.edit_sheets(tr("keep plans that no longer fit"), *sheets)
            self.run(config, seed, stays_close)
            return
        set_aside = dict(self._set_aside)
        self._revision = self._document.revision.number
        self.best = None
        self._is_close = close_to is not None

        def work(job: Job) -> Outcome:
            outcome = solve(
                study,
                config.solver,
                seed=seed,
                stop=job.stop,
                progress=job.updates.append,
                seconds=config.seconds,
                iterations=config.iterations,
                parameters=config.parameters,
                close_to=close_to,
            )
            return _with_own(outcome, own, set_aside)

        self.start(work)
        self.began.emit()

    def _is_set_aside(self, plan: Evaluation) -> bool:
        return plan in self._set_aside and self._set_aside[plan].name in self._document.tables

    def _follow(self, updates: Sequence[Progress]) -> None:
        if plans := updates[-1].plans:
            metric = METRICS[plans[0].study.settings.headline]
            self.best = min(plans, key=lambda plan: metric.sign * plan.metrics[metric.name])

    def _deliver(self, outcome: Outcome) -> None:
        self.best = None
        sheets = [sheet.name for plan, sheet in self._set_aside.items() if why_not_carried_over(plan, outcome.study)]
        self._set_aside.clear()
        self._results.take(outcome, self._revision)
        if self._is_close and outcome.plans:
            self.told.emit(tr_core(outcome.notes[0]))
        if sheets:
            self.told.emit(tr("Your plans that no longer fit the study are kept under Data: {0}.", ", ".join(sheets)))


def _with_own(outcome: Outcome, plans: Sequence[Evaluation], set_aside: Mapping[Evaluation, Table]) -> Outcome:
    """The user's plans outlive a run, and are scored on the study as it is now."""
    own = []
    notes = list(outcome.notes)
    for plan in plans:
        if reason := why_not_carried_over(plan, outcome.study):
            sheet = set_aside[plan].name
            notes.append(
                msg("A plan of your own no longer fits the study, and is kept on the sheet '{0}'. {1}", sheet, reason)
            )
        else:
            own.append(carried_over(plan, outcome.study))
    outcome = replace(outcome, own=tuple(own), notes=tuple(notes))
    # Ranked here, off the window's thread.
    _ = outcome.every_plan
    return outcome
