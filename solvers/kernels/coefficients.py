"""The part of an objective that kernels work out for themselves, since it depends on who goes where."""

import math
from typing import NamedTuple


class Coefficients(NamedTuple):
    """The objective's rise for one more unit a day of each quantity. The names are those of `scoring.quantities`.

    What is built has no field here: kernels get its cost ready-made for each option.
    """

    utilisation: float = 0.0
    """For one unit of one station's utilisation."""
    travel_hours: float = 0.0
    travel_km: float = 0.0
    uncovered_visits: float = 0.0
    wait_hours: float = 0.0
    service_hours: float = 0.0
    lost_visits: float = 0.0
    lost_trip_cost: float = 0.0
    diverted_hours: float = 0.0
    max_km: float = math.inf
    """No coefficient: a longer trip is a violation."""


TRAFFIC_QUANTITIES = Coefficients._fields[: Coefficients._fields.index("max_km")]
