"""Each file holds the same three places in another of the ways that people keep them."""

import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
import xlsxwriter
import xlwt

from evplanner import InputError, open_study
from evplanner.errors import UnusableRowsError
from evplanner.files import grid, zip_prescan
from tests.builders import write

XY, VEHICLES = [[114.06, 22.54], [114.1, 22.6], [113.95, 22.55]], [1200, 30, 450]
ROWS = [[name, *xy, count] for name, xy, count in zip("abc", XY, VEHICLES, strict=True)]
HEADER = ["id", "lon", "lat", "vehicles"]
BODY = "a,114.06,22.54,1200 | b,114.1,22.6,30 | c,113.95,22.55,450"


def assert_read_right(study):
    assert study.axes == ("lon", "lat")
    assert study.demand.xy == pytest.approx(np.array(XY))
    assert study.demand.vehicles.tolist() == pytest.approx(VEHICLES)


def workbook_of(path, merges=(), **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merges:
        sheet.merge_cells(cells)
    workbook.save(path)
    return path


def ods_of(path, rows):
    def cell(value):
        if isinstance(value, str) and value.startswith("<"):
            return value
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Demand">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return path


TEXTS = {
    "titles": f"Demand for charging | Survey of 2030,,, |  | id,lon,lat,vehicles | {BODY}",
    "not at A1": " | ,,id,lon,lat,vehicles | ,,a,114.06,22.54,1200 | ,,b,114.1,22.6,30 | ,,c,113.95,22.55,450",
    "two header rows": f"id,Position,,vehicles | ,lon,lat, | {BODY}",
    "a row of units": "lon,lat,vehicles | deg,deg,thousands | 114.06,22.54,1.2 | 114.1,22.6,0.03 | 113.95,22.55,.45",
    "a row of dashes": f"id,lon,lat,vehicles | ,-,-,- | {BODY}",
    "no header": BODY,
    "totals": f"id,lon,lat,vehicles | {BODY} | Total,,,1680",
    "totals with no label": f"id,lon,lat,vehicles | {BODY} | ,,,1680",
    "totals of every column": f"id,lon,lat,vehicles | {BODY} | 合计,342.11,67.69,1680",
    "notes": f"id,lon,lat,vehicles | {BODY} |  | Source: the city's own count",
    "a header repeated": "lon,lat,vehicles | 114.06,22.54,1200 | lon,lat,vehicles | 114.1,22.6,30 | 113.95,22.55,450",
    "German": "Nr;Längengrad;Breitengrad;Fahrzeuge | a;114,06;22,54;1.200 | b;114,1;22,6;30 | c;113,95;22,55;450",
    "Korean": f"ID,경도,위도,차량수 | {BODY}",
    "ten thousands": "编号,经度,纬度,车辆数(万辆) | a,114.06,22.54,0.12 | b,114.1,22.6,0.003 | c,113.95,22.55,0.045",
    "separators": 'id,lon,lat,vehicles | a,114.06,22.54,"1,200" | b,114.1,22.6,3e1 | c,113.95,22.55,450',
    "odd spaces": "lon,lat,evs | \u00a0114.06,22.54,1\u202f200 | 114.1,22.6,\uff13\uff10 | 113.95,22.55,450\u3000",
    "seconds": "lon;lat;vehicles | 114°03'36\"E;22°32'24\"N;1200 | E114°6';N22°36';30 | 113度57分;22度33分;450",
    "one cell": 'location,vehicles | "22.54, 114.06",1200 | "22.6, 114.1",30 | "22.55, 113.95",450',
    "WKT": "geom,vehicles | POINT (114.06 22.54),1200 | POINT(114.1 22.6),30 | Point Z (113.95 22.55 4),450",
    "degrees as x and y": f"id,x,y,vehicles | {BODY}",
    "swapped": f"id,lat,lon,vehicles | {BODY}",
    "a declared separator": "sep=; | " + f"id,lon,lat,vehicles | {BODY}".replace(",", ";"),
}  # fmt: skip


@pytest.mark.parametrize("kind", TEXTS)
def test_text_as_people_keep_it(tmp_path, kind):
    study = open_study(write(tmp_path / "d.csv", TEXTS[kind]))
    assert_read_right(study)
    warning = {
        "no header": "no row of headers",
        "degrees as x and y": "read as degrees",
        "swapped": "read swapped",
        "totals of every column": "left out as totals: row 5",
    }.get(kind)
    assert len(study.warnings) == (1 if warning else 0)
    assert all(warning in each for each in study.warnings)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("München", "Köln", "Besançon")),
        ("gbk", ("深圳北站", "福田中心", "南山科技园")),
        ("cp949", ("부산역", "해운대구청", "서면")),
        ("cp932", ("東京駅", "しぶや", "新宿センター")),
        ("utf-16-le", ("深圳", "Köln", "c")),
        ("utf-16-be", ("a", "b", "서면")),
    ],
)
def test_code_pages_are_told_apart(tmp_path, encoding, names):
    lines = [HEADER, *([name, *row[1:]] for name, row in zip(names, ROWS, strict=True))]
    (tmp_path / "d.txt").write_bytes("\r\n".join("\t".join(map(str, line)) for line in lines).encode(encoding))
    assert open_study(tmp_path / "d.txt").demand.ids == names


def test_ids_stay_as_typed(tmp_path):
    file = write(tmp_path / "d.csv", 'id,x,y,vehicles | 007,0,0,1 | NA,0,1,1 | 1E5,1,0,1 | ="012",1,1,1 | 7.0,2,2,1')
    assert open_study(file).demand.ids == ("007", "NA", "1E5", "012", "7.0")


def test_every_kind_of_workbook_whatever_its_extension(tmp_path):
    old = xlwt.Workbook()
    sheet = old.add_sheet("需求")
    for row, cells in enumerate([HEADER, *ROWS]):
        for column, cell in enumerate(cells):
            sheet.write(row + 2, column + 1, cell)
    old.save(tmp_path / "old.xlsx")
    assert_read_right(open_study(tmp_path / "old.xlsx"))
    assert_read_right(open_study(ods_of(tmp_path / "open.csv", [HEADER, *ROWS])))
    assert_read_right(open_study(workbook_of(tmp_path / "new.xls", Sheet1=[HEADER, *ROWS])))
    assert_read_right(open_study(write(tmp_path / "text.xlsx", f"id,lon,lat,vehicles | {BODY}")))


def test_a_merged_header_on_a_later_sheet(tmp_path):
    data = [["Demand in 2030"], ["编号", "坐标", None, "车辆数"], [None, "经度", "纬度", None], *ROWS]
    merges = ("A1:D1", "A2:A3", "B2:C2", "D2:D3")
    assert_read_right(
        open_study(workbook_of(tmp_path / "d.xlsx", merges, Cover=[["Report"], ["by the city"]], Data=data))
    )


def test_two_likely_sheets_are_a_question(tmp_path):
    file = workbook_of(tmp_path / "d.xlsx", Now=[HEADER, ["z", 1, 2, 3]], Later=[HEADER, *ROWS])
    with pytest.raises(InputError, match="'Now' and 'Later' could each be the demand"):
        open_study(file)
    assert_read_right(open_study(file, sheet="later"))


def test_a_count_merged_over_two_rows_is_not_taken_for_both(tmp_path):
    file = workbook_of(tmp_path / "d.xlsx", ["D2:D3"], Demand=[HEADER, *ROWS])
    with pytest.raises(UnusableRowsError, match="cell D3: vehicles is merged"):
        open_study(file)


@pytest.mark.parametrize(
    ("header", "km"),
    [("x (m),y (m)", 0.001), ("X_miles,Y_miles", 1.609344), ("easting,northing", 0.001), ("x [km],y [km]", 1)],
)
def test_units_of_length(tmp_path, header, km):
    study = open_study(write(tmp_path / "d.csv", f"{header},vehicles | 0,5,1 | 1500,20,1"))
    assert study.demand.xy[1] == pytest.approx([1500 * km, 20 * km])


def test_a_doubtful_separator_is_a_question(tmp_path):
    file = write(tmp_path / "d.csv", "x;y;vehicles | 1;2;1.200 | 3;4;15")
    with pytest.raises(InputError, match=r"cell C2: vehicles is '1\.200', which could be 1\.2 or 1200"):
        open_study(file)
    assert [open_study(file, decimal=mark).demand.vehicles[0] for mark in ".,"] == [1.2, 1200]


def test_a_pair_that_could_be_in_either_order_is_a_question(tmp_path):
    file = write(tmp_path / "d.csv", 'location,vehicles | "52.5, 13.4",1')
    with pytest.raises(InputError, match="either figure could be the latitude"):
        open_study(file)
    assert open_study(file, columns={"lat_lon": "location"}).demand.xy.tolist() == [[13.4, 52.5]]


def test_metres_on_a_national_grid(tmp_path):
    # The Ordnance Survey's worked example lies at 52°39'28.7" N, 1°42'57.8" E.
    file = write(tmp_path / "d.csv", "x,y,vehicles | 651409.903,313177.270,5 | 650000,312000,5")
    with pytest.raises(InputError, match="too far for km"):
        open_study(file)
    assert open_study(file, settings={"epsg": 27700}).demand.xy[0] == pytest.approx([1.71605, 52.65798], abs=1e-4)
    with pytest.raises(InputError, match="No map has the EPSG code 1025"):
        open_study(file, settings={"epsg": 1025})


def test_chinas_shifted_degrees(tmp_path):
    write(tmp_path / "demand.csv", "GCJ-02 longitude,GCJ-02 latitude,vehicles | 116.404,39.915,5")
    write(tmp_path / "sites.csv", "id,百度经度,百度纬度 | s,116.41036949,39.92133699")
    study = open_study(tmp_path)
    assert study.settings.coordinates == "gcj02"
    assert study.sites.xy == pytest.approx(study.demand.xy, abs=1e-6)
    assert study.frame.to_wgs84(study.demand.xy)[0] == pytest.approx([116.39776, 39.9136], abs=2e-5)


def test_a_region_across_the_180th_meridian_stays_in_one_piece(tmp_path):
    study = open_study(write(tmp_path / "d.csv", "lon,lat,vehicles | 179.9,-16.8,5 | -179.9,-16.8,5 | 179.8,-16.7,5"))
    assert np.ptp(study.demand.xy[:, 0]) == pytest.approx(0.3)
    assert study.frame.written(study.demand.xy)[:, 0].tolist() == [179.9, -179.9, 179.8]
    assert study.warnings == ()


def test_a_far_point_is_kept_with_a_warning(tmp_path):
    study = open_study(write(tmp_path / "d.csv", f"id,lon,lat,vehicles | {BODY} | d,114,22.5,1 | far,104.1,22.6,3"))
    assert (len(study.demand), "point far" in study.warnings[0]) == (5, True)


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ("d,,,5", "B2"),
        ("d,0,0,5", "B2"),
        ("d,-1,-1,5", "B2"),
        ("d,114,22.5,-2", "D2"),
        ("d,114,22.5,#DIV/0!", "D2"),
        ("d,114,22.5,", "D2"),
    ],
)
def test_a_row_that_cannot_be_used_stops_the_import(tmp_path, row, cell):
    file = write(tmp_path / "d.csv", f"id,lon,lat,vehicles | {row} | {BODY}")
    with pytest.raises(UnusableRowsError, match=rf"1 row cannot be used \({cell}\)"):
        open_study(file)
    assert_read_right(open_study(file, skip_bad_rows=True))


def test_error_values_and_unsaved_formulas_never_pass_for_blanks(tmp_path):
    """In an optional column, a blank would be the default."""
    header = [*HEADER, "swap_vehicles"]
    with xlsxwriter.Workbook(tmp_path / "error.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, header), sheet.write_row(1, 0, ROWS[0]), sheet.write_row(2, 0, ROWS[1])
        sheet.write_formula(1, 4, "=1/0", None, "#DIV/0!")
    workbook_of(tmp_path / "unsaved.xlsx", Demand=[header, [*ROWS[0], "=D2/2"], ROWS[1]])
    old = xlwt.Workbook()
    sheet = old.add_sheet("Demand")
    for row, cells in enumerate([header, *ROWS]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.row(1).set_cell_error(4, "#REF!")
    old.save(tmp_path / "error.xls")
    ods_of(tmp_path / "unsaved.ods", [header, [*ROWS[0], '<table:table-cell table:formula="of:=1+1"/>'], ROWS[1]])
    for file in tmp_path.iterdir():
        reason = "the error value" if file.stem == "error" else "a formula with no saved value"
        with pytest.raises(UnusableRowsError, match=f"cell E2: swap_vehicles is {reason}"):
            open_study(file)


def test_geojson_points_and_roads(tmp_path):
    def save(name, shapes):
        features = [{"type": "Feature", "geometry": shape, "properties": properties} for shape, properties in shapes]
        (tmp_path / name).write_text(json.dumps({"type": "FeatureCollection", "features": features}))

    save("demand.geojson", [({"type": "Point", "coordinates": row[1:3]}, {"vehicles": row[3]}) for row in ROWS])
    lines = [[XY[0], [114.06, 22.6], XY[1]], [XY[2], XY[0]]]
    save("roads.geojson", [({"type": "LineString", "coordinates": line}, {"maxspeed": 50}) for line in lines])
    study = open_study(tmp_path)
    assert_read_right(study)
    km, hours = study.travel.matrix(np.array([0]), study.sites.spots(np.array([1])))
    # 0.06° north is 6.672 km, and then 0.04° east is 4.106 km.
    assert (km.item(), hours.item()) == pytest.approx((10.778, 10.778 / 50), abs=1e-3)


def test_locked_cut_short_and_protected_files_are_called_that(tmp_path):
    whole = workbook_of(tmp_path / "d.xlsx", Demand=[HEADER, *ROWS]).read_bytes()
    for name, content, message in (
        ("~$d.xlsx", b"owner", "marks a workbook as locked"),
        ("cut.xlsx", whole[: len(whole) // 2], "cut short"),
        ("secret.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "protected by a password"),
        ("page.xls", b"<html><table>", "web page"),
    ):
        (tmp_path / name).write_bytes(content)
        with pytest.raises(InputError, match=message):
            open_study(tmp_path / name)


def test_what_is_beyond_the_limits_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    (tmp_path / "long.csv").write_text("x,y,vehicles\n" + "0,0,1\n" * (grid.MOST_ROWS + 1))
    with pytest.raises(InputError, match="over 1,048,576 rows"):
        open_study(tmp_path / "long.csv")
    with xlsxwriter.Workbook(tmp_path / "stray.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, HEADER), sheet.write(1_000_000, 16_000, 1)
    with pytest.raises(InputError, match="stray cell"):
        open_study(tmp_path / "stray.xlsx")
    monkeypatch.setattr(zip_prescan, "MOST_UNPACKED_BYTES", 2**21)
    content = io.BytesIO(workbook_of(tmp_path / "d.xlsx", Demand=[HEADER, *ROWS]).read_bytes())
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2**22)
    (tmp_path / "d.xlsx").write_bytes(content.getvalue())
    with pytest.raises(InputError, match="holds 4 MB of data, and the limit is 2 MB"):
        open_study(tmp_path / "d.xlsx")
