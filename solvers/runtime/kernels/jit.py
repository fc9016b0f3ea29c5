"""How kernels are compiled: without the GIL, and without reference counts, which would cost more than the work.

A kernel therefore allocates nothing: its caller hands it every array.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from solvers.runtime.kernel_store import KernelStore

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

Records = Any
"""A numpy array of records, whose fields are attributes inside a kernel."""

# A Python literal as an argument would compile its callee once more, for that one value.
NONE: Any = np.int64(-1)
YES: Any = np.bool_(True)
NO: Any = np.bool_(False)
# The same goes for the 32-bit indices of the neighbour lists, which are widened before they are passed on.
as_int: Callable[[Any], int] = np.int64  # type: ignore[assignment]


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it in our cache."""
    compiled = numba.njit(**_OPTIONS)(function)
    compiled._cache = KernelStore(function)
    return compiled


def step(function: _Function) -> _Function:
    """Compile a function that only kernels call. Left unsaid, `forceinline` would be inherited from its caller."""
    return numba.njit(no_cpython_wrapper=True, forceinline=False, **_OPTIONS)(function)


def hot_step(function: _Function) -> _Function:
    """A step that is always inlined, since passing it its arrays would take longer than running it."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def part(function: _Function) -> _Function:
    """A step that is compiled as part of its few callers. On its own, it would compile all that it calls once more."""
    return numba.njit(inline="always", **_OPTIONS)(function)


def record(**fields: type) -> np.dtype:
    """The type of a record with these fields, laid out as a C struct."""
    return np.dtype(list(fields.items()), align=True)
