"""The run of a published method: its budget, its progress, and the evaluator's scoring of what it finds."""

import math
import time
from contextlib import suppress
from typing import Any

import numpy as np

from evplanner.arrays import TOLERANCE
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation, evaluate
from solvers.front.archive import MOST_WITH_ONE_OBJECTIVE, Archive
from solvers.front.history import History
from solvers.interface.solver import REPORT_SECONDS, Listener, Progress, Result, StoppedError
from solvers.interface.stop import Status, StopRule
from solvers.published.population.encodings.encoding import Encoding
from solvers.published.population.pareto import non_dominated
from solvers.published.population.population import Evolve, Population
from solvers.published.population.scorer import Scorer

_SEARCH_PER_REPORT = 20
"""The least time of search between reports, in multiples of a report's own time: the evaluator is slow."""
_GRACE_SECONDS = 0.5
"""How long the first generation may take, however small the budget."""
_MOST_RESERVE = 0.3
"""The largest share of a time budget that is held back for the evaluator to score the result."""


def search(
    encoding: type[Encoding],
    evolve: Evolve,
    study: Study,
    stop: StopRule,
    rng: np.random.Generator,
    listener: Listener,
    parameters: Any,
) -> Result:
    """Run a method's loop until `stop` ends it. With the first two arguments bound, this is a `Search`."""
    run = _Run(study, stop, listener, parameters)
    with suppress(StoppedError):
        run.encoding = encoding(Scorer(study, run.must_break_off), rng)
        for population in evolve(run.encoding, rng, parameters, run):
            run.record(population)
            if run.used >= 1:
                break
            run.report()
    return run.result()


def _best_of_each_site_set(pool: Population, most: int) -> Population:
    """Best first, by shortfall and then by cost."""
    order = np.lexsort((pool.cost, pool.shortfall))
    _, first_of_each = np.unique(pool.sites[order], return_index=True)
    return pool[order[np.sort(first_of_each)][:most]]


def _has_improved(best: Population, before: Population) -> bool:
    """Whether the first individual is nearer to feasible, or as near and cheaper by more than rounding."""
    cost = best.cost[0] + TOLERANCE * abs(best.cost[0])
    return bool((best.shortfall[0], cost) < (before.shortfall[0], before.cost[0]))


class _Run:
    """What a run keeps from one generation to the next. It is also the method's `Clock`."""

    encoding: Encoding

    def __init__(self, study: Study, stop: StopRule, listener: Listener, parameters: Any) -> None:
        self._study = study
        self._stop = stop
        self._listener = listener
        self._parameters = parameters
        self._started = time.perf_counter()
        self._next_report = 0.0
        self._seconds_a_plan = 0.0
        self._iteration = -1
        """The starting population is iteration 0."""
        self._last_gain = 0
        self._has_settled = False
        self._is_evaluating = False
        self._has_front = len(study.settings.objectives) > 1
        self._best: Population | None = None
        """The best by the headline metric, from any generation. With one objective, its runners-up too."""
        self._front: Population | None = None
        self._evaluations: dict[bytes, Evaluation] = {}
        """Those of the last report, by their genes."""
        self._history = History()

    @property
    def _now(self) -> float:
        return time.perf_counter() - self._started

    @property
    def _returned(self) -> Population | None:
        """The individuals that the run would return now."""
        return self._front if self._has_front else self._best

    @property
    def _settled(self) -> float:
        """How far the run is towards where its paper ends it, which is at 1."""
        patience = getattr(self._parameters, "patience", math.inf)
        stalled = (self._iteration - self._last_gain) / patience
        return max(self._iteration / self._parameters.generations, stalled)

    @property
    def used(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        # The evaluator has yet to score what the run returns, and that too must fit within the budget.
        reserve = min(self._seconds_a_plan * len(self._returned or ()), _MOST_RESERVE * self._stop.deadline)
        status = Status(self._now + reserve, self._iteration, self._settled)
        return min(self._stop.used(status), 1.0)

    def must_break_off(self) -> bool:
        """Whether to stop in the middle of a generation. A tiny budget still gets a first one."""
        seconds = self._now if self._best or self._now > _GRACE_SECONDS else 0.0
        return not self._is_evaluating and self._stop.used(Status(seconds, iterations=0)) >= 1

    def record(self, population: Population) -> None:
        """Count an iteration, and bring the best individuals, the front and the history up to date."""
        self._iteration += 1
        before = self._best
        pool = before + population if before else population
        if self._has_front:
            best = _best_of_each_site_set(pool, most=1)
            self._front = non_dominated(population + best)
        else:
            best = _best_of_each_site_set(pool, most=MOST_WITH_ONE_OBJECTIVE)
            self._front = best[np.arange(1)]
        self._best = best
        if not before or _has_improved(best, before):
            self._last_gain = self._iteration
        self._has_settled |= self._settled >= 1
        if best.feasible[0]:
            self._history.note(self._iteration, self._now, float(best.cost[0]), self._front.objectives)

    def _genes_to_evaluate(self) -> list[np.ndarray]:
        """Those of the feasible individuals, and of the first in any case: it may be the nearest miss."""
        returned = self._returned
        if not returned:
            return []
        wanted = returned.feasible
        wanted[0] = True
        return list(returned.genes[wanted])

    def _archive(self) -> Archive:
        """The plans that the run would return now, as the evaluator scores them."""
        archive = Archive(self._study)
        known = self._evaluations
        self._evaluations = {}
        self._is_evaluating = True
        began = self._now
        for genes in self._genes_to_evaluate():
            key = genes.tobytes()
            self._evaluations[key] = known.get(key) or evaluate(self._study, self.encoding.plan(genes))
            archive.add(self._evaluations[key])
        if fresh := len(self._evaluations.keys() - known.keys()):
            self._seconds_a_plan = (self._now - began) / fresh
        self._is_evaluating = False
        return archive

    def report(self) -> None:
        """Tell the listener of the plans so far, if a report is due."""
        began = self._now
        if began >= self._next_report:
            self._listener(Progress(began, self.used, self._archive().plans()))
            self._next_report = self._now + max(REPORT_SECONDS, _SEARCH_PER_REPORT * (self._now - began))

    def result(self) -> Result:
        """The plans found, with the encoding's notes and the history."""
        if self._best is None:
            return Result((), notes=("The run ended before its first generation was scored. Give it more time.",))
        archive = self._archive()
        return Result(
            archive.plans(),
            archive.nearest_miss,
            notes=self.encoding.notes,
            history=self._history.steps,
            iterations=self._iteration,
            settled=self._has_settled,
        )
