"""Moving clients between stations, when a plan may send each to any of them."""

import math
from typing import Any

from solvers.auto.kernels.state import (
    UNSERVED_VIOLATION,
    State,
    add_load,
    cost_at_load,
    dequeue,
    enqueue,
    noise,
    remember,
    set_cost,
    trip_cost,
    trip_violation,
    unserved_cost,
)
from solvers.auto.kernels.totals import coverage_penalty, is_covered, update_coverage
from solvers.auto.kernels.whole_plan import reprice_stations
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, part, step
from solvers.runtime.kernels.randomness import chance

_STATIONS_TRIED = 6
# Insertion passes a station over with these odds (a "blink"), unless it has no
# other: passing over multiplies the cost by this factor.
_BLINK_ODDS = 0.02
_BLINK_FACTOR = 1e3
# A station's room is offered to this many times its share of the clients, and a few more.
_SHARES_ACTIVATED = 4
FEW_CLIENTS = 20


@hot_step
def _relink(state: State, index: int, station: int) -> None:
    """Move a client from its station's list of members to the head of another's."""
    client = state.clients[index]
    if client.previous >= 0:
        state.clients[client.previous].next = client.next
    elif state.sites[client.first].head == index:
        state.sites[client.first].head = client.next
    if client.next >= 0:
        state.clients[client.next].previous = client.previous
    client.previous = -1
    client.next = state.sites[station].head
    state.sites[station].head = index
    if client.next >= 0:
        state.clients[client.next].previous = index


@step
def place(state: State, index: int, rank: int) -> None:
    """Send a client to the station at this rank of its list, or past its end to nobody."""
    run = state.run[0]
    client = state.clients[index]
    station = len(state.sites) - 1
    cost = unserved_cost(run, client)
    violation = UNSERVED_VIOLATION * client.weight
    if rank < client.length:
        entry = state.near[index, rank]
        station = as_int(entry.site)
        cost = trip_cost(state, client, entry)
        violation = trip_violation(state, client, entry)
    _relink(state, index, station)
    add_load(state, client.first, -client.load, -1)
    add_load(state, station, client.load, 1)
    client.first = station
    client.rank = rank
    set_cost(run, client, cost, violation)
    run.work += 50
    if run.coverage_limited:
        update_coverage(state, index)


@hot_step
def send(state: State, index: int, rank: int) -> None:
    """`place`, in the journal."""
    remember(state, index, state.clients[index].rank)
    place(state, index, rank)


@hot_step
def _load_change(state: State, station: int, load: float) -> float:
    """What this many more visits a day would add to a station's cost."""
    site = state.sites[station]
    return cost_at_load(state, site, site.load + load)[0] - site.cost if site.slot >= 0 else 0.0


@hot_step
def _cost_there(state: State, client: Any, index: int, rank: int) -> float:
    """A client's trip to this rank of its list, and what going there does to the penalty on covered visits."""
    cost = trip_cost(state, client, state.near[index, rank])
    return cost + coverage_penalty(state, index, rank) if state.run[0].coverage_limited else cost


@step
def insert(state: State, index: int, avoid: int) -> None:
    """Send a client that has no station to the one where it adds least, now and then passing one over."""
    run = state.run[0]
    client = state.clients[index]
    best = client.length
    least = math.inf
    tried = 0
    fits = False
    for rank in range(client.length):
        station = state.near[index, rank].site
        site = state.sites[station]
        run.work += 2
        if site.slot < 0:
            continue
        cost, violation = cost_at_load(state, site, site.load + client.load)
        change = _cost_there(state, client, index, rank) + cost - site.cost
        if station == avoid or chance(run) < _BLINK_ODDS:
            change += _BLINK_FACTOR * (abs(change) + run.penalty)
        if change < least:
            best = rank
            least = change
        tried += 1
        fits = fits or violation <= site.violation
        if tried >= _STATIONS_TRIED and fits:
            break
    run.work += 20 * tried
    send(state, index, best)
    reprice_stations(state)
    enqueue(state, client, index)


@step
def activate_nearer_clients(state: State, station: int) -> None:
    """Queue the clients that would rather be at a station that has just gained room."""
    site = state.sites[station]
    most = _SHARES_ACTIVATED * len(state.clients) // max(state.run[0].open, 1) + FEW_CLIENTS
    end = min(state.sites[station + 1].start, site.start + most) if site.slot >= 0 else site.start
    for at in range(site.start, end):
        entry = state.listed_by[at]
        if entry.rank < state.clients[entry.client].rank:
            enqueue(state, state.clients[entry.client], as_int(entry.client))
    state.run[0].work += 3 * (end - site.start)


@hot_step
def _best_ejection(state: State, index: int, target: int, so_far: float, least: float) -> tuple[float, int, int]:
    """A client enters `target`, and one of its members leaves: for the client's old station, or for a third.

    Returns the change of cost, that member and its new rank; or `least` and no member if none is below `least`.
    """
    run = state.run[0]
    client = state.clients[index]
    home = client.first
    best = NONE
    best_rank = NONE
    leaving = _load_change(state, home, -client.load)
    member = state.sites[target].head
    while member >= 0:
        other = state.clients[member]
        base = so_far - other.cost + _load_change(state, target, client.load - other.load)
        tried = 0
        for rank in range(other.length):
            entry = state.near[member, rank]
            run.work += 2
            if state.sites[entry.site].slot < 0 or entry.site == target:
                continue
            change = base + trip_cost(state, other, entry)
            tried += 1
            if change + leaving >= least or tried > _STATIONS_TRIED:
                break
            # Two clients' penalties on covered visits do not add up, so the ejected one must stay covered.
            if other.covered and not is_covered(state, member, rank):
                continue
            third = as_int(entry.site)
            change += _load_change(state, third, other.load - client.load if third == home else other.load)
            change += 0.0 if third == home else leaving
            run.work += 15
            if change < least:
                least = change
                best = member
                best_rank = rank
        run.work += 25
        member = other.next
    return least, best, best_rank


@hot_step
def _best_shift(state: State, index: int) -> tuple[int, int, int]:
    """A client's best new rank, or -1 if no move gains; and the client that it ejects, or -1, with its new rank."""
    run = state.run[0]
    client = state.clients[index]
    home = client.first
    leaving = _load_change(state, home, -client.load)
    is_pressed = state.sites[home].violation > 0
    least = -noise(run)
    best_rank = NONE
    ejected = NONE
    ejected_rank = NONE
    tried = 0
    for rank in range(client.length):
        target = as_int(state.near[index, rank].site)
        run.work += 2
        if state.sites[target].slot < 0 or target == home:
            continue
        trip = _cost_there(state, client, index, rank) - client.cost
        tried += 1
        if rank > client.rank and (trip + leaving >= max(least, 0.0) or tried > _STATIONS_TRIED):
            break
        change = trip + leaving + _load_change(state, target, client.load)
        run.work += 20
        if change < least:
            least = change
            best_rank = rank
            ejected = NONE
        if trip < 0 or is_pressed:
            change, member, member_rank = _best_ejection(state, index, target, trip, least)
            if member >= 0:
                least = change
                best_rank = rank
                ejected = member
                ejected_rank = member_rank
    run.work += 30
    return best_rank, ejected, ejected_rank


@part
def descend(state: State) -> None:
    """Shift queued clients, with or without an ejection, until none gains."""
    while state.run[0].queue_size:
        index = dequeue(state)
        client = state.clients[index]
        client.queued = False
        if state.signal[0] >= 1:
            continue
        rank, ejected, ejected_rank = _best_shift(state, index)
        if rank < 0:
            continue
        home = client.first
        send(state, index, rank)
        if ejected >= 0:
            send(state, ejected, ejected_rank)
            enqueue(state, state.clients[ejected], ejected)
        reprice_stations(state)
        enqueue(state, client, index)
        activate_nearer_clients(state, home)
        if ejected >= 0:
            activate_nearer_clients(state, client.first)
