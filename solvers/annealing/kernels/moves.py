"""Applying a move, and making or dropping it. A move gives another option, or none, to a few sites in some years."""

import math

from solvers.annealing.kernels.pulls import (
    relist_changed,
    rough_cost,
    settle_point,
    settle_station,
    shift_loads,
    size_of,
)
from solvers.annealing.kernels.rows import (
    add_least_coverage,
    add_traffic,
    breaks_a_row,
    clear_rows,
    refresh_prices,
    rows_cost,
    set_option_after,
    settle_rows,
)
from solvers.annealing.kernels.state import ADDS, CLOSED, COVERED, REMOVES, State
from solvers.annealing.kernels.stations import add_touched_stations, set_load_after, touch_station
from solvers.annealing.kernels.trips import (
    add_covered,
    add_trip,
    link,
    measure_depths,
    next_open,
    retrace,
    send,
    station_of,
    unlink,
)
from solvers.kernels.layout import add_crowding, list_as_open, network_violation
from solvers.runtime.kernels.jit import NO, YES, as_int, hot_step, step


@step
def begin_move(state: State) -> None:
    """Forget the last one."""
    run = state.run[0]
    run.move += 1
    run.touched_points = run.touched_clients = run.touched_stations = 0
    run.violation_change = run.softening = 0.0
    run.violators_change = 0
    run.layout_after = run.layout
    run.crowding_before = run.crowding
    clear_rows(state)


@step
def _set_open(state: State, index: int, is_open: bool) -> None:
    """Keep `opened` and the violations of `min_spacing` true. Nothing happens if the site is listed so already."""
    run = state.run[0]
    site = state.sites[index]
    if (site.slot >= 0) == is_open:
        return
    list_as_open(state, index, is_open)
    if run.min_spacing > 0:
        add_crowding(state, index, 1.0 if is_open else -1.0)


@step
def _list_open_sites(state: State) -> None:
    """Of the sites that the move changes, as `offers` has them in the last year."""
    last_year = len(state.site_years) - len(state.sites)
    for at in range(state.run[0].changes):
        index = state.changes[at].index
        if index >= last_year:
            _set_open(state, index - last_year, state.offers[index] != CLOSED)


@step
def layout_cost(state: State) -> float:
    """Nothing closes, so stations that are too close are so in the last year. The other limits go year by year."""
    run = state.run[0]
    _list_open_sites(state)
    if not run.layout_limited:
        return 0.0
    run.layout_after = run.crowding
    for year in range(len(state.years) if min(run.max_spacing, run.link_km) < math.inf else 0):
        count = 0
        for slot in range(run.open):
            state.standing[count] = state.opened[slot]
            count += state.offers[year * len(state.sites) + state.opened[slot]] != CLOSED
        run.layout_after += network_violation(state, state.standing, count, False)
    return run.penalty * (run.layout_after - run.layout)


@step
def apply_changes(state: State) -> int:
    """With the trips that follow. Returns the sort of move."""
    run = state.run[0]
    sort = 0
    for at in range(run.changes):
        change = state.changes[at]
        before = state.site_years[change.index].option
        sort |= ADDS * (before == CLOSED) + REMOVES * (change.option == CLOSED)
        if run.redirects and not run.has_queues and before != CLOSED and change.option != CLOSED:
            grows = state.menu.options[change.option].most_load > state.menu.options[before].most_load
            sort |= ADDS if grows else REMOVES
        touch_station(state, change.index)
        set_option_after(state, change.index, change.option)
    if len(state.clients):
        retrace(state)
    return sort


@step
def exact_cost(state: State) -> float:
    """Once every touched station has its load."""
    run = state.run[0]
    add_touched_stations(state)
    add_traffic(state, NO)
    if run.is_strict and (run.violators_change or run.layout_after or breaks_a_row(state)):
        return math.inf
    return rows_cost(state, YES) + run.penalty * (run.violation_change + run.layout_after - run.layout)


@step
def settled_cost(state: State) -> float:
    """`exact_cost`, once every client has its trip."""
    for at in range(state.run[0].touched_stations):
        index = state.touched_stations[at]
        set_load_after(state, index, max(state.site_years[index].load_after, 0.0))
    add_least_coverage(state)
    add_traffic(state, YES)
    return exact_cost(state)


@step
def drop_move(state: State) -> None:
    """Leave the plan as it was before `price_move`."""
    run = state.run[0]
    for at in range(run.touched_clients):
        index = state.touched_clients[at]
        client = state.clients[index]
        unlink(state, index, station_of(state, client, as_int(client.trip_after)))
        link(state, index, station_of(state, client, as_int(client.trip)))
        client.trip_after = client.trip
    for at in range(run.touched_stations):
        index = state.touched_stations[at]
        site = state.site_years[index]
        site.option_after = site.option
        site.load_after = site.load
        site.trip_cost_after = site.trip_cost
        site.diverted_after = site.diverted
        state.offers[index] = CLOSED if site.option == CLOSED else state.menu.options[site.option].service
    for at in range(run.changes if run.by_choice else 0):
        index = state.changes[at].index
        state.stations[index].size = size_of(state, state.site_years[index].option)
    _list_open_sites(state)
    run.crowding = run.crowding_before
    run.work += 8 * run.touched_clients


@hot_step
def _settle_site(state: State, index: int) -> None:
    run = state.run[0]
    site = state.site_years[index]
    if site.option != site.option_after and not site.unsaved:
        site.unsaved = True
        state.unsaved[run.unsaved] = index
        run.unsaved += 1
    site.option = site.option_after
    site.load = site.load_after
    site.wait = site.wait_after
    site.lost = site.lost_after
    site.violation = site.violation_after
    site.trip_cost = site.trip_cost_after
    site.diverted = site.diverted_after


@step
def make_move(state: State) -> None:
    """After an exact `price_move`."""
    run = state.run[0]
    if run.by_choice:
        relist_changed(state)
    for at in range(run.touched_stations):
        _settle_site(state, state.touched_stations[at])
    for at in range(run.changes if run.by_choice else 0):
        settle_station(state, state.changes[at].index)
    for at in range(run.touched_points):
        settle_point(state, state.touched_points[at])
    for at in range(run.touched_clients):
        client = state.clients[state.touched_clients[at]]
        client.trip = client.trip_after
        if run.directed and not client.unsaved:
            client.unsaved = True
            state.unsaved_clients[run.unsaved_clients] = state.touched_clients[at]
            run.unsaved_clients += 1
    settle_rows(state)
    run.violators += run.violators_change
    run.violation = run.violation + run.violation_change if run.violators else 0.0
    run.layout = run.layout_after


@step
def refresh(state: State) -> None:
    """Bring the prices up to date; and under choice each station's marginal cost, and every point's sums."""
    run = state.run[0]
    refresh_prices(state)
    measure_depths(state)
    for year in range(len(state.years) if run.by_choice else 0):
        for slot in range(run.open):
            settle_station(state, year * len(state.sites) + state.opened[slot])
        run.work += 20 * run.open
    for index in range(len(state.points)):
        settle_point(state, index)


@step
def start_empty(state: State) -> None:
    """Work out the plan with no station, in which each client makes the last trip of its list."""
    run = state.run[0]
    begin_move(state)
    for index in range(len(state.clients)):
        client = state.clients[index]
        client.trip = client.trip_after = next_open(state, client, as_int(client.first_trip))
        add_trip(state, index, as_int(client.trip), as_int(1))
        add_covered(state, index, client.visits * state.trips.amounts[client.trip, COVERED])
    add_least_coverage(state)
    add_traffic(state, YES)
    for row in state.rows:
        run.broken_rows += row.total > row.limit
    make_move(state)
    refresh(state)


@step
def load_best(state: State) -> None:
    """Go to the plan in `best_option` and `best_site`, by one move."""
    run = state.run[0]
    run.changes = 0
    for index in range(len(state.site_years)):
        site = state.site_years[index]
        if site.best_option != site.option:
            state.changes[run.changes].index = index
            state.changes[run.changes].option = site.best_option
            run.changes += 1
    begin_move(state)
    apply_changes(state)
    layout_cost(state)
    for index in range(len(state.clients) if run.directed else 0):
        client = state.clients[index]
        trip = next_open(state, client, as_int(client.first_trip))
        while state.trips.site[trip] >= 0 and state.trips.site[trip] != client.best_site:
            trip = next_open(state, client, trip + 1)
        if state.trips.site[trip] >= 0:
            send(state, index, trip)
    if run.by_choice:
        rough_cost(state)
        shift_loads(state)
    settled_cost(state)
    make_move(state)
    refresh(state)
