"""The Lagrangian relaxation of "each visit is served once".

Pay a price u(i) for each visit from client i. For any prices at all,

    L(u) = Σ load(i) u(i) + min over sets of stations Σ v(j),
    v(j) = min over shares x(i) from 0 to 1 of  F(j, Σ x load) + Σ x load (trip(i, j) − u(i))

is at most the cost of any feasible plan, where F is at most the cost of j's best design at that load. The count, the
required sites, max_distance and the limits on one station are kept, and the limits on totals are priced. Dropping the
rest can only lower L: the nearest rule, spacing, range, and the penalties for lost trips and diversion. The volume
algorithm raises L (Barahona and Anbil, 2000).
"""

import math
from collections.abc import Callable

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.scoring.total_limits import station_count_range
from solvers.bound.floors import cost_floors
from solvers.bound.kernels.subproblem import ITEM, Subproblems, add_shares_taken, value_sites
from solvers.bound.side_constraints import SideConstraints
from solvers.costing.design_table import DesignTable
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.costing.objective import Objective, listed_cover_km
from solvers.costing.sizing import Draft
from solvers.kernels.coefficients import TINY, Coefficients

# Lists and queue tables are in single precision; the bound gives up more than their rounding can have added.
_ROUNDING = 3e-7
_SINGLE_PRECISION = 1e-6

# In the search's units of work.
_WORK_A_PAIR = 30
_WORK_A_FLOOR = 20
_WORK_A_STEP = 120_000

# The step length, as a share of Polyak's. It grows after a gain, more so if the new subgradient agrees with the
# direction, and shrinks after some steps with none.
_FIRST_PACE = 0.1
_MOST_PACE = 2.0
_GROWTH_IF_AGREED = 1.2
_GROWTH = 1.1
_SHRINKAGE = 0.66
_MISSES_BEFORE_SHRINKING = 3
# The most weight of a new subgradient in the direction, which falls as the steps go on.
_FIRST_MIX = 0.4
_MIX_DECAY = 0.99
_LAST_MIX = 0.08
# It has converged when the last steps closed only this share of the gap that is left.
_STALL_SHARE = 0.02
_STALL_STEPS = 120
_STEPS_BETWEEN_CHECKS = 20
_FEWEST_STEPS = 200
_MOST_STEPS = 5000
_FLAT = 1e-12
# How fast the record of which facilities are opened forgets, and after how many steps it means something.
_USAGE_DECAY = 0.95
_STEPS_TO_TAKE_SHAPE = 100


class Relaxation:
    """L, and the steps that raise it. `value` is the highest L so far, in the objective's unit, with its constant.

    The vector of prices has an entry for each client, and then one for each of the side constraints.
    """

    def __init__(
        self,
        table: DesignTable,
        lists: NeighbourLists,
        objective: Objective,
        shadow_prices: Floats,
        typical_load: float,
        stopped: Callable[[], bool],
    ) -> None:
        """`shadow_prices` are for the rows of `table.limits`. L is a bound whatever they are."""
        study = table.study
        self._lists = lists
        self._clients = len(lists.point)
        loads = lists.client_loads(study.charge_visits, study.swap_visits)
        self._side = SideConstraints(table, lists, loads, typical_load)
        self._weight = np.append(loads, self._side.size)
        self._problem = _subproblems(table, lists, loads, objective, shadow_prices, stopped)
        self._highest_prices = np.append(_highest_prices(lists, self._problem), np.full(len(self._side), np.inf))
        self.constant = constant_of(table, objective, shadow_prices)
        self._forced = study.sites.forced[lists.spots.rows]
        self._fewest, most = station_count_range(study)
        self._most = int(min(most, table.limits.most_stations(table.limits.arrays.least[lists.kind])))

        options_a_kind = len(table.options) / len(table.kinds)
        self.work = _WORK_A_PAIR * lists.near.size + int(_WORK_A_FLOOR * self._problem.floors.size * options_a_kind)
        self.converged = False
        self._best = -math.inf
        self._cutoff = math.inf
        self._prices = np.zeros(len(self._weight))
        self._direction = np.zeros(len(self._weight))
        self._pace = _FIRST_PACE
        self._misses = 0
        self._usage = np.zeros(len(lists.spots))
        self._history: list[float] = []

    @property
    def value(self) -> float:
        """No feasible plan has a lower objective."""
        return self._best + self.constant

    @property
    def has_taken_shape(self) -> bool:
        """Whether `favourites` rests on enough steps."""
        return len(self._history) >= _STEPS_TO_TAKE_SHAPE

    def favourites(self) -> Draft:
        """The facilities that the relaxation has lately opened most: a good place for a search to start."""
        chosen = np.argsort(-self._usage, kind="stable")[: max(1, round(self._usage.sum()))]
        return Draft(self._lists.spots[chosen], self._lists.swaps[chosen])

    def start(self, client_prices: Floats) -> None:
        """Begin at these prices, for a visit a day of each client."""
        self._prices = np.clip(np.append(client_prices, np.zeros(len(self._side))), 0, self._highest_prices)
        self._best, self._direction = self._at(self._prices)

    def step(self, known_cost: float) -> None:
        """One step of the volume algorithm. `known_cost` is that of a feasible plan, which L cannot pass."""
        gap = known_cost - self.value
        direction = np.where(self._is_held_back(), 0, self._direction)
        steepness = float(np.sum(self._weight * direction**2))
        if steepness < _FLAT * self._weight.sum() or gap <= 2 * _ROUNDING * abs(known_cost - self.constant):
            self.converged = True
            return
        trial = np.clip(self._prices + self._pace * gap / steepness * direction, 0, self._highest_prices)
        value, subgradient = self._at(trial)
        self._mix_in(subgradient)
        if value > self._best:
            agrees = np.sum(self._weight * subgradient * direction) >= 0
            self._best = value
            self._prices = trial
            self._misses = 0
            self._pace = min(_MOST_PACE, self._pace * (_GROWTH_IF_AGREED if agrees else _GROWTH))
        else:
            self._misses += 1
            if self._misses % _MISSES_BEFORE_SHRINKING == 0:
                self._pace *= _SHRINKAGE
        self._history.append(self._best)
        steps = len(self._history)
        if steps >= _FEWEST_STEPS and steps % _STEPS_BETWEEN_CHECKS == 0:
            has_stalled = self._best - self._history[-_STALL_STEPS] < _STALL_SHARE * (known_cost - self.value)
            self.converged = has_stalled or steps >= _MOST_STEPS

    def _is_held_back(self) -> np.ndarray:
        """The prices that the direction would push past their ends."""
        held_back = (self._prices >= self._highest_prices) & (self._direction > 0)
        side = slice(self._clients, None)
        held_back[side] = (self._prices[side] <= 0) & (self._direction[side] < 0)
        return held_back

    def _mix_in(self, subgradient: Floats) -> None:
        """The mix of the two directions that is shortest, within limits that narrow as the steps go on."""
        change = subgradient - self._direction
        shortest = -np.sum(self._weight * self._direction * change) / max(np.sum(self._weight * change**2), TINY)
        most = max(_LAST_MIX, _FIRST_MIX * _MIX_DECAY ** len(self._history))
        self._direction = self._direction + float(np.clip(shortest, most / 2, most)) * change

    def _at(self, prices: Floats) -> tuple[float, Floats]:
        """L without its constant, and a subgradient: each client's share unserved, and each side's excess."""
        problem = self._problem
        client_prices = prices[: self._clients]
        side_prices = prices[self._clients :]
        charges = self._side.facility_charges(side_prices)
        problem.uncovered_price[:] = self._side.uncovered_prices(side_prices)
        values = np.zeros(len(self._forced))
        cutoffs = np.where(self._forced, np.inf, self._cutoff) - charges
        self.work += _WORK_A_STEP + value_sites(problem, client_prices, cutoffs, values)
        values += charges
        chosen = self._best_facilities(values)
        self._usage *= _USAGE_DECAY
        self._usage[chosen] += 1 - _USAGE_DECAY
        served = np.zeros(self._clients)
        uncovered = np.zeros(self._clients)
        add_shares_taken(problem, client_prices, chosen, served, uncovered)
        gross = float(np.sum(problem.load * client_prices) + values[chosen].sum())
        allowed = side_prices * self._side.allowance
        value = gross - allowed.sum() - _ROUNDING * (abs(gross) + np.abs(allowed).sum())
        unserved = np.where(problem.load > 0, 1 - served, 0.0)
        return float(value), np.append(unserved, self._side.excess(chosen, uncovered))

    def _best_facilities(self, values: Floats) -> Ints:
        """Those that must be open and those that gain, within the count, and one at most of each pair of twins."""
        twin = self._lists.twin
        twins_value = np.append(values, np.inf)[twin]
        eligible = (values < twins_value) | ((values == twins_value) & (np.arange(len(twin)) < twin))
        forced = np.flatnonzero(eligible & self._forced)
        free = np.flatnonzero(eligible & ~self._forced)
        free = free[np.argsort(values[free], kind="stable")]
        count = np.clip((values[free] < 0).sum() + len(forced), self._fewest, max(self._most, self._fewest))
        free = free[: max(count - len(forced), 0)]
        # A facility far behind the last one chosen needs no exact value next time.
        self._cutoff = 2 * float(values[free].max(initial=0))
        return np.append(forced, free)


def constant_of(table: DesignTable, objective: Objective, shadow_prices: Floats) -> float:
    """The objective's constant, less the worth of the limits at their prices, and a margin for rounding."""
    limits = table.limits
    priced = np.flatnonzero(shadow_prices)
    worth = shadow_prices[priced] * np.where(shadow_prices > 0, limits.high, limits.low)[priced]
    return objective.constant - float(np.sum(worth + _SINGLE_PRECISION * np.abs(worth)))


def _subproblems(
    table: DesignTable,
    lists: NeighbourLists,
    loads: Floats,
    objective: Objective,
    shadow_prices: Floats,
    stopped: Callable[[], bool],
) -> Subproblems:
    onward = np.minimum.accumulate(_listed_prices(lists, objective.traffic)[:, ::-1], axis=1)[:, ::-1]
    return Subproblems(
        near=lists.near,
        length=lists.length,
        listed_by=lists.listed_by,
        listed_by_start=lists.listed_by_start,
        kind=lists.kind,
        load=loads,
        cover_km=listed_cover_km(table.study)[lists.point],
        least_onward=np.ascontiguousarray(onward),
        coefficients=objective.traffic,
        uncovered_price=np.zeros(len(loads)),
        **cost_floors(table, objective, shadow_prices, stopped)._asdict(),
        useful_ranks=np.zeros(len(loads), dtype=np.int32),
        interested=np.zeros(len(lists.spots), dtype=np.int64),
        items=np.zeros(len(loads) + 1, ITEM),
        spare=np.zeros(len(loads) + 1, ITEM),
        buckets=np.zeros(len(loads) + 2, dtype=np.int64),
    )


def _listed_prices(lists: NeighbourLists, coefficients: Coefficients) -> np.ndarray:
    """The price of each listed trip: a little low, for its rounding, and infinite past the end of a list."""
    listed = np.arange(lists.near.shape[1]) < lists.length[:, None]
    km, hours = (np.where(listed, lists.near[name], np.float32(0)) for name in ("km", "hours"))
    prices = coefficients.travel_hours * hours + coefficients.travel_km * km
    return np.where(listed, prices * np.float32(1 - _SINGLE_PRECISION), np.float32(np.inf))


def _highest_prices(lists: NeighbourLists, problem: Subproblems) -> Floats:
    """At a higher price, a facility beyond the client's list might want it."""
    coefficients = problem.coefficients
    matters = lists.is_cut_short & (lists.beyond[:, 0] <= coefficients.max_km * (1 + _SINGLE_PRECISION))
    highest = np.full(len(matters), np.inf)
    trip_beyond = lists.beyond[matters] @ (coefficients.travel_km, coefficients.travel_hours)
    highest[matters] = trip_beyond + problem.terms["rate"].min()
    return highest
