"""Which kernels a task runs, and in what order."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.scoring.evaluator import Evaluation
from solvers.auto.kernels import directed_search, nearest_search
from solvers.auto.partition_crossover import cross
from solvers.auto.problem_data import ProblemData
from solvers.auto.search_state import SearchState
from solvers.auto.task import Task, TaskResult
from solvers.capacities.problem import Allocation, CapacitatedProblem
from solvers.capacities.search import CapacitySearch
from solvers.costing.layout_limits import Layout
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.costing.sizing import Draft
from solvers.covering.search import Covered, Covering, covered
from solvers.kernels.station_cost import Pricing

# Two plans with fewer stations differ in one piece, so crossover has nothing to choose from.
_STATIONS_FOR_CROSSOVER = 12
_FROM_REFERENCE_ODDS = 0.75
# Swap diversion follows the plan, so there many small changes, each scored in full, do better than a few large ones.
_CAPACITIES_ODDS = 0.85
_CAPACITIES_ODDS_WITH_SWAP = 0.15


@dataclass(frozen=True, eq=False)
class Searches:
    """Their work and time are added to `result`. `steering` has the shadow prices in it; `count` is a likely one."""

    data: ProblemData
    task: Task
    rng: np.random.Generator
    result: TaskResult
    lists: NeighbourLists
    layout: Layout
    steering: Pricing
    diversion: Floats
    count: int

    def new_state(self) -> SearchState:
        """With no station open."""
        return SearchState(self.data, self.task, self.lists, self.layout, self.steering, self.diversion)

    def cover(self, search: SearchState, wanted: Covering) -> Covered:
        """From what is open."""
        task = self.task
        sites = search.state.sites[:-1]
        loads = search.state.clients["load"]
        barred = sites["tabu_until"] > 0
        started = time.perf_counter()
        found = covered(
            self.lists, wanted, search.opened, loads, sites["forced"], barred, task.seed, task.work, task.signal
        )
        self.result.searching_seconds += time.perf_counter() - started
        self.result.work += found.work + int(search.run["work"])
        longest = min(found.longest_km, wanted.within_km)
        self.result.lists_too_short = bool((self.lists.beyond[loads > 0, 0] < longest).any())
        return found

    def draft_of(self, search: SearchState) -> Draft:
        """What is open, with no search. Under `directed`, clients start where the reference has them."""
        if not self.data.study.directed:
            return search.nearest_draft()
        return self._direct(search, 0, self._allocation(search, self.task.reference))

    def timed(self, kernel: Callable[..., Any], search: SearchState, work: int) -> None:
        """Run a search kernel, and note how long it took."""
        started = time.perf_counter()
        kernel(search.state, work, self.task.temperature)
        self.result.searching_seconds += time.perf_counter() - started

    def _cross_with_partners(self, search: SearchState) -> None:
        for plan in self.task.partners:
            donor = search.facilities_of(Draft.of(plan))
            if (donor >= 0).all():
                cross(search, np.sort(donor))

    def nearest(self, search: SearchState, work: int) -> Draft:
        """Under nearest assignment, from what is open, and with the better parts of the partners."""
        can_cross = self.count >= _STATIONS_FOR_CROSSOVER
        if can_cross and not self.task.afresh:
            self._cross_with_partners(search)
        start = search.opened
        self.timed(nearest_search.search, search, work)
        last = search.opened
        search.open(search.best)
        if can_cross and work:
            # A plan that ends worse on the whole is still better here and there.
            cross(search, last)
            if not self.task.afresh:
                cross(search, start)
        return search.nearest_draft()

    def directed(self, nearest: SearchState) -> Draft:
        """From the reference's own assignment; or after a third of the work under nearest assignment."""
        task = self.task
        if draft := self._search_capacities(nearest):
            return draft
        if task.reference is not None and not task.afresh and self.rng.random() < _FROM_REFERENCE_ODDS:
            return self._direct(nearest, task.work, self._allocation(nearest, task.reference))
        self.nearest(nearest, task.work // 3)
        return self._direct(nearest, 2 * task.work // 3, self._allocation(nearest, None))

    def _search_capacities(self, nearest: SearchState) -> Draft | None:
        """None unless stations are full. It sees no limits on layout or coverage, and leaves those studies alone."""
        task = self.task
        data = self.data
        if not task.work or nearest.run["layout_limited"] or nearest.run["coverage_limited"]:
            return None
        if self.rng.random() > (_CAPACITIES_ODDS_WITH_SWAP if data.study.has_swap_demand else _CAPACITIES_ODDS):
            return None
        started = time.perf_counter()
        loads = nearest.state.clients["load"].copy()
        counts = range(nearest.run["fewest"], nearest.run["most"] + 1)
        problem = CapacitatedProblem(data.table, self.lists, self.steering, loads, self.count, counts)
        reference = None if task.afresh else task.reference
        plan = self._allocation(nearest, reference)
        if (plan.stations[loads > 0] < 0).any() or not problem.has_full_stations(plan):
            return None
        donors = [nearest.allocation_of(each) for each in (task.reference, *task.partners) if each]
        search = CapacitySearch(problem, self.rng, task.signal)
        plan = search.improved(plan, donors, task.work, is_rough=reference is None or not reference.feasible)
        self.result.work += search.work
        self.result.searching_seconds += time.perf_counter() - started
        return self._direct(nearest, 0, plan)

    def _allocation(self, nearest: SearchState, assigned_as: Evaluation | None) -> Allocation:
        """The stations that are open now, with the clients sent as in a plan, or else to the nearest."""
        opened = nearest.opened
        stations = nearest.allocation_of(assigned_as).stations if assigned_as else nearest.state.clients["first"]
        return Allocation(opened, np.where(np.isin(stations, opened), stations, -1))

    def _direct(self, nearest: SearchState, work: int, start: Allocation) -> Draft:
        search = self.new_state()
        search.direct(nearest, *start)
        self.timed(directed_search.search, search, work)
        self.result.work += int(search.run["work"])
        return search.directed_draft()
