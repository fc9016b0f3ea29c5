"""What the kernels read, and the room in which they work."""

from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from solvers.problem.kernels.limits import Limits
from solvers.problem.kernels.sizing import Pricing
from solvers.runtime.kernels.jit import Records, record

CHARGE, SWAP = range(2)

SUMS = record(worst_distance=float, peak_wait=float, shortfall=float)
"""Of one plan: its two maxima in km and minutes, and how far it is from feasible."""

STATION = record(
    spot=np.int64,
    kind=np.int64,
    wanted_option=np.int64,  # by its genes, or -1
    option=np.int64,
    service=np.int64,
    room=float,  # this and the next three are visits a day
    sent=float,  # before any swap vehicle is diverted
    load=float,
    diverted=float,
    trip_cost=float,
    stay=float,  # hours of waiting and charging
    link=float,  # km to the spanning tree, while that is built
)


class Distances(NamedTuple):
    """Of the spots that a population may build on, in the order that settles ties."""

    km: Floats
    """By spot and demand point, like `hours`."""
    hours: Floats
    apart: Floats
    """The km to the other spots. Spots come in blocks as long as a row, and a plan keeps to one block."""
    existing: Bools


class Rules(NamedTuple):
    """The count of stations, the limits in km, and the prices of a trip. A limit that is off is 0 or infinite."""

    fewest: float
    most: float
    max_km: float
    min_spacing: float
    max_spacing: float
    link_km: float
    hour_price: float
    km_price: float
    reach_hours: float
    reach_km: float
    directed: bool
    has_swap_demand: bool
    sized_by_cost: bool


class State(NamedTuple):
    """The study, and the one plan that is being scored."""

    distances: Distances
    rules: Rules
    pricing: Pricing
    limits: Limits
    kind_room: Floats
    """The most visits a day for each kind."""
    best_at: Any
    """The best option by kind and cell edge, filled as it is needed. -1 is not yet known."""
    visits: Floats
    """By service and demand point, like `station_of`."""
    station_of: Ints
    cover_km: Floats
    diversion: Floats
    soonest: Floats
    stations: Records
    totals: Floats
    """For each of `limits.rows`."""
    covered: Floats
    """For each of `limits.least_covered`."""
