"""Entropy weights, TOPSIS and the user's own weights.

Each column is scaled to z, from 0 (worst) to 1 (best). With n rows and p = z / Σz down a column,
its entropy is e = −Σ p ln p / ln n, and its weight is in proportion to 1 − e.

    entropy   score = Σ w z
    topsis    score = d⁻ / (d⁺ + d⁻), the distances of w z from the worst and the best of each column
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from evplanner.arrays import TOLERANCE, Floats
from evplanner.errors import InputError

METHODS = ("entropy", "topsis")


@dataclass(frozen=True, eq=False)
class Ranking:
    weights: Floats
    scores: Floats
    scaled: Floats

    def order(self, tie_breaker: Sequence[float] | None = None) -> list[int]:
        """The rows, best first. Equal scores go to the lower `tie_breaker`."""
        by_score = np.argsort(-self.scores, kind="stable")
        tier = np.empty(len(by_score), dtype=np.int64)
        tier[by_score] = np.cumsum(-np.diff(self.scores[by_score], prepend=self.scores[by_score[:1]]) > TOLERANCE)
        return np.lexsort((np.zeros(len(tier)) if tie_breaker is None else np.array(tie_breaker), tier)).tolist()


def rank(
    table: ArrayLike, maximise: Sequence[bool], method: str = "entropy", weights: Sequence[float] | None = None
) -> Ranking:
    """Score the rows of a table. `weights`, on any scale, take the place of the entropy weights."""
    values = np.asarray(table, dtype=float) * np.where(maximise, 1.0, -1.0)
    if method not in METHODS:
        raise InputError(f"There is no ranking method '{method}'. Choose entropy or topsis.")
    if values.ndim != 2 or not values.size or not np.isfinite(values).all():
        raise InputError("Ranking needs a table of at least one row and one column, with a finite number in each cell.")
    spread = np.ptp(values, axis=0)
    varies = spread > TOLERANCE * np.abs(values).max(axis=0)
    scaled = np.where(varies, (values - values.min(axis=0)) / np.where(varies, spread, 1.0), 1.0)
    shares = _entropy_weights(scaled, varies) if weights is None else own_weights(weights, values.shape[1])
    if method == "entropy":
        return Ranking(shares, np.minimum(scaled @ shares, 1.0) if varies.any() else np.ones(len(scaled)), scaled)
    from_best, from_worst = topsis_distances(scaled, shares)
    span = from_best + from_worst
    return Ranking(shares, np.divide(from_worst, span, out=np.ones(len(span)), where=span > 0), scaled)


def rank_the_finite(table: Floats, maximise: Sequence[bool], method: str, weights: Sequence[float] | None) -> Ranking:
    """A row with an infinite figure, as an overloaded plan has, scores 0 and has no say in the scale or the weights."""
    finite = np.isfinite(table).all(axis=1)
    ranked = rank(table[finite] if finite.any() else np.zeros((1, len(maximise))), maximise, method, weights)
    scores, scaled = np.zeros(len(table)), np.zeros(table.shape)
    scores[finite], scaled[finite] = ranked.scores, ranked.scaled
    return Ranking(ranked.weights, scores, scaled)


def topsis_distances(scaled: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """From the best, and from the worst."""
    ends = np.ones(len(weights)), scaled.min(axis=0)
    from_best, from_worst = (np.linalg.norm(weights * (scaled - end), axis=1) for end in ends)
    return from_best, from_worst


def entropy_terms(scaled: Floats) -> Floats:
    shares = scaled / scaled.sum(axis=0)
    return 0.0 - shares * np.log(np.where(shares > 0, shares, 1.0))


def entropies(scaled: Floats) -> Floats:
    return entropy_terms(scaled).sum(axis=0) / np.log(len(scaled))


def _entropy_weights(scaled: Floats, varies: np.ndarray) -> Floats:
    if not varies.any():
        return np.full(len(varies), 1 / len(varies))
    contrast = np.where(varies, 1 - entropies(scaled), 0.0)
    return contrast / contrast.sum()


def own_weights(weights: Sequence[float], columns: int) -> Floats:
    given = np.asarray(weights, dtype=float)
    if given.shape != (columns,) or not np.isfinite(given).all() or (given < 0).any() or not given.any():
        raise InputError(f"Give {columns} weights, each 0 or more, and at least one above 0.")
    return given / given.sum()
