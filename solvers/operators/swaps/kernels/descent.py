"""Local search under nearest assignment: the best move at each queued facility, until none gains."""

import math
from typing import Any

from solvers.operators.swaps.kernels.moves import closing_loss, move, price, scan, scan_nothing
from solvers.operators.swaps.kernels.state import SCANNED, State, dequeue, is_feasible, may_close, may_open, noise
from solvers.operators.swaps.kernels.whole_plan import commit
from solvers.runtime.kernels.jit import NONE, hot_step, part, step

# The remembered error of an estimate fades by this factor with each move that is priced in full.
_SLACK_DECAY = 0.998
# Of a facility's four partners, the last is "close nothing".
_OPEN_ALONE = 3


@hot_step
def _find_least_missed(state: State) -> None:
    """The station that is cheapest to close: the partner for a swap across the map, where a limit calls for one."""
    run = state.run[0]
    least = math.inf
    run.least_missed = NONE
    if run.open == run.most or len(state.totals) or run.open == run.fewest:
        for slot in range(run.open):
            site = state.sites[state.opened[slot]]
            if not site.forced and site.loss - site.empty_cost < least:
                run.least_missed = state.opened[slot]
                least = site.loss - site.empty_cost
        run.work += 2 * run.open


@hot_step
def best_partners(state: State) -> tuple[int, int]:
    """The two stations that the scanned facility would best replace, by a quick estimate. Either may be -1."""
    run = state.run[0]
    best = NONE
    next_best = NONE
    least = math.inf
    next_least = math.inf
    for at in range(run.scanned):
        station = state.lists[SCANNED, at]
        site = state.sites[station]
        estimate = closing_loss(run, site) - site.empty_cost
        if estimate < next_least and may_close(state, station):
            next_best = station
            next_least = estimate
            if estimate < least:
                best, next_best = next_best, best
                least, next_least = next_least, least
    return best, next_best


@hot_step
def _slack(run: Any, opening: int, closing: int) -> float:
    if opening < 0:
        return run.close_slack
    return run.open_slack if closing < 0 else run.swap_slack


@hot_step
def _set_slack(run: Any, opening: int, closing: int, slack: float) -> None:
    if opening < 0:
        run.close_slack = slack
    elif closing < 0:
        run.open_slack = slack
    else:
        run.swap_slack = slack


@part
def _change_if_promising(state: State, opening: int, closing: int, gain: float, to_beat: float) -> float:
    """A move's change of cost, or infinity where a quick estimate says that it cannot be below `to_beat`.

    The estimate is blind to what loads cost, so it is allowed the error that estimates of its sort have lately shown.
    """
    run = state.run[0]
    trips = -gain
    estimate = -gain + (state.sites[opening].empty_cost if opening >= 0 else 0.0)
    if closing >= 0:
        loss = closing_loss(run, state.sites[closing])
        trips += loss
        estimate += loss - state.sites[closing].empty_cost
    slack = _slack(run, opening, closing)
    relief = 0.0 if is_feasible(run) else run.penalty * (run.violation + run.plan_violation)
    if estimate - slack - relief >= to_beat:
        return math.inf
    local_change, change = price(state, opening, closing, trips, to_beat)
    _set_slack(run, opening, closing, max(_SLACK_DECAY * slack, estimate - local_change if relief == 0 else 0.0))
    return change


@step
def descend(state: State, local_only: bool) -> None:
    """Look at queued facilities until none has an improving move. `local_only` allows only swaps with a neighbour."""
    run = state.run[0]
    _find_least_missed(state)
    while run.queue_size:
        facility = dequeue(state)
        site = state.sites[facility]
        site.queued = False
        if state.signal[0] >= 1:
            continue
        opening = NONE
        gain = 0.0
        partners = (facility, NONE, NONE, NONE)
        may_open_alone = False
        if site.slot >= 0:
            if local_only or site.forced or run.open <= run.fewest:
                continue
            scan_nothing(run)
        elif may_open(state, facility):
            opening = facility
            gain = scan(state, facility)
            first, second = best_partners(state)
            partners = (first, second, NONE if local_only else run.least_missed, NONE)
            may_open_alone = not local_only and run.open < run.most
        else:
            continue

        best = -noise(run)
        best_closing = NONE
        has_gain = False
        for option in range(len(partners)):
            closing = partners[option]
            if closing >= 0 or (option == _OPEN_ALONE and may_open_alone):
                change = _change_if_promising(state, opening, closing, gain, best)
                if change < best:
                    best = change
                    best_closing = closing
                    has_gain = True
        if has_gain:
            move(state, opening, best_closing)
            commit(state)
            _find_least_missed(state)
