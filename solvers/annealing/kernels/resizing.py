"""Growth from year to year, and sizing the stations anew whose loads a move has changed."""

from typing import Any

from solvers.annealing.kernels.rows import built_change, limit_cost, set_option_after
from solvers.annealing.kernels.state import CLOSED, State
from solvers.annealing.kernels.stations import cost_after, cost_at, touch_station
from solvers.runtime.kernels.jit import as_int, hot_step, step

ROUNDING = 1e-10
"""A gain counts from this share of the costs that it is the difference of."""
# One station's room may come free only after another has shrunk.
_MOST_PASSES = 3
_MOST_STEPS = 1000


@step
def may_grow(menu: Any, before: int, after: int) -> bool:
    """The compiled twin of `Equipment.may_grow`, for options. Anything may follow an empty site."""
    if before == CLOSED:
        return True
    if after == CLOSED:
        return False
    old = menu.options[before].design
    new = menu.options[after].design
    grows = menu.level_grows[menu.level[old], menu.level[new]]
    for charger in range(menu.counts.shape[1]):
        grows &= menu.counts[old, charger] <= menu.counts[new, charger]
    return grows


@hot_step
def _years_that_follow(state: State, index: int, option: int) -> tuple[int, int]:
    """The first and the last index that must take the option with this one, so that nothing shrinks."""
    sites = len(state.sites)
    first = last = index
    while first >= sites and not may_grow(state.menu, state.site_years[first - sites].option_after, option):
        first -= sites
    while last + sites < len(state.site_years):
        if may_grow(state.menu, option, state.site_years[last + sites].option_after):
            break
        last += sites
    return first, last


@hot_step
def _gains(state: State, first: int, last: int, option: int) -> bool:
    terms = state.site_terms
    cost = 0.0
    size = 0.0
    for index in range(first, last + 1, len(state.sites)):
        site = state.site_years[index]
        size += abs(cost_after(state, index))
        cost += cost_at(state, index, option, site.load_after) - site.cost_after
        for at in range(terms.start[site.terms], terms.start[site.terms + 1]):
            term = terms.entries[at]
            state.rows[term.row].trial += built_change(state, term, site.option_after, option)
    for index in range(first, last + 1, len(state.sites)):
        site = state.site_years[index]
        state.run[0].work += 6 * (terms.start[site.terms + 1] - terms.start[site.terms])
        for at in range(terms.start[site.terms], terms.start[site.terms + 1]):
            row = state.rows[terms.entries[at].row]
            if row.trial:
                change = limit_cost(row, row.total + row.change, row.trial) if row.is_limit else row.trial
                cost += row.price * row.trial if row.is_limit and row.follows_loads else change
                size += abs(change)
                row.trial = 0.0
    return cost < -ROUNDING * size


@step
def _resize(state: State, index: int) -> bool:
    """Step from design to similar design while that gains. False if none does."""
    menu = state.menu
    site = state.site_years[index]
    steps = 0
    slot = 0
    failures = 0
    came_from = as_int(CLOSED)
    while failures < menu.similar.shape[1] and steps < _MOST_STEPS:
        option = as_int(menu.option_of[site.kind, menu.similar[menu.options[site.option_after].design, slot]])
        failures += 1
        if option != CLOSED and option != came_from and menu.options[option].service == state.offers[index]:
            first, last = _years_that_follow(state, index, option)
            if _gains(state, first, last, option):
                came_from = site.option_after
                for each in range(first, last + 1, len(state.sites)):
                    touch_station(state, each)
                    set_option_after(state, each, option)
                steps += 1
                failures = 0
        slot = (slot + 1) % menu.similar.shape[1]
    return steps > 0


@step
def resize_touched(state: State) -> bool:
    """At the rows' present prices. False if every station stays as it is."""
    run = state.run[0]
    has_changed = False
    for _ in range(_MOST_PASSES if run.is_strict or len(state.years) > 1 else 1):
        changes_again = False
        for at in range(run.touched_stations):
            site = state.site_years[state.touched_stations[at]]
            if site.option_after != CLOSED and site.held_in != run.move:
                changes_again |= _resize(state, state.touched_stations[at])
        has_changed |= changes_again
        if not changes_again:
            break
    return has_changed
