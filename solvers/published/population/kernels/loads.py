"""Who comes to each station of a plan, as in `evplanner.scoring.assignment`. A plan has `count` stations."""

import math
from typing import Any

from evplanner.arrays import TOLERANCE
from solvers.problem.kernels.queues import day_queue
from solvers.published.population.kernels.state import CHARGE, SWAP
from solvers.runtime.kernels.jit import NONE, step


@step
def _visits(state: Any, service: int, point: int) -> float:
    """With no swap station to go to, swap vehicles charge."""
    stranded = service == CHARGE and state.rules.has_swap_demand and state.station_of[SWAP, point] == NONE
    return state.visits[service, point] + (state.visits[SWAP, point] if stranded else 0.0)


@step
def _nearest_with_room(state: Any, count: int, service: int, point: int) -> int:
    target = NONE
    soonest = math.inf
    visits = _visits(state, service, point)
    for at in range(count):
        station = state.stations[at]
        hours = state.distances.hours[station.spot, point]
        is_near = state.distances.km[station.spot, point] < state.rules.max_km
        if station.service == service and station.load + visits <= station.room and is_near and hours < soonest:
            target = at
            soonest = hours
    return target


@step
def _relieve(state: Any, count: int, service: int, at: int) -> None:
    """Zhang's rule: the farthest point that fits elsewhere moves, until the station has room."""
    station = state.stations[at]
    station_of = state.station_of[service]
    hours = state.distances.hours[station.spot]
    while station.load > station.room:
        mover = NONE
        target = NONE
        farthest = -1.0
        for point in range(len(station_of)):
            if station_of[point] == at and hours[point] > farthest and _visits(state, service, point) > 0:
                other = _nearest_with_room(state, count, service, point)
                if other != NONE:
                    mover = point
                    target = other
                    farthest = hours[point]
        if mover == NONE:
            return
        station_of[mover] = target
        station.load -= _visits(state, service, mover)
        state.stations[target].load += _visits(state, service, mover)


@step
def send_drivers(state: Any, count: int, service: int) -> None:
    """Assign one service. Swap must come first, since those who have no swap station add to the charging loads."""
    station_of = state.station_of[service]
    soonest = state.soonest
    stations = state.stations
    for point in range(len(station_of)):
        station_of[point] = NONE
        soonest[point] = math.inf
    for at in range(count):
        if stations[at].service == service:
            hours = state.distances.hours[stations[at].spot]
            for point in range(len(station_of)):
                is_sooner = hours[point] * (1 + TOLERANCE) < soonest[point]
                station_of[point] = at if is_sooner else station_of[point]
                soonest[point] = hours[point] if is_sooner else soonest[point]
    for point in range(len(station_of)):
        if station_of[point] != NONE:
            stations[station_of[point]].load += _visits(state, service, point)
    for at in range(count if state.rules.directed else 0):
        if stations[at].service == service:
            _relieve(state, count, service, at)
    for point in range(len(station_of)):
        if station_of[point] != NONE:
            stations[station_of[point]].sent += state.visits[service, point]


@step
def divert(state: Any, count: int) -> None:
    """Work out each point's share ε = δ − 1, held between 0 and 1, and the loads that follow from it."""
    stations = state.stations
    hours = state.distances.hours
    designs = state.pricing.designs
    for at in range(count):
        station = stations[at]
        station.load = station.sent
        if station.service == CHARGE:
            design = designs.designs[designs.options[station.option].design]
            station.stay = day_queue(designs.queue, design, station.sent)[0] + design.service_hours
    for point in range(len(state.diversion)):
        charge = state.station_of[CHARGE, point]
        swap = state.station_of[SWAP, point]
        share = 0.0
        if charge != NONE:
            share = 1.0
            if swap != NONE:
                by_charging = hours[stations[charge].spot, point] + stations[charge].stay
                ratio = hours[stations[swap].spot, point] / by_charging
                share = min(ratio - 1, 1.0) if ratio > 1 else 0.0
                stations[swap].load -= share * state.visits[SWAP, point]
            stations[charge].load += share * state.visits[SWAP, point]
        state.diversion[point] = share
