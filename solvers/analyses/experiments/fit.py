"""Fitting the level of demand, `halving_minutes` and `size_weight` to the visits that existing stations really serve.

The fit is by least squares on the square roots of visits, so that neither the largest stations nor the smallest decide
it. The model is run on a grid of the two settings, and a spline through the grid stands in for it while fitting.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.optimize import least_squares

from evplanner.arrays import Bools, Floats
from evplanner.errors import InputError
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.scoring.redirection import served_visits
from evplanner.scoring.returns import existing_stations
from evplanner.scoring.traffic import Traffic, run_traffic

NAMES = ("visits_per_vehicle", "halving_minutes", "size_weight")
FEWEST_TO_TEST = 3
"""With fewer stations, none can be left out to test the fit."""
FEWEST_FOR_CHOICE = 10
"""With fewer, only the level of demand is fitted."""
HALVING_RANGE = (0.5, 30.0)
SIZE_WEIGHT_RANGE = (0.0, 2.0)
_LOG_HALVINGS = np.log(np.geomspace(*HALVING_RANGE, 11))
_SIZE_WEIGHTS = np.linspace(*SIZE_WEIGHT_RANGE, 5)
_MOST_LOG_LEVEL = math.log(1000)
_LOWEST = np.array([-_MOST_LOG_LEVEL, _LOG_HALVINGS[0], _SIZE_WEIGHTS[0]])
_HIGHEST = np.array([_MOST_LOG_LEVEL, _LOG_HALVINGS[-1], _SIZE_WEIGHTS[-1]])
_MOST_FOLDS = 10
_NEXT_TO_NO_VISITS = 1e-6
_TIE_BREAK = 1e-3
"""A slight pull towards the study's own values, which keeps one where the stations say nothing about it."""
_CLEARLY_BETTER = 0.9
"""Three fitted settings must leave at most this share of the error that the level alone leaves."""
_STANDARD_ERRORS = 2
_OFFERED_DIGITS = 3


class Fitted(NamedTuple):
    """Values for some of NAMES, and how well they do. An error is Σ|modelled − observed| / Σ observed."""

    values: dict[str, float]
    ranges: dict[str, tuple[float, float]]
    """Two jackknife standard errors either way. Empty with too few stations."""
    left_out: Floats | None
    """Each station's visits a day, by a fit that did not see it. None with too few stations."""

    @property
    def at_an_end(self) -> list[str]:
        """The settings that ran to the end of the range that is tried. A `size_weight` of 0 is an honest answer."""
        ends = {"halving_minutes": HALVING_RANGE, "size_weight": SIZE_WEIGHT_RANGE[1:]}
        return [name for name, values in ends.items() if self.values.get(name) in values]


@dataclass(frozen=True, eq=False)
class Fit:
    """The arrays have visits a day, for each observed station."""

    sites: list[str]
    observed: Floats
    as_it_is: Floats
    fitted: Floats
    by_power: Floats | None
    """The plainest rival to the model: the other stations' visits a kW, times each one's kW."""
    level_alone: Fitted
    all_three: Fitted | None
    offered: Fitted

    def error(self, modelled: Floats) -> float:
        """The share of the observed visits by which these figures miss."""
        return _error(modelled, self.observed)


def _error(modelled: Floats, observed: Floats) -> float:
    return float(np.abs(modelled - observed).sum() / observed.sum())


def _traffic(study: Study, values: dict[str, float]) -> Traffic:
    """At the existing stations, with these values for some settings."""
    settings = replace(study.settings, **values)  # type: ignore[arg-type]
    changed = replace(study, settings=settings, attraction=replace(study.attraction, settings=settings))
    return run_traffic(changed, Plan(existing_stations(study)))


class _Problem:
    """Parameters are the logarithm of the factor on demand, that of `halving_minutes`, and `size_weight`."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.traffic = _traffic(study, {})
        self.stations = np.flatnonzero(np.isin(self.traffic.spots.rows, list(study.sites.observed)))
        self.observed = np.array([study.sites.observed[row] for row in self.traffic.spots.rows[self.stations].tolist()])
        self._spline: Callable[[float], Floats] | None = None
        self._starts: list[Floats] = []

    def served(self, traffic: Traffic) -> Floats:
        return served_visits(traffic, self.stations, traffic.visits[self.stations])

    def run_grid(self) -> Iterator[float]:
        """Yields the share that is done."""
        logs = np.empty((len(_LOG_HALVINGS), len(_SIZE_WEIGHTS), len(self.stations)))
        for done, (down, across) in enumerate(np.ndindex(logs.shape[:2]), start=1):
            values = {"halving_minutes": math.exp(_LOG_HALVINGS[down]), "size_weight": float(_SIZE_WEIGHTS[across])}
            loads = _traffic(self.study, values).visits[self.stations]
            logs[down, across] = np.log(loads + _NEXT_TO_NO_VISITS)
            self._starts.append(np.array([0.0, _LOG_HALVINGS[down], _SIZE_WEIGHTS[across]]))
            yield done / (len(_LOG_HALVINGS) * len(_SIZE_WEIGHTS))
        self._spline = make_interp_spline(_LOG_HALVINGS, logs)

    def _loads(self, parameters: Floats) -> Floats:
        if len(parameters) == 1 or self._spline is None:
            return math.exp(parameters[0]) * self.traffic.visits[self.stations]
        return np.exp(parameters[0] + make_interp_spline(_SIZE_WEIGHTS, self._spline(parameters[1]))(parameters[2]))

    def _modelled(self, parameters: Floats) -> Floats:
        return served_visits(self.traffic, self.stations, self._loads(parameters))

    def _solve(self, seen: Bools, count: int) -> Floats:
        settings = self.study.settings
        own = np.array([0.0, math.log(settings.halving_minutes), settings.size_weight])[:count]
        low = _LOWEST[:count]
        high = _HIGHEST[:count]

        def misses(parameters: Floats) -> Floats:
            apart = np.sqrt(np.maximum(self._modelled(parameters)[seen], 0)) - np.sqrt(self.observed[seen])
            return np.concatenate([apart, _TIE_BREAK * (parameters - own)])

        def levelled(start: Floats) -> Floats:
            ratio = (self.observed[seen].sum() + _NEXT_TO_NO_VISITS) / (
                self._loads(start)[seen].sum() + _NEXT_TO_NO_VISITS
            )
            return np.clip([math.log(ratio), *start[1:]], low, high)

        starts = map(levelled, [np.clip(own, low, high), *(self._starts if count > 1 else ())])
        start = min(starts, key=lambda parameters: float((misses(parameters) ** 2).sum()))
        solved: Floats = least_squares(misses, start, bounds=(low, high)).x
        return solved

    def _values(self, parameters: Floats) -> dict[str, float]:
        level = self.study.settings.visits_per_vehicle * math.exp(parameters[0])
        values = [level, *np.exp(parameters[1:2]), *np.maximum(parameters[2:], 0).round(2)]
        return {name: float(f"{value:.{_OFFERED_DIGITS}g}") for name, value in zip(NAMES, values, strict=False)}

    def folds(self) -> list[Bools]:
        """The stations that each fit leaves out."""
        count = min(len(self.stations), _MOST_FOLDS)
        return [np.arange(len(self.stations)) % count == fold for fold in range(count)]

    def fit(self, count: int) -> Fitted:
        """Of the first `count` parameters."""
        best = self._solve(np.ones(len(self.stations), dtype=bool), count)
        if len(self.stations) < FEWEST_TO_TEST:
            return Fitted(self._values(best), {}, None)
        left_out = np.empty(len(self.stations))
        each = []
        for unseen in self.folds():
            each.append(self._solve(~unseen, count))
            left_out[unseen] = self._modelled(each[-1])[unseen]
        margin = _STANDARD_ERRORS * np.std(each, axis=0) * math.sqrt(len(each) - 1)
        lows = self._values(np.maximum(best - margin, _LOWEST[:count]))
        highs = self._values(np.minimum(best + margin, _HIGHEST[:count]))
        return Fitted(self._values(best), {name: (lows[name], highs[name]) for name in lows}, left_out)

    def by_power(self) -> Floats | None:
        kw = self.traffic.designs.kw[self.stations]
        if len(kw) < FEWEST_TO_TEST or not kw.all():
            return None
        guesses = np.empty(len(kw))
        for unseen in self.folds():
            guesses[unseen] = kw[unseen] * self.observed[~unseen].sum() / kw[~unseen].sum()
        return guesses


def _can_fit_choice(problem: _Problem) -> bool:
    """Size cannot be weighed where some power is not stated."""
    study = problem.study
    has_powers = problem.traffic.designs.pull.all() and study.attraction.rival_pull.all()
    return bool(study.by_choice and has_powers and len(problem.stations) >= FEWEST_FOR_CHOICE)


def fit_to_stations(study: Study, goes_on: Callable[[float], bool] = lambda _: True) -> Fit | None:
    """`goes_on` is told the share that is done. If it answers False, the fit is dropped and None is returned."""
    if study.uses:
        raise InputError("The fit does not cover the sheet Uses. Fit a study that has one kind of charging.")
    if not any(study.sites.observed.values()):
        raise InputError(
            "No station has observed figures above 0. In Sites, give your existing stations their observed_visits "
            "or observed_kwh, for a mean day."
        )
    problem = _Problem(study)
    if not problem.traffic.visits[problem.stations].any():
        raise InputError("The model sends no visit to any observed station. Check their coordinates and reach_minutes.")
    offered = level_alone = problem.fit(1)
    all_three = None
    if _can_fit_choice(problem):
        if not all(map(goes_on, problem.run_grid())):
            return None
        all_three = problem.fit(len(NAMES))
        assert all_three.left_out is not None
        assert level_alone.left_out is not None
        errors = [_error(each, problem.observed) for each in (all_three.left_out, level_alone.left_out)]
        if errors[0] < _CLEARLY_BETTER * errors[1] and not all_three.at_an_end:
            offered = all_three
    return Fit(
        sites=[study.sites.ids[row] for row in problem.traffic.spots.rows[problem.stations]],
        observed=problem.observed,
        as_it_is=problem.served(problem.traffic),
        fitted=problem.served(_traffic(study, offered.values)),
        by_power=problem.by_power(),
        level_alone=level_alone,
        all_three=all_three,
        offered=offered,
    )
