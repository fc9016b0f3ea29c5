"""Plans from a file, scored afresh."""

import json
from pathlib import Path

from evplanner.advice.limit_cost import LimitCost
from evplanner.building.saved_run import fingerprint, read_saved_run
from evplanner.errors import InputError
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.scoring.evaluator import evaluate

_CHANGED = "The study has changed since these plans were found. They are scored afresh, and nothing is proven of them."


def saved_outcome(study: Study, path: Path) -> Outcome | None:
    """The plans of an exported workbook, evaluated under `study` and ranked as they were. None for any other file."""
    saved = read_saved_run(study, path)
    if saved is None:
        return None
    plans = tuple(evaluate(study, plan) for plan in saved.plans)
    facts = saved.facts
    count = len(plans) if facts["ranked"] is None else facts["ranked"]
    ranked = tuple(plan for plan in plans[:count] if plan.feasible)
    now_infeasible = tuple(plan for plan in plans[:count] if not plan.feasible)
    own = now_infeasible + plans[count:]
    run = {name: facts[name] for name in ("solver", "seed", "budget", "seconds", "iterations", "stopped")}
    if facts["study"] == fingerprint(study, ranked + own):
        run |= {name: facts[name] for name in ("bound", "objective_bound", "optimal")}
        run["limit_costs"] = _limit_costs(saved.limit_costs)
    else:
        run["notes"] = (_CHANGED,)
    outcome = Outcome(study, ranked, own=own, **run)
    return outcome.ranked_by(facts["method"], saved.weights or None)


def _limit_costs(cells: list[str]) -> tuple[LimitCost, ...]:
    try:
        return tuple(LimitCost.from_fields(json.loads(cell)) for cell in cells)
    except (ValueError, TypeError):
        raise InputError("The sheet Run has been changed: remove its rows with the key limit_cost.") from None
