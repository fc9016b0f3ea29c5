"""Proofs that the sites are too far from the demand, or from each other."""

import functools
from collections.abc import Iterator

import numpy as np

from evplanner.advice.site_bounds import SiteBounds
from evplanner.arrays import Bools, Floats, Ints, exceeds
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.travel import MeasuredTrips, StraightLines, blocks
from evplanner.scoring.limits import in_use
from evplanner.scoring.quantities import UNSERVED_VISITS
from evplanner.scoring.total_limits import total_limits
from evplanner.scoring.violation import Violation, and_more
from evplanner.wording import exact_figure, figure, figure_beside, named, rounded_outward

# Beyond this many pairs, a proof would take longer than the search that it might save.
_MOST_PAIRS = 30_000_000
# scipy's maximum flow takes 32-bit whole numbers. All the visits are scaled to the first; the second never binds.
_TOTAL_FLOW = 1e9
_UNLIMITED_FLOW = 1.05e9


def out_of_reach(bounds: SiteBounds) -> Iterator[Violation]:
    """Reasons why no plan at these sites can hold the limits on distance. Finding none proves nothing."""
    study = bounds.study
    if study.by_choice:
        yield from _too_many_unserved(bounds)
    elif study.anywhere or not bounds.usable.any():
        return
    too_far = [in_use(use, proof) for use in study.each_use for proof in _too_far(bounds, use)]
    yield from too_far
    if not too_far and bounds.catalogue.complete and not study.by_choice:
        yield from _capacity_within_reach(bounds)
    if study.settings.limits_layout and not study.uses and 0 < int(bounds.usable.sum()) ** 2 <= _MOST_PAIRS:
        rows = np.flatnonzero(bounds.usable)
        km = study.travel.between(study.sites.spots(rows), study.sites.spots(rows))
        km = np.maximum(km, km.T)
        np.fill_diagonal(km, np.inf)
        yield from _isolated_required_site(bounds, rows, km)
        if not too_far:
            yield from _cannot_connect(bounds, rows, km)


def _too_far(bounds: SiteBounds, study: Study) -> Iterator[Violation]:
    limit = bounds.study.settings.max_distance
    if limit is None and (isinstance(study.travel, StraightLines) or study.by_choice):
        return
    to_charging_site = bounds.shortest_km(
        study, np.flatnonzero(bounds.can_charge[:-1] & ~study.sites.excluded | study.sites.rival)
    )
    km = np.where(study.charge_visits > 0, to_charging_site, 0.0)
    if study.has_swap_demand:
        to_any_site = bounds.shortest_km(study, np.flatnonzero(bounds.usable))
        km = np.maximum(km, np.where(study.swap_visits > 0, to_any_site, 0))
    stranded = tuple(study.demand.ids[point] for point in np.flatnonzero(np.isinf(km)))
    if stranded:
        lacks = "Distances lists no trip" if isinstance(study.travel, MeasuredTrips) else "No road leads"
        message = msg("{0} from {1} to any site that can take a station.", lacks, named("point", stranded))
        yield Violation("max_distance" if study.by_choice else "assignment", message, points=stranded)
    km = np.where(np.isinf(km), 0.0, km)
    if limit is not None and exceeds(km.max(), limit):
        farthest_first = np.argsort(-km)[: exceeds(km, limit).sum()]
        points = tuple(study.demand.ids[point] for point in farthest_first)
        unit = study.settings.length_unit
        message = msg(
            "Point {0} is {1} {2} from its nearest site; max_distance is {3}.{4}",
            points[0],
            unit.beside(km.max(), limit),
            unit.name,
            unit.exact(limit),
            and_more(len(points), "point"),
        )
        yield Violation("max_distance", message, 1.0, rounded_outward(float(km.max()), up=True), points=points)


def _too_many_unserved(bounds: SiteBounds) -> Iterator[Violation]:
    study = bounds.study
    least_unserved = functools.cache(bounds.least_unserved)
    for limit in total_limits(study):
        if limit.quantity != UNSERVED_VISITS or limit.most is None:
            continue
        found = [least_unserved(use) for use in (study.each_use if limit.use is None else [study.uses[limit.use]])]
        unserved = sum(each.unserved for each in found)
        if exceeds(unserved, limit.high):
            share = limit.most.as_stated(unserved)
            points = tuple(
                study.demand.ids[point] for point in np.flatnonzero(np.any([each.points for each in found], 0))
            )
            has_sockets = any(use.has_sockets for use in study.each_use)
            lack = "Too few sockets can stand" if has_sockets else "No site and no rival is"
            message = msg(
                "{0} within reach_minutes of {1}, so a share of {2} of the visits stays unserved; {3} is {4}.",
                lack,
                named("point", points),
                figure_beside(share, limit.most.value),
                limit.most.label,
                exact_figure(limit.most.value),
            )
            passes_at = rounded_outward(share, up=True)
            yield Violation(limit.most.name, limit.about_group(message), passes_at=passes_at, points=points)


def _in_reach(study: Study, points: Ints, rows: Ints) -> Bools:
    """Whether each point can drive to each site within max_distance, shape (points, sites)."""
    limit = study.settings.max_distance
    spots = study.sites.spots(rows)
    trips = (study.travel.matrix(block, spots)[0] for block in blocks(points, len(rows)))
    return np.concatenate([np.isfinite(km) & ~exceeds(km, np.inf if limit is None else limit) for km in trips])


def _capacity_within_reach(bounds: SiteBounds) -> Iterator[Violation]:
    """Even if visits could be split at will, some points may need more than the sites in their reach can give."""
    study = bounds.study
    visits = bounds.study.charge_visits + bounds.study.swap_visits
    points = np.flatnonzero(visits)
    rows = np.flatnonzero(bounds.usable)
    room = np.minimum(bounds.most_load[rows], study.total_visits)
    unlimited = study.settings.max_distance is None and isinstance(study.travel, StraightLines)
    if unlimited or room.min() >= study.total_visits or len(points) * len(rows) > _MOST_PAIRS:
        return
    in_reach = _in_reach(study, points, rows)
    if in_reach.all():
        return
    crowded = _crowded_points(in_reach, visits[points], room)
    nearby = in_reach[crowded].any(axis=0)
    demand = float(visits[points[crowded]].sum())
    capacity = float(room[nearby].sum())
    if exceeds(demand, capacity):
        names = tuple(study.demand.ids[point] for point in points[crowded])
        sites = tuple(study.sites.ids[row] for row in rows[nearby])
        limit = study.settings.max_distance
        unit = study.settings.length_unit
        within = "reach" if limit is None else msg("max_distance ({0} {1})", unit.exact(limit), unit.name)
        message = msg(
            "Demand at {0} is {1} visits a day; capacity within {2}, at {3}, is {4}.",
            named("point", names),
            figure_beside(demand, capacity),
            within,
            named("site", sites),
            figure_beside(capacity, demand),
        )
        yield Violation("capacity", message, sites=sites, points=names)


def _crowded_points(in_reach: Bools, visits: Floats, room: Floats) -> Ints:
    """The points on the source's side of a minimum cut. The flow is in whole numbers, so the caller checks the sums."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    points, sites = in_reach.shape
    source = points + sites
    sink = points + sites + 1
    scale = _TOTAL_FLOW / visits.sum()
    point, site = np.nonzero(in_reach)
    tails = np.concatenate([np.full(points, source), point, points + np.arange(sites)]).astype(np.int32)
    heads = np.concatenate([np.arange(points), points + site, np.full(sites, sink)]).astype(np.int32)
    sizes = np.concatenate([np.floor(visits * scale), np.full(len(point), _UNLIMITED_FLOW), np.ceil(room * scale)])
    graph = csr_array((sizes.astype(np.int32), (tails, heads)), shape=(sink + 1, sink + 1))
    residual = graph - maximum_flow(graph, source, sink).flow
    reached = breadth_first_order(residual > 0, source, return_predecessors=False)
    return np.sort(reached[reached < points])


def _isolated_required_site(bounds: SiteBounds, rows: Ints, km: Floats) -> Iterator[Violation]:
    sites = bounds.study.sites
    limit = bounds.study.settings.max_spacing
    if limit is None or bounds.fewest < 2:
        return
    gaps = np.where(sites.forced[rows] & ~sites.terms.existing[rows], km.min(axis=1), 0.0)
    if exceeds(gaps.max(), limit):
        site = sites.ids[rows[gaps.argmax()]]
        unit = bounds.study.settings.length_unit
        message = msg(
            "Site {0} is required, and lies {1} {2} from the next site; max_spacing is {3}.",
            site,
            unit.beside(gaps.max(), limit),
            unit.name,
            unit.exact(limit),
        )
        yield Violation("max_spacing", message, 1.0, rounded_outward(float(gaps.max()), up=True), (site,))


def _cannot_connect(bounds: SiteBounds, rows: Ints, km: Floats) -> Iterator[Violation]:
    """A plan lies within one group of linked sites, so some one group must be able to do the whole job."""
    from scipy.sparse.csgraph import connected_components

    study = bounds.study
    reach = bounds.study.settings.link_km
    if reach is None:
        return
    groups, group_of = connected_components(~exceeds(km, reach), directed=False)
    if groups == 1:
        return
    forced = np.flatnonzero(study.sites.forced[rows])
    unit = study.settings.length_unit
    links = msg("Links of at most {0} {1} each way (vehicle_range × range_factor)", unit.exact(reach), unit.name)
    split = msg("{0} leave {1} groups of sites", links, groups)
    if len(set(group_of[forced])) > 1:
        other = forced[group_of[forced] != group_of[forced[0]]][0]
        pair = study.sites.ids[rows[forced[0]]], study.sites.ids[rows[other]]
        message = msg(
            "{0}. Sites {1} and {2} must both be open, and no chain of such links joins them.", split, pair[0], pair[1]
        )
        yield Violation("vehicle_range", message, sites=pair)
        return
    candidates = group_of[forced[:1]] if len(forced) else np.argsort(-np.bincount(group_of), kind="stable")
    shortfalls = []
    for group in candidates:
        shortfalls.append(_shortfall(bounds, rows[group_of == group]))
        if not shortfalls[-1]:
            return
    text = msg("{0}. None is enough alone: the largest {1}.", split, shortfalls[0])
    if len(forced):
        text = msg("{0}. The one with the sites that must be open {1}.", split, shortfalls[0])
    yield Violation("vehicle_range", text)


def _shortfall(bounds: SiteBounds, rows: Ints) -> str:
    """Why these sites alone cannot serve the study, as the end of a sentence. "" if they may."""
    study = bounds.study
    if len(rows) < bounds.fewest:
        return msg("has {0} of the {1} sites that a plan needs", len(rows), bounds.fewest)
    if study.by_choice:
        return ""
    capacity = float(bounds.most_load[rows].sum())
    if bounds.catalogue.complete and exceeds(study.total_visits, capacity):
        return msg("has capacity for {0} visits a day, and demand is {1}", figure(capacity), figure(study.total_visits))
    km = np.where(study.charge_visits + study.swap_visits > 0, bounds.shortest_km(study, rows), 0.0)
    limit = study.settings.max_distance
    if np.isinf(km.max()) or (limit is not None and exceeds(km.max(), limit)):
        return msg("has no site within reach of point {0}", study.demand.ids[km.argmax()])
    return ""
