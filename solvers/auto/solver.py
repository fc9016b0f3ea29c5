"""The solver `auto`: a run, and what follows it."""

import time
from dataclasses import replace

import numpy as np

from evplanner.advice.limit_cost import LimitCost
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import counted
from solvers.auto.limit_costs import limit_costs
from solvers.auto.needs import sockets_needed
from solvers.auto.run import Run
from solvers.interface.model_parts import has_limit_costs
from solvers.interface.parameters import Cores, all_cores
from solvers.interface.solver import Listener, Progress, Result
from solvers.interface.stop import Sooner, Status, StopRule

# In a city, the search gets this share of the time, and finding what its limits cost this share of the work.
_SEARCH_SHARE = 0.88
_LIMITS_SHARE = 0.1
_NEEDS_SHARE = 0.2
"""Of the time, for finding how many sockets are needed."""
_LAST_CALL = 0.98
NEEDS_NOTICE = "Finding how many sockets are needed."


def search(study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, parameters: Cores) -> Result:
    """Search on several threads until `stop` says so."""
    cores = parameters.cores or all_cores()
    started = time.perf_counter()
    needs_share = _NEEDS_SHARE * any(use.has_sockets for use in study.uses)
    search_share = (_SEARCH_SHARE if has_limit_costs(study) else 1.0) - needs_share
    run = Run(study, Sooner(stop, search_share) if search_share < 1 else stop, rng, listener, cores)
    run.to_the_end()
    scheduler = run.scheduler
    archive = scheduler.archive

    def used() -> float:
        return stop.used(Status(time.perf_counter() - started, 0))

    costs: tuple[LimitCost, ...] = ()
    untried = 0
    if has_limit_costs(study):
        work = int(_LIMITS_SHARE * scheduler.work)
        costs, untried = limit_costs(
            scheduler.problem, archive, work, cores, lambda: used() >= _LAST_CALL - needs_share
        )
    result = run.result()
    if has_limit_costs(study):
        notes = [msg("There was no time to find what {0} would cost.", counted(untried, "more limit"))] * bool(untried)
        miss = archive.curable_miss or result.nearest_miss
        result = replace(result, nearest_miss=miss, limit_costs=costs, notes=(*result.notes, *notes))
    if needs_share and (began := used()) < _LAST_CALL:
        listener(Progress(time.perf_counter() - started, search_share, archive.plans(), message=NEEDS_NOTICE))
        work = int(needs_share / search_share * scheduler.work)
        best = next(iter(archive.members), None)
        needs = sockets_needed(study, best, work, cores, lambda: (used() - began) / (_LAST_CALL - began))
        result = replace(result, needs=needs)
    return result


def curable_miss(study: Study, stop: StopRule, rng: np.random.Generator) -> Evaluation | None:
    """For a study that is proven to have no plan, seek one that would pass with other values of its limits."""
    run = Run(study, stop, rng, lambda _: None, all_cores())
    run.to_the_end()
    return run.scheduler.archive.curable_miss
