"""Drawing a move at random: a station is opened, closed, resized, moved or retimed, and at times a second with it."""

import math

from solvers.problem.kernels.designs import CLOSED, may_grow
from solvers.runtime.kernels.jit import NO, NONE, YES, as_int, hot_step, step
from solvers.runtime.kernels.randomness import chance, pick
from solvers.search.kernels.pulls import cost_if_added, take_out
from solvers.search.kernels.rows import built_change
from solvers.search.kernels.state import State
from solvers.search.kernels.trips import station_of

# Moves are drawn among so many sites that lie together, whose points then stay in the processor's cache. This window
# slides on by one site with these odds.
_WINDOW = 256
_SLIDE_ODDS = 0.25
_TRIES = 12
_OPEN_ODDS = 0.25
# For a station that stands: up to the first draw it closes, up to the second it is resized, and beyond it moves.
_CLOSES = 0.1
_IS_RESIZED = 0.45
_FAR_ODDS = 0.1
# With several years, a station first gets these odds of opening in another, and of trading years with a neighbour.
_RETIME_ODDS = 0.15
_TRADE_ODDS = 0.07
# Where visits are worth having, a station that moves looks at so many sites first, with these odds.
_SITES_A_SCAN = 24
_SCAN_ODDS = 0.5
_RESIZE_ON_THE_WAY_ODDS = 0.3
_ANY_OPTION_ODDS = 0.15
_FURTHER_STEP_ODDS = 0.3
# A second change lets one station make way for another, or hands it money where no limit may be broken.
_SECOND_ODDS = 0.2
_SECOND_ODDS_IF_STRICT = 0.7
_SECOND_NEARBY_ODDS = 0.7
_SECOND_NEARBY_ODDS_IF_STRICT = 0.3
# Where points go whole: that the stations around a move are sized anew, and that a directed move kicks a client.
_RESIZING_ODDS = 0.9
_KICK_ODDS = 0.2
_DRAWS_FOR_A_VIOLATOR = 8
_DRAWS_FOR_A_USE = 200


@hot_step
def _near_site(state: State, site: int) -> int:
    """More often one of the nearest."""
    run = state.run[0]
    if state.near.shape[1] == 0:
        return pick(run, len(state.sites))
    return as_int(state.near[site, as_int(chance(run) * chance(run) * state.near.shape[1])])


@step
def _any_station(state: State) -> int:
    """One of the open sites, of which there must be some. It is of the use whose turn it is, if one is soon found."""
    run = state.run[0]
    index = state.opened[pick(run, run.open)]
    for _ in range(_DRAWS_FOR_A_USE):
        if run.first_site <= index < run.end_site:
            break
        index = state.opened[pick(run, run.open)]
    return index


@step
def _find_site(state: State, around: int, is_open: bool) -> int:
    """An open or a closed site that the move does not change yet: near `around`, or with NONE in the window."""
    run = state.run[0]
    sites = run.end_site - run.first_site
    for attempt in range(_TRIES * (2 if is_open else 1)):
        if around >= 0:
            index = _near_site(state, around)
        elif len(state.focus) and not (run.changes and run.is_strict):
            index = state.focus[pick(run, len(state.focus))]
        elif is_open and run.open and (len(state.sites) <= _WINDOW or attempt >= _TRIES - 1):
            index = _any_station(state)
        else:
            index = run.first_site + (run.cursor + pick(run, min(_WINDOW, sites))) % sites
        is_free = (state.sites[index].slot >= 0) == is_open and not state.sites[index].barred
        for at in range(run.changes if is_free else 0):
            is_free &= state.site_years[state.changes[at].index].site != index
        run.work += 4
        if is_free:
            return index
    return NONE


@step
def _option_like(state: State, site: int, model: int, differs: bool) -> int:
    """An option of this site with the design of the option `model`, or if it `differs` with a similar one."""
    run = state.run[0]
    growth = state.growth
    kind = state.sites[site].kind
    option = as_int(CLOSED)
    if model != CLOSED and not (differs and chance(run) < _ANY_OPTION_ODDS):
        design = as_int(state.designs.options[model].design)
        while differs:
            design = growth.similar[design, pick(run, growth.similar.shape[1])]
            differs = chance(run) < _FURTHER_STEP_ODDS
        option = as_int(growth.option_of[kind, design])
    if option == CLOSED:
        option = growth.site_kinds[kind].start + pick(run, growth.site_kinds[kind].end - growth.site_kinds[kind].start)
    return option


@step
def _copy_schedule(state: State, site: int, model: int) -> int:
    """Put the designs of the site `model`, as this site can have them, into `schedule`. Returns its opening year."""
    opening = len(state.years)
    before = as_int(CLOSED)
    for year in range(len(state.years)):
        option = state.site_years[year * len(state.sites) + model].option
        if option != CLOSED:
            opening = min(opening, year)
            option = _option_like(state, site, option, NO)
        before = option if may_grow(state.designs, state.growth, before, option) else before
        state.schedule[year] = before
    return opening


@step
def _set_years(state: State, first: int, last: int, option: int) -> None:
    """Put an option into these years of `schedule`, and into those beside them that could not otherwise grow."""
    schedule = state.schedule
    while first and not may_grow(state.designs, state.growth, schedule[first - 1], option):
        first -= 1
    while last + 1 < len(schedule) and not may_grow(state.designs, state.growth, option, schedule[last + 1]):
        last += 1
    for year in range(first, last + 1):
        schedule[year] = option


@step
def _resize(state: State, site: int, opening: int) -> None:
    """In one year of `schedule`; or from it on, or up to it."""
    run = state.run[0]
    last = len(state.years) - 1
    year = opening + pick(run, last + 1 - opening)
    option = _option_like(state, site, state.schedule[year], YES)
    _set_years(state, opening if chance(run) < 1 / 3 else year, last if chance(run) < 1 / 3 else year, option)


@step
def _retime(state: State, opening: int, year: int) -> None:
    """Let `schedule` open in another year."""
    for earlier in range(len(state.years)):
        state.schedule[earlier] = CLOSED if earlier < year else state.schedule[max(earlier, opening)]


@step
def _add_schedule(state: State, site: int) -> None:
    run = state.run[0]
    for year in range(len(state.years)):
        index = year * len(state.sites) + site
        if state.schedule[year] != state.site_years[index].option:
            state.changes[run.changes].index = index
            state.changes[run.changes].option = state.schedule[year]
            run.changes += 1


@hot_step
def _likeliest_target(state: State, around: int) -> int:
    """Of some closed sites, the best by a rough price in the last year for the station that the move closes."""
    index = state.changes[state.run[0].changes - 1].index
    design = state.designs.options[state.site_years[index].option].design
    station = state.stations[index]
    take_out(state)
    best = NONE
    least = math.inf
    for _ in range(_SITES_A_SCAN):
        target = _find_site(state, around, NO)
        option = as_int(state.growth.option_of[state.sites[target].kind, design] if target >= 0 else CLOSED)
        if option != CLOSED:
            there = len(state.site_years) - len(state.sites) + target
            objective = state.site_terms.entries[state.site_terms.start[state.site_years[there].terms]]
            cost = cost_if_added(state, there, station.size, station.marginal)
            cost += built_change(state, objective, as_int(CLOSED), option)
            if cost < least:
                best = target
                least = cost
    return best


@hot_step
def _open(state: State, site: int) -> None:
    """As another station is built, or otherwise."""
    run = state.run[0]
    years = len(state.years)
    if run.open:
        opening = _copy_schedule(state, site, _any_station(state))
    else:
        opening = as_int(0)
        _set_years(state, opening, years - 1, _option_like(state, site, as_int(CLOSED), NO))
    if chance(run) < 1 / 2:
        _resize(state, site, opening)
    if years > 1 and chance(run) < 1 / 2:
        _retime(state, opening, pick(run, years))
    _add_schedule(state, site)


@hot_step
def _move(state: State, site: int, opening: int, may_scan: bool) -> None:
    """After the station has been closed."""
    run = state.run[0]
    around = NONE if chance(run) < _FAR_ODDS else site
    is_scan = may_scan and state.stations[state.changes[run.changes - 1].index].marginal < 0
    target = _likeliest_target(state, around) if is_scan and chance(run) < _SCAN_ODDS else _find_site(state, around, NO)
    if target >= 0:
        _copy_schedule(state, target, site)
        if chance(run) < _RESIZE_ON_THE_WAY_ODDS:
            _resize(state, target, opening)
        if len(state.years) > 1 and chance(run) < _RETIME_ODDS:
            _retime(state, opening, pick(run, len(state.years)))
        _add_schedule(state, target)


@hot_step
def _trade(state: State, site: int) -> None:
    """Two stations take each other's years and designs."""
    other = _find_site(state, site if chance(state.run[0]) < _SECOND_NEARBY_ODDS else NONE, YES)
    if other >= 0 and other != site and not state.sites[other].forced:
        for one, model in ((site, other), (other, site)):
            _copy_schedule(state, one, model)
            _add_schedule(state, one)


@step
def _add_simple_move(state: State, around: int) -> None:
    run = state.run[0]
    years = len(state.years)
    opens = run.open == 0 or chance(run) < _OPEN_ODDS
    index = _find_site(state, around, not opens)
    if index < 0:
        return
    if opens:
        _open(state, index)
        return
    site = state.sites[index]
    opening = _copy_schedule(state, index, index)
    timing = chance(run) if years > 1 and not site.forced else 1.0
    draw = chance(run)
    has_other_sizes = state.growth.site_kinds[site.kind].end - state.growth.site_kinds[site.kind].start > 1
    if timing < _TRADE_ODDS:
        _trade(state, index)
    elif timing < _TRADE_ODDS + _RETIME_ODDS:
        _retime(state, opening, (opening + 1 + pick(run, years - 1)) % years)
        _add_schedule(state, index)
    elif site.forced or site.wanted or (_CLOSES <= draw < _IS_RESIZED and has_other_sizes):
        _resize(state, index, opening)
        _add_schedule(state, index)
    else:
        may_scan = run.shares_visits and not run.changes and state.reach.start[index + 1] > state.reach.start[index]
        _retime(state, opening, years)
        _add_schedule(state, index)
        if draw >= _CLOSES:
            _move(state, index, opening, may_scan)


@hot_step
def _client_to_kick(state: State) -> int:
    """While limits are broken, more often a member of a station that breaks one."""
    run = state.run[0]
    index = pick(run, len(state.clients))
    for _ in range(_DRAWS_FOR_A_VIOLATOR if run.violators else 0):
        station = station_of(state, state.clients[index], as_int(state.clients[index].trip))
        if station >= 0 and state.site_years[station].violation > 0:
            break
        index = pick(run, len(state.clients))
    return index


@step
def propose(state: State) -> None:
    """Put a move into `changes` and `kicked`. It may turn out to have neither."""
    run = state.run[0]
    run.changes = 0
    run.kicked = NONE
    run.resizes = run.goes_whole and chance(run) < _RESIZING_ODDS
    if run.redirects and chance(run) < _KICK_ODDS:
        run.kicked = _client_to_kick(state)
        return
    # The first stations must be spread out: a lone one in a part that was left empty would be overloaded. And while
    # stations are fewer than windows, each must be able to reach any part of the map.
    is_spreading = (run.goes_whole and run.moves < len(state.sites)) or run.open * _WINDOW < len(state.sites)
    # Under a tight budget, money passes between two parts of a city only if the window goes from one to the other.
    is_due = run.moves_a_window > 0 and run.moves % run.moves_a_window == 0
    if len(state.sites) > _WINDOW and (is_spreading or is_due):
        run.cursor = pick(run, len(state.sites))
    elif len(state.sites) > _WINDOW and chance(run) < _SLIDE_ODDS:
        run.cursor = (run.cursor + 1) % len(state.sites)
    _add_simple_move(state, NONE)
    if run.changes and chance(run) < (_SECOND_ODDS_IF_STRICT if run.is_strict else _SECOND_ODDS):
        is_nearby = chance(run) < (_SECOND_NEARBY_ODDS_IF_STRICT if run.is_strict else _SECOND_NEARBY_ODDS)
        _add_simple_move(state, state.site_years[state.changes[0].index].site if is_nearby else NONE)
