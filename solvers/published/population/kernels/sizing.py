"""A design for each station: the one that its genes ask for or its load calls for, repaired to carry that load."""

import math
from typing import Any

from solvers.problem.kernels.queues import day_queue
from solvers.problem.kernels.sizing import best_option, roomiest, typical_cost
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, step

# In so many steps, a repair goes all the way to the smallest or the largest design.
_REPAIR_STEPS = 16


@step
def _carrying(pricing: Any, kind: int, first: int, load: float) -> int:
    """The cheapest option from `first` on that carries the load, else the roomiest."""
    for index in range(first, pricing.designs.kinds[kind].end):
        if pricing.designs.options[index].most_load >= load:
            return index
    return roomiest(pricing.designs, kind)


@step
def _cost(pricing: Any, index: int, load: float) -> float:
    designs = pricing.designs
    option = designs.options[index]
    if option.most_load < load:
        return math.inf
    return typical_cost(pricing, index, load, day_queue(designs.queue, designs.designs[option.design], load))


@step
def _least_cost(state: Any, kind: int, load: float) -> int:
    """Where one more charger costs more than it saves: the better of the best designs just below and above the load."""
    pricing = state.pricing
    best_at = state.best_at[kind]
    edge = min(as_int(math.sqrt(max(load, 0.0)) * pricing.scale), len(best_at) - 2)
    for each in range(edge, edge + 2):
        if best_at[each] < 0:
            best_at[each] = best_option(pricing, kind, (each / pricing.scale) ** 2)[0]
    below = as_int(best_at[edge])
    above = as_int(best_at[edge + 1])
    return below if below == above or _cost(pricing, below, load) <= _cost(pricing, above, load) else above


@step
def add_up_totals(state: Any, count: int) -> None:
    """Work out `state.totals` for the stations' present options."""
    limits = state.limits
    for row in range(len(state.totals)):
        total = 0.0
        for at in range(count):
            station = state.stations[at]
            if limits.member[station.kind, row]:
                total += limits.built[limits.rows[row].quantity, station.option]
        state.totals[row] = limits.rows[row].factor * total


@hot_step
def _repair_target(state: Any, station: Any) -> int:
    """Its smallest option if it adds to a total that is too high, else its largest for one that is too low, or -1."""
    kind = state.pricing.designs.kinds[station.kind]
    target = NONE
    for row in range(len(state.totals)):
        limit = state.limits.rows[row]
        if limit.follows_design and state.limits.member[station.kind, row] and state.totals[row] > limit.most:
            if limit.factor > 0:
                return kind.start
            target = kind.end - 1
    return target


@step
def size_afresh(state: Any, count: int) -> None:
    """Give each station an option. While a limit on a total is broken, its stations all shrink, or all grow."""
    pricing = state.pricing
    for at in range(count):
        station = state.stations[at]
        first = station.wanted_option
        if first == NONE:
            by_cost = state.rules.sized_by_cost
            first = (
                _least_cost(state, station.kind, station.load) if by_cost else pricing.designs.kinds[station.kind].start
            )
        station.option = _carrying(pricing, station.kind, first, station.load)
    for turn in range(1, _REPAIR_STEPS + 1):
        add_up_totals(state, count)
        is_broken = False
        for at in range(count):
            station = state.stations[at]
            target = _repair_target(state, station)
            if target != NONE:
                is_broken = True
                first = station.option + int((target - station.option) * turn / _REPAIR_STEPS)
                station.option = _carrying(pricing, station.kind, first, station.load)
        if not is_broken:
            return


@step
def grow_to_carry(state: Any, count: int) -> bool:
    """Enlarge each station that cannot carry its load. Says whether any design changed."""
    changed = False
    for at in range(count):
        station = state.stations[at]
        option = _carrying(state.pricing, station.kind, station.option, station.load)
        changed = changed or option != station.option
        station.option = option
    return changed
