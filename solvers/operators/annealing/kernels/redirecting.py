"""Under directed assignment: local search on who goes where, around the stations that a move has touched."""

from typing import Any

from solvers.operators.annealing.kernels.resizing import ROUNDING
from solvers.problem.kernels.costs import trip_price
from solvers.problem.kernels.designs import CLOSED
from solvers.runtime.kernels.jit import NO, NONE, YES, as_int, hot_step, step
from solvers.runtime.kernels.randomness import chance, pick
from solvers.search.kernels.rows import limit_cost
from solvers.search.kernels.state import State
from solvers.search.kernels.stations import cost_after, cost_at, violation_at
from solvers.search.kernels.trips import covered_visits, next_open, send, station_of, violation_of_trip

_STATIONS_TRIED = 5
_MOST_WORK = 3_000_000
"""Of one descent. Among a few overloaded stations it would take long, and under rough prices it may never end."""
# A kick passes each open station over with these odds, and goes on to a member of the next with these.
_PASS_OVER_ODDS = 0.35
_CHAIN_ODDS = 0.5
_MOST_KICKED = 4
_MOST_MEMBERS_WALKED = 16


@hot_step
def _enqueue(state: State, index: int) -> None:
    run = state.run[0]
    client = state.clients[index]
    if not client.queued and client.visits > 0:
        client.queued = True
        state.queue[(run.queue_head + run.queue_size) % len(state.queue)] = index
        run.queue_size += 1


@step
def _activate(state: State, station: int, has_room: bool, is_fuller: bool) -> None:
    """Queue the clients that would rather be at a station, and those of its members that may rather leave."""
    site = state.site_years[station]
    if site.option_after == CLOSED:
        return
    trips = state.trips
    first_client = site.year * state.run[0].clients
    at = trips.start[site.site]
    while has_room and at < trips.start[site.site + 1] and trips.listed_by[at].rank < state.years[site.year].deepest:
        entry = trips.listed_by[at]
        client = state.clients[first_client + entry.client]
        if client.first_trip + entry.rank < client.trip_after:
            _enqueue(state, first_client + entry.client)
        at += 1
    state.run[0].work += 2 * (at - trips.start[site.site])
    has_queue = state.designs.designs[state.designs.options[site.option_after].design].servers > 0
    member = site.head if is_fuller and (has_queue or _is_over(state, station, 0.0)) else NONE
    while member >= 0:
        _enqueue(state, member)
        member = as_int(state.clients[member].next)


@hot_step
def _is_over(state: State, station: int, more: float) -> bool:
    site = state.site_years[station]
    return site.load_after + more > state.designs.options[site.option_after].most_load


@hot_step
def _load_cost(state: State, station: int, more: float) -> float:
    site = state.site_years[station]
    if state.run[0].only_room_counts:
        state.run[0].work += 6
        before = violation_at(state, site.kind, site.option_after, site.load_after)
        return state.run[0].penalty * (
            violation_at(state, site.kind, site.option_after, site.load_after + more) - before
        )
    return cost_at(state, station, site.option_after, max(site.load_after + more, 0.0)) - cost_after(state, station)


@hot_step
def _trip_cost(state: State, client: Any, trip: int) -> float:
    price = trip_price(state.traffic_prices[client.year], state.trips, state.trips.near[trip], client.cover_km)
    return client.visits * price + state.run[0].penalty * violation_of_trip(state, client, trip)


@step
def _detour_cost(state: State, index: int, trip: int) -> float:
    """What another trip would cost a client more, with its part in the limits on covered visits."""
    client = state.clients[index]
    cost = _trip_cost(state, client, trip) - _trip_cost(state, client, as_int(client.trip_after))
    covered = covered_visits(state, client, trip) - covered_visits(state, client, as_int(client.trip_after))
    terms = state.client_terms
    for at in range(terms.start[index], terms.start[index + 1] if covered else 0):
        row = state.rows[terms.entries[at].row]
        if row.is_limit:
            cost += limit_cost(row, row.total + row.change, terms.entries[at].factor * covered)
    state.run[0].work += 10
    return cost


@step
def _best_ejection(state: State, index: int, target: int, so_far: float, least: float) -> tuple[float, int, int]:
    """A client enters `target`, and one of its members leaves: for the client's old station, or for a third.

    Returns the change of cost, that member and its trip; or `least` and no member if none is below `least`.
    """
    client = state.clients[index]
    home = station_of(state, client, as_int(client.trip_after))
    leaving = _load_cost(state, home, -client.visits)
    best = best_trip = NONE
    member = state.site_years[target].head
    while member >= 0:
        other = state.clients[member]
        base = so_far + _load_cost(state, target, client.visits - other.visits)
        trip = next_open(state, other, as_int(other.first_trip))
        for _ in range(_STATIONS_TRIED - 1):
            third = station_of(state, other, trip)
            if third < 0:
                break
            if third != target:
                change = base + _detour_cost(state, member, trip)
                if change + leaving >= least:
                    break
                if third == home:
                    change += _load_cost(state, home, other.visits - client.visits)
                else:
                    change += _load_cost(state, third, other.visits) + leaving
                if change < least:
                    least = change
                    best = member
                    best_trip = trip
            trip = next_open(state, other, trip + 1)
        member = as_int(other.next)
    return least, best, best_trip


@hot_step
def _shift(state: State, index: int, may_eject: bool) -> None:
    """Send a client where it gains most, if need be in the place of another."""
    client = state.clients[index]
    home = station_of(state, client, as_int(client.trip_after))
    if home < 0:
        return
    leaving = _load_cost(state, home, -client.visits)
    is_pressed = _is_over(state, home, 0.0)
    least = -ROUNDING * (abs(cost_after(state, home)) + abs(_trip_cost(state, client, as_int(client.trip_after))))
    best = ejected = ejected_trip = NONE
    trip = next_open(state, client, as_int(client.first_trip))
    tried = 0
    while state.trips.near[trip].site >= 0 and (trip < client.trip_after or tried < _STATIONS_TRIED):
        if trip != client.trip_after:
            target = station_of(state, client, trip)
            detour = _detour_cost(state, index, trip)
            if trip > client.trip_after and detour + leaving >= 0:
                break
            tried += 1
            change = detour + leaving + _load_cost(state, target, client.visits)
            if change < least:
                least = change
                best = trip
                ejected = NONE
            if may_eject and (detour < 0 or is_pressed) and _is_over(state, target, client.visits):
                change, member, its_trip = _best_ejection(state, index, target, detour, least)
                if member >= 0:
                    least = change
                    best = trip
                    ejected = member
                    ejected_trip = its_trip
        trip = next_open(state, client, trip + 1)
    if best < 0:
        return
    send(state, index, best)
    if ejected >= 0:
        send(state, ejected, ejected_trip)
        _activate(state, station_of(state, state.clients[ejected], ejected_trip), NO, YES)
    _activate(state, home, YES, NO)
    _activate(state, station_of(state, client, best), ejected >= 0, YES)


@step
def descend(state: State, held: int, may_eject: bool) -> None:
    """Shift clients until none gains. The client `held`, if there is one, moves only to make way."""
    run = state.run[0]
    for at in range(run.touched_stations):
        site = state.site_years[state.touched_stations[at]]
        is_changed = site.option_after != site.option
        has_room = is_changed or site.load_after < site.load
        _activate(state, state.touched_stations[at], has_room, is_changed or site.load_after >= site.load)
    until = run.work + _MOST_WORK
    while run.queue_size:
        index = state.queue[run.queue_head]
        run.queue_head = (run.queue_head + 1) % len(state.queue)
        run.queue_size -= 1
        state.clients[index].queued = False
        if index != held and run.work < until:
            _shift(state, index, may_eject)


@step
def kick(state: State) -> None:
    """Send the client `kicked` to another station at random, and at times one of that station's members on."""
    run = state.run[0]
    index = run.kicked
    for _ in range(_MOST_KICKED):
        client = state.clients[index]
        chosen = NONE
        trip = next_open(state, client, as_int(client.first_trip))
        while state.trips.near[trip].site >= 0:
            if trip != client.trip_after:
                chosen = trip
                if chance(run) >= _PASS_OVER_ODDS:
                    break
            trip = next_open(state, client, trip + 1)
        if chosen < 0:
            return
        send(state, index, chosen)
        if client.next < 0 or chance(run) >= _CHAIN_ODDS:
            return
        index = as_int(client.next)
        for _ in range(pick(run, _MOST_MEMBERS_WALKED)):
            following = as_int(state.clients[index].next)
            index = following if following >= 0 else as_int(client.next)
