"""`min_spacing` as cliques: sets of sites that are all too close to each other, so that one at most is open."""

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import Spots
from solvers.bound.kernels.cliques import grow_clique
from solvers.problem.layout import pairs_within, road_km_between
from solvers.problem.limit_table import SLACK

# A clique grows from each facility that is open so often, and counts if its facilities together are open more than so.
_SEED_USAGE = 0.05
_BROKEN_USAGE = 1.05
_MOST_CLIQUES = 20_000


class Cliques:
    """Finds those that the relaxation breaks. There are far too many to list them all."""

    def __init__(self, study: Study, spots: Spots) -> None:
        """`spots` are the facilities'."""
        self._conflicts = None
        self._found: set[bytes] = set()
        self._exists = study.sites.terms.existing[spots.rows]
        if spacing := study.settings.min_spacing:
            between = road_km_between(study, spots)
            self._conflicts = pairs_within(study, spots, between, spacing * (1 - SLACK), np.minimum)

    def broken_by(self, usage: Floats) -> list[Ints]:
        """New cliques that this share of the time for each facility would break."""
        conflicts = self._conflicts
        if conflicts is None or len(self._found) > _MOST_CLIQUES:
            return []
        start = conflicts.indptr.astype(np.int64)
        others = conflicts.indices.astype(np.int32, copy=False)
        shared = np.zeros(len(usage), dtype=np.int64)
        members = np.zeros(len(usage), dtype=np.int64)
        broken = []
        for seed in np.flatnonzero(usage > _SEED_USAGE).tolist():
            clique = np.sort(members[: grow_clique(seed, start, others, usage, shared, members)])
            # Two stations that exist may be close, so all but one of those are left out.
            clique = np.delete(clique, np.flatnonzero(self._exists[clique])[1:])
            if usage[clique].sum() > _BROKEN_USAGE and clique.tobytes() not in self._found:
                self._found.add(clique.tobytes())
                broken.append(clique)
        return broken
