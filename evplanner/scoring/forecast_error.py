"""How far real sales may lie from a forecast.

Sales are the forecast times a factor with a mean of 1 and a gamma distribution. Each station has its own error, and
these partly cancel. The level of demand has one too, which all stations share.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats

HELD = 0.8
"""The share of outcomes that a range is meant to hold."""
_STATION_VARIANCE = 1 / 1.6
"""Of metered stations in five cities, eight in ten sold between 0.2 and 2 times their forecast."""
_LEVEL_VARIANCE = 1 / 9
"""Assumed: the level of demand lies between 0.6 and 1.45 times the study's, eight times in ten."""


class ForecastError(NamedTuple):
    """The factor by which sales differ from their forecast.

    Its cube root is taken as normal, after Wilson and Hilferty, which spares every command the loading of scipy.
    """

    variance: float

    @property
    def _cube_root(self) -> NormalDist:
        return NormalDist(1 - self.variance / 9, math.sqrt(self.variance) / 3)

    @property
    def ends(self) -> tuple[float, float]:
        """The low and the high factor, between which the share HELD of outcomes lie."""
        return self._cube_root.inv_cdf((1 - HELD) / 2) ** 3, self._cube_root.inv_cdf((1 + HELD) / 2) ** 3

    def chance_below(self, factor: float) -> float:
        """Return the chance that sales are less than this multiple of the forecast."""
        return self._cube_root.cdf(math.cbrt(factor)) if factor > 0 else 0.0


def forecast_error(sizes: Floats | None = None) -> ForecastError:
    """Return the error of the sales of stations of these sizes together, in any unit; or with None, of one station."""
    concentration = 1.0 if sizes is None or not sizes.any() else float(np.square(sizes).sum() / sizes.sum() ** 2)
    return ForecastError((1 + _STATION_VARIANCE * concentration) * (1 + _LEVEL_VARIANCE) - 1)


def within_capacity(factor: float, utilisation: Floats | float) -> Floats:
    """Return the factor on sales, lowered where the stations would then be more than full."""
    with np.errstate(divide="ignore"):
        return np.minimum(factor, np.fmax(1 / np.asarray(utilisation, dtype=float), 1))
