"""Adding sockets where they serve most for the money. Visits that are served are never moved."""

import math
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.runtime.kernels.jit import Records, as_int, kernel, record, step

_THRESHOLD_FALL = 0.99
"""Each pass takes the steps that are within this share of the best, which spares a heap."""
_LEAST_COST = 1e-9

STEP = record(site=np.int64, option=np.int64, served=float, spent=float)
"""A site gets an option, after which so many more visits are served, and so much more is spent, than at the start."""


class Filling(NamedTuple):
    """The places are the sites, and then the rivals."""

    start: Ints
    point: Any
    """These two are as in `SocketReach`."""
    left: Floats
    """The visits of each client that are still unserved."""
    first_option: Ints
    end_option: Ints
    """For each site."""
    option_visits: Floats
    option_cost: Floats
    visits: Floats
    """What each place can serve as it stands."""
    cost: Floats
    """What each site costs as it stands."""
    worth: Floats
    """For each site, visits for the money that its next step cannot beat."""


@step
def _wanted(filling: Filling, place: int) -> float:
    total = 0.0
    for entry in range(filling.start[place], filling.start[place + 1]):
        total += filling.left[filling.point[entry]]
    return total


@step
def _serve(filling: Filling, place: int, most: float) -> float:
    wanted = _wanted(filling, place)
    served = min(wanted, most)
    for entry in range(filling.start[place], filling.start[place + 1] if served > 0 else 0):
        filling.left[filling.point[entry]] *= 1 - served / wanted
    return served


@step
def _best_option(filling: Filling, site: int) -> int:
    wanted = _wanted(filling, site)
    best = as_int(-1)
    filling.worth[site] = 0.0
    for option in range(filling.first_option[site], filling.end_option[site]):
        gain = min(wanted, filling.option_visits[option] - filling.visits[site])
        worth = gain / max(filling.option_cost[option] - filling.cost[site], _LEAST_COST)
        if worth > filling.worth[site]:
            best = option
            filling.worth[site] = worth
    return best


@kernel
def fill(filling: Filling, steps: Records) -> int:
    """Serve at what stands, and then take steps until none gains or `steps` is full. Returns how many were taken."""
    for place in range(len(filling.visits)):
        _serve(filling, place, filling.visits[place])
    count = 0
    served = spent = 0.0
    threshold = math.inf
    while threshold > 0:
        highest = 0.0
        for site in range(len(filling.worth)):
            while filling.worth[site] >= threshold and count < len(steps):
                option = _best_option(filling, site)
                if filling.worth[site] >= threshold:
                    served += _serve(filling, site, filling.option_visits[option] - filling.visits[site])
                    spent += filling.option_cost[option] - filling.cost[site]
                    filling.visits[site] = filling.option_visits[option]
                    filling.cost[site] = filling.option_cost[option]
                    steps[count].site = site
                    steps[count].option = option
                    steps[count].served = served
                    steps[count].spent = spent
                    count += 1
            highest = max(highest, filling.worth[site])
        threshold = _THRESHOLD_FALL * highest if count < len(steps) else 0.0
    return count
