"""A region in whole numbers, for the kernels in which clients may be split."""

import math

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.operators.packing.kernels.site_search import MOST_CHANGES, Choices, anneal_sites, open_exactly
from solvers.operators.packing.kernels.transport import CANDIDATE, RUN, SHIFT, SINK, SLOT, Transport
from solvers.operators.packing.region import PROHIBITIVE, Region, least_in_each_row

# A typical visit costs this much, and all loads together are about this many bits long.
_TYPICAL_COST = 2**16
_LOAD_BITS = 32
# The count of stations may grow by this share, and one more.
_GROWTH = 0.15
_JOURNAL_A_CLIENT = 30
_CLIENTS_NEAR_A_STATION = 3


class Flows:
    """The region's sizes have these `rooms` and `fixed` costs here, and a plan has about `count` stations."""

    def __init__(self, region: Region, rooms: Floats, fixed: Floats, count: int, seed: int, signal: Floats) -> None:
        self._region = region
        self._seed = seed
        self._signal = signal
        self._cost_unit = region.visit_cost / _TYPICAL_COST
        self._load_unit = 2.0 ** (math.ceil(math.log2(region.loads.sum())) - _LOAD_BITS)
        self._loads = np.maximum(region.loads / self._load_unit, 1).astype(np.int64)
        self._trips = np.divide(region.trips, self._cost_unit, dtype=float).astype(np.int32)
        self._most = max(count, min(region.most, count + 1 + int(_GROWTH * count)))
        self._candidates = np.zeros(len(rooms), CANDIDATE)
        self._candidates["facility"] = region.sizes["facility"]
        # No rounding may take away room that was there for all.
        self._candidates["room"] = np.ceil(rooms / self._load_unit) + len(self._loads)
        self._candidates["slope"] = np.minimum(region.sizes["slope"] / self._cost_unit, PROHIBITIVE * _TYPICAL_COST)
        self._candidates["fixed"] = fixed / (self._cost_unit * self._load_unit)

    def flow_to(self, opened: Ints) -> Transport:
        """The cheapest, to stations of these sizes. They have the slots after the sink's, in this order."""
        clients = len(self._loads)
        count = 1 + self._most + MOST_CHANGES
        run = np.zeros(1, RUN)
        run["random"] = self._seed | 1
        run["fewest"] = self._region.fewest
        run["most"] = self._most
        run["demand"] = self._loads.sum()
        slots = np.zeros(count, SLOT)
        slots["candidate"] = -1
        slots["is_open"][SINK] = True
        state = Transport(
            run=run,
            signal=self._signal,
            trips=self._trips,
            loads=self._loads,
            candidates=self._candidates,
            slots=slots,
            slots_before=slots.copy(),
            costs=np.zeros((clients, count), dtype=np.int32),
            flow=np.zeros((clients, count), dtype=np.int64),
            members=np.zeros((count, clients), dtype=np.int32),
            member_count=np.zeros(count, dtype=np.int64),
            arcs=np.zeros((count, count), dtype=np.int32),
            is_stale=np.ones(count, dtype=bool),
            paid=np.zeros(clients, dtype=np.int64),
            gains=np.zeros((2, clients), dtype=np.int64),
            paths=np.zeros((4, count), dtype=np.int64),
            journal=np.zeros(_JOURNAL_A_CLIENT * (clients + count), SHIFT),
        )
        open_exactly(state, opened)
        return state

    def best_sites(self, start: Ints, work: int, temperature: float) -> Ints:
        """The best sizes that an annealing from these meets."""
        state = self.flow_to(start)
        region = self._region
        choices = Choices(
            clients_near=least_in_each_row(region.trips, _CLIENTS_NEAR_A_STATION * len(self._loads) // len(start)),
            candidates_near=region.sizes_near,
            is_forced=region.is_forced,
            opening=np.zeros(MOST_CHANGES, dtype=np.int64),
            closing=np.zeros(MOST_CHANGES, dtype=np.int64),
            slot_at=np.zeros(len(region.is_forced), dtype=np.int64),
            best=np.zeros(len(state.slots), dtype=np.int64),
        )
        anneal_sites(state, choices, work, temperature / (self._cost_unit * self._load_unit))
        region.work += int(state.run["work"][0])
        return choices.best[choices.best >= 0]

    def prices_and_stations(self, opened: Ints) -> tuple[Floats, Ints]:
        """Each station's price for a visit a day, and the station that has most of each client."""
        state = self.flow_to(opened)
        self._region.work += int(state.run["work"][0])
        slots = slice(1, 1 + len(opened))
        return np.maximum(state.slots["price"][slots], 0) * self._cost_unit, state.flow[:, slots].argmax(axis=1)
