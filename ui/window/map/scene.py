"""What the map shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from evplanner.arrays import Floats
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.violation import Violation
from ui.window.map.viewport import to_world

NOWHERE = np.empty((0, 2))
_SLOWED, _CONGESTED = 1.1, 1.6
_MOST_LINKED = 1000


class Ground:
    """A study's places in the map's world. A place with no coordinates is NaN, and is never drawn."""

    def __init__(self, study: Study) -> None:
        self.study, self.degrees = study, study.travel.geometry.degrees
        self.demand, self.sites = self.world(study.demand.xy), self.world(study.sites.xy)
        self.vehicles = study.demand.vehicles + study.demand.swap_vehicles
        known = [each for each in (self.demand, self.sites) if np.isfinite(each).all()]
        corners = np.array([[each[:, axis].min(), each[:, axis].max()] for each in known for axis in (0, 1)]).reshape(
            -1, 2, 2
        )
        self.corners = np.array([corners[..., 0].min(axis=0), corners[..., 1].max(axis=0)]) if known else None

    def world(self, xy: Floats) -> Floats:
        return to_world(xy, self.degrees)

    @cached_property
    def roads(self) -> list[Floats]:
        """The two ends of the links that run freely, of those that are slowed, and of the congested."""
        travel = self.study.travel
        network = getattr(getattr(travel, "roads", None) or travel, "network", None)
        if network is None:
            return []
        free_hours = network.km / self.study.settings.speed
        slowing = np.divide(network.hours, free_hours, out=np.ones(len(free_hours)), where=free_hours > 0)
        ends = self.world(network.xy)[np.column_stack([network.tail, network.head])]
        both_ways = np.minimum(network.tail, network.head) * len(network.xy) + np.maximum(network.tail, network.head)
        once = np.unique(both_ways, return_index=True)[1]
        return [ends[once][np.digitize(slowing[once], (_SLOWED, _CONGESTED)) == kind] for kind in range(3)]


@dataclass(frozen=True, eq=False)
class Scene:
    ground: Ground
    plan: Evaluation | None = None
    rival: Evaluation | None = None
    """Its stations are shown where the plan has none."""
    faults: Sequence[Violation] = ()
    statuses: Study | None = None
    """The study whose required and excluded sites are marked."""
    selected: str | None = None
    areas: Mapping[str, list[Floats]] = field(default_factory=dict)
    """The rings around each station's area, by its site."""
    boundary: Sequence[Floats] = ()

    @cached_property
    def stations(self) -> Floats:
        return self.ground.world(self.plan.traffic.spots.xy) if self.plan else NOWHERE

    @cached_property
    def names(self) -> list[str]:
        return [station.site for station in self.plan.plan.stations] if self.plan else []

    @cached_property
    def trips(self) -> Floats:
        if not self.plan or not self.names:
            return NOWHERE.reshape(0, 2, 2)
        flows = self.plan.traffic.flows
        made = flows.trips.station != NO_STATION
        ends = self.ground.demand.take(flows.point[made], 0), self.stations.take(flows.trips.station[made], 0)
        return np.hstack(ends).reshape(-1, 2, 2)

    @cached_property
    def links(self) -> Floats:
        """Between stations that lie within range of each other."""
        reach = self.ground.study.settings.link_km
        if not self.plan or reach is None or not 1 < len(self.names) <= _MOST_LINKED:
            return NOWHERE.reshape(0, 2, 2)
        km = self.ground.study.travel.between(self.plan.traffic.spots, self.plan.traffic.spots)
        return self.stations[np.argwhere(np.triu(np.maximum(km, km.T) <= reach * (1 + 1e-9), k=1))]

    @cached_property
    def at_fault(self) -> Floats:
        study = self.ground.study
        points, sites = (
            {name for fault in self.faults for name in getattr(fault, kind)} for kind in ("points", "sites")
        )
        rows = [study.sites.row_of[site] for site in sites - set(self.names) if site in study.sites.row_of]
        of_points = self.ground.demand[[name in points for name in study.demand.ids]] if points else NOWHERE
        return np.vstack([of_points, self.ground.sites[rows], self.stations[[name in sites for name in self.names]]])

    @cached_property
    def only_in_rival(self) -> Floats:
        here = {station.position for station in self.plan.plan.stations} if self.plan else set()
        there = [
            station.position
            for station in (self.rival.plan.stations if self.rival else ())
            if station.position not in here
        ]
        return self.ground.world(np.array(there).reshape(-1, 2))
