"""A station's best design for its load, and its cost with that design. Loads are in visits a day.

`sized_cost` reads a piecewise linear table over the load, whose pieces are called cells. `size_exactly` reads none.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.problem.kernels.costs import station_amounts, station_cost
from solvers.problem.kernels.designs import Designs, queue_at
from solvers.problem.kernels.quantities import LOST
from solvers.problem.kernels.queues import day_queue
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NONE, Records, as_int, hot_step, kernel, record, step

CELL = record(key=np.int64, split=float, base=float, slope=float, far_base=float, far_slope=float, most=float)
"""The cost within one cell: one line up to the load `split`, another beyond it, and no design beyond `most`."""

_CELL_BITS = 24
# A prime, so that the cells of different kinds seldom share a place in the cache.
_KIND_STRIDE = 617


class Pricing(NamedTuple):
    """A study's designs under one objective."""

    designs: Designs
    build_cost: Floats
    """For each option, the objective's rise for all that is built."""
    prices: Floats
    counts_queues: bool
    """Whether a wait or a lost visit has any price."""
    trip_cost: float
    """The money that a typical visit's trip costs."""
    diverted_share: Floats
    """For each class of demand, the share of its visits that come from another."""
    cells: Records
    """A cache, addressed by kind and cell."""
    scale: float
    """Cell edge g lies at a load of (g / scale)², since queues change over about the square root of the load."""


@hot_step
def typical_cost(pricing: Pricing, index: int, load: float, queue: tuple[float, float]) -> float:
    """Return an option's whole cost at this load and queue, where its visits are typical ones."""
    diverted = load * pricing.diverted_share[pricing.designs.options[index].service]
    amounts = station_amounts(pricing.designs, index, load, queue, load * pricing.trip_cost, diverted)
    return pricing.build_cost[index] + station_cost(pricing.prices, amounts)


@hot_step
def could_beat(pricing: Pricing, index: int, load: float, cost: float) -> bool:
    """Say whether an option could cost less than this, without working out its queue."""
    return typical_cost(pricing, index, load, (0.0, 0.0)) + min(pricing.prices[LOST], 0.0) * load < cost


@step
def _cost_at(pricing: Pricing, index: int, load: float) -> float:
    queue = queue_at(pricing.designs, index, load) if pricing.counts_queues else (0.0, 0.0)
    return typical_cost(pricing, index, load, queue)


@step
def roomiest(designs: Designs, kind: int) -> int:
    """Return the first of a kind's options that carry most."""
    best = designs.kinds[kind].start
    for index in range(best + 1, designs.kinds[kind].end):
        if designs.options[index].most_load > designs.options[best].most_load:
            best = index
    return best


@step
def best_option(pricing: Pricing, kind: int, load: float) -> tuple[int, float]:
    """Return the best option that carries the load, or else the roomiest, and its cost there."""
    designs = pricing.designs
    best = NONE
    least = math.inf
    for index in range(designs.kinds[kind].start, designs.kinds[kind].end):
        if designs.options[index].most_load >= load and could_beat(pricing, index, load, least):
            cost = _cost_at(pricing, index, load)
            if cost < least:
                best = index
                least = cost
    if best == NONE:
        best = roomiest(designs, kind)
        least = _cost_at(pricing, best, load)
    return best, least


@step
def _fill_cell(pricing: Pricing, cell: Any, kind: int, edge: int) -> None:
    low = (edge / pricing.scale) ** 2
    high = ((edge + 1) / pricing.scale) ** 2
    near, at_low = best_option(pricing, kind, low)
    far, at_high = best_option(pricing, kind, high)
    cell.most = pricing.designs.options[far].most_load
    cell.split = math.inf
    near_end = at_high
    if pricing.designs.options[near].most_load < high:
        cell.split = pricing.designs.options[near].most_load
        near_end = _cost_at(pricing, near, high)
        cell.far_slope = (at_high - _cost_at(pricing, far, low)) / (high - low)
        cell.far_base = at_high - cell.far_slope * high
    cell.slope = (near_end - at_low) / (high - low)
    cell.base = at_low - cell.slope * low


@hot_step
def sized_cost(pricing: Pricing, kind: int, load: float) -> tuple[float, float]:
    """Return the cost with the best design, and by how many visits a day the load is outside what it may be."""
    load = max(load, 0.0)
    edge = min(as_int(math.sqrt(load) * pricing.scale), (1 << _CELL_BITS) - 1)
    cell = pricing.cells[(kind * _KIND_STRIDE + edge) & (len(pricing.cells) - 1)]
    key = (kind << _CELL_BITS) + edge + 1
    if cell.key != key:
        _fill_cell(pricing, cell, kind, edge)
        cell.key = key
    cost = cell.base + cell.slope * load if load <= cell.split else cell.far_base + cell.far_slope * load
    return cost, max(load - cell.most, pricing.designs.kinds[kind].least_load - load, 0.0)


@kernel
def size_exactly(whole: Pricing, kinds: Ints, loads: Floats, chosen: Ints, costs: Floats) -> None:
    """Put each station's best option into `chosen`. `loads` has rows of visits, trip cost and diverted visits.

    Where `costs` has columns, it gets the cost of every option that carries the load, or comes nearest to.
    """
    pricing = by_reference(whole)
    designs = pricing.designs
    for station in range(len(kinds)):
        kind = designs.kinds[kinds[station]]
        load = loads[0, station]
        room = designs.options[roomiest(designs, kinds[station])].most_load
        least = math.inf
        chosen[station] = NONE
        for index in range(kind.start, kind.end):
            option = designs.options[index]
            at_best = pricing.build_cost[index] + min(pricing.prices[LOST], 0.0) * load
            is_hopeless = costs.shape[1] == 0 and at_best >= least and not could_beat(pricing, index, load, least)
            if option.most_load < min(load, room) or is_hopeless:
                continue
            queue = (0.0, 0.0)
            if load <= room and pricing.counts_queues:
                queue = day_queue(designs.queue, designs.designs[option.design], load)
            amounts = station_amounts(designs, index, load, queue, loads[1, station], loads[2, station])
            cost = pricing.build_cost[index] + station_cost(pricing.prices, amounts)
            if costs.shape[1]:
                costs[station, index - kind.start] = cost
            if cost < least or chosen[station] == NONE:
                least = cost
                chosen[station] = index
