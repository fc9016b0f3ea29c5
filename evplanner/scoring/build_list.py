"""The stations that a plan builds or enlarges, each with all its phases, and what they cost by kind."""

import math
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from evplanner.model.plan import Station
from evplanner.model.study import OutlayParts, Study
from evplanner.scoring.cash_flow import cash_flows, payback_of
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.forecast_error import forecast_error, within_capacity
from evplanner.scoring.ranges import PAYBACK_RANGE
from evplanner.scoring.schedule import Build, builds_in
from evplanner.scoring.stations import station_figures


class BuiltStation(NamedTuple):
    """A station on which a plan spends money."""

    builds: dict[int, Build]
    """By the index of their year, the earliest first."""
    swaps: bool
    chargers: int
    """Or swap bays, at the end, like `kw`."""
    kw: float
    visits: float
    """Served on a mean day of the last year."""
    payback_years: float
    """From its first year, with each year's own gain. Infinite if the money never comes back."""
    payback_range: tuple[float, float]
    """The soonest and the latest payback, in years, between which eight stations in ten should lie."""

    @property
    def station(self) -> Station:
        """As it stands at the end."""
        return self.builds[max(self.builds)].station

    @property
    def first_year(self) -> int:
        """An index into the plan's `each_year`."""
        return min(self.builds)

    @property
    def is_new(self) -> bool:
        """False for an existing station that is enlarged."""
        return self.builds[self.first_year].before is None

    @property
    def outlay(self) -> float:
        """In all its years, before grants."""
        return sum(build.investment + build.grants for build in self.builds.values())


class StationNumbers(NamedTuple):
    """For each station on which a plan spends money, by its site."""

    number: dict[str, int]
    """From 1: by district, then by first year, and then from north to south."""
    first_year: dict[str, int]
    """An index into the plan's `each_year`."""


def station_numbers(evaluation: Evaluation) -> StationNumbers:
    """Return the numbers by which the window, the report and the workbook all know a plan's stations."""
    if evaluation not in _numbered:
        districts = evaluation.study.districts
        keys: dict[str, tuple[bool, str, int, float]] = {}
        for at in range(len(evaluation.each_year)):
            for _, station, *_ in builds_in(evaluation, at):
                district = districts.name_at(station.row)
                north = station.position[1] if math.isfinite(station.position[1]) else 0
                keys.setdefault(station.site, (district is None, district or "", at, -north))
        numbers = {site: number for number, site in enumerate(sorted(keys, key=keys.__getitem__), start=1)}
        _numbered[evaluation] = StationNumbers(numbers, {site: key[2] for site, key in keys.items()})
    return _numbered[evaluation]


_numbered: WeakKeyDictionary[Evaluation, StationNumbers] = WeakKeyDictionary()


def built_stations(evaluation: Evaluation) -> list[BuiltStation]:
    """Return them in the order of their numbers."""
    study = evaluation.study
    builds: dict[str, dict[int, Build]] = {}
    yearly = []
    for at, year in enumerate(evaluation.each_year):
        yearly.append(dict(zip((each.site for each in year.plan.stations), station_figures(year), strict=True)))
        for build in builds_in(evaluation, at):
            builds.setdefault(build.station.site, {})[at] = build
    built = []
    for site, its_builds in builds.items():
        final = yearly[max(its_builds)][site]
        payback = final["payback_years"]
        soonest, latest = (final[name] for name in PAYBACK_RANGE)
        if study.years:
            invested = np.cumsum([its_builds[at].investment if at in its_builds else 0 for at in range(len(yearly))])
            own = [year.get(site) for year in yearly]
            error = forecast_error(study.use_named(final.get("use", "")).settings)
            payback, *ends = (_payback_over_years(study, invested.tolist(), own, each) for each in (1.0, *error.ends))
            soonest, latest = sorted(ends)
        visits = (
            yearly[-1][site]["kwh_a_day"] / study.use_named(final.get("use", "")).settings.visit_kwh
            if site in yearly[-1]
            else 0.0
        )
        swaps = final["service"] == "swap"
        built.append(
            BuiltStation(
                its_builds, swaps, final["total_chargers"], final["power_kw"], visits, payback, (soonest, latest)
            )
        )
    numbers = station_numbers(evaluation).number
    return sorted(built, key=lambda each: numbers[each.station.site])


def _payback_over_years(
    study: Study, invested: list[float], yearly: list[dict[str, Any] | None], factor: float
) -> float:
    """With the station's sales multiplied. Where it needs longer than the study's years, its last gain goes on."""
    gains = [0.0] * len(yearly)
    losses = [0.0] * len(yearly)
    for at, figures in enumerate(yearly):
        if figures:
            margin = (figures["yearly_gain"] + figures["running_cost"]) * float(
                within_capacity(factor, figures["utilisation"])
            )
            gains[at] = margin - figures["running_cost"]
            if invested[at] and not (at and invested[at - 1]):
                losses[at] = (1 - study.use_named(figures.get("use", "")).settings.first_year_factor) * margin
    flows = cash_flows(study, invested, gains, [0.0] * len(gains), losses)
    payback = payback_of(flows)
    if np.isfinite(payback) or gains[-1] <= 0:
        return payback
    paid = [flow for flow in flows if flow.amount and flow.kind != "residual_value"]
    lasted = max(flow.time for flow in paid) - min(flow.year for flow in paid)
    return lasted - sum(flow.amount for flow in paid) / gains[-1]


def outlay_by_kind(evaluation: Evaluation, year: int) -> OutlayParts:
    """The money that each build of one year costs, before grants. `year` is an index into `each_year`."""
    study = evaluation.each_year[year].traffic.study
    builds = [build for build in builds_in(evaluation, year) if build.investment + build.grants > 0]
    rows = np.array([build.station.row for build in builds], dtype=np.int64)
    stood = np.array([build.before is not None for build in builds], dtype=bool)
    after = study.outlay_parts(rows, study.equipment.tabulate([build.station.design for build in builds]))
    before = study.outlay_parts(rows, study.equipment.tabulate([each.before or each.station.design for each in builds]))
    return OutlayParts(*(study.price_factor * (now - stood * then) for now, then in zip(after, before, strict=True)))
