"""GDAL, held to the bytes that it is given.

It picks a driver by a file's content, and many drivers follow a name in that content to another file or an address.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_DRIVERS = {"ESRI Shapefile", "GPKG", "LIBKML", "KML", "ESRIJSON", "TopoJSON"}
_OPTIONS = {
    # SpatiaLite's virtual tables show any file as a table of a GeoPackage.
    "SPATIALITE_LOAD": False,
    "OGR_SQLITE_ALLOW_EXTERNAL_ACCESS": False,
    # A style may be at an address.
    "LIBKML_EXTERNAL_STYLE": False,
    "LIBKML_RESOLVE_STYLE": False,
    # Otherwise every letter of a column's name that is not ASCII becomes the same sign.
    "LIBKML_LAUNDER_FIELD_NAMES": False,
    # The one address that may be opened as a file, and it is none.
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
}
_one_at_a_time = threading.Lock()


@contextmanager
def confined_gdal() -> Iterator[None]:
    """Within the block GDAL has only our drivers, and follows no link. Afterwards a script has all of it again."""
    import pyogrio

    # pyogrio cannot name the drivers for one read, and GDAL heeds OGR_SKIP only while it registers them.
    from pyogrio._ogr import _register_drivers

    with _one_at_a_time:
        options = _OPTIONS | {"OGR_SKIP": ",".join(pyogrio.list_drivers().keys() - _DRIVERS)}
        before = {name: pyogrio.get_gdal_config_option(name) for name in options}
        try:
            pyogrio.set_gdal_config_options(options)
            _register_drivers()
            yield
        finally:
            pyogrio.set_gdal_config_options(before)
            _register_drivers()
