"""How far a plan may be from the best possible, by a bound on total cost or on the objective."""

import logging
import math
from collections.abc import Iterable

from evplanner.arrays import TOLERANCE
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import rounded_outward

_log = logging.getLogger("evplanner")

_LOOSE = 0.25
# No gap is shown as less than this, so that "proven within" never reads as "proven best".
_LEAST_PERCENT = 0.001


def least_total_cost(plans: Iterable[Evaluation]) -> float:
    """Of those plans that are feasible, in money a year. Infinite if none is."""
    return min((plan.metrics["total_cost"] for plan in plans if plan.feasible), default=math.inf)


def checked_bound(bound: float | None, value: float, metric: str = "total_cost") -> float | None:
    """The bound, unless a feasible plan with this value refutes it. That is an error of ours, and is logged."""
    if bound is not None and _is_worse(bound, value, metric):
        _log.error("A feasible plan's %s, %r, is better than the bound %r, which is dropped.", metric, value, bound)
        return None
    return bound


def _is_worse(value: float, other: float, metric: str) -> bool:
    """A profit may be below 0, which `exceeds` does not take."""
    return METRICS[metric].sign * (value - other) > TOLERANCE * min(abs(value), abs(other))


def gap_of(value: float, bound: float | None, metric: str = "total_cost") -> float | None:
    """By how much a feasible plan's value may be worse than the best, as a share of the bound. None if unknown."""
    bound = checked_bound(bound, value, metric)
    if bound is None:
        return None
    if not _is_worse(value, bound, metric):
        return 0.0
    return abs(value / bound - 1) if bound else None


def objective_gap_text(value: float, bound: float | None, metric: str) -> str | None:
    """Say how far a plan may be from the best: in points for a share, and else as `gap_text`. None if unknown."""
    bound = checked_bound(bound, value, metric)
    if bound is not None and METRICS[metric].is_share:
        return gap_text(abs(value - bound)).replace("%", " points")
    gap = gap_of(value, bound, metric)
    return None if gap is None else gap_text(gap)


def is_loose(value: float, bound: float | None, metric: str = "total_cost") -> bool:
    """Whether the bound lies so far off that it proves little. 'Within 95%' would then be read as 95% as good."""
    if bound is not None and METRICS[metric].is_share:
        return abs(value - bound) > _LOOSE
    return (gap_of(value, bound, metric) or 0) > _LOOSE


def gap_text(gap: float) -> str:
    """As a percentage, rounded up, so that it claims no more than is proven."""
    percent = rounded_outward(max(100 * gap, _LEAST_PERCENT), up=True)
    steps_a_point = 1000 if percent < 1 else 10
    return f"{math.ceil(percent * steps_a_point) / steps_a_point:g}%"
