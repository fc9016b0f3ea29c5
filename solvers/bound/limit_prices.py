"""The prices of the limits whose totals follow the designs, such as the budget.

A new price needs new floors, so these move only now and then: up while the relaxation breaks the limit, down while it
has room. Each has a step of its own, which grows while it keeps its direction and halves when it turns.
"""

import math

import numpy as np

from evplanner.arrays import Floats
from solvers.bound.relaxation import Relaxation

# The first step makes a limit worth this share of what its group's visits cost.
_FIRST_WORTH = 0.05
_GROWTH = 1.5
_SHRINKAGE = 0.5


class LimitPrices:
    """`prices` has one for each row. `cost` is that of a good plan."""

    def __init__(self, relaxation: Relaxation, cost: float) -> None:
        limits = relaxation.limits
        problem = relaxation.problem
        trips = problem.trips()
        self._relaxation = relaxation
        self._limits = limits
        self._follows = limits.arrays.rows["follows_design"]
        # A client counts to the groups of its nearest site.
        self._member = limits.arrays.member[problem.kinds.max(axis=1)[trips.near["site"][trips.first]]]
        self._visits = np.maximum(relaxation.loads @ self._member, relaxation.loads.mean())
        size = np.maximum(np.abs(limits.most), limits.largest)
        self._steps = _FIRST_WORTH * abs(cost) * self._visits / relaxation.loads.sum() / np.where(size > 0, size, 1.0)
        self._directions = np.zeros(len(limits))
        self.prices: Floats = np.zeros(len(limits))
        self._best = (-math.inf, self.prices, relaxation.client_prices)

    def adjust(self) -> bool:
        """Move the prices by one step. False if none is needed."""
        relaxation = self._relaxation
        most = self._limits.most
        self._note_if_best()
        # Clients' prices follow a limit's, and the totals are those that serving every client once would bring.
        per_visit = self._member * np.minimum(relaxation.totals, most) / self._visits
        totals = relaxation.totals + (relaxation.loads * relaxation.unserved) @ per_visit
        aim = np.where(self.prices > 0, most, np.minimum(totals, most))
        directions = np.sign(totals - aim) * self._follows
        if not directions.any():
            return False
        turns = directions * self._directions
        self._steps *= np.select([turns > 0, turns < 0], [_GROWTH, _SHRINKAGE], 1.0)
        self._directions = np.where(turns < 0, 0.0, directions)
        prices = np.maximum(self.prices + directions * self._steps, 0.0)
        relaxation.price_limits(prices, relaxation.client_prices + per_visit @ (prices - self.prices))
        self.prices = prices
        return True

    def _note_if_best(self) -> None:
        if self._relaxation.value > self._best[0]:
            self._best = (self._relaxation.value, self.prices, self._relaxation.client_prices)

    def return_to_best(self) -> None:
        """Go back to the prices of the highest bound."""
        self._note_if_best()
        _, prices, client_prices = self._best
        if prices is not self.prices:
            self._relaxation.price_limits(prices, client_prices)
            self.prices = prices
