"""Who could go where: for each client, its nearest facilities in order, and the same lists seen from the other end.

A client is the visits of one demand point to one service. A facility is one service at one spot.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import Spots, StraightLines, blocks
from solvers.costing.design_table import NO_KIND, DesignTable
from solvers.interface.solver import StoppedError
from solvers.kernels.neighbours import LISTED_BY, NEAR, invert_lists
from solvers.runtime.kernels.jit import Records

# Fewer points than this fit in the processor's cache in any order.
_POINTS_WORTH_SORTING = 2000
# A k-d tree is quicker than measuring every pair where lists are this many times shorter than the facilities.
_TREE_PAYS_AT = 12
# The arrays of a tree's search, in lengths of a list.
_TREE_SCRATCH = 3


@dataclass(frozen=True, eq=False)
class NeighbourLists:
    """The first four have an entry for each facility, and the next five for each client."""

    spots: Spots
    swaps: Bools
    kind: Ints
    twin: Ints
    """The facility of the other service at the same spot, or -1."""
    point: Ints
    client_swaps: Bools
    near: Records
    """A row of facilities, the soonest reached first, of which `length` can be reached."""
    length: Ints
    beyond: Floats
    """The least km and the least hours of the facilities that its list leaves out. Infinite if there are none."""
    listed_by: Records
    """Facility by facility, the clients that list it, by its rank in their lists."""
    listed_by_start: Ints

    @property
    def is_cut_short(self) -> Bools:
        """The clients whose lists leave out a facility that they could reach."""
        return np.isfinite(self.beyond[:, 0])

    def client_loads(self, charging: Floats, swapping: Floats) -> Floats:
        """Each client's visits a day, from each point's visits to the two services."""
        return np.where(self.client_swaps, swapping[self.point], charging[self.point])


def build_neighbour_lists(
    table: DesignTable, spots: Spots, width: int, stopped: Callable[[], bool], swappers_go_anywhere: bool = False
) -> NeighbourLists:
    """Lists hold at most `width` facilities. With `swappers_go_anywhere`, swap clients list both services."""
    study = table.study
    spot, service = np.nonzero(table.kind_at[spots.rows] != NO_KIND)
    facilities = spots[spot]
    swaps = service == 1
    twin = np.full(len(spot), -1)
    pairs = np.flatnonzero(spot[1:] == spot[:-1])
    twin[pairs] = pairs + 1
    twin[pairs + 1] = pairs

    order = nearby_together(study.demand.xy)
    charging = order[(study.charge_visits + study.swap_visits)[order] > 0]
    point = np.concatenate([charging, order[study.swap_visits[order] > 0]])
    client_swaps = np.arange(len(point)) >= len(charging)
    near = np.zeros((len(point), min(width, len(spot))), NEAR)
    length = np.zeros(len(point), dtype=np.int64)
    beyond = np.full((len(point), 2), np.inf)
    for clients, offered in ((~client_swaps, ~swaps), (client_swaps, swaps | swappers_go_anywhere)):
        targets = np.flatnonzero(offered)
        if not len(targets) or not clients.any():
            continue
        finder = NearestFinder(study, facilities[targets], near.shape[1])
        for block in blocks(np.flatnonzero(clients), finder.cells_a_point):
            if stopped():
                raise StoppedError
            which, km, hours, beyond[block] = finder.nearest(point[block])
            rows = near[block[0] : block[-1] + 1, : which.shape[1]]
            rows["site"] = targets[which]
            rows["km"] = km
            rows["hours"] = hours
            length[block] = np.isfinite(hours).sum(axis=1)

    kind = table.kind_at[facilities.rows, service]
    inverted = _inverted(near, length, len(spot))
    return NeighbourLists(facilities, swaps, kind, twin, point, client_swaps, near, length, beyond, *inverted)


def _inverted(near: Records, length: Ints, facilities: int) -> tuple[Records, Ints]:
    listed_by = np.zeros(length.sum(), LISTED_BY)
    start = np.zeros(facilities + 2, dtype=np.int64)
    by_rank = np.zeros(near.shape[1] + 1, dtype=np.int64)
    invert_lists(near, length, listed_by, start, np.zeros(len(near), LISTED_BY), by_rank)
    return listed_by, start[:-1]


def nearby_together(xy: Floats) -> Ints:
    """An order of these places in which neighbours sit close in memory."""
    if len(xy) < _POINTS_WORTH_SORTING or np.isnan(xy).any():
        return np.arange(len(xy))
    from scipy.spatial import KDTree

    return KDTree(xy).indices


class NearestFinder:
    """Finds the `width` spots that demand points reach soonest. Ties go to the earlier spot."""

    def __init__(self, study: Study, spots: Spots, width: int) -> None:
        self._travel = study.travel
        self._spots = spots
        self._width = min(width, len(spots))
        self._tree = None
        self.cells_a_point = len(spots)
        if isinstance(study.travel, StraightLines) and _TREE_PAYS_AT * width < len(spots):
            from scipy.spatial import KDTree

            self._tree = KDTree(study.travel.geometry.embed(spots.xy))
            self.cells_a_point = _TREE_SCRATCH * width

    def nearest(self, points: Ints) -> tuple[Ints, Floats, Floats, Floats]:
        """For each point: its nearest spots, their km and their hours, and its row of `beyond`."""
        width = self._width
        which, km, hours = self._candidates(points)
        # The bits of a positive float sort as it does, so one sort orders by time and then by row, as ties require.
        keys = (hours.astype(np.float32).view(np.int32).astype(np.int64) << 32) | np.arange(km.shape[1])
        keys.sort(axis=1)
        order = keys & 0xFFFFFFFF
        km = np.take_along_axis(km, order, axis=1)
        hours = np.take_along_axis(hours, order[:, : width + 1], axis=1)
        beyond = np.column_stack([column[:, width:].min(axis=1, initial=np.inf) for column in (km, hours)])
        return np.take_along_axis(which, order[:, :width], axis=1), km[:, :width], hours[:, :width], beyond

    def _candidates(self, points: Ints) -> tuple[Ints, Floats, Floats]:
        """At least one more spot than a list holds, where there are so many, in the order of their rows."""
        travel = self._travel
        if self._tree is None:
            km, hours = travel.matrix(points, self._spots)
            return np.broadcast_to(np.arange(len(self._spots)), km.shape), km, hours
        chords, which = self._tree.query(travel.geometry.embed(travel.origins[points]), k=self._width + 1)
        by_row = which.argsort(axis=1)
        km = travel.detour * travel.geometry.along_surface(np.take_along_axis(chords, by_row, axis=1))
        return np.take_along_axis(which, by_row, axis=1), km, km * travel.pace[points, None]
