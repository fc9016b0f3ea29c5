"""A study's designs, laid out for the kernels."""

import functools
import itertools
import math
from collections.abc import Sequence

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, Spots
from evplanner.scoring.catalogue import Catalogue, build_catalogue
from evplanner.scoring.fluid_table import BY_HOUR, LOADS
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.queue_model import ContinuousQueue, HourlyQueue, queue_of
from solvers.problem.growth import growth_of
from solvers.problem.kernels import quantities
from solvers.problem.kernels.designs import DESIGN, KIND, OPTION, Designs, Growth
from solvers.problem.kernels.queues import QueueData
from solvers.problem.kernels.sizing import CELL, Pricing
from solvers.problem.limit_table import LimitTable, SiteRow, rows_implied_in
from solvers.problem.rows import Objective, use_capped
from solvers.runtime.kernels.jit import Records

NO_KIND = -1
EDGES = 640
"""Cells of `sized_cost` along the load: enough to keep it within about 0.02% of the evaluator's cost."""
# Cells of the queue table: enough to keep the search's figures within about one part in 10⁵ of the evaluator's.
_QUEUE_CELLS = 2048
_MOST_QUEUE_CELLS = 4_000_000
_CACHED_CELLS_A_KIND = 1024
_MOST_CACHE_BITS = 18
# With waiting places a station may have more than its saturation, so the cells go on beyond it.
_TOP_LOAD_OVER_SATURATION = 1.5
_LEAST_TOP_LOAD_SHARE = 1e-7
_OF_QUEUES = [quantities.LOST, quantities.WAIT, quantities.SERVED_WAIT, quantities.LOST_TRIP, quantities.DIVERTED]


class DesignTable:
    """A kind is a kind of site together with one class of demand. Its options lie together, the least investment first.

    Loads are in visits a day. With Years, `limits` are those that the last year must hold on its own.
    """

    def __init__(self, study: Study) -> None:
        self.study = study
        self.catalogue = build_catalogue(study)
        listed = self.catalogue.designs
        self.design = functools.cache(functools.partial(study.equipment.design, listed))
        self.designs, queue_data = _list_designs(self.catalogue)
        self._list_kinds()
        queue_table = np.full((len(listed), min(_QUEUE_CELLS, _MOST_QUEUE_CELLS // len(listed)), 2), -1.0)
        self.arrays = Designs(self.designs, self.options, self.kinds, queue_data, queue_table)
        self.kind_room: Floats = np.maximum.reduceat(self.options["most_load"], self.kinds["start"])
        self.most_visits = max(year.total_visits for year in study.each_year)
        self.limits = self.limits_in(len(study.each_year) - 1)

    def _list_kinds(self) -> None:
        catalogue = self.catalogue
        settings = self.study.settings
        classes = len(self.study.demand_classes)
        listed = catalogue.options
        design = np.concatenate([options.design for options in listed])
        site_kind = np.repeat(np.arange(len(listed)), [len(options.design) for options in listed])
        keys = classes * site_kind + catalogue.designs.service[design]
        order = np.argsort(keys, kind="stable")
        design = design[order]
        self.capacity: Floats = np.concatenate([options.capacity for options in listed])[order]
        """For each option."""
        self.options = np.zeros(len(order), OPTION)
        self.options["design"] = design
        self.options["service"] = keys[order] % classes
        self.options["most_load"] = np.minimum(catalogue.reach[design], self.capacity) * (1 + TOLERANCE)
        full_load = np.where(self.designs["servers"][design] > 0, self.designs["saturation"][design], self.capacity)
        self.options["utilisation_a_visit"] = 1 / full_load
        built = np.array([np.concatenate([each.built[name] for each in listed])[order] for name in BUILD_QUANTITIES])
        by_use = (built * (self.options["service"] == use) for use in range(len(self.study.uses)))
        self.built: Floats = np.vstack([built, *by_use])
        """By quantity, in the order of `built_columns`, and option."""

        found, starts = np.unique(keys[order], return_index=True)
        self.site_of_site_kind: Ints = np.unique(catalogue.kind_of_site, return_index=True)[1]
        """A row of Sites for each kind of site."""
        self._site_of_kind = self.site_of_site_kind[found // classes]
        a_vehicle = np.array([0 if use.has_sockets else use.settings.visits_per_vehicle for use in self.study.each_use])
        a_vehicle = a_vehicle[self.study.sites.terms.use[self._site_of_kind]]
        least_load = (settings.station_vehicles_min or 0) * a_vehicle * (1 - TOLERANCE)
        self.kinds = np.zeros(len(found), KIND)
        self.kinds["start"] = starts
        self.kinds["end"] = np.append(starts[1:], len(order))
        self.kinds["least_load"] = np.where(self.study.sites.terms.existing[self._site_of_kind], 0.0, least_load)
        self._kinds_of_site_kind = np.full((len(listed), classes), NO_KIND)
        self._kinds_of_site_kind.flat[found] = np.arange(len(found))
        self.kind_at: Ints = self._kinds_of_site_kind[catalogue.kind_of_site]
        """By row of Sites, with NO_SITE last, and by class of demand."""

    @functools.cached_property
    def growth(self) -> Growth:
        """How a station can change from one design to another."""
        return growth_of(self.study.equipment, self.catalogue.designs, self.arrays, self._kinds_of_site_kind)

    @functools.cached_property
    def design_rows(self) -> dict[Design, int]:
        """Each design's row of `designs`."""
        return {self.design(row): row for row in range(len(self.designs))}

    def limits_in(self, year: int, rows: Sequence[SiteRow] | None = None) -> LimitTable:
        """Lay out one year's limits, with these `rows` on what is built, or else with `rows_implied_in` that year."""
        rows = rows_implied_in(self.study, year) if rows is None else rows
        return LimitTable(self.study, year, rows, self.built, self.kinds, self._site_of_kind)

    def buildable_rows(self) -> Ints:
        """List the rows of Sites that are not excluded and can take some design."""
        return np.flatnonzero(~self.study.sites.excluded & (self.kind_at[:-1] != NO_KIND).any(axis=1))

    def loads_matter(self, prices: Floats, use: int | None = None) -> bool:
        """Say whether a station's load can break a limit, or change its cost at these prices of the traffic.

        With a `use`, only its stations count, and the prices are its own.
        """
        own = np.ones(len(self.options), dtype=bool) if use is None else self.options["service"] == use
        has_least_load = self.kinds["least_load"][own[self.kinds["start"]]].any()
        if self.options["most_load"][own].min(initial=math.inf) < self.most_visits or has_least_load:
            return True
        takes_time = self.designs["servers"].any() or self.designs["service_hours"].any()
        counted = slice(quantities.FIRST_TRIP_QUANTITY) if takes_time else [quantities.ARRIVING, quantities.UTILISATION]
        return bool(prices[counted].any())

    def within_peak_wait(self, minutes: float) -> Designs:
        """Return `arrays`, with no option carrying more than keeps its worst hour's wait within so many minutes."""
        if math.isinf(minutes):
            return self.arrays
        reach = self.catalogue.within_wait(self.catalogue.reach, minutes, True, use_capped(self.study, "peak_wait")) * (
            1 + TOLERANCE
        )
        options = self.options.copy()
        options["most_load"] = np.minimum(options["most_load"], reach[options["design"]])
        return self.arrays._replace(options=options)

    def pricing(self, objective: Objective, peak_wait: float = math.inf, edges: int = EDGES) -> Pricing:
        """Price the designs under an objective, and under a cap of `peak_wait` minutes."""
        saturations = self.designs["saturation"][self.designs["servers"] > 0]
        by_queue = _TOP_LOAD_OVER_SATURATION * saturations.max() if len(saturations) else math.inf
        top_load = min(self.most_visits, self.kind_room.max(), by_queue)
        cache_bits = min(_MOST_CACHE_BITS, (_CACHED_CELLS_A_KIND * len(self.kinds)).bit_length())
        return Pricing(
            designs=self.within_peak_wait(peak_wait),
            build_cost=(objective.built[:, None] * self.built).sum(axis=0),
            prices=objective.prices,
            counts_queues=bool(objective.prices[_OF_QUEUES].any()),
            trip_cost=0.0,
            diverted_share=np.zeros(len(self.study.demand_classes)),
            cells=np.zeros(1 << cache_bits, CELL),
            scale=edges / math.sqrt(max(top_load, _LEAST_TOP_LOAD_SHARE * self.most_visits)),
        )

    def plan_of(self, spots: Spots, options: Ints, assignments: Sequence[Ints | None] = ()) -> Plan:
        """Make the plan with these options at these spots. `assignments` has each point's station for each class."""
        sites = self.study.sites
        names = (f"New {number}" for number in itertools.count(1))
        free_names = (name for name in names if name not in sites.row_of)
        stations = []
        designs = self.options["design"][options].tolist()
        for row, (x, y), design in zip(spots.rows.tolist(), spots.xy.tolist(), designs, strict=True):
            name = next(free_names) if row == NO_SITE else sites.ids[row]
            stations.append(Station(name, row, (x, y), self.design(design)))
        return Plan.assigned(tuple(stations), assignments)


def with_shadow_prices(pricing: Pricing, limits: LimitTable, shadow_prices: Floats) -> Pricing:
    """Add a price for a unit of each of `limits.priced_limits`. The old and the new pricing share their cells."""
    if not shadow_prices.any():
        return pricing
    prices = pricing.prices.copy()
    prices[quantities.LOST] += shadow_prices[len(limits) :].sum()
    return pricing._replace(
        build_cost=pricing.build_cost + limits.charges(shadow_prices[: len(limits)]),
        prices=prices,
        counts_queues=bool(prices[_OF_QUEUES].any()),
    )


def _list_designs(catalogue: Catalogue) -> tuple[Records, QueueData]:
    """The designs, with what their queues need. Sockets have no queue."""
    listed = catalogue.designs
    designs = np.zeros(len(listed), DESIGN)
    designs["row"] = np.arange(len(listed))
    designs["places"] = listed.waiting_places
    designs["service_hours"] = listed.service_hours
    designs["saturation"] = designs["overload"] = np.inf
    data = QueueData(np.zeros(0), np.zeros(0), np.zeros((0, 0, 0)))
    for study, own in catalogue.queued_uses():
        queue = queue_of(study)
        designs["servers"][own] = listed.servers[own]
        designs["saturation"][own] = queue.saturation(listed[own])
        designs["overload"][own] = queue.overload_visits(listed[own])
        designs["size"][own] = listed.pull[own] ** study.settings.size_weight
        if isinstance(queue, HourlyQueue):
            designs["first_share"][own] = len(data.shares)
            data = QueueData(np.append(data.shares, queue.shares), np.append(data.weights, queue.weights), data.fluid)
            designs["end_share"][own] = len(data.shares)
        elif isinstance(queue, ContinuousQueue):
            designs["variability"][own] = queue.variability
            data = data if len(data.fluid) else data._replace(fluid=np.zeros((len(listed), LOADS, BY_HOUR.start)))
            queued = own[listed.servers[own] > 0]
            blend = queue.table.blend(listed[queued])
            entries = queue.table.entries[..., : BY_HOUR.start]
            shorter = entries[blend.shorter]
            data.fluid[queued] = shorter + blend.beyond[:, None, None] * (entries[blend.longer] - shorter)
        else:
            raise NotImplementedError(f"The kernels have no queue '{queue.name}'.")
    return designs, data
