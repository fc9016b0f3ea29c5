"""Opening, closing and swapping stations when every client goes to its nearest.

Each client keeps its nearest and second-nearest open station, so one scan of the clients near a closed facility
prices its swap with every station at once (Whitaker, 1983; Resende and Werneck, 2007).
"""

import math
from typing import Any

import numpy as np

from solvers.operators.swaps.kernels.state import (
    SCANNED,
    SHIFTED,
    State,
    add_load,
    cost_at_load,
    enqueue,
    listed_site,
    remember,
    set_cost,
    trip_cost,
)
from solvers.operators.swaps.kernels.whole_plan import plan_violation_after, switch
from solvers.problem.kernels.costs import STRANDED_VIOLATION, trip_violation
from solvers.runtime.kernels.jit import NO, YES, as_int, hot_step, part, step


@hot_step
def _trip_at(state: State, client: Any, rank: int) -> tuple[int, float, float]:
    """The station at this rank of a client's list, or at its end nobody; the cost with the penalty; the violation."""
    run = state.run[0]
    entry = state.trips.near[client.start + rank]
    cost = trip_cost(state, client, entry)
    violation = client.weight * trip_violation(entry.km, run.max_km)
    if rank < client.length:
        return as_int(entry.site), cost, violation
    stranded = STRANDED_VIOLATION * client.weight * run.must_serve
    return len(state.sites) - 1, cost + run.penalty * stranded, violation + stranded


@hot_step
def assign(state: State, index: int, rank: int, second_rank: int) -> None:
    """Give a client the stations at these ranks of its list. A rank past the end is nobody."""
    run = state.run[0]
    client = state.clients[index]
    state.sites[client.first].loss -= client.second_cost - client.cost
    first, cost, violation = _trip_at(state, client, rank)
    client.second, client.second_cost, _ = _trip_at(state, client, second_rank)
    if first != client.first:
        add_load(state, client.first, -client.load, -1)
        add_load(state, first, client.load, 1)
    client.first = first
    client.rank = rank
    set_cost(run, client, cost, violation)
    state.sites[first].loss += client.second_cost - cost

    before = state.second_rank[index]
    change = 1 if second_rank > before else -1
    for at in range(min(before, second_rank) + 1, min(max(before, second_rank) + 1, client.length)):
        state.sites[listed_site(state, index, at)].affected += change
    state.second_rank[index] = second_rank
    run.work += 25 + 2 * abs(second_rank - before)


@hot_step
def activate(state: State, index: int) -> None:
    """Queue the facilities that matter to a client, to be looked at again."""
    ranks = min(state.second_rank[index] + 1, state.clients[index].length)
    for rank in range(ranks):
        site = listed_site(state, index, rank)
        enqueue(state, state.sites[site], site)
    state.run[0].work += ranks


@hot_step
def next_open_rank(state: State, index: int, rank: int) -> int:
    """The first rank from this one on at which a client's list has an open station, else its length."""
    client = state.clients[index]
    while rank < client.length:
        site = state.sites[listed_site(state, index, rank)]
        if site.slot >= 0 and site.service == client.service:
            break
        rank += 1
    return min(rank, client.length)


@step
def toggle(state: State, facility: int, activating: bool) -> None:
    """Open a closed facility or close an open one, and move its clients. `commit` must follow."""
    site = state.sites[facility]
    opening = site.slot < 0
    switch(state, facility, opening)
    left = site.affected
    at = site.start
    while left:
        entry = state.trips.listed_by[at]
        at += 1
        index = as_int(entry.client)
        second_rank = as_int(state.second_rank[index])
        if entry.rank > second_rank:
            continue
        left -= 1
        if state.clients[index].service != site.service:
            continue
        rank = state.clients[index].rank
        moves = entry.rank <= rank
        if opening:
            second_rank = max(rank, entry.rank)
            rank = min(rank, entry.rank)
        else:
            rank = second_rank if moves else rank
            second_rank = next_open_rank(state, index, second_rank + 1)
        assign(state, index, rank, second_rank)
        if moves and activating:
            activate(state, index)
    state.run[0].work += 60 + 2 * (at - site.start)


@part
def move(state: State, opening: int, closing: int) -> None:
    """Open one facility and close another, in the journal. Either may be -1."""
    remember(state, opening, closing)
    if opening >= 0:
        toggle(state, opening, YES)
    if closing >= 0:
        toggle(state, closing, YES)


@part
def undo_move(state: State, opening: int, closing: int) -> None:
    """Take back a `move` with these arguments."""
    if closing >= 0:
        toggle(state, closing, NO)
    if opening >= 0:
        toggle(state, opening, NO)


@hot_step
def scan(state: State, facility: int) -> float:
    """What trips would save if this facility opened. For each station in SCANNED it also leaves:

    `taken`, the load that would leave it; `caught`, the load that would come here, not to its second station, if it
    closed; and `saved`, by how much that lessens its `loss`.
    """
    run = state.run[0]
    site = state.sites[facility]
    run.stamp += 1
    stamp = run.stamp
    scanned = 0
    gain = 0.0
    left = site.affected
    at = site.start
    while left:
        entry = state.trips.listed_by[at]
        at += 1
        if entry.rank > state.second_rank[np.uint32(entry.client)]:
            continue
        left -= 1
        client = state.clients[np.uint32(entry.client)]
        if client.service != site.service:
            continue
        client.mark = stamp
        cost = trip_cost(state, client, entry)
        station = state.sites[np.uint64(client.first)]
        if station.mark != stamp:
            station.mark = stamp
            station.saved = 0.0
            station.taken = 0.0
            station.caught = 0.0
            state.lists[SCANNED, scanned] = client.first
            scanned += 1
        if entry.rank < client.rank:
            gain += client.cost - cost
            station.saved += client.second_cost - client.cost
            station.taken += client.load
        else:
            station.saved += client.second_cost - cost
            station.caught += client.load
    run.scanned = scanned
    run.work += 40 + (at - site.start) + 7 * site.affected
    return gain


@hot_step
def scan_nothing(run: Any) -> None:
    """Forget the last scan, for a move that opens nothing."""
    run.stamp += 1
    run.scanned = 0


@hot_step
def closing_loss(run: Any, station: Any) -> float:
    """What trips would cost more if a station closed while the scanned facility opened."""
    return station.loss - station.saved if station.mark == run.stamp else station.loss


@hot_step
def _shift(state: State, station: int, load: float) -> None:
    run = state.run[0]
    site = state.sites[station]
    if site.shift_mark != run.shift_stamp:
        site.shift_mark = run.shift_stamp
        site.shift = 0.0
        state.lists[SHIFTED, run.shifted] = station
        run.shifted += 1
    site.shift += load


@hot_step
def _shift_loads(state: State, opening: int, closing: int) -> None:
    """List in SHIFTED the stations whose load a move would change, each with its `shift`."""
    run = state.run[0]
    run.shift_stamp += 1
    run.shifted = 0
    if opening >= 0:
        _shift(state, opening, 0.0)
    for at in range(run.scanned):
        station = state.lists[SCANNED, at]
        leaving = state.sites[station].taken + (state.sites[station].caught if station == closing else 0.0)
        if leaving:
            _shift(state, station, -leaving)
            state.sites[opening].shift += leaving
    if closing >= 0:
        _shift(state, closing, 0.0)
        left = 0 if run.flat else state.sites[closing].members
        at = state.sites[closing].start
        while left:
            client = state.clients[np.uint32(state.trips.listed_by[at].client)]
            at += 1
            if client.first == closing:
                left -= 1
                if client.mark != run.stamp:
                    _shift(state, client.second, client.load)
        run.work += 4 * (at - state.sites[closing].start)


@step
def price(state: State, opening: int, closing: int, trips: float, wanted: float) -> tuple[float, float]:
    """A move's change of cost, given that of its `trips`: without the plan's own violation, and with it.

    `opening` must be the facility last scanned. The second figure is infinite where it cannot be below `wanted`.
    """
    run = state.run[0]
    _shift_loads(state, opening, closing)
    change = trips
    for at in range(run.shifted):
        station = state.lists[SHIFTED, at]
        site = state.sites[station]
        if station != closing and station != len(state.sites) - 1:
            change += cost_at_load(state, site, site.load + site.shift)[0]
        change -= site.cost
    run.work += 60 + 18 * run.shifted
    if not (run.layout_limited or len(state.totals)):
        return change, change
    if change - run.penalty * run.plan_violation >= wanted:
        return change, math.inf
    return change, change + run.penalty * (plan_violation_after(state, opening, closing) - run.plan_violation)
