"""Rows that have a place, and what their coordinates mean."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.building import coordinate_heuristics as heuristics
from evplanner.building.pairs import east_and_north, pair_column, pair_in, srid_of, wkt_column
from evplanner.building.records import BuildLog, CellError, Records
from evplanner.errors import InputError
from evplanner.files.projections import projection
from evplanner.files.table import Table
from evplanner.geometry import MOST_LAT, MOST_LON, Geometry, wrapped
from evplanner.messages import msg, sentences
from evplanner.model.datums import converted
from evplanner.model.frame import Frame
from evplanner.schema.field import LARGEST, Field, cell_text
from evplanner.schema.headings import DEGREES, LENGTHS, Heading, heading_of, hemisphere_of, key_of, size_of
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import DEGREE_AXES, EASTINGS, KM_AXES, PLAN
from evplanner.wording import figure, listing, named

_MOST_DEGREES = 360
"""Some sources count longitude from 0 to 360. Larger figures are lengths."""
_MOST_KM_EASTING = 1000
"""Eastings that go beyond this are taken for metres."""

_MOST_OFF_SHARE = 0.5
"""Whole x and y are the same place as a shape beside them, rounded, if they are off by no more of their size."""
# The degrees by which places may lie outside a grid's area of use without a warning.
_LAT_MARGIN = 2
_LON_MARGIN = 4
_OVER_A_TURN = 360.001
"""As a modulus, it keeps an area that circles the globe from having a width of 0."""


class SpatialReference(NamedTuple):
    """The demand's coordinate system and whereabouts, by which the other sheets' coordinates are read."""

    frame: Frame
    geometry: Geometry
    middle: Floats
    """The median demand point, in the study's coordinates. NaN if the demand has none."""


class PointRecords(Records):
    """Records with coordinates, whose unit, grid and order of axes are worked out on reading.

    `values` keeps the user's own figures, `frame` says what they are, and `coordinates` gives the study's.
    `reference` is None for the demand itself.
    """

    def __init__(
        self,
        table: Table,
        fields: Sequence[Field],
        log: BuildLog,
        settings: Settings,
        reference: SpatialReference | None = None,
    ) -> None:
        self._settings = settings
        self._reference = reference
        self._srid: int | None = None
        self.frame = Frame(system=settings.coordinates)
        # The ranges are checked once it is known which figure is which.
        wide = [replace(one, low=-LARGEST, high=LARGEST) if one.name in DEGREE_AXES else one for one in fields]
        super().__init__(table, wide, log, optional=("id", *KM_AXES, *DEGREE_AXES))
        self.require(self.axes)
        if self.axes and np.isfinite(self._own()).all(axis=1).any():
            self._infer_frame()
        elif self.axes == DEGREE_AXES:
            self.frame = replace(self.frame, unit="degrees")

    def derive_fields(self) -> None:
        """Where no column of coordinates is filled, take both from one column of pairs or WKT."""
        found: tuple[int, str] | None
        if not any(value is not None for axis in self.axes for value in self[axis]):
            found = pair_column(self.table)
        else:
            found = self._shapes_beside_cell_numbers()
        if found is None:
            return
        column, order = found
        cells = self.cells(column)
        places = east_and_north(self.table, column, order, [pair_in(cell) for cell in cells])
        too_large = sum(max(map(abs, place)) > _MOST_DEGREES for place in places if place)
        is_flat = 2 * too_large > len(places) or heading_of(self.table.header[column]).name == "xy"
        axes = KM_AXES if is_flat else DEGREE_AXES
        empty_axes = self.axes
        self.errors = [error for error in self.errors if error.name not in empty_axes]
        for axis in empty_axes:
            self.columns.pop(axis, None)
            self.values.pop(axis, None)
        for at, axis in enumerate(axes):
            self.columns[axis] = column
            self.values[axis] = [place[at] if place else None for place in places]
        for index, place in enumerate(places):
            if place is None and self.fields["x"].required:
                self.add_error(
                    index, axes[0], msg("'{0}' is no place. Enter two coordinates.", cell_text(cells[index]))
                )
        self._srid = srid_of(self.table, column)
        self.log.notes.append(msg("{0}: read both coordinates from '{1}'.", self.table.name, self.table.header[column]))

    def _shapes_beside_cell_numbers(self) -> tuple[int, str] | None:
        """The cells of a grid often have their column and row under x and y, and their real place as WKT."""
        if (
            self.axes != KM_AXES
            or self.table.chosen.keys() & KM_AXES
            or not all(axis in self.values for axis in KM_AXES)
        ):
            return None
        own = self._own()
        column = wkt_column(self.table) if (own == own.round()).all() else None
        first = None if column is None else pair_in(self.cells(column)[0])
        if column is None or first is None:
            return None
        if np.abs(own[0] - first[:2]).max() <= _MOST_OFF_SHARE * np.abs(own[0]).max():
            self._srid = srid_of(self.table, column)
            return None
        self._warn(
            msg("x and y look like the numbers of cells, so the places are read from '{0}'.", self.table.header[column])
        )
        return column, "lon_lat"

    @property
    def study_axes(self) -> tuple[str, ...]:
        """The names of the coordinates after conversion: x and y, lon and lat, or none."""
        return self.frame.axes if self.axes else ()

    def spatial_reference(self) -> SpatialReference:
        """This sheet's coordinate system and middle, for reading other sheets by."""
        xy = self._converted()
        return SpatialReference(self.frame, heuristics.geometry_for(self.frame, xy), heuristics.middle(xy))

    def coordinates(self) -> Floats:
        """The places in the study's km or degrees, shape (records, 2). NaN where there are none."""
        reference = self._reference or self.spatial_reference()
        return reference.geometry.continuous(self._converted())

    def _converted(self) -> Floats:
        return self.frame.from_own(self._own()) if self.axes else np.full((len(self), 2), np.nan)

    def _own(self) -> Floats:
        return np.column_stack([self.numbers(axis) for axis in self.axes])

    def _set_own(self, xy: Floats, axes: Sequence[str]) -> None:
        """Replace the user's figures with `xy`, east first, and call their two columns `axes`."""
        names = dict(zip(self.axes, axes, strict=True))
        self.columns = {names.get(name, name): column for name, column in self.columns.items()}
        self.errors = [CellError(index, names.get(name, name), message) for index, name, message in self.errors]
        for old in names:
            del self.values[old]
        for axis, figures in zip(sorted(axes, key=(KM_AXES + DEGREE_AXES).index), xy.T, strict=True):
            self.values[axis] = np.where(np.isnan(figures), np.array(None), figures).tolist()

    def _warn(self, text: str) -> None:
        self.log.warnings.append(msg("{0}: {1}", self.table.name, text))

    def _heading(self, axis: str) -> Heading:
        return heading_of(self.table.header[self.columns[axis]])

    def _demand_middle(self) -> Floats | None:
        return self._reference.middle if self._reference else None

    def _follow_hemispheres(self) -> None:
        """Under a header such as Latitude (°S), figures with no sign are south of the equator."""
        for axis in self.axes:
            figures = self.numbers(axis)
            if hemisphere_of(self._heading(axis).remark, axis) == -1 and not (figures < 0).any():
                self.values[axis] = [value and -value for value in self[axis]]

    def _infer_frame(self) -> None:
        """Decide whether the figures are on an EPSG grid, in degrees or on a flat map, and check them as such."""
        self._follow_hemispheres()
        xy = self._own()
        heading = self._heading(self.axes[0])
        placeholders = heuristics.placeholders(xy)
        real = xy[~placeholders & np.isfinite(xy).all(axis=1)]
        demand_epsg = self._reference.frame.epsg if self._reference else None
        epsg = heading.epsg or self._srid or self._settings.epsg or demand_epsg
        is_large = np.abs(heuristics.middle(real)).max() > _MOST_DEGREES
        is_stated_grid = self.axes == KM_AXES and (heading.epsg or heading.remark or self._settings.epsg)
        if epsg and (is_large or is_stated_grid):
            self._read_as_grid(xy, epsg, size_of(heading.remark, "km"))
        elif self.axes == DEGREE_AXES and is_large:
            raise self._too_large_for_degrees(heuristics.middle(real))
        else:
            unit = "degrees" if self.axes == DEGREE_AXES else self._infer_unit(real)
            if unit == "degrees":
                self._read_as_degrees(xy, real, placeholders, heading.system)
            else:
                self.frame = replace(self.frame, unit=unit)
        if (self.frame.axes == DEGREE_AXES or heuristics.lie_far_from_origin(real)) and self.fields["x"].required:
            for index in np.flatnonzero(placeholders).tolist():
                message = msg(
                    "{0:g}, {1:g} is far from the other places. Enter the real one.", xy[index, 0], xy[index, 1]
                )
                self.add_error(index, self.axes[0], message)
        is_bare = self.frame.unit == "km" and not self.frame.epsg and not heading.remark
        if self.axes == KM_AXES and not is_bare:
            self.headers |= dict(zip(KM_AXES, self.frame.own_headers, strict=True))

    def _too_large_for_degrees(self, middle: Floats) -> InputError:
        lost = (
            "They seem to have lost their decimal point, as they do when Excel opens a CSV file in another "
            "language's format. Use the file as it was downloaded."
        )
        has_points = any(cell_text(cell).count(".") > 1 for cell in self.cells(self.columns["lon"]))
        if has_points or np.abs(middle).max() > 1000 * heuristics.EQUATOR_KM:
            return InputError(sentences("These figures are too large for degrees.", lost), self.place(0, "lon"))
        cure = (
            "If they are metres on a grid, set its EPSG code. If they have lost their decimal point, use the file as "
            "it was downloaded."
        )
        return InputError(
            sentences("These figures are too large for degrees.", cure), self.place(0, "lon"), "Use --set epsg=CODE."
        )

    def _infer_unit(self, real: Floats) -> str:
        """The unit of x and y: by their headers, else the setting, else the demand's, else the look of the figures."""
        headings = [self._heading(axis) for axis in KM_AXES]
        sizes = {size_of(heading.remark, "km") for heading in headings} - {None}
        if len(sizes) > 1:
            raise InputError("x and y are in different units. Use one.", self.table.place(-1, self.columns["y"]))
        if size := next(iter(sizes), None):
            unit = next((unit for unit in ("km", "m", "mi", "ft") if LENGTHS[unit] == size), None)
            # A unit that xy_unit does not offer, such as yards, is turned into km here.
            self._set_own(self._own() * (1 if unit else size), KM_AXES)
            return unit or "km"
        if key_of(headings[0].remark) in DEGREES or headings[0].system:
            return "degrees"
        if self._settings.xy_unit:
            return self._settings.xy_unit
        if self._reference and self._reference.frame.axes == KM_AXES and np.isfinite(self._reference.middle).all():
            return self._reference.frame.unit
        if heuristics.look_like_degrees(real, self._demand_middle()):
            self._warn("x and y look like degrees, and are read as degrees. If they are km, set xy_unit to km.")
            return "degrees"
        largest = float(np.abs(real).max())
        if headings[0].name in EASTINGS and largest > _MOST_KM_EASTING:
            self.log.notes.append(msg("{0}: eastings and northings are read as metres on a flat map.", self.table.name))
            return "m"
        if largest > heuristics.EQUATOR_KM:
            raise InputError(
                msg(
                    "x and y reach {0}, which is too far for km. They may be metres or feet. Set xy_unit, or set "
                    "the EPSG code of their grid.",
                    figure(largest),
                ),
                self.table.place(-1, self.columns["x"]),
                "Use --set xy_unit=m, or --set epsg=CODE.",
            )
        return "km"

    def _read_as_grid(self, xy: Floats, epsg: int, km_a_unit: float | None) -> None:
        grid = projection(epsg).source_crs
        if km_a_unit and grid.is_projected:
            xy = xy * 1000 * km_a_unit / grid.axis_info[0].unit_conversion_factor
        self.frame = replace(self.frame, epsg=epsg)
        axes = KM_AXES
        if area := grid.area_of_use:
            as_they_are, swapped = (self.frame.from_own(heuristics.middle(each)[None])[0] for each in (xy, xy[:, ::-1]))
            if _is_in_area(swapped, area) and not _is_in_area(as_they_are, area):
                self._warn(
                    msg("on the grid EPSG {0}, these places fit only with x as north, so they are read swapped.", epsg)
                )
                xy = xy[:, ::-1]
                axes = axes[::-1]
        self._set_own(xy, axes)
        degrees = self._converted()
        is_on_earth = (np.abs(degrees) <= (_MOST_DEGREES, MOST_LAT)).all(axis=1)
        for index in np.flatnonzero(np.isfinite(xy).all(axis=1) & ~is_on_earth).tolist():
            self.add_error(index, "x", msg("This is no place on the grid EPSG {0}. Check it, and the code.", epsg))
        self.log.notes.append(msg("{0}: x and y are turned into degrees from {1}.", self.table.name, grid.name))
        if grid.area_of_use and not _is_in_area(heuristics.middle(degrees), grid.area_of_use):
            self._warn(
                msg(
                    "the places fall outside the area that EPSG {0} is for. Check the code, and which column is x.",
                    epsg,
                )
            )

    def _read_as_degrees(self, xy: Floats, real: Floats, placeholders: Bools, system: str | None) -> None:
        axes = DEGREE_AXES
        if heuristics.look_swapped(real, self._demand_middle()):
            headers = [f"'{self.table.header[self.columns[axis]]}'" for axis in self.axes]
            self._warn(
                msg("the coordinates under {0} are the wrong way round, and are read swapped.", listing(headers))
            )
            xy = xy[:, ::-1]
            real = real[:, ::-1]
            axes = axes[::-1]
        # A sheet of a saved study has no file of its own, and keeps its figures.
        if self.table.file and (strays := heuristics.swapped_strays(xy, self._demand_middle()) & ~placeholders).any():
            rows = named("row", [str(self.table.place(self.rows[at]).row) for at in np.flatnonzero(strays)])
            self._warn(msg("some places have their latitude first, and are read swapped: {0}.", rows))
            xy = np.where(strays[:, None], xy[:, ::-1], xy)
        if abs(heuristics.middle(real)[0]) > heuristics.PACIFIC:
            xy = np.where(np.abs(xy[:, :1]) <= _MOST_DEGREES, wrapped(xy), xy)
        is_valid = (np.abs(xy) <= (MOST_LON, MOST_LAT)).all(axis=1)
        if system and self._reference and system != self.frame.system:
            xy = xy.copy()
            xy[is_valid] = converted(xy[is_valid], system, self.frame.system)
            self.log.notes.append(
                msg("{0}: turned from {1} into the study's {2}.", self.table.name, system, self.frame.system)
            )
        self._set_own(xy, axes)
        self.frame = replace(self.frame, unit="degrees")
        for index in np.flatnonzero(~is_valid & ~placeholders).tolist():
            for axis, value in zip(DEGREE_AXES, xy[index].tolist(), strict=True):
                if abs(value) > PLAN.column(axis).high:
                    self.add_error(index, axis, msg("{0} is {1:g}. Enter {2}.", axis, value, PLAN.column(axis).allowed))


def _is_in_area(place: Floats, area: Any) -> bool:
    """Whether a longitude and latitude lie in or near a pyproj area of use, which may cross the 180th meridian."""
    lon, lat = place
    if not area.south - _LAT_MARGIN < lat < area.north + _LAT_MARGIN:
        return False
    width = (area.east - area.west) % _OVER_A_TURN
    return bool((lon - area.west + _LON_MARGIN) % 360 < width + 2 * _LON_MARGIN)
