"""The distances between a plan's stations, in memory that grows in step with the stations."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.travel import Spots, Travel, blocks

_FEW_STATIONS = 300
"""With no more, one matrix of all pairs is quickest."""
_NEIGHBOURS = 8


class Link(NamedTuple):
    """Two stations, and the km between them."""

    km: float
    one: int
    other: int


class StationGaps:
    """Where one-way roads make the two directions differ, each method says which of the two it takes."""

    def __init__(self, travel: Travel, spots: Spots) -> None:
        """There must be two spots or more."""
        self._travel = travel
        self._spots = spots
        self._all = np.arange(len(spots))
        self._has_tree = travel.has_straight_gaps and len(spots) > _FEW_STATIONS

    @cached_property
    def _matrix(self) -> Floats:
        return self._travel.between(self._spots, self._spots)

    def _km(self, rows: Ints, columns: Ints, of_two_ways: np.ufunc) -> Floats:
        """From some stations to others, and infinite from a station to itself."""
        if len(self._all) <= _FEW_STATIONS:
            km = of_two_ways(self._matrix[rows][:, columns], self._matrix[columns][:, rows].T)
        else:
            start = self._spots[rows]
            end = self._spots[columns]
            km = self._travel.between(start, end)
            km = km if self._has_tree else of_two_ways(km, self._travel.between(end, start).T)
        return np.where(rows[:, None] == columns, np.inf, km)

    def _tree_of(self, stations: Ints) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self._travel.geometry.embed(self._spots.xy[stations]))

    def _closest(self, stations: Ints, among: Ints, ranks: list[int]) -> tuple[Floats, Ints]:
        """For each station, the km to those `among` that have these ranks from 1 up, and who they are."""
        geometry = self._travel.geometry
        chords, found = self._tree_of(among).query(geometry.embed(self._spots.xy[stations]), k=ranks)
        return self._travel.detour * geometry.along_surface(chords), among[found]

    def to_nearest(self, of_two_ways: np.ufunc) -> Floats:
        """Return the km from each station to its nearest."""
        if self._has_tree:
            return self._closest(self._all, self._all, [2])[0][:, 0]
        some = blocks(self._all, len(self._all))
        return np.concatenate([self._km(rows, self._all, of_two_ways).min(axis=1) for rows in some])

    def closer_than(self, limit: float) -> Iterator[tuple[Ints, Ints, Floats]]:
        """Yield, some at a time, the pairs that are less than so many km apart the shorter way, and those km."""
        crowded = np.flatnonzero(self.to_nearest(np.minimum) < limit)
        for rows in blocks(crowded, len(crowded)):
            later = crowded[crowded > rows[0]]
            km = self._km(rows, later, np.minimum)
            down, across = np.nonzero((km < limit) & (rows[:, None] < later))
            yield rows[down], later[across], km[down, across]

    def links_beyond(self, reach: float) -> list[Link]:
        """List the links of more than `reach` km, the longer way, in the shortest tree that joins all (Prim)."""
        group = self._groups_within(reach)
        outside = self._all
        gap = np.full(len(outside), np.inf)
        via = np.zeros(len(outside), dtype=np.int64)
        joining = 0
        links: list[Link] = []
        while True:
            stays = group[outside] != group[joining]
            joined = outside[~stays]
            outside, gap, via = (each[stays] for each in (outside, gap, via))
            if not len(outside):
                return links
            if len(joined) > _NEIGHBOURS:
                km, nearest = (each[:, 0] for each in self._closest(outside, joined, [1]))
            else:
                from_each = self._km(joined, outside, np.maximum)
                km = from_each.min(axis=0)
                nearest = joined[from_each.argmin(axis=0)]
            via = np.where(km < gap, nearest, via)
            gap = np.minimum(km, gap)
            best = gap.argmin()
            joining = int(outside[best])
            if gap[best] > reach:
                links.append(Link(float(gap[best]), int(via[best]), joining))

    def _groups_within(self, reach: float) -> Ints:
        """A number for each station, which it shares only with stations that links of up to `reach` join it to."""
        if not self._has_tree:
            return self._all
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        km, neighbours = self._closest(self._all, self._all, list(range(1, _NEIGHBOURS + 1)))
        station, rank = np.nonzero(km <= reach)
        links = coo_array((np.ones(len(station)), (station, neighbours[station, rank])), shape=(len(km), len(km)))
        return np.asarray(connected_components(links, directed=False)[1])
