"""The run of `exact`. A short run of `auto` comes first, so that there are plans in hand whenever it is stopped."""

import time
from dataclasses import replace

import numpy as np

from evplanner.messages import msg
from evplanner.model.equipment import ENDLESS_ROOM
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import evaluate
from evplanner.scoring.gap import checked_bound, least_total_cost
from evplanner.wording import figure
from solvers.auto.solver import search as auto_search
from solvers.exact.applicability import FEW_SETS, against_enumeration, against_programming, site_sets
from solvers.exact.enumeration import Enumeration
from solvers.exact.formulation import Formulation
from solvers.exact.programme import Answer
from solvers.front.archive import Archive, trades_costs
from solvers.front.history import History
from solvers.interface.parameters import Cores
from solvers.interface.solver import REPORT_SECONDS, Listener, Progress, Result
from solvers.interface.stop import AfterIterations, Status, StopRule
from solvers.problem.design_table import DesignTable
from solvers.runtime.child import ChildProcess

# `auto` gets so many iterations, and at most this share of the time.
_HEAD_START = 16
_HEAD_START_SHARE = 1 / 3
_POLL_SECONDS = 0.02
# HiGHS must end by this share of the budget, less the time that its process takes to start and to answer.
_HIGHS_SHARE = 0.97
_CHILD_SECONDS = 1.2
_SHORTEST_SECONDS = 0.05
_LONGEST_SECONDS = 600.0
# HiGHS works to tolerances of its own: this share of the objective, or of the least size.
_HIGHS_TOLERANCE = 1e-7
_LEAST_SIZE = 1e-3
_DIGITS_SHOWN = 7


def search(study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, parameters: Cores) -> Result:
    """By enumeration where the sets of sites are few or HiGHS cannot take the study, else by HiGHS."""
    run = _Run(study, stop, rng, listener, parameters)
    few_sets = not against_enumeration(study) and site_sets(study) <= FEW_SETS
    return run.enumerate() if few_sets or against_programming(study) else run.programme()


class _HeadStart(AfterIterations):
    def __init__(self, outer: StopRule) -> None:
        super().__init__(_HEAD_START)
        self._outer = outer
        self.deadline = _HEAD_START_SHARE * outer.deadline

    def used(self, status: Status) -> float:
        return max(super().used(status), self._outer.used(Status(status.seconds / _HEAD_START_SHARE, 0)))


class _Run:
    def __init__(
        self, study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, cores: Cores
    ) -> None:
        self._study = study
        self._stop = stop
        self._listener = listener
        self._started = time.perf_counter()
        self._first = auto_search(study, _HeadStart(stop), rng, lambda now: listener(replace(now, done=0.0)), cores)
        self._first_bound = self._first.bound
        self._table = DesignTable(study)
        self._archive = Archive(study, thinned=False)
        self._reported = 0.0
        self._iterations = 0
        for plan in self._first.plans:
            self._archive.add(plan)

    @property
    def _now(self) -> float:
        return time.perf_counter() - self._started

    def _bound_from_auto(self) -> float | None:
        """Held against the plans that have been found since."""
        self._first_bound = checked_bound(self._first_bound, least_total_cost(self._archive.members))
        return self._first_bound

    def _goes_on(self, iterations: int, done: float) -> bool:
        self._iterations = iterations
        used = self._stop.used(Status(self._now, iterations))
        if self._now - self._reported > REPORT_SECONDS:
            self._listener(Progress(self._now, min(max(used, done), 1), self._archive.plans(), self._bound_from_auto()))
            self._reported = self._now
        return used < 1

    def _objective_bound(self, proven: bool, least: float) -> float | None:
        """The tightest that is known for a study's one objective. `least` is HiGHS's, turned so that less is better."""
        name, *others = self._study.settings.objectives
        if others or not self._archive.members:
            return None
        sign = METRICS[name].sign
        if self._first.objective_bound is not None:
            least = max(least, sign * self._first.objective_bound)
        least = float(self._archive.points[0, 0]) if proven else least
        return sign * least if np.isfinite(least) else None

    def _result(self, proven: bool, bound: float | None, note: str, least: float = -np.inf) -> Result:
        plans = self._archive.plans()
        if proven and plans and self._holds_least_total_cost:
            bound = least_total_cost(plans)
        history = History(step._replace(iteration=0) for step in self._first.history)
        history.note_archive(self._iterations, self._now, self._archive)
        return Result(
            plans,
            self._first.nearest_miss,
            bound,
            optimal=proven and bool(plans),
            impossible=proven and not plans,
            notes=(note,),
            history=history.steps,
            iterations=self._iterations,
            objective_bound=self._objective_bound(proven, least),
            settled=proven,
        )

    def _unproven(self, note: str) -> Result:
        return self._result(False, self._bound_from_auto(), note)

    @property
    def _holds_least_total_cost(self) -> bool:
        """Profit mirrors station cost only where nobody is turned away."""
        objectives = self._study.settings.objectives
        designs = self._table.catalogue.designs
        all_served = ((designs.waiting_places == ENDLESS_ROOM) | (designs.servers == 0)).all()
        is_on_front = trades_costs(self._study) and ("station_cost" in objectives or all_served)
        return "total_cost" in objectives or is_on_front

    def enumerate(self) -> Result:
        enumeration = Enumeration(self._table, self._archive)
        total = site_sets(self._study)
        tried = 0
        for rows in enumeration.site_sets():
            if not self._goes_on(tried, tried / total):
                return self._unproven(msg("Tried {0:,} of {1:,} sets of sites, which proves nothing.", tried, total))
            enumeration.try_sites(rows)
            tried += 1
        return self._result(True, None, msg("Tried every set of sites: {0:,} in all.", tried))

    def programme(self) -> Result:
        formulation = Formulation(self._table)
        # With no plan yet, a first pass only finds one, whose size then sets the scale for the proof.
        while True:
            is_scaled = bool(self._archive.members)
            answer = self._run_highs(formulation)
            if answer is None:
                return self._unproven("HiGHS was stopped before it had an answer.")
            if answer.values is not None:
                self._archive.add(evaluate(self._study, formulation.plan(answer.values)))
            if not self._archive.members:
                return self._result(answer.proven and answer.values is None, None, "HiGHS found no plan.")
            if is_scaled:
                return self._verdict(formulation, answer)

    def _verdict(self, formulation: Formulation, answer: Answer) -> Result:
        """HiGHS's bound counts only where the evaluator bears it out."""
        metric = METRICS[self._study.settings.objectives[0]]
        best = float(self._archive.points[0, 0])
        least = -np.inf if answer.bound is None else answer.bound + formulation.constant
        tolerance = _HIGHS_TOLERANCE * max(abs(best), abs(formulation.constant), _LEAST_SIZE)
        if not -np.inf < least <= best + tolerance:
            return self._unproven("HiGHS gave no bound to rely on.")
        least = min(least, best)
        bound = max(least, self._bound_from_auto() or 0.0) if metric.name == "total_cost" else None
        limit = figure(metric.sign * least, _DIGITS_SHOWN)
        found = figure(metric.sign * best, _DIGITS_SHOWN)
        note = msg(
            "HiGHS proves that no plan's {0} is better than {1}; the best found is {2}.", metric.name, limit, found
        )
        return self._result(bool(least >= best - tolerance), bound, note, least)

    def _run_highs(self, formulation: Formulation) -> Answer | None:
        """None if the run must end first."""
        seconds = _LONGEST_SECONDS
        if self._stop.deadline < np.inf:
            seconds = max(_HIGHS_SHARE * self._stop.deadline - self._now - _CHILD_SECONDS, _SHORTEST_SECONDS)
        size = abs(self._archive.points[0, 0] - formulation.constant) if self._archive.members else 0.0
        child = ChildProcess(formulation.programme.solve, seconds, self._stop.most_iterations, size)
        try:
            while not child.has_ended(within=_POLL_SECONDS):
                if not self._goes_on(0, 0.0):
                    return None
            return child.result()
        finally:
            child.close()
