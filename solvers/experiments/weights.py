"""Over what weights the winner stays first."""

import itertools

import numpy as np

from evplanner.outcome import Outcome, with_weight
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS
from evplanner.scoring.ranking import rank_the_finite

_STEPS = 1000


def winners(outcome: Outcome) -> tuple[Section, list[str]]:
    """Each objective's weight runs from 0 to 1, while the others share the rest as they do now."""
    objectives, now = outcome.study.settings.objectives, np.array(list(outcome.weights.values()))
    table = np.array([[plan.metrics[name] for name in objectives] for plan in outcome.plans])
    maximise = [METRICS[name].maximise for name in objectives]
    costs = [plan.metrics["total_cost"] for plan in outcome.plans]

    def first_under(weights: dict[str, float]) -> int:
        return 1 + rank_the_finite(table, maximise, outcome.method, list(weights.values())).order(costs)[0]

    rows, findings = [], []
    for at, name in enumerate(objectives if len(objectives) > 1 and len(table) > 1 else ()):
        firsts = {
            weight: first_under(with_weight(outcome.weights, name, weight))
            for weight in sorted({*np.linspace(0, 1, _STEPS + 1).tolist(), float(now[at])})
        }
        for plan, run in itertools.groupby(firsts, firsts.__getitem__):
            weights = list(run)
            rows.append([name, weights[0], weights[-1], plan])
            if weights[0] <= now[at] <= weights[-1] and (at == 0 or len(objectives) > 2):
                findings.append(
                    f"Plan {plan} stays first while the weight of {METRICS[name].label.lower()} is from "
                    f"{weights[0]:.1%} to {weights[-1]:.1%}. It is {now[at]:.1%} now."
                )
    columns = [
        column("objective", "Objective"),
        column("from", "Weight from", "share"),
        column("to", "Weight to", "share"),
        column("plan", "First plan", help="By its present rank."),
    ]
    return Section("weights", "Weights", columns, rows, is_detail=True), findings
