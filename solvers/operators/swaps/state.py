"""The swap search's own structure, set up from a choice of sites."""

import math
import time

import numpy as np

from evplanner.arrays import Ints
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.kernels import search
from solvers.operators.swaps.kernels.state import BEST_OPEN, CLIENT, LIST_COUNT, RUN, SITE, State
from solvers.problem.kernels.quantities import UNCOVERED
from solvers.problem.layout import NO_LINKS, set_layout_limits
from solvers.problem.sizing import Draft

_SHORTEST_JOURNAL = 4096
# A violation starts at the cost of this many typical stations with their trips, of which this share is not covered.
_FIRST_PENALTY = 2
_TYPICALLY_UNCOVERED = 0.1
# Among many stations, a low penalty would always leave a violation somewhere. So its least value rises with the count,
# from this share of one station's cost to all of it.
_LOWEST_PENALTY = 0.02
_STATIONS_FOR_FULL_PENALTY = 500
# Lists are too short if a client's station lies this far down one, or this share of clients have no second station.
_FAR_DOWN = 0.9
_WITHOUT_SECOND = 0.02


class SwapSearch:
    """`state` is what the kernels take, and `run` its one record of scalars. At first no station is open."""

    def __init__(self, choice: SiteChoice, keeps_linked: bool = True, cover_price: float = 0.0) -> None:
        """If it `keeps_linked`, each kick is mended at once and the descent cuts no link. Else gaps are penalised."""
        self.choice = choice
        problem = choice.problem
        task = choice.task
        limits = choice.period.limits.arrays
        clients = len(choice.trips.first)
        sites = len(problem.spots) + 1
        prices = choice.steering.prices.copy()
        prices[UNCOVERED] += cover_price
        links = NO_LINKS if task.ignores_network else problem.links()
        self.state = State(
            run=np.zeros(1, RUN),
            clients=np.zeros(clients, CLIENT),
            sites=np.zeros(sites, SITE),
            trips=choice.trips,
            second_rank=choice.trips.length.astype(np.int32),
            opened=np.zeros(sites, dtype=np.int64),
            linked=np.zeros(sites, dtype=np.int64),
            lists=np.empty((LIST_COUNT, max(sites, _SHORTEST_JOURNAL)), dtype=np.int64),
            between=problem.between(),
            link_start=links.start,
            links=links.sites,
            signal=task.signal,
            pricing=choice.steering._replace(prices=prices),
            limits=limits,
            totals=np.zeros(len(limits.rows)),
            least_use=np.zeros((sites, len(limits.rows))),
        )
        self.run = self.state.run[0]
        self._set_clients()
        self._set_sites()
        run = self.run
        run["fewest"] = choice.period.fewest
        run["most"] = choice.period.most
        run["must_serve"] = not problem.study.by_choice
        run["max_km"] = choice.max_km
        set_layout_limits(
            problem.study, problem.spots, self.state.between, self.state.sites[:-1], run, task.ignores_network
        )
        run["keeps_linked"] = keeps_linked and len(links.start) > 0
        run["flat"] = not problem.table.loads_matter(choice.steering.prices) and math.isinf(task.goal.peak_wait)
        run["random"] = task.seed | 1
        run["best_violation"] = run["best_cost"] = math.inf

    def _set_clients(self) -> None:
        choice = self.choice
        clients = self.state.clients
        clients["cover_km"] = choice.problem.clients.cover_km
        clients["service"] = choice.problem.clients.service
        clients["load"] = choice.period.visits
        clients["weight"] = clients["load"] > 0
        clients["first"] = clients["second"] = len(choice.kinds)
        clients["start"] = choice.trips.first
        clients["rank"] = clients["length"] = choice.trips.length

    def _set_sites(self) -> None:
        choice = self.choice
        sites = self.state.sites
        sites["slot"] = -1
        sites["start"] = choice.trips.start
        sites["members"][-1] = len(self.state.clients)
        real = sites[:-1]
        real["kind"] = choice.kinds
        real["service"] = choice.services
        real["affected"] = np.diff(choice.trips.start)
        real["forced"] = choice.period.forced
        real["tabu_until"][choice.barred] = np.iinfo(np.int64).max

    def open(self, sites: Ints) -> None:
        """Open these sites and no others."""
        if not self.run["penalty"]:
            self._set_penalty(sites)
        search.open_exactly(self.state, sites)

    def _set_penalty(self, sites: Ints) -> None:
        count = len(sites)
        visits = self.choice.period.visits.sum()
        self.run["typical_load"] = visits / count
        search.open_exactly(self.state, sites)
        uncovered = _TYPICALLY_UNCOVERED * self.state.pricing.prices[UNCOVERED] * visits
        trips = self.state.clients["cost"].sum() + uncovered
        typical_station = (trips / count + np.median(np.abs(self.state.sites["cost"][sites]))) or 1.0
        self.run["penalty"] = _FIRST_PENALTY * typical_station
        self.run["least_penalty"] = typical_station * np.clip(count / _STATIONS_FOR_FULL_PENALTY, _LOWEST_PENALTY, 1.0)

    def improve(self, work: int, temperature: float) -> None:
        """Descend from what is open, and then kick for so much work."""
        started = time.perf_counter()
        search.search(self.state, work, temperature)
        self.choice.result.searching_seconds += time.perf_counter() - started

    def report(self) -> None:
        """Add the work so far to the choice's result, and say there if the plan comes near the ends of the lists."""
        clients = self.state.clients
        result = self.choice.result
        result.work += int(self.run["work"])
        cut_short = np.isfinite(self.choice.trips.beyond[:, 0]) & (clients["load"] > 0) & self.run["must_serve"]
        far_down = cut_short & (clients["rank"] > _FAR_DOWN * clients["length"])
        no_second = cut_short & (clients["second"] == len(self.choice.kinds))
        result.lists_too_short |= bool(far_down.any() or no_second.mean() > _WITHOUT_SECOND)

    @property
    def opened(self) -> Ints:
        """The sites that are open now, ascending."""
        return np.sort(self.state.opened[: self.run["open"]])

    @property
    def best(self) -> Ints:
        """The sites of the best plan that the search has met, ascending."""
        return np.sort(self.state.lists[BEST_OPEN, : self.run["best_open"]])

    def draft(self) -> Draft:
        """Return what is open now, with each client at its nearest station."""
        return self.choice.draft(self.opened, self.state.sites["load"])
