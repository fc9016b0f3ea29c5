"""Steady M/M/c and M/M/c/K queues, one for each hour of the day.

With c servers and an offered load a = λ/μ, ρ = a/c:

    Erlang B        1/B(k) = 1 + (k/a) / B(k−1),  B(0) = 1
    M/M/c           Wq = B / (1 − ρ(1 − B)) / (cμ − λ)
    M/M/c/K         P(j) = ρP(j−1) / (1 + ρP(j−1)),  Lq(j) = Lq(j−1)(1 − P(j)) + jP(j)  for j waiting places,
                    from P(0) = B and Lq(0) = 0;  Wq = Lq / (λ(1 − P))
"""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.model.equipment import ENDLESS_ROOM, NO_LEVEL, Designs
from evplanner.model.study import Profile


class DayQueues(NamedTuple):
    """For each station. Waits are in hours."""

    wait: Floats
    peak_wait: Floats
    lost: Floats


def erlang_b(servers: Ints, offered: Floats) -> Floats:
    """For a row of offered loads at each station."""
    order = np.argsort(-servers, kind="stable")
    still_counting = np.searchsorted(-servers[order], -np.arange(1, servers.max(initial=0) + 1), side="right")
    # A load near 0 overflows 1/B to infinity, which is the right limit.
    with np.errstate(divide="ignore", over="ignore"):
        per_load, inverse = 1 / offered[order], np.ones(offered.shape)
        for count, stations in enumerate(still_counting.tolist(), start=1):
            inverse[:stations] = 1 + count * per_load[:stations] * inverse[:stations]
    blocking = np.empty(offered.shape)
    blocking[order] = 1 / inverse
    return blocking


def steady_queues(designs: Designs, arrivals: Floats) -> tuple[Floats, Floats]:
    """The wait in hours and the share turned away, for a row of arrival rates at each design.

    A level with no chargers has no queue; a station built from no chargers never serves anyone.
    """
    wait, lost = np.zeros(arrivals.shape), np.zeros(arrivals.shape)
    offered = arrivals * designs.service_hours[:, None]
    busy = offered / np.maximum(designs.servers, 1)[:, None]
    blocking = erlang_b(designs.servers, offered)
    queued = designs.servers > 0

    endless = queued & (designs.waiting_places == ENDLESS_ROOM)
    if endless.any():
        overloaded = busy[endless] >= 1 - TOLERANCE
        idle, full = np.where(overloaded, 1.0, 1 - busy[endless]), blocking[endless]
        between_departures = (designs.service_hours[endless] / designs.servers[endless])[:, None]
        must_wait = full / (idle + (1 - idle) * full)
        wait[endless] = np.where(overloaded, np.inf, must_wait * between_departures / idle)

    limited = queued & ~endless
    if limited.any():
        length, lost[limited] = _limited_room(busy[limited], blocking[limited], designs.waiting_places[limited])
        staying = arrivals[limited] * (1 - lost[limited])
        wait[limited] = length / np.where(staying > 0, staying, 1.0)
    wait[(~queued & (designs.level == NO_LEVEL))[:, None] & (arrivals > 0)] = np.inf
    return wait, lost


def _limited_room(busy: Floats, full: Floats, places: Ints) -> tuple[Floats, Floats]:
    length = np.zeros(busy.shape)
    for place in range(1, places.max() + 1):
        has_it = (places >= place)[:, None]
        full = np.where(has_it, busy * full / (1 + busy * full), full)
        length = np.where(has_it, length * (1 - full) + place * full, length)
    return length, full


def day_queues(designs: Designs, visits: Floats, profile: Profile) -> DayQueues:
    """The means over the hours, weighted by each hour's share of the visits."""
    shares, weights = profile.distinct
    wait, lost = steady_queues(designs, visits[:, None] * shares)
    return DayQueues((wait * weights).sum(axis=1), wait.max(axis=1), (lost * weights).sum(axis=1))


def saturation(designs: Designs, profile: Profile) -> Floats:
    """The visits a day at which the busiest hour fills every charger. Infinite with no queue."""
    queued = designs.servers > 0
    return np.where(queued, designs.servers / np.where(queued, designs.service_hours, 1.0) / profile.peak, np.inf)


def utilisation(designs: Designs, visits: Floats, capacity: Floats, profile: Profile) -> Floats:
    return visits / np.where(designs.servers > 0, saturation(designs, profile), capacity)
