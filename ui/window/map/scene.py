"""What the map shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evplanner.advice.next_sites import NextSites
from evplanner.arrays import Bools, Floats
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, streets_of
from evplanner.scoring.city_figures import district_figures, substation_figures
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.schedule import Build
from evplanner.scoring.violation import Violation
from evplanner.scoring.visit_shares import catchment
from ui.window.map.viewport import to_world

NOWHERE = np.empty((0, 2))
_SLOWDOWN_THRESHOLDS = (1.1, 1.6)
"""Travel time over free-flow time, from which a road is drawn as slow and as congested."""
_MOST_LINKED_STATIONS = 1000
"""Range links take the distance between every two stations."""
_RANGE_TOLERANCE = 1e-9


class ProjectedStudy:
    """A study's places in world coordinates. A place with no coordinates is NaN, and is never drawn."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.degrees = study.travel.geometry.degrees
        self.demand = self.world(study.demand.xy)
        self.sites = self.world(study.sites.xy)
        self.substations = self.world(study.substations.xy)
        self.vehicles = study.demand.vehicles + study.demand.swap_vehicles
        known = [
            each for each in (self.demand, self.sites[~study.sites.rival]) if len(each) and np.isfinite(each).all()
        ]
        self.corners: Floats | None = None
        """The extent as [[left, bottom], [right, top]], or None if the study has no coordinates.

        Rivals are left out, since a register reaches far beyond the city.
        """
        if known:
            # Axis by axis: numpy is several times slower at reducing over pairs.
            low = [min(each[:, axis].min() for each in known) for axis in (0, 1)]
            high = [max(each[:, axis].max() for each in known) for axis in (0, 1)]
            self.corners = np.array([low, high])

    def world(self, xy: Floats) -> Floats:
        """Project the study's coordinates, shape (..., 2), to world coordinates."""
        return to_world(xy, self.degrees)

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
    plan: Evaluation | None = None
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
    year: int | None = None
    """Where the plan is one of several years, which one."""
    builds: Sequence[Build] = ()
    """The stations that open or are enlarged in that year."""
    districts: Mapping[int, DistrictShape] = field(default_factory=dict)
    """By the district's index, once known."""
    zones: Sequence[list[Floats]] = ()
    """The rings of the demand's outlines, in steps from the thinnest demand to the densest, once known."""
    added: Floats = field(default_factory=lambda: NOWHERE)
    """In a preview, the places that a file would add."""
    topic: str = ""
    """The name of the table whose figures are written on the map, if any."""
    use: str = ""
    """The name of the use whose demand is shown, in a study that has any."""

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
        return [station.site for station in self.plan.plan.stations] if self.plan else []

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
        here = {station.position for station in self.plan.plan.stations} if self.plan else set()
        others = self.compared.plan.stations if self.compared else ()
        there = [station.position for station in others if station.position not in here]
        return self.projected.world(np.array(there).reshape(-1, 2))
