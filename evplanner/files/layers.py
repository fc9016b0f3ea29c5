"""A layer of a map file as sheets: its points and areas as a table, and its lines as Nodes and Roads."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from evplanner.arrays import Ints
from evplanner.errors import InputError
from evplanner.files.grid import Grid, check_extent, grid_of
from evplanner.files.networks import LINK_FIELDS, network_grids
from evplanner.files.shapes import LINE, POINT, areas_among, as_outlines, points_within, single_parts
from evplanner.geometry import MOST_LAT
from evplanner.messages import msg
from evplanner.polylines import Polylines
from evplanner.schema.field import Cell
from evplanner.schema.header_matching import field_named
from evplanner.schema.headings import NOT_USED
from evplanner.schema.sheets import COORDINATES, NODES, OUTLINE, ROADS, known_sheet

WGS84_AXES = ("lon (WGS 84)", "lat (WGS 84)")
_PLACE_FIELDS = {*(axis.name for axis in COORDINATES), "lon_lat", "lat_lon", OUTLINE.name}
_DECIMALS = 7
"""Of a degree: about a centimetre."""


@dataclass(frozen=True)
class Layer:
    """Features, each with a shapely shape or None, and a cell in each of `columns`."""

    name: str
    file: str
    shapes: Any
    columns: dict[str, list[Cell]]
    axes: tuple[str, ...] = WGS84_AXES
    """The headers of its coordinates."""
    warnings: Sequence[str] = ()
    """As a Grid's."""

    def in_degrees(self, transformer: Any) -> "Layer":
        """The same in WGS 84, by a pyproj transformer from the layer's own system."""
        import shapely

        def project(xy: Any) -> Any:
            degrees = np.column_stack(transformer.transform(*xy.T.tolist())).round(_DECIMALS)
            is_on_earth = np.abs(degrees[:, 1]) <= MOST_LAT
            if 2 * is_on_earth.sum() < len(xy):
                system = transformer.source_crs.name
                raise InputError(
                    msg("The figures in {0} are no places in {1}. Check its coordinate system.", self.file, system)
                )
            return np.where(is_on_earth[:, None], degrees, np.inf)

        return replace(self, shapes=shapely.transform(self.shapes, project), axes=WGS84_AXES)


def layer_grids(layer: Layer, notes: list[str]) -> list[Grid]:
    """The points and areas as a sheet of the layer's name, and the lines as Nodes and Roads."""
    import shapely

    parts, owner = single_parts(layer.shapes)
    kind = shapely.get_dimensions(parts)
    is_line = kind == LINE
    placed = np.unique(owner[~is_line])
    grids = []
    if len(placed) and is_line.any() and known_sheet(layer.name) in (NODES.name, ROADS.name):
        notes.append(
            msg("{0}: only its lines are read. Points and areas that are left out: {1:,}.", layer.file, len(placed))
        )
    elif len(placed):
        only_lines = np.setdiff1d(owner[is_line], placed)
        rows = np.setdiff1d(np.arange(len(layer.shapes)), only_lines)
        grids.append(_places(layer, rows, parts[kind == POINT], owner[kind == POINT], notes))
    if is_line.any():
        columns = _columns_of(layer, owner[is_line], {*LINK_FIELDS, "demand", "site"})
        lines = Polylines.of_shapes(parts[is_line])
        grids += network_grids(lines, columns, layer.axes, layer.file, layer.axes == WGS84_AXES)
    if not grids:
        raise InputError(msg("{0} holds no points, areas or lines. Export it again, with its geometry.", layer.file))
    return [replace(grid, warnings=layer.warnings) for grid in grids]


def _places(layer: Layer, rows: Ints, points: Any, owner: Ints, notes: list[str]) -> Grid:
    import shapely

    areas = areas_among(layer.shapes)
    xy = points_within(areas).round(_DECIMALS)
    # Several points for one count have no one place.
    is_alone = np.bincount(owner, minlength=len(xy))[owner] == 1
    xy[owner[is_alone]] = shapely.get_coordinates(points[is_alone])
    cells = np.where(np.isnan(xy[rows]), np.array(None), xy[rows]).T.tolist()
    columns = dict(zip(layer.axes, cells, strict=True)) | _columns_of(layer, rows, _PLACE_FIELDS)
    if not shapely.is_missing(areas).all():
        notes.append(msg("{0}: each area is read as a point within it.", layer.file))
        system = layer.axes[0].partition(" ")[2]
        columns[f"{OUTLINE.name} {system}".strip()] = as_outlines(areas[rows])
    check_extent(layer.file, len(rows) + 1, len(columns))
    return grid_of(layer.name, columns, layer.file)


def _columns_of(layer: Layer, features: Ints, replaced: set[str]) -> dict[str, list[Cell]]:
    """A column that names one of the `replaced` fields is marked as not used, since the shapes give that field."""
    indices = features.tolist()
    columns = {}
    for name, cells in layer.columns.items():
        taken = [cells[at] for at in indices]
        if len(indices) >= len(cells) or any(cell is not None for cell in taken):
            columns[f"{name} {NOT_USED}" if field_named(name) in replaced else name] = taken
    return columns
