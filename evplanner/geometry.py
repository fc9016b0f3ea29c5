"""Straight lines on a flat map in km, or great circles between degrees."""

from dataclasses import dataclass

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints

EARTH_KM = 6371.0088
"""The Earth's mean radius."""
ONE_SPOT_KM = 0.015
"""Sites that lie so close together are the same stretch of kerb."""
MOST_LON = 180
MOST_LAT = 90
_LEAST_NARROWING = 0.01
"""At a pole a degree of longitude has no length, and a map's scale could not be inverted."""


def wrapped(xy: Floats) -> Floats:
    """Degrees, shape (..., 2), with longitudes that lie up to one turn outside −180 to 180 brought inside."""
    lon = xy[..., :1]
    turned = np.round(xy - np.sign(lon) * (360, 0), 10)
    return np.where(np.abs(lon) > MOST_LON, turned, xy)


@dataclass(frozen=True)
class Geometry:
    """How distance is measured between a study's coordinates, which are arrays of shape (..., 2)."""

    degrees: bool
    """True for longitude and latitude, False for km on a flat map."""
    meridian: float = 0.0
    """Longitudes are kept within 180° of this one, so that a region across the 180th stays in one piece."""

    def continuous(self, xy: Floats) -> Floats:
        """The same places, with each longitude moved by whole turns to within 180° of `meridian`."""
        if not self.meridian:
            return xy
        return xy + np.round((self.meridian - xy[..., :1]) / 360) * (360, 0)

    def embed(self, xy: Floats) -> Floats:
        """Points in a space, in km, whose straight lines order pairs as `km` does. A k-d tree can search it."""
        if not self.degrees:
            return xy
        lon = np.radians(xy[..., 0])
        lat = np.radians(xy[..., 1])
        return EARTH_KM * np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)

    def unembed(self, points: Floats) -> Floats:
        """The coordinates of embedded points: the inverse of `embed`."""
        if not self.degrees:
            return points
        x, y, z = np.moveaxis(points, -1, 0)
        return self.continuous(np.degrees(np.stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))], axis=-1)))

    def along_surface(self, chord: Floats) -> Floats:
        """The km between two points whose embeddings are `chord` apart."""
        return 2 * EARTH_KM * np.arcsin(np.minimum(chord / (2 * EARTH_KM), 1)) if self.degrees else chord

    def km(self, start: Floats, end: Floats) -> Floats:
        """The straight-line or great-circle km between coordinates that broadcast against each other."""
        start = self.embed(start)
        end = self.embed(end)
        squares = sum((start[..., axis] - end[..., axis]) ** 2 for axis in range(start.shape[-1]))
        return self.along_surface(np.sqrt(squares))

    def nearest(self, places: Floats, among: Floats) -> Ints:
        """For each place, the row of `among` that is nearest by a straight line. Ties go to the earlier row."""
        from scipy.spatial import KDTree

        tree = KDTree(self.embed(among))
        embedded = self.embed(places)
        chords, _ = tree.query(embedded)
        tied = tree.query_ball_point(embedded, chords * (1 + TOLERANCE))
        return np.array([min(rows) for rows in tied], dtype=np.int64)

    def first_on_each_spot(self, places: Floats, taken: int = 0) -> Bools:
        """Which places are not within ONE_SPOT_KM of an earlier one that is kept. The first `taken` are all kept."""
        from scipy.spatial import KDTree

        embedded = self.embed(places)
        tree = KDTree(embedded)
        is_kept = np.ones(len(places), dtype=bool)
        for at in np.flatnonzero(tree.query(embedded, k=[2])[0][:, 0] <= ONE_SPOT_KM).tolist():
            if is_kept[at]:
                near = np.array(tree.query_ball_point(embedded[at], ONE_SPOT_KM))
                is_kept[near[near > max(at, taken - 1)]] = False
        return is_kept


class FlatMap:
    """An equirectangular projection to km east and north, true at the middle latitude of the places `xy`."""

    def __init__(self, geometry: Geometry, xy: Floats) -> None:
        self.scale = np.ones(2)
        if geometry.degrees:
            narrowing = np.cos(np.radians((xy[:, 1].min() + xy[:, 1].max()) / 2))
            self.scale = np.radians(EARTH_KM) * np.array([max(narrowing, _LEAST_NARROWING), 1])

    def km(self, xy: Floats) -> Floats:
        """Project the study's coordinates, shape (..., 2), onto the map."""
        return xy * self.scale

    def places(self, km: Floats) -> Floats:
        """The study's coordinates of points on the map: the inverse of `km`."""
        return km / self.scale
