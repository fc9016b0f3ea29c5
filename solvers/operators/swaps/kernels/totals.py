"""The violations of the limits on what is built, row by row.

The search leaves designs to sizing. So a row is broken only where it is even with the designs that add least to it.
"""

import math
from typing import Any

from solvers.operators.swaps.kernels.state import SHIFTED, State
from solvers.problem.kernels.costs import relative_excess
from solvers.problem.kernels.sizing import roomiest
from solvers.runtime.kernels.jit import step

# A violation starts at this, where its limit is only just broken.
_LEAST_VIOLATION = 0.05
# Running totals are off by less than this.
_DRIFT = 1e-6


@step
def _least_use(state: State, site: Any, row: int, load: float) -> float:
    """What a site must add to a row's total to carry this load, or else to carry most. 0 if it is closed."""
    limits = state.limits
    if site.slot < 0 or not limits.member[site.kind, row]:
        return 0.0
    if state.run[0].flat:
        return limits.least[site.kind, row]
    designs = state.pricing.designs
    kind = designs.kinds[site.kind]
    factor = limits.rows[row].factor
    amounts = limits.built[limits.rows[row].quantity]
    least = math.inf
    for index in range(kind.start, kind.end):
        if designs.options[index].most_load >= load:
            least = min(least, factor * amounts[index])
    state.run[0].work += 2 * (kind.end - kind.start)
    return least if least < math.inf else factor * amounts[roomiest(designs, site.kind)]


@step
def update_least_use(state: State, index: int) -> None:
    """Bring the totals up to date after a site has opened, closed or changed its load."""
    site = state.sites[index]
    for row in range(len(state.totals)):
        use = _least_use(state, site, row, site.load)
        state.totals[row] += use - state.least_use[index, row]
        state.least_use[index, row] = use


@step
def totals_violation(state: State, after_move: bool) -> float:
    """Return it in shares of one station: as things stand, or `after_move`, whose changes of load are in SHIFTED."""
    run = state.run[0]
    violation = 0.0
    for row in range(len(state.totals)):
        total = state.totals[row]
        for at in range(run.shifted if after_move else 0):
            index = state.lists[SHIFTED, at]
            site = state.sites[index]
            total += _least_use(state, site, row, site.load + site.shift) - state.least_use[index, row]
        excess = relative_excess(total, state.limits.rows[row].most + _DRIFT)
        if excess > 0:
            violation += _LEAST_VIOLATION + excess * max(run.open, 1)
    return violation
