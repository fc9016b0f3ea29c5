"""Random numbers inside a kernel. `run` is a record whose field `random` holds 64 bits, not all 0."""

from typing import Any

import numpy as np

from solvers.runtime.kernels.jit import as_int, hot_step

_XORSHIFT_MULTIPLIER = 2685821657736338717


@hot_step
def chance(run: Any) -> float:
    """Uniform from 0 to 1 (xorshift64*), from the top 53 bits."""
    bits = run.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    run.random = bits
    return ((bits * np.uint64(_XORSHIFT_MULTIPLIER)) >> np.uint64(11)) / 2.0**53


@hot_step
def pick(run: Any, count: int) -> Any:
    """A whole number from 0 to under `count`, each as likely."""
    return as_int(chance(run) * count)
