"""The fit to the user's own stations, in words and tables."""

import math
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.advice.too_good import FITTED_WITH_NO_RIVALS
from evplanner.messages import joined, msg
from evplanner.model.study import Study
from evplanner.report import Chart, Report, Section, column
from evplanner.schema.metrics import of_use
from evplanner.schema.settings import SETTINGS
from evplanner.scoring.forecast_error import forecast_error
from evplanner.scoring.violation import of_its_use
from evplanner.wording import counted, exact_figure, figure, listing
from solvers.analyses.fit.models import Market
from solvers.analyses.fit.study_fit import Fit, fit_to_stations, pulls_of, raised_mean_kw, settings_of, weights_of
from solvers.analyses.fit.use_fit import FEWEST_FOR_PARTS, Trial, UseFit
from solvers.interface.solver import Listener, Progress, StoppedError

_PLACE_MATTERS = 0.9
"""Knowing the place must leave less than this share of the error that size alone leaves."""
_NO_ERROR = 0.01
_CLEARLY_WORSE = 0.02
_ANCHORED = 0.1
_STANDARD_ERRORS = 2
_VISITS = "visits a day"
_KWH = "kWh a day"
_NOTES = (
    "The error is the sum of the misses over the sum of what was observed.",
    "To test the fit, all of it is made five or ten times, each time without the stations that it is tested on.",
    "A rival that is missing from Sites looks like less demand.",
)


def fit_report(study: Study, stop: threading.Event, listener: Listener, columns: Sequence[str] = ()) -> Report:
    """Fit the study, and report how well. `columns` are headers of Demand that may explain the visits.

    The report's `sheets` are those of the fitted study that differ from this one's.
    """
    started = time.perf_counter()

    def goes_on(done: float) -> None:
        listener(Progress(time.perf_counter() - started, done))
        if stop.is_set():
            raise StoppedError

    title = msg("Fit to my stations: {0}", study.name)
    try:
        fit = fit_to_stations(study, columns, goes_on)
    except StoppedError:
        return Report(title, study.settings.currency, ["Stopped before anything was fitted."], [], stopped=True)
    findings = [
        of_its_use(use.study, text)
        for use in fit.uses
        for text in (*_accuracy(use), *_what_was_fitted(study, use, columns), *_cautions(study, use))
    ]
    sections = [_left_out(fit), _errors(fit), _settings(study, fit), _stations(fit)]
    # The rows that were skipped go along, since a sheet as it was understood lacks them.
    sheets = [table for name, table in fit.book.tables.items() if table != study.tables.get(name) or study.skipped]
    return Report(title, study.settings.currency, findings, sections, list(_NOTES), changes=fit.changes, sheets=sheets)


def _accuracy(fit: UseFit) -> Iterator[str]:
    yield msg(
        "At {0}, the study as it is misses by {1:.0%} of what they sold.",
        counted(len(fit.rows), "station"),
        fit.error(fit.as_it_is),
    )
    trial = fit.trial
    if trial is None:
        yield "That is too few stations to tell: with none left out, nothing tests the fit."
        return
    error = fit.error(trial.forecast)
    yield msg(
        "On stations left out of the fit, it misses by {0:.0%}: expect that at a new one. A guess in proportion to "
        "kW misses by {1:.0%}.",
        error,
        fit.error(trial.by_power),
    )
    yield msg(
        "The fit's forecasts for them add up to {0:.0%} of what they sold. Of the stations, {1:.0%} lay in their "
        "likely range.",
        trial.forecast.sum() / fit.observed.sum(),
        trial.share_held(fit.observed),
    )
    if error > fit.error(trial.by_power) + _CLEARLY_WORSE:
        yield "So the guess by kW does better than the fit. Use the fit for the level of demand, not to rank sites."
    if trial.by_size is not None:
        by_size = min(fit.error(trial.by_size), fit.error(trial.by_power))
        if error > _PLACE_MATTERS * by_size - _NO_ERROR:
            yield msg(
                "In your records, place matters little beside size: a forecast from the chargers alone misses by "
                "{0:.0%}. Do not pay much more for a site because it ranks higher.",
                by_size,
            )
        else:
            yield msg("In your records, place matters: a forecast from the chargers alone misses by {0:.0%}.", by_size)


def _what_was_fitted(study: Study, fit: UseFit, columns: Sequence[str]) -> Iterator[str]:
    estimate = fit.estimate
    own = fit.study.settings
    if fit.study.by_choice and not study.by_choice:
        yield "Drivers who choose explain the records better, so the fit sets assignment to choice."
    changed = ((name, value) for name, value in settings_of(estimate).items() if value != getattr(own, name))
    if values := [msg("{0} = {1}", name, exact_figure(value)) for name, value in changed]:
        yield msg("The fitted settings are {0}.", joined(values))
    chargers = study.equipment.chargers
    if pulls := [msg("{0} = {1}", chargers[at].name, figure(pull)) for at, pull in pulls_of(estimate).items()]:
        yield msg("With drivers, one charger counts for so many kW: {0}.", joined(pulls))
    weights = weights_of(estimate)
    for header, share in weights.items():
        yield msg("The column {0} helps: {1:.0%} of the visits follow it.", header, share)
    if columns and not weights:
        is_tried = len(fit.rows) >= FEWEST_FOR_PARTS and fit.trial and fit.trial.by_size is not None
        yield (
            "No further column of Demand helped on stations left out, so none is used."
            if is_tried
            else "No further column of Demand could be tried, so none is used."
        )
    if estimate.local_km:
        yield "Neighbours sell alike, so each site gets a local factor from the records around it."
    if isinstance(estimate.model, Market):
        error = fit.error(fit.fitted)
        yield (
            "Each observed station is anchored to its own record."
            if error < _ANCHORED
            else msg("Even anchored to their own records, the observed stations are missed by {0:.0%}.", error)
        )


def _cautions(study: Study, fit: UseFit) -> Iterator[str]:
    estimate = fit.estimate
    for at, kw in raised_mean_kw(study, estimate).items():
        yield msg(
            "Some stations sold more than the charger {0} can deliver, so its mean_kw is raised to {1}. Check their "
            "records and their counts of chargers.",
            study.equipment.chargers[at].name,
            figure(kw),
        )
    if idle := [fit.study.sites.ids[row] for row in fit.idle]:
        yield msg("Taken to be out of service, and left out, since they sold nothing: {0}.", listing(idle))
    if not fit.study.sites.rival.any():
        yield FITTED_WITH_NO_RIVALS
    if fit.study.has_sockets:
        yield "At sockets, only the level of demand is fitted, and no range is narrowed."
        if fit.fitted.sum() < (1 - _ANCHORED) * fit.observed.sum():
            yield "These sockets sold more than the study lets them serve. Raise visits_per_charger, and fit again."
    elif len(fit.rows) < FEWEST_FOR_PARTS:
        yield msg(
            "With under {0} stations, only the level of demand is fitted, and no range is narrowed.", FEWEST_FOR_PARTS
        )
    elif fit.trial and fit.trial.by_size is None:
        yield "Only the level of demand is fitted. The rest needs each station's power, and a study that allows choice."
    elif not isinstance(estimate.model, Market):
        yield "Nothing but the level of demand helped on stations left out, so all else stays."


def _by_station(fit: UseFit, *figures: np.ndarray | None) -> Iterator[list[Any]]:
    for at, row in enumerate(fit.rows.tolist()):
        yield [fit.study.sites.ids[row], *(None if each is None else float(each[at]) for each in figures)]


def _left_out(fit: Fit) -> Section:
    likely = "Eight stations in ten should lie in this range."
    columns = [
        column("site", "Site"),
        column("observed", "Observed", _KWH, decimals=1),
        column("forecast", "Forecast", _KWH, "By a fit that did not see this station.", 1),
        column("low", "Likely from", _KWH, likely, 1),
        column("high", "Likely up to", _KWH, likely, 1),
    ]
    rows = [
        row
        for use in fit.uses
        if use.trial
        for row in _by_station(use, *use.study.settings.visit_kwh * np.array([use.observed, *use.trial[:3]]))
    ]
    for use in (use for use in fit.uses if use.trial):
        settings = use.study.settings
        factors = 0, 1, *forecast_error(replace(settings, **use.errors)).ends  # type: ignore[arg-type]
        idle = use.idle.items()
        rows += [
            [use.study.sites.ids[row], *(visits * settings.visit_kwh * f for f in factors)] for row, visits in idle
        ]
    chart = Chart("Forecast against observed, for stations left out", "parity", x="observed", y=("forecast",))
    return Section("left_out", "Stations left out", columns, rows, [chart] if rows else [], is_detail=True)


def _stations(fit: Fit) -> Section:
    columns = [
        column("site", "Site"),
        column("observed", "Observed", _VISITS, "Where a station has its kWh: those over the energy of a visit.", 1),
        column("as_it_is", "Modelled, as it is", _VISITS, decimals=1),
        column("fitted", "Modelled, fitted", _VISITS, decimals=1),
        column("left_out", "When left out", _VISITS, "By a fit that did not see this station.", 1),
    ]
    rows = [
        row
        for use in fit.uses
        for row in _by_station(use, use.observed, use.as_it_is, use.fitted, use.trial and use.trial.forecast)
    ]
    chart = Chart("Modelled against observed", "parity", x="observed", y=("as_it_is", "fitted"))
    return Section("stations", "By station", columns, rows, [chart], is_detail=True)


def _likely(name: str, value: float, trial: Trial | None) -> tuple[float | None, float | None]:
    """By the jackknife, over the folds that have this setting."""
    each = [found[name] for found in map(settings_of, trial.estimates if trial else ()) if name in found]
    if not each:
        return None, None
    margin = _STANDARD_ERRORS * float(np.std(each)) * math.sqrt(len(each) - 1)
    return max(value - margin, 0.0), min(value + margin, SETTINGS[name].high)


def _settings(study: Study, fit: Fit) -> Section:
    likely = "Two standard errors from the fitted value, by leaving stations out."
    columns = [
        column("setting", "Setting"),
        column("now", "Now", decimals=3),
        column("fitted", "Fitted", decimals=3),
        column("low", "Likely from", help=likely, decimals=3),
        column("high", "Likely up to", help=likely, decimals=3),
    ]
    rows = []
    for use in fit.uses:
        now = study.use_named(use.study.use_name).settings
        for name, value in (settings_of(use.estimate) | use.errors).items():
            named = of_use(use.study.use_name, name) if study.uses else name
            if named in fit.changes:
                rows.append([named, getattr(now, name), fit.changes[named], *_likely(name, value, use.trial)])
        chargers = study.equipment.chargers
        for at, pull in pulls_of(use.estimate).items():
            rows.append([f"pull [{chargers[at].name}]", chargers[at].pull or chargers[at].kw, pull, None, None])
        rows += [
            [f"demand_weights [{name}]", None, share, None, None] for name, share in weights_of(use.estimate).items()
        ]
    return Section("settings", "Fitted values", columns, rows)


def _errors(fit: Fit) -> Section:
    rows = []
    for use in fit.uses:
        trial = use.trial
        by_area = use.estimate.left_out[1:]
        cases = (
            (msg("The study as it is"), use.as_it_is),
            (msg("Fitted, on the stations of the fit"), use.fitted),
            (msg("Left out, with all that helped"), trial and trial.forecast),
            (msg("Left out with their whole area"), by_area[0] if trial and len(by_area) else None),
            (msg("Left out, by their chargers alone"), trial and trial.by_size),
            (msg("Left out, in plain proportion to power"), trial and trial.by_power),
        )
        rows += [[of_its_use(use.study, name), use.error(visits)] for name, visits in cases if visits is not None]
    return Section("errors", "Errors", [column("case", "Case"), column("error", "Error", "share")], rows)
