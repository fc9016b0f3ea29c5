"""The tables of the page Results."""

import math
from collections.abc import Iterable

import numpy as np

from evplanner.outcome import Outcome
from evplanner.report import Section, column
from evplanner.schema.metrics import FIGURES, METRICS, Metric, overview
from evplanner.schema.sheets import STATION_FIGURES
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import building_nothing, returns_of
from evplanner.scoring.stations import station_figures, through_the_day
from ui.window.common.words import language, said, tr

_STATION_COLUMNS = ("visits_a_day", "utilisation", "mean_wait", "peak_wait", "investment")


def ranking(outcome: Outcome) -> Section:
    metrics = [FIGURES[name] for name in (*overview(outcome.study.settings.objectives), "payback_years")]
    columns = [
        column("rank", tr("Plan")),
        column("score", tr("Score"), help=tr("From 0 to 1, by the weights above."), decimals=3),
        *metrics,
    ]
    rows = []
    for plan in outcome.every_plan:
        score = plan.score if not plan.is_own else tr("yours") if plan.evaluation.feasible else tr("yours ✗")
        figures = (plan.figures[metric.name] for metric in metrics)
        rows.append([plan.rank, score, *(said(value) if isinstance(value, str) else value for value in figures)])
    return Section("ranking", "", columns, rows)


def _signed(metric: Metric, change: float | None) -> str | None:
    if change is None or not math.isfinite(change) or not metric.text(abs(change)).strip("0.%"):
        return None
    return "+" * (change > 0) + metric.text(change)


def _text(metric: Metric, value: float) -> str:
    return said("never" if metric.name == "payback_years" else "infinite") if math.isinf(value) else metric.text(value)


def _title(metric: Metric, plan: Evaluation) -> list[str]:
    return [said(metric.label), language().unit(metric.unit, plan.traffic.study.settings.currency)]


def _figures_of(plan: Evaluation) -> tuple[dict[str, float], dict[str, float]]:
    returns = returns_of(plan, building_nothing(plan.traffic.study))
    every = plan.metrics | returns.figures
    first = (*overview(plan.traffic.study.settings.objectives), "payback_years", "net_present_value")
    return {name: every[name] for name in (*first, *every)}, returns.change


def figures(plan: Evaluation) -> Section:
    values, change = _figures_of(plan)
    rows = [
        [*_title(FIGURES[name], plan), _text(FIGURES[name], value), _signed(FIGURES[name], change.get(name))]
        for name, value in values.items()
    ]
    against = column("#change", tr("Change"), help=tr("From building nothing."))
    return Section(
        "figures",
        "",
        [column("figure", tr("Figure")), column("unit", tr("Unit")), column("#value", tr("Value")), against],
        rows,
    )


def cost_parts(plan: Evaluation) -> dict[str, float]:
    """They add up to the total cost."""
    settings = plan.traffic.study.settings
    upkeep = plan.metrics["investment"] * settings.upkeep_rate
    names = ["travel_time_cost", "travel_distance_cost", "waiting_cost", "penalty_cost"]
    names += ["charging_time_cost"] * settings.count_charging_time + ["fees"] * settings.count_fees
    parts = {tr("Building"): plan.metrics["station_cost"] - upkeep, tr("Upkeep"): upkeep}
    return parts | {said(METRICS[name].label): plan.metrics[name] for name in names if plan.metrics[name]}


def stations(plan: Evaluation) -> Section:
    describe, declared = plan.traffic.study.equipment.describe, {one.name: one for one in STATION_FIGURES}
    columns = [column("site", tr("Site")), column("status", tr("Status")), column("design", tr("Design"))]
    columns += [
        column(one.name, one.label, one.unit, one.help, int(one.unit == "minutes"))
        for one in map(declared.__getitem__, _STATION_COLUMNS)
    ]
    rows = [
        [station.site, said(values["status"]), describe(station.design), *(values[name] for name in _STATION_COLUMNS)]
        for station, values in zip(plan.plan.stations, station_figures(plan), strict=True)
    ]
    return Section("stations", "", columns, rows)


def day(plan: Evaluation, station: int) -> Section:
    arrivals, waits = (each[station] for each in through_the_day(plan))
    designs = plan.traffic.designs
    most = designs.servers[station] / designs.service_hours[station] if designs.servers[station] else np.nan
    columns = [
        column("hour", tr("Hour")),
        column("arrivals", tr("arrivals"), tr("visits an hour")),
        column("most", tr("can serve"), tr("visits an hour")),
        column("wait", tr("Wait"), "minutes"),
    ]
    return Section("day", "", columns, [[hour, arrivals[hour], most, waits[hour]] for hour in range(24)])


def figure_differences(one: Evaluation, other: Evaluation, names: Iterable[str], units: bool = True) -> Section:
    """From the one to the other."""
    first, second = (_figures_of(plan)[0] for plan in (one, other))
    rows = []
    for name in first:
        metric = FIGURES[name]
        rows.append(
            [
                *_title(metric, one)[: 1 + units],
                _text(metric, first[name]),
                _text(metric, second[name]),
                _signed(metric, second[name] - first[name]),
            ]
        )
    headers = (column(f"#{at}", name) for at, name in enumerate((*names, tr("Change"))))
    return Section(
        "figures", "", [column("figure", tr("Figure")), *[column("unit", tr("Unit"))] * units, *headers], rows
    )


def station_differences(one: Evaluation, other: Evaluation, names: Iterable[str]) -> Section:
    describe = one.traffic.study.equipment.describe
    first, second = (
        {(each.site, each.position if each.row < 0 else ()): describe(each.design) for each in plan.plan.stations}
        for plan in (one, other)
    )
    rows = [
        [key[0], first.get(key, "−"), second.get(key, "−")]
        for key in first | second
        if first.get(key) != second.get(key)
    ]
    rows.sort(key=lambda row: "−" not in row[1:])
    return Section(
        "stations",
        "",
        [column("site", tr("Stations that differ")), *(column(str(at), name) for at, name in enumerate(names))],
        rows,
    )
