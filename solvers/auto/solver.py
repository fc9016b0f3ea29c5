"""The solver `auto`: a run, and what follows it."""

import time
from dataclasses import replace

import numpy as np

from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import counted
from solvers.auto.limit_costs import limit_costs
from solvers.auto.run import Run
from solvers.interface.model_parts import has_limit_costs
from solvers.interface.parameters import Cores, all_cores
from solvers.interface.solver import Listener, Result
from solvers.interface.stop import Sooner, Status, StopRule

# In a city, the search gets this share of the time, and finding what its limits cost this share of the work.
_SEARCH_SHARE = 0.88
_LIMITS_SHARE = 0.1
_LAST_CALL = 0.98


def search(study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, parameters: Cores) -> Result:
    """Search on several threads until `stop` says so."""
    cores = parameters.cores or all_cores()
    started = time.perf_counter()
    run = Run(study, Sooner(stop, _SEARCH_SHARE) if has_limit_costs(study) else stop, rng, listener, cores)
    run.to_the_end()
    if not has_limit_costs(study):
        return run.result()

    def is_over() -> bool:
        return stop.used(Status(time.perf_counter() - started, 0)) >= _LAST_CALL

    scheduler = run.scheduler
    costs, untried = limit_costs(
        scheduler.problem, scheduler.archive, int(_LIMITS_SHARE * scheduler.work), cores, is_over
    )
    result = run.result()
    notes = [f"There was no time to find what {counted(untried, 'more limit')} would cost."] * bool(untried)
    miss = scheduler.archive.curable_miss or result.nearest_miss
    return replace(result, nearest_miss=miss, limit_costs=costs, notes=(*result.notes, *notes))


def curable_miss(study: Study, stop: StopRule, rng: np.random.Generator) -> Evaluation | None:
    """For a study that is proven to have no plan, seek one that would pass with other values of its limits."""
    run = Run(study, stop, rng, lambda _: None, all_cores())
    run.to_the_end()
    return run.scheduler.archive.curable_miss
