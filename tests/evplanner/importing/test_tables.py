import numpy as np
import pytest

from evplanner.export.study_sheets import save_tables
from tests.builders import book_of, write


def test_rows_are_added_in_the_studys_own_units_and_coordinates(add):
    add.text("id,x (m),y (m),vehicles (thousands),owner | a,1000,0,1.5,city", "--as demand")
    add.text("id;x (km);y (km);vehicles | b;2,5;1;7", "--as demand")
    assert (add.study.demand.xy.tolist(), add.study.demand.vehicles.tolist()) == ([[1, 0], [2.5, 1]], [1500, 7])
    assert (add.column("Demand", "x (m)"), add.column("Demand", "owner")) == ([1000, 2500], ["city", None])


def test_a_unit_for_the_new_file_leaves_the_old_places_where_they_are(add):
    add.text("x,y,vehicles | 3,4,10", "--as demand").text("x,y | 3000,4000", "--as sites --set xy_unit=m")
    assert add.study.demand.xy.tolist() == add.study.sites.xy.tolist() == [[3, 4]]


def test_degrees_join_a_sheet_on_a_national_grid(add):
    add.text("x,y,vehicles | 500000,4400000,10", "--as demand --set epsg=32650")
    add.text("lon,lat,vehicles | 117.01,39.75,20", "--as demand")
    assert add.study.demand.xy[:, 0] == pytest.approx([117, 117.01])


def test_a_file_in_another_datum_is_converted_and_the_study_keeps_its_own(add):
    add.text("lon,lat,vehicles | 116.391,39.907,10", "--as demand")
    study = add.text("lon,lat | 116.39724,39.9084", "--as sites --set coordinates=gcj02").study
    assert study.settings.coordinates == "wgs84"
    assert study.sites.xy[0] == pytest.approx([116.391, 39.907], abs=1e-4)


def test_the_same_file_twice_counts_once_and_a_taken_id_gets_another(town):
    assert "not added again: 2" in town("town.csv --as demand").said
    town.text("id,lon,lat,vehicles | a,13.41,52.50,9", "--as demand")
    assert (town.study.demand.ids, town.study.demand.vehicles.sum()) == (("a", "b", "a-2"), 809)


def test_replace_drops_only_rows_of_the_same_kind(town):
    town.text("id,lon,lat | s,13.4,52.5", "--as sites").text("lon,lat,kw | 13.41,52.5,50", "--as rivals")
    town.text("lon,lat,kw | 13.42,52.5,22 | 13.43,52.5,11", "--as rivals --replace")
    assert (town.study.sites.ids, town.study.attraction.rival_kw.tolist()) == (("s", "R1", "R2"), [22, 11])
    town.text("id,lon,lat | t,13.4,52.51", "--as sites --replace")
    assert town.study.sites.ids == ("R1", "R2", "t")


def test_a_newer_list_of_the_same_sites_updates_them(town):
    town.text("id,lon,lat,rent | s,13.4,52.5,5 | t,13.41,52.5,6", "--as sites")
    town.text("id,lon,lat,rent | s,13.4,52.5,9 | u,13.41,52.5,7", "--as sites")
    assert (town.study.sites.ids, town.column("Sites", "rent")) == (("s", "t", "u"), [9, 6, 7])
    assert "count twice" in town.said


def test_headroom_in_mva_and_below_nothing(town):
    rows = "Substation Name,lon,lat,Demand Headroom (MVA) | North 33,13.4,52.5,2.5 | South 11,13.44,52.52,-0.4"
    found = town.text(rows, "--as substations").study.substations
    assert (found.names, found.spare_kw.tolist()) == (("North 33", "South 11"), [2500, 0])


def test_rows_can_be_counted(add):
    rows = "Make,Where | A,POINT (-122.30 47.60) | B,POINT (-122.30 47.60) | A,POINT (-122.35 47.66)"
    assert add.text(rows, "--as demand --count-rows").study.demand.vehicles.tolist() == [2, 1]
    assert "--count-rows" in add.refuses("file.csv --as demand")


@pytest.mark.parametrize(
    ("where", "kept"),
    [("kind=fuel", "a"), ("kind=FUEL,bus", "ac"), ("'kind=shop, large'", "b"), ("kind!=fuel", "bc"), ("zone=1", "ab")],
)
def test_a_filter(town, where, kept):
    rows = 'id,lon,lat,kind,zone | a,13.4,52.5,fuel,01 | b,13.4,52.51,"shop, large",01 | c,13.4,52.52,bus,02'
    assert "".join(town.text(rows, f"--as sites --where {where}").study.sites.ids) == kept


def test_a_filter_that_leaves_nothing_names_the_values(town, tmp_path):
    write(tmp_path / "land.csv", "lon,lat,kind | 13.4,52.5,parking")
    assert "Did you mean parking?" in town.refuses("land.csv --as sites --where kind=park")


def test_a_bad_row_is_named_by_its_cell_in_the_file_and_kept_aside(town, tmp_path):
    write(tmp_path / "land.csv", "kind,lon,lat | x,13.4,52.5 | y,13.4,52.5 | y,none,52.5")
    assert "Sites (land.csv), cell B4" in town.refuses("land.csv --as sites --where kind=y")
    assert town("land.csv --as sites --where kind=y --skip-bad-rows").column("Skipped from Sites", "lon") == ["none"]


class TestJoin:
    @pytest.fixture(autouse=True)
    def zones(self, tmp_path):
        write(tmp_path / "zones.csv", "zone,lon,lat | 01,13.4,52.5 | 02,13.5,52.5 | 03,13.6,52.5")

    def test_keys_that_excel_has_cut_match(self, add, tmp_path):
        write(tmp_path / "cars.csv", "nr;vehicles | 3;30 | 1;1.200,5 | 2;20 | 9;90")
        demand = add("zones.csv --as demand --join cars.csv --on zone=nr").study.demand
        assert (demand.ids, demand.vehicles.tolist()) == (("01", "02", "03"), [1200.5, 20, 30])
        assert "are not used: 1 of 4 (9)" in add.said

    def test_people_written_with_points_are_asked_about(self, add, tmp_path):
        write(tmp_path / "people.csv", "zone;population | 01;850 | 02;2.345 | 03;1.200")
        assert "could be 2.345 or 2345" in add.refuses("zones.csv --as demand --join people.csv")
        assert (
            add(
                "zones.csv --as demand --join people.csv --decimal comma --set cars_per_person=2 --set ev_share=0.5"
            ).study.demand.vehicles.sum()
            == 4395
        )

    def test_a_count_is_not_given_to_two_points(self, add, tmp_path):
        write(tmp_path / "houses.csv", "zone,lon,lat | 01,13.4,52.5 | 01,13.41,52.5")
        write(tmp_path / "cars.csv", "zone,vehicles | 01,70")
        assert "taken twice" in add.refuses("houses.csv --as demand --join cars.csv")

    def test_few_matches_are_refused_with_the_keys_of_both(self, add, tmp_path):
        write(tmp_path / "cars.csv", "zone,vehicles | DE01,5 | DE02,6 | 03,7")
        assert "has 01 and 02, where 'zone' has DE01 and DE02" in add.refuses("zones.csv --as demand --join cars.csv")

    def test_a_bad_cell_is_named_in_the_joined_file(self, add, tmp_path):
        write(tmp_path / "cars.csv", "zone,vehicles | 03,7 | 02,many | 01,5")
        assert "(cars.csv), cell B3" in add.refuses("zones.csv --as demand --join cars.csv --on zone")

    def test_a_repeated_key_needs_a_filter_or_a_count(self, add, tmp_path):
        write(tmp_path / "cars.csv", "zone,year,vehicles | 01,2024,1 | 01,2025,2 | 02,2025,3 | 03,2025,4")
        line = "zones.csv --as demand --join cars.csv --on zone --replace"
        assert "several times" in add.refuses(line)
        assert add(f"{line} --where year=2025").study.demand.vehicles.tolist() == [2, 3, 4]

    @pytest.mark.parametrize(
        ("files", "vehicles"), [("zones.csv --join cars.csv", [2, 0, 1]), ("cars.csv --join zones.csv", [2, 1])]
    )
    def test_a_row_for_each_vehicle(self, add, tmp_path, files, vehicles):
        write(tmp_path / "cars.csv", "zone,make | 01,A | 01,B | 03,A")
        assert add(f"{files} --as demand --on zone --count-rows").study.demand.vehicles.tolist() == vehicles


@pytest.mark.parametrize(
    ("rows", "flags", "sheet", "header", "cells"),
    [
        ("t,p (MW),c,lo,hi | hp,0.3,9,1,4", "name=t kw='p (MW)' price=c min=lo max=hi", "Chargers", "kw", [300]),
        ("when,load | 8:00,3 | 9:00,1", "hour=when share=load", "Profile", "hour", [8, 9]),
        ("j,growth | 2030,2", "year=j demand_factor=growth", "Years", "demand_factor", [2]),
        ("n,e,s,room | T,13.4,52.5,900", "id=n lon=e lat=s spare_kw=room", "Substations", "spare_kw", [900]),
        ("o,d,len (m) | a,b,700 | b,b,0", "demand=o site=d km='len (m)'", "Distances", "km", [0.7, 0]),
    ],
)
def test_columns_are_mapped_for_every_sheet(town, rows, flags, sheet, header, cells):
    columns = " ".join(f"--column {each}" for each in flags.replace(" (", "_(").split()).replace("_(", " (")
    assert town.text(rows, f"--as {sheet.lower()} {columns}").column(sheet, header) == pytest.approx(cells)


def test_a_row_with_a_known_name_brings_new_values(town):
    town.text("name,kw,price,min,max | fast,150,9,1,4 | slow,11,1,0,9", "--as chargers")
    assert "study's for fast" in town.text("name,kw,price,min,max | fast,150,7,1,4", "--as chargers").said
    assert [each.price for each in town.study.equipment.chargers] == [7, 1]


def test_sheets_may_come_in_any_order_and_a_preset_last(add):
    assert "needs its sheet Demand" in add.text("from,to | p,q", "--as roads").said
    assert "needs its sheet Nodes" in add.text("x,y,vehicles | 0,0,5", "--as demand").said
    study = add.text("id,x,y | p,0,0 | q,1,0", "--as nodes --preset eu").study
    assert (study.settings.currency, study.settings.price_per_kwh, study.equipment.chargers[0].kw) == ("EUR", 0.6, 150)


def test_rivals_turn_a_saved_default_into_choice_but_overrule_no_decision(add, tmp_path):
    write(tmp_path / "rivals.csv", "x,y,kw | 1,0,50")
    save_tables(book_of({"assignment": "directed"}, demand="x,y,vehicles | 0,0,5").tables.values(), add.path)
    assert "Set assignment to choice" in add.refuses("rivals.csv --as rivals")
    save_tables(book_of({"assignment": "nearest"}, demand="x,y,vehicles | 0,0,5").tables.values(), add.path)
    assert add("rivals.csv --as rivals").study.by_choice


def test_the_columns_of_settings_are_mapped_too(town):
    assert (
        town.text("what,is | speed,44", "--as settings --column setting=what --column value=is").study.settings.speed
        == 44
    )


def test_rows_far_outside_are_named_and_can_be_left_out(town):
    town.text("lon,lat,kw | 13.41,52.5,50 | 11.58,48.14,300", "--as rivals")
    assert "1 of its 2 places lie far outside" in town.said and "(row 3)" in town.said
    assert np.array_equal(town("file.csv --as rivals --replace --drop-far-rows").study.attraction.rival_kw, [50])


def test_the_file_itself_is_never_replaced(add):
    save_tables(book_of(demand="x,y,vehicles | 0,0,5").tables.values(), add.path)
    assert "one of this run's inputs" in add.refuses("study.xlsx --as sites")


@pytest.mark.parametrize(
    ("header", "choice", "kw"),
    [
        ("Power (kW)", "", [88, 300]),
        ("Total power", "", [22, 150]),
        ("Power (kW)", "--column 'kw=Power (kW)'", [22, 150]),
        ("Power (kW)", "--column 'kw_per_point=Power (kW)'", [88, 300]),
        ("kW each", "", [88, 300]),
    ],
)
def test_a_power_of_each_charge_point_is_multiplied(town, header, choice, kw):
    town.text(f"lon,lat,{header},Number of chargers | 13.4,52.5,22,4 | 13.41,52.5,150,2", f"--as rivals {choice}")
    assert town.study.attraction.rival_kw.tolist() == kw
    assert ("choose it as kw_per_point" in town.said) == (header == "Total power")
