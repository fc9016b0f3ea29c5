"""What the facilities' subproblems read. A facility is one class of demand at one site."""

import numpy as np

from evplanner.arrays import Floats
from solvers.bound.floors import Floors
from solvers.bound.kernels.subproblem import ITEM, Subproblems, find_least_onward
from solvers.problem.clients import as_listed, may_serve
from solvers.problem.design_table import NO_KIND
from solvers.problem.kernels.quantities import HOURS, KM, UNCOVERED
from solvers.problem.kernels.trip_lists import price_trips
from solvers.problem.problem import Problem

SINGLE_PRECISION = 1e-6
"""Lists and queue tables are in single precision, and off by less than this share."""


def subproblems_of(problem: Problem, loads: Floats, prices: Floats, floors: Floors) -> Subproblems:
    """Lay the subproblems out. `loads` are the clients' visits a day, and `prices` are those of the traffic."""
    trips = problem.trips()
    site, service = (np.ascontiguousarray(each) for each in np.nonzero(problem.kinds != NO_KIND))
    subproblems = Subproblems(
        trips=trips,
        site=site,
        kind=problem.kinds[site, service],
        service=service,
        may_serve=np.ascontiguousarray(may_serve(problem.study)[problem.clients.service]),
        load=loads,
        cover_km=problem.clients.cover_km,
        least_onward=np.empty(len(trips.near), dtype=np.float32),
        prices=prices,
        max_km=as_listed(problem.study.settings.max_distance),
        uncovered_price=np.zeros(len(loads)),
        **floors._asdict(),
        useful_ranks=np.zeros(len(loads), dtype=np.int32),
        interested=np.zeros(len(problem.spots), dtype=np.int64),
        items=np.zeros(len(loads) + 1, ITEM),
        spare=np.zeros(len(loads) + 1, ITEM),
        buckets=np.zeros(len(loads) + 2, dtype=np.int64),
    )
    find_least_onward(subproblems, 1 - SINGLE_PRECISION)
    return subproblems


def beyond_lists(problem: Problem, prices: Floats) -> Floats:
    """Return each client's least price for a trip that its list leaves out, or infinity if there is none."""
    trips = problem.trips()
    cover_km = problem.clients.cover_km
    km, hours = trips.beyond.T
    matters = km <= as_listed(problem.study.settings.max_distance) * (1 + SINGLE_PRECISION)
    beyond = np.zeros(len(km))
    if problem.study.by_choice:
        price_trips(trips, prices, trips.near[trips.first + trips.length], cover_km, beyond)
    else:
        matters &= np.isfinite(km)
        beyond[matters] = prices[KM] * km[matters] + prices[HOURS] * hours[matters]
        beyond += prices[UNCOVERED] * (km > cover_km * (1 + SINGLE_PRECISION))
    return np.where(matters, beyond, np.inf)
