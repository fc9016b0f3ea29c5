"""Annealing over which candidates are open, with each set priced by its cheapest flow."""

import math
from typing import Any, NamedTuple

from evplanner.arrays import TINY, Ints
from solvers.operators.packing.kernels.openings import best_takings, close, fill_slot, open_candidate
from solvers.operators.packing.kernels.shortest_paths import settle
from solvers.operators.packing.kernels.transport import SINK, Transport, keep, lower_bound, undo
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, kernel, part, step
from solvers.runtime.kernels.randomness import chance, pick

MOST_CHANGES = 3
"""A move opens at most so many stations, and closes at most so many."""

_WORK_A_DRAW = 25
# Each change is a swap, but for a draw below the first, which only opens, or above the second, which only closes.
_ONLY_OPEN = 0.12
_ONLY_CLOSE = 0.88
_ANOTHER_CHANGE_ODDS = 0.35
_FAR_OFF_ODDS = 0.15
_NEXT_DOOR_ODDS = 0.7


class Choices(NamedTuple):
    """What moves are drawn from, and the best set of candidates that they have led to."""

    clients_near: Any
    """By facility."""
    candidates_near: Any
    """By client."""
    is_forced: Any
    """By facility."""
    opening: Ints
    closing: Ints
    """Slots."""
    slot_at: Ints
    """By facility: its open station's slot, or 0."""
    best: Ints
    """By slot: its candidate, or -1."""


@kernel
def open_exactly(whole: Transport, candidates: Ints) -> None:
    """From an empty state, open these and find the cheapest flow."""
    state = by_reference(whole)
    for candidate in candidates:
        fill_slot(state, candidate)
    for client in range(len(state.loads)):
        best = 1
        for slot in range(2, len(candidates) + 1):
            if state.costs[client, slot] < state.costs[client, best]:
                best = slot
        state.flow[client, best] = state.loads[client]
        state.members[best, state.member_count[best]] = client
        state.member_count[best] += 1
        state.slots[best].excess += state.loads[client]
        state.run[0].cost += float(state.loads[client]) * state.costs[client, best]
    state.slots[SINK].excess = -state.run[0].demand
    settle(state, math.inf)
    keep(state)


@hot_step
def _some_open_slot(state: Transport) -> int:
    while True:
        slot = 1 + pick(state.run[0], len(state.slots) - 1)
        if state.slots[slot].is_open:
            return slot


@hot_step
def _slot_near(state: Transport, choices: Choices, candidate: int) -> int:
    """The station of one of a candidate's nearest clients."""
    run = state.run[0]
    near = choices.clients_near[state.candidates[candidate].facility]
    flow = state.flow[near[as_int(chance(run) ** 3 * len(near))]]
    slot = as_int(1)
    while not flow[slot]:
        slot += 1
    return slot


@hot_step
def _is_among(values: Ints, count: int, value: int) -> bool:
    is_found = False
    for at in range(count):
        is_found |= values[at] == value
    return is_found


@step
def _draw_move(state: Transport, choices: Choices) -> tuple[int, int]:
    """Fill `opening` and `closing`, and return how many each has."""
    run = state.run[0]
    openings = as_int(0)
    closings = as_int(0)
    candidate = NONE
    for change in range(MOST_CHANGES):
        if change and chance(run) > _ANOTHER_CHANGE_ODDS:
            break
        run.work += _WORK_A_DRAW
        if change and chance(run) < _NEXT_DOOR_ODDS:
            clients = choices.clients_near[state.candidates[candidate].facility]
            near = choices.candidates_near[clients[pick(run, len(clients))]]
            candidate = as_int(near[pick(run, len(near))])
        else:
            candidate = pick(run, len(state.candidates))
        draw = chance(run)
        slot = choices.slot_at[state.candidates[candidate].facility]
        if slot == 0 and draw >= _ONLY_OPEN:
            slot = _some_open_slot(state) if chance(run) < _FAR_OFF_ODDS else _slot_near(state, choices, candidate)
        if slot and not _is_among(choices.closing, closings, slot):
            choices.closing[closings] = slot
            closings += 1
        if draw <= _ONLY_CLOSE and (slot == 0 or state.slots[slot].candidate != candidate):
            choices.opening[openings] = candidate
            openings += 1
    return openings, closings


@part
def _is_allowed(state: Transport, choices: Choices, openings: int, closings: int, count: int) -> bool:
    """Whether the count stays in its range, no facility gets two stations, and none that must have one loses it."""
    run = state.run[0]
    after = count + openings - closings
    if closings >= count or not run.fewest <= after <= run.most:
        return False
    for at in range(openings):
        for other in range(at):
            if state.candidates[choices.opening[at]].facility == state.candidates[choices.opening[other]].facility:
                return False
    for at in range(closings):
        facility = state.candidates[state.slots[choices.closing[at]].candidate].facility
        is_lost = choices.is_forced[facility]
        for other in range(openings):
            is_lost &= state.candidates[choices.opening[other]].facility != facility
        if is_lost:
            return False
    return True


@part
def _try(state: Transport, choices: Choices, openings: int, closings: int, cutoff: float) -> bool:
    """Make the move, unless the plan would cost `cutoff` or more."""
    cost = state.run[0].cost
    for at in range(closings):
        close(state, choices.closing[at])
    bound = lower_bound(state)
    for at in range(openings):
        bound -= best_takings(state, choices.opening[at])[0]
    if bound < cutoff:
        for at in range(openings):
            open_candidate(state, choices.opening[at])
        if settle(state, cutoff):
            keep(state)
            return True
    undo(state, cost)
    return False


@step
def _take_stock(state: Transport, choices: Choices) -> tuple[int, int]:
    """Set `slot_at`. Returns the count of stations, and their spare room."""
    count = as_int(0)
    spare = -state.run[0].demand
    for facility in range(len(choices.slot_at)):
        choices.slot_at[facility] = 0
    for slot in range(1, len(state.slots)):
        if state.slots[slot].is_open:
            candidate = state.slots[slot].candidate
            choices.slot_at[state.candidates[candidate].facility] = slot
            count += 1
            spare += state.slots[slot].room
    return count, spare


@kernel
def anneal_sites(whole: Transport, all_choices: Choices, work: int, temperature: float) -> None:
    """For `work` units, while the temperature falls to 0. The best set is left in `best`."""
    state = by_reference(whole)
    choices = by_reference(all_choices)
    run = state.run[0]
    started = run.work
    least = math.inf
    count, spare = _take_stock(state, choices)
    while True:
        if run.cost < least:
            least = run.cost
            for slot in range(len(state.slots)):
                choices.best[slot] = state.slots[slot].candidate
        done = max((run.work - started) / work, state.signal[0])
        if done >= 1:
            break
        openings, closings = _draw_move(state, choices)
        room = spare
        for at in range(openings):
            room += state.candidates[choices.opening[at]].room
        for at in range(closings):
            room -= state.slots[choices.closing[at]].room
        if room < 0 or openings + closings == 0 or not _is_allowed(state, choices, openings, closings, count):
            continue
        cutoff = run.cost - temperature * (1 - done) * math.log(chance(run) + TINY)
        if _try(state, choices, openings, closings, cutoff):
            count, spare = _take_stock(state, choices)
