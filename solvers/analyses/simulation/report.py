"""A simulated plan beside the model's figures."""

import math
import threading
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.study import HOURS
from evplanner.report import Chart, Report, Section, column
from evplanner.schema.metrics import of_use
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.stations import through_the_day
from evplanner.scoring.violation import of_its_use
from evplanner.wording import counted, figure, listing, named
from solvers.analyses.simulation.request import SimulationRequest
from solvers.analyses.simulation.run import StationRun, run_stations
from solvers.analyses.simulation.tally import Estimate, Tally
from solvers.interface.solver import Listener

# The model agrees with a simulation within these, beyond the simulation's own interval.
WAIT_SHARE = 0.2
WAIT_MINUTES = 1.0
LOST_POINTS = 0.03

_MARGIN = "Half the width of the 95% confidence interval of the figure to its left."
_WAIT = (
    column("model_wait", "Wait, model", "minutes", "The mean, of the drivers who stay.", 1),
    column("wait", "Wait, simulated", "minutes", "The mean, of the drivers who stay.", 1),
    column("wait_margin", "±", "minutes", _MARGIN, 1),
)
_STATION_COLUMNS = (
    column("site", "Site"),
    column("differs", "Differs in", help="Where the model is further from the simulation than it should be."),
    column("chargers", "Chargers"),
    column("visits_a_day", "Visits", "a day", "Arrivals, those turned away included.", 1),
    *_WAIT,
    column("wait_95", "95% wait up to", "minutes", "One driver in twenty waits longer.", 1),
    column("wait_95_margin", "±", "minutes", _MARGIN, 1),
    column("model_lost_share", "Turned away, model", "share"),
    column("lost_share", "Turned away, simulated", "share"),
    column("lost_share_margin", "±", "share", _MARGIN),
    column("rated_kw", "Rated power", "kW"),
    column("peak_kw", "Peak power", "kW", "The highest quarter of an hour in a mean month."),
    column("peak_kw_margin", "±", "kW", _MARGIN),
)
_DIFFERS, _SIMULATED_WAIT = map([each.name for each in _STATION_COLUMNS].index, ("differs", "wait"))
_HOUR = column("hour", "Hour", help="In which the drivers come.")


def simulate(evaluation: Evaluation, request: SimulationRequest, stop: threading.Event, listener: Listener) -> Report:
    """Simulate the plan visit by visit. The same request gives the same report."""
    study = evaluation.study
    title = msg("Simulation: {0}", study.name)
    years = {listed.year: each for listed, each in zip(study.years, evaluation.years, strict=True)}
    if request.year is not None and request.year not in years:
        cure = (
            msg("Choose {0}.", listing(list(map(str, years)), most=12, joiner="or"))
            if years
            else "The study has no Years."
        )
        raise InputError(msg("{0} is not listed in Years. {1}", request.year, cure))
    if years:
        year = request.year or max(years)
        evaluation = years[year]
        title += msg(", {0}", year)
    if not evaluation.uses:
        return _one_use(title, evaluation, request, stop, listener)
    queued = [use for use in evaluation.uses if use.plan.stations and not use.study.has_sockets]
    if not queued:
        raise InputError(
            "Nobody queues at sockets, and this plan has no other station, so there is nothing to simulate."
        )
    reports = {use.study: _one_use(title, use, request, stop, listener) for use in queued}
    return Report(
        title,
        study.settings.currency,
        [of_its_use(use, text) for use, report in reports.items() for text in report.findings],
        [
            replace(each, name=of_use(use.use_name, each.name), title=msg("{0} [{1}]", each.title, use.use_name))
            for use, report in reports.items()
            for each in report.sections
        ],
        list(dict.fromkeys(note for report in reports.values() for note in report.notes)),
        stop.is_set(),
    )


def _one_use(
    title: str, evaluation: Evaluation, request: SimulationRequest, stop: threading.Event, listener: Listener
) -> Report:
    study = evaluation.study
    runs, total = run_stations(evaluation.traffic, request, stop, listener)
    stopped = ["Stopped early: only the finished stations are counted."] if stop.is_set() else []
    if total is None:
        return Report(title, study.settings.currency, stopped, [], stopped=True)
    stations = _stations(evaluation, runs)
    doubts = request.records.warnings if request.records else ()
    findings = [
        *stopped,
        *doubts,
        *_findings(evaluation, request, runs, total),
        *_differences(evaluation, request, stations),
    ]
    sections = [stations, *_hours(evaluation, runs, total)]
    return Report(title, study.settings.currency, findings, sections, list(_notes(evaluation, request)), stop.is_set())


def _differs(model: float, simulated: Estimate, allowed: float) -> bool:
    return simulated.value is not None and abs(model - simulated.value) > allowed + (simulated.margin or 0)


def _verdict(run: StationRun, wait: float, lost: float) -> str | None:
    by_wait = _differs(wait, run.mean_wait, max(WAIT_SHARE * (run.mean_wait.value or 0), WAIT_MINUTES))
    by_loss = _differs(lost, run.lost_share, LOST_POINTS)
    return {(True, True): "both", (True, False): "wait", (False, True): "turned away"}.get((by_wait, by_loss))


def _stations(evaluation: Evaluation, runs: list[StationRun]) -> Section:
    traffic = evaluation.traffic
    rows: list[list[Any]] = []
    for run in runs:
        at = run.station
        wait = 60 * float(traffic.queues.wait[at])
        lost = float(traffic.queues.lost[at])
        about = evaluation.plan.stations[at].site, _verdict(run, wait, lost), int(traffic.designs.servers[at])
        waits = wait, *run.mean_wait, *run.long_wait
        rows.append(
            [*about, run.visits_a_day, *waits, lost, *run.lost_share, float(traffic.designs.kw[at]), *run.peak_kw]
        )
    # The longest waits first, after the stations where the model differs.
    rows.sort(key=lambda row: (row[_DIFFERS] is None, -(row[_SIMULATED_WAIT] or 0)))
    charts = [Chart("Mean wait", "parity", x="wait", y=("model_wait",))]
    if traffic.study.equipment.turns_drivers_away:
        charts.append(Chart("Turned away", "parity", x="lost_share", y=("model_lost_share",)))
    return Section("stations", "By station", _STATION_COLUMNS, rows, charts)


def _staying(evaluation: Evaluation, runs: list[StationRun]) -> tuple[list[int], np.ndarray]:
    """The stations that were simulated, and the visits a day that stay at each by the model."""
    traffic = evaluation.traffic
    done = [run.station for run in runs]
    return done, (traffic.visits * (1 - traffic.queues.lost))[done]


def _mean(values: np.ndarray, weights: np.ndarray) -> float:
    return float(np.average(values[weights > 0], weights=weights[weights > 0])) if weights.any() else 0.0


def _hours(evaluation: Evaluation, runs: list[StationRun], total: Tally) -> Iterator[Section]:
    done, staying = _staying(evaluation, runs)
    waits = through_the_day(evaluation)[1]
    rows = [[hour, _mean(waits[done, hour], staying), *total.wait_in(hour)] for hour in range(HOURS)]
    chart = Chart("The wait through the day, at all stations", "lines", x="hour", y=("model_wait", "wait"))
    yield Section("hours", "Through the day", (_HOUR, *_WAIT), rows, [chart], is_detail=True)
    by_station = [
        [evaluation.plan.stations[run.station].site, hour, float(waits[run.station, hour]), *wait]
        for run in runs
        for hour, wait in enumerate(run.by_hour)
    ]
    yield Section(
        "station_hours", "Each station by hour", (_STATION_COLUMNS[0], _HOUR, *_WAIT), by_station, is_detail=True
    )


def _with_margin(estimate: Estimate, form: str) -> str:
    value = format(estimate.value or 0.0, form)
    return value if estimate.margin is None else f"{value} ± {estimate.margin:{form}}"


def _findings(
    evaluation: Evaluation, request: SimulationRequest, runs: list[StationRun], total: Tally
) -> Iterator[str]:
    traffic = evaluation.traffic
    done, staying = _staying(evaluation, runs)
    yield msg("Days simulated: {0:,}, with {1:,.0f} visits.", request.days, total.arrived.sum())
    wait = 60 * _mean(traffic.queues.wait[done], staying)
    simulated = msg("Drivers who stay wait {0} minutes on average.", _with_margin(total.mean_wait, ".1f"))
    yield simulated
    yield (msg("The model says {0:.1f}.", wait) if math.isfinite(wait) else "The model says that a queue never clears.")
    if traffic.study.equipment.turns_drivers_away:
        yield msg("Turned away: {0} of the visits.", _with_margin(total.lost_share, ".1%"))
        yield msg("The model says {0:.1%}.", _mean(traffic.queues.lost[done], traffic.visits[done]))
    if rated := traffic.designs.kw[done].sum():
        yield (
            msg(
                "Together the stations peak at {0} kW in a month, of {1:,.0f} kW rated.",
                _with_margin(total.peak_kw, ",.0f"),
                rated,
            )
        )
    hours_needed = traffic.visits * traffic.designs.service_hours
    endless = (traffic.designs.waiting_places < 0) & (hours_needed >= HOURS * traffic.designs.servers)
    if sites := [evaluation.plan.stations[at].site for at in done if endless[at]]:
        yield (
            msg(
                "A day brings more than can be served at {0}, so the wait grows with every day simulated.",
                named("station", sites),
            )
        )


def _differences(evaluation: Evaluation, request: SimulationRequest, stations: Section) -> Iterator[str]:
    study = evaluation.traffic.study
    sites = [site for site, verdict in zip(stations.values("site"), stations.values("differs"), strict=True) if verdict]
    if not sites:
        yield "The model agrees with the simulation at every station."
        return
    yield msg(
        "The model differs from the simulation at {0:,} of {1}.", len(sites), counted(len(stations.rows), "station")
    )
    if study.settings.queue == "hourly":
        yield (
            "The hourly queue overstates waits, and so buys too many chargers. Set queue to continuous, and run again."
        )
    if request.records is not None:
        yield (
            "To plan for visits like those of your records, put their figures into the Profile, Chargers and Settings."
        )
    elif (np.count_nonzero(evaluation.traffic.designs.counts, axis=1) > 1).any():
        yield (
            "The model pools a station's chargers at their mean rate. In the simulation, "
            "a driver takes the quickest that is free."
        )


def _notes(evaluation: Evaluation, request: SimulationRequest) -> Iterator[str]:
    settings = evaluation.traffic.study.settings
    records = request.records
    yield "Each station gets the visits a day that the model sends to it, at random times. Every day is alike."
    yield (
        msg(
            "The model differs where, beyond the 95% interval, its wait is off by over {0:.0%} and over a minute, "
            "or its share turned away by over {1:.0f} points.",
            WAIT_SHARE,
            100 * LOST_POINTS,
        )
    )
    if (evaluation.traffic.designs.servers == 0).any():
        yield "A level with no chargers has no queue, and is left out."
    if records is None or (records.minutes is None and records.kwh is None):
        yield msg("Visit lengths vary by service_spread, {0} of their mean.", figure(settings.service_spread))
    if records is None:
        return
    busiest = np.bincount(records.hour.astype(np.int64)).max() / len(records.hour)
    yield (
        msg(
            "Times of day come from the {0:,} visits of {1}. Their busiest hour has {2:.1%} of them.",
            len(records.hour),
            records.name,
            busiest,
        )
    )
    if records.minutes is not None:
        spread = records.minutes.std() / records.minutes.mean()
        yield (
            msg(
                "They last {0:.0f} minutes on average, with a spread of {1:.2f}. A visit lasts longer where a "
                "charger cannot give its energy in that time.",
                records.minutes.mean(),
                spread,
            )
        )
    if records.kwh is not None:
        yield msg(
            "They take {0:.1f} kWh on average, and the study's visits {1:.1f}.", records.kwh.mean(), settings.visit_kwh
        )
    yield from records.notes
