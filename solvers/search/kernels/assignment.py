"""The one interface to the rule of assignment. A new rule joins these functions, and nothing else knows of it.

| Rule | A client's trip | Its visits |
|---|---|---|
| nearest | is to its nearest station (`trips`) | go with the trip |
| directed | starts so, and an operator may `send` it elsewhere | go with the trip |
| choice | is to its nearest station, or to a rival | are shared out by pull (`pulls`), if any load matters |
| sockets | is as under choice | are a maximum flow (`sockets`), if the visits served matter |

A move calls `reassign`, then `estimate_loads`, then `finish_loads`, and at last commits or undoes the assignment.
"""

from solvers.runtime.kernels.jit import NO, YES, as_int, step
from solvers.search.kernels import pulls, sockets
from solvers.search.kernels.state import State
from solvers.search.kernels.stations import set_load_after
from solvers.search.kernels.trips import link, measure_depths, retrace, station_of, unlink


@step
def start_assignment(state: State) -> None:
    """Work out what happens with no station of ours, beyond each client's trip."""
    if len(state.sockets.places):
        sockets.serve_at_rivals(state)


@step
def make_exact(state: State) -> None:
    """Make up for what the moves so far have left out to save time. It is a move of its own, which changes no site."""
    if len(state.sockets.places):
        sockets.top_up(state)


@step
def reassign(state: State) -> None:
    """Give each client the trip that follows from the move's changes."""
    if len(state.clients):
        retrace(state)


@step
def estimate_loads(state: State) -> float:
    """Return a quick figure for what the change of loads costs, where the exact loads take long to work out."""
    cost = pulls.rough_cost(state) if state.run[0].shares_visits else 0.0
    return cost + sockets.least_cost(state) if len(state.sockets.places) else cost


@step
def finish_loads(state: State) -> None:
    """Give each station that the move touches its exact load, with the queue and the violation that go with it."""
    run = state.run[0]
    if len(state.sockets.places):
        sockets.shift_flow(state)
    if run.shares_visits:
        pulls.shift_loads(state)
        return
    for at in range(run.touched_stations):
        index = state.touched_stations[at]
        set_load_after(state, index, max(state.site_years[index].load_after, 0.0))


@step
def commit_assignment(state: State) -> None:
    """Keep the move's trips and shares. The stations have their new options and loads already."""
    run = state.run[0]
    if len(state.sockets.places):
        sockets.end_shift(state, YES)
    for at in range(run.changes if run.shares_visits else 0):
        pulls.settle_station(state, state.changes[at].index)
    for at in range(run.touched_points):
        pulls.settle_point(state, state.touched_points[at])
    for at in range(run.touched_clients):
        client = state.clients[state.touched_clients[at]]
        client.trip = client.trip_after
        if run.directed and not client.unsaved:
            client.unsaved = True
            state.unsaved_clients[run.unsaved_clients] = state.touched_clients[at]
            run.unsaved_clients += 1


@step
def undo_assignment(state: State) -> None:
    """Give each client back the trip, and each station the pull, that it had before the move."""
    run = state.run[0]
    if len(state.sockets.places):
        sockets.end_shift(state, NO)
    for at in range(run.touched_clients):
        index = state.touched_clients[at]
        client = state.clients[index]
        unlink(state, index, station_of(state, client, as_int(client.trip_after)))
        link(state, index, station_of(state, client, as_int(client.trip)))
        client.trip_after = client.trip
    for at in range(run.changes if run.shares_visits else 0):
        index = state.changes[at].index
        state.stations[index].size = pulls.size_of(state, state.site_years[index].option)
    run.work += 8 * run.touched_clients


@step
def refresh_assignment(state: State) -> None:
    """Bring up to date what the quick figures rest on, after the prices have changed."""
    run = state.run[0]
    measure_depths(state)
    for year in range(len(state.years) if run.shares_visits else 0):
        for slot in range(run.open):
            pulls.settle_station(state, year * len(state.sites) + state.opened[slot])
        run.work += 20 * run.open
    for index in range(len(state.points)):
        pulls.settle_point(state, index)
