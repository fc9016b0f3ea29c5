"""Census tables, map exports and packed files, as they are downloaded."""

import bz2
import gzip
import json
import lzma
import unicodedata
import zipfile
from xml.sax.saxutils import quoteattr

import openpyxl
import pytest
import shapely
from openpyxl.xml.constants import SHEET_MAIN_NS

from evplanner.files import archives
from tests.builders import write
from tests.map_builders import map_file, square

AREAS = "code,lon,lat | 101,13.40,52.50 | 102,13.44,52.52"
CARS = "code,Make,Fuel,Vehicles | 101,A,Electric,30 | 101,B,Electric,12 | 102,A,Electric,7 | 102,A,Gasoline,900"
JOIN = "areas.csv --as demand --join table.csv"


@pytest.fixture
def joined(add, tmp_path):
    def with_table(rows, areas=AREAS):
        write(tmp_path / "areas.csv", areas)
        write(tmp_path / "table.csv", rows)
        return add

    return with_table


class TestLongTables:
    @pytest.mark.parametrize("way", ["", "--count-rows", "--column vehicles=Vehicles"])
    def test_the_counts_of_an_areas_rows_add_up(self, joined, way):
        assert joined(CARS)(f"{JOIN} --where Fuel=Electric {way}").study.demand.vehicles.tolist() == [42, 7]

    @pytest.mark.parametrize(
        ("rows", "says"),
        [
            (CARS, "'Gasoline' under 'Fuel'"),
            ("code,Make,vehicles | 101,A,3 | 101,Total,3 | 102,A,1", "sums of the others"),
            ("code,Date,vehicles | 101,2024,3 | 101,2025,4 | 102,2025,1", "several times"),
            ("code,Fuel,vehicles | 101,Plug-in Hybrid,3 | 101,Hybrid Gasoline,9 | 102,BEV,1", "have 'Hybrid Gasoline'"),
            ("code,Measure,vehicles | 101,Value,3 | 101,Percent,75 | 102,Value,1", "counts and percentages"),
            ("code,Kind,vehicles | 101,Total: all,3 | 101,Vans,3 | 102,Vans,1", "sums of the others"),
            ("code,vehicles | 101,3 | 101,4 | 102,1", "is also in"),
        ],
    )
    def test_a_sum_that_would_be_wrong_is_refused(self, joined, rows, says):
        assert says in joined(rows).refuses(JOIN)

    def test_a_filter_takes_a_value_in_any_spacing_and_a_blank_count_is_named(self, joined):
        add = joined("code,Make,Fuel,vehicles | 101,A,All electric,3 | 101,B,All\xa0Electric,4 | 101,C,All electric,")
        assert add(f"{JOIN} --where 'Fuel=All electric' --skip-bad-rows").study.demand.vehicles.tolist() == [7]
        assert "is blank in row 4" in add.said

    def test_petrol_cars_in_a_table_with_its_own_places(self, add, tmp_path):
        write(tmp_path / "d.csv", "street,lon,lat,Fuel,vehicles | Diesel Way,13.4,52.5,BEV,3 | B,13.4,52.5,Petrol,90")
        assert "'Petrol' under 'Fuel'" in add.refuses("d.csv --as demand")
        assert add("d.csv --as demand --where Fuel=BEV").study.demand.vehicles.tolist() == [3]

    def test_the_us_census_joins_its_maps_and_a_repeated_row_counts_once(self, joined):
        rows = "GEO_ID,B01 | Geography,Estimate | 1400000US06001,50 | 1400000US06002,8 | 1400000US06001,50"
        add = joined(rows, "GEOID,lon,lat | 06001,13.4,52.5 | 06002,13.44,52.52")
        assert add(f"{JOIN} --on GEOID=GEO_ID --column vehicles=B01").study.demand.vehicles.tolist() == [50, 8]

    def test_a_preamble_of_pairs_is_no_header(self, joined):
        rows = '"Cars" | "Units :","Cars" | "Date :","2021" |  | "area","mnemonic","All" |  | '
        rows += '"N",101,5 | "S",102,6 |  | "A note."'
        assert joined(rows)(f"{JOIN} --on code=mnemonic --column vehicles=All").study.demand.vehicles.tolist() == [5, 6]


@pytest.mark.parametrize(
    "rows",
    [
        "xcoord,ycoord,vehicles | 13.4,52.5,3 | 13.5,52.6,4",
        "Xlongitude,Ylatitude,vehicles | 13.4,52.5,3 | 13.5,52.6,4",
        "GeoX,GeoY,vehicles | 13.4,52.5,3 | 13.5,52.6,4",
        'vehicles;geo_shape | 3;{"type":"Point","coordinates":[13.4,52.5]} | '
        '4;{"type":"Point","coordinates":[13.5,52.6]}',
    ],
)
def test_places_under_other_headers(add, rows):
    assert add.text(rows, "--as demand").study.demand.xy.tolist() == [[13.4, 52.5], [13.5, 52.6]]


def test_a_grid_cells_id_gives_its_middle(add):
    # 4,321,000 m east and 3,210,000 m north is the origin of that grid, 10° E and 52° N.
    add.text("GITTER_ID;vehicles | CRS3035RES200mN3209900E4320900;3 | CRS3035RES200mN3210100E4320900;3", "--as demand")
    assert add.study.demand.xy[0] == pytest.approx([10, 52], abs=1e-5)


def test_degrees_that_lost_their_point_are_not_sent_for_a_grid(add, tmp_path):
    write(tmp_path / "d.csv", "lon,lat,vehicles | 13404954,52520008,3 | 1341,525123456,4")
    assert "decimal point" in add.refuses("d.csv --as demand")


def test_both_coordinates_of_a_join_come_from_one_source(add, tmp_path):
    map_file(tmp_path / "zones.gpkg", [square(13, 52, 0.2), square(14, 52, 0.2)], KEY=["a", "b"])
    write(tmp_path / "cars.csv", "KEY,long,vehicles | a,77,1 | b,78,2")
    assert add("zones.gpkg --as demand --join cars.csv").study.demand.xy.tolist() == [[13.1, 52.1], [14.1, 52.1]]


def test_a_ward_is_one_district_however_its_name_is_encoded_and_electric_cars_come_first(add):
    names = ["Neukölln", unicodedata.normalize("NFD", "Neukölln"), "Ｎｅｕｋöｌｌｎ"]
    rows = [f"13.4{at},52.5,{name},900,{at + 1}" for at, name in enumerate(names)]
    study = add.text(" | ".join(["lon,lat,Ward,all_cars,electric_cars", *rows]), "--as demand").study
    assert (len(study.districts), study.demand.vehicles.tolist()) == (1, [1, 2, 3])


@pytest.mark.parametrize(
    ("column", "figures", "says"), [("spare_kw", ("", 900), "no limit"), ("Headroom (%)", (12, 40), "no limit")]
)
def test_headroom_that_sets_no_limit_is_pointed_out(town, column, figures, says):
    town.text(f"id,lon,lat,{column} | a,13.4,52.5,{figures[0]} | b,13.44,52.52,{figures[1]}", "--as substations")
    assert says in town.said


def test_a_substation_with_a_row_for_generation_needs_a_filter(town, tmp_path):
    rows = "a,13.4,52.5,Generation,20 | a,13.4,52.5,Demand,2 | b,13.44,52.52,Demand,N/A"
    write(tmp_path / "grid.csv", f"Substation Name,lon,lat,Category,Headroom (MW) | {rows}")
    assert "differs in 'Category'" in town.refuses("grid.csv --as substations")
    assert town("grid.csv --as substations --where Category=Demand").column("Substations", "spare_kw") == [2000, None]


def test_headroom_that_looks_like_megawatts_needs_its_unit(town, tmp_path):
    write(tmp_path / "grid.csv", "id,lon,lat,headroom | a,13.4,52.5,3.5 | b,13.44,52.52,-1")
    assert "may be MW" in town.refuses("grid.csv --as substations")
    town.text("id,lon,lat,headroom (MW) | a,13.4,52.5,3.5 | b,13.44,52.52,-1", "--as substations")
    assert town.column("Substations", "spare_kw") == [3500, 0]


def feature(lon, lat, **properties):
    return {"type": "Feature", "geometry": {"type": "Point", "coordinates": [lon, lat]}, "properties": properties}


POINTS = {"type": "FeatureCollection", "features": [feature(13.4, 52.5, vehicles=3), feature(13.5, 52.6, vehicles=4)]}
ESRI = {
    "geometryType": "esriGeometryPoint",
    "spatialReference": {"wkid": 4326},
    "fields": [{"name": "vehicles", "type": "esriFieldTypeInteger"}],
    "features": [
        {"attributes": {"vehicles": 3 + at}, "geometry": {"x": 13.4 + at / 10, "y": 52.5 + at / 10}} for at in (0, 1)
    ],
}
TOPOLOGY = {
    "type": "Topology",
    "arcs": [],
    "objects": {
        "zones": {
            "type": "GeometryCollection",
            "geometries": [each["geometry"] | {"properties": each["properties"]} for each in POINTS["features"]],
        }
    },
}
RECORDS = [{"vehicles": 3 + at, "place": {"lon": 13.4 + at / 10, "lat": 52.5 + at / 10}} for at in (0, 1)]


@pytest.mark.parametrize(
    ("content", "is_a_page"),
    [
        (ESRI, False),
        (TOPOLOGY, False),
        (POINTS | {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG:6.6:4326"}}}, False),
        ({"result": {"meta": [1], "rows": RECORDS}}, False),
        ([["lon", "lat", "vehicles"], ["13.4", "52.5", "3"], ["13.5", "52.6", "4"]], False),
        ({"total_count": 2, "results": RECORDS}, False),
        ({"total_count": 700, "results": RECORDS}, True),
        (ESRI | {"exceededTransferLimit": True}, True),
        (POINTS | {"properties": {"exceededTransferLimit": True}}, True),
    ],
)
def test_the_forms_of_json_and_whether_they_are_only_a_page(add, tmp_path, content, is_a_page):
    (tmp_path / "d.json").write_text(json.dumps(content))
    demand = add("d.json --as demand").study.demand
    assert (demand.vehicles.tolist(), demand.xy.round(6).tolist()) == ([3, 4], [[13.4, 52.5], [13.5, 52.6]])
    assert ("not all of its list" in add.said) == is_a_page


@pytest.mark.parametrize(("suffix", "pack"), [("gz", gzip.compress), ("bz2", bz2.compress), ("xz", lzma.compress)])
def test_a_packed_file_is_read_unless_it_is_cut_short_or_too_large(add, tmp_path, monkeypatch, suffix, pack):
    packed = pack(json.dumps(POINTS).encode())
    (tmp_path / f"cut.geojson.{suffix}").write_bytes(packed[:-30])
    (tmp_path / f"d.geojson.{suffix}").write_bytes(packed)
    assert add(f"d.geojson.{suffix} --as demand").study.demand.vehicles.tolist() == [3, 4]
    assert "cut short" in add.refuses(f"cut.geojson.{suffix} --as sites")
    monkeypatch.setattr(archives, "MOST_FILE_BYTES", len(json.dumps(POINTS)) - 1)
    assert "the limit" in add.refuses(f"d.geojson.{suffix} --as sites")


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"II*\0" + bytes(99), "GeoTIFF"),
        (b"PAR1" + bytes(99), "Parquet"),
        (json.dumps(POINTS).encode()[:-20], "cut short"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_for_what_it_is(town, tmp_path, content, says):
    (tmp_path / "download").write_bytes(content)
    assert says in town.refuses("download --as sites")


def test_kml_keeps_chinese_columns_apart_and_needs_no_name(add, tmp_path):
    data = "".join(
        f'<Data name="{name}"><value>{value}</value></Data>' for name, value in (("车辆数", 8), ("备注栏", 99))
    )
    mark = (
        f"<Placemark><ExtendedData>{data}</ExtendedData><Point><coordinates>114,22.5</coordinates></Point></Placemark>"
    )
    text = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{mark}</Document></kml>'
    (tmp_path / "d.kml").write_text(text, encoding="utf-8")
    assert add("d.kml --as demand").study.demand.vehicles.tolist() == [8]


def test_a_shapefile_with_a_broken_letter_asks_for_its_encoding(add, tmp_path):
    map_file(tmp_path / "d.shp", ["POINT (13 52)"], name=["Mitte"], vehicles=[3])
    (tmp_path / "d.dbf").write_bytes((tmp_path / "d.dbf").read_bytes().replace(b"Mitte", b"M\xfctte"))
    assert "--encoding" in add.refuses("d.shp --as demand")
    assert add("d.shp --as demand --encoding cp1252").study.demand.ids == ("Mütte",)


def test_a_citys_own_column_of_one_way_streets(town, tmp_path):
    ends = [(13.40, 52.50), (13.44, 52.52), (13.44, 52.50), (13.40, 52.50)]
    lines = [shapely.LineString(ends[at : at + 2]).wkt for at in range(3)]
    map_file(tmp_path / "streets.geojson", lines, oneway_dir_code=[1, 0, 0])
    assert sorted(map(str, town("streets.geojson --as roads").column("Roads", "one_way"))) == ["no", "no", "yes"]


def tags(**pairs):
    return "".join(f"<tag k={quoteattr(key.replace('__', ':'))} v={quoteattr(value)}/>" for key, value in pairs.items())


CORNERS = [(13.41, 52.51), (13.412, 52.51), (13.412, 52.512), (13.41, 52.512)]
NODES = "".join(f'<node id="{at + 1}" lon="{lon}" lat="{lat}"/>' for at, (lon, lat) in enumerate(CORNERS))
RING = "".join(f'<nd ref="{at}"/>' for at in (1, 2, 3, 4, 1))
PLACED_RING = "".join(f'<nd ref="{at + 1}" lon="{CORNERS[at][0]}" lat="{CORNERS[at][1]}"/>' for at in (0, 1, 2, 3, 0))
CENTRE = {"type": "way", "id": 9, "center": {"lon": 13.411, "lat": 52.511}, "tags": {"amenity": "parking"}}


def osm(body):
    return f'<?xml version="1.0"?><osm version="0.6" generator="Overpass API">{body}</osm>'


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("body.osm", osm(f'<way id="9">{RING}{tags(amenity="parking")}</way>{NODES}')),
        ("geom.osm", osm(f'<way id="9">{PLACED_RING}{tags(amenity="parking")}</way>')),
        (
            "relation.osm",
            osm(
                f'<relation id="9"><member type="way" ref="8" role="outer">{PLACED_RING}</member>'
                f"{tags(type='multipolygon', amenity='parking')}</relation>"
            ),
        ),
        ("center.osm", osm(f'<way id="9"><center lon="13.411" lat="52.511"/>{RING}{tags(amenity="parking")}</way>')),
        ("center.json", json.dumps({"version": 0.6, "generator": "Overpass API", "elements": [CENTRE]})),
    ],
)
def test_a_car_park_that_is_an_area_in_each_form_of_overpass(town, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    town(f"{name} --as sites")
    assert town.column("Sites", "lon") + town.column("Sites", "lat") == pytest.approx([13.411, 52.511], abs=5e-4)


def test_chargers_by_openstreetmaps_own_rules(town, tmp_path):
    def charger(number, kw, action="", **more):
        stated = tags(amenity="charging_station", socket__type2_combo="1", socket__type2_combo__output=kw, **more)
        return f'<node id="{number}" {action} lon="13.42" lat="52.5{abs(number)}">{stated}</node>'

    members = '<member type="node" ref="1" role=""/><member type="node" ref="3" role=""/>'
    site = tags(type="site", amenity="charging_station", socket__type2="2", socket__type2__output="22 kW")
    body = [
        NODES,
        charger(11, "1.2 MW"),
        charger(-12, "50 kW", access="private", motorcar="yes"),
        charger(13, "60 kW", access="yes", motor_vehicle="agricultural;forestry"),
        charger(14, "70 kW", 'action="delete"'),
        f'<relation id="5">{members}{site}</relation>',
    ]
    (tmp_path / "edit.osm").write_text(osm("".join(body)))
    assert sorted(town("edit.osm --as rivals").column("Sites", "kw")) == [44, 50, 1200]


def test_an_overpass_query_that_timed_out_is_refused(town, tmp_path):
    remark = "<remark> runtime error: Query timed out after 26 seconds. </remark>"
    (tmp_path / "cut.osm").write_text(osm(f'<way id="9">{PLACED_RING}{tags(amenity="parking")}</way>{remark}'))
    assert "cut short" in town.refuses("cut.osm --as sites")


@pytest.mark.parametrize("namespace", [SHEET_MAIN_NS, "http://purl.oclc.org/ooxml/spreadsheetml/main"])
def test_odd_cells_are_found_on_their_own_sheet_and_in_its_last_row(add, tmp_path, namespace):
    book = openpyxl.Workbook()
    book.active.append(["A note"])
    sheet = book.create_sheet("Demand")
    for row in (
        ["lon", "lat", "vehicles"],
        [13.4, 52.5, 3],
        [13.5, 52.5, "#N/A"],
        [13.6, 52.5, 4],
        ["=A4", "=B4", "=C4"],
    ):
        sheet.append(row)
    sheet.row_dimensions[4].hidden = True
    book.save(tmp_path / "usual.xlsx")
    with zipfile.ZipFile(tmp_path / "usual.xlsx") as usual, zipfile.ZipFile(tmp_path / "d.xlsx", "w") as saved:
        for name in usual.namelist():
            saved.writestr(name, usual.read(name).replace(SHEET_MAIN_NS.encode(), namespace.encode()))
    said = add.refuses("d.xlsx --as demand --layer Demand")
    assert "C3" in said and "#N/A" in said
    add("d.xlsx --as demand --layer Demand --skip-bad-rows")
    assert "skipped 2 rows" in add.said and "filtered out are included too, 1 in all (row 4)" in add.said
