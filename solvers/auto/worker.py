"""Carrying out one task."""

from dataclasses import replace

import numpy as np

from evplanner.arrays import TINY, Floats, Ints
from evplanner.model.travel import StraightLines
from evplanner.scoring.evaluator import Evaluation, evaluate
from solvers.auto.design_moves import redesigned
from solvers.auto.free_placement import candidate_spots, recentred
from solvers.auto.kernels import nearest_search
from solvers.auto.problem_data import ProblemData
from solvers.auto.search_state import SearchState
from solvers.auto.searches import Searches
from solvers.auto.task import Neighbourhood, Task, TaskResult, scoring_work
from solvers.costing.layout_limits import Layout
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.costing.objective import Objective, as_listed, figures_around, objective_for
from solvers.costing.sizing import Draft, size_and_score
from solvers.covering.search import Covering
from solvers.front.archive import Weights, sites_key, weighted
from solvers.kernels.station_cost import Pricing

# Up to this many, every swap is priced; beyond, only each facility's best.
_FEW_MOVES = 6_000
_EXTRA_LIST_LENGTH = 16
# In the kernels' units of work.
_WORK_A_PAIR = 40
_KNAPSACK_WORK_A_LIMIT = 3_000_000
# Up to the first draw, swap drivers are diverted as in the reference plan; above the second, all of them are.
_AS_IN_REFERENCE = 0.5
_ALL_DIVERTED = 0.8
# A cover with shorter trips is made cheaper for this share of the work that went into it.
_SHARE_AFTER_COVERING = 0.1
# A random start has about the likely number of stations, near the demand of this many random clients for each.
_COUNT_SCATTER = (0.9, 1.2)
_CLIENTS_A_STATION = 3
# At its shadow price, a quantity may cost this many times the whole objective, or twice what was tried.
_DEAREST_LIMIT = 3

_NO_FACILITIES = np.zeros(0, dtype=np.int64)


def carry_out(data: ProblemData, task: Task) -> TaskResult:
    """Run a task to its end, or until its signal says that the time is up."""
    if task.neighbourhood is not Neighbourhood.DESIGNS or task.reference is None:
        return _Worker(data, task).run()
    plans = redesigned(data.table.catalogue, task.reference.plan)
    order = np.random.default_rng(task.seed).permutation(len(plans))[: task.neighbours]
    scored = [evaluate(data.study, plans[index]) for index in order if task.signal[0] < 1]
    return TaskResult(scored, (1 + len(scored)) * scoring_work(data.study))


class _Worker:
    def __init__(self, data: ProblemData, task: Task) -> None:
        self._data = data
        self._task = task
        self._study = data.study
        self._rng = np.random.default_rng(task.seed)
        self._result = TaskResult()
        self._diversion = self._choose_diversion()
        objective = self._objective(task.goal.weights)
        self._count = len(task.reference.plan.stations) if task.reference else data.likely_count(objective)
        self._lists, self._layout = self._own_lists() if self._study.anywhere else data.lists(task.width)
        self._take_up(task, objective)

    def _take_up(self, task: Task, objective: Objective) -> None:
        self._pricing = self._price(objective)
        # The search feels the limits on totals through their prices; sizing then holds them exactly.
        steering = self._data.table.with_shadow_prices(self._pricing, task.shadow_prices)
        self._searches = Searches(
            self._data, task, self._rng, self._result, self._lists, self._layout, steering, self._diversion, self._count
        )

    def _own_lists(self) -> tuple[NeighbourLists, Layout]:
        task = self._task
        known = [task.reference, *task.partners] if task.reference else []
        spots = candidate_spots(self._data, known, self._count, self._rng)
        width = task.width * len(spots) // len(self._study.demand) + _EXTRA_LIST_LENGTH
        lists, layout = self._data.lists_on(spots, width)
        self._result.work += _WORK_A_PAIR * lists.near.size
        return lists, layout

    def _choose_diversion(self) -> Floats:
        """All swap drivers charge, or none do, or those who do in the reference plan."""
        study = self._study
        reference = self._task.reference
        if not study.has_swap_demand:
            return np.zeros(len(study.demand))
        if not any(level.service == "swap" for level in study.equipment.levels):
            return np.ones(len(study.demand))
        draw = self._rng.random()
        if reference and (draw < _AS_IN_REFERENCE or self._task.neighbours):
            return reference.traffic.diversion
        return np.full(len(study.demand), float(draw > _ALL_DIVERTED and reference is not None))

    def _objective(self, weights: Weights) -> Objective:
        objective = objective_for(self._study, weights, figures_around(self._task.reference))
        max_km = min(objective.traffic.max_km, as_listed(self._task.goal.max_km))
        return objective._replace(traffic=objective.traffic._replace(max_km=max_km))

    def _price(self, objective: Objective) -> Pricing:
        study = self._study
        reference = self._task.reference
        trip_cost = float(reference.traffic.trip_cost.sum()) / study.total_visits if reference else 0.0
        if not np.isfinite(trip_cost):
            trip_cost = 0.0
        diverted = float(study.swap_visits @ self._diversion)
        share = diverted / (diverted + float(study.charge_visits.sum())) if diverted else 0.0
        return self._data.table.pricing(objective, self._task.goal.peak_wait, trip_cost, share)

    def run(self) -> TaskResult:
        task = self._task
        search = self._searches.new_state()
        start = Draft.of(task.reference) if task.reference and not task.afresh else task.hint
        search.open(self._starting_set(search, search.facilities_of(start) if start else _NO_FACILITIES))
        if task.covering:
            search = self._after_covering(search, task.covering)
        if task.neighbourhood is Neighbourhood.OPTIMA:
            self._score_optima(search)
        elif task.neighbours:
            self._score_neighbours(search)
        else:
            self._search_and_score(search)
        self._result.work += int(search.run["work"])
        return self._result

    def _after_covering(self, search: SearchState, wanted: Covering) -> SearchState:
        """A new search from the cover that is found. What is left of the task may make no trip longer."""
        task = self._task
        found = self._searches.cover(search, wanted)
        goal = task.goal
        work = max(task.work - found.work, 0)
        if wanted.is_shrinking:
            count = int(np.clip(len(found.facilities), self._data.fewest, self._data.most))
            goal = replace(goal, max_km=min(found.longest_km, wanted.within_km), count=count)
            work = int(_SHARE_AFTER_COVERING * task.work)
        self._task = replace(task, goal=goal, afresh=True, work=work)
        self._take_up(self._task, self._objective(goal.weights))
        search = self._searches.new_state()
        search.open(self._starting_set(search, found.facilities))
        return search

    def _search_and_score(self, search: SearchState) -> None:
        task = self._task
        study = self._study
        draft = self._searches.directed(search) if study.directed else self._searches.nearest(search, task.work)
        self._result.lists_too_short |= search.lists_too_short
        if study.anywhere and isinstance(study.travel, StraightLines):
            self._score(recentred(study, self._pricing.coefficients, draft, task.signal), self._pricing)
        self._score(draft, self._pricing)
        for weights in task.other_weights:
            if task.signal[0] < 1:
                self._score(draft, self._price(self._objective(weights)))

    def _score(self, draft: Draft, pricing: Pricing) -> None:
        plans, shadow_prices = size_and_score(self._data.table, pricing, draft)
        if not self._result.plans:
            self._result.shadow_prices = self._within_reason(shadow_prices, plans[0])
        self._result.plans += plans
        self._result.work += len(plans) * scoring_work(self._study)
        if shadow_prices.any():
            self._result.work += _KNAPSACK_WORK_A_LIMIT * len(shadow_prices)

    def _within_reason(self, shadow_prices: Floats, plan: Evaluation) -> Floats:
        """Sites that cannot hold a limit at any price would give an endless one."""
        if not shadow_prices.any():
            return shadow_prices
        size = abs(weighted(self._task.reference or plan, self._task.goal.weights))
        limits = self._data.table.limits
        totals = [plan.traffic.quantities[limit.quantity] for limit in limits.site_limits]
        totals += [max(limits.most_unserved, plan.traffic.quantities["lost_visits"])] * (
            limits.price_count - len(limits)
        )
        ceilings = np.array([_DEAREST_LIMIT * size / total if total else 0.0 for total in totals])
        ceilings = np.maximum(ceilings, 2 * np.abs(self._task.shadow_prices))
        return np.clip(shadow_prices, -ceilings, ceilings)

    def _starting_set(self, search: SearchState, known: Ints) -> Ints:
        """What must be open and what is known and allowed, topped up at random near the demand."""
        sites = search.state.sites[:-1]
        lists = self._lists
        rng = self._rng
        allowed = sites["tabu_until"] == 0
        known = rng.permutation(known[(known >= 0) & allowed[known]])
        likely = len(known) or self._count * rng.uniform(*_COUNT_SCATTER)
        wanted = int(np.clip(likely, search.run["fewest"], search.run["most"]))
        preferred = [known[sites["forced"][known]], np.flatnonzero(sites["forced"]), known]
        if len(known) < wanted:
            loads = np.where(lists.length > 0, search.state.clients["load"], 0.0) + TINY
            clients = rng.choice(len(loads), _CLIENTS_A_STATION * wanted, p=loads / loads.sum())
            preferred += [lists.near["site"][clients, 0], rng.permutation(len(sites))]
        queue = np.concatenate(preferred).astype(np.int64)
        queue = queue[np.argsort(~allowed[queue], kind="stable")]
        spot = np.where(lists.twin[queue] >= 0, np.minimum(queue, lists.twin[queue]), queue)
        first_at_spot = np.sort(np.unique(spot, return_index=True)[1])
        return queue[first_at_spot][: max(wanted, int(self._study.sites.forced.sum()))]

    def _score_optima(self, search: SearchState) -> None:
        met = set(self._task.scored)
        for _ in range(self._task.neighbours // 2):
            search.open(self._starting_set(search, _NO_FACILITIES))
            self._searches.timed(nearest_search.search, search, 0)
            self._result.work += scoring_work(self._study) // 3
            draft = search.nearest_draft()
            if sites_key(draft.spots) not in met and self._task.signal[0] < 1:
                met.add(sites_key(draft.spots))
                self._score(draft, self._pricing)

    def _score_neighbours(self, search: SearchState) -> None:
        """The kernel's prices pick the neighbours, and the evaluator judges them, in full and on every objective."""
        task = self._task
        opened = search.opened
        opening, closing = _moves(opened, len(self._lists.spots))
        changes = np.zeros(len(opening))
        nearest_search.price_moves(search.state, opening, closing, changes)
        for at in np.argsort(changes, kind="stable")[: task.neighbours]:
            if task.signal[0] >= 1 or np.isinf(changes[at]):
                break
            moved = np.append(opened, opening[at])
            moved = moved[(moved >= 0) & (moved != closing[at])]
            if not self._study.has_swap_demand and sites_key(self._lists.spots[moved]) in task.scored:
                continue
            search.open(moved)
            self._score(self._searches.draft_of(search), self._pricing)


def _moves(opened: Ints, facilities: int) -> tuple[Ints, Ints]:
    """The facility to open and the one to close, or -1, for each move from these open stations."""
    every_swap = len(opened) * (facilities + 1) <= _FEW_MOVES
    partners = np.append(opened if every_swap else nearest_search.BEST_PARTNER, -1)
    opening = np.append(np.repeat(np.arange(facilities), len(partners)), np.full(len(opened), -1))
    return opening, np.append(np.tile(partners, facilities), opened)
