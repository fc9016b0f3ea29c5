"""Fitting a model to some stations' records, and keeping only the parts that help on stations left out.

The fit is by Poisson deviance, which keeps the total right, under weak priors. Nothing here sees the records of any
station but those that it is given, so it can itself be tested on others.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, least_squares

from evplanner.arrays import Bools, Floats, Ints
from solvers.analyses.fit.folds import Folds, folds_of
from solvers.analyses.fit.local import local_factors, local_ranges
from solvers.analyses.fit.models import (
    HALVING,
    HALVING_MINUTES,
    LEVEL,
    NO_WEIGHT,
    PASSING,
    REMOTE,
    SIZE_WEIGHT,
    SIZE_WEIGHTS,
    Market,
    Model,
)

_MOST_LOG_LEVEL = math.log(1e6)
_FLOOR = 1e-4
"""Of the mean station's visits. It is added to records and forecasts alike, since either may be 0."""
_STEP = 1e-5
_INSIDE = 0.02
"""A value so near a bound counts as at it."""
_MOST_STEPS = 15
_SETTLED = 1e-3
_SCORING_STEPS = 4
_WIDEST_LOG_SHIFT = 5.0
_USUAL_DISPERSION = 0.6
_LEAST_DISPERSION = 1e-6
_HELPS = 0.995
"""A part stays if the loss on stations left out is under this share of the loss without it."""
_CLEARLY_HELPS = 0.98
"""The same for a part that is picked from several, of which one is likely to help a little by luck."""
_ANCHORING_STEPS = 25
_WIDEST_FACTOR = 20.0


class Records(NamedTuple):
    """Some stations, by their index in a model, with the visits a day that they served."""

    stations: Ints
    visits: Floats
    kw: Floats
    places: Floats | None
    """In km, or None in a study with no coordinates."""

    def only(self, kept: Bools) -> "Records":
        """Return the records of some of the stations."""
        places = None if self.places is None else self.places[kept]
        return Records(self.stations[kept], self.visits[kept], self.kw[kept], places)

    @property
    def weights(self) -> Floats:
        """A large station's errors grow faster than Poisson's, so it counts for less than its deviance says."""
        return np.maximum(self.kw / (self.kw.mean() or 1), 1) ** -0.5

    def scaled(self, visits: Floats) -> Floats:
        """Return visits a day in units of the mean station's, and never as 0."""
        return visits / (self.visits.mean() or 1) + _FLOOR

    def misses(self, forecast: Floats) -> Floats:
        """Return the signed square root of each station's weighted deviance, from forecasts in visits a day."""
        real = self.scaled(self.visits)
        modelled = self.scaled(forecast)
        deviance = 2 * np.maximum(real * np.log(real / modelled) - real + modelled, 0)
        return np.sign(modelled - real) * np.sqrt(self.weights * deviance)


@dataclass(frozen=True, eq=False)
class Estimate:
    """A model with its values. The arrays of stations are in the order of `records`."""

    model: Model
    records: Records
    values: Floats
    free: Bools
    """Which of the values were fitted."""
    fitted: Floats
    """Visits a day, with no local factor."""
    refitted: Floats
    """By fold and station, the same from a fit to the stations outside that fold."""
    folds: Folds
    dispersion: float
    """The deviance of a mean station."""
    local_km: float = 0.0
    """The range over which the local factor is smoothed, or 0 where there is none."""

    @cached_property
    def left_out(self) -> Floats:
        """By kind of fold and station, its forecast in visits a day when it was left out."""
        _, visits, _, places = self.records
        forecasts = self.refitted.copy()
        if self.local_km and places is not None:
            for unseen, forecast in zip(self.folds.unseen, forecasts, strict=True):
                seen = places[~unseen], visits[~unseen], forecast[~unseen]
                forecast[unseen] *= local_factors(places[unseen], *seen, self.local_km)
        return self.folds.gathered(forecasts)

    @property
    def loss(self) -> float:
        """The deviance on stations left out."""
        return float(np.square(self.records.misses(self.left_out)).sum())

    def beats(self, other: "Estimate") -> bool:
        """Return whether it forecasts stations left out better than another estimate does."""
        return self.loss < _HELPS * other.loss

    def clearly_beats(self, other: "Estimate") -> bool:
        """Return whether it does so by a margin, and in the plain sum of its misses too."""
        ours, theirs = (np.abs(each.left_out - self.records.visits).sum() for each in (self, other))
        return self.loss < _CLEARLY_HELPS * other.loss and ours < theirs

    def factors_at(self, places: Floats) -> Floats:
        """Return the local factor at these places, which are in km."""
        if not self.local_km or self.records.places is None:
            return np.ones(len(places))
        return local_factors(places, self.records.places, self.records.visits, self.fitted, self.local_km)

    def forecast(self, factors: Floats | None = None) -> Floats:
        """Return the visits a day that each of the model's stations serves, with these factors on its appeal."""
        loads = self.model.loads(self.values[:, None], factors)
        return self.model.served(loads, np.arange(len(loads)))[:, 0]

    def anchored(self, factors: Floats) -> tuple["Estimate", Floats]:
        """Change the factors of the model's stations so that each of `records` serves what it really did.

        Returns them, after the estimate at the level of demand that goes with them.
        """
        model = self.model
        records = self.records
        if not isinstance(model, Market):
            return self, factors
        stations = records.stations
        wanted = records.scaled(model.loads_to_serve(records.visits, stations))
        own = factors[stations]
        factors = factors.copy()
        values = self.values.copy()
        for _ in range(_ANCHORING_STEPS):
            loads = records.scaled(model.loads(values[:, None], factors)[stations, 0])
            factors[stations] = np.clip(factors[stations] * wanted / loads, own / _WIDEST_FACTOR, own * _WIDEST_FACTOR)
            # The market grows by what these stations gain, so that the forecast at any other stays as it is.
            gained = (wanted - loads)[np.abs(np.log(factors[stations] / own)) < math.log(_WIDEST_FACTOR) - _STEP].sum()
            values[LEVEL] += math.log1p(gained / records.scaled(model.study.total_visits * np.exp(values[LEVEL])))
        return replace(self, values=values), factors


class Priors(NamedTuple):
    """For each of a model's values: where it is expected, its standard deviation, and its bounds."""

    mean: Floats
    spread: Floats
    low: Floats
    high: Floats


def priors_of(model: Model) -> Priors:
    """Return what is believed before any record is seen. In five cities, `passing_share` was from 0.3 to 1."""
    table = np.array([[0.0, np.inf, -_MOST_LOG_LEVEL, _MOST_LOG_LEVEL]] * len(model.start))
    if isinstance(model, Market):
        table[SIZE_WEIGHT] = model.start[SIZE_WEIGHT], 0.4, 0, SIZE_WEIGHTS[-1]
        table[PASSING] = 0.65, 0.35, 0, 1
        table[HALVING] = model.start[HALVING], 0.7, math.log(HALVING_MINUTES[-1]), math.log(HALVING_MINUTES[0])
        table[REMOTE] = model.start[REMOTE], 1.5, model.most_remote, model.start[REMOTE]
        table[model.pulls] = 0, 1, -5, 5
        table[model.weights] = -1, 1.5, NO_WEIGHT, -NO_WEIGHT / 2
    return Priors(*table.T)


class Fitter:
    """Fits to one set of records. `goes_on` is called after each fit, and may raise an error to stop the work."""

    def __init__(self, records: Records, goes_on: Callable[[], None]) -> None:
        self._records = records
        self._goes_on = goes_on
        self._folds = folds_of(len(records.stations), records.places)

    def best(self, own: Model, market: Market | None, is_local: bool) -> Estimate:
        """Return the simplest fit that no other beats on stations left out.

        That is the study's `own` model at another level, unless there is a `market` to fit. `is_local` allows a local
        factor.
        """
        best = self._fit(own, own.start, [LEVEL])
        if market is None:
            return best
        for other in (self._fit(market, market.by_power, [LEVEL]), self._pruned(market)):
            best = other if other.beats(best) else best
        places = self._records.places
        if not is_local or places is None or not isinstance(best.model, Market):
            return best
        local = min((replace(best, local_km=km) for km in local_ranges(places)), key=lambda each: each.loss)
        return local if local.clearly_beats(best) else best

    def by_size(self, market: Market) -> Estimate:
        """Return the fit in which all visits pass, so that only a station's chargers count."""
        return self._fit(market, market.by_power, [LEVEL, SIZE_WEIGHT, *market.pulls])

    def _pruned(self, market: Market) -> Estimate:
        """Fit every setting and try to do without each, the least likely first. Then try each further column."""
        priors = priors_of(market)
        values = priors.mean.copy()
        values[market.weights] = NO_WEIGHT
        best = self._fit(market, values, np.setdiff1d(np.flatnonzero(priors.high > priors.low + _STEP), market.weights))
        for part in ([HALVING], [REMOTE], [SIZE_WEIGHT], market.pulls, [PASSING]):
            if best.free[part].any():
                without = self._varied(best, part, market.start, np.setdiff1d(np.flatnonzero(best.free), part))
                best = best if best.beats(without) else without
        for column in market.weights:
            # What seemed to be passing trade may follow the column.
            with_it = self._varied(
                best, [column], priors.mean, np.union1d(np.flatnonzero(best.free), [column, PASSING])
            )
            best = with_it if with_it.clearly_beats(best) else best
        return best

    def _varied(self, estimate: Estimate, part: list[int], start: Floats, places: Ints) -> Estimate:
        values = estimate.values.copy()
        values[part] = start[part]
        return self._fit(estimate.model, values, places, estimate.dispersion)

    def _fit(
        self, model: Model, values: Floats, places: Ints | list[int], dispersion: float = _USUAL_DISPERSION
    ) -> Estimate:
        """Of the values at these places. The priors count for less as the records turn out closer to the model."""
        records = self._records
        free = np.isin(np.arange(len(values)), places)
        values = self._levelled(model, values)
        while True:
            if len(places) > 1:
                values = self._levelled(model, self._solved(model, values, free, dispersion))
            fitted, slopes = self._with_slopes(model, values, free)
            assumed = dispersion
            deviance = float(np.square(records.misses(fitted)).sum())
            dispersion = max(deviance / max(len(fitted) - len(places), 1), _LEAST_DISPERSION)
            if dispersion > assumed / 2 or len(places) == 1:
                break
        self._goes_on()
        found = Estimate(model, records, values, free, fitted, np.zeros(0), self._folds, dispersion)
        return replace(found, refitted=np.array([_refitted(found, slopes, ~each) for each in self._folds.unseen]))

    def _levelled(self, model: Model, values: Floats) -> Floats:
        """The values with the level of demand at which the stations together serve what they really did."""
        stations, visits, *_ = self._records
        values = np.append(0.0, values[1:])
        loads = model.loads(values[:, None])[stations]

        def excess(level: float) -> float:
            at_level = loads * math.exp(level) if model.is_linear else model.loads(np.array([[level]]))[stations]
            return float(model.served(at_level, stations).sum() - visits.sum())

        if excess(-_MOST_LOG_LEVEL) < 0 < excess(_MOST_LOG_LEVEL):
            values[LEVEL] = brentq(excess, -_MOST_LOG_LEVEL, _MOST_LOG_LEVEL, xtol=1e-6)
        elif loads.any() and visits.any():
            # The records are beyond what the stations can serve. At least so many visits come.
            values[LEVEL] = math.log(visits.sum() / loads.sum())
        return values

    def _with_slopes(self, model: Model, values: Floats, free: Bools) -> tuple[Floats, Floats]:
        """Each station's visits a day, and their slopes by station and free value."""
        stations = self._records.stations
        steps = np.where(values + _STEP > priors_of(model).high, -_STEP, _STEP)
        sets = np.column_stack([values, values[:, None] + np.diag(steps)[:, free]])
        served = model.served(model.loads(sets)[stations], stations)
        return served[:, 0], (served[:, 1:] - served[:, :1]) / steps[free]

    def _solved(self, model: Model, values: Floats, free: Bools, dispersion: float) -> Floats:
        records = self._records
        mean, spread, low, high = (each[free] for each in priors_of(model))
        stiffness = math.sqrt(dispersion) / spread
        values = values.copy()
        slopes = np.zeros(0)

        def misses(tried: Floats) -> Floats:
            nonlocal slopes
            values[free] = tried
            forecast, by_value = self._with_slopes(model, values, free)
            found = records.misses(forecast)
            # The deviance's square root has this slope, and near the record that of Pearson's residual.
            real = records.scaled(records.visits)
            modelled = records.scaled(forecast)
            near = np.sqrt(records.weights / modelled)
            rise = np.divide(records.weights * (1 - real / modelled), found, out=near, where=np.abs(found) > _STEP)
            slopes = by_value * (rise / (records.visits.mean() or 1))[:, None]
            return np.append(found, stiffness * (tried - mean))

        # From a bound, the first steps would be so short that the fit seemed settled.
        inside = np.minimum(_INSIDE, (high - low) / 2)
        values[free] = least_squares(
            misses,
            np.clip(values[free], low + inside, high - inside),
            lambda _: np.vstack([slopes, np.diag(stiffness)]),
            (low, high),
            ftol=_SETTLED,
            max_nfev=_MOST_STEPS,
        ).x
        return values


def _refitted(estimate: Estimate, slopes: Floats, seen: Bools) -> Floats:
    """The forecasts from a fit to fewer stations, by Fisher's scoring. Their logarithms are taken as linear."""
    records = estimate.records
    mean, spread, low, high = (each[estimate.free] for each in priors_of(estimate.model))
    weights = records.weights * seen
    start = records.scaled(estimate.fitted)
    by_value = slopes / ((records.visits.mean() or 1) * start[:, None])
    stiffness = estimate.dispersion / spread**2
    values = first = estimate.values[estimate.free]
    growth = np.ones(len(start))
    for _ in range(_SCORING_STEPS):
        slope = (weights * (records.scaled(records.visits) - start * growth)) @ by_value - stiffness * (values - mean)
        moves = np.where(slope < 0, values > low + _INSIDE, values < high - _INSIDE)
        curvature = (by_value.T * (weights * start * growth)) @ by_value + np.diag(stiffness)
        step = np.linalg.lstsq(curvature * np.outer(moves, moves), slope * moves)[0]
        values = np.clip(values + step, low, high)
        growth = np.exp(np.clip(by_value @ (values - first), -_WIDEST_LOG_SHIFT, _WIDEST_LOG_SHIFT))
    return estimate.fitted * growth
