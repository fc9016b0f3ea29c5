"""A study under `directed` as capacitated facility location, and its plans as who goes where."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints, exceeds, sum_by
from evplanner.scoring.flows import per_station
from solvers.operators.packing.kernels.exchanges import SIZE
from solvers.operators.packing.kernels.packing import station_costs
from solvers.operators.site_choice import SiteChoice
from solvers.problem.design_table import DesignTable
from solvers.problem.kernels.trip_lists import price_trips
from solvers.problem.trip_lists import as_rows
from solvers.runtime.kernels.jit import Records

# A size's cost is a line through its costs at so many loads, from a share of the highest likely one up to that.
_FITTED_LOADS = np.linspace(1 / 3, 1, 8)
_LIKELY_OVER_TYPICAL_LOAD = 2
# Where a queue sets the room, its last part is too dear to be used.
_USED_SHARE_OF_A_QUEUE = 0.85


class Allocation(NamedTuple):
    """A plan without designs."""

    opened: Ints
    """Facilities, ascending."""
    stations: Ints
    """Each client's facility, or -1."""


class CapacitatedProblem:
    """`sizes` has each facility's candidates in turn, the smallest first. A plan has `fewest` to `most` stations."""

    def __init__(self, choice: SiteChoice) -> None:
        table = choice.problem.table
        self._choice = choice
        self.near = as_rows(choice.trips)
        """By client and rank. Entries past the end of a list have the site -1."""
        self.pricing = choice.steering
        self.loads = choice.period.visits
        self.fewest = choice.period.fewest
        self.most = choice.period.most
        self.is_forced = choice.period.forced
        of_kinds = self._sizes_of_kinds(table, self.loads.sum() / choice.likely_count)
        starts = np.searchsorted(of_kinds["kind"], np.arange(len(table.kinds) + 1))
        each = np.diff(starts)[choice.kinds]
        site = np.repeat(np.arange(len(each)), each)
        self.first_size: Ints = np.cumsum([0, *each])
        self.sizes: Records = of_kinds[starts[choice.kinds[site]] + np.arange(len(site)) - self.first_size[site]]
        self.sizes["facility"] = site

    def _sizes_of_kinds(self, table: DesignTable, typical_load: float) -> Records:
        """One for each capacity that an option of the kind can fill, and for the most that any carries."""
        kind = np.repeat(np.arange(len(table.kinds)), table.kinds["end"] - table.kinds["start"])
        room = np.minimum(self.pricing.designs.options["most_load"] / (1 + TOLERANCE), self.loads.sum())
        is_capacity = ~exceeds(table.capacity, room)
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
        """Price a visit a day on an entry from each of these clients' lists. A trip that cannot be made is infinite."""
        choice = self._choice
        costs = np.zeros(len(clients))
        price_trips(choice.trips, self.pricing.prices, entries, choice.problem.clients.cover_km[clients], costs)
        is_served = (entries["site"] >= 0) & (
            choice.services[entries["site"]] == choice.problem.clients.service[clients]
        )
        return np.where(is_served & (entries["km"] <= choice.max_km), costs, np.inf)

    def loads_of(self, plan: Allocation) -> Floats:
        """The visits a day at each facility."""
        return per_station(plan.stations, self.loads, len(self.is_forced))

    def sizes_for(self, plan: Allocation) -> Ints:
        """For each station, the smallest size with room for its load, else the largest."""
        is_too_small = self.sizes["room"] < self.loads_of(plan)[self.sizes["facility"]]
        too_small = np.add.reduceat(is_too_small.astype(np.int64), self.first_size[:-1])[plan.opened]
        return np.minimum(self.first_size[plan.opened] + too_small, self.first_size[plan.opened + 1] - 1)

    def costs(self, plan: Allocation, clients: Ints) -> Floats:
        """By facility: its station's cost with the trips of those of its clients that are given."""
        near = self.near[clients]
        stations = plan.stations[clients]
        rank = (near["site"] == stations[:, None]).argmax(axis=1)
        entries = near[np.arange(len(clients)), rank]
        is_listed = entries["site"] == stations
        loads = self.loads[clients]
        trips = np.where(is_listed, self.trip_costs(clients, entries), np.inf)
        costs = per_station(stations, np.where(loads > 0, trips, 0.0) * loads, len(self.is_forced))
        costs[plan.opened] += self.station_costs(self._choice.kinds[plan.opened], self.loads_of(plan)[plan.opened])
        return costs

    def crossed(self, own: Allocation, donor: Allocation) -> Allocation:
        """`own`, with each part of the map in which the donor is better. Parts trade no clients with each other."""
        size = len(self.is_forced)
        differing = np.flatnonzero(own.stations != donor.stations)
        if min(own.stations[differing].min(initial=0), donor.stations[differing].min(initial=0)) < 0:
            return own
        ends = own.stations[differing], donor.stations[differing]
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
