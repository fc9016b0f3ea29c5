"""The plans of an exported workbook, and what its sheet Run says of them."""

import itertools
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from evplanner.building.plan import read_plans
from evplanner.errors import InputError
from evplanner.files.books import is_export
from evplanner.files.opening import read_grids
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.schema.field import Cell, Field, cell_text, is_blank
from evplanner.schema.reporting import PAPERS
from evplanner.schema.sheets import SHEETS_OF_SETTINGS, result_sheet
from evplanner.scoring.ranking import METHODS

FACTS = {
    fact.name: fact
    for fact in (
        Field("version", "Version of evplanner", "", "text"),
        Field("solver", "Solver", "", "text"),
        Field("seed", "Seed", "", "whole"),
        Field("budget", "Time allowed", "", "text", default=""),
        Field("seconds", "Seconds taken", "", default=0.0),
        Field("iterations", "Iterations", "", "whole", default=0),
        Field("stopped", "Stopped early", "", "yes_no", default=False),
        Field("bound", "Proven lower bound", ""),
        Field("optimal", "Proven to be the best", "", "yes_no", default=False),
        Field("method", "Ranking method", "", "choice", default="entropy", choices=METHODS),
        Field("ranked", "Ranked plans", "", "whole"),
        Field("study", "Fingerprint", "", "text"),
        Field("objective_bound", "Proven bound on the objective", "", low=-math.inf, high=math.inf),
        Field("report_rank", "Plan in the report", "", "whole", default=1, low=1),
        Field("report_title", "Title", "", "text", default=""),
        Field("report_organisation", "Organisation", "", "text", default=""),
        Field("report_why", "The planner's reasons", "", "text", default=""),
        Field("report_paper", "Paper", "", "choice", default="", choices=tuple(PAPERS)),
    )
}
"""The rows of the sheet Run that are read back, by the key in its third column."""
REPORT = "report_"
"""Before the name of a field of ReportOptions, it makes that field's key."""
PLAN_NAME = "name_"
"""Before a plan's rank, it makes the key of the plan's name."""
LIMIT_COST = "limit_cost"
"""The key of each row whose value lists the fields of one estimate, in JSON."""
NEED = "need"
"""The same for how many sockets are needed."""
OPTION_SETTINGS = "Settings of options"
"""The sheet with the settings of the user's own plans: each row has a rank, a sheet's name and one of its rows."""
_VALUE_COLUMN = 1
_KEY_COLUMN = 2


class SavedRun(NamedTuple):
    """What an exported workbook holds beside its study: the plans by rank, and a value for each of FACTS."""

    plans: list[Plan]
    facts: dict[str, Any]
    weights: dict[str, float]
    """The user's own weight for each objective. Empty if the ranking used entropy weights."""
    limit_costs: list[str]
    names: list[str]
    """For each plan. Most are blank."""
    needs: list[str]
    found_under: list[tuple[Table, ...]]
    """For each plan. Most have none."""


def read_saved_run(study: Study, path: Path) -> SavedRun | None:
    """The plans of an exported workbook and the facts of their run. None for a file that is no export."""
    every_name: list[str] = []

    def wanted(names: list[str]) -> list[str]:
        every_name.extend(names)
        return [name for name in names if result_sheet(name) in ("Run", OPTION_SETTINGS)]

    grids = read_grids(path, [], wanted=wanted) if path.is_file() else []
    if not is_export(every_name):
        return None
    rows, of_options = (
        [row for grid in grids if result_sheet(grid.name) == name for row in grid.rows if len(row) > _KEY_COLUMN]
        for name in ("Run", OPTION_SETTINGS)
    )
    cells = {cell_text(row[_KEY_COLUMN]): row[_VALUE_COLUMN] for row in rows}
    costs, needs = (
        [cell_text(row[_VALUE_COLUMN]) for row in rows if row[_KEY_COLUMN] == key] for key in (LIMIT_COST, NEED)
    )
    try:
        facts = {name: fact.parse(cells.get(name)) for name, fact in FACTS.items()}
        named = {name: cells.get(f"weight_{name}") for name in study.settings.objectives}
        weights = {name: Field(name, "", "").parse(cell) for name, cell in named.items()}
    except ValueError as error:
        raise InputError(msg("The sheet Run has been changed: {0}", error)) from None
    plans = read_plans(study, path)
    names = [cell_text(cells.get(f"{PLAN_NAME}{rank}")) for rank in range(1, len(plans) + 1)]
    found_under = [tuple(_tables_of(rank, of_options)) for rank in range(1, len(plans) + 1)]
    return SavedRun(plans, facts, {} if None in weights.values() else weights, costs, names, needs, found_under)


def _tables_of(rank: int, rows: Sequence[Sequence[Cell]]) -> Iterator[Table]:
    for name in SHEETS_OF_SETTINGS:
        if own := [list(cells) for plan, sheet, *cells in rows if (plan, sheet) == (rank, name)]:
            header = list(itertools.takewhile(bool, map(cell_text, own[0])))
            padded = ([*row, *[None] * len(header)][: len(header)] for row in own[1:])
            yield Table(name, header, [[None if is_blank(cell) else cell for cell in row] for row in padded])
