"""For each client, the sites that could be its station, the soonest reached first."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints, exceeds
from evplanner.model.study import Study
from evplanner.model.travel import Spots, blocks
from evplanner.scoring.quantities import of_each_trip
from solvers.annealing.clients import Clients, by_site, visiting_blocks
from solvers.annealing.kernels.state import HOURS, KM, LISTED_BY, NEAREST_KM, TRIP_QUANTITIES, TripLists
from solvers.costing.neighbour_lists import NearestFinder
from solvers.interface.solver import StoppedError

# Under choice with up to so many pairs, a point lists every site that is nearer than a rival. With more, it looks as
# far as the limits do, and so many times as far as its nearest site.
_FEW_PAIRS = 4_000_000
_BEYOND_NEAREST = 3
_NO_STATION_FACTOR = 3
"""With no listed site open and no rival, a trip counts as this many times the longest that is known."""


class _Entries(NamedTuple):
    """Some trips, in no order."""

    client: np.ndarray
    rank: np.ndarray
    site: np.ndarray
    amounts: np.ndarray


def no_trips() -> TripLists:
    """For a search in which no trip counts."""
    amounts = np.zeros((0, len(TRIP_QUANTITIES)), dtype=np.float32)
    return TripLists(np.zeros(0, dtype=np.int32), amounts, np.zeros(0, dtype=np.int64), np.zeros(0, LISTED_BY))


def build_trips(
    study: Study, spots: Spots, clients: Clients, width: int, stopped: Callable[[], bool]
) -> tuple[TripLists, Ints]:
    """The lists, and where each client's begins. Except under choice, each holds up to `width` sites."""
    count = len(clients.points)
    rival = study.attraction.competition.nearest if study.by_choice else None
    km, hours = (rival.km[clients.points], rival.hours[clients.points]) if rival else np.full((2, count), np.inf)
    last = _entries(study, clients, np.arange(count), np.full(count, len(spots)), np.full(count, -1), km, hours)
    listed = (
        _before_rivals(study, spots, clients, stopped) if rival else _nearest(study, spots, clients, width, stopped)
    )
    client, rank, site, amounts = map(np.concatenate, zip(last, *listed, strict=True))
    order = np.argsort(client.astype(np.int64) << 32 | rank, kind="stable")
    client, rank, site, amounts = (each[order] for each in (client, rank, site, amounts))
    least_km = max(study.settings.max_distance or 0, 1.0)
    for column, least in ((HOURS, 0.0), (KM, least_km), (NEAREST_KM, least_km)):
        lengths = amounts[:, column]
        lengths[np.isinf(lengths)] = _NO_STATION_FACTOR * lengths[np.isfinite(lengths)].max(initial=least)

    ours = np.flatnonzero(site >= 0)
    ours = ours[by_site(rank[ours], len(spots))[1]]
    start, site_by_site = by_site(site[ours], len(spots))
    listed_by = np.zeros(len(ours), LISTED_BY)
    listed_by["trip"] = ours[site_by_site]
    listed_by["client"] = client[listed_by["trip"]]
    listed_by["rank"] = rank[listed_by["trip"]]
    return TripLists(site, amounts, start, listed_by), np.searchsorted(client, np.arange(count))


def _entries(
    study: Study, clients: Clients, client: Ints, rank: Ints, site: Ints, km: Floats, hours: Floats
) -> _Entries:
    each = {"nearest_km": km} | of_each_trip(study, clients.points[client], km, hours)
    amounts = np.column_stack([each[name] for name in TRIP_QUANTITIES]).astype(np.float32)
    return _Entries(client.astype(np.int32), rank.astype(np.int32), site.astype(np.int32), amounts)


def _nearest(
    study: Study, spots: Spots, clients: Clients, width: int, stopped: Callable[[], bool]
) -> Iterator[_Entries]:
    if not len(spots):
        return
    # The finder breaks ties by the order that it is given, which must be that of Sites.
    by_row = np.argsort(spots.rows)
    finder = NearestFinder(study, spots[by_row], width)
    for block in blocks(np.arange(len(clients.points)), finder.cells_a_point):
        if stopped():
            raise StoppedError
        which, km, hours, _ = finder.nearest(clients.points[block])
        cells = np.nonzero(np.isfinite(hours[:, : km.shape[1]]))
        yield _entries(study, clients, block[cells[0]], cells[1], by_row[which[cells]], km[cells], hours[cells])


def _horizon(study: Study, spots: Spots) -> Floats:
    """For each demand point, the hours of the longest trip that its list holds."""
    rival = study.attraction.competition.nearest.hours
    if len(study.demand) * len(spots) <= _FEW_PAIRS:
        return rival
    by_limits = np.maximum(study.settings.max_distance or 0, study.cover_km) * study.travel.pace
    by_sites = _BEYOND_NEAREST * study.travel.nearest(spots).hours
    return np.minimum(rival, np.maximum(np.maximum(by_limits, by_sites), study.attraction.reach_hours))


def _before_rivals(study: Study, spots: Spots, clients: Clients, stopped: Callable[[], bool]) -> Iterator[_Entries]:
    rival = study.attraction.competition.nearest
    horizon = _horizon(study, spots)
    for block in visiting_blocks(study, spots, clients, horizon, stopped):
        rows = spots.rows[block.spots]
        to_rival = rival.hours[block.points, None]
        wins_tie = ~exceeds(block.hours, to_rival) & (rows < rival.station[block.points, None])
        listed = (exceeds(to_rival, block.hours) | wins_tie) & ~exceeds(block.hours, horizon[block.points, None])
        # In single precision, times that differ only by rounding tie, and then go by the row of Sites.
        soonest_first = np.lexsort((np.broadcast_to(rows, listed.shape), block.hours.astype(np.float32)), axis=1)
        kept = np.take_along_axis(listed & np.isfinite(block.hours), soonest_first, axis=1)
        down, place = np.nonzero(kept)
        across = soonest_first[down, place]
        client = clients.index_of[block.points[down]]
        rank = kept.cumsum(axis=1)[down, place] - 1
        yield _entries(
            study, clients, client, rank, block.spots[across], block.km[down, across], block.hours[down, across]
        )
