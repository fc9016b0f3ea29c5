"""Raising a bound a batch of steps at a time, beside a search."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

from evplanner.arrays import Floats
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, WORST_CASES
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.gap import checked_bound
from evplanner.scoring.sums import denominator_of
from evplanner.scoring.total_limits import station_count_range
from solvers.bound.capture_bound import CaptureBound, has_fixed_pulls
from solvers.bound.cover_bound import CoverBound
from solvers.bound.sum_bound import SumBound
from solvers.costing.design_table import DesignTable
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.costing.objective import objective_for
from solvers.costing.sizing import Draft
from solvers.front.archive import MOST_WITH_ONE_OBJECTIVE, Archive, bounds_total_cost
from solvers.interface.model_parts import (
    ANYWHERE,
    CONTINUOUS_QUEUE,
    PAPERS_MODEL,
    RATIOS_AND_LOSSES,
    TOTALS_OF_GROUPS,
    first_not_honoured,
)
from solvers.kernels.coefficients import TRAFFIC_QUANTITIES

HONOURS = (PAPERS_MODEL | TOTALS_OF_GROUPS | RATIOS_AND_LOSSES | {CONTINUOUS_QUEUE}) - {ANYWHERE}
"""The parts of the model under which the bounds on sums and on the longest trip are known to hold.

They leave `max_unserved_share` out, which can only lower them.
"""

_LEAST_BATCH_WORK = 5_000_000
_CLOSED_GAP = 1e-6


class Method(Protocol):
    """A way to prove a bound, step by step. Its figures are turned so that less is better."""

    @property
    def value(self) -> float:
        """No feasible plan is below it."""

    @property
    def work(self) -> int:
        """In the search's units."""

    @property
    def converged(self) -> bool:
        """Whether more steps would gain little."""

    @property
    def is_limited(self) -> bool:
        """Whether it is finding the prices of limits, which takes many more steps."""

    def hint(self) -> Draft | None:
        """Sites from which a search could start."""

    def step(self, known: float) -> None:
        """`known` is the value of a feasible plan."""


class Batch(NamedTuple):
    """What came of some steps of a method. Its fields are as the method's own, but for `work`, which is the batch's."""

    value: float
    work: int
    converged: bool
    is_limited: bool
    hint: Draft | None


def bounded_metric(table: DesignTable) -> str | None:
    """Total cost where the search seeks its least; else the study's one objective. None where no method holds."""
    study = table.study
    objectives = study.settings.objectives
    if not table.catalogue.complete:
        return None
    if study.by_choice:
        return (
            "market_share" if objectives == ("market_share",) and not study.years and has_fixed_pulls(table) else None
        )
    if first_not_honoured(study, HONOURS):
        return None
    if bounds_total_cost(study):
        return "total_cost"
    is_covered = len(objectives) == 1 and (objectives[0] == "worst_distance" or _rises_with_load(study, objectives[0]))
    return objectives[0] if is_covered else None


def _rises_with_load(study: Study, metric: str) -> bool:
    """Whether it is a sum that no wait, lost visit or longer trip makes better."""
    if metric in WORST_CASES or denominator_of(study, metric):
        return False
    coefficients = objective_for(study, {metric: 1.0}).traffic
    return all(getattr(coefficients, quantity) >= 0 for quantity in TRAFFIC_QUANTITIES)


class LowerBound:
    """On `metric`. Only `next_batch`'s function runs on another thread, and only one at a time."""

    def __init__(self, table: DesignTable, stopped: Callable[[], bool]) -> None:
        self._table = table
        self._stopped = stopped
        self.metric = bounded_metric(table)
        self._possible = self.metric is not None
        self._method: Method | None = None
        self._value = -math.inf
        self._converged = False
        self.is_limited = False
        """Whether the prices of limits are being found."""
        self.work = 0

    def _best_plan(self, archive: Archive) -> Evaluation | None:
        return archive.cheapest if self.metric == "total_cost" else next(iter(archive.members), None)

    def has_work(self, archive: Archive) -> bool:
        """Whether another batch could raise the bound. It needs a feasible plan to aim at."""
        return self._possible and not self._converged and self._best_plan(archive) is not None

    def bound(self, archive: Archive) -> float | None:
        """In the metric's own unit. Once a feasible plan has refuted it, there is none for the rest of the run."""
        plan = self._best_plan(archive)
        if self._value == -math.inf or plan is None or self.metric is None:
            return None
        metric = METRICS[self.metric]
        bound = metric.sign * self._value if metric.maximise else max(self._value, 0.0)
        if checked_bound(bound, plan.metrics[metric.name], metric.name) is None:
            self._value = -math.inf
            self._possible = False
            return None
        return min(bound, 1.0) if metric.is_share else bound

    def leaves_nothing_to_find(self, archive: Archive) -> bool:
        """Whether the best plan is proven, and has all its runners-up."""
        objectives = self._table.study.settings.objectives
        if objectives != ("total_cost",) or len(archive.members) < MOST_WITH_ONE_OBJECTIVE:
            return False
        bound = self.bound(archive)
        return bound is not None and archive.members[0].metrics["total_cost"] <= bound * (1 + _CLOSED_GAP)

    def give_up(self) -> None:
        """Make no more batches. The bound so far stands."""
        self._possible = False

    def next_batch(
        self, archive: Archive, lists: Callable[[], NeighbourLists] | None, work: int, signal: Floats
    ) -> Callable[[], Batch]:
        """A job that takes steps for `work` units, or until `signal[0]` reaches 1. It must have work."""
        plan = self._best_plan(archive)
        assert plan is not None
        assert self.metric is not None
        known = METRICS[self.metric].sign * plan.metrics[self.metric]

        def batch() -> Batch:
            done = self._method.work if self._method else 0
            method = self._method = self._method or self._new_method(lists, plan, known)
            until = method.work + max(work, _LEAST_BATCH_WORK)
            while method.work < until and signal[0] < 1 and not method.converged:
                method.step(known)
            return Batch(method.value, method.work - done, method.converged, method.is_limited, method.hint())

        return batch

    def _new_method(self, lists: Callable[[], NeighbourLists] | None, plan: Evaluation, known: float) -> Method:
        table = self._table
        study = table.study
        if study.by_choice:
            return CaptureBound(table)
        assert lists is not None
        if self.metric == "worst_distance":
            most = min(station_count_range(study)[1], table.most_stations(table.buildable_rows()))
            return CoverBound(study, lists(), int(most))
        return SumBound(table, lists(), objective_for(study, {str(self.metric): 1.0}), plan, known, self._stopped)

    def take(self, batch: Batch) -> None:
        """Count a finished batch in."""
        if self._possible:
            self._value = max(self._value, batch.value)
        self._converged = batch.converged
        self.is_limited = batch.is_limited
        self.work += batch.work
