"""The violations of the limits on totals, row by row.

The search leaves designs to sizing. So a limit on what is built is broken only where even the least designs that
carry the loads pass its most, or even the largest fall short of its least.
"""

from typing import Any

from evplanner.arrays import TOLERANCE
from solvers.auto.kernels.state import SHIFTED, State
from solvers.kernels.station_cost import least_needed
from solvers.runtime.kernels.jit import as_int, hot_step, step

# A violation starts at this, where its limit is only just broken.
_LEAST_VIOLATION = 0.05
# Running totals are off by less than this.
_DRIFT = 1e-6


@hot_step
def _over(run: Any, value: float, limit: float) -> float:
    """In shares of one station."""
    if value > limit * (1 + TOLERANCE) + _DRIFT:
        return _LEAST_VIOLATION + (value - limit) / value * max(run.open, 1)
    return 0.0


@hot_step
def _least_use(state: State, site: Any, row: int, load: float) -> float:
    """What a facility must add to a row's total to carry this load. 0 if it is closed."""
    if site.slot < 0 or not state.limits.member[site.kind, row]:
        return 0.0
    kind = state.pricing.kinds[site.kind]
    state.run[0].work += 2 * (kind.end - kind.start)
    return least_needed(state.pricing, state.limits.built[state.limits.rows[row].quantity], site.kind, load)


@hot_step
def add_most_use(state: State, site: Any, sign: float) -> None:
    """Count a facility's largest design in, or with a `sign` of -1 out."""
    for row in range(len(state.totals)):
        state.totals[row].most += sign * state.limits.most[site.kind, row]


@step
def update_least_use(state: State, index: int) -> None:
    """After a facility has opened, closed or changed its load."""
    site = state.sites[index]
    for row in range(len(state.totals)):
        use = _least_use(state, site, row, site.load)
        state.totals[row].least += use - state.least_use[index, row]
        state.least_use[index, row] = use


@step
def totals_violation(state: State, after_move: bool) -> float:
    """As things stand; or `after_move`, whose facilities are opened and closed and whose loads are in SHIFTED."""
    run = state.run[0]
    violation = 0.0
    for row in range(len(state.totals)):
        least = state.totals[row].least
        for at in range(run.shifted if after_move else 0):
            index = state.lists[SHIFTED, at]
            site = state.sites[index]
            least += _least_use(state, site, row, site.load + site.shift) - state.least_use[index, row]
        violation += _over(run, least, state.limits.rows[row].high)
        violation += _over(run, state.limits.rows[row].low, state.totals[row].most)
    for row in range(len(state.covers)):
        covered = state.covers[row].covered_after if after_move else state.covers[row].covered
        violation += _over(run, state.limits.least_covered[row], covered)
    return violation


@hot_step
def is_covered(state: State, index: int, rank: int) -> bool:
    """Whether a client is covered by the facility at this rank of its list. Past the end it is not."""
    client = state.clients[index]
    return rank < client.length and state.near[index, rank].km <= client.cover_km


@hot_step
def _coverage_gain(state: State, index: int, rank: int) -> float:
    """The visits a day that would be covered more, if the client went to this rank of its list."""
    client = state.clients[index]
    return client.load * (as_int(is_covered(state, index, rank)) - as_int(client.covered))


@step
def update_coverage(state: State, index: int) -> None:
    """After a client has gone to another station."""
    client = state.clients[index]
    gain = _coverage_gain(state, index, client.rank)
    client.covered = is_covered(state, index, client.rank)
    for row in range(len(state.covers) if gain else 0):
        if state.limits.point_member[client.point, row]:
            state.covers[row].covered += gain


@step
def shift_coverage(state: State, index: int, rank: int) -> None:
    """Count into `covered_after` that a client would go to this rank of its list."""
    gain = _coverage_gain(state, index, rank)
    for row in range(len(state.covers) if gain else 0):
        if state.limits.point_member[state.clients[index].point, row]:
            state.covers[row].covered_after += gain


@step
def coverage_penalty(state: State, index: int, rank: int) -> float:
    """The change in the penalty on covered visits, if this client alone went to this rank of its list."""
    run = state.run[0]
    gain = _coverage_gain(state, index, rank)
    change = 0.0
    for row in range(len(state.covers) if gain else 0):
        if state.limits.point_member[state.clients[index].point, row]:
            least = state.limits.least_covered[row]
            change += _over(run, least, state.covers[row].covered + gain) - _over(run, least, state.covers[row].covered)
    return run.penalty * change
