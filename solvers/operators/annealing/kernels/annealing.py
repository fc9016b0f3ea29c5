"""Simulated annealing. The temperature follows a falling share of uphill moves, so it needs no scale of costs."""

import math

from evplanner.arrays import TINY, Floats, Ints
from solvers.operators.annealing.kernels.pricing import price_move
from solvers.operators.annealing.kernels.proposals import propose
from solvers.operators.annealing.kernels.redirecting import descend
from solvers.operators.annealing.kernels.resizing import resize_touched
from solvers.operators.annealing.kernels.turns import pass_turn
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NO, NONE, YES, kernel, part
from solvers.runtime.kernels.randomness import chance
from solvers.search.kernels.moves import (
    begin_move,
    commit_move,
    keep_if_best,
    load_best,
    refresh,
    settled_cost,
    start_empty,
    undo_move,
)
from solvers.search.kernels.rows import release_limits, review_multipliers, sample_steps, set_row_penalties
from solvers.search.kernels.state import State
from solvers.search.kernels.stations import touch_station

_LAST_UPHILL_SHARE = 1e-3
# The temperature's logarithm falls by at least this much for each uphill move that is taken.
_LEAST_COOLING = 0.02
# Temperatures are in mean steps of the objective. A rise below the least is a tie, and tells nothing.
_FIRST_TEMPERATURE = 0.02
_LEAST_TEMPERATURE = 1e-5
_LEAST_STEP = 1e-30
# With tight capacities most moves fail at any temperature, so there it also falls under a ceiling. Kicks get this
# share of the uphill moves that others do.
_FIRST_HOTTEST = 0.1
_LAST_HOTTEST = 0.002
_UPHILL_KICKS = 0.3

# The first moves are all priced in full, to learn the size of a step; later ones with odds of so many over the number
# of stations. That also lets through a good move whose rough price misleads.
_FIRST_MOVES = 32
_FULL_PRICE_STATIONS = 1.0
_FULL_PRICE_STATIONS_IF_DIRECTED = 0.2
_LEAST_FULL_PRICE_ODDS = 0.002

# Prices and penalties are reviewed after so many moves, and one more for so many sites.
_MOVES_A_REVIEW = 32
_SITES_A_MOVE = 4
_MOST_MOVES_IF_RELEASING = 1000
_REVIEWS_A_REFRESH = 16
# The penalty's rise while a limit is broken, and its fall while none is. Directing gains by being over more often.
_PENALTY_PACES = (1.15, 1.05)
_PENALTY_PACES_IF_DIRECTED = (1.05, 1.15)
_MOST_PENALTY = 1e9
_WORK_A_PROPOSAL = 20
# Each limit on a total is broken for this share of the time at first. In the end, about one of them all is.
_FIRST_BROKEN_SHARE = 0.7
# In mean steps of the objective: what breaking a limit costs in the strict end, and where totals give way.
_STRICT_PENALTY = 1e6
_ELASTIC_PENALTY = 30.0
# From an empty plan, the first queues cost so much that prices learnt then would take most of the run to unlearn.
# So totals are free at first, for up to this share of the work, and the size of a step is soon forgotten.
_MOST_FREE = 0.15
_SAMPLES_WHILE_FREE = 3.0
_EJECTION_PENALTY = 30.0
"""For a unit of violation, in mean costs of a station with its trips."""
_SETTLING_FROM = 0.5
"""From this share of the work on, money no longer passes between uses in large steps."""
_FIRST_SOFTNESS = 0.05
_LAST_SOFTNESS = 1e-3


@part
def _review(state: State, progress: float, reviews_limits: bool) -> None:
    run = state.run[0]
    scale = max(state.rows[0].step, _LEAST_STEP)
    if run.temperature == 0:
        run.temperature = _FIRST_TEMPERATURE * scale
        run.penalty = max(run.penalty, scale)
    if run.directed and not run.redirects and progress >= run.redirects_from:
        run.redirects = True
        run.penalty = min(run.penalty, scale)
    hottest = _FIRST_HOTTEST * (_LAST_HOTTEST / _FIRST_HOTTEST) ** progress if run.redirects else 1.0
    run.temperature = min(max(run.temperature, _LEAST_TEMPERATURE * scale), hottest * scale)
    run.kick_temperature = min(max(run.kick_temperature, _LEAST_TEMPERATURE * scale), run.temperature)
    run.softness = _FIRST_SOFTNESS * (_LAST_SOFTNESS / _FIRST_SOFTNESS) ** progress
    if progress >= run.strict_from and run.best_violation == 0 and not run.is_strict:
        run.is_strict = True
        run.penalty = _STRICT_PENALTY * scale
        set_row_penalties(state, run.penalty)
        load_best(state)
    elif run.free_reviews and progress < _MOST_FREE and not run.is_strict:
        run.free_reviews -= run.violators == 0
        state.rows[0].samples = min(state.rows[0].samples, _SAMPLES_WHILE_FREE)
    elif run.is_elastic and not run.is_strict:
        set_row_penalties(state, _ELASTIC_PENALTY * scale)
    elif not run.is_strict and reviews_limits:
        last_share = min(1 / max(run.limit_rows, 1), _FIRST_BROKEN_SHARE)
        review_multipliers(state, _FIRST_BROKEN_SHARE * (last_share / _FIRST_BROKEN_SHARE) ** progress)
    if not run.is_strict:
        rise, fall = _PENALTY_PACES_IF_DIRECTED if run.redirects else _PENALTY_PACES
        run.penalty *= rise if run.violators or run.layout else 1 / fall
        run.penalty = min(max(run.penalty, run.temperature), _MOST_PENALTY * scale)


@part
def _try_move(state: State, uphill_share: float) -> None:
    run = state.run[0]
    is_learning = run.moves <= _FIRST_MOVES
    stations = _FULL_PRICE_STATIONS_IF_DIRECTED if run.redirects else _FULL_PRICE_STATIONS
    in_full = is_learning or chance(run) < max(stations / (run.open + 1), _LEAST_FULL_PRICE_ODDS)
    is_kick = run.kicked >= 0
    threshold = -(run.kick_temperature if is_kick else run.temperature) * math.log(chance(run) + TINY)
    cost, is_exact = price_move(state, math.inf if in_full else threshold)
    sample_steps(state, in_full and is_exact and not is_kick)
    is_taken = is_exact and cost <= threshold and not is_learning
    if is_taken:
        commit_move(state)
        keep_if_best(state)
    else:
        undo_move(state)
    if _LEAST_TEMPERATURE * state.rows[0].step < cost < math.inf and not is_learning:
        if is_kick:
            run.kick_temperature *= 1 + _LEAST_COOLING * (uphill_share * _UPHILL_KICKS - is_taken)
        else:
            run.expected_uphill += uphill_share
            cooling = max(_LEAST_COOLING, 1 / (2 + run.expected_uphill))
            run.temperature *= 1 + cooling * (uphill_share - is_taken)


@kernel
def anneal(whole: State, work: int, first_uphill_share: float) -> None:
    """From the plan in `best_option`, for `work` units or until the signal reaches 1. The best plan is left there."""
    state = by_reference(whole)
    run = state.run[0]
    start_empty(state)
    load_best(state)
    released_by = run.released_by
    run.released_by = 0.0
    keep_if_best(state)
    run.released_by = released_by
    started = run.work
    reviews = 0
    reviews_limits = pass_turn(state, NO) if len(state.scales) else YES
    next_review = _FIRST_MOVES
    uphill_share = first_uphill_share
    while len(state.sites):
        progress = max((run.work - started) / max(work, 1), state.signal[0])
        if progress >= 1:
            break
        run.moves += 1
        if run.released_by and (run.moves % _MOVES_A_REVIEW == 0 or progress >= run.released_by):
            release_limits(state, min(progress / run.released_by, 1.0))
            run.released_by *= progress < run.released_by
        if run.moves >= next_review:
            _review(state, progress, reviews_limits)
            uphill_share = first_uphill_share * (_LAST_UPHILL_SHARE / first_uphill_share) ** progress
            if reviews % _REVIEWS_A_REFRESH == 0 and not (reviews and run.released_by and len(state.sockets.places)):
                refresh(state)
                keep_if_best(state)
            reviews += 1
            if len(state.scales):
                reviews_limits = pass_turn(state, progress > _SETTLING_FROM)
            period = _MOVES_A_REVIEW + (len(state.focus) or run.end_site - run.first_site) // _SITES_A_MOVE
            period = min(period, _MOST_MOVES_IF_RELEASING) if run.released_by else period
            next_review = run.moves + period if run.moves else _FIRST_MOVES
        run.work += _WORK_A_PROPOSAL
        propose(state)
        if run.changes or run.kicked >= 0:
            _try_move(state, uphill_share)
    if run.released_by:
        release_limits(state, 1.0)
        run.released_by = 0.0
    keep_if_best(state)


@kernel
def eject(whole: State) -> None:
    """From the plan in `best_option`, redirect the clients around each station in turn, where that gains."""
    state = by_reference(whole)
    run = state.run[0]
    start_empty(state)
    load_best(state)
    keep_if_best(state)
    run.penalty = _EJECTION_PENALTY * max(abs(state.rows[0].total), _LEAST_STEP) / max(run.open, 1)
    for row in state.rows:
        row.step = abs(row.limit) / max(run.open, 1) if row.is_limit else 0.0
    set_row_penalties(state, run.penalty)
    run.changes = 0
    for index in range(len(state.site_years)):
        if state.site_years[index].head >= 0 and state.signal[0] < 1:
            begin_move(state)
            touch_station(state, index)
            descend(state, NONE, YES)
            if resize_touched(state):
                descend(state, NONE, YES)
            if settled_cost(state) < 0:
                commit_move(state)
                keep_if_best(state)
            else:
                undo_move(state)


@kernel
def walk(whole: State, steps: int, options: Ints, sites: Ints, totals: Floats) -> None:
    """Draw moves, and make every other one. After each, note each site's option, client's site and row's total.

    The tests hold these totals, which come of incremental updates alone, against the evaluator's.
    """
    state = by_reference(whole)
    start_empty(state)
    load_best(state)
    for at in range(steps):
        propose(state)
        price_move(state, math.inf)
        if chance(state.run[0]) < 1 / 2:
            commit_move(state)
        else:
            undo_move(state)
        for site in range(len(state.site_years)):
            options[at, site] = state.site_years[site].option
        for client in range(len(state.clients)):
            sites[at, client] = state.trips.near[state.clients[client].trip].site
        for row in range(len(state.rows)):
            totals[at, row] = state.rows[row].total
