"""Zhang's encoding: a gene for each site says nothing, charge or swap. With no swap demand it is Chen's bit string.

A level follows from the load, as the smallest that carries it (Zhang, 3.1). Neither paper has a Chargers sheet: there,
a station takes the design of least cost for its load.
"""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from evplanner.advice.station_count import suggested_station_range
from evplanner.arrays import Ints
from solvers.published.population.encodings.encoding import Encoding

if TYPE_CHECKING:
    from solvers.published.population.scorer import Layouts, Scorer

NOTHING, CHARGE, SWAP = range(3)


class Services(Encoding):
    """An integer gene for each candidate site: NOTHING, CHARGE or SWAP."""

    def __init__(self, scorer: "Scorer", rng: np.random.Generator) -> None:
        super().__init__(scorer, rng)
        if self.study.equipment.chargers:
            scorer.size_by_cost()
        self._candidates = self.list_candidates()
        self.size = len(self._candidates)
        offers_swap = self.study.has_swap_demand and (self._candidates.kinds[:, 1] >= 0).any()
        self.values = 1 + (SWAP if offers_swap else CHARGE)
        """How many values a gene can take."""

    def with_suggested_counts(self, individuals: int) -> Ints:
        """Random genes, a row for each individual, whose station counts lie in the range that the demand suggests."""
        fewest, most = np.clip(suggested_station_range(self.study), self._candidates.fewest, self._candidates.most)
        counts = self.rng.integers(fewest, most + 1, size=(individuals, 1))
        built = self.rng.permuted(np.arange(self.size) < counts, axis=1)
        return built * self.rng.integers(CHARGE, self.values, size=built.shape)

    def repaired(self, genes: np.ndarray) -> np.ndarray:
        """Sites are opened or closed in random order to meet the limits. One that is opened offers charging."""
        built = self._candidates.repaired(genes != NOTHING, self.rng.random(genes.shape))
        return built * np.maximum(genes, CHARGE)

    def layouts(self, genes: np.ndarray) -> "Layouts":
        """A station at each open site, with its gene's service and a design that is left to the load."""
        return self._candidates.sized_by_load(genes != NOTHING, genes == SWAP)

    @cached_property
    def _nearest_point(self) -> Ints:
        """The demand point nearest to each site. In Zhang's study they are the same place."""
        return self._candidates.distances.hours.argmin(axis=1)

    def service_areas(self, stations: Ints) -> Ints:
        """For each site, the one of these stations in whose service area it lies."""
        hours = self._candidates.distances.hours[np.ix_(stations, self._nearest_point)]
        owner = stations[hours.argmin(axis=0)]
        owner[stations] = stations
        return owner
