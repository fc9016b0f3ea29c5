"""A greedy choice and HiGHS for studies with uses, each with one type of charger and nothing built yet.

They raise the coverage or cut the unserved visits, and the evaluator scores their plans.
"""

import heapq
import itertools
import time
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import block_array, coo_array, csr_array, diags_array, eye_array, kron

from evplanner import Plan, Study, evaluate
from evplanner.arrays import Floats, Ints
from evplanner.model.equipment import Design
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.over_years import year_shares
from evplanner.scoring.what_if import station_at


class _Use(NamedTuple):
    rows: Ints
    """Of Sites: the candidates, and then the rivals."""
    candidates: int
    covers: csr_array
    """For each of those, the demand points within its cover radius."""
    works: float
    price: float
    fewest: int
    most: int


def _read(use: Study) -> _Use:
    free = np.flatnonzero(~use.sites.excluded)
    rows = np.append(free, np.flatnonzero(use.sites.rival))
    pairs = []
    for block in use.travel.nearby(use.sites.spots(rows), use.cover_km * use.travel.pace * (1 + 1e-9)):
        down, across = np.nonzero(block.km <= use.cover_km[block.points, None])
        pairs.append((block.spots[across], block.points[down]))
    site, point = map(np.concatenate, zip(*pairs, strict=True))
    covers = csr_array((np.ones(len(site)), (site, point)), shape=(len(rows), len(use.demand)))
    (charger,) = use.chargers
    price = charger.price + use.settings.connection_per_kw * charger.kw
    return _Use(rows, len(free), covers, use.settings.fixed_cost, price, charger.min, charger.max)


def _plan(study: Study, counts: dict[int, int]) -> Plan:
    """From the number of chargers at each row of Sites."""

    def design(row: int) -> Design:
        return Design(
            chargers=tuple(counts[row] * (each.use == study.sites.terms.use[row]) for each in study.equipment.chargers)
        )

    return Plan(tuple(station_at(study, row, design(row)) for row in counts if counts[row]))


def greedy(study: Study) -> Evaluation:
    """Again and again, take the sockets that gain most for their money. Visits that are served are not moved."""
    kerb = study.uses[0]
    use = _read(kerb)
    by_reach = "coverage" in study.settings.objectives[0]
    each_socket = np.inf if by_reach else kerb.use.visits_per_charger if kerb.use else 0.0
    assert each_socket and study.settings.budget
    left = kerb.charge_visits.copy()
    reach = np.split(use.covers.indices, use.covers.indptr[1:-1])
    counts = np.zeros(use.candidates, dtype=np.int64)

    def serve(site: int, visits: float) -> None:
        left[reach[site]] *= max(1 - visits / max(left[reach[site]].sum(), 1e-12), 0)

    def best_step(site: int) -> tuple[float, int, int, float]:
        wanted = left[reach[site]].sum()
        costs = (
            (more, more * use.price + use.works * (not counts[site])) for more in range(1, use.most - counts[site] + 1)
        )
        steps = ((-min(wanted, more * each_socket) / cost, site, more, cost) for more, cost in costs if cost <= money)
        return min(steps, default=(0.0, site, 0, 0.0))

    for rival, visits in enumerate(kerb.attraction.rival_visits, start=use.candidates):
        serve(rival, np.inf if by_reach else visits)
    money = study.settings.budget
    heap = sorted(map(best_step, range(use.candidates)))
    while heap[0][0] < 0:
        step = best_step(heap[0][1])
        if step == heap[0]:
            _, site, more, cost = step
            serve(site, more * each_socket)
            counts[site] += more
            money -= cost
        heapq.heapreplace(heap, best_step(step[1]))
    return evaluate(study, _plan(study, dict(zip(use.rows.tolist(), counts.tolist(), strict=False))))


def _solved(gain: Floats, rows: object, most: Floats, upper: Floats, whole: int, seconds: float) -> Ints | None:
    """Maximise, with the first `whole` variables whole. Returns those."""
    options = {"time_limit": max(seconds, 0.1)}
    limits = LinearConstraint(rows, ub=most)
    found = milp(
        -gain, constraints=limits, integrality=np.arange(len(gain)) < whole, bounds=Bounds(0, upper), options=options
    )
    return None if found.x is None else found.x[:whole].round().astype(np.int64)


def highs_for_visits(study: Study, seconds: float) -> Evaluation | None:
    """Solve for the sites, their sockets and the flow of visits as one integer programme."""
    deadline = time.perf_counter() + seconds
    kerb = study.uses[0]
    use = _read(kerb)
    assert kerb.use and kerb.use.visits_per_charger
    site, point = use.covers.nonzero()
    at_site, at_point = (
        coo_array((np.ones(len(site)), (each, np.arange(len(site)))), shape=(size, len(site)))
        for each, size in zip((site, point), use.covers.shape, strict=True)
    )
    each = eye_array(use.candidates)
    ones = np.ones((1, use.candidates))
    rows = block_array(
        [
            [-use.most * each, each, None],
            [None, -kerb.use.visits_per_charger * eye_array(len(use.rows), use.candidates), at_site],
            [None, None, at_point],
            [use.works * ones, use.price * ones, None],
        ]
    )
    most = np.hstack(
        [np.zeros(2 * use.candidates), kerb.attraction.rival_visits, kerb.charge_visits, study.settings.budget or 0]
    )
    sizes = use.candidates, use.candidates, len(site)
    upper = np.repeat([1, use.most, np.inf], sizes)
    found = _solved(
        np.repeat([0.0, 0, 1], sizes), rows, most, upper, 2 * use.candidates, deadline - time.perf_counter()
    )
    if found is None:
        return None
    return evaluate(study, _plan(study, dict(zip(use.rows.tolist(), found[use.candidates :].tolist(), strict=False))))


def highs_for_coverage(study: Study, seconds: float) -> Evaluation | None:
    """Solve for the sites of each year, with the smallest station at each, under the budgets and coverage targets."""
    deadline = time.perf_counter() + seconds
    is_whole = study.settings.objectives[0] == "coverage"
    uses = list(map(_read, study.uses[: None if is_whole else 1]))
    years = study.each_year
    covers = block_array([[use.covers[: use.candidates].T if use is own else None for use in uses] for own in uses])
    by_rivals = np.hstack([use.covers[use.candidates :].sum(axis=0) for use in uses])
    cost = np.hstack([np.full(use.candidates, use.works + use.price * use.fewest) for use in uses])
    visits = [np.hstack([use.charge_visits for use in year.uses[: len(uses)]]) for year in years]
    budgets = list(itertools.accumulate(year.budget or 0 for year in study.years)) or [study.settings.budget or 0]
    each = eye_array(len(years))
    grows = eye_array(len(years) - 1, len(years)) - eye_array(len(years) - 1, len(years), k=1)
    groups = np.zeros((len(study.targets), len(years) * len(by_rivals)))
    for row, target in zip(groups, study.targets, strict=True):
        own = visits[-1][: len(study.demand)] * np.asarray(target.points)
        row[-len(by_rivals) :][: len(own)] = own / own.sum()
    rows = block_array(
        [
            [kron(each, -covers), diags_array(np.ones(groups.shape[1]))],
            [kron(each, cost[None]), None],
            [kron(grows, eye_array(len(cost))), None],
            [None, csr_array(-groups)],
        ]
    )
    least = [-(target.least or 0) for target in study.targets]
    most = np.hstack([np.tile(by_rivals, len(years)), budgets, np.zeros((len(years) - 1) * len(cost)), least])
    worth = (1000 * share * own / own.sum() for share, own in zip(year_shares(study), visits, strict=True))
    whole = len(years) * len(cost)
    gain = np.hstack([np.zeros(whole), *worth])
    found = _solved(gain, rows, most, np.ones(len(gain)), whole, deadline - time.perf_counter())
    if found is None:
        return None
    sites = np.hstack([use.rows[: use.candidates] for use in uses]).tolist()
    fewest = np.hstack([np.full(use.candidates, use.fewest) for use in uses])
    plans = [
        _plan(study, dict(zip(sites, (built * fewest).tolist(), strict=True)))
        for built in found.reshape(len(years), -1)
    ]
    return evaluate(study, Plan.over_years(plans))
