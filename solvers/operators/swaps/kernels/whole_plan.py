"""Opening and closing stations, and keeping the totals of a plan true."""

import math

from evplanner.arrays import Ints
from solvers.operators.swaps.kernels.network import map_network, stays_linked
from solvers.operators.swaps.kernels.state import CHANGED, State, add_load, cost_at_load, set_cost
from solvers.operators.swaps.kernels.totals import totals_violation, update_least_use
from solvers.problem.kernels.layout import add_crowding, list_as_open, network_violation
from solvers.runtime.kernels.jit import NO, YES, hot_step, part, step


@step
def _set_open(state: State, index: int, is_open: bool) -> None:
    run = state.run[0]
    list_as_open(state, index, is_open)
    if run.min_spacing > 0:
        add_crowding(state, index, 1.0 if is_open else -1.0)


@step
def _plan_violation(state: State, after_move: bool, is_linked: bool) -> float:
    run = state.run[0]
    violation = totals_violation(state, after_move) if len(state.totals) else 0.0
    if run.layout_limited:
        violation += run.crowding + network_violation(state, state.opened, run.open, is_linked, YES)
    return violation


@step
def plan_violation_after(state: State, opening: int, closing: int) -> float:
    """Under a move whose changes of load are in SHIFTED."""
    run = state.run[0]
    crowding = run.crowding
    is_linked = run.parts == 1 and stays_linked(state, opening, closing)
    if run.keeps_linked and run.parts == 1 and not is_linked:
        return math.inf
    if opening >= 0:
        _set_open(state, opening, YES)
    if closing >= 0:
        _set_open(state, closing, NO)
    violation = _plan_violation(state, YES, is_linked)
    if closing >= 0:
        _set_open(state, closing, YES)
    if opening >= 0:
        _set_open(state, opening, NO)
    run.crowding = crowding
    return violation


@hot_step
def switch(state: State, index: int, is_open: bool) -> None:
    """Open or close a facility. Its clients are the caller's to move."""
    _set_open(state, index, is_open)
    add_load(state, index, 0.0, 0)


@step
def reprice_stations(state: State) -> None:
    """Bring the stations whose load has changed up to date."""
    run = state.run[0]
    for at in range(run.changes):
        site = state.sites[state.lists[CHANGED, at]]
        site.changed = False
        cost, violation = cost_at_load(state, site, site.load) if site.slot >= 0 else (0.0, 0.0)
        set_cost(run, site, cost, violation)
    run.work += 15 * run.changes
    for at in range(run.changes if len(state.totals) else 0):
        update_least_use(state, state.lists[CHANGED, at])
    run.changes = 0


@step
def commit(state: State) -> None:
    """After any change: the totals are true again."""
    reprice_stations(state)
    if len(state.link_start):
        map_network(state)
    state.run[0].plan_violation = _plan_violation(state, NO, state.run[0].parts == 1)


@part
def open_only(state: State, facilities: Ints) -> None:
    """Close every station, and open these. The clients are the caller's to move."""
    run = state.run[0]
    while run.open:
        switch(state, state.opened[run.open - 1], NO)
    for facility in facilities:
        switch(state, facility, YES)


@step
def sum_afresh(state: State) -> None:
    """Add the costs up again, so that rounding cannot pile up in the running totals."""
    run = state.run[0]
    run.cost = 0.0
    run.violation = 0.0
    for site in state.sites:
        run.cost += site.cost
        run.violation += site.violation
    for client in state.clients:
        run.cost += client.cost
        run.violation += client.violation
