"""China's shifted degrees. GCJ-02 is some hundred metres off WGS 84, and Baidu's BD-09 is as far off that again.

The formulas are the ones in public use. They have no exact inverse, so the way back is found by iteration.
"""

from collections.abc import Callable

import numpy as np

from evplanner.arrays import Floats

_KRASOVSKY_AXIS, _KRASOVSKY_E2 = 6_378_245.0, 0.00669342162296594323
_SYSTEMS = ("wgs84", "gcj02", "bd09")


def _waves(of: Floats, *terms: tuple[float, float]) -> Floats:
    return 2 / 3 * np.sum([size * np.sin(np.pi * rate * of) for size, rate in terms], axis=0)


def _gcj02_from_wgs84(xy: Floats) -> Floats:
    x, y, lat = xy[..., 0] - 105, xy[..., 1] - 35, np.radians(xy[..., 1])
    both = 0.1 * x * y + _waves(x, (20, 6), (20, 2))
    east = 300 + x + 2 * y + 0.1 * x * x + 0.1 * np.sqrt(np.abs(x))
    east = east + both + _waves(x, (20, 1), (40, 1 / 3), (150, 1 / 12), (300, 1 / 30))
    north = -100 + 2 * x + 3 * y + 0.2 * y * y + 0.2 * np.sqrt(np.abs(x))
    north = north + both + _waves(y, (20, 1), (40, 1 / 3), (160, 1 / 12), (320, 1 / 30))
    squash = 1 - _KRASOVSKY_E2 * np.sin(lat) ** 2
    radii = _KRASOVSKY_AXIS / np.sqrt(squash) * np.cos(lat), _KRASOVSKY_AXIS * (1 - _KRASOVSKY_E2) / squash**1.5
    shift = np.degrees(np.stack([east / radii[0], north / radii[1]], axis=-1))
    in_china = (xy[..., 0] > 72.004) & (xy[..., 0] < 137.8347) & (xy[..., 1] > 0.8293) & (xy[..., 1] < 55.8271)
    return xy + np.where(in_china[..., None], shift, 0)


def _bd09_from_gcj02(xy: Floats) -> Floats:
    x, y, rate = xy[..., 0], xy[..., 1], np.pi * 3000 / 180
    radius, angle = np.hypot(x, y) + 2e-5 * np.sin(rate * y), np.arctan2(y, x) + 3e-6 * np.cos(rate * x)
    return np.stack([radius * np.cos(angle) + 0.0065, radius * np.sin(angle) + 0.006], axis=-1)


def _undone(shift: Callable[[Floats], Floats], xy: Floats) -> Floats:
    guess = xy
    for _ in range(5):
        guess = guess + xy - shift(guess)
    return guess


def converted(xy: Floats, source: str, target: str) -> Floats:
    steps, start, end = (_gcj02_from_wgs84, _bd09_from_gcj02), _SYSTEMS.index(source), _SYSTEMS.index(target)
    for step in steps[start:end]:
        xy = step(xy)
    for step in reversed(steps[end:start]):
        xy = _undone(step, xy)
    return xy
