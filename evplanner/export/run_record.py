"""The sheet Run: how the plans were made, and all that was assumed. It lets the window open them again."""

import itertools
import json
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from evplanner.building.fingerprint import fingerprint
from evplanner.building.options import has_other_settings
from evplanner.building.saved_run import FACTS, LIMIT_COST, NEED, OPTION_SETTINGS, PLAN_NAME, REPORT
from evplanner.export.language import Language
from evplanner.export.sheet_writer import as_typed, write_table
from evplanner.outcome import Outcome
from evplanner.schema.field import as_cell
from evplanner.schema.metrics import METRICS
from evplanner.schema.reporting import ReportOptions
from evplanner.version import VERSION


def write_run(
    workbook: Workbook, outcome: Outcome, options: ReportOptions, notes: list[str], language: Language
) -> None:
    """Add the sheet Run: the run's facts, the user's own weights, and every warning and note, `notes` included."""
    study = outcome.study
    say = language.say
    own = {
        "version": VERSION,
        "seconds": round(outcome.seconds, 2),
        "ranked": len(outcome.plans),
        "study": fingerprint(study.tables, outcome.evaluations + outcome.own),
        **{f"{REPORT}{name}": value or None for name, value in options._asdict().items()},
    }
    facts = {name: as_cell(own[name] if name in own else getattr(outcome, name)) for name in FACTS}
    rows: list[list[Any]] = [[say(fact.label), language.value(fact, facts[name]), name] for name, fact in FACTS.items()]
    for name, weight in (outcome.own_weights or {}).items():
        rows.append([f"{say('Weight')}: {say(METRICS[name].label)}", weight, f"weight_{name}"])
    named = (plan for plan in outcome.every_plan if plan.evaluation.name)
    rows += [[language.fill("Plan {0}", each.rank), each.evaluation.name, f"{PLAN_NAME}{each.rank}"] for each in named]
    rows += [
        [say("What a limit costs"), json.dumps(cost, ensure_ascii=False), LIMIT_COST] for cost in outcome.limit_costs
    ]
    rows += [[say("Sockets needed"), json.dumps(need, ensure_ascii=False), NEED] for need in outcome.needs]
    for label, lines in (
        ("Warning", [*study.warnings, *outcome.every_plan[options.rank - 1].warnings]),
        ("Note", [*study.notes, *outcome.notes, *notes]),
    ):
        rows += [[say(label), say(line), None] for line in lines]
    columns = list(map(as_typed, (language.name("item", "Item"), language.name("value"), "key")))
    write_table(workbook, language.sheet("Run"), columns, rows, prose=1)


def write_option_settings(workbook: Workbook, outcome: Outcome, language: Language) -> None:
    """Add a sheet with the settings that the user's own plans were found under, where those are not the study's."""
    rows: list[list[Any]] = [
        [plan.rank, table.name, *row]
        for plan in outcome.every_plan
        if plan.is_own and has_other_settings(plan.evaluation)
        for table in plan.evaluation.found_under
        for row in itertools.chain[Sequence[Any]]([table.header], table.rows)
    ]
    if width := max(map(len, rows), default=0):
        headers = [language.name("rank"), language.say("Sheet"), *map(str, range(1, width - 1))]
        padded = ([*row, *[None] * (width - len(row))] for row in rows)
        write_table(workbook, language.sheet(OPTION_SETTINGS), list(map(as_typed, headers)), padded, frozen_columns=2)
