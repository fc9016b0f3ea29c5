"""Packing as an operator."""

import time
from dataclasses import dataclass, replace

import numpy as np

from evplanner.scoring.evaluator import Evaluation
from solvers.operators.annealing.operator import Ejections
from solvers.operators.packing.problem import Allocation, CapacitatedProblem
from solvers.operators.packing.search import CapacitySearch
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.operator import Swaps
from solvers.operators.swaps.state import SwapSearch
from solvers.search.task import Task, TaskResult

_SWAPS_SHARE = 1 / 3


@dataclass(frozen=True, eq=False)
class Packing:
    """Under `directed`: choose sites by cheapest flows, and pack the clients into them whole, a region at a time."""

    swaps: Swaps
    """Its settings hold for the packing too."""
    after_swaps: bool
    """Whether the sites are first searched with each client at its nearest, which is far quicker."""

    def run(self, task: Task) -> TaskResult:
        """Pack, from the task's plan. Ejections then polish the result at its true costs, and mend what they can."""
        choice = SiteChoice(task, self.swaps.shadow_prices)
        problem = CapacitatedProblem(choice)
        if self.after_swaps:
            search = self.swaps.search(choice, int(_SWAPS_SHARE * task.work))
        else:
            search = SwapSearch(choice)
            search.open(choice.starting_sites(self.swaps.hint))
        nearest = np.append(np.arange(len(choice.kinds)), -1)[search.state.clients["first"]]
        plan = Allocation(search.opened, nearest)
        if task.start and not self.after_swaps:
            sent = _allocation(choice, task.start).stations
            plan = plan._replace(stations=np.where(np.isin(sent, plan.opened), sent, nearest))
        if len(plan.opened) > 1 and (plan.stations[problem.loads > 0] >= 0).all() and not search.run["layout_limited"]:
            started = time.perf_counter()
            donors = [_allocation(choice, each) for each in (task.reference, *task.partners) if each]
            packing = CapacitySearch(problem, choice.rng, task.signal)
            is_rough = not self.after_swaps and (task.start is None or not task.start.feasible)
            plan = packing.improved(plan, donors, max(task.work - choice.result.work, 0), is_rough)
            choice.result.work += packing.work
            choice.result.searching_seconds += time.perf_counter() - started
        stations = np.where(problem.loads > 0, plan.stations, -1)
        result = choice.finish(choice.draft(plan.opened, problem.loads_of(plan), stations), self.swaps.other_weights)
        if task.signal[0] < 1:
            # A plan that has been moved off the drawn places would lose its stations.
            unmoved = next(
                each for each in result.plans[::-1] if choice.problem.sites_at(each.traffic.spots).min() >= 0
            )
            mended = Ejections().run(replace(task, reference=unmoved, afresh=False))
            result.plans += mended.plans
            result.work += mended.work
            result.searching_seconds += mended.searching_seconds
        return result


def _allocation(choice: SiteChoice, plan: Evaluation) -> Allocation:
    """A plan's sites and each client's, as far as the choice has them."""
    clients = choice.problem.clients
    sites = choice.problem.sites_at(plan.traffic.spots)
    sites[choice.services[sites] != plan.traffic.designs.service] = -1
    stations = np.array([trips.station for trips in plan.traffic.trips_by_class])[clients.service, clients.points]
    return Allocation(np.sort(sites[sites >= 0]), np.append(sites, -1)[stations])
