"""Building the lists of the trips that each client could make."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, exceeds
from evplanner.model.study import Study
from evplanner.model.travel import Spots, StraightLines, Travel, TripBlock, Trips, blocks
from evplanner.scoring.traffic import indices_by_use
from solvers.interface.solver import StoppedError
from solvers.problem.clients import Clients, as_listed
from solvers.problem.kernels.trip_lists import LISTED_BY, NEAR, TripLists, invert_lists
from solvers.runtime.kernels.jit import Records

# A k-d tree is quicker than measuring every pair where lists are this many times shorter than the sites.
_TREE_PAYS_AT = 12
# The arrays of a tree's search, in lengths of a list.
_TREE_SCRATCH = 3
_NO_STATION_FACTOR = 3
"""A trip to no station counts as this many times the longest that is known."""


def nearest_lists(
    study: Study, spots: Spots, clients: Clients, serving: Bools, width: int, stopped: Callable[[], bool]
) -> TripLists:
    """List each client's `width` nearest sites. `serving` says, by class of demand and site, which may be listed.

    Every list gets the same room, so `as_rows` can show them as a matrix.
    """
    count = len(clients.points)
    width = min(width, len(spots))
    near = np.zeros((count, width + 1), NEAR)
    near["hours"] = np.inf
    beyond = np.full((count, 2), np.inf)
    # The finder breaks ties by the order that it is given, which must be that of Sites.
    by_row = np.argsort(spots.rows.astype(np.uint64), kind="stable")
    for service, demand in enumerate(study.demand_classes):
        sites = by_row[serving[service, by_row]]
        own = np.flatnonzero(clients.service == service)
        if not len(sites) or not len(own):
            continue
        finder = _NearestFinder(demand.travel, spots[sites], width)
        for block in blocks(own, finder.cells_a_point):
            if stopped():
                raise StoppedError
            which, km, hours, beyond[block] = finder.nearest(clients.points[block])
            rows = near[block[0] : block[-1] + 1, : which.shape[1]]
            rows["site"] = sites[which]
            rows["km"] = km
            rows["hours"] = hours
    is_end = np.isinf(near["hours"])
    near["site"][is_end] = -1
    return _completed(study, near.ravel(), np.arange(count) * (width + 1), is_end.argmax(axis=1), beyond, len(spots))


def lists_before_rivals(
    study: Study, spots: Spots, clients: Clients, horizons: Sequence[Floats | None], stopped: Callable[[], bool]
) -> TripLists:
    """List the sites that each client reaches sooner than any rival, and within its point's horizon in hours.

    `horizons` has an entry for each use, which is None where its trips count for nothing.
    """
    last = np.zeros(len(clients.points), NEAR)
    last["site"] = -1
    owners = []
    entries = []
    for service, (use, sites, horizon) in enumerate(
        zip(study.each_use, indices_by_use(study, spots.rows), horizons, strict=True)
    ):
        rival = use.attraction.competition.nearest
        own = clients.service == service
        last["km"][own] = rival.km[clients.points[own]]
        last["hours"][own] = rival.hours[clients.points[own]]
        if horizon is None:
            continue
        index_of = clients.index_of_points(len(study.demand), service)
        for block in visiting_blocks(use.travel, spots, sites, index_of, horizon, stopped):
            points, found = _before_rivals(block, spots, rival, horizon)
            owners.append(index_of[points])
            entries.append(found)
    start, order = counting_sort(np.concatenate([*owners, np.arange(len(last))]), len(last))
    near = np.concatenate([*entries, last], dtype=NEAR)[order]
    beyond = np.column_stack([last["km"], last["hours"]]).astype(float)
    return _completed(study, near, start[:-1], np.diff(start) - 1, beyond, len(spots))


def _before_rivals(block: TripBlock, spots: Spots, rival: Trips, horizon: Floats) -> tuple[Ints, Records]:
    """The trips of a block that belong in the lists, in order, with the demand point of each."""
    down, across = np.nonzero(~exceeds(block.hours, horizon[block.points, None]) & np.isfinite(block.hours))
    points = block.points[down]
    hours = block.hours[down, across]
    rows = spots.rows[block.spots[across]]
    wins_tie = ~exceeds(hours, rival.hours[points]) & (rows < rival.station[points])
    kept = np.flatnonzero(exceeds(rival.hours[points], hours) | wins_tie)
    # In single precision, times that differ only by rounding tie, and then go by the row of Sites.
    kept = kept[np.lexsort((rows[kept], hours[kept].astype(np.float32), down[kept]))]
    found = np.zeros(len(kept), NEAR)
    found["site"] = block.spots[across[kept]]
    found["km"] = block.km[down[kept], across[kept]]
    found["hours"] = hours[kept]
    return points[kept], found


def no_trips() -> TripLists:
    """Return the lists of a search in which no trip counts."""
    none = np.zeros(0, dtype=np.int64)
    return TripLists(np.zeros(0, NEAR), none, none, np.zeros((0, 2)), np.zeros(0, LISTED_BY), none, 0.0, 0.0)


def as_rows(lists: TripLists) -> Records:
    """Show `nearest_lists` as a matrix, by client and rank. Entries past the end of a list have the site -1."""
    return lists.near.reshape(len(lists.first), -1)


def _completed(study: Study, near: Records, first: Ints, length: Ints, beyond: Floats, sites: int) -> TripLists:
    """Give the trips to no station a finite length, and add the lists by site."""
    is_nowhere = np.isinf(near["hours"])
    least_km = max(study.settings.max_distance or 0, *(use.cover_km.max() for use in study.each_use), 1.0)
    far_km = _NO_STATION_FACTOR * float(near["km"].max(where=~is_nowhere, initial=least_km))
    near["km"][is_nowhere] = far_km
    reach = min(each.reach_hours for each in study.demand_classes)
    if np.isfinite(reach):
        priced_as = as_listed(reach), reach * study.settings.speed
    else:
        priced_as = _NO_STATION_FACTOR * float(near["hours"].max(where=~is_nowhere, initial=0.0)), far_km
    start = np.zeros(sites + 1, dtype=np.int64)
    lists = TripLists(near, first, length, beyond, np.zeros(length.sum(), LISTED_BY), start, *priced_as)
    by_rank = np.zeros(length.max(initial=0) + 1, dtype=np.int64)
    invert_lists(lists, np.zeros(sites, dtype=np.int64), np.zeros(len(first), LISTED_BY), by_rank)
    return lists


def visiting_blocks(
    travel: Travel, spots: Spots, sites: Ints, index_of: Ints, hours: Floats | float, stopped: Callable[[], bool]
) -> Iterator[TripBlock]:
    """Yield `Travel.nearby` for some `sites` among the spots, and for the points whose `index_of` is not -1."""
    for block in travel.nearby(spots[sites], hours):
        if stopped():
            raise StoppedError
        visiting = index_of[block.points] >= 0
        yield TripBlock(block.points[visiting], sites[block.spots], block.km[visiting], block.hours[visiting])


def counting_sort(owner: np.ndarray, owners: int) -> tuple[Ints, Ints]:
    """Return where each owner's entries start, and the stable order that brings them together."""
    from scipy.sparse import csr_array

    entries = np.arange(len(owner) + 1)
    columns = csr_array((np.ones(len(owner), dtype=bool), owner, entries), shape=(len(owner), max(owners, 1))).tocsc()
    return columns.indptr[: owners + 1].astype(np.int64), columns.indices.astype(np.int64)


class _NearestFinder:
    """Finds the `width` spots that demand points reach soonest. Ties go to the earlier spot."""

    def __init__(self, travel: Travel, spots: Spots, width: int) -> None:
        self._travel = travel
        self._spots = spots
        self._width = min(width, len(spots))
        self._tree = None
        self.cells_a_point = len(spots)
        if isinstance(travel, StraightLines) and _TREE_PAYS_AT * width < len(spots):
            from scipy.spatial import KDTree

            self._tree = KDTree(travel.geometry.embed(spots.xy))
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
