"""A validated, read-only study."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, frozen, sum_by
from evplanner.errors import BadCell, Offer
from evplanner.files.table import Book, Table
from evplanner.model.attraction import Attraction
from evplanner.model.city import Districts, Substations
from evplanner.model.demand_classes import CHARGE, DemandClass
from evplanner.model.equipment import NO_LEVEL, Charger, Design, Designs, Equipment, Level
from evplanner.model.frame import Frame
from evplanner.model.travel import Spots, Travel
from evplanner.model.uses import Target, Use
from evplanner.model.years import Phase, Year, spans_of, worth_of_span
from evplanner.schema.field import Cell
from evplanner.schema.metrics import overview, use_of, without_use
from evplanner.schema.settings import Settings

HOURS = 24
"""Of a day, and so the entries of a profile."""


@dataclass(frozen=True, eq=False)
class Demand:
    """The demand points, an entry each, in the order of their sheet."""

    ids: tuple[str, ...]
    xy: Floats
    """A row of x and y in km, or of lon and lat. NaN in a study with no coordinates."""
    vehicles: Floats
    swap_vehicles: Floats
    shares: tuple[str, ...] = ()
    """The settings by which some of `vehicles` were worked out from cars or people."""
    households: Floats | None = None
    """In one use's study, those that charge in its way. None where Demand does not give them."""

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def extent(self) -> Floats:
        """The bounding box: its lower corner, then its upper one."""
        return frozen(np.array([self.xy.min(axis=0), self.xy.max(axis=0)]))


@dataclass(frozen=True, eq=False)
class SiteTerms:
    """What building at each site costs and allows. A last entry, at index NO_SITE, is for everywhere else."""

    fixed_cost: Floats
    """Money. NaN where the site has none of its own."""
    cost_factor: Floats
    capacity: Floats
    """Visits a day. NaN where the site has none of its own."""
    max_kw: Floats
    existing: Bools
    standing: tuple[Design | None, ...]
    """The design of an existing station."""
    standing_cost: Floats
    """What that design would cost new, in money, before the site's cost factor."""
    standing_kw: Floats
    rent: Floats
    """Money a year, for a new station. 0 at an existing one."""
    cable_cost: Floats
    """Money, from a new station to its substation. 0 at an existing one."""
    subsidy: Floats
    """The share of the outlay that others pay."""
    max_chargers: Floats
    """The site's bays, or the chargers that stand there if those are more. Infinite with no limit."""
    may_grow: Bools
    """False only at an existing station that must stay as it is."""
    use: Ints
    """The row of Uses. 0 in a study with none."""


@dataclass(frozen=True, eq=False)
class Sites:
    """The places where a station may stand, an entry each, in the order of their sheet."""

    ids: tuple[str, ...]
    xy: Floats
    """A row of x and y in km, or of lon and lat. NaN in a study with no coordinates."""
    forced: Bools
    """Required or existing."""
    excluded: Bools
    """Closed to our stations: excluded, or a rival's."""
    rival: Bools
    terms: SiteTerms
    listed: bool
    """False where the demand points stand in for a Sites sheet."""
    observed: Mapping[int, float] = field(default_factory=dict)
    """The visits that existing stations really serve on a mean day, by row."""
    at_demand: tuple[int, ...] = ()
    """The rows of Demand that follow the listed sites as candidates, while Sites lists none of its own."""

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def row_of(self) -> dict[str, int]:
        """Each site's row, from 0, by its id."""
        return {name: row for row, name in enumerate(self.ids)}

    def spots(self, rows: Ints) -> Spots:
        """These rows, with their coordinates."""
        return Spots(rows, self.xy[rows])


@dataclass(frozen=True, eq=False)
class Profile:
    """When in the day drivers arrive."""

    shares: Floats
    """Of the day's visits, in each of the 24 hours in order."""

    @cached_property
    def peak(self) -> float:
        """The busiest hour's share of the day's visits."""
        return float(self.shares.max())

    @property
    def is_even(self) -> bool:
        """Whether every hour has the same share, as with no Profile sheet."""
        return bool(self.shares.min() == self.peak)


class OutlayParts(NamedTuple):
    """The kinds of what building costs, in money, with an entry for each station."""

    equipment: Floats
    site: Floats
    """Its fixed cost."""
    connection: Floats
    cable: Floats


@dataclass(frozen=True)
class Scenario:
    """A named set of changes to a study, from its Scenarios sheet."""

    name: str
    changes: tuple[tuple[str, Cell], ...] = ()
    """Each a setting or one of SCENARIO_CHANGES, with its value."""


@dataclass(frozen=True, eq=False)
class Study:
    """A checked, read-only planning problem. `open_study` makes one."""

    name: str
    """That of its file, folder or sample."""
    settings: Settings
    """Every setting, as an attribute of the same name, with the defaults filled in."""
    axes: tuple[str, ...]
    """x and y (km), lon and lat (degrees), or none."""
    demand: Demand
    """The demand points: their `ids`, `xy`, `vehicles` and `swap_vehicles`."""
    sites: Sites
    """Where stations may stand: their `ids` and `xy`, and the dict `row_of`, from id to index."""
    equipment: Equipment
    """The `chargers` and `levels` that stations are built from."""
    profile: Profile
    """The `shares` of a day's visits in each of the 24 hours."""
    travel: Travel
    """The km and hours from demand points to stations."""
    attraction: Attraction
    """The rivals, and how strongly stations draw drivers who choose."""
    districts: Districts
    """Their `names` and limits, and which each demand point and site lies in. There may be none."""
    substations: Substations
    """Their `names` and `spare_kw`, and which one feeds each site. There may be none."""
    tables: Mapping[str, Table]
    """The sheets as they were understood, under their declared headers, for the export."""
    frame: Frame
    """The user's own coordinate system."""
    notes: tuple[str, ...] = ()
    """What was guessed or defaulted."""
    warnings: tuple[str, ...] = ()
    """What is valid, but may not be what was meant."""
    scenarios: tuple[Scenario, ...] = ()
    """Those of the Scenarios sheet."""
    skipped: tuple[BadCell, ...] = ()
    """The cells whose rows were left out at the user's wish."""
    offers: tuple[Offer, ...] = ()
    """Those of the warnings that one change of a setting would answer."""
    years: tuple[Year, ...] = ()
    """The rows of the Years sheet, earliest first, each with its `year`."""
    phase: Phase | None = None
    """Only in one of `phases`."""
    uses: tuple["Study", ...] = ()
    """With Uses, each as a study of its own. They have the same rows of Demand and Sites, and no limit on a total."""
    use: Use | None = None
    """Only in one of `uses`. The sites of the other uses are excluded from it."""
    targets: tuple[Target, ...] = ()
    """The rows of the Targets sheet."""

    @property
    def each_use(self) -> tuple["Study", ...]:
        """`uses`; or, with no Uses, the study itself."""
        return self.uses or (self,)

    @property
    def overview(self) -> list[str]:
        """The metrics that a short table of its plans shows."""
        names = overview(self.settings.objectives, self.by_choice, [use.use_name for use in self.uses])
        return [
            name for name in names if without_use(name) != "coverage" or self.use_named(use_of(name)).has_cover_radius
        ]

    def use_named(self, name: str) -> "Study":
        """Return the study of the use with this name. "" gives the whole study."""
        return next((each for each in self.uses if each.use_name == name), self)

    @property
    def use_name(self) -> str:
        """The name of the use that this is the study of, or ""."""
        return self.use.name if self.use else ""

    @property
    def has_sockets(self) -> bool:
        """Whether this is the study of a use in which people take any free charger in reach."""
        return self.use is not None and self.use.has_sockets

    @property
    def has_passing_trade(self) -> bool:
        """Whether this is a study, or that of a use, in which some visits go by a station's size alone."""
        return bool(self.settings.passing_share) and self.by_choice and not (self.has_sockets or self.uses)

    @property
    def chargers(self) -> tuple[Charger, ...]:
        """The types of charger that its stations may have."""
        return tuple(each for each in self.equipment.chargers if self.use is None or each.use == self.use.index)

    @property
    def levels(self) -> tuple[Level, ...]:
        """The levels that its stations may have."""
        return tuple(each for each in self.equipment.levels if self.use is None or each.use == self.use.index)

    @cached_property
    def phases(self) -> tuple["Study", ...]:
        """Each listed year as a study of its own, at that year's demand, rivals and prices. Empty with no Years."""
        return tuple(self._phase(index) for index in range(len(self.years)))

    def _phase(self, index: int) -> "Study":
        year = self.years[index]
        phase = Phase(year, sum(each.budget or 0 for each in self.years[:index]), year is self.years[-1])
        demand = replace(self.demand, vehicles=year.vehicles, swap_vehicles=year.swap_vehicles)
        attraction = self.attraction.in_year(year.rival_factor, year.vehicles)
        uses = tuple(each.phases[index] for each in self.uses)
        return replace(self, demand=demand, attraction=attraction, years=(), phase=phase, uses=uses)

    @property
    def each_year(self) -> tuple["Study", ...]:
        """`phases`; or, with no Years, the study itself."""
        return self.phases or (self,)

    @property
    def is_final(self) -> bool:
        """False for each of `phases` but the last. The least counts and coverages are for that one alone."""
        return self.phase is None or self.phase.is_last

    @cached_property
    def year_weights(self) -> Floats:
        """For each listed year, the present value of 1 a year over the years that it stands for."""
        spans = spans_of(self.years, self.settings.life_years)
        return frozen(np.array([worth_of_span(self.settings.discount_rate, *span) for span in spans]))

    @cached_property
    def cover_km(self) -> Floats:
        """Each demand point's cover radius: its district's, else the setting's. -1 where nothing covers it."""
        of_district = np.append(self.districts.cover_radius, np.nan)[self.districts.of_point]
        radius = self.settings.cover_radius
        return frozen(np.nan_to_num(of_district, nan=-1.0 if radius is None else radius))

    @cached_property
    def has_cover_radius(self) -> bool:
        """Whether any is given, so that there is a `coverage`."""
        if self.uses:
            return any(each.has_cover_radius for each in self.uses)
        return self.settings.cover_radius is not None or not np.isnan(self.districts.cover_radius).all()

    @cached_property
    def district_visits(self) -> Floats:
        """Each district's visits a day, to charge and to swap."""
        visits = self.charge_visits + self.swap_visits
        return frozen(sum_by(self.districts.of_point + 1, visits, len(self.districts) + 1)[1:])

    def book(self) -> Book:
        """A copy of its sheets, from which it can be built again."""
        return Book(self.name, {name: table.copy() for name, table in self.tables.items()})

    @cached_property
    def charge_visits(self) -> Floats:
        """Each demand point's visits a day to charge."""
        if self.uses:
            return frozen(np.sum([each.charge_visits for each in self.uses], axis=0))
        return frozen(self.demand.vehicles * self.settings.visits_per_vehicle)

    @cached_property
    def swap_visits(self) -> Floats:
        """Each demand point's visits a day by vehicles that can swap."""
        return frozen(self.demand.swap_vehicles * self.settings.visits_per_vehicle)

    @cached_property
    def demand_classes(self) -> tuple[DemandClass, ...]:
        """One for each use; or else the visits to charge, and then those to swap, whose drivers may charge instead."""
        if self.uses:
            return tuple(each.demand_classes[CHARGE] for each in self.uses)
        reach = self.attraction.reach_hours if self.by_choice else np.inf
        return (
            DemandClass(self.charge_visits, self.travel, reach),
            DemandClass(self.swap_visits, self.travel, reach, fallback=CHARGE),
        )

    @cached_property
    def total_visits(self) -> float:
        """All visits a day, to charge and to swap."""
        return float(self.charge_visits.sum() + self.swap_visits.sum())

    @property
    def daily_kwh(self) -> float:
        """The energy that all visits take, in kWh a day."""
        return sum(each.total_visits * each.settings.visit_kwh for each in self.each_use)

    @cached_property
    def has_swap_demand(self) -> bool:
        """Whether any demand point has swap vehicles."""
        return bool(self.swap_visits.any())

    @property
    def anywhere(self) -> bool:
        """Whether new stations may stand off the sites."""
        return self.settings.placement == "anywhere"

    @property
    def directed(self) -> bool:
        """Whether a plan says which station each demand point goes to."""
        return self.settings.assignment == "directed"

    @property
    def by_choice(self) -> bool:
        """Whether drivers share their visits among the stations in reach, rivals' too."""
        return self.settings.by_choice

    @property
    def least_kw(self) -> float:
        """The total power that `operating_hours` asks for, in kW."""
        hours = self.settings.operating_hours
        return 0.0 if hours is None else self.daily_kwh / hours

    def investment(self, rows: Ints | int, designs: Designs) -> Floats:
        """The new money for these designs at these rows of Sites: their outlay, less grants."""
        return self.outlay(rows, designs) * (1 - self.sites.terms.subsidy[rows])

    def new_kw(self, rows: Ints | int, designs: Designs) -> Floats:
        """The rated power that these designs add to what stands at these rows of Sites."""
        return np.maximum(designs.kw - self.sites.terms.standing_kw[rows], 0)

    def outlay(self, rows: Ints | int, designs: Designs) -> Floats:
        """The money to build these designs at these rows of Sites. An existing station pays for its growth alone."""
        equipment, site, connection, cable = self.outlay_parts(rows, designs)
        return (equipment + site + (connection + cable)) * self.price_factor

    @property
    def price_factor(self) -> float:
        """What multiplies all that is spent in this one of a study's years."""
        return self.phase.listed.cost_factor if self.phase else 1.0

    def outlay_parts(self, rows: Ints | int, designs: Designs) -> OutlayParts:
        """`outlay` by kind, before the year's `price_factor`."""
        terms = self.sites.terms
        factor = terms.cost_factor[rows]
        own_fixed_cost = terms.fixed_cost[rows]
        with_chargers = factor * np.where(np.isnan(own_fixed_cost), self.setting_at(rows, "fixed_cost"), own_fixed_cost)
        fixed_cost = np.where(designs.level == NO_LEVEL, with_chargers, np.nan_to_num(own_fixed_cost))
        growth = factor * np.maximum(designs.cost - terms.standing_cost[rows], 0)
        return OutlayParts(
            equipment=np.where(terms.existing[rows], growth, factor * designs.cost),
            site=np.where(terms.existing[rows], 0.0, fixed_cost),
            connection=self.setting_at(rows, "connection_per_kw") * self.new_kw(rows, designs),
            cable=terms.cable_cost[rows],
        )

    def setting_at(self, rows: Ints | int, name: str) -> Floats:
        """Return a setting's figure at each of these rows of Sites, which is that of the row's use."""
        by_use = [getattr(each, name) for each in self.equipment.settings_by_use]
        return np.array(by_use, dtype=float)[self.sites.terms.use[rows]]

    def socket_visits(self, rows: Ints | int, designs: Designs) -> Floats:
        """Return the most visits a day at the sockets of these designs at these rows of Sites."""
        return np.fmin(designs.socket_visits, self.sites.terms.capacity[rows])

    def capacity(self, rows: Ints | int, designs: Designs) -> Floats:
        """The most visits a day for these designs at these rows of Sites. A site's own replaces the design's.

        Sockets have none, since nobody comes to one that is taken. `socket_visits` says what they can serve.
        """
        own = self.sites.terms.capacity[rows]
        return np.where(designs.socket_visits > 0, np.inf, np.where(np.isnan(own), designs.capacity, own))


_Counts = TypeVar("_Counts", Demand, Year)


def with_demand(study: Study, factors: Floats | float) -> Study:
    """A copy of the study with its vehicles multiplied by one factor, or by a factor for each point."""

    def scaled(counts: _Counts) -> _Counts:
        return replace(
            counts, vehicles=frozen(counts.vehicles * factors), swap_vehicles=frozen(counts.swap_vehicles * factors)
        )

    uses = tuple(with_demand(each, factors) for each in study.uses)
    return replace(study, demand=scaled(study.demand), years=tuple(map(scaled, study.years)), uses=uses)
