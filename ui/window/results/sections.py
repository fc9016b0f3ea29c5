"""The tables of the page Results."""

import numpy as np

from evplanner.advice.payback import claims_payback, headline_return
from evplanner.advice.range_words import payback_range
from evplanner.building.options import has_other_settings
from evplanner.export.option_sections import change_cell, figure_cell, figures_of
from evplanner.model.study import HOURS
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.over_years import combined
from evplanner.scoring.returns import returns_of
from evplanner.scoring.stations import through_the_day
from evplanner.scoring.sums import add_up, sums_of
from ui.window.common.translation import language, tr, tr_core


def _score(plan: RankedPlan) -> float | str:
    """The user's own plans are not ranked, so they have their name in place of a score."""
    if not plan.is_own:
        return plan.score
    name = plan.evaluation.name or tr("yours")
    return name if plan.evaluation.feasible or has_other_settings(plan.evaluation) else f"{name} ✗"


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
    has_ranges = claims_payback(outcome.study) and outcome.study.by_choice
    columns += [column("likely_payback", tr("Likely payback"))] * has_ranges
    rows = []
    for plan in outcome.every_plan:
        figures = (plan.figures[metric.name] for metric in metrics)
        cells: list[float | str | None] = [tr_core(value) if isinstance(value, str) else value for value in figures]
        if has_ranges:
            ends = plan.ranges.payback_years
            cells.append(tr_core(payback_range(*ends)) if ends[1] > 0 else None)
        rows.append([plan.rank, _score(plan), *cells])
    return Section("ranking", "", columns, rows)


def figures(plan: Evaluation) -> Section:
    """A row for each figure of a plan: its name and unit, its value, and its change from building nothing."""
    settings = plan.study.settings
    returns = returns_of(plan)
    rows = []
    for name, value in figures_of(plan, returns).items():
        metric = settings.metric(name)
        title = language().title(metric, settings.currency)
        rows.append([title, figure_cell(metric, value, language()), change_cell(metric, returns.change.get(name))])
    columns = [
        column("figure", tr("Figure")),
        column("value", tr("Value")),
        column("change", tr("Change"), help=tr("From building nothing.")),
    ]
    return Section("figures", "", columns, rows)


def cost_parts(plan: Evaluation) -> dict[str, float]:
    """The parts of the total cost in money a year, by translated title. Building and running come first."""
    study = plan.study
    sums = combined(study, [add_up(year.study, year.traffic.quantities) for year in plan.each_year])
    parts = {tr("Building"): sums["capital_cost"], tr("Running"): sums["running_cost"]}
    drivers_costs = sums_of(study)["user_cost"].terms
    return parts | {tr_core(METRICS[name].label): sums[name] for name in drivers_costs if sums[name]}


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
