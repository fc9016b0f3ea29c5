"""An integer programme under construction, and its solution by HiGHS."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp
from scipy.sparse import coo_array

from evplanner.arrays import TOLERANCE, Floats, Ints

Term = tuple[ArrayLike, ArrayLike, ArrayLike]
"""Rows, variables and coefficients, which broadcast."""

# HiGHS's tolerances are absolute, and must be negligible beside the objective, so that is scaled to this size.
_OBJECTIVE_SIZE = 1e6
# Lowering a prohibitive cost to one that is still prohibitive keeps its arithmetic sound, and cannot raise the bound.
_HIGHEST_WHOLE_COST = 1e9
_HIGHEST_COST = 1e12
_OPTIMAL = 0


class Answer(NamedTuple):
    """The best values found for the variables, and a lower bound on the objective. Either may be None."""

    values: Floats | None
    bound: float | None
    proven: bool
    """That the values are optimal, or, with none, that there is no solution."""


def is_proven_infeasible(result: OptimizeResult) -> bool:
    """Whether `milp` proved that there is no solution. Its status is the same for a model that HiGHS refuses."""
    return bool(result.message.startswith("The problem is infeasible"))


class Programme:
    """A minimisation, built up from blocks of variables and blocks of rows."""

    def __init__(self) -> None:
        self._variables: list[Floats] = []
        self._entries: list[list[Any]] = []
        self._limits: list[Floats] = []
        self._columns = 0
        self._rows = 0

    def variables(
        self, count: int, cost: ArrayLike = 0, whole: bool = False, low: ArrayLike = 0, high: ArrayLike = 1
    ) -> Ints:
        """Add `count` variables, and return their columns."""
        properties = [np.broadcast_to(each, count) for each in (cost, whole, low, high)]
        self._variables.append(np.array(properties, dtype=float))
        self._columns += count
        return np.arange(self._columns - count, self._columns)

    def require(self, count: int, *terms: Term, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> None:
        """Add `count` rows, numbered from 0 in `terms`, whose sums must lie from `low` to `high`."""
        for rows, variables, factors in terms:
            self._entries.append(list(np.broadcast_arrays(np.add(rows, self._rows), variables, factors)))
        self._limits.append(np.array([np.broadcast_to(each, count) for each in (low, high)], dtype=float))
        self._rows += count

    def solve(self, seconds: float, nodes: int | None, size: float = 0.0) -> Answer:
        """Within so many seconds and nodes. `size` is the objective of a known solution, if there is one."""
        cost, whole, low, high = np.hstack(self._variables)
        scale = _OBJECTIVE_SIZE / (size or np.abs(cost).max() or 1.0)
        cost = np.minimum(cost * scale, np.where(whole, _HIGHEST_WHOLE_COST, _HIGHEST_COST))
        options = {"time_limit": seconds, "mip_rel_gap": TOLERANCE, "node_limit": nodes}
        result = milp(
            cost, integrality=whole, bounds=Bounds(low, high), constraints=self._rows_so_far(), options=options
        )
        bound = result.get("mip_dual_bound")
        bound = bound / scale if bound is not None and np.isfinite(bound) else None
        return Answer(result.x, bound, result.status == _OPTIMAL or is_proven_infeasible(result))

    def _rows_so_far(self) -> LinearConstraint:
        rows, columns, factors = (
            np.concatenate(list(map(np.ravel, part))) for part in zip(*self._entries, strict=True)
        )
        places = rows.astype(np.int32), columns.astype(np.int32)
        matrix = coo_array((factors.astype(float), places), shape=(self._rows, self._columns))
        return LinearConstraint(matrix.tocsr(), *np.hstack(self._limits))
