"""One station, first come first served. Times are in hours."""

import math
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from solvers.runtime.kernels.jit import kernel


class Visits(NamedTuple):
    """In the order in which they come."""

    arrival: Floats
    work: Floats
    """A visit holds a charger for this many times that charger's `hours`."""
    kwh: Floats


class Chargers(NamedTuple):
    """A station's chargers, in the order in which drivers prefer them."""

    hours: Floats
    most_kw: Floats
    """A visit lasts at least as long as its energy takes at this power."""
    places: int
    """To wait in. Below 0, the queue has no end."""


@kernel
def _serve(visits: Visits, chargers: Chargers, free_at: Floats, start: Floats, end: Floats) -> None:
    waiting = 0
    longest_waiting = 0
    for visit in range(len(start)):
        now = visits.arrival[visit]
        while longest_waiting < visit and not start[longest_waiting] > now:
            waiting -= start[longest_waiting] > visits.arrival[longest_waiting]
            longest_waiting += 1
        charger = 0
        for other in range(len(free_at)):
            if free_at[other] < free_at[charger]:
                charger = other
            if free_at[charger] <= now:
                break
        must_wait = free_at[charger] > now
        if must_wait and 0 <= chargers.places <= waiting:
            start[visit] = math.nan
            end[visit] = math.nan
            continue
        waiting += must_wait
        start[visit] = max(now, free_at[charger])
        length = max(visits.work[visit] * chargers.hours[charger], visits.kwh[visit] / chargers.most_kw[charger])
        end[visit] = start[visit] + length
        free_at[charger] = end[visit]


def serve_visits(visits: Visits, chargers: Chargers) -> tuple[Floats, Floats]:
    """When each visit starts and ends. It takes the first charger that is free. One that is turned away has NaN."""
    start = np.empty(len(visits.arrival))
    end = np.empty(len(start))
    _serve(visits, chargers, np.zeros(len(chargers.hours)), start, end)
    return start, end
