"""One run of one solver, from a study to its ranked outcome."""

import math
import threading
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from evplanner.advice.impossible import why_impossible
from evplanner.building.settings import with_objective
from evplanner.errors import InputError
from evplanner.messages import joined, msg
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.progress import CancelledError, Stage, watched
from evplanner.schema.field import Cell
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.total_limits import total_limits
from evplanner.scoring.violation import Violation
from evplanner.wording import counted
from solvers.interface.model_parts import has_limit_costs
from solvers.interface.parameters import changed, parsed
from solvers.interface.solver import REPORT_SECONDS, Listener, Progress
from solvers.interface.stop import AfterIterations, AfterSeconds, FirstOf, OnRequest, Sooner, StopRule, WhenSettled
from solvers.registry import solver_for
from solvers.runtime.compiling import make_ready

_ITERATIONS_FOR_A_MISS = 12
# Taking the waste out gets a share of the time. A front's many plans get so many seconds, up to a larger share.
_FINISHING_SHARES = (0.015, 0.1)
_FINISHING_SECONDS = 0.08
ROUTING_NOTICE = "Finding the fastest trip from each demand point to each site."
_QUIET_SECONDS = 0.5


def solve(
    study: Study,
    solver: str = "auto",
    *,
    seed: int = 1,
    seconds: float | None = None,
    iterations: int | None = None,
    parameters: Mapping[str, Cell] | None = None,
    stop: threading.Event | None = None,
    progress: Listener | None = None,
    close_to: Evaluation | None = None,
) -> Outcome:
    """Search for plans, and rank them by entropy weights. If none is feasible, the outcome's `why_none` says why.

    `solver` is a name that `evplanner solvers` lists, and `parameters` change its own. Give `seconds` or `iterations`;
    with neither, the search ends when it has settled, or where its paper ends it. The same `seed` and `iterations`
    give the same plans. Setting `stop` ends the search with its best plans kept. `progress` is called with a
    `Progress` a few times a second.

    With `close_to`, the plans keep that plan's sites and may add others. If it now costs more than the limits allow,
    they choose among its sites instead.

    Raises InputError for a bad argument, and where the solver cannot take the study.
    """
    if close_to is not None:
        from solvers.nearby import solve_near

        budget_rule(seconds, iterations)
        run = partial(
            solve, solver=solver, seed=seed, iterations=iterations, parameters=parameters, stop=stop, progress=progress
        )
        outcome = solve_near(
            close_to, study, lambda narrowed, share: run(narrowed, seconds=seconds and share * seconds)
        )
        return replace(outcome, budget=budget_text(seconds, iterations))
    request = OnRequest(stop or threading.Event())
    listener = progress or (lambda _: None)
    rule = FirstOf(budget_rule(seconds, iterations), request)
    check_seed(seed)
    chosen = solver_for(solver, study)
    values = parsed(solver, chosen.parameters, parameters or {})
    notes = []
    if chosen.one_objective and len(study.settings.objectives) > 1:
        notes.append(msg("The solver {0} takes one objective, so it minimised total_cost.", solver))
        study = with_objective(study, "total_cost")
    if not _has_trips(study, request.event, listener):
        return Outcome(study, (), solver, seed, stopped=True)
    if reasons := why_impossible(study):
        miss = _curable_miss(study, reasons, rule, request.event, listener)
        return Outcome(study, (), solver, seed, impossible=tuple(reasons), nearest_miss=miss)
    if not make_ready(request.event, chosen.kernels_for(study), listener):
        return Outcome(study, (), solver, seed, stopped=True)
    search = chosen.load()
    from solvers.finishing import finished

    started = time.perf_counter()
    is_front = len(study.settings.objectives) > 1
    finishing = float(np.clip(is_front * _FINISHING_SECONDS / rule.deadline, *_FINISHING_SHARES))
    result = finished(study, search(study, Sooner(rule, 1 - finishing), np.random.default_rng(seed), listener, values))
    proof = Violation("limits", msg("The solver {0} has proven that no plan holds all the limits together.", solver))
    return Outcome(
        study,
        result.plans,
        solver,
        seed,
        seconds=time.perf_counter() - started,
        bound=result.bound,
        optimal=result.optimal,
        stopped=request.event.is_set(),
        notes=(*notes, *result.notes),
        impossible=(proof,) if result.impossible else (),
        nearest_miss=None if result.plans else result.nearest_miss,
        history=result.history,
        iterations=result.iterations,
        budget=joined([budget_text(seconds, iterations), *changed(values)]),
        limit_costs=result.limit_costs,
        objective_bound=result.objective_bound,
        needs=result.needs,
        capped=bool(seconds or iterations) and not (result.settled or request.event.is_set()),
    )


def _has_trips(study: Study, stop: threading.Event, listener: Listener) -> bool:
    """Find the trips on the study's roads, outside the search's budget. False if stopped first."""
    due = time.perf_counter() + _QUIET_SECONDS

    def tell(stage: Stage) -> None:
        nonlocal due
        if time.perf_counter() > due:
            due = time.perf_counter() + REPORT_SECONDS
            listener(Progress(0.0, stage.done or 0.0, message=ROUTING_NOTICE))

    try:
        with watched(tell, stop):
            for each in study.each_use:
                each.travel.prepare()
    except CancelledError:
        return False
    return True


def _curable_miss(
    study: Study, reasons: list[Violation], rule: StopRule, stop: threading.Event, listener: Listener
) -> Evaluation | None:
    """In a city a proof speaks of one limit alone. Values that really pass come from a plan that passes with them."""
    ends = (end for phase in study.each_year for row in total_limits(phase) for end in (row.least, row.most))
    on_totals = {end.name for end in ends if end}
    if not has_limit_costs(study) or not {reason.limit for reason in reasons} <= on_totals:
        return None
    if not make_ready(stop, solver_for("auto", study).kernels_for(study), listener):
        return None
    from solvers.auto.solver import curable_miss

    return curable_miss(study, FirstOf(rule, AfterIterations(_ITERATIONS_FOR_A_MISS)), np.random.default_rng(1))


def check_seed(seed: int) -> None:
    """Raises InputError unless it is 0 or more."""
    if seed < 0:
        raise InputError(msg("The seed is {0}. Give a whole number of 0 or more.", seed))


def budget_text(seconds: float | None, iterations: int | None) -> str:
    """What a run is given, as words for the middle of a sentence."""
    if seconds is not None:
        return msg("a budget of {0:g} s", seconds)
    return "no set budget" if iterations is None else msg("a budget of {0}", counted(iterations, "iteration"))


def budget_rule(seconds: float | None, iterations: int | None) -> StopRule:
    """The rule that ends a run with this budget. Raises InputError for both at once, or for one that is not above 0."""
    if seconds is not None and iterations is not None:
        raise InputError("Give seconds or iterations, not both.")
    for name, amount in (("seconds", seconds), ("iterations", iterations)):
        if amount is not None and not 0 < amount < math.inf:
            raise InputError(msg("{0} is {1}. Give a number above 0.", name, amount))
    if seconds is not None:
        return AfterSeconds(seconds)
    return WhenSettled() if iterations is None else AfterIterations(iterations)
