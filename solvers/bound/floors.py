"""Step functions that lie under each kind's cost at every load."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TINY, Floats, Ints
from solvers.bound.kernels.subproblem import KIND_TERMS, costs_at_edges
from solvers.interface.solver import StoppedError
from solvers.problem.design_table import DesignTable, with_shadow_prices
from solvers.problem.kernels.quantities import SERVICE
from solvers.problem.kernels.sizing import Pricing
from solvers.problem.limit_table import SLACK, LimitTable
from solvers.problem.rows import Objective
from solvers.runtime.kernels.jit import Records

# Finer steps give a higher bound. Their number is held down by the options to be priced and the queues to be solved.
_FEWEST_EDGES = 256
_MOST_EDGES = 6000
_EDGES_IF_FLAT = 4
_MOST_OPTION_COSTS = 1e8
_MOST_OPTION_COSTS_IF_COARSE = 5e6
_MOST_QUEUES = 2e6
_WORK_AN_OPTION = 6
# Beyond the table, edges are spaced by a constant ratio: so many to a factor of e.
_EDGES_A_FACTOR = 1000


class Floors(NamedTuple):
    """The fields of the same names in `Subproblems`."""

    scale: float
    edges: Floats
    floors: Floats
    terms: Records


class FloorTable:
    """The floors of one objective, at any prices of the limits. `options` has the best at each edge, by kind."""

    def __init__(
        self, table: DesignTable, limits: LimitTable, objective: Objective, stopped: Callable[[], bool], is_coarse: bool
    ) -> None:
        """Floors that must be made again and again are `is_coarse`."""
        self._table = table
        self._stopped = stopped
        option_costs = _MOST_OPTION_COSTS_IF_COARSE if is_coarse else _MOST_OPTION_COSTS
        affordable = min(option_costs / len(table.options), _MOST_QUEUES / len(table.designs))
        edges = int(np.clip(affordable, _FEWEST_EDGES, _MOST_EDGES))
        self._limits = limits
        self._tabulated = edges if table.loads_matter(objective.prices) else _EDGES_IF_FLAT
        self._pricing = table.pricing(objective, edges=self._tabulated)
        self._edges = (_edges(table, self._pricing, self._tabulated) / self._pricing.scale) ** 2
        self._queues = np.full((len(table.designs), len(self._edges), 2), -1, dtype=np.float32)
        self.options = np.zeros((len(table.kinds), len(self._edges)), dtype=np.int32)
        self.work = _WORK_AN_OPTION * len(self._edges) * len(table.options)
        """For each call of `at`."""

    def at(self, shadow_prices: Floats) -> Floors:
        """A station's cost never falls as its load rises, so its cost at one edge is a floor up to the next."""
        pricing = with_shadow_prices(self._pricing, self._limits, shadow_prices)
        floors = np.zeros(self.options.shape)
        for kind, costs in enumerate(floors):
            if self._stopped():
                raise StoppedError
            costs_at_edges(pricing, kind, self._edges, self._queues, costs, self.options[kind])
        return _with_terms(self._table, pricing, floors, self._edges, self._tabulated)


def _with_terms(table: DesignTable, pricing: Pricing, floors: Floats, loads: Floats, tabulated: int) -> Floors:
    terms = np.zeros(len(floors), KIND_TERMS)
    terms["room"] = table.kind_room * (1 + SLACK)
    # Charging time is in proportion to load. Taking its least rate out keeps that part exact.
    service_hours = table.designs["service_hours"][table.options["design"]]
    terms["rate"] = pricing.prices[SERVICE] * np.minimum.reduceat(service_hours, table.kinds["start"])
    floors -= terms["rate"][:, None] * loads
    floors = np.ascontiguousarray(np.minimum.accumulate(floors[:, ::-1], axis=1)[:, ::-1])

    # A cell's floor holds to its far end, so that is where a line must pass under it.
    highest_load = np.minimum(terms["room"], table.most_visits)
    far_ends = np.minimum(np.append(loads[1:], np.inf), highest_load[:, None])
    slopes = (floors - floors[:, :1]) / np.maximum(far_ends, TINY)
    terms["slope"] = slopes[:, tabulated // 2 :].min(axis=1)
    terms["slope"][np.isinf(terms["slope"])] = 0
    terms["base"] = (floors - terms["slope"][:, None] * far_ends).min(axis=1)
    return Floors(pricing.scale, loads, floors, terms)


def _edges(table: DesignTable, pricing: Pricing, tabulated: int) -> Ints:
    """Every edge of the table, and then fewer, up to the highest load that a station can have."""
    top = max(math.sqrt(min(table.most_visits, table.kind_room.max())) * pricing.scale, tabulated)
    further = min(tabulated, int(_EDGES_A_FACTOR * math.log(top / tabulated)))
    return np.union1d(np.arange(tabulated), np.geomspace(tabulated, top, 1 + further).astype(np.int64))
