"""Mending a network that has fallen apart, by the cheapest chains of new stations."""

import math

from solvers.operators.swaps.kernels.moves import move, scan
from solvers.operators.swaps.kernels.network import map_network
from solvers.operators.swaps.kernels.state import FRONTIER, State, enqueue, may_close, may_open
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, part, step
from solvers.runtime.kernels.randomness import chance, pick

# What a new station saves lessens its cost less than in full, since its neighbours in a chain would save the same.
# For each chain, that share and the scatter of the costs are drawn up to these.
_MOST_SHARE_SAVED = 0.8
_MOST_SCATTER = 0.3
_LONGEST_CUT = 8
_TABU_ODDS = 0.3
_GIVING_UP_ODDS = 0.05


@hot_step
def _smallest_part(state: State) -> int:
    """Its first station."""
    best = NONE
    fewest = len(state.sites)
    for slot in range(state.run[0].open):
        site = state.sites[state.opened[slot]]
        if site.parent < 0 and site.left - site.entered < fewest:
            best = state.opened[slot]
            fewest = site.left - site.entered
    return best


@hot_step
def _chain_cost(state: State, facility: int, share_saved: float, scatter: float) -> float:
    run = state.run[0]
    cost = abs(state.sites[facility].empty_cost) or run.least_penalty
    return cost * math.exp(-share_saved * max(scan(state, facility), 0.0) / cost) * (1 + scatter * chance(run))


@part
def _cheapest_chain(state: State, root: int) -> int:
    """Dijkstra's method, from this part. Returns the last facility of the chain to another part, or -1."""
    run = state.run[0]
    sites = state.sites
    frontier = state.lists[FRONTIER]
    run.shift_stamp += 1
    share_saved = _MOST_SHARE_SAVED * chance(run)
    scatter = _MOST_SCATTER * chance(run)
    size = 0
    for slot in range(run.open):
        if sites[state.opened[slot]].part == root:
            sites[state.opened[slot]].path_cost = 0.0
            frontier[size] = state.opened[slot]
            size += 1
    while size:
        nearest = 0
        for at in range(size):
            if sites[frontier[at]].path_cost < sites[frontier[nearest]].path_cost:
                nearest = at
        index = frontier[nearest]
        size -= 1
        frontier[nearest] = frontier[size]
        run.work += size + state.link_start[index + 1] - state.link_start[index]
        for at in range(state.link_start[index], state.link_start[index + 1]):
            other = as_int(state.links[at])
            site = sites[other]
            if site.slot >= 0 and site.part != root:
                return index
            if site.path_mark != run.shift_stamp and may_open(state, other):
                site.path_mark = run.shift_stamp
                site.path_cost = sites[index].path_cost + _chain_cost(state, other, share_saved, scatter)
                site.path_from = index
                frontier[size] = other
                size += 1
    return NONE


@part
def _close_part(state: State, root: int) -> bool:
    """False if some of it must stay."""
    run = state.run[0]
    is_gone = True
    for slot in range(run.open - 1, -1, -1):
        index = state.opened[slot]
        if state.sites[index].part == root:
            if may_close(state, index) and run.open > run.fewest:
                move(state, NONE, index)
            else:
                is_gone = False
    return is_gone


@part
def cut_chain(state: State) -> None:
    """Close a few stations that follow each other. A chain at full stretch can only be moved as a whole."""
    run = state.run[0]
    station = state.opened[pick(run, run.open)]
    for _ in range(2 + pick(run, _LONGEST_CUT - 1)):
        if station < 0 or run.open <= run.fewest or not may_close(state, station):
            return
        move(state, NONE, station)
        if chance(run) < _TABU_ODDS:
            state.sites[station].tabu_until = run.kicks + 1
        start = state.link_start[station]
        end = state.link_start[station + 1]
        station = NONE
        met = 0
        for at in range(start, end):
            if state.sites[state.links[at]].slot >= 0:
                met += 1
                station = as_int(state.links[at]) if pick(run, met) == 0 else station


@step
def relink(state: State) -> None:
    """Join the smallest part to another, or close it, until one is left or the count forbids. `commit` must follow."""
    run = state.run[0]
    map_network(state)
    while run.parts > 1 and state.signal[0] < 1:
        root = _smallest_part(state)
        last = _cheapest_chain(state, root) if chance(run) > _GIVING_UP_ODDS else NONE
        length = 0
        index = last
        while index >= 0 and state.sites[index].slot < 0:
            length += 1
            index = state.sites[index].path_from
        if last < 0 or run.open + length > run.most:
            if not _close_part(state, root):
                return
        else:
            for _ in range(length):
                if may_open(state, last):
                    move(state, last, NONE)
                last = state.sites[last].path_from
        map_network(state)
    for slot in range(run.open):
        enqueue(state, state.sites[state.opened[slot]], state.opened[slot])
