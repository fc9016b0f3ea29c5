"""The most and the least that a study's sites could give."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import blocks
from evplanner.scoring.catalogue import build_catalogue
from evplanner.scoring.quantities import is_covered
from evplanner.scoring.sockets import Shortage, SocketFlow
from evplanner.scoring.total_limits import TotalLimit, station_count_range

# A proof needs every design listed, so it takes a longer list than a search does.
_MOST_DESIGNS = 20_000


class SiteBounds:
    """Arrays have an entry for each site and a last one for NO_SITE, but for `usable`, which lacks the last."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.catalogue = build_catalogue(study, _MOST_DESIGNS)
        options = self.catalogue.options
        swaps = self.catalogue.designs.swaps
        has_design = self.by_site([len(each.design) for each in options]) > 0
        has_charging_design = self.by_site([(~swaps[each.design]).sum() for each in options]) > 0
        self.available: Bools = has_design & np.append(~study.sites.excluded, study.anywhere)
        self.usable: Bools = self.available[:-1]
        self.can_charge: Bools = self.available & has_charging_design
        self.forced: Bools = np.append(study.sites.forced, False)
        self.fewest, self.most = station_count_range(study)

    def by_site(self, of_kinds: Sequence[float]) -> Floats:
        """A figure for each of the catalogue's kinds, as a figure for each site."""
        return np.array(of_kinds, dtype=float)[self.catalogue.kind_of_site]

    def members(self, limit: TotalLimit) -> Bools:
        """The sites that count towards a limit on what is built."""
        return np.ones(len(self.available), dtype=bool) if limit.members is None else limit.members

    @cached_property
    def most_load(self) -> Floats:
        """The most visits a day that a station there can take."""
        return self.by_site([self.catalogue.most_load(each).max(initial=0) for each in self.catalogue.options])

    @cached_property
    def most_socket_visits(self) -> Floats:
        """The most visits a day that the sockets there can serve."""
        most = self.by_site([each.built["socket_visits"].max(initial=0) for each in self.catalogue.options])
        return most if self.catalogue.complete else np.where(most > 0, np.inf, 0.0)

    def rows_of(self, use: Study) -> Ints:
        """Return the rows of Sites at which a station of this use can stand."""
        return np.flatnonzero(self.usable & ~use.sites.excluded)

    def shortest_km(self, use: Study, rows: Ints) -> Floats:
        """Return the km from each demand point to the closest of these sites, on the trips of this use."""
        spots = use.sites.spots(rows)
        if use.travel.has_one_pace or not len(rows):
            return use.travel.nearest(spots).km
        every_point = blocks(np.arange(len(use.demand)), len(rows))
        return np.concatenate([use.travel.matrix(block, spots)[0].min(axis=1) for block in every_point])

    @cached_property
    def coverable(self) -> list[Bools]:
        """For each use, the demand points that have a usable site or a rival within their cover radius."""
        every = np.arange(len(self.study.demand))
        rows = ((use, np.union1d(self.rows_of(use), np.flatnonzero(use.sites.rival))) for use in self.study.each_use)
        return [is_covered(use, every, self.shortest_km(use, own)) | use.anywhere for use, own in rows]

    def least_unserved(self, use: Study) -> Shortage:
        """Return what the largest station at every site of one use would leave unserved, and at which points."""
        rows = self.rows_of(use)
        if use.has_sockets:
            shortage = SocketFlow(use, use.sites.spots(rows), self.most_socket_visits[rows]).shortage
            return shortage._replace(points=shortage.points & (use.charge_visits > 0))
        trips = use.travel.nearest(use.sites.spots(np.union1d(rows, np.flatnonzero(use.sites.rival))))
        beyond = ~use.attraction.in_reach(trips.hours) & (use.charge_visits > 0)
        return Shortage(float(use.charge_visits[beyond].sum()), beyond)

    def least_total(self, amounts: Floats) -> float:
        """The least sum of an amount for each site, over the fewest stations that a plan can have."""
        return self._total(amounts, self.fewest, 1)

    def greatest_total(self, amounts: Floats) -> float:
        """The greatest sum of an amount for each site, over the most stations that a plan can have."""
        if math.isfinite(self.most):
            return self._total(amounts, int(self.most), -1)
        if self.study.anywhere and amounts[-1] > 0:
            return math.inf
        return self._total(amounts, len(self.usable), -1)

    def _total(self, amounts: Floats, stations: int, order: int) -> float:
        free = stations - int(self.forced.sum())
        at_sites = amounts[:-1][self.usable & ~self.study.sites.forced]
        best = np.sort(at_sites)[::order][:free]
        if self.study.anywhere:
            best = best[order * best < order * amounts[-1]]
            if free > len(best):
                best = np.append(best, (free - len(best)) * amounts[-1])
        return float(amounts[self.forced].sum() + best.sum())
