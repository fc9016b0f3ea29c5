"""The annealing's state, set up from a task and read back as a plan."""

import math

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.model.plan import Plan
from evplanner.model.travel import NO_STATION
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.flows import visits_by_service
from evplanner.scoring.sums import trip_prices
from solvers.annealing.kernels import annealing
from solvers.annealing.kernels.state import (
    CHANGE,
    CLIENT,
    CLOSED,
    FIRST_TRIP_QUANTITY,
    MOST_SITES_CHANGED,
    POINT,
    POINT_LISTS,
    RUN,
    SERVICE,
    SITE,
    SITE_YEAR,
    SORTS_OF_MOVE,
    STAGES,
    STATION,
    TRAFFIC_COLUMNS,
    Designs,
    State,
)
from solvers.annealing.problem_data import AnnealingData
from solvers.annealing.row_table import build_rows
from solvers.annealing.trip_lists import no_trips
from solvers.auto.task import Task
from solvers.costing.layout_limits import set_layout_limits
from solvers.costing.objective import as_listed
from solvers.costing.sizing import Draft, plan_from

_STRICT_FROM = 0.9
"""From this share of the work on, the search goes on from its best feasible plan, and breaks no limit."""
# Moves are far cheaper while everyone goes to the nearest, so a directed search from nothing does that for a while.
# With queues, directing then changes little.
_UNDIRECTED = 0.03
_UNDIRECTED_WITH_QUEUES = 0.5
_FREE_REVIEWS = 5
"""From an empty plan, limits on totals are priced after so many reviews at which no station was overloaded."""
_AS_IN_REFERENCE_ODDS = 0.6
"""That swap drivers are diverted as in the reference plan. Otherwise all are up to some year, and none after."""


def _indices(count: int) -> Ints:
    return np.zeros(count, dtype=np.int64)


class Annealing:
    """One task's search. The objective is the total of row 0, plus `constant`."""

    def __init__(self, data: AnnealingData, task: Task) -> None:
        study = data.study
        self._data = data
        self._task = task
        self._start = task.reference.each_year if task.reference and not task.afresh else ()
        shared = data.lists()
        table = build_rows(data, task)
        self.constant = table.constant
        max_km = min(as_listed(study.settings.max_distance), as_listed(task.goal.max_km))
        trips_count = table.rows["follows_trips"].any() or len(table.client_terms.entries) or math.isfinite(max_km)
        trips, first_trips = data.trips() if trips_count or not study.by_choice else (no_trips(), _indices(0))
        years = len(study.each_year)
        sites = len(data.spots)
        clients = years * len(first_trips)
        points = shared.others.size
        self.state = State(
            run=np.zeros(1, RUN),
            years=table.years,
            sites=np.zeros(sites, SITE),
            site_years=np.zeros(years * sites, SITE_YEAR),
            offers=np.full(years * sites, CLOSED, dtype=np.int8),
            clients=np.zeros(clients, CLIENT),
            points=np.zeros(points, POINT),
            lists=np.zeros(points, POINT_LISTS),
            stations=np.zeros(years * sites * study.by_choice, STATION),
            rows=table.rows,
            changes=np.zeros(years * max(sites, MOST_SITES_CHANGED), CHANGE),
            reach=shared.reach,
            trips=trips,
            menu=self._menu(),
            built=table.built,
            site_terms=table.site_terms,
            client_terms=table.client_terms,
            row_traffic=table.row_traffic,
            traffic_change=np.zeros((years, TRAFFIC_COLUMNS)),
            traffic_prices=np.zeros((years, TRAFFIC_COLUMNS)),
            slack=np.zeros((STAGES, SORTS_OF_MOVE)),
            open_site=np.empty(years * len(shared.reach.point), dtype=np.int32),
            open_decay=np.empty(years * len(shared.reach.point)),
            near=shared.near,
            focus=_indices(0) if task.focus is None else np.flatnonzero(task.focus[data.spots.rows]),
            schedule=_indices(years),
            opened=_indices(sites),
            standing=_indices(sites),
            touched_points=_indices(points),
            touched_clients=_indices(clients),
            touched_stations=_indices(years * sites),
            touched_rows=_indices(len(table.rows)),
            queue=_indices(clients),
            unsaved=_indices(years * sites),
            unsaved_clients=_indices(clients),
            linked=_indices(sites),
            between=shared.between,
            signal=task.signal,
        )
        self.run = self.state.run[0]
        self._set_run(max_km)
        self._set_sites()
        if study.by_choice:
            self._set_points()
        if clients:
            self._set_clients(first_trips)

    def _menu(self) -> Designs:
        """With the task's cap on the peak wait."""
        menu = self._data.menu
        catalogue = self._data.table.catalogue
        if math.isinf(self._task.goal.peak_wait):
            return menu
        reach = catalogue.within_wait(catalogue.reach, self._task.goal.peak_wait, peak=True) * (1 + TOLERANCE)
        options = menu.options.copy()
        options["most_load"] = np.minimum(options["most_load"], reach[options["design"]])
        return menu._replace(options=options)

    def _set_run(self, max_km: float) -> None:
        data = self._data
        study = data.study
        run = self.run
        run["random"] = self._task.seed | 1
        run["by_choice"] = study.by_choice
        run["directed"] = study.directed
        run["has_queues"] = data.menu.designs["servers"].any()
        run["only_room_counts"] = not (
            run["has_queues"] or self.state.row_traffic[..., SERVICE:FIRST_TRIP_QUANTITY].any()
        )
        run["redirects"] = study.directed and bool(self._start)
        run["redirects_from"] = _UNDIRECTED_WITH_QUEUES if run["has_queues"] else _UNDIRECTED
        run["free_reviews"] = _FREE_REVIEWS if run["has_queues"] and not (self._start or study.by_choice) else 0
        run["strict_from"] = 0.0 if self._task.is_strict else _STRICT_FROM
        run["is_elastic"] = self._task.is_elastic
        run["least_wall"] = self._task.least_wall
        run["clients"] = len(data.clients.points)
        run["traffic_rows"] = len(self.state.row_traffic)
        run["limit_rows"] = self.state.rows["is_limit"].sum()
        run["max_km"] = max_km
        run["hour_price"], run["km_price"] = trip_prices(study.settings)
        run["softness"] = 1
        run["best_violation"] = run["best_cost"] = math.inf
        set_layout_limits(study, data.spots, self.state.between, self.state.sites, run)

    def _set_sites(self) -> None:
        """The search starts from the reference, or else from the least that the sites which must be open can have."""
        data = self._data
        sites = self.state.sites
        sites["kind"] = data.kinds
        sites["slot"] = -1
        sites["forced"] = data.study.sites.forced[data.spots.rows]
        if self._task.is_confined and self._task.focus is not None:
            sites["barred"] = ~self._task.focus[data.spots.rows]
        by_year = self.state.site_years.reshape(len(self.state.years), len(sites))
        by_year["year"], by_year["site"] = np.indices(by_year.shape)
        by_year["kind"] = data.kinds
        by_year["terms"] = by_year["year"] * len(data.menu.kinds) + data.kinds
        by_year["option"] = by_year["option_after"] = by_year["head"] = CLOSED
        start = np.full(by_year.shape, CLOSED)
        for options, year in zip(start, self._start, strict=False):
            for station in year.plan.stations:
                if (site := data.site_of_row[station.row]) >= 0:
                    options[site] = data.option_of(site, station.design)
        if self._task.goal.flipped is not None:
            site = data.site_of_row[self._task.goal.flipped]
            sites["wanted" if start[-1, site] == CLOSED else "barred"][site] = True
            start[:, site] = CLOSED
        is_missing = (sites["forced"] | sites["wanted"]) & (start[0] == CLOSED)
        by_year["best_option"] = np.where(is_missing, data.menu.kinds["start"][data.kinds], start)

    def _set_points(self) -> None:
        data = self._data
        shared = data.lists()
        years = np.arange(len(self.state.years))
        self.state.points["visits"] = np.ravel(
            [each.charge_visits[data.clients.points] for each in data.study.each_year]
        )
        self.state.lists["others"] = shared.others.ravel()
        self.state.lists["start"] = (years[:, None] * len(shared.reach.point) + shared.list_start).ravel()

    def _set_clients(self, first_trips: Ints) -> None:
        data = self._data
        points, swaps, _ = data.clients
        by_year = self.state.clients.reshape(len(self.state.years), len(points))
        by_year["first_trip"] = first_trips
        by_year["service"] = swaps
        by_year["next"] = by_year["previous"] = by_year["best_site"] = -1
        for year, (phase, diversion) in enumerate(zip(data.study.each_year, self._diversions(), strict=True)):
            charging, swapping = visits_by_service(phase, diversion)
            by_year["year"][year] = year
            by_year["visits"][year] = np.where(swaps, swapping[points], charging[points])
            by_year["diverted"][year] = ~swaps * (phase.swap_visits * diversion)[points]
        for year, scored in enumerate(self._start if data.study.directed else ()):
            by_year["best_site"][year] = self._sites_under(scored)

    def _sites_under(self, year: Evaluation) -> Ints:
        points, swaps, _ = self._data.clients
        traffic = year.traffic
        station = np.where(swaps, traffic.swap.station[points], traffic.charge.station[points])
        return np.append(self._data.site_of_row[traffic.spots.rows], -1)[station]

    def _diversions(self) -> list[Floats]:
        """For each year, the share of each point's swap visits that charge instead. The search holds it fixed."""
        study = self._data.study
        reference = self._task.reference
        years = len(self.state.years)
        rng = np.random.default_rng(self._task.seed)
        if reference and (rng.random() < _AS_IN_REFERENCE_ODDS or self._task.eased):
            return [each.traffic.diversion for each in reference.each_year]
        can_swap = any(level.service == "swap" for level in study.equipment.levels)
        first_with_swap = rng.integers(years + 1) if can_swap else years
        return [np.full(len(study.demand), float(year < first_with_swap)) for year in range(years)]

    def anneal(self) -> None:
        """For the task's work, or until its signal says that the time is up."""
        annealing.anneal(self.state, self._task.work, self._task.temperature)

    def plan_of(self, options: Ints, sites: Ints) -> Plan:
        """The plan with this option at each site in each year, and under `directed` this site for each client."""
        years = len(self.state.years)
        by_year = zip(np.split(options, years), np.split(sites, years), strict=True)
        return Plan.over_years([self._plan_of_year(*each) for each in by_year])

    def _plan_of_year(self, options: Ints, sites: Ints) -> Plan:
        data = self._data
        opened = np.flatnonzero(options != CLOSED)
        opened = opened[np.argsort(data.spots.rows[opened])]
        chosen = data.menu.options[options[opened]]
        draft = Draft(data.spots[opened], chosen["service"] == 1)
        if data.study.directed:
            station_at = np.full(len(options) + 1, NO_STATION)
            station_at[opened] = np.arange(len(opened))
            sent = np.full((2, len(data.study.demand)), NO_STATION)
            sent[data.clients.swaps.astype(np.int64), data.clients.points] = station_at[sites]
            draft = Draft(draft.spots, draft.swaps, None, sent[0], sent[1])
        return plan_from(data.table, draft, chosen["design"])

    @property
    def best_plan(self) -> Plan:
        """The best feasible plan that the search has met; or, if there was none, the nearest miss."""
        return self.plan_of(self.state.site_years["best_option"], self.state.clients["best_site"])
