"""What the existing stations of one use would serve under other values, quickly enough to try thousands.

A model takes many sets of values at once, as the columns of a matrix. Its rows are the places that this module names.
"""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.sparse import csr_array

from evplanner.arrays import TINY, Floats, Ints
from evplanner.model.attraction import exposure_of
from evplanner.model.equipment import NO_LEVEL
from evplanner.model.plan import Plan, spots_of
from evplanner.model.study import HOURS, Study, with_demand
from evplanner.scoring.queue_model import queue_of
from evplanner.scoring.returns import existing_stations
from evplanner.scoring.traffic import run_traffic
from solvers.problem.clients import nearby_together

LEVEL, SIZE_WEIGHT, PASSING, HALVING, REMOTE, FIRST_PULL = range(6)
"""The places of the values. All but SIZE_WEIGHT and PASSING are logarithms: of the factor on demand, of
`halving_minutes`, of `remote_below`, and of the factors on the chargers' pulls. After those come the further columns'
weights beside the vehicles', as logarithms too."""
NO_WEIGHT = -12.0
HALVING_MINUTES = 32 / 2.0 ** np.arange(7)
"""The rivals' pulls are worked out at these, and at `SIZE_WEIGHTS`. Each decay is the square of the last."""
SIZE_WEIGHTS = np.linspace(0, 2, 5)
# A larger study is fitted on a sample of its points, and the passing trade of its rivals on a sample of those.
_MOST_PAIRS = 500_000
_MOST_POINTS = 5_000
_MOST_RIVALS = 2_000
_REMOTEST_STATIONS = 0.02
_WILDERNESS = 0.03
"""Whatever the records say, a site with less than this share of the median site's demand is remote."""
_BUSIEST = 0.7
"""The share of a day for which the chargers of the busiest stations are in use."""
_LOADING_STEPS = 12
_MOST_COMING = 1.5
"""No station is taken to draw more than so many times the visits that it serves."""
_SOCKET_LEVELS = np.linspace(-7, 7, 57)


class Model(ABC):
    """`rows` are the existing stations' rows of Sites, and `start` has the study's own values."""

    is_linear = True
    """Whether the loads are in proportion to the level of demand."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.plan = Plan(existing_stations(study))
        self.rows = spots_of(self.plan.stations).rows
        self.designs = study.equipment.tabulate([station.design for station in self.plan.stations])
        self.start = np.zeros(1)
        self._capacity = study.capacity(self.rows, self.designs)

    @abstractmethod
    def loads(self, values: Floats, factors: Floats | None = None) -> Floats:
        """Return the visits a day that come, by station and set of values. `factors` multiply the stations' appeal."""

    def served(self, loads: Floats, stations: Ints) -> Floats:
        """Return the visits a day that these stations serve of these loads, which have a row for each."""
        each = np.repeat(stations, loads.shape[1])
        served = queue_of(self.study).served(self.designs[each], loads.ravel())
        return np.minimum(served, self._capacity[each]).reshape(len(stations), -1)

    def able_to_serve(self, visits: Floats, stations: Ints) -> Self:
        """Return the model with a higher `mean_kw` at the chargers of stations that could not have served so many."""
        designs = self.designs[stations]
        busy = visits * designs.service_hours / (HOURS * np.maximum(designs.servers, 1))
        chargers = list(self.study.equipment.chargers)
        for at, (charger, most) in enumerate(zip(chargers, (busy * (designs.counts.T > 0)).max(axis=1), strict=True)):
            if most > 1 and charger.mean_kw and charger.minutes is None:
                chargers[at] = replace(charger, mean_kw=min(math.ceil(charger.mean_kw * most / _BUSIEST), charger.kw))
        equipment = replace(self.study.equipment, chargers=tuple(chargers))
        if equipment.chargers == self.study.equipment.chargers or self.study.has_sockets:
            return self
        able = copy.copy(self)
        able.study = replace(self.study, equipment=equipment)
        able.designs = equipment.tabulate([station.design for station in self.plan.stations])
        return able

    def loads_to_serve(self, visits: Floats, stations: Ints) -> Floats:
        """Return the visits a day that must come for these stations to serve so many, or else to be nearly full."""
        loads = visits.copy()
        for _ in range(_LOADING_STEPS):
            served = self.served(loads[:, None], stations)[:, 0]
            loads = np.minimum(loads * visits / np.maximum(served, TINY), _MOST_COMING * served)
        return loads


class FixedShares(Model):
    """The study's own rule, in which only the level of demand can change."""

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        self._visits = run_traffic(study, self.plan).visits

    def loads(self, values: Floats, factors: Floats | None = None) -> Floats:
        """See `Model`."""
        return self._visits[:, None] * np.exp(values[LEVEL])


class Sockets(Model):
    """Only the level of demand can change. Each station has the utilisation of them all, as in the evaluator."""

    is_linear = False

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        by_level = [run_traffic(with_demand(study, math.exp(level)), self.plan) for level in _SOCKET_LEVELS]
        self._capacity = by_level[0].capacity
        self._utilisation = [traffic.utilisation[0] for traffic in by_level]

    def loads(self, values: Floats, factors: Floats | None = None) -> Floats:
        """See `Model`."""
        return self._capacity[:, None] * np.interp(np.exp(values[LEVEL]), np.exp(_SOCKET_LEVELS), self._utilisation)

    def served(self, loads: Floats, stations: Ints) -> Floats:
        """Nobody is turned away."""
        return loads


class Market(Model):
    """Drivers who choose. `columns` has each point's share of each further column of Demand.

    `goes_on` is told the share of the rivals' work that is done, and may raise an error to stop it.
    """

    def __init__(self, study: Study, columns: Mapping[str, Floats], goes_on: Callable[[float], None]) -> None:
        super().__init__(study)
        self.columns = list(columns)
        self._list_chargers()
        settings = study.settings
        halving = math.log(np.clip(settings.halving_minutes, HALVING_MINUTES[-1], HALVING_MINUTES[0]))
        own = [
            0.0,
            min(settings.size_weight, SIZE_WEIGHTS[-1]),
            settings.passing_share,
            halving,
            math.log(settings.remote_below),
        ]
        self.start = np.array([*own, *np.zeros(self._kinds), *np.full(len(columns), NO_WEIGHT)])
        self.pulls = list(range(FIRST_PULL, FIRST_PULL + self._kinds))
        """The places of the chargers' values, like `weights` for the columns."""
        self.weights = list(range(FIRST_PULL + self._kinds, len(self.start)))
        layers = np.column_stack([study.charge_visits, *(study.total_visits * each for each in columns.values())])
        self._measure_surroundings(layers)
        points = self._list_trips(layers)
        self._tabulate_rivals(points, goes_on)
        self._decay = lru_cache(maxsize=2)(self._decay_at)

    def _list_chargers(self) -> None:
        """A type that stands at no observed station follows the one whose rating is nearest to its own."""
        study = self.study
        chargers = study.equipment.chargers
        self._own_pulls = np.array([each.pull or each.kw for each in chargers])
        self._log_kw = np.log([each.kw for each in chargers])
        self._observed = np.isin(self.rows, list(study.sites.observed))
        self.known = np.flatnonzero(self.designs.counts[self._observed].any(axis=0))
        """The rows of Chargers whose pulls the records can tell."""
        self._kinds = len(self.known) if len(self.known) > 1 else 0
        self._of_levels = np.where(self.designs.level == NO_LEVEL, 0.0, self.designs.pull)

    def _measure_surroundings(self, layers: Floats) -> None:
        attraction = self.study.attraction
        by_size = np.argsort(attraction.rival_pull, kind="stable")
        step = math.ceil(len(by_size) / _MOST_RIVALS) or 1
        rivals = by_size[step // 2 :: step]
        rows = attraction.rivals.rows[rivals]
        self._rival_appeal = attraction.appeal[rows] * len(by_size) / max(len(rivals), 1)
        self._rival_pull = attraction.rival_pull[rivals]
        sample = attraction.surroundings.sample
        around = (attraction.surroundings.of(layer) for layer in layers.T)
        everywhere = np.concatenate([self.rows, rows, sample[:: math.ceil(len(sample) / _MOST_RIVALS)]])
        self._in_reach = np.column_stack([each.vehicles_in_reach(everywhere) / each.vehicles.sum() for each in around])

    def _demand_in_reach(self, mix: Floats) -> tuple[Floats, Floats, Floats]:
        """Of our stations, of the rivals and of the median site, for each column of shares of the layers."""
        ours, rivals, sample = np.split(self._in_reach @ mix, np.cumsum([len(self.rows), len(self._rival_pull)]))
        return ours, rivals, np.median(sample, axis=0)

    @cached_property
    def most_remote(self) -> float:
        """The least value of REMOTE. The records say nothing of places more remote than the stations' own."""
        in_reach, _, median = self._demand_in_reach(self.column_shares(self.start[:, None]))
        least = float(np.quantile(exposure_of(in_reach[self._observed], median), _REMOTEST_STATIONS))
        return min(math.log(max(least, _WILDERNESS)), self.start[REMOTE])

    def _list_trips(self, layers: Floats) -> Ints:
        """Returns the points that the model keeps. Each has a chance in proportion to its demand."""
        study = self.study
        pairs = study.travel.pairs_within(study.sites.spots(self.rows), study.attraction.reach_hours)
        demand = layers.sum(axis=1)
        most = min(_MOST_POINTS, len(demand) * _MOST_PAIRS / max(len(pairs.point), 1))
        chance = np.minimum(demand * (most / demand.sum()), 1) if most < len(demand) else (demand > 0).astype(float)
        order = nearby_together(study.demand.xy)
        points = order[np.diff(np.floor(np.cumsum(chance[order]) + 0.5), prepend=0) > 0]
        self._visits = layers[points] / chance[points, None]
        self._elsewhere = study.attraction.elsewhere[points, None]
        self._index = np.full(len(demand), -1)
        self._index[points] = np.arange(len(points))
        kept = self._index[pairs.point] >= 0
        cells = self._index[pairs.point[kept]], pairs.spot[kept]
        self._minutes = csr_array((60 * pairs.hours[kept], cells), shape=(len(points), len(self.rows)))
        return points

    def _tabulate_rivals(self, points: Ints, goes_on: Callable[[float], None]) -> None:
        attraction = self.study.attraction
        sizes = attraction.appeal[attraction.rivals.rows, None] * attraction.rival_pull[:, None] ** SIZE_WEIGHTS
        pulls = np.zeros((len(points), len(HALVING_MINUTES), len(SIZE_WEIGHTS)))
        done = 0
        for block in self.study.travel.nearby(attraction.rivals, attraction.reach_hours):
            kept = self._index[block.points] >= 0
            hours = block.hours[kept]
            decay = np.exp2(hours * (-60 / HALVING_MINUTES[0])) * attraction.in_reach(hours)
            for at in range(len(HALVING_MINUTES)):
                pulls[self._index[block.points[kept]], at] = decay @ sizes[block.spots]
                decay *= decay
            done += len(kept)
            goes_on(done / len(self._index))
        self._has_rivals = pulls.max(axis=(1, 2))[:, None] > 0
        self._log_rivals = np.log(np.maximum(pulls, TINY)).reshape(len(points), -1)
        self._by_halving = make_interp_spline(1 / HALVING_MINUTES, np.eye(len(HALVING_MINUTES)))
        self._by_size_weight = make_interp_spline(SIZE_WEIGHTS, np.eye(len(SIZE_WEIGHTS)))

    def _decay_at(self, log_halving: float) -> csr_array:
        minutes = self._minutes
        decay = np.exp2(minutes.data * -math.exp(-log_halving))
        return csr_array((decay, minutes.indices, minutes.indptr), shape=minutes.shape)

    @property
    def by_power(self) -> Floats:
        """The values at which all visits pass, and go by the stations' kW."""
        values = self.start.copy()
        values[[SIZE_WEIGHT, PASSING]] = 1
        values[REMOTE] = self.most_remote
        if self._kinds:
            values[self.pulls] = (self._log_kw - np.log(self._own_pulls))[self.known]
        return values

    def charger_pulls(self, values: Floats) -> Floats:
        """Return the pulls in kW, by row of Chargers and set of values.

        Fitted ones are scaled so that our stations count for their power together, which is how rivals count.
        """
        pulls = np.tile(self._own_pulls[:, None], values.shape[1])
        if not self._kinds:
            return pulls
        nearest = np.abs(self._log_kw[:, None] - self._log_kw[self.known]).argmin(axis=1)
        nearest[self.known] = np.arange(self._kinds)
        pulls *= np.exp(values[self.pulls][nearest])
        counts = self.designs.counts.sum(axis=0)
        return pulls * (counts @ self._own_pulls) / (counts @ pulls)

    def column_shares(self, values: Floats) -> Floats:
        """Return the shares of the visits that follow the vehicles and each further column, by set of values."""
        weights = np.vstack([np.ones(values.shape[1]), np.exp(values[self.weights])])
        return weights / weights.sum(axis=0)

    def loads(self, values: Floats, factors: Floats | None = None) -> Floats:
        """See `Model`."""
        appeal = self.study.attraction.appeal[self.rows] * (1.0 if factors is None else factors)
        size = self.designs.counts @ self.charger_pulls(values) + self._of_levels[:, None]
        ours = appeal[:, None] * size ** values[SIZE_WEIGHT]
        mix = self.column_shares(values)
        visits = self._visits @ mix
        knots = (
            self._by_halving(np.exp(-values[HALVING]))[:, :, None] * self._by_size_weight(values[SIZE_WEIGHT])[:, None]
        )
        pulls = self._has_rivals * np.exp(self._log_rivals @ knots.reshape(len(knots), -1).T)
        local = np.empty(ours.shape)
        going = np.empty(values.shape[1])
        for halving in set(values[HALVING].tolist()):
            sets = values[HALVING] == halving
            decay = self._decay(halving)
            of_stations = pulls[:, sets] + decay @ ours[:, sets]
            total = of_stations + self._elsewhere
            rate = np.divide(visits[:, sets], total, out=np.zeros(total.shape), where=total > 1e-200)
            local[:, sets] = ours[:, sets] * (decay.T @ rate)
            going[sets] = (rate * of_stations).sum(axis=0)
        in_reach, of_rivals, median = self._demand_in_reach(mix)
        enough = median * np.exp(values[REMOTE])
        ours *= exposure_of(in_reach, enough)
        rivals = self._rival_appeal @ (
            self._rival_pull[:, None] ** values[SIZE_WEIGHT] * exposure_of(of_rivals, enough)
        )
        passing = going * ours / np.maximum(ours.sum(axis=0) + rivals, TINY)
        return np.exp(values[LEVEL]) * (local + values[PASSING] * (passing - local))
