"""The entries of the neighbour lists. Their km and hours are in single precision, which halves their memory."""

from typing import Any

import numpy as np

from evplanner.arrays import Ints
from solvers.kernels.coefficients import Coefficients
from solvers.runtime.kernels.jit import Records, hot_step, kernel, record

NEAR = record(site=np.int32, km=np.float32, hours=np.float32)
"""A facility in a client's list."""
LISTED_BY = record(client=np.int32, rank=np.int32, km=np.float32, hours=np.float32)
"""A client that lists a facility, and the facility's rank in that list."""


@hot_step
def trip_price(coefficients: Coefficients, entry: Any, cover_km: float) -> float:
    """The objective's rise for one visit a day that makes this trip."""
    uncovered = coefficients.uncovered_visits if entry.km > cover_km else 0.0
    return coefficients.travel_hours * entry.hours + coefficients.travel_km * entry.km + uncovered


@kernel
def invert_lists(near: Records, length: Ints, listed_by: Records, start: Ints, spare: Records, by_rank: Ints) -> None:
    """Fill `listed_by` facility by facility, each in order of rank, by two counting sorts.

    `start` comes in as zeros, two more than there are facilities, and gets where each facility's entries begin.
    """
    for client in range(len(near)):
        for rank in range(length[client]):
            start[near[client, rank].site + 2] += 1
    for site in range(2, len(start)):
        start[site] += start[site - 1]
    for client in range(len(near)):
        for rank in range(length[client]):
            entry = near[client, rank]
            mirror = listed_by[start[entry.site + 1]]
            mirror.client = client
            mirror.rank = rank
            mirror.km = entry.km
            mirror.hours = entry.hours
            start[entry.site + 1] += 1
    for site in range(len(start) - 2):
        for rank in range(len(by_rank)):
            by_rank[rank] = 0
        for at in range(start[site], start[site + 1]):
            spare[at - start[site]] = listed_by[at]
            by_rank[listed_by[at].rank + 1] += 1
        for rank in range(1, len(by_rank)):
            by_rank[rank] += by_rank[rank - 1]
        for at in range(start[site + 1] - start[site]):
            listed_by[start[site] + by_rank[spare[at].rank]] = spare[at]
            by_rank[spare[at].rank] += 1
