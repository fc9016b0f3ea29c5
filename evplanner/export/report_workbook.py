"""An analysis's report as a workbook: its findings and charts first, then a sheet for each table."""

from dataclasses import replace
from pathlib import Path

from evplanner.export.charts import ChartFigures
from evplanner.export.document import NOTE, PART_TITLE, Block, Figure, Part, Text
from evplanner.export.language import ENGLISH, Language
from evplanner.export.page_sheets import write_part
from evplanner.export.sheet_writer import Printing, new_sheet, new_workbook, write_table
from evplanner.files.saving import check_writable
from evplanner.report import Report
from evplanner.version import VERSION


def export_report(report: Report, path: Path, language: Language = ENGLISH) -> list[str]:
    """Write the report to an xlsx file, whole or not at all. Returns a note if the old file is kept beside it."""
    check_writable(path)
    say = language.say
    blocks: list[Block] = [Text(say(report.title), PART_TITLE), *(Text(say(each)) for each in report.findings)]
    blocks += [Text(note, NOTE) for note in (*map(say, report.notes), language.fill("Made by evplanner {0}.", VERSION))]
    blocks += [Figure(each, chart) for each in report.sections for chart in each.charts if each.figures(chart.y)]
    notes: list[str] = []
    with new_workbook(path, notes, Printing(language=language, currency=report.currency)) as workbook:
        summary = new_sheet(workbook, language.sheet("Summary"), is_landscape=False)
        figures = ChartFigures(language.sheet("Charts"))
        for section in report.sections:
            columns = [replace(each, name=say(each.label)) for each in section.columns]
            sheet = write_table(workbook, say(section.title), columns, section.shown_rows())
            figures.sheets[section.name] = sheet.get_name()
        write_part(workbook, Part("Summary", blocks), figures, sheet=summary)
    return notes
