"""A user's script and commands, written against the release 683a9c9. Nothing here may change."""

import contextlib
import io
import json
import shlex
import threading

import openpyxl

import evplanner
import solvers
from ui.cli.main import main

SAMPLES = ("riverside", "fast-and-slow", "charge-and-swap", "three-objectives", "connected-range", "free-placement")
COMMANDS = (
    "check places.csv --column vehicles=cars --header-row 1 --encoding utf-8 --decimal point --skip-bad-rows",
    "solve three-objectives --solver exact --set stations_max= --seed 2 --method topsis --out out.xlsx --gis gis",
    "solve places.csv --solver spea2 --param archive=10 --iterations 3 --weight station_cost=2 --weight user_cost=1",
    "evaluate places.csv plan.csv --set time_value=20",
    "evaluate places.csv plan.csv --set max_distance=1",
    "evaluate out.xlsx out.xlsx --rank 2 --reassign",
    "rank places.csv --min x --max cars --method entropy",
    "stress out.xlsx out.xlsx --draws 4 --swing 0.1 --shift 0.1",
    "sweep places.csv fixed_cost=1000,2000 --iterations 1",
    "compare places.csv --solver auto --solver ga --runs 2 --iterations 1",
    "solve places.csv --set budget=1",
)


def write_inputs(folder):
    (folder / "places.csv").write_text("id,x,y,cars\na,0,0,120\nb,4,1,80\nc,9,5,200\n")
    (folder / "plan.csv").write_text("site,fast\na,3\nc,4\n")


def run_command(line):
    """Its exit status and its JSON."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = main([*shlex.split(line), "--json"])
    return {"status": status, "json": json.loads(printed.getvalue())}


def run_script():
    """What it reads of the results."""
    study = evplanner.open_study("places.csv", settings={"stations_max": 2}, columns={"vehicles": "cars"})
    seen = []
    outcome = solvers.solve(study, "auto", seed=3, iterations=4, stop=threading.Event(), progress=seen.append)
    first = outcome.ranked_by("topsis", {"station_cost": 1, "user_cost": 1}).plans[0]
    left_out = evplanner.export_workbook(outcome, "script.xlsx")
    again = evplanner.evaluate(study, evplanner.read_plan(study, "script.xlsx", rank=1))
    own = evplanner.evaluate(study, evplanner.read_plan(study, "plan.csv", notes=[]))
    ranking = evplanner.rank([[3, 9], [5, 4], [4, 5]], maximise=[False, False])
    book = openpyxl.load_workbook("script.xlsx")
    try:
        evplanner.open_study("places.csv", settings={"speed": -1})
    except evplanner.InputError as error:
        refusal = "speed" in str(error)
    samples = {name: evplanner.open_study(name) for name in SAMPLES}
    return {
        "first": [first.rank, first.evaluation.feasible, first.score <= 1, outcome.solver, outcome.seed, left_out],
        "bound holds": outcome.bound <= min(plan.metrics["total_cost"] for plan in outcome.plans) * (1 + 1e-9),
        "read back": again.metrics == outcome.plans[0].metrics,
        "own": own.metrics,
        "stations": [[each.site, list(each.position), list(each.design.chargers)] for each in own.plan.stations],
        "ranking": [ranking.weights.tolist(), ranking.scores.tolist()],
        "sheets": dict.fromkeys(book.sheetnames, True),
        "headers": {
            name: dict.fromkeys(next(book[name].values), True) for name in ("Ranking", "Stations", "Assignments")
        },
        "defaults": {name: value for name, value in vars(study.settings).items() if name != "format"},
        "samples": {name: [len(each.demand.ids), float(each.demand.vehicles.sum())] for name, each in samples.items()},
        "refusal": refusal,
    }
