"""The bound on an objective that is a sum: the relaxation, with the limits brought in once it has taken shape.

It is first raised with no price on them, so that a limit never leaves it weaker than it would be without.
"""

import numpy as np

from evplanner.arrays import times
from evplanner.scoring.evaluator import Evaluation
from solvers.bound.limit_prices import LimitPrices
from solvers.bound.relaxation import Relaxation
from solvers.bound.spacing import Cliques
from solvers.bound.subproblems import beyond_lists
from solvers.problem.kernels.quantities import HOURS, KM
from solvers.problem.problem import Problem
from solvers.problem.rows import Objective
from solvers.problem.sizing import Draft

# Lists are doubled until no more than this share of clients is held down by their ends, or they grow too large.
_HELD_DOWN_SHARE = 0.02
_MOST_PAIRS = 20_000_000
# A client's first price is its trip in the best plan, and this share of what a visit costs at the stations.
_FIRST_STATION_SHARE = 0.7
# The limits are looked at after each round of steps. Under their prices, it lasts until the clients' follow.
_STEPS_A_ROUND = (15, 60)
_BALANCED = 0.1
# The limits come in after so many steps, if the relaxation has not converged before.
_MOST_STEPS_WITHOUT = 240
# Their prices stay as they are once so many rounds have closed only this share of the gap.
_STALL_ROUNDS = 15
_STALL_SHARE = 0.02


class SumBound:
    """The bound on one year's part of an objective. `plan` is that year of the best plan, and `known` its value."""

    def __init__(self, problem: Problem, year: int, objective: Objective, plan: Evaluation, known: float) -> None:
        flows = plan.traffic.flows
        visits = plan.study.total_visits
        prices = objective.prices
        each = np.nan_to_num(times(prices[KM], flows.trips.km) + times(prices[HOURS], flows.trips.hours), posinf=0.0)
        trip = np.zeros(len(plan.study.demand))
        np.maximum.at(trip, flows.point, each)
        trip = trip[problem.clients.points]
        at_stations = max(known - objective.constant - float(flows.visits @ each), 0.0) / visits
        # A client's price may not pass that of the first trip beyond its list.
        while _can_grow(problem) and np.mean(beyond_lists(problem, prices) < trip + at_stations) >= _HELD_DOWN_SHARE:
            problem = problem.widened()
        self._relaxation = Relaxation(problem, year, objective, visits / max(len(plan.plan.stations), 1))
        self._relaxation.start(trip + _FIRST_STATION_SHARE * at_stations)
        self._limits = LimitPrices(self._relaxation, known - objective.constant)
        self._cliques = Cliques(problem.study, problem.spots[self._relaxation.sites])
        self._steps = 0
        self._values: list[float] = []
        self._has_stalled = False
        self.is_limited = False
        """Whether some limit has been given a price."""

    @property
    def value(self) -> float:
        """No feasible plan has a lower objective."""
        return self._relaxation.value

    @property
    def work(self) -> int:
        """In the search's units."""
        return self._relaxation.work

    @property
    def converged(self) -> bool:
        """Whether more steps would gain little."""
        return self._relaxation.converged

    def hint(self) -> Draft | None:
        """Sites from which a search could start."""
        return self._relaxation.favourites() if self._relaxation.has_taken_shape else None

    def step(self, known: float) -> None:
        """One step of the relaxation, and after each round of them a look at the limits."""
        relaxation = self._relaxation
        relaxation.step(known)
        self._steps += 1
        if (self._round_is_over or relaxation.converged) and not self._has_stalled:
            self._steps = 0
            self._review_limits(known)

    @property
    def _round_is_over(self) -> bool:
        fewest, most = _STEPS_A_ROUND
        if not self._values:
            return self._steps >= _MOST_STEPS_WITHOUT
        is_behind = self._limits.prices.any() and self._relaxation.imbalance > _BALANCED
        return self._steps >= (most if is_behind else fewest)

    def _review_limits(self, known: float) -> None:
        relaxation = self._relaxation
        self._values.append(self.value)
        lately = self.value - self._values[-_STALL_ROUNDS] if len(self._values) > _STALL_ROUNDS else np.inf
        if lately <= _STALL_SHARE * (known - self.value):
            self._has_stalled = True
            self._limits.return_to_best()
            return
        if relaxation.held_down_share >= _HELD_DOWN_SHARE and _can_grow(relaxation.problem):
            relaxation.use_lists(relaxation.problem.widened())
            relaxation.start(relaxation.client_prices)
        self.is_limited |= self._limits.adjust()
        if cliques := self._cliques.broken_by(relaxation.usage):
            relaxation.add_cliques(cliques)
            self.is_limited = True


def _can_grow(problem: Problem) -> bool:
    trips = problem.trips()
    return not problem.study.by_choice and 2 * len(trips.near) <= _MOST_PAIRS and bool(np.isfinite(trips.beyond).any())
