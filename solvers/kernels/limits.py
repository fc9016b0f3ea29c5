"""The rows of `evplanner.scoring.total_limits` as arrays. Kernels know a row by its number, and never by its name."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats
from solvers.runtime.kernels.jit import Records, record

SITE_ROW = record(
    quantity=np.int64,  # a row of `Limits.built`
    low=float,
    high=float,
    follows_design=np.bool_,  # another design at the same site can change the total
)


class Limits(NamedTuple):
    """All but the count of all stations, which a search holds by its choice of moves."""

    rows: Records
    """The limits on what is built."""
    built: Floats
    """By quantity and option."""
    member: Bools
    """By kind and row, like `least` and `most`: whether a station of this kind counts."""
    least: Floats
    """The least that such a station adds to the total, with any design; 0 where it does not count."""
    most: Floats
    least_covered: Floats
    """The limits on covered visits: for each, the visits a day that must be covered."""
    point_member: Bools
    """By demand point and limit on covered visits."""
