"""A map file may name other files and addresses. None of them is read."""

import os
import sqlite3
import subprocess
import sys
import threading
import zipfile
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import pyogrio
import pytest

from evplanner import InputError
from evplanner.files.opening import read_tables
from tests.map_builders import map_file

PLACE = ["POINT (13.4 52.5)"]
PLACEMARK = "<Placemark><name>own</name>{}<Point><coordinates>13.4,52.5</coordinates></Point></Placemark>"


@pytest.fixture
def server():
    """Answers 404 on this computer alone. `asked` has the path of each request."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            listening.asked.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    with HTTPServer(("127.0.0.1", 0), Handler) as listening:
        listening.asked = []
        listening.address = f"http://127.0.0.1:{listening.server_port}"
        thread = threading.Thread(target=listening.serve_forever, args=(0.01,))
        thread.start()
        yield listening
        listening.shutdown()
        thread.join()


@pytest.fixture
def other(tmp_path):
    return map_file(tmp_path / "other.geojson", PLACE, name=["private"])


def virtual_layer(source):
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    return f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"


def saved(path, text):
    if path.suffix == ".kml":
        path.write_text(text)
    else:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("doc.kml", text)
    return path


@pytest.mark.parametrize("name", ["sites.kml", "sites.kmz", "sites.zip"])
@pytest.mark.parametrize("form", ["<kml/>{}", "<!-- --><kml></kml>\n{}"])
def test_another_format_under_the_name_of_kml_is_refused(tmp_path, other, server, name, form):
    for source in (other, f"{server.address}/other.geojson", f"/vsicurl/{server.address}/other.geojson"):
        with pytest.raises(InputError, match=r"\.kml "):
            read_tables(saved(tmp_path / name, form.format(virtual_layer(source))), [])
    assert server.asked == []


def test_kml_is_read_without_what_it_links_to(tmp_path, server, monkeypatch):
    for option in ("LIBKML_RESOLVE_STYLE", "LIBKML_EXTERNAL_STYLE"):
        monkeypatch.setenv(option, "YES")
    linked = map_file(tmp_path / "linked.kml", PLACE, Name=["private"])
    links = (f"<NetworkLink><Link><href>{to}</href></Link></NetworkLink>" for to in (linked, f"{server.address}/a.kml"))
    own = PLACEMARK.format(f"<styleUrl>{server.address}/styles.kml#red</styleUrl>")
    text = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(links)}{own}</Document></kml>'
    (table,) = read_tables(saved(tmp_path / "sites.kml", text), [])
    assert (table.name, [row[table.header.index("Name")] for row in table.rows]) == ("sites", ["own"])
    assert server.asked == []


def test_kml_that_only_links_is_refused_with_the_reason(tmp_path, server):
    link = f"<NetworkLink><Link><href>{server.address}/a.kml</href></Link></NetworkLink>"
    with pytest.raises(InputError, match="links to other files"):
        read_tables(saved(tmp_path / "sites.kmz", f"<kml><Document>{link}</Document></kml>"), [])
    assert server.asked == []


@pytest.mark.parametrize("is_geopackage", [True, False])
def test_a_database_cannot_show_another_file_as_its_table(tmp_path, is_geopackage):
    private = tmp_path / "private.csv"
    private.write_text("word\nprivate\n")
    path = tmp_path / "sites.gpkg"
    if not is_geopackage:
        path = path.with_suffix(".sqlite")
    map_file(path, PLACE, layer="places", name=["own"])
    key, shape = ("fid", "geom") if is_geopackage else ("ogc_fid", "geometry")
    virtual = f"CREATE VIRTUAL TABLE outside USING VirtualText('{private}', 'UTF-8', 1, POINT, DOUBLEQUOTE, ',')"
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute(f"CREATE VIEW joined AS SELECT {key}, {shape}, word FROM places, outside")
        if is_geopackage:
            for listing in ("gpkg_contents", "gpkg_geometry_columns"):
                database.execute(f"UPDATE {listing} SET table_name = 'joined'")
        else:
            database.execute("UPDATE geometry_columns SET f_table_name = 'joined'")
        database.execute("PRAGMA writable_schema = ON")
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'outside', 'outside', 0, ?)", [virtual])
    with pytest.raises(InputError, match="plain GeoPackage" if is_geopackage else "not what its name says"):
        read_tables(path, [])


def test_a_coordinate_system_fetches_no_grid_even_where_proj_may(tmp_path, server):
    path = map_file(tmp_path / "sites.shp", PLACE, name=["own"])
    datum = f'DATUM["Own",SPHEROID["Bessel",6377397.155,299.1528128],EXTENSION["PROJ4_GRIDS","{server.address}/g.tif"]]'
    path.with_suffix(".prj").write_text(f'GEOGCS["Own",{datum},PRIMEM["Greenwich",0],UNIT["degree",0.017453292519943]]')
    environment = os.environ | {
        "PROJ_NETWORK": "ON",
        "PROJ_NETWORK_ENDPOINT": server.address,
        "PROJ_USER_WRITABLE_DIRECTORY": str(tmp_path),
    }
    script = "import sys; from ui.cli.main import main; sys.exit(main(sys.argv[1:]))"
    ran = subprocess.run([sys.executable, "-c", script, "check", path], env=environment, capture_output=True, text=True)
    assert server.asked == []
    assert (ran.returncode, "sites" in ran.stderr) == (2, True), ran.stderr


def test_a_script_keeps_its_own_use_of_gdal(tmp_path, other):
    drivers = pyogrio.list_drivers()
    read_tables(map_file(tmp_path / "sites.gpkg", PLACE, name=["own"]), [])
    with pytest.raises(InputError):
        read_tables(saved(tmp_path / "sites.kml", "<kml>"), [])
    assert pyogrio.list_drivers() == drivers
    assert pyogrio.get_gdal_config_option("SPATIALITE_LOAD") is None
    assert pyogrio.read_info(other)["features"] == 1
