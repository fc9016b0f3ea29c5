"""Guesses from the figures of a set of places: degrees or km, swapped or not, real or a placeholder.

Every `xy` has shape (places, 2). `near` is the middle of the demand, for a sheet that is read after it.
"""

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.geometry import MOST_LAT, MOST_LON, Geometry
from evplanner.model.frame import Frame
from evplanner.schema.sheets import DEGREE_AXES

EQUATOR_KM = 40_075
PACIFIC = 150
"""A region whose middle lies beyond this longitude, east or west, may straddle the 180th meridian."""
_PLACEHOLDERS = (0, -1, 1, -9, -99, -999, -9999, 999, 9999)
# The latitudes between which there are roads.
_CAPE_HORN = -56
_NORTH_CAPE = 72
_BULK = (0.05, 0.95)
"""The quantiles that bound a set of places without its strays."""
_NEAR = 3
_FAR = 10
"""In the figures' own unit: as degrees, the same region and another country."""

# A national grid's figures are above this, and above this multiple of their own span.
_GRID_LEAST_OFFSET = 10_000
_GRID_OFFSET_SPANS = 5

# Figures have more than n decimals if over this share of them change by more than noise when rounded to n.
_FINE_SHARE = 0.6
_ROUNDING_NOISE = 1e-9

# A town in degrees: a few places with 2 decimals or more, in a small span that is far from 0.
_TOWN_FEWEST_PLACES = 3
_TOWN_MOST_SPAN = 2
_TOWN_DEGREES = 0.2
_TOWN_LEAST_OFFSET = 10
# A region in degrees has 4 decimals or more, and lies this far from 0, and twice its own span.
_REGION_LEAST_OFFSET = 3


def middle(xy: Floats) -> Floats:
    """A median that is one of the figures, so that it never falls between the two sides of the 180th meridian."""
    known = xy[np.isfinite(xy).all(axis=1)]
    return np.quantile(known, 0.5, axis=0, method="lower") if len(known) else np.full(2, np.nan)


def geometry_for(frame: Frame, xy: Floats) -> Geometry:
    """How to measure between these places, which are in the study's coordinates."""
    degrees = frame.axes == DEGREE_AXES
    lon = float(middle(xy)[0])
    return Geometry(degrees, lon if degrees and abs(lon) > PACIFIC else 0.0)


def placeholders(xy: Floats) -> Bools:
    """For each place, whether it stands for "unknown": 0, 0 or -1, -1 or one lone 0, far from all the others."""
    both = (xy[:, 0] == xy[:, 1]) & np.isin(xy[:, 0], _PLACEHOLDERS)
    others = xy[~both & (xy != 0).all(axis=1) & np.isfinite(xy).all(axis=1)]
    if not len(others):
        return np.zeros(len(xy), dtype=bool)
    low, high = np.quantile(others, _BULK, axis=0, method="nearest")
    is_far = (xy < low - _NEAR) | (xy > high + _NEAR)
    return (both & is_far.any(axis=1)) | ((xy == 0) & is_far).any(axis=1)


def lie_far_from_origin(xy: Floats) -> bool:
    """Whether 0 is nowhere near the places, as on a national grid. On a town's own map, it is a real place."""
    offset = np.abs(middle(xy)).max()
    span = np.ptp(xy, axis=0).max()
    return bool(offset > max(_GRID_LEAST_OFFSET, _GRID_OFFSET_SPANS * span))


def _is_near(one: Floats, other: Floats | None) -> bool:
    return other is not None and bool((np.abs(one - other) < _NEAR).all())


def _have_more_decimals(xy: Floats, decimals: int) -> bool:
    return bool(np.mean(np.abs(xy - xy.round(decimals)) > _ROUNDING_NOISE) > _FINE_SHARE)


def look_like_degrees(xy: Floats, near: Floats | None) -> bool:
    """Whether figures under x and y are degrees rather than km.

    A flat map starts near its origin. Degrees lie in a small patch far from theirs, and need many decimals.
    """
    centre = middle(xy)
    if _is_near(centre, near) or _is_near(centre[::-1], near):
        return True
    low, high = np.quantile(xy, _BULK, axis=0, method="nearest")
    span = float((high - low).max())
    offset = float(np.minimum(np.abs(low), np.abs(high)).max())
    if np.abs(centre).max() > MOST_LON or np.abs(centre).min() > MOST_LAT or span == 0:
        return False
    is_town = len(xy) >= _TOWN_FEWEST_PLACES and span < _TOWN_MOST_SPAN and offset > _TOWN_LEAST_OFFSET
    is_region = offset > max(2 * span, _REGION_LEAST_OFFSET)
    return (is_town and _have_more_decimals(xy, 1)) or (is_region and _have_more_decimals(xy, 3))


def look_swapped(xy: Floats, near: Floats | None) -> bool:
    """Whether latitude comes first: it is impossible or Antarctic, or the places meet the demand only if swapped."""
    centre = middle(xy)
    lon, lat = centre
    if abs(lat) > MOST_LAT:
        return bool(abs(lon) <= MOST_LAT and abs(lat) <= MOST_LON)
    if near is not None and np.isfinite(near).all():
        return _is_near(centre[::-1], near) and bool(np.abs(centre - near).max() > _FAR)
    return bool(lat < _CAPE_HORN < lon < _NORTH_CAPE)


def swapped_strays(xy: Floats, near: Floats | None) -> Bools:
    """For each place in degrees, whether it lies far from the others as it stands, and among them if it is swapped."""
    centre = middle(xy) if near is None or len(xy) >= _TOWN_FEWEST_PLACES else near
    as_it_is, swapped = (np.abs(each - centre).max(axis=1) for each in (xy, xy[:, ::-1]))
    spread = max(np.quantile(np.nan_to_num(np.minimum(as_it_is, swapped)), _BULK[1], method="lower"), _TOWN_DEGREES)
    return (swapped <= _NEAR * spread) & (as_it_is > 2 * _NEAR * spread)
