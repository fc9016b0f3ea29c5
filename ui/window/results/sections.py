"""The tables of the page Results."""

import math
from collections.abc import Iterable

import numpy as np

from evplanner.advice.payback import headline_return, withheld_figures, withheld_returns
from evplanner.export.plan_tables import shown_figure
from evplanner.export.site_names import SiteNames
from evplanner.model.city import NO_GROUP
from evplanner.model.plan import Station
from evplanner.model.study import HOURS
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS, RETURNS, Metric
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.over_years import combined
from evplanner.scoring.returns import returns_of
from evplanner.scoring.schedule import builds_in
from evplanner.scoring.stations import station_columns, station_figures, through_the_day
from evplanner.scoring.sums import add_up, sums_of
from ui.window.common.translation import language, tr, tr_core

_STATION_COLUMNS = ("visits_a_day", "utilisation", "mean_wait", "peak_wait", "investment")
_STATION_COLUMNS_BY_CHOICE = ("visits_a_day", "yearly_gain", "payback_years", "load_factor", "investment")
"""These come first. The others follow as they are declared, but for those that the table has in another form."""
_NOT_SHOWN = ("status", "service", "total_chargers", "points", "vehicles")
_NO_STATION = "−"


def _score(plan: RankedPlan) -> float | str:
    """The user's own plans are not ranked, so they have their name in place of a score."""
    if not plan.is_own:
        return plan.score
    name = plan.evaluation.name or tr("yours")
    return name if plan.evaluation.feasible else f"{name} ✗"


def ranking(outcome: Outcome) -> Section:
    """A row for each plan, the user's own last: its rank, score and main figures."""
    metrics = [
        outcome.study.settings.metric(name) for name in (*outcome.study.overview, headline_return(outcome.study))
    ]
    columns = [
        column("rank", tr("Plan")),
        column("score", tr("Score"), help=tr("From 0 to 1, by the weights above."), decimals=3),
        *metrics,
    ]
    rows = []
    for plan in outcome.every_plan:
        figures = (plan.figures[metric.name] for metric in metrics)
        cells = [tr_core(value) if isinstance(value, str) else value for value in figures]
        rows.append([plan.rank, _score(plan), *cells])
    return Section("ranking", "", columns, rows)


def _signed(metric: Metric, change: float | None) -> str | None:
    """A change as text with its sign, or None if it is unknown or would read as zero."""
    if change is None or not math.isfinite(change) or metric.reads_as_zero(change):
        return None
    sign = "+" if change > 0 else ""
    return sign + metric.text(change)


def _text(metric: Metric, value: float) -> str:
    if math.isinf(value):
        return tr_core("never" if metric.name in RETURNS else "infinite")
    return tr_core("none") if math.isnan(value) else metric.text(value)


def _title(metric: Metric, plan: Evaluation) -> list[str]:
    return [tr_core(metric.label), language().unit(metric.unit, plan.study.settings.currency)]


def _figures_of(plan: Evaluation) -> tuple[dict[str, float], dict[str, float]]:
    """Every figure of a plan, the main ones first, and the changes from building nothing."""
    returns = returns_of(plan)
    every = returns.earned | returns.figures
    first = (*plan.study.overview, headline_return(plan.study), "net_present_value")
    withheld = withheld_figures(plan.study)
    return {name: every[name] for name in (*first, *every) if name not in withheld}, returns.change


def figures(plan: Evaluation) -> Section:
    """A row for each figure of a plan: its name, unit, value and change from building nothing."""
    values, change = _figures_of(plan)
    metrics = map(plan.study.settings.metric, values)
    rows = [[*_title(one, plan), _text(one, values[one.name]), _signed(one, change.get(one.name))] for one in metrics]
    columns = [
        column("figure", tr("Figure")),
        column("unit", tr("Unit")),
        column("#value", tr("Value")),
        column("#change", tr("Change"), help=tr("From building nothing.")),
    ]
    return Section("figures", "", columns, rows)


def cost_parts(plan: Evaluation) -> dict[str, float]:
    """The parts of the total cost in money a year, by translated title. Building and running come first."""
    study = plan.study
    sums = combined(study, [add_up(year.study, year.traffic.quantities) for year in plan.each_year])
    parts = {tr("Building"): sums["capital_cost"], tr("Running"): sums["running_cost"]}
    drivers_costs = sums_of(study)["user_cost"].terms
    return parts | {tr_core(METRICS[name].label): sums[name] for name in drivers_costs if sums[name]}


def stations(plan: Evaluation) -> Section:
    """A row for each station, in the plan's order: its site, status and design, then its load, waits and money."""
    study = plan.study
    describe = study.equipment.describe
    declared = {one.name: one for one in station_columns(study)}
    first = ("use",) * bool(study.uses) + (_STATION_COLUMNS_BY_CHOICE if study.by_choice else _STATION_COLUMNS)
    names = [name for name in dict.fromkeys((*first, *declared)) if name not in (*_NOT_SHOWN, *withheld_returns(study))]
    columns = [column("site", tr("Site")), column("status", tr("Status")), column("design", tr("Design"))]
    for name in names:
        field = declared[name]
        decimals = 1 if field.unit in ("minutes", "years") else 0
        columns.append(column(field.name, field.label, field.unit, field.help, decimals))
    rows = [
        [
            station.site,
            tr_core(values["status"]),
            describe(station.design),
            *(shown_figure(name, values[name]) for name in names),
        ]
        for station, values in zip(plan.plan.stations, station_figures(plan), strict=True)
    ]
    if names_of := study.districts.names:
        of_station = study.districts.of_site[plan.traffic.spots.rows].tolist()
        columns.insert(1, column("district", tr("District")))
        rows = [
            [site, None if at == NO_GROUP else names_of[at], *rest]
            for (site, *rest), at in zip(rows, of_station, strict=True)
        ]
    site_names = list(map(SiteNames(study).name, plan.plan.stations))
    if any(site_names):
        columns.insert(1, column("site_name", tr("Name")))
        rows = [[site, name, *rest] for (site, *rest), name in zip(rows, site_names, strict=True)]
    return Section("stations", "", columns, rows)


def day(plan: Evaluation, station: int) -> Section:
    """A row for each hour at the station with this index: arrivals and capacity in visits an hour, wait in minutes."""
    all_arrivals, all_waits = through_the_day(plan)
    arrivals = all_arrivals[station]
    waits = all_waits[station]
    designs = plan.traffic.designs
    most = designs.servers[station] / designs.service_hours[station] if designs.servers[station] else np.nan
    columns = [
        column("hour", tr("Hour")),
        column("arrivals", tr("arrivals"), tr("visits an hour")),
        column("most", tr("can serve"), tr("visits an hour")),
        column("wait", tr("Wait"), "minutes"),
    ]
    rows = [[hour, arrivals[hour], most, waits[hour]] for hour in range(HOURS)]
    return Section("day", "", columns, rows)


def figure_differences(one: Evaluation, other: Evaluation, names: Iterable[str], units: bool = True) -> Section:
    """A row for each figure: its value in both plans, which `names` titles, and the change from `one` to `other`.

    `units` have a column of their own, or else follow the figure's name.
    """
    first, _ = _figures_of(one)
    second, _ = _figures_of(other)
    rows = []
    for name in first:
        metric = one.study.settings.metric(name)
        title, unit = _title(metric, one)
        heading = [title, unit] if units else [f"{title} ({unit})" if unit else title]
        change = _signed(metric, second[name] - first[name])
        rows.append([*heading, _text(metric, first[name]), _text(metric, second[name]), change])
    columns = [column("figure", tr("Figure"))]
    if units:
        columns.append(column("unit", tr("Unit")))
    columns += [column(f"#{at}", name) for at, name in enumerate((*names, tr("Change")))]
    return Section("figures", "", columns, rows)


def _identity(station: Station) -> tuple[str, tuple[float, ...]]:
    """A station that stands on no listed site is the same in two plans only at the same position."""
    return station.site, station.position if station.row < 0 else ()


def _designs_in_words(plan: Evaluation) -> dict[tuple[str, tuple[float, ...]], str]:
    """Over years, each of a station's designs with the year from which it stands."""
    describe = plan.study.equipment.describe
    steps: dict[tuple[str, tuple[float, ...]], list[str]] = {}
    for at, year in enumerate(plan.study.years):
        for build in builds_in(plan, at):
            steps.setdefault(_identity(build.station), []).append(f"{year.year}: {describe(build.station.design)}")
    as_it_ends = {_identity(each): describe(each.design) for each in plan.plan.stations}
    return as_it_ends | {key: "; ".join(texts) for key, texts in steps.items()}


def station_differences(one: Evaluation, other: Evaluation, names: Iterable[str]) -> Section:
    """A row for each site at which two plans differ, with both designs. Sites that only one builds on come first."""
    first = _designs_in_words(one)
    second = _designs_in_words(other)
    rows = [
        [key[0], first.get(key, _NO_STATION), second.get(key, _NO_STATION)]
        for key in first | second
        if first.get(key) != second.get(key)
    ]
    rows.sort(key=lambda row: _NO_STATION not in row[1:])
    columns = [column("site", tr("Stations that differ"))]
    columns += [column(str(at), name) for at, name in enumerate(names)]
    return Section("stations", "", columns, rows)
