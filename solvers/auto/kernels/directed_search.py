"""Ruin and recreate under directed assignment: change a few stations, take clients out, put them back, descend."""

from evplanner.arrays import Ints
from solvers.auto.kernels.acceptance import WORK_A_KICK, accepts, keep_if_best, progress, review_penalty
from solvers.auto.kernels.directed_moves import FEW_CLIENTS, activate_nearer_clients, descend, insert, place, send
from solvers.auto.kernels.state import (
    JOURNAL,
    JOURNAL_TO,
    REMOVED,
    State,
    add_load,
    enqueue,
    may_move,
    prefer_violator,
    remember,
    total_cost,
    trip_cost,
)
from solvers.auto.kernels.whole_plan import commit, open_only, reprice_stations, sum_afresh, switch
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NO, NONE, YES, as_int, hot_step, kernel, part, step
from solvers.runtime.kernels.randomness import chance, pick

_VIOLATOR_ODDS = 0.5
# A ruin changes stations with these odds, and then a second and a third with the next two.
_STATION_ODDS = 0.45
_SECOND_CHANGE_ODDS = 0.45
_THIRD_CHANGE_ODDS = 0.15
_FAR_OFF_ODDS = 0.15
_TWIN_ODDS = 0.3
# A change is a swap, but for a draw below the first, which only opens, or above the second, which only closes.
_ONLY_OPEN = 0.2
_ONLY_CLOSE = 0.8
# Otherwise it takes a few clients from each of a few neighbouring stations, or with these odds drives some from one.
_DRIVE_OUT_ODDS = 0.25
_MORE_STATIONS_RUINED = 3
_MOST_CLIENTS_A_STATION = 5
_MOST_MEMBERS_WALKED = 200
# Walking down a list, each open station is taken with these odds; closed ones, over about so many stations' worth.
_OPEN_ODDS = 0.4
_CLOSED_SPAN = 1.5
# A new station draws from this many times its share of the clients.
_SHARES_DRAWN = 6
# With even odds heavier clients go back first: each is the heaviest of itself and so many more draws.
_HEAVY_DRAWS = 3


@kernel
def assign_exactly(whole: State, facilities: Ints, stations: Ints) -> None:
    """Open these facilities and send each client to its entry of `stations`. Where that is -1, the best with room."""
    state = by_reference(whole)
    open_only(state, facilities)
    for index in range(len(state.clients)):
        rank = 0 if stations[index] >= 0 else state.clients[index].length
        while rank < state.clients[index].length and state.near[index, rank].site != stations[index]:
            rank += 1
        place(state, index, rank)
    reprice_stations(state)
    for index in range(len(state.clients)):
        if state.clients[index].rank == state.clients[index].length:
            insert(state, index, NONE)
    commit(state)


@hot_step
def _toggle(state: State, facility: int) -> None:
    remember(state, NONE, facility)
    switch(state, facility, state.sites[facility].slot < 0)


@step
def _take_out(state: State, index: int, removed: int) -> int:
    """Add a client to the `removed` ones in REMOVED, and return their new number."""
    client = state.clients[index]
    if client.rank == client.length:
        return removed
    send(state, index, client.length)
    state.lists[REMOVED, removed] = index
    return removed + 1


@step
def _some_member(state: State, station: int) -> int:
    site = state.sites[station]
    member = site.head
    for _ in range(pick(state.run[0], min(site.members, _MOST_MEMBERS_WALKED))):
        member = state.clients[member].next
    return member


@step
def _listed_near(state: State, index: int, is_open: bool) -> int:
    """An open or a closed facility from a client's list, the nearer ones more often."""
    run = state.run[0]
    client = state.clients[index]
    odds = _OPEN_ODDS if is_open else 1 / (_CLOSED_SPAN + _CLOSED_SPAN * len(state.sites) / run.open)
    for rank in range(client.length):
        facility = as_int(state.near[index, rank].site)
        if (state.sites[facility].slot >= 0) == is_open and facility != client.first and chance(run) < odds:
            return facility
    return NONE


@part
def _change_stations(state: State, opening: int, closing: int, removed: int) -> int:
    """Make a move if it is allowed. It takes out the clients of the one, and those that are nearer to the other."""
    run = state.run[0]
    if not may_move(state, opening, closing):
        return removed
    if closing >= 0:
        while state.sites[closing].head >= 0:
            removed = _take_out(state, state.sites[closing].head, removed)
        _toggle(state, closing)
    if opening >= 0:
        _toggle(state, opening)
        start = state.sites[opening].start
        drawn = _SHARES_DRAWN * len(state.clients) // run.open + FEW_CLIENTS
        for at in range(start, min(state.sites[opening + 1].start, start + drawn)):
            entry = state.listed_by[at]
            client = state.clients[entry.client]
            if trip_cost(state, client, entry) < client.cost:
                removed = _take_out(state, as_int(entry.client), removed)
            run.work += 5
    return removed


@hot_step
def _ruin_stations(state: State, index: int) -> int:
    """Open, close or swap a few stations around a client. Returns the number of clients in REMOVED."""
    run = state.run[0]
    nobody = len(state.sites) - 1
    station = state.clients[index].first
    removed = as_int(0)
    for change in range(1 + (chance(run) < _SECOND_CHANGE_ODDS) + (chance(run) < _THIRD_CHANGE_ODDS)):
        closing = station
        opening = _listed_near(state, index, NO)
        draw = chance(run)
        if change or closing == nobody:
            closing = _listed_near(state, index, YES)
        if closing < 0 or chance(run) < _FAR_OFF_ODDS:
            closing = state.opened[pick(run, run.open)]
        if opening < 0 or chance(run) < _FAR_OFF_ODDS:
            twin = state.sites[closing].twin
            opening = twin if twin >= 0 and chance(run) < _TWIN_ODDS else pick(run, nobody)
        if draw < _ONLY_OPEN and run.open < run.most:
            closing = NONE
        elif draw > _ONLY_CLOSE and run.open > run.fewest:
            opening = NONE
        removed = _change_stations(state, opening, closing, removed)
    return removed


@part
def _ruin(state: State) -> tuple[int, int]:
    """The number of clients in REMOVED, and a station that they should keep away from."""
    run = state.run[0]
    index = prefer_violator(state, pick(run, len(state.clients)), _VIOLATOR_ODDS)
    station = state.clients[index].first
    if station == len(state.sites) - 1 or chance(run) < _STATION_ODDS:
        return _ruin_stations(state, index), NONE
    removed = as_int(0)
    avoid = station if chance(run) < _DRIVE_OUT_ODDS else NONE
    for _ in range(1 if avoid >= 0 else 2 + pick(run, _MORE_STATIONS_RUINED)):
        for _ in range(min(1 + pick(run, _MOST_CLIENTS_A_STATION), state.sites[station].members)):
            index = _some_member(state, station)
            removed = _take_out(state, index, removed)
        station = _listed_near(state, index, YES)
        if station < 0:
            break
    return removed, avoid


@part
def _recreate(state: State, removed: int, avoid: int) -> None:
    """Put the clients back, in random order or with the heavier first, and queue those who could take their room."""
    run = state.run[0]
    row = state.lists[REMOVED]
    heavy_first = chance(run) < 1 / 2
    reprice_stations(state)
    for at in range(removed):
        chosen = at + pick(run, removed - at)
        for _ in range(_HEAVY_DRAWS if heavy_first else 0):
            other = at + pick(run, removed - at)
            if state.clients[row[other]].load > state.clients[row[chosen]].load:
                chosen = other
        row[at], row[chosen] = row[chosen], row[at]
        insert(state, row[at], avoid)
    for at in range(min(run.journal_size, len(row))):
        index = state.lists[JOURNAL, at]
        rank = state.lists[JOURNAL_TO, at]
        if index >= 0 and rank < state.clients[index].length:
            left = as_int(state.near[index, rank].site)
            if state.sites[left].mark != run.kicks + 1:
                state.sites[left].mark = run.kicks + 1
                activate_nearer_clients(state, left)


@part
def _undo(state: State) -> None:
    run = state.run[0]
    if run.journal_size <= state.lists.shape[1]:
        for at in range(run.journal_size - 1, -1, -1):
            index = state.lists[JOURNAL, at]
            where = state.lists[JOURNAL_TO, at]
            if index >= 0:
                place(state, index, where)
            else:
                switch(state, where, state.sites[where].slot < 0)
        commit(state)


@step
def _descend_from_all(state: State) -> None:
    run = state.run[0]
    for index in range(len(state.clients)):
        place(state, index, state.clients[index].rank)
        enqueue(state, state.clients[index], index)
    for slot in range(run.open):
        add_load(state, state.opened[slot], 0.0, 0)
    reprice_stations(state)
    descend(state)
    commit(state)
    sum_afresh(state)
    keep_if_best(state, YES)


@kernel
def search(whole: State, work: int, temperature: float) -> None:
    """Descend from the present plan, then ruin and recreate for `work` units while the temperature falls to 0."""
    state = by_reference(whole)
    run = state.run[0]
    started = run.work
    keep_if_best(state, YES)
    _descend_from_all(state)
    while progress(state, started, max(work, 1)) < 1:
        before = total_cost(run)
        run.journal_size = 0
        run.work += WORK_A_KICK
        removed, avoid = _ruin(state)
        _recreate(state, removed, avoid)
        descend(state)
        commit(state)
        keep_if_best(state, YES)
        if not accepts(run, before, temperature * (1 - progress(state, started, work))):
            _undo(state)
        if review_penalty(state):
            _descend_from_all(state)
