"""Pricing a move, and committing or undoing it. A move gives another option, or none, to a few sites in some years.

An operator fills `changes`, and calls `begin_move` and `apply_changes`. It may then change more, or stop at a quick
price. `settled_cost` gives the exact price, after which the move may be committed. Any move may be undone.
"""

import math

from evplanner.arrays import TOLERANCE
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.layout import add_crowding, list_as_open, network_violation
from solvers.runtime.kernels.jit import NO, YES, as_int, hot_step, step
from solvers.search.kernels.assignment import (
    commit_assignment,
    estimate_loads,
    finish_loads,
    make_exact,
    reassign,
    refresh_assignment,
    start_assignment,
    undo_assignment,
)
from solvers.search.kernels.pulls import relist_changed
from solvers.search.kernels.rows import (
    add_least_coverage,
    add_traffic,
    breaks_a_row,
    clear_rows,
    excess_of_rows,
    refresh_prices,
    rows_cost,
    set_option_after,
    settle_rows,
)
from solvers.search.kernels.state import ADDS, REMOVES, State
from solvers.search.kernels.stations import add_touched_stations, touch_station
from solvers.search.kernels.trips import add_covered, add_trip, covered_visits, next_open, send

_TOTALS_GIVE_WAY = 1e3
"""In a nearest miss, any other violation counts so many times more than that of a total, which one cell can mend."""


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
    """Nothing closes, so stations that are too close are so in the last year. The other limits go by year and use."""
    run = state.run[0]
    _list_open_sites(state)
    if not run.layout_limited:
        return 0.0
    run.layout_after = run.crowding
    for ledger in range(len(state.traffic_change) if min(run.max_spacing, run.link_km) < math.inf else 0):
        first_site = ledger // run.uses * len(state.sites)
        count = 0
        for slot in range(run.open):
            site = state.opened[slot]
            state.standing[count] = site
            count += state.offers[first_site + site] != CLOSED and state.sites[site].use == ledger % run.uses
        run.layout_after += network_violation(state, state.standing, count, NO, not run.is_strict)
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
            grows = state.designs.options[change.option].most_load > state.designs.options[before].most_load
            sort |= ADDS if grows else REMOVES
        touch_station(state, change.index)
        set_option_after(state, change.index, change.option)
    reassign(state)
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
    finish_loads(state)
    add_least_coverage(state)
    add_traffic(state, YES)
    return exact_cost(state)


@step
def undo_move(state: State) -> None:
    """Leave the plan as it was before the move."""
    run = state.run[0]
    undo_assignment(state)
    for at in range(run.touched_stations):
        index = state.touched_stations[at]
        site = state.site_years[index]
        site.option_after = site.option
        site.load_after = site.load
        site.trip_cost_after = site.trip_cost
        site.diverted_after = site.diverted
        state.offers[index] = CLOSED if site.option == CLOSED else state.designs.options[site.option].service
    _list_open_sites(state)
    run.crowding = run.crowding_before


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
def commit_move(state: State) -> None:
    """Make the move, which must have its exact price."""
    run = state.run[0]
    if run.shares_visits:
        relist_changed(state)
    for at in range(run.touched_stations):
        _settle_site(state, state.touched_stations[at])
    commit_assignment(state)
    settle_rows(state)
    run.violators += run.violators_change
    run.violation = run.violation + run.violation_change if run.violators else 0.0
    run.layout = run.layout_after


@step
def refresh(state: State) -> None:
    """Bring the prices of the traffic up to date, and all that rests on them."""
    run = state.run[0]
    begin_move(state)
    run.is_loading = True
    make_exact(state)
    run.is_loading = False
    add_traffic(state, NO)
    settle_rows(state)
    refresh_prices(state)
    refresh_assignment(state)


@step
def start_empty(state: State) -> None:
    """Work out the plan with no station, in which each client makes the last trip of its list."""
    run = state.run[0]
    begin_move(state)
    run.is_loading = True
    start_assignment(state)
    for index in range(len(state.clients)):
        client = state.clients[index]
        client.trip = client.trip_after = client.first_trip + state.trips.length[index % run.clients]
        add_trip(state, index, as_int(client.trip), as_int(1))
        add_covered(state, index, covered_visits(state, client, as_int(client.trip)))
    add_least_coverage(state)
    add_traffic(state, YES)
    for row in state.rows:
        run.broken_rows += row.total > row.limit
    commit_move(state)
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
    run.is_loading = True
    apply_changes(state)
    layout_cost(state)
    for index in range(len(state.clients) if run.directed else 0):
        client = state.clients[index]
        trip = next_open(state, client, as_int(client.first_trip))
        while state.trips.near[trip].site >= 0 and state.trips.near[trip].site != client.best_site:
            trip = next_open(state, client, trip + 1)
        if state.trips.near[trip].site >= 0:
            send(state, index, trip)
    estimate_loads(state)
    settled_cost(state)
    commit_move(state)
    refresh(state)


@step
def keep_if_best(state: State) -> None:
    """Note the present plan if it is the best yet. Feasible plans come first, then those of least violation.

    No plan counts while the limits are not all released.
    """
    run = state.run[0]
    if run.released_by or (run.best_violation == 0 and (run.broken_rows or run.violators)):
        return
    violation = excess_of_rows(state) + _TOTALS_GIVE_WAY * (run.violation + run.layout)
    cost = state.rows[0].total
    is_nearer = violation < run.best_violation * (1 - TOLERANCE)
    if is_nearer or (violation <= run.best_violation and cost < run.best_cost):
        run.best_violation = violation
        run.best_cost = cost
        for at in range(run.unsaved):
            site = state.site_years[state.unsaved[at]]
            site.best_option = site.option
            site.unsaved = False
        for at in range(run.unsaved_clients):
            client = state.clients[state.unsaved_clients[at]]
            client.best_site = state.trips.near[client.trip].site
            client.unsaved = False
        run.unsaved = run.unsaved_clients = 0
