"""The search state, set up from a task and read back as a solution."""

import math

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.study import Study
from evplanner.scoring.sums import trip_prices
from solvers.problem.clients import as_listed
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY, SERVICE, TRAFFIC_COLUMNS
from solvers.problem.kernels.trip_lists import Reach
from solvers.problem.layout import NO_LINKS, set_layout_limits
from solvers.problem.problem import Solution
from solvers.problem.reach_lists import Sources
from solvers.problem.rows import use_capped
from solvers.problem.trip_lists import no_trips
from solvers.search.kernels import state as records
from solvers.search.row_table import build_rows
from solvers.search.socket_state import socket_state
from solvers.search.task import Task

_NO_REACH = Reach(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int32), np.zeros(0))


def _indices(count: int) -> Ints:
    return np.zeros(count, dtype=np.int64)


class SearchState:
    """`state` is what the kernels take, and `run` its one record of scalars. The objective is row 0 plus `constant`.

    It starts from the task's plan, or else from the least that the sites which must be open can have.
    """

    def __init__(
        self, task: Task, diversions: list[Floats], limits_of: Study | None = None, is_exact: bool = False
    ) -> None:
        """`limits_of` is a copy of the study with other limits on totals, which count in place of its own.

        Unless the state `is_exact`, a move in a large study may find fewer visits served at sockets than there are.
        """
        problem = task.problem
        study = problem.study
        self._task = task
        table = build_rows(problem, task.goal, task.reference, limits_of or study)
        self.constant = table.constant
        self.capped = table.capped
        max_km = min(as_listed(study.settings.max_distance), as_listed(task.goal.max_km))
        trips_count = table.rows["follows_trips"].any() or len(table.client_terms.entries) or math.isfinite(max_km)
        trips = problem.trips() if trips_count or not study.by_choice else no_trips()
        sources = problem.sources() if problem.shares_visits else None
        reach = sources.reach if sources else _NO_REACH
        points = sources.others.size if sources else 0
        links = NO_LINKS if task.ignores_network else problem.links()
        years = len(study.each_year)
        sites = len(problem.spots)
        ledgers = years * len(study.each_use)
        clients = years * len(trips.first)
        self.state = records.State(
            run=np.zeros(1, records.RUN),
            years=table.years,
            classes=np.zeros(len(study.demand_classes), records.CLASS),
            sites=np.zeros(sites, records.SITE),
            site_years=np.zeros(years * sites, records.SITE_YEAR),
            offers=np.full(years * sites, CLOSED, dtype=np.int8),
            clients=np.zeros(clients, records.CLIENT),
            points=np.zeros(points, records.POINT),
            lists=np.zeros(points, records.POINT_LISTS),
            stations=np.zeros(years * sites * problem.shares_visits, records.STATION),
            feeders=np.zeros(points if sources and sources.spare.any() else 0, records.FEEDER),
            rows=table.rows,
            changes=np.zeros(years * max(sites, records.MOST_SITES_CHANGED), records.CHANGE),
            scales=np.zeros((0, 0), records.SCALE),
            reach=reach,
            sockets=socket_state(problem, is_exact),
            trips=trips,
            designs=problem.table.within_peak_wait(task.goal.peak_wait),
            growth=problem.growth(),
            built=table.built,
            site_terms=table.site_terms,
            client_terms=table.client_terms,
            row_traffic=table.row_traffic,
            traffic_change=np.zeros((ledgers, TRAFFIC_COLUMNS)),
            traffic_prices=np.zeros((ledgers, TRAFFIC_COLUMNS)),
            slack=np.zeros((records.STAGES, records.SORTS_OF_MOVE)),
            open_site=np.empty(years * len(reach.point), dtype=np.int32),
            open_decay=np.empty(years * len(reach.point)),
            near=problem.near_sites(),
            focus=_indices(0),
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
            between=problem.between(),
            link_start=links.start,
            links=links.sites,
            signal=task.signal,
        )
        self.run = self.state.run[0]
        self.by_year = self.state.site_years.reshape(years, sites)
        """The records of `site_years`, by year and site."""
        start = problem.solution_of(task.start) if task.start else Solution(np.full((years, sites), CLOSED))
        self._set_run(max_km)
        self._set_classes(max_km)
        self._set_sites(start)
        if sources:
            self._set_points(sources)
        if clients:
            self._set_clients(start, diversions)

    def _set_run(self, max_km: float) -> None:
        task = self._task
        problem = task.problem
        study = problem.study
        state = self.state
        run = self.run
        run["random"] = task.seed | 1
        run["goes_whole"] = not study.by_choice
        run["shares_visits"] = problem.shares_visits
        run["directed"] = study.directed
        run["has_queues"] = state.designs.designs["servers"].any()
        run["only_room_counts"] = not (run["has_queues"] or state.row_traffic[..., SERVICE:FIRST_TRIP_QUANTITY].any())
        run["clients"] = len(problem.clients.points)
        run["traffic_rows"] = len(state.row_traffic)
        run["limit_rows"] = state.rows["is_limit"].sum()
        run["uses"] = len(study.each_use)
        run["end_site"] = len(problem.spots)
        run["max_km"] = max_km
        run["hour_price"], run["km_price"] = trip_prices(study.settings)
        run["softness"] = 1
        run["best_violation"] = run["best_cost"] = math.inf
        set_layout_limits(study, problem.spots, state.between, state.sites, run, task.ignores_network)

    def _set_classes(self, max_km: float) -> None:
        study = self._task.problem.study
        classes = self.state.classes
        classes["reach_hours"] = self.state.trips.reach_hours
        classes["reach_km"] = self.state.trips.reach_km
        classes["max_km"] = max_km
        for own, use in zip(classes, study.uses, strict=False):
            own["reach_hours"] = as_listed(use.attraction.reach_hours)
            own["reach_km"] = use.attraction.reach_hours * use.settings.speed
            if use_capped(study, "worst_distance") not in ("", use.use_name):
                own["max_km"] = as_listed(study.settings.max_distance)

    def _set_sites(self, start: Solution) -> None:
        problem = self._task.problem
        kinds = problem.table.catalogue.kind_of_site[problem.spots.rows]
        site_kinds = self.state.growth.site_kinds
        sites = self.state.sites
        sites["kind"] = kinds
        sites["slot"] = -1
        sites["forced"] = problem.forced
        by_year = self.by_year
        by_year["year"], by_year["site"] = np.indices(by_year.shape)
        by_year["ledger"] = by_year["year"] * self.run["uses"] + sites["use"]
        by_year["kind"] = kinds
        by_year["terms"] = by_year["year"] * len(site_kinds) + kinds
        by_year["option"] = by_year["option_after"] = by_year["head"] = CLOSED
        is_missing = problem.forced & (start.options[0] == CLOSED)
        by_year["best_option"] = np.where(is_missing, site_kinds["start"][kinds], start.options)

    def _set_points(self, sources: Sources) -> None:
        state = self.state
        self.run["points"] = len(sources.use)
        lengths = np.bincount(state.reach.point, minlength=len(sources.use))
        years = np.arange(len(state.years))
        state.points["visits"] = sources.visits.ravel()
        state.lists["others"] = sources.others.ravel()
        state.lists["start"] = (years[:, None] * len(state.reach.point) + lengths.cumsum() - lengths).ravel()
        if len(state.feeders):
            state.feeders["spare"] = sources.spare.ravel()
            state.feeders["pool"] = (years[:, None] * len(sources.use) + sources.pool).ravel()

    def _set_clients(self, start: Solution, diversions: list[Floats]) -> None:
        problem = self._task.problem
        by_year = self.state.clients.reshape(len(diversions), -1)
        by_year["first_trip"] = self.state.trips.first
        by_year["service"] = problem.clients.service
        by_year["cover_km"] = problem.clients.cover_km
        by_year["next"] = by_year["previous"] = -1
        by_year["best_site"] = -1 if start.sites is None else start.sites
        for year, (phase, diversion) in enumerate(zip(problem.study.each_year, diversions, strict=True)):
            by_year["year"][year] = year
            by_year["ledger"][year] = year * self.run["uses"] + problem.clients.service * bool(phase.uses)
            by_year["visits"][year], by_year["diverted"][year] = problem.clients.visits(phase, diversion)

    def solution(self, options: Ints, sites: Ints) -> Solution:
        """Make a solution from an option for each of `site_years`, and a site for each of `clients`."""
        years = len(self.by_year)
        return Solution(options.reshape(years, -1), sites.reshape(years, -1) if self.run["directed"] else None)

    @property
    def best(self) -> Solution:
        """The best feasible solution that the search has met; or, if there was none, the nearest miss."""
        return self.solution(self.state.site_years["best_option"], self.state.clients["best_site"])

    @property
    def lists_too_short(self) -> bool:
        """Whether some client that must have a station has none in a list that leaves sites out."""
        trips = self.state.trips
        clients = self.state.clients.reshape(len(self.by_year), -1)
        is_stranded = (trips.near["site"][clients["trip"]] < 0) & (clients["visits"] > 0)
        return bool(self.run["goes_whole"] and (is_stranded & np.isfinite(trips.beyond[:, 0])).any())
