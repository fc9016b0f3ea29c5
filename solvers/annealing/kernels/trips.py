"""Each client's trip under a move. Except under choice, its visits go with it."""

from typing import Any

from solvers.annealing.kernels.rows import add_to_row
from solvers.annealing.kernels.state import (
    CLOSED,
    COVERED,
    FIRST_TRIP_QUANTITY,
    HOURS,
    KM,
    LEAST_VIOLATION,
    NEAREST_KM,
    State,
)
from solvers.annealing.kernels.stations import touch_station
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, step

_STRANDED_VIOLATION = 2.0


@hot_step
def station_of(state: State, client: Any, trip: int) -> int:
    """The index of a trip's site in the client's year, or NONE."""
    site = state.trips.site[trip]
    return client.year * len(state.sites) + site if site >= 0 else NONE


@hot_step
def next_open(state: State, client: Any, trip: int) -> int:
    """From this entry of a client's list on, the first whose site offers its service after the move."""
    first_site = client.year * len(state.sites)
    start = trip
    while state.trips.site[trip] >= 0 and state.offers[first_site + state.trips.site[trip]] != client.service:
        trip += 1
    state.run[0].work += trip - start
    return trip


@hot_step
def trip_violation(state: State, client: Any, trip: int) -> float:
    """Of `max_distance`, and of having no station where one is needed."""
    run = state.run[0]
    if client.visits == 0:
        return 0.0
    if state.trips.site[trip] < 0 and not run.by_choice:
        return _STRANDED_VIOLATION
    km = state.trips.amounts[trip, NEAREST_KM]
    return LEAST_VIOLATION + 1 - run.max_km / km if km > run.max_km else 0.0


@hot_step
def unlink(state: State, index: int, station: int) -> None:
    """Take a client out of a station's list of members."""
    client = state.clients[index]
    if client.previous >= 0:
        state.clients[client.previous].next = client.next
    elif station >= 0:
        state.site_years[station].head = client.next
    if client.next >= 0:
        state.clients[client.next].previous = client.previous


@hot_step
def link(state: State, index: int, station: int) -> None:
    """Put a client at the head of a station's list of members."""
    client = state.clients[index]
    client.previous = client.next = -1
    if station >= 0:
        client.next = state.site_years[station].head
        state.site_years[station].head = index
    if client.next >= 0:
        state.clients[client.next].previous = index


@step
def add_trip(state: State, index: int, trip: int, sign: int) -> None:
    """Add a client's visits on this trip to the changes; or, with a `sign` of -1, take them out."""
    run = state.run[0]
    client = state.clients[index]
    amounts = state.trips.amounts
    visits = sign * client.visits
    for column in range(amounts.shape[1]):
        state.traffic_change[client.year, FIRST_TRIP_QUANTITY + column] += visits * amounts[trip, column]
    violation = trip_violation(state, client, trip)
    if violation:
        run.violation_change += sign * violation
        run.violators_change += sign
    station = station_of(state, client, trip)
    if station >= 0 and not run.by_choice:
        site = state.site_years[station]
        touch_station(state, station)
        site.load_after = site.load_after + visits if site.head >= 0 else 0.0
        site.diverted_after += sign * client.diverted
        site.trip_cost_after += visits * (run.hour_price * amounts[trip, HOURS] + run.km_price * amounts[trip, KM])


@hot_step
def add_covered(state: State, index: int, visits: float) -> None:
    """Add covered visits of a client to the rows that count them."""
    terms = state.client_terms
    for at in range(terms.start[index], terms.start[index + 1]):
        add_to_row(state, as_int(terms.entries[at].row), terms.entries[at].factor * visits)


@step
def send(state: State, index: int, trip: int) -> None:
    """Give a client another trip under the move."""
    run = state.run[0]
    client = state.clients[index]
    if client.mark != run.move:
        client.mark = run.move
        state.touched_clients[run.touched_clients] = index
        run.touched_clients += 1
    before = as_int(client.trip_after)
    unlink(state, index, station_of(state, client, before))
    link(state, index, station_of(state, client, trip))
    add_trip(state, index, before, NONE)
    add_trip(state, index, trip, as_int(1))
    covered = state.trips.amounts[trip, COVERED] - state.trips.amounts[before, COVERED]
    if covered:
        add_covered(state, index, covered * client.visits)
    client.trip_after = trip
    year = state.years[client.year]
    year.deepest = max(year.deepest, trip - client.first_trip)
    run.work += 40


@hot_step
def _draw_nearer_clients(state: State, station: int) -> None:
    site = state.site_years[station]
    trips = state.trips
    first_client = site.year * state.run[0].clients
    deepest = state.years[site.year].deepest
    at = trips.start[site.site]
    while at < trips.start[site.site + 1] and trips.listed_by[at].rank < deepest:
        entry = trips.listed_by[at]
        client = state.clients[first_client + entry.client]
        if entry.trip < client.trip_after and client.service == state.offers[station]:
            send(state, first_client + entry.client, as_int(entry.trip))
        at += 1
    state.run[0].work += 2 * (at - trips.start[site.site])


@step
def retrace(state: State) -> None:
    """Send the members of each station that closes to their nearest, and to each that opens those that are nearer."""
    for at in range(state.run[0].changes):
        station = state.changes[at].index
        site = state.site_years[station]
        if state.offers[station] == (CLOSED if site.option == CLOSED else state.menu.options[site.option].service):
            continue
        member = site.head
        while member >= 0:
            client = state.clients[member]
            following = as_int(client.next)
            if client.service != state.offers[station]:
                send(state, member, next_open(state, client, as_int(client.first_trip)))
            member = following
        if site.option_after != CLOSED:
            _draw_nearer_clients(state, station)


@step
def measure_depths(state: State) -> None:
    """Make each year's `deepest` exact again."""
    for year in state.years:
        year.deepest = 0
    for client in state.clients:
        state.years[client.year].deepest = max(state.years[client.year].deepest, client.trip - client.first_trip)
    state.run[0].work += 2 * len(state.clients)
