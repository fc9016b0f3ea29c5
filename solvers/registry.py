"""The solvers on offer. A solver's module loads only when it runs, so that listing them compiles nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from evplanner.errors import InputError
from evplanner.model.study import Study
from evplanner.wording import listing
from solvers.exact.fit import refusal as exact_refusal
from solvers.interface import Search


@dataclass(frozen=True)
class Solver:
    name: str
    purpose: str
    module: str
    """Has a function `search`."""
    refusal: Callable[[Study], str | None] = lambda study: None

    def load(self) -> Search:
        return import_module(self.module).search


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("auto", "The best plans in seconds, for any study.", "solvers.auto.solver"),
        Solver(
            "exact", "Proves the very best plan. For small or simple studies.", "solvers.exact.solver", exact_refusal
        ),
    )
}


def solver_for(name: str, study: Study) -> Solver:
    if name not in SOLVERS:
        raise InputError(f"There is no solver '{name}'. Choose {listing(list(SOLVERS), most=20, joiner='or')}.")
    if reason := SOLVERS[name].refusal(study):
        raise InputError(f"The solver {name} cannot take this study: {reason} Use auto.")
    return SOLVERS[name]
