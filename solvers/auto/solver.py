"""The solver `auto`: which run takes a study, and what follows it."""

import time
from dataclasses import replace

import numpy as np

from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import counted
from solvers.annealing.limit_costs import limit_costs
from solvers.annealing.run import AnnealingRun
from solvers.auto.bounded_run import BoundedRun, MixedRun
from solvers.interface.model_parts import is_also_annealed, is_annealed
from solvers.interface.parameters import Cores, all_cores
from solvers.interface.solver import Listener, Result, StoppedError
from solvers.interface.stop import Sooner, Status, StopRule

# In a city, the search gets this share of the time, and finding what its limits cost this share of the work.
_SEARCH_SHARE = 0.88
_LIMITS_SHARE = 0.1
_LAST_CALL = 0.99


def search(study: Study, stop: StopRule, rng: np.random.Generator, listener: Listener, parameters: Cores) -> Result:
    """Search on several threads until `stop` says so."""
    cores = parameters.cores or all_cores()
    if not is_also_annealed(study):
        return (AnnealingRun if is_annealed(study) else BoundedRun)(study, stop, rng, listener, cores).to_the_end()
    started = time.perf_counter()
    arguments = study, Sooner(stop, _SEARCH_SHARE), rng, listener, cores
    run = AnnealingRun(*arguments) if is_annealed(study) else MixedRun(*arguments)
    run.to_the_end()

    def is_over() -> bool:
        return stop.used(Status(time.perf_counter() - started, 0)) >= _LAST_CALL

    try:
        work = int(_LIMITS_SHARE * run.annealer.work)
        costs, untried = limit_costs(run.annealer.data, run.archive, work, cores, is_over)
    except StoppedError:
        # The run ended before the annealing's lists were built.
        costs = ()
        untried = 0
    result = run.result()
    notes = [f"There was no time to find what {counted(untried, 'more limit')} would cost."] * bool(untried)
    miss = run.archive.curable_miss or result.nearest_miss
    return replace(result, nearest_miss=miss, limit_costs=costs, notes=(*result.notes, *notes))


def curable_miss(study: Study, stop: StopRule, rng: np.random.Generator) -> Evaluation | None:
    """For a study that is proven to have no plan: one that would pass with other values of its limits, if found."""
    run = AnnealingRun(study, stop, rng, lambda _: None, all_cores())
    run.to_the_end()
    return run.archive.curable_miss
