"""A plan's districts and substations, and what limits cost, as tables for the window, JSON and the workbook alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.advice.limit_cost import LimitCost
from evplanner.arrays import Floats
from evplanner.export.language import ENGLISH, Language
from evplanner.export.year_sections import NEW_KW, YEAR
from evplanner.model.study import Study
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS, Metric
from evplanner.scoring.city_figures import district_figures, substation_figures
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.traffic import Traffic

_LIMITS = ("min_coverage", "stations_min", "stations_max", "budget", "spare_kw", "kw_left", "share_used")
"""These columns are left out where no row has the limit."""
_COLUMNS = {
    each.name: each
    for each in (
        column("visits_a_day", "Visits", "a day", "All that its vehicles make."),
        column("min_coverage", "Coverage target", "share"),
        column("stations", "Stations", help="Ours, existing ones included."),
        column("stations_min", "Fewest stations"),
        column("stations_max", "Most stations"),
        NEW_KW,
        column("budget", "Budget", "money"),
        column("spare_kw", "Spare power", "kW"),
        column("kw_left", "Left", "kW"),
        column("share_used", "Used", "share", "Of its spare power."),
    )
}


def _table(
    evaluation: Evaluation, title: Metric, names: Sequence[str], figures_of: Callable[[Traffic], Mapping[str, Floats]]
) -> tuple[list[Metric], list[list[Any]]]:
    """A row for each name; or, over years, for each year and name."""
    study = evaluation.study
    yearly = [figures_of(each.traffic) for each in evaluation.each_year]
    shown = list(yearly[-1])
    columns = [title, *(_COLUMNS.get(name) or study.settings.metric(name) for name in shown)]
    rows = []
    for at, figures in enumerate(yearly):
        cells = np.column_stack([figures[name] for name in shown])
        when = [study.years[at].year] if study.years else []
        known = np.where(np.isnan(cells), np.array(None), cells).tolist()
        rows += [[*when, name, *row] for name, row in zip(names, known, strict=True)]
    return [YEAR, *columns] if study.years else columns, rows


def districts_section(evaluation: Evaluation) -> Section:
    """Each district's coverage, stations and spending so far, beside its limits. It has no rows with no districts."""
    names = evaluation.study.districts.names
    table = _table(evaluation, column("district", "District"), names, district_figures) if names else ([], [])
    return Section("districts", "Results by district", *table).without_blank(*_LIMITS)


def substations_section(evaluation: Evaluation) -> Section:
    """Each substation's new kW against its spare kW. It has no rows with no substations."""
    names = evaluation.study.substations.names
    table = _table(evaluation, column("substation", "Substation"), names, substation_figures) if names else ([], [])
    return Section("substations", "Substation loads", *table).without_blank(*_LIMITS)


def limit_costs_section(study: Study, costs: Sequence[LimitCost], language: Language = ENGLISH) -> Section:
    """A row for each limit whose easing gained something, the dearest first."""
    metric = study.settings.metric(costs[0].metric) if costs else METRICS["total_cost"]
    help = language.say(metric.label)
    gain = replace(metric, name="gain", label="Estimated gain", help=help, decimals=2 * metric.is_share)
    rows = [[language.say(cost.sentence(study.settings)), cost.gain] for cost in costs]
    return Section("limit_costs", "What limits cost", [column("estimate", "Estimate"), gain], rows)
