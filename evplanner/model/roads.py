"""Fastest paths on a road network."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, dijkstra
from scipy.spatial import KDTree

from evplanner.arrays import Bools, Floats, Ints
from evplanner.geometry import Geometry
from evplanner.model.road_paths import PathTable
from evplanner.model.travel import NO_SITE, Spots, Travel
from evplanner.polylines import Polylines
from evplanner.schema.settings import Settings


class RoadNetwork:
    """Directed links between nodes.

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

    def fastest(self, sources: Ints, targets: Ints, backwards: bool) -> tuple[Floats, Floats]:
        """The km and hours from each source to each target, or `backwards` to each source. Shape (sources, targets)."""
        size = len(self.xy)
        hours, parent = dijkstra(
            self._backwards if backwards else self._forwards, indices=sources, return_predecessors=True
        )
        km = np.full((len(sources), len(targets)), np.inf)
        for row, parents in enumerate(parent):
            is_reached = np.isfinite(hours[row, targets])
            # Only the nodes on the way to a target need their km, and in a large network they are few.
            nodes = self._on_the_way(parents, targets[is_reached])
            above = np.where(parents[nodes] < 0, nodes, parents[nodes]).astype(np.int64)
            keys = nodes * size + above if backwards else above * size + nodes
            links = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
            slot = np.empty(size, dtype=np.int64)
            slot[nodes] = np.arange(len(nodes))
            along = _sums_to_the_root(slot[above], np.where(above == nodes, 0.0, self.km[links]))
            km[row, is_reached] = along[slot[targets[is_reached]]]
        return km, hours[:, targets]

    @staticmethod
    def _on_the_way(parents: Ints, targets: Ints) -> Ints:
        """The nodes on the paths from the targets to the root of a tree, in ascending order."""
        size = len(parents)
        # One more node leads to all the targets, so that one search finds them all.
        onward = np.append(np.where(parents < 0, np.arange(size), parents), targets).astype(np.int32)
        rows = np.append(np.arange(size + 1), len(onward)).astype(np.int32)
        tree = csr_array((np.ones(len(onward)), onward, rows), shape=(size + 1, size + 1))
        return np.sort(breadth_first_order(tree, size, return_predecessors=False)[1:]).astype(np.int64)

    @cached_property
    def digest(self) -> bytes:
        """Equal for equal networks."""
        arrays = self.xy, self.tail, self.head, self.km, self.hours
        return hashlib.sha256(b"".join(each.tobytes() for each in arrays)).digest()


def _sums_to_the_root(parent: Ints, steps: Floats) -> Floats:
    """For each node of a tree, whose root is its own parent. Each pass doubles the stretch that a sum covers."""
    further = parent[parent]
    while not np.array_equal(parent, further):
        steps = steps + steps[parent]
        parent = further
        further = parent[parent]
    return steps


class Streets(NamedTuple):
    """The rows of Roads, for drawing them."""

    courses: Polylines
    slowing: Floats
    """The setting speed over the link's."""
    has_own_speed: Bools
    """Such a link may be slow, but is not congested."""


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
    trips: PathTable
    """From the demand points."""
    spacing: PathTable
    """From wherever a station may stand."""
    streets: Streets

    @classmethod
    def over(
        cls,
        network: RoadNetwork,
        straight: Travel,
        settings: Settings,
        streets: Streets,
        origins: tuple[Ints, Floats],
        sites: tuple[Ints, Floats],
        **more: Any,
    ) -> Self:
        """`origins` and `sites` are the nodes that the places join, and the straight km to them."""
        is_anywhere = settings.placement == "anywhere"
        trips = PathTable.of(network, origins[0], None if is_anywhere else sites[0])
        spacing = PathTable(network, np.arange(len(network.xy)) if is_anywhere else sites[0])
        legs = straight.geometry, straight.detour, straight.origins, straight.pace
        return cls(*legs, network, settings.speed, *origins, *sites, trips, spacing, streets, **more)

    def prepare(self) -> None:
        """Find the trips from every demand point to every site."""
        self.trips.find(self.site_nodes)

    def _joins(self, spots: Spots) -> tuple[Ints, Floats]:
        if (spots.rows == NO_SITE).any():
            return self.network.join(spots.xy)
        return self.site_nodes[spots.rows], self.site_km[spots.rows]

    def measure(self, points: Ints, spots: Spots, which: Ints) -> tuple[Floats, Floats]:
        """The km and hours by road from `points` to `spots[which]`. Infinite where no road leads there."""
        nodes, straight = self._joins(spots)
        return self._with_legs(points, *self.trips.paths(self.origin_nodes[points], nodes[which]), straight[which])

    def _with_legs(self, points: Ints, km: Floats, hours: Floats, last_straight: Floats) -> tuple[Floats, Floats]:
        first = self.detour * self.origin_km[points]
        last = self.detour * last_straight
        return first + km + last, first * self.pace[points] + hours + last / self.speed

    @property
    def has_straight_gaps(self) -> bool:
        """They go by road."""
        return False

    def between(self, start: Spots, end: Spots) -> Floats:
        """The km of the fastest route from each of `start` to each of `end`, shape (..., start, end)."""
        start_nodes, first = self._joins(start)
        end_nodes, last = self._joins(end)
        km, _ = self.spacing.paths(start_nodes[..., :, None], end_nodes[..., None, :])
        return km + self.detour * (first[..., :, None] + last[..., None, :])
