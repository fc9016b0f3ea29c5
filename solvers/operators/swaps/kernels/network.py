"""Which stations hold the network together, so that a move that would cut it is known at a glance."""

from typing import Any

from solvers.operators.swaps.kernels.state import State
from solvers.runtime.kernels.jit import NONE, as_int, hot_step, step


@step
def map_network(state: State) -> None:
    """A depth-first search over the links between open stations (Hopcroft and Tarjan).

    Each station gets the first station of its `part`; when it was `entered` and `left`; and the `lowest` time of entry
    that it and those below it have a link to.
    """
    run = state.run[0]
    sites = state.sites
    for slot in range(run.open):
        sites[state.opened[slot]].entered = 0
    clock = 0
    run.parts = 0
    for slot in range(run.open):
        root = state.opened[slot]
        if sites[root].entered:
            continue
        run.parts += 1
        sites[root].parent = NONE
        index = root
        while index >= 0:
            site = sites[index]
            if not site.entered:
                clock += 1
                site.entered = site.lowest = clock
                site.part = root
                site.next_link = state.link_start[index]
                run.work += 10 + (state.link_start[index + 1] - site.next_link) // 2
            below = _next_unvisited(state, index, site)
            if below >= 0:
                sites[below].parent = index
                index = below
            else:
                site.left = clock
                index = site.parent
                if index >= 0:
                    sites[index].lowest = min(sites[index].lowest, site.lowest)


@hot_step
def _next_unvisited(state: State, index: int, site: Any) -> int:
    for at in range(site.next_link, state.link_start[index + 1]):
        other = state.sites[state.links[at]]
        if other.slot >= 0:
            if not other.entered:
                site.next_link = at + 1
                return as_int(state.links[at])
            site.lowest = min(site.lowest, other.entered)
    return NONE


@hot_step
def _links_within(state: State, facility: int, first: int, last: int) -> int:
    """How many stations it is linked to that were entered from the one time to the other."""
    count = 0
    for at in range(state.link_start[facility], state.link_start[facility + 1]):
        other = state.sites[state.links[at]]
        count += other.slot >= 0 and first <= other.entered <= last
    state.run[0].work += 5 + (state.link_start[facility + 1] - state.link_start[facility]) // 2
    return count


@step
def stays_linked(state: State, opening: int, closing: int) -> bool:
    """Whether a network that is in one part still is after this move. Either may be -1."""
    run = state.run[0]
    links = _links_within(state, opening, 1, run.open) if opening >= 0 else 0
    if closing < 0:
        return links > 0
    site = state.sites[closing]
    if opening >= 0:
        links -= _links_within(state, opening, site.entered, site.entered)
    # Without it, the network falls into the branches that hang on it alone, and the rest.
    branches = 0
    rest = run.open - 1
    for at in range(state.link_start[closing], state.link_start[closing + 1]):
        below = state.sites[state.links[at]]
        if below.slot >= 0 and below.parent == closing and below.lowest >= site.entered:
            branches += 1
            rest -= below.left - below.entered + 1
            if opening >= 0:
                into_branch = _links_within(state, opening, below.entered, below.left)
                links -= into_branch
                if not into_branch:
                    return False
    if opening < 0:
        return branches + (rest > 0) <= 1
    return rest == 0 or links > 0
