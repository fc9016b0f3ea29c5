"""Array types, and the one rule for when two figures count as equal."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
_Array = TypeVar("_Array", bound=NDArray[Any])

TOLERANCE = 1e-9
"""Figures that differ by less than this share count as equal."""
TINY = 1e-300
"""Stands in for 0 where that would be a divisor, or go into a logarithm."""


def exceeds(value: Any, limit: Any) -> Any:
    """Whether `value` is above `limit` by more than one part in 10⁹. Neither may be negative."""
    return value > limit * (1 + TOLERANCE)


def times(weight: ArrayLike, amount: ArrayLike) -> Floats:
    """The product `weight` × `amount`, in which 0 × infinity is 0: an endless wait that nobody sits through is free."""
    weight = np.asarray(weight, dtype=float)
    return weight * np.where(weight == 0, 0.0, amount)


def frozen(array: _Array) -> _Array:
    """Make the array read-only in place, and return it."""
    array.setflags(write=False)
    return array


def sum_by(group: Ints, amounts: ArrayLike, groups: int) -> Floats:
    """The amounts added up by their group, which is from 0 to under `groups`."""
    return np.bincount(group, amounts, groups).astype(float, copy=False)


def distinct_rows(rows: NDArray[Any]) -> tuple[Ints, Ints]:
    """The index of the first of each distinct row, in sorted order; and for every row, which of these it equals.

    `np.unique` along an axis gives the same, but is slower and holds the GIL, which stalls the window.
    """
    order = np.lexsort(rows.T[::-1])
    ordered = rows[order]
    is_first = np.ones(len(rows), dtype=bool)
    is_first[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    which = np.empty(len(rows), dtype=np.int64)
    which[order] = np.cumsum(is_first) - 1
    return order[is_first], which
