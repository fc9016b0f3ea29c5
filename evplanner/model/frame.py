"""The user's own coordinates, and the way between them and the study's km or degrees."""

from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Floats
from evplanner.files.projections import projection
from evplanner.geometry import wrapped
from evplanner.model.datums import converted
from evplanner.schema.headings import LENGTHS
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES

# Decimals of the user's own unit: few enough to hide rounding noise. The first two give about a centimetre.
_GRID_DECIMALS = 2
_DEGREE_DECIMALS = 7
_LENGTH_DECIMALS = 6


@dataclass(frozen=True)
class Frame:
    """The coordinate reference system of the user's figures. Its methods take and give arrays of shape (n, 2)."""

    unit: str = "km"
    """One of the choices of xy_unit. It says nothing where there is an `epsg`."""
    epsg: int | None = None
    """The code of the grid that the user's x and y are on, if any."""
    system: str = "wgs84"
    """The datum of the study's degrees: wgs84, gcj02 or bd09."""

    @property
    def axes(self) -> tuple[str, ...]:
        """The names of the study's coordinates: lon and lat, or x and y in km."""
        return DEGREE_AXES if self.epsg or self.unit == "degrees" else KM_AXES

    @property
    def own_headers(self) -> tuple[str, ...]:
        """Headers for the user's own coordinates, with the unit or EPSG code that is needed to read them again."""
        if self.unit == "degrees" and not self.epsg:
            return DEGREE_AXES
        remark = f"EPSG {self.epsg}" if self.epsg else self.unit
        return tuple(f"{axis} ({remark})" for axis in KM_AXES)

    @property
    def is_plain(self) -> bool:
        """Whether the user's coordinates are the study's, with no projection or change of unit."""
        return not self.epsg and self.unit in ("km", "degrees")

    def from_own(self, xy: Floats) -> Floats:
        """Turn the user's coordinates into the study's km or degrees. NaN where the projection fails."""
        if self.epsg:
            degrees = np.column_stack(projection(self.epsg).transform(*xy.T.tolist()))
            return converted(np.where(np.isfinite(degrees), degrees, np.nan), "wgs84", self.system)
        return xy * LENGTHS.get(self.unit, 1.0)

    def to_own(self, xy: Floats) -> Floats:
        """Turn the study's km or degrees back into the user's coordinates."""
        if self.epsg:
            lon, lat = self.to_wgs84(xy).T.tolist()
            on_grid = projection(self.epsg).transform(lon, lat, direction="INVERSE")
            is_in_degrees = projection(self.epsg).source_crs.is_geographic
            return np.column_stack(on_grid).round(_DEGREE_DECIMALS if is_in_degrees else _GRID_DECIMALS)
        if self.is_plain:
            return self.written(xy)
        return (xy / LENGTHS[self.unit]).round(_LENGTH_DECIMALS)

    def written(self, xy: Floats) -> Floats:
        """The study's coordinates as they are shown, with longitudes from −180 to 180."""
        return wrapped(xy) if self.axes == DEGREE_AXES else xy

    def to_wgs84(self, xy: Floats) -> Floats:
        """Turn the study's degrees into WGS 84, which GIS files use."""
        return converted(wrapped(xy), self.system, "wgs84")
