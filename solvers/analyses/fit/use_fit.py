"""The fit of one use, and its test on stations that it did not see."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TINY, Bools, Floats, Ints
from evplanner.errors import InputError
from evplanner.model.study import Study
from evplanner.schema.settings import SETTINGS
from evplanner.scoring.accounts import earning_visits
from evplanner.scoring.forecast_error import ERROR_SETTINGS, HELD, ForecastError, forecast_error
from evplanner.scoring.traffic import run_traffic
from evplanner.scoring.violation import of_its_use
from solvers.analyses.fit.estimate import Estimate, Fitter, Records
from solvers.analyses.fit.folds import random_folds
from solvers.analyses.fit.models import FixedShares, Market, Model, Sockets

FEWEST_TO_TEST = 3
"""With fewer stations, none can be left out to test the fit."""
FEWEST_FOR_PARTS = 10
"""With fewer, only the level of demand is fitted, and the ranges stay as they are."""
_FOLDS = 10
_FOLDS_OF_MANY = 5
_MANY_STATIONS = 150
_RIVALS_WORK = 0.3
"""The share of the progress that goes to measuring the rivals."""
_VARIANCES = np.geomspace(1e-4, SETTINGS["station_error"].high ** 2, 400)


def trial_folds(stations: int) -> Bools:
    """Return, by fold and station, whether the trial of a fit leaves it out."""
    return random_folds(stations, _FOLDS if stations < _MANY_STATIONS else _FOLDS_OF_MANY)


class Trial(NamedTuple):
    """Visits a day at each observed station, from fits that did not see it."""

    forecast: Floats
    low: Floats
    high: Floats
    """Eight records in ten should lie from `low` to `high`."""
    by_power: Floats
    """The plainest guess: the other stations' visits a kW, times its own kW."""
    by_size: Floats | None
    """From a fit of its chargers alone, wherever it stands. None where only the level is fitted."""
    estimates: list[Estimate]
    """One for each fold."""

    def share_held(self, observed: Floats) -> float:
        """Return the share of the stations whose records lie within their range."""
        return float(np.mean((self.low <= observed) & (observed <= self.high)))


@dataclass(frozen=True, eq=False)
class UseFit:
    """The arrays have visits a day, for each observed station."""

    estimate: Estimate
    """Of all the records."""
    rows: Ints
    """Of Sites."""
    as_it_is: Floats
    factors: Floats
    """For each row of Sites: its local factor, which at an observed station is its anchor."""
    trial: Trial | None
    """None with too few stations."""

    @property
    def study(self) -> Study:
        """The use's study, under the rule that was fitted but at its own values."""
        return self.estimate.model.study

    @property
    def observed(self) -> Floats:
        """What the stations really served."""
        return self.estimate.records.visits

    @property
    def fitted(self) -> Floats:
        """What they serve in the fitted study."""
        return self.estimate.forecast(self.factors[self.estimate.model.rows])[self.estimate.records.stations]

    @property
    def idle(self) -> dict[int, float]:
        """The forecast for each station that sold nothing, by its row of Sites. The fit did not see those."""
        rows = self.estimate.model.rows
        forecasts = zip(rows.tolist(), self.estimate.forecast(self.factors[rows]).tolist(), strict=True)
        return {row: visits for row, visits in forecasts if self.study.sites.observed.get(row) == 0}

    def error(self, modelled: Floats) -> float:
        """Return the share of the observed visits by which these figures miss."""
        return float(np.abs(modelled - self.observed).sum() / self.observed.sum())

    @property
    def errors(self) -> dict[str, float]:
        """The settings that give the ranges their width, as the trial shows them.

        There are none with too few stations, and none for sockets: a plan fills its new ones, which no record tests.
        """
        if self.trial is None or len(self.rows) < FEWEST_FOR_PARTS or self.study.has_sockets:
            return {}
        forecast = self.trial.forecast
        single = _error_that_holds(self.observed, forecast).variance
        in_groups = min(
            np.square(self.observed - forecast).sum() / max(np.square(forecast).sum(), TINY), _VARIANCES[-1]
        )
        # The level is as uncertain as the sum of the stations that it was fitted to.
        level = in_groups * np.square(forecast / max(forecast.sum(), TINY)).sum()
        level = min(level, single, SETTINGS["level_error"].high ** 2)
        variances = (1 + single) / (1 + level) - 1, in_groups, level
        return dict(zip(ERROR_SETTINGS, np.sqrt(variances).tolist(), strict=True))


def _error_that_holds(observed: Floats, forecasts: Floats) -> ForecastError:
    """The least error whose range would hold the share HELD of further stations."""
    wanted = min(HELD * (len(observed) + 1) / len(observed), 1)
    for error in map(ForecastError, _VARIANCES.tolist()):
        low, high = error.ends
        if np.mean((low * forecasts <= observed) & (observed <= high * forecasts)) >= wanted:
            break
    return error


def _in_service(study: Study) -> list[int]:
    """A station that sells nothing at all is broken or shut, which says nothing of its place."""
    return [row for row, visits in study.sites.observed.items() if visits]


class _Fitting:
    def __init__(self, own: Model, market: Market | None, is_local: bool, goes_on: Callable[[float], None]) -> None:
        self._own = own
        self._market = market
        self._is_local = is_local
        self._goes_on = goes_on
        self.done = 0.0
        study = own.study
        xy = study.sites.xy
        has_places = not np.isnan(xy).any()
        self._places = study.travel.geometry.embed(xy) if has_places else np.zeros((len(xy), 0))
        stations = np.flatnonzero(np.isin(own.rows, _in_service(study)))
        rows = own.rows[stations]
        visits = np.array([study.sites.observed[row] for row in rows.tolist()])
        self.records = Records(stations, visits, own.designs.kw[stations], self._places[rows] if has_places else None)

    def _fitter(self, records: Records) -> Fitter:
        return Fitter(records, lambda: self._goes_on(self.done))

    def fit(self, records: Records) -> tuple[Estimate, Floats]:
        """The anchored estimate, and each site's factor."""
        own = self._own.able_to_serve(records.visits, records.stations)
        market = self._market and self._market.able_to_serve(records.visits, records.stations)
        estimate = self._fitter(records).best(own, market, self._is_local)
        factors = np.where(own.study.sites.excluded, 1.0, estimate.factors_at(self._places))
        estimate, factors[own.rows] = estimate.anchored(factors[own.rows])
        return estimate, factors

    def trial(self) -> Trial:
        """Each fold makes every choice afresh, the width of its ranges included."""
        records = self.records
        count = len(records.stations)
        folds = trial_folds(count)
        forecast, low, high, by_power, by_size = np.zeros((5, count))
        kw = records.kw if records.kw.all() else np.ones(count)
        estimates = []
        for unseen in folds:
            seen = records.only(~unseen)
            estimate, factors = self.fit(seen)
            estimates.append(estimate)
            forecast[unseen] = estimate.forecast(factors[self._own.rows])[records.stations[unseen]]
            error = forecast_error(self._own.study.settings)
            if count >= FEWEST_FOR_PARTS:
                error = _error_that_holds(seen.visits, estimate.left_out[0])
            low[unseen], high[unseen] = np.outer(error.ends, forecast[unseen])
            by_power[unseen] = kw[unseen] * seen.visits.sum() / kw[~unseen].sum()
            if self._market:
                market = self._market.able_to_serve(seen.visits, seen.stations)
                by_size[unseen] = self._fitter(seen).by_size(market).forecast()[records.stations[unseen]]
            self.done += 1 / (len(folds) + 1)
        return Trial(forecast, low, high, by_power, by_size if self._market else None, estimates)


def fit_use(
    as_it_is: Study,
    unfitted: Study,
    by_choice: Study | None,
    columns: Mapping[str, Floats],
    is_local: bool,
    goes_on: Callable[[float], None],
) -> UseFit:
    """Fit one use that has observed stations.

    Args:
        as_it_is: The use as the user has it.
        unfitted: The same without what an earlier fit took from single stations' records.
        by_choice: That under choice, or None where choice is not possible.
        columns: Each point's share of each further column of Demand that may explain the visits.
        is_local: Whether a local factor can be written for each of its sites.
        goes_on: It is told the share of the work that is done, and may raise an error to stop it.
    """
    has_enough = len(_in_service(unfitted)) >= FEWEST_FOR_PARTS
    market = None
    if by_choice and not unfitted.has_sockets and (has_enough or unfitted.by_choice):
        market = Market(by_choice, columns, lambda done: goes_on(_RIVALS_WORK * done))
        # Size cannot be weighed where some power is not stated.
        market = market if market.designs.pull.all() and by_choice.attraction.rival_pull.all() else None
    own: Model
    if unfitted.has_sockets:
        own = Sockets(unfitted)
    else:
        own = market if market and unfitted.by_choice else FixedShares(unfitted)
    fitting = _Fitting(
        own, market if has_enough else None, is_local, lambda done: goes_on(_RIVALS_WORK + (1 - _RIVALS_WORK) * done)
    )
    stations = fitting.records.stations
    if not own.loads(own.start[:, None])[stations].any():
        text = "The model sends no visit to any observed station. Check their coordinates and reach_minutes."
        raise InputError(of_its_use(unfitted, text))
    trial = fitting.trial() if len(stations) >= FEWEST_TO_TEST else None
    estimate, factors = fitting.fit(fitting.records)
    now = earning_visits(run_traffic(as_it_is, own.plan))[stations]
    return UseFit(estimate, own.rows[stations], now, factors, trial)
