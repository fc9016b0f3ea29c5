import shlex
import zipfile
from pathlib import Path

import pytest
import shapely

from evplanner import open_study
from tests.builders import SHARED, needs_shared, write
from tests.map_builders import map_file, square
from ui.cli.main import main

# 500,000 m east in zone 33 of UTM is that zone's meridian, 15° E.
ZONES = [square(499_500, 5_800_000, 1000), square(500_500, 5_800_000, 1000)]


@pytest.fixture
def zones(tmp_path):
    return map_file(tmp_path / "zones.shp", ZONES, "EPSG:25833", ZONE_ID=["01", "02"], vehicles=[30, 40])


def zipped(path, *files):
    with zipfile.ZipFile(path, "w") as archive:
        for file in files:
            archive.write(file, f"download/{file.name}")


@pytest.mark.parametrize("name", ["zones.shp", "zones.dbf", "zones.zip", "zones.gpkg", "zones.kml", "zones.geojson"])
def test_an_area_is_a_point_within_it_and_keeps_its_outline(add, zones, tmp_path, name):
    zipped(tmp_path / "zones.zip", *tmp_path.glob("zones.*"))
    if not (tmp_path / name).exists():
        map_file(tmp_path / name, ZONES, "EPSG:25833", ZONE_ID=["01", "02"], vehicles=[30, 40])
    demand = add(f"{name} --as demand {'--column id=ZONE_ID' * name.endswith('kml')}").study.demand
    assert (demand.ids, demand.vehicles.tolist()) == (("01", "02"), [30, 40])
    assert demand.xy[0] == pytest.approx([15, 52.3547], abs=1e-4)
    assert shapely.contains_xy(shapely.from_wkt(add.column("Demand", "outline")), *demand.xy.T).all()
    assert open_study(tmp_path / name).demand.xy == pytest.approx(demand.xy)


def test_an_area_in_two_features_is_counted_once_at_the_larger(add, tmp_path):
    map_file(tmp_path / "zones.gpkg", [square(13, 52, 0.01), square(14, 52, 0.2)], KEY=["isle", "isle"])
    write(tmp_path / "cars.csv", "KEY,vehicles | isle,70")
    demand = add("zones.gpkg --as demand --join cars.csv").study.demand
    assert (demand.vehicles.tolist(), demand.xy.tolist()) == ([70], [[14.1, 52.1]])


def test_a_long_outline_in_a_column_of_wkt_is_made_to_fit_a_cell(add):
    ring = shapely.Point(13, 52).buffer(0.2, quad_segs=2000).difference(shapely.Point(13, 52).buffer(0.1))
    add.text(f'vehicles,geometry | 5,"{ring.wkt}"', "--as demand")
    assert shapely.contains_xy(ring, *add.study.demand.xy[0])
    assert shapely.from_wkt(add.column("Demand", "outline")[0]).area == pytest.approx(ring.area, rel=0.01)


@pytest.mark.parametrize(("encoding", "names"), [("GBK", ["东城区", "西城区的车站"]), ("cp1252", ["Süd", "Köln"])])
def test_text_in_a_code_page_that_is_not_named(add, tmp_path, encoding, names):
    lon = 116 if encoding == "GBK" else 7
    map_file(
        tmp_path / "a.shp", [f"POINT ({lon} 40)", f"POINT ({lon} 40.1)"], encoding=encoding, name=names, vehicles=[1, 2]
    )
    (tmp_path / "a.cpg").unlink(missing_ok=True)
    assert list(add("a.shp --as demand").study.demand.ids) == names


@pytest.mark.parametrize("part", ["shx", "dbf", "prj"])
def test_a_missing_part_is_named(town, zones, part):
    zones.with_suffix(f".{part}").unlink()
    assert f"lacks zones.{part}" in town.refuses("zones.shp --as sites")


def test_a_code_stands_in_for_a_missing_prj(add, zones):
    zones.with_suffix(".prj").unlink()
    assert add("zones.shp --as demand --set epsg=25833").study.demand.xy[0, 0] == pytest.approx(15)


@pytest.mark.parametrize("name", ["zones.shp", "zones.dbf", "zones.zip", "zones.gpkg", "zones.kml"])
def test_a_file_that_is_cut_short_is_named(town, zones, tmp_path, name):
    zipped(tmp_path / "zones.zip", *tmp_path.glob("zones.*"))
    path = tmp_path / name if (tmp_path / name).exists() else map_file(tmp_path / name, ZONES, "EPSG:25833", n=[1, 2])
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    message = town.refuses(f"{name} --as sites")
    assert name in message and "cut short" in message


def test_one_layer_of_several(town, tmp_path):
    for layer, lon in (("shops", 13.4), ("depots", 13.41)):
        map_file(tmp_path / "city.gpkg", [f"POINT ({lon} 52.5)"], layer=layer, name=[layer])
    assert "shops and depots" in town.refuses("city.gpkg --as sites")
    assert town("city.gpkg --as sites --layer Depots").study.sites.ids == ("depots",)


@pytest.mark.parametrize("districts_first", [False, True])
def test_districts_are_given_to_the_places_within_them(add, tmp_path, districts_first):
    areas = [square(13.3, 52.4, 0.1), square(13.4, 52.4, 0.1), square(13.5, 52.4, 0.1)]
    map_file(tmp_path / "wards.shp", areas, BOROUGH=["West", "East", "East"], WARD=["a", "b", "c"])
    write(tmp_path / "cars.csv", "lon,lat,vehicles | 13.39,52.45,1 | 13.55,52.45,2 | 13.9,52.45,3")
    write(tmp_path / "land.csv", "lon,lat | 13.401,52.45")
    steps = ["cars.csv --as demand", "land.csv --as sites", "wards.shp --as districts --column name=BOROUGH"]
    for line in reversed(steps) if districts_first else steps:
        add(line)
    add.text("name,stations_min | east,1", "--as districts")
    assert (add.column("Demand", "district"), add.column("Sites", "district")) == (["West", "East", None], ["East"])
    assert (add.study.districts.names, add.column("Districts", "stations_min")) == (("West", "East"), [None, 1])


@needs_shared
@pytest.mark.slow
def test_the_manuals_commands_for_berlin(add, tmp_path):
    for file in (SHARED / "data" / "berlin").iterdir():
        (tmp_path / file.name).write_bytes(file.read_bytes())
    manual = (Path(__file__).parents[3] / "docs" / "downloads.md").read_text(encoding="utf-8")
    block = manual.split("```console\n")[1].split("```")[0].replace("\\\n", "")
    for line in (line for line in block.splitlines() if line.startswith("evplanner import")):
        assert main(shlex.split(line)[1:]) == 0
    study = open_study(tmp_path / "berlin.xlsx")
    assert (len(study.demand), len(study.districts), len(study.attraction.rivals)) == (541, 12, 3121)
    assert study.demand.vehicles.sum() == pytest.approx(3_769_962 * 0.33 * 0.06)
