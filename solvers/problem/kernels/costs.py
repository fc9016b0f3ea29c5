"""What one station and one trip add to a plan's quantities, and what that costs at given prices.

This is the compiled twin of `evplanner.scoring.quantities`. `prices` has an entry for each of TRAFFIC_QUANTITIES.
What is built has none: kernels get its cost ready-made for each option. Loads are in visits a day.
"""

from typing import Any

from evplanner.arrays import Floats
from solvers.problem.kernels.designs import Designs
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY, HOURS, KM, NEAREST_KM, OUT_OF_REACH, UNCOVERED
from solvers.runtime.kernels.jit import hot_step

STRANDED_VIOLATION = 4.0
"""The violation of a client that must have a station and has none."""
# A violation starts above 0 where its limit is only just broken, so that mending it always pays.
_LEAST_TRIP_VIOLATION = 0.5


@hot_step
def station_amounts(
    designs: Designs, index: int, load: float, queue: tuple[float, float], trip_cost: float, diverted: float
) -> tuple[float, ...]:
    """Return a day's STATION_QUANTITIES at a station with the option `index`.

    `queue` is its mean wait in hours and its share turned away. Its visits' trips cost `trip_cost` together, and
    `diverted` of them come from another class of demand.
    """
    wait, lost = queue
    option = designs.options[index]
    service_hours = designs.designs[option.design].service_hours
    return (
        load,
        load * lost,
        load * wait,
        load * wait * (1 - lost),
        load * service_hours,
        load * option.utilisation_a_visit,
        trip_cost * lost,
        diverted * (wait + service_hours),
    )


@hot_step
def station_cost(prices: Floats, amounts: tuple[float, ...]) -> float:
    """Return what a station's `station_amounts` cost."""
    cost = 0.0
    for column in range(FIRST_TRIP_QUANTITY):
        cost += prices[column] * amounts[column]
    return cost


@hot_step
def trip_amounts(rules: Any, km: float, hours: float, cover_km: float) -> tuple[float, ...]:
    """Return the TRIP_QUANTITIES of one visit. A trip beyond `rules.reach_hours` is priced as one of that length."""
    uncovered = 1.0 if km > cover_km else 0.0
    if hours > rules.reach_hours:
        return rules.reach_hours, rules.reach_km, 1.0 * km, uncovered, 1.0
    return 1.0 * hours, 1.0 * km, 1.0 * km, uncovered, 0.0


@hot_step
def trip_price(prices: Floats, rules: Any, entry: Any, cover_km: float) -> float:
    """Return what one visit a day costs on the trip of a list's entry."""
    hours, km, nearest_km, uncovered, out_of_reach = trip_amounts(rules, entry.km, entry.hours, cover_km)
    travel = prices[HOURS] * hours + prices[KM] * km
    return travel + (
        prices[NEAREST_KM] * nearest_km + prices[UNCOVERED] * uncovered + prices[OUT_OF_REACH] * out_of_reach
    )


@hot_step
def trip_violation(km: float, max_km: float) -> float:
    """Return how badly a trip breaks the limit on its length: 0 if it holds, and about 1 if it is far too long."""
    return 1 + _LEAST_TRIP_VIOLATION - max_km / km if km > max_km else 0.0


@hot_step
def relative_excess(total: float, most: float) -> float:
    """Return by what share a total is over its limit, or 0. Both may be below 0."""
    return (total - most) / max(abs(total), abs(most)) if total > most else 0.0
