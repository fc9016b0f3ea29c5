"""What every task of a run shares: the designs, the neighbour lists, and a rough idea of the study's scale."""

import math
import threading
from collections.abc import Callable

import numpy as np

from evplanner.arrays import Floats
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, Spots
from evplanner.scoring.total_limits import station_count_range
from solvers.costing.design_table import DesignTable
from solvers.costing.layout_limits import Layout, layout_of
from solvers.costing.neighbour_lists import NeighbourLists, build_neighbour_lists
from solvers.costing.objective import Objective

# Pairs of a client and a facility in all lists together: so few cost nothing, and more take too much memory.
_CHEAP_PAIRS = 400_000
_MOST_PAIRS = 40_000_000
_SHORTEST_LIST = 32
# A list holds about this many open stations.
_STATIONS_A_LIST = 8

_SAMPLED_POINTS = 100
_COUNTS_TRIED = 60
# A trip that cannot be made counts as this many times the longest that can.
_UNREACHABLE = 3
_SPARE_CAPACITY = 1.1


class ProblemData:
    """`rows` are the sites that can be built on. A plan has from `fewest` to `most` stations."""

    def __init__(self, study: Study, stopped: Callable[[], bool]) -> None:
        self.study = study
        self.stopped = stopped
        self.table = DesignTable(study)
        self.rows = self.table.buildable_rows()
        self.fewest, most = station_count_range(study)
        places = 2 * len(study.demand) + len(self.rows) + self.fewest if study.anywhere else len(self.rows)
        self.most = int(min(places, most))
        self.most_affordable = self.most if study.anywhere else min(self.most, self.table.most_stations(self.rows))
        """As far as the least designs show, no more stations fit under the limits on totals."""
        self._km_by_rank, self._hours_by_rank = self._trips_by_rank()
        self._lock = threading.Lock()
        self._lists: dict[int, tuple[NeighbourLists, Layout]] = {}

    def _trips_by_rank(self) -> tuple[Floats, Floats]:
        """The mean km and hours to the nearest site, the second nearest, and so on."""
        study = self.study
        visits = study.charge_visits + study.swap_visits
        points = np.searchsorted(np.cumsum(visits), (np.arange(_SAMPLED_POINTS) + 0.5) / _SAMPLED_POINTS * visits.sum())
        spots = (
            Spots(np.full(len(visits), NO_SITE), study.demand.xy) if study.anywhere else study.sites.spots(self.rows)
        )

        def means(trips: Floats) -> Floats:
            unreachable = _UNREACHABLE * trips[np.isfinite(trips)].max(initial=1.0)
            return np.minimum(np.sort(trips, axis=1), unreachable).mean(axis=0)

        km, hours = study.travel.matrix(points, spots)
        return means(km), means(hours)

    def likely_count(self, objective: Objective) -> int:
        """A guess at the best number of stations. Of p among m sites, a well-placed one is the (m / 2p)-th nearest."""
        sites = len(self._km_by_rank)
        visits = self.study.total_visits
        coefficients = objective.traffic
        counts = np.unique(np.geomspace(1, sites, _COUNTS_TRIED).astype(np.int64))
        km = self._km_by_rank[sites // (2 * counts)]
        hours = self._hours_by_rank[sites // (2 * counts)]
        trip = coefficients.travel_km * km + coefficients.travel_hours * hours
        trip += coefficients.uncovered_visits * (km > self.study.cover_km.mean())
        smallest_station = np.median(self.table.build_cost(objective)[self.table.kinds["start"]])
        for_cost = counts[(counts * smallest_station + visits * trip).argmin()]
        for_load = math.ceil(_SPARE_CAPACITY * visits / max(float(self.table.kind_room.max()), visits / sites))
        return int(np.clip(max(for_cost, for_load), self.fewest, self.most))

    def width_for(self, stations: int, sites: int) -> int:
        """Lists long enough to hold a client's two nearest stations nearly always."""
        needed = max(_SHORTEST_LIST, _STATIONS_A_LIST * sites // stations, _CHEAP_PAIRS // len(self.study.demand))
        return min(2 * sites, needed)

    def _pairs(self, width: int) -> int:
        return min(width, len(self.rows)) * len(self.study.demand)

    def is_thinned(self, width: int) -> bool:
        """Whether lists of this width would be too large, so that only a sample of the sites is used."""
        return self._pairs(width) > _MOST_PAIRS

    def lists(self, width: int) -> tuple[NeighbourLists, Layout]:
        """`lists_on` for the sites, kept until another width is asked for."""
        with self._lock:
            if width not in self._lists:
                share = min(_MOST_PAIRS / max(self._pairs(width), 1), 1.0)
                sampled = np.random.default_rng(0).random(len(self.rows)) < share
                rows = self.rows[self.study.sites.forced[self.rows] | sampled]
                self._lists = {width: self.lists_on(self.study.sites.spots(rows), math.ceil(width * share))}
            return self._lists[width]

    def lists_on(self, spots: Spots, width: int) -> tuple[NeighbourLists, Layout]:
        """The lists for these spots, and the road km between their facilities if any limit needs them."""
        lists = build_neighbour_lists(self.table, spots, width, self.stopped)
        return lists, layout_of(self.study, lists.spots)
