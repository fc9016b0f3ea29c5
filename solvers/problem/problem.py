"""The one compiled problem that every operator and bound reads, and the one form of a solution to it."""

import copy
import math
import threading
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, NO_STATION, Spots, StraightLines
from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import CHEAPEST, ends_of_range, trades_costs
from solvers.problem.clients import clients_of, may_serve, nearby_together
from solvers.problem.design_table import NO_KIND, DesignTable
from solvers.problem.estimates import Estimates
from solvers.problem.growth import nearest_others, with_smallest_only
from solvers.problem.kernels import quantities
from solvers.problem.kernels.designs import CLOSED, Growth
from solvers.problem.kernels.trip_lists import Reach, TripLists
from solvers.problem.layout import Links, links_of, road_km_between
from solvers.problem.reach_lists import build_reach
from solvers.problem.rows import objective_for, stated_rows, weighted_row
from solvers.problem.trip_lists import lists_before_rivals, nearest_lists

_Part = TypeVar("_Part")

# Pairs of a client and a site in all lists together: so few cost nothing, and more take too much memory.
_CHEAP_PAIRS = 400_000
_MOST_PAIRS = 40_000_000
_SHORTEST_LIST = 32
# A list holds about this many open stations.
_STATIONS_A_LIST = 8
# Under choice with up to so many pairs, a point lists every site that is nearer than a rival. With more, it looks as
# far as the limits do, and so many times as far as its nearest site.
_FEW_PAIRS = 4_000_000
_BEYOND_NEAREST = 3
_NEAR_SITES = 48
_LENGTHS = [quantities.HOURS, quantities.KM, quantities.NEAREST_KM, quantities.OUT_OF_REACH]


class Solution(NamedTuple):
    """A plan as the operators know it."""

    options: Ints
    """By year and site, the option that stands there, or CLOSED."""
    sites: Ints | None = None
    """Under `directed`, each client's site by year. -1 leaves the client to the nearest."""


class Problem:
    """A study on some sites. `spots` are the sites, in the order in which the kernels know them.

    The lists take a while to build. So each is built when it is first asked for, on a thread that Stop can cut short.
    """

    def __init__(self, study: Study, stopped: Callable[[], bool] = lambda: False) -> None:
        self.study = study
        self.stopped = stopped
        self.table = DesignTable(study)
        self.estimates = Estimates(self.table)
        self.clients = clients_of(study)
        self._find_what_counts()
        self.points_a_site = self.estimates.points_in_reach(self.clients.points) if self.shares_visits else 0.0
        self._take_sites(0 if study.by_choice else self._first_width())

    def _find_what_counts(self) -> None:
        """Most of the work under choice goes into loads and long trips, which an objective such as coverage ignores."""
        study = self.study
        names = study.settings.objectives
        rows = [*stated_rows(study), *(weighted_row(study, {name: 1.0}) for name in names)]
        counted = np.any([row.traffic.any(axis=0) for row in rows], axis=0)
        self.loads_matter = self.table.loads_matter(counted) or "peak_wait" in names
        self.lengths_matter = bool(counted[_LENGTHS].any()) or "worst_distance" in names
        self.shares_visits = study.by_choice and self.loads_matter
        """Whether the search must work out how drivers who choose share their visits out."""
        rewards_size = any((row.built.sum(axis=0) < 0).any() and not row.is_count for row in rows)
        self._needs_sizes = self.loads_matter or rewards_size

    def _first_width(self) -> int:
        """Long enough to hold a client's two nearest stations nearly always, even in the leanest plan."""
        study = self.study
        sites = len(study.demand) if study.anywhere else len(self.estimates.rows)
        cheap = _CHEAP_PAIRS // len(study.demand)
        if cheap >= sites:
            return sites
        leanest = ends_of_range(study)[0] if trades_costs(study) or study.years else CHEAPEST
        stations = self.estimates.likely_count(objective_for(study.each_year[0], leanest))
        return min(sites, max(_SHORTEST_LIST, _STATIONS_A_LIST * sites // stations, cheap))

    def _take_sites(self, width: int) -> None:
        """Take all sites, or a random sample where their lists would be too large."""
        study = self.study
        rows = self.estimates.rows
        pairs = width * len(self.clients.points) + len(study.each_year) * self.points_a_site * len(rows)
        share = 1.0 if study.anywhere else min(_MOST_PAIRS / max(pairs, 1), 1.0)
        rows = rows[study.sites.forced[rows] | (np.random.default_rng(0).random(len(rows)) < share)]
        self._stand_on(study.sites.spots(rows[nearby_together(study.sites.xy[rows])]), math.ceil(width * share))
        self.full_width = width
        """The length that the lists would have with no site left out."""
        self.is_thinned = share < 1

    def _stand_on(self, spots: Spots, width: int) -> None:
        self.spots = spots
        self.width = width
        self.forced = np.append(self.study.sites.forced, False)[spots.rows]
        self.kinds: Ints = self.table.kind_at[spots.rows]
        """By site and class of demand."""
        self._lock = threading.RLock()
        self._parts: dict[str, Any] = {}

    def on(self, spots: Spots, width: int) -> "Problem":
        """Return the same problem on other sites, with lists of this length."""
        other = copy.copy(self)
        other._stand_on(spots, width)
        return other

    def widened(self) -> "Problem":
        """Return the same problem with lists that are twice as long."""
        other = copy.copy(self)
        other._take_sites(2 * self.full_width)
        return other

    def _once(self, name: str, build: Callable[[], _Part]) -> _Part:
        with self._lock:
            if name not in self._parts:
                self._parts[name] = build()
            return self._parts[name]

    def trips(self) -> TripLists:
        """Return the trips that each client could make."""
        study = self.study

        def build() -> TripLists:
            if study.by_choice:
                return lists_before_rivals(study, self.spots, self.clients, self._horizon(), self.stopped)
            serving = may_serve(study) @ (self.kinds != NO_KIND).T
            return nearest_lists(study, self.spots, self.clients, serving, self.width, self.stopped)

        return self._once("trips", build)

    @property
    def has_exact_lists(self) -> bool:
        """Under choice, whether the lists hold every trip that can change an objective or break a limit."""
        return self._only_cover_matters or len(self.study.demand) * len(self.spots) <= _FEW_PAIRS

    @property
    def _only_cover_matters(self) -> bool:
        return not (self.lengths_matter or self.loads_matter) and isinstance(self.study.travel, StraightLines)

    def _horizon(self) -> Floats:
        """For each demand point, the hours of the longest trip that its list holds under choice."""
        study = self.study
        rival = study.attraction.competition.nearest.hours
        by_limits = np.maximum(study.settings.max_distance or 0, study.cover_km) * study.travel.pace
        if self.has_exact_lists:
            return np.minimum(rival, by_limits) if self._only_cover_matters else rival
        by_sites = _BEYOND_NEAREST * study.travel.nearest(self.spots).hours
        return np.minimum(rival, np.maximum(np.maximum(by_limits, by_sites), study.attraction.reach_hours))

    def reach(self) -> tuple[Reach, Floats]:
        """Return `build_reach`, which is for a problem that `shares_visits`."""
        largest = float(self.table.designs["size"][self.table.options["design"]].max(initial=0))
        return self._once("reach", lambda: build_reach(self.study, self.spots, self.clients, largest, self.stopped))

    def between(self) -> Floats:
        """Return `road_km_between` the sites."""
        return self._once("between", lambda: road_km_between(self.study, self.spots))

    def links(self) -> Links:
        """Return the links between the sites."""
        return self._once("links", lambda: links_of(self.study, self.spots, self.between()))

    def growth(self) -> Growth:
        """Return the designs that a search should try. Where size brings nothing, those are the smallest."""
        table = self.table
        if self._needs_sizes:
            return table.growth
        return self._once("growth", lambda: with_smallest_only(table.growth, table.arrays, table.built))

    def near_sites(self) -> np.ndarray:
        """Return, for each site, the sites that lie nearest. With few sites or no coordinates it has no columns."""
        xy = self.spots.xy
        if len(xy) <= _NEAR_SITES // 2 or np.isnan(xy).any():
            return np.zeros((len(xy), 0), dtype=np.int32)
        embed = self.study.travel.geometry.embed
        return self._once("near", lambda: nearest_others(embed(xy), _NEAR_SITES).astype(np.int32))

    def sites_at(self, spots: Spots) -> Ints:
        """Return the site at each of these spots, or -1 where the problem has none there."""
        site_of_row = np.full(len(self.study.sites) + 1, -1)
        site_of_row[self.spots.rows] = np.arange(len(self.spots))
        found = site_of_row[spots.rows]
        if (unlisted := np.flatnonzero(spots.rows == NO_SITE)).size:
            free = np.flatnonzero(self.spots.rows == NO_SITE)
            at_place = dict(zip(map(tuple, self.spots.xy[free].tolist()), free.tolist(), strict=True))
            found[unlisted] = [at_place.get(tuple(xy), -1) for xy in spots.xy[unlisted].tolist()]
        return found

    def solution_of(self, plan: Evaluation) -> Solution:
        """Turn a scored plan into a solution. A station is left out if the problem lacks its site or its design."""
        table = self.table
        options = np.full((len(plan.each_year), len(self.spots) + 1), CLOSED)
        sent = []
        for its_options, year in zip(options, plan.each_year, strict=True):
            spots = year.traffic.spots
            sites = self.sites_at(spots)
            designs = np.array([table.design_rows.get(one.design, -1) for one in year.plan.stations], dtype=np.int64)
            found = table.growth.option_of[table.catalogue.kind_of_site[spots.rows], designs]
            its_options[sites] = np.where(designs >= 0, found, CLOSED)
            if self.study.directed:
                stations = np.array([trips.station for trips in year.traffic.trips_by_class])
                sent.append(np.append(sites, -1)[stations[self.clients.service, self.clients.points]])
        return Solution(options[:, :-1].copy(), np.array(sent) if sent else None)

    def in_order_of_rows(self, sites: Ints) -> Ints:
        """Sort sites as a plan lists them, since that order settles ties: by row of Sites, and other places last."""
        return sites[np.argsort(self.spots.rows[sites].astype(np.uint64), kind="stable")]

    def assignments(self, opened: Ints, sites: Ints) -> list[Ints]:
        """Turn each client's site into each point's station by class, as an index into the sites `opened`."""
        station_at = np.full(len(self.spots) + 1, NO_STATION)
        station_at[opened] = np.arange(len(opened))
        sent = np.full((len(self.study.demand_classes), len(self.study.demand)), NO_STATION)
        sent[self.clients.service, self.clients.points] = station_at[sites]
        return list(sent)

    def plan_of(self, solution: Solution) -> Plan:
        """Turn a solution into a plan."""
        plans = []
        for year, options in enumerate(solution.options):
            opened = self.in_order_of_rows(np.flatnonzero(options != CLOSED))
            sent = () if solution.sites is None else self.assignments(opened, solution.sites[year])
            plans.append(self.table.plan_of(self.spots[opened], options[opened], sent))
        return Plan.over_years(plans)
