"""A report as a workbook: its findings and charts first, then a sheet for each table."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from evplanner.export.charts import XY_KINDS, Cells, axis_around, new_chart
from evplanner.export.language import ENGLISH, Language
from evplanner.export.page import Page
from evplanner.export.sheet_writer import INK, Column, metric_format, new_workbook, write_table
from evplanner.files.saving import check_writable
from evplanner.messages import msg
from evplanner.report import Chart, Report, Section
from evplanner.schema.metrics import Metric
from evplanner.version import VERSION


def export_report(report: Report, path: Path, language: Language = ENGLISH) -> list[str]:
    """Write the report to an xlsx file, whole or not at all. Returns a note if the old file is kept beside it."""
    check_writable(path)
    report = _translated(report, language.say)
    notes: list[str] = []
    with new_workbook(path, notes) as workbook:
        page = Page(workbook, language.sheet("Summary"), (48, 48), one_page=False)
        page.paragraph(report.title, size=16, bold=True, font_color=INK)
        for finding in report.findings:
            page.paragraph(finding)
        for note in [*report.notes, language.say(msg("Made by evplanner {0}.", VERSION))]:
            page.paragraph(note, size=9, font_color="#666666")
        for section in report.sections:
            columns = [_column(section, metric, report.currency) for metric in section.columns]
            sheet = write_table(workbook, section.title, columns, section.shown_rows())
            for chart in section.charts:
                if _figures(section, chart.y):
                    page.chart(section_chart(workbook, sheet, report, section, chart))
    return notes


def _column(section: Section, metric: Metric, currency: str) -> Column:
    number_format = None if section.holds_text(metric.name) else metric_format(metric)
    # The report is translated already, and ENGLISH leaves texts as they are.
    help = ENGLISH.explained(metric.label, metric.unit, metric.help, currency) if metric.unit or metric.help else ""
    return Column(metric.label, number_format, help)


def _translated(report: Report, say: Callable[[str], str]) -> Report:
    def column(one: Metric) -> Metric:
        return replace(one, label=say(one.label), help=say(one.help), unit=one.unit if one.is_share else say(one.unit))

    def section(one: Section) -> Section:
        charts = [replace(chart, title=say(chart.title)) for chart in one.charts]
        return replace(one, title=say(one.title), columns=list(map(column, one.columns)), charts=charts)

    return replace(
        report,
        title=say(report.title),
        sections=list(map(section, report.sections)),
        findings=list(map(say, report.findings)),
        notes=list(map(say, report.notes)),
    )


def _figures(section: Section, names: tuple[str, ...]) -> list[float]:
    values = (value for name in names for value in section.shown(name))
    return [value for value in values if isinstance(value, int | float) and math.isfinite(value)]


def section_chart(workbook: Workbook, sheet: Any, report: Report, section: Section, chart: Chart) -> Any:
    """A chart of the section's table, which stands on `sheet`. It is not yet placed."""

    def axis(names: tuple[str, ...]) -> dict[str, Any]:
        ends = axis_around(_figures(section, names)) if chart.kind in XY_KINDS else {}
        if chart.kind == "tornado" and names == chart.y:
            ends = {**axis_around([chart.base, *_figures(section, names)]), "crossing": chart.base}
        return {
            "name": report.axis_title(section, names),
            "num_format": metric_format(section.column(names[0])),
            **ends,
        }

    def cells(name: str, rows: range) -> Cells:
        return Cells(
            sheet.get_name(), section.names.index(name), rows.start, section.shown(name)[rows.start : rows.stop]
        )

    series = [(one.name, cells(chart.x, one.rows), cells(one.y, one.rows)) for one in section.series(chart)]
    return new_chart(workbook, chart.kind, chart.title, series, axis((chart.x,)), axis(chart.y))
