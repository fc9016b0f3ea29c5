"""Ordinary files that would be easy to misread, or to refuse."""

import json

import numpy as np
import openpyxl
import pytest
import xlwt

from evplanner import InputError, export_workbook, open_study
from evplanner.building.study import build_study
from evplanner.errors import UnusableRowsError
from evplanner.export.study_sheets import save_tables
from evplanner.outcome import Outcome
from tests.builders import book_of, scored, study_of, write
from tests.evplanner.test_untidy_files import BODY, HEADER, ROWS, assert_read_right, ods_of, workbook_of

DEMAND = f"id,lon,lat,vehicles | {BODY}"
TWO_PLACES = {"demand": "id,x,y,vehicles | a,0,0,5", "sites": "id,x,y | s,2,0"}
SQUARE = [[[8, 50], [8.02, 50], [8.02, 50.02], [8, 50.02], [8, 50]]]


def opened(tmp_path, **files):
    for name, text in ({"demand": DEMAND} | files).items():
        write(tmp_path / f"{name}.csv", text)
    return open_study(tmp_path)


def said(study):
    return " ".join(study.warnings)


def saved_again(study, tmp_path):
    save_tables(study.tables.values(), tmp_path / "~again.xlsx")
    return open_study(tmp_path / "~again.xlsx")


def geojson(path, *features):
    listed = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": xy}, "properties": tags}
        for kind, xy, tags in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": listed}))
    return path


@pytest.mark.parametrize(
    "rows",
    [
        "a,1,1,10 | b,2,1,20 | West total,1.5,1,30 | c,3,1,7 | Total East,3,1,7 | Grand Total,2,1,37",
        "Total,2,1,37 | a,1,1,10 | b,2,1,20 | c,3,1,7",
        "西区合计,1,1,30 | a,1,1,10 | b,2,1,20 | 东区合计,3,1,7 | c,3,1,7",
    ],
)
def test_totals_are_left_out_wherever_they_stand(rows):
    study = study_of(demand=f"id,x,y,vehicles | {rows}")
    assert study.demand.ids == ("a", "b", "c")
    assert "left out as totals" in said(study)


def test_a_name_alone_makes_no_total():
    study = study_of(
        demand="id,x,y,vehicles | a,1,1,10 | b,2,1,20 | Total,3,1,7", sites="id,x,y | A,0,0 | B,1,0 | Total,2,0"
    )
    assert (len(study.demand), len(study.sites)) == (3, 3)
    assert "row 4 is called a total" in said(study)


def test_totals_are_left_out_of_every_sheet():
    study = study_of(
        demand="x,y,vehicles,district | 0,0,1,A | 1,0,1,B",
        chargers="name,kw,price,min,max | fast,100,9,1,5 | slow,20,2,0,5 | Sum,120,11,1,10",
        substations="id,x,y,spare_kw | N,0,1,300 | S,1,1,200 | Total,1,2,500",
        districts="name,budget | A,10 | B,30 | Total,40",
    )
    assert [each.name for each in study.equipment.chargers] == ["fast", "slow"]
    assert (study.substations.names, study.districts.names) == (("N", "S"), ("A", "B"))


@pytest.mark.parametrize("header", ["EV %", "EVs (%)", "ev_share", "demand (kWh)", "demand_mwh"])
def test_a_share_or_an_energy_is_not_taken_for_vehicles(header):
    assert study_of(demand=f"x,y,{header},Registered EVs | 0,0,2.5,40").demand.vehicles.tolist() == [40]
    with pytest.raises(InputError, match="no column vehicles"):
        study_of(demand=f"x,y,{header} | 0,0,2.5")


def test_electric_cars_beside_all_cars_are_pointed_out():
    assert "'of which electric' is not used" in said(study_of(demand="x,y,count,of which electric | 0,0,900,40"))
    assert not said(study_of(demand="x,y,count,EV chargers,EV % | 0,0,900,4,5"))


def test_places_that_are_listed_for_each_year_are_pointed_out():
    study = study_of(demand="x,y,year,vehicles | 0,0,2025,7 | 1,0,2025,5 | 0,0,2024,3 | 1,0,2024,2")
    assert "The rows of 2025 have 12 vehicles" in said(study)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_hidden_rows_are_pointed_out(tmp_path, kind):
    path = tmp_path / f"d.{kind}"
    if kind == "xlsx":
        workbook = openpyxl.load_workbook(workbook_of(path, Notes=[["x"]], Demand=[HEADER, *ROWS]))
        workbook["Demand"].row_dimensions[3].hidden = True
        workbook.save(path)
    elif kind == "xls":
        workbook = xlwt.Workbook()
        sheet = workbook.add_sheet("Demand")
        for (down, across), cell in np.ndenumerate(np.array([HEADER, *ROWS], dtype=object)):
            sheet.write(down, across, cell)
        sheet.row(2).hidden = True
        workbook.save(path)
    else:
        hidden = '</table:table-row><table:table-row table:visibility="filter"><table:table-cell/>'
        ods_of(path, [HEADER, ROWS[0], ROWS[1], [hidden, "note"], ROWS[2]])
    study = open_study(path, skip_bad_rows=True)
    assert f"1 in all (row {5 if kind == 'ods' else 3})" in said(study)


def test_a_file_that_is_not_read_is_named(tmp_path):
    for name in ("streets.geojson", "zones.shp", "README.txt", "photo.png"):
        (tmp_path / name).touch()
    assert "Not read: streets.geojson and zones.shp." in said(opened(tmp_path))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"distances": "from,to,distance | a,s,2400"}, "1,200 times the straight line"),
        ({"distances": "id,s | a,0"}, "shorter than the straight line, 2 km. That is from a to s"),
        ({"distances": "from,to,km,time | a,s,2.4,240"}, "drivers go at 0.6 km/h"),
        ({"nodes": "osmid,x,y | 7,0,0 | 9,2,0", "roads": "u,v,length | 7,9,2100"}, "1,050 times the straight line"),
    ],
)
def test_trips_that_no_car_makes_are_pointed_out(sheets, words):
    assert words in said(study_of(**TWO_PLACES, **sheets))
    assert not said(study_of(**TWO_PLACES, distances="OriginID,DestinationID,distance (m),time (s) | a,s,2400,240"))


@pytest.mark.parametrize(
    "sheets",
    [
        {"nodes": "Knoten,x,y | 2,0,0 | 1,2,0", "roads": "from,to | 1,2"},
        {"sites": "Knoten,x,y | 2,2,0 | 1,3,0", "distances": "from,to,km | a,2,2.5"},
    ],
)
def test_row_numbers_do_not_stand_in_for_ids_that_are_there(sheets):
    with pytest.raises(InputError, match="'Knoten' has the ids"):
        study_of(**TWO_PLACES | sheets)


def test_repeated_rows_can_be_skipped():
    book = book_of(demand=TWO_PLACES["demand"], sites="id,x,y | s,2,0 | s,2,0", distances="from,to,km | a,s,3 | a,s,3")
    with pytest.raises(UnusableRowsError, match="also in A2"):
        build_study(book)
    assert scored(build_study(book, skip_bad_rows=True), s=2).metrics["mean_distance"] == 3


@pytest.mark.parametrize(
    ("demand", "settings", "fixed_cost"),
    [
        ("id;lon;lat;vehicles | a;13,4;52,5;20", "setting;value | fixed_cost;250.000", 250_000),
        (DEMAND, 'setting,value | fixed_cost,"250,000"', 250_000),
        (DEMAND, "setting,value | fixed_cost,250.50", 250.5),
        ("x,y,vehicles | 0,0,1", "setting;value | fixed_cost;£250,000", 250_000),
        (DEMAND, "setting,value | Fixed cost,1.2M", 1_200_000),
        (DEMAND, "setting,value | fixed_cost,900 EUR", 900),
        (DEMAND, "setting,value,unit | fixed_cost,25,万元", 250_000),
        (DEMAND, "setting,value,unit | fixed_cost,25,EUR", 25),
    ],
)
def test_an_amount_is_read_as_meant_and_stays_so(tmp_path, demand, settings, fixed_cost):
    study = opened(tmp_path, demand=demand, settings=settings)
    assert study.settings.fixed_cost == saved_again(study, tmp_path).settings.fixed_cost == fixed_cost
    assert open_study(tmp_path, settings={"fixed_cost": 7}).settings.fixed_cost == 7


@pytest.mark.parametrize(
    ("settings", "words"),
    [("setting;value | fixed_cost;250.000", "--decimal"), ("setting,value,note | budget,500,000", "one number")],
)
def test_an_amount_in_doubt_is_refused(tmp_path, settings, words):
    with pytest.raises(InputError, match=words):
        opened(tmp_path, settings=settings)


def test_settings_may_name_their_units(tmp_path):
    rows = [["cover_radius", 3, "miles"], ["max_wait", "0.5 h", None], ["grid_kw", 1.125, "MW"], ["subsidy", 20, "%"]]
    rows += [["epsg", "EPSG:4326", None], ["life_years", "12 years", None]]
    path = workbook_of(tmp_path / "s.xlsx", Demand=[HEADER, *ROWS], Settings=[["setting", "value", "Unit"], *rows])
    for study in (open_study(path), saved_again(open_study(path), tmp_path)):
        assert [getattr(study.settings, row[0]) for row in rows] == pytest.approx([4.828032, 30, 1125, 0.2, 4326, 12])


def test_thousands_and_percentages_in_columns(tmp_path):
    study = opened(
        tmp_path,
        demand='x,y,vehicles,district | 0,0,"12,500",A',
        districts="name,cover_radius,Coverage target (%) | A,1,60",
    )
    assert (study.demand.vehicles.tolist(), study.districts.min_coverage.tolist()) == ([12_500], [0.6])


@pytest.mark.parametrize(
    "hour_of",
    [
        lambda hour: f"{hour:02}:00:00",
        lambda hour: hour + 1,
        lambda hour: f"{hour + 1}:00",
        lambda hour: f"{hour}-{hour + 1}",
        lambda hour: f"{hour % 12 or 12} {'AM' if hour < 12 else 'PM'}",
        lambda hour: f"{hour}点",
    ],
)
def test_hours_as_people_write_them(hour_of):
    profile = [["hour", "share"], *([hour_of(hour), hour + 1] for hour in range(24))]
    assert study_of(**TWO_PLACES, profile=profile).profile.shares * 300 == pytest.approx(np.arange(1, 25))


def test_a_status_in_other_words():
    sites = "id,x,y,status,fast,kw | a,0,0,In Betrieb,2, | b,1,0,Proposed,, | c,2,0,Competitor,,50 | d,3,0,rejected,,"
    study = study_of(demand=TWO_PLACES["demand"], sites=sites)
    assert study.by_choice
    assert [study.sites.terms.existing[0], study.sites.rival[2], study.sites.excluded[3]] == [True] * 3


def test_parking_spaces_under_capacity_and_a_sheet_of_stations_are_pointed_out():
    sites = "id,x,y,capacity,amenity | a,0,0,60,parking"
    assert "If it counts parking spaces" in said(study_of(demand=TWO_PLACES["demand"], sites=sites))
    assert "If it is Sites" in said(study_of(demand=TWO_PLACES["demand"], stations=sites))


@pytest.mark.parametrize("header", ["INTPTLON,INTPTLAT", "site_long,site_lat", "LONGDEC,LATDEC", "Lon (°E),Lat (°N)"])
def test_more_headers_of_coordinates(header):
    assert_read_right(study_of(demand=f"id,{header},vehicles | {BODY}"))


def test_hemispheres_in_headers_and_a_pair_under_any_header():
    study = study_of(demand="Longitude (°W),Latitude (°S),vehicles | 70.65,33.45,1")
    assert study.demand.xy.tolist() == [[-70.65, -33.45]]
    assert study_of(demand='where,vehicles | "22.54, 114.06",1').demand.xy.tolist() == [[114.06, 22.54]]


def test_a_grid_on_which_x_is_north(tmp_path):
    study = study_of({"epsg": 31468}, demand="x,y,vehicles | 5334000,4468000,1")
    assert study.demand.xy[0] == pytest.approx([11.57, 48.14], abs=0.02)
    assert "read swapped" in said(study)
    assert saved_again(study, tmp_path).demand.xy == pytest.approx(study.demand.xy)


@pytest.mark.parametrize("wrapped", [False, True])
def test_json_records(tmp_path, wrapped):
    records = [{"id": name, "place": {"lon": lon, "lat": lat}, "vehicles": count} for name, lon, lat, count in ROWS]
    (tmp_path / "d.json").write_text(json.dumps({"total": 3, "results": records} if wrapped else records, indent=1))
    assert_read_right(open_study(tmp_path / "d.json"))


def test_an_area_is_a_point_within_it(tmp_path):
    bent = [[[9, 50], [9.3, 50], [9.3, 50.01], [9.01, 50.01], [9.01, 50.3], [9, 50.3], [9, 50]]]
    features = ("Polygon", SQUARE, {"EVs": 9}), ("Point", [8.5, 50], {"EVs": 1}), ("MultiPolygon", [bent], {"EVs": 5})
    demand = open_study(geojson(tmp_path / "d.geojson", *features)).demand
    assert demand.vehicles.tolist() == [9, 1, 5]
    assert demand.xy[0] == pytest.approx([8.01, 50.01])
    assert min(demand.xy[2] - [9, 50]) < 0.01


def test_areas_as_wkt_win_over_the_numbers_of_their_cells(tmp_path):
    wkt = f"POLYGON (({', '.join(f'{x} {y}' for x, y in SQUARE[0])}))"
    study = study_of(demand=[["x", "y", "geom", "vehicles"], [1, 1, wkt, 5]])
    assert study.demand.xy == pytest.approx(np.array([[8.01, 50.01]]))
    assert saved_again(study, tmp_path).demand.xy == pytest.approx(study.demand.xy)


@pytest.mark.parametrize(
    ("tags", "there", "back", "speed"),
    [
        ({"highway": "residential", "maxspeed": "20 mph"}, True, True, 32.18688),
        ({"maxspeed": ["50", "30"], "oneway": "F"}, True, False, 30),
        ({"maxspeed": "DE:zone20", "oneway": "T"}, False, True, 20),
        ({"maxspeed": "signals", "oneway": "alternating"}, True, True, 40),
        ({"highway": "primary", "oneway": "reversible"}, False, False, None),
        ({"highway": "service", "motor_vehicle": "agricultural;forestry"}, False, False, None),
        ({"highway": "service", "vehicle": "yes", "motorcar": "no"}, False, False, None),
        ({"highway": "motorway"}, True, False, 40),
        ({"highway": "motorway", "oneway": "no"}, True, True, 40),
        ({"highway": "primary", "junction": "roundabout"}, True, False, 40),
        ({"highway": "cycleway"}, False, False, None),
        ({"highway": "service", "access": "private"}, False, False, None),
        ({"highway": "service", "access": "no", "motorcar": "yes"}, True, True, 40),
        ({"railway": "tram"}, False, False, None),
    ],
)
def test_the_tags_of_a_road(tmp_path, tags, there, back, speed):
    ends = [[8, 50], [8.02, 50]]
    way_round = ("LineString", [ends[0], [8.01, 50.05], ends[1]], {"highway": "primary"})
    geojson(tmp_path / "roads.geojson", ("LineString", ends, tags), way_round, ("Point", ends[0], {}))
    study = opened(tmp_path, demand="id,lon,lat,vehicles | a,8,50,1 | b,8.02,50,1", settings="setting,value | speed,40")
    for each in (study, saved_again(study, tmp_path)):
        km, hours = each.travel.matrix(np.arange(2), each.sites.spots(np.arange(2)))
        trips = ([0, 1], [1, 0])
        assert (km[trips] < 2).tolist() == [there, back]
        assert (km[trips] / hours[trips])[km[trips] < 2] == pytest.approx(speed or 0)


@pytest.mark.parametrize("name", ["SCORING", "charts", "run"])
def test_a_sheet_of_the_users_never_takes_the_place_of_a_result(tmp_path, name):
    study = open_study(workbook_of(tmp_path / "s.xlsx", Demand=[HEADER, *ROWS], **{name: [["mine"], [1]]}))
    export_workbook(Outcome(study, (scored(study, a=9), scored(study, b=12))), tmp_path / "out.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert workbook[f"{name} (2)"]["A1"].value == "mine"
    assert {"Scoring", "Charts", "Run"} <= set(workbook.sheetnames)
