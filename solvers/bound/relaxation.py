"""The Lagrangian relaxation of "each visit is served once".

Pay a price u(i) for each visit from client i. For any prices at all,

    L(u) = Σ load(i) u(i) + min over sets of stations Σ v(j),
    v(j) = min over shares x(i) from 0 to 1 of  F(j, Σ x load) + Σ x load (trip(i, j) − u(i))

is at most the cost of any feasible plan, where F is at most the cost of j's best design at that load. The count, the
required sites, max_distance and the limits on one station are kept, and the limits on totals and min_spacing are
priced. Dropping the rest can only lower L: the nearest rule, max_spacing, range, and the penalties for lost trips and
diversion. The volume algorithm raises L (Barahona and Anbil, 2000).
"""

import math

import numpy as np

from evplanner.arrays import TINY, Floats, Ints
from evplanner.scoring.total_limits import station_count_range
from solvers.bound.floors import FloorTable
from solvers.bound.kernels.subproblem import add_shares_taken, value_sites
from solvers.bound.side_constraints import SideConstraints
from solvers.bound.subproblems import SINGLE_PRECISION, beyond_lists, subproblems_of
from solvers.problem.problem import Problem
from solvers.problem.rows import Objective
from solvers.problem.sizing import Draft

# Lists and queue tables are in single precision; the bound gives up more than their rounding can have added.
_ROUNDING = 3e-7
# L is a small difference of what the clients pay and what the stations earn, and may be 0.
_CANCELLATION = 1e-12

# In the search's units of work.
_WORK_A_PAIR = 30
_FIRST_FLOORS_FACTOR = 3
_WORK_A_STEP = 120_000

# The step length, as a share of Polyak's. It grows after a gain, more so if the new subgradient agrees with the
# direction, and shrinks after some steps with none.
_FIRST_PACE = 0.1
_LEAST_PACE_AFRESH = 0.01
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

    def __init__(self, problem: Problem, year: int, objective: Objective, typical_load: float) -> None:
        """At first the limits whose totals follow the designs have no price."""
        phase = problem.study.each_year[year]
        self._objective = objective
        self.limits = problem.table.limits_in(year)
        self.loads = problem.clients.own_visits(phase)
        self._clients = len(self.loads)
        self._floor_table = FloorTable(problem.table, self.limits, objective, problem.stopped, is_coarse=False)
        self._is_coarse = False
        self._floors = self._floor_table.at(np.zeros(0))
        self._constant = objective.constant
        self._fewest, most = station_count_range(phase)
        self._most = int(min(most, self.limits.most_stations(problem.kinds)))
        self.work = _FIRST_FLOORS_FACTOR * self._floor_table.work
        self.use_lists(problem)
        self.sites = self._subproblems.site
        """The site of each facility."""
        self._forced = problem.forced[self.sites]
        self._side = SideConstraints(
            self.limits, self._subproblems.kind, problem.clients.points, self.loads, typical_load
        )
        self.converged = False
        self.value = -math.inf
        self.usage = np.zeros(len(self.sites))
        """The share of the last steps in which each facility was open."""
        self.totals = np.zeros(len(self.limits))
        """Of each row of the limits, on average over the last steps."""
        self._best = -math.inf
        self._cutoff = math.inf
        self._prices = np.zeros(self._clients + len(self._side))
        self._direction = np.zeros(len(self._prices))
        self._pace = _FIRST_PACE
        self._misses = 0
        self._steps = 0
        self._history: list[float] = []

    def use_lists(self, problem: Problem) -> None:
        """Take the lists of this problem, which has the same clients and sites as the last."""
        self.problem = problem
        self._subproblems = subproblems_of(problem, self.loads, self._objective.prices, self._floors)
        self._highest_prices = beyond_lists(problem, self._objective.prices) + self._subproblems.terms["rate"].min()
        self.work += _WORK_A_PAIR * len(problem.trips().near)

    @property
    def client_prices(self) -> Floats:
        """For a visit a day."""
        return self._prices[: self._clients]

    @property
    def unserved(self) -> Floats:
        """Each client's share that no station took, on average over the last steps."""
        goes_to_a_rival = self.problem.study.by_choice & (self.client_prices >= self._highest_prices)
        return np.where(
            goes_to_a_rival, np.minimum(self._direction[: self._clients], 0), self._direction[: self._clients]
        )

    @property
    def imbalance(self) -> float:
        """The root mean square of `unserved`, over visits. It nears 0 as the clients' prices become right."""
        return math.sqrt(self.loads @ self.unserved**2 / self.loads.sum())

    @property
    def held_down_share(self) -> float:
        """Of the clients: those whose price the end of their list keeps from rising."""
        return float(np.mean(self.client_prices >= self._highest_prices))

    @property
    def has_taken_shape(self) -> bool:
        """Whether `favourites` rests on enough steps."""
        return self._steps >= _STEPS_TO_TAKE_SHAPE

    def favourites(self) -> Draft:
        """The facilities that the relaxation has lately opened most: a good place for a search to start."""
        chosen = np.argsort(-self.usage, kind="stable")[: max(1, round(self.usage.sum()))]
        return Draft(self.problem.spots[self.sites[chosen]], self._subproblems.service[chosen])

    def start(self, client_prices: Floats) -> None:
        """Go on from these prices, for a visit a day of each client, even if L is lower there."""
        self._prices = self._within_range(np.append(client_prices, self._prices[self._clients :]))
        self._best, subgradient, totals = self._at(self._prices)
        if not self._steps:
            self._direction = subgradient
            self.totals = totals
        self._pace = max(self._pace, _LEAST_PACE_AFRESH)
        self._history = []
        self.converged = False

    def price_limits(self, shadow_prices: Floats, client_prices: Floats) -> None:
        """`start`, with these prices for the rows of the limits. L is a bound whatever they are."""
        if not self._is_coarse:
            self._floor_table = FloorTable(
                self.problem.table, self.limits, self._objective, self.problem.stopped, is_coarse=True
            )
            self._is_coarse = True
        self._floors = self._floor_table.at(shadow_prices)
        self._subproblems = self._subproblems._replace(**self._floors._asdict())
        worth = shadow_prices * self.limits.most
        self._constant = self._objective.constant - float(np.sum(worth + SINGLE_PRECISION * np.abs(worth)))
        self.work += self._floor_table.work
        self.start(client_prices)

    def add_cliques(self, cliques: list[Ints]) -> None:
        """Of each of these sets of facilities, one at most is open. They begin with no price."""
        self._side.add_cliques(cliques)
        self._prices = np.append(self._prices, np.zeros(len(cliques)))
        self._direction = np.append(self._direction, [self.usage[clique].sum() - 1 for clique in cliques])
        self.start(self.client_prices)

    def _within_range(self, prices: Floats) -> Floats:
        return np.clip(prices, 0, np.append(self._highest_prices, np.full(len(self._side), np.inf)))

    def step(self, known_cost: float) -> None:
        """One step of the volume algorithm. `known_cost` is that of a feasible plan, which L cannot pass."""
        gap = known_cost - self._best
        weight = np.append(self.loads, self._side.size)
        self._steps += 1
        direction = np.where(self._is_held_back(), 0, self._direction)
        steepness = float(np.sum(weight * direction**2))
        if steepness < _FLAT * weight.sum() or gap <= 2 * _ROUNDING * abs(known_cost - self._constant):
            self.converged = True
            return
        tried = self._within_range(self._prices + self._pace * gap / steepness * direction)
        value, subgradient, totals = self._at(tried)
        self._mix_in(subgradient, totals, weight)
        if value > self._best:
            agrees = np.sum(weight * subgradient * direction) >= 0
            self._best = value
            self._prices = tried
            self._misses = 0
            self._pace = min(_MOST_PACE, self._pace * (_GROWTH_IF_AGREED if agrees else _GROWTH))
        else:
            self._misses += 1
            if self._misses % _MISSES_BEFORE_SHRINKING == 0:
                self._pace *= _SHRINKAGE
        self._history.append(self._best)
        steps = len(self._history)
        if steps >= _FEWEST_STEPS and steps % _STEPS_BETWEEN_CHECKS == 0:
            has_stalled = self._best - self._history[-_STALL_STEPS] < _STALL_SHARE * (known_cost - self._best)
            self.converged = has_stalled or steps >= _MOST_STEPS

    def _is_held_back(self) -> np.ndarray:
        """The prices that the direction would push past their ends."""
        side = slice(self._clients, None)
        too_high = (self.client_prices >= self._highest_prices) & (self._direction[: self._clients] > 0)
        return np.append(too_high, (self._prices[side] <= 0) & (self._direction[side] < 0))

    def _mix_in(self, subgradient: Floats, totals: Floats, weight: Floats) -> None:
        """The mix of the two directions that is shortest, within limits that narrow as the steps go on."""
        change = subgradient - self._direction
        shortest = -np.sum(weight * self._direction * change) / max(np.sum(weight * change**2), TINY)
        most = max(_LAST_MIX, _FIRST_MIX * _MIX_DECAY**self._steps)
        mix = float(np.clip(shortest, most / 2, most))
        self._direction = self._direction + mix * change
        self.totals = self.totals + mix * (totals - self.totals)

    def _at(self, prices: Floats) -> tuple[float, Floats, Floats]:
        """L; a subgradient, of each client's share unserved and each side's excess; and the totals of the limits."""
        problem = self._subproblems
        client_prices = prices[: self._clients]
        side_prices = prices[self._clients :]
        charges = self._side.facility_charges(side_prices)
        problem.uncovered_price[:] = self._side.uncovered_prices(side_prices)
        values = np.zeros(len(self._forced))
        cutoffs = np.where(self._forced, np.inf, self._cutoff) - charges
        self.work += _WORK_A_STEP + value_sites(problem, client_prices, cutoffs, values)
        values += charges
        chosen = self._best_facilities(values)
        self.usage *= _USAGE_DECAY
        self.usage[chosen] += 1 - _USAGE_DECAY
        served = np.zeros(self._clients)
        uncovered = np.zeros(self._clients)
        cells = np.zeros(len(chosen), dtype=np.int64)
        add_shares_taken(problem, client_prices, chosen, served, uncovered, cells)
        kinds = problem.kind[chosen]
        totals = self.limits.usage(kinds, self._floor_table.options[kinds, cells].astype(np.int64)).sum(axis=1)
        paid = float(np.sum(problem.load * client_prices))
        gross = paid + float(values[chosen].sum())
        allowed = side_prices * self._side.allowance
        value = float(self._constant + gross - allowed.sum() - _ROUNDING * (abs(gross) + np.abs(allowed).sum()))
        value -= _CANCELLATION * paid
        self.value = max(self.value, value)
        unserved = np.where(problem.load > 0, 1 - served, 0.0)
        return value, np.append(unserved, self._side.excess(chosen, uncovered)), totals

    def _best_facilities(self, values: Floats) -> Ints:
        """Those that must be open and those that gain, within the count, and one at most at each site."""
        by_site = np.full(self.problem.kinds.shape, np.inf)
        by_site[self.sites, self._subproblems.service] = values
        eligible = by_site.argmin(axis=1)[self.sites] == self._subproblems.service
        forced = np.flatnonzero(eligible & self._forced)
        free = np.flatnonzero(eligible & ~self._forced)
        free = free[np.argsort(values[free], kind="stable")]
        count = np.clip((values[free] < 0).sum() + len(forced), self._fewest, max(self._most, self._fewest))
        free = free[: max(count - len(forced), 0)]
        # A facility far behind the last one chosen needs no exact value next time.
        self._cutoff = 2 * float(values[free].max(initial=0))
        return np.append(forced, free)
