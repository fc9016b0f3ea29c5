"""From a coordinate system to WGS 84. pyproj is loaded only when it is needed."""

import functools
from typing import Any

from evplanner.errors import InputError
from evplanner.messages import msg

WGS84_EPSG = 4326


def to_wgs84(system: int | str) -> Any:
    """A pyproj transformer from the system with this EPSG code or WKT. None if that is no map of the Earth."""
    from pyproj import CRS, Transformer, network
    from pyproj.exceptions import ProjError

    # A file's system may name a grid by its address, and conda turns PROJ's network on.
    network.set_network_enabled(False)
    try:
        grid = CRS(system)
        is_a_map = grid.is_projected or grid.is_geographic
        return Transformer.from_crs(grid, WGS84_EPSG, always_xy=True) if is_a_map else None
    except ProjError:
        return None


@functools.lru_cache(maxsize=8)
def projection(epsg: int) -> Any:
    """The transformer for an EPSG code. An unknown one is an InputError."""
    if transformer := to_wgs84(epsg):
        return transformer
    raise InputError(
        msg("No map has the EPSG code {0}. Ask whoever made the data; Britain's, for one, is 27700.", epsg)
    )
