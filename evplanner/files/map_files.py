"""Shapefiles, GeoPackages, KML, Esri JSON and TopoJSON, read by GDAL through pyogrio, which is loaded only for them."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from evplanner.errors import InputError
from evplanner.files.confined_gdal import confined_gdal
from evplanner.files.encoding import decoded, encoding_of
from evplanner.files.grid import check_extent
from evplanner.files.layers import Layer
from evplanner.files.projections import projection, to_wgs84
from evplanner.files.shapefile import PartReader, packed
from evplanner.files.workbook import Wanted
from evplanner.messages import msg, sentences
from evplanner.schema.field import Cell, is_blank

_SQLITE = b"SQLite format 3\0"
_KML = re.compile(rb"(\xef\xbb\xbf)?\s*(<\?[^>]*>\s*|<!--.*?-->\s*)*<(\w+:)?kml\b", re.DOTALL)
_OPENING_BYTES = 2000
_KML_STYLING = {"timestamp", "begin", "end", "altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon"}
_UNNAMED = re.compile(r"pyogrio_[0-9a-f]{32}")
"""GDAL calls a layer with no name after its file in memory, which is another at each read."""
_NOT_PLAIN = re.compile("no such (module|function)")
_BYTE_FOR_BYTE = "ISO-8859-1"


def is_map_file(content: bytes) -> bool:
    """Whether the bytes open as a GeoPackage or KML does."""
    return content.startswith(_SQLITE) or bool(_KML.match(content[:_OPENING_BYTES]))


def is_map_json(document: Any) -> bool:
    """Return whether a JSON document is Esri's, or TopoJSON."""
    if not isinstance(document, dict):
        return False
    return document.get("type") == "Topology" or document.keys() >= {"features", "geometryType"}


@contextmanager
def _gdal(file: str) -> Iterator[None]:
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        with confined_gdal(), warnings.catch_warnings():
            # GDAL remarks on the name of every file that it gets from memory.
            warnings.simplefilter("ignore")
            yield
    except UnicodeError:
        message = msg("{0} has a letter that is not in the encoding that it names. Choose its encoding.", file)
        raise InputError(message, flag="Use --encoding NAME.") from None
    except (DataLayerError, DataSourceError, ValueError, IndexError) as error:
        if _NOT_PLAIN.search(str(error)):
            raise InputError(
                msg(
                    "{0} has a layer that is computed, or drawn from another file. Export it as a plain GeoPackage.",
                    file,
                )
            ) from None
        if "not recognized" in str(error):
            raise InputError(msg("{0} is damaged, or is not what its name says. Get a whole copy.", file)) from None
        raise InputError(msg("{0} is damaged or cut short. Get a whole copy, or export it again.", file)) from None


def map_layers(content: bytes, file: str, wanted: Wanted, epsg: int | None) -> list[Layer]:
    """The `wanted` layers of a map file, in WGS 84. `epsg` is for one that names no system."""
    import pyogrio

    with _gdal(file):
        places = {
            _UNNAMED.sub(lambda _: PurePath(file).stem, name): place
            for place, (name, kind) in enumerate(pyogrio.list_layers(content))
            if kind and pyogrio.read_info(content, layer=place)["features"]
        }
    if not places and b"NetworkLink" in content:
        raise InputError(
            msg("{0} only links to other files, and links are not followed. Choose those files instead.", file)
        )
    if not places:
        raise InputError(msg("{0} holds no points, areas or lines. Export it again, with its geometry.", file))
    layers = []
    for name in wanted(list(places)):
        layer, system = _read(content, places[name], name, file)
        if _KML.match(content[:_OPENING_BYTES]):
            filled = (name for name, cells in layer.columns.items() if any(cells) and name not in _KML_STYLING)
            layer = replace(layer, columns={name: layer.columns[name] for name in filled})
        elif all(map(is_blank, layer.columns.get("id", [0]))):
            # GDAL gives TopoJSON this column, whether or not the shapes have ids.
            del layer.columns["id"]
        layers.append(_in_degrees(layer, system, epsg, msg("{0} names no coordinate system.", file)))
    return layers


def shapefile_layer(
    stem: str, read_part: PartReader, notes: list[str], encoding: str | None, epsg: int | None
) -> Layer:
    """In WGS 84. With no `encoding`, and none named in the files, that of its text is guessed."""
    content, names_encoding = packed(stem, read_part)
    is_decoded_here = bool(encoding) or not names_encoding
    layer, system = _read(content, 0, stem, f"{stem}.shp", _BYTE_FOR_BYTE if is_decoded_here else None)
    lack = msg("The shapefile {0} lacks {0}.prj, which names its coordinate system.", stem)
    if read_part(".prj") is not None:
        lack = msg("{0}.prj names no coordinate system that is known.", stem)
    layer = _in_degrees(layer, system, epsg, lack)
    return _decoded(layer, f"{stem}.dbf", notes, encoding) if is_decoded_here else layer


def _read(content: bytes, place: int, name: str, file: str, encoding: str | None = None) -> tuple[Layer, str | None]:
    import pyogrio
    import shapely

    with _gdal(file):
        facts = pyogrio.read_info(content, layer=place, encoding=encoding)
        check_extent(file, facts["features"] + 1, len(facts["fields"]), "Export a smaller area.")
        options = {"layer": place, "encoding": encoding, "force_2d": True, "datetime_as_string": True}
        facts, _, geometry, fields = pyogrio.raw.read(content, **options)
        shapes = shapely.from_wkb(geometry, on_invalid="fix")
    columns = {str(header): _cells(values) for header, values in zip(facts["fields"], fields, strict=True)}
    return Layer(name, file, shapes, columns), facts["crs"]


def _cells(values: Any) -> list[Cell]:
    if values.dtype == np.float32:
        # Otherwise 0.1 would become 0.10000000149.
        values = values.astype(str).astype(float)
    if values.dtype.kind == "f":
        return [None if math.isnan(value) else value for value in values.tolist()]
    return [value if value is None or isinstance(value, str | int) else str(value) for value in values.tolist()]


def _decoded(layer: Layer, file: str, notes: list[str], encoding: str | None) -> Layer:
    cells = (cell for column in (layer.columns, *layer.columns.values()) for cell in column)
    foreign = dict.fromkeys(cell for cell in cells if isinstance(cell, str) and not cell.isascii())
    if not foreign:
        return layer
    raw = [text.encode(_BYTE_FOR_BYTE) for text in foreign]
    # The longest may have been cut off within a letter.
    longest = max(map(len, raw))
    encoding = encoding or encoding_of(
        b"\n".join([text for text in raw if len(text) < longest - 1] or raw), file, notes
    )
    text_of = {text: decoded(its, file, encoding, "replace") for text, its in zip(foreign, raw, strict=True)}
    columns = {
        text_of.get(header, header): [text_of.get(cell, cell) if isinstance(cell, str) else cell for cell in column]
        for header, column in layer.columns.items()
    }
    return replace(layer, columns=columns)


def _in_degrees(layer: Layer, system: str | None, epsg: int | None, lack: str) -> Layer:
    transformer = to_wgs84(system) if system and "undefined" not in system.casefold() else None
    if transformer is None and epsg is None:
        cure = "Get the file that does, or enter the system's EPSG code, which for longitude and latitude is 4326."
        raise InputError(sentences(lack, cure), flag="Use --set epsg=CODE.")
    return layer.in_degrees(transformer or projection(epsg))
