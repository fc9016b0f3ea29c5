import openpyxl
import pytest

from evplanner import InputError, open_study
from evplanner.building.reading import read_book
from evplanner.errors import UnusableRowsError
from evplanner.export.study_sheets import template_tables
from evplanner.files.sample_paths import sample_paths
from evplanner.schema.field import cell_text
from samples.make import riverside
from tests.builders import study_of, write

DEMAND = "id,x,y,vehicles | a,0,0,5 | b,1,0,7"


def test_common_names_are_found_and_said(tmp_path):
    file = write(
        tmp_path / "city.csv", "Station ID,Longitude,LAT,evs,owner | 007,114.1,22.5,3,Li | 1E5,114.2,22.6,4,Wu"
    )
    study = open_study(file)
    assert (study.axes, study.demand.ids, study.demand.vehicles.tolist()) == (("lon", "lat"), ("007", "1E5"), [3, 4])
    said = " ".join(study.notes)
    assert all(words in said for words in ("vehicles from 'evs'", "not used: owner", "no Sites", "speed = 30"))


def test_a_chosen_column_wins_and_the_other_is_kept(tmp_path):
    study = open_study(write(tmp_path / "d.csv", "x,y,vehicles,in 2030 | 0,0,1,9"), columns={"vehicles": "In 2030"})
    assert study.demand.vehicles.tolist() == [9]
    assert study.tables["Demand"].header == ["id", "x", "y", "vehicles (not used)", "vehicles"]


@pytest.mark.parametrize(
    ("encoding", "delimiter"), [("utf-8-sig", ","), ("utf-16", "\t"), ("gb18030", ";"), ("utf-8", ",")]
)
def test_encodings_and_delimiters(tmp_path, encoding, delimiter):
    text = "\r\n编号,经度,纬度,车辆数\r\n深圳北站,114.03,22.61,12\r\n\r\n福田中心,114.05,22.54,30\r\n"
    (tmp_path / "d.csv").write_bytes(text.replace(",", delimiter).encode(encoding))
    demand = open_study(tmp_path / "d.csv").demand
    assert (demand.ids, demand.vehicles.tolist()) == (("深圳北站", "福田中心"), [12, 30])


def test_a_lone_table_in_a_workbook_keeps_its_cell_addresses(tmp_path):
    workbook = openpyxl.Workbook()
    for row in ([], [None, "id", "x", "y", "vehicles"], [None, 1, 0, 0, 5], [], [None, 2, 1, 1, "many"]):
        workbook.active.append(row)
    workbook.save(tmp_path / "d.xlsx")
    with pytest.raises(UnusableRowsError, match="cell E5: vehicles is 'many'"):
        open_study(tmp_path / "d.xlsx")
    assert open_study(tmp_path / "d.xlsx", skip_bad_rows=True).demand.ids == ("1",)


def test_bad_rows_are_counted_and_skipped_only_on_request(tmp_path):
    file = write(tmp_path / "d.csv", "lon,lat,vehicles | 114,22,30 | ,22,10 | 114,22,-3 | 0,0,10")
    with pytest.raises(UnusableRowsError, match=r"3 rows cannot be used \(A3, C4 and A5\)"):
        open_study(file)
    study = open_study(file, skip_bad_rows=True)
    assert len(study.demand) == 1
    assert "skipped 3 rows" in study.warnings[0]
    assert "40.0%" in study.warnings[0]


def test_a_folder_and_changed_settings(tmp_path):
    write(tmp_path / "Demand.csv", DEMAND)
    write(tmp_path / "settings.csv", "setting,value,note | budget,5,why | speed,20, | Discount Rate,5%,")
    write(tmp_path / "sties.csv", "id | s")
    study = open_study(tmp_path, settings={"budget": "", "speed": "45"})
    assert (study.settings.budget, study.settings.speed, study.settings.discount_rate) == (None, 45, 0.05)
    assert "Did you mean Sites?" in study.warnings[0]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"demand": "id,x,y,n | a,0,0,1"}, "no column vehicles.*--column vehicles=HEADER"),
        ({"demand": "id,x,vehicles | a,0,1"}, "no column y"),
        ({"demand": "id,vehicles | a,1"}, "no coordinates"),
        ({"demand": "x,y,count,evs | 0,0,1,2"}, "could each be vehicles"),
        ({"demand": "id,x,y,vehicles"}, "no rows"),
        ({"demand": "x,y,vehicles | 0,0,0"}, "0 vehicles"),
        ({"demand": DEMAND + " | a,2,2,1"}, "cell A4: The id 'a' is also in A2"),
        ({"demand": DEMAND + " | c,2,2,-1"}, "cell D4: vehicles is -1. Enter a number of 0 or more"),
        ({"demand": DEMAND + " | c,nan,2,1"}, "cell B4: x is 'nan', which is not a number"),
        ({"demand": 'x,y,vehicles | 1,2,"1,200"'}, "could be 1.2 or 1200"),
        ({"demand": "lon,lat,vehicles | 114,22,1 | 114,23,1 | 22,114,1"}, "cell B4: lat is 114"),
        ({"sites": "id,lon,lat | s,1,1"}, "Use the same in both"),
        ({"sites": "id,x,y,status | s,1,1,maybe"}, "cell D2.*candidate, required, excluded, existing or rival"),
        ({"sites": "id,x,y,status | s,1,1,existing"}, "nothing says what stands there"),
        ({"sites": "id,x,y,status,level | s,1,1,existing,L9"}, "'L9' is not a name in Levels"),
        ({"chargers": "name,kw,price,min,max | f,1,1,5,2"}, "cell D2: min is 5 and max is 2"),
        ({"chargers": "name,kw,price,min,max | f,0,1,1,2"}, "cell B2.*above 0"),
        ({"chargers": "name,kw,price,min,max | f,1,1,1.5,2"}, "whole number"),
        ({"chargers": "name,kw,price,min,max | level,1,1,1,2"}, "mistaken for another column"),
        ({"levels": "name,service,cost,capacity,chargers | L,charge,1,1,2"}, "Give kw or minutes"),
        ({"profile": "hour,share | 24,1"}, "from 0 to 23"),
        ({"profile": "hour,share | 1,1 | 1,2"}, "also in A2"),
        ({"distances": "demand,site,km | a,z,1"}, "cell B2: 'z' is not an id"),
        ({"distances": "demand,site,km | a,b,1 | a,b,2"}, "also in row 2"),
        ({"distances": ",a,b | a,0,far"}, "cell C2"),
        ({"roads": "from,to | a,b"}, "needs a sheet Nodes"),
        ({"nodes": "id,x,y | n,0,0", "roads": "from,to | n,m"}, "cell B2: 'm' is not an id in Nodes"),
    ],
)
def test_bad_sheets_name_the_place_and_the_cure(sheets, message):
    with pytest.raises(InputError, match=message):
        study_of(**{"demand": DEMAND} | sheets)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"budgit": 5}, "cell A14: There is no setting 'budgit'. Did you mean budget"),
        ({"speed": "fast"}, "cell B7: speed is 'fast'"),
        ({"objectives": "proffit"}, "Did you mean profit"),
        ({"objectives": "profit, profit"}, "each once"),
        ({"objectives": "coverage"}, "Set cover_radius"),
        ({"soc_start": 0.9}, "Lower soc_start"),
        ({"stations_min": 3, "stations_max": 2}, "raise stations_max"),
        ({"unheard_of": 1, "format": 4}, "format 4.*Install a newer"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        study_of(settings, demand=DEMAND)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "holds no demand"),
        (b"PK\x03\x04cut short", "damaged"),
        (bytes(range(256)), "neither a workbook nor readable text"),
        (b"x,y,vehicles,name\n0,0,1,a\0b\n", "line 2 holds a NUL"),
        (b"x,y,vehicles\n0,0,1,200\n", "row 2 has 4 cells"),
        (b'x,y,vehicles,name\n0,0,1,"open\n1,1,2,b\n', "never closed"),
    ],
)
def test_bad_files(tmp_path, content, message):
    (tmp_path / "d.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        open_study(tmp_path / "d.csv")


@pytest.mark.parametrize("name", sorted(sample_paths().keys() - {"template"}))
def test_a_sample_opens_by_name_from_any_folder_with_no_warning(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert open_study(name).warnings == ()


def test_the_made_samples_are_up_to_date():
    def texts(table):
        return table.header, [[cell_text(cell) for cell in row] for row in table.rows]

    assert [texts(each) for each in read_book("template").tables.values()] == [
        texts(each) for each in template_tables()
    ]
    assert texts(read_book("riverside").tables["Demand"]) == texts(riverside().tables["Demand"])


def test_the_template_needs_only_demand_and_offers_lists(tmp_path):
    workbook = openpyxl.load_workbook(sample_paths()["template"])
    assert "existing" in workbook["Sites"].data_validations.dataValidation[0].formula1
    workbook["Demand"].append(["a", 1, 2, None, None, 50])
    workbook.save(tmp_path / "mine.xlsx")
    study = open_study(tmp_path / "mine.xlsx")
    assert (study.axes, study.total_visits, study.warnings) == (("x", "y"), 5, ())


def test_a_table_with_no_header_is_not_read_as_one_row_short(tmp_path):
    file = write(tmp_path / "d.csv", "113.8309,22.8009,256 | 113.91,22.72,10")
    study = open_study(file)
    assert (study.demand.vehicles.tolist(), study.axes) == ([256, 10], ("lon", "lat"))
    assert "no row of headers" in study.warnings[0]


def test_a_bad_distance_can_be_skipped(tmp_path):
    write(tmp_path / "demand.csv", DEMAND)
    write(tmp_path / "distances.csv", "demand,site,km | a,a,0 | b,b,0 | b,a,far")
    assert open_study(tmp_path, skip_bad_rows=True).warnings == ("Distances: skipped 1 row that cannot be used (C4).",)


def test_a_changed_setting_is_not_blamed_on_a_cell():
    with pytest.raises(InputError, match=r"^soc_start is 0\.95"):
        open_study("riverside", settings={"soc_start": 0.95, "soc_end": 0.9})
