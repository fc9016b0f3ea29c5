"""The exported workbook: the report, the results, the study as it was solved, and then how the results came about."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.advice.limit_cost import LIMIT_COST_BASIS
from evplanner.advice.needs import NEEDS_BASIS
from evplanner.advice.next_sites import MOST_PAIRS, next_sites
from evplanner.export import sheet_writer as writer
from evplanner.export.advice_sections import next_sites_section, sensitivity_section
from evplanner.export.charts import ChartFigures, excel_chart
from evplanner.export.city_sections import districts_section, limit_costs_section, substations_section
from evplanner.export.language import ENGLISH, Language
from evplanner.export.page_sheets import write_part
from evplanner.export.plan_report.compose import report_on
from evplanner.export.plan_tables import StationRows, by_year, trip_columns, trip_rows, year_columns
from evplanner.export.run_record import write_option_settings, write_run
from evplanner.export.scoring_sheet import scoring_part
from evplanner.export.sheet_writer import as_typed, write_table
from evplanner.export.study_sheets import write_study_sheets
from evplanner.export.summary import summary_part
from evplanner.export.use_sections import needs_section, use_sections
from evplanner.export.year_sections import CASH_FLOW_BASIS, year_sections
from evplanner.files.older_copy import Stamp
from evplanner.files.saving import check_writable
from evplanner.messages import joined, msg, sentences
from evplanner.model.study import Study
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Section, column
from evplanner.schema.metrics import RETURNS, Metric
from evplanner.schema.reporting import USUAL_REPORT, ReportOptions
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import basis_of_returns
from evplanner.scoring.stations import through_the_day

_MOST_PAIRS_IN_PASSING = 2_000_000
"""Without choice, sites are ranked only where that adds about a second to the export."""
_BASES = {"net": CASH_FLOW_BASIS, "estimate": LIMIT_COST_BASIS, "sockets": NEEDS_BASIS}
"""How a table was worked out, by the column on whose header that is said."""
_CHART_PX = {"width": 800, "height": 360}


def export_workbook(outcome: Outcome, path: str | Path) -> list[str]:
    """Write a report on the first plan, all the plans, and the study as it was solved, to an Excel workbook in English.

    The file is written whole or not at all. `open_study` and `read_plan` can read it again. If a file of
    that name holds something that the new one lacks, it is kept beside it, with "(old)" in its name.

    Args:
        outcome: The plans to write, with their study, as `solve` returns them.
        path: The file to write or replace. Its name must end in .xlsx, and its folder must exist.

    Returns:
        A sentence for each thing that was left out, such as assignments beyond a sheet's last row, and for an
        old file that was kept. Usually none.

    Raises:
        InputError: The outcome has no plan, the file cannot be written, or a table has more rows than Excel holds.
    """
    return export_in(ENGLISH, outcome, Path(path))


def export_in(
    language: Language,
    outcome: Outcome,
    path: Path,
    options: ReportOptions = USUAL_REPORT,
    edited_from: Stamp | None = None,
) -> list[str]:
    """As `export_workbook`, in this language, and with the report on the plan that `options` name.

    If they name a district, the workbook has that district's page alone.
    """
    report = report_on(outcome, options._replace(district_pages=bool(options.district_pages)), language)
    check_writable(path)
    notes: list[str] = []
    printing = writer.Printing(report.paper, language, report.currency, is_brief=True)
    with writer.new_workbook(path, notes, printing, edited_from) as workbook:
        figures = ChartFigures(language.sheet("Charts"))
        for part in report.parts:
            notes += write_part(workbook, part, figures, report.footer)
        if not options.district:
            _write_results(workbook, outcome, options, figures, notes)
        figures.write(workbook)
    return notes


def _write_results(
    workbook: Workbook, outcome: Outcome, options: ReportOptions, figures: ChartFigures, notes: list[str]
) -> None:
    language = workbook.printing.language
    study = outcome.study
    plans = outcome.every_plan
    chosen = plans[options.rank - 1]
    assigned = plans[: writer.MOST_ROWS // (len(study.demand) * len(study.each_year))]
    if len(assigned) < len(plans):
        notes.append(msg("Assignments lists the first {0} plans only: a sheet holds no more rows.", len(assigned)))
    rank = column(language.name("rank"), "")
    write_part(workbook, summary_part(outcome, chosen, notes, language), figures)
    _write_ranking(workbook, outcome, rank, language)
    _write_stations(workbook, outcome, chosen, rank, language)
    _write_assignments(workbook, study, assigned, rank, language)
    write_study_sheets(workbook, study.tables.values(), language)
    for section in _sections(outcome, chosen, language):
        _write_section(workbook, section, figures)
    on_next_sites = _write_next_sites(workbook, chosen, figures)
    if scoring := scoring_part(outcome, language):
        write_part(workbook, scoring, figures)
    write_option_settings(workbook, outcome, language)
    write_run(workbook, outcome, options, [*notes, on_next_sites], language)


def _write_ranking(workbook: Workbook, outcome: Outcome, rank: Metric, language: Language) -> None:
    settings = outcome.study.settings
    plans = outcome.every_plan
    say = language.say
    metrics = list(dict.fromkeys([*settings.objectives, *plans[0].metrics]))
    changed = [name for name in metrics if any(name in plan.returns.change for plan in plans)]

    def of_metric(name: str, more: str = "", ending: str = "") -> Metric:
        metric = settings.metric(name)
        return replace(metric, name=language.name(name, metric.label) + ending, help=sentences(metric.help, more))

    ending = language.name("_change", " (change)")
    columns = [
        rank,
        column(language.name("score", "Score"), "", "", "1 is best. Scoring shows each step.", 3),
        *map(of_metric, metrics),
        *(of_metric(name, basis_of_returns(outcome.study)) for name in RETURNS),
        *(of_metric(name, "Less that of building nothing.", ending) for name in changed),
        as_typed(language.name("broken_limits", "Broken limits")),
        as_typed(language.name("warnings", "Warnings")),
    ]
    has_names = any(plan.evaluation.name for plan in plans)
    columns += [as_typed(language.name("name"))] * has_names

    def row(plan: RankedPlan) -> list[Any]:
        figures = (settings.metric(name).shown(plan.figures[name]) for name in (*metrics, *RETURNS))
        return [
            plan.rank,
            say("your own") if plan.is_own else plan.score,
            *(say(value) if isinstance(value, str) else value for value in figures),
            *(settings.metric(name).shown(plan.returns.change.get(name)) for name in changed),
            say(joined((violation.message for violation in plan.evaluation.violations), " ")) or None,
            say(joined(plan.warnings, " ")) or None,
            *[plan.evaluation.name or None] * has_names,
        ]

    write_table(workbook, language.sheet("Ranking"), columns, map(row, plans), frozen_columns=2)


def _write_stations(workbook: Workbook, outcome: Outcome, chosen: RankedPlan, rank: Metric, language: Language) -> None:
    stations = StationRows(outcome.study, language)
    by_hour = [
        column(f"{language.name(name, label)}_{hour:02}h", "", decimals=1)
        for name, label in (("arrivals", "Arrivals"), ("wait_minutes", "Wait in minutes"))
        for hour in range(24)
    ]

    def rows(year: Evaluation) -> Iterator[list[Any]]:
        hourly = np.hstack(through_the_day(year)).tolist()
        return ([*row, *hours] for row, hours in zip(stations.rows(year), hourly, strict=True))

    leading = [rank, *year_columns(outcome.study, language)]
    every_row = ([plan.rank, *row] for plan in outcome.every_plan for row in by_year(plan.evaluation, rows))
    columns = [*leading, *stations.columns, *by_hour]
    counts = [sum(len(year.plan.stations) for year in plan.evaluation.each_year) for plan in outcome.every_plan]
    printed = range(sum(counts[: chosen.rank - 1]), sum(counts[: chosen.rank]))
    write_table(workbook, language.sheet("Stations"), columns, every_row, len(leading) + 1, printed)


def _write_assignments(
    workbook: Workbook, study: Study, plans: Sequence[RankedPlan], rank: Metric, language: Language
) -> None:
    unit = study.settings.length_unit
    leading = [rank, *year_columns(study, language)]
    rows = ([plan.rank, *row] for plan in plans for row in by_year(plan.evaluation, partial(trip_rows, unit=unit)))
    columns = [*leading, *trip_columns(study, language, unit)]
    write_table(workbook, language.sheet("Assignments"), columns, rows, frozen_columns=len(leading) + 1)


def _sections(outcome: Outcome, best: RankedPlan, language: Language) -> Iterator[Section]:
    """Those of the plan's tables that have rows, with their columns under their headers."""
    sections = [
        *year_sections(best.evaluation, best.returns, language),
        *use_sections(best.evaluation, language),
        needs_section(outcome.needs, language),
        districts_section(best.evaluation),
        substations_section(best.evaluation),
        limit_costs_section(outcome.study, outcome.limit_costs, language),
        sensitivity_section(best.sensitivity, language),
    ]
    return (each for each in sections if each.rows)


def _write_section(workbook: Workbook, section: Section, figures: ChartFigures, note: str = "") -> None:
    """With its charts under the table. `note` is the comment on a column of ranks."""
    language = workbook.printing.language
    helps = _BASES | {"rank": note}
    columns = [
        replace(
            each,
            name=language.say(each.label) if section.name == "sensitivity" else language.name(each.name, each.label),
            help=helps.get(each.name, each.help),
        )
        for each in section.columns
    ]
    sheet = write_table(workbook, language.sheet(section.title), columns, section.shown_rows(), 1 + bool(note))
    figures.sheets[section.name] = sheet.get_name()
    for chart in section.charts:
        drawn = excel_chart(workbook, figures, section, chart)
        drawn.set_size(_CHART_PX)
        sheet.insert_chart(len(section.rows) + 2, 0, drawn)


def _write_next_sites(workbook: Workbook, plan: RankedPlan, figures: ChartFigures) -> str:
    """Returns how the sites are ranked, or why there is no such sheet."""
    study = plan.evaluation.study
    sites = next_sites(plan.evaluation, MOST_PAIRS if study.by_choice else _MOST_PAIRS_IN_PASSING)
    section = next_sites_section(study, sites, workbook.printing.language)
    if section.rows:
        _write_section(workbook, replace(section, title="Next sites"), figures, sites.note)
    return msg("Next sites: {0}", sites.note)
