import threading

import numpy as np
import pytest

from benchmarks.router import trips_by_networkx
from evplanner import open_study
from evplanner.model import road_paths
from evplanner.progress import ROUTING, CancelledError, watched
from solvers import solve
from tests.map_builders import extract, map_file

STEP = 0.01
KM = 6371.0088 * np.radians(STEP)
# A square on the equator. The way from 1 to 2 is tried; the way round it is three sides at 30 km/h.
CORNERS = {1: (0, 0), 2: (STEP, 0), 3: (STEP, STEP), 4: (0, STEP)}
ROUND = ([1, 4, 3, 2], {"highway": "residential"})


def trips(study):
    return study.travel.matrix(np.arange(len(study.demand)), study.sites.spots(np.arange(len(study.sites))))


@pytest.fixture
def ends(add):
    return add.text(f"lon,lat,vehicles | 0,0,1 | {STEP},0,1", "--as demand")


@pytest.mark.parametrize(
    ("tags", "there", "back", "kmh"),
    [
        ({"highway": "primary"}, 1, 1, 50),
        ({"highway": "primary", "oneway": "yes", "maxspeed": "40 mph"}, 1, 3, 64.37376),
        ({"highway": "primary", "oneway": "-1"}, 3, 1, 30),
        ({"highway": "motorway", "maxspeed": "none"}, 1, 3, 130),
        ({"highway": "motorway", "oneway": "no"}, 1, 1, 100),
        ({"highway": "tertiary", "junction": "roundabout", "maxspeed": "FR:urban"}, 1, 3, 50),
        ({"highway": "secondary", "zone:maxspeed": "DE:20", "source:maxspeed": "survey 2019"}, 1, 1, 20),
        ({"highway": "footway"}, 3, 3, 30),
        ({"highway": "track"}, 3, 3, 30),
        ({"highway": "service", "access": "private"}, 3, 3, 30),
        ({"highway": "service", "access": "no", "motorcar": "yes"}, 1, 1, 15),
    ],
)
def test_where_and_how_fast_a_car_may_drive(ends, tmp_path, tags, there, back, kmh):
    extract(tmp_path / "town.osm.pbf", CORNERS, [([1, 2], tags), ROUND])
    km, hours = trips(ends("town.osm.pbf --as roads").study)
    assert [km[0, 1], km[1, 0], km[0, 1] / hours[0, 1]] == pytest.approx([there * KM, back * KM, kmh], rel=1e-4)
    assert ends.study.settings.credits == "© OpenStreetMap contributors"


def test_a_way_is_cut_where_the_extract_lacks_its_nodes(ends, tmp_path):
    extract(tmp_path / "town.osm", CORNERS, [([1, 99, 2], {"highway": "primary"}), ([*ROUND[0], 98], ROUND[1])])
    assert trips(ends("town.osm --as roads").study)[0][0, 1] == pytest.approx(3 * KM, rel=1e-4)


def test_an_extract_that_is_cut_off(ends, tmp_path):
    path = extract(tmp_path / "town.osm.pbf", CORNERS, [ROUND])
    path.write_bytes(path.read_bytes()[:-20])
    assert "cut short" in ends.refuses("town.osm.pbf --as roads")


def test_fuel_stations_car_parks_and_chargers(ends, tmp_path):
    charger = {"amenity": "charging_station", "capacity": "2", "socket:type2": "2", "socket:type2:output": "22 kW"}
    places = {5: (0, 0.001, {"amenity": "fuel"}), 6: (0, 0.002, charger), 7: (0, 0.003, charger | {"motorcar": "no"})}
    ring = [1, 2, 3, 4, 1]
    parking = {"amenity": "parking", "capacity": "80"}
    ways = [(ring, parking), (ring, parking | {"access": "private"}), (ring, {})]
    extract(tmp_path / "town.osm.pbf", CORNERS | places, ways, [([3], parking | {"type": "multipolygon"})])
    study = ends("town.osm.pbf --as sites")("town.osm.pbf --as rivals").study
    assert (study.sites.ids, study.attraction.rival_kw.tolist()) == (("n5", "w1", "r1", "n6"), [44])
    assert study.sites.xy[1] == pytest.approx([STEP / 2, STEP / 2])
    assert np.isnan(study.sites.terms.capacity).all()
    assert ends("town.osm.pbf --as sites --where amenity=fuel --replace").study.sites.ids == ("n6", "n5")


def test_lines_from_two_files_meet_where_they_share_a_point(ends, tmp_path):
    map_file(tmp_path / "a.gpkg", [f"LINESTRING (0 0, 0 {STEP}, {STEP} {STEP})"], oneway=["F"])
    ends("a.gpkg --as roads").text(f'wkt,speed | "LINESTRING ({STEP} {STEP}, {STEP} 0)",50', "--as roads")
    km, _ = trips(ends.study)
    assert (km[0, 1], len(ends.column("Nodes", "id"))) == (pytest.approx(3 * KM, rel=1e-4), 3)
    ends.text(f'wkt,speed | "LINESTRING ({STEP} {STEP}, {STEP} 0)",70', "--as roads")
    assert "links already" in ends.said and "Junctions:" not in ends.said.splitlines()[-1]
    assert "Add it as roads" in ends.refuses("a.gpkg --as sites")


@pytest.fixture
def streets(add, tmp_path):
    """A grid of 16 by 16 with one-way streets and three speeds, and a yard that no street leads to."""
    rng = np.random.default_rng(1)
    nodes = {1 + 16 * x + y: tuple(0.002 * (np.array([x, y]) + rng.uniform(0, 0.3, 2))) for x, y in np.ndindex(16, 16)}
    lines = np.arange(1, 257).reshape(16, 16)
    ways = [
        (
            line.tolist(),
            {"highway": "residential", "maxspeed": str(20 + 15 * (at % 3)), "oneway": ("no", "yes", "-1")[at % 5 % 3]},
        )
        for at, line in enumerate([*lines, *lines.T])
    ]
    yard = {900: (0.0101, 0.011), 901: (0.0111, 0.011)}
    path = extract(tmp_path / "town.osm.pbf", nodes | yard, [*ways, (list(yard), {"highway": "service"})])
    places = [nodes[name] for name in rng.choice(list(nodes), 20, replace=False).tolist()]
    add.text("lon,lat,vehicles | " + " | ".join(f"{x:.7f},{y:.7f},9" for x, y in places[:6]), "--as demand")
    add.text("lon,lat | " + " | ".join(f"{x:.7f},{y:.7f}" for x, y in places[6:]), "--as sites")
    assert "cannot both enter and leave" in add("town.osm.pbf --as roads").said
    return path


@pytest.mark.parametrize("fewest_to_turn", [0, 10_000])
def test_trips_agree_with_networkx_whichever_way_the_search_runs(add, streets, monkeypatch, fewest_to_turn):
    monkeypatch.setattr(road_paths, "_FEWEST_NODES_TO_TURN", fewest_to_turn)
    monkeypatch.setattr(road_paths, "_in_use", {})
    study = add.study
    expected = trips_by_networkx(streets, study.demand.xy, study.sites.xy, study.settings)
    assert np.array(trips(study)) == pytest.approx(np.array(expected), rel=1e-4)


def test_routing_can_be_cancelled_goes_on_from_there_and_outlives_a_change_of_price(add, streets, monkeypatch):
    monkeypatch.setattr(road_paths, "_NODES_AT_ONCE", 1)
    monkeypatch.setattr(road_paths, "_in_use", {})
    study, stop, stages = add.study, threading.Event(), []
    with pytest.raises(CancelledError), watched(lambda stage: stage.done >= 0.5 and stop.set(), stop):
        study.travel.prepare()
    assert solve(study, stop=stop).stopped
    with watched(stages.append):
        study.travel.prepare()
        open_study(add.path, settings={"price_per_kwh": 2}).travel.prepare()
    assert sum(stage.name == ROUTING for stage in stages) == 6
