"""Limits that no choice of designs bears on, as constraints whose prices move with the clients'.

Each is `use` ≤ `allowance`, scaled to visits a day so that its price moves at their pace:

    covered visits     the group's visits that are served from beyond cover_radius ≤ those that need no cover
    a row on sites     Σ over its open sites of what each adds ≤ the limit
    a clique           its open sites ≤ 1
"""

import numpy as np
from scipy.sparse import csr_array, vstack

from evplanner.arrays import Floats, Ints
from solvers.problem.limit_table import SLACK, LimitTable


class SideConstraints:
    """Those on covered visits come first. `loads` are the clients' visits a day, and `typical_load` is a station's."""

    def __init__(self, limits: LimitTable, kinds: Ints, points: Ints, loads: Floats, typical_load: float) -> None:
        """`kinds` are the facilities', and `points` the clients'."""
        self._typical_load = typical_load
        self._client_member = limits.arrays.point_member[points].astype(float)
        self._loads = loads
        group_visits = loads @ self._client_member
        self._covers = len(group_visits)
        self._use = csr_array((0, len(kinds)))
        self.allowance: Floats = group_visits - limits.arrays.least_covered * (1 - SLACK)
        self.size: Floats = np.maximum(group_visits, typical_load)
        """The visits a day against which an excess is measured."""
        for row in np.flatnonzero(~limits.arrays.rows["follows_design"]):
            use = limits.arrays.least[kinds, row]
            scale = typical_load / np.abs(use[use != 0]).mean() if use.any() else 1.0
            self._add(csr_array(scale * use[None]), scale * (limits.most[row] + SLACK * abs(limits.most[row])))

    def __len__(self) -> int:
        return len(self.allowance)

    def _add(self, use: csr_array, allowance: float) -> None:
        self._use = vstack([self._use, use], format="csr")
        self.allowance = np.append(self.allowance, np.full(use.shape[0], allowance))
        self.size = np.append(self.size, np.full(use.shape[0], max(abs(allowance), self._typical_load)))

    def add_cliques(self, cliques: list[Ints]) -> None:
        """Of each of these sets of facilities, one at most is open."""
        members = np.concatenate(cliques)
        rows = np.full(len(members), self._typical_load), members, np.cumsum([0, *map(len, cliques)])
        self._add(csr_array(rows, shape=(len(cliques), self._use.shape[1])), self._typical_load)

    def facility_charges(self, prices: Floats) -> Floats:
        """What opening each facility costs at these prices."""
        return prices[self._covers :] @ self._use if self._use.shape[0] else np.zeros(self._use.shape[1])

    def uncovered_prices(self, prices: Floats) -> Floats:
        """What a visit of each client costs at these prices, if it is not covered."""
        return self._client_member @ prices[: self._covers]

    def excess(self, opened: Ints, uncovered_shares: Floats) -> Floats:
        """By how much each constraint is broken, as a share of its size. Below 0 where there is room."""
        use = (self._loads * uncovered_shares) @ self._client_member
        if self._use.shape[0]:
            use = np.append(use, self._use @ np.bincount(opened, minlength=self._use.shape[1]))
        return (use - self.allowance) / self.size
