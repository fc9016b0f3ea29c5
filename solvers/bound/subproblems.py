"""What the facilities' subproblems read, made from the neighbour lists."""

import numpy as np

from evplanner.arrays import Floats
from solvers.bound.floors import Floors
from solvers.bound.kernels.subproblem import ITEM, Subproblems
from solvers.costing.design_table import DesignTable
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.costing.objective import Objective, listed_cover_km
from solvers.kernels.coefficients import Coefficients

SINGLE_PRECISION = 1e-6
"""Lists and queue tables are in single precision, and off by less than this share."""


def subproblems_of(
    table: DesignTable,
    lists: NeighbourLists,
    loads: Floats,
    objective: Objective,
    floors: Floors,
) -> Subproblems:
    """`loads` are the clients' visits a day."""
    cover_km = listed_cover_km(table.study)[lists.point]
    onward = np.minimum.accumulate(_listed_prices(lists, objective.traffic, cover_km)[:, ::-1], axis=1)[:, ::-1]
    return Subproblems(
        near=lists.near,
        length=lists.length,
        listed_by=lists.listed_by,
        listed_by_start=lists.listed_by_start,
        kind=lists.kind,
        load=loads,
        cover_km=cover_km,
        least_onward=np.ascontiguousarray(onward),
        coefficients=objective.traffic,
        uncovered_price=np.zeros(len(loads)),
        **floors._asdict(),
        useful_ranks=np.zeros(len(loads), dtype=np.int32),
        interested=np.zeros(len(lists.spots), dtype=np.int64),
        items=np.zeros(len(loads) + 1, ITEM),
        spare=np.zeros(len(loads) + 1, ITEM),
        buckets=np.zeros(len(loads) + 2, dtype=np.int64),
    )


def _listed_prices(lists: NeighbourLists, coefficients: Coefficients, cover_km: Floats) -> np.ndarray:
    """The price of each listed trip: a little low, for its rounding, and infinite past the end of a list."""
    listed = np.arange(lists.near.shape[1]) < lists.length[:, None]
    km, hours = (np.where(listed, lists.near[name], np.float32(0)) for name in ("km", "hours"))
    prices = coefficients.travel_hours * hours + coefficients.travel_km * km
    if coefficients.uncovered_visits:
        prices += np.float32(coefficients.uncovered_visits) * (km > cover_km[:, None])
    listed &= lists.near["km"] <= coefficients.max_km
    return np.where(listed, prices * np.float32(1 - SINGLE_PRECISION), np.float32(np.inf))


def beyond_lists(lists: NeighbourLists, coefficients: Coefficients, cover_km: Floats) -> Floats:
    """For each client, the least price of a trip to a facility that its list leaves out. Infinite if there is none."""
    km = lists.beyond[:, 0]
    matters = lists.is_cut_short & (km <= coefficients.max_km * (1 + SINGLE_PRECISION))
    prices = np.full(len(matters), np.inf)
    prices[matters] = lists.beyond[matters] @ (coefficients.travel_km, coefficients.travel_hours)
    return prices + coefficients.uncovered_visits * (km > cover_km * (1 + SINGLE_PRECISION))
