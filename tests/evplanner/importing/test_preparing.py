"""From areas and census tables to points and kerbs. The town is flat, and its measures are in km."""

import json

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.builders import write
from ui.cli.main import main

WEST = '"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))"'
EAST = '"POLYGON ((1 0, 2 0, 2 1, 1 1, 1 0))"'
AREAS = f"id,x,y,vehicles,households,tenure,outline | W,0.5,0.5,60,600,owned,{WEST} | E,1.5,0.5,30,200,rented,{EAST}"
HOMES = "id,x,y,addresses | a,0.2,0.2,10 | b,0.8,0.8,30 | c,1.1,0.5,5 | far,5,5,9"
NODES = "id,x,y | w,0,0.5 | m,1,0.5 | e,2,0.5 | n,1,1 | s,1,0 | p,0,0.9"
ROADS = (
    "from,to,kind,street,drivable | w,m,residential,Elm Road, | m,w,residential,Elm Road, | m,e,residential,Oak Road,"
    " | n,m,primary,High Street, | m,s,primary,High Street, | w,p,footway,,no"
)
CENSUS = (
    "code,measure,year,type code,type,unit,value"
    " | W,Count,2021,1,Detached,Households,300 | W,Count,2021,2,Terraced house,Households,100"
    " | E,Count,2021,1,Detached,Households,20 | E,Count,2021,2,Terraced house,Households,80"
)


@pytest.fixture
def areas(add):
    return add.text(AREAS, "--as demand --preset uk --kinds kerb --set xy_unit=km", "areas.csv")


@pytest.fixture
def streets(areas):
    return areas.text(NODES, "--as nodes", "nodes.csv").text(ROADS, "--as roads", "roads.csv")


def run(add, command, *flags):
    return main([command, add.path.name, *flags, "--out", add.path.name])


def by_id(add, header, sheet="Demand"):
    return dict(zip(add.column(sheet, "id"), add.column(sheet, header), strict=True))


def test_an_area_is_shared_among_the_addresses_within_it(areas, capsys):
    write(areas.path.with_name("homes.csv"), HOMES)
    assert run(areas, "spread", "--over", "homes.csv", "--json") == 0
    assert json.loads(capsys.readouterr().out)["added"] == {"Demand": 3}
    assert by_id(areas, "vehicles") == {"a": 15, "b": 45, "c": 30}
    assert by_id(areas, "households") == {"a": 150, "b": 450, "c": 200}
    assert by_id(areas, "tenure") == {"a": "owned", "b": "owned", "c": "rented"}
    assert by_id(areas, "area") == {"a": "W", "b": "W", "c": "E"}
    assert areas.column("Areas (not used)", "vehicles") == [60, 30]


def test_an_area_that_holds_no_point_keeps_its_place_and_its_demand(areas):
    write(areas.path.with_name("homes.csv"), "x,y | 0.2,0.2 | 0.3,0.3")
    assert run(areas, "spread", "--over", "homes.csv") == 0
    assert by_id(areas, "vehicles") == {"W-1": 30, "W-2": 30, "E": 30}


def test_a_place_with_no_outline_takes_what_is_nearest_but_not_the_next_town(add):
    add.text("id,x,y,vehicles | W,0,0,10 | E,1,0,20", "--as demand --set xy_unit=km", "areas.csv")
    write(add.path.with_name("homes.csv"), "id,x,y | a,0.4,0 | b,0.6,0 | c,1.5,0.5 | far,30,0")
    assert run(add, "spread", "--over", "homes.csv") == 0
    assert by_id(add, "vehicles") == {"a": 10, "b": 10, "c": 10}


def test_demand_is_spread_along_the_residential_streets_alone(streets):
    assert run(streets, "spread", "--every", "100") == 0
    demand = streets.study.demand
    assert sorted(demand.xy[:, 0]) == pytest.approx(np.arange(0.05, 2, 0.1)) and set(demand.xy[:, 1]) == {0.5}
    assert np.bincount(demand.xy[:, 0] > 1, demand.vehicles) == pytest.approx([60, 30])
    assert set(streets.column("Demand", "street")) == {"Elm Road", "Oak Road"}


def test_sites_are_named_by_their_street_and_keep_clear_of_the_main_road(streets):
    assert run(streets, "sites", "--every", "25") == 0
    sites = streets.study.sites
    assert len(sites) == 78 and np.abs(sites.xy[:, 0] - 1).min() > 0.02
    assert all(
        name.startswith("Elm Road " if x < 1 else "Oak Road ") for name, (x, _) in zip(sites.ids, sites.xy, strict=True)
    )
    assert run(streets, "sites", "--every", "30") == 0
    xy = streets.study.sites.xy
    assert KDTree(xy).query(xy, k=[2])[0].min() > 0.015
    assert run(streets, "sites", "--every", "500", "--replace") == 0 and len(streets.study.sites) == 4


def test_candidates_for_sockets_on_one_spot_become_one(areas):
    areas.text("id,x,y,status | a,0.5,0.5, | b,0.505,0.5, | c,0.5,0.5,required | d,0.6,0.5,", "--as sites")
    assert areas.study.sites.ids == ("a", "c", "d") and "merged into it: 1" in areas.said


@pytest.mark.parametrize(
    ("command", "flags", "words"),
    [
        ("spread", ["--every", "100"], "has no streets"),
        ("sites", ["--every", "2"], "10 m or more"),
        ("sites", ["--every", "100", "--use", "bus"], "not listed in Uses"),
        ("spread", ["--over", "elsewhere.csv"], "None of the points lies in an area"),
    ],
)
def test_a_step_that_cannot_be_taken_says_why_and_changes_nothing(areas, capsys, command, flags, words):
    write(areas.path.with_name("elsewhere.csv"), "x,y | 9,9")
    before = areas.path.read_bytes()
    assert run(areas, command, *flags) == 2
    assert words in capsys.readouterr().err and areas.path.read_bytes() == before


def test_a_long_census_table_is_joined_as_columns_and_weighed(add):
    write(add.path.with_name("census.csv"), CENSUS)
    weights = "--weigh cars:Detached=2 --weigh cars:terraced=1 --weigh share_kerb:Terraced=50%"
    add.text(
        "code,lon,lat | W,-2.3,53.4 | E,-2.31,53.4",
        f"--as demand --kinds kerb --join census.csv {weights} --set ev_share=0.1",
    )
    assert add.study.demand.vehicles.tolist() == [70, 12]
    assert (add.column("Demand", "households"), add.column("Demand", "share_kerb")) == ([400, 100], [0.125, 0.4])


def test_a_stated_total_is_not_counted_twice(areas):
    areas.text(
        "code,kind,households | W,Total,10 | W,Flat,4 | W,House,6 | E,Total,5 | E,Flat,5 | E,House,0",
        "--as demand --weigh share_kerb:Flat=1",
    )
    assert (areas.column("Demand", "households"), areas.column("Demand", "share_kerb")) == ([10, 5], [0.4, 1])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--weigh share_kerb:Bungalow=1", "They are 'Detached' and 'Terraced house'"),
        ("--weigh share_kerb:Terraced=70", "from 0 to 1"),
    ],
)
def test_a_bad_weight_is_named(areas, flags, words):
    write(areas.path.with_name("census.csv"), CENSUS)
    assert words in areas.refuses(f"census.csv --as demand {flags}")


def test_new_counts_by_area_code_reach_the_spread_points(areas):
    write(areas.path.with_name("homes.csv"), HOMES)
    assert run(areas, "spread", "--over", "homes.csv") == 0
    areas.text("area code,vehicles,deprivation | w,120,3 | X,5,1", "--as demand")
    assert by_id(areas, "vehicles") == {"a": 30, "b": 90, "c": 30}
    assert by_id(areas, "deprivation") == {"a": "3", "b": "3", "c": None}
    assert "has no row for point c" in areas.said and "(X)" in areas.said
    areas.text(CENSUS, "--as demand --weigh share_kerb:Terraced=1")
    assert by_id(areas, "households") == {"a": 100, "b": 300, "c": 100}
    assert by_id(areas, "share_kerb") == {"a": 0.25, "b": 0.25, "c": 0.8}


def test_new_counts_that_would_change_nothing_or_stand_twice_are_refused(areas):
    write(areas.path.with_name("new.csv"), "code,cars | W,500 | E,300")
    assert "Demand counts vehicles" in areas.refuses("new.csv --as demand")
    write(areas.path.with_name("new.csv"), "code,vehicles | W,5 | W,3")
    assert "is also in row 2" in areas.refuses("new.csv --as demand")


def test_a_blank_among_new_counts_changes_nothing(add):
    add.text("id,lon,lat,vehicles,congestion | W,13.4,52.5,60,1.5 | E,13.41,52.5,30,2", "--as demand", "areas.csv")
    add.text("id,vehicles,congestion | W,,3 | E,40,", "--as demand")
    assert (by_id(add, "vehicles"), by_id(add, "congestion")) == ({"W": 60, "E": 40}, {"W": 3, "E": 2})
