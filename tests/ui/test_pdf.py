"""The report as a PDF, from the command line."""

import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from evplanner import InputError
from evplanner.export.language import ENGLISH
from evplanner.export.paging import Strip
from evplanner.export.paging import pages_of as pages_of_strips
from evplanner.export.workbook import export_in
from evplanner.outcome import Outcome
from evplanner.report import column, table
from evplanner.schema.reporting import ReportOptions
from tests.builders import scored, study_of
from ui.cli.main import main
from ui.pdf import writer

pytestmark = pytest.mark.usefixtures("qapp")


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def page_headed(heading, pages):
    """Its number depends on the computer's fonts."""
    return next(page for page in pages if heading in page)


@pytest.fixture
def outcome():
    study = study_of(demand="id,x,y,vehicles,name | a,0,0,90,<b>Bold</b> | b,9,0,40,B")
    return Outcome(study, (scored(study, a=3), scored(study, a=3, b=2)), "auto", 1)


@pytest.fixture
def export(outcome, tmp_path):
    own = replace(scored(outcome.study, b=7), name="Ours")
    export_in(ENGLISH, replace(outcome, own=(own,)), tmp_path / "plans.xlsx", ReportOptions(1, "Saved title"))
    return str(tmp_path / "plans.xlsx")


def test_its_pages_have_the_users_text_as_it_was_typed(outcome, tmp_path):
    path = tmp_path / "r.pdf"
    assert writer.export_pdf(ENGLISH, outcome, path, ReportOptions(1, "<i>T", "Hall", "letter")) == []
    pages = pages_of(path)
    assert PdfReader(path).pages[0].mediabox[2:] == [612, 792]
    assert pages[0].startswith("<i>T Hall")
    assert "<b>Bold</b> (a)" in pages[1]
    assert pages[-1].endswith(f"{len(pages)} / {len(pages)}")


def test_openstreetmap_is_credited_with_its_address_under_the_map(tmp_path):
    study = study_of({"credits": "© OpenStreetMap contributors"}, demand="id,x,y,vehicles | a,0,0,90 | b,9,0,40")
    writer.export_pdf(ENGLISH, Outcome(study, (scored(study, a=3),)), tmp_path / "r.pdf", ReportOptions())
    assert "contributors(openstreetmap.org/copyright)" in pages_of(tmp_path / "r.pdf")[0].replace(" ", "")


def test_a_long_list_repeats_its_header_and_loses_no_row(tmp_path):
    study = study_of(demand=[["id", "x", "y", "vehicles"], *([f"P{at}", at % 12, at // 12, 9] for at in range(120))])
    outcome = Outcome(study, (scored(study, **dict.fromkeys(study.demand.ids, 2)),))
    writer.export_pdf(ENGLISH, outcome, path := tmp_path / "r.pdf", ReportOptions(title="word " * 99))
    pages = pages_of(path)
    listing = [page for page in pages if "No. Site" in page]
    assert len(listing) == 3
    assert listing[0] == pages[1]
    assert sorted(re.findall(r"P\d+", " ".join(listing))) == sorted(study.demand.ids)


def test_a_plan_of_an_export_is_reported_beside_the_others(export, tmp_path):
    assert main(["evaluate", export, export, "--rank", "3", "--report", str(tmp_path / "r.pdf")]) == 0
    pages = pages_of(tmp_path / "r.pdf")
    assert pages[0].startswith("Saved title Ours")
    assert "for 420,000 CNY" in pages[0]
    assert "Plan 1 Ranks first" in page_headed("Why this plan", pages)


def test_words_with_ligatures_can_be_searched_for(outcome, tmp_path, monkeypatch):
    monkeypatch.setattr("ui.pdf.typesetting._FAMILIES", ["DejaVu Sans", "Calibri", "Helvetica Neue"])
    writer.export_pdf(ENGLISH, outcome, tmp_path / "r.pdf", ReportOptions(title="Sheffield fleet profit"))
    assert pages_of(tmp_path / "r.pdf")[0].startswith("Sheffield fleet profit")


def test_only_the_pdf_loads_qt_and_it_needs_no_screen(export, tmp_path):
    script = (
        "import sys; from ui.cli.main import main; usual = ['evaluate', *[sys.argv[1]] * 2];"
        "assert main([*usual, '--out', 'o.xlsx', '--language', 'zh']) == 0 and 'PySide6' not in sys.modules;"
        "sys.exit(main([*usual, '--report', 'r.pdf']))"
    )
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    subprocess.run([sys.executable, "-c", script, export], cwd=tmp_path, env=bare, check=True, capture_output=True)
    assert "Build" in pages_of(tmp_path / "r.pdf")[0]


@pytest.mark.parametrize(("name", "cure"), [("r.docx", "ends in .pdf"), ("no/r.pdf", "Create it first")])
def test_a_bad_name_is_refused_before_the_search(name, cure, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("ui.cli.planning.solve", None)
    assert main(["solve", "three-objectives", "--report", str(tmp_path / name)]) == 2
    assert cure in capsys.readouterr().err


def test_with_no_font_it_is_refused_and_a_missing_letter_is_named(outcome, tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "_lacks", lambda letter: letter == "ж")
    assert "ж" in writer.export_pdf(ENGLISH, outcome, tmp_path / "r.pdf", ReportOptions(title="ж"))[0]
    monkeypatch.setattr(writer, "_lacks", lambda letter: True)
    with pytest.raises(InputError, match="install fonts"):
        writer.export_pdf(ENGLISH, outcome, tmp_path / "r.pdf", ReportOptions())


def test_a_pdf_that_fails_keeps_the_old_one_and_the_rest_is_still_delivered(export, tmp_path, monkeypatch, capsys):
    replaced = Path.replace

    def held_by_a_viewer(scratch, path):
        if path.suffix == ".pdf":
            raise PermissionError(13, "The file is being used by another process")
        return replaced(scratch, path)

    (tmp_path / "r.pdf").write_text("old")
    monkeypatch.setattr(Path, "replace", held_by_a_viewer)
    assert (
        main(["evaluate", export, export, "--report", str(tmp_path / "r.pdf"), "--out", str(tmp_path / "o.xlsx")]) == 2
    )
    printed = capsys.readouterr()
    assert "open in a viewer" in printed.err
    assert "total_cost" in printed.out
    assert sorted(file.name for file in tmp_path.iterdir()) == ["o.xlsx", "plans.xlsx", "r.pdf"]
    assert (tmp_path / "r.pdf").read_text() == "old"


def test_a_crowded_table_is_set_smaller_and_no_word_or_figure_is_cut(outcome, tmp_path, monkeypatch):
    headings = [column("", "Vehicles here")] * 13
    crowded = table(headings, [[123_456.0] * len(headings)])
    monkeypatch.setattr("evplanner.export.plan_report.who_is_served._overall", lambda subject: crowded)
    writer.export_pdf(ENGLISH, outcome, tmp_path / "r.pdf", ReportOptions())
    page = page_headed("Who is served", pages_of(tmp_path / "r.pdf"))
    assert page.count("123,456") == len(headings)
    assert page.count("Vehicles") == len(headings)


@pytest.fixture
def boroughs():
    wards = ["St. Marys and the Long Meadow by the Old Canal", "محطة", "West"]
    rows = ([f"P{at}", at % 30, at // 30, 9, wards[at % 30 // 10]] for at in range(420))
    study = study_of({"cover_radius": 0.5}, demand=[["id", "x", "y", "vehicles", "district"], *rows])
    return Outcome(study, (scored(study, **dict.fromkeys(study.demand.ids[:-7], 2)),))


def test_many_stations_are_all_listed_by_district_under_whole_names(boroughs, tmp_path):
    writer.export_pdf(ENGLISH, boroughs, path := tmp_path / "r.pdf", ReportOptions(why="We asked.\n\nThey <agreed>."))
    pages = pages_of(path)
    assert sorted(re.findall(r"P\d+", " ".join(page for page in pages if "No. Site" in page))) == sorted(
        boroughs.study.demand.ids[:-7]
    )
    assert "St. Marys and the Long Meadow by the Old Canal The plan has 280 chargers at 140 places" in " ".join(pages)
    assert "The planner's reasons We asked. They <agreed>." in " ".join(pages)
    assert "Without the plan" in page_headed("The red dots have no charger close by.", pages)


@pytest.mark.parametrize("rows", range(40, 70, 3))
def test_no_page_is_nearly_blank_or_overfull(rows):
    header, row = Strip(12), Strip(10)
    strips = [Strip(30), *(row._replace(header=header) for _ in range(rows))]
    pages = pages_of_strips(strips, 500)
    heights = [sum(strip.height for strip in page) for page in pages]
    assert min(heights) >= 150 and max(heights) <= 500
    assert sum(strip.height == 10 for page in pages for strip in page) == rows


@pytest.mark.parametrize(
    ("flags", "cure"),
    [(["--district", "Wset"], "Did you mean West?"), (["--why", "x" * 3001], "the limit is 3,000")],
)
def test_a_bad_district_or_too_many_words_are_refused_before_the_search(flags, cure, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("ui.cli.planning.solve", None)
    (demand := tmp_path / "d.csv").write_text("x,y,vehicles,district\n0,0,5,West\n1,0,5,East\n")
    assert main(["solve", str(demand), "--report", str(tmp_path / "r.pdf"), *flags]) == 2
    assert cure in capsys.readouterr().err
