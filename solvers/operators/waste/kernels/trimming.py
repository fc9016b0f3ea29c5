"""Trying each way to build less: a station, or one of its chargers, goes or waits until after some year."""

from evplanner.arrays import Floats, Ints
from solvers.problem.kernels.designs import CLOSED, may_grow
from solvers.problem.kernels.queues import peak_wait
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NO, YES, as_int, kernel, step
from solvers.search.kernels.assignment import estimate_loads
from solvers.search.kernels.moves import (
    apply_changes,
    begin_move,
    commit_move,
    layout_cost,
    load_best,
    settled_cost,
    start_empty,
    undo_move,
)
from solvers.search.kernels.rows import breaks_a_row
from solvers.search.kernels.state import State

# The parts that can be cut, before the columns of `Growth.smaller`.
_WHOLE_STATION = -2
_ALL_BUT_THE_CHEAPEST = -1


@step
def _draw_cut(state: State, site: int, last_year: int, part: int) -> bool:
    """Fill `changes`, so that up to this year the site lacks one `part`.

    False if it has no such part, or may not be without it.
    """
    run = state.run[0]
    run.changes = 0
    later = as_int(CLOSED)
    for year in range(last_year, -1, -1):
        index = year * len(state.sites) + site
        option = state.site_years[index].option
        if option == CLOSED or (run.changes and may_grow(state.designs, state.growth, option, later)):
            break
        later = as_int(CLOSED)
        if part == _ALL_BUT_THE_CHEAPEST:
            later = state.growth.site_kinds[state.sites[site].kind].start
            if later == option or state.designs.options[later].service != state.designs.options[option].service:
                return NO
        elif part != _WHOLE_STATION:
            design = state.growth.smaller[state.designs.options[option].design, part]
            later = as_int(state.growth.option_of[state.sites[site].kind, design] if design >= 0 else CLOSED)
        if later == CLOSED and (state.sites[site].forced or (part != _WHOLE_STATION and not run.changes)):
            return NO
        state.changes[run.changes].index = index
        state.changes[run.changes].option = later
        run.changes += 1
    following = (last_year + 1) * len(state.sites) + site
    if run.changes and following < len(state.site_years):
        return may_grow(state.designs, state.growth, state.changes[0].option, state.site_years[following].option)
    return run.changes > 0


@step
def _does_no_harm(state: State) -> bool:
    """Price the move in `changes`. It must break no row, add no violation, and keep within the peak wait."""
    run = state.run[0]
    begin_move(state)
    apply_changes(state)
    estimate_loads(state)
    settled_cost(state)
    if breaks_a_row(state) or run.violation_change > 0:
        return NO
    for at in range(run.touched_stations):
        site = state.site_years[state.touched_stations[at]]
        peak_hours = state.classes[state.sites[site.site].use].peak_hours
        if site.option_after != CLOSED and peak_hours >= 0:
            design = state.designs.designs[state.designs.options[site.option_after].design]
            if peak_wait(state.designs.queue, design, site.load_after) > peak_hours:
                return NO
    layout_cost(state)
    return YES if run.layout_after <= run.layout else NO


@kernel
def load(whole: State) -> None:
    """Go to the plan in `best_option` and `best_site`, so that the rows have their totals."""
    state = by_reference(whole)
    start_empty(state)
    load_best(state)


@kernel
def trim(whole: State, sites: Ints, capped: Ints, slack: Floats, found: Ints) -> int:
    """Make each cut at these sites that does no harm, and return how many there were.

    A cut may raise each of the rows `capped` by its `slack`.
    Where `found` has rows, no cut is made. Each is listed there instead: its site, and that site's option in each year.
    """
    state = by_reference(whole)
    years = len(state.years)
    count = 0
    for site in sites:
        for part in range(_WHOLE_STATION, state.growth.smaller.shape[1]):
            year = years - 1
            while year >= 0 and (count < len(found) or not len(found)):
                if not _draw_cut(state, site, year, part):
                    year -= 1
                    continue
                for at in range(len(capped)):
                    state.rows[capped[at]].limit = state.rows[capped[at]].total + slack[at]
                is_harmless = _does_no_harm(state)
                if is_harmless and not len(found):
                    commit_move(state)
                else:
                    for each in range(years if is_harmless else 0):
                        found[count, 0] = site
                        found[count, 1 + each] = state.site_years[each * len(state.sites) + site].option_after
                    undo_move(state)
                    year -= 1
                count += is_harmless
    return count
