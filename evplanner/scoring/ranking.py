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
from evplanner.messages import msg

METHODS = ("entropy", "topsis")


@dataclass(frozen=True, eq=False)
class Ranking:
    """The weights and scores that `rank` gives a table. Rows and columns keep the table's order."""

    weights: Floats
    """The weight of each column. They add up to 1."""
    scores: Floats
    """The score of each row, from 0 to 1. Higher is better."""
    scaled: Floats
    """The table, shape (rows, columns), from 0 for a column's worst to 1 for its best. A constant column is 1."""

    def order(self, tie_breaker: Sequence[float] | None = None) -> list[int]:
        """The rows' indices, from 0, best first.

        Scores within 10⁻⁹ of each other are tied. Of those, the row with the lower figure in `tie_breaker` comes
        first, and then the earlier row.
        """
        by_score = np.argsort(-self.scores, kind="stable")
        descending = self.scores[by_score]
        drops = -np.diff(descending, prepend=descending[:1])
        tier = np.empty(len(by_score), dtype=np.int64)
        tier[by_score] = np.cumsum(drops > TOLERANCE)
        within_tier = np.zeros(len(tier)) if tie_breaker is None else np.array(tie_breaker)
        return np.lexsort((within_tier, tier)).tolist()


def rank(
    table: ArrayLike, maximise: Sequence[bool], method: str = "entropy", weights: Sequence[float] | None = None
) -> Ranking:
    """Score the rows of a table on several criteria at once.

    Args:
        table: Finite numbers, with a row for each alternative and a column for each criterion.
        maximise: For each column, whether more is better.
        method: "entropy" scores a row by the weighted sum of its scaled figures. "topsis" scores it by its
            distances from the best and the worst of each column.
        weights: One for each column, on any scale. With None, either method uses entropy weights: a constant
            column gets 0, and if all are constant the weights are equal.

    Returns:
        The weights, the scores and the scaled table. Its `order()` gives the rows, best first.

    Raises:
        InputError: The method is unknown; the table is empty or holds a figure that is not finite; or the weights
            are not one for each column, each 0 or more, with at least one above 0.
        ValueError: `table` is not a rectangle of numbers, or `maximise` does not fit its columns.
    """
    values = np.asarray(table, dtype=float) * np.where(maximise, 1.0, -1.0)
    if method not in METHODS:
        raise InputError(msg("There is no ranking method '{0}'. Choose entropy or topsis.", method))
    if values.ndim != 2 or not values.size or not np.isfinite(values).all():
        raise InputError("Ranking needs a table of at least one row and one column, with a finite number in each cell.")
    spread = np.ptp(values, axis=0)
    varies = spread > TOLERANCE * np.abs(values).max(axis=0)
    scaled = np.where(varies, (values - values.min(axis=0)) / np.where(varies, spread, 1.0), 1.0)
    shares = _entropy_weights(scaled, varies) if weights is None else own_weights(weights, values.shape[1])
    if method == "entropy":
        scores = np.minimum(scaled @ shares, 1.0) if varies.any() else np.ones(len(scaled))
        return Ranking(shares, scores, scaled)
    from_best, from_worst = topsis_distances(scaled, shares)
    span = from_best + from_worst
    scores = np.divide(from_worst, span, out=np.ones(len(span)), where=span > 0)
    return Ranking(shares, scores, scaled)


def rank_the_finite(table: Floats, maximise: Sequence[bool], method: str, weights: Sequence[float] | None) -> Ranking:
    """As `rank`, but a row with an infinite figure scores 0 and has no say in the scale or the weights."""
    finite = np.isfinite(table).all(axis=1)
    rows = table[finite] if finite.any() else np.zeros((1, len(maximise)))
    ranked = rank(rows, maximise, method, weights)
    scores = np.zeros(len(table))
    scaled = np.zeros(table.shape)
    scores[finite] = ranked.scores
    scaled[finite] = ranked.scaled
    return Ranking(ranked.weights, scores, scaled)


def topsis_distances(scaled: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Each row's weighted distance from the best of every column (d⁺), and from the worst (d⁻)."""
    from_best = np.linalg.norm(weights * (scaled - 1.0), axis=1)
    from_worst = np.linalg.norm(weights * (scaled - scaled.min(axis=0)), axis=1)
    return from_best, from_worst


def entropy_terms(scaled: Floats) -> Floats:
    """−p ln p for each cell, where p is its share of its column and 0 ln 0 is 0."""
    shares = scaled / scaled.sum(axis=0)
    return 0.0 - shares * np.log(np.where(shares > 0, shares, 1.0))


def entropies(scaled: Floats) -> Floats:
    """Each column's entropy, from 0 to 1 where all rows are alike. It needs two rows or more."""
    return entropy_terms(scaled).sum(axis=0) / np.log(len(scaled))


def _entropy_weights(scaled: Floats, varies: np.ndarray) -> Floats:
    if not varies.any():
        return np.full(len(varies), 1 / len(varies))
    contrast = np.where(varies, 1 - entropies(scaled), 0.0)
    return contrast / contrast.sum()


def own_weights(weights: Sequence[float], columns: int) -> Floats:
    """The user's weights, scaled to add up to 1. An InputError unless there is a usable one for each column."""
    given = np.asarray(weights, dtype=float)
    if given.shape != (columns,) or not np.isfinite(given).all() or (given < 0).any() or not given.any():
        raise InputError(msg("Give {0} weights, each 0 or more, and at least one above 0.", columns))
    return given / given.sum()
