"""Which local optimum the search goes on from, what it charges for violations, and the best plan that it has met."""

import math
from typing import Any

from evplanner.arrays import TINY, TOLERANCE
from solvers.operators.swaps.kernels.state import BEST_OPEN, State, is_feasible, noise, total_cost
from solvers.runtime.kernels.jit import hot_step, step
from solvers.runtime.kernels.randomness import chance

WORK_A_KICK = 500

# The estimate of the typical rise moves by this share at each kick: quickly at first, then slowly.
_EARLY_KICKS = 40
_EARLY_STEP = 0.3
_LATER_STEP = 0.03
# The penalty is reviewed after so many kicks, and one more for so many clients, since a change costs a pass over all.
_KICKS_A_REVIEW = 24
_CLIENTS_A_KICK = 200
# It aims to keep the share of kicks that end feasible between these two.
_FEW_FEASIBLE = 0.3
_MANY_FEASIBLE = 0.8
_PENALTY_RISE = 1.5
_PENALTY_FALL = 1.3
_MOST_OVER_LEAST_PENALTY = 1e7


@hot_step
def progress(state: State, started: int, work: int) -> float:
    """From 0 to 1: the share of `work` done since `started`, or of the time if that is more."""
    return max((state.run[0].work - started) / work, state.signal[0])


@step
def keep_if_best(state: State) -> None:
    """Note the present plan if it is the best yet. Feasible plans come first, then those of least violation."""
    run = state.run[0]
    violation = 0.0 if is_feasible(run) else max(run.violation, 0.0) + run.plan_violation + TOLERANCE
    cost = run.cost - run.penalty * (run.violation if run.violators else 0.0)
    is_nearer = violation < run.best_violation * (1 - TOLERANCE)
    if is_nearer or (violation <= run.best_violation and cost < run.best_cost - noise(run)):
        run.best_violation = violation
        run.best_cost = cost
        run.best_open = run.open
        for slot in range(run.open):
            state.lists[BEST_OPEN, slot] = state.opened[slot]


@step
def accepts(run: Any, before: float, temperature: float) -> bool:
    """Annealing over local optima. `temperature` is in units of the rise that a kick typically ends in."""
    rise = total_cost(run) - before
    if rise <= noise(run):
        return True
    if run.typical_rise == 0:
        run.typical_rise = rise
    # Steps towards the median, which the huge rises of infeasible plans cannot drag.
    factor = 1 + (_EARLY_STEP if run.kicks < _EARLY_KICKS else _LATER_STEP)
    run.typical_rise *= factor ** (1.0 if rise > run.typical_rise else -1.0)
    return rise < -temperature * run.typical_rise * math.log(chance(run) + TINY)


@step
def review_penalty(state: State) -> bool:
    """Count a kick. The penalty rises while the search stays infeasible, and falls while it never is.

    Says whether costs must be worked out again.
    """
    run = state.run[0]
    run.kicks += 1
    run.feasible_kicks += is_feasible(run)
    period = _KICKS_A_REVIEW + len(state.clients) // _CLIENTS_A_KICK
    if run.kicks % period:
        return False
    share = run.feasible_kicks / period
    before = run.penalty
    run.feasible_kicks = 0
    if share < _FEW_FEASIBLE:
        run.penalty = min(run.penalty * _PENALTY_RISE, _MOST_OVER_LEAST_PENALTY * run.least_penalty)
    elif share > _MANY_FEASIBLE:
        run.penalty = max(run.penalty / _PENALTY_FALL, run.least_penalty)
    return run.penalty != before or share < _FEW_FEASIBLE
