"""A book of an earlier format is upgraded as it is read, and keeps its figures."""

from pathlib import Path

import openpyxl
import pytest

from evplanner import Outcome, evaluate, export_workbook, open_study, read_plan
from evplanner.advice.stand_ins import OUR_DEFAULT, stand_ins
from evplanner.building.scenarios import changed_book
from evplanner.building.study import build_study
from evplanner.building.upgrade import NEW_NAMES, upgrade
from evplanner.export.study_sheets import save_tables
from evplanner.files.sample_paths import sample_paths
from evplanner.schema.settings import FORMAT
from evplanner.schema.sheets import SHEETS, STATION_FIGURES
from tests.builders import book_of, scored, study_of, write
from tests.city_builders import town_book

DEMAND = "id,x,y,vehicles | p,0,0,10"
FIRST_NAMES = {
    "Demand": "id x y lon lat vehicles swap_vehicles congestion",
    "Sites": "id x y lon lat status fixed_cost cost_factor capacity max_kw level",
    "Chargers": "name kw price min max minutes",
    "Levels": "name service cost capacity chargers waiting_places kw minutes",
    "Profile": "hour share",
    "Distances": "demand site km minutes",
    "Nodes": "id x y lon lat",
    "Roads": "from to km speed congestion flow one_way",
    "Settings": "setting value note",
    "Scenarios": "scenario setting value",
    "Stations": "status service total_chargers power_kw investment station_cost points vehicles visits_a_day "
    "utilisation mean_wait peak_wait lost_share",
}


def old(format, settings=None, **sheets):
    return study_of({"format": format, "queue": None} | (settings or {}), **sheets)


def test_every_sheet_and_column_is_of_format_1_or_on_the_list_of_new_names():
    new_sheets = {sheet for names in NEW_NAMES.values() for sheet in names.sheets}
    columns = {name: sheet.columns for name, sheet in SHEETS.items() if name not in new_sheets}
    for sheet, fields in (columns | {"Stations": STATION_FIGURES}).items():
        listed = {name for names in NEW_NAMES.values() for name in names.columns.get(sheet, ())}
        assert {field.name for field in fields} - listed == set(FIRST_NAMES[sheet].split())


@pytest.mark.parametrize("format", [1, 2])
def test_the_old_defaults_are_stated_and_the_book_itself_is_left_alone(format):
    book = book_of({"format": format, "queue": None}, demand="id,lon,lat,vehicles | p,13.4,52.5,10")
    study = build_study(book)
    assert (study.settings.format, study.settings.queue, study.settings.currency) == (FORMAT, "hourly", "CNY")
    assert study.profile.is_even
    assert build_study(study.book()).settings == study.settings
    assert book == book_of({"format": format, "queue": None}, demand="id,lon,lat,vehicles | p,13.4,52.5,10")
    assert upgrade(up_to_date := study.book()) is up_to_date


def test_the_format_may_be_given_for_one_run(tmp_path):
    file = write(tmp_path / "d.csv", "id,lon,lat,cars | p,13.4,52.5,10")
    study = open_study(file, settings={"format": 2})
    assert (study.settings.queue, study.settings.currency, study.demand.vehicles.sum()) == ("hourly", "CNY", 10)
    assert open_study(file, settings={"format": 2, "queue": ""}).settings.queue == "continuous"


def test_own_columns_of_format_1_change_nothing_and_are_kept(tmp_path):
    study = old(
        1,
        demand="id,x,y,vehicles,elsewhere,Einwohner | p,0,0,10,by the lake,70",
        sites="id,x,y,rent,subsidy,max_chargers | a,0,0,5000,maybe,1",
        chargers="name,kw,price,min,max,mean_kw | fast,100,20,1,9,500",
        profile="hour,share,price | 8,1,9 | 9,1,9 | 10,1,9 | 11,1,9",
    )
    plain = study_of(
        demand=DEMAND,
        sites="id,x,y | a,0,0",
        chargers="name,kw,price,min,max | fast,100,20,1,9",
        profile="hour,share | 8,1 | 9,1 | 10,1 | 11,1",
    )
    assert "rent (not used) in Sites" in " ".join(study.notes)
    export_workbook(Outcome(study, (scored(study, a=3),)), path := tmp_path / "saved.xlsx")
    for each in (study, open_study(path)):
        assert scored(each, a=3).metrics == scored(plain, a=3).metrics
        assert each.tables["Sites"].header[3:] == ["rent (not used)", "subsidy (not used)", "max_chargers (not used)"]
        assert each.tables["Sites"].rows[0][3:] == ["5000", "maybe", "1"]
        assert not each.warnings


def test_own_sheets_of_format_1_keep_their_titles_and_work_once_they_have_their_old_names(tmp_path):
    save_tables(town_book({"format": 1}).tables.values(), path := tmp_path / "old.xlsx")
    workbook = openpyxl.load_workbook(path)
    workbook["Years"].insert_rows(1, 2)
    workbook["Years"]["A1"] = "Our history"
    workbook.save(path)
    study = open_study(path)
    assert (study.years, len(study.districts), len(study.substations)) == ((), 0, 0)
    assert study.tables["Years (not used)"].header[0] == "Our history"
    save_tables(study.tables.values(), again := tmp_path / "again.xlsx")
    workbook = openpyxl.load_workbook(again)
    workbook["Years (not used)"].title = "Years"
    workbook.save(again)
    assert len(open_study(again).years) == 2


def test_a_charger_with_a_newer_columns_name_is_renamed_and_its_plans_still_read(tmp_path):
    study = old(
        1,
        demand=DEMAND,
        sites="id,x,y,status,rent | a,0,0,existing,2",
        chargers="name,kw,price,min,max | rent,100,20,1,9 | own,50,5,0,1",
        scenarios="scenario,setting,value | none,without,rent",
    )
    plan = read_plan(study, write(tmp_path / "plan.csv", "site,rent,own | a,3,0"))
    assert (evaluate(study, plan).metrics["investment"], study.sites.terms.rent[0]) == (20, 0)
    assert study.scenarios[0].changes == (("without", "rent charger"),)


@pytest.mark.parametrize(
    ("settings", "vehicles"),
    [
        ({}, 2000),
        ({"ev_share": 0.1}, 2000),
        ({"cars_per_person": 0.5}, 2000),
        ({"cars_per_person": 0.5, "ev_share": 0.1}, 100),
    ],
)
def test_format_2_counted_each_person_unless_it_had_both_shares(settings, vehicles):
    study = old(2, settings, demand="x,y,population,all cars | 0,0,2000,900")
    for each in (study, build_study(study.book())):
        assert each.demand.vehicles.tolist() == [vehicles]
        assert any("far too many" in warning for warning in each.warnings) == (vehicles == 2000)


def test_shares_that_had_no_effect_still_have_none():
    years = "year,ev_share | 2027,0.1 | 2030,0.2"
    study = old(2, {"ev_share": 0.08}, demand=DEMAND, years=years)
    assert [year.vehicles.sum() for year in study.years] == [10, 10]
    assert any("It was 0.08" in str(cell) for row in study.tables["Settings"].rows for cell in row)
    people = old(2, demand="x,y,population | 0,0,50", years=years)
    assert [year.vehicles.sum() for year in people.years] == [50, 50]


def test_among_rivals_an_old_study_keeps_its_objectives_and_its_sites():
    study = old(
        2, demand=DEMAND, sites="id,x,y,status,kw | r,1,0,rival,50", scenarios="scenario,setting,value | a,queue,"
    )
    assert (study.settings.objectives, study.sites.ids) == (("station_cost", "user_cost"), ("r",))
    assert build_study(changed_book(study, study.scenarios[0])).settings.queue == "hourly"


def test_a_presets_money_under_another_label_stays_as_it_was_saved():
    book = book_of(demand=DEMAND)
    book.tables["Settings"].header.append("note")
    book.tables["Settings"].rows = [
        ["format", 2, None],
        ["currency", "CHF", None],
        ["rent", 5500, "Preset eu: assumed"],
    ]
    study = build_study(book)
    for each in (study, build_study(study.book())):
        assert (each.settings.currency, each.settings.rent, each.settings.price_per_kwh) == ("CHF", 5500, 1.4)
        assert "rent" in {one.name for one in stand_ins(each)}


def test_the_defaults_that_a_release_wrote_out_are_still_stand_ins():
    study = open_study(Path(__file__).parents[1] / "promises" / "683a9c9" / "study.xlsx")
    sources = {each.name: each.source for each in stand_ins(study)}
    assert sources["price_per_kwh"] == OUR_DEFAULT
    assert "fixed_cost" not in sources


@pytest.mark.parametrize("name", sample_paths())
def test_the_samples_are_saved_in_todays_format(name):
    rows = openpyxl.load_workbook(sample_paths()[name], read_only=True)["Settings"].values
    assert next(row[1] for row in rows if row[0] == "format") == FORMAT
