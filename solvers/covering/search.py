"""Setting up a covering search, and reading its answer."""

import math
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.covering.kernels.weighted_cover import CLIENT, REACHED, RUN, SITE, Cover, cover


class Covering(NamedTuple):
    """What a covering search is asked for."""

    most: int
    """Stations."""
    within_km: float
    """No trip may be longer."""
    is_shrinking: bool
    """It goes on to shorter trips, once it has a plan."""


class Covered(NamedTuple):
    """The last plan that covered all, or else the one that the search ended with."""

    facilities: Ints
    longest_km: float
    """Infinite if not all are covered."""
    work: int


def covered(
    lists: NeighbourLists,
    wanted: Covering,
    start: Ints,
    loads: Floats,
    forced: Bools,
    barred: Bools,
    seed: int,
    work: int,
    signal: Floats,
) -> Covered:
    """From the facilities `start`. `loads` are by client; `forced` and `barred` by facility."""
    run = np.zeros(1, RUN)
    run["random"] = seed | 1
    run["most"] = wanted.most
    run["radius"] = np.nextafter(np.float32(wanted.within_km), np.float32(np.inf))
    run["enough"] = 0.0 if wanted.is_shrinking else min(wanted.within_km, np.finfo(float).max)
    run["best_km"] = math.inf
    clients = np.zeros(len(loads), CLIENT)
    clients["length"] = np.where(loads > 0, lists.length, 0)
    clients["weight"] = 1
    sites = np.zeros(len(forced), SITE)
    sites["slot"] = -1
    sites["twin"] = lists.twin
    sites["forced"] = forced
    sites["barred"] = barred
    state = Cover(
        run=run,
        signal=signal,
        clients=clients,
        sites=sites,
        near=lists.near,
        reached=np.empty(len(lists.listed_by), REACHED),
        opened=np.zeros(len(sites), dtype=np.int64),
        uncovered=np.zeros(len(clients), dtype=np.int64),
        candidates=np.zeros(len(sites), dtype=np.int64),
        relieved=np.zeros(len(sites) + 1, dtype=np.int64),
        best=np.zeros(len(sites), dtype=np.int64),
    )
    cover(state, start, work)
    found = state.best[: run["best_open"][0]] if run["best_open"] else state.opened[: run["open"][0]]
    return Covered(np.sort(found), float(run["best_km"][0]), int(run["work"][0]))
