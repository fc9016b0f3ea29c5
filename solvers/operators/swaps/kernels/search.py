"""Iterated local search under nearest assignment: kick a few stations, descend around them, keep or undo."""

import math

from evplanner.arrays import Floats, Ints
from solvers.operators.swaps.kernels.acceptance import WORK_A_KICK, accepts, keep_if_best, progress, review_penalty
from solvers.operators.swaps.kernels.descent import best_partners, descend
from solvers.operators.swaps.kernels.moves import (
    activate,
    assign,
    closing_loss,
    move,
    next_open_rank,
    price,
    scan,
    scan_nothing,
    toggle,
    undo_move,
)
from solvers.operators.swaps.kernels.relinking import cut_chain, relink
from solvers.operators.swaps.kernels.state import (
    JOURNAL,
    JOURNAL_TO,
    State,
    add_load,
    cost_at_load,
    enqueue,
    is_feasible,
    is_violator,
    listed_site,
    may_move,
    may_open,
    noise,
    prefer_violator,
    total_cost,
)
from solvers.operators.swaps.kernels.whole_plan import commit, open_only, sum_afresh
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NO, NONE, as_int, hot_step, kernel, part, step
from solvers.runtime.kernels.randomness import chance, pick

BEST_PARTNER = -2
"""For `price_moves`: close the station that the opening one would best replace."""

# One draw chooses the kick. Up to each of these it is: a few neighbouring swaps; a site anywhere; one more station;
# a swap across the map. Above the last it is one station fewer.
_NEIGHBOURING_SWAPS = 0.45
_ANY_SITE = 0.5
_ONE_MORE = 0.7
_FAR_SWAP = 0.8
_CUT_ODDS = 0.4
_MOST_SWAPS = 3
_VIOLATOR_ODDS = 0.7
_NEXT_AREA_ODDS = 0.7
# A facility to open is drawn from this many ranks past a client's second station, and from more at later attempts.
_RANKS_BEYOND = 3
_ATTEMPTS = 6
_WEIGHT_STEP = 0.2
# A prime, so that stepping by it visits every facility once, out of order.
_STRIDE = 7919


@step
def _assign_all(state: State) -> None:
    run = state.run[0]
    for index in range(len(state.clients)):
        rank = next_open_rank(state, index, as_int(0))
        assign(state, index, rank, next_open_rank(state, index, rank + 1))
    for slot in range(run.open):
        add_load(state, state.opened[slot], 0.0, 0)
    commit(state)
    sum_afresh(state)
    for site in state.sites:
        site.loss = 0.0
    for client in state.clients:
        state.sites[client.first].loss += client.second_cost - client.cost


@kernel
def open_exactly(whole: State, facilities: Ints) -> None:
    """Open these facilities and no others, and send every client to its nearest."""
    state = by_reference(whole)
    open_only(state, facilities)
    _assign_all(state)


@step
def _closed_near(state: State, index: int) -> int:
    """A facility that could open, drawn from the start of a client's list."""
    run = state.run[0]
    length = state.clients[index].length
    for attempt in range(_ATTEMPTS if length else 0):
        ranks = min(length, (state.second_rank[index] + _RANKS_BEYOND) * (1 + attempt // 2))
        facility = listed_site(state, index, pick(run, ranks))
        if may_open(state, facility):
            return facility
    return NONE


@step
def _member_near(state: State, index: int) -> int:
    """A client of the station that is nearest, or next nearest, to this one."""
    run = state.run[0]
    client = state.clients[index]
    site = state.sites[client.second if chance(run) < _NEXT_AREA_ODDS else client.first]
    if site.members and site.slot >= 0:
        return as_int(state.trips.listed_by[site.start + pick(run, site.members)].client)
    return index


@step
def _force(state: State, opening: int, closing: int) -> None:
    """Make a move if it is allowed, and keep the descent from reopening what it closes."""
    if may_move(state, opening, closing):
        move(state, opening, closing)
        if closing >= 0:
            state.sites[closing].tabu_until = state.run[0].kicks + 1


@part
def _kick(state: State) -> None:
    run = state.run[0]
    index = pick(run, len(state.clients))
    draw = chance(run)
    index = prefer_violator(state, index, _VIOLATOR_ODDS)
    station = state.opened[pick(run, run.open)]
    other = state.opened[pick(run, run.open)]
    if run.keeps_linked and chance(run) < _CUT_ODDS:
        cut_chain(state)
    elif draw < _NEIGHBOURING_SWAPS:
        for _ in range(1 + pick(run, _MOST_SWAPS)):
            station = state.clients[index].first
            opening = _closed_near(state, index)
            if opening >= 0 and station < len(state.sites) - 1:
                _force(state, opening, station)
            index = _member_near(state, index)
    elif draw < _ANY_SITE:
        # Relays between far districts are near no client.
        opening = pick(run, len(state.sites) - 1)
        _force(state, opening, station if run.open == run.most or chance(run) < 1 / 2 else NONE)
    else:
        # Of two clients, the one with the dearer trip gets the station; of two stations, the less missed closes.
        second = pick(run, len(state.clients))
        opening = _closed_near(state, second if state.clients[second].cost > state.clients[index].cost else index)
        if state.sites[other].loss < state.sites[station].loss:
            station = other
        if draw < _ONE_MORE and run.open < run.most:
            _force(state, opening, NONE)
        elif draw > _FAR_SWAP and run.open > run.fewest:
            _force(state, NONE, station)
        elif opening >= 0:
            _force(state, opening, station)
    if run.keeps_linked:
        relink(state)
    commit(state)


@part
def _undo(state: State) -> None:
    run = state.run[0]
    if run.journal_size <= state.lists.shape[1]:
        for at in range(run.journal_size - 1, -1, -1):
            undo_move(state, state.lists[JOURNAL, at], state.lists[JOURNAL_TO, at])
        commit(state)


@part
def _activate_violators(state: State) -> None:
    """After a change of penalty. A client that stays out of reach weighs more, until some station comes to it."""
    run = state.run[0]
    for client in state.clients:
        if client.violation:
            client.weight += _WEIGHT_STEP
    _assign_all(state)
    if is_feasible(run):
        return
    for index in range(len(state.clients)):
        if run.plan_violation or is_violator(state, index):
            activate(state, index)
    for slot in range(run.open):
        enqueue(state, state.sites[state.opened[slot]], state.opened[slot])


@hot_step
def _enqueue_all(state: State) -> None:
    facilities = len(state.sites) - 1
    offset = pick(state.run[0], facilities)
    stride = _STRIDE if facilities % _STRIDE else 1
    for at in range(facilities):
        facility = (offset + at * stride) % facilities
        enqueue(state, state.sites[facility], facility)


@part
def _descend_without_tabu(state: State) -> None:
    """What the kick forbade may now be the better move."""
    run = state.run[0]
    run.kicks += 1
    for at in range(run.journal_size):
        for facility in (state.lists[JOURNAL, at], state.lists[JOURNAL_TO, at]):
            if facility >= 0:
                enqueue(state, state.sites[facility], facility)
    descend(state, NO)
    run.kicks -= 1


@kernel
def search(whole: State, work: int, temperature: float) -> None:
    """Descend from the present plan, then kick it for `work` units while the temperature falls to 0."""
    state = by_reference(whole)
    run = state.run[0]
    started = run.work
    for site in state.sites[:-1]:
        cost, violation = cost_at_load(state, site, 0.0)
        site.empty_cost = cost - run.penalty * violation
    keep_if_best(state)
    if run.keeps_linked:
        relink(state)
        commit(state)
    _enqueue_all(state)
    descend(state, NO)
    keep_if_best(state)
    while progress(state, started, max(work, 1)) < 1:
        before = total_cost(run)
        run.journal_size = 0
        run.work += WORK_A_KICK
        _kick(state)
        descend(state, not run.keeps_linked)
        keep_if_best(state)
        if not accepts(run, before, temperature * (1 - progress(state, started, work))):
            _undo(state)
        elif run.journal_size <= state.lists.shape[1]:
            _descend_without_tabu(state)
            keep_if_best(state)
        if review_penalty(state):
            _activate_violators(state)
            descend(state, NO)
            keep_if_best(state)


@kernel
def try_components(whole: State, facilities: Ints, starts: Ints, changes: Floats) -> None:
    """Toggle each run of `facilities` in turn, and keep it where the plan gains. `changes` gets what each would do."""
    state = by_reference(whole)
    run = state.run[0]
    for component in range(len(starts) - 1):
        before = total_cost(run)
        was_feasible = is_feasible(run)
        for at in range(starts[component], starts[component + 1]):
            toggle(state, facilities[at], NO)
        clash = False
        for at in range(starts[component], starts[component + 1]):
            site = state.sites[facilities[at]]
            clash |= site.slot < 0 and site.forced
        commit(state)
        is_barred = clash or (was_feasible and not is_feasible(run))
        changes[component] = math.inf if is_barred else total_cost(run) - before
        if changes[component] >= -noise(run) or not run.fewest <= run.open <= run.most:
            for at in range(starts[component + 1] - 1, starts[component] - 1, -1):
                toggle(state, facilities[at], NO)
            commit(state)


@kernel
def price_moves(whole: State, opening: Ints, closing: Ints, changes: Floats) -> None:
    """Put the change of cost under each move into `changes`: infinity where it is not allowed.

    A `closing` of BEST_PARTNER is replaced by that station.
    """
    state = by_reference(whole)
    run = state.run[0]
    gain = 0.0
    scanned = len(state.sites)
    for at in range(len(opening)):
        changes[at] = math.inf
        if opening[at] >= 0 and state.sites[opening[at]].slot >= 0:
            continue
        if opening[at] != scanned:
            scanned = opening[at]
            gain = 0.0
            if scanned >= 0:
                gain = scan(state, scanned)
            else:
                scan_nothing(run)
        if closing[at] == BEST_PARTNER:
            closing[at] = best_partners(state)[0]
        if may_move(state, scanned, closing[at]):
            trips = -gain + (closing_loss(run, state.sites[closing[at]]) if closing[at] >= 0 else 0.0)
            changes[at] = price(state, scanned, closing[at], trips, math.inf)[1]
