"""The fit to the user's own stations, in words and tables."""

import threading
import time
from collections.abc import Iterator

from evplanner.messages import joined, msg
from evplanner.model.study import Study
from evplanner.report import Chart, Report, Section, column
from evplanner.wording import counted, exact_figure
from solvers.analyses.experiments.fit import FEWEST_FOR_CHOICE, Fit, fit_to_stations
from solvers.interface.solver import Listener, Progress

_POOR_ERROR = 0.5
_DAILY = "visits a day"
_NOTES = (
    "The error is the sum of the misses over the sum of the observed visits.",
    "For the error on stations left out, the fit is made up to ten times, "
    "each time without the stations that it is tested on.",
    "A station's own attractions, such as shops or a motorway, are not in the model unless Sites gives its appeal.",
)


def fit_report(study: Study, stop: threading.Event, listener: Listener) -> Report:
    """Its `changes` are the values that are offered."""
    started = time.perf_counter()

    def goes_on(done: float) -> bool:
        listener(Progress(time.perf_counter() - started, done))
        return not stop.is_set()

    title = msg("Fit to my stations: {0}", study.name)
    fit = fit_to_stations(study, goes_on)
    if fit is None:
        return Report(title, study.settings.currency, ["Stopped before anything was fitted."], [], stopped=True)
    findings = [*_errors(fit), *_cautions(study, fit)]
    sections = [_stations(fit), _settings(study, fit), _error_table(fit)]
    return Report(title, study.settings.currency, findings, sections, list(_NOTES), changes=fit.offered.values)


def _errors(fit: Fit) -> Iterator[str]:
    stations = counted(len(fit.sites), "station")
    yield msg("At {0}, the study as it is misses by {1:.0%} of the observed visits.", stations, fit.error(fit.as_it_is))
    values = joined((msg("{0} = {1}", name, exact_figure(value)) for name, value in fit.offered.values.items()))
    yield msg("With the fitted values ({0}), it misses by {1:.0%}.", values, fit.error(fit.fitted))
    if fit.offered.left_out is None:
        yield "That is too few stations to tell: with none left out, nothing tests the fit."
    else:
        yield (
            msg(
                "On stations left out of the fit, it misses by {0:.0%}: expect that at a new one.",
                fit.error(fit.offered.left_out),
            )
        )


def _cautions(study: Study, fit: Fit) -> Iterator[str]:
    if not study.by_choice:
        yield "Only the level of demand is fitted, since halving_minutes and size_weight count only under choice."
    elif len(fit.sites) < FEWEST_FOR_CHOICE:
        yield (
            msg(
                "With under {0} stations there are too few to tell halving_minutes and size_weight, so they stay.",
                FEWEST_FOR_CHOICE,
            )
        )
    elif fit.all_three is None:
        yield "Some stations have no power stated, so halving_minutes and size_weight stay."
    elif fit.all_three.at_an_end:
        yield (
            msg(
                "The fitted {0} is at the end of the range that is tried, so something else is amiss, such as "
                "missing rivals. Only the level of demand is offered.",
                fit.all_three.at_an_end[0],
            )
        )
    elif fit.offered is not fit.all_three:
        yield "Fitting halving_minutes and size_weight too did not clearly help on stations left out, so they stay."
    if fit.offered.left_out is None:
        return
    error = fit.error(fit.offered.left_out)
    if fit.by_power is not None and fit.error(fit.by_power) < error:
        yield (
            msg(
                "Visits in plain proportion to power miss by less, {0:.0%}: the model adds nothing on where your "
                "stations do well.",
                fit.error(fit.by_power),
            )
        )
    if error > _POOR_ERROR:
        yield "That is a poor fit. Check the demand and the rivals before you rely on the figures of any one site."


def _stations(fit: Fit) -> Section:
    figures = {
        "observed": fit.observed,
        "as_it_is": fit.as_it_is,
        "fitted": fit.fitted,
        "left_out": fit.offered.left_out,
    }
    columns = [
        column("site", "Site"),
        column("observed", "Observed", _DAILY, decimals=1),
        column("as_it_is", "Modelled, as it is", _DAILY, decimals=1),
        column("fitted", "Modelled, fitted", _DAILY, decimals=1),
        column("left_out", "When left out", _DAILY, "By a fit that did not see this station.", 1),
    ]
    rows = [
        [site, *(None if each is None else float(each[at]) for each in figures.values())]
        for at, site in enumerate(fit.sites)
    ]
    chart = Chart("Modelled against observed", "parity", x="observed", y=("as_it_is", "fitted"))
    return Section("stations", "By station", columns, rows, [chart])


def _settings(study: Study, fit: Fit) -> Section:
    likely = "Two standard errors from the fitted value, by leaving stations out."
    columns = [
        column("setting", "Setting"),
        column("now", "Now", decimals=3),
        column("fitted", "Fitted", decimals=3),
        column("low", "Likely from", help=likely, decimals=3),
        column("high", "Likely up to", help=likely, decimals=3),
    ]
    rows = [
        [name, getattr(study.settings, name), value, *fit.offered.ranges.get(name, (None, None))]
        for name, value in fit.offered.values.items()
    ]
    return Section("settings", "Fitted values", columns, rows)


def _error_table(fit: Fit) -> Section:
    modelled = {
        "The study as it is": fit.as_it_is,
        "Fitted, on the stations of the fit": fit.fitted,
        "Left out, with the level of demand fitted": fit.level_alone.left_out,
        "Left out, with all three fitted": fit.all_three.left_out if fit.all_three else None,
        "Left out, in plain proportion to power": fit.by_power,
    }
    rows = [[name, fit.error(visits)] for name, visits in modelled.items() if visits is not None]
    return Section("errors", "Errors", [column("case", "Case"), column("error", "Error", "share")], rows)
