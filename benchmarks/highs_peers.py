"""HiGHS on the cases with tight limits."""

import math
import time

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csr_array

from evplanner.arrays import Floats
from evplanner.model.study import Study
from solvers.exact.programme import Programme, is_proven_infeasible
from solvers.front.archive import CHEAPEST
from solvers.operators.packing.problem import CapacitatedProblem
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.operator import Swaps
from solvers.problem.problem import Problem
from solvers.search.task import Goal, Task

_NEAREST_SITES = 60


def single_source_cost(study: Study, seconds: float) -> float:
    """The total cost of the plan that it finds, or infinity. Each site has one capacity.

    A point may go to its nearest few sites, and a queue's cost is a straight line. The plan is then sized exactly.
    """
    whole = Problem(study)
    choice = SiteChoice(Task(whole.on(whole.spots, _NEAREST_SITES), Swaps(), Goal(CHEAPEST)), np.zeros(0))
    problem = CapacitatedProblem(choice)
    loads = problem.loads
    near = problem.near[:, :-1]
    sizes = problem.sizes[problem.first_size[1:] - 1]
    client = np.repeat(np.arange(len(loads)), near.shape[1])
    site = near["site"].ravel()
    pairs = np.arange(len(site))
    programme = Programme()
    is_open = programme.variables(len(sizes), sizes["fixed"], whole=True)
    costs = loads[client] * (problem.trip_costs(client, near.ravel()) + sizes["slope"][site])
    sent = programme.variables(len(site), costs, whole=True)
    programme.require(len(loads), (client, sent, 1), low=1, high=1)
    programme.require(len(site), (pairs, sent, 1), (pairs, is_open[site], -1), high=0)
    programme.require(len(sizes), (site, sent, loads[client]), (np.arange(len(sizes)), is_open, -sizes["room"]), high=0)
    programme.require(1, (0, is_open, 1), high=problem.most)
    values = programme.solve(seconds, None).values
    if values is None:
        return math.inf
    sent_to = site[values[sent] > 1 / 2].astype(np.int64)
    choice.score(choice.draft(np.unique(sent_to), np.bincount(sent_to, loads, len(sizes)).astype(float), sent_to))
    plan = choice.result.plans[-1]
    return plan.metrics["total_cost"] if plan.feasible else math.inf


def distances(study: Study) -> Floats:
    """The km by demand point and site."""
    return study.travel.matrix(np.arange(len(study.demand)), study.sites.spots(np.arange(len(study.sites))))[0]


def cover_within(km: Floats, radius: float, stations: int, seconds: float) -> tuple[float, bool]:
    """The longest trip of a cover by so many stations, or infinity; and whether there is proven to be none."""
    ones = np.ones(km.shape[1])
    rows = LinearConstraint(csr_array(km <= radius, dtype=float), 1), LinearConstraint(ones, ub=stations)
    # Any cover that holds the count will do, so the gap may be as wide as it likes.
    result = milp(
        ones, integrality=ones, bounds=(0, 1), constraints=rows, options={"time_limit": seconds, "mip_rel_gap": 1}
    )
    if result.x is None:
        return math.inf, is_proven_infeasible(result)
    return float(km[:, result.x > 1 / 2].min(axis=1).max()), False


def least_worst_distance(km: Floats, stations: int, seconds: float) -> float:
    """By bisection over set covers, each of which may take a quarter of the time."""
    deadline = time.perf_counter() + seconds
    chosen = [0]
    while len(chosen) < stations:
        chosen.append(int(km[km[:, chosen].min(axis=1).argmax()].argmin()))
    # Taking the farthest point each time is within twice the least.
    high = float(km[:, chosen].min(axis=1).max())
    low = high / 2
    while (left := deadline - time.perf_counter()) > 0 and ((km > low) & (km < high)).any():
        middle = (low + high) / 2
        longest, _ = cover_within(km, middle, stations, min(left, seconds / 4))
        high = min(high, longest)
        low = middle if math.isinf(longest) else low
    return high
