"""What every task of an annealing run shares."""

import math
import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.equipment import Design
from evplanner.model.study import Study
from evplanner.model.travel import Spots, blocks
from solvers.annealing.clients import clients_of
from solvers.annealing.kernels.state import CLOSED, Reach, TripLists
from solvers.annealing.menu import build_menu, nearest_others
from solvers.annealing.reach_lists import build_reach
from solvers.annealing.trip_lists import build_trips
from solvers.auto.problem_data import ProblemData
from solvers.costing.design_table import DesignTable
from solvers.costing.layout_limits import road_km_between
from solvers.costing.neighbour_lists import nearby_together
from solvers.costing.objective import objective_for
from solvers.front.archive import ends_of_range

_MOST_PAIRS = 40_000_000
"""Of a site and a point in its reach. With more, they would take too much memory, and sites are left out at random."""
_SAMPLED_SITES = 64
_NEAR_SITES = 48
# Where points go whole, lists of trips hold so many pairs at no great cost, and no more than so many.
_CHEAP_TRIPS = 1_000_000
_MOST_TRIPS = 8_000_000
# The work of trying a few moves at one site: so much, and so much for each point in its reach.
_WORK_A_SITE = 400
_WORK_A_PAIR = 25
_WORK_A_SITE_IF_WHOLE = 5_000
_WORK_A_CLIENT_IF_DIRECTED = 5_000


class Lists(NamedTuple):
    """What takes a while to work out, so that it is done on a search's thread, where Stop can cut it short."""

    reach: Reach
    others: Floats
    """By year and client, the pull of rivals and of charging elsewhere."""
    list_start: Ints
    """For each client, where the room for its list of stations begins."""
    near: np.ndarray
    between: Floats


class AnnealingData:
    """`spots` are the sites that can be built on, in the order in which the kernels know them."""

    def __init__(self, study: Study, stopped: Callable[[], bool], table: DesignTable | None = None) -> None:
        self.study = study
        self.table = table or DesignTable(study)
        self.clients = clients_of(study)
        self._stopped = stopped
        rows = self.table.buildable_rows()
        years = len(study.each_year)
        clients = len(self.clients.points)
        if study.by_choice:
            points_a_site = self._mean_reach(rows)
            width = 0
            share = min(1.0, _MOST_PAIRS / max(years * points_a_site * len(rows), 1))
            work_a_site = _WORK_A_SITE + _WORK_A_PAIR * points_a_site
        else:
            width = self._list_width(len(rows))
            share = min(1.0, _MOST_TRIPS / max(width * clients, 1))
            work_a_site = _WORK_A_SITE_IF_WHOLE
        self._width = math.ceil(width * share)
        self.is_thinned = share < 1
        rows = rows[study.sites.forced[rows] | (np.random.default_rng(0).random(len(rows)) < share)]
        self.spots = study.sites.spots(rows[nearby_together(study.sites.xy[rows])])
        self.site_of_row = np.full(len(study.sites), -1)
        self.site_of_row[self.spots.rows] = np.arange(len(rows))
        self.kinds: Ints = self.table.catalogue.kind_of_site[self.spots.rows]
        self.sweep_work = years * int(
            max(len(rows), 1) * work_a_site + study.directed * clients * _WORK_A_CLIENT_IF_DIRECTED
        )
        """The work of trying a few moves at every site."""
        self.menu = build_menu(self.table)
        self._designs = {self.table.design(row): row for row in range(len(self.table.designs))}
        self._lock = threading.Lock()
        self._lists: Lists | None = None
        self._trips: tuple[TripLists, Ints] | None = None

    def _mean_reach(self, rows: Ints) -> float:
        """How many clients a site has in reach, by a sample of the sites."""
        study = self.study
        sample = study.sites.spots(rows[:: 1 + len(rows) // _SAMPLED_SITES])
        trips = (study.travel.matrix(points, sample)[1] for points in blocks(self.clients.points, len(sample)))
        return sum(int(study.attraction.in_reach(hours).sum()) for hours in trips) / len(sample) if len(sample) else 0.0

    def _list_width(self, sites: int) -> int:
        """Long enough that a client's list holds several of the first year's stations."""
        cheap = _CHEAP_TRIPS // len(self.clients.points)
        if cheap >= sites:
            return sites
        first_year = ProblemData(self.study.each_year[0], self._stopped)
        sparsest = first_year.likely_count(objective_for(first_year.study, ends_of_range(self.study)[0]))
        return min(max(cheap, first_year.width_for(sparsest, sites)), sites)

    def option_of(self, site: int, design: Design) -> int:
        """The option that gives a site this design, or CLOSED if it has none such."""
        row = self._designs.get(design)
        return CLOSED if row is None else int(self.menu.option_of[self.kinds[site], row])

    def lists(self) -> Lists:
        """Built at the first call."""
        with self._lock:
            if self._lists is None:
                reach, others = self._reach()
                near = _near_sites(self.study, self.spots)
                lengths = np.bincount(reach.point, minlength=others.shape[1])
                self._lists = Lists(
                    reach, others, lengths.cumsum() - lengths, near, road_km_between(self.study, self.spots)
                )
            return self._lists

    def _reach(self) -> tuple[Reach, Floats]:
        if not self.study.by_choice:
            return Reach(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int32), np.zeros(0)), np.zeros((0, 0))
        largest = float(self.menu.options["size"].max(initial=0))
        return build_reach(self.study, self.spots, self.clients, largest, self._stopped)

    def trips(self) -> tuple[TripLists, Ints]:
        """`build_trips`, at the first call. A search for profit alone never needs them."""
        with self._lock:
            if self._trips is None:
                self._trips = build_trips(self.study, self.spots, self.clients, self._width, self._stopped)
            return self._trips


def _near_sites(study: Study, spots: Spots) -> np.ndarray:
    if len(spots) <= _NEAR_SITES // 2 or np.isnan(spots.xy).any():
        return np.zeros((len(spots), 0), dtype=np.int32)
    return nearest_others(study.travel.geometry.embed(spots.xy), _NEAR_SITES).astype(np.int32)
