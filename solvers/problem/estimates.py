"""Rough guesses at a study's scale, from which the lists get their length and a search its first count of stations."""

import math

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, Spots
from evplanner.scoring.total_limits import station_count_range
from solvers.problem.design_table import DesignTable
from solvers.problem.kernels.quantities import HOURS, KM, NEAREST_KM, UNCOVERED
from solvers.problem.rows import Objective

_SAMPLED_POINTS = 100
_SAMPLED_SITES = 64
_COUNTS_TRIED = 60
# A trip that cannot be made counts as this many times the longest that can.
_UNREACHABLE = 3
_SPARE_CAPACITY = 1.1


class Estimates:
    """`rows` are the sites that can be built on. A plan has from `fewest` to `most` stations."""

    def __init__(self, table: DesignTable) -> None:
        study = table.study
        self._table = table
        self.rows = table.buildable_rows()
        self.fewest, most = station_count_range(study)
        places = 2 * len(study.demand) + len(self.rows) + self.fewest
        affordable = places if study.anywhere else table.limits.most_stations(table.kind_at[self.rows])
        self.most = max(int(min(most, affordable)), self.fewest)
        self._by_rank: tuple[Floats, Floats] | None = None

    def _trips_by_rank(self) -> tuple[Floats, Floats]:
        """The mean km and hours to the nearest site, the second nearest, and so on."""
        study = self._table.study
        visits = np.sum([each.visits for each in study.each_year[-1].demand_classes], axis=0)
        points = np.searchsorted(np.cumsum(visits), (np.arange(_SAMPLED_POINTS) + 0.5) / _SAMPLED_POINTS * visits.sum())
        anywhere = Spots(np.full(len(visits), NO_SITE), study.demand.xy)

        def means(trips: Floats) -> Floats:
            unreachable = _UNREACHABLE * trips[np.isfinite(trips)].max(initial=1.0)
            return np.minimum(np.sort(trips, axis=1), unreachable).mean(axis=0)

        km, hours = study.travel.matrix(points, anywhere if study.anywhere else study.sites.spots(self.rows))
        return means(km), means(hours)

    def likely_count(self, objective: Objective) -> int:
        """Guess the best number of stations. Of p among m sites, a well-placed one is the (m / 2p)-th nearest."""
        table = self._table
        self._by_rank = self._by_rank or self._trips_by_rank()
        sites = len(self._by_rank[0])
        visits = table.study.each_year[0].total_visits
        prices = objective.prices
        counts = np.unique(np.geomspace(1, sites, _COUNTS_TRIED).astype(np.int64))
        km, hours = (trips[sites // (2 * counts)] for trips in self._by_rank)
        trip = (prices[KM] + prices[NEAREST_KM]) * km + prices[HOURS] * hours
        trip += prices[UNCOVERED] * (km > table.study.cover_km.mean())
        smallest_station = np.median(objective.built @ table.built[:, table.kinds["start"]])
        for_cost = counts[(counts * smallest_station + visits * trip).argmin()]
        for_load = math.ceil(_SPARE_CAPACITY * visits / max(float(table.kind_room.max()), visits / sites))
        return max(int(np.clip(max(for_cost, for_load), self.fewest, self.most)), 1)

    def points_in_reach(self, study: Study, points: Ints) -> float:
        """Estimate how many of these demand points a site of one use has in reach, by a sample of its sites."""
        rows = self.rows[~study.sites.excluded[self.rows]]
        sample = study.sites.spots(rows[:: 1 + len(rows) // _SAMPLED_SITES])
        in_reach = 0
        for block in study.travel.nearby(sample, study.attraction.reach_hours):
            in_reach += int(study.attraction.in_reach(block.hours[np.isin(block.points, points, kind="table")]).sum())
        return in_reach / max(len(sample), 1)
