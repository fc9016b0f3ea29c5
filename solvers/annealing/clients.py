"""Clients: the visits of one demand point to one service. The kernels know only these."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import Spots, TripBlock
from solvers.costing.neighbour_lists import nearby_together
from solvers.interface.solver import StoppedError


class Clients(NamedTuple):
    """Those that charge, then those that swap, each in an order that keeps neighbours together."""

    points: Ints
    swaps: Bools
    index_of: Ints
    """For each demand point, its client that charges, or -1."""


def clients_of(study: Study) -> Clients:
    """Points with no visits in any year are left out."""
    order = nearby_together(study.demand.xy)
    to_swap = np.any([each.swap_visits for each in study.each_year], axis=0)
    to_either = to_swap | np.any([each.charge_visits for each in study.each_year], axis=0)
    charging = order[to_either[order]]
    points = np.append(charging, order[to_swap[order]])
    index_of = np.full(len(study.demand), -1)
    index_of[charging] = np.arange(len(charging))
    return Clients(points, np.arange(len(points)) >= len(charging), index_of)


def visiting_blocks(
    study: Study, spots: Spots, clients: Clients, hours: Floats | float, stopped: Callable[[], bool]
) -> Iterator[TripBlock]:
    """`Travel.nearby`, for the points that have a client."""
    for block in study.travel.nearby(spots, hours):
        if stopped():
            raise StoppedError
        visiting = clients.index_of[block.points] >= 0
        yield block._replace(points=block.points[visiting], km=block.km[visiting], hours=block.hours[visiting])


def by_site(site: np.ndarray, sites: int) -> tuple[Ints, Ints]:
    """Where each site's entries start, and the order that brings them together. It is a counting sort."""
    from scipy.sparse import csr_array

    entries = np.arange(len(site) + 1)
    columns = csr_array((np.ones(len(site), dtype=bool), site, entries), shape=(len(site), max(sites, 1))).tocsc()
    return columns.indptr[: sites + 1].astype(np.int64), columns.indices.astype(np.int64)
