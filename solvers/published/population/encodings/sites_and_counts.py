"""Wang's encoding (Eq. 31): a gene for each site, then a gene for each site's count of each type of charger.

Genes are real, from 0 to 1, and are rounded when they are read. A study with Levels gets one more gene a site, for the
level. A design that a site does not allow is read as the next one that it does.
"""

from typing import TYPE_CHECKING

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.equipment import NO_LEVEL
from solvers.published.population.encodings.encoding import Encoding

if TYPE_CHECKING:
    from solvers.published.population.scorer import Layouts, Scorer

_OPEN_ABOVE = 0.5
_NUDGE = 1e-9
"""Lifts a gene of exactly a half, which mirroring leaves where it is, over the threshold."""


def _sortable(rows: Ints) -> np.ndarray:
    """Each row as one string of bytes, which sorts as the row does."""
    return np.ascontiguousarray(rows, dtype=">u4").view(f"S{4 * rows.shape[1]}").ravel()


class SitesAndCounts(Encoding):
    """Real genes in layers, each with a gene for every candidate: whether it is open, then each trait that varies.

    A design's traits are its level, counted from 1 with 0 for none, and its count of each type of charger.
    """

    def __init__(self, scorer: "Scorer", rng: np.random.Generator) -> None:
        super().__init__(scorer, rng)
        self._candidates = self.list_candidates()
        self._sites = len(self._candidates)
        self._first, self._end = self._candidates.option_range(np.arange(self._sites))
        designs = scorer.table.catalogue.designs
        traits = np.column_stack([designs.level - NO_LEVEL, designs.counts])
        self._low = traits.min(axis=0)
        self._span = np.ptp(traits, axis=0) + 1
        self._varying = np.flatnonzero(self._span > 1)
        self.size = self._sites * (1 + len(self._varying))
        keys = self._search_keys(traits[scorer.table.options["design"]])
        self._options = np.argsort(keys, kind="stable")
        self._keys = keys[self._options]

    def _search_keys(self, traits: Ints) -> np.ndarray:
        """From each option's traits, a key that sorts it by its site's group of options and then by those traits."""
        # The options of one site lie together, so its first option names the group.
        starts = np.zeros(len(traits), dtype=np.int64)
        inner_ends = self._end[self._end < len(traits)]
        starts[self._first] = self._first
        starts[inner_ends] = inner_ends
        group = np.maximum.accumulate(starts)
        return _sortable(np.column_stack([group, traits]))

    def repaired(self, genes: np.ndarray) -> np.ndarray:
        """The gene of a site that the repair opens or closes is mirrored about a half."""
        genes = genes.copy()
        sites = genes[:, : self._sites]
        wanted = sites > _OPEN_ABOVE
        changed = self._candidates.repaired(wanted, sites) != wanted
        nudge = np.where(wanted[changed], 0.0, _NUDGE)
        sites[changed] = np.minimum(1 - sites[changed] + nudge, 1)
        return genes

    def layouts(self, genes: np.ndarray) -> "Layouts":
        """A station at each open site, with the design that its genes name or the next that the site allows."""
        built = genes[:, : self._sites] > _OPEN_ABOVE
        plan, spot = np.nonzero(built)
        traits = self._traits(genes.reshape(len(genes), -1, self._sites)[plan, 1:, spot])
        keys = _sortable(np.column_stack([self._first[spot], traits]))
        found = np.minimum(np.searchsorted(self._keys, keys), self._end[spot] - 1)
        return self._candidates.with_options(built, self._options[found])

    def _traits(self, genes: Floats) -> Ints:
        """All the traits of each station, from a row of its genes for those that vary."""
        traits = np.tile(self._low, (len(genes), 1))
        span = self._span[self._varying]
        traits[:, self._varying] += np.minimum((genes * span).astype(np.int64), span - 1)
        has_level = traits[:, 0] > 0
        traits[has_level, 1:] = 0
        return traits
