"""What a move costs: from cheap, rough steps to the exact figure."""

import math

from solvers.operators.annealing.kernels.redirecting import descend, kick
from solvers.operators.annealing.kernels.resizing import resize_touched
from solvers.runtime.kernels.jit import NO, NONE, YES, as_int, hot_step, step
from solvers.runtime.kernels.randomness import chance
from solvers.search.kernels.assignment import estimate_loads, finish_loads
from solvers.search.kernels.moves import apply_changes, begin_move, exact_cost, layout_cost, settled_cost
from solvers.search.kernels.rows import add_least_coverage, add_traffic, hoped_for_cost, rows_cost
from solvers.search.kernels.state import ADDS, REMOVES, SHIFTED, SIZED, UNSIZED, State

_WORK_A_MOVE = 60
_HOLD_ODDS = 0.3
"""That a move's own designs stand, while its neighbours are sized anew."""
# The slack of a sort of move rises by this factor when a rough price was too high by more, and else falls by this.
_SLACK_RISE = 1.1
_SLACK_FALL = 1.0005
_NEEDLESS_SIZING_ODDS = 0.1
"""With no queues, redirecting clients is nearly always cheaper than a larger design, so sizing is seldom tried."""


@hot_step
def _price_by_choice(state: State, sort: int, threshold: float) -> tuple[float, bool]:
    run = state.run[0]
    if len(state.clients):
        add_least_coverage(state)
        add_traffic(state, YES)
    cost = rows_cost(state, NO) + run.penalty * run.violation_change
    if run.is_strict and cost > run.penalty / 100:
        return math.inf, NO
    cost += estimate_loads(state)
    if cost - (sort > 0) * run.penalty * run.layout > threshold:
        return cost, NO
    cost += layout_cost(state) if sort else 0.0
    if cost > threshold:
        return cost, NO
    finish_loads(state)
    return exact_cost(state), YES


@step
def _rough_cost(state: State, is_sized: bool) -> float:
    """With nothing for what the loads cost, and with every touched station's violation taken as mended."""
    run = state.run[0]
    add_traffic(state, YES)
    violation = run.violation_change + run.layout_after - run.layout
    for at in range(run.touched_stations if run.violators else 0):
        violation -= state.site_years[state.touched_stations[at]].violation
    return (rows_cost(state, YES) if is_sized else hoped_for_cost(state)) + run.penalty * violation


@step
def _lacks_room(state: State) -> bool:
    """Whether the move takes a year's capacity, in all, further below its visits."""
    for year in state.years:
        row = state.rows[year.capacity_row]
        if year.capacity_row and row.change > 0 and row.total + row.change > row.limit:
            return True
    return False


@hot_step
def _price_kick(state: State) -> float:
    run = state.run[0]
    kick(state)
    if run.resizes or chance(run) < 1 / 2:
        descend(state, run.kicked, YES)
        if (run.resizes and run.has_queues and resize_touched(state)) or chance(run) < 1 / 2:
            descend(state, NONE, YES)
    return settled_cost(state)


@step
def _learn_slack(state: State, stage: int, sort: int, error: float) -> None:
    slack = state.slack[stage, sort]
    least = state.run[0].kick_temperature
    state.slack[stage, sort] = max(_SLACK_RISE * slack, least) if error > slack else slack / _SLACK_FALL


@hot_step
def _redirect(state: State, sort: int, threshold: float) -> tuple[float, bool]:
    """Returns the rough price after the first shifts, and whether it was low enough to go on."""
    run = state.run[0]
    descend(state, NONE, run.has_queues)
    rough = _rough_cost(state, YES)
    if not run.has_queues:
        if rough - state.slack[SHIFTED, sort] > threshold:
            return rough, NO
        descend(state, NONE, YES)
    if (run.has_queues or chance(run) < _NEEDLESS_SIZING_ODDS) and resize_touched(state):
        descend(state, NONE, YES)
    return rough, YES


@hot_step
def _price_whole_points(state: State, sort: int, threshold: float) -> tuple[float, bool]:
    """The touched stations are sized anew; and, where the plan may, their clients are sent elsewhere.

    A rough price is allowed the error that its sort of move has lately shown.
    """
    run = state.run[0]
    layout_cost(state)
    packs = run.redirects and not run.has_queues
    sizes_first = run.resizes and (not packs or _lacks_room(state) or chance(run) < _NEEDLESS_SIZING_ODDS)
    for at in range(run.changes if packs or chance(run) < _HOLD_ODDS else 0):
        state.site_years[state.changes[at].index].held_in = run.move
    # No rough price knows the least coverage.
    threshold = math.inf if state.years[0].end_district else threshold
    stage = as_int(UNSIZED if sizes_first else SIZED)
    first = _rough_cost(state, not sizes_first)
    if first - state.slack[stage, sort] > threshold:
        return first, NO
    if sizes_first:
        resize_touched(state)
    if _lacks_room(state) and run.best_violation == 0:
        return math.inf, NO
    if packs and sizes_first and _rough_cost(state, YES) - state.slack[SIZED, ADDS | REMOVES] > threshold:
        return _rough_cost(state, YES), NO
    second = first
    if run.redirects and run.resizes:
        second, goes_on = _redirect(state, sort, threshold)
        if not goes_on:
            return second, NO
    cost = settled_cost(state)
    if cost < math.inf:
        _learn_slack(state, stage, sort, first - cost)
        _learn_slack(state, as_int(SHIFTED), sort, second - cost)
    return cost, YES


@step
def price_move(state: State, threshold: float) -> tuple[float, bool]:
    """What the move in `changes` costs, penalties included, and whether that figure is exact.

    Pricing goes from cheap steps to dear ones, and ends with a rough figure once that is above `threshold`.
    """
    state.run[0].work += _WORK_A_MOVE
    begin_move(state)
    sort = apply_changes(state)
    if not state.run[0].goes_whole:
        return _price_by_choice(state, sort, threshold)
    if state.run[0].kicked >= 0:
        return _price_kick(state), YES
    return _price_whole_points(state, sort, threshold)
