"""Li's encoding: a bit for each site, then a binary number for the size of each open station in turn.

A size counts through the designs that the site allows, cheapest first. With one type of charger that is its count.
"""

from typing import TYPE_CHECKING

import numpy as np

from solvers.published.population.encodings.encoding import Encoding

if TYPE_CHECKING:
    from solvers.published.population.scorer import Layouts, Scorer


class TwoLayers(Encoding):
    """Boolean genes: one for each of the `sites`, then `slots` sizes of `bits` genes each."""

    def __init__(self, scorer: "Scorer", rng: np.random.Generator) -> None:
        super().__init__(scorer, rng)
        self._candidates = self.list_candidates()
        self.sites = len(self._candidates)
        self.slots = self._candidates.most
        self.has_fixed_count = self._candidates.fewest == self._candidates.most
        first, end = self._candidates.option_range(np.arange(self.sites))
        most_options = int((end - first).max())
        self.bits = max(1, (most_options - 1).bit_length())
        self.size = self.sites + self.slots * self.bits

    def repaired(self, genes: np.ndarray) -> np.ndarray:
        """Sites are opened or closed in random order to meet the limits. The sizes stay as they are."""
        wanted = genes[:, : self.sites]
        built = self._candidates.repaired(wanted, self.rng.random(wanted.shape))
        return np.hstack([built, genes[:, self.sites :]])

    def layouts(self, genes: np.ndarray) -> "Layouts":
        """The n-th open site takes the n-th size, whose range is scaled to the designs that the site allows."""
        built = genes[:, : self.sites]
        plan, spot = np.nonzero(built)
        sizes = genes[:, self.sites :].reshape(len(genes), self.slots, self.bits)
        slot = np.cumsum(built, axis=1)[built] - 1
        place_values = 1 << np.arange(self.bits)[::-1]
        number = sizes[plan, slot] @ place_values
        first, end = self._candidates.option_range(spot)
        offset = (number * (end - first)) >> self.bits
        return self._candidates.with_options(built, first + offset)
