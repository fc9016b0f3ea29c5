"""From the sites that genes ask for to sites that hold the count, the spacing, the longest trip and the range.

A repair only skips or adds sites, in the order that it is given. It never looks at cost.
"""

import math
from typing import Any, NamedTuple

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints
from solvers.published.population.kernels.state import Distances, Rules
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NONE, as_int, kernel, step


class Repair(NamedTuple):
    """What a repair reads, and from `covered` on, the room in which it works."""

    distances: Distances
    rules: Rules
    forced: Bools
    may_strand: bool
    """Whether any site is too far for any point."""
    needs_station: Bools
    """For each demand point, like `covered`. The rest are for each site."""
    covered: Bools
    chosen: Ints
    steps: Floats
    came_from: Ints
    settled: Bools


@step
def _is_clear(repair: Any, site: int, count: int) -> bool:
    apart = repair.distances.apart
    least = repair.rules.min_spacing
    for at in range(count if least > 0 else 0):
        other = repair.chosen[at]
        if least > min(apart[site, other], apart[other, site]) * (1 + TOLERANCE):
            return False
    return True


@step
def _try_to_open(repair: Any, built: Bools, site: int, count: int) -> int:
    """Returns the new count of stations."""
    if built[site] or not (repair.forced[site] or (count < repair.rules.most and _is_clear(repair, site, count))):
        return count
    built[site] = True
    repair.chosen[count] = site
    if repair.may_strand:
        covered = repair.covered
        km = repair.distances.km[site]
        max_km = repair.rules.max_km
        for point in range(len(km)):
            covered[point] |= km[point] < max_km
    return count + 1


@step
def _cover(repair: Any, order: Ints, built: Bools, count: int) -> int:
    for point in range(len(repair.covered)):
        for site in order:
            if repair.covered[point] or count >= repair.rules.most:
                break
            if repair.distances.km[site, point] < repair.rules.max_km:
                count = _try_to_open(repair, built, site, count)
    return count


@step
def _connect(repair: Any, order: Ints, built: Bools, count: int) -> int:
    """Dijkstra from the first station, where a step onto a closed site costs 1; then open the paths to the others."""
    apart = repair.distances.apart
    steps = repair.steps
    settled = repair.settled
    reach = repair.rules.link_km
    for site in order:
        steps[site] = math.inf
        repair.came_from[site] = NONE
        settled[site] = not built[site] and not _is_clear(repair, site, count)
    steps[repair.chosen[0]] = 0.0
    unreached = count
    while unreached:
        here = NONE
        least = math.inf
        for site in order:
            if not settled[site] and steps[site] < least:
                here = site
                least = steps[site]
        if here == NONE:
            break
        settled[here] = True
        unreached -= built[here]
        for site in order:
            if least + (not built[site]) < steps[site] and max(apart[here, site], apart[site, here]) < reach:
                steps[site] = least + (not built[site])
                repair.came_from[site] = here
    for at in range(count):
        site = repair.chosen[at]
        while site != NONE:
            count = _try_to_open(repair, built, site, count)
            site = repair.came_from[site]
    return count


@kernel
def repair_sites(whole: Repair, orders: Ints, wanted: Bools, fewest: Ints, result: Bools) -> None:
    """Mark in `result`, which comes in all False, the sites that each plan builds. Arrays have a row for each plan."""
    repair = by_reference(whole)
    for plan in range(len(orders)):
        order = orders[plan]
        built = result[plan]
        count = as_int(0)
        for point in range(len(repair.covered)):
            repair.covered[point] = not repair.needs_station[point]
        for site in order:
            if repair.forced[site]:
                count = _try_to_open(repair, built, site, count)
        for site in order:
            if wanted[plan, site]:
                count = _try_to_open(repair, built, site, count)
        if repair.may_strand:
            count = _cover(repair, order, built, count)
        for site in order:
            if count >= fewest[plan]:
                break
            count = _try_to_open(repair, built, site, count)
        if count and repair.rules.link_km < math.inf:
            _connect(repair, order, built, count)
