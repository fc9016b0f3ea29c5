"""What the figures of a set of places say about themselves."""

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.geometry import Geometry
from evplanner.model.frame import Frame
from evplanner.schema.sheets import DEGREE_AXES

EQUATOR_KM = 40_075
PACIFIC = 150
_STAND_INS = (0, -1, 1, -9, -99, -999, -9999, 999, 9999)
_CAPE_HORN, _NORTH_CAPE = -56, 72


def middle(xy: Floats) -> Floats:
    """A median that is one of the figures, so that it never falls between the two sides of the 180th meridian."""
    known = xy[np.isfinite(xy).all(axis=1)]
    return np.quantile(known, 0.5, axis=0, method="lower") if len(known) else np.full(2, np.nan)


def geometry_for(frame: Frame, xy: Floats) -> Geometry:
    degrees, lon = frame.axes == DEGREE_AXES, float(middle(xy)[0])
    return Geometry(degrees, lon if degrees and abs(lon) > PACIFIC else 0.0)


def stand_ins(xy: Floats) -> Bools:
    """Such as 0, 0 or -1, -1 for "unknown", or one lone 0, where the other places are nowhere near."""
    both = (xy[:, 0] == xy[:, 1]) & np.isin(xy[:, 0], _STAND_INS)
    others = xy[~both & (xy != 0).all(axis=1) & np.isfinite(xy).all(axis=1)]
    if not len(others):
        return np.zeros(len(xy), dtype=bool)
    low, high = np.quantile(others, [0.05, 0.95], axis=0, method="nearest")
    is_far = (xy < low - 3) | (xy > high + 3)
    return (both & is_far.any(axis=1)) | ((xy == 0) & is_far).any(axis=1)


def lie_far_from_origin(xy: Floats) -> bool:
    """As places on a national grid do. On a town's own map, 0 is a place like any other."""
    return bool(np.abs(middle(xy)).max() > max(10_000, 5 * np.ptp(xy, axis=0).max()))


def _is_near(one: Floats, other: Floats | None) -> bool:
    return other is not None and bool((np.abs(one - other) < 3).all())


def look_like_degrees(xy: Floats, near: Floats | None) -> bool:
    """A flat map starts near its origin. Degrees lie in a small patch far from theirs, and need many decimals."""
    centre = middle(xy)
    if _is_near(centre, near) or _is_near(centre[::-1], near):
        return True
    low, high = np.quantile(xy, [0.05, 0.95], axis=0, method="nearest")
    span, offset = float((high - low).max()), float(np.minimum(np.abs(low), np.abs(high)).max())
    if np.abs(centre).max() > 180 or np.abs(centre).min() > 90 or span == 0:
        return False
    finer_than = [np.mean(np.abs(xy - xy.round(places)) > 1e-9) > 0.6 for places in (1, 3)]
    is_town = finer_than[0] and len(xy) > 2 and span < 2 and offset > 10
    return bool(is_town or (finer_than[1] and offset > max(2 * span, 3)))


def look_swapped(xy: Floats, near: Floats | None) -> bool:
    """The latitude is impossible or Antarctic, or the places meet the demand only when swapped."""
    centre = middle(xy)
    lon, lat = centre
    if abs(lat) > 90:
        return bool(abs(lon) <= 90 and abs(lat) <= 180)
    if near is not None and np.isfinite(near).all():
        return _is_near(centre[::-1], near) and bool(np.abs(centre - near).max() > 10)
    return bool(lat < _CAPE_HORN < lon < _NORTH_CAPE)
