"""Made-up rows under each register's real headers."""

import json

import pytest

from evplanner import open_study
from solvers import solve
from tests.builders import write

GERMAN = """Ladesäulenregister;;;;;;;;; | Stand: 01.01.2025;;;;;;;;; | ;;;;;;;;; | \
Ladeeinrichtungs-ID;Betreiber;Status;Anzahl Ladepunkte;Nennleistung Ladeeinrichtung [kW];Inbetriebnahmedatum;\
Breitengrad;Längengrad;Nennleistung Stecker1;Nennleistung Stecker2 | \
11;Stadtwerk Ost;In Betrieb;2;30;01.02.2021;52,501;13,401;22;22 | \
12;Stadtwerk Ost;In Betrieb;2;240;01.02.2021;52,502;13,402;240;240 | \
13;Laden, Nord & Co;In Betrieb;1;3,7;01.02.21;52,503;13,403;3,7; | \
14;Laden, Nord & Co;In Wartung;1;50;01.02.2021;52,504;13,404;50; | \
15;Laden, Nord & Co;In Betrieb;1;50;01.02.2999;52,505;13,405;50;"""
US = """Fuel Type Code,Station Name,Status Code,EV Level2 EVSE Num,EV DC Fast Count,EV Network,Latitude,Longitude,ID,\
Access Code"""


def rivals(study):
    return dict(
        zip((study.sites.ids[row] for row in study.attraction.rivals.rows), study.attraction.rival_kw, strict=True)
    )


def standing(study):
    names = [each.name for each in study.equipment.chargers]
    designs = zip(study.sites.ids, study.sites.terms.standing, strict=False)
    return {site: {a: n for a, n in zip(names, one.chargers, strict=True) if n} for site, one in designs if one}


def test_bundesnetzagentur(town):
    assert rivals(town.text(GERMAN, "--as rivals").study) == {"11": 30, "12": 240, "13": 3.7}
    assert "only planned: 1" in town.said and "out of service: 1" in town.said
    assert town.study.settings.credits.startswith("Bundesnetzagentur")


@pytest.mark.parametrize(
    "steps",
    [
        ["--as rivals --ours 'operator=Stadtwerk Ost'"],
        ["--as rivals", "--as existing --where 'Betreiber=Stadtwerk Ost'"],
        ["--as existing --where 'Betreiber=Stadtwerk Ost'", "--as rivals"],
    ],
)
def test_one_operator_is_ours_and_its_slow_posts_stay_slow(town, steps):
    for flags in steps:
        study = town.text(GERMAN, flags).study
    assert (rivals(study), standing(study)) == ({"13": 3.7}, {"11": {"built_15kw": 2}, "12": {"fast": 2}})
    assert [study.sites.terms.may_grow[study.sites.row_of[site]] for site in ("11", "12")] == [False, True]


@pytest.mark.usefixtures("compiled")
def test_a_type_that_only_stands_is_never_bought(town):
    town.text(GERMAN, "--as existing --where 'Betreiber=Stadtwerk Ost' --set objectives=total_cost")
    study = town.text(
        "lon,lat | 13.44,52.52", "--as sites --set fixed_cost=0 --set time_value=300 --set waiting_places=2"
    ).study
    stations = solve(study, iterations=3).plans[0].evaluation.plan.stations
    assert (len(stations), sum(each.design.chargers[1] for each in stations)) == (3, 2)


def test_afdc(town):
    rows = (
        "ELEC,A,E,2,1,N,52.5,13.4,1,public | ELEC,B,P,2,,N,52.5,13.4,2,public | ELEC,C,T,2,,N,52.5,13.4,3,public | "
        "CNG,D,E,,,,52.5,13.4,4,public | ELEC,E,E,9,,Net,52.5,13.4,5,private"
    )
    assert rivals(town.text(f"{US} | {rows}", "--as rivals").study) == {"1": 2 * 7.2 + 150}
    assert "states no power" in town.said and "private: 1" in town.said and "not for electric cars: 1" in town.said


def test_a_figure_that_cannot_be_read_is_named(town):
    assert "read as blank: D2" in town.text(f"{US} | ELEC,A,E,some,1,N,52.5,13.4,1,public", "--as rivals").said


def test_afdc_with_a_row_for_each_unit(town):
    header = f"{US},EV J1772 Power Output (kW),EV CCS Power Output (kW),EV CHAdeMO Power Output (kW)"
    units = " | ".join(f"ELEC,A,E,1,2,Net,52.5,13.4,7,public,{kw}" for kw in ("6.6,,", ",350,100", ",150,50"))
    assert rivals(town.text(f"{header} | {units}", "--as rivals").study) == {"7": 506.6}


def test_afdc_as_json(town, tmp_path):
    station = {"id": 3, "status_code": "E", "ev_dc_fast_num": 2, "latitude": 52.5, "longitude": 13.4}
    station["ev_charging_units"] = [{"connectors": {"J1772COMBO": {"power_kw": 50}, "TESLA": {"power_kw": None}}}] * 2
    (tmp_path / "us.json").write_text(json.dumps({"total_results": 1, "fuel_stations": [station]}))
    assert rivals(town("us.json --as rivals").study) == {"3": 100}


def test_a_register_as_the_sheet_sites_is_pointed_out_and_can_be_imported_as_existing(town, tmp_path):
    (tmp_path / "folder").mkdir()
    write(tmp_path / "folder" / "demand.csv", "lon,lat,vehicles | 13.4,52.5,9")
    rows = "Station Name,Status Code,DC Fast Count,Latitude,Longitude | One,E,4,52.5,13.4 | Two,E,2,52.5,13.41"
    write(tmp_path / "folder" / "sites.csv", rows)
    assert any("looks like a register" in text for text in open_study(tmp_path / "folder").warnings)
    assert standing(town("folder/sites.csv --as existing").study) == {"E1": {"fast": 4}, "E2": {"fast": 2}}


def test_open_charge_map(town, tmp_path):
    def place(name, connections, **more):
        where = {"Title": "Car park", "Latitude": 52.5, "Longitude": 13.4}
        return {"ID": name, "AddressInfo": where, "Connections": connections, "StatusTypeID": 50, **more}

    two = [{"PowerKW": 22, "Quantity": 2}]
    places = [
        place(1, [*two, {"PowerKW": 50, "Quantity": None}, {"PowerKW": 350, "StatusTypeID": 150}]),
        place(2, [{"PowerKW": 50}, {"PowerKW": 50}, {"PowerKW": 43}], NumberOfPoints=1),
        place(6, [{"PowerKW": 250}], NumberOfPoints=8),
        place(3, two, StatusTypeID=150),
        place(4, two, StatusTypeID=None, StatusType={"Title": "Removed (Decommissioned)", "IsOperational": False}),
        place(5, two, UsageTypeID=2),
    ]
    (tmp_path / "poi.json").write_text(json.dumps(places))
    assert rivals(town("poi.json --as rivals").study) == {"1": 94, "2": 50, "6": 2000}


def test_irve_has_a_row_for_each_point(town):
    rows = (
        "nom_operateur,id_station_itinerance,nom_station,coordonneesXY,nbre_pdc,id_pdc_itinerance,puissance_nominale,"
        'station_deux_roues | O,FRXP1,Gare,"[13.4,52.5]",2,FRXE1,22,false'
        ' | O,FRXP1,Gare,"[13.4,52.5]",2,FRXE2,50000,false'
        ' | O,FRXP1,Gare,"[13.4,52.5]",2,FRXE2,50000,false'
        ' | O,Non concerné,Port,"[13.41,52.5]",1,Non concerné,7.4,false'
        ' | O,Non concerné,Parc,"[13.42,52.5]",1,Non concerné,11,false | O,FRXP2,Vélos,"[13.43,52.5]",1,FRXE3,3,true'
    )
    study = town.text(rows, "--as rivals").study
    assert (study.attraction.rival_kw.tolist(), study.sites.xy[0].tolist()) == ([72, 7.4, 11], [13.4, 52.5])


def test_a_list_from_no_register(town):
    rows = "lon,lat,status,power_1,power_2 | 13.4,52.5,open,11,22 | 13.41,52.5,planned,50, | 13.42,52.5,closed,50,"
    assert rivals(town.text(rows, "--as rivals").study) == {"R1": 33}
    study = town.text("id,lon,lat,n | mine,13.43,52.5,3", "--as existing --column fast=n").study
    assert standing(study) == {"mine": {"fast": 3}}


def test_two_lists_of_the_same_stations_get_a_warning(town):
    town.text(GERMAN, "--as rivals").text("lon,lat,kw | 13.4011,52.501,30", "--as rivals")
    assert "count twice" in town.said
