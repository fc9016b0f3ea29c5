"""The first sheet of an export: the recommended plan, and how far to trust it."""

import math
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.properties import PageSetupProperties

from evplanner.export.sheet_writer import INK, PERCENT, header_cell, make_cell, metric_format
from evplanner.outcome import Outcome
from evplanner.schema.metrics import METRICS, RETURNS
from evplanner.scoring.returns import BASIS
from evplanner.version import VERSION
from evplanner.wording import counted, listing

_WIDTHS = {"A": 30, "B": 20, "C": 16, "D": 30}


def headline(outcome: Outcome) -> str:
    best, currency = outcome.plans[0], outcome.study.settings.currency
    metrics = best.metrics
    return (
        f"Plan 1 of {len(outcome.plans)}: {counted(metrics['stations'], 'station')} for an investment of "
        f"{metrics['investment']:,.0f} {currency}. The mean trip, in km, is "
        f"{METRICS['mean_distance'].text(metrics['mean_distance'])}, and the mean wait, in minutes, is "
        f"{METRICS['mean_wait'].text(metrics['mean_wait'])}."
    )


def ranking_basis(outcome: Outcome) -> str:
    weights = listing([f"{METRICS[name].label.lower()} {weight:.1%}" for name, weight in outcome.weights.items()])
    whose = "your own weights" if outcome.own_weights else "entropy weights"
    return f"Ranked by {'TOPSIS with ' if outcome.method == 'topsis' else ''}{whose}: {weights}."


class _Page:
    def __init__(self, sheet: Any) -> None:
        self.sheet, self._rows = sheet, 0

    def row(self, *cells: Any) -> None:
        self.sheet.append(list(cells))
        self._rows += 1

    def heading(self, *texts: str) -> None:
        self.row()
        padded = zip([*texts, "", "", ""], ("left", "right", "left", "right"), strict=False)
        self.row(*(header_cell(self.sheet, text, horizontal=side, indent=0) for text, side in padded))

    def paragraph(self, text: str, size: int = 11, **font: Any) -> None:
        number = self._rows + 1
        lines = math.ceil(len(text) * size / 11 / sum(_WIDTHS.values()))
        self.sheet.merged_cells.add(f"A{number}:D{number}")
        self.sheet.row_dimensions[number].height = (size + 4) * lines + 2
        wrapped = Alignment(wrap_text=True, vertical="top")
        self.row(make_cell(self.sheet, text, alignment=wrapped, font=Font(name="Calibri", size=size, **font)))


def write_summary(workbook: Workbook, outcome: Outcome, notes: list[str]) -> None:
    sheet = workbook.create_sheet("Summary")
    for letter, width in _WIDTHS.items():
        sheet.column_dimensions[letter].width = width
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page, study, best = _Page(sheet), outcome.study, outcome.plans[0]
    page.paragraph(f"Charging plan: {study.name}", size=16, bold=True, color=INK)
    page.paragraph(headline(outcome), bold=True)
    if outcome.solver:
        page.paragraph(outcome.proof)
    for violation in best.evaluation.violations:
        page.paragraph(f"The plan breaks {violation.limit}. {violation.message}", bold=True, color="B00020")

    page.heading("Plan 1", "Value", " Unit", "Change from building nothing")
    for name, value in (best.metrics | best.returns.figures).items():
        metric = (METRICS | RETURNS)[name]
        shown, form = "never" if name == "payback_years" and math.isinf(value) else value, metric_format(metric)
        figure = make_cell(sheet, shown, form, alignment=Alignment(horizontal="right"))
        change = make_cell(sheet, best.returns.change.get(name), f"+{form};-{form};{form}")
        page.row(metric.label, figure, make_cell(sheet, " " + metric.unit_in(study.settings.currency)), change)
    page.paragraph(BASIS, size=9, italic=True)

    page.heading("Ranking", "Weight")
    for name, weight in outcome.weights.items():
        page.row(METRICS[name].label, make_cell(sheet, weight, PERCENT), " more is better" if METRICS[name].maximise else " less is better")
    page.paragraph(ranking_basis(outcome), size=9, italic=True)

    for title, lines in (
        ("Warnings", [*study.warnings, *best.warnings]),
        ("What was assumed", [*study.notes, *outcome.notes, *notes]),
    ):
        if lines:
            page.heading(title)
        for line in lines:
            page.paragraph(line, size=9)
    page.row()
    run = f", solver {outcome.solver}, seed {outcome.seed}, {outcome.seconds:.1f} s" if outcome.solver else ""
    page.paragraph(f"Made by evplanner {VERSION}{run}{', stopped early' * outcome.stopped}.", size=9, color="666666")
