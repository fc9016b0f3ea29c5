"""The violations of the limits on the distances between stations.

They serve any search whose state has `run`, `sites`, `opened`, `between`, and `linked` as room to work in. The fields
of its records are set by `solvers.problem.layout`.
"""

import math
from typing import Any

from solvers.runtime.kernels.jit import NO, YES, hot_step, part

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
    if len(state.between):
        there = state.between[one, other]
        back = state.between[other, one]
        return max(there, back) if longer else min(there, back)
    here = state.sites[one]
    away = state.sites[other]
    return math.sqrt((here.x - away.x) ** 2 + (here.y - away.y) ** 2 + (here.z - away.z) ** 2)


@hot_step
def add_crowding(state: Any, index: int, sign: float) -> None:
    """Add a station's violations of `min_spacing` to the plan's, or with a `sign` of -1 take them out."""
    run = state.run[0]
    run.work += 3 * run.open
    for slot in range(run.open):
        other = state.opened[slot]
        km = _apart(state, index, other, NO)
        both_exist = state.sites[index].existing and state.sites[other].existing
        if km < run.min_spacing and other != index and not both_exist:
            run.crowding += sign * (1 - (1 - _LEAST_CROWDING) * km / run.min_spacing)
    if run.crowding < _LEAST_CROWDING / 2:
        run.crowding = 0.0


@part
def network_violation(state: Any, stations: Any, count: int, is_linked: bool) -> float:
    """Of `max_spacing` and `vehicle_range`, for the first `count` of these sites, which may be known to be linked."""
    run = state.run[0]
    violation = 0.0
    if run.max_spacing < math.inf and count > 1:
        violation += _isolation(state, stations, count)
    if run.link_km < math.inf and not is_linked:
        violation += _gaps(state, stations, count)
    return violation


@hot_step
def _isolation(state: Any, stations: Any, count: int) -> float:
    """For each new station with no other within `max_spacing`."""
    run = state.run[0]
    violation = 0.0
    for slot in range(count):
        index = stations[slot]
        if state.sites[index].existing:
            continue
        gap = _FARTHEST_NEIGHBOUR * run.max_spacing + 1
        for other in range(count):
            if other != slot:
                gap = min(gap, _apart(state, index, stations[other], YES))
                run.work += 3
                if gap <= run.max_spacing:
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
