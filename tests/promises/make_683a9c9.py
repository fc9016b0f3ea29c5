"""Makes the folder 683a9c9. Run it with a checkout of that release first on PYTHONPATH."""

import json
import os
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import program
from making import shortened, table

import evplanner
import solvers
from evplanner.building.study import build_study
from evplanner.export.language import ENGLISH, Language
from evplanner.export.study_sheets import save_tables
from evplanner.export.workbook import export_in
from evplanner.files.table import Book
from ui.window.state import preferences, recovery
from ui.window.state.document import Revision

HERE = Path(__file__).with_name("683a9c9").absolute()


def users_book():
    """Its own sheets and columns have names that later releases use, and must stay the user's."""
    tables = (
        table("Demand", "id,x,y,vehicles,population,district | a,0,0,120,9,W | b,4,1,80,9,W | c,9,5,200,9,E"),
        table("Sites", "id,x,y,status,fast,rent,kw | s,0,1,existing,2,high,7 | t,5,1,,,low, | u,9,4,,,,"),
        table("Settings", "setting,value | assignment,directed | currency,EUR | fixed_cost,50000 | cover_radius,2"),
        table("Years", "year,event | 2020,founded"),
        table("Recommendation", "from,text | board,build"),
        table("Build schedule", "week,task | 1,dig"),
    )
    return Book("town", {each.name: each for each in tables})


def make(scratch):
    book = users_book()
    study = build_study(book)
    outcome = solvers.solve(study, iterations=6)
    outcome = replace(outcome, evaluations=outcome.evaluations[:4], own=outcome.evaluations[-1:])
    outcome = outcome.ranked_by("topsis", {"station_cost": 1, "user_cost": 3})
    save_tables(study.tables.values(), HERE / "study.xlsx", "EUR")
    export_in(ENGLISH, outcome, HERE / "plans.xlsx")
    export_in(Language(is_chinese=True), outcome, HERE / "plans-zh.xlsx")
    recovery._save(HERE / "work.jsonl", recovery._lines(Revision(book), outcome, None, False))

    os.environ["EVPLANNER_HOME"] = str(scratch)
    chosen = {
        "language": "zh",
        "theme": "dark",
        "settings/open": "Limits",
        "map/hidden": "roads trips",
        "recent": "town.xlsx",
    }
    for key, value in chosen.items():
        preferences.preferences().setValue(key, value)
    shutil.copy(scratch / "preferences.ini", HERE)

    os.chdir(scratch)
    program.write_inputs(scratch)
    expected = {
        "plans": [[plan.is_own, plan.metrics] for plan in outcome.every_plan],
        "tables": {
            name: [each.header, each.rows] for name, each in evplanner.open_study(HERE / "study.xlsx").tables.items()
        },
        "script": program.run_script(),
        "commands": [program.run_command(line) for line in program.COMMANDS],
    }
    for each in expected["commands"]:
        each["json"] = shortened(each["json"])
    (HERE / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    HERE.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        make(Path(folder))
