"""One station at one load: its queue, its violation, and what it adds to the plan's quantities."""

from typing import Any

from solvers.problem.kernels.costs import station_amounts, station_cost
from solvers.problem.kernels.designs import CLOSED, queue_at
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY
from solvers.runtime.kernels.jit import as_int, hot_step, step
from solvers.search.kernels.state import LEAST_VIOLATION, State

_PROBE = 1e-3
"""The share of a station's load over which the cost of one more visit is measured."""
# Where points go whole, a small excess is a small violation, so that the search can pass through it.
_LEAST_EXCESS_IF_DIRECTED = 0.01
_MOST_EXCESS = 100.0


@hot_step
def violation_at(state: State, kind: int, option: int, load: float) -> float:
    """Of the limits on a station's load."""
    run = state.run[0]
    most = state.designs.options[option].most_load
    least = state.growth.site_kinds[kind].least_load
    if load > most and run.shares_visits:
        return LEAST_VIOLATION + 1 - most / load
    if load > most:
        # In step with the load, so that heaping the excess of several stations on one gains nothing.
        start = _LEAST_EXCESS_IF_DIRECTED if run.directed else LEAST_VIOLATION
        return start + (load - most) / max(most, load / _MOST_EXCESS)
    return LEAST_VIOLATION + 1 - load / least if least > 0 and load < least else 0.0


@step
def set_load_after(state: State, index: int, load: float) -> None:
    """With the queue and the violation that go with it."""
    site = state.site_years[index]
    site.load_after = load
    site.wait_after = site.lost_after = site.violation_after = 0.0
    if site.option_after != CLOSED:
        site.wait_after, site.lost_after = queue_at(state.designs, site.option_after, load)
        site.violation_after = violation_at(state, site.kind, site.option_after, load)


@hot_step
def _add_amounts(state: State, ledger: int, sign: float, amounts: tuple[float, ...]) -> None:
    for column in range(FIRST_TRIP_QUANTITY):
        state.traffic_change[ledger, column] += sign * amounts[column]


@step
def add_touched_stations(state: State) -> None:
    """Add what the move changes at each touched station to `traffic_change` and to the violations."""
    run = state.run[0]
    run.work += 15 * run.touched_stations
    for at in range(run.touched_stations):
        site = state.site_years[state.touched_stations[at]]
        if site.option != CLOSED:
            queue = site.wait, site.lost
            before = station_amounts(state.designs, site.option, site.load, queue, site.trip_cost, site.diverted)
            _add_amounts(state, site.ledger, -1.0, before)
        if site.option_after != CLOSED:
            queue = site.wait_after, site.lost_after
            after = station_amounts(
                state.designs, site.option_after, site.load_after, queue, site.trip_cost_after, site.diverted_after
            )
            _add_amounts(state, site.ledger, 1.0, after)
        run.violation_change += site.violation_after - site.violation
        run.violators_change += as_int(site.violation_after > 0) - as_int(site.violation > 0)


@hot_step
def priced(state: State, ledger: int, option: int, load: float, wait: float, lost: float) -> float:
    """Return what a station's quantities cost at `traffic_prices`, but for those that its load alone does not give."""
    amounts = station_amounts(state.designs, option, load, (wait, lost), 0.0, 0.0)
    return station_cost(state.traffic_prices[ledger], amounts)


@step
def cost_at(state: State, index: int, option: int, load: float) -> float:
    """Return what a station's traffic would cost with this option and load, its penalty included."""
    site = state.site_years[index]
    queue = queue_at(state.designs, option, load)
    amounts = station_amounts(state.designs, option, load, queue, site.trip_cost_after, site.diverted_after)
    state.run[0].work += 12
    penalty = state.run[0].penalty * violation_at(state, site.kind, option, load)
    return station_cost(state.traffic_prices[site.ledger], amounts) + penalty


@hot_step
def cost_after(state: State, index: int) -> float:
    """`cost_at` for an open station as the move has left it so far."""
    site = state.site_years[index]
    if site.priced_in != state.run[0].move:
        site.priced_in = state.run[0].move
        site.cost_after = cost_at(state, index, site.option_after, site.load_after)
    return site.cost_after


@hot_step
def touch_station(state: State, index: int) -> None:
    """List a site's year as one that the move changes."""
    run = state.run[0]
    site = state.site_years[index]
    site.priced_in = -1
    if site.touched_in != run.move:
        site.touched_in = run.move
        state.touched_stations[run.touched_stations] = index
        run.touched_stations += 1


@step
def marginal_cost(state: State, site: Any) -> float:
    """Of one more visit a day at an open site, with its violation if it has one."""
    if site.load <= 0:
        return priced(state, site.ledger, site.option, 1.0, 0.0, 0.0)
    less = site.load * (1 - _PROBE)
    wait, lost = queue_at(state.designs, site.option, less)
    rise = priced(state, site.ledger, site.option, site.load, site.wait, site.lost)
    rise -= priced(state, site.ledger, site.option, less, wait, lost)
    violation = violation_at(state, site.kind, site.option, less)
    if violation > 0 and site.violation > 0:
        rise += state.run[0].penalty * (site.violation - violation)
    return rise / (site.load * _PROBE) if less < site.load else 0.0
