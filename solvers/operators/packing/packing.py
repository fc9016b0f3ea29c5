"""Setting up the packing of a region's clients, and reading its answer."""

import math

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.operators.packing.kernels.exchanges import CLIENT, RETURNING, RUN, STATION, Packing
from solvers.operators.packing.kernels.packing import anneal_packing
from solvers.operators.packing.problem import Allocation
from solvers.operators.packing.region import PROHIBITIVE, Region
from solvers.runtime.kernels.jit import Records

_MOST_OPTIONS = 8
# In typical regrets: a move that loses more is not tried, and a typical load too many costs this much at first.
_MOST_REGRET = 4.5
_FIRST_PENALTY = 0.06
# A smaller regret, beside what a visit costs, is a tie: as for a client that the flow splits.
_TIE = 1e-4


def packed(
    region: Region, opened: Ints, prices: Floats, first: Ints, work: int, seed: int, signal: Floats
) -> Allocation:
    """The plan with stations of these sizes. `prices` are theirs in the cheapest flow, and clients start at `first`."""
    count = len(region.loads)
    stations = np.zeros(len(opened), STATION)
    for name in ("facility", "kind", "room", "slope"):
        stations[name] = region.sizes[name][opened]
    stations["candidate"] = opened
    stations["price"] = prices
    load = float(np.median(region.loads))
    regret = _typical_regret(region, stations)
    stations["penalty"] = _FIRST_PENALTY * regret / load
    clients = np.zeros(count, CLIENT)
    clients["load"] = region.loads
    clients["station"] = first
    run = np.zeros(1, RUN)
    run["random"] = seed | 1
    run["best_cost"] = math.inf
    run["most_regret"] = _MOST_REGRET * regret
    state = Packing(
        run=run,
        signal=signal,
        pricing=region.problem.pricing,
        trips=region.trips,
        candidates=region.sizes,
        candidates_near=region.sizes_near,
        is_taken=np.isin(np.arange(len(region.is_forced)), region.sizes["facility"][opened]),
        is_forced=region.is_forced,
        stations=stations,
        clients=clients,
        members=np.zeros((len(opened), count), dtype=np.int32),
        options=np.zeros((count, _MOST_OPTIONS), dtype=np.int32),
        pairs=np.zeros((count * _MOST_OPTIONS, 2), dtype=np.int32),
        option_costs=np.zeros(_MOST_OPTIONS),
        returning=np.zeros(count, RETURNING),
        best_stations=np.zeros(count, dtype=np.int64),
        best_candidates=np.zeros(len(opened), dtype=np.int64),
    )
    anneal_packing(state, max(work, 1), regret, load)
    region.work += int(run["work"][0])
    return region.plan_with(state.best_candidates, state.best_stations)


def _typical_regret(region: Region, stations: Records) -> float:
    """What a client loses at its second best station, with their prices."""
    costs = np.sort(region.trips[stations["facility"]] + (stations["price"] + stations["slope"])[:, None], axis=0)
    shares = (costs[min(1, len(costs) - 1)] - costs[0]) / region.visit_cost
    is_usual = (shares > _TIE) & (shares < PROHIBITIVE / 2)
    return region.visit_cost * float(np.median((shares * region.loads)[is_usual] if is_usual.any() else region.loads))
