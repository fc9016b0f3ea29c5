"""Over what weights the winner stays first."""

import itertools
from typing import NamedTuple

import numpy as np

from evplanner.messages import msg
from evplanner.outcome import Outcome, with_weight
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS
from evplanner.scoring.ranking import rank_the_finite

_STEPS = 1000
"""A weight is tried at every tenth of a percent, as finely as the findings print it."""
_FEWEST_UNMIRRORED = 3
"""With fewer objectives, the second one's range only mirrors the first's, and gets no finding of its own."""


class _Range(NamedTuple):
    """The weights of one objective over which one plan comes first."""

    low: float
    high: float
    plan: int
    """By its present rank."""


def _ranges(outcome: Outcome, objective: str, present: float) -> list[_Range]:
    """The objective's weight runs from 0 to 1, while the others share the rest as they do now."""
    objectives = outcome.study.settings.objectives
    table = np.array([[plan.metrics[name] for name in objectives] for plan in outcome.plans])
    maximise = [METRICS[name].maximise for name in objectives]
    costs = [plan.metrics["total_cost"] for plan in outcome.plans]

    def winner(weight: float) -> int:
        weights = with_weight(outcome.weights, objective, weight)
        ranking = rank_the_finite(table, maximise, outcome.method, list(weights.values()))
        return 1 + ranking.order(costs)[0]

    tried = sorted({*np.linspace(0, 1, _STEPS + 1).tolist(), present})
    ranges = []
    for plan, group in itertools.groupby(tried, key=winner):
        won = list(group)
        ranges.append(_Range(won[0], won[-1], plan))
    return ranges


def weight_sensitivity(outcome: Outcome) -> tuple[Section, list[str]]:
    """A table of which plan comes first at each weight of each objective, and findings on the present winner."""
    objectives = outcome.study.settings.objectives
    present_weights = [float(weight) for weight in outcome.weights.values()]
    has_choice = len(objectives) > 1 and len(outcome.plans) > 1
    rows = []
    findings = []
    for at, name in enumerate(objectives if has_choice else ()):
        present = present_weights[at]
        gets_finding = at == 0 or len(objectives) >= _FEWEST_UNMIRRORED
        for low, high, plan in _ranges(outcome, name, present):
            rows.append([name, low, high, plan])
            if gets_finding and low <= present <= high:
                findings.append(
                    msg(
                        "Plan {0} stays first while the weight of {1} is from {2:.1%} to {3:.1%}. It is {4:.1%} now.",
                        plan,
                        METRICS[name].label.lower(),
                        low,
                        high,
                        present,
                    )
                )
    columns = [
        column("objective", "Objective"),
        column("from", "Weight from", "share"),
        column("to", "Weight to", "share"),
        column("plan", "First plan", help="By its present rank."),
    ]
    return Section("weights", "Weights", columns, rows, is_detail=True), findings
