"""What follows every solver's search: a known plan if it found none, and no waste in those that it found."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation, evaluate
from solvers.front.archive import Archive
from solvers.front.history import History
from solvers.interface.parameters import all_cores
from solvers.interface.solver import Result
from solvers.operators.waste.operator import Trimming, on_sites_of
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.problem import Problem, Solution
from solvers.search.task import Goal, Task

_MOST_THREADS = 2
"""Half of the work holds Python's lock, so more would gain nothing."""


def finished(study: Study, result: Result) -> Result:
    """Return the result with the plans that a user is to see."""
    if result.impossible or not (result.plans or study.by_choice or study.sites.forced.any()):
        return result
    problem = Problem(study)
    plans = result.plans or [plan for plan in [_least_plan(problem)] if plan.feasible]
    if not plans:
        return result
    task = Task(on_sites_of(problem, plans), Trimming(), Goal({}))
    with ThreadPoolExecutor(min(all_cores(), _MOST_THREADS), "evplanner-waste") as pool:
        results = pool.map(task.operator.run, (replace(task, reference=plan) for plan in plans))
        trimmed = [each.plans[0] for each in results]
    if any(lean is not plan for lean, plan in zip(trimmed, plans, strict=True)):
        # A plan may now equal another, or beat it.
        archive = Archive(study, thinned=False)
        for plan in trimmed:
            archive.add(plan)
        history = History(result.history)
        history.note_archive(result.iterations, result.history[-1].seconds if result.history else 0.0, archive)
        return replace(result, plans=tuple(archive.members or trimmed[:1]), history=history.steps)
    return replace(result, plans=tuple(plans))


def _least_plan(problem: Problem) -> Evaluation:
    """The existing stations as they stand, and the cheapest design at each required site."""
    table = problem.table
    cheapest = table.growth.site_kinds["start"][table.catalogue.kind_of_site[problem.spots.rows]]
    options = np.tile(np.where(problem.forced, cheapest, CLOSED), (len(problem.study.each_year), 1))
    return evaluate(problem.study, problem.plan_of(Solution(options)))
