"""A kernel's state, set up from a task and read back as a draft."""

import math

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.travel import NO_SITE, NO_STATION
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.flows import per_station, visits_by_service
from solvers.auto.kernels import directed_search, nearest_search
from solvers.auto.kernels.state import BEST_FIRST, BEST_OPEN, CLIENT, COVER, LIST_COUNT, RUN, SITE, TOTAL, State
from solvers.auto.problem_data import ProblemData
from solvers.auto.task import Task
from solvers.capacities.problem import Allocation
from solvers.costing.layout_limits import Layout, set_layout_limits
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.costing.objective import listed_cover_km
from solvers.costing.sizing import Draft
from solvers.kernels.station_cost import Pricing

_SHORTEST_JOURNAL = 4096
# A client with no open station in its list pays for this many times the list's longest trip.
_UNSERVED_TRIP = 1.5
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


class SearchState:
    """`diversion` is held fixed during the search: the share of each point's swap visits that charge instead.

    `run` is the state's one record of scalars.
    """

    def __init__(
        self, data: ProblemData, task: Task, lists: NeighbourLists, layout: Layout, pricing: Pricing, diversion: Floats
    ) -> None:
        self.data = data
        self.lists = lists
        limits = data.table.limits.arrays
        clients = len(lists.point)
        sites = len(lists.spots) + 1
        self.state = State(
            run=np.zeros(1, RUN),
            clients=np.zeros(clients, CLIENT),
            sites=np.zeros(sites, SITE),
            near=lists.near,
            listed_by=lists.listed_by,
            second_rank=lists.length.astype(np.int32),
            opened=np.zeros(sites, dtype=np.int64),
            linked=np.zeros(sites, dtype=np.int64),
            lists=np.empty((LIST_COUNT, max(2 * clients, sites, _SHORTEST_JOURNAL)), dtype=np.int64),
            between=layout.between,
            link_start=layout.link_start,
            links=layout.links,
            signal=task.signal,
            pricing=pricing,
            limits=limits,
            totals=np.zeros(len(limits.rows), TOTAL),
            least_use=np.zeros((sites, len(limits.rows))),
            covers=np.zeros(len(limits.least_covered), COVER),
        )
        self.run = self.state.run[0]
        self._set_clients(diversion)
        self._set_sites()
        self._set_run(task)

    def _set_clients(self, diversion: Floats) -> None:
        lists = self.lists
        clients = self.state.clients
        coefficients = self.state.pricing.coefficients
        clients["point"] = lists.point
        clients["cover_km"] = listed_cover_km(self.data.study)[lists.point]
        clients["load"] = lists.client_loads(*visits_by_service(self.data.study, diversion))
        clients["weight"] = clients["load"] > 0
        clients["first"] = clients["second"] = len(lists.spots)
        clients["rank"] = clients["length"] = lists.length
        clients["next"] = clients["previous"] = -1
        last = lists.near[np.arange(len(clients)), lists.length - 1]
        km, hours = (np.where(lists.length > 0, last[name], 0).astype(float) for name in ("km", "hours"))
        longest_trip = coefficients.travel_km * km + coefficients.travel_hours * hours
        clients["unserved_price"] = _UNSERVED_TRIP * longest_trip + coefficients.uncovered_visits

    def _set_sites(self) -> None:
        study = self.data.study
        lists = self.lists
        sites = self.state.sites
        sites["slot"] = sites["head"] = sites["twin"] = -1
        sites["start"] = lists.listed_by_start
        sites["members"][-1] = len(lists.point)
        real = sites[:-1]
        real["kind"] = lists.kind
        real["twin"] = lists.twin
        real["affected"] = np.diff(lists.listed_by_start)
        real["forced"] = np.append(study.sites.forced, False)[lists.spots.rows]
        if study.has_swap_demand and not self.state.clients["load"][lists.client_swaps].any():
            real["tabu_until"][lists.swaps & ~real["forced"]] = np.iinfo(np.int64).max

    def _set_run(self, task: Task) -> None:
        run = self.run
        run["fewest"] = self.data.fewest if task.goal.count is None else task.goal.count
        run["most"] = self.data.most if task.goal.count is None else task.goal.count
        run["coverage_limited"] = len(self.state.covers) > 0
        run["totals_limited"] = len(self.state.totals) + len(self.state.covers) > 0
        set_layout_limits(self.data.study, self.lists.spots, self.state.between, self.state.sites[:-1], run)
        run["keeps_linked"] = task.keeps_linked and len(self.state.link_start) > 0
        run["flat"] = self._loads_are_free()
        run["random"] = task.seed | 1
        run["best_violation"] = math.inf
        run["best_cost"] = math.inf

    def _loads_are_free(self) -> bool:
        study = self.data.study
        table = self.data.table
        takes_time = table.designs["servers"].any() or table.designs["service_hours"].any()
        has_room = table.option_room.min() >= study.total_visits and not study.settings.station_vehicles_min
        return bool(has_room and not takes_time and not self.state.pricing.coefficients.utilisation)

    def facilities_of(self, plan: Draft) -> Ints:
        """The facility of each station of a plan, or -1 where these lists lack it."""
        lists = self.lists
        at_site = np.full((len(self.data.study.sites) + 1, 2), -1)
        at_site[lists.spots.rows, lists.swaps.astype(np.int64)] = np.arange(len(lists.spots))
        found = at_site[plan.spots.rows, plan.swaps.astype(np.int64)]
        if self.data.study.anywhere:
            free = np.flatnonzero(lists.spots.rows == NO_SITE)
            keys = zip(*lists.spots.xy[free].T.tolist(), lists.swaps[free].tolist(), strict=True)
            at_place = dict(zip(keys, free.tolist(), strict=True))
            for station in np.flatnonzero(plan.spots.rows == NO_SITE):
                found[station] = at_place.get((*plan.spots.xy[station], plan.swaps[station]), -1)
        return found

    def open(self, facilities: Ints) -> None:
        """Open these and no others, under nearest assignment."""
        if not self.run["penalty"]:
            self._set_penalty(facilities)
        nearest_search.open_exactly(self.state, facilities)

    def _set_penalty(self, facilities: Ints) -> None:
        count = len(facilities)
        visits = self.data.study.total_visits
        self.run["typical_load"] = visits / count
        nearest_search.open_exactly(self.state, facilities)
        uncovered = _TYPICALLY_UNCOVERED * self.state.pricing.coefficients.uncovered_visits * visits
        trips = self.state.clients["cost"].sum() + uncovered
        typical_station = (trips / count + np.median(np.abs(self.state.sites["cost"][facilities]))) or 1.0
        self.run["penalty"] = _FIRST_PENALTY * typical_station
        self.run["least_penalty"] = typical_station * np.clip(count / _STATIONS_FOR_FULL_PENALTY, _LOWEST_PENALTY, 1.0)

    def direct(self, like: "SearchState", facilities: Ints, stations: Ints) -> None:
        """Open these, and send each client to its entry of `stations`. The penalty is that which `like` has found."""
        for name in ("typical_load", "penalty", "least_penalty"):
            self.run[name] = like.run[name]
        directed_search.assign_exactly(self.state, facilities, stations)

    def allocation_of(self, evaluation: Evaluation) -> Allocation:
        """A plan's facilities and each client's, as far as these lists have them."""
        lists = self.lists
        traffic = evaluation.traffic
        station = np.where(lists.client_swaps, traffic.swap.station[lists.point], traffic.charge.station[lists.point])
        facilities = self.facilities_of(Draft.of(evaluation))
        return Allocation(np.sort(facilities[facilities >= 0]), np.append(facilities, -1)[station])

    @property
    def opened(self) -> Ints:
        """The facilities that are open now, ascending."""
        return np.sort(self.state.opened[: self.run["open"]])

    @property
    def best(self) -> Ints:
        """The facilities of the best plan that the search has met, ascending."""
        return np.sort(self.state.lists[BEST_OPEN, : self.run["best_open"]])

    @property
    def lists_too_short(self) -> bool:
        """Whether the present plan comes near the ends of the clients' lists."""
        clients = self.state.clients
        cut_short = self.lists.is_cut_short & (clients["load"] > 0)
        far_down = cut_short & (clients["rank"] > _FAR_DOWN * clients["length"])
        no_second = cut_short & (clients["second"] == len(self.lists.spots))
        return bool(far_down.any() or no_second.mean() > _WITHOUT_SECOND)

    def nearest_draft(self) -> Draft:
        """The present plan, under nearest assignment."""
        facilities = self.opened
        return Draft(self.lists.spots[facilities], self.lists.swaps[facilities], self.state.sites["load"][facilities])

    def directed_draft(self) -> Draft:
        """The best plan that the directed search has met, with who goes where."""
        lists = self.lists
        facilities = self.best
        loads = self.state.clients["load"]
        station_of = np.full(len(lists.spots) + 1, NO_STATION)
        station_of[facilities] = np.arange(len(facilities))
        stations = np.where(loads > 0, station_of[self.state.lists[BEST_FIRST, : len(loads)]], NO_STATION)
        sent = np.full((2, len(self.data.study.demand)), NO_STATION)
        sent[lists.client_swaps.astype(np.int64), lists.point] = stations
        station_loads = per_station(stations, loads, len(facilities))
        return Draft(lists.spots[facilities], lists.swaps[facilities], station_loads, sent[0], sent[1])
