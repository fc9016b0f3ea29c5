"""Plans from a file, scored afresh."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from evplanner.advice.limit_cost import LimitCost
from evplanner.advice.needs import Need
from evplanner.building.fingerprint import was_found_for
from evplanner.building.saved_run import LIMIT_COST, NEED, REPORT, read_saved_run
from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.schema.reporting import ReportOptions
from evplanner.scoring.evaluator import Evaluation, evaluate

_CHANGED = "The study has changed since these plans were found. They are scored afresh, and nothing is proven of them."


class SavedExport(NamedTuple):
    """An exported workbook's plans, and what was chosen for its report."""

    outcome: Outcome
    options: ReportOptions
    in_order: tuple[Evaluation, ...]
    """The plans by their ranks in the file, which a changed study may have reordered."""


def saved_export(study: Study, path: Path) -> SavedExport | None:
    """The plans of an exported workbook, evaluated under `study` and ranked as they were. None for any other file."""
    saved = read_saved_run(study, path)
    if saved is None:
        return None
    plans = tuple(
        replace(evaluate(study, plan), name=name, found_under=tables)
        for plan, name, tables in zip(saved.plans, saved.names, saved.found_under, strict=True)
    )
    facts = saved.facts
    count = len(plans) if facts["ranked"] is None else facts["ranked"]
    ranked = tuple(plan for plan in plans[:count] if plan.feasible)
    now_infeasible = tuple(plan for plan in plans[:count] if not plan.feasible)
    own = now_infeasible + plans[count:]
    run = {name: facts[name] for name in ("solver", "seed", "budget", "seconds", "iterations", "stopped")}
    if was_found_for(study, ranked + own, path, facts["study"]):
        run |= {name: facts[name] for name in ("bound", "objective_bound", "optimal")}
        run["limit_costs"] = _from_json(saved.limit_costs, LimitCost.from_fields, LIMIT_COST)
        run["needs"] = _from_json(saved.needs, Need.from_fields, NEED)
    else:
        run["notes"] = (_CHANGED,)
    outcome = Outcome(study, ranked, own=own, **run).ranked_by(facts["method"], saved.weights or None)
    options = ReportOptions(**{name.removeprefix(REPORT): facts[name] for name in facts if name.startswith(REPORT)})
    rank = rank_in(outcome, plans[options.rank - 1]) if options.rank <= len(plans) else 1
    return SavedExport(outcome, options._replace(rank=rank), plans)


def rank_in(outcome: Outcome, evaluation: Evaluation) -> int:
    """Of one of the outcome's plans."""
    return next(plan.rank for plan in outcome.every_plan if plan.evaluation is evaluation)


def _from_json(cells: list[str], made: Callable[[Any], Any], key: str) -> tuple[Any, ...]:
    try:
        return tuple(made(json.loads(cell)) for cell in cells)
    except (ValueError, TypeError):
        raise InputError(msg("The sheet Run has been changed: remove its rows with the key {0}.", key)) from None
