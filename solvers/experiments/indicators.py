"""How good a front is, and whether two solvers differ by more than luck.

Fronts are put on one scale: 0 and 1 are the best and the worst of each objective on a reference front.

    hypervolume   the volume that a front beats, up to 1.1 on each axis; more is better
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

_REFERENCE = 1.1


def front_of(plans: Iterable[Mapping[str, float]], objectives: Sequence[str]) -> Floats:
    """Turned so that less is better."""
    points = np.array([[METRICS[name].sign * plan[name] for name in objectives] for plan in plans])
    return moocore.filter_dominated(points) if len(points) else np.empty((0, len(objectives)))


class Scale:
    def __init__(self, reference: Floats) -> None:
        self._best, spread, size = reference.min(axis=0), np.ptp(reference, axis=0), np.abs(reference).max(axis=0)
        # Where the reference does not vary, a miss is measured against the figure itself.
        self._spread = np.where(spread > TOLERANCE * size, spread, np.where(size > 0, size, 1.0))
        self._reference = self._scaled(reference)

    def _scaled(self, front: Floats) -> Floats:
        return (front - self._best) / self._spread

    def hypervolume(self, front: Floats) -> float:
        return float(moocore.hypervolume(self._scaled(front), ref=[_REFERENCE] * front.shape[1])) if len(front) else 0.0

    def igd(self, front: Floats) -> float | None:
        return float(cdist(self._reference, self._scaled(front)).min(axis=1).mean()) if len(front) else None

    def distance(self, front: Floats) -> float | None:
        return float(cdist(self._scaled(front), self._reference).min(axis=1).mean()) if len(front) else None

    def found(self, front: Floats) -> int:
        """How many points of the reference the front holds."""
        return int((cdist(self._reference, self._scaled(front)).min(axis=1, initial=np.inf) < 1e-6).sum())

    def spacing(self, front: Floats) -> float | None:
        if len(front) < 3:
            return None
        apart = cdist(self._scaled(front), self._scaled(front), "cityblock")
        np.fill_diagonal(apart, np.inf)
        return float(apart.min(axis=1).std(ddof=1))


def rank_sum(one: Sequence[float], other: Sequence[float]) -> tuple[float, float]:
    """The two-sided p of Wilcoxon's test, and the chance that a run of `one` is lower than a run of `other`."""
    values = np.array([*one, *other])
    order = np.argsort(values, kind="stable")
    # Figures that differ only by rounding must tie, or the test would find a difference in the last bit.
    steps = ~np.isclose(values[order[1:]], values[order[:-1]], rtol=TOLERANCE, atol=1e-12)
    levels = np.zeros(len(values))
    levels[order[1:]] = np.cumsum(steps)
    if not levels.any():
        return 1.0, 0.5
    test = mannwhitneyu(levels[: len(one)], levels[len(one) :])
    return float(test.pvalue), 1 - float(test.statistic) / (len(one) * len(other))


def holm(p_values: Sequence[float]) -> list[float]:
    """Raised to allow for the number of tests."""
    order, raised = np.argsort(p_values, kind="stable"), np.zeros(len(p_values))
    raised[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return np.minimum(raised, 1).tolist()
