"""Under choice: which demand points each site can draw, and how strongly; or at sockets, which it can serve."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import Spots
from evplanner.scoring.sockets import rivals_capacity
from evplanner.scoring.traffic import indices_by_use
from solvers.problem.clients import Clients
from solvers.problem.kernels.trip_lists import Reach, SocketReach
from solvers.problem.trip_lists import counting_sort, visiting_blocks

# At one point, pulls may span so many halvings and still be added and divided as plain floats. The pull of all others
# counts down to so many halvings below the weakest site's.
_WIDEST_SPAN = 800.0
_NEGLIGIBLE_SPAN = 200.0
_LEAST_SHARE = 1e-9
"""A pair is left out where even the largest station would win less of the point from the rivals."""


class Sources(NamedTuple):
    """What the sites draw their visits from: the clients, and after them the pools of passing visits.

    A use has a pool for each way in which its years spread the demand. Arrays are by year and source.
    """

    reach: Reach
    others: Floats
    """The pull of rivals and of charging elsewhere, on the scale of `reach`."""
    visits: Floats
    """A day, with no station of ours."""
    spare: Floats
    """The visits a day that a client adds to its pool if our stations draw all of it."""
    pool: Ints
    use: Ints
    """By source alone."""


def passing_visits(year: Study) -> tuple[float, Floats]:
    """Return one use's passing visits a day with no station of ours, and each point's `Sources.spare`."""
    passing = year.settings.passing_share * year.charge_visits
    at_rivals = passing * year.attraction.competition.at_rivals
    return float(at_rivals.sum()), passing - at_rivals


def build_sources(
    study: Study, spots: Spots, clients: Clients, uses: Sequence[int], largest: float, stopped: Callable[[], bool]
) -> Sources:
    """Return the sources of these uses. `largest` is the greatest size that any station can have."""
    pools = [
        (service, around)
        for service in uses
        if study.each_use[service].has_passing_trade
        for around in dict.fromkeys(year.attraction.surroundings for year in study.each_use[service].each_year)
    ]
    others, visits, spare = np.zeros((3, len(study.each_year), len(clients.points) + len(pools)))
    visits[:, : len(clients.points)] = [clients.own_visits(year) for year in study.each_year]
    pool_of = np.zeros(others.shape, dtype=np.int64)
    sites = [np.zeros(0, dtype=np.int32)]
    points = [np.zeros(0, dtype=np.int32)]
    decays = [np.zeros(0)]
    for service in uses:
        use = study.each_use[service]
        attraction = use.attraction
        log_appeal = attraction.log_size(spots.rows, np.ones(len(spots)))
        log_others = np.array([each.attraction.competition.total for each in use.each_year])
        index_of = clients.index_of_points(len(study.demand), service)
        own = indices_by_use(study, spots.rows)[service]
        for block in visiting_blocks(use.travel, spots, own, index_of, attraction.reach_hours, stopped):
            pulls, others[:, index_of[block.points]] = _scaled(
                attraction.log_pulls(block, log_appeal), log_others[:, block.points], largest
            )
            down, across = np.nonzero(pulls)
            sites.append(block.spots[across].astype(np.int32))
            points.append(index_of[block.points[down]].astype(np.int32))
            decays.append(pulls[down, across])
    for pool, (service, around) in enumerate(pools, start=len(clients.points)):
        members = np.flatnonzero(clients.service == service)
        for index, year in enumerate(study.each_use[service].each_year):
            if year.attraction.surroundings is around:
                others[index, pool] = np.exp2(year.attraction.log_passing_rivals)
                visits[index, pool], at_points = passing_visits(year)
                visits[index, members] *= 1 - year.settings.passing_share
                spare[index, members] = at_points[clients.points[members]]
                pool_of[index, members] = pool
        own = indices_by_use(study, spots.rows)[service]
        pulls = study.each_use[service].attraction.appeal[spots.rows[own]] * around.exposure(spots.rows[own])
        sites.append(own[pulls > 0].astype(np.int32))
        points.append(np.full(len(sites[-1]), pool, dtype=np.int32))
        decays.append(pulls[pulls > 0])
    start, order = counting_sort(np.concatenate(sites), len(spots))
    reach = Reach(start, np.concatenate(points)[order], np.concatenate(decays)[order])
    of_pools = np.array([service for service, _ in pools], dtype=np.int64)
    return Sources(reach, others, visits, spare, pool_of, np.append(clients.service, of_pools))


def _scaled(logs: Floats, log_others: Floats, largest: float) -> tuple[Floats, Floats]:
    """From logarithms, the pulls by point and site, which are 0 for a pair that is left out, and those of all others.

    Shares do not change when all pulls on a point are scaled, so its strongest is made 1. Only where they span more
    than floats can hold, as with a `halving_minutes` of a second, are they drawn closer, in the same order.
    """
    drawn = logs > log_others[..., None].min(axis=0) + math.log2(_LEAST_SHARE / (largest or 1))
    weakest = logs.min(axis=1, where=drawn, initial=np.inf)
    has_site = np.isfinite(weakest)
    has_others = has_site & np.isfinite(log_others)
    competing = np.where(has_others, np.maximum(log_others, weakest - _NEGLIGIBLE_SPAN), -np.inf)
    strongest = np.where(has_site, np.maximum(logs.max(axis=1), competing.max(axis=0)), 0.0)
    span = strongest - np.where(has_others, np.minimum(weakest, competing), weakest).min(axis=0)
    squeeze = _WIDEST_SPAN / np.maximum(span, _WIDEST_SPAN)
    pulls = np.exp2((logs - strongest[:, None]) * squeeze[:, None], out=np.zeros(logs.shape), where=drawn)
    return pulls, np.exp2((competing - strongest) * squeeze)


def build_socket_reach(
    study: Study, spots: Spots, clients: Clients, uses: Sequence[int], stopped: Callable[[], bool]
) -> SocketReach:
    """List the clients in reach of each site of these uses, which have sockets, and then of each of their rivals."""
    places = [np.zeros(0, dtype=np.int32)]
    points = [np.zeros(0, dtype=np.int32)]
    of_place = study.sites.terms.use[spots.rows]
    capacity = np.zeros((len(study.each_year), 0))
    for service in uses:
        use = study.uses[service]
        attraction = use.attraction
        index_of = clients.index_of_points(len(study.demand), service)
        own = indices_by_use(study, spots.rows)[service]
        for block in visiting_blocks(use.travel, spots, own, index_of, attraction.reach_hours, stopped):
            down, across = np.nonzero(attraction.in_reach(block.hours))
            places.append(block.spots[across].astype(np.int32))
            points.append(index_of[block.points[down]].astype(np.int32))
        rivals = attraction.rivals_in_reach
        visiting = index_of[rivals.point] >= 0
        places.append((len(of_place) + rivals.spot[visiting]).astype(np.int32))
        points.append(index_of[rivals.point[visiting]].astype(np.int32))
        of_place = np.append(of_place, np.full(len(attraction.rivals), service))
        capacity = np.hstack([capacity, [rivals_capacity(each) for each in use.each_year]])
    start, order = counting_sort(np.concatenate(places), len(of_place))
    return SocketReach(start, np.concatenate(points)[order], of_place, capacity)
