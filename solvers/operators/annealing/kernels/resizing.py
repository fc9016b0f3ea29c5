"""Sizing the stations anew whose loads a move has changed, such that none shrinks from year to year."""

from solvers.problem.kernels.designs import CLOSED, may_grow
from solvers.runtime.kernels.jit import as_int, hot_step, step
from solvers.search.kernels.rows import built_change, limit_cost, set_option_after
from solvers.search.kernels.state import State
from solvers.search.kernels.stations import cost_after, cost_at, touch_station

ROUNDING = 1e-10
"""A gain counts from this share of the costs that it is the difference of."""
# One station's room may come free only after another has shrunk.
_MOST_PASSES = 3
_MOST_STEPS = 1000


@hot_step
def _years_that_follow(state: State, index: int, option: int) -> tuple[int, int]:
    """The first and the last index that must take the option with this one, so that nothing shrinks."""
    sites = len(state.sites)
    first = last = index
    while first >= sites and not may_grow(
        state.designs, state.growth, state.site_years[first - sites].option_after, option
    ):
        first -= sites
    while last + sites < len(state.site_years):
        if may_grow(state.designs, state.growth, option, state.site_years[last + sites].option_after):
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
            state.rows[term.row].resizing += built_change(state, term, site.option_after, option)
    for index in range(first, last + 1, len(state.sites)):
        site = state.site_years[index]
        state.run[0].work += 6 * (terms.start[site.terms + 1] - terms.start[site.terms])
        for at in range(terms.start[site.terms], terms.start[site.terms + 1]):
            row = state.rows[terms.entries[at].row]
            if row.resizing:
                change = limit_cost(row, row.total + row.change, row.resizing) if row.is_limit else row.resizing
                cost += row.price * row.resizing if row.is_limit and row.follows_loads else change
                size += abs(change)
                row.resizing = 0.0
    return cost < -ROUNDING * size


@step
def _resize(state: State, index: int) -> bool:
    """Step from design to similar design while that gains. False if none does."""
    growth = state.growth
    options = state.designs.options
    site = state.site_years[index]
    steps = 0
    slot = 0
    failures = 0
    came_from = as_int(CLOSED)
    while failures < growth.similar.shape[1] and steps < _MOST_STEPS:
        option = as_int(growth.option_of[site.kind, growth.similar[options[site.option_after].design, slot]])
        failures += 1
        if option != CLOSED and option != came_from and options[option].service == state.offers[index]:
            first, last = _years_that_follow(state, index, option)
            if _gains(state, first, last, option):
                came_from = site.option_after
                for each in range(first, last + 1, len(state.sites)):
                    touch_station(state, each)
                    set_option_after(state, each, option)
                steps += 1
                failures = 0
        slot = (slot + 1) % growth.similar.shape[1]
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
