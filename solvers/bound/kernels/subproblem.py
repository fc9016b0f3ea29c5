"""Each facility's Lagrangian subproblem: which clients to serve, whole or in part, when each visit earns its price.

It is a continuous knapsack whose cost rises with the load. Clients are taken in order of reduced cost.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.problem.kernels.costs import trip_price
from solvers.problem.kernels.designs import BUSIEST
from solvers.problem.kernels.queues import day_queue
from solvers.problem.kernels.sizing import Pricing, could_beat, roomiest, typical_cost
from solvers.problem.kernels.trip_lists import TripLists
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import Records, as_int, hot_step, kernel, record, step

ITEM = record(reduced_cost=float, load=float, cell=np.int64, client=np.int32, is_uncovered=np.bool_)
"""A client that a facility would gain by: what a visit of it costs less what it earns, and its visits a day."""
KIND_TERMS = record(rate=float, room=float, base=float, slope=float)
"""`rate` is the part of the cost that is exactly in proportion to load. base + slope × load lies under the floors."""

# In the search's units of work.
_WORK_A_CLIENT = 20
_WORK_A_PAIR = 18
_WORK_AN_ITEM = 40


class Subproblems(NamedTuple):
    """What all facilities' subproblems read, and the room in which they work."""

    trips: TripLists
    site: Ints
    """For each facility, like `kind` and `service`."""
    kind: Ints
    service: Ints
    may_serve: Any
    """By client and class of demand, whether a station of that class can get the client's visits."""
    load: Floats
    """Each client's visits a day."""
    cover_km: Any
    least_onward: Any
    """For each entry of the lists, the least price of a trip at that rank or a later one."""
    prices: Floats
    """Of the traffic."""
    max_km: float
    uncovered_price: Floats
    """For each client, what the limits on covered visits charge for a visit that is not covered."""
    scale: float
    edges: Floats
    """Loads, ascending. The first ones are (g / scale)² for g = 0, 1, 2, ..."""
    floors: Floats
    """For each kind, a cost that it is not below at any load from each edge to the next, less `rate` × load."""
    terms: Records
    useful_ranks: Any
    """For each client, how much of its list could gain by it."""
    interested: Ints
    """For each site, how many clients have it among their useful ranks."""
    items: Records
    spare: Records
    buckets: Ints


@kernel
def costs_at_edges(whole: Pricing, kind: int, loads: Floats, queues: Any, costs: Floats, options: Any) -> None:
    """Put a kind's best option at each of these loads, and its cost: infinity where none carries the load.

    A proof cannot rest on the search's table of queues, which may err upwards. So they are worked out exactly, and
    kept in `queues` by design and load, where -1 is not yet known.
    """
    pricing = by_reference(whole)
    designs = pricing.designs
    largest = roomiest(designs, kind)
    for at in range(len(loads)):
        load = loads[at]
        options[at] = largest
        least = math.inf
        for index in range(designs.kinds[kind].start, designs.kinds[kind].end):
            if designs.options[index].most_load < load or not could_beat(pricing, index, load, least):
                continue
            row = designs.options[index].design
            if pricing.counts_queues and queues[row, at, 0] < 0:
                design = designs.designs[row]
                wait, lost = day_queue(designs.queue, design, min(load, BUSIEST * design.overload))
                queues[row, at, 0] = wait
                queues[row, at, 1] = lost
            queue = (1.0 * queues[row, at, 0], 1.0 * queues[row, at, 1]) if pricing.counts_queues else (0.0, 0.0)
            cost = typical_cost(pricing, index, load, queue)
            if cost < least:
                least = cost
                options[at] = index
        costs[at] = least


@kernel
def find_least_onward(whole: Subproblems, rounding: float) -> None:
    """Fill `least_onward`, with each price multiplied by `rounding`."""
    problem = by_reference(whole)
    trips = problem.trips
    for client in range(len(trips.first)):
        least = math.inf
        for at in range(trips.first[client] + trips.length[client] - 1, trips.first[client] - 1, -1):
            if trips.near[at].km <= problem.max_km:
                least = min(
                    least, rounding * trip_price(problem.prices, trips, trips.near[at], problem.cover_km[client])
                )
            problem.least_onward[at] = least


@step
def _sort_items(problem: Subproblems, count: int, lowest: float) -> None:
    """Into buckets by reduced cost, which leaves little for an insertion sort to do."""
    items = problem.items
    spare = problem.spare
    buckets = problem.buckets
    buckets_a_unit = (count - 1) / lowest
    for bucket in range(count + 1):
        buckets[bucket] = 0
    for at in range(count):
        spare[at] = items[at]
        spare[at].cell = count - 1 - as_int(items[at].reduced_cost * buckets_a_unit)
        buckets[spare[at].cell + 1] += 1
    for bucket in range(count):
        buckets[bucket + 1] += buckets[bucket]
    for at in range(count):
        items[buckets[spare[at].cell]] = spare[at]
        buckets[spare[at].cell] += 1
    for start in range(1, count):
        if items[start - 1].reduced_cost > items[start].reduced_cost:
            spare[0] = items[start]
            at = start
            while at and items[at - 1].reduced_cost > spare[0].reduced_cost:
                items[at] = items[at - 1]
                at -= 1
            items[at] = spare[0]


@hot_step
def _cell_of(problem: Subproblems, load: float) -> int:
    """The last edge below this load."""
    edges = problem.edges
    cell = min(as_int(math.sqrt(load) * problem.scale), len(edges) - 1)
    if edges[cell] < load:
        return cell
    low = as_int(0)
    while cell - low > 1:
        middle = (low + cell) >> 1
        if edges[middle] < load:
            low = middle
        else:
            cell = middle
    return low


@hot_step
def _best_load(problem: Subproblems, kind: int, count: int) -> tuple[float, float]:
    """The least value over all loads, with the items sorted, and the load at which it is reached."""
    items = problem.items
    floors = problem.floors[kind]
    room = problem.terms[kind].room
    best = floors[0]
    best_load = 0.0
    load = 0.0
    earned = 0.0
    for index in range(count):
        end = min(load + items[index].load, room)
        items[index].cell = _cell_of(problem, end)
        earned += items[index].reduced_cost * (end - load)
        load = end
        if earned + floors[items[index].cell] < best:
            best = earned + floors[items[index].cell]
            best_load = end
    # With the items' ends giving a good value, few of them need a look at every cell inside.
    load = 0.0
    earned = 0.0
    cell = as_int(0)
    for index in range(count):
        reduced_cost = items[index].reduced_cost
        end = min(load + items[index].load, room)
        if earned + reduced_cost * (end - load) + floors[cell] < best:
            for inner in range(cell, items[index].cell):
                value = earned + reduced_cost * (problem.edges[inner + 1] - load) + floors[inner]
                if value < best:
                    best = value
                    best_load = problem.edges[inner + 1]
        earned += reduced_cost * (end - load)
        load = end
        cell = items[index].cell
    return best, best_load


@step
def _solve(problem: Subproblems, facility: int, prices: Floats, cutoff: float) -> tuple[float, float, int]:
    """The least of the station's cost less what it earns, the load at which it is reached, and the number of items.

    The items are left with those that it takes first. A value that is sure to be above `cutoff` gets a quick figure
    from below instead.
    """
    kind = problem.kind[facility]
    site = problem.site[facility]
    service = problem.service[facility]
    terms = problem.terms[kind]
    count = as_int(0)
    total = 0.0
    earned = 0.0
    lowest = 0.0
    quick = terms.base
    left = problem.interested[site]
    at = problem.trips.start[site]
    while left:
        entry = problem.trips.listed_by[np.uint64(at)]
        at += 1
        client = np.uint32(entry.client)
        if entry.rank >= problem.useful_ranks[client]:
            continue
        left -= 1
        cover_km = problem.cover_km[client]
        reduced_cost = trip_price(problem.prices, problem.trips, entry, cover_km) + terms.rate - prices[client]
        is_uncovered = entry.km > cover_km
        if is_uncovered:
            reduced_cost += problem.uncovered_price[client]
        if reduced_cost < 0 and entry.km <= problem.max_km and problem.may_serve[client, service]:
            load = problem.load[client]
            item = problem.items[np.uint64(count)]
            item.reduced_cost = reduced_cost
            item.load = load
            item.client = client
            item.is_uncovered = is_uncovered
            count += 1
            total += load
            earned += reduced_cost * load
            lowest = min(lowest, reduced_cost)
            quick += min(reduced_cost + terms.slope, 0.0) * load
    floors = problem.floors[kind]
    if total <= terms.room and floors[_cell_of(problem, total)] <= floors[0]:
        return floors[0] + earned, total, count
    if quick > cutoff:
        return quick, 0.0, as_int(0)
    _sort_items(problem, count, lowest)
    best, best_load = _best_load(problem, kind, count)
    return best, best_load, count


@kernel
def value_sites(whole: Subproblems, prices: Floats, cutoffs: Floats, values: Floats) -> int:
    """Put the value of each facility's subproblem into `values`. Returns the work done."""
    problem = by_reference(whole)
    work = 0
    least_rate = math.inf
    for kind in range(len(problem.terms)):
        least_rate = min(least_rate, problem.terms[kind].rate)
    for site in range(len(problem.interested)):
        problem.interested[site] = 0
    for client in range(len(prices)):
        rank = 0
        first = problem.trips.first[client]
        ranks = problem.trips.length[client] if problem.load[client] > 0 else 0
        while rank < ranks and problem.least_onward[first + rank] + least_rate < prices[client]:
            problem.interested[problem.trips.near[first + rank].site] += 1
            rank += 1
        problem.useful_ranks[client] = rank
        work += _WORK_A_CLIENT + _WORK_A_PAIR * rank
    for site in range(len(values)):
        values[site], _, items = _solve(problem, site, prices, cutoffs[site])
        if problem.floors[problem.kind[site], -1] > problem.floors[problem.kind[site], 0]:
            work += _WORK_AN_ITEM * items
    return work


@kernel
def add_shares_taken(
    whole: Subproblems, prices: Floats, sites: Ints, served: Floats, uncovered: Floats, cells: Ints
) -> None:
    """Add up the share of each client that these facilities take, and the share that they take from too far off.

    `cells` gets the last edge below each one's load.
    """
    problem = by_reference(whole)
    for at in range(len(sites)):
        _, load, count = _solve(problem, sites[at], prices, math.inf)
        cells[at] = _cell_of(problem, load)
        for index in range(count):
            item = problem.items[index]
            share = min(max(load, 0.0) / item.load, 1.0)
            served[item.client] += share
            if item.is_uncovered:
                uncovered[item.client] += share
            load -= item.load
