"""The cheapest flow of visits to the open stations, where a client may be split, kept up as stations open and close.

Each station has a price, and every part of a client is where trip + price is least.
Prices only ever raise `lower_bound`, so a poor move is known before its flow is.
Costs and loads are whole numbers, so that no rounding can make a path circle.
"""

from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.runtime.kernels.jit import NONE, Records, record, step

Whole = np.int64

SINK = 0
"""The slot to which every station passes what it has room for."""
CANDIDATE = record(facility=Whole, room=Whole, slope=Whole, fixed=float)
"""A facility at one size. It costs `fixed` + `slope` × load, and shuts out the others at its `facility`."""
SLOT = record(
    candidate=Whole,  # or -1 while the slot is free
    room=Whole,
    passed_on=Whole,  # to the sink
    excess=Whole,  # what comes in, less what is passed on
    price=Whole,
    is_open=np.bool_,
)
SHIFT = record(client=Whole, source=Whole, target=Whole, amount=Whole)
RUN = record(cost=float, shifts=Whole, random=np.uint64, work=Whole, fewest=Whole, most=Whole, demand=Whole)

FAR = 1 << 50
"""Beyond any price."""
NO_ARC = (1 << 31) - 1


class Transport(NamedTuple):
    """All that the search over sites reads and writes. An open station has a slot."""

    run: Records
    """One record."""
    signal: Floats
    trips: Any
    """The cost of a unit of load, by facility and client."""
    loads: Ints
    candidates: Records
    slots: Records
    slots_before: Records
    """As they were before the move that is being tried."""
    costs: Any
    """`trips` and the slope, by client and slot."""
    flow: Ints
    """By client and slot."""
    members: Any
    """By slot, the clients with a flow to it."""
    member_count: Ints
    arcs: Any
    """From slot to slot: the least rise in `costs` for which a member of the one could go to the other."""
    is_stale: Any
    """For each row of `arcs`."""
    paid: Ints
    """Each client's least trip + price, when the last move was kept or a station last closed."""
    gains: Ints
    """Scratch: two rows, for what clients would gain at a candidate and who they are."""
    paths: Ints
    """Scratch: rows for each slot's distance, its predecessor, its price, and `FAR` once it is reached."""
    journal: Records


@step
def _move_flow(state: Transport, client: int, source: int, target: int, amount: int) -> None:
    state.run[0].work += 30
    state.run[0].cost += float(amount) * (state.costs[client, target] - state.costs[client, source])
    if state.flow[client, target] == 0:
        state.members[target, state.member_count[target]] = client
        state.member_count[target] += 1
        state.is_stale[target] = True
    state.flow[client, target] += amount
    state.flow[client, source] -= amount
    state.slots[target].excess += amount
    state.slots[source].excess -= amount
    if state.flow[client, source] == 0:
        state.member_count[source] -= 1
        at = state.member_count[source]
        while state.members[source, at] != client:
            at -= 1
        state.members[source, at] = state.members[source, state.member_count[source]]
        state.is_stale[source] = True


@step
def shift(state: Transport, client: int, source: int, target: int, amount: int) -> None:
    """`_move_flow`, in the journal. A journal that fills up counts on."""
    run = state.run[0]
    if run.shifts < len(state.journal):
        entry = state.journal[run.shifts]
        entry.client = client
        entry.source = source
        entry.target = target
        entry.amount = amount
    run.shifts += 1
    _move_flow(state, client, source, target, amount)


@step
def note_paid(state: Transport) -> None:
    """Bring `paid` up to date."""
    for slot in range(1, len(state.slots)):
        for at in range(state.member_count[slot]):
            client = state.members[slot, at]
            state.paid[client] = state.costs[client, slot] + state.slots[slot].price
    state.run[0].work += 2 * len(state.paid)


@step
def keep(state: Transport) -> None:
    """Make the present flow the one to which `undo` returns."""
    state.run[0].shifts = 0
    for slot in range(len(state.slots) - 1, -1, -1):
        state.slots[slot].price -= state.slots[SINK].price
        if not state.slots[slot].is_open:
            state.slots[slot].candidate = NONE
        state.slots_before[slot] = state.slots[slot]
    note_paid(state)


@step
def undo(state: Transport, cost: float) -> None:
    """Go back to the flow that was last kept, which had this cost."""
    run = state.run[0]
    for at in range(run.shifts - 1, -1, -1):
        entry = state.journal[at]
        _move_flow(state, entry.client, entry.target, entry.source, entry.amount)
        state.paid[entry.client] = state.costs[entry.client, entry.source] + state.slots_before[entry.source].price
    for slot in range(len(state.slots)):
        state.slots[slot] = state.slots_before[slot]
    run.shifts = 0
    run.cost = cost
    run.work += 2 * len(state.slots)


@step
def lower_bound(state: Transport) -> float:
    """No flow to the open stations costs less."""
    bound = state.run[0].cost
    for slot in state.slots:
        if slot.excess:
            bound += float(slot.excess) * slot.price
    return bound
