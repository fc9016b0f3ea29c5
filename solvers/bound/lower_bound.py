"""Raising a bound a batch of steps at a time, beside a search.

With Years, each year is bounded on its own and the bounds are added. That drops only the rule that nothing shrinks.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from evplanner.arrays import Floats
from evplanner.schema.metrics import METRICS, WORST_CASES, without_use
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.gap import checked_bound
from evplanner.scoring.sums import denominator_of
from solvers.bound.capture_bound import CaptureBound, can_bound_capture
from solvers.bound.cover_bound import CoverBound
from solvers.bound.sum_bound import SumBound
from solvers.bound.use_bound import UseBound, can_bound_uses
from solvers.front.archive import MOST_WITH_ONE_OBJECTIVE, Archive, bounds_total_cost
from solvers.interface.model_parts import (
    ANYWHERE,
    CHOICE,
    CONTINUOUS_QUEUE,
    PAPERS_MODEL,
    RATIOS_AND_LOSSES,
    TARGETS,
    TOTALS_OF_GROUPS,
    USES,
    YEARS,
    first_not_honoured,
)
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.quantities import TRAFFIC_QUANTITIES
from solvers.problem.problem import Problem
from solvers.problem.rows import Objective, objective_for, weighted_row
from solvers.problem.sizing import Draft

HONOURS = (PAPERS_MODEL | TOTALS_OF_GROUPS | RATIOS_AND_LOSSES | {CONTINUOUS_QUEUE, CHOICE, YEARS, TARGETS, USES}) - {
    ANYWHERE
}
"""The parts of the model under which the bounds are known to hold. Leaving a limit out can only lower them."""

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
        """Return sites from which a search could start, if it has any."""

    def step(self, known: float) -> None:
        """Take one step. `known` is the value of a feasible plan."""


class Batch(NamedTuple):
    """What came of some steps. Its fields are as a method's own, but for `work`, which is the batch's."""

    value: float
    work: int
    converged: bool
    is_limited: bool
    hint: Draft | None


def bounded_metric(problem: Problem) -> str | None:
    """Name total cost where the search seeks its least, and else the study's one objective. None if no method holds."""
    study = problem.study
    name, *others = study.settings.objectives
    if not problem.table.catalogue.complete or first_not_honoured(study, HONOURS) or not len(problem.spots):
        return None
    if bounds_total_cost(study) and not study.by_choice:
        return "total_cost"
    if others or denominator_of(study, name):
        return None
    if study.uses:
        return name if without_use(name) not in WORST_CASES and can_bound_uses(problem, name) else None
    if name in WORST_CASES:
        return name if name == "worst_distance" and not (study.by_choice or study.years) else None
    prices = objective_for(study, {name: 1.0}).prices
    if study.by_choice and problem.loads_matter:
        return name if can_bound_capture(problem, prices) else None
    # No wait, lost visit or longer trip may make it better.
    return name if (prices >= 0).all() and (problem.has_exact_lists or not study.by_choice) else None


class LowerBound:
    """The bound on `metric`. Only `next_batch`'s function runs on another thread, and only one at a time."""

    def __init__(self, problem: Problem) -> None:
        self._study = problem.study
        self.metric = bounded_metric(problem)
        self._possible = self.metric is not None
        self._methods: list[Method] = []
        self._value = -math.inf
        self._converged = False
        self.is_limited = False
        """Whether the prices of limits are being found."""
        self.work = 0

    def _best_plan(self, archive: Archive) -> Evaluation | None:
        return archive.cheapest if self.metric == "total_cost" else next(iter(archive.members), None)

    def has_work(self, archive: Archive) -> bool:
        """Say whether another batch could raise the bound. It needs a feasible plan to aim at."""
        return self._possible and not self._converged and self._best_plan(archive) is not None

    def bound(self, archive: Archive) -> float | None:
        """Return it in the metric's own unit. Once a feasible plan has refuted it, there is none for the whole run."""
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
        """Say whether the best plan is proven, and has all its runners-up."""
        if self._study.settings.objectives != ("total_cost",) or len(archive.members) < MOST_WITH_ONE_OBJECTIVE:
            return False
        bound = self.bound(archive)
        return bound is not None and archive.members[0].metrics["total_cost"] <= bound * (1 + _CLOSED_GAP)

    def give_up(self) -> None:
        """Make no more batches. The bound so far stands."""
        self._possible = False

    def next_batch(self, problem: Problem, archive: Archive, work: int, signal: Floats) -> Callable[[], Batch]:
        """Return a job that takes steps for `work` units, or until `signal[0]` reaches 1. It must have work."""
        plan = self._best_plan(archive)
        assert plan is not None

        def spent() -> int:
            return sum(method.work for method in self._methods)

        def batch() -> Batch:
            before = spent()
            known = self._make_methods(problem, plan)
            methods = self._methods
            until = spent() + max(work, _LEAST_BATCH_WORK)
            while spent() < until and signal[0] < 1 and not all(method.converged for method in methods):
                for method, its_known in zip(methods, known, strict=True):
                    if not method.converged:
                        method.step(its_known)
            return Batch(
                sum(method.value for method in methods),
                spent() - before,
                all(method.converged for method in methods),
                any(method.is_limited for method in methods),
                methods[0].hint(),
            )

        return batch

    def _make_methods(self, problem: Problem, plan: Evaluation) -> list[float]:
        """Make those that are not there yet, and return the plan's value under each."""
        name = str(self.metric)
        if self._study.uses:
            self._methods = self._methods or [UseBound(problem, name)]
            return [METRICS[name].sign * plan.metrics[name]]
        objectives, known = self._by_year(problem, plan)
        for year in range(len(self._methods), len(known)):
            self._methods.append(self._new_method(problem, year, objectives[year], plan, known[year]))
        return known

    def _by_year(self, problem: Problem, plan: Evaluation) -> tuple[list[Objective], list[float]]:
        """Each year's part of the objective, and the plan's value under it. The first year's has the constant."""
        name = str(self.metric)
        row = weighted_row(self._study, {name: 1.0})
        constants = np.append(-row.most, np.zeros(len(row.built) - 1)).tolist()
        objectives = list(map(Objective, row.built, row.traffic, constants))
        if not self._study.years:
            return objectives, [METRICS[name].sign * plan.metrics[name]]
        known = []
        for objective, options, year in zip(objectives, problem.solution_of(plan).options, plan.years, strict=True):
            amounts = year.traffic.quantities
            amounts = amounts | {"uncovered_visits": amounts["all_visits"] - amounts["covered_visits"]}
            traffic = [
                price * amounts[each] for price, each in zip(objective.prices, TRAFFIC_QUANTITIES, strict=True) if price
            ]
            built = objective.built @ problem.table.built[:, options[options != CLOSED]].sum(axis=1)
            known.append(float(objective.constant + built + sum(traffic)))
        return objectives, known

    def _new_method(self, problem: Problem, year: int, objective: Objective, plan: Evaluation, known: float) -> Method:
        if self.metric == "worst_distance":
            return CoverBound(problem)
        if problem.shares_visits:
            return CaptureBound(problem, year, objective, plan)
        return SumBound(problem, year, objective, plan.each_year[year], known)

    def take(self, batch: Batch) -> None:
        """Count a finished batch in."""
        if self._possible:
            self._value = max(self._value, batch.value)
        self._converged = batch.converged
        self.is_limited = batch.is_limited
        self.work += batch.work
