"""The covering search as an operator."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from evplanner.arrays import Ints
from solvers.operators.covering.kernels.weighted_cover import CLIENT, REACHED, RUN, SITE, Cover, cover
from solvers.operators.packing.operator import Packing
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.operator import Swaps
from solvers.search.task import Task, TaskResult

# A cover with shorter trips is made cheaper for this share of the work that went into it.
_SHARE_AFTER_COVERING = 0.1


@dataclass(frozen=True, eq=False)
class Covering:
    """Find at most `most` stations that leave no trip longer than `within_km`, and then make that plan cheaper."""

    most: int
    within_km: float
    is_shrinking: bool
    """Whether it goes on to shorter trips, once it has a plan."""
    swaps: Swaps = Swaps()  # noqa: RUF009
    """The search that makes the plan cheaper."""

    def run(self, task: Task) -> TaskResult:
        """Cover, from the task's plan."""
        choice = SiteChoice(task, self.swaps.shadow_prices)
        started = time.perf_counter()
        sites, longest_km, spent = self.cover(choice)
        seconds = time.perf_counter() - started
        longest_km = min(longest_km, self.within_km)
        goal = task.goal
        work = max(task.work - spent, 0)
        if self.is_shrinking:
            estimates = task.problem.estimates
            goal = replace(goal, max_km=longest_km, count=int(np.clip(len(sites), estimates.fewest, estimates.most)))
            work = int(_SHARE_AFTER_COVERING * task.work)
        swaps = replace(self.swaps, hint=choice.draft(sites, np.zeros(len(choice.kinds))))
        following = Packing(swaps, after_swaps=True) if task.problem.study.directed else swaps
        result = following.run(replace(task, goal=goal, afresh=True, work=work))
        result.work += spent
        result.searching_seconds += seconds
        result.lists_too_short |= bool((choice.trips.beyond[choice.period.visits > 0, 0] < longest_km).any())
        return result

    def cover(self, choice: SiteChoice) -> tuple[Ints, float, int]:
        """Return the last sites that covered all, their longest trip and the work. If none did, it is infinite."""
        trips = choice.trips
        run = np.zeros(1, RUN)
        run["random"] = choice.task.seed | 1
        run["most"] = self.most
        run["radius"] = np.nextafter(np.float32(self.within_km), np.float32(np.inf))
        run["enough"] = 0.0 if self.is_shrinking else min(self.within_km, np.finfo(float).max)
        run["best_km"] = math.inf
        clients = np.zeros(len(trips.first), CLIENT)
        clients["start"] = trips.first
        clients["length"] = np.where(choice.period.visits > 0, trips.length, 0)
        clients["service"] = choice.problem.clients.service
        clients["weight"] = 1
        sites = np.zeros(len(choice.kinds), SITE)
        sites["slot"] = -1
        sites["service"] = choice.services
        sites["forced"] = choice.period.forced
        state = Cover(
            run=run,
            signal=choice.task.signal,
            clients=clients,
            sites=sites,
            near=trips.near,
            reached=np.empty(len(trips.listed_by), REACHED),
            opened=np.zeros(len(sites), dtype=np.int64),
            uncovered=np.zeros(len(clients), dtype=np.int64),
            candidates=np.zeros(len(sites), dtype=np.int64),
            relieved=np.zeros(len(sites) + 1, dtype=np.int64),
            best=np.zeros(len(sites), dtype=np.int64),
        )
        cover(state, choice.starting_sites(), choice.task.work)
        found = state.best[: run["best_open"][0]] if run["best_open"] else state.opened[: run["open"][0]]
        return np.sort(found), float(run["best_km"][0]), int(run["work"][0])
