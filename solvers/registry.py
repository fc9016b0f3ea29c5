"""The solvers on offer."""

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.wording import listing
from solvers.exact.applicability import out_of_reach
from solvers.interface.model_parts import (
    ANYWHERE,
    CHOICE,
    CONTINUOUS_QUEUE,
    LEAST_COVERAGE,
    ONLY_SWAP,
    PAPERS_MODEL,
    RATIOS_AND_LOSSES,
    SWAP,
    TARGETS,
    TOTALS_OF_GROUPS,
    USES,
    YEARS,
    is_annealed,
    needs_covering,
)
from solvers.interface.solver import Search, Solver
from solvers.published import ga, ga_adaptive, ga_density, irdpso, moalo, mopso, nsga2, nsga2_chaos, rdpso, spea2
from solvers.runtime.kernel_cache import USUAL_KERNELS


def _kernels_of_auto(study: Study) -> tuple[str, ...]:
    needs = {
        "annealing": is_annealed(study),
        "packing": study.directed,
        "covering": needs_covering(study),
        "uses": bool(study.uses),
    }
    return (*(group for group, is_needed in needs.items() if is_needed), *USUAL_KERNELS)


def _load_auto() -> Search:
    from solvers.auto.solver import search

    return search


def _load_exact() -> Search:
    from solvers.exact.solver import search

    return search


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(
            "auto",
            "The best plans in seconds, for any study.",
            _load_auto,
            honours=PAPERS_MODEL
            | TOTALS_OF_GROUPS
            | RATIOS_AND_LOSSES
            | {CHOICE, CONTINUOUS_QUEUE, YEARS, LEAST_COVERAGE, USES, TARGETS},
            kernels_for=_kernels_of_auto,
        ),
        Solver(
            "exact",
            "Proves the very best plan. For small or simple studies.",
            _load_exact,
            honours=(PAPERS_MODEL | TOTALS_OF_GROUPS | {CONTINUOUS_QUEUE}) - {ANYWHERE, SWAP, ONLY_SWAP},
            out_of_reach=out_of_reach,
            kernels_for=_kernels_of_auto,
        ),
        spea2.SOLVER,
        nsga2.SOLVER,
        nsga2_chaos.SOLVER,
        mopso.SOLVER,
        moalo.SOLVER,
        rdpso.SOLVER,
        irdpso.SOLVER,
        ga.SOLVER,
        ga_density.SOLVER,
        ga_adaptive.SOLVER,
    )
}


def solver_named(name: str) -> Solver:
    """Raises InputError, with the names on offer, if there is none."""
    if name not in SOLVERS:
        choices = listing(list(SOLVERS), most=len(SOLVERS), joiner="or")
        raise InputError(msg("There is no solver '{0}'. Choose {1}.", name, choices))
    return SOLVERS[name]


def solver_for(name: str, study: Study) -> Solver:
    """Raises InputError, with the reason, if the solver cannot take the study."""
    if reason := solver_named(name).refusal(study):
        raise InputError(
            msg("The solver {0} cannot take this study: {1}{2}", name, reason, " Use auto." * (name != "auto"))
        )
    return SOLVERS[name]
