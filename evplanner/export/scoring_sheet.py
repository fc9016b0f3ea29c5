"""Each step from the objectives to the score, for a reader with a calculator."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.document import PART_TITLE, Part, Text
from evplanner.export.language import Language
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Amount, Section, column, table
from evplanner.schema.metrics import Metric
from evplanner.scoring.ranking import entropies, entropy_terms, topsis_distances

_FINE = column("", "", decimals=4)
_SCALING = "1. Scale each objective: z = (value − worst) / (best − worst). Where all plans are alike, z is 1."
_ENTROPY = (
    "2. Take each plan's share p = z / Σz. With n plans, the entropy is e = Σ(−p ln p) / ln n. "
    "The weights w are in proportion to 1 − e."
)
_OWN = "2. The weights w are your own, scaled to add up to 1."
_SUM = "3. The score is Σ w z. Ties go to the lower total cost."
_TOPSIS = (
    "3. The distance from the best is d⁺ = √Σ(w (1 − z))², and from the worst d⁻ = √Σ(w (z − least z))². "
    "The score is d⁻ / (d⁺ + d⁻). Ties go to the lower total cost."
)


def scoring_part(outcome: Outcome, language: Language) -> Part | None:
    """Return the sheet Scoring, unless fewer than two plans have finite objectives."""
    say = language.say
    metrics = [outcome.study.settings.metric(name) for name in outcome.study.settings.objectives]
    plans = [plan for plan in outcome.plans if np.isfinite([plan.metrics[one.name] for one in metrics]).all()]
    if len(plans) <= 1:
        return None
    steps = _SCALING, _OWN if outcome.own_weights else _ENTROPY, _TOPSIS if outcome.method == "topsis" else _SUM
    opening = [Text(say("From the figures to the score"), PART_TITLE), *(Text(say(step)) for step in steps)]
    return Part("Scoring", [*opening, _table(outcome, plans, metrics, language)], is_wide=True)


def _table(outcome: Outcome, plans: Sequence[RankedPlan], metrics: Sequence[Metric], language: Language) -> Section:
    """First what holds for a whole objective, and then a row for each plan, from its objectives to its score."""
    say = language.say
    values = np.array([[plan.metrics[one.name] for one in metrics] for plan in plans])
    scaled = np.array([plan.scaled for plan in plans])
    weights = np.array(list(outcome.weights.values()))
    steps = {"z": scaled}
    totals: dict[str, Floats] = {}
    if not outcome.own_weights:
        steps |= {"p": scaled / scaled.sum(axis=0), "−p ln p": entropy_terms(scaled)}
        totals = {"Σz": scaled.sum(axis=0), "Σ(−p ln p)": steps["−p ln p"].sum(axis=0)}
        totals[f"e (n = {len(plans)})"] = entropies(scaled)
    steps["w z"] = scaled * weights
    totals[f"{say('Weight')} w"] = weights
    ends: dict[str, Any] = {}
    if outcome.method == "topsis":
        ends = dict(zip(("d⁺", "d⁻"), topsis_distances(scaled, weights), strict=True))
    ends[say("Score")] = [plan.score for plan in plans]

    def under_objectives(label: str, cells: Sequence[float]) -> list[Any]:
        return [label, *(each for cell in cells for each in (cell, *[None] * len(steps))), *[None] * len(ends)]

    signs = np.array([one.sign for one in metrics])
    rows = [
        under_objectives(say("Best"), (signs * (signs * values).min(axis=0)).tolist()),
        under_objectives(say("Worst"), (signs * (signs * values).max(axis=0)).tolist()),
        *(under_objectives(label, [Amount(each, _FINE) for each in cells]) for label, cells in totals.items()),
    ]
    strong = range(len(rows))
    of_plans = np.stack([values, *steps.values()], axis=2).reshape(len(plans), -1)
    rows += [
        [plan.rank, *row] for plan, row in zip(plans, np.column_stack([of_plans, *ends.values()]).tolist(), strict=True)
    ]
    columns = [replace(column("", "Rank"), is_label=True)]
    columns += [each for one in metrics for each in (one, *(replace(_FINE, label=step) for step in steps))]
    return table([*columns, *(replace(_FINE, label=end) for end in ends)], rows, strong)
