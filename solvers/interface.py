"""One way into every solver, and one way out."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from evplanner.model.study import Study
from evplanner.outcome import Step
from evplanner.scoring.evaluator import Evaluation
from solvers.compiling import USUAL_PARTS
from solvers.parameters import Cores
from solvers.stop import StopRule


@dataclass(frozen=True)
class Progress:
    seconds: float
    done: float
    """From 0 to 1."""
    plans: tuple[Evaluation, ...] = ()
    """The feasible plans that the solver would return now."""
    bound: float | None = None
    message: str = ""
    runs: tuple[int, int] | None = None
    """Of many runs: how many have ended, and how many there are."""


@dataclass(frozen=True)
class Result:
    plans: tuple[Evaluation, ...]
    nearest_miss: Evaluation | None = None
    bound: float | None = None
    optimal: bool = False
    impossible: bool = False
    """The solver has proven that there is no feasible plan."""
    notes: tuple[str, ...] = ()
    history: tuple[Step, ...] = ()
    iterations: int = 0


Listener = Callable[[Progress], None]
Search = Callable[[Study, StopRule, np.random.Generator, Listener, Any], Result]
"""The last argument is the solver's own parameters."""


@dataclass(frozen=True)
class Solver:
    name: str
    purpose: str
    load: Callable[[], Search]
    """Called only for a run, so that listing the solvers compiles nothing."""
    refusal: Callable[[Study], str | None] = lambda study: None
    parameters: type = Cores
    one_objective: bool = False
    kernels: tuple[str, ...] = USUAL_PARTS
    """The functions of solvers.warm_up that compile what it needs."""


def search_in(module: str) -> Callable[[], Search]:
    return lambda: import_module(module).search
