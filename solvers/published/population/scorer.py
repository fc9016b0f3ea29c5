"""A study laid out for the kernels, and the way back from their arrays to figures and plans."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints, exceeds
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, Spots, blocks
from evplanner.schema.metrics import WORST_CASES
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.sums import denominator_of, trip_prices
from evplanner.scoring.total_limits import station_count_range
from solvers.interface.solver import StoppedError
from solvers.problem.design_table import EDGES, DesignTable
from solvers.problem.kernels.quantities import LOST, TRAFFIC_COLUMNS
from solvers.problem.rows import objective_for
from solvers.published.population.kernels.scoring import score_plans
from solvers.published.population.kernels.state import STATION, SUMS, Distances, Rules, State
from solvers.published.population.population import Population

# Work is counted in pairs of places. Sizing a station costs as much as this many.
_WORK_BETWEEN_LOOKS = 20_000_000
_WORK_A_STATION = 500
# Random marks of this many bits add up exactly in a float, and two sets of sites almost never share a sum.
_MARK_BITS = 36


class Layouts(NamedTuple):
    """The stations of many plans, one plan after another, each plan's in the order of their spots."""

    spots: Spots
    distances: Distances
    counts: Ints
    """For each plan. The rest are for each station."""
    spot: Ints
    kind: Ints
    wanted_option: Ints
    """An option of its kind, or -1 to leave the design to the load."""


class Quantities(NamedTuple):
    """What each of many plans is made of."""

    sums: np.ndarray
    """A record of SUMS for each plan."""
    built: Floats
    """By plan, and in the order of BUILD_QUANTITIES."""
    traffic: Floats
    """By plan, and in the order of TRAFFIC_QUANTITIES."""
    stations: Ints


def _rules(study: Study) -> Rules:
    settings = study.settings
    fewest, most = station_count_range(study)
    prices = trip_prices(settings)

    def just_above(limit: float | None) -> float:
        return math.inf if limit is None else math.nextafter(limit * (1 + TOLERANCE), math.inf)

    return Rules(
        fewest=float(fewest),
        most=float(most),
        max_km=just_above(settings.max_distance),
        min_spacing=float(settings.min_spacing or 0),
        max_spacing=math.inf if settings.max_spacing is None else float(settings.max_spacing),
        link_km=just_above(settings.link_km),
        hour_price=float(prices.hour),
        km_price=float(prices.km),
        reach_hours=math.inf,
        reach_km=math.inf,
        directed=study.directed,
        has_swap_demand=study.has_swap_demand,
        sized_by_cost=False,
    )


class Scorer:
    """Scores whole populations of one study. `stopped` says whether the run must break off."""

    def __init__(self, study: Study, stopped: Callable[[], bool]) -> None:
        self.study = study
        self.table = DesignTable(study)
        self.rules = _rules(study)
        self._stopped = stopped
        self._objective = functools.cache(lambda name: objective_for(study, {name: 1.0}))
        # No coefficient expresses the peak wait, and designs that shorten the mean shorten it too.
        self._pricing = self.table.pricing(self._objective(study.settings.headline.replace("peak_wait", "mean_wait")))
        self._best_at = np.full((len(self.table.kinds), EDGES + 2), -1, dtype=np.int32)
        self._visits = np.array([each.visits for each in study.demand_classes])
        # NO_SITE has one mark, so plans that stand anywhere are told apart by their count.
        self._site_marks = np.random.default_rng(0).integers(1 << _MARK_BITS, size=len(study.sites) + 1)

    def size_by_cost(self) -> None:
        """Where the genes name no design, take that of least cost, not the cheapest that carries the load."""
        self.rules = self.rules._replace(sized_by_cost=True)

    def distances(self, spots: Spots, block: int) -> Distances:
        """The km and hours to these spots, for plans that each keep to one run of `block` of them."""
        study = self.study
        points = np.arange(len(study.demand))
        km, hours = np.empty((2, len(spots), len(points)))
        for some in blocks(np.arange(len(spots)), len(points)):
            self.check_not_stopped()
            km[some], hours[some] = (each.T for each in study.travel.matrix(points, spots[some]))
        apart = np.empty((len(spots), 0))
        if study.settings.limits_layout:
            sets = Spots(spots.rows.reshape(-1, block), spots.xy.reshape(-1, block, 2))
            apart = study.travel.between(sets, sets).reshape(-1, block)
        return Distances(km, hours, apart, study.sites.terms.existing[spots.rows])

    def check_not_stopped(self) -> None:
        """Raises StoppedError if the run must break off."""
        if self._stopped():
            raise StoppedError

    def in_batches(self, plans: int, work_each: int) -> list[slice]:
        """Slices of the plans, short enough that Stop is felt at once."""
        step = max(1, _WORK_BETWEEN_LOOKS // max(work_each, 1))
        return [slice(start, start + step) for start in range(0, plans, step)]

    def _run(self, layouts: Layouts) -> tuple[Quantities, State]:
        points = len(self.study.demand)
        most = int(layouts.counts.max())
        limits = self.table.limits.arrays
        state = State(
            distances=layouts.distances,
            rules=self.rules,
            pricing=self._pricing,
            limits=limits,
            kind_room=self.table.kind_room,
            best_at=self._best_at,
            visits=self._visits,
            station_of=np.full((2, points), NO_STATION),
            cover_km=self.study.cover_km * (1 + TOLERANCE),
            diversion=np.zeros(points),
            soonest=np.zeros(points),
            stations=np.zeros(most, STATION),
            totals=np.zeros(len(limits.rows)),
            covered=np.zeros(len(limits.least_covered)),
        )
        sums = np.zeros(len(layouts.counts), SUMS)
        built = np.zeros((len(sums), len(limits.built)))
        traffic = np.zeros((len(sums), TRAFFIC_COLUMNS))
        starts = np.append(0, np.cumsum(layouts.counts))
        columns = layouts.spot, layouts.kind, layouts.wanted_option
        spot, kind, wanted = (np.ascontiguousarray(column, dtype=np.int64) for column in columns)
        for some in self.in_batches(len(sums), most * (points + most + _WORK_A_STATION)):
            if some.start:
                self.check_not_stopped()
            score_plans(state, starts[some.start :], spot, kind, wanted, sums[some], built[some], traffic[some])
        return Quantities(sums, built, traffic, layouts.counts), state

    def quantities(self, layouts: Layouts) -> Quantities:
        """Size each plan's stations, send its drivers, and add up."""
        return self._run(layouts)[0]

    def figure(self, quantities: Quantities, name: str) -> Floats:
        """A metric of each plan, turned so that less is better."""
        sums = quantities.sums
        if name in WORST_CASES:
            return sums[name]
        objective = self._objective(name)
        figure = objective.constant + (quantities.built * objective.built).sum(axis=1)
        figure += (quantities.traffic * objective.prices).sum(axis=1)
        if denominator := denominator_of(self.study, name):
            per = quantities.built[:, list(BUILD_QUANTITIES).index(denominator)]
            return np.divide(figure, per, out=np.zeros(len(per)), where=per > 0)
        return figure

    def score(self, genes: np.ndarray, layouts: Layouts) -> Population:
        """The individuals with these genes, which stand for these layouts."""
        settings = self.study.settings
        quantities = self.quantities(layouts)
        objectives = np.column_stack([self.figure(quantities, name) for name in settings.objectives])
        plan = np.repeat(np.arange(len(genes)), layouts.counts)
        sites = np.bincount(plan, self._site_marks[layouts.spots.rows[layouts.spot]], len(genes)).astype(np.int64)
        shortfall = quantities.sums["shortfall"].copy()
        lost = quantities.traffic[:, LOST]
        too_many = exceeds(lost, self.table.limits.most_unserved)
        shortfall[too_many] += 1 - self.table.limits.most_unserved / lost[too_many]
        return Population(genes, objectives, shortfall, self.figure(quantities, settings.headline), sites)

    def plan(self, layouts: Layouts) -> Plan:
        """The plan of a single layout, as the kernels size and direct it."""
        _, state = self._run(layouts)
        sent = list(state.station_of) if self.study.directed else ()
        return self.table.plan_of(layouts.spots[layouts.spot], state.stations["option"], sent)
