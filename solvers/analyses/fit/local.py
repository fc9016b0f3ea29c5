"""The local factor: what stations nearby sold over what the model gives them, shrunk towards 1."""

import numpy as np
from scipy.spatial.distance import cdist

from evplanner.arrays import TINY, Floats
from evplanner.model.travel import blocks

_SHRINKAGE = 2.0
"""So many mean stations that sell just as modelled are counted in, wherever the place is."""
_NEIGHBOURS = (2, 8)
_LEAST_KM = 0.05


def local_ranges(places: Floats) -> list[float]:
    """Return the ranges that are worth trying, in km: those within which a station has a few others."""
    apart = np.sort(cdist(places, places), axis=1)
    return [max(float(np.median(apart[:, min(count, len(places) - 1)])), _LEAST_KM) for count in _NEIGHBOURS]


def local_factors(places: Floats, stations: Floats, observed: Floats, fitted: Floats, km: float) -> Floats:
    """Return the factor at each place. Places and stations are in km, and a station counts half at `km` away."""
    factors = np.ones(len(places))
    # A large station's luck says no more about its neighbours than a mean one's does.
    scale = np.maximum(fitted, observed.mean() + TINY)
    for block in blocks(np.arange(len(places)), len(stations)):
        nearness = np.exp2(-cdist(places[block], stations, "sqeuclidean") / km**2)
        factors[block] = (nearness @ (observed / scale) + _SHRINKAGE) / (nearness @ (fitted / scale) + _SHRINKAGE)
    return factors
