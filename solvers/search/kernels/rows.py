"""The objective and the limits on totals, under an augmented Lagrangian.

A row's limit costs max(0, multiplier + stiffness × excess)² / (2 × stiffness). So a move pays the limit's price for
what it uses, wherever in the city it is made, and the total stays close to the limit. Under that alone each row is
broken about half the time, and many would never all hold at once. So each also has a penalty, which rises as need be.
"""

import math
from typing import Any

from evplanner.arrays import TINY
from solvers.problem.kernels.costs import relative_excess
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY, LEAST_COVERAGE, TRAFFIC_COLUMNS
from solvers.runtime.kernels.jit import as_int, hot_step, step
from solvers.search.kernels.state import State

# A total that is one mean step over its limit raises the price of such a step by this many temperatures.
_STIFFNESS = 1.0
# At each review the multiplier follows the excess, of which so many steps count: by this share of the stiffness, and
# by this share of itself.
_MOST_STEPS = 3.0
_FOLLOWING = 0.3
_GROWTH = 0.003
# While it stays that far over, or so many steps under, it follows faster and faster.
_SLACK_STEPS = 0.5
_MOMENTUM_RISE = 1.5
_MOST_MOMENTUM = 20.0
_MOST_PRICE = 1e9
"""Of a mean step, in mean steps of the objective. It keeps a limit that cannot be met from overflowing."""
_FIRST_SAMPLES = 20.0
_MOST_SAMPLES = 200.0
# A penalty starts at this share of its height where the limit is only just broken. At each review, the logarithm of its
# height moves by up to so much.
_PENALTY_FOOT = 0.3
_PENALTY_PACE = 0.15


@hot_step
def add_to_row(state: State, index: int, amount: float) -> None:
    """Add to a row's `change`, and list it as touched."""
    run = state.run[0]
    row = state.rows[index]
    if row.touched_in != run.move:
        row.touched_in = run.move
        state.touched_rows[run.touched_rows] = index
        run.touched_rows += 1
    row.change += amount


@step
def clear_rows(state: State) -> None:
    """For a new move. The rows that follow the traffic are always listed."""
    run = state.run[0]
    for at in range(run.touched_rows):
        state.rows[state.touched_rows[at]].change = 0.0
    run.touched_rows = 0
    for index in range(run.traffic_rows):
        add_to_row(state, index, 0.0)
    for ledger in range(len(state.traffic_change)):
        for column in range(TRAFFIC_COLUMNS):
            state.traffic_change[ledger, column] = 0.0


@hot_step
def built_change(state: State, term: Any, before: int, after: int) -> float:
    """What going from one option to another adds to a term's row."""
    old = 0.0 if before == CLOSED else state.built[term.amounts, before]
    new = 0.0 if after == CLOSED else state.built[term.amounts, after]
    return term.factor * (new - old)


@step
def set_option_after(state: State, index: int, option: int) -> None:
    """Give a site another option in one year, and add what that builds to the rows."""
    site = state.site_years[index]
    terms = state.site_terms
    state.run[0].work += 4 * (terms.start[site.terms + 1] - terms.start[site.terms])
    for at in range(terms.start[site.terms], terms.start[site.terms + 1]):
        term = terms.entries[at]
        amount = built_change(state, term, site.option_after, option)
        if amount:
            add_to_row(state, as_int(term.row), amount)
    site.option_after = option
    site.priced_in = -1
    state.offers[index] = CLOSED if option == CLOSED else state.designs.options[option].service


@step
def add_traffic(state: State, of_trips: bool) -> None:
    """Move either the trips' or the stations' part of `traffic_change` into the rows' changes."""
    first = FIRST_TRIP_QUANTITY if of_trips else 0
    end = TRAFFIC_COLUMNS if of_trips else FIRST_TRIP_QUANTITY
    for index in range(state.run[0].traffic_rows):
        row = state.rows[index]
        if row.follows_trips if of_trips else row.follows_loads:
            for ledger in range(row.first_ledger, row.end_ledger):
                for column in range(first, end):
                    row.change += state.row_traffic[index, ledger, column] * state.traffic_change[ledger, column]
    for ledger in range(len(state.traffic_change)):
        for column in range(first, end):
            state.traffic_change[ledger, column] = 0.0


@step
def _least_coverage(state: State, year: int, moved: float) -> tuple[float, float]:
    """Of the districts, with `moved` times the rows' changes; and the same as a soft minimum."""
    districts = range(state.years[year].first_district, state.years[year].end_district)
    softness = state.run[0].softness
    least = math.inf
    for index in districts:
        least = min(least, state.rows[index].total + moved * state.rows[index].change)
    near_least = 0.0
    for index in districts:
        near_least += math.exp((least - state.rows[index].total - moved * state.rows[index].change) / softness)
    state.run[0].work += 10 * len(districts)
    return least, least - softness * math.log(near_least)


@step
def add_least_coverage(state: State) -> None:
    """Once all trips are known. A move is priced by a soft minimum, so that raising the second worst district pays."""
    for year in range(len(state.years)):
        if state.years[year].end_district:
            least, soft = _least_coverage(state, year, 0.0)
            least_after, soft_after = _least_coverage(state, year, 1.0)
            state.traffic_change[year * state.run[0].uses, LEAST_COVERAGE] = least_after - least
            softer = (soft_after - soft) - (least_after - least)
            state.run[0].softening += state.traffic_prices[year * state.run[0].uses, LEAST_COVERAGE] * softer


@hot_step
def present_price(row: Any, total: float) -> float:
    """What one more unit of a limited row costs at this total, but for its penalty."""
    return max(row.multiplier + row.stiffness * (total - row.limit), 0.0)


@hot_step
def _penalty_cost(row: Any, total: float) -> float:
    return row.penalty * (_PENALTY_FOOT + (total - row.limit) / row.step) if total > row.limit and row.step > 0 else 0.0


@hot_step
def limit_cost(row: Any, total: float, change: float) -> float:
    """What it costs to change a limited row from this total."""
    before = present_price(row, total)
    after = present_price(row, total + change)
    priced = change if before > 0 and after > 0 else (after - before) / max(row.stiffness, TINY)
    return (before + after) / 2 * priced + _penalty_cost(row, total + change) - _penalty_cost(row, total)


@step
def rows_cost(state: State, is_whole: bool) -> float:
    """What the rows' changes cost. Unless they are whole, a row that follows the loads is taken at its last price."""
    cost = state.rows[0].change + state.run[0].softening
    for at in range(1, state.run[0].touched_rows):
        row = state.rows[state.touched_rows[at]]
        if row.follows_loads and not is_whole:
            cost += row.price * row.change
        elif row.is_limit:
            cost += limit_cost(row, row.total, row.change)
    return cost


@step
def hoped_for_cost(state: State) -> float:
    """The rows' changes at their present prices. Sizing may yet take back what breaks a limit."""
    cost = state.rows[0].change + state.run[0].softening
    for at in range(1, state.run[0].touched_rows):
        row = state.rows[state.touched_rows[at]]
        if row.is_limit:
            cost += min(present_price(row, row.total) * row.change, limit_cost(row, row.total, row.change))
    return cost


@step
def breaks_a_row(state: State) -> bool:
    """Whether any row that the move touches would be over its limit."""
    for at in range(1, state.run[0].touched_rows):
        row = state.rows[state.touched_rows[at]]
        if row.total + row.change > row.limit:
            return True
    return False


@step
def settle_rows(state: State) -> None:
    """Make the changes."""
    run = state.run[0]
    for at in range(run.touched_rows):
        row = state.rows[state.touched_rows[at]]
        run.broken_rows += as_int(row.total + row.change > row.limit) - as_int(row.total > row.limit)
        row.total += row.change


@step
def excess_of_rows(state: State) -> float:
    """The rows' relative misses, added up. 0 if every one holds."""
    excess = 0.0
    for index in range(1, len(state.rows) if state.run[0].broken_rows else 0):
        excess += relative_excess(state.rows[index].total, state.rows[index].limit)
    return excess


@step
def sample_steps(state: State, is_unbiased: bool) -> None:
    """Learn the size of the rows' changes. After the first few, only from moves not priced for their promise."""
    for at in range(0 if is_unbiased else 1, state.run[0].touched_rows):
        row = state.rows[state.touched_rows[at]]
        if row.change != 0 and (is_unbiased or row.samples < _FIRST_SAMPLES):
            row.samples = min(row.samples + 1, _MOST_SAMPLES)
            row.step += (abs(row.change) - row.step) / row.samples


@step
def review_multipliers(state: State, broken_share: float) -> None:
    """Raise the price of each limit that is broken, and lower that of each that is slack.

    A penalty settles where its row is broken for `broken_share` of the time.
    """
    temperature = state.run[0].temperature
    scale = max(state.rows[0].step, temperature)
    for row in state.rows:
        step_size = max(row.step, (abs(row.limit) + abs(row.total)) / _MOST_PRICE)
        if row.is_limit and row.samples:
            steps = min(max((row.total - row.limit) / step_size, -_MOST_STEPS), _MOST_STEPS)
            row.stiffness = _STIFFNESS * temperature / step_size / step_size
            is_far_off = (steps == _MOST_STEPS or steps < -_SLACK_STEPS) and steps * row.momentum > 0
            momentum = min(abs(row.momentum) * _MOMENTUM_RISE, _MOST_MOMENTUM) if is_far_off else 1.0
            row.momentum = math.copysign(momentum, steps)
            row.multiplier += momentum * steps * (_FOLLOWING * row.stiffness * step_size + _GROWTH * row.multiplier)
            row.multiplier = min(max(row.multiplier, 0.0), _MOST_PRICE * scale / step_size)
            row.penalty *= math.exp(_PENALTY_PACE * ((steps > 0) - broken_share))
            row.penalty = min(max(row.penalty, state.run[0].least_row_penalty * temperature), _MOST_PRICE * scale)


@step
def release_limits(state: State, share: float) -> None:
    """Allow only this share of each most on what is built, and ask for only this share of each least.

    So a plan that grows takes the best sites first.
    """
    run = state.run[0]
    for index in range(1, len(state.rows)):
        row = state.rows[index]
        whole = row.limit + row.held_back
        if row.is_limit and (whole < 0 or index >= run.traffic_rows):
            run.broken_rows -= row.total > row.limit
            row.held_back = (1 - share) * whole
            row.limit = whole - row.held_back
            run.broken_rows += row.total > row.limit
    run.work += 4 * len(state.rows)


@step
def set_row_penalties(state: State, height: float) -> None:
    """Leave every limit a penalty of this height, and no price."""
    for row in state.rows:
        row.multiplier = row.stiffness = 0.0
        row.penalty = height


@step
def refresh_prices(state: State) -> None:
    """Fold the limits that follow the traffic into `traffic_prices`."""
    for index in range(state.run[0].traffic_rows):
        row = state.rows[index]
        row.price = present_price(row, row.total) if index else 1.0
        for ledger in range(row.first_ledger, row.end_ledger):
            for column in range(TRAFFIC_COLUMNS):
                so_far = state.traffic_prices[ledger, column] if index else 0.0
                state.traffic_prices[ledger, column] = so_far + row.price * state.row_traffic[index, ledger, column]
