"""Every set of sites, and for each the designs that no others beat.

Under nearest assignment the sites fix every load, so each objective is a sum, or a maximum, over the stations. Adding
one station at a time and dropping dominated partial plans then loses nothing.
"""

import functools
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import moocore
import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints, exceeds
from evplanner.scoring.evaluator import evaluate
from evplanner.scoring.queue_model import queue_of
from evplanner.scoring.spacing import broken_spacing
from evplanner.scoring.sums import trip_prices
from solvers.exact.applicability import free_counts
from solvers.front.archive import Archive
from solvers.problem.design_table import DesignTable
from solvers.problem.kernels.quantities import HOURS, KM, LOST_TRIP, UNCOVERED
from solvers.problem.kernels.sizing import Pricing, size_exactly
from solvers.problem.knapsack import excess
from solvers.problem.rows import objective_for

_CHOICES_KEPT = 50_000


class _Choices(NamedTuple):
    """Ways to build one station, or several: a row of figures for each, and its designs."""

    figures: Floats
    options: Ints


class Enumeration:
    """A row of figures holds the objectives, then total cost, then the total of each limit on what is built."""

    def __init__(self, table: DesignTable, archive: Archive) -> None:
        study = table.study
        self._table = table
        self._archive = archive
        self._study = study
        self._objectives = len(study.settings.objectives)
        self._names = (*study.settings.objectives, "outlay")
        self._is_peak = np.array([name == "peak_wait" for name in self._names] + [False] * len(table.limits))
        points = np.flatnonzero(study.charge_visits)
        self._visits = study.charge_visits[points]
        self._cover_km = study.cover_km[points]
        self._point_member = table.limits.arrays.point_member[points]
        self._km, self._hours = study.travel.matrix(points, study.sites.spots(np.arange(len(study.sites))))
        self._choices = functools.lru_cache(_CHOICES_KEPT)(self._new_choices)
        self._pricings = functools.cache(self._new_pricings)

    def site_sets(self) -> Iterator[Ints]:
        """Rows of Sites, ascending: all that must be open, with each choice of the others."""
        forced = np.flatnonzero(self._study.sites.forced).tolist()
        free = np.setdiff1d(self._table.buildable_rows(), forced).tolist()
        for count in free_counts(self._study):
            yield from (np.array(sorted((*forced, *rows))) for rows in itertools.combinations(free, count))

    def _new_pricings(self, stations: int) -> list[tuple[Pricing, float]]:
        """For each name, with its constant. Utilisation is a mean, so they depend on the count."""
        weights = [*({name: 1.0} for name in self._names[:-1]), {"investment": 1.0, "grants": 1.0}]
        objectives = (objective_for(self._study, each, [{"stations": stations}]) for each in weights)
        return [(self._table.pricing(objective), objective.constant) for objective in objectives]

    def try_sites(self, rows: Ints) -> None:
        """Give the archive every plan on these sites that it might keep."""
        hours = self._hours[:, rows]
        station = (hours <= hours.min(axis=1, keepdims=True) * (1 + TOLERANCE)).argmax(axis=1)
        each = np.arange(len(station))
        km = self._km[each, rows[station]]
        hours = hours[each, station]
        if not self._trips_hold(km):
            return
        by_station = self._choices_of_stations(rows, station, km, hours)
        if not all(len(choices.figures) for choices in by_station):
            return
        start = self._figures_of_trips(len(rows), km, hours)
        ideal = functools.reduce(self._joined, (choices.figures.min(axis=0) for choices in by_station), start)
        if not self._archive.might_take(ideal[None, : self._objectives])[0]:
            return
        spots = self._study.sites.spots(rows)
        if any(broken_spacing(self._study, spots, [""] * len(rows))):
            return
        figures, options = self._combine(start, by_station)
        wanted = np.flatnonzero(self._archive.might_take(figures[:, : self._objectives]))
        for index in wanted[np.argsort(figures[wanted, 0])][: 1 if self._objectives == 1 else None]:
            self._archive.add(evaluate(self._study, self._table.plan_of(spots, options[index])))

    def _uncovered(self, km: Floats) -> Floats:
        """Each point's visits a day that are not covered."""
        return self._visits * exceeds(km, self._cover_km)

    def _trips_hold(self, km: Floats) -> bool:
        longest = self._study.settings.max_distance
        if np.isinf(km.max()) or (longest is not None and exceeds(km.max(), longest)):
            return False
        least = self._table.limits.arrays.least_covered
        return not len(least) or not exceeds(least, (self._visits - self._uncovered(km)) @ self._point_member).any()

    def _choices_of_stations(self, rows: Ints, station: Ints, km: Floats, hours: Floats) -> list[_Choices]:
        loads = np.bincount(station, self._visits, len(rows))
        trip_costs = np.zeros(len(rows))
        # Left at 0 where nothing depends on them, so that more stations are found in the cache.
        if any(pricing.prices[LOST_TRIP] for pricing, _ in self._pricings(len(rows))):
            prices = trip_prices(self._study.settings)
            trip_costs += np.bincount(station, self._visits * (prices.hour * hours + prices.km * km), len(rows))
        keys = zip(self._table.kind_at[rows, 0].tolist(), loads.tolist(), trip_costs.tolist(), strict=True)
        return [self._choices(len(rows), *key) for key in keys]

    def _figures_of_trips(self, stations: int, km: Floats, hours: Floats) -> Floats:
        travel_km = self._visits @ km
        travel_hours = self._visits @ hours
        uncovered = self._uncovered(km).sum()
        figures = np.zeros(len(self._is_peak))
        for column, (pricing, constant) in enumerate(self._pricings(stations)):
            prices = pricing.prices
            travel = prices[KM] * travel_km + prices[HOURS] * travel_hours
            figures[column] = constant + travel + prices[UNCOVERED] * uncovered
            if self._names[column] == "worst_distance":
                figures[column] = km.max()
        return figures

    def _joined(self, one: Floats, other: Floats) -> Floats:
        return np.where(self._is_peak, np.maximum(one, other), one + other)

    def _combine(self, start: Floats, by_station: list[_Choices]) -> _Choices:
        figures = start[None]
        options = np.zeros((1, 0), dtype=np.int64)
        for choices in by_station:
            before, added = np.divmod(np.arange(len(figures) * len(choices.figures)), len(choices.figures))
            figures = self._joined(figures[before], choices.figures[added])
            keep = self._non_dominated(figures)
            figures = figures[keep]
            options = np.column_stack([options[before[keep]], choices.options[added[keep]]])
        limits = self._table.limits
        holds = excess(figures[:, len(self._names) :].T, limits.most) == 0
        return _Choices(figures[holds], options[holds])

    def _non_dominated(self, figures: Floats) -> Ints:
        """In the objectives and in whatever a limit counts. Of equals, the one of least outlay."""
        limits = self._table.limits
        order = np.argsort(figures[:, self._objectives], kind="stable")
        columns = figures[order, : self._objectives]
        if len(limits):
            totals = figures[order, len(self._names) :]
            # Towards a least total, more is better, but only until it is reached.
            as_it_counts = np.where(limits.arrays.rows["factor"] < 0, np.maximum(totals, limits.most), totals)
            within = ((totals <= limits.most) | (limits.arrays.rows["factor"] < 0)).all(axis=1)
            columns = np.hstack([columns, as_it_counts])[within]
            order = order[within]
        if columns.shape[1] == 1 or not len(order):
            return order[np.argsort(columns[:, 0], kind="stable")[:1]]
        distinct, first = np.unique(columns, axis=0, return_index=True)
        return order[first[moocore.is_nondominated(distinct)]]

    def _new_choices(self, stations: int, kind: int, load: float, trip_cost: float) -> _Choices:
        """The designs worth having for one station with `load` visits a day, whose trips cost `trip_cost`."""
        table = self._table
        start, end, least_load = table.kinds[kind].tolist()
        fitting = np.flatnonzero((load <= table.options["most_load"][start:end]) & (load >= least_load))
        options = start + fitting
        figures = np.zeros((len(fitting), len(self._is_peak)))
        if not len(fitting):
            return _Choices(figures, options)
        kinds = np.array([kind])
        for column, (pricing, _) in enumerate(self._pricings(stations)):
            costs = np.zeros((1, end - start))
            size_exactly(pricing, kinds, np.array([[load], [trip_cost], [0.0]]), np.zeros(1, np.int64), costs)
            figures[:, column] = costs[0, fitting]
        figures[:, len(self._names) :] = table.limits.usage(kinds, start + fitting).T
        if self._is_peak.any():
            peak_wait = queue_of(self._study).peak_wait(
                table.catalogue.designs[table.options["design"][options]], np.full(len(options), load)
            )
            figures[:, self._is_peak] = 60 * peak_wait[:, None]
        keep = self._non_dominated(figures)
        return _Choices(figures[keep], options[keep])
