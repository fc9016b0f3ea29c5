"""The user's own coordinates, and the way between them and the study's km or degrees."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.errors import InputError
from evplanner.geometry import wrapped
from evplanner.model.datums import converted
from evplanner.schema.headings import LENGTHS
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES


@functools.lru_cache(maxsize=8)
def projection(epsg: int) -> Any:
    """From the grid to WGS 84."""
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        grid = CRS.from_epsg(epsg)
        if grid.is_projected or grid.is_geographic:
            return Transformer.from_crs(grid, 4326, always_xy=True)
    except ProjError:
        pass
    raise InputError(f"No map has the EPSG code {epsg}. Ask whoever made the data; Britain's, for one, is 27700.")


@dataclass(frozen=True)
class Frame:
    unit: str = "km"
    """One of the choices of xy_unit. It says nothing where there is an `epsg`."""
    epsg: int | None = None
    system: str = "wgs84"

    @property
    def axes(self) -> tuple[str, ...]:
        """The study's."""
        return DEGREE_AXES if self.epsg or self.unit == "degrees" else KM_AXES

    @property
    def own_headers(self) -> tuple[str, ...]:
        """They say all that is needed to read the figures again."""
        if self.unit == "degrees" and not self.epsg:
            return DEGREE_AXES
        return tuple(f"{axis} ({f'EPSG {self.epsg}' if self.epsg else self.unit})" for axis in KM_AXES)

    @property
    def is_plain(self) -> bool:
        return not self.epsg and self.unit in ("km", "degrees")

    def from_own(self, xy: Floats) -> Floats:
        if self.epsg:
            degrees = np.column_stack(projection(self.epsg).transform(*xy.T.tolist()))
            return converted(np.where(np.isfinite(degrees), degrees, np.nan), "wgs84", self.system)
        return xy * LENGTHS.get(self.unit, 1.0)

    def to_own(self, xy: Floats) -> Floats:
        if self.epsg:
            lon, lat = self.to_wgs84(xy).T.tolist()
            return np.column_stack(projection(self.epsg).transform(lon, lat, direction="INVERSE")).round(2)
        return self.written(xy) if self.is_plain else (xy / LENGTHS[self.unit]).round(6)

    def written(self, xy: Floats) -> Floats:
        """The study's coordinates, as they are shown."""
        return wrapped(xy) if self.axes == DEGREE_AXES else xy

    def to_wgs84(self, xy: Floats) -> Floats:
        return converted(wrapped(xy), self.system, "wgs84")
