"""Each facility's own problem in the relaxation."""

import math
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.costing.network import trip_price
from solvers.costing.station_kernels import Pricing, best_at_edge
from solvers.costing.tariff import Tariff
from solvers.by_reference import by_reference
from solvers.jit import Records, hot_step, kernel, record, step

OFFER = record(rate=float, load=float, client=np.int64)


class Market(NamedTuple):
    near: Records
    length: Ints
    seen: Records
    seen_start: Ints
    kind: Ints
    load: Floats
    least_onward: Any
    """For each client and rank, the least price of a trip at that rank or a later one."""
    tariff: Tariff
    edges: Floats
    """Loads, ascending from 0."""
    floors: Floats
    """For each kind, a cost that it is not below at any load from each edge to the next, less `rate` × load."""
    rate: Floats
    room: Floats
    horizon: Any
    watchers: Ints
    offers: Records


@kernel
def costs_at_edges(whole: Pricing, kind: int, edges: Ints, costs: Floats) -> None:
    pricing = by_reference(whole)
    for at in range(len(edges)):
        _, cost, most = best_at_edge(pricing, kind, edges[at])
        costs[at] = cost if (edges[at] / pricing.scale) ** 2 <= most else math.inf


@step
def _sort(offers: Records, count: int) -> None:
    """Shell's sort, which needs no memory."""
    gap = count // 2
    while gap:
        for start in range(gap, count):
            rate, load, client, at = offers[start].rate, offers[start].load, offers[start].client, start
            while at >= gap and offers[at - gap].rate > rate:
                offers[at] = offers[at - gap]
                at -= gap
            offers[at].rate, offers[at].load, offers[at].client = rate, load, client
        gap = 1 if gap == 2 else gap * 4 // 11


@hot_step
def _cell_of(edges: Floats, load: float, cell: int) -> int:
    """The last edge below this load, at or after `cell`."""
    stride = 8
    while stride:
        if cell + stride < len(edges) and edges[cell + stride] < load:
            cell += stride
            stride *= 2 if stride >= 8 else 1
        else:
            stride //= 2
    return cell


@step
def _best_deal(market: Market, site: int, prices: Floats) -> tuple[float, float, int]:
    """The least of the station's cost less what it earns from the clients it takes, whole or in part.

    Also the load at which it is reached, and the number of offers, which are left with the best first.
    """
    kind, offers, count, total, earned = market.kind[site], market.offers, 0, 0.0, 0.0
    left, at = market.watchers[site], market.seen_start[site]
    while left:
        entry = market.seen[at]
        at += 1
        if entry.rank < market.horizon[entry.client]:
            left -= 1
            rate = trip_price(market.tariff, entry) + market.rate[kind] - prices[entry.client]
            if rate < 0 and entry.km <= market.tariff.max_km:
                offers[count].rate, offers[count].load, offers[count].client = (
                    rate,
                    market.load[entry.client],
                    entry.client,
                )
                total, earned, count = total + offers[count].load, earned + rate * offers[count].load, count + 1
    floors, edges, room = market.floors[kind], market.edges, market.room[kind]
    if total <= room and floors[_cell_of(edges, total, np.int64(0))] <= floors[0]:
        return floors[0] + earned, total, count
    _sort(offers, count)

    best, best_load = floors[0], 0.0
    # The ends of the offers give a good value quickly, so that few need a look at every cell inside them.
    for look_inside in range(2):
        load, earned, cell = 0.0, 0.0, np.int64(0)
        for index in range(count):
            rate, end = offers[index].rate, min(load + offers[index].load, room)
            last, earned_at_end = _cell_of(edges, end, cell), earned + rate * (end - load)
            if earned_at_end + floors[last] < best:
                best, best_load = earned_at_end + floors[last], end
            if look_inside and earned_at_end + floors[cell] < best:
                for inner in range(cell, last):
                    value = earned + rate * (edges[inner + 1] - load) + floors[inner]
                    if value < best:
                        best, best_load = value, edges[inner + 1]
            load, earned, cell = end, earned_at_end, last
            if load >= room:
                break
    return best, best_load, count


@kernel
def value_sites(whole: Market, prices: Floats, values: Floats) -> int:
    """Each facility's best deal when a visit from each client earns its price. Returns the pairs looked at."""
    market = by_reference(whole)
    pairs, least_rate = 0, math.inf
    for kind in range(len(market.rate)):
        least_rate = min(least_rate, market.rate[kind])
    for site in range(len(values)):
        market.watchers[site] = 0
    for client in range(len(prices)):
        rank, ranks = 0, market.length[client] if market.load[client] > 0 else 0
        while rank < ranks and market.least_onward[client, rank] + least_rate < prices[client]:
            market.watchers[market.near[client, rank].site] += 1
            rank += 1
        market.horizon[client] = rank
        pairs += rank
    for site in range(len(values)):
        values[site] = _best_deal(market, site, prices)[0]
    return pairs


@kernel
def take_offers(whole: Market, prices: Floats, sites: Ints, served: Floats) -> None:
    """Add up the share of each client that these facilities take."""
    market = by_reference(whole)
    for site in sites:
        _, load, count = _best_deal(market, site, prices)
        for index in range(count):
            offer = market.offers[index]
            served[offer.client] += min(max(load, 0.0) / offer.load, 1.0)
            load -= offer.load
