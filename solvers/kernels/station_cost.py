"""What a station adds to the objective at a given load, with its best design. Loads are in visits a day.

An option is a design at a kind of site. The search reads costs from a piecewise linear table over the load, whose
pieces are called cells; `size_exactly` uses no table.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from solvers.kernels.coefficients import Coefficients
from solvers.kernels.queues import QueueData, day_queue
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NONE, Records, as_int, hot_step, kernel, record, step

DESIGN = record(
    row=np.int64,  # its own number
    servers=np.int64,
    places=np.int64,  # to wait in; below 0 for no limit
    service_hours=float,
    saturation=float,  # the load at a utilisation of 1
    overload=float,  # the load from which the wait has no end
    swaps=np.bool_,
)
OPTION = record(design=np.int64, capacity=float)
KIND = record(start=np.int64, end=np.int64, least_load=float)
"""Its options run from `start` up to `end`."""
CELL = record(key=np.int64, split=float, base=float, slope=float, far_base=float, far_slope=float, most=float)
"""The cost within one cell: one line up to the load `split`, another beyond it, and no design beyond `most`."""

# Waits are tabulated no nearer to overload than this, which keeps the tables finite and errs on the low side.
_BUSIEST = 0.999
_CELL_BITS = 24
# A prime, so that the cells of different kinds seldom share a place in the cache.
_KIND_STRIDE = 617


class Pricing(NamedTuple):
    """A study's designs under one objective."""

    designs: Records
    options: Records
    kinds: Records
    build_cost: Floats
    """For each option, the objective's rise for all that is built."""
    reach: Floats
    """For each design, the most load that its limits allow."""
    queue: QueueData
    queue_table: Any
    """The wait and the share turned away, by design and cell edge, filled as they are needed. -1 is not yet known."""
    cells: Records
    """A cache, addressed by kind and cell."""
    scale: float
    """Cell edge g lies at a load of (g / scale)², since queues change over about the square root of the load."""
    coefficients: Coefficients
    lost_price: float
    """For a visit that is turned away, with its trip."""
    dwell_price: float
    """For an hour that a visit spends at a charging station, as some are diverted from swapping."""


@hot_step
def most_load(pricing: Pricing, option: Any) -> float:
    """The most visits a day that this option may have."""
    return min(pricing.reach[option.design], option.capacity) * (1 + TOLERANCE)


@hot_step
def before_queueing(pricing: Pricing, index: int, load: float, dwell_price: float) -> float:
    """An option's cost at this load, without its waits and its lost visits."""
    option = pricing.options[index]
    design = pricing.designs[option.design]
    full = design.saturation if design.servers else option.capacity
    per_visit = (pricing.coefficients.service_hours + (0.0 if design.swaps else dwell_price)) * design.service_hours
    return pricing.build_cost[index] + load * (per_visit + pricing.coefficients.utilisation / full)


@hot_step
def _cost_at_edge(pricing: Pricing, index: int, edge: int, cutoff: float) -> float:
    """An option's cost at a cell edge. The queue is skipped once the cost is sure to reach `cutoff`."""
    row = pricing.options[index].design
    design = pricing.designs[row]
    load = (edge / pricing.scale) ** 2
    cost = before_queueing(pricing, index, load, pricing.dwell_price)
    wait_price = pricing.coefficients.wait_hours + (0.0 if design.swaps else pricing.dwell_price)
    if design.servers == 0 or (wait_price == 0 and pricing.lost_price == 0):
        return cost
    if cost + min(pricing.lost_price, 0.0) * load >= cutoff:
        return math.inf
    tabulated = edge < pricing.queue_table.shape[1]
    wait = -1.0
    lost = -1.0
    if tabulated:
        wait = pricing.queue_table[row, edge, 0]
        lost = pricing.queue_table[row, edge, 1]
    # Threads share the table. They can only write the same values, and a half-written entry is computed again.
    if wait < 0 or lost < 0:
        wait, lost = day_queue(pricing.queue, design, min(load, _BUSIEST * design.overload))
        wait = np.float64(np.float32(wait))
        lost = np.float64(np.float32(lost))
        if tabulated:
            pricing.queue_table[row, edge, 0] = wait
            pricing.queue_table[row, edge, 1] = lost
    return cost + load * (wait_price * wait + pricing.lost_price * lost)


@step
def best_at_edge(pricing: Pricing, kind: int, edge: int) -> tuple[int, float, float]:
    """The best option that carries an edge's load, else the roomiest, with its cost there and its most load."""
    load = (edge / pricing.scale) ** 2
    best = NONE
    least = math.inf
    roomiest = NONE
    room = -1.0
    for index in range(pricing.kinds[kind].start, pricing.kinds[kind].end):
        most = most_load(pricing, pricing.options[index])
        if most > room:
            roomiest = index
            room = most
        if most >= load:
            cost = _cost_at_edge(pricing, index, edge, least)
            if cost < least:
                best = index
                least = cost
    if best == NONE:
        best = roomiest
        least = _option_at_edge(pricing, roomiest, edge)
    return best, least, most_load(pricing, pricing.options[best])


@step
def _option_at_edge(pricing: Pricing, index: int, edge: int) -> float:
    return _cost_at_edge(pricing, index, edge, math.inf)


@step
def _fill_cell(pricing: Pricing, cell: Any, kind: int, edge: int) -> None:
    low = (edge / pricing.scale) ** 2
    high = ((edge + 1) / pricing.scale) ** 2
    near, at_low, near_most = best_at_edge(pricing, kind, edge)
    far, at_high, cell.most = best_at_edge(pricing, kind, edge + 1)
    cell.split = math.inf
    near_end = at_high
    if near_most < high:
        cell.split = near_most
        near_end = _option_at_edge(pricing, near, edge + 1)
        cell.far_slope = (at_high - _option_at_edge(pricing, far, edge)) / (high - low)
        cell.far_base = at_high - cell.far_slope * high
    cell.slope = (near_end - at_low) / (high - low)
    cell.base = at_low - cell.slope * low


@hot_step
def station_cost(pricing: Pricing, kind: int, load: float) -> tuple[float, float]:
    """The cost at this load, and by how many visits a day the load is outside what the station may have."""
    load = max(load, 0.0)
    edge = min(as_int(math.sqrt(load) * pricing.scale), (1 << _CELL_BITS) - 1)
    cell = pricing.cells[(kind * _KIND_STRIDE + edge) & (len(pricing.cells) - 1)]
    key = (kind << _CELL_BITS) + edge + 1
    if cell.key != key:
        _fill_cell(pricing, cell, kind, edge)
        cell.key = key
    cost = cell.base + cell.slope * load if load <= cell.split else cell.far_base + cell.far_slope * load
    return cost, max(load - cell.most, pricing.kinds[kind].least_load - load, 0.0)


@step
def least_needed(pricing: Pricing, amounts: Floats, kind: int, load: float) -> float:
    """The least of an amount for each option, among those that carry this load; if none does, the roomiest one's."""
    least = math.inf
    roomiest = NONE
    room = -1.0
    for index in range(pricing.kinds[kind].start, pricing.kinds[kind].end):
        most = most_load(pricing, pricing.options[index])
        if most > room:
            roomiest = index
            room = most
        if most >= load:
            least = min(least, amounts[index])
    return amounts[roomiest] if room < load else least


@kernel
def size_exactly(whole: Pricing, kinds: Ints, loads: Floats, chosen: Ints, costs: Floats) -> None:
    """Put each station's best option into `chosen`. `loads` has rows of visits, lost price and dwell price.

    Where `costs` has columns, it gets the cost of every option that carries the load, or comes nearest to.
    """
    pricing = by_reference(whole)
    for station in range(len(kinds)):
        kind = pricing.kinds[kinds[station]]
        load = loads[0, station]
        lost_price = loads[1, station]
        dwell_price = loads[2, station]
        room = 0.0
        for index in range(kind.start, kind.end):
            room = max(room, most_load(pricing, pricing.options[index]))
        least = math.inf
        chosen[station] = NONE
        for index in range(kind.start, kind.end):
            option = pricing.options[index]
            if most_load(pricing, option) < min(load, room):
                continue
            cost = before_queueing(pricing, index, load, dwell_price)
            if costs.shape[1] == 0 and cost + min(lost_price, 0.0) * load >= least:
                continue
            design = pricing.designs[option.design]
            wait_price = pricing.coefficients.wait_hours + (0.0 if design.swaps else dwell_price)
            if load <= room and (wait_price != 0 or lost_price != 0):
                wait, lost = day_queue(pricing.queue, design, load)
                cost += load * ((wait_price * wait if wait_price else 0.0) + lost_price * lost)
            if costs.shape[1]:
                costs[station, index - kind.start] = cost
            if cost < least or chosen[station] == NONE:
                least = cost
                chosen[station] = index
