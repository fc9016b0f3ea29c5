"""Some neighbouring stations and their clients as a small problem of their own, with a full matrix of trips."""

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.operators.packing.problem import Allocation, CapacitatedProblem

PROHIBITIVE = 2**12
"""A trip that cannot be made costs this many times what a typical visit does in all."""

# A facility is a candidate if some client has it within this many stations' worth of its list.
_STATIONS_DEEP = 2
_LEAST_DEPTH = 12
_FACILITIES_NEAR = 6
_WORK_A_CELL = 12
_WORK_TO_SET_UP = 1_000_000


class Region:
    """The `stations` of a plan with all their clients. It numbers clients, facilities and sizes anew.

    `trips` has the cost of a visit a day by facility and client, and `visit_cost` is a typical one's with its station.
    """

    def __init__(self, problem: CapacitatedProblem, plan: Allocation, stations: Ints) -> None:
        self.problem = problem
        self._plan = plan
        self._outside = np.setdiff1d(plan.opened, stations)
        self._clients = np.flatnonzero(~np.isin(plan.stations, self._outside) & (problem.loads > 0))
        self.loads: Floats = problem.loads[self._clients]
        self.fewest = max(problem.fewest - len(self._outside), 1)
        self.most = problem.most - len(self._outside)
        self._facilities = self._facilities_near(stations)
        listed = np.flatnonzero(np.isin(problem.sizes["facility"], self._facilities))
        self.sizes = problem.sizes[listed]
        self.sizes["facility"] = np.searchsorted(self._facilities, self.sizes["facility"])
        self.is_forced = problem.is_forced[self._facilities]
        """By facility."""
        self._present = np.searchsorted(listed, problem.sizes_for(plan)[np.isin(plan.opened, stations)])
        self.trips = self._trip_matrix()
        self.visit_cost = self._typical_visit_cost()
        np.minimum(self.trips, PROHIBITIVE * self.visit_cost, out=self.trips)
        by_size = self.trips.T[:, self.sizes["facility"]]
        self.sizes_near = least_in_each_row(by_size, _FACILITIES_NEAR * len(listed) // len(self._facilities))
        """By client."""
        self.work = _WORK_TO_SET_UP + _WORK_A_CELL * (by_size.size + len(self.loads) * problem.near.shape[1])
        """What has been done on it, in the search's units."""

    def _facilities_near(self, stations: Ints) -> Ints:
        depth = max(_LEAST_DEPTH, _STATIONS_DEEP * len(self.problem.is_forced) // len(self._plan.opened))
        near = self.problem.near["site"][self._clients, :depth]
        return np.setdiff1d(np.union1d(near[near >= 0], stations), self._outside)

    def _trip_matrix(self) -> np.ndarray:
        near = self.problem.near
        row_of = np.full(len(self.problem.is_forced) + 1, -1)
        row_of[self._facilities] = np.arange(len(self._facilities))
        rows = row_of[near["site"][self._clients]]
        column, rank = np.nonzero(rows >= 0)
        trips = np.full((len(self._facilities), len(self._clients)), np.inf, dtype=np.float32)
        clients = self._clients[column]
        trips[rows[column, rank], column] = self.problem.trip_costs(clients, near[clients, rank])
        return trips

    def _typical_visit_cost(self) -> float:
        opened = self.sizes[self._present]
        trips = self.trips[opened["facility"]].min(axis=0)
        total = self.loads @ np.where(np.isfinite(trips), trips, 0.0) + np.abs(opened["fixed"]).sum()
        return float(total / self.loads.sum() + opened["slope"].mean()) or 1.0

    def with_room_for_all(self, rooms: Floats) -> Ints | None:
        """The present stations' sizes, joined or replaced by the largest until all fit these rooms. Else None."""
        facilities = self.sizes["facility"]
        opened = {int(facilities[size]): int(size) for size in self._present}
        needed = self.loads.sum()
        for size in np.lexsort((self.sizes["fixed"], -rooms)).tolist():
            if rooms[list(opened.values())].sum() >= needed:
                break
            facility = int(facilities[size])
            if facility not in opened and len(opened) >= self.most:
                free = [other for other in opened if not self.is_forced[other]]
                smallest = min(free, key=lambda other: rooms[opened[other]], default=None)
                if smallest is None or rooms[opened[smallest]] >= rooms[size]:
                    continue
                del opened[smallest]
            if facility not in opened or rooms[size] > rooms[opened[facility]]:
                opened[facility] = size
        start = np.array(list(opened.values()))
        return start if rooms[start].sum() >= needed else None

    def plan_with(self, sizes: Ints, stations: Ints) -> Allocation:
        """The whole plan, with stations of these sizes here, and each client at its entry of `stations` among them."""
        facilities = self._facilities[self.sizes["facility"][sizes]]
        sent = np.where(self.problem.loads > 0, self._plan.stations, -1)
        sent[self._clients] = facilities[stations]
        return Allocation(np.union1d(self._outside, facilities), sent)


def least_in_each_row(values: np.ndarray, count: int) -> np.ndarray:
    """The columns of so many of the least values, the least first. Ties go to the earlier, on any processor."""
    count = int(np.clip(count, 1, values.shape[1]))
    # The bits of a float that is not negative sort as it does.
    keys = (values.view(np.int32).astype(np.int64) << 32) | np.arange(values.shape[1])
    least = np.sort(np.partition(keys, count - 1, axis=1)[:, :count], axis=1)
    return np.ascontiguousarray(least & 0xFFFFFFFF, dtype=np.int32)
