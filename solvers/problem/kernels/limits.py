"""One year's limits on totals as arrays. Kernels know a row by its number, and never by its name."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats
from solvers.runtime.kernels.jit import Records, record

SITE_ROW = record(
    quantity=np.int64,  # a row of `Limits.built`
    factor=float,  # below 0 for a limit that asks for at least so much
    most=float,  # of factor × the total
    follows_design=np.bool_,  # another design at the same site can change the total
)


class Limits(NamedTuple):
    """All limits but the count of all stations, which a search holds by its choice of moves."""

    rows: Records
    """The limits on what is built."""
    built: Floats
    """By quantity and option."""
    member: Bools
    """By kind and row, whether a station of this kind counts."""
    least: Floats
    """By kind and row, the least that such a station adds to the row with any design."""
    least_covered: Floats
    """For each limit on covered visits, the visits a day that must be covered."""
    point_member: Bools
    """By demand point and limit on covered visits."""
