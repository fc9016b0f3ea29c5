"""The limits on a plan's totals, on its stations' loads and on its trips."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from evplanner.arrays import Floats, exceeds
from evplanner.model.plan import Plan
from evplanner.model.travel import NO_STATION
from evplanner.scoring.assignment import nearest_trips
from evplanner.scoring.site_rules import broken_site_rules
from evplanner.scoring.spacing import broken_spacing
from evplanner.scoring.traffic import Traffic
from evplanner.scoring.violation import Violation, and_more, relative_miss
from evplanner.wording import exact_figure, figure, figure_beside, named, rounded_outward


def broken_limits(plan: Plan, traffic: Traffic, metrics: dict[str, float]) -> tuple[Violation, ...]:
    names = [station.site for station in plan.stations]
    return (
        *_totals(traffic, metrics),
        *_longest_trip(traffic),
        *_stations(traffic, names),
        *broken_spacing(traffic.study, traffic.spots, names),
        *broken_site_rules(traffic.study, plan),
        *_overload(traffic, names),
        *_assignment(plan, traffic, names),
    )


def _totals(traffic: Traffic, metrics: dict[str, float]) -> Iterator[Violation]:
    settings, power = traffic.study.settings, metrics["power"]
    energy = traffic.study.total_visits * settings.visit_kwh
    for name, value, is_most, what in (
        ("stations_min", metrics["stations"], False, "The number of stations is {}"),
        ("stations_max", metrics["stations"], True, "The number of stations is {}"),
        ("budget", metrics["investment"], True, "The investment is {}"),
        ("grid_kw", power, True, "The stations draw {} kW"),
        ("operating_hours", energy / power if power else math.inf, True, "The hours to deliver a day's energy are {}"),
    ):
        limit = getattr(settings, name)
        if limit is not None and (exceeds(value, limit) if is_most else value < limit):
            message = f"{what.format(figure_beside(value, limit))}; {name} is {exact_figure(limit)}."
            yield Violation(name, message, relative_miss(value, limit), _passing(value, is_most))


def _passing(value: float, is_most: bool) -> float | None:
    return rounded_outward(value, up=is_most) if math.isfinite(value) else None


def _longest_trip(traffic: Traffic) -> Iterator[Violation]:
    limit, flows = traffic.study.settings.max_distance, traffic.flows
    if limit is None:
        return
    km = flows.trips.km
    over = np.flatnonzero(exceeds(km, limit) & (flows.trips.station != NO_STATION))
    if len(over):
        over = over[np.argsort(-km[over], kind="stable")]
        points = tuple(dict.fromkeys(traffic.study.demand.ids[point] for point in flows.point[over]))
        worst = float(km[over[0]])
        message = (
            f"Point {points[0]} is {figure_beside(worst, limit)} km from its station; "
            f"max_distance is {exact_figure(limit)}.{and_more(len(points), 'point')}"
        )
        severity = float((1 - limit / km[over]).sum())
        yield Violation("max_distance", message, severity, _passing(worst, True), points=points)


def _stations(traffic: Traffic, names: Sequence[str]) -> Iterator[Violation]:
    settings, terms, rows = traffic.study.settings, traffic.study.sites.terms, traffic.spots.rows
    queues, kw = traffic.queues, traffic.designs.kw

    def check(name: str, values: Floats, what: str, limits: ArrayLike | None, is_most: bool) -> Iterator[Violation]:
        if limits is None:
            return
        over = np.flatnonzero(exceeds(values, limits) if is_most else exceeds(np.asarray(limits), values))
        if len(over):
            each = np.broadcast_to(limits, values.shape)
            misses = {station: relative_miss(values[station], each[station]) for station in over.tolist()}
            worst_first = sorted(misses, key=lambda station: (-misses[station], -values[station]))
            value, limit = float(values[worst_first[0]]), float(each[worst_first[0]])
            # Of these values, only a wait can break its limit by being infinite.
            fact = what.format(figure_beside(value, limit)) if math.isfinite(value) else "has a wait without end"
            rule = f"{name} is {exact_figure(limit)}"
            message = f"Station {names[worst_first[0]]} {fact}; {rule}.{and_more(len(over), 'station')}"
            passes_at = _passing(value, is_most) if np.ndim(limits) == 0 else None
            sites = tuple(names[station] for station in worst_first)
            yield Violation(name, message, float(sum(misses.values())), passes_at, sites)

    yield from check("max_wait", 60 * queues.wait, "has a mean wait, in minutes, of {}", settings.max_wait, True)
    peak = 60 * queues.peak_wait
    yield from check("max_peak_wait", peak, "has a peak wait, in minutes, of {}", settings.max_peak_wait, True)
    at_new = np.where(terms.existing[rows], np.inf, traffic.vehicles)
    yield from check("station_vehicles_min", at_new, "serves {} vehicles", settings.station_vehicles_min, False)
    yield from check(
        "station_vehicles_max", traffic.vehicles, "serves {} vehicles", settings.station_vehicles_max, True
    )
    per_kwh = np.divide(kw, traffic.visits * settings.visit_kwh, out=np.full(len(kw), np.inf), where=traffic.visits > 0)
    yield from check("peak_factor", per_kwh, "has {} kW for each kWh a day", settings.peak_factor, False)
    yield from check("capacity", traffic.visits, "has {} visits a day", traffic.capacity, True)
    yield from check("max_kw", kw, "draws {} kW", terms.max_kw[rows], True)


def _overload(traffic: Traffic, names: Sequence[str]) -> Iterator[Violation]:
    over = np.flatnonzero(np.isinf(traffic.queues.wait) & (traffic.designs.servers > 0))
    if len(over):
        over = over[np.argsort(-traffic.utilisation[over], kind="stable")]
        arrivals = traffic.visits[over[0]] * traffic.study.profile.peak
        message = (
            f"Station {names[over[0]]} gets {figure(arrivals)} arrivals in its busiest hour and can serve "
            f"{figure(arrivals / traffic.utilisation[over[0]])}, so its queue never clears."
            f"{and_more(len(over), 'station')}"
        )
        severity = float((1.001 - 1 / traffic.utilisation[over]).sum())
        yield Violation("overload", message, severity, sites=tuple(names[station] for station in over.tolist()))


def _assignment(plan: Plan, traffic: Traffic, names: Sequence[str]) -> Iterator[Violation]:
    study, flows, swaps = traffic.study, traffic.flows, traffic.designs.swaps
    ids = study.demand.ids
    faults = [(point, f"Point {point} is sent to {site}, which has no station.") for point, site in plan.misdirected]
    stranded = [ids[point] for point in np.unique(flows.point[flows.trips.station == NO_STATION])]
    unreached = f"No station of the right service can be reached from {named('point', stranded)}."
    faults += [(point, unreached) for point in stranded]
    for given, offering, visits, service in (
        (plan.assignment, ~swaps, study.charge_visits + study.swap_visits, "charging"),
        (plan.swap_assignment, swaps, study.swap_visits, "swap"),
    ):
        if given is None:
            continue
        stated = (given != NO_STATION) & (visits > 0)
        wrong_service = stated & ~np.append(offering, True)[given]
        for point in np.flatnonzero(wrong_service):
            faults.append((ids[point], f"Point {ids[point]} is sent to {names[given[point]]}, no {service} station."))
        if not study.directed:
            nearest = nearest_trips(study, traffic.spots, offering).station
            for point in np.flatnonzero(stated & ~wrong_service & (given != nearest) & (nearest != NO_STATION)):
                sent = f"Point {ids[point]} is sent to {names[given[point]]}"
                faults.append((ids[point], f"{sent}, but assignment is nearest and that is {names[nearest[point]]}."))
    if faults:
        points = tuple(dict.fromkeys(point for point, _ in faults))
        message = faults[0][1] + ("" if faults[0][1] == unreached else and_more(len(points), "point"))
        yield Violation("assignment", message, len(points), points=points)
