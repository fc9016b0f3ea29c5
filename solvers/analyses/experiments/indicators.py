"""How good a front is, and whether two solvers differ by more than luck.

Fronts are put on one scale: 0 and 1 are the best and the worst of each objective on a reference front.

    hypervolume   the volume that a front dominates, up to 1.1 on each axis; more is better
    IGD           the mean distance from a point of the reference to the front
    distance      the mean distance from a point of the front to the reference (Li, Eq. 18)
    spacing       the standard deviation of each point's city-block distance to its nearest (Wang, Eqs. 39 and 40)
"""

from collections.abc import Iterable, Mapping, Sequence

import moocore
import numpy as np
from scipy.spatial.distance import cdist
from scipy.stats import mannwhitneyu

from evplanner.arrays import TOLERANCE, Floats
from evplanner.schema.metrics import METRICS

EVEN_WINS = 0.5
"""The share of wins of two solvers that are alike."""
_REFERENCE_POINT = 1.1
"""A little beyond the worst of the reference front, so that the ends of a front add to its hypervolume."""
_SAME_POINT = 1e-6
"""The scaled distance within which two points are one."""
_FEWEST_FOR_SPACING = 3
"""Two points are always evenly spaced."""
_NEAR_ZERO = 1e-12
"""The difference within which figures tie where they are too near 0 for a relative tolerance."""


def front_of(plans: Iterable[Mapping[str, float]], objectives: Sequence[str]) -> Floats:
    """From plans' metrics, a row of objectives for each non-dominated plan, turned so that less is better."""
    points = np.array([[METRICS[name].sign * plan[name] for name in objectives] for plan in plans])
    return moocore.filter_dominated(points) if len(points) else np.empty((0, len(objectives)))


class ReferenceFront:
    """The front that sets the scale and that others are measured against. All fronts are as `front_of` gives them."""

    def __init__(self, points: Floats) -> None:
        self._best = points.min(axis=0)
        spread = np.ptp(points, axis=0)
        size = np.abs(points).max(axis=0)
        # Where the reference does not vary, a miss is measured against the figure itself.
        fallback = np.where(size > 0, size, 1.0)
        self._spread = np.where(spread > TOLERANCE * size, spread, fallback)
        self._points = self._scaled(points)

    def _scaled(self, front: Floats) -> Floats:
        return (front - self._best) / self._spread

    def hypervolume(self, front: Floats) -> float:
        """The scaled volume that the front dominates. More is better, and an empty front has 0."""
        if not len(front):
            return 0.0
        return float(moocore.hypervolume(self._scaled(front), ref=[_REFERENCE_POINT] * front.shape[1]))

    def igd(self, front: Floats) -> float | None:
        """Inverted generational distance: the mean, over the reference, to the front. None for an empty front."""
        if not len(front):
            return None
        return float(cdist(self._points, self._scaled(front)).min(axis=1).mean())

    def distance(self, front: Floats) -> float | None:
        """Generational distance: the mean, over the front, to the reference. None for an empty front."""
        if not len(front):
            return None
        return float(cdist(self._scaled(front), self._points).min(axis=1).mean())

    def found(self, front: Floats) -> int:
        """How many points of the reference the front holds."""
        to_nearest = cdist(self._points, self._scaled(front)).min(axis=1, initial=np.inf)
        return int((to_nearest < _SAME_POINT).sum())

    def spacing(self, front: Floats) -> float | None:
        """How unevenly the front's points lie, with 0 for evenly. None for fewer than three."""
        if len(front) < _FEWEST_FOR_SPACING:
            return None
        apart = cdist(self._scaled(front), self._scaled(front), "cityblock")
        np.fill_diagonal(apart, np.inf)
        return float(apart.min(axis=1).std(ddof=1))


def rank_sum(one: Sequence[float], other: Sequence[float]) -> tuple[float, float]:
    """The two-sided p of Wilcoxon's test, and the chance that a run of `one` is lower than a run of `other`."""
    values = np.array([*one, *other])
    order = np.argsort(values, kind="stable")
    # Figures that differ only by rounding must tie, or the test would find a difference in the last bit.
    steps = ~np.isclose(values[order[1:]], values[order[:-1]], rtol=TOLERANCE, atol=_NEAR_ZERO)
    levels = np.zeros(len(values))
    levels[order[1:]] = np.cumsum(steps)
    if not levels.any():
        return 1.0, EVEN_WINS
    test = mannwhitneyu(levels[: len(one)], levels[len(one) :])
    wins = 1 - float(test.statistic) / (len(one) * len(other))
    return float(test.pvalue), wins


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values, in the same order, raised by Holm's step-down correction for the number of tests."""
    order = np.argsort(p_values, kind="stable")
    tests_left = np.arange(len(order), 0, -1)
    raised = np.zeros(len(p_values))
    raised[order] = np.maximum.accumulate(np.array(p_values)[order] * tests_left)
    return np.minimum(raised, 1).tolist()
