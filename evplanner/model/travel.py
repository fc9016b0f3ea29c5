"""How far and how long it is from demand points to stations."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints, exceeds
from evplanner.geometry import Geometry

NO_SITE = -1
"""In place of a row of Sites, for a station placed anywhere."""
NO_STATION = -1
"""In place of an index into a plan's stations, for a demand point that has none."""
_BLOCK_CELLS = 1_000_000
_PAIRS_WORTH_A_TREE = 50_000
"""With fewer pairs of a point and a spot, measuring them all is quicker than a k-d tree."""
_NEAR_TIE = 10 * TOLERANCE
"""Wider than a tie, so that rounding in the tree's distances hides none."""
_POINTS_A_NEIGHBOURHOOD = 256
"""Fewer would be measured to fewer spots that are too far, and cost more calls."""


@dataclass(frozen=True, eq=False)
class Spots:
    """Places for stations: a row of Sites each, or NO_SITE, and their coordinates."""

    rows: Ints
    xy: Floats

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, which: Ints) -> "Spots":
        return Spots(self.rows[which], self.xy[which])


class Trips(NamedTuple):
    """Each demand point's station, and the km and hours to it. With none in reach: NO_STATION, infinitely far."""

    station: Ints
    km: Floats
    hours: Floats

    @classmethod
    def nowhere(cls, points: int) -> "Trips":
        """Trips for this many points, none of which has a station yet."""
        return cls(np.full(points, NO_STATION), np.full(points, np.inf), np.full(points, np.inf))


class TripBlock(NamedTuple):
    """The trips from some demand points to some spots. `km` and `hours` have the shape (points, spots)."""

    points: Ints
    spots: Ints
    """Indices into the spots that were asked about, ascending."""
    km: Floats
    hours: Floats


class Pairs(NamedTuple):
    """Trips from demand points to spots, an entry each."""

    point: Ints
    spot: Ints
    """An index into the spots that were asked about."""
    hours: Floats


def blocks(points: Ints, width: int) -> Iterator[Ints]:
    """Runs of points whose rows of `width` cells fit in a small matrix."""
    step = max(1, _BLOCK_CELLS // max(width, 1))
    return (points[start : start + step] for start in range(0, len(points), step))


@dataclass(frozen=True, eq=False)
class Travel(ABC):
    """The distance and time of drivers' trips. Each subclass measures them in its own way."""

    geometry: Geometry
    detour: float
    """The km driven for each km of straight line."""
    origins: Floats
    """The demand points' coordinates, shape (points, 2)."""
    pace: Floats
    """Hours a km from each demand point, with its congestion."""
    has_one_pace: ClassVar[bool] = False
    """Whether the trip from a point that ends soonest is also its shortest."""

    @abstractmethod
    def measure(self, points: Ints, spots: Spots, which: Ints) -> tuple[Floats, Floats]:
        """The km and hours from `points` to `spots[which]`; the two index arrays broadcast."""

    def prepare(self) -> None:  # noqa: B027
        """Do now, with progress and Cancel, whatever long work the first measuring of all trips would do."""

    def matrix(self, points: Ints, spots: Spots) -> tuple[Floats, Floats]:
        """The km and hours from each of these demand points to each spot, both of shape (points, spots)."""
        return self.measure(points[:, None], spots, np.arange(len(spots))[None, :])

    def nearby(self, spots: Spots, hours: Floats | float) -> Iterator[TripBlock]:
        """Blocks that hold every trip of up to `hours`, one figure or one for each point, and some longer ones.

        No point is in two blocks, and no block is empty.
        """
        for points in blocks(np.arange(len(self.pace)), len(spots)) if len(spots) else ():
            yield TripBlock(points, np.arange(len(spots)), *self.matrix(points, spots))

    def pairs_within(self, spots: Spots, hours: float) -> Pairs:
        """List every trip to these spots that takes up to so many hours."""
        found = [Pairs(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0))]
        for block in self.nearby(spots, hours):
            down, across = np.nonzero(~exceeds(block.hours, hours))
            found.append(Pairs(block.points[down], block.spots[across], block.hours[down, across]))
        return Pairs(*map(np.concatenate, zip(*found, strict=True)))

    @cached_property
    def _neighbourhoods(self) -> list[tuple[Ints, Floats, float]]:
        """Groups of demand points that lie together, each with its embedded centre and its radius in km."""
        from scipy.spatial import KDTree

        places = self.geometry.embed(self.origins)
        unsplit = [KDTree(places, leafsize=_POINTS_A_NEIGHBOURHOOD).tree]
        groups = []
        while unsplit:
            node = unsplit.pop()
            if isinstance(node, KDTree.leafnode):
                centre = places[node.idx].mean(axis=0)
                groups.append((node.idx, centre, float(np.linalg.norm(places[node.idx] - centre, axis=1).max())))
            else:
                unsplit += [node.greater, node.less]
        return groups

    @property
    def has_straight_gaps(self) -> bool:
        """Whether `between` gives straight lines with the detour."""
        return True

    def between(self, start: Spots, end: Spots) -> Floats:
        """The km from each of some stations to each of others. Leading axes, if any, hold separate sets."""
        return self.detour * self.geometry.km(start.xy[..., :, None, :], end.xy[..., None, :, :])

    def nearest(self, spots: Spots) -> Trips:
        """The spot that each point reaches soonest. Ties go to the earlier spot."""
        trips = Trips.nowhere(len(self.pace))
        if len(spots):
            self._fill_nearest(trips, np.arange(len(self.pace)), spots)
        return trips

    def _fill_nearest(self, trips: Trips, points: Ints, spots: Spots) -> None:
        for block in blocks(points, len(spots)):
            km, hours = self.matrix(block, spots)
            soonest = hours.min(axis=1)
            first = (hours <= soonest[:, None] * (1 + TOLERANCE)).argmax(axis=1)
            each = np.arange(len(block))
            trips.station[block] = np.where(np.isfinite(soonest), first, NO_STATION)
            trips.km[block] = km[each, first]
            trips.hours[block] = hours[each, first]


@dataclass(frozen=True, eq=False)
class StraightLines(Travel):
    """Trips as straight lines or great circles, lengthened by the detour."""

    has_one_pace = True

    def measure(self, points: Ints, spots: Spots, which: Ints) -> tuple[Floats, Floats]:
        """The km, detour included, and the hours from `points` to `spots[which]`."""
        km = self.detour * self.geometry.km(self.origins[points], spots.xy[which])
        return km, km * self.pace[points]

    def nearby(self, spots: Spots, hours: Floats | float) -> Iterator[TripBlock]:
        """Each group of points is measured only to the spots around it, so the work grows as the city does."""
        if len(self.pace) * len(spots) <= _PAIRS_WORTH_A_TREE:
            yield from super().nearby(spots, hours)
            return
        from scipy.spatial import KDTree

        tree = KDTree(self.geometry.embed(spots.xy))
        straight_km = hours / (self.pace * self.detour)
        for group, centre, radius in self._neighbourhoods:
            farthest = (radius + straight_km[group].max()) * (1 + _NEAR_TIE)
            around = np.array(tree.query_ball_point(centre, farthest, return_sorted=True), dtype=np.int64)
            for points in blocks(group, len(around)) if len(around) else ():
                yield TripBlock(points, around, *self.matrix(points, spots[around]))

    def _fill_nearest(self, trips: Trips, points: Ints, spots: Spots) -> None:
        if len(spots) > 1 and len(points) * len(spots) > _PAIRS_WORTH_A_TREE:
            from scipy.spatial import KDTree

            tree = KDTree(self.geometry.embed(spots.xy))
            chords, found = tree.query(self.geometry.embed(self.origins[points]), k=2)
            trips.station[points] = found[:, 0]
            trips.km[points], trips.hours[points] = self.measure(points, spots, found[:, 0])
            # The tree breaks ties its own way, so those are looked at again.
            points = points[chords[:, 1] <= chords[:, 0] * (1 + _NEAR_TIE)]
        super()._fill_nearest(trips, points, spots)


@dataclass(frozen=True, eq=False)
class MeasuredTrips(Travel):
    """A Distances table. Only listed pairs are held, so a long table of near pairs stays small."""

    pairs: Ints
    """The key of each listed trip, point × sites + site, ascending. `km` and `hours` follow this order."""
    sites: int
    """How many sites the study has."""
    km: Floats
    hours: Floats
    roads: Travel | None = None
    """The road network, if any. It gives only the distances between stations."""
    uses_speed: bool = False
    """Whether a trip has no minutes, and so takes them from the setting speed."""

    def measure(self, points: Ints, spots: Spots, which: Ints) -> tuple[Floats, Floats]:
        """The listed km and hours from `points` to `spots[which]`. Infinite for a pair that is not listed."""
        wanted = points * self.sites + spots.rows[which]
        if len(self.pairs) == len(self.pace) * self.sites:
            return self.km[wanted], self.hours[wanted]
        found = np.minimum(np.searchsorted(self.pairs, wanted), len(self.pairs) - 1)
        listed = self.pairs[found] == wanted
        return np.where(listed, self.km[found], np.inf), np.where(listed, self.hours[found], np.inf)

    @property
    def has_straight_gaps(self) -> bool:
        """They are straight unless the study has roads."""
        return self.roads is None or self.roads.has_straight_gaps

    def between(self, start: Spots, end: Spots) -> Floats:
        """The km between stations, which the table does not list: by road if there are any, else straight."""
        return self.roads.between(start, end) if self.roads else super().between(start, end)


def streets_of(travel: Travel) -> Any:
    """The Streets of a study that has roads, also where measured trips take their place. Else None."""
    return getattr(getattr(travel, "roads", None) or travel, "streets", None)
