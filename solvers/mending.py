"""Taking one station out of a plan, and mending the plan around it. Every station farther off stays where it is."""

import threading
from collections.abc import Collection

import numpy as np

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.schema.metrics import WORST_CASES, without_use
from evplanner.scoring import what_if
from evplanner.scoring.evaluator import Evaluation
from solvers.auto.goals import Goals
from solvers.front.archive import Archive, weighted
from solvers.operators.annealing.operator import Annealing, sweep_work
from solvers.problem.problem import Problem
from solvers.runtime.compiling import make_ready
from solvers.search.task import Goal, Task

_NEIGHBOURS = 3
"""The sites that may change reach as far as so many of the nearest stations of the same use."""
_UPHILL_SHARES = (0.001, 0.01, 0.1)
_SWEEPS = 200
_WORK = (10_000_000, 200_000_000)
_MOVES_TRIED = 5
_WORTH_A_MOVE = 0.1
"""Moving a neighbour must win back this share of what the dropped station gave."""


def without_station(plan: Evaluation, site: str, banned: Collection[str] = ()) -> Evaluation:
    """Return the plan with no station at this site, and the best that nearby sites can do in its place.

    No station is built at the sites `banned`. The result may break a limit, if nothing nearby can mend that.
    """
    study = plan.study
    bare = what_if.removed(plan, site)
    station = next((each for each in plan.plan.stations if each.site == site), None)
    if station is None or study.sites.terms.existing[station.row]:
        raise InputError(msg("The plan builds no new station at {0}. Choose one that it does.", site))
    if study.anywhere or not np.isfinite(station.position).all():
        return bare
    sites = study.sites
    is_alike = sites.terms.use[:-1] == sites.terms.use[station.row]
    km = np.where(is_alike, study.travel.geometry.km(sites.xy, np.array(station.position)), np.inf)
    neighbours = np.sort(np.append(km[bare.traffic.spots.rows], np.full(_NEIGHBOURS, np.inf)))
    focus = is_alike & (km <= neighbours[_NEIGHBOURS - 1])
    focus[[sites.row_of[name] for name in (site, *banned) if name in sites.row_of]] = False

    make_ready(threading.Event(), ["annealing"])
    problem = Problem(study)
    if not focus[problem.spots.rows].any():
        return bare
    metric = study.settings.headline
    weights = {"total_cost" if without_use(metric) in WORST_CASES else metric: 1.0}
    goal = Goals(Archive(study), np.random.default_rng(0)).with_tie_break(Goal(weights), plan)
    work = int(np.clip(_SWEEPS * sweep_work(problem) * focus[problem.spots.rows].mean(), *_WORK))
    tries = (
        Task(problem, Annealing(share, focus=focus, is_confined=True), goal, 1, work, bare) for share in _UPHILL_SHARES
    )
    found = [bare, *(task.operator.run(task).plans[0] for task in tries)]
    # A limit that asked for the station is best met by the same station close by, which small steps may never reach.
    free = np.setdiff1d(np.flatnonzero(focus & ~sites.excluded), bare.traffic.spots.rows)
    found += [what_if.moved(plan, site, sites.ids[row]) for row in free[np.argsort(km[free])[:_MOVES_TRIED]].tolist()]
    kept = set(bare.traffic.spots.rows.tolist())
    loss = abs(weighted(bare, weights) - weighted(plan, weights))
    price = _WORTH_A_MOVE * loss if np.isfinite(loss) else 0.0

    def rank(one: Evaluation) -> tuple[float, float]:
        return one.shortfall, weighted(one, weights) + price * len(kept - set(one.traffic.spots.rows.tolist()))

    return min(found, key=rank)
