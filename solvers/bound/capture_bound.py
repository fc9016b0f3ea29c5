"""The bound under `choice` on an objective that pays for each visit served, such as profit or market share.

A point's share is g(x) = x / (1 + x), where x is the sum of our pulls a over all the others. g is concave, so for any t

    g(Σ a) ≤ g(t) − t g'(t) + Σ b(a)        b(a) = a g'(t) up to t, and g(a) − g(t) + t g'(t) above it

A served visit earns m. Split that into θ, which is paid for each visit that arrives at any of our stations, and the
rest. The first part is bounded by the tangents, so it sees that our stations draw from each other. The rest is, at one
station, at most the greatest (m − θ) × load − m × turned away(load), over the loads up to that which the station would
have if it were our only one. So it sees the queues. Both are sums over sites, and the limits on totals get prices.
Every t, θ and price gives a bound. The method of Frank and Wolfe finds each t.

Passing visits are one more point. Those that our stations bring into the market count at their own point, with the
greatest share of passing visits that the limits let us win.
"""

import numpy as np
from scipy.sparse import csr_array

from evplanner.arrays import TOLERANCE, Floats, Ints, sum_by
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.queue_model import queue_of
from evplanner.scoring.total_limits import station_count_range
from solvers.bound.kernels.tangents import tangent_gains
from solvers.interface.solver import StoppedError
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.quantities import ARRIVING, LOST
from solvers.problem.knapsack import limit_prices
from solvers.problem.problem import Problem
from solvers.problem.reach_lists import passing_visits
from solvers.problem.rows import Objective

# A pull counts as at most 2 to this power of all the others, at which the share is 1 but for rounding.
_MOST_DOUBLINGS = 100
_ROUNDING = 1e-8
_NEWTON_STEPS = 3
_MOST_STEPS = 300
_CLOSED_GAP = 1e-6
# It has converged when so many steps have closed only this share of the gap that is left.
_STALL_STEPS = 30
_STALL_SHARE = 0.01
# Gains are worked out at up to so many sizes, and the visits turned away at so many loads for all designs together.
_MOST_SIZES = 24
_MOST_LOADS = (32, 1024, 200_000)
# θ starts at this share of m. It moves by a step that shrinks whenever it turns.
_FIRST_SPLIT = 0.85
_FIRST_SPLIT_STEP = 0.05
_SPLIT_SHRINKAGE = 0.6
_PRICE_QUANTILES = (0.5, 0.9, 0.97, 0.99, 0.997, 1.0)
_MOST_PAIRS = 10_000_000
_MOST_CELLS = 10_000_000
_WORK_A_PAIR = 40
_WORK_A_CELL = 40
_WORK_A_STEP = 500_000


def can_bound_capture(problem: Problem, prices: Floats) -> bool:
    """Say whether the traffic has these prices only for visits served, and the study is small enough."""
    table = problem.table
    pays_for_served = prices[LOST] == -prices[ARRIVING] > 0 and np.count_nonzero(prices) == len((ARRIVING, LOST))
    widest = int((table.kinds["end"] - table.kinds["start"]).max())
    sites = len(problem.spots)
    is_small = (
        sites * problem.needs[0].points_a_site <= _MOST_PAIRS
        and sites * widest * (2 + len(table.limits)) <= _MOST_CELLS
    )
    return bool(pays_for_served and is_small and sites)


class CaptureBound:
    """The bound on one year's part of the objective. `plan` is a feasible plan, from which the first tangents come."""

    is_limited = False

    def __init__(self, problem: Problem, year: int, objective: Objective, plan: Evaluation) -> None:
        table = problem.table
        self._phase = problem.study.each_year[year]
        self._constant = objective.constant
        self._margin = float(objective.prices[LOST])
        self.value = -np.inf
        self.converged = False
        self._values: list[float] = []
        self._pulls = self._unit_pulls(problem)
        self.work = _WORK_A_PAIR * self._pulls.nnz

        # Each table is by site and column. The last column is for no station, and short rows repeat their last option.
        kinds = table.kinds[problem.kinds[:, 0]]
        columns = np.arange((kinds["end"] - kinds["start"]).max())
        options = np.minimum(kinds["start"][:, None] + columns, kinds["end"][:, None] - 1)
        self._design = table.options["design"][options]
        self._build_cost = (objective.built @ table.built)[options]
        self._closed_cost = np.where(problem.forced, np.inf, 0.0)
        self._size = table.designs["size"][self._design]
        self._sizes = _grid_of(self._size)
        self._cell = np.searchsorted(self._sizes, self._size, side="right") - 1
        self._list_limits(problem, year, options)
        self._visits, most_visits = self._visits_by_point(problem)
        alone = self._gains(np.zeros(len(most_visits)), most_visits)
        self._most_load = np.minimum(alone * (1 + _ROUNDING), table.options["most_load"][options])
        self._tabulate_losses(problem)

        self._split = _FIRST_SPLIT if self._turned_away.any() else 1.0
        self._split_step = _FIRST_SPLIT_STEP
        standing = problem.solution_of(plan).options[year]
        opened = np.flatnonzero(standing != CLOSED)
        self._open = np.zeros((len(options), len(self._sizes)))
        self._open[opened, self._cell[opened, standing[opened] - kinds["start"][opened]]] = 1

    def _unit_pulls(self, problem: Problem) -> csr_array:
        """By site and point, the pull of one unit of size over all the others."""
        attraction = self._phase.attraction
        log_appeal = attraction.log_size(problem.spots.rows, np.ones(len(problem.spots)))
        others = attraction.competition.total
        pairs = [(np.zeros(0), np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64))]
        for block in self._phase.travel.nearby(problem.spots, attraction.reach_hours):
            if problem.stopped():
                raise StoppedError
            logs = attraction.log_pulls(block, log_appeal)
            point, site = np.nonzero(np.isfinite(logs))
            doublings = np.minimum(logs[point, site] - others[block.points[point]], _MOST_DOUBLINGS)
            pairs.append((np.exp2(doublings), block.spots[site], block.points[point]))
        if self._phase.has_passing_trade:
            logs = attraction.log_passing(problem.spots.rows, np.ones(len(problem.spots)))
            site = np.flatnonzero(np.isfinite(logs))
            doublings = np.minimum(logs[site] - attraction.log_passing_rivals, _MOST_DOUBLINGS)
            pairs.append((np.exp2(doublings), site, np.full(len(site), len(others))))
        pull, site, point = map(np.concatenate, zip(*pairs, strict=True))
        return csr_array((pull, (site, point)), shape=(len(problem.spots), len(others) + 1))

    def _visits_by_point(self, problem: Problem) -> tuple[Floats, Floats]:
        """The visits a day that bound the arrivals at all our stations, and those that bound one station's."""
        passing, spare = passing_visits(self._phase)
        local = (1 - self._phase.settings.passing_share) * self._phase.charge_visits
        if not spare.any():
            return np.append(local, passing), np.append(local, passing)
        pulls = self._size * self._pulls[:, [-1]].toarray()
        most = pulls.max(axis=1).sum()
        for usage, allowed in zip(self._usage[..., :-1], self._allowed, strict=True):
            # With any price for a unit of the limit, what each site gains beyond that price bounds their total.
            rates = pulls[usage > 0] / usage[usage > 0]
            for price in np.quantile(rates, _PRICE_QUANTILES) if len(rates) else ():
                most = min(most, price * allowed + np.maximum((pulls - price * usage).max(axis=1), 0).sum())
        return np.append(local + spare * most / (1 + most), passing), np.append(local, passing + spare.sum())

    def _tabulate_losses(self, problem: Problem) -> None:
        """The visits a day that each design turns away at some loads. They never fall as the load rises."""
        listed = problem.table.catalogue.designs
        fewest, most, in_all = _MOST_LOADS
        knots = np.arange(int(np.clip(in_all // len(listed), fewest, most)))
        scale = np.where(listed.servers > 0, problem.table.designs["saturation"], 1.0)
        self._loads: Floats = scale[:, None] * knots / (len(knots) - knots)
        each = listed[np.repeat(np.arange(len(listed)), len(knots))]
        lost = queue_of(self._phase).day(each, self._loads.ravel()).lost.reshape(self._loads.shape)
        self._turned_away = np.minimum.accumulate((self._loads * lost)[:, ::-1], axis=1)[:, ::-1]
        position = len(knots) * self._most_load / (self._most_load + scale[self._design])
        self._last_knot: Ints = np.minimum((position * (1 - TOLERANCE)).astype(np.int64), len(knots) - 1)

    def _list_limits(self, problem: Problem, year: int, options: Ints) -> None:
        limits = problem.table.limits_in(year)
        fewest, most = station_count_range(self._phase)
        usage = [*limits.usage(problem.kinds[:, :1], options), np.ones(options.shape), -np.ones(options.shape)]
        allowed = np.append(limits.most + TOLERANCE * np.abs(limits.most), [most, -fewest])
        binds = np.append(np.ones(len(limits), dtype=bool), [most < len(options), fewest > problem.forced.sum()])
        self._usage = np.pad(np.array(usage)[binds], ((0, 0), (0, 0), (0, 1)))
        self._allowed = allowed[binds]
        self._prices = np.zeros(len(self._allowed))

    def hint(self) -> None:
        """It suggests no sites."""

    def step(self, known: float) -> None:
        """Take one step of Frank and Wolfe's method. `known` is the value of a feasible plan."""
        levels = self._levels()
        base = float(self._visits @ (levels / (1 + levels)) ** 2)
        gains = self._gains(levels, self._visits)
        everywhere = np.s_[:, :]
        earned = self._margin * (self._split * gains + self._rest_earned(self._split, everywhere))
        cost = np.column_stack([self._build_cost - earned, self._closed_cost])
        self._prices, priced = limit_prices(cost, self._usage, self._allowed, self._prices)
        chosen = priced.argmin(axis=1)
        terms = np.array([priced.min(axis=1).sum(), -self._margin * self._split * base, -self._prices @ self._allowed])
        self.value = max(self.value, float(self._constant + terms.sum() - _ROUNDING * np.abs(terms).sum()))

        opened = np.flatnonzero(chosen < gains.shape[1])
        cells = opened, chosen[opened]
        self._move_split(base + gains[cells].sum(), cells)
        share = 2 / (len(self._values) + 6)
        self._open *= 1 - share
        self._open[opened, self._cell[cells]] += share
        self._values.append(self.value)
        self.work += (
            _WORK_A_STEP + self._pulls.nnz * len(self._sizes) + _WORK_A_CELL * cost.size * (1 + len(self._allowed))
        )
        lately = self.value - self._values[-_STALL_STEPS] if len(self._values) > _STALL_STEPS else np.inf
        gap = known - self.value
        self.converged = (
            len(self._values) >= _MOST_STEPS or gap <= _CLOSED_GAP * abs(known) or lately <= _STALL_SHARE * gap
        )

    def _gains(self, levels: Floats, visits: Floats) -> Floats:
        """Σ visits × b for each option. b is concave in the size, so a chord lies above it beyond the chord's end."""
        pulls = self._pulls
        sizes = self._sizes
        at_sizes = np.zeros((pulls.shape[0], len(sizes)))
        start, point = (each.astype(np.int64, copy=False) for each in (pulls.indptr, pulls.indices))
        tangent_gains(start, point, pulls.data, visits, levels, sizes, at_sizes)
        slopes = np.diff(at_sizes, prepend=0) / np.maximum(np.diff(sizes, prepend=0), TOLERANCE)
        site = np.arange(len(at_sizes))[:, None]
        return np.asarray(at_sizes[site, self._cell] + slopes[site, self._cell] * (self._size - sizes[self._cell]))

    def _rest_earned(self, split: float, cells: tuple) -> Floats:
        """For these sites and columns, the greatest (1 − split) × load − turned away, over the loads they can have."""
        within_knots = (1 - split) * self._loads[:, 1:] - self._turned_away[:, :-1]
        before_knot = np.maximum.accumulate(np.pad(within_knots, ((0, 0), (1, 0))), axis=1)
        last = self._design[cells], self._last_knot[cells]
        return np.asarray(np.maximum(before_knot[last], (1 - split) * self._most_load[cells] - self._turned_away[last]))

    def _move_split(self, arrivals: float, cells: tuple[Ints, Ints]) -> None:
        """Towards where the stations' own best loads add up to the arrivals that the tangents allow."""
        change = abs(self._split_step)
        rise = (self._rest_earned(self._split - change, cells) - self._rest_earned(self._split + change, cells)).sum()
        direction = 1.0 if rise > 2 * change * arrivals else -1.0
        self._split_step = direction * change * (1.0 if direction * self._split_step > 0 else _SPLIT_SHRINKAGE)
        self._split = float(np.clip(self._split + self._split_step, 0, 1))

    def _levels(self) -> Floats:
        """The best t for sites that are open in part: t = Σ open × min(a, t), by Newton's method from above."""
        site, size = np.nonzero(self._open)
        rows = self._pulls[site]
        lengths = np.diff(rows.indptr)
        is_open = np.repeat(self._open[site, size], lengths)
        pull = np.repeat(self._sizes[size], lengths) * rows.data
        point = rows.indices
        points = self._pulls.shape[1]
        levels = sum_by(point, is_open * pull, points)
        for _ in range(_NEWTON_STEPS):
            is_strong = pull > levels[point]
            rest = 1 - sum_by(point, is_open * is_strong, points)
            weak = sum_by(point, is_open * pull * ~is_strong, points)
            levels = np.divide(weak, rest, out=levels, where=rest > _ROUNDING)
        self.work += _WORK_A_PAIR * len(pull)
        return levels


def _grid_of(sizes: Floats) -> Floats:
    """The distinct sizes; or, where they are many, some of them, from the smallest to the largest."""
    distinct = np.unique(sizes)
    if len(distinct) <= _MOST_SIZES:
        return distinct
    wanted = np.geomspace(distinct[distinct > 0][0], distinct[-1], _MOST_SIZES)
    return np.union1d(distinct[0], distinct[np.minimum(np.searchsorted(distinct, wanted), len(distinct) - 1)])
