"""Walks along a network of streets and footways. Only short ones are kept, so memory follows the pairs in reach."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.model.roads import RoadNetwork, RoadTravel, Streets
from evplanner.model.travel import NO_STATION, Spots, Travel, TripBlock, Trips, blocks
from evplanner.progress import ROUTING, report

_LEAST_STRETCH = 0.25
"""No link is taken to be shorter than this share of the straight line between its ends."""


class _Walks(NamedTuple):
    """From one neighbourhood, an entry for each walk."""

    point: np.ndarray
    """An index into the neighbourhood's points."""
    row: np.ndarray
    """Of Sites."""
    km: Floats


@dataclass(frozen=True, eq=False)
class WalkingTravel(Travel):
    """A walk is a straight leg to the network, the shortest path along it, and a straight leg to the station.

    Every link runs both ways at one speed. The distances between stations are straight lines with the detour.
    """

    has_one_pace = True

    network: RoadNetwork
    origin_nodes: Ints
    origin_km: Floats
    site_nodes: Ints
    site_km: Floats
    """These four are as in `RoadTravel`."""
    streets: Streets
    rows: Ints
    """The rows of Sites to which people walk."""
    kept_km: float
    """Walks of up to this length are found once, and kept."""
    _kept: list[_Walks] = field(default_factory=list)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def along(cls, roads: RoadTravel, rows: Ints, kept_km: float) -> "WalkingTravel":
        """Walk the network of `roads`, whose links must all run both ways, to these rows of Sites."""
        legs = roads.geometry, roads.detour, roads.origins, roads.pace
        joins = roads.origin_nodes, roads.origin_km, roads.site_nodes, roads.site_km
        return cls(*legs, roads.network, *joins, roads.streets, rows, kept_km)

    @cached_property
    def _graph(self) -> csr_array:
        network = self.network
        return csr_array((network.km, (network.tail, network.head)), shape=(len(network.xy),) * 2)

    @cached_property
    def _nodes(self) -> Any:
        return KDTree(self.geometry.embed(self.network.xy))

    @cached_property
    def _stretch(self) -> float:
        """No walk is shorter than so many times the straight line."""
        network = self.network
        straight = self.geometry.km(network.xy[network.tail], network.xy[network.head])
        of_links = np.divide(network.km, straight, out=np.ones(len(straight)), where=straight > 0).min(initial=1.0)
        return max(min(float(of_links), self.detour), _LEAST_STRETCH) * (1 - 1e-3)

    def _walks_from(self, neighbourhood: int, rows: Ints, most_km: float) -> _Walks:
        """A search of the streets around one neighbourhood alone, so that its work does not grow with the city."""
        points, centre, radius = self._neighbourhoods[neighbourhood]
        most_km *= 1 + 2 * TOLERANCE
        around = self._nodes.query_ball_point(centre, radius + most_km / self._stretch, return_sorted=True)
        nodes = np.array(around, dtype=np.int64)
        points_at = np.flatnonzero(np.isin(self.origin_nodes[points], nodes))
        rows = rows[np.isin(self.site_nodes[rows], nodes, kind="table")]
        found = [_Walks(np.zeros(0, dtype=np.int32), np.zeros(0, dtype=np.int32), np.zeros(0))]
        graph = self._graph[nodes][:, nodes]
        for some in blocks(points_at, len(nodes)) if len(rows) else ():
            along = dijkstra(graph, indices=np.searchsorted(nodes, self.origin_nodes[points[some]]), limit=most_km)
            km = along[:, np.searchsorted(nodes, self.site_nodes[rows])] + self._legs(points[some, None], rows)
            down, across = np.nonzero((km <= most_km) & np.isfinite(km))
            found.append(_Walks(some[down].astype(np.int32), rows[across].astype(np.int32), km[down, across]))
        return _Walks(*map(np.concatenate, zip(*found, strict=True)))

    def _legs(self, points: Ints, rows: Ints) -> Floats:
        return self.detour * (self.origin_km[points] + self.site_km[rows])

    def prepare(self) -> None:
        """Find every walk of up to `kept_km`. What is found outlives a Cancel."""
        while len(self._kept) < len(self._neighbourhoods):
            report(ROUTING, done=len(self._kept) / len(self._neighbourhoods))
            with self._lock:
                if len(self._kept) < len(self._neighbourhoods):
                    self._kept.append(self._walks_from(len(self._kept), self.rows, self.kept_km))

    def nearby(self, spots: Spots, hours: Floats | float) -> Iterator[TripBlock]:
        """A walk that is too long may be infinite in these blocks."""
        if not len(spots):
            return
        self.prepare()
        most_km = np.broadcast_to(hours / self.pace, self.pace.shape)
        rows, spot_is = np.unique(spots.rows, return_inverse=True)
        is_asked = np.zeros(len(self.site_nodes), dtype=bool)
        is_asked[rows] = True
        for index, (points, _, _) in enumerate(self._neighbourhoods):
            longest = float(most_km[points].max())
            is_kept = longest <= self.kept_km * (1 + TOLERANCE)
            walks = self._kept[index] if is_kept else self._walks_from(index, rows, longest)
            asked = np.flatnonzero(is_asked[walks.row])
            if len(asked):
                reached, column = np.unique(np.searchsorted(rows, walks.row[asked]), return_inverse=True)
                km = np.full((len(points), len(reached)), np.inf)
                km[walks.point[asked], column] = walks.km[asked]
                around = np.flatnonzero(np.isin(spot_is, reached, kind="table"))
                km = km[:, np.searchsorted(reached, spot_is[around])]
                yield TripBlock(points, around, km, km * self.pace[points, None])

    def measure(self, points: Ints, spots: Spots, which: Ints) -> tuple[Floats, Floats]:
        """The km and hours on foot from `points` to `spots[which]`. Each call searches the whole network."""
        points, rows = np.broadcast_arrays(points, spots.rows[which])
        ends = self.origin_nodes[points], self.site_nodes[rows]
        starts, targets = sorted(ends, key=lambda nodes: len(np.unique(nodes)))
        km = np.empty(points.shape)
        for some in blocks(np.unique(starts), len(self.network.xy)):
            these = np.isin(starts, some)
            km[these] = dijkstra(self._graph, indices=some)[np.searchsorted(some, starts[these]), targets[these]]
        km += self._legs(points, rows)
        return km, km * self.pace[points]

    def _fill_nearest(self, trips: Trips, points: Ints, spots: Spots) -> None:
        """One search from all the spots at once, each of which becomes a node with its last leg for a link."""
        nodes = len(self.network.xy)
        own = nodes + np.arange(len(spots))
        tail = np.append(self.network.tail, own)
        head = np.append(self.network.head, self.site_nodes[spots.rows])
        lengths = np.append(self.network.km, self.detour * self.site_km[spots.rows])
        graph = coo_array((lengths, (tail, head)), shape=(nodes + len(spots),) * 2).tocsr()
        along, _, source = dijkstra(graph, indices=own, min_only=True, return_predecessors=True)
        km = along[self.origin_nodes[points]] + self.detour * self.origin_km[points]
        trips.station[points] = np.where(np.isfinite(km), source[self.origin_nodes[points]] - nodes, NO_STATION)
        trips.km[points] = km
        trips.hours[points] = km * self.pace[points]
