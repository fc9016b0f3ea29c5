"""What was saved with the release 0.2.0 opens whole, and a program that was written against it works."""

import json
import shutil
from pathlib import Path

import pytest

from evplanner import export_workbook, open_study
from evplanner.reopening import saved_export
from tests.promises import program, program_0_2_0
from tests.promises.comparing import assert_has_the_tables, assert_keeps
from ui.window.files.export_dialog import ExportDialog

HERE = Path(__file__).with_name("0.2.0")
EXPECTED = json.loads((HERE / "expected.json").read_text())


def assert_has_the_plans(outcome):
    plans = [
        [plan.is_own, plan.evaluation.name, plan.metrics, [year.metrics for year in plan.evaluation.years]]
        for plan in outcome.every_plan
    ]
    assert len(plans) == len(EXPECTED["plans"])
    assert_keeps(EXPECTED["plans"], plans)
    assert_keeps(EXPECTED["limit_costs"], outcome.limit_costs)


def assert_has_the_study(study):
    assert (len(study.years), len(study.districts), study.by_choice) == (2, 2, True)
    assert_has_the_tables(study, EXPECTED["tables"])


def test_a_study_opens_whole():
    assert_has_the_study(open_study(HERE / "city.xlsx"))


@pytest.mark.parametrize("name", ["plans.xlsx", "plans-zh.xlsx"])
def test_an_export_opens_with_its_years_and_its_report_and_loses_no_plan_when_saved_again(name, tmp_path):
    study = open_study(HERE / name)
    assert_has_the_study(study)
    saved = saved_export(study, HERE / name)
    assert_has_the_plans(saved.outcome)
    assert_keeps(EXPECTED["report"], saved.options)
    export_workbook(saved.outcome, again := tmp_path / "again.xlsx")
    assert_has_the_study(open_study(again))
    assert_has_the_plans(saved_export(open_study(again), again).outcome)


def test_the_preferences_and_the_recovery_file_are_taken_up(planner, monkeypatch, tmp_path):
    (tmp_path / "recovery" / "left").mkdir(parents=True)
    shutil.copy(HERE / "work.jsonl", tmp_path / "recovery" / "left")
    shutil.copy(HERE / "preferences.ini", tmp_path)
    monkeypatch.setenv("EVPLANNER_HOME", str(tmp_path))
    window = planner.start()
    planner.remedy("Recover it")
    assert_has_the_plans(window.results.outcome)
    dialog = ExportDialog(window.results, window.saver, window)
    assert (dialog.organisation.text(), dialog.paper.value) == ("Works", "a4")


@pytest.fixture
def users_folder(compiled, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program_0_2_0.write_inputs(tmp_path)
    shutil.copy(HERE / "city.xlsx", tmp_path)


@pytest.mark.usefixtures("users_folder", "with_the_upgrade_step")
def test_the_script_reads_what_it_did():
    assert_keeps(EXPECTED["script"], program_0_2_0.run_script())


@pytest.mark.usefixtures("users_folder")
def test_the_commands_end_as_they_did_with_the_same_json():
    for line, old in zip(program_0_2_0.COMMANDS, EXPECTED["commands"], strict=True):
        # CHANGELOG.md: the earlier figures need format 2, no passing trade, and the power that the presets gave.
        new = program.run_command(line + " --set format=2 --set passing_share=0" * ("--preset" in line))
        if "--preset" in line:
            Path("chargers.csv").write_text("name,kw,price,min,max,mean_kw\nfast,150,87000,2,20,97.5\n")
            program.run_command("import chargers.csv --as chargers --into town.xlsx --out town.xlsx")
        assert new["status"] == old["status"], line
        assert_keeps(old["json"], new["json"], values=False, place=line)
        if line.startswith("evaluate"):
            assert_keeps(old["json"]["plans"][0]["metrics"], new["json"]["plans"][0]["metrics"])


@pytest.mark.usefixtures("users_folder")
def test_the_commands_still_run_without_the_upgrade_step():
    assert [program.run_command(line)["status"] for line in program_0_2_0.COMMANDS] == [
        each["status"] for each in EXPECTED["commands"]
    ]
