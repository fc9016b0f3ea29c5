"""The first sheet of an export: the recommended plan, and how far to trust it."""

import math
from typing import Any

from xlsxwriter import Workbook

from evplanner.export.sheet_writer import HEADER, INK, PERCENT, metric_format, write_cell
from evplanner.outcome import Outcome
from evplanner.schema.metrics import FIGURES, METRICS
from evplanner.scoring.returns import BASIS
from evplanner.version import VERSION
from evplanner.wording import counted, figure, listing

_WIDTHS = (30, 20, 16, 30)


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


class _Page:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook, self._sheet, self._row = workbook, workbook.add_worksheet("Summary"), 0
        for column, width in enumerate(_WIDTHS):
            self._sheet.set_column(column, column, width)
        self._sheet.hide_gridlines(2)
        self._sheet.fit_to_pages(1, 1)

    def line(self, *cells: tuple[Any, str], **style: Any) -> None:
        """Each cell is a value and its number format. Labels and figures take turns across the page."""
        for column, (value, number_format) in enumerate(cells):
            placing = {"align": "right"} if column % 2 else {"align": "left", "indent": column // 2}
            look = self._workbook.add_format(placing | style | {"num_format": number_format or "General"})
            write_cell(self._sheet, self._row, column, value, look)
        self._row += 1

    def heading(self, *texts: str) -> None:
        self.line()
        self.line(*((text, "") for text in [*texts, "", "", ""][: len(_WIDTHS)]), **HEADER)

    def paragraph(self, text: str, size: int = 11, **style: Any) -> None:
        look = self._workbook.add_format({"text_wrap": True, "valign": "top", "font_size": size, **style})
        self._sheet.set_row(self._row, (size + 4) * math.ceil(len(text) * size / 11 / sum(_WIDTHS)) + 2)
        self._sheet.merge_range(self._row, 0, self._row, len(_WIDTHS) - 1, "", look)
        write_cell(self._sheet, self._row, 0, text, look)
        self._row += 1


def write_summary(workbook: Workbook, outcome: Outcome, notes: list[str]) -> None:
    page, study, best = _Page(workbook), outcome.study, outcome.plans[0]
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
    run = f", solver {outcome.solver}, seed {outcome.seed}, {outcome.seconds:.1f} s" if outcome.solver else ""
    page.paragraph(
        f"Made by evplanner {VERSION}{run}{', stopped early' * outcome.stopped}.", size=9, font_color="#666666"
    )
