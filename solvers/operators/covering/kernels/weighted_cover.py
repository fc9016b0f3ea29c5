"""Covering every client with so many stations, by swaps under weights that grow while a client stays uncovered.

Each time all are covered, the radius shrinks to below the longest trip, and the search goes on.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from solvers.problem.kernels.layout import list_as_open
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NO, NONE, YES, Records, as_int, hot_step, kernel, part, record, step
from solvers.runtime.kernels.randomness import chance, pick

Whole = np.int64

CLIENT = record(
    start=Whole,  # of its list
    service=Whole,  # its class of demand
    length=Whole,  # of its list; 0 if it has no visits
    weight=Whole,
    covers=Whole,  # how many stations cover it
    covered_by=Whole,  # the sum of their numbers
    position=Whole,  # in `uncovered`
    km=float,
)
SITE = record(
    start=Whole,  # of its entries in `reached`
    end=Whole,
    slot=Whole,  # in `opened`, or -1
    service=Whole,
    loss=Whole,  # the weight of the clients that it alone covers
    relief=Whole,  # how much of that the facility being tried covers too
    moved_at=Whole,
    tabu_until=Whole,
    forced=np.bool_,
)
REACHED = record(client=np.int32, km=np.float32)
RUN = record(
    random=np.uint64,
    work=Whole,
    open=Whole,
    most=Whole,
    uncovered=Whole,
    steps=Whole,
    radius=float,  # in km; a trip must be shorter
    enough=float,  # the search ends once no trip is longer
    least_km=float,  # no plan has a shorter longest trip
    best_km=float,
    best_open=Whole,
)

# A step tries facilities that reach about so many clients between them.
_ENTRIES_A_STEP = 10_000
_LONGEST_TABU = 3
# While a cover has only this share of the stations that it may, the radius falls by this factor at once.
_FEW_OF_THE_MOST = 0.8
_LEAP = 0.95


class Cover(NamedTuple):
    """All that the search reads and writes."""

    run: Records
    """One record."""
    signal: Floats
    clients: Records
    sites: Records
    near: Records
    reached: Records
    """Facility by facility, the clients within the radius."""
    opened: Ints
    uncovered: Ints
    candidates: Ints
    """Scratch, like `relieved`."""
    relieved: Ints
    best: Ints
    """The facilities of the last plan that covered all."""


@hot_step
def _km(state: Cover, client: Any, entry: Any) -> float:
    """The length of a listed trip, or infinity if its site serves another class of demand."""
    return entry.km if state.sites[entry.site].service == client.service else math.inf


@part
def _list_reached(state: Cover) -> None:
    run = state.run[0]
    for client in state.clients:
        nearest = math.inf if client.length else 0.0
        for at in range(client.start, client.start + client.length):
            km = _km(state, client, state.near[at])
            nearest = min(nearest, km)
            state.sites[state.near[at].site].end += km < run.radius
        run.least_km = max(run.least_km, nearest)
        run.work += client.length
    start = 0
    for site in state.sites:
        site.start = start
        start += site.end
        site.end = site.start
    for index in range(len(state.clients)):
        client = state.clients[index]
        for at in range(client.start, client.start + client.length):
            entry = state.near[at]
            if _km(state, client, entry) < run.radius:
                site = state.sites[entry.site]
                state.reached[site.end].client = index
                state.reached[site.end].km = entry.km
                site.end += 1


@hot_step
def _list_as_uncovered(state: Cover, index: int) -> None:
    run = state.run[0]
    state.clients[index].position = run.uncovered
    state.uncovered[run.uncovered] = index
    run.uncovered += 1


@hot_step
def _cover(state: Cover, index: int, facility: int) -> None:
    client = state.clients[index]
    if client.covers == 0:
        run = state.run[0]
        run.uncovered -= 1
        last = state.uncovered[run.uncovered]
        state.uncovered[client.position] = last
        state.clients[last].position = client.position
        state.sites[facility].loss += client.weight
    elif client.covers == 1:
        state.sites[client.covered_by].loss -= client.weight
    client.covers += 1
    client.covered_by += facility


@hot_step
def _uncover(state: Cover, index: int, facility: int) -> None:
    client = state.clients[index]
    client.covers -= 1
    client.covered_by -= facility
    if client.covers == 0:
        _list_as_uncovered(state, index)
        state.sites[facility].loss -= client.weight
    elif client.covers == 1:
        state.sites[client.covered_by].loss += client.weight


@step
def _switch(state: Cover, facility: int, is_open: bool) -> None:
    run = state.run[0]
    site = state.sites[facility]
    list_as_open(state, facility, is_open)
    site.moved_at = run.steps
    site.tabu_until = run.steps + 2 + pick(run, _LONGEST_TABU)
    for at in range(site.start, site.end):
        if is_open:
            _cover(state, as_int(state.reached[at].client), facility)
        else:
            _uncover(state, as_int(state.reached[at].client), facility)
    run.work += 20 + 3 * (site.end - site.start)


@part
def _shrink(state: Cover) -> None:
    """Keep the present plan, and drop every pair that is as long as its longest trip."""
    run = state.run[0]
    for client in state.clients:
        client.km = math.inf if client.length else 0.0
    for slot in range(run.open):
        site = state.sites[state.opened[slot]]
        state.best[slot] = state.opened[slot]
        for at in range(site.start, site.end):
            client = state.clients[state.reached[at].client]
            client.km = min(client.km, state.reached[at].km)
    run.best_open = run.open
    run.best_km = 0.0
    for client in state.clients:
        run.best_km = max(run.best_km, client.km)
    run.radius = run.best_km
    if run.open < _FEW_OF_THE_MOST * run.most:
        run.radius = min(run.best_km, max(_LEAP * run.best_km, run.least_km * (1 + TOLERANCE)))
    for facility in range(len(state.sites)):
        site = state.sites[facility]
        end = site.start
        for at in range(site.start, site.end):
            if state.reached[at].km < run.radius:
                state.reached[end] = state.reached[at]
                end += 1
            elif site.slot >= 0:
                _uncover(state, as_int(state.reached[at].client), facility)
        run.work += 5 + site.end - site.start
        site.end = end


@hot_step
def _may_close(run: Any, site: Any) -> bool:
    return not site.forced and site.tabu_until <= run.steps


@step
def _least_missed(state: Cover) -> int:
    """The station that may close and leaves least uncovered, the oldest of equals; or -1."""
    run = state.run[0]
    best = NONE
    least = 0
    for slot in range(run.open):
        site = state.sites[state.opened[slot]]
        is_better = best < 0 or site.loss < least or (site.loss == least and site.moved_at < state.sites[best].moved_at)
        if is_better and _may_close(run, site):
            best = state.opened[slot]
            least = site.loss
    run.work += 2 * run.open
    return best


@hot_step
def _best_swap_with(state: Cover, facility: int, closing: int) -> tuple[int, int]:
    """The change in uncovered weight if it opens, and the station that then closes: `closing`, unless one is better."""
    run = state.run[0]
    site = state.sites[facility]
    gain = 0
    relieved = 0
    for at in range(site.start, site.end):
        client = state.clients[np.uint32(state.reached[at].client)]
        if client.covers == 1:
            station = state.sites[np.uint64(client.covered_by)]
            state.relieved[relieved] = client.covered_by
            relieved += station.relief == 0
            station.relief += client.weight
        elif client.covers == 0:
            gain += client.weight
    loss = state.sites[closing].loss if closing >= 0 else 0
    for at in range(relieved):
        station = state.sites[state.relieved[at]]
        if station.loss - station.relief < loss and _may_close(run, station):
            loss = station.loss - station.relief
            closing = state.relieved[at]
        station.relief = 0
    run.work += 10 + site.end - site.start
    return loss - gain, closing


@part
def _cover_one(state: Cover) -> bool:
    """Make the best swap that covers a random uncovered client. False if no facility could ever cover it."""
    run = state.run[0]
    index = state.uncovered[pick(run, run.uncovered)]
    count = 0
    entries = 0
    for rank in range(state.clients[index].length):
        entry = state.near[state.clients[index].start + rank]
        if _km(state, state.clients[index], entry) < run.radius:
            state.candidates[count] = entry.site
            count += 1
            entries += state.sites[entry.site].end - state.sites[entry.site].start
    run.work += 20 + state.clients[index].length // 2
    is_full = run.open >= run.most
    least_missed = _least_missed(state) if is_full else NONE
    opening = NONE
    closing = NONE
    least = 0
    for at in range(count if least_missed >= 0 or not is_full else 0):
        facility = state.candidates[at]
        site = state.sites[facility]
        if site.tabu_until <= run.steps and chance(run) * entries < _ENTRIES_A_STEP:
            change, partner = _best_swap_with(state, facility, least_missed)
            if opening < 0 or change < least or (change == least and site.moved_at < state.sites[opening].moved_at):
                opening = facility
                closing = partner
                least = change
    if opening >= 0:
        _switch(state, opening, YES)
    if closing >= 0:
        _switch(state, closing, NO)
    return count > 0


@kernel
def cover(whole: Cover, facilities: Ints, work: int) -> None:
    """From these facilities, for `work` units."""
    state = by_reference(whole)
    run = state.run[0]
    _list_reached(state)
    for index in range(len(state.clients)):
        if state.clients[index].length:
            _list_as_uncovered(state, index)
    for facility in facilities:
        _switch(state, facility, YES)
    until = run.work + work
    while run.work < until and state.signal[0] < 1 and run.best_km > run.enough:
        run.steps += 1
        if run.open > run.most:
            closing = _least_missed(state)
            if closing >= 0:
                _switch(state, closing, NO)
        elif run.uncovered == 0:
            _shrink(state)
        elif _cover_one(state):
            for at in range(run.uncovered):
                state.clients[state.uncovered[at]].weight += 1
        else:
            return
