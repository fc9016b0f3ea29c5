"""From a study's coordinates to the screen or the page, by way of world coordinates.

World coordinates are km on a flat map. For longitude and latitude they are Web Mercator, which keeps shapes true, as
tiles do, scaled so that x is the longitude. In both, y points north.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.geometry import EARTH_KM

_HIGHEST_LATITUDE = 89.0
"""Mercator puts the poles at infinity."""
_KM_A_DEGREE = math.radians(EARTH_KM)
_CULLING_MARGIN_PX = 20
"""A mark whose centre is this far outside the view may still reach into it."""
# The smallest extent that is fitted into the view, such as for a study of one point.
_LEAST_SPAN_DEGREES = 0.005
_LEAST_SPAN_KM = 0.5
_FIT_MARGIN_PX = 56
_LEAST_ROOM_PX = 20
_LEAST_PX_A_KM = 0.005
_MOST_PX_A_KM = 5000


def to_world(xy: Floats, degrees: bool) -> Floats:
    """Project points, shape (..., 2): longitude and latitude if `degrees`, and else km, which stay as they are."""
    if not degrees:
        return xy
    lat = np.radians(np.clip(xy[..., 1], -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    north = np.degrees(np.arcsinh(np.tan(lat)))
    return np.stack([xy[..., 0], north], axis=-1)


def from_world(world: Floats, degrees: bool) -> Floats:
    """The inverse of `to_world`."""
    if not degrees:
        return world
    north = np.radians(np.clip(world[..., 1], -360, 360))
    lat = np.degrees(np.arctan(np.sinh(north)))
    return np.stack([world[..., 0], lat], axis=-1)


@dataclass(frozen=True)
class Viewport:
    """The part of the world that is in view. Pixels count from the top left, with y downwards."""

    degrees: bool = False
    """Whether the study is in longitude and latitude."""
    centre: tuple[float, float] = (0.0, 0.0)
    """In world coordinates."""
    scale: float = 1.0
    """Pixels for each unit of the world."""
    size: tuple[int, int] = (1, 1)
    """Width and height in pixels."""

    def pixels(self, world: Floats) -> Floats:
        """Where points in world coordinates, shape (..., 2), lie in the view."""
        # Axis by axis: numpy is several times slower at broadcasting over pairs.
        pixels = np.empty(world.shape)
        for axis, scale in enumerate((self.scale, -self.scale)):
            pixels[..., axis] = (world[..., axis] - self.centre[axis]) * scale + self.size[axis] / 2
        return pixels

    def world(self, pixels: Floats) -> Floats:
        """The world coordinates under points of the view, shape (..., 2)."""
        return (pixels - np.array(self.size) / 2) / (self.scale, -self.scale) + self.centre

    def shows(self, pixels: Floats, margin: float = _CULLING_MARGIN_PX) -> Bools:
        """Which of `pixels`, shape (..., 2), lie in the view or within `margin` pixels of it."""
        x = pixels[..., 0]
        y = pixels[..., 1]
        return (x > -margin) & (y > -margin) & (x < self.size[0] + margin) & (y < self.size[1] + margin)

    @property
    def km_a_pixel(self) -> float:
        """The ground distance that one pixel covers at the centre of the view."""
        lat = from_world(np.array(self.centre), self.degrees)[1]
        km_a_unit = _KM_A_DEGREE * math.cos(math.radians(lat)) if self.degrees else 1
        return km_a_unit / self.scale

    def fitted(self, corners: Floats, margin: float = _FIT_MARGIN_PX) -> "Viewport":
        """A viewport that just shows the extent [[left, bottom], [right, top]], with `margin` pixels to spare."""
        spans = np.maximum(corners[1] - corners[0], _LEAST_SPAN_DEGREES if self.degrees else _LEAST_SPAN_KM)
        room = np.maximum(np.array(self.size) - margin, _LEAST_ROOM_PX)
        return self._at(corners.mean(axis=0), float((room / spans).min()))

    def panned(self, by: Floats) -> "Viewport":
        """A viewport in which the map has moved by (x, y) pixels."""
        return self._at(self.world(np.array(self.size) / 2 - by), self.scale)

    def zoomed(self, factor: float, at: Floats) -> "Viewport":
        """A viewport with `factor` times the scale, within limits, in which the pixel `at` shows the same place."""
        unit = _KM_A_DEGREE if self.degrees else 1
        scale = min(max(self.scale * factor, _LEAST_PX_A_KM * unit), _MOST_PX_A_KM * unit)
        anchor = self.world(at)
        return self._at(anchor + (self.centre - anchor) * self.scale / scale, scale)

    def _at(self, centre: Floats, scale: float) -> "Viewport":
        return replace(self, centre=(float(centre[0]), float(centre[1])), scale=scale)
