"""How far real sales may lie from a forecast.

Sales are the forecast times a factor with a mean of 1 and a gamma distribution. Each station has its own error, and
these partly cancel. The level of demand has one too, which all stations share.
"""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.schema.settings import Settings

HELD = 0.8
"""The share of outcomes that a range is meant to hold."""
ERROR_SETTINGS = ("station_error", "group_error", "level_error")
"""The standard deviations of the factor: at a lone station, at one among many, and of the level."""
_STATION_ERROR = math.sqrt(1 / 1.6)
"""Of metered stations in five cities, eight in ten sold between 0.2 and 2 times their forecast."""
_LEVEL_ERROR = 1 / 3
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


def forecast_error(settings: Settings) -> ForecastError:
    """Return the error of one station's sales."""
    return error_of_stations([settings], np.ones(1))


def error_of_stations(settings: Sequence[Settings], sizes: Floats) -> ForecastError:
    """Return the error of the sales of some stations together, from each one's settings and its size in any unit."""
    station, group, level = np.array([_deviations(each) for each in settings]).T
    shares = sizes / sizes.sum()
    own = np.square(shares) @ (group**2 + (station**2 - group**2) * np.square(shares).sum())
    return ForecastError(float((1 + own) * (1 + (shares @ level) ** 2) - 1))


def _deviations(settings: Settings) -> tuple[float, float, float]:
    station = _STATION_ERROR if settings.station_error is None else settings.station_error
    group = station if settings.group_error is None else settings.group_error
    return station, group, _LEVEL_ERROR if settings.level_error is None else settings.level_error


def within_capacity(factor: float, utilisation: Floats | float) -> Floats:
    """Return the factor on sales, lowered where the stations would then be more than full."""
    with np.errstate(divide="ignore"):
        return np.minimum(factor, np.fmax(1 / np.asarray(utilisation, dtype=float), 1))
