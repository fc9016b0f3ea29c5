"""The quantities of many plans in one call. A test holds every figure that follows against the evaluator's."""

import math
from typing import Any

from evplanner.arrays import TOLERANCE, Floats, Ints
from solvers.problem.kernels.costs import relative_excess, station_amounts, trip_amounts
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY
from solvers.problem.kernels.queues import day_queue, peak_wait
from solvers.published.population.kernels.loads import divert, send_drivers
from solvers.published.population.kernels.sizing import add_up_totals, grow_to_carry, size_afresh
from solvers.published.population.kernels.state import CHARGE, SWAP, State
from solvers.runtime.kernels.by_reference import by_reference
from solvers.runtime.kernels.jit import NONE, Records, as_int, hot_step, kernel, step

_REGROWTHS = 4
# A station that is only just too full must still count as infeasible.
_LEAST_OVERLOAD = 0.001


@hot_step
def _over(value: float, limit: float) -> float:
    return 1 - limit / value if value > limit * (1 + TOLERANCE) else 0.0


@step
def _add_trips(state: Any, service: int, sums: Any, traffic: Floats) -> None:
    rules = state.rules
    for point in range(len(state.diversion)):
        diverted = state.diversion[point] * state.visits[SWAP, point]
        visits = state.visits[service, point] + (diverted if service == CHARGE else -diverted)
        at = state.station_of[service, point]
        if visits <= 0:
            continue
        if at == NONE:
            sums.shortfall += 1
            continue
        station = state.stations[at]
        km = state.distances.km[station.spot, point]
        hours = state.distances.hours[station.spot, point]
        amounts = trip_amounts(rules, km, hours, state.cover_km[point])
        for column in range(len(amounts)):
            traffic[FIRST_TRIP_QUANTITY + column] += visits * amounts[column]
        sums.worst_distance = max(sums.worst_distance, km)
        sums.shortfall += 1 - rules.max_km / km if km > rules.max_km else 0.0
        station.trip_cost += visits * (rules.hour_price * hours + rules.km_price * km)
        station.diverted += diverted if service == CHARGE else 0.0
        for row in range(len(state.covered)):
            if km <= state.cover_km[point] and state.limits.point_member[point, row]:
                state.covered[row] += visits


@step
def _add_stations(state: Any, count: int, sums: Any, traffic: Floats) -> None:
    designs = state.pricing.designs
    for at in range(count):
        station = state.stations[at]
        option = designs.options[station.option]
        design = designs.designs[option.design]
        load = max(station.load, 0.0)
        sums.shortfall += _over(designs.kinds[station.kind].least_load, load)
        queue = (0.0, 0.0)
        if load > option.most_load:
            # Its queue may be endless, and selection needs finite figures.
            sums.shortfall += 1 + _LEAST_OVERLOAD - option.most_load / load
        else:
            queue = day_queue(designs.queue, design, load)
            sums.peak_wait = max(sums.peak_wait, 60 * peak_wait(designs.queue, design, load))
        amounts = station_amounts(designs, station.option, load, queue, station.trip_cost, station.diverted)
        for column in range(FIRST_TRIP_QUANTITY):
            traffic[column] += amounts[column]


@hot_step
def _both_ways(distances: Any, one: int, other: int) -> tuple[float, float]:
    width = distances.apart.shape[1]
    first = one - one % width
    return distances.apart[one, other - first], distances.apart[other, one - first]


@step
def _add_spacing(state: Any, count: int, sums: Any) -> None:
    distances = state.distances
    stations = state.stations
    for at in range(count):
        spot = stations[at].spot
        nearest = math.inf
        for other in range(count):
            if other != at:
                there, back = _both_ways(distances, spot, stations[other].spot)
                nearest = min(nearest, max(there, back))
                if other > at and not (distances.existing[spot] and distances.existing[stations[other].spot]):
                    sums.shortfall += _over(state.rules.min_spacing, min(there, back))
        sums.shortfall += 0.0 if distances.existing[spot] else _over(nearest, state.rules.max_spacing)


@step
def _add_gaps(state: Any, count: int, sums: Any) -> None:
    """For each link beyond the range in Prim's tree. A station that has joined the tree has a link of -1."""
    stations = state.stations
    for at in range(count):
        stations[at].link = math.inf
    joined = as_int(0)
    for _ in range(count - 1):
        stations[joined].link = -1.0
        following = NONE
        for other in range(count):
            if stations[other].link >= 0:
                there, back = _both_ways(state.distances, stations[joined].spot, stations[other].spot)
                stations[other].link = min(stations[other].link, max(there, back))
                if following == NONE or stations[other].link < stations[following].link:
                    following = other
        sums.shortfall += _over(stations[following].link, state.rules.link_km)
        joined = following


@step
def _add_limits_on_totals(state: Any, count: int, sums: Any) -> None:
    sums.shortfall += _over(float(count), state.rules.most) + _over(state.rules.fewest, float(count))
    add_up_totals(state, count)
    for row in range(len(state.totals)):
        sums.shortfall += relative_excess(state.totals[row], state.limits.rows[row].most)
    for row in range(len(state.covered)):
        sums.shortfall += _over(state.limits.least_covered[row], state.covered[row])


@step
def _score(state: Any, count: int, sums: Any, traffic: Floats) -> None:
    services = 1 + state.rules.has_swap_demand
    for service in range(services - 1, -1, -1):
        send_drivers(state, count, service)
    size_afresh(state, count)
    if state.rules.has_swap_demand:
        # Diversion depends on the designs, and they on it: size twice, and from then on only grow.
        divert(state, count)
        size_afresh(state, count)
        divert(state, count)
        for _ in range(_REGROWTHS):
            if grow_to_carry(state, count):
                divert(state, count)
    for row in range(len(state.covered)):
        state.covered[row] = 0.0
    for service in range(services):
        _add_trips(state, service, sums, traffic)
    _add_stations(state, count, sums, traffic)
    if count > 1 and state.distances.apart.shape[1]:
        _add_spacing(state, count, sums)
        if state.rules.link_km < math.inf:
            _add_gaps(state, count, sums)
    _add_limits_on_totals(state, count, sums)


@kernel
def score_plans(
    whole: State, starts: Ints, spots: Ints, kinds: Ints, wanted: Ints, sums: Records, built: Floats, traffic: Floats
) -> None:
    """Plan p has the stations from `starts[p]` to `starts[p + 1]`. The state is left as the last plan made it.

    The last three come in as zeros. `built` and `traffic` get each plan's total of each such quantity.
    """
    state = by_reference(whole)
    for plan in range(len(sums)):
        count = starts[plan + 1] - starts[plan]
        for at in range(count):
            station = state.stations[at]
            station.spot = spots[starts[plan] + at]
            station.kind = kinds[starts[plan] + at]
            station.wanted_option = wanted[starts[plan] + at]
            option = state.pricing.designs.options[
                max(station.wanted_option, state.pricing.designs.kinds[station.kind].start)
            ]
            station.service = option.service
            is_free = station.wanted_option == NONE
            station.room = state.kind_room[station.kind] if is_free else option.most_load
            station.sent = station.load = station.diverted = station.trip_cost = 0.0
        _score(state, count, sums[plan], traffic[plan])
        for quantity in range(built.shape[1]):
            for at in range(count):
                built[plan, quantity] += state.limits.built[quantity, state.stations[at].option]
