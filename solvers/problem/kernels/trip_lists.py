"""Who could go where. Trips are held in single precision, which halves their memory."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.problem.kernels.costs import trip_price
from solvers.runtime.kernels.jit import Records, kernel, record

NEAR = record(site=np.int32, km=np.float32, hours=np.float32)
"""A site in a client's list."""
LISTED_BY = record(client=np.int32, rank=np.int32, km=np.float32, hours=np.float32)
"""A client that lists a site, and the site's rank in that list."""


class TripLists(NamedTuple):
    """For each client the sites that could serve it, the soonest reached first; and the same seen from the sites.

    Each list ends with the trip that is made if none of its sites is open. The site of that trip is -1.
    """

    near: Records
    first: Ints
    """For each client, where its entries of `near` begin."""
    length: Ints
    """For each client, the number of sites in its list."""
    beyond: Floats
    """For each client, the least km and the least hours of the trips that its list leaves out, or infinity."""
    listed_by: Records
    start: Ints
    """For each site, where its entries of `listed_by` begin. They are in the order of their rank."""
    reach_hours: float
    reach_km: float
    """A trip of more than `reach_hours` is priced as one of these hours and km."""


class Reach(NamedTuple):
    """Under choice: site by site, the clients in reach, and the pull on each of one unit of size."""

    start: Ints
    point: np.ndarray
    decay: Floats


class SocketReach(NamedTuple):
    """Place by place, the clients that its sockets can serve. The places are the sites, and then the rivals."""

    start: Ints
    point: np.ndarray
    use: Ints
    """For each place."""
    rivals_capacity: Floats
    """Visits a day, by year and rival."""


@kernel
def invert_lists(lists: TripLists, next_free: Ints, spare: Records, by_rank: Ints) -> None:
    """Fill `listed_by` and `start`, which comes as zeros, by two counting sorts. The other arguments are scratch."""
    start = lists.start
    listed_by = lists.listed_by
    for client in range(len(lists.first)):
        for rank in range(lists.length[client]):
            start[lists.near[lists.first[client] + rank].site + 1] += 1
    for site in range(len(next_free)):
        start[site + 1] += start[site]
        next_free[site] = start[site]
    for client in range(len(lists.first)):
        for rank in range(lists.length[client]):
            entry = lists.near[lists.first[client] + rank]
            mirror = listed_by[next_free[entry.site]]
            mirror.client = client
            mirror.rank = rank
            mirror.km = entry.km
            mirror.hours = entry.hours
            next_free[entry.site] += 1
    for site in range(len(next_free)):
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


@kernel
def price_trips(lists: TripLists, prices: Floats, entries: Records, cover_km: np.ndarray, costs: Floats) -> None:
    """Put the price of a visit a day on each entry's trip into `costs`."""
    for at in range(len(entries)):
        costs[at] = trip_price(prices, lists, entries[at], cover_km[at])
