"""Limits on a plan's totals, as data: a quantity, a group of sites or points, and a range.

Checking, the solvers' penalties and prices, the rows for HiGHS and the reasons for "no plan" all read these rows.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, exceeds
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.uses import Target
from evplanner.schema.metrics import METRICS
from evplanner.schema.sheets import DISTRICTS, SUBSTATIONS, TARGETS, YEARS
from evplanner.scoring.per_study import per_study
from evplanner.scoring.quantities import BUILD_QUANTITIES, COVERED_VISITS, DELIVERY_HOURS, UNSERVED_VISITS
from evplanner.scoring.violation import Entry


class Wording(NamedTuple):
    """How messages speak of a quantity that can be limited."""

    total: str
    """A plan's total goes in the gap."""
    unit: str = ""
    """With the space before it."""
    least_of_one: str = ""
    least_of_many: str = ""


WORDING = {
    "stations": Wording("The number of stations is {0}"),
    "investment": Wording("The investment is {0}", "", "The cheapest station costs", "cost at least"),
    "kw": Wording("The stations draw {0} kW", " kW", "The smallest station draws", "draw at least"),
    "charge_points": Wording(
        "The number of charge points is {0}", " charge points", "The smallest station has", "have at least"
    ),
    "new_kw": Wording("The new power is {0} kW", " kW", "The smallest station adds", "add at least"),
    COVERED_VISITS: Wording("{0} visits a day are covered", " visits a day"),
    UNSERVED_VISITS: Wording("The share of visits that are unserved is {0}", " visits a day"),
    DELIVERY_HOURS: Wording("The hours to deliver a day's energy are {0}"),
}


_QUANTITY_OF = {"coverage": COVERED_VISITS, "unserved_share": UNSERVED_VISITS, "power": "kw"}
"""For a target's metric, where the two names differ."""


@dataclass(frozen=True)
class Threshold:
    """One end of a range, under the name by which reports call it."""

    name: str
    value: float
    """As the user states it."""
    entry: Entry | None = field(default=None, kw_only=True)
    """Where, if it is not the setting of that name."""

    @property
    def label(self) -> str:
        """The setting or the column in which it is stated."""
        return self.entry.column if self.entry else self.name

    @property
    def amount(self) -> float:
        """The threshold in its quantity's unit."""
        return self.value

    def as_stated(self, total: float) -> float:
        """A plan's total in the unit of `value`: the value at which it would only just pass."""
        return total

    def wording(self, quantity: str) -> str:
        """A sentence with a gap for `as_stated`."""
        return WORDING[quantity].total


@dataclass(frozen=True)
class DeliveryHours(Threshold):
    """A least power, stated as the most hours in which it must deliver a day's energy."""

    daily_kwh: float

    @property
    def amount(self) -> float:
        """In kW."""
        return self.daily_kwh / self.value

    def as_stated(self, total: float) -> float:
        """The hours that `total` kW take."""
        return self.daily_kwh / total if total else math.inf

    def wording(self, quantity: str) -> str:
        """It speaks of hours, not of kW."""
        return WORDING[DELIVERY_HOURS].total


@dataclass(frozen=True)
class ShareOfVisits(Threshold):
    """Visits a day, stated as a share of all of them."""

    all_visits: float

    @property
    def amount(self) -> float:
        """In visits a day."""
        return self.value * self.all_visits

    def as_stated(self, total: float) -> float:
        """The share that `total` visits are."""
        return total / self.all_visits


@dataclass(frozen=True)
class Coverage(ShareOfVisits):
    """Covered visits, stated as a share of the group's."""

    def wording(self, quantity: str) -> str:
        """It speaks of the share."""
        return "The coverage is {0}"


@dataclass(frozen=True)
class YearsBudget(Threshold):
    """The most investment up to and in a year, stated as the money that comes free in that year."""

    earlier_budgets: float

    @property
    def amount(self) -> float:
        """All the money that has come free by then."""
        return self.earlier_budgets + self.value

    def as_stated(self, total: float) -> float:
        """What the earlier budgets do not pay for."""
        return total - self.earlier_budgets

    def wording(self, quantity: str) -> str:
        """It leaves the earlier budgets out, as `as_stated` does."""
        return "Beyond the earlier budgets, the investment is {0}" if self.earlier_budgets else WORDING[quantity].total


@dataclass(frozen=True, eq=False)
class TotalLimit:
    """The total of one quantity over a group must lie within a range."""

    quantity: str
    """One of BUILD_QUANTITIES, which are counted at sites, or COVERED_VISITS, which are counted at demand points.

    For the whole study, it may also be UNSERVED_VISITS or DELIVERY_HOURS.
    """
    least: Threshold | None = None
    most: Threshold | None = None
    members: Bools | None = None
    """The group's demand points; or its rows of Sites, with a last entry for NO_SITE. None is the whole study."""
    group: str = ""
    """What messages call the group, such as "Substation North"."""
    use: int | None = None
    """The row of Uses whose visits count. None is all. For what is built, `members` has only that use's sites."""

    @property
    def low(self) -> float:
        """The least total, in the quantity's unit."""
        return self.least.amount if self.least else 0.0

    @property
    def high(self) -> float:
        """The most total, in the quantity's unit."""
        return self.most.amount if self.most else math.inf

    @property
    def is_on_sites(self) -> bool:
        """Whether it counts what is built, and not the traffic."""
        return self.quantity in BUILD_QUANTITIES

    @property
    def is_station_count(self) -> bool:
        """Whether it is the count of all stations, which a search holds by its choice of moves."""
        return self.quantity == "stations" and self.members is None

    def broken_by(self, total: float) -> Iterator[Threshold]:
        """The ends of the range that this total lies beyond."""
        if self.most and exceeds(total, self.high):
            yield self.most
        if self.least and exceeds(self.low, total):
            yield self.least

    def about_group(self, message: str) -> str:
        """The message, after the group's name if it has one."""
        return msg("{0}: {1}", self.group, message) if self.group else message


def _stated(study: Study, setting: str) -> Threshold | None:
    value = getattr(study.settings, setting)
    return None if value is None else Threshold(setting, value)


def _rows(study: Study) -> Iterator[TotalLimit]:
    if study.use is not None:
        return
    hours = study.settings.operating_hours
    unserved = study.settings.max_unserved_share
    least_kw = None if hours is None or study.by_choice else DeliveryHours("operating_hours", hours, study.daily_kwh)
    fewest = _stated(study, "stations_min") if study.is_final else None
    yield TotalLimit("stations", fewest, _stated(study, "stations_max"))
    yield TotalLimit("investment", most=_stated(study, "budget"))
    yield TotalLimit("kw", least_kw, _stated(study, "grid_kw"))
    if study.by_choice:
        # Our stations deliver only what comes to them, so the least power depends on the plan.
        yield TotalLimit(DELIVERY_HOURS, most=_stated(study, "operating_hours"))
    if unserved is not None:
        yield TotalLimit(UNSERVED_VISITS, most=ShareOfVisits("max_unserved_share", unserved, study.total_visits))
    if study.settings.min_coverage and study.is_final:
        yield TotalLimit(COVERED_VISITS, Coverage("min_coverage", study.settings.min_coverage, study.total_visits))
    yield from _of_the_year(study)
    yield from _of_substations(study)
    yield from _of_districts(study)
    yield from (_of_target(study, target) for target in study.targets)


def _of_target(study: Study, target: Target) -> TotalLimit:
    """Its ends are None where they do not hold in this year. A study that lists years stands for its last."""
    counted = study if target.use is None else study.uses[target.use]
    is_share = METRICS[target.metric].is_share
    year = study.phase.listed.year if study.phase else max((each.year for each in study.years), default=None)
    visits = counted.total_visits
    if target.points is not None:
        visits = float((counted.charge_visits + counted.swap_visits)[target.points].sum())

    def stated(column: str, value: float | None, holds_earlier: bool) -> Threshold | None:
        holds = year == target.year if target.year is not None else study.is_final or holds_earlier
        if value is None or not holds or (is_share and not visits):
            return None
        entry = Entry(TARGETS.name, target.name, column)
        if not is_share:
            return Threshold("target", value, entry=entry)
        return (Coverage if target.metric == "coverage" else ShareOfVisits)("target", value, visits, entry=entry)

    ends = stated("least", target.least or None, False), stated("most", target.most, not is_share)
    group = msg("Target for {0}", target.name)
    quantity = _QUANTITY_OF.get(target.metric, target.metric)
    if is_share:
        return TotalLimit(quantity, *ends, target.points, group, target.use)
    sites = target.sites
    if target.use is not None:
        sites = (study.sites.terms.use == target.use) & (True if sites is None else sites)
    return TotalLimit(quantity, *ends, sites, group)


def _of_the_year(study: Study) -> Iterator[TotalLimit]:
    if study.phase is None:
        return
    year = study.phase.listed
    if year.budget is not None:
        entry = Entry(YEARS.name, str(year.year), "budget")
        yield TotalLimit(
            "investment", most=YearsBudget("budget", year.budget, study.phase.earlier_budgets, entry=entry)
        )
    if year.min_coverage:
        entry = Entry(YEARS.name, str(year.year), "min_coverage")
        yield TotalLimit(COVERED_VISITS, Coverage("min_coverage", year.min_coverage, study.total_visits, entry=entry))


def _of_substations(study: Study) -> Iterator[TotalLimit]:
    substations = study.substations
    for index in np.flatnonzero(~np.isnan(substations.spare_kw)).tolist():
        name = substations.names[index]
        entry = Entry(SUBSTATIONS.name, name, "spare_kw")
        most = Threshold("substation", float(substations.spare_kw[index]), entry=entry)
        yield TotalLimit("new_kw", None, most, substations.of_site == index, msg("Substation {0}", name))


def _of_districts(study: Study) -> Iterator[TotalLimit]:
    districts = study.districts

    def stated(limit: str, index: int, column: str) -> Threshold | None:
        value = float(getattr(districts, column)[index])
        is_off = math.isnan(value) or (column == "stations_min" and not (value and study.is_final))
        return None if is_off else Threshold(limit, value, entry=Entry(DISTRICTS.name, districts.names[index], column))

    limits = [districts.stations_min, districts.stations_max, districts.budget, districts.min_coverage]
    for index in np.flatnonzero(~np.isnan(limits).all(axis=0)).tolist():
        group = msg("District {0}", districts.names[index])
        sites = districts.of_site == index
        counts = (stated("district_stations", index, column) for column in ("stations_min", "stations_max"))
        yield TotalLimit("stations", next(counts), next(counts), sites, group)
        yield TotalLimit("investment", None, stated("district_budget", index, "budget"), sites, group)
        share = stated("district_coverage", index, "min_coverage")
        visits = float(study.district_visits[index])
        if share and share.value and visits and study.is_final:
            least = Coverage(share.name, share.value, visits, entry=share.entry)
            yield TotalLimit(COVERED_VISITS, least, None, districts.of_point == index, group)


@per_study
def total_limits(study: Study) -> tuple[TotalLimit, ...]:
    """The rows that are in force."""
    return tuple(row for row in _rows(study) if row.least or row.most)


def has_city_limits(study: Study) -> bool:
    """Whether the study has years, targets, a least coverage, or a limit on a district or a substation."""
    return bool(study.years or study.targets) or any(
        row.members is not None or row.quantity == COVERED_VISITS for row in total_limits(study)
    )


def station_count_range(study: Study) -> tuple[int, float]:
    """The fewest stations that a plan can have, and the most or infinity. Only under choice may it have none."""
    rows = [row for row in total_limits(study) if row.is_station_count]
    fewest = max(int(not study.by_choice), int(study.sites.forced.sum()), *(math.ceil(row.low) for row in rows))
    return fewest, min((row.high for row in rows), default=math.inf)
