"""Restoring the cheapest flow, by successive shortest paths from stations with too much to those with too little."""

from typing import Any

import numpy as np

from evplanner.arrays import Ints
from solvers.operators.packing.kernels.transport import FAR, NO_ARC, SINK, Transport, lower_bound, shift
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, step


@step
def _find_arcs(state: Transport, index: int) -> None:
    arcs = state.arcs[index]
    for slot in range(len(arcs)):
        arcs[slot] = NO_ARC
    for at in range(state.member_count[index]):
        costs = state.costs[state.members[index, at]]
        here = costs[index]
        for slot in range(len(arcs)):
            arcs[slot] = min(arcs[slot], np.int32(costs[slot] - here))
    state.is_stale[index] = False
    state.run[0].work += state.member_count[index] * (4 + len(arcs) // 12)


@step
def _nearest_shortage(state: Transport, source: int) -> int:
    """Dijkstra's method, to the first slot that has less than it passes on. Prices rise so that the path is free."""
    slots = state.slots
    distances = state.paths[0]
    previous = state.paths[1]
    prices = state.paths[2]
    reached = state.paths[3]
    for slot in range(len(slots)):
        distances[slot] = FAR
        prices[slot] = slots[slot].price
        reached[slot] = 0 if slots[slot].is_open else FAR
    distances[source] = 0
    node = source
    while slots[node].excess >= 0:
        reached[node] = FAR
        start = distances[node] - prices[node]
        if node == SINK:
            for slot in range(1, len(slots)):
                if slots[slot].passed_on and start + prices[slot] < distances[slot]:
                    distances[slot] = start + prices[slot]
                    previous[slot] = node
        else:
            if slots[node].passed_on < slots[node].room and start + prices[SINK] < distances[SINK]:
                distances[SINK] = start + prices[SINK]
                previous[SINK] = node
            if state.member_count[node]:
                if state.is_stale[node]:
                    _find_arcs(state, node)
                _relax(state.arcs[node], prices, distances, previous, start, node)
        least = 2 * FAR
        for slot in range(len(slots)):
            least = min(least, distances[slot] + reached[slot])
        node = as_int(0)
        while distances[node] + reached[node] != least:
            node += 1
        state.run[0].work += 15 + len(slots) // 2
    for slot in range(len(slots)):
        if reached[slot] and slots[slot].is_open:
            slots[slot].price += distances[node] - distances[slot]
    state.run[0].work += 3 * len(slots)
    return node


@hot_step
def _relax(arcs: Any, prices: Ints, distances: Ints, previous: Ints, start: int, node: int) -> None:
    """It has no branches, so that it is vectorised."""
    for slot in range(1, len(arcs)):
        distance = start + arcs[slot] + prices[slot]
        previous[slot] = node if distance < distances[slot] else previous[slot]
        distances[slot] = min(distance, distances[slot])


@hot_step
def _mover(state: Transport, source: int, target: int) -> int:
    """The member of `source` that goes to `target` for least."""
    best = NONE
    least = FAR
    for at in range(state.member_count[source]):
        client = as_int(state.members[source, at])
        if state.costs[client, target] - state.costs[client, source] < least:
            least = state.costs[client, target] - state.costs[client, source]
            best = client
    return best


@step
def _augment(state: Transport, first: int, last: int) -> None:
    """Send as much as the path that was just found can carry."""
    slots = state.slots
    previous = state.paths[1]
    movers = state.paths[2]
    amount = min(slots[first].excess, -slots[last].excess)
    target = last
    while target != first:
        source = previous[target]
        if source == SINK:
            amount = min(amount, slots[target].passed_on)
        elif target == SINK:
            amount = min(amount, slots[source].room - slots[source].passed_on)
        else:
            movers[target] = _mover(state, source, target)
            amount = min(amount, state.flow[movers[target], source])
        target = source
    target = last
    while target != first:
        source = previous[target]
        if source == SINK or target == SINK:
            slots[source + target].passed_on += amount if target == SINK else -amount
            slots[source].excess -= amount
            slots[target].excess += amount
        else:
            shift(state, movers[target], source, target, amount)
        target = source


@step
def settle(state: Transport, cutoff: float) -> bool:
    """Find the cheapest flow. False as soon as it is sure to cost `cutoff` or more, or could not be undone.

    The open stations must have room for all.
    """
    slots = state.slots
    while lower_bound(state) < cutoff:
        source = as_int(1)
        for slot in range(2, len(slots)):
            if slots[slot].excess > slots[source].excess:
                source = slot
        if slots[source].excess <= 0:
            source = as_int(SINK)
        if slots[source].excess <= 0:
            return True
        if cutoff < np.inf and state.run[0].shifts + len(slots) > len(state.journal):
            break
        _augment(state, source, _nearest_shortage(state, source))
    return False
