"""One piece of work for one thread, and what comes of it."""

import math
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from evplanner.arrays import Floats
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import Weights
from solvers.problem.problem import Problem

_WORK_A_PLAN = 1_000_000
_WORK_A_POINT = 600
_AS_IN_REFERENCE_ODDS = 0.6


@dataclass(frozen=True, eq=False)
class Goal:
    """One objective made of the study's: a weighted sum, with caps (ε-constraints)."""

    weights: Weights
    name: str = ""
    """Set on a goal that comes up again and again, so that its tasks can learn from each other."""
    max_km: float = math.inf
    """The cap on the longest trip."""
    peak_wait: float = math.inf
    """The cap on the wait in the worst hour, in minutes."""
    caps: Weights = field(default_factory=dict)
    """The most that each of these other metrics may be, turned so that less is better."""
    count: int | None = None
    """The number of stations, where the search is held to one."""


@dataclass
class TaskResult:
    """The plans that a task has scored, and what the scheduler can learn from it."""

    plans: list[Evaluation] = field(default_factory=list)
    """The first is the task's own answer."""
    work: int = 0
    shadow_prices: Floats | None = None
    """Those that sizing found for the first plan."""
    lists_too_short: bool = False
    searching_seconds: float = 0.0


class Operator(Protocol):
    """A way to improve a plan. Its own settings are its fields."""

    def run(self, task: "Task") -> TaskResult:
        """Work until the task's work is done, or until its signal says that the time is up."""


@dataclass(frozen=True, eq=False)
class Task:
    """One run of one operator. Effort is counted in `work`, at about 2 ns a unit, so that a run can repeat."""

    problem: Problem
    operator: Operator
    goal: Goal
    seed: int = 1
    work: int = 0
    reference: Evaluation | None = None
    """The best plan so far for this goal. The search starts from it, unless it is to start `afresh`."""
    afresh: bool = False
    partners: tuple[Evaluation, ...] = ()
    """Plans whose better parts an operator may take over, by partition crossover."""
    ignores_network: bool = False
    """Whether to leave `max_spacing` and `vehicle_range` out, in the hope that they hold of their own accord."""
    signal: Floats = field(default_factory=lambda: np.zeros(1))
    """The share of its time that is used, which the run writes. At 1 the task ends."""

    @property
    def start(self) -> Evaluation | None:
        """The plan from which the search starts, if it starts from one."""
        return None if self.afresh else self.reference

    def diversions(self, as_in_reference: bool = False) -> list[Floats]:
        """Draw, for each year, the share of each point's visits that go to their fallback. A search holds it fixed.

        It is as in the reference; or else all visits are diverted up to some year, and none after.
        """
        study = self.problem.study
        years = len(study.each_year)
        rng = np.random.default_rng(self.seed)
        if self.reference and (rng.random() < _AS_IN_REFERENCE_ODDS or as_in_reference):
            return [each.traffic.diversion for each in self.reference.each_year]
        has_fallback = [each.fallback is not None for each in study.demand_classes]
        can_be_served = (self.problem.kinds[:, has_fallback] >= 0).any()
        first_served = rng.integers(years + 1) * (self.reference is not None or years > 1) if can_be_served else years
        return [np.full(len(study.demand), float(year < first_served)) for year in range(years)]


def scoring_work(study: Study) -> int:
    """Return the work of sizing and scoring one plan."""
    return len(study.each_year) * len(study.each_use) * (_WORK_A_PLAN + _WORK_A_POINT * len(study.demand))
