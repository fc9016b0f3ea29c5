"""Straight lines on a flat map in km, or great circles between degrees."""

from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Floats

EARTH_KM = 6371.0088


def wrapped(xy: Floats) -> Floats:
    """With longitudes from −180 to 180."""
    return np.where(np.abs(xy[..., :1]) > 180, np.round(xy - np.sign(xy[..., :1]) * (360, 0), 10), xy)


@dataclass(frozen=True)
class Geometry:
    degrees: bool
    meridian: float = 0.0
    """Longitudes are kept within 180° of this one, so that a region across the 180th stays in one piece."""

    def continuous(self, xy: Floats) -> Floats:
        if not self.meridian:
            return xy
        return xy + np.round((self.meridian - xy[..., :1]) / 360) * (360, 0)

    def embed(self, xy: Floats) -> Floats:
        """Points in a space, in km, whose straight lines order pairs as `km` does. A k-d tree can search it."""
        if not self.degrees:
            return xy
        lon, lat = np.radians(xy[..., 0]), np.radians(xy[..., 1])
        return EARTH_KM * np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)

    def unembed(self, points: Floats) -> Floats:
        if not self.degrees:
            return points
        x, y, z = np.moveaxis(points, -1, 0)
        return self.continuous(np.degrees(np.stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))], axis=-1)))

    def along_surface(self, chord: Floats) -> Floats:
        """The km between two points whose embeddings are `chord` apart."""
        return 2 * EARTH_KM * np.arcsin(np.minimum(chord / (2 * EARTH_KM), 1)) if self.degrees else chord

    def km(self, start: Floats, end: Floats) -> Floats:
        """Between coordinates that broadcast against each other."""
        start, end = self.embed(start), self.embed(end)
        squares = sum((start[..., axis] - end[..., axis]) ** 2 for axis in range(start.shape[-1]))
        return self.along_surface(np.sqrt(squares))


class FlatMap:
    """Places as km east and north, in true proportions at their middle latitude."""

    def __init__(self, geometry: Geometry, xy: Floats) -> None:
        self.scale = np.ones(2)
        if geometry.degrees:
            narrowing = np.cos(np.radians((xy[:, 1].min() + xy[:, 1].max()) / 2))
            self.scale = np.radians(EARTH_KM) * np.array([max(narrowing, 0.01), 1])

    def km(self, xy: Floats) -> Floats:
        return xy * self.scale

    def places(self, km: Floats) -> Floats:
        return km / self.scale
