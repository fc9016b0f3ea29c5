"""From a study's coordinates to the screen. Degrees go through Web Mercator, which keeps shapes true, as tiles do."""

import math
from dataclasses import dataclass, replace

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.geometry import EARTH_KM

_POLAR = 89.0
_KM_A_DEGREE = math.radians(EARTH_KM)


def to_world(xy: Floats, degrees: bool) -> Floats:
    if not degrees:
        return xy
    north = np.degrees(np.arcsinh(np.tan(np.radians(np.clip(xy[..., 1], -_POLAR, _POLAR)))))
    return np.stack([xy[..., 0], north], axis=-1)


def from_world(world: Floats, degrees: bool) -> Floats:
    if not degrees:
        return world
    lat = np.degrees(np.arctan(np.sinh(np.radians(np.clip(world[..., 1], -360, 360)))))
    return np.stack([world[..., 0], lat], axis=-1)


@dataclass(frozen=True)
class Viewport:
    degrees: bool = False
    centre: tuple[float, float] = (0.0, 0.0)
    scale: float = 1.0
    """Pixels for each unit of the world."""
    size: tuple[int, int] = (1, 1)

    def pixels(self, world: Floats) -> Floats:
        # Axis by axis: numpy is several times slower at broadcasting over pairs.
        pixels = np.empty(world.shape)
        for axis, scale in enumerate((self.scale, -self.scale)):
            pixels[..., axis] = (world[..., axis] - self.centre[axis]) * scale + self.size[axis] / 2
        return pixels

    def world(self, pixels: Floats) -> Floats:
        return (pixels - np.array(self.size) / 2) / (self.scale, -self.scale) + self.centre

    def shows(self, pixels: Floats, margin: float = 20) -> Bools:
        x, y = pixels[..., 0], pixels[..., 1]
        return (x > -margin) & (y > -margin) & (x < self.size[0] + margin) & (y < self.size[1] + margin)

    @property
    def km_a_pixel(self) -> float:
        lat = from_world(np.array(self.centre), self.degrees)[1]
        return (_KM_A_DEGREE * math.cos(math.radians(lat)) if self.degrees else 1) / self.scale

    def fitted(self, corners: Floats) -> "Viewport":
        spans = np.maximum(corners[1] - corners[0], 0.005 if self.degrees else 0.5)
        room = np.maximum(np.array(self.size) - (50, 70), 20)
        return self._at(corners.mean(axis=0), float((room / spans).min()))

    def panned(self, by: Floats) -> "Viewport":
        return self._at(self.world(np.array(self.size) / 2 - by), self.scale)

    def zoomed(self, factor: float, at: Floats) -> "Viewport":
        unit = _KM_A_DEGREE if self.degrees else 1
        scale, anchor = min(max(self.scale * factor, 0.005 * unit), 5000 * unit), self.world(at)
        return self._at(anchor + (self.centre - anchor) * self.scale / scale, scale)

    def _at(self, centre: Floats, scale: float) -> "Viewport":
        return replace(self, centre=(float(centre[0]), float(centre[1])), scale=scale)
