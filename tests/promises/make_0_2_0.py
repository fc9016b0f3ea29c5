"""Makes the folder 0.2.0. Run it with a checkout of that release first on PYTHONPATH."""

import json
import os
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import program
import program_0_2_0
from making import shortened, table

import evplanner
import solvers
from evplanner.building.study import build_study
from evplanner.export.language import ENGLISH, Language
from evplanner.export.study_sheets import save_tables
from evplanner.export.workbook import export_in
from evplanner.files.table import Book
from evplanner.schema.reporting import ReportOptions
from ui.window.state import preferences, recovery
from ui.window.state.document import Revision

HERE = Path(__file__).with_name("0.2.0").absolute()


def users_book():
    """Rivals, a grid, districts and years, in miles and with a continuous queue."""
    tables = (
        table("Demand", "id,x,y,vehicles,district | a,0,0,900,W | b,4,1,700,W | c,9,5,1200,E"),
        table(
            "Sites",
            "id,x,y,status,fast,kw,rent,observed_visits,name | e,1,1,existing,2,,,30,Depot | s,0,1,,,,4000,,Mill"
            " | t,8,4,,,,,,Market | u,5,2,,,,,,Bridge | r,7,4,rival,,150,,,Other",
        ),
        table("Chargers", "name,kw,price,min,max | fast,150,60000,1,8"),
        table("Substations", "id,x,y,spare_kw | North,8,5,450 | South,0,0,900"),
        table("Districts", "name,cover_radius,stations_min | W,3, | E,2,1"),
        table("Years", "year,demand_factor,budget,cost_factor | 2027,1,400000, | 2030,2,500000,0.9"),
        table(
            "Settings",
            "setting,value,note | assignment,choice, | objectives,profit, | currency,USD, | units,miles,"
            " | queue,continuous, | fixed_cost,50000,A quote | subsidy,0.2,",
        ),
    )
    return Book("city", {each.name: each for each in tables})


def make(scratch):
    os.chdir(scratch)
    program_0_2_0.write_inputs(scratch)
    book = users_book()
    study = build_study(book)
    own = replace(evplanner.evaluate(study, evplanner.read_plan(study, "build.csv")), name="The board's")
    outcome = replace(solvers.solve(study, iterations=4), own=(own,))
    options = ReportOptions(len(outcome.every_plan), "City 2030", "Works", "a4")
    save_tables(study.tables.values(), HERE / "city.xlsx", "USD")
    export_in(ENGLISH, outcome, HERE / "plans.xlsx", options)
    export_in(Language(is_chinese=True), outcome, HERE / "plans-zh.xlsx", options)
    recovery._save(HERE / "work.jsonl", recovery._lines(Revision(book), outcome, None, False))

    os.environ["EVPLANNER_HOME"] = str(scratch)
    for key, value in {"report/organisation": "Works", "report/paper": "a4"}.items():
        preferences.preferences().setValue(key, value)
    shutil.copy(scratch / "preferences.ini", HERE)

    shutil.copy(HERE / "city.xlsx", scratch)
    commands = [program.run_command(line) for line in program_0_2_0.COMMANDS]
    expected = {
        "plans": [
            [plan.is_own, plan.evaluation.name, plan.metrics, [year.metrics for year in plan.evaluation.years]]
            for plan in outcome.every_plan
        ],
        "limit_costs": outcome.limit_costs,
        "report": list(options),
        "tables": {name: [each.header, each.rows] for name, each in evplanner.open_study("city.xlsx").tables.items()},
        "script": program_0_2_0.run_script(),
        "commands": [each | {"json": shortened(each["json"])} for each in commands],
    }
    (HERE / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    HERE.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        make(Path(folder))
