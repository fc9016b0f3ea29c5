"""The solvers on offer."""

from evplanner.errors import InputError
from evplanner.model.study import Study
from evplanner.wording import listing
from solvers.exact.fit import refusal as exact_refusal
from solvers.interface import Solver, search_in
from solvers.published import ga, ga_adaptive, ga_density, irdpso, moalo, mopso, nsga2, nsga2_chaos, rdpso, spea2

SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("auto", "The best plans in seconds, for any study.", search_in("solvers.auto.solver")),
        Solver(
            "exact",
            "Proves the very best plan. For small or simple studies.",
            search_in("solvers.exact.solver"),
            exact_refusal,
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
    if name not in SOLVERS:
        raise InputError(f"There is no solver '{name}'. Choose {listing(list(SOLVERS), most=20, joiner='or')}.")
    return SOLVERS[name]


def solver_for(name: str, study: Study) -> Solver:
    if reason := solver_named(name).refusal(study):
        raise InputError(f"The solver {name} cannot take this study: {reason} Use auto.")
    return SOLVERS[name]
