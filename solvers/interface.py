"""One way into every solver, and one way out."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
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


@dataclass(frozen=True)
class Result:
    plans: tuple[Evaluation, ...]
    nearest_miss: Evaluation | None = None
    bound: float | None = None
    optimal: bool = False
    impossible: bool = False
    """The solver has proven that there is no feasible plan."""
    notes: tuple[str, ...] = ()


Listener = Callable[[Progress], None]
Search = Callable[[Study, StopRule, np.random.Generator, Listener], Result]
