"""Sending each client whole to one of the open stations, by annealing under capacities that harden as it cools.

A station's spare or lacking room is priced as in an augmented Lagrangian, at the price that the cheapest flow gave it.
So room passes from station to station in single steps at first, where hard capacities would need a chain of them.
"""

import math
from typing import Any

from evplanner.arrays import TINY, Floats, Ints
from solvers.operators.packing.kernels.exchanges import Packing, energy, ripple, try_exchange
from solvers.problem.kernels.sizing import Pricing, sized_cost
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import as_int, hot_step, kernel, part
from solvers.runtime.kernels.randomness import chance, pick

# First and last: the temperature in typical regrets, and the stiffness in those over a typical load squared.
_TEMPERATURES = (0.7, 0.08)
_STIFFNESSES = (0.25, 8.0)
# Penalties move so that this share of the stations is over at the start, and this many of them at the end.
_FIRST_SHARE_OVER = 0.15
_LAST_COUNT_OVER = 0.4
# A penalty rises by this share at a review; or by more, so that a short search can raise it by e to this power.
_PENALTY_STEP = 0.1
_PENALTY_POWER = 60
# No penalty is below this share of their geometric mean, or the excess would only move on to the lowest.
_LOWEST_PENALTY = 0.15
# A search in which the clients have never fitted goes on, up to this many times its work.
_OVERTIME = 1.5
_FEWEST_OPTIONS = 2
_REVIEWS_A_LISTING = 32
_RELOCATIONS_A_STATION = 2


@kernel
def station_costs(whole: Pricing, kinds: Ints, loads: Floats, costs: Floats) -> None:
    """Put the cost of a station of each kind at each load into `costs`: infinity where it may not have that load."""
    pricing = by_reference(whole)
    for at in range(len(kinds)):
        cost, outside = sized_cost(pricing, kinds[at], loads[at])
        costs[at] = math.inf if outside else cost


@part
def _list_options(state: Packing) -> None:
    """For each client, the stations that cost it little more than the best, with their prices."""
    run = state.run[0]
    costs = state.option_costs
    run.pairs = 0
    for index in range(len(state.clients)):
        options = state.options[index]
        count = 0
        for station in range(len(state.stations)):
            terms = state.stations[station]
            cost = state.trips[terms.facility, index] + terms.price + terms.slope
            if count < len(options) or cost < costs[count - 1]:
                count = min(count + 1, len(options))
                at = count - 1
                while at and costs[at - 1] > cost:
                    costs[at] = costs[at - 1]
                    options[at] = options[at - 1]
                    at -= 1
                costs[at] = cost
                options[at] = station
        client = state.clients[index]
        while count > _FEWEST_OPTIONS and (costs[count - 1] - costs[0]) * client.load > run.most_regret:
            count -= 1
        client.options = count
        for at in range(count):
            state.pairs[run.pairs, 0] = index
            state.pairs[run.pairs, 1] = options[at]
            run.pairs += 1
    run.work += len(state.clients) * (40 + len(state.stations))


@hot_step
def _stand_at(state: Packing, station: Any, candidate: int) -> None:
    station.candidate = candidate
    station.facility = state.candidates[candidate].facility
    station.kind = state.candidates[candidate].kind


@part
def _try_relocation(state: Packing, index: int) -> None:
    """A station moves, with all its clients, to a candidate of the same room near one of them."""
    run = state.run[0]
    station = state.stations[index]
    if not station.members:
        return
    near = state.candidates_near[state.members[index, pick(run, station.members)]]
    candidate = as_int(near[pick(run, len(near))])
    old = station.candidate
    here = state.candidates[old]
    there = state.candidates[candidate]
    if there.room != here.room or state.is_taken[there.facility] or state.is_forced[here.facility]:
        return
    trips = 0.0
    for at in range(station.members):
        member = state.members[index, at]
        trips += (state.trips[there.facility, member] - state.trips[here.facility, member]) * state.clients[member].load
    run.work += 30 + 2 * station.members
    before = ripple(state, station, station.load)
    _stand_at(state, station, candidate)
    if trips + ripple(state, station, station.load) - before < -run.temperature * math.log(chance(run) + TINY):
        run.trips += trips
        state.is_taken[here.facility] = False
        state.is_taken[there.facility] = True
    else:
        _stand_at(state, station, old)


@part
def _review(state: Packing, odds_over: float, penalty_step: float) -> None:
    """Keep the plan if it is the best, and move each penalty so that its station is over with about these odds."""
    run = state.run[0]
    cost = run.trips
    fits = True
    logarithms = 0.0
    for station in state.stations:
        own, outside = sized_cost(state.pricing, station.kind, station.load)
        is_over = outside > 0 or station.load > station.room
        fits &= not is_over
        cost += own
        station.penalty = max(station.penalty * (1 + penalty_step * (is_over - odds_over)), run.lowest_penalty)
        station.energy = energy(run, station, station.load)
        logarithms += math.log(station.penalty)
    run.lowest_penalty = _LOWEST_PENALTY * math.exp(logarithms / len(state.stations))
    run.work += 30 * len(state.stations)
    if run.best_cost == math.inf or (fits and cost < run.best_cost):
        run.best_cost = cost if fits else math.inf
        for index in range(len(state.clients)):
            state.best_stations[index] = state.clients[index].station
        for index in range(len(state.stations)):
            state.best_candidates[index] = state.stations[index].candidate


@hot_step
def _between(ends: tuple[float, float], done: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** min(done, 1.0)


@kernel
def anneal_packing(whole: Packing, work: int, regret: float, load: float) -> None:
    """From the clients' present stations, for `work` units.

    `regret` is what a typical client would lose at its second station, and `load` is its visits a day.
    """
    state = by_reference(whole)
    run = state.run[0]
    for index in range(len(state.clients)):
        client = state.clients[index]
        station = state.stations[client.station]
        client.position = station.members
        state.members[client.station, station.members] = index
        station.members += 1
        station.load += client.load
        run.trips += state.trips[station.facility, index] * client.load
    reviews = 0
    done = 0.0
    done_before = 0.0
    while True:
        run.temperature = regret * _between(_TEMPERATURES, done)
        run.stiffness = regret / load**2 * _between(_STIFFNESSES, done)
        run.softness = 1 / (2 * run.stiffness)
        odds_over = _between((_FIRST_SHARE_OVER, _LAST_COUNT_OVER / len(state.stations)), done)
        _review(state, odds_over, min(max(_PENALTY_STEP, _PENALTY_POWER * (done - done_before)), 1.0))
        if done >= (1 if run.best_cost < math.inf else _OVERTIME) or state.signal[0] >= 1:
            return
        if reviews % _REVIEWS_A_LISTING == 0:
            _list_options(state)
        reviews += 1
        for _ in range(run.pairs):
            try_exchange(state)
        for index in range(_RELOCATIONS_A_STATION * len(state.stations)):
            _try_relocation(state, index // _RELOCATIONS_A_STATION)
        done_before = done
        done = run.work / work
