"""A station's visits, drawn at random: from the study's own figures, or from records of real ones."""

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.building.visit_records import VisitRecords
from evplanner.model.equipment import NO_LEVEL, Designs
from evplanner.model.study import HOURS, Study
from solvers.analyses.simulation.kernels.station import Chargers, Visits


def poisson_arrivals(random: np.random.Generator, hourly: Floats, days: int) -> Floats:
    """A Poisson stream with these arrivals in each hour of the day, in hours from the start."""
    counts = random.poisson(np.tile(hourly, days))
    return np.sort(np.repeat(np.arange(len(counts)), counts) + random.random(counts.sum()))


def _spread_about_one(random: np.random.Generator, spread: float, count: int) -> Floats:
    """Gamma distributed. At a spread of 1 that is exponential."""
    return random.gamma(spread**-2, spread**2, count) if spread else np.ones(count)


def _chargers(study: Study, design: Designs) -> tuple[Floats, Floats]:
    """Each charger's hours for a mean visit and its rated kW, the quickest first. `design` has one entry."""
    servers = int(design.servers[0])
    if design.level[0] != NO_LEVEL:
        return np.full(servers, design.service_hours[0]), np.full(servers, design.kw[0] / servers)
    types = study.equipment.chargers
    hours = np.repeat([each.hours_a_visit(study.settings.visit_kwh) for each in types], design.counts[0])
    kw = np.repeat([float(each.kw) for each in types], design.counts[0])
    order = np.argsort(hours, kind="stable")
    return hours[order], kw[order]


def _records_for(random: np.random.Generator, records: VisitRecords, hours: Ints) -> Ints:
    """For each visit, a record of one that came in the same hour of the day."""
    recorded = records.hour.astype(np.int64)
    counts = np.bincount(recorded, minlength=HOURS)
    first = np.cumsum(counts) - counts
    return np.argsort(recorded, kind="stable")[first[hours] + random.integers(counts[hours])]


def daily_shape(study: Study, records: VisitRecords | None) -> Floats:
    """The share of a day's visits in each hour."""
    if records is None:
        return study.profile.shares
    return np.bincount(records.hour.astype(np.int64), minlength=HOURS) / len(records.hour)


def draw_station(
    random: np.random.Generator, study: Study, design: Designs, visits: float, days: int, records: VisitRecords | None
) -> tuple[Visits, Chargers]:
    """So many days at one station that has a queue, at a mean of `visits` a day. A swap takes no record's length."""
    settings = study.settings
    arrival = poisson_arrivals(random, visits * daily_shape(study, records), days)
    hours, rated_kw = _chargers(study, design)
    work = _spread_about_one(random, settings.service_spread, len(arrival))
    kwh = settings.visit_kwh * work
    most_kw = np.full(len(hours), np.inf)
    if records is not None and not design.swaps[0]:
        drawn = _records_for(random, records, arrival.astype(np.int64) % HOURS)
        most_kw = np.where(rated_kw > 0, rated_kw, np.inf)
        if records.minutes is not None:
            hours = np.ones(len(hours))
            work = records.minutes[drawn] / 60
            kwh = settings.visit_kwh * records.minutes[drawn] / records.minutes.mean()
        elif records.kwh is not None:
            work = records.kwh[drawn] / settings.visit_kwh
        if records.kwh is not None:
            kwh = records.kwh[drawn]
    return Visits(arrival, work, kwh), Chargers(hours, most_kw, int(design.waiting_places[0]))
