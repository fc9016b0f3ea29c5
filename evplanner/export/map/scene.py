"""What the map shows."""

import enum
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evplanner.advice.next_sites import NextSites
from evplanner.arrays import Bools, Floats, Ints
from evplanner.export.map.viewport import to_world
from evplanner.export.site_names import SiteNames
from evplanner.export.station_filter import EVERY_STATION, StationFilter
from evplanner.model.plan import Station
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, streets_of
from evplanner.scoring.build_list import station_numbers
from evplanner.scoring.city_figures import district_figures, substation_figures
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.plan_changes import identity
from evplanner.scoring.schedule import Build, builds_in
from evplanner.scoring.use_figures import is_within_reach
from evplanner.scoring.violation import Violation
from evplanner.scoring.visit_shares import catchment

NOWHERE = np.empty((0, 2))
_SLOWDOWN_THRESHOLDS = (1.1, 1.6)
"""Travel time over free-flow time, from which a road is drawn as slow and as congested."""
_MOST_LINKED_STATIONS = 1000
"""Range links take the distance between every two stations."""
_RANGE_TOLERANCE = 1e-9
_POINTS_OF_A_TOWN = 100
_MOST_BEYOND = 0.25
"""With so many points, a site that lies farther beyond them than this share of their extent is not fitted in."""


class Question(enum.Enum):
    """What a map answers. It shows only the layers that help."""

    BUILT = "built"
    COVERED = "covered"
    GAPS = "gaps"
    TRIPS = "trips"
    CHANGES = "changes"
    """Which stations are gained and lost against another plan."""
    DISTRICTS = "districts"
    SUBSTATIONS = "substations"


def usual_question(study: Study) -> Question:
    """Return what the map of a plan answers at first. Lines to hundreds of sockets would only be a blot."""
    return Question.BUILT if study.uses else Question.TRIPS


def _extent(*places: Floats) -> Floats | None:
    known = [each for each in places if len(each) and np.isfinite(each).all()]
    if not known:
        return None
    # Axis by axis: numpy is several times slower at reducing over pairs.
    low = [min(each[:, axis].min() for each in known) for axis in (0, 1)]
    return np.array([low, [max(each[:, axis].max() for each in known) for axis in (0, 1)]])


class ProjectedStudy:
    """A study's places in world coordinates. A place with no coordinates is NaN, and is never drawn."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.degrees = study.travel.geometry.degrees
        self.demand = self.world(study.demand.xy)
        self.sites = self.world(study.sites.xy)
        self.substations = self.world(study.substations.xy)
        self.vehicles = study.demand.vehicles + study.demand.swap_vehicles
        ours = self.sites[~study.sites.rival]
        if len(self.demand) >= _POINTS_OF_A_TOWN and (town := _extent(self.demand)) is not None:
            reach = _MOST_BEYOND * np.ptp(town, axis=0).max()
            ours = ours[((ours >= town[0] - reach) & (ours <= town[1] + reach)).all(axis=1)]
        self.corners = _extent(self.demand, ours)
        """The extent as [[left, bottom], [right, top]], or None if the study has no coordinates.

        Rivals are left out, since a register reaches far beyond the city.
        """

    def world(self, xy: Floats) -> Floats:
        """Project the study's coordinates, shape (..., 2), to world coordinates."""
        return to_world(xy, self.degrees)

    @cached_property
    def site_names(self) -> SiteNames:
        """What the study's sites are called."""
        return SiteNames(self.study)

    @cached_property
    def roads(self) -> list[Floats]:
        """The straight pieces of the free, the slow and the congested roads, each (pieces, 2, 2). Empty with none."""
        streets = streets_of(self.study.travel)
        if streets is None:
            return []
        start, end, link = streets.courses.segments()
        ends = self.world(np.stack([start, end], axis=1))
        kinds = np.digitize(streets.slowing, _SLOWDOWN_THRESHOLDS)
        kinds = np.where(streets.has_own_speed, np.minimum(kinds, 1), kinds)[link]
        return [ends[kinds == kind] for kind in range(len(_SLOWDOWN_THRESHOLDS) + 1)]


class DistrictShape(NamedTuple):
    """In world coordinates."""

    rings: list[Floats]
    middle: Floats
    is_exact: bool = False
    """Whether it has an outline of its own."""


@dataclass(frozen=True, eq=False)
class Scene:
    """All that the map draws at one moment. Its arrays are in world coordinates, and are worked out on first use."""

    projected: ProjectedStudy
    whole: Evaluation | None = None
    """The plan, with all its years."""
    year_index: int = -1
    """Which of its `each_year` is on show."""
    question: Question = Question.TRIPS
    listed: StationFilter = EVERY_STATION
    """The stations that the user is looking at."""
    shows_trips: bool = False
    """Whether lines say who goes where, whatever the question."""
    compared: Evaluation | None = None
    """A plan to compare with, whose stations are shown where `plan` has none."""
    violations: Sequence[Violation] = ()
    status_study: Study | None = None
    """The study whose required and excluded sites are marked."""
    selected: str | None = None
    """The selected station's site."""
    areas: Mapping[str, list[Floats]] = field(default_factory=dict)
    """The rings around each station's area, by its site."""
    boundary: Sequence[Floats] = ()
    next_sites: NextSites | None = None
    next_site: int | None = None
    """The index of the selected one."""
    point_shares: tuple[Floats, Floats] | None = None
    """Under choice, once known: the shares of each point's visits that we serve, and that are unserved."""
    districts: Mapping[int, DistrictShape] = field(default_factory=dict)
    """By the district's index, once known."""
    zones: Sequence[list[Floats]] = ()
    """The rings of the demand's outlines, in steps from the thinnest demand to the densest, once known."""
    added: Floats = field(default_factory=lambda: NOWHERE)
    """In a preview, the places that a file would add."""
    use: str = ""
    """The name of the use whose demand is shown, in a study that has any."""

    @property
    def plan(self) -> Evaluation | None:
        """The plan as it stands in the year on show."""
        return self.whole and self.whole.each_year[self.year_index]

    @property
    def year(self) -> int | None:
        """Where the plan is one of several years, which one."""
        return self.whole.study.years[self.year_index].year if self.whole and self.whole.years else None

    @cached_property
    def builds(self) -> list[Build]:
        """With Years, the stations that open or are enlarged in the one on show."""
        return list(builds_in(self.whole, self._year)) if self.whole and self.whole.years else []

    @property
    def _year(self) -> int:
        return self.year_index % len(self.whole.each_year) if self.whole else 0

    @property
    def numbers(self) -> Mapping[str, int]:
        """The report's number of each station on which the plan spends money, by its site."""
        return station_numbers(self.whole).number if self.whole else {}

    @cached_property
    def first_years(self) -> Ints:
        """For each station, the index of the year in which work on it began, or -1 if none has by the one on show."""
        first = station_numbers(self.whole).first_year if self.whole else {}
        years = np.array([first.get(site, -1) for site in self.names], dtype=int)
        return np.where(years <= self._year, years, -1)

    @property
    def is_opened_now(self) -> Bools:
        """Whether work on each station begins in the year on show."""
        return self.first_years == self._year

    @cached_property
    def is_existing(self) -> Bools:
        """Whether each station stood before the plan."""
        return self.projected.study.sites.terms.existing[[station.row for station in self._stations]]

    @cached_property
    def is_listed(self) -> Bools:
        """Whether each station passes the filter, and is of the use whose coverage the map is about."""
        is_about_a_use = self.question in (Question.COVERED, Question.GAPS)
        listed = self.listed._replace(use=self.use) if is_about_a_use else self.listed
        return listed.passes(self.whole, self._stations) if self.whole else np.zeros(0, dtype=bool)

    @cached_property
    def focus(self) -> Floats:
        """The extent of the filter's district, or else of the study with the plan's stations."""
        districts = self.projected.study.districts
        if self.listed.district in districts.names:
            index = districts.names.index(self.listed.district)
            outline = self.districts[index].rings if index in self.districts and self.districts[index].is_exact else []
            own = _extent(self.projected.demand[districts.of_point == index], self.stations[self.is_listed], *outline)
            if own is not None:
                return own
        whole = _extent(NOWHERE if self.projected.corners is None else self.projected.corners, self.stations)
        return np.zeros((2, 2)) if whole is None else whole

    @cached_property
    def reach(self) -> tuple[Floats, Bools] | None:
        """For each point, its households or else its vehicles, and whether a charger of the use is close by."""
        use = self.plan and self.plan.use_named(self.use)
        if not use or not use.study.has_cover_radius:
            return None
        households = use.study.demand.households
        return self.vehicles if households is None else households, is_within_reach(use.traffic)

    @property
    def _stations(self) -> Sequence[Station]:
        return self.plan.plan.stations if self.plan else ()

    def title_of(self, station: int, has_number: bool = True) -> str:
        """Return what the station of this index is called, after its number if it has one."""
        number = self.numbers.get(self.names[station]) if has_number else None
        return self.projected.site_names.label(self._stations[station], number)

    @cached_property
    def is_gained(self) -> Bools:
        """Whether the compared plan lacks each station."""
        there = set(map(identity, self.compared.plan.stations if self.compared else self._stations))
        return np.array([identity(station) not in there for station in self._stations], dtype=bool)

    @cached_property
    def vehicles(self) -> Floats:
        """At each demand point, those of the use on show."""
        return self.projected.study.use_named(self.use).demand.vehicles if self.use else self.projected.vehicles

    @property
    def sites_of_use(self) -> Bools:
        """Which rows of Sites are of the use on show. All, if none is."""
        study = self.projected.study.use_named(self.use)
        return study.sites.terms.use[:-1] == study.use.index if study.use else np.ones(len(study.sites), dtype=bool)

    @property
    def has_sockets(self) -> bool:
        """Whether people take any free socket in the use on show."""
        return self.projected.study.use_named(self.use).has_sockets

    @cached_property
    def district_figures(self) -> dict[str, Floats]:
        """Empty with no plan."""
        return district_figures(self.plan.traffic) if self.plan else {}

    @cached_property
    def substation_figures(self) -> dict[str, Floats]:
        """Empty with no plan."""
        return substation_figures(self.plan.traffic) if self.plan else {}

    @property
    def served_and_unserved(self) -> tuple[Floats, Floats] | None:
        """`point_shares`; until they are there, the same without those who are turned away. None without choice."""
        shares = self.plan.use_named(self.use).traffic.shares if self.plan else None
        return (
            self.point_shares
            if shares is None
            else self.point_shares or (shares.ours, np.where(shares.in_reach, 0.0, 1.0))
        )

    @cached_property
    def catchment(self) -> Floats | None:
        """Under choice, the visits a day from each point to the selected station, if there is one."""
        if not self.plan or not self.projected.study.by_choice or self.selected not in self.names:
            return None
        return catchment(self.plan.traffic, self.names.index(self.selected)) * self.projected.study.charge_visits

    @cached_property
    def stations(self) -> Floats:
        """Where the plan's stations stand, shape (stations, 2)."""
        return self.projected.world(self.plan.traffic.spots.xy) if self.plan else NOWHERE

    @cached_property
    def names(self) -> list[str]:
        """Each station's site, in the order of `stations`."""
        return [station.site for station in self._stations]

    @cached_property
    def trips(self) -> Floats:
        """A segment from each demand point to each station that serves it, shape (trips, 2, 2)."""
        if not self.plan or not self.names or self.projected.study.by_choice:
            return NOWHERE.reshape(0, 2, 2)
        flows = self.plan.traffic.flows
        made = flows.trips.station != NO_STATION
        origins = self.projected.demand.take(flows.point[made], 0)
        destinations = self.stations.take(flows.trips.station[made], 0)
        return np.hstack([origins, destinations]).reshape(-1, 2, 2)

    @cached_property
    def links(self) -> Floats:
        """A segment between each two stations that lie within range of each other, shape (links, 2, 2)."""
        reach = self.projected.study.settings.link_km
        if not self.plan or reach is None or not 1 < len(self.names) <= _MOST_LINKED_STATIONS:
            return NOWHERE.reshape(0, 2, 2)
        km = self.projected.study.travel.between(self.plan.traffic.spots, self.plan.traffic.spots)
        in_range = np.maximum(km, km.T) <= reach * (1 + _RANGE_TOLERANCE)
        pairs = np.argwhere(np.triu(in_range, k=1))
        return self.stations[pairs]

    @cached_property
    def violating_places(self) -> Floats:
        """The demand points, sites and stations that the violations name, shape (places, 2)."""
        study = self.projected.study
        points = {name for violation in self.violations for name in violation.points}
        sites = {name for violation in self.violations for name in violation.sites}
        rows = [study.sites.row_of[site] for site in sites - set(self.names) if site in study.sites.row_of]
        of_points = self.projected.demand[[name in points for name in study.demand.ids]] if points else NOWHERE
        of_stations = self.stations[[name in sites for name in self.names]]
        return np.vstack([of_points, self.projected.sites[rows], of_stations])

    @cached_property
    def only_in_compared(self) -> Floats:
        """Where the compared plan has a station and this one has none, shape (stations, 2)."""
        here = set(map(identity, self._stations))
        others = self.compared.plan.stations if self.compared else ()
        there = [station.position for station in others if identity(station) not in here]
        return self.projected.world(np.array(there).reshape(-1, 2))
