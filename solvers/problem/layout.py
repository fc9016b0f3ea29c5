"""The limits on the distances between stations, as `solvers.problem.kernels.layout` reads them."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.geometry import EARTH_KM
from evplanner.model.study import Study
from evplanner.model.travel import Spots
from evplanner.scoring.traffic import indices_by_use
from solvers.runtime.kernels.jit import Records

_MOST_PAIRS = 10_000_000


def _by_road(study: Study, spots: Spots) -> list[tuple[Study, Ints]]:
    """Each use that has a limit on its layout and measures that by road, with its spots."""
    uses = zip(study.each_use, indices_by_use(study, spots.rows), strict=True)
    return [(use, own) for use, own in uses if use.settings.limits_layout and not use.travel.has_straight_gaps]


def road_km_between(study: Study, spots: Spots) -> Floats:
    """From each spot to each, use by use. It leaves out those where no limit needs it, or straight lines will do."""
    blocks = [use.travel.between(spots[own], spots[own]) for use, own in _by_road(study, spots)]
    between = np.zeros((sum(map(len, blocks)),) * 2)
    for block, end in zip(blocks, np.cumsum([len(block) for block in blocks]).tolist(), strict=True):
        between[end - len(block) : end, end - len(block) : end] = block
    return between


def set_layout_limits(
    study: Study, spots: Spots, between: Floats, sites: Records, run: Any, ignores_network: bool
) -> None:
    """Fill in a search's record for each spot, and its one record of scalars. `between` is `road_km_between`."""
    settings = study.settings
    sites["existing"] = study.sites.terms.existing[spots.rows]
    sites["use"] = study.sites.terms.use[spots.rows]
    sites["place"] = -1
    for _, own in _by_road(study, spots):
        sites["place"][own] = sites["place"].max(initial=-1) + 1 + np.arange(len(own))

    def as_measured(use: Study, km: float) -> float:
        return use.travel.detour * _chord(use, km) if use.travel.has_straight_gaps else km

    for use, own in zip(study.each_use, indices_by_use(study, spots.rows), strict=True):
        if use.settings.limits_layout:
            sites["min_spacing"][own] = as_measured(use, use.settings.min_spacing or 0.0) * (1 - TOLERANCE)
            for axis, values in zip("xyz", use.travel.geometry.embed(spots.xy[own]).T, strict=False):
                sites[axis][own] = use.travel.detour * values
    run["min_spacing"] = sites["min_spacing"].max(initial=0)
    for name, km in (("max_spacing", settings.max_spacing), ("link_km", settings.link_km)):
        run[name] = math.inf if km is None or ignores_network else as_measured(study, km) * (1 + TOLERANCE)
    run["layout_limited"] = run["min_spacing"] > 0 or min(run["max_spacing"], run["link_km"]) < math.inf


def _chord(study: Study, km: float) -> float:
    """Without roads, the kernels measure straight chords."""
    straight = km / study.travel.detour
    if not study.travel.geometry.degrees:
        return straight
    return 2 * EARTH_KM * math.sin(min(straight / (2 * EARTH_KM), math.pi / 2))


class Links(NamedTuple):
    """Site by site, the sites within `vehicle_range`."""

    start: Ints
    sites: np.ndarray


NO_LINKS = Links(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int32))


def links_of(study: Study, spots: Spots, between: Floats) -> Links:
    """List the links between these spots. There are none with no range, with Uses, or where they are too many."""
    link_km = None if study.uses else study.settings.link_km
    links = None if link_km is None else pairs_within(study, spots, between, link_km * (1 + TOLERANCE), np.maximum)
    return NO_LINKS if links is None else Links(links.indptr.astype(np.int64), links.indices.astype(np.int32))


def pairs_within(study: Study, spots: Spots, between: Floats, km: float, of_two_ways: np.ufunc) -> csr_array | None:
    """Which spots are at most so far from which others. None if there are too many such pairs.

    Where the two directions differ, `of_two_ways` chooses between them.
    """
    if len(between):
        one, other = np.nonzero(np.triu(of_two_ways(between, between.T) <= km, 1))
    else:
        from scipy.spatial import KDTree

        tree = KDTree(study.travel.geometry.embed(spots.xy))
        if tree.count_neighbors(tree, _chord(study, km)) > _MOST_PAIRS:
            return None
        one, other = tree.query_pairs(_chord(study, km), output_type="ndarray").T
    ends = np.append(one, other), np.append(other, one)
    return csr_array((np.ones(len(ends[0]), dtype=bool), ends), shape=(len(spots), len(spots)))
