"""A study under `directed` as capacitated facility location, and its plans as who goes where."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints, sum_by
from evplanner.scoring.flows import per_station
from solvers.capacities.kernels.exchanges import SIZE
from solvers.capacities.kernels.packing import station_costs
from solvers.costing.design_table import DesignTable
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.costing.objective import listed_cover_km
from solvers.kernels.station_cost import Pricing
from solvers.runtime.kernels.jit import Records

# A size's cost is a line through its costs at so many loads, from a share of the highest likely one up to that.
_FITTED_LOADS = np.linspace(1 / 3, 1, 8)
_LIKELY_OVER_TYPICAL_LOAD = 2
# Where a queue sets the room, its last part is too dear to be used.
_USED_SHARE_OF_A_QUEUE = 0.85
_FULL = 0.9


class Allocation(NamedTuple):
    """A plan without designs."""

    opened: Ints
    """Facilities, ascending."""
    stations: Ints
    """Each client's facility, or -1."""


class CapacitatedProblem:
    """`sizes` has each facility's candidates in turn, the smallest first. A plan has `fewest` to `most` stations."""

    def __init__(
        self, table: DesignTable, lists: NeighbourLists, pricing: Pricing, loads: Floats, count: int, counts: range
    ) -> None:
        """`loads` are the clients' visits a day, and `count` is a likely number of stations."""
        self.lists = lists
        self.pricing = pricing
        self.loads = loads
        self.fewest = counts.start
        self.most = counts.stop - 1
        self.is_forced = np.append(table.study.sites.forced, False)[lists.spots.rows]
        self._cover_km = listed_cover_km(table.study)[lists.point]
        of_kinds = self._sizes_of_kinds(table, loads.sum() / count)
        starts = np.searchsorted(of_kinds["kind"], np.arange(len(table.kinds) + 1))
        each = np.diff(starts)[lists.kind]
        facility = np.repeat(np.arange(len(each)), each)
        self.first_size: Ints = np.cumsum([0, *each])
        self.sizes: Records = of_kinds[
            starts[lists.kind[facility]] + np.arange(len(facility)) - self.first_size[facility]
        ]
        self.sizes["facility"] = facility
        self.sizes["spot"] = np.where(lists.twin[facility] >= 0, np.minimum(facility, lists.twin[facility]), facility)

    def _sizes_of_kinds(self, table: DesignTable, typical_load: float) -> Records:
        """One for each capacity that an option of the kind can fill, and for the most that any carries."""
        options = table.options
        kind = np.repeat(np.arange(len(table.kinds)), table.kinds["end"] - table.kinds["start"])
        room = np.minimum(np.minimum(self.pricing.reach[options["design"]], options["capacity"]), self.loads.sum())
        is_capacity = room == options["capacity"]
        is_size = is_capacity | (room == np.maximum.reduceat(room, table.kinds["start"])[kind])
        distinct, first = np.unique(np.column_stack([kind, room])[is_size], axis=0, return_index=True)
        sizes = np.zeros(len(distinct), SIZE)
        sizes["kind"], rooms = distinct.T
        sizes["room"] = rooms * (1 + TOLERANCE / 2)
        below = np.where(np.diff(sizes["kind"], prepend=-1) == 0, np.roll(rooms, 1), 0.0)
        below = np.minimum(np.maximum(below, table.kinds["least_load"][sizes["kind"]]), rooms)
        usable = (rooms - below) * np.where(is_capacity[is_size][first], 1.0, _USED_SHARE_OF_A_QUEUE)
        loads = below[:, None] + np.minimum(usable, _LIKELY_OVER_TYPICAL_LOAD * typical_load)[:, None] * _FITTED_LOADS
        costs = self.station_costs(np.repeat(sizes["kind"], len(_FITTED_LOADS)), loads.ravel()).reshape(loads.shape)
        is_usable = np.isfinite(costs).all(axis=1)
        costs[~is_usable] = 0
        offsets = loads - loads.mean(axis=1, keepdims=True)
        spread = (offsets**2).sum(axis=1)
        sizes["slope"] = np.maximum((offsets * costs).sum(axis=1) / np.where(spread > 0, spread, 1.0), 0.0)
        sizes["fixed"] = (costs - sizes["slope"][:, None] * loads).mean(axis=1)
        sizes["room"] *= is_usable
        return sizes

    def station_costs(self, kinds: Ints, loads: Floats) -> Floats:
        """Of stations of these kinds at these loads, each with its best design. Infinite where it has none."""
        costs = np.zeros(len(kinds))
        station_costs(self.pricing, np.ascontiguousarray(kinds), loads, costs)
        return costs

    def trip_costs(self, clients: Ints, entries: Records) -> Floats:
        """For a visit a day, of an entry from each of these clients' lists. Infinite beyond `max_distance`."""
        coefficients = self.pricing.coefficients
        km = entries["km"].astype(float)
        with np.errstate(invalid="ignore"):
            costs = coefficients.travel_km * km + coefficients.travel_hours * entries["hours"]
        costs += coefficients.uncovered_visits * (km > self._cover_km[clients])
        return np.where(np.isfinite(km) & (km <= coefficients.max_km), costs, np.inf)

    def loads_of(self, plan: Allocation) -> Floats:
        """The visits a day at each facility."""
        return per_station(plan.stations, self.loads, len(self.lists.spots))

    def sizes_for(self, plan: Allocation) -> Ints:
        """For each station, the smallest size with room for its load, else the largest."""
        is_too_small = self.sizes["room"] < self.loads_of(plan)[self.sizes["facility"]]
        too_small = np.add.reduceat(is_too_small.astype(np.int64), self.first_size[:-1])[plan.opened]
        return np.minimum(self.first_size[plan.opened] + too_small, self.first_size[plan.opened + 1] - 1)

    def has_full_stations(self, plan: Allocation) -> bool:
        """Whether capacities shape this plan."""
        loads = self.loads_of(plan)[plan.opened]
        return len(loads) > 1 and bool((loads >= _FULL * self.sizes["room"][self.sizes_for(plan)]).any())

    def costs(self, plan: Allocation, clients: Ints) -> Floats:
        """By facility: its station's cost with the trips of those of its clients that are given."""
        near = self.lists.near[clients]
        stations = plan.stations[clients]
        rank = (near["site"] == stations[:, None]).argmax(axis=1)
        entries = near[np.arange(len(clients)), rank]
        is_listed = (entries["site"] == stations) & (rank < self.lists.length[clients])
        loads = self.loads[clients]
        trips = np.where(is_listed, self.trip_costs(clients, entries), np.inf)
        costs = per_station(stations, np.where(loads > 0, trips, 0.0) * loads, len(self.lists.spots))
        costs[plan.opened] += self.station_costs(self.lists.kind[plan.opened], self.loads_of(plan)[plan.opened])
        return costs

    def crossed(self, own: Allocation, donor: Allocation) -> Allocation:
        """`own`, with each part of the map in which the donor is better. Parts trade no clients with each other."""
        size = len(self.lists.spots)
        differing = np.flatnonzero(own.stations != donor.stations)
        if min(own.stations[differing].min(initial=0), donor.stations[differing].min(initial=0)) < 0:
            return own
        twins = np.flatnonzero(self.lists.twin >= 0)
        ends = np.append(own.stations[differing], twins), np.append(donor.stations[differing], self.lists.twin[twins])
        parts, part = connected_components(coo_array((np.ones(len(ends[0])), ends), shape=(size, size)), directed=False)
        ours, theirs = (sum_by(part, self.costs(plan, differing), parts) for plan in (own, donor))
        growth = np.bincount(part[donor.opened], minlength=parts) - np.bincount(part[own.opened], minlength=parts)
        is_taken = self._within_count(ours, theirs, growth, len(own.opened))[part]
        opened = np.union1d(own.opened[~is_taken[own.opened]], donor.opened[is_taken[donor.opened]])
        return Allocation(opened, np.where(is_taken[own.stations], donor.stations, own.stations))

    def _within_count(self, ours: Floats, theirs: Floats, growth: Ints, count: int) -> Bools:
        """The parts to take. Those that change the count go together, and only if it stays in its range."""
        is_better = theirs < ours * (1 - TOLERANCE * np.sign(ours))
        if self.fewest <= count + growth[is_better].sum() <= self.most:
            return is_better
        is_uneven = growth != 0
        all_gain = theirs[is_uneven].sum() < ours[is_uneven].sum()
        return np.where(is_uneven, all_gain, is_better)
