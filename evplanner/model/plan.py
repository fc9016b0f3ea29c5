"""A set of stations, a design for each, and who goes where."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from evplanner.arrays import Ints
from evplanner.model.equipment import Design
from evplanner.model.travel import Spots


@dataclass(frozen=True)
class Station:
    """One open station of a plan, new or existing."""

    site: str
    """The id of its site, or a name of its own for a station placed anywhere."""
    row: int
    """Its site's index in `study.sites`, or NO_SITE (-1) for a station placed anywhere."""
    position: tuple[float, float]
    """Its x and y in km, or its longitude and latitude, as `study.axes` says. NaN with no coordinates."""
    design: Design
    """Its level or its chargers, those that stand there already included."""


@dataclass(frozen=True, eq=False)
class Plan:
    """The stations to have open and, if the plan says so, the station that serves each demand point.

    A plan holds no figures and may break limits: `evaluate` gives both.
    """

    stations: tuple[Station, ...]
    """Every open station, existing ones included."""
    assignment: Ints | None = None
    """The charging station of each demand point, as an index into `stations`.

    NO_STATION (-1) leaves that point to the study's rule, and None leaves every point to it.
    """
    swap_assignment: Ints | None = None
    """The battery-swap station of each demand point, in the same form as `assignment`."""
    misdirected: tuple[tuple[str, str], ...] = ()
    """A (point id, site id) for each point that a user's table sent to a site with no station."""
    earlier: tuple["Plan", ...] = ()
    """With Years, a plan for each listed year but the last, whose plan this one is. With none, all stands at once."""

    @classmethod
    def assigned(cls, stations: tuple[Station, ...], assignments: Sequence[Ints | None]) -> "Plan":
        """Make a plan from its stations, and from each point's station for each class of demand, if any is given."""
        charging, swapping = assignments or (None, None)
        return cls(stations, charging, swapping)

    @classmethod
    def over_years(cls, plans: Sequence["Plan"]) -> "Plan":
        """One plan from what stands in each listed year, in order."""
        return replace(plans[-1], earlier=tuple(plans[:-1]))

    def by_year(self, years: int) -> tuple["Plan", ...]:
        """What stands in each of so many listed years."""
        return (*self.earlier, replace(self, earlier=())) if self.earlier else (self,) * years


def spots_of(stations: Sequence[Station]) -> Spots:
    """The stations' rows of Sites and their coordinates, as arrays for measuring travel."""
    rows = np.array([station.row for station in stations], dtype=np.int64)
    return Spots(rows, np.array([station.position for station in stations], dtype=float).reshape(-1, 2))
