"""Liu's encoding: two coordinates for each new station, scaled to the demand's extent. Unused slots hold NaN.

Drivers go to the nearest station, which makes the Voronoi areas, and each station is sized by marginal cost (Eq. 20).
Where placement is sites, a station moves to the candidate nearest to its coordinates.
"""

import functools
import math
import operator
from typing import TYPE_CHECKING

import numpy as np

from evplanner.advice.station_count import suggested_station_range
from evplanner.arrays import Bools, Floats, Ints
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, Spots
from solvers.interface.model_parts import NO_COORDINATES, ONLY_SWAP
from solvers.published.population.encodings.encoding import Encoding
from solvers.published.population.population import Population

if TYPE_CHECKING:
    from solvers.published.population.candidates import Candidates
    from solvers.published.population.scorer import Layouts, Scorer

_NEAREST_CANDIDATES = 4
"""If the candidate nearest to a station is taken, or too close to another station, the next ones stand in."""
_MOST_TRIPS = 2_000_000
"""The most trips from points to stations that are measured at once, which bounds the memory."""
_COUNT_HEADROOM = 2
"""The counts tried reach this multiple of the rough count that the limits call for."""
_START_SCATTER = 0.5
"""The standard deviation of a start about its demand point, as a share of the spacing of evenly spread points."""


def _count_called_for_by_limits(study: Study) -> int:
    """Roughly: by the vehicles that a station may have, and by a cover of the points within `max_distance`."""
    settings = study.settings
    vehicles = study.demand.vehicles + study.demand.swap_vehicles
    by_vehicles = math.ceil(vehicles.sum() / (settings.station_vehicles_max or math.inf))
    by_distance = 0
    uncovered = study.demand.xy[vehicles > 0]
    while len(uncovered) and settings.max_distance is not None:
        km = settings.detour * study.travel.geometry.km(uncovered, uncovered[0])
        uncovered = uncovered[km > settings.max_distance]
        by_distance += 1
    return max(by_vehicles, by_distance)


class Coordinates(Encoding):
    """Real genes from 0 to 1: an x and a y for each slot. Call `counts` first, since it sets their number."""

    honours = Encoding.honours - {NO_COORDINATES, ONLY_SWAP}

    def __init__(self, scorer: "Scorer", rng: np.random.Generator) -> None:
        from scipy.spatial import KDTree

        super().__init__(scorer, rng)
        scorer.size_by_cost()
        study = self.study
        self._forced = study.sites.spots(np.flatnonzero(study.sites.forced))
        self._candidates = None if study.anywhere else self.list_candidates()
        places = study.demand.xy if self._candidates is None else self._candidates.spots.xy
        self._corner = places.min(axis=0)
        self._span = np.ptp(places, axis=0)
        self._tree = KDTree(study.travel.geometry.embed(places))
        if study.has_swap_demand:
            self.notes += ("This method builds no swap stations.",)

    def counts(self, most_runs: int) -> Ints:
        """Choose up to `most_runs` counts of new stations to try, ascending, and set `size` to hold the largest."""
        low, high = self._count_range()
        tries_all = high - low < most_runs
        totals = np.arange(low, high + 1) if tries_all else np.geomspace(low, high, most_runs).round()
        if not tries_all or not self.study.settings.stations_max:
            tried = msg("Of the station counts from {0} to {1}, {2} were tried.", low, high, len(set(totals)))
            self.notes += (msg("{0} To try others, set stations_min and stations_max.", tried),)
        counts = np.unique(np.maximum(totals.astype(np.int64) - len(self._forced), 0))
        self.size = 2 * max(int(counts[-1]), 1)
        return counts

    def _count_range(self) -> tuple[int, int]:
        """The fewest and most stations in all: the limits on the count, and where one is not set, Eq. 11's.

        That range looks at capacity alone, so it is stretched to allow for what the other limits call for.
        """
        settings = self.study.settings
        fewest, most = suggested_station_range(self.study)
        most = max(most, _COUNT_HEADROOM * _count_called_for_by_limits(self.study))
        low = settings.stations_min or min(fewest, settings.stations_max or fewest)
        high = max(settings.stations_max or min(most, len(self.study.demand)), low)
        if self._candidates is not None:
            low, high = np.clip([low, high], self._candidates.fewest, self._candidates.most).tolist()
        return low, high

    def spread_over_demand(self, counts: Ints) -> Floats:
        """Random genes, a row for each count. Stations start near demand points, drawn in proportion to visits."""
        study = self.study
        slots = self.size // 2
        shares = (study.charge_visits + study.swap_visits) / study.total_visits
        points = self.rng.choice(len(shares), (len(counts), slots), p=shares)
        genes = (study.demand.xy[points] - self._corner) / np.where(self._span > 0, self._span, 1)
        scatter = self.rng.normal(0, _START_SCATTER / np.sqrt(len(shares)), genes.shape)
        genes = np.clip(genes + scatter, 0, 1)
        genes[np.arange(slots) >= counts[:, None]] = np.nan
        return genes.reshape(len(counts), -1)

    def layouts(self, genes: np.ndarray) -> "Layouts":
        """The existing and required stations, and one for each slot in use. Designs are left to the load."""
        scaled = genes.reshape(len(genes), -1, 2)
        used = ~np.isnan(scaled[..., 0])
        xy = self._corner + np.nan_to_num(scaled) * self._span
        if self._candidates is None:
            return self._layouts_anywhere(xy, used)
        return self._layouts_on_sites(self._candidates, xy, used)

    def _layouts_on_sites(self, candidates: "Candidates", xy: Floats, used: Bools) -> "Layouts":
        """Each station moves to a candidate near it. `xy` and `used` are by individual and slot."""
        nearness = np.arange(1, min(_NEAREST_CANDIDATES, len(candidates)) + 1)
        _, near = self._tree.query(self.study.travel.geometry.embed(xy[used]), k=nearness)
        individual = np.nonzero(used)[0]
        priority = np.zeros((len(used), len(candidates)))
        np.maximum.at(priority, (individual[:, None], near), 1 / nearness)
        is_nearest = priority == 1
        built = candidates.repaired(is_nearest, priority, used.sum(axis=1) + len(self._forced))
        return candidates.sized_by_load(built)

    def _layouts_anywhere(self, xy: Floats, used: Bools) -> "Layouts":
        """Each individual gets a block of spots of its own: the forced sites, and then its slots."""
        from solvers.published.population.scorer import Layouts

        individuals, slots = used.shape
        forced = self._forced
        rows = np.tile(np.append(forced.rows, np.full(slots, NO_SITE)), individuals)
        forced_xy = np.broadcast_to(forced.xy, (individuals, *forced.xy.shape))
        spots = Spots(rows, np.hstack([forced_xy, xy]).reshape(-1, 2))
        built = np.hstack([np.ones((individuals, len(forced)), dtype=bool), used])
        spot = np.flatnonzero(built)
        charge, swap = self.scorer.table.kind_at[rows[spot]].T
        kind = np.asarray(np.where(charge < 0, swap, charge))
        distances = self.scorer.distances(spots, built.shape[1])
        sized_by_load = np.full(len(spot), -1)
        return Layouts(spots, distances, built.sum(axis=1), spot, kind, sized_by_load)

    def score(self, genes: np.ndarray) -> Population:
        """Score a large swarm in batches where stations stand anywhere, since all their trips are measured anew."""
        batch = len(genes)
        if self._candidates is None:
            trips_each = (self.size // 2 + len(self._forced)) * len(self.study.demand)
            batch = max(1, _MOST_TRIPS // trips_each)
        parts = (Encoding.score(self, genes[start : start + batch]) for start in range(0, len(genes), batch))
        return functools.reduce(operator.add, parts)
