"""Which designs are alike, which are smaller, and which may grow into which."""

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.model.equipment import NO_LEVEL, Equipment
from evplanner.model.equipment import Designs as ListedDesigns
from solvers.problem.kernels.designs import CLOSED, KIND, Designs, Growth


def nearest_others(places: Floats, count: int) -> Ints:
    """For each row of coordinates, list up to `count` other rows, the nearest first. A lone row gets itself."""
    from scipy.spatial import KDTree

    if len(places) < 2:
        return np.zeros((len(places), 1), dtype=np.int64)
    ranks = np.arange(2, min(count + 1, len(places)) + 1)
    return np.ascontiguousarray(KDTree(places).query(places, k=ranks)[1], dtype=np.int64)


def growth_of(equipment: Equipment, listed: ListedDesigns, designs: Designs, kinds: Ints) -> Growth:
    """Lay out the growth of the `listed` designs. `kinds` is by kind of site and class of demand, or -1."""
    # The kinds of one kind of site lie next to each other.
    with_none = np.append(designs.kinds, np.zeros(1, KIND))
    site_kinds = with_none[np.where(kinds >= 0, kinds, len(designs.kinds)).min(axis=1)].astype(KIND)
    site_kinds["end"] = with_none["end"][kinds.max(axis=1)]
    owners = np.repeat(np.arange(len(site_kinds)), site_kinds["end"] - site_kinds["start"])
    option_of = np.full((len(site_kinds), len(listed)), CLOSED, dtype=np.int32)
    option_of[owners, designs.options["design"]] = np.arange(len(owners))
    # Levels lie on an axis of their own, by class of demand and then in the order of their cost.
    by_cost = np.where(listed.level == NO_LEVEL, 0, np.lexsort((listed.cost, listed.service)).argsort() + 1)
    varying = int((np.ptp(listed.counts, axis=0) > 0).sum())
    return Growth(
        site_kinds=site_kinds,
        option_of=option_of,
        similar=nearest_others(np.column_stack([listed.counts, by_cost]).astype(float), max(2, 4 * varying - 2)),
        smaller=_smaller(listed),
        counts=np.ascontiguousarray(listed.counts),
        level=listed.level + 1,
        level_grows=_level_grows(equipment),
    )


def with_smallest_only(growth: Growth, designs: Designs, built: Floats) -> Growth:
    """Leave a kind of site only its first option, where that has the least of every built quantity."""
    site_kinds = growth.site_kinds.copy()
    option_of = growth.option_of.copy()
    for kind, options in zip(site_kinds, option_of, strict=True):
        own = slice(kind["start"], kind["end"])
        if len(set(designs.options["service"][own])) == 1 and (built[:, own] >= built[:, [own.start]]).all():
            kind["end"] = own.start + 1
            options[options != own.start] = CLOSED
    return growth._replace(site_kinds=site_kinds, option_of=option_of)


def _smaller(listed: ListedDesigns) -> Ints:
    levels = np.flatnonzero(listed.level != NO_LEVEL)
    types = listed.counts.shape[1]
    mixes = np.flatnonzero(listed.level == NO_LEVEL)
    row_of = dict(zip(map(tuple, listed.counts[mixes].tolist()), mixes.tolist(), strict=True))
    smaller = np.full((len(listed), types + len(levels)), -1)
    for charger, one in enumerate(np.eye(types, dtype=np.int64)):
        smaller[mixes, charger] = [row_of.get(tuple(counts), -1) for counts in (listed.counts[mixes] - one).tolist()]
    cost = listed.cost[levels]
    is_cheaper = (cost < cost[:, None]) & (listed.service[levels] == listed.service[levels, None])
    smaller[levels, types:] = np.where(is_cheaper, levels, -1)
    return smaller


def _level_grows(equipment: Equipment) -> Bools:
    """Designs from chargers come first, and never become a level."""
    levels = equipment.levels
    grows = np.eye(len(levels) + 1, dtype=bool)
    for index, level in enumerate(levels):
        grows[index + 1, 1:] = [level.can_grow_into(other) for other in levels]
    return grows
