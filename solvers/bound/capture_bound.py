"""The bound on `market_share` under `choice`, where no station's pull depends on its design.

A point's share is g(x) = x / (1 + x), where x is the sum of our pulls a over all the others. g is concave, so for any t

    g(Σ a) ≤ g(t) − t g'(t) + Σ b(a)        b(a) = a g'(t) up to t, and g(a) − g(t) + t g'(t) above it

This is linear in the open sites, whose best set is then plain. The method of Frank and Wolfe finds each point's t.
"""

import numpy as np

from evplanner.arrays import Floats, sum_by
from evplanner.scoring.total_limits import station_count_range
from solvers.costing.design_table import DesignTable
from solvers.costing.limit_table import SLACK

# A pull counts as at most 2 to this power of all the others, at which the share is 1 but for rounding.
_MOST_DOUBLINGS = 50
_ROUNDING = 1e-9
_NEWTON_STEPS = 3
_MOST_STEPS = 300
_CLOSED_GAP = 1e-6
_MOST_PAIRS = 5_000_000
_WORK_A_PAIR = 40
_WORK_A_STEP = 100_000


def has_fixed_pulls(table: DesignTable) -> bool:
    """Whether each site pulls as much with any of its designs."""
    kw = table.catalogue.designs.kw[table.options["design"]]
    starts = table.kinds["start"]
    is_fixed = np.minimum.reduceat(kw, starts) == np.maximum.reduceat(kw, starts)
    return table.study.settings.size_weight == 0 or bool(is_fixed.all())


class CaptureBound:
    """`value` is the share with its sign turned, so that less is better."""

    is_limited = False

    def __init__(self, table: DesignTable) -> None:
        study = table.study
        attraction = study.attraction
        rows = table.buildable_rows()
        kinds = table.kind_at[rows, 0]
        kw = np.maximum.reduceat(table.catalogue.designs.kw[table.options["design"]], table.kinds["start"])[kinds]
        log_size = attraction.log_size(rows, kw)
        others = attraction.competition.total
        self.value = -np.inf
        self.converged = False
        self.work = 0
        pairs = [(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0))]
        for block in study.travel.nearby(study.sites.spots(rows), attraction.reach_hours):
            logs = attraction.log_pulls(block, log_size)
            point, site = np.nonzero(np.isfinite(logs))
            doublings = np.minimum(logs[point, site] - others[block.points[point]], _MOST_DOUBLINGS)
            pairs.append((block.points[point], block.spots[site], np.exp2(doublings)))
            self.work += _WORK_A_PAIR * len(point)
            if self.work > _WORK_A_PAIR * _MOST_PAIRS:
                self.converged = True
                return
        self._point, self._site, self._pull = map(np.concatenate, zip(*pairs, strict=True))
        self._shares = study.charge_visits / study.total_visits
        self._forced = study.sites.forced[rows]
        limits = table.limits
        self._uses = np.vstack([np.ones(len(rows)), limits.arrays.least[kinds].T])
        self._allowed = np.append(min(station_count_range(study)[1], len(rows)), limits.high * (1 + SLACK))
        self._open = self._forced.astype(float)
        self._steps = 0

    def hint(self) -> None:
        """It suggests no sites."""

    def step(self, known: float) -> None:
        """One step of Frank and Wolfe's method. `known` is the value of a feasible plan."""
        levels = self._levels()
        base = (levels / (1 + levels)) ** 2
        pull = self._pull
        level = levels[self._point]
        gains = np.where(pull <= level, pull / (1 + level) ** 2, pull / (1 + pull) - base[self._point])
        worth = sum_by(self._site, gains * self._shares[self._point], len(self._open))
        best = min(
            (self._best_within(worth, *row) for row in zip(self._uses, self._allowed, strict=True)), key=worth.dot
        )
        self.value = max(self.value, -min(float(self._shares @ base + worth @ best) * (1 + _ROUNDING), 1.0))
        self._open += (best - self._open) * 2 / (self._steps + 2)
        self._steps += 1
        self.work += _WORK_A_STEP + _WORK_A_PAIR * len(pull)
        self.converged = self._steps >= _MOST_STEPS or known - self.value <= _CLOSED_GAP * abs(known)

    def _levels(self) -> Floats:
        """The best t for sites that are open in part: t = Σ open × min(a, t), by Newton's method from above."""
        points = len(self._shares)
        is_open = self._open[self._site]
        pulled = is_open * self._pull
        levels = sum_by(self._point, pulled, points)
        for _ in range(_NEWTON_STEPS):
            is_strong = self._pull > levels[self._point]
            rest = 1 - sum_by(self._point, is_open * is_strong, points)
            weak = sum_by(self._point, pulled * ~is_strong, points)
            levels = np.divide(weak, rest, out=levels, where=rest > _ROUNDING)
        return levels

    def _best_within(self, worth: Floats, use: Floats, allowed: float) -> Floats:
        """How far each site is open in the best set under one limit alone: a continuous knapsack."""
        chosen = (self._forced | (use <= 0)).astype(float)
        free = np.flatnonzero(chosen == 0)
        free = free[np.argsort(-worth[free] / use[free], kind="stable")]
        left = allowed - use @ chosen - (np.cumsum(use[free]) - use[free])
        chosen[free] = np.clip(left / use[free], 0, 1)
        return chosen
