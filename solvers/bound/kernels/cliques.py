"""Growing a set of sites of which no two may both be open."""

from typing import Any

from evplanner.arrays import Floats, Ints
from solvers.runtime.kernels.jit import kernel


@kernel
def grow_clique(seed: int, start: Any, conflicts: Any, priority: Floats, shared: Ints, members: Ints) -> int:
    """From one site, again and again add that of the highest priority which conflicts with all so far.

    `start` and `conflicts` are the rows of a sparse matrix, and `shared` is scratch that comes and goes as zeros.
    Returns the number of `members`.
    """
    count = 0
    newest = seed
    while newest >= 0:
        members[count] = newest
        count += 1
        site = newest
        newest = -1
        for at in range(start[site], start[site + 1]):
            other = conflicts[at]
            if shared[other] == count - 1:
                shared[other] = count
                if newest < 0 or priority[other] > priority[newest]:
                    newest = other
    for at in range(start[seed], start[seed + 1]):
        shared[conflicts[at]] = 0
    return count
