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
from evplanner.export.charts import ChartFigures
from evplanner.export.city_sections import districts_section, limit_costs_section, substations_section
from evplanner.export.language import ENGLISH, Language
from evplanner.export.plan_charts import front_chart
from evplanner.export.plan_report.compose import report_on
from evplanner.export.plan_report.sheets import write_report
from evplanner.export.plan_tables import StationRows, by_year, trip_columns, trip_rows, year_columns
from evplanner.export.report_workbook import section_chart
from evplanner.export.run_record import write_run
from evplanner.export.scoring_sheet import write_scoring
from evplanner.export.sheet_writer import Column, metric_format, with_unit, write_table
from evplanner.export.study_sheets import write_study_sheets
from evplanner.export.summary import write_summary
from evplanner.export.use_sections import needs_section, use_sections
from evplanner.export.year_sections import CASH_FLOW_BASIS, year_sections
from evplanner.files.older_copy import Stamp
from evplanner.files.saving import check_writable
from evplanner.messages import joined, msg
from evplanner.model.study import Study
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Report, Section
from evplanner.schema.metrics import RETURNS
from evplanner.schema.reporting import USUAL_REPORT, ReportOptions
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import basis_of_returns
from evplanner.scoring.stations import through_the_day

_MOST_PAIRS_IN_PASSING = 2_000_000
"""Without choice, sites are ranked only where that adds about a second to the export."""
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
    """As `export_workbook`, in this language, and with the report on the plan that `options` name."""
    report = report_on(outcome, options, language)
    check_writable(path)
    study = outcome.study
    plans = outcome.every_plan
    chosen = plans[options.rank - 1]
    assigned = plans[: writer.MOST_ROWS // (len(study.demand) * len(study.each_year))]
    notes = []
    if len(assigned) < len(plans):
        notes.append(msg("Assignments lists the first {0} plans only: a sheet holds no more rows.", len(assigned)))
    rank = Column(language.name("rank"), writer.WHOLE)
    with writer.new_workbook(
        path, notes, writer.Printing(report.paper, language, is_brief=True), edited_from
    ) as workbook:
        figures = ChartFigures(language.sheet("Charts"))
        notes += write_report(workbook, report, figures, language)
        write_summary(
            workbook, outcome, chosen, front_chart(workbook, figures, outcome, chosen, language), notes, language
        )
        _write_ranking(workbook, outcome, rank, language)
        _write_stations(workbook, outcome, chosen, rank, language)
        _write_assignments(workbook, study, assigned, rank, language)
        write_study_sheets(workbook, study.tables.values(), study.settings.currency, language)
        _write_years_and_city(workbook, outcome, chosen, language)
        _write_sensitivity(workbook, chosen, language)
        on_next_sites = _write_next_sites(workbook, chosen, language)
        if len(outcome.plans) > 1:
            write_scoring(workbook, outcome, language)
        write_run(workbook, outcome, options, [*notes, on_next_sites], language)
        figures.write(workbook)
    return notes


def _write_ranking(workbook: Workbook, outcome: Outcome, rank: Column, language: Language) -> None:
    settings = outcome.study.settings
    plans = outcome.every_plan
    say = language.say
    metrics = list(dict.fromkeys([*settings.objectives, *plans[0].metrics]))
    changed = [name for name in metrics if any(name in plan.returns.change for plan in plans)]

    def column(name: str, more: str = "", is_change: bool = False) -> Column:
        metric = settings.metric(name)
        help = f"{language.explained(metric.label, metric.unit, metric.help, settings.currency)} {say(more)}".strip()
        header = language.name(name, metric.label)
        if is_change:
            header += language.name("_change", " (change)")
        return Column(header, with_unit(metric_format(metric), language.unit(metric.unit, settings.currency)), help)

    columns = [
        rank,
        Column(language.name("score", "Score"), writer.THREE_DECIMALS, say("1 is best. Scoring shows each step.")),
        *map(column, metrics),
        *(column(name, basis_of_returns(outcome.study)) for name in RETURNS),
        *(column(name, "Less that of building nothing.", is_change=True) for name in changed),
        Column(language.name("broken_limits", "Broken limits")),
        Column(language.name("warnings", "Warnings")),
    ]
    has_names = any(plan.evaluation.name for plan in plans)
    columns += [Column(language.name("name"))] * has_names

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


def _write_stations(workbook: Workbook, outcome: Outcome, chosen: RankedPlan, rank: Column, language: Language) -> None:
    stations = StationRows(outcome.study, language)
    by_hour = [
        Column(f"{language.name(name, label)}_{hour:02}h", writer.ONE_DECIMAL)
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
    workbook: Workbook, study: Study, plans: Sequence[RankedPlan], rank: Column, language: Language
) -> None:
    unit = study.settings.length_unit
    leading = [rank, *year_columns(study, language)]
    rows = ([plan.rank, *row] for plan in plans for row in by_year(plan.evaluation, partial(trip_rows, unit=unit)))
    columns = [*leading, *trip_columns(study, language, unit)]
    write_table(workbook, language.sheet("Assignments"), columns, rows, frozen_columns=len(leading) + 1)


def _write_years_and_city(workbook: Workbook, outcome: Outcome, best: RankedPlan, language: Language) -> None:
    """Those of the tables that have rows."""
    study = outcome.study
    sections = [
        *year_sections(best.evaluation, best.returns, language),
        *use_sections(best.evaluation, language),
        needs_section(outcome.needs, language),
        districts_section(best.evaluation),
        substations_section(best.evaluation),
        limit_costs_section(study, outcome.limit_costs, language),
    ]
    helps = {"net": CASH_FLOW_BASIS, "estimate": LIMIT_COST_BASIS, "sockets": NEEDS_BASIS}
    for section in (each for each in sections if each.rows):
        _write_section(workbook, section, _columns(section, study.settings.currency, language, helps), study, language)


def _write_section(
    workbook: Workbook, section: Section, columns: Sequence[Column], study: Study, language: Language
) -> None:
    """With its chart under the table."""
    sheet = write_table(workbook, language.sheet(section.title), columns, section.shown_rows())
    for chart in section.charts:
        labelled = replace(section, columns=[replace(each, label=language.say(each.label)) for each in section.columns])
        drawn = section_chart(workbook, sheet, Report("", study.settings.currency, [], []), labelled, chart)
        drawn.set_size(_CHART_PX)
        sheet.insert_chart(len(section.rows) + 2, 0, drawn)


def _write_next_sites(workbook: Workbook, plan: RankedPlan, language: Language) -> str:
    """Returns how the sites are ranked, or why there is no such sheet."""
    study = plan.evaluation.study
    currency = study.settings.currency
    sites = next_sites(plan.evaluation, MOST_PAIRS if study.by_choice else _MOST_PAIRS_IN_PASSING)
    section = next_sites_section(study, sites, language)
    if section.rows:
        columns = _columns(section, currency, language, {"rank": sites.note})
        write_table(workbook, language.sheet("Next sites"), columns, section.shown_rows(), frozen_columns=2)
    return msg("Next sites: {0}", sites.note)


def _write_sensitivity(workbook: Workbook, plan: RankedPlan, language: Language) -> None:
    study = plan.evaluation.study
    currency = study.settings.currency
    section = sensitivity_section(plan.sensitivity, language)
    if section.rows:
        named = zip(_columns(section, currency, language), section.columns, strict=True)
        columns = [replace(column, header=language.say(each.label)) for column, each in named]
        _write_section(workbook, section, columns, study, language)


def _columns(section: Section, currency: str, language: Language, helps: dict[str, str] | None = None) -> list[Column]:
    """`helps` replaces the help of the columns that it names."""
    return [
        Column(
            language.name(each.name, each.label),
            None
            if section.holds_text(each.name)
            else with_unit(metric_format(each), language.unit(each.unit, currency)),
            language.explained(each.label, each.unit, (helps or {}).get(each.name, each.help), currency),
        )
        for each in section.columns
    ]
