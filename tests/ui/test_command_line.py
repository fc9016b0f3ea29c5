import json
import os
import signal
import subprocess
import sys

import pytest

from evplanner.schema.metrics import METRICS
from tests.builders import write
from tests.evplanner.test_ranking import WANG_TABLE_6
from ui.cli import planning
from ui.cli.main import _is_closed_pipe, main
from ui.window import system_libraries


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(
        tmp_path / "city.csv",
        "station_id,longitude,latitude,n | 1,114.0,22.5,900 | 2,114.2,22.6,400 | 3,114.1,22.9,700",
    )

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in line and out else out, err

    return run


def test_check(run):
    status, found, err = run("check city.csv --column vehicles=n --json")
    expected = {
        "demand": 3,
        "sites": 3,
        "vehicles": 2000,
        "axes": ["lon", "lat"],
        "extent": [114, 22.5, 114.2, 22.9],
        "warnings": [],
    }
    assert (status, {key: found[key] for key in expected}) == (0, expected)
    assert "lon from 'longitude'" in err
    assert "3 points, 2,000 vehicles" in run("check city.csv --column vehicles=n")[1]


def test_solve_export_check_evaluate_and_rank(run):
    status, solved, _ = run(
        "solve city.csv --column vehicles=n --set cover_radius=5 --iterations 30 --out p.xlsx --json"
    )
    assert (status, solved["solver"], solved["seed"]) == (0, "auto", 1)
    assert [plan["rank"] for plan in solved["plans"]] == list(range(1, len(solved["plans"]) + 1))
    second = solved["plans"][1]
    assert list(second["metrics"]) == [name for name in METRICS if name != "least_coverage"]
    assert {"site", "lon", "lat", "level", "chargers"} <= second["stations"][0].keys()
    least = min(plan["metrics"]["total_cost"] for plan in solved["plans"])
    assert 0.95 * least < solved["bound"] <= least
    assert run("check p.xlsx --json")[1]["vehicles"] == 2000
    status, again, _ = run("evaluate p.xlsx p.xlsx --rank 2 --json")
    assert (status, again["plans"][0]["metrics"]) == (0, pytest.approx(second["metrics"]))
    assert again["plans"][0]["assignment"] == second["assignment"]
    ranked = run("rank p.xlsx --min station_cost --min user_cost --json")[1]
    assert ranked["scores"] == pytest.approx([plan["score"] for plan in solved["plans"]])


@pytest.mark.parametrize("name", ["free-placement", "charge-and-swap", "connected-range"])
def test_an_exported_plan_scores_the_same_again(run, name):
    solved = run(f"solve {name} --iterations 8 --out p.xlsx --json")[1]["plans"][0]
    status, again, _ = run("evaluate p.xlsx p.xlsx --json")
    assert (status, again["plans"][0]["metrics"]) == (0, pytest.approx(solved["metrics"]))


def test_an_exported_plan_can_be_reassigned_in_a_changed_study(run):
    run("solve riverside --iterations 1 --out p.xlsx")
    status, _, err = run("evaluate p.xlsx p.xlsx --set use_congestion=no")
    assert (status, "add --reassign" in err) == (3, True)
    status, out, err = run("evaluate p.xlsx p.xlsx --set use_congestion=no --reassign")
    assert status in (0, 3) and "total_cost" in out
    assert "breaks assignment" not in err


def test_own_weights_choose_an_end_of_the_front(run):
    line = "solve city.csv --column vehicles=n --iterations 20 --method topsis"
    line += " --weight station_cost=0 --weight user_cost=3"
    solved = run(f"{line} --json")[1]
    assert solved["weights"] == {"station_cost": 0, "user_cost": 1}
    assert solved["plans"][0]["metrics"]["user_cost"] == min(plan["metrics"]["user_cost"] for plan in solved["plans"])
    assert "Ranked by TOPSIS with your own weights" in run(line)[1]


def test_an_impossible_study_exits_with_3_and_writes_nothing(run, tmp_path):
    status, solved, err = run("solve three-objectives --set max_distance=2 --out p.xlsx --json")
    assert (status, solved["plans"], (tmp_path / "p.xlsx").exists()) == (3, [], False)
    assert "Point 28" in err


def test_a_plan_that_breaks_a_limit_still_gets_its_figures(run, tmp_path):
    write(tmp_path / "plan.csv", "site,fast | 1,2")
    status, scored, err = run("evaluate city.csv plan.csv --column vehicles=n --set waiting_places= --json")
    assert (status, scored["plans"][0]["metrics"]["mean_wait"], scored["plans"][0]["score"]) == (3, None, 1)
    assert "breaks overload" in err
    assert "infinite" in run("evaluate city.csv plan.csv --column vehicles=n --set waiting_places= --out e.xlsx")[1]


def test_rank_wangs_table(run, tmp_path):
    write(tmp_path / "t.csv", " | ".join(["revenue,cost", *(f"{-loss},{cost}" for loss, cost in WANG_TABLE_6)]))
    scores = run("rank t.csv --max revenue --min cost --json")[1]["scores"]
    assert [round(score, 3) for score in scores] == [0.436, 0.532, 0.713, 0.817, 0.827, 0.682, 0.564]
    assert "0.827     1" in run("rank t.csv --max revenue --min cost")[1]


def test_demand_from_traffic(run, tmp_path):
    (tmp_path / "roads").mkdir()
    write(tmp_path / "roads/nodes.csv", "id,x,y | a,0,0 | b,1,0")
    write(tmp_path / "roads/roads.csv", "from,to,flow | a,b,500")
    assert run("demand roads --ev-share 20% --out s.xlsx")[0] == 0
    assert run("check s.xlsx --json")[1]["vehicles"] == 200


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("check nowhere.csv", "no file, folder or sample called 'nowhere.csv'"),
        ("riversid", "Did you mean riverside"),
        ("slove riverside", "Did you mean solve"),
        ("check city.csv", "--column vehicles=HEADER"),
        ("check city.csv --column vehicles=m", "no column 'm'"),
        ("check city.csv --column vans=n", "no field 'vans'"),
        ("check riverside --set sped=3", "Did you mean speed"),
        ("check riverside --set speed=0", "above 0"),
        ("check riverside --set speed", "NAME=VALUE"),
        ("solve riverside --solver best", "no solver 'best'"),
        ("solve riverside --seconds 0", "above 0"),
        ("solve riverside --seed -1", "0 or more"),
        ("solve riverside --weight profit=1", "station_cost and user_cost"),
        ("solve riverside --out missing/p.xlsx", "no folder missing"),
        ("solve riverside --out p.csv", "ends in .xlsx"),
        ("evaluate riverside nothing.csv", "cannot be read"),
        ("rank city.csv", "--min and --max"),
        ("rank city.csv --min n --max n", "named twice"),
    ],
)
def test_bad_input_is_one_message_and_status_2(run, tmp_path, line, words):
    status, out, err = run(line)
    assert (status, out, [file.name for file in tmp_path.iterdir()]) == (2, "", ["city.csv"])
    assert words in err


def test_an_input_is_never_overwritten(run, tmp_path):
    run("solve three-objectives --iterations 2 --out p.xlsx")
    before = (tmp_path / "p.xlsx").read_bytes()
    status, _, err = run("solve p.xlsx --out p.xlsx")
    assert (status, "one of this run's inputs" in err) == (2, True)
    assert (tmp_path / "p.xlsx").read_bytes() == before


@pytest.mark.skipif(os.name == "nt", reason="a process cannot send itself Ctrl-C on Windows")
def test_ctrl_c_keeps_the_plans(run, monkeypatch):
    def interrupted(*arguments, progress, **options):
        def interrupt_once(news):
            if news.plans and not options["stop"].is_set():
                signal.raise_signal(signal.SIGINT)

        return solve(*arguments, progress=interrupt_once, **options)

    solve = planning.solve
    monkeypatch.setattr(planning, "solve", interrupted)
    status, solved, err = run("solve riverside --seconds 600 --json")
    assert (status, bool(solved["plans"]), "Stopped early" in err) == (0, True, True)


@pytest.mark.parametrize(
    ("line", "unwanted"), [("check riverside", "PySide6 numba"), ("solve riverside --iterations 1", "PySide6")]
)
def test_commands_load_only_what_they_need(line, unwanted):
    code = f"import sys; from ui.cli.main import main; status = main({line.split()}); "
    code += f"sys.exit(status or any(map(sys.modules.get, {unwanted.split()})))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks libraries")
def test_a_missing_system_library_names_its_package(run, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(system_libraries, "_loads", lambda library: "cursor" not in library)
    status, _, err = run("riverside")
    assert (status, "apt-get install libxcb-cursor0\n" in err) == (2, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve riverside --solver ga --param archive=5", "ga has no parameter 'archive'"),
        ("solve riverside --solver ga --weight station_cost=1 --weight user_cost=1", "nothing to weigh"),
        ("compare riverside --solver ga --solver ga", "named twice"),
        ("compare riverside --solver ga --runs 0", "number of runs is 0"),
        ("compare charge-and-swap --solver exact", "cannot take this study"),
        ("sweep fast-and-slow", "no Scenarios sheet"),
        ("sweep riverside budget=1,x", "budget is 'x'"),
        ("stress riverside --swing 20", "swing is 20"),
        ("reproduce lee", "no paper 'lee'"),
    ],
)
def test_many_runs_refuse_bad_input_before_they_start(run, line, message):
    status, _, err = run(line)
    assert status == 2
    assert message in err


def test_simulate_and_fit_with_a_preset(run, tmp_path):
    study = "city.csv --column vehicles=n --preset cn"
    write(tmp_path / "plan.csv", "site,fast | 1,4 | 3,3")
    write(tmp_path / "visits.csv", "arrival,minutes | 8:00,20 | 9:30,x | 17:10,25")
    status, found, _ = run(f"simulate {study} plan.csv --days 30 --out simulated.xlsx --json")
    assert (status, sorted(row["site"] for row in found["stations"]), len(found["station_hours"])) == (
        0,
        ["1", "3"],
        48,
    )
    assert (tmp_path / "simulated.xlsx").exists()
    for line, says in (
        (f"simulate {study} plan.csv --visits visits.csv", "cell B3"),
        (f"simulate {study} plan.csv --days 0", "from 1 to 3,650"),
        (f"fit {study}", "observed_visits"),
        ("check city.csv --preset mars", "us, eu, uk or cn"),
    ):
        status, _, err = run(line)
        assert status == 2 and says in err
    assert "from the 2 visits" in run(f"simulate {study} plan.csv --days 2 --visits visits.csv --skip-bad-rows")[1]


@pytest.mark.parametrize(
    ("system", "file", "is_closed"), [("win32", None, True), ("win32", "a:b", False), ("linux", None, False)]
)
def test_on_windows_a_closed_pipe_is_an_invalid_argument(monkeypatch, system, file, is_closed):
    monkeypatch.setattr("sys.platform", system)
    assert _is_closed_pipe(OSError(22, "Invalid argument", file)) == is_closed
