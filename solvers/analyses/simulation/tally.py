"""What a simulated station's visits add up to, with 95% confidence intervals by the method of batch means."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from evplanner.arrays import Floats
from evplanner.model.study import HOURS
from solvers.analyses.simulation.kernels.station import Visits

WARM_UP_DAYS = 3
"""They are simulated first and not counted, since a station starts empty."""
_MOST_BATCHES = 20
_MONTH_DAYS = 30
_QUARTERS = 4
_LONG_WAIT = 0.95
_UPPER_TAIL = 0.975


class Estimate(NamedTuple):
    """A figure, and half the width of its interval. Either is None where the run is too short to give it."""

    value: float | None
    margin: float | None


def _margin(batches: Floats) -> float | None:
    if len(batches) < 2:
        return None
    return float(stdtrit(len(batches) - 1, _UPPER_TAIL) * batches.std(ddof=1) / math.sqrt(len(batches)))


def ratio(totals: Floats, counts: Floats) -> Estimate:
    """The one sum over the other, from each batch's part of them."""
    if not counts.any():
        return Estimate(None, None)
    value = float(totals.sum() / counts.sum())
    return Estimate(value, _margin((totals - value * counts) / counts.mean()))


@dataclass(frozen=True, eq=False)
class Tally:
    """The sums are by batch of days and hour of arrival. Tallies of stations add up to that of a plan."""

    arrived: Floats
    served: Floats
    wait_minutes: Floats
    kw: Floats
    """The mean power in each quarter of an hour."""

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(mine + theirs for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def mean_wait(self) -> Estimate:
        """In minutes, of the drivers who stay."""
        return ratio(self.wait_minutes.sum(axis=1), self.served.sum(axis=1))

    def wait_in(self, hour: int) -> Estimate:
        """The same, of those who come in this hour of the day."""
        return ratio(self.wait_minutes[:, hour], self.served[:, hour])

    @property
    def lost_share(self) -> Estimate:
        """Of the drivers who come, those who are turned away."""
        return ratio((self.arrived - self.served).sum(axis=1), self.arrived.sum(axis=1))

    @property
    def peak_kw(self) -> Estimate:
        """A month's highest quarter of an hour, as the grid bills it: the mean over the months."""
        months = max(len(self.kw) // (_MONTH_DAYS * HOURS * _QUARTERS), 1)
        peaks = np.array([month.max() for month in np.array_split(self.kw, months)])
        return Estimate(float(peaks.mean()), _margin(peaks))


def tally_of(visits: Visits, start: Floats, end: Floats, days: int) -> tuple[Tally, Estimate]:
    """Of the `days` after the warm-up. With it comes the wait that 95% of those who stay are within, in minutes."""
    batches = min(days, _MOST_BATCHES)
    first = int(np.searchsorted(visits.arrival, WARM_UP_DAYS * HOURS))
    day, hour = np.divmod(visits.arrival[first:].astype(np.int64) - WARM_UP_DAYS * HOURS, HOURS)
    batch = day * batches // days
    waits = 60 * (start - visits.arrival)[first:]
    stays = ~np.isnan(waits)

    def summed(weights: np.ndarray | None) -> Floats:
        return np.bincount(batch * HOURS + hour, weights, batches * HOURS).reshape(batches, HOURS).astype(float)

    tally = Tally(summed(None), summed(stays), summed(np.where(stays, waits, 0)), _power(visits.kwh, start, end, days))
    return tally, _long_wait(waits[stays], batch[stays])


def _long_wait(waits: Floats, batch: np.ndarray) -> Estimate:
    if not len(waits):
        return Estimate(None, None)
    by_batch = np.split(waits, np.flatnonzero(np.diff(batch)) + 1)
    each = np.array([np.quantile(part, _LONG_WAIT) for part in by_batch])
    return Estimate(float(np.quantile(waits, _LONG_WAIT)), _margin(each))


def _power(kwh: Floats, start: Floats, end: Floats, days: int) -> Floats:
    """A visit takes its energy at an even rate."""
    lasts = end > start
    kw = kwh[lasts] / (end - start)[lasts]
    quarters = (WARM_UP_DAYS + days) * HOURS * _QUARTERS
    before, quarter = np.modf(np.minimum(_QUARTERS * np.concatenate([start[lasts], end[lasts]]), quarters))
    change = np.concatenate([kw, -kw])
    index = quarter.astype(np.int64)
    power = np.cumsum(np.bincount(index, change, quarters + 1)) - np.bincount(index, change * before, quarters + 1)
    return np.maximum(power[WARM_UP_DAYS * HOURS * _QUARTERS : quarters], 0.0)
