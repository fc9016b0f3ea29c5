"""Checking a plan against the limits on its totals, on its stations' loads and on its trips."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, exceeds
from evplanner.messages import msg
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION
from evplanner.schema.sheets import USES
from evplanner.scoring.assignment import rule_of
from evplanner.scoring.site_rules import broken_site_rules
from evplanner.scoring.spacing import broken_spacing
from evplanner.scoring.total_limits import total_limits
from evplanner.scoring.traffic import Traffic
from evplanner.scoring.violation import Entry, Violation, and_more, of_its_use, one_for_each_limit, relative_miss
from evplanner.wording import exact_figure, figure, figure_beside, named, rounded_outward

# A station that is exactly full is overloaded too, so its severity must be above 0.
_LEAST_OVERLOAD = 0.001


class StationLimit(NamedTuple):
    """A limit that binds each station alone, with every station's figure."""

    name: str
    values: Floats
    wording: str
    """What a station does, with a gap for its figure."""
    limit: float | Floats
    """A setting, or a figure for each station."""
    is_most: bool = True


def broken_limits(plan: Plan, traffic: Traffic) -> tuple[Violation, ...]:
    """One violation for each limit that the plan breaks, naming the worst place."""
    found = list(_totals(traffic))
    for each, indices in zip(traffic.each_use, traffic.indices_by_use, strict=True):
        names = [plan.stations[at].site for at in indices.tolist()]
        own = [
            *_longest_trip(each),
            *(violation for limit in station_limits(each) for violation in _at_stations(limit, names)),
            *broken_spacing(each.study, each.spots, names),
            *_overload(each, names),
            *_assignment(plan, each, names),
        ]
        found += (in_use(each.study, violation) for violation in own)
    return tuple(one_for_each_limit((*found, *broken_site_rules(traffic.study, plan)), traffic.study.settings))


def in_use(study: Study, violation: Violation) -> Violation:
    """Return a violation in one use's study with the use's name, and with its cell if the use states the limit."""
    if study.use is None:
        return violation
    violation = replace(violation, message=of_its_use(study, violation.message))
    if violation.limit in study.use.own and violation.passes_at is not None:
        entry = Entry(USES.name, study.use.name, violation.limit)
        return replace(violation, passes_at=None, entries=((entry, violation.passes_at),))
    return violation


def _totals(traffic: Traffic) -> Iterator[Violation]:
    for limit in total_limits(traffic.study):
        total = traffic.total(limit)
        for threshold in limit.broken_by(total):
            value = threshold.as_stated(total)
            fact = msg(threshold.wording(limit.quantity), figure_beside(value, threshold.value))
            message = limit.about_group(msg("{0}; {1} is {2}.", fact, threshold.label, exact_figure(threshold.value)))
            passes_at = _passing(value, is_most=value > threshold.value)
            severity = relative_miss(total, threshold.amount)
            if threshold.entry and passes_at is not None:
                yield Violation(threshold.name, message, severity, entries=((threshold.entry, passes_at),))
            else:
                yield Violation(threshold.name, message, severity, passes_at)


def _passing(value: float, is_most: bool) -> float | None:
    return rounded_outward(value, up=is_most) if math.isfinite(value) else None


def _longest_trip(traffic: Traffic) -> Iterator[Violation]:
    limit = traffic.study.settings.max_distance
    if limit is None:
        return
    flows = traffic.flows
    km = flows.trips.km
    over = np.flatnonzero(exceeds(km, limit) & ~traffic.stranded)
    if len(over):
        over = over[np.argsort(-km[over], kind="stable")]
        points = tuple(dict.fromkeys(traffic.study.demand.ids[point] for point in flows.point[over]))
        worst = float(km[over[0]])
        unit = traffic.study.settings.length_unit
        fact = (
            msg("is {0} {1} from its station", unit.beside(worst, limit), unit.name)
            if math.isfinite(worst)
            else "has no station"
        )
        message = msg(
            "Point {0} {1}; max_distance is {2}.{3}", points[0], fact, unit.exact(limit), and_more(len(points), "point")
        )
        severity = float((1 - limit / km[over]).sum())
        yield Violation("max_distance", message, severity, _passing(worst, True), points=points)


def station_limits(traffic: Traffic) -> Iterator[StationLimit]:
    """The limits on single stations that are in force, in the traffic of one use.

    A socket's own load is a matter of who happens to park there, so no limit rests on it.
    """
    if not traffic.study.has_sockets:
        yield from _limits_on_load(traffic)
    yield StationLimit(
        "max_kw", traffic.designs.kw, "draws {0} kW", traffic.study.sites.terms.max_kw[traffic.spots.rows]
    )


def _limits_on_load(traffic: Traffic) -> Iterator[StationLimit]:
    settings = traffic.study.settings
    terms = traffic.study.sites.terms
    rows = traffic.spots.rows
    kw = traffic.designs.kw
    if settings.max_wait is not None:
        minutes = 60 * traffic.queues.wait
        yield StationLimit("max_wait", minutes, "has a mean wait, in minutes, of {0}", settings.max_wait)
    if settings.max_peak_wait is not None:
        minutes = 60 * traffic.queues.peak_wait
        yield StationLimit("max_peak_wait", minutes, "has a peak wait, in minutes, of {0}", settings.max_peak_wait)
    if settings.station_vehicles_min is not None:
        at_new = np.where(terms.existing[rows], np.inf, traffic.vehicles)
        yield StationLimit("station_vehicles_min", at_new, "serves {0} vehicles", settings.station_vehicles_min, False)
    if settings.station_vehicles_max is not None:
        vehicles = traffic.vehicles
        yield StationLimit("station_vehicles_max", vehicles, "serves {0} vehicles", settings.station_vehicles_max)
    if settings.peak_factor is not None:
        daily_kwh = traffic.visits * settings.visit_kwh
        per_kwh = np.divide(kw, daily_kwh, out=np.full(len(kw), np.inf), where=traffic.visits > 0)
        yield StationLimit("peak_factor", per_kwh, "has {0} kW for each kWh a day", settings.peak_factor, False)
    yield StationLimit("capacity", traffic.visits, "has {0} visits a day", traffic.capacity)


def _at_stations(rule: StationLimit, names: Sequence[str]) -> Iterator[Violation]:
    values = rule.values
    over = np.flatnonzero(exceeds(values, rule.limit) if rule.is_most else exceeds(rule.limit, values))
    if not len(over):
        return
    limits = np.broadcast_to(rule.limit, values.shape)
    misses = {station: relative_miss(values[station], limits[station]) for station in over.tolist()}
    worst_first = sorted(misses, key=lambda station: (-misses[station], -values[station]))
    value = float(values[worst_first[0]])
    limit = float(limits[worst_first[0]])
    # Of these values, only a wait can break its limit by being infinite.
    fact = msg(rule.wording, figure_beside(value, limit)) if math.isfinite(value) else "has a wait without end"
    sites = tuple(names[station] for station in worst_first)
    message = msg(
        "Station {0} {1}; {2} is {3}.{4}",
        sites[0],
        fact,
        rule.name,
        exact_figure(limit),
        and_more(len(over), "station"),
    )
    passes_at = _passing(value, rule.is_most) if np.ndim(rule.limit) == 0 else None
    yield Violation(rule.name, message, float(sum(misses.values())), passes_at, sites)


def _overload(traffic: Traffic, names: Sequence[str]) -> Iterator[Violation]:
    over = np.flatnonzero(np.isinf(traffic.queues.wait) & (traffic.designs.servers > 0))
    if len(over):
        over = over[np.argsort(-traffic.fill[over], kind="stable")]
        visits = traffic.visits[over[0]]
        fill = traffic.fill[over[0]]
        if traffic.study.settings.queue == "hourly":
            arrivals = visits * traffic.study.profile.peak
            fact = msg(
                "gets {0} arrivals in its busiest hour and can serve {1}", figure(arrivals), figure(arrivals / fill)
            )
        else:
            fact = msg("gets {0} visits a day and can serve {1}", figure(visits), figure(visits / fill))
        message = msg(
            "Station {0} {1}, so its queue never clears.{2}", names[over[0]], fact, and_more(len(over), "station")
        )
        severity = float((1 + _LEAST_OVERLOAD - 1 / traffic.fill[over]).sum())
        yield Violation("overload", message, severity, sites=tuple(names[station] for station in over.tolist()))


def _assignment(plan: Plan, traffic: Traffic, names: Sequence[str]) -> Iterator[Violation]:
    study = traffic.study
    flows = traffic.flows
    if study.by_choice:
        return
    swaps = traffic.designs.swaps
    errors = [
        (point, msg("Point {0} is sent to {1}, which has no station.", point, site)) for point, site in plan.misdirected
    ]
    stranded = [study.demand.ids[point] for point in np.unique(flows.point[traffic.stranded])]
    unreached = msg("No station of the right service can be reached from {0}.", named("point", stranded))
    errors += [(point, unreached) for point in stranded]
    if plan.assignment is not None:
        visits = study.charge_visits + study.swap_visits
        errors += _misassigned(traffic, names, plan.assignment, ~swaps, visits, "charging")
    if plan.swap_assignment is not None:
        errors += _misassigned(traffic, names, plan.swap_assignment, swaps, study.swap_visits, "swap")
    if errors:
        points = tuple(dict.fromkeys(point for point, _ in errors))
        message = errors[0][1]
        if message != unreached:
            message += and_more(len(points), "point")
        yield Violation("assignment", message, len(points), points=points)


def _misassigned(
    traffic: Traffic, names: Sequence[str], given: Ints, offering: Bools, visits: Floats, service: str
) -> Iterator[tuple[str, str]]:
    """Each point that the plan sends where it may not go, with a sentence that says so."""
    study = traffic.study
    ids = study.demand.ids
    stated = (given != NO_STATION) & (visits > 0)
    wrong_service = stated & ~np.append(offering, True)[given]
    for point in np.flatnonzero(wrong_service):
        yield ids[point], msg("Point {0} is sent to {1}, no {2} station.", ids[point], names[given[point]], service)
    prescribed = rule_of(study).prescribed(study, traffic.spots, offering)
    for point in np.flatnonzero(stated & ~wrong_service & (given != prescribed) & (prescribed != NO_STATION)):
        sent = msg("Point {0} is sent to {1}", ids[point], names[given[point]])
        yield (
            ids[point],
            msg(
                "{0}, but assignment is {1} and that is {2}.", sent, study.settings.assignment, names[prescribed[point]]
            ),
        )
