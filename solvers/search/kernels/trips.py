"""Each client's trip under a move. Except under choice, its visits go with it."""

from typing import Any

from solvers.problem.kernels.costs import STRANDED_VIOLATION, trip_amounts, trip_violation
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, step
from solvers.search.kernels.rows import add_to_row
from solvers.search.kernels.state import State
from solvers.search.kernels.stations import touch_station


@hot_step
def station_of(state: State, client: Any, trip: int) -> int:
    """The index of a trip's site in the client's year, or NONE."""
    site = state.trips.near[trip].site
    return client.year * len(state.sites) + site if site >= 0 else NONE


@hot_step
def next_open(state: State, client: Any, trip: int) -> int:
    """From this entry of a client's list on, the first whose site offers its service after the move."""
    first_site = client.year * len(state.sites)
    start = trip
    while state.trips.near[trip].site >= 0 and state.offers[first_site + state.trips.near[trip].site] != client.service:
        trip += 1
    state.run[0].work += trip - start
    return trip


@hot_step
def violation_of_trip(state: State, client: Any, trip: int) -> float:
    """Return the violation of `max_distance`, or of having no station where one is needed."""
    run = state.run[0]
    entry = state.trips.near[trip]
    if client.visits == 0:
        return 0.0
    if entry.site < 0 and run.goes_whole:
        return STRANDED_VIOLATION
    return trip_violation(entry.km, state.classes[client.service].max_km)


@hot_step
def covered_visits(state: State, client: Any, trip: int) -> float:
    """Return the client's visits a day if this trip is within its cover radius, and else 0."""
    return 0.0 if state.trips.near[trip].km > client.cover_km else client.visits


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
    entry = state.trips.near[trip]
    amounts = trip_amounts(state.classes[client.service], entry.km, entry.hours, client.cover_km)
    visits = sign * client.visits
    for column in range(len(amounts)):
        state.traffic_change[client.ledger, FIRST_TRIP_QUANTITY + column] += visits * amounts[column]
    violation = violation_of_trip(state, client, trip)
    if violation:
        run.violation_change += sign * violation
        run.violators_change += sign
    station = station_of(state, client, trip)
    if station >= 0 and run.goes_whole:
        site = state.site_years[station]
        touch_station(state, station)
        site.load_after = site.load_after + visits if site.head >= 0 else 0.0
        site.diverted_after += sign * client.diverted
        site.trip_cost_after += visits * (run.hour_price * entry.hours + run.km_price * entry.km)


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
    covered = covered_visits(state, client, trip) - covered_visits(state, client, before)
    if covered:
        add_covered(state, index, covered)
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
        trip = as_int(client.first_trip + entry.rank)
        if trip < client.trip_after and client.service == state.offers[station]:
            send(state, first_client + entry.client, trip)
        at += 1
    state.run[0].work += 2 * (at - trips.start[site.site])


@step
def retrace(state: State) -> None:
    """Send the members of each station that closes to their nearest, and to each that opens those that are nearer."""
    for at in range(state.run[0].changes):
        station = state.changes[at].index
        site = state.site_years[station]
        if state.offers[station] == (CLOSED if site.option == CLOSED else state.designs.options[site.option].service):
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
