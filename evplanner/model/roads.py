"""Fastest paths on a road network."""

import threading
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, dijkstra
from scipy.spatial import KDTree

from evplanner.arrays import Bools, Floats, Ints
from evplanner.geometry import Geometry
from evplanner.model.travel import NO_SITE, Spots, Travel, blocks


class RoadNetwork:
    """Directed links between nodes. The paths into a node are found once, when first asked for.

    `xy` has a row for each node. `tail` and `head` (node indices), `km` and `hours` have an entry for each link.
    Of parallel links, only the fastest is kept.
    """

    def __init__(self, geometry: Geometry, xy: Floats, tail: Ints, head: Ints, km: Floats, hours: Floats) -> None:
        self.xy = xy
        self._geometry = geometry
        size = len(xy)
        fastest_first = np.lexsort((km, hours))
        self._keys, first = np.unique((tail * size + head)[fastest_first], return_index=True)
        links = fastest_first[first]
        self.tail = tail[links]
        self.head = head[links]
        self.km = km[links]
        self.hours = hours[links]
        self._backwards = csr_array((self.hours, (self.head, self.tail)), shape=(size, size))
        self._lock = threading.Lock()
        self.keep_paths_from(np.arange(size))

    def keep_paths_from(self, nodes: Ints) -> None:
        """Remember paths from these nodes only, which keeps a large network small in memory."""
        self._starts = np.unique(nodes)
        self._start_slot = np.full(len(self.xy), -1)
        self._start_slot[self._starts] = np.arange(len(self._starts))
        self._end_slot = np.full(len(self.xy), -1)
        self._path_km = self._path_hours = np.empty((0, len(self._starts)))

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._geometry.embed(self.xy))

    def join(self, xy: Floats) -> tuple[Ints, Floats]:
        """The nearest node to each place, and the straight km to it."""
        chords, nodes = self._tree.query(self._geometry.embed(xy))
        return nodes, self._geometry.along_surface(chords)

    def main_part(self) -> Bools:
        """For each node, whether it lies in the largest strongly connected component."""
        part = self.strong_parts()
        return part == np.bincount(part).argmax()

    def strong_parts(self) -> Ints:
        """For each node, the number of its strongly connected component."""
        return connected_components(self._backwards, connection="strong")[1]

    @cached_property
    def _forwards(self) -> csr_array:
        return self._backwards.T.tocsr()

    def reached_from(self, node: int, backwards: bool) -> Bools:
        """For each node, whether it can be driven to from this one; or, `backwards`, from it to this one."""
        reached = np.zeros(len(self.xy), dtype=bool)
        graph = self._backwards if backwards else self._forwards
        reached[breadth_first_order(graph, node, return_predecessors=False)] = True
        return reached

    def paths(self, start: Ints, end: Ints) -> tuple[Floats, Floats]:
        """The km and hours of the fastest paths; the two index arrays broadcast."""
        with self._lock:
            missing = np.unique(end[self._end_slot[end] < 0])
            if len(missing):
                found = [self._paths_into(block) for block in blocks(missing, len(self.xy))]
                self._end_slot[missing] = len(self._path_km) + np.arange(len(missing))
                self._path_km = np.concatenate([self._path_km, *(km for km, _ in found)])
                self._path_hours = np.concatenate([self._path_hours, *(hours for _, hours in found)])
            slots = self._end_slot[end], self._start_slot[start]
            return self._path_km[slots], self._path_hours[slots]

    def _paths_into(self, ends: Ints) -> tuple[Floats, Floats]:
        """The km and hours from each kept start node to each of `ends`, shape (ends, starts)."""
        hours, onward = dijkstra(self._backwards, indices=ends, return_predecessors=True)
        here = np.broadcast_to(np.arange(len(self.xy)), onward.shape)
        moves = onward >= 0
        onward = np.where(moves, onward, here)
        km = np.zeros(hours.shape)
        km[moves] = self.km[np.searchsorted(self._keys, here[moves] * len(self.xy) + onward[moves])]
        # Each pass doubles the stretch of the path that `km` covers.
        further = np.take_along_axis(onward, onward, axis=1)
        while not np.array_equal(onward, further):
            km += np.take_along_axis(km, onward, axis=1)
            onward = further
            further = np.take_along_axis(onward, onward, axis=1)
        km = np.where(np.isfinite(hours), km, np.inf)
        return km[:, self._starts], hours[:, self._starts]


@dataclass(frozen=True, eq=False)
class RoadTravel(Travel):
    """A trip is a straight leg to a node, the fastest path, and a straight leg to the station."""

    network: RoadNetwork
    speed: float
    """The km/h on the last leg, from a node to the station."""
    origin_nodes: Ints
    """The node that each demand point joins."""
    origin_km: Floats
    """The straight km from each demand point to its node, before the detour."""
    site_nodes: Ints
    """The same for each row of Sites, like `site_km`."""
    site_km: Floats

    def _joins(self, spots: Spots) -> tuple[Ints, Floats]:
        if (spots.rows == NO_SITE).any():
            return self.network.join(spots.xy)
        return self.site_nodes[spots.rows], self.site_km[spots.rows]

    def measure(self, points: Ints, spots: Spots, which: Ints) -> tuple[Floats, Floats]:
        """The km and hours by road from `points` to `spots[which]`. Infinite where no road leads there."""
        nodes, straight = self._joins(spots)
        return self._with_legs(points, *self.network.paths(self.origin_nodes[points], nodes[which]), straight[which])

    def _with_legs(self, points: Ints, km: Floats, hours: Floats, last_straight: Floats) -> tuple[Floats, Floats]:
        first = self.detour * self.origin_km[points]
        last = self.detour * last_straight
        return first + km + last, first * self.pace[points] + hours + last / self.speed

    def between(self, start: Spots, end: Spots) -> Floats:
        """The km of the fastest route from each of `start` to each of `end`, shape (..., start, end)."""
        start_nodes, first = self._joins(start)
        end_nodes, last = self._joins(end)
        km, _ = self.network.paths(start_nodes[..., :, None], end_nodes[..., None, :])
        return km + self.detour * (first[..., :, None] + last[..., None, :])
