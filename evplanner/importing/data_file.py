"""The one table of a file that is wanted: a sheet, a layer, or a member of an archive."""

import threading
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from evplanner.building.headers import candidates
from evplanner.errors import InputError
from evplanner.files import osm
from evplanner.files.books import file_warnings, is_empty, likeliest_demand, without_results
from evplanner.files.grid import Grid
from evplanner.files.layers import WGS84_AXES, Layer, layer_grids
from evplanner.files.layout import table_in
from evplanner.files.opening import MAP_EXTENSIONS, Reader
from evplanner.files.projections import projection
from evplanner.files.shapes import LINE, shapes_in
from evplanner.files.table import Table
from evplanner.geometry import MOST_LAT, MOST_LON
from evplanner.importing.request import STATUS_OF_ROLE, Request
from evplanner.messages import Code, msg
from evplanner.schema.field import cell_text
from evplanner.schema.headings import key_of
from evplanner.schema.sheets import DEMAND, DISTANCES, KM_AXES, NODES, ROADS, SITES, known_sheet, likely_sheet
from evplanner.wording import did_you_mean, listing

_NETWORK = (NODES.name, ROADS.name)
_ROWS_LOOKED_AT = 20
_LAYERS_LISTED = 20


class Reading(NamedTuple):
    """The wanted table, under the name of the sheet that it goes to."""

    table: Table
    layer: str
    nodes: Table | None
    """Those that come with the roads."""
    is_from_lines: bool
    """Whether the nodes were made from the ends of lines."""
    notes: list[str]
    warnings: list[str]


class DataFile:
    """A file that is read again only when another layer or encoding is asked for."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.layers: list[str] = []
        """The names of its sheets or layers, once a reading has got that far."""
        self._key: object = None
        self._content: tuple[list[Grid], list[str]] = [], []
        self._lock = threading.Lock()

    @property
    def is_extract(self) -> bool:
        """Whether it has turned out to be one of OpenStreetMap."""
        return self.layers == [osm.ROADS_LAYER, *osm.PLACE_LAYERS]

    def read(self, request: Request, is_flat: bool = False) -> Reading:
        """An InputError where no table, or more than one, could be meant. `is_flat` says that the study is in km."""
        grids, notes = self._grids(request)
        choices = request.choices
        grid = self._chosen(grids, request)
        table = table_in(grid, choices.header_row, request.sheet == DISTANCES.name)
        warnings = list(file_warnings(grid, request.sheet, table))
        notes = list(notes)
        layer = next((name for name in (grid.name, *self._picked(request)) if name in self.layers), grid.name)
        if request.sheet == ROADS.name and (lines := _lines_in(table, request, is_flat)):
            grids = layer_grids(lines, notes)
            grid = grids[-1]
            table = table_in(grid)
        file = grid.file or (f"{self.path.name}, {grid.name}" if len(grids) > 1 else self.path.name)
        marks = {"file": file, "decimal": choices.decimal, "is_imported": True}
        nodes = next((each for each in grids if known_sheet(each.name) == NODES.name and each is not grid), None)
        node_table = None
        if nodes and request.sheet == ROADS.name:
            node_table = replace(table_in(nodes), name=NODES.name, **marks)  # type: ignore[arg-type]
        table = replace(table, name=request.sheet, **marks)  # type: ignore[arg-type]
        if table.is_empty:
            raise InputError(msg("{0} has no rows under its header. Choose a file that holds a table.", file))
        return Reading(table, layer, node_table, bool(nodes and nodes.is_plain), notes, warnings)

    def _grids(self, request: Request) -> tuple[list[Grid], list[str]]:
        choices = request.choices
        with self._lock:
            if self._key != (choices.encoding, choices.epsg, self._picked(request)):
                self._key = None
                notes: list[str] = []

                def wanted(names: list[str]) -> list[str]:
                    self.layers = without_results(names)
                    return self._picked(request) or self.layers

                reader = Reader(notes, choices.encoding, wanted, choices.epsg, in_degrees=True)
                self.layers = self.layers or [self.path.stem]
                self._content = [grid for grid in reader.grids(self.path) if not is_empty(grid)], notes
                self._key = choices.encoding, choices.epsg, self._picked(request)
            return self._content

    def _picked(self, request: Request) -> list[str]:
        """The one layer to read of a map file, where each can be large. Of a workbook, all sheets are read."""
        if not (self.path.suffix.lower() in MAP_EXTENSIONS or self.is_extract) or len(self.layers) <= 1:
            return []
        if request.choices.sheet:
            return [self._named(request.choices.sheet)]
        if self.is_extract:
            return [self._layer_of_extract(request)]
        return [self._only(_named_as(self.layers, request))]

    def _layer_of_extract(self, request: Request) -> str:
        if request.sheet in _NETWORK:
            return osm.ROADS_LAYER
        if request.sheet != SITES.name:
            raise InputError(
                msg(
                    "{0} holds roads and places. Add it as roads, sites, existing or rivals.",
                    self.path.name,
                    code=Code.HOLDS_ROADS,
                )
            )
        if any(key_of(each.header) == "amenity" for each in request.where):
            return "places"
        return "chargers" if request.role in STATUS_OF_ROLE else "fuel and parking"

    def _named(self, name: str) -> str:
        found = [each for each in self.layers if each == name]
        found = found or [each for each in self.layers if key_of(each) in (key_of(name), key_of(Path(name).stem))]
        if not found:
            hint = msg("{0} It has {1}.", did_you_mean(name, self.layers), listing(self.layers, _LAYERS_LISTED))
            raise InputError(msg("{0} has no sheet or layer '{1}'.{2}", self.path.name, name, hint))
        return found[0]

    def _only(self, names: list[str]) -> str:
        if len(names) != 1:
            layers = listing(self.layers, _LAYERS_LISTED)
            message = msg("{0} has several sheets or layers: {1}. Choose one.", self.path.name, layers)
            raise InputError(message, flag="Use --layer NAME.")
        return names[0]

    def _chosen(self, grids: list[Grid], request: Request) -> Grid:
        if not grids:
            raise InputError(msg("{0} is empty. Choose a file that holds a table.", self.path.name))
        named = self._named(request.choices.sheet) if request.choices.sheet else None
        from_lines = [grid for grid in grids if grid.is_plain and grid.name in _NETWORK]
        if request.sheet in _NETWORK and len(from_lines) > 1:
            return from_lines[-2 + _NETWORK.index(request.sheet)]
        tables = [grid for grid in grids if len(from_lines) <= 1 or not any(grid is each for each in from_lines)]
        if not tables:
            raise InputError(
                msg("{0} holds lines, and no points or areas. Add it as roads.", self.path.name, code=Code.HOLDS_ROADS)
            )
        names = [grid.name for grid in tables]
        if named in self.layers and named not in names and len(self.layers) > 1 and not self._picked(request):
            raise InputError(msg("The sheet '{0}' of {1} is empty. Choose another.", named, self.path.name))
        if named in names or len(tables) == 1:
            return tables[names.index(named) if named in names else 0]
        likely = _named_as(names, request)
        if request.sheet == DEMAND.name and not likely:
            likely = [grid.name for grid in likeliest_demand(tables)]
        if request.sheet != DEMAND.name and not likely:
            likely = [grid.name for grid in tables if len(grid.rows) > 1 and max(map(len, grid.rows)) > 1]
        self.layers = names
        return tables[names.index(self._only(likely))]


def _named_as(names: list[str], request: Request) -> list[str]:
    """Those that are called as the role is; or else as its sheet is; or else as it often is."""
    by_role = [name for name in names if key_of(name) == key_of(request.role)]
    by_sheet = [name for name in names if known_sheet(name) == request.sheet]
    return by_role or by_sheet or [name for name in names if likely_sheet(name) == request.sheet]


def _lines_in(table: Table, request: Request, is_flat: bool) -> Layer | None:
    """The lines of a table of roads that has them as WKT or GeoJSON, and names no nodes."""
    import shapely

    if {"from", "to"} <= {*candidates(table, ROADS.columns), *request.columns}:
        return None
    first = table.rows[:_ROWS_LOOKED_AT]
    holding = (
        at for at in range(len(table.header)) if any("linestring" in cell_text(row[at]).lower() for row in first)
    )
    column = next(holding, None)
    if column is None:
        return None
    cells = [row[column] for row in table.rows]
    shapes = shapes_in(cells)
    for row in table.filled_rows():
        if shapely.get_dimensions(shapes[row]) != LINE:
            raise InputError("This is no line in WKT. Mend it, or remove the row.", table.place(row, column))
    others = {header: [row[at] for row in table.rows] for at, header in enumerate(table.header) if at != column}
    layer = Layer(ROADS.name, table.file, shapes, others, KM_AXES)
    srid = cell_text(next(filter(None, cells))).casefold().partition("srid=")[2].partition(";")[0]
    if epsg := int(srid) if srid.isdigit() else request.choices.epsg:
        return layer.in_degrees(projection(epsg))
    is_in_degrees = (abs(shapely.get_coordinates(shapes)) <= (MOST_LON, MOST_LAT)).all() and not is_flat
    return replace(layer, axes=WGS84_AXES) if is_in_degrees else layer
