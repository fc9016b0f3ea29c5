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
from evplanner.model.travel import NO_SITE, NO_STATION, Spots
from evplanner.schema.metrics import use_of, without_use
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.traffic import indices_by_use
from solvers.front.archive import CHEAPEST, ends_of_range, trades_costs
from solvers.problem.clients import clients_of, may_serve, nearby_together
from solvers.problem.design_table import NO_KIND, DesignTable
from solvers.problem.estimates import Estimates
from solvers.problem.growth import nearest_others, with_smallest_only
from solvers.problem.kernels import quantities
from solvers.problem.kernels.designs import CLOSED, Growth
from solvers.problem.kernels.trip_lists import SocketReach, TripLists
from solvers.problem.layout import Links, links_of, road_km_between
from solvers.problem.reach_lists import Sources, build_socket_reach, build_sources
from solvers.problem.rows import objective_for, stated_rows, traffic_by_use, weighted_row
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


def _shares(pairs: Floats, share: float) -> Floats:
    """The share of its sites that each use keeps. Kerbs reach few points, so the hubs are thinned first."""
    if len(pairs) == 1 or not pairs.any():
        return np.full(len(pairs), share)
    ranked = np.sort(pairs)
    left = share * pairs.sum() - np.append(0, np.cumsum(ranked)[:-1])
    most = (left / np.arange(len(pairs), 0, -1)).max()
    return np.minimum(most / np.maximum(pairs, 1), 1.0) if share < 1 else np.ones(len(pairs))


class Needs(NamedTuple):
    """What the objectives and the limits need to know of one use."""

    loads: bool
    lengths: bool
    """Of its trips."""
    trips: bool
    """Their lengths, or whether they are covered."""
    points_a_site: float
    """About so many demand points are in a site's reach. 0 unless the loads are worked out from those."""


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
        self._take_sites(0 if study.by_choice else self._first_width())

    def _find_what_counts(self) -> None:
        """Most of the work under choice goes into loads and long trips, which an objective such as coverage ignores."""
        study = self.study
        rows = [*stated_rows(study), *(weighted_row(study, {name: 1.0}) for name in study.settings.objectives)]
        counted = traffic_by_use(np.any([row.traffic.any(axis=0) for row in rows], axis=0))
        self.needs: list[Needs] = []
        """For each use; or, with no Uses, for the study."""
        for index, (use, its) in enumerate(zip(study.each_use, counted, strict=True)):
            names = {without_use(name) for name in study.settings.objectives if use_of(name) in ("", use.use_name)}
            loads = self.table.loads_matter(its, index if study.uses else None) or "peak_wait" in names
            lengths = bool(its[_LENGTHS].any()) or "worst_distance" in names
            has_cover_limit = any(row.covered and row.use in (None, index) for row in rows)
            cover = its[quantities.UNCOVERED] or has_cover_limit or "least_coverage" in names
            trips = lengths or cover or study.settings.max_distance is not None or not study.uses
            reach = study.by_choice and loads and self.estimates.points_in_reach(use, self._points_of(index))
            self.needs.append(Needs(loads, lengths, bool(trips), float(reach)))
        self.loads_matter = any(each.loads for each in self.needs)
        self.lengths_matter = any(each.lengths for each in self.needs)
        with_loads = [index for index, each in enumerate(self.needs) if each.loads and study.by_choice]
        self.socket_uses = [index for index in with_loads if study.each_use[index].has_sockets]
        """The uses for which the search must keep a maximum flow."""
        self._sharing_uses = [index for index in with_loads if index not in self.socket_uses]
        self.shares_visits = bool(self._sharing_uses)
        """Whether the search must work out how drivers who choose share their visits out."""
        self._rewards_building = any((row.built.sum(axis=0) < 0).any() for row in rows)
        rewards_size = any((row.built.sum(axis=0) < 0).any() and not row.is_count for row in rows)
        self._needs_sizes = self.loads_matter or rewards_size

    def _points_of(self, use: int) -> Ints:
        return self.clients.points[self.clients.service == use]

    def _useful_rows(self) -> Ints:
        """A use that no objective and no limit has any need of gets only the stations that it must have."""
        study = self.study
        rows = self.estimates.rows
        is_network = study.settings.max_spacing is not None or study.settings.link_km is not None
        is_needed = np.array([each.loads or each.trips or self._rewards_building or is_network for each in self.needs])
        return rows[is_needed[study.sites.terms.use[rows]] | study.sites.forced[rows]]

    def points_in_reach(self, rows: Ints) -> Floats:
        """Estimate how many clients a move at each of these rows of Sites goes through to work out the loads."""
        return np.array([each.points_a_site for each in self.needs])[self.study.sites.terms.use[rows]]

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
        rows = self._useful_rows()
        use = study.sites.terms.use[rows]
        in_reach = len(study.each_year) * np.bincount(use, self.points_in_reach(rows), len(self.needs))
        pairs = width * len(self.clients.points) + in_reach.sum()
        share = 1.0 if study.anywhere else min(_MOST_PAIRS / max(pairs, 1), 1.0)
        rows = rows[
            study.sites.forced[rows]
            | (np.random.default_rng(0).random(len(rows)) < _shares(in_reach.astype(float), share)[use])
        ]
        by_use = [rows[own][nearby_together(study.sites.xy[rows[own]])] for own in indices_by_use(study, rows)]
        self._stand_on(study.sites.spots(np.concatenate(by_use)), math.ceil(width * share))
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
                return lists_before_rivals(
                    study, self.spots, self.clients, list(map(self._horizon, range(len(self.needs)))), self.stopped
                )
            serving = may_serve(study) @ (self.kinds != NO_KIND).T
            return nearest_lists(study, self.spots, self.clients, serving, self.width, self.stopped)

        return self._once("trips", build)

    @property
    def has_exact_lists(self) -> bool:
        """Under choice, whether the lists hold every trip that can change an objective or break a limit."""
        return all(self._lists_all(use) for use, needs in enumerate(self.needs) if needs.trips)

    def _lists_all(self, use: int) -> bool:
        sites = indices_by_use(self.study, self.spots.rows)[use]
        return self._only_cover_matters(use) or len(self.study.demand) * len(sites) <= _FEW_PAIRS

    def _only_cover_matters(self, use: int) -> bool:
        """And the soonest trip is the shortest, so that none beyond the cover radius need be listed."""
        study = self.study.each_use[use]
        return (
            study.travel.has_one_pace
            and not self.needs[use].lengths
            and (study.use is not None or not self.needs[use].loads)
        )

    def _horizon(self, use: int) -> Floats | None:
        """For each demand point, the hours of the longest trip that its list holds under choice."""
        if not self.needs[use].trips:
            return None
        study = self.study.each_use[use]
        rival = study.attraction.competition.nearest.hours
        by_limits = np.maximum(study.settings.max_distance or 0, study.cover_km) * study.travel.pace
        if self._lists_all(use):
            return np.minimum(rival, by_limits) if self._only_cover_matters(use) else rival
        spots = self.spots[indices_by_use(self.study, self.spots.rows)[use]]
        by_sites = _BEYOND_NEAREST * study.travel.nearest(spots).hours
        return np.minimum(rival, np.maximum(np.maximum(by_limits, by_sites), study.attraction.reach_hours))

    def sources(self) -> Sources:
        """Return what the sites draw their visits from, in a problem that `shares_visits`."""
        largest = float(self.table.designs["size"][self.table.options["design"]].max(initial=0))
        lists_of = self.study, self.spots, self.clients, self._sharing_uses
        return self._once("sources", lambda: build_sources(*lists_of, largest, self.stopped))

    def socket_reach(self) -> SocketReach:
        """Return who can use which sockets, in a problem that has `socket_uses`."""
        lists_of = self.study, self.spots, self.clients, self.socket_uses
        return self._once("sockets", lambda: build_socket_reach(*lists_of, self.stopped))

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
        """Return, for each site, the nearest of its own use. With few sites or no coordinates it has no columns."""
        xy = self.spots.xy
        if len(xy) <= _NEAR_SITES // 2 or np.isnan(xy).any():
            return np.zeros((len(xy), 0), dtype=np.int32)
        embed = self.study.travel.geometry.embed

        def build() -> np.ndarray:
            near = np.empty((len(xy), min(_NEAR_SITES, len(xy) - 1)), dtype=np.int32)
            for own in filter(len, indices_by_use(self.study, self.spots.rows)):
                found = own[nearest_others(embed(xy[own]), _NEAR_SITES)]
                near[own] = found[:, np.arange(near.shape[1]) * found.shape[1] // near.shape[1]]
            return near

        return self._once("near", build)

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
