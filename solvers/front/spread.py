"""Choosing plans evenly along a front, so that entropy weights follow its shape and not how it was sampled."""

import numpy as np

from evplanner.arrays import TINY, Floats

# In steps. Shortening the gaps shortens the steps, so it is done so many times.
_LONGEST_GAP = 2
_SHORTENINGS = 4


def scaled(points: Floats) -> Floats:
    """Each objective from 0 for its best to 1 for its worst."""
    return (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), TINY)


def positions(points: Floats) -> Floats:
    """Along a front of two objectives, from 0 to 1: what has been given up of the one and gained of the other.

    It depends on a plan and the two ends alone, where the length of a line through the plans would depend on them all.
    """
    shares = scaled(points)
    return (shares[:, 0] + 1 - shares[:, 1]) / 2


def evenly(points: Floats, required: list[int], most: int) -> list[int]:
    """So many of the rows, the `required` among them. Ascending."""
    if points.shape[1] == 2:
        return _nearest_to_even_steps(positions(points), required, most)
    return _farthest_first(scaled(points), required, most)


def _nearest_to_even_steps(along: Floats, required: list[int], most: int) -> list[int]:
    """One row for each step, in order, with the least sum of squared misses (by dynamic programming)."""
    order = np.argsort(along, kind="stable")
    misses = (_without_long_gaps(along[order], most) - np.linspace(0, 1, most)[:, None]) ** 2 - most * np.isin(
        order, required
    )
    for step in range(1, most):
        misses[step] += np.append(np.inf, np.minimum.accumulate(misses[step - 1])[:-1])
    taken = [len(order)]
    for row in misses[::-1]:
        taken.append(int(row[: taken[-1]].argmin()))
    return sorted(order[taken[1:]].tolist())


def _without_long_gaps(along: Floats, most: int) -> Floats:
    """The same ascending positions, with gaps cut short. The steps in a long one would all crowd at its edges."""
    gaps = np.diff(along)
    for _ in range(_SHORTENINGS):
        gaps = np.minimum(gaps, _LONGEST_GAP * gaps.sum() / (most - 1))
    return np.cumsum([0, *gaps]) / max(gaps.sum(), TINY)


def _farthest_first(points: Floats, start: list[int], most: int) -> list[int]:
    """The rows `start`, and again and again the row farthest from those taken."""
    taken = list(start)
    gaps = np.linalg.norm(points[:, None] - points[taken], axis=2).min(axis=1)
    while len(taken) < most:
        taken.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(points - points[taken[-1]], axis=1))
    return sorted(taken)
