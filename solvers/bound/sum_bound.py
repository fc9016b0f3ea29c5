"""The bound on an objective that is a sum: the relaxation, with the limits brought in once it has taken shape.

It is first raised with no price on them, so that a limit never leaves it weaker than it would be without.
"""

from collections.abc import Callable

import numpy as np

from evplanner.scoring.evaluator import Evaluation
from solvers.bound.limit_prices import LimitPrices
from solvers.bound.relaxation import Relaxation
from solvers.bound.spacing import Cliques
from solvers.bound.subproblems import beyond_lists
from solvers.costing.design_table import DesignTable
from solvers.costing.neighbour_lists import NeighbourLists, build_neighbour_lists
from solvers.costing.objective import Objective, listed_cover_km
from solvers.costing.sizing import Draft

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
    """`plan` is the best so far, and `known` its objective, less being better."""

    def __init__(
        self,
        table: DesignTable,
        lists: NeighbourLists,
        objective: Objective,
        plan: Evaluation,
        known: float,
        stopped: Callable[[], bool],
    ) -> None:
        study = table.study
        self._table = table
        self._objective = objective
        self._stopped = stopped
        coefficients = objective.traffic
        trips = plan.traffic.charge
        reached = np.isfinite(trips.km)
        trip = coefficients.travel_km * np.where(reached, trips.km, 0)
        trip += coefficients.travel_hours * np.where(reached, trips.hours, 0)
        quantities = plan.traffic.quantities
        travel = (
            coefficients.travel_km * quantities["travel_km"] + coefficients.travel_hours * quantities["travel_hours"]
        )
        at_stations = (known - objective.constant - travel) / study.total_visits
        # Swap drivers may be diverted, so here their lists must hold the charging stations too.
        lists = self._longer(lists) if study.has_swap_demand else lists
        while self._can_grow(lists) and self._held_down_share(lists, trip + at_stations) >= _HELD_DOWN_SHARE:
            lists = self._longer(lists)
        self._relaxation = Relaxation(table, lists, objective, study.total_visits / len(plan.plan.stations), stopped)
        self._relaxation.start(trip[lists.point] + _FIRST_STATION_SHARE * at_stations)
        self._limits = LimitPrices(table, self._relaxation, known - objective.constant)
        self._cliques = Cliques(study, lists.spots)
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
        if relaxation.held_down_share >= _HELD_DOWN_SHARE and self._can_grow(relaxation.lists):
            relaxation.use_lists(self._longer(relaxation.lists))
            relaxation.start(relaxation.client_prices)
        self.is_limited |= self._limits.adjust()
        if cliques := self._cliques.broken_by(relaxation.usage):
            relaxation.add_cliques(cliques)
            self.is_limited = True

    def _can_grow(self, lists: NeighbourLists) -> bool:
        return 2 * lists.near.size <= _MOST_PAIRS and bool(lists.is_cut_short.any())

    def _longer(self, lists: NeighbourLists) -> NeighbourLists:
        spots = self._table.study.sites.spots(np.unique(lists.spots.rows))
        width = 2 * lists.near.shape[1]
        return build_neighbour_lists(self._table, spots, width, self._stopped, swappers_go_anywhere=True)

    def _held_down_share(self, lists: NeighbourLists, prices_by_point: np.ndarray) -> float:
        """A client's price may not pass that of the first trip beyond its list."""
        cover_km = listed_cover_km(self._table.study)[lists.point]
        return float(np.mean(beyond_lists(lists, self._objective.traffic, cover_km) < prices_by_point[lists.point]))
