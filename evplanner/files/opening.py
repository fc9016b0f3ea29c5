"""Opening a file, whatever its extension claims."""

import errno
import itertools
import json
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePath
from typing import Any

from evplanner.errors import InputError
from evplanner.files.archives import Archive, unpacked
from evplanner.files.encoding import decoded, encoding_of
from evplanner.files.grid import MOST_FILE_BYTES, Grid, check_bytes, check_extent, grid_of
from evplanner.files.json_files import (
    OPENING_LENGTH,
    columns_of,
    first_page_warnings,
    geojson_layer,
    is_geojson,
    is_json,
    parsed,
    records_in,
)
from evplanner.files.layers import Layer, layer_grids
from evplanner.files.layout import table_in
from evplanner.files.map_files import is_map_file, is_map_json, map_layers, shapefile_layer
from evplanner.files.osm import extract_grids, is_extract
from evplanner.files.osm_exports import as_opl, is_overpass_json
from evplanner.files.projections import WGS84_EPSG, projection
from evplanner.files.sample_paths import sample_paths
from evplanner.files.shapefile import PARTS, PartReader, is_shapefile
from evplanner.files.table import Table
from evplanner.files.text import read_text_grid
from evplanner.files.workbook import Wanted, is_workbook, read_workbook_grids
from evplanner.messages import msg
from evplanner.progress import READING, report
from evplanner.schema.numbers import Mark
from evplanner.wording import did_you_mean

EXTENSIONS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".geojson", ".json", ".jsonl", ".ndjson")
MAP_EXTENSIONS = (".shp", ".zip", ".gpkg", ".kml", ".kmz", ".pbf", ".osm", ".topojson", ".gz", ".bz2", ".xz")
"""These are read when they are named, and not as part of a folder."""
_NOT_READ = {
    (
        b"II*\0",
        b"MM\0*",
        b"II+\0",
        b"MM\0+",
    ): "{0} is a GeoTIFF or another raster. In QGIS, use Raster pixels to points, and save those as a GeoPackage.",
    (b"PAR1",): "{0} is a Parquet file. Open it in QGIS, or in Excel by Get Data, and save it as a GeoPackage or CSV.",
    (b"fgb\x03",): "{0} is FlatGeobuf. Open it in QGIS, and save it as a GeoPackage.",
    (b"7z\xbc\xaf", b"Rar!"): "{0} is a 7z or RAR archive. Unpack it, and choose the file within.",
    (b"%PDF",): "{0} is a PDF. Ask its publisher for the table as a workbook or CSV.",
}
"""By the bytes that they open with. Readers for these would add too much to the installer."""


@dataclass(frozen=True)
class Choices:
    """The user's answers, where a guess was wrong or there could be none. None leaves it to the guess."""

    sheet: str | None = None
    """The name of the sheet that holds the demand."""
    header_row: int | None = None
    """The demand's row of headers, from 1, or 0 for none."""
    encoding: str | None = None
    decimal: Mark | None = None
    epsg: int | None = None
    """The coordinate system of a map file that names none."""


def locate(source: str | Path) -> Path:
    """The path of the file or folder with this name, else that of the sample. An InputError if there is neither."""
    path = Path(source)
    known = sample_paths()
    try:
        if str(source) and path.exists():
            return path
    except (OSError, ValueError) as error:
        raise InputError(msg("{0} cannot be opened: {1}.", source, error)) from None
    if str(source) in known:
        return known[str(source)]
    hint = did_you_mean(str(source), known) or msg(" Check the path, or name a sample: {0}.", ", ".join(known))
    raise InputError(msg("There is no file, folder or sample called '{0}'.{1}", source, hint))


def read_bytes(path: Path) -> bytes:
    """A file's content, or an InputError that says why not: a folder, locked, unreadable or too large."""
    if path.is_dir():
        raise InputError(msg("{0} is a folder. Name the file that holds the table.", path))
    if path.name.startswith(("~$", ".~lock.")):
        raise InputError(
            msg("{0} only marks a workbook as locked while it is open. Choose the workbook itself.", path.name)
        )
    try:
        check_bytes(path.name, path.stat().st_size, MOST_FILE_BYTES)
        with path.open("rb") as file:
            # A pipe has no size to check beforehand, and may never end.
            content = file.read() if path.is_file() else file.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY):
            hint = "Close any program that holds it, or make a copy."
            raise InputError(msg("{0} is locked, or you may not read it. {1}", path, hint)) from None
        raise InputError(msg("{0} cannot be read: {1}. Check the path.", path, error.strerror)) from None
    check_bytes(path.name, len(content), MOST_FILE_BYTES)
    return content


@dataclass(frozen=True)
class Reader:
    """Turns a file into raw sheets, telling its kind by its content. Guesses go to `notes`."""

    notes: list[str]
    encoding: str | None = None
    wanted: Wanted = list
    """Picks among a workbook's sheets, a map file's layers or an archive's files."""
    epsg: int | None = None
    in_degrees: bool = False
    """Whether GeoJSON on a national grid is turned into degrees, as every other map file is."""

    def grids(self, path: Path) -> list[Grid]:
        """An InputError if the file cannot be read."""
        report(READING, path.name)
        try:
            grids = []
            for part in self.parts(path):
                grids += layer_grids(part, self.notes) if isinstance(part, Layer) else [part]
            return grids
        except MemoryError:
            raise InputError(msg("{0} needs more memory than is free. Save only what is needed.", path.name)) from None

    def parts(self, path: Path) -> list[Grid | Layer]:
        """The file's sheets, and its layers with their shapes."""
        return self._parts_in(read_bytes(path), path, partial(_sibling, path))

    def _parts_in(self, content: bytes, path: PurePath, read_part: PartReader) -> list[Grid | Layer]:
        if (inner := unpacked(content, path.name)) is not None:
            content = inner
            path = PurePath(path.stem if path.suffix.lower() in MAP_EXTENSIONS else path.name)
        file = path.name
        if refusal := next((text for openings, text in _NOT_READ.items() if content.startswith(openings)), None):
            raise InputError(msg(refusal, file))
        if is_shapefile(content) or (path.suffix.lower() in PARTS and read_part(".shp") is not None):
            return [shapefile_layer(path.stem, read_part, self.notes, self.encoding, self.epsg)]
        if is_map_file(content):
            return [*map_layers(content, file, self.wanted, self.epsg)]
        if is_extract(content):
            return [*extract_grids(content, file, self.wanted, self.notes)]
        if is_workbook(content):
            archive = Archive(content, file)
            if archive.members and isinstance(path, Path):
                return self._unpacked(archive)
            if path.suffix.lower() not in MAP_EXTENSIONS:
                return [*read_workbook_grids(content, file, self.wanted)]
            raise InputError(
                msg("{0} is cut short, or holds no table and no map. Get a whole copy, or unpack it.", file)
            )
        if path.suffix.lower() in (".gpkg", ".pbf", ".dbf"):
            raise InputError(msg("{0} is damaged, or is not what its name says. Get a whole copy.", file))
        return self._text_in(content, path)

    def _text_in(self, content: bytes, path: PurePath) -> list[Grid | Layer]:
        file = path.name
        opening = content[:OPENING_LENGTH].decode("latin-1").lstrip("\xef\xbb\xbf")
        if not is_json(opening):
            lines = max(content.count(b"\n"), content.count(b"\r"))
            check_extent(file, lines, 0)
        text = decoded(content, file, self.encoding or encoding_of(content, file, self.notes))
        return self._json_in(parsed(text, file), path) if is_json(text) else [read_text_grid(text, path.stem, file)]

    def _json_in(self, document: Any, path: PurePath) -> list[Grid | Layer]:
        file = path.name
        if is_overpass_json(document):
            elements = itertools.chain([{"remark": document.get("remark")}], document["elements"] or ())
            return [*extract_grids(as_opl(elements, file), file, self.wanted, self.notes)]
        parts: list[Grid | Layer]
        if is_map_json(document):
            # TopoJSON seldom names its system, and is then in degrees.
            epsg = self.epsg or (document.get("crs") or WGS84_EPSG if "arcs" in document else None)
            # GDAL would go looking for the next page.
            page = {name: value for name, value in document.items() if name != "exceededTransferLimit"}
            parts = [*map_layers(json.dumps(page).encode(), file, self.wanted, epsg)]
            count = len(document.get("features", ()))
        else:
            records = records_in(document, file)
            count = len(records)
            if is_geojson(records):
                layer, epsg = geojson_layer(document, records, path.stem, file)
                parts = [layer.in_degrees(projection(epsg)) if epsg and self.in_degrees else layer]
            else:
                parts = [grid_of(path.stem, columns_of(records, file), file)]
        return [replace(part, warnings=first_page_warnings(document, count, file)) for part in parts]

    def _unpacked(self, archive: Archive) -> list[Grid | Layer]:
        names = list(archive.members)
        reader = replace(self, wanted=list) if len(names) > 1 else self
        parts = []
        for name in self.wanted(names) if len(names) > 1 else names:
            path = archive.members[name]
            parts += reader._parts_in(archive.read(path) or b"", path, partial(archive.read_beside, path))
        return parts


def _sibling(path: Path, suffix: str) -> bytes | None:
    """The file of the same name with this extension, in small letters or capitals."""
    found = next((each for each in map(path.with_suffix, (suffix, suffix.upper())) if each.is_file()), None)
    return None if found is None else read_bytes(found)


def read_grids(path: Path, notes: list[str], encoding: str | None = None, wanted: Wanted = list) -> list[Grid]:
    """The raw sheets of a file of any kind. Guesses go to `notes`."""
    return Reader(notes, encoding, wanted).grids(path)


def read_tables(path: Path, notes: list[str], wanted: Wanted = list) -> list[Table]:
    """The table in each sheet of a file that has one, with its header guessed."""
    return [table for table in map(table_in, read_grids(path, notes, wanted=wanted)) if table.header]
