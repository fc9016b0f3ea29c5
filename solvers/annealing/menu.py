"""What each kind of site can build, as the annealing's kernels read it."""

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints
from evplanner.model.equipment import NO_LEVEL, Equipment
from solvers.annealing.kernels.state import CLOSED, OPTION, Designs
from solvers.costing.design_table import NO_KIND, DesignTable
from solvers.kernels.station_cost import KIND
from solvers.runtime.kernels.jit import Records

# Cells of the queue table: enough to keep the search's figures within about one part in 10⁵ of the evaluator's.
_QUEUE_CELLS = 2048
_MOST_QUEUE_CELLS = 4_000_000


def nearest_others(places: Floats, count: int) -> Ints:
    """For each row of coordinates, up to `count` other rows, the nearest first. A lone row gets itself."""
    from scipy.spatial import KDTree

    if len(places) < 2:
        return np.zeros((len(places), 1), dtype=np.int64)
    ranks = np.arange(2, min(count + 1, len(places)) + 1)
    return np.ascontiguousarray(KDTree(places).query(places, k=ranks)[1], dtype=np.int64)


def build_menu(table: DesignTable) -> Designs:
    """Its kinds are the catalogue's, each with the options of both services."""
    listed = table.catalogue.designs
    design = table.options["design"]
    options = np.zeros(len(design), OPTION)
    options["design"] = design
    options["service"] = listed.swaps[design]
    options["size"] = listed.kw[design] ** table.study.settings.size_weight
    options["most_load"] = table.option_room * (1 + TOLERANCE)
    queued = listed.servers[design] > 0
    options["full_load"] = np.where(queued, table.designs["saturation"][design], table.options["capacity"])

    kinds = _kinds(table)
    option_of = np.full((len(kinds), len(listed)), CLOSED, dtype=np.int32)
    option_of[np.repeat(np.arange(len(kinds)), kinds["end"] - kinds["start"]), design] = np.arange(len(design))
    # Levels lie on an axis of their own, by service and then in the order of their cost.
    by_cost = np.where(listed.level == NO_LEVEL, 0, np.lexsort((listed.cost, listed.swaps)).argsort() + 1)
    varying = int((np.ptp(listed.counts, axis=0) > 0).sum())
    similar = nearest_others(np.column_stack([listed.counts, by_cost]).astype(float), max(2, 4 * varying - 2))
    cells = min(_QUEUE_CELLS, _MOST_QUEUE_CELLS // len(listed))
    return Designs(
        designs=table.designs,
        options=options,
        kinds=kinds,
        option_of=option_of,
        similar=similar,
        counts=np.ascontiguousarray(listed.counts),
        level=listed.level + 1,
        level_grows=_level_grows(table.study.equipment),
        queue=table.queue,
        queue_table=np.full((len(listed), cells, 2), -1.0),
    )


def _kinds(table: DesignTable) -> Records:
    """The table keeps a kind's options for charging next to those for swapping."""
    charge, swap = table.kind_at[np.unique(table.catalogue.kind_of_site, return_index=True)[1]].T
    first = np.where(charge == NO_KIND, swap, charge)
    last = np.where(swap == NO_KIND, charge, swap)
    with_none = np.append(table.kinds, np.zeros(1, KIND))
    kinds = with_none[first].astype(KIND)
    kinds["end"] = with_none["end"][last]
    return kinds


def _level_grows(equipment: Equipment) -> Bools:
    """Designs from chargers come first, and never become a level."""
    levels = equipment.levels
    grows = np.eye(len(levels) + 1, dtype=bool)
    for index, level in enumerate(levels):
        grows[index + 1, 1:] = [level.can_grow_into(other) for other in levels]
    return grows
