"""One station at one load: its queue, its violation, and what it adds to the plan's quantities."""

from typing import Any

from solvers.annealing.kernels.state import (
    ARRIVING,
    CLOSED,
    DIVERTED,
    LEAST_VIOLATION,
    LOST,
    LOST_TRIP,
    SERVED_WAIT,
    SERVICE,
    UTILISATION,
    WAIT,
    State,
)
from solvers.kernels.queues import day_queue
from solvers.runtime.kernels.jit import as_int, hot_step, step

_PROBE = 1e-3
"""The share of a station's load over which the cost of one more visit is measured."""
# Waits are worked out no nearer to overload than this, which keeps them finite. The overload is a violation.
_BUSIEST = 0.999
# Where points go whole, a small excess is a small violation, so that the search can pass through it.
_LEAST_EXCESS_IF_DIRECTED = 0.01
_MOST_EXCESS = 100.0


@step
def _fill_edge(menu: Any, row: int, edge: int) -> None:
    cells = menu.queue_table.shape[1] - 1
    design = menu.designs[row]
    load = design.saturation * edge / (cells + 1 - edge)
    wait, lost = day_queue(menu.queue, design, min(load, _BUSIEST * design.overload))
    menu.queue_table[row, edge, 0] = wait
    menu.queue_table[row, edge, 1] = lost


@hot_step
def queue_at(menu: Any, option: int, load: float) -> tuple[float, float]:
    """The mean wait in hours and the share turned away, from a table over load / (load + saturation).

    Threads share the table. They can only write the same values, and a half-written entry is filled again.
    """
    row = menu.options[option].design
    design = menu.designs[row]
    if design.servers == 0 or load <= 0:
        return 0.0, 0.0
    table = menu.queue_table
    position = table.shape[1] * load / (load + design.saturation)
    edge = as_int(position)
    if edge >= table.shape[1] - 1:
        return day_queue(menu.queue, design, min(load, _BUSIEST * design.overload))
    for end in range(edge, edge + 2):
        if table[row, end, 0] < 0 or table[row, end, 1] < 0:
            _fill_edge(menu, row, end)
    beyond = position - edge
    wait = table[row, edge, 0] + beyond * (table[row, edge + 1, 0] - table[row, edge, 0])
    return wait, table[row, edge, 1] + beyond * (table[row, edge + 1, 1] - table[row, edge, 1])


@hot_step
def violation_at(state: State, kind: int, option: int, load: float) -> float:
    """Of the limits on a station's load."""
    run = state.run[0]
    most = state.menu.options[option].most_load
    least = state.menu.kinds[kind].least_load
    if load > most and run.by_choice:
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
        site.wait_after, site.lost_after = queue_at(state.menu, site.option_after, load)
        site.violation_after = violation_at(state, site.kind, site.option_after, load)


@hot_step
def _add_station(state: State, year: int, option: int, load: float, wait: float, lost: float) -> None:
    entry = state.menu.options[option]
    change = state.traffic_change
    change[year, ARRIVING] += load
    change[year, LOST] += load * lost
    change[year, WAIT] += load * wait
    change[year, SERVED_WAIT] += load * wait * (1 - lost)
    change[year, SERVICE] += load * state.menu.designs[entry.design].service_hours
    change[year, UTILISATION] += load / entry.full_load


@hot_step
def _service_hours(state: State, option: int) -> float:
    return state.menu.designs[state.menu.options[option].design].service_hours


@step
def add_touched_stations(state: State) -> None:
    """Add what the move changes at each touched station to `traffic_change` and to the violations."""
    run = state.run[0]
    change = state.traffic_change
    run.work += 15 * run.touched_stations
    for at in range(run.touched_stations):
        site = state.site_years[state.touched_stations[at]]
        if site.option != CLOSED:
            _add_station(state, site.year, site.option, -site.load, site.wait, site.lost)
            change[site.year, LOST_TRIP] -= site.lost * site.trip_cost
            change[site.year, DIVERTED] -= site.diverted * (site.wait + _service_hours(state, site.option))
        if site.option_after != CLOSED:
            _add_station(state, site.year, site.option_after, site.load_after, site.wait_after, site.lost_after)
            stay = site.wait_after + _service_hours(state, site.option_after)
            change[site.year, LOST_TRIP] += site.lost_after * site.trip_cost_after
            change[site.year, DIVERTED] += site.diverted_after * stay
        run.violation_change += site.violation_after - site.violation
        run.violators_change += as_int(site.violation_after > 0) - as_int(site.violation > 0)


@hot_step
def priced(state: State, year: int, option: int, load: float, wait: float, lost: float) -> float:
    """What a station's quantities cost at `traffic_prices`, but for those that its load alone does not give."""
    prices = state.traffic_prices
    queueing = prices[year, LOST] * lost + wait * (prices[year, WAIT] + prices[year, SERVED_WAIT] * (1 - lost))
    charging = prices[year, SERVICE] * _service_hours(state, option)
    fullness = prices[year, UTILISATION] / state.menu.options[option].full_load
    return load * (prices[year, ARRIVING] + queueing + charging + fullness)


@step
def cost_at(state: State, index: int, option: int, load: float) -> float:
    """What a station's traffic would cost with this option and load, its penalty included."""
    site = state.site_years[index]
    prices = state.traffic_prices
    wait, lost = queue_at(state.menu, option, load)
    cost = priced(state, site.year, option, load, wait, lost)
    cost += prices[site.year, LOST_TRIP] * lost * site.trip_cost_after
    cost += prices[site.year, DIVERTED] * site.diverted_after * (wait + _service_hours(state, option))
    state.run[0].work += 12
    return cost + state.run[0].penalty * violation_at(state, site.kind, option, load)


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
        return priced(state, site.year, site.option, 1.0, 0.0, 0.0)
    less = site.load * (1 - _PROBE)
    wait, lost = queue_at(state.menu, site.option, less)
    rise = priced(state, site.year, site.option, site.load, site.wait, site.lost)
    rise -= priced(state, site.year, site.option, less, wait, lost)
    violation = violation_at(state, site.kind, site.option, less)
    if violation > 0 and site.violation > 0:
        rise += state.run[0].penalty * (site.violation - violation)
    return rise / (site.load * _PROBE) if less < site.load else 0.0
