"""What a plan is made of. Costs are coefficients on these quantities, and limits are ranges on their totals.

Three sorts differ in what they depend on:

    built      a station's site and design          BUILD_QUANTITIES
    queued     also the visits that come to it      `queue_quantities`
    travelled  who goes where                       `trip_quantities`

The solvers take every built quantity as a column of numbers, so a new one is a line in BUILD_QUANTITIES.
"""

from collections.abc import Callable

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, exceeds, times
from evplanner.model.equipment import Designs
from evplanner.model.study import Study
from evplanner.scoring.choice import as_priced
from evplanner.scoring.flows import Flows
from evplanner.scoring.queue_model import DayQueues

BUILD_QUANTITIES: dict[str, Callable[[Study, Ints | int, Designs], Floats]] = {
    "stations": lambda study, rows, designs: np.ones(len(designs)),
    "investment": lambda study, rows, designs: study.investment(rows, designs),
    "kw": lambda study, rows, designs: designs.kw,
    "new_kw": lambda study, rows, designs: study.new_kw(rows, designs),
    "grants": lambda study, rows, designs: study.outlay(rows, designs) * study.sites.terms.subsidy[rows],
    "rent": lambda study, rows, designs: np.full(len(designs), study.sites.terms.rent[rows]),
    "charge_points": lambda study, rows, designs: designs.servers.astype(float),
    "socket_visits": lambda study, rows, designs: study.socket_visits(rows, designs),
}
"""How much each design brings at its row of Sites: counts, money, kW, rent a year and visits a day. None is below 0.

Of a site, a quantity may read only its `SiteTerms`: sites with equal terms are priced together.
"""

COVERED_VISITS = "covered_visits"
UNSERVED_VISITS = "unserved_visits"
DELIVERY_HOURS = "delivery_hours"
LEAST_COVERAGE = "least_coverage"
UNMET_VISITS = "unmet_visits"
"""Of a use with sockets: the visits a day for which no socket is free and in reach."""
SPENT = ("investment", "grants")
"""The built quantities that were paid at the prices of the year in which they rose."""


def build_quantities(study: Study, rows: Ints | int, designs: Designs) -> dict[str, Floats]:
    """Each of BUILD_QUANTITIES, with an entry for each design."""
    return {name: amount(study, rows, designs) for name, amount in BUILD_QUANTITIES.items()}


def queue_quantities(
    designs: Designs, queues: DayQueues, visits: Floats, diverted: Floats, trip_cost: Floats
) -> dict[str, Floats]:
    """A day at each station: visits served and lost, hours spent there, and the money of the trips that were in vain.

    `visits` a day come to it, of which `diverted` would have swapped, and their trips cost `trip_cost` together.
    """
    lost = visits * queues.lost
    return {
        "arriving_visits": visits,
        "served_visits": visits - lost,
        "lost_visits": lost,
        "wait_hours": times(visits, queues.wait),
        "served_wait_hours": times(visits - lost, queues.wait),
        "service_hours": visits * designs.service_hours,
        "lost_trip_cost": times(queues.lost, trip_cost),
        "diverted_hours": times(diverted, queues.wait + designs.service_hours),
    }


def trip_quantities(study: Study, flows: Flows) -> dict[str, float]:
    """A day's visits, and their totals of `of_each_trip`."""
    each = of_each_trip(study, flows.point, flows.trips.km, flows.trips.hours)
    totals = {name: float((flows.visits * amounts).sum()) for name, amounts in each.items()}
    return {"all_visits": study.total_visits, **totals}


def of_each_trip(study: Study, points: Ints, km: Floats, hours: Floats) -> dict[str, Floats]:
    """What one visit adds that makes each of these trips from these demand points: hours and km, and if it is covered.

    Under choice a trip beyond reach is priced as a shorter one, and `nearest_km` is its true length.
    """
    quantities = {"travel_hours": hours, "travel_km": km, COVERED_VISITS: is_covered(study, points, km).astype(float)}
    if not study.by_choice:
        return quantities | {"out_of_reach_visits": np.isinf(hours).astype(float)}
    quantities["travel_km"], quantities["travel_hours"] = as_priced(study, km, hours)
    return quantities | {"nearest_km": km, "out_of_reach_visits": np.where(study.attraction.in_reach(hours), 0.0, 1.0)}


def is_covered(study: Study, points: Ints, km: Floats) -> Bools:
    """Whether each trip is within the cover radius of its demand point. The two arrays broadcast."""
    return ~exceeds(km, study.cover_km[points])
