"""Each step from the objectives to the score, for a reader with a calculator."""

from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.export.language import Language
from evplanner.export.page import Page
from evplanner.export.sheet_writer import HEADER, INK, metric_format
from evplanner.outcome import Outcome
from evplanner.schema.metrics import METRICS
from evplanner.scoring.ranking import entropies, entropy_terms, topsis_distances

_FINE = "0.0000"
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


def write_scoring(workbook: Workbook, outcome: Outcome, language: Language) -> None:
    say, metrics = language.say, [METRICS[name] for name in outcome.study.settings.objectives]
    plans = [plan for plan in outcome.plans if np.isfinite([plan.metrics[one.name] for one in metrics]).all()]
    if len(plans) < 2:
        return
    values = np.array([[plan.metrics[one.name] for one in metrics] for plan in plans])
    scaled, weights = np.array([plan.scaled for plan in plans]), np.array(list(outcome.weights.values()))
    by_entropy, is_topsis = not outcome.own_weights, outcome.method == "topsis"
    steps = {"z": scaled}
    if by_entropy:
        steps |= {"p": scaled / scaled.sum(axis=0), "−p ln p": entropy_terms(scaled)}
    steps["w z"] = scaled * weights
    last = dict(zip(("d⁺", "d⁻"), topsis_distances(scaled, weights), strict=True)) if is_topsis else {}

    widths = (18, *(18, *[11] * len(steps)) * len(metrics), *[11] * (len(last) + 1))
    page = Page(workbook, language.sheet("Scoring"), widths, one_page=False, landscape=True)
    page.paragraph(say("From the figures to the score"), size=14, bold=True, font_color=INK)
    for text in (_SCALING, _ENTROPY if by_entropy else _OWN, _TOPSIS if is_topsis else _SUM):
        page.paragraph(say(text))

    def across(
        first: tuple[Any, str], groups: list[list[tuple[Any, str]]], *tail: tuple[Any, str], **style: Any
    ) -> None:
        page.line(first, *(cell for group in groups for cell in group), *tail, **style)

    def of_each(label: str, figures: Any, form: str = "") -> None:
        padding = [(None, "")] * len(steps)
        across(
            (label, ""),
            [[(figure, form or metric_format(one)), *padding] for figure, one in zip(figures, metrics, strict=True)],
        )

    page.line()
    headings = [[(say(one.label), ""), *[("", "")] * len(steps)] for one in metrics]
    across((say("Objective"), ""), headings, *[("", "")] * (len(last) + 1), **HEADER)
    signs = np.array([one.sign for one in metrics])
    of_each(say("Best"), signs * (signs * values).min(axis=0))
    of_each(say("Worst"), signs * (signs * values).max(axis=0))
    if by_entropy:
        of_each("Σz", scaled.sum(axis=0), _FINE)
        of_each("Σ(−p ln p)", entropy_terms(scaled).sum(axis=0), _FINE)
        of_each(f"e (n = {len(plans)})", entropies(scaled), _FINE)
    of_each(f"{say('Weight')} w", weights, _FINE)
    page.line()
    headings = [[(text, "") for text in (say(one.label), *steps)] for one in metrics]
    across((say("Rank"), ""), headings, *((text, "") for text in (*last, say("Score"))), **HEADER)
    for row, plan in enumerate(plans):
        groups = [
            [(values[row, at], metric_format(one)), *((step[row, at], _FINE) for step in steps.values())]
            for at, one in enumerate(metrics)
        ]
        across((plan.rank, ""), groups, *((each[row], _FINE) for each in last.values()), (plan.score, _FINE))
