"""An integer programme under construction, and its solution by HiGHS."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from evplanner.arrays import Floats, Ints

Term = tuple[ArrayLike, ArrayLike, ArrayLike]
"""Rows, variables and coefficients, which broadcast."""


class Answer(NamedTuple):
    values: Floats | None
    bound: float | None
    proven: bool
    """That the values are optimal, or, with none, that there is no solution."""


class Programme:
    def __init__(self) -> None:
        self._variables: list[Floats] = []
        self._entries: list[list[Any]] = []
        self._limits: list[Floats] = []
        self._columns = self._rows = 0

    def variables(
        self, count: int, cost: ArrayLike = 0, whole: bool = False, low: ArrayLike = 0, high: ArrayLike = 1
    ) -> Ints:
        self._variables.append(
            np.array([np.broadcast_to(each, count) for each in (cost, whole, low, high)], dtype=float)
        )
        self._columns += count
        return np.arange(self._columns - count, self._columns)

    def require(self, count: int, *terms: Term, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> None:
        for rows, variables, factors in terms:
            self._entries.append(list(np.broadcast_arrays(np.add(rows, self._rows), variables, factors)))
        self._limits.append(np.array([np.broadcast_to(each, count) for each in (low, high)], dtype=float))
        self._rows += count

    def solve(self, seconds: float, nodes: int | None, size: float = 0.0) -> Answer:
        """`size` is the objective of a known solution, if there is one."""
        cost, whole, low, high = np.hstack(self._variables)
        rows, columns, factors = (
            np.concatenate([np.ravel(entry[part]) for entry in self._entries]) for part in range(3)
        )
        matrix = coo_array(
            (factors.astype(float), (rows.astype(np.int32), columns.astype(np.int32))),
            shape=(self._rows, self._columns),
        )
        # HiGHS's tolerances are absolute, and must be negligible beside the objective. Lowering a prohibitive cost
        # to one that is still prohibitive keeps its arithmetic sound, and cannot raise the bound.
        scale = 1e6 / (size or np.abs(cost).max() or 1.0)
        cost = np.minimum(cost * scale, np.where(whole, 1e9, 1e12))
        options = {"time_limit": seconds, "mip_rel_gap": 1e-9, "node_limit": nodes}
        constraints = LinearConstraint(matrix.tocsr(), *np.hstack(self._limits))
        result = milp(cost, integrality=whole, bounds=Bounds(low, high), constraints=constraints, options=options)
        bound = result.get("mip_dual_bound")
        return Answer(
            result.x, bound / scale if bound is not None and np.isfinite(bound) else None, result.status in (0, 2)
        )
