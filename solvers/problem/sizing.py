"""From a set of stations to a plan with exact designs, scored by the evaluator."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import Spots
from evplanner.scoring.assignment import Service, rule_of
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.flows import per_station, visits_by_class
from evplanner.scoring.queue_model import queue_of
from solvers.problem.design_table import DesignTable
from solvers.problem.kernels.sizing import Pricing, size_exactly
from solvers.problem.knapsack import excess, fit_totals
from solvers.problem.limit_table import LimitTable

_MOST_PASSES = 4
# Loads that differ by less than this share of the largest are the same.
_SAME_LOAD = 1e-12


class Draft(NamedTuple):
    """Stations without designs."""

    spots: Spots
    services: Ints
    """The class of demand that each station serves."""
    loads: Floats | None = None
    """A first guess of each station's visits a day, which saves a pass."""
    assignments: Sequence[Ints] = ()
    """For each class of demand, each point's station. With none, the study's rule decides."""

    @classmethod
    def of(cls, evaluation: Evaluation) -> "Draft":
        """Return the stations of a scored plan."""
        return cls(evaluation.traffic.spots, evaluation.traffic.designs.service)


def size_and_score(table: DesignTable, pricing: Pricing, draft: Draft) -> tuple[list[Evaluation], Floats]:
    """Return the sized plans, and the shadow price of each of the table's `priced_limits`.

    There is usually one plan. Where loads depend on designs, as with diversion, each pass of sizing gives one.
    """
    kinds = table.kind_at[draft.spots.rows, draft.services]
    visits = _first_loads(table, draft, kinds) if draft.loads is None else draft.loads
    loads = typical_loads(pricing, draft.services, visits)
    plans: list[Evaluation] = []
    tried: list[Ints] = []
    for _ in range(_MOST_PASSES):
        chosen, shadow_prices = choose_options(table, table.limits, pricing, kinds, loads)
        if any(np.array_equal(chosen, before) for before in tried):
            break
        tried.append(chosen)
        plans.append(evaluate(table.study, table.plan_of(draft.spots, chosen, draft.assignments)))
        guessed = loads
        traffic = plans[-1].traffic
        trip_cost = np.nan_to_num(traffic.trip_cost, posinf=0.0) if pricing.trip_cost else guessed[1]
        loads = np.array([traffic.visits, trip_cost, traffic.diverted])
        if np.abs(loads - guessed).max() <= _SAME_LOAD * np.abs(loads[0]).max():
            break
    return plans, shadow_prices


def typical_loads(pricing: Pricing, services: Ints, visits: Floats) -> Floats:
    """Return the rows that `size_exactly` takes, for stations whose visits are typical ones."""
    return np.array([visits, visits * pricing.trip_cost, visits * pricing.diverted_share[services]])


def draft_services(study: Study, draft: Draft, capacity: Floats) -> list[Service]:
    """Return a service for each class that the draft has stations for. The others' visits go to their fallbacks."""
    offered = np.unique(draft.services).tolist()
    is_stranded = any(each.fallback is not None and at not in offered for at, each in enumerate(study.demand_classes))
    visits = visits_by_class(study, np.full(len(study.demand), float(is_stranded)))[0]
    given: Sequence[Ints | None] = draft.assignments or [None] * len(visits)
    return [Service(draft.spots, draft.services == at, capacity, visits[at], given[at]) for at in offered]


def _first_loads(table: DesignTable, draft: Draft, kinds: Ints) -> Floats:
    loads = np.zeros(len(kinds))
    for service in draft_services(table.study, draft, table.kind_room[kinds]):
        trips = rule_of(table.study).trips(table.study, service)
        loads += per_station(trips.station, service.visits, len(kinds))
    return loads


def choose_options(
    table: DesignTable, limits: LimitTable, pricing: Pricing, kinds: Ints, loads: Floats
) -> tuple[Ints, Floats]:
    """Return an option for each station, such that all hold the limits together if they can, and the shadow prices."""
    most = limits.priced_limits
    chosen = np.zeros(len(kinds), dtype=np.int64)
    size_exactly(pricing, kinds, loads, chosen, np.zeros((len(kinds), 0)))
    if not len(most) or not excess(_usage(table, limits, kinds, chosen[:, None], loads[0]).sum(axis=(1, 2)), most):
        return chosen, np.zeros(len(most))
    starts = table.kinds["start"][kinds]
    ends = table.kinds["end"][kinds]
    costs = np.full((len(kinds), (ends - starts).max()), np.inf)
    size_exactly(pricing, kinds, loads, chosen, costs)
    options = np.minimum(starts[:, None] + np.arange(costs.shape[1]), ends[:, None] - 1)
    columns, shadow_prices = fit_totals(costs, _usage(table, limits, kinds, options, loads[0]), most)
    return starts + columns, shadow_prices


def _usage(table: DesignTable, limits: LimitTable, kinds: Ints, options: Ints, visits: Floats) -> Floats:
    """By shadow price, station and column of `options`. At given loads, the visits turned away are a total too."""
    usage = limits.usage(kinds[:, None], options)
    if np.isinf(limits.most_unserved):
        return usage
    loads = np.repeat(visits, options.shape[1])
    designs = table.catalogue.designs[table.options["design"][options.ravel()]]
    lost = loads * queue_of(table.study).day(designs, loads).lost
    return np.concatenate([usage, lost.reshape(1, *options.shape)])
