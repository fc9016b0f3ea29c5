"""Registers of chargers, in the forms in which they are downloaded."""

import csv
import gzip
import json
from collections import defaultdict

import openpyxl
import pytest

from evplanner.schema.headings import key_of
from tests.builders import SHARED, needs_shared, write

REAL = SHARED / "data" / "registers"


def added(town, content, name="list.json", line="--as rivals"):
    packed = json.dumps(content).encode() if not isinstance(content, bytes) else content
    town.path.with_name(name).write_bytes(gzip.compress(packed) if name.endswith(".gz") else packed)
    return sorted(town(f"{name} {line}").column("Sites", "kw"))


def location(number, *evses, **more):
    place = {"latitude": str(52.5 + number / 1000), "longitude": "13.41"}
    listed = [
        {"uid": f"{number}-{at}", "status": status, "connectors": plugs} for at, (status, plugs) in enumerate(evses)
    ]
    return {"id": f"L{number}", "name": f"Place {number}", "coordinates": place, "evses": listed, **more}


CCS = {"power_type": "DC", "max_voltage": 920, "max_amperage": 500, "max_electric_power": 150_000}
TYPE_2 = {"power_type": "AC_3_PHASE", "voltage": 230, "amperage": 16}
LOCATIONS = [
    location(1, ("AVAILABLE", [CCS, CCS | {"max_electric_power": 50_000}]), ("CHARGING", [CCS]), ("REMOVED", [CCS])),
    location(2, ("AVAILABLE", [TYPE_2])),
    location(5),
    location(3, ("PLANNED", [CCS])),
    location(4, ("AVAILABLE", [CCS]), publish=False),
]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.json", LOCATIONS),
        ("list.json.gz", {"data": [*LOCATIONS, LOCATIONS[0]], "status_code": 1000}),
        ("list.jsonl", "\n".join(map(json.dumps, LOCATIONS)).encode()),
    ],
)
def test_an_ocpi_location_has_the_strongest_connector_of_each_evse_in_service(town, name, content):
    assert added(town, content, name) == pytest.approx([11.04, 300], abs=0.05)


def test_a_lone_ocpi_location_whose_power_is_in_kw(town):
    assert added(town, {"data": location(1, ("AVAILABLE", [TYPE_2 | {"max_electric_power": 22}]))}) == [22]


NCR = (
    "chargeDeviceID,name,latitude,longitude,chargeDeviceStatus,"
    + ",".join(f"connector{n}Type,connector{n}RatedOutputKW,connector{n}Status" for n in (1, 2, 3))
    + ",connector3Validated"
    " | a,Triple,52.5,13.41,In service,JEVS G105 (CHAdeMO) DC,50,In service,"
    "CCS Type 2 Combo (IEC62196),50,In service,Type 2 Mennekes (IEC62196),43,In service,0"
    " | b,Post,52.51,13.41,In service,Type 2,7,In service,Type 2,7,Out of service,,,,0"
    " | c,Gone,52.52,13.41,Out of service,Type 2,22,In service,,,,,,"
    " | d,Soon,52.53,13.41,Planned,Type 2,22,In service,,,,,,"
)


@pytest.mark.parametrize("name", ["ncr.csv", "ncr.xlsx"])
def test_the_uks_registry_as_text_or_as_a_workbook(town, tmp_path, name):
    write(tmp_path / "ncr.csv", NCR)
    book = openpyxl.Workbook()
    for row in NCR.split(" | "):
        book.active.append(row.split(","))
    book.save(tmp_path / "ncr.xlsx")
    assert town(f"{name} --as rivals").column("Sites", "kw") == [93, 7]


def test_the_uks_registry_leaves_out_chargers_for_staff_alone(town):
    rows = ("a,52.5,13.41,7,Staff only", "b,52.51,13.41,22,Customers and staff only", "c,52.52,13.41,50,")
    header = "chargeDeviceID,latitude,longitude,connector1RatedOutputKW,accessRestrictionDetails"
    assert town.text(" | ".join([header, *rows]), "--as rivals").column("Sites", "kw") == [22, 50]


def test_nobil_counts_the_points_that_can_charge_a_car_at_once(town):
    def station(number, points, access, *plugs):
        conn = {str(at + 1): {"4": {"trans": kind}, "5": {"trans": power}} for at, (kind, power) in enumerate(plugs)}
        known = {"id": number, "name": "Torg", "Position": f"(52.5{number},13.41)", "Number_charging_points": points}
        return {"csmd": known, "attr": {"st": {"2": {"trans": access}}, "conn": conn}}

    stations = [
        station(1, 1, "Public", ("CCS/Combo", "100 kW - 500VDC max 200A"), ("CHAdeMO", "50 kW - 500VDC max 100A")),
        station(2, 2, "Public", *[("Type 2", "7,4 kW - 230V 1-phase max 32A")] * 2),
        station(5, 1, "Public", ("Type 2", "230V 3-phase max 16A")),
        station(3, 1, "Public", ("Hydrogen", "700 bar")),
        station(4, 1, "Employees", ("Type 2", "22 kW - 400V 3-phase max 32A")),
    ]
    assert added(town, {"Provider": "NOBIL.no", "chargerstations": stations}) == pytest.approx([6.37, 14.8, 100])


def ocm_place(number, **more):
    place = {"Title": f"Place {number}", "Latitude": 52.5 + number / 5000, "Longitude": 13.41}
    return {"ID": number, "AddressInfo": place, "NumberOfPoints": 1, "Connections": [{"PowerKW": 22}]} | more


def test_open_charge_map_loses_repeats_and_delisted_places_and_credits_its_providers(town):
    plugs = [{"ConnectionTypeID": 33, "PowerKW": kw, "Quantity": 2} for kw in (350, 100)]
    hub = ocm_place(3, Connections=plugs, DataProvider={"Title": "Town Hall Open Data"})
    places = [ocm_place(1), ocm_place(1), ocm_place(2, SubmissionStatusTypeID=1001), hub]
    assert added(town, places) == [22, 900]
    assert "Town Hall Open Data" in town.study.settings.credits


def test_open_charge_maps_own_geojson_and_csv(town):
    shape = {"type": "Point", "coordinates": [13.41, 52.5]}
    places = (ocm_place(1), ocm_place(2, StatusTypeID=150))
    features = [{"type": "Feature", "geometry": shape, "properties": {"poi": each, "level": "2"}} for each in places]
    assert added(town, {"type": "FeatureCollection", "features": features}) == [22]
    rows = "ID,LocationTitle,Latitude,Longitude,ChargerType,NumberOfPoints | 7,Hub,52.51,13.42,Level 3: High,4"
    assert town.text(rows, "--as rivals --replace").column("Sites", "kw") == [600]


@pytest.mark.parametrize(("count", "is_a_page"), [(100, True), (99, False)])
def test_open_charge_maps_first_page_is_pointed_out(town, count, is_a_page):
    assert len(added(town, list(map(ocm_place, range(1, count + 1))))) == count
    assert ("maxresults" in town.said) == is_a_page


def test_irve_keeps_stations_that_take_two_wheels_too_and_mends_swapped_places(town):
    rows = [f'S{at},P{at},"[13.41, 52.5{at}]",1,22,false,true' for at in range(6)]
    rows += ['T,T1,"[52.507, 13.412]",1,150,true,true', 'U,U1,"[13.42, 52.5]",1,3,true,false']
    header = "id_station_itinerance,id_pdc_itinerance,coordonneesXY,nbre_pdc,puissance_nominale,station_deux_roues"
    town.text(" | ".join([f"{header},prise_type_combo_ccs", *rows]), "--as rivals --drop-far-rows")
    assert town.column("Sites", "kw") == [22] * 6 + [150]
    assert (town.column("Sites", "lon")[-1], town.column("Sites", "lat")[-1]) == (13.412, 52.507)


def test_afdc_rows_at_different_places_stay_apart_whatever_their_first_id(town):
    rows = [f"7,ELEC,E,Lot {at},52.5{at},13.41,2," for at in range(3)]
    header = "ID,Fuel Type Code,Status Code,Station Name,Latitude,Longitude,EV Level2 EVSE Num,EV DC Fast Count"
    assert town.text(" | ".join([header, *rows]), "--as rivals").column("Sites", "kw") == [14.4] * 3


def test_a_row_for_each_charge_point_makes_one_station_at_each_place(town):
    town.text("lon,lat,serial,kw | 13.41,52.5,1,22 | 13.41,52.5,2,50 | 13.42,52.5,3,11", "--as rivals")
    assert town.column("Sites", "kw") == [72, 11]


@pytest.mark.parametrize(
    "words",
    ["stato,Attiva,In costruzione,Dismessa", "运营状态,正常运营,建设中,关闭下线", "estado,Operativo,Previsto,Cerrado"],
)
def test_a_status_in_another_language(town, words):
    header, *statuses = words.split(",")
    rows = [f"13.41,52.5{at},{at + 1}00,{status}" for at, status in enumerate(statuses)]
    assert town.text(" | ".join([f"lon,lat,kw,{header}", *rows]), "--as rivals").column("Sites", "kw") == [100]


def test_an_existing_station_with_no_chargers_can_be_skipped(town):
    write(town.path.with_name("ours.csv"), "id,lon,lat,points,kw | a,13.41,52.5,2,300 | b,13.42,52.5,0,")
    assert "status" not in town.refuses("ours.csv --as existing")
    assert town("ours.csv --as existing --skip-bad-rows").column("Sites", "id") == ["a"]


def _real_rows(name):
    with (REAL / name).open(encoding="utf-8-sig", newline="") as file:
        return [{key_of(key): value for key, value in row.items() if key} for row in csv.DictReader(file)]


def _irve():
    points = defaultdict(dict)
    for row in _real_rows("irve-qualicharge-extract.csv"):
        points[row["idstationitinerance"]][row["idpdcitinerance"]] = float(row["puissancenominale"])
    return [sum(each.values()) for each in points.values()]


def _ocpi():
    def watts(plug):
        phases = 1 if plug["power_type"] != "AC_3_PHASE" else 3 if plug["voltage"] < 300 else 3**0.5
        return plug["voltage"] * plug["amperage"] * phases

    content = json.loads((REAL / "ocpi_fastned.json").read_text(encoding="utf-8"))
    locations = content if isinstance(content, list) else content["data"]
    working = ([e for e in each["evses"] if e["status"] in ("AVAILABLE", "CHARGING", "UNKNOWN")] for each in locations)
    return [sum(max(map(watts, e["connectors"]), default=11_000) for e in some) / 1e3 for some in working if some]


def _ncr():
    found = []
    for row in (row for row in _real_rows("ncr_a.csv") if row["chargedevicestatus"] == "In service"):
        working = (n for n in range(1, 9) if row[f"connector{n}status"] == "In service")
        plugs = [(row[f"connector{n}type"], float(row[f"connector{n}ratedoutputkw"])) for n in working]
        ccs, chademo = ([kw for kind, kw in plugs if word in kind] for word in ("Combo", "CHAdeMO"))
        found += [sum(kw for _, kw in plugs) - sum(map(min, ccs, chademo))] * bool(plugs)
    return found


@needs_shared
@pytest.mark.parametrize(
    ("name", "worked_out"), [("irve-qualicharge-extract.csv", _irve), ("ocpi_fastned.json", _ocpi), ("ncr_a.csv", _ncr)]
)
def test_real_registers_give_the_stations_and_power_of_a_plain_count(town, name, worked_out):
    kw = town(f"{REAL / name} --as rivals").column("Sites", "kw")
    assert sorted(kw) == pytest.approx(sorted(worked_out()), abs=0.06)
