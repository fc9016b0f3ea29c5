"""A study as an integer programme.

    open(j)        site j has a station                 built(j, o)    it takes option o
    sent(i, j)     point i goes to j                    carried(j, o)  the load on that option

Each option carries at most the load that its limits allow, so limits on queues are linear here too.
"""

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, exceeds
from evplanner.model.plan import Plan
from evplanner.model.travel import NO_STATION
from evplanner.scoring.quantities import is_covered
from evplanner.scoring.total_limits import station_count_range
from solvers.exact.programme import Programme
from solvers.problem.design_table import DesignTable
from solvers.problem.kernels.quantities import HOURS, KM, SERVICE, UNCOVERED
from solvers.problem.rows import objective_for

# HiGHS gives whole variables to within its tolerance.
_IS_ONE = 0.5


class Formulation:
    """The study's one objective is that of `programme` plus `constant`. Less is better."""

    def __init__(self, table: DesignTable) -> None:
        study = table.study
        self._table = table
        self._study = study
        self._objective = objective_for(study, {study.settings.objectives[0]: 1.0})
        self.constant = self._objective.constant
        self.programme = Programme()
        self._rows = table.buildable_rows()
        self._kinds = table.kind_at[self._rows, 0]
        self._each_site = np.arange(len(self._rows))
        self._open = self.programme.variables(len(self._rows), whole=True, low=study.sites.forced[self._rows])
        fewest, self._most = station_count_range(study)
        self.programme.require(1, (0, self._open, 1), low=fewest, high=self._most)
        self._add_designs()
        self._add_trips()
        if study.settings.limits_layout:
            self._add_layout()

    def _add_designs(self) -> None:
        table = self._table
        programme = self.programme
        kinds = table.kinds[self._kinds]
        self._option = np.concatenate([np.arange(start, end) for start, end in kinds[["start", "end"]].tolist()])
        self._option_site = np.repeat(self._each_site, kinds["end"] - kinds["start"])
        cost = self._objective.built @ table.built[:, self._option]
        self._built = programme.variables(len(self._option), cost, whole=True)
        one_design = (self._option_site, self._built, 1), (self._each_site, self._open, -1)
        programme.require(len(self._rows), *one_design, low=0, high=0)
        usage = table.limits.usage(self._kinds[self._option_site], self._option)
        for most, amounts in zip(table.limits.most, usage, strict=True):
            # HiGHS's tolerances are absolute, so each row is scaled to about 1.
            unit = np.abs(amounts).max() or 1.0
            programme.require(1, (0, self._built, amounts / unit), high=most / unit)

    def _add_trips(self) -> None:
        study = self._study
        settings = study.settings
        programme = self.programme
        prices = self._objective.prices
        km, hours, rank = self._list_pairs()
        visits = study.charge_visits[self._points[self._point]]
        allowed = ~exceeds(km, np.inf if settings.max_distance is None else settings.max_distance)
        uncovered = ~is_covered(study, self._points[self._point], km)
        price = prices[KM] * km + prices[HOURS] * hours
        price += prices[UNCOVERED] * uncovered

        room = np.minimum(self._table.options["most_load"][self._option], study.total_visits)
        designs = self._table.designs[self._table.options["design"][self._option]]
        visit_cost = prices[SERVICE] * designs["service_hours"]
        least_load = self._table.kinds["least_load"][self._kinds]
        loads_matter = bool(room.min() < study.total_visits or visit_cost.any() or least_load.any())
        # With nothing that ties one point to another, each goes whole to one station of its own accord.
        could_split = study.directed and (loads_matter or len(self._table.limits.arrays.least_covered) > 0)
        self._sent = programme.variables(len(km), visits * price, whole=could_split, high=allowed)
        pairs = np.arange(len(km))
        programme.require(len(self._points), (self._point, self._sent, 1), low=1, high=1)
        programme.require(len(km), (pairs, self._sent, 1), (pairs, self._open[self._site], -1), high=0)
        if loads_matter:
            self._add_loads(visits, room, visit_cost, least_load)
        self._add_coverage(visits * ~uncovered)
        if settings.objectives == ("worst_distance",):
            worst = programme.variables(1, 1, high=np.inf)
            each_point = np.arange(len(self._points))
            programme.require(len(each_point), (self._point, self._sent, km), (each_point, worst, -1), high=0)
        sooner_is_shorter = (np.diff(km)[rank[1:] > 0] >= 0).all()
        if not study.directed and (loads_matter or not sooner_is_shorter):
            self._add_nearest_rule(rank > 0)

    def _list_pairs(self) -> tuple[Floats, Floats, Ints]:
        """The trips that can be made, point by point and the soonest first: their km, their hours and their rank."""
        study = self._study
        self._points = np.flatnonzero(study.charge_visits)
        km, hours = study.travel.matrix(self._points, study.sites.spots(self._rows))
        self._point, rank = np.nonzero(np.isfinite(np.sort(hours, axis=1)))
        self._site = _soonest_first(hours)[self._point, rank]
        return km[self._point, self._site], hours[self._point, self._site], rank

    def _add_loads(self, visits: Floats, room: Floats, visit_cost: Floats, least_load: Floats) -> None:
        programme = self.programme
        each_option = np.arange(len(room))
        carried = programme.variables(len(room), visit_cost, high=np.inf)
        arriving = (self._site, self._sent, visits)
        programme.require(len(self._rows), arriving, (self._option_site, carried, -1), low=0, high=0)
        programme.require(len(room), (each_option, carried, 1), (each_option, self._built, -room), high=0)
        programme.require(len(self._rows), arriving, (self._each_site, self._open, -least_load), low=0)

    def _add_coverage(self, covered_visits: Floats) -> None:
        """`covered_visits` has an entry for each pair."""
        limits = self._table.limits.arrays
        for member, least in zip(limits.point_member[self._points].T, limits.least_covered, strict=True):
            self.programme.require(1, (0, self._sent, covered_visits * member[self._point]), low=least)

    def _add_nearest_rule(self, follows: Bools) -> None:
        """If a site is open, each point goes to it or to one that it reaches sooner."""
        pairs = np.arange(len(follows))
        later = np.flatnonzero(follows)
        so_far = self.programme.variables(len(pairs))
        running_sum = (pairs, so_far, 1), (pairs, self._sent, -1), (later, so_far[later - 1], -1)
        self.programme.require(len(pairs), *running_sum, low=0, high=0)
        self.programme.require(len(pairs), (pairs, so_far, 1), (pairs, self._open[self._site], -1), low=0)

    def _add_layout(self) -> None:
        settings = self._study.settings
        spots = self._study.sites.spots(self._rows)
        km = self._study.travel.between(spots, spots)
        np.fill_diagonal(km, np.inf)
        existing = self._study.sites.terms.existing[self._rows]
        longer = np.maximum(km, km.T)
        if settings.min_spacing is not None:
            too_close = exceeds(settings.min_spacing, np.minimum(km, km.T)) & ~np.outer(existing, existing)
            one, other = np.nonzero(np.triu(too_close))
            pairs = np.arange(len(one))
            self.programme.require(len(one), (pairs, self._open[one], 1), (pairs, self._open[other], 1), high=1)
        if settings.max_spacing is not None:
            self._add_company(~existing, *np.nonzero(~exceeds(longer, settings.max_spacing)))
        if settings.link_km is not None:
            self._add_connection(*np.nonzero(~exceeds(longer, settings.link_km)))

    def _add_company(self, is_new: Bools, site: Ints, neighbour: Ints) -> None:
        """Each new station has an open neighbour, unless it is the only station."""
        sites = len(self._rows)
        lone = self.programme.variables(1, whole=True)
        self.programme.require(1, (0, self._open, 1), (0, lone, sites), high=sites + 1)
        company = (site, self._open[neighbour], 1), (self._each_site, lone, 1)
        self.programme.require(sites, *company, (self._each_site, self._open, -1.0 * is_new), low=0)

    def _add_connection(self, tail: Ints, head: Ints) -> None:
        """The first open site sends one unit to every open site, along links between open sites."""
        programme = self.programme
        each = self._each_site
        sites = len(each)
        links = np.arange(len(tail))
        most = min(sites, self._most)
        root = programme.variables(sites, whole=True)
        supply = programme.variables(sites, high=most)
        flow = programme.variables(len(tail), high=most)
        programme.require(1, (0, root, 1), low=1, high=1)
        later, earlier = np.tril_indices(sites)
        programme.require(sites, (later, root[earlier], 1), (each, self._open, -1), low=0)
        programme.require(sites, (each, root, 1), (each, self._open, -1), high=0)
        programme.require(sites, (each, supply, 1), (each, root, -most), high=0)
        balance = (each, supply, 1), (head, flow, 1), (tail, flow, -1), (each, self._open, -1)
        programme.require(sites, *balance, low=0, high=0)
        for end in (tail, head):
            programme.require(len(tail), (links, flow, 1), (links, self._open[end], 1 - most), high=0)

    def plan(self, values: Floats) -> Plan:
        """The plan that these values of the programme's variables stand for."""
        study = self._study
        built = np.flatnonzero(values[self._built] > _IS_ONE)
        sites = self._option_site[built]
        assignment = None
        if study.directed:
            shares = np.zeros((len(self._points), len(self._rows)))
            shares[self._point, self._site] = values[self._sent]
            assignment = np.full(len(study.demand), NO_STATION)
            assignment[self._points] = shares[:, sites].argmax(axis=1)
        return self._table.plan_of(study.sites.spots(self._rows[sites]), self._option[built], (assignment, None))


def _soonest_first(hours: Floats) -> Ints:
    """Each point's sites in order. Times that count as equal go by the row of Sites, as in the evaluator."""
    order = np.argsort(hours, axis=1, kind="stable")
    ordered = np.take_along_axis(hours, order, axis=1)
    tiers = np.cumsum(exceeds(ordered, np.roll(ordered, 1, axis=1)), axis=1)
    return np.take_along_axis(order, np.lexsort((order, tiers), axis=1), axis=1)
