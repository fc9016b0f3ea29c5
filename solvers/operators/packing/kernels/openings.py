"""Opening and closing a station in a flow. Prices stay right, and stations are left with too much or too little."""

from evplanner.arrays import Ints
from solvers.operators.packing.kernels.transport import FAR, NO_ARC, SINK, Transport, shift
from solvers.runtime.kernels.jit import as_int, hot_step, step


@step
def close(state: Transport, index: int) -> None:
    """Send a station's clients to the best of the others, whether or not those have room."""
    slots = state.slots
    prices = state.paths[2]
    slots[index].is_open = False
    slots[SINK].excess -= slots[index].passed_on
    slots[index].excess += slots[index].passed_on
    slots[index].passed_on = 0
    state.run[0].cost -= state.candidates[slots[index].candidate].fixed
    for slot in range(len(slots)):
        prices[slot] = slots[slot].price if slots[slot].is_open and slot != SINK else FAR
    while state.member_count[index]:
        client = as_int(state.members[index, state.member_count[index] - 1])
        costs = state.costs[client]
        least = FAR
        for slot in range(len(slots)):
            least = min(least, costs[slot] + prices[slot])
        target = as_int(1)
        while costs[target] + prices[target] != least:
            target += 1
        state.paid[client] = least
        shift(state, client, index, target, state.flow[client, index])
        state.run[0].work += len(slots) // 2


@step
def best_takings(state: Transport, candidate: int) -> tuple[float, int, int]:
    """What a candidate would save at the present prices, its own price, and how many clients it would take whole.

    Those clients are left at the start of `gains`.
    """
    terms = state.candidates[candidate]
    trips = state.trips[terms.facility]
    gains = state.gains[0]
    clients = state.gains[1]
    paid = state.paid
    slope = terms.slope
    count = 0
    for client in range(len(paid)):
        gain = paid[client] - trips[client] - slope
        if gain > 0:
            gains[count] = gain
            clients[count] = client
            count += 1
    state.run[0].work += len(paid) // 3 + 12 * count
    # A weighted quickselect: those before `low` fit, and those from `high` on do not.
    low = 0
    high = count
    room = terms.room
    price = 0
    while low < high:
        pivot = gains[(low + high) >> 1]
        _exchange(gains, clients, (low + high) >> 1, high - 1)
        above = low
        load = 0
        for at in range(low, high - 1):
            if gains[at] > pivot:
                load += state.loads[clients[at]]
                _exchange(gains, clients, at, above)
                above += 1
        _exchange(gains, clients, above, high - 1)
        load += state.loads[clients[above]]
        if load <= room:
            room -= load
            low = above + 1
        else:
            price = pivot
            high = above
    saved = float(room) * price
    for at in range(low):
        saved += float(gains[at]) * state.loads[clients[at]]
    return saved - terms.fixed, price, low


@hot_step
def _exchange(gains: Ints, clients: Ints, one: int, other: int) -> None:
    gains[one], gains[other] = gains[other], gains[one]
    clients[one], clients[other] = clients[other], clients[one]


@step
def fill_slot(state: Transport, candidate: int) -> int:
    """Open a candidate in a free slot, with no clients. Returns the slot."""
    terms = state.candidates[candidate]
    index = as_int(1)
    while state.slots[index].candidate >= 0:
        index += 1
    slot = state.slots[index]
    slot.candidate = candidate
    slot.room = terms.room
    slot.is_open = True
    slot.price = state.slots[SINK].price
    trips = state.trips[terms.facility]
    for client in range(len(trips)):
        state.costs[client, index] = trips[client] + terms.slope
    for other in range(1, len(state.slots)):
        least = NO_ARC
        for at in range(state.member_count[other]):
            client = state.members[other, at]
            least = min(least, trips[client] + terms.slope - state.costs[client, other])
        state.arcs[other, index] = least
    state.is_stale[index] = True
    state.run[0].cost += terms.fixed
    state.run[0].work += 2 * len(trips)
    return index


@step
def open_candidate(state: Transport, candidate: int) -> None:
    """Open it with the clients that gain most by it, and at the price that keeps the others away."""
    _, price, taken = best_takings(state, candidate)
    index = fill_slot(state, candidate)
    slot = state.slots[index]
    slot.price += price
    for at in range(taken):
        client = state.gains[1, at]
        state.paid[client] = state.costs[client, index] + slot.price
        source = as_int(1)
        while state.flow[client, index] < state.loads[client]:
            if source != index and state.flow[client, source]:
                shift(state, client, source, index, state.flow[client, source])
            source += 1
    slot.passed_on = slot.room if price else slot.excess
    slot.excess -= slot.passed_on
    state.slots[SINK].excess += slot.passed_on
