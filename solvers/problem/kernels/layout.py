"""The violations of the limits on the distances between stations.

They serve any search whose state has `run`, `sites`, `opened`, `between`, `link_start` and `links`, and `linked`
as room to work in. Its records have the fields SITE_FIELDS and RUN_FIELDS, which `solvers.problem.layout` sets.
"""

import math
from typing import Any

import numpy as np

from solvers.runtime.kernels.jit import NO, YES, hot_step, part

SITE_FIELDS = {
    "slot": np.int64,  # in `opened`, or -1
    "x": float,
    "y": float,
    "z": float,
    "gap": float,  # to the spanning tree, while that is built
    "standing_in": np.int64,  # the last check of a network that it was part of
    "neighbour": np.int64,  # a station that was last found within `max_spacing`
    "use": np.int64,
    "place": np.int64,  # in `between`; or -1, where straight lines will do
    "min_spacing": float,
    "existing": np.bool_,
}
RUN_FIELDS = {
    "open": np.int64,
    "layout_limited": np.bool_,
    "min_spacing": float,  # the largest of any site
    "max_spacing": float,
    "link_km": float,
    "crowding": float,  # the violation of `min_spacing`
    "checks": np.int64,
}

# Each violation starts at this, where its limit is only just broken.
_LEAST_CROWDING = 0.2
_LEAST_ISOLATION = 0.2
_LEAST_GAP = 0.25
# Stations that no road joins count as this many times the limit apart, which keeps violations finite.
_FARTHEST_NEIGHBOUR = 10
_WIDEST_GAP = 100


@hot_step
def _apart(state: Any, one: int, other: int, longer: bool) -> float:
    """By road, the `longer` or the shorter of the two directions; else the straight line."""
    here = state.sites[one]
    away = state.sites[other]
    if here.place >= 0:
        there = state.between[here.place, away.place]
        back = state.between[away.place, here.place]
        return max(there, back) if longer else min(there, back)
    return math.sqrt((here.x - away.x) ** 2 + (here.y - away.y) ** 2 + (here.z - away.z) ** 2)


@hot_step
def add_crowding(state: Any, index: int, sign: float) -> None:
    """Add a station's violations of `min_spacing` to the plan's, or with a `sign` of -1 take them out."""
    run = state.run[0]
    site = state.sites[index]
    others = run.open if site.min_spacing > 0 else 0
    run.work += 3 * others
    for slot in range(others):
        other = state.opened[slot]
        km = _apart(state, index, other, NO) if state.sites[other].use == site.use else math.inf
        if km < site.min_spacing and other != index and not (site.existing and state.sites[other].existing):
            run.crowding += sign * (1 - (1 - _LEAST_CROWDING) * km / site.min_spacing)
    if run.crowding < _LEAST_CROWDING / 2:
        run.crowding = 0.0


@part
def network_violation(state: Any, stations: Any, count: int, is_linked: bool, is_exact: bool) -> float:
    """Return the violation of `max_spacing` and `vehicle_range` by the first `count` of these sites.

    They may be known to be linked. Unless the figure `is_exact`, it may only say whether there is a violation.
    """
    run = state.run[0]
    violation = 0.0
    is_linked |= run.link_km == math.inf
    if count > 1 and (run.max_spacing < math.inf or not is_linked):
        run.checks += 1
        for slot in range(count):
            state.sites[stations[slot]].standing_in = run.checks
        run.work += count
        if run.max_spacing < math.inf:
            violation += _isolation(state, stations, count)
        has_few_links = len(state.link_start) > 0 and 4 * len(state.links) < count * len(state.link_start)
        if not is_linked and not (has_few_links and _reaches_all(state, stations[0], count)):
            violation += _gaps(state, stations, count) if is_exact or not has_few_links else 1.0
    return violation


@hot_step
def _reaches_all(state: Any, first: int, count: int) -> bool:
    """A breadth-first search along the links, which takes each station's mark as it meets it."""
    run = state.run[0]
    state.linked[0] = first
    state.sites[first].standing_in = 0
    met = 1
    done = 0
    while done < met < count:
        index = state.linked[done]
        done += 1
        run.work += state.link_start[index + 1] - state.link_start[index]
        for at in range(state.link_start[index], state.link_start[index + 1]):
            if state.sites[state.links[at]].standing_in == run.checks:
                state.sites[state.links[at]].standing_in = 0
                state.linked[met] = state.links[at]
                met += 1
    return met == count


@hot_step
def _isolation(state: Any, stations: Any, count: int) -> float:
    """For each new station with no other within `max_spacing`."""
    run = state.run[0]
    violation = 0.0
    for slot in range(count):
        index = stations[slot]
        site = state.sites[index]
        run.work += 3
        is_known = site.neighbour != index and state.sites[site.neighbour].standing_in == run.checks
        if site.existing or (is_known and _apart(state, index, site.neighbour, YES) <= run.max_spacing):
            continue
        gap = _FARTHEST_NEIGHBOUR * run.max_spacing + 1
        for other in range(count):
            if other != slot:
                gap = min(gap, _apart(state, index, stations[other], YES))
                run.work += 3
                if gap <= run.max_spacing:
                    site.neighbour = stations[other]
                    break
        if gap > run.max_spacing:
            violation += 1 + _LEAST_ISOLATION - run.max_spacing / gap
    return violation


@hot_step
def _gaps(state: Any, stations: Any, count: int) -> float:
    """For each link beyond the range in the shortest tree that joins all stations (Prim)."""
    run = state.run[0]
    violation = 0.0
    # `linked` holds the stations in the tree, of which `done` have been measured from, then those outside it.
    for slot in range(count):
        state.linked[slot] = stations[slot]
        state.sites[stations[slot]].gap = _WIDEST_GAP * run.link_km
    inside = 1
    done = 0
    while inside < count:
        if done == inside:
            nearest = inside
            for at in range(inside, count):
                if state.sites[state.linked[at]].gap < state.sites[state.linked[nearest]].gap:
                    nearest = at
            violation += state.sites[state.linked[nearest]].gap / run.link_km - (1 - _LEAST_GAP)
            inside = _join(state, nearest, inside)
        index = state.linked[done]
        done += 1
        run.work += 4 * (count - inside)
        for at in range(inside, count):
            outsider = state.sites[state.linked[at]]
            outsider.gap = min(outsider.gap, _apart(state, index, state.linked[at], YES))
            if outsider.gap <= run.link_km:
                inside = _join(state, at, inside)
    return violation


@hot_step
def _join(state: Any, at: int, inside: int) -> int:
    state.linked[at], state.linked[inside] = state.linked[inside], state.linked[at]
    return inside + 1


@hot_step
def list_as_open(state: Any, index: int, is_open: bool) -> None:
    """Put a closed site at the end of `opened`, or take an open one out and move the last into its slot."""
    run = state.run[0]
    site = state.sites[index]
    if is_open:
        site.slot = run.open
        state.opened[run.open] = index
        run.open += 1
    else:
        run.open -= 1
        last = state.opened[run.open]
        state.opened[site.slot] = last
        state.sites[last].slot = site.slot
        site.slot = -1
