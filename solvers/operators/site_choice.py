"""What the operators share that choose sites, and leave the designs to sizing: swaps, covering and packing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TINY, TOLERANCE, Bools, Floats, Ints, sum_by
from evplanner.model.travel import StraightLines
from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import Weights, weighted
from solvers.problem.clients import as_listed
from solvers.problem.design_table import NO_KIND, with_shadow_prices
from solvers.problem.kernels.quantities import LOST_TRIP
from solvers.problem.kernels.sizing import Pricing
from solvers.problem.limit_table import LimitTable
from solvers.problem.rows import Objective, figures_around, objective_for
from solvers.problem.sizing import Draft, size_and_score
from solvers.search.free_placement import recentred
from solvers.search.task import Task, TaskResult, scoring_work

_KNAPSACK_WORK_A_LIMIT = 3_000_000
# A random start has about the likely number of stations, near the demand of this many random clients for each.
_COUNT_SCATTER = (0.9, 1.2)
_CLIENTS_A_STATION = 3
# At its shadow price, a limit may be worth this many times the whole objective, or twice what was tried.
_DEAREST_LIMIT = 3


class Period(NamedTuple):
    """The years in which one set of sites is to stand, taken as one year."""

    objective: Objective
    visits: Floats
    """Each client's visits a day."""
    limits: LimitTable
    forced: Bools
    """The sites that must be open."""
    fewest: int
    most: int


class SiteChoice:
    """One task's problem as a choice of sites, in which each site has one class of demand and so one kind.

    `pricing` is the goal's, and `steering` has the shadow prices in it too. The work and the plans go to `result`.
    """

    def __init__(self, task: Task, shadow_prices: Floats, period: Period | None = None) -> None:
        """With no `period`, the study has one year."""
        problem = task.problem
        self.task = task
        self.problem = problem
        self.rng = np.random.default_rng(task.seed)
        self.result = TaskResult()
        self.trips = problem.trips()
        self.max_km = min(as_listed(problem.study.settings.max_distance), as_listed(task.goal.max_km))
        self._shadow_prices = shadow_prices if len(shadow_prices) else 0.0
        visits, diverted = problem.clients.visits(problem.study.each_year[-1], task.diversions()[-1])
        classes = problem.kinds.shape[1]
        of_class = sum_by(problem.clients.service, visits, classes)
        self._diverted_share = sum_by(problem.clients.service, diverted, classes) / np.maximum(of_class, TINY)
        self.period = period or self._only_period(visits)
        self.pricing = self._priced(self.period.objective)
        # The search feels the limits on totals through their prices; sizing then holds them exactly.
        self.steering = with_shadow_prices(self.pricing, self.period.limits, shadow_prices)
        self.services = self._choose_services(of_class)
        self.kinds: Ints = problem.kinds[np.arange(len(problem.spots)), self.services]
        self.barred: Bools = (of_class[self.services] == 0) & ~self.period.forced
        """The sites that could serve nobody."""
        known = len(task.reference.plan.stations) if task.reference else 0
        self.likely_count = known or problem.estimates.likely_count(self.period.objective)

    def _only_period(self, visits: Floats) -> Period:
        problem = self.problem
        count = self.task.goal.count
        counts = (max(problem.estimates.fewest, 1), problem.estimates.most) if count is None else (count, count)
        return Period(self._objective(self.task.goal.weights), visits, problem.table.limits, problem.forced, *counts)

    def _objective(self, weights: Weights) -> Objective:
        study = self.problem.study
        return objective_for(study, weights, figures_around(study, self.task.reference))

    def _priced(self, objective: Objective) -> Pricing:
        reference = self.task.reference
        pricing = self.problem.table.pricing(objective, self.task.goal.peak_wait)
        trip_cost = TINY if objective.prices[LOST_TRIP] else 0.0
        if trip_cost and reference and np.isfinite(spent := reference.traffic.trip_cost.sum()):
            trip_cost += float(spent) / reference.traffic.study.total_visits
        return pricing._replace(trip_cost=trip_cost, diverted_share=self._diverted_share)

    def _choose_services(self, visits_of_class: Floats) -> Ints:
        """The known plans' stations keep their classes. The other sites are shared among the classes at random."""
        kinds = self.problem.kinds
        odds = (kinds != NO_KIND) * (TINY + (visits_of_class > 0))
        if np.count_nonzero(visits_of_class) > 1:
            # Now and then one class gets nearly all the sites, so that its stations can move freely.
            odds *= self.rng.random(kinds.shape) * self.rng.dirichlet(np.ones(kinds.shape[1]))
        services = odds.argmax(axis=1)
        for plan in (*self.task.partners, *filter(None, [self.task.start])):
            sites = self.problem.sites_at(plan.traffic.spots)
            services[sites[sites >= 0]] = plan.traffic.designs.service[sites >= 0]
        return services

    def sites_of(self, draft: Draft) -> Ints:
        """Return the site of each of a draft's stations, or -1 where this choice lacks the site or its class."""
        sites = self.problem.sites_at(draft.spots)
        return np.where(self.services[sites] == draft.services, sites, -1)

    def starting_sites(self, hint: Draft | None = None) -> Ints:
        """Return the sites that must be open and those of the task's plan or the hint, topped up near the demand."""
        rng = self.rng
        period = self.period
        start = Draft.of(self.task.start) if self.task.start else hint
        known = self.sites_of(start) if start else np.zeros(0, dtype=np.int64)
        known = rng.permutation(known[(known >= 0) & ~self.barred[known]])
        wanted = int(
            np.clip(len(known) or self.likely_count * rng.uniform(*_COUNT_SCATTER), period.fewest, period.most)
        )
        preferred = [np.flatnonzero(period.forced), known]
        if len(known) < wanted:
            loads = np.where(self.trips.length > 0, period.visits, 0.0) + TINY
            clients = rng.choice(len(loads), _CLIENTS_A_STATION * wanted, p=loads / loads.sum())
            preferred += [self.trips.near["site"][self.trips.first[clients]], rng.permutation(len(self.kinds))]
        queue = np.concatenate(preferred).astype(np.int64)
        queue = queue[queue >= 0]
        queue = queue[np.argsort(self.barred[queue], kind="stable")]
        return queue[np.sort(np.unique(queue, return_index=True)[1])][: max(wanted, int(period.forced.sum()))]

    def draft(self, sites: Ints, loads: Floats, sent_to: Ints | None = None) -> Draft:
        """Make the draft with these sites. `loads` is by site, and `sent_to` has each directed client's site."""
        opened = self.problem.in_order_of_rows(sites)
        assignments = () if sent_to is None else self.problem.assignments(opened, sent_to)
        return Draft(self.problem.spots[opened], self.services[opened], loads[opened], assignments)

    def finish(self, draft: Draft, other_weights: Sequence[Weights] = ()) -> TaskResult:
        """Size and score a draft for the goal, and for each of the other weights."""
        study = self.problem.study
        if study.anywhere and isinstance(study.travel, StraightLines):
            self.score(recentred(study, self.pricing.prices, draft, self.task.signal))
        self.score(draft)
        for weights in other_weights:
            if self.task.signal[0] < 1:
                self.score(draft, self._priced(self._objective(weights)))
        return self.result

    def score(self, draft: Draft, pricing: Pricing | None = None) -> None:
        """Size a draft, and add its plans to the result."""
        result = self.result
        plans, shadow_prices = size_and_score(self.problem.table, pricing or self.pricing, draft)
        if not result.plans:
            result.shadow_prices = self._within_reason(shadow_prices, plans[0])
        result.plans += plans
        result.work += len(plans) * scoring_work(self.problem.study)
        if shadow_prices.any():
            result.work += _KNAPSACK_WORK_A_LIMIT * len(shadow_prices)

    def _within_reason(self, shadow_prices: Floats, plan: Evaluation) -> Floats:
        """Sites that cannot hold a limit at any price would give an endless one."""
        if not shadow_prices.any():
            return shadow_prices
        size = abs(weighted(self.task.reference or plan, self.task.goal.weights))
        limits = self.period.limits
        used = np.append(limits.largest, plan.traffic.quantities["lost_visits"])[: len(shadow_prices)]
        ceilings = _DEAREST_LIMIT * size / np.maximum(np.maximum(np.abs(limits.priced_limits), used), TOLERANCE)
        return np.minimum(shadow_prices, np.maximum(ceilings, 2 * self._shadow_prices))
