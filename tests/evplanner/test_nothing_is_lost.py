"""Writing a file never loses what another one held."""

import errno
import os
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from evplanner import InputError, Outcome, export_workbook, open_study
from evplanner.export import gis
from evplanner.reopening import saved_export
from tests.builders import scored, write
from ui.cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, compiled):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "demand.csv", "id,lon,lat,vehicles | a,13.37,52.51,300 | b,13.44,52.51,200")
    write(tmp_path / "sites.csv", "id,lon,lat | s,13.38,52.51 | t,13.43,52.52")

    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr().err

    return run


def kept():
    return sorted(file.name for file in Path().glob("*(old*"))


def test_import_does_not_start_a_study_over_a_file(run):
    run("import demand.csv --as demand --out s.xlsx")
    before = Path("s.xlsx").read_bytes()
    assert "--into s.xlsx" in run("import sites.csv --as sites --out s.xlsx", 2)
    assert Path("s.xlsx").read_bytes() == before


def test_adding_to_a_study_and_solving_it_again_leave_no_copies(run):
    run("import demand.csv --as demand --out s.xlsx")
    run("import sites.csv --as sites --into s.xlsx --out s.xlsx")
    for seed in (1, 2):
        run(f"solve s.xlsx --iterations {seed} --seed {seed} --out plans.xlsx --report r.pdf")
    assert kept() == []


def test_an_import_into_an_export_keeps_its_plans_beside_it(run):
    run("solve demand.csv --iterations 2 --out plans.xlsx")
    assert "kept as plans (old).xlsx" in run("import sites.csv --as sites --into plans.xlsx --out plans.xlsx")
    assert saved_export(open_study("plans (old).xlsx"), Path("plans (old).xlsx")).outcome.plans
    assert open_study("plans.xlsx").sites.ids == ("s", "t")


@pytest.mark.parametrize("line", ["solve demand.csv --iterations 1", "sweep demand.csv rent=1,2 --iterations 1"])
def test_a_workbook_that_is_not_ours_is_kept_each_time(run, line):
    for name in ("mine (old).xlsx", "mine (old 2).xlsx"):
        workbook = openpyxl.Workbook()
        workbook.active["A1"] = name
        workbook.save("mine.xlsx")
        assert f"kept as {name}" in run(f"{line} --out mine.xlsx")
    assert [openpyxl.load_workbook(name).active["A1"].value for name in kept()] == kept()
    assert len(kept()) == 2


def test_our_own_workbook_is_kept_if_it_holds_another_study_or_a_plan_of_the_users(run):
    run("import demand.csv --as demand --set rent=1 --out s.xlsx")
    assert "kept as s (old).xlsx" in run("solve demand.csv --iterations 1 --out s.xlsx")
    study = open_study("demand.csv")
    found = saved_export(study, Path("s.xlsx")).outcome
    assert export_workbook(replace(found, own=(scored(study, a=9),)), "s.xlsx") == []
    assert "s (old 2).xlsx" in export_workbook(found, "s.xlsx")[0]


def test_a_pdf_that_is_not_ours_or_is_of_another_study_is_kept(run):
    Path("r.pdf").write_bytes(b"%PDF-1.4 the minutes %%EOF")
    assert "kept as r (old).pdf" in run("solve demand.csv --iterations 1 --report r.pdf")
    assert b"the minutes" in Path("r (old).pdf").read_bytes()
    assert "kept as r (old 2).pdf" in run("solve demand.csv --iterations 1 --set rent=1 --report r.pdf")


@pytest.mark.skipif(os.name == "nt", reason="a link needs an administrator on Windows")
def test_a_save_through_a_link_reaches_the_file_and_keeps_the_link(run):
    Path("shared").mkdir()
    run("import demand.csv --as demand --out shared/s.xlsx")
    Path("link.xlsx").symlink_to("shared/s.xlsx")
    run("import sites.csv --as sites --into link.xlsx --out link.xlsx")
    assert Path("link.xlsx").is_symlink()
    assert open_study("shared/s.xlsx").sites.ids == ("s", "t")


@pytest.mark.parametrize("failing", ["write", "flush"])
def test_a_full_disk_leaves_every_gis_file_as_it_was(run, monkeypatch, failing):
    study = open_study("demand.csv")
    gis.export_gis(Outcome(study, (scored(study, a=2),)).plans[0].evaluation, folder := Path("gis"))
    before = {file: file.read_bytes() for file in folder.iterdir()}
    owner, name = (gis, "_write_geojson") if failing == "write" else (os, "fsync")
    usual = getattr(owner, name)
    calls = []

    def fills_up(*arguments):
        calls.append(arguments)
        if len(calls) == 3:
            raise OSError(errno.ENOSPC, "No space left on device")
        usual(*arguments)

    monkeypatch.setattr(owner, name, fills_up)
    with pytest.raises(InputError, match="Free some space"):
        gis.export_gis(scored(study, b=5), folder)
    assert {file: file.read_bytes() for file in folder.iterdir()} == before
