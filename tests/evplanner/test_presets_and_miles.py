import re

import openpyxl
import pytest

from evplanner import InputError, Outcome, export_workbook, open_study
from evplanner.advice.stand_ins import stand_ins
from evplanner.building.settings import change_setting, setting_cells
from evplanner.building.starting import started
from evplanner.building.study import build_study
from evplanner.export.as_json import outcome_json
from evplanner.export.study_sheets import save_tables, template_tables
from evplanner.files.table import Book
from evplanner.schema.markets import MARKETS, market_at
from evplanner.schema.settings import SETTINGS, Settings, as_entered
from tests.builders import book_of, broken, scored, study_of, table, write

MILE = 1.609344
DEMAND = "id,x,y,vehicles | a,0,0,5 | b,8.04672,0,5"


@pytest.fixture
def places(tmp_path):
    return write(tmp_path / "places.csv", DEMAND)


@pytest.mark.parametrize("code", MARKETS)
def test_a_preset_is_written_into_the_study_with_a_source_for_each_figure(code, places, tmp_path, monkeypatch):
    study = open_study(places, preset=code)
    assert (study.settings.queue, study.settings.currency, study.warnings) == (
        "continuous",
        MARKETS[code].currency_signs[0],
        (),
    )
    notes = setting_cells(study.tables["Settings"], "note")
    for note in (*map(notes.get, MARKETS[code].figures), study.tables["Chargers"].rows[0][-1]):
        assert re.search(r"assumed|20\d\d", note)
    assert {"price_per_kwh", "Chargers"} <= {each.name for each in stand_ins(study)}
    save_tables(study.tables.values(), tmp_path / "saved.xlsx")
    monkeypatch.setitem(MARKETS[code].figures, "rent", (1, ""))
    again = open_study(tmp_path / "saved.xlsx")
    assert (again.settings, again.equipment.chargers, again.warnings) == (study.settings, study.equipment.chargers, ())


def test_every_preset_replaces_every_default_that_is_in_yuan():
    in_money = {name for name, field in SETTINGS.items() if "money" in field.unit and field.default}
    assert all(in_money <= market.figures.keys() for market in MARKETS.values())


def test_what_the_study_states_stays(places):
    assert open_study(places, settings={"format": 3}).settings == Settings()
    book = book_of(
        {"battery_kwh": 50, "currency": "CAD"}, demand=DEMAND, levels="name,service,cost,capacity | l,charge,9,99"
    )
    with pytest.raises(InputError, match=r"no starting figures in CAD.*price_per_kwh and purchase_per_kwh"):
        started(book, "US")
    for name in ("price_per_kwh", "purchase_per_kwh"):
        change_setting(book.tables["Settings"], name, 0.5)
    study = build_study(started(book, "US"))
    assert (study.settings.fixed_cost, study.settings.visit_kwh, study.equipment.chargers) == (100, 35, ())
    assert (study.settings.units, study.settings.rent) == ("miles", 0)
    assert open_study(places, settings={"rent": "", "units": "km"}, preset="us").settings.rent == 0


def test_the_templates_own_defaults_count_as_unstated():
    book = Book("template", {each.name: each for each in template_tables()} | {"Demand": table("Demand", DEMAND)})
    assert build_study(started(book, "eu")).settings.price_per_kwh == 0.6


def test_an_unknown_preset(places):
    with pytest.raises(InputError, match=r"no preset 'usa'.*us, eu, uk or cn"):
        open_study(places, preset="usa")


@pytest.mark.parametrize(
    ("lon", "lat", "code"),
    [(-0.1, 51.5, "uk"), (-5.93, 54.6, "uk"), (-6.26, 53.35, "eu"), (13.4, 52.5, "eu"), (-122.4, 37.8, "us"),
     (114.1, 22.5, "cn"), (127, 37.6, None), (77.2, 28.6, None), (-79.4, 43.7, None), (151.2, -33.9, None)],
)  # fmt: skip
def test_the_market_is_guessed(lon, lat, code):
    assert market_at(lon, lat) == code


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [("max_distance", "2 miles", 2 * MILE), ("max_distance", "1,5 mi", 1.5 * MILE), ("min_spacing", "500m", 0.5),
     ("max_distance", "1.125 miles", 1.125 * MILE), ("max_distance", "3 公里", 3), ("speed", "20 mph", 20 * MILE),
     ("speed", "30 km/h", 30), ("cost_per_km", "$0.40 per mile", 0.4 / MILE), ("cost_per_km", "0.3/km", 0.3)],
)  # fmt: skip
def test_a_figure_may_name_its_unit_and_keeps_it(name, text, value):
    study = study_of({"units": "miles", "speed": None, "cost_per_km": None, name: text}, demand=DEMAND)
    again = build_study(study.book())
    assert getattr(study.settings, name) == getattr(again.settings, name) == pytest.approx(value)
    assert study.warnings == again.warnings == ()


@pytest.mark.parametrize("text", ["3 mph", "3 leagues", "-3 miles", "1,500 m"])
def test_a_wrong_unit_is_refused(text):
    with pytest.raises(InputError, match="max_distance is"):
        study_of({"max_distance": text}, demand=DEMAND)


def test_under_miles_a_figure_with_no_unit_is_km_with_a_warning():
    roads = {"nodes": "id,x,y | m,0,0 | n,8,0", "roads": "from,to,length,speed (mph) | m,n,9,30"}
    study = study_of({"units": "miles", "max_distance": 5, "speed": None, "cost_per_km": 0}, demand=DEMAND, **roads)
    assert study.settings.max_distance == 5
    assert [warning.split(" no unit")[0] for warning in study.warnings] == [
        "max_distance is 5 and names",
        "Roads: the figures under 'length' name",
    ]
    assert len(build_study(study.book()).warnings) == 1


def test_a_stated_speed_is_in_doubt_even_where_it_equals_the_default():
    (warning,) = study_of({"units": "miles", "speed": 30, "cost_per_km": None}, demand=DEMAND).warnings
    assert warning.endswith("Write '30 mph' or '30 km/h'.")


def test_messages_and_the_export_are_in_miles_and_json_is_in_km(tmp_path):
    settings = {"units": "miles", "max_distance": "3 miles", "speed": "30 mph", "cost_per_km": None}
    evaluation = scored(study_of(settings, demand=DEMAND), a=2)
    violation = broken(evaluation)["max_distance"]
    assert violation.message == "Point b is 5 miles from its station; max_distance is 3."
    cure = as_entered("max_distance", violation.passes_at, "miles")
    assert cure.endswith(" miles")
    passing = scored(study_of(settings | {"max_distance": cure}, demand=DEMAND), a=2)
    outcome = Outcome(passing.traffic.study, (passing,))
    assert outcome_json(outcome)["plans"][0]["metrics"]["worst_distance"] == pytest.approx(5 * MILE)
    export_workbook(outcome, tmp_path / "out.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "out.xlsx")
    ranking = dict(zip(*workbook["Ranking"].values, strict=True))
    trips = [
        dict(zip(next(workbook["Assignments"].values), row, strict=True)) for row in workbook["Assignments"].values
    ]
    assert (ranking["worst_distance"], ranking["mean_distance"], trips[2]["miles"]) == pytest.approx((5, 2.5, 5))
    cells = [cell for name in ("Summary", "Ranking", "Assignments") for row in workbook[name].rows for cell in row]
    assert [cell.value for cell in cells if re.search(r"\bkm\b", f"{cell.value} {cell.number_format}")] == []
