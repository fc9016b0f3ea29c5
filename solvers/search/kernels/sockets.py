"""The maximum flow of visits to sockets, kept up to date move by move.

More capacity draws unserved visits along augmenting paths. Less capacity sends visits along such paths to free
sockets, and what finds none is unserved. A path runs from place to place, and each of its steps moves the visits of all
the clients that the two places share. A search that is cut short at `most_scans` leaves a flow that is possible, but
perhaps not the largest. `top_up` makes it the largest again.
"""

import math

from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.quantities import ARRIVING
from solvers.runtime.kernels.jit import NO, NONE, YES, as_int, hot_step, step
from solvers.search.kernels.state import State

_WORK_A_CLIENT = 5
_NO_LIMIT = 1 << 60


@hot_step
def _place_of(state: State, index: int) -> int:
    site = state.site_years[index]
    return site.year * state.sockets.flow[0].places + site.site


@hot_step
def _capacity_of(state: State, option: int) -> float:
    return 0.0 if option == CLOSED else state.sockets.capacity[option]


@hot_step
def _add(state: State, slot: int, visits: float) -> None:
    sockets = state.sockets
    flow = sockets.flow[0]
    if not state.run[0].is_loading:
        sockets.journal[flow.entries].slot = slot
        sockets.journal[flow.entries].visits = sockets.slots[slot].visits
        flow.entries += 1
    sockets.slots[slot].visits += visits


@hot_step
def _has_room_to_note(state: State, clients: int) -> bool:
    """Half of the journal is kept for the visits that are dropped, which no move can leave undone."""
    return state.run[0].is_loading or state.sockets.flow[0].entries + 2 * clients < len(state.sockets.journal) // 2


@step
def _hand_over(state: State, giver: int, taker: int, most: float) -> float:
    """Move up to `most` visits between two places, and return how many could go. -1 stands for the unserved.

    With a `most` of 0 nothing moves, and all that could go are counted.
    """
    sockets = state.sockets
    place = sockets.places[taker if taker >= 0 else giver]
    total = 0.0
    for entry in range(place.first, place.end):
        slots = sockets.slots_of[place.first_point + sockets.reach[entry]]
        source = target = NONE
        for slot in range(slots.first, slots.end):
            source = slot if sockets.slots[slot].place == giver else source
            target = slot if sockets.slots[slot].place == taker else target
        if source >= 0 and sockets.slots[source].visits > 0:
            visits = sockets.slots[source].visits
            if most:
                visits = min(visits, most - total)
                _add(state, source, -visits)
                _add(state, target, visits)
            total += visits
            if most and total >= most:
                break
    state.run[0].work += _WORK_A_CLIENT * (place.end - place.first)
    return total


@step
def _move_along(state: State, end: int, most: float, draws: bool) -> float:
    """Move up to `most` visits between the search's root and the place `end`, towards the root if it `draws`."""
    sockets = state.sockets
    clients = sockets.places[end].end - sockets.places[end].first + 1
    for moving in range(2):
        child = end
        while sockets.places[child].parent >= 0 and most > sockets.flow[0].least:
            parent = sockets.places[child].parent
            could_go = _hand_over(state, child if draws else parent, parent if draws else child, moving * most)
            if not moving:
                most = min(most, could_go)
                clients += sockets.places[parent].end - sockets.places[parent].first
            child = parent
        if not moving and not _has_room_to_note(state, 2 * clients):
            return 0.0
    return most if most > sockets.flow[0].least else 0.0


@hot_step
def _start_search(state: State, root: int) -> None:
    state.run[0].mark += 1
    state.sockets.places[root].mark = state.run[0].mark
    state.sockets.places[root].parent = -1
    state.sockets.queue[0] = root


@hot_step
def _meet(state: State, other: int, parent: int, met: int) -> int:
    place = state.sockets.places[other]
    if place.mark == state.run[0].mark:
        return met
    place.mark = state.run[0].mark
    place.parent = parent
    state.sockets.queue[met] = other
    return met + 1


@step
def _draw(state: State, root: int, scans: int) -> None:
    """Fill a place's free sockets: with unserved visits, or with those of places that can take such instead."""
    run = state.run[0]
    sockets = state.sockets
    least = sockets.flow[0].least
    free = sockets.places[root].capacity - sockets.slots[root].visits
    gained = 0.0
    met = as_int(1)
    done = 0
    _start_search(state, root)
    while free - gained > least and done < met and scans > 0:
        index = sockets.queue[done]
        place = sockets.places[index]
        done += 1
        if place.dry_in == run.move:
            continue
        scans -= 1
        unserved = 0.0
        for entry in range(place.first, place.end):
            slots = sockets.slots_of[place.first_point + sockets.reach[entry]]
            unserved += sockets.slots[slots.first].visits
            for slot in range(slots.first + 1, slots.end):
                if sockets.slots[slot].visits > least:
                    met = _meet(state, sockets.slots[slot].place, index, met)
        run.work += _WORK_A_CLIENT * (place.end - place.first)
        if unserved > least:
            wanted = min(unserved, free - gained)
            visits = _move_along(state, index, wanted, YES)
            if not visits and not _has_room_to_note(state, len(sockets.journal) // 8):
                scans = 0
            gained += _hand_over(state, NONE, index, visits) if visits else 0.0
            if visits < wanted:
                # A step of the path is used up, so the tree no longer holds.
                met = as_int(1)
                done = 0
                _start_search(state, root)
    if done == met and scans > 0 and free - gained > least:
        for at in range(met):
            sockets.places[sockets.queue[at]].dry_in = run.move
    if gained:
        _add(state, root, gained)
        state.traffic_change[sockets.places[root].ledger, ARRIVING] += gained


@step
def _shed(state: State, root: int, scans: int) -> None:
    """Bring a place's load down to its capacity. Visits go to free sockets, if need be in the place of others."""
    run = state.run[0]
    sockets = state.sockets
    flow = sockets.flow[0]
    excess = sockets.slots[root].visits - sockets.places[root].capacity
    if excess <= 0:
        return
    _add(state, root, -excess)
    is_as_it_was = not flow.adds and flow.entries <= 1 and not run.is_loading
    met = as_int(1)
    done = 0
    _start_search(state, root)
    while excess > flow.least and done < met and scans > 0:
        index = sockets.queue[done]
        place = sockets.places[index]
        done += 1
        if place.full_in == flow.epoch and not flow.adds:
            continue
        scans -= 1
        first_new = met
        for entry in range(place.first, place.end):
            slots = sockets.slots_of[place.first_point + sockets.reach[entry]]
            is_served_here = False
            for slot in range(slots.first + 1, slots.end):
                is_served_here |= sockets.slots[slot].place == index and sockets.slots[slot].visits > flow.least
            for slot in range(slots.first + 1, slots.end if is_served_here else 0):
                met = _meet(state, sockets.slots[slot].place, index, met)
        run.work += _WORK_A_CLIENT * (place.end - place.first)
        for at in range(first_new, met):
            other = sockets.queue[at]
            wanted = min(sockets.places[other].capacity - sockets.slots[other].visits, excess)
            if wanted > flow.least:
                visits = _move_along(state, other, wanted, NO)
                if not visits and not _has_room_to_note(state, len(sockets.journal) // 8):
                    scans = 0
                if visits:
                    _add(state, other, visits)
                excess -= visits
                is_as_it_was = False
                if visits < wanted:
                    met = as_int(1)
                    done = 0
                    _start_search(state, root)
                    break
    if is_as_it_was and done == met and scans > 0:
        for at in range(met):
            sockets.places[sockets.queue[at]].full_in = flow.epoch
    if not sockets.places[root].capacity:
        _hand_over(state, root, NONE, math.inf)
    elif excess > flow.least:
        _hand_over(state, root, NONE, excess)
    if excess > flow.least:
        state.traffic_change[sockets.places[root].ledger, ARRIVING] -= excess


@step
def _enter_lists(state: State, index: int) -> None:
    sockets = state.sockets
    place = sockets.places[index]
    for entry in range(place.first, place.end):
        slots = sockets.slots_of[place.first_point + sockets.reach[entry]]
        sockets.slots[slots.end].place = index
        sockets.slots[slots.end].visits = 0.0
        slots.end += 1
    state.run[0].work += _WORK_A_CLIENT * (place.end - place.first)


@step
def _leave_lists(state: State, index: int) -> None:
    sockets = state.sockets
    place = sockets.places[index]
    for entry in range(place.first, place.end):
        slots = sockets.slots_of[place.first_point + sockets.reach[entry]]
        slots.end -= 1
        slot = slots.end
        while sockets.slots[slot].place != index:
            slot -= 1
        sockets.slots[slot].place = sockets.slots[slots.end].place
        sockets.slots[slot].visits = sockets.slots[slots.end].visits
    state.run[0].work += _WORK_A_CLIENT * (place.end - place.first)


@step
def least_cost(state: State) -> float:
    """Return the least that the move's change of flow can cost: each added socket is filled, and no visit is lost."""
    cost = 0.0
    for at in range(state.run[0].changes):
        site = state.site_years[state.changes[at].index]
        more = _capacity_of(state, site.option_after) - _capacity_of(state, site.option)
        cost += min(more * state.traffic_prices[site.ledger, ARRIVING], 0.0)
    return cost


@step
def shift_flow(state: State) -> None:
    """Give the move's sites their new capacities. Those that gain come first, which keeps the flow the largest."""
    run = state.run[0]
    sockets = state.sockets
    flow = sockets.flow[0]
    flow.is_shifted = True
    scans = _NO_LIMIT if run.is_loading else flow.most_scans
    for at in range(run.changes):
        index = _place_of(state, state.changes[at].index)
        place = sockets.places[index]
        capacity = _capacity_of(state, state.site_years[state.changes[at].index].option_after)
        place.capacity_before = place.capacity
        if capacity > place.capacity:
            flow.adds = True
            if not place.capacity:
                _enter_lists(state, index)
            place.capacity = capacity
            _draw(state, index, as_int(1) if run.is_loading else scans)
    if run.is_loading:
        top_up(state)
    for at in range(run.changes):
        index = _place_of(state, state.changes[at].index)
        capacity = _capacity_of(state, state.site_years[state.changes[at].index].option_after)
        if capacity < sockets.places[index].capacity:
            sockets.places[index].capacity = capacity
            _shed(state, index, scans)


@step
def top_up(state: State) -> None:
    """Make the flow the largest, in a move that is never undone."""
    sockets = state.sockets
    for index in range(len(sockets.places)):
        if sockets.places[index].capacity - sockets.slots[index].visits > sockets.flow[0].least:
            _draw(state, index, as_int(_NO_LIMIT))
    sockets.flow[0].epoch += 1
    state.run[0].work += len(sockets.places)


@step
def serve_at_rivals(state: State) -> None:
    """Start the flow. What the rivals serve alone is not counted as ours."""
    sockets = state.sockets
    for index in range(len(sockets.places)):
        if sockets.places[index].capacity:
            _enter_lists(state, index)
    top_up(state)
    for ledger in range(len(state.traffic_change)):
        state.traffic_change[ledger, ARRIVING] = 0.0


@step
def end_shift(state: State, is_kept: bool) -> None:
    """Keep the move's flow, or go back to the one before it."""
    sockets = state.sockets
    flow = sockets.flow[0]
    for entry in range(0 if is_kept else flow.entries):
        noted = sockets.journal[flow.entries - 1 - entry]
        sockets.slots[noted.slot].visits = noted.visits
    for at in range(state.run[0].changes if flow.is_shifted else 0):
        index = _place_of(state, state.changes[at].index)
        place = sockets.places[index]
        was_listed = place.capacity > 0 or place.capacity_before > 0
        place.capacity = place.capacity if is_kept else place.capacity_before
        if was_listed and not place.capacity:
            _leave_lists(state, index)
    state.run[0].work += flow.entries
    flow.epoch += is_kept and flow.adds
    flow.entries = 0
    flow.is_shifted = flow.adds = False
