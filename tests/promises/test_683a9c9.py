"""What was saved with the release 683a9c9 opens whole, and a program that was written against it works."""

import json
import shutil
from pathlib import Path

import pytest

from evplanner import export_workbook, open_study
from evplanner.reopening import saved_export
from tests.promises import program
from tests.promises.comparing import assert_has_the_tables, assert_keeps

HERE = Path(__file__).with_name("683a9c9")
EXPECTED = json.loads((HERE / "expected.json").read_text())


def assert_has_the_plans(outcome):
    assert len(outcome.every_plan) == len(EXPECTED["plans"])
    assert_keeps(EXPECTED["plans"], [[plan.is_own, plan.metrics] for plan in outcome.every_plan])
    assert (outcome.method, outcome.weights["user_cost"]) == ("topsis", 0.75)
    assert outcome.bound is not None


def assert_has_the_study(study):
    assert not study.years
    assert not len(study.districts)
    assert_has_the_tables(study, EXPECTED["tables"])


def test_a_study_opens_whole():
    assert_has_the_study(open_study(HERE / "study.xlsx"))


@pytest.mark.parametrize("name", ["plans.xlsx", "plans-zh.xlsx"])
def test_an_export_opens_with_its_plans_and_its_proof_and_loses_nothing_when_saved_again(name, tmp_path):
    study = open_study(HERE / name)
    assert_has_the_study(study)
    assert_has_the_plans(outcome := saved_export(study, HERE / name).outcome)
    export_workbook(outcome, again := tmp_path / "again.xlsx")
    assert_has_the_study(open_study(again))
    assert_has_the_plans(saved_export(open_study(again), again).outcome)


def test_the_preferences_and_the_recovery_file_are_taken_up(planner, monkeypatch, tmp_path):
    (tmp_path / "recovery" / "left").mkdir(parents=True)
    shutil.copy(HERE / "work.jsonl", tmp_path / "recovery" / "left")
    shutil.copy(HERE / "preferences.ini", tmp_path)
    monkeypatch.setenv("EVPLANNER_HOME", str(tmp_path))
    window = planner.start()
    assert window.menus.languages["zh"].isChecked()
    assert window.menus.themes["dark"].isChecked()
    assert window.settings.folds["Limits"].isChecked()
    assert window.map.view.hidden == {"roads", "trips"}
    assert window.start_page.recent.item(0).text() == "town.xlsx"
    planner.remedy("Recover it")
    assert_has_the_plans(window.results.outcome)
    assert planner.study.tables["Years (not used)"].rows == [["2020", "founded"]]


@pytest.fixture
def users_folder(compiled, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program.write_inputs(tmp_path)


@pytest.mark.usefixtures("users_folder", "with_the_upgrade_step")
def test_the_script_reads_what_it_did():
    assert_keeps(EXPECTED["script"], program.run_script())


@pytest.mark.usefixtures("users_folder")
def test_the_commands_end_as_they_did_with_the_same_json():
    for line, old in zip(program.COMMANDS, EXPECTED["commands"], strict=True):
        # CHANGELOG.md: the earlier figures of a lone table need format 2.
        is_lone_table = "places.csv" in line and not line.startswith("rank")
        new = program.run_command(line + " --set format=2" * is_lone_table)
        assert new["status"] == old["status"], line
        assert_keeps(old["json"], new["json"], values=False, place=line)
        if line.startswith(("rank", "evaluate places")):
            figures = old["json"]["plans"][0]["metrics"] if "plans" in old["json"] else old["json"]
            assert_keeps(figures, new["json"]["plans"][0]["metrics"] if "plans" in new["json"] else new["json"])


@pytest.mark.parametrize("new", [{"plans": []}, {"plans": [{}]}, {"plans": [{"rank": "first"}]}, {"plans": None}])
def test_the_comparison_notices_what_is_lost(new):
    with pytest.raises(AssertionError):
        assert_keeps({"plans": [{"rank": 1}]}, new, values=False)
