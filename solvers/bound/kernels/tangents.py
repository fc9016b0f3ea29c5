"""What each site could win under choice, where each point's share is replaced by a tangent to it."""

from typing import Any

from evplanner.arrays import Floats
from solvers.runtime.kernels.jit import kernel


@kernel
def tangent_gains(
    start: Any, point: Any, pull: Floats, visits: Floats, levels: Floats, sizes: Floats, gains: Floats
) -> None:
    """Add Σ visits × b(size × pull) to `gains`, by site and size. `solvers.bound.capture_bound` defines b.

    `start`, `point` and `pull` are the rows of a sparse matrix, by site and point. `levels` has each point's t.
    """
    for site in range(len(gains)):
        for at in range(start[site], start[site + 1]):
            level = levels[point[at]]
            weight = visits[point[at]]
            slope = 1 / (1 + level) ** 2
            for size in range(len(sizes)):
                ours = sizes[size] * pull[at]
                gains[site, size] += weight * (ours * slope if ours <= level else ours / (1 + ours) - level**2 * slope)
