"""One way into every solver, and one way out."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from evplanner.advice.limit_cost import LimitCost
from evplanner.advice.needs import Need
from evplanner.model.study import Study
from evplanner.outcome import Step
from evplanner.scoring.evaluator import Evaluation
from solvers.interface.model_parts import first_not_honoured
from solvers.interface.parameters import Cores
from solvers.interface.stop import StopRule

REPORT_SECONDS = 0.1
"""The least time between two reports of progress."""


@dataclass(frozen=True)
class Progress:
    """Where a run stands."""

    seconds: float
    """Since the search began."""
    done: float
    """The share of its budget that is used, from 0 to 1."""
    plans: tuple[Evaluation, ...] = ()
    """The feasible plans that the solver would return now."""
    bound: float | None = None
    """A lower bound on the total cost of any feasible plan, in money a year."""
    message: str = ""
    """News for the user, such as that the solver is being compiled."""
    runs: tuple[int, int] | None = None
    """Of many runs: how many have ended, and how many there are."""


@dataclass(frozen=True)
class Result:
    """What a search found: feasible plans, not yet ranked, and what it has proven."""

    plans: tuple[Evaluation, ...]
    nearest_miss: Evaluation | None = None
    bound: float | None = None
    """On the total cost of any feasible plan, in money a year."""
    optimal: bool = False
    impossible: bool = False
    """The solver has proven that there is no feasible plan."""
    notes: tuple[str, ...] = ()
    history: tuple[Step, ...] = ()
    iterations: int = 0
    limit_costs: tuple[LimitCost, ...] = ()
    objective_bound: float | None = None
    """With one objective: no feasible plan is better, in its own unit."""
    needs: tuple[Need, ...] = ()
    settled: bool = False
    """Whether it got as far as a search with no budget goes."""


Listener = Callable[[Progress], None]
Search = Callable[[Study, StopRule, np.random.Generator, Listener, Any], Result]
"""The last argument is the solver's own parameters."""


class StoppedError(Exception):
    """The run ended while a long preparation was under way."""


@dataclass(frozen=True)
class Solver:
    """A way to find plans, and the studies that it takes."""

    name: str
    purpose: str
    load: Callable[[], Search]
    """Called only for a run, so that listing the solvers compiles nothing."""
    honours: frozenset[str]
    """The parts of the model that it takes into account, from `solvers.interface.model_parts`."""
    out_of_reach: Callable[[Study], str | None] = lambda study: None
    """Why a study is beyond the method although it honours every part, such as for its size."""
    parameters: type = Cores
    one_objective: bool = False
    kernels_for: Callable[[Study], tuple[str, ...]] = lambda study: ("population", "waste")
    """The groups of `solvers.warm_up` that compile what a run on a study needs."""

    def refusal(self, study: Study) -> str | None:
        """Why it cannot take the study, as the end of a sentence. None if it can."""
        return first_not_honoured(study, self.honours) or self.out_of_reach(study)
