"""The state of a packing, and the exchanges of clients between its stations."""

import math
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import TINY, Floats, Ints
from solvers.problem.kernels.sizing import Pricing, sized_cost
from solvers.runtime.kernels.jit import NONE, Records, as_int, hot_step, part, record, step
from solvers.runtime.kernels.randomness import chance, pick

Whole = np.int64

SIZE = record(facility=Whole, kind=Whole, room=float, fixed=float, slope=float)
"""A candidate: a facility at one size. Up to `room` visits a day, it costs about `fixed` + `slope` × visits."""
STATION = record(
    candidate=Whole,
    facility=Whole,
    kind=Whole,
    room=float,
    slope=float,
    load=float,
    members=Whole,
    price=float,  # of a visit a day, in the cheapest flow
    penalty=float,  # for each visit a day above its room
    energy=float,
)
CLIENT = record(load=float, station=Whole, position=Whole, options=Whole)
RETURNING = record(client=Whole, load=float, trips=float)
RUN = record(
    random=np.uint64,
    work=Whole,
    temperature=float,
    stiffness=float,
    softness=float,  # 1 / (2 × stiffness)
    lowest_penalty=float,
    most_regret=float,  # a move that loses more than this at the stations' prices is not tried
    pairs=Whole,
    trips=float,
    best_cost=float,
)

_COMPANION_ODDS = 0.25
# Where more clients than this could come back, one of them is likely to fit, and pairs are not tried.
_MOST_FOR_PAIRS = 8


class Packing(NamedTuple):
    """All that the annealing reads and writes."""

    run: Records
    """One record."""
    signal: Floats
    pricing: Pricing
    trips: Any
    """The cost of a visit a day, by facility and client."""
    candidates: Records
    candidates_near: Any
    """By client."""
    is_taken: Any
    """By facility: it has a station."""
    is_forced: Any
    stations: Records
    clients: Records
    members: Any
    """By station."""
    options: Any
    """By client: the stations that are worth trying."""
    pairs: Any
    """Rows of a client and one of its options."""
    option_costs: Floats
    """Scratch, like `returning`."""
    returning: Records
    best_stations: Ints
    """Of the best plan in which all fit, else of the last: each client's station, and each station's candidate."""
    best_candidates: Ints


@hot_step
def energy(run: Any, station: Any, load: float) -> float:
    """What a station is charged for this load, with its cost taken as a straight line."""
    over = load - station.room
    pressure = max(station.price + run.stiffness * over, 0.0)
    return station.slope * load + pressure**2 * run.softness + station.penalty * max(over, 0.0)


@step
def ripple(state: Packing, station: Any, load: float) -> float:
    """What `energy` leaves out of a station's cost at this load."""
    load = min(load, station.room)
    cost, outside = sized_cost(state.pricing, station.kind, load)
    return cost - station.slope * load + station.penalty * outside


@hot_step
def _rise(run: Any, station: Any, load: float) -> float:
    return energy(run, station, station.load + load) - station.energy


@hot_step
def _ripple_rise(state: Packing, station: Any, load: float) -> float:
    return ripple(state, station, station.load + load) - ripple(state, station, station.load)


@hot_step
def _detour(state: Packing, index: int, source: Any, target: Any) -> float:
    return (state.trips[target.facility, index] - state.trips[source.facility, index]) * state.clients[index].load


@step
def _send(state: Packing, index: int, target: int) -> None:
    run = state.run[0]
    client = state.clients[index]
    home = state.stations[client.station]
    home.members -= 1
    last = state.members[client.station, home.members]
    state.members[client.station, client.position] = last
    state.clients[last].position = client.position
    home.load -= client.load
    home.energy = energy(run, home, home.load)
    station = state.stations[target]
    client.station = target
    client.position = station.members
    state.members[target, station.members] = index
    station.members += 1
    station.load += client.load
    station.energy = energy(run, station, station.load)
    run.trips += _detour(state, index, home, station)
    run.work += 20


@hot_step
def _best_return(state: Packing, home: int, target: int, load: float, trips: float) -> tuple[float, int, int]:
    """As `load` goes to `target`, for `trips` more: the least change of energy, and the two, or -1, that come back."""
    run = state.run[0]
    here = state.stations[home]
    there = state.stations[target]
    dearer = there.price + there.slope - here.price - here.slope
    returning = state.returning
    count = 0
    for at in range(there.members):
        member = as_int(state.members[target, at])
        back = _detour(state, member, there, here)
        if trips + back + dearer * (load - state.clients[member].load) < run.most_regret:
            returning[count].client = member
            returning[count].load = state.clients[member].load
            returning[count].trips = back
            count += 1
    least = trips + _rise(run, here, -load) + _rise(run, there, load)
    first = NONE
    second = NONE
    for at in range(count):
        for other in range(-1, at if count <= _MOST_FOR_PAIRS else 0):
            net = load - returning[at].load - (returning[other].load if other >= 0 else 0.0)
            change = trips + returning[at].trips + (returning[other].trips if other >= 0 else 0.0)
            change += _rise(run, here, -net) + _rise(run, there, net)
            if change < least:
                least = change
                first = returning[at].client
                second = returning[other].client if other >= 0 else NONE
    run.work += 20 + 2 * there.members + count * min(count, _MOST_FOR_PAIRS)
    return least, first, second


@part
def try_exchange(state: Packing) -> None:
    """One or two clients go to another station, and those of its clients leave that best make room."""
    run = state.run[0]
    pair = pick(run, run.pairs)
    index = as_int(state.pairs[pair, 0])
    target = as_int(state.pairs[pair, 1])
    home = state.clients[index].station
    run.work += 4
    if target == home:
        return
    here = state.stations[home]
    there = state.stations[target]
    load = state.clients[index].load
    trips = _detour(state, index, here, there)
    companion = as_int(state.members[home, pick(run, here.members)])
    if companion != index and chance(run) < _COMPANION_ODDS:
        load += state.clients[companion].load
        trips += _detour(state, companion, here, there)
    else:
        companion = NONE
    change, first, second = _best_return(state, home, target, load, trips)
    tolerance = -run.temperature * math.log(chance(run) + TINY)
    if change >= tolerance:
        return
    back = (state.clients[first].load if first >= 0 else 0.0) + (state.clients[second].load if second >= 0 else 0.0)
    change += _ripple_rise(state, there, load - back) + _ripple_rise(state, here, back - load)
    if change < tolerance:
        for mover, station in ((index, target), (companion, target), (first, home), (second, home)):
            if mover >= 0:
                _send(state, mover, station)
