"""The sites that a method chooses among, and the repair of its choices."""

import math

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints
from solvers.problem.design_table import NO_KIND
from solvers.published.population.kernels.site_repair import Repair, repair_sites
from solvers.published.population.scorer import Layouts, Scorer


class Candidates:
    """The sites that can be built on. A plan has from `fewest` to `most` of them.

    Arguments named `built` and `wanted` have a row for each plan, and a column for each candidate.
    """

    def __init__(self, scorer: Scorer) -> None:
        study = scorer.study
        rows = scorer.table.buildable_rows()
        self._scorer = scorer
        self.spots = study.sites.spots(rows)
        self.forced = study.sites.forced[rows]
        self.kinds = scorer.table.kind_at[rows]
        """By candidate and service."""
        self.distances = scorer.distances(self.spots, max(len(rows), 1))
        self.fewest, self.most = self._counts()
        self._repair = Repair(
            distances=self.distances,
            rules=scorer.rules._replace(most=float(self.most)),
            forced=self.forced,
            may_strand=bool((self.distances.km >= scorer.rules.max_km).any()),
            needs_station=study.charge_visits + study.swap_visits > 0,
            covered=np.zeros(len(study.demand), dtype=bool),
            chosen=np.zeros(len(rows), dtype=np.int64),
            steps=np.zeros(len(rows)),
            came_from=np.zeros(len(rows), dtype=np.int64),
            settled=np.zeros(len(rows), dtype=bool),
        )

    def __len__(self) -> int:
        return len(self.spots)

    def _counts(self) -> tuple[int, int]:
        """The limits on the count, narrowed to what can carry the demand and what the other limits on totals allow."""
        table = self._scorer.table
        rules = self._scorer.rules
        affordable = table.limits.most_stations(self.kinds)
        needed = math.ceil(table.study.total_visits / max(table.kind_room.max(), TOLERANCE) - TOLERANCE)
        most = max(int(min(rules.most, affordable)), int(self.forced.sum()), 1)
        return min(max(int(rules.fewest), needed), most), most

    def repaired(self, wanted: Bools, priority: Floats, fewest: Ints | None = None) -> Bools:
        """The sites that are built. Where some must give way or be added, those of higher priority win."""
        orders = np.argsort(-priority, axis=1)
        wanted = np.ascontiguousarray(wanted)
        built = np.zeros(wanted.shape, dtype=bool)
        fewest = np.full(len(wanted), self.fewest) if fewest is None else np.maximum(fewest, self.fewest)
        work_each = len(self) * (len(self) + self.distances.km.shape[1])
        for some in self._scorer.in_batches(len(wanted), work_each):
            if some.start:
                self._scorer.check_not_stopped()
            repair_sites(self._repair, orders[some], wanted[some], fewest[some], built[some])
        return built

    def sized_by_load(self, built: Bools, swaps: Bools | None = None) -> Layouts:
        """Layouts that leave each design to the load. A site that lacks the service asked of it offers the other."""
        spot = np.nonzero(built)[1]
        service = np.zeros(len(spot), dtype=np.int64) if swaps is None else swaps[built].astype(np.int64)
        kind = np.where(self.kinds[spot, service] == NO_KIND, self.kinds[spot, 1 - service], self.kinds[spot, service])
        return Layouts(self.spots, self.distances, built.sum(axis=1), spot, kind, np.full(len(spot), -1))

    def with_options(self, built: Bools, options: Ints) -> Layouts:
        """Layouts in which each station asks for its entry of `options`."""
        kind = np.searchsorted(self._scorer.table.kinds["end"], options, side="right")
        return Layouts(self.spots, self.distances, built.sum(axis=1), np.nonzero(built)[1], kind, options)

    def option_range(self, spot: Ints) -> tuple[Ints, Ints]:
        """The first option of each of these candidates, and one past its last: charging designs, then swap."""
        charge, swap = self.kinds[spot].T
        kinds = self._scorer.table.kinds
        return kinds["start"][np.where(charge == NO_KIND, swap, charge)], kinds["end"][np.maximum(charge, swap)]
