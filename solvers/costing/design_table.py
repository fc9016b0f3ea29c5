"""A study's designs, laid out for the kernels."""

import functools
import math

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.model.equipment import Designs
from evplanner.model.study import Study
from evplanner.scoring.catalogue import build_catalogue
from evplanner.scoring.fluid_table import BY_HOUR, LOADS
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.queue_model import ContinuousQueue, HourlyQueue, queue_of
from solvers.costing.limit_table import LimitTable
from solvers.costing.objective import Objective
from solvers.kernels.queues import QueueData
from solvers.kernels.station_cost import CELL, DESIGN, KIND, OPTION, Pricing

NO_KIND = -1

# Cells along the load axis: enough to keep the search's costs within about 0.02% of the evaluator's.
_EDGES = 640
_MOST_QUEUE_ENTRIES = 8_000_000
_CACHED_CELLS_A_KIND = 1024
_MOST_CACHE_BITS = 18
# With waiting places a station may have more than its saturation, so the table goes on beyond it.
_TOP_LOAD_OVER_SATURATION = 1.5
_LEAST_TOP_LOAD_SHARE = 1e-7


class DesignTable:
    """A kind is a kind of site together with one service. Its options lie together, the least investment first.

    Loads are in visits a day.
    """

    def __init__(self, study: Study) -> None:
        self.study = study
        self.catalogue = build_catalogue(study)
        self.design = functools.cache(functools.partial(study.equipment.design, self.catalogue.designs))
        self.designs = self._list_designs()
        site_of_kind = self._list_kinds()
        self.limits = LimitTable(study, self.built, self.kinds, site_of_kind)
        self.option_room: Floats = np.minimum(self.catalogue.reach[self.options["design"]], self.options["capacity"])
        """The most load of each option."""
        self.kind_room: Floats = np.maximum.reduceat(self.option_room, self.kinds["start"])
        self.queue = _queue_data(study, self.catalogue.designs)
        self._top_load = self._highest_likely_load()
        self._queue_table = self.new_queue_table(_EDGES)

    def _list_designs(self) -> np.ndarray:
        listed = self.catalogue.designs
        queue = queue_of(self.study)
        designs = np.zeros(len(listed), DESIGN)
        designs["row"] = np.arange(len(listed))
        designs["servers"] = listed.servers
        designs["places"] = listed.waiting_places
        designs["service_hours"] = listed.service_hours
        designs["saturation"] = queue.saturation(listed)
        designs["overload"] = queue.overload_visits(listed)
        designs["swaps"] = listed.swaps
        return designs

    def _list_kinds(self) -> Ints:
        """Returns a row of Sites for each kind."""
        catalogue = self.catalogue
        settings = self.study.settings
        listed = catalogue.options
        design = np.concatenate([options.design for options in listed])
        site_kind = np.repeat(np.arange(len(listed)), [len(options.design) for options in listed])
        keys = 2 * site_kind + catalogue.designs.swaps[design]
        order = np.argsort(keys, kind="stable")
        self.options = np.zeros(len(order), OPTION)
        self.options["design"] = design[order]
        self.options["capacity"] = np.concatenate([options.capacity for options in listed])[order]
        self.built: Floats = np.empty((len(BUILD_QUANTITIES), len(order)))
        """By quantity, in the order of BUILD_QUANTITIES, and option."""
        for row, quantity in enumerate(BUILD_QUANTITIES):
            self.built[row] = np.concatenate([options.built[quantity] for options in listed])[order]

        found, starts = np.unique(keys[order], return_index=True)
        site_of_kind = np.unique(catalogue.kind_of_site, return_index=True)[1][found // 2]
        least_load = (settings.station_vehicles_min or 0) * settings.visits_per_vehicle * (1 - TOLERANCE)
        self.kinds = np.zeros(len(found), KIND)
        self.kinds["start"] = starts
        self.kinds["end"] = np.append(starts[1:], len(order))
        self.kinds["least_load"] = np.where(self.study.sites.terms.existing[site_of_kind], 0.0, least_load)
        kind_of_key = np.full(2 * len(listed), NO_KIND)
        kind_of_key[found] = np.arange(len(found))
        self.kind_at: Ints = kind_of_key.reshape(-1, 2)[catalogue.kind_of_site]
        """By site, with NO_SITE last, and by service: charge, then swap."""
        return site_of_kind

    def _highest_likely_load(self) -> float:
        visits = self.study.total_visits
        saturations = self.designs["saturation"][self.designs["servers"] > 0]
        by_queue = _TOP_LOAD_OVER_SATURATION * saturations.max() if len(saturations) else math.inf
        return max(min(visits, float(self.kind_room.max()), by_queue), _LEAST_TOP_LOAD_SHARE * visits)

    def buildable_rows(self) -> Ints:
        """The rows of Sites that are not excluded and can take some design."""
        return np.flatnonzero(~self.study.sites.excluded & (self.kind_at[:-1] != NO_KIND).any(axis=1))

    def most_stations(self, rows: Ints) -> int:
        """How many of these rows of Sites fit under every limit on totals, each with its least design."""
        kinds = self.kind_at[rows]
        least = np.where((kinds != NO_KIND)[..., None], self.limits.arrays.least[kinds], np.inf)
        return self.limits.most_stations(least.min(axis=1))

    def new_queue_table(self, edges: int) -> np.ndarray:
        """An empty `Pricing.queue_table` with this many cells, or fewer where it would take too much memory."""
        edges = min(edges, max(_EDGES, _MOST_QUEUE_ENTRIES // len(self.designs)))
        return np.full((len(self.designs), edges + 2, 2), -1, dtype=np.float32)

    def build_cost(self, objective: Objective) -> Floats:
        """For each option, the objective's rise for all that is built."""
        cost = np.zeros(len(self.options))
        for amounts, quantity in zip(self.built, BUILD_QUANTITIES, strict=True):
            if objective.built[quantity]:
                cost += objective.built[quantity] * amounts
        return cost

    def pricing(
        self,
        objective: Objective,
        peak_wait: float = math.inf,
        trip_cost: float = 0.0,
        diverted_share: float = 0.0,
        queue_table: np.ndarray | None = None,
    ) -> Pricing:
        """The designs under an objective, and under a cap of `peak_wait` minutes.

        `trip_cost` and `diverted_share` are those of a typical visit; exact sizing uses each station's own.
        """
        queue_table = self._queue_table if queue_table is None else queue_table
        reach = self.catalogue.reach
        if math.isfinite(peak_wait):
            reach = self.catalogue.within_wait(reach, peak_wait, peak=True)
        cache_bits = min(_MOST_CACHE_BITS, (_CACHED_CELLS_A_KIND * len(self.kinds)).bit_length())
        return Pricing(
            designs=self.designs,
            options=self.options,
            kinds=self.kinds,
            build_cost=self.build_cost(objective),
            reach=reach,
            queue=self.queue,
            queue_table=queue_table,
            cells=np.zeros(1 << cache_bits, CELL),
            scale=(queue_table.shape[1] - 2) / math.sqrt(self._top_load),
            coefficients=objective.traffic,
            lost_price=objective.traffic.lost_visits + objective.traffic.lost_trip_cost * trip_cost,
            dwell_price=objective.traffic.diverted_hours * diverted_share,
        )

    def with_shadow_prices(self, pricing: Pricing, prices: Floats) -> Pricing:
        """With a price for a unit of each limit's row added to what is built. Both use the same cache of cells."""
        if not prices.any():
            return pricing
        rows = len(self.limits)
        build_cost = pricing.build_cost + self.limits.charges(prices[:rows])
        return pricing._replace(build_cost=build_cost, lost_price=pricing.lost_price + float(prices[rows:].sum()))


def _queue_data(study: Study, designs: Designs) -> QueueData:
    queue = queue_of(study)
    if isinstance(queue, HourlyQueue):
        return QueueData(queue.shares, queue.weights, np.zeros((0, 0, 0)))
    if not isinstance(queue, ContinuousQueue):
        raise NotImplementedError(f"The kernels have no queue '{queue.name}'.")
    queued = np.flatnonzero(designs.servers > 0)
    blend = queue.table.blend(designs[queued])
    entries = queue.table.entries[..., : BY_HOUR.start]
    fluid = np.zeros((len(designs), LOADS, BY_HOUR.start))
    shorter = entries[blend.shorter]
    fluid[queued] = shorter + blend.beyond[:, None, None] * (entries[blend.longer] - shorter)
    return QueueData(np.zeros(0), np.zeros(0), fluid, queue.variability)
