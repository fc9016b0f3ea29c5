"""The first sheet of an export: the recommended plan, and how far to trust it."""

import math

from xlsxwriter import Workbook

from evplanner.export.page import Page
from evplanner.export.sheet_writer import INK, PERCENT, metric_format
from evplanner.outcome import Outcome
from evplanner.schema.metrics import FIGURES, METRICS
from evplanner.scoring.returns import BASIS
from evplanner.version import VERSION
from evplanner.wording import counted, figure, listing


def _headline(outcome: Outcome) -> str:
    metrics, currency = outcome.plans[0].metrics, outcome.study.settings.currency
    which = f"The first of {counted(len(outcome.plans), 'ranked plan')}" if outcome.solver else "The plan"
    text = f"{which} has {counted(metrics['stations'], 'station')} and invests {metrics['investment']:,.0f} {currency}."
    if math.isfinite(metrics["mean_distance"] + metrics["mean_wait"]):
        km, minutes = figure(metrics["mean_distance"]), metrics["mean_wait"]
        text += f" On average, drivers go {km} km and wait {minutes:.1f} minutes."
    return text


def ranking_basis(outcome: Outcome) -> str:
    weights = listing([f"{METRICS[name].label.lower()} {weight:.1%}" for name, weight in outcome.weights.items()])
    whose = "your own weights" if outcome.own_weights else "entropy weights"
    return f"Ranked by {'TOPSIS with ' if outcome.method == 'topsis' else ''}{whose}: {weights}."


def write_summary(workbook: Workbook, outcome: Outcome, notes: list[str]) -> None:
    page, study, best = Page(workbook), outcome.study, outcome.plans[0]
    page.paragraph(f"Charging plan: {study.name}", size=16, bold=True, font_color=INK)
    page.paragraph(_headline(outcome), bold=True)
    if outcome.solver:
        page.paragraph(outcome.proof)
    for violation in best.evaluation.violations:
        page.paragraph(f"The plan breaks {violation.limit}. {violation.message}", bold=True, font_color="#B00020")

    page.heading("Plan 1", "Value", "Unit", "Change from building nothing")
    for name, value in best.figures.items():
        form, unit = metric_format(FIGURES[name]), FIGURES[name].unit_in(study.settings.currency)
        change = best.returns.change.get(name), f"+{form};-{form};{form}"
        page.line((FIGURES[name].label, ""), (value, form), (unit or None, ""), change)
    page.paragraph(BASIS, size=9, italic=True)

    page.heading("Ranking", "Weight")
    for name, weight in outcome.weights.items():
        better = "more is better" if METRICS[name].maximise else "less is better"
        page.line((METRICS[name].label, ""), (weight, PERCENT), (better, ""))
    page.paragraph(ranking_basis(outcome), size=9, italic=True)

    for title, lines in (
        ("Warnings", [*study.warnings, *best.warnings]),
        ("What was assumed", [*study.notes, *outcome.notes, *notes]),
    ):
        if lines:
            page.heading(title)
        for line in lines:
            page.paragraph(line, size=9)
    page.line()
    run = (
        f", solver {outcome.solver}, seed {outcome.seed}, {outcome.budget}, {outcome.seconds:.1f} s"
        if outcome.solver
        else ""
    )
    page.paragraph(
        f"Made by evplanner {VERSION}{run}{', stopped early' * outcome.stopped}.", size=9, font_color="#666666"
    )
