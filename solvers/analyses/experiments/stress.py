"""How ranked plans fare when demand is not what the study says. Each plan stays as it is built."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Bools, exceeds
from evplanner.bisection import narrowed
from evplanner.messages import msg
from evplanner.model.plan import Plan
from evplanner.model.study import Study, with_demand
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Chart, Report, Section, column
from evplanner.schema.metrics import METRICS, Metric, of_use, use_of
from evplanner.scoring.evaluator import Evaluation, as_built, evaluate
from evplanner.scoring.returns import returns_of
from solvers.analyses.experiments.demand_draws import Draws
from solvers.analyses.experiments.weight_sensitivity import weight_sensitivity
from solvers.analyses.experiments.worker_pool import WorkerPool, deserialise_study, serialise_study

_MOST_GROWTH = 1024.0
"""A plan that holds at this multiple of its demand is taken to hold at any."""
_BISECTIONS = 16
"""Enough to find a growth far more finely than the tenth of a percent that is printed."""
_CLEARLY_SOONER = 1e-3
"""A limit is said to break before overload only if it does so by this much, the last digit that is printed."""
_COST_QUANTILES = (0.05, 0.5, 0.95)

_COST = METRICS["total_cost"]
_COLUMNS = (
    column("plan", "Plan"),
    column("holds", "Holds", "share", "Of the draws, those in which the plan breaks no limit."),
    column("holds_if_lower", "If lower", "share", "The same, of the draws with less demand."),
    column("holds_if_higher", "If higher", "share", "The same, of the draws with more demand."),
    column("most_broken", "Most broken"),
    replace(_COST, label="Planned cost"),
    replace(_COST, name="cost_if_held", label="Cost if it holds", help="The mean total cost of the draws that hold."),
    replace(_COST, name="cost_low", label="Low cost", help="One draw in twenty costs less."),
    replace(_COST, name="cost_median", label="Median cost", help="Of all the draws."),
    replace(_COST, name="cost_high", label="High cost", help="One draw in twenty costs more. Infinite is overload."),
    column("growth_to_overload", "Growth to overload", "share", "Of all demand alike, until a station is full."),
    column("first_full", "First full"),
    column("growth_to_limit", "Growth to a limit", "share", "Of all demand alike, until any limit breaks."),
    column("first_limit", "First limit"),
)
_PROFIT = METRICS["profit"]
_PROFIT_COLUMNS = (
    replace(_PROFIT, label="Planned profit"),
    replace(_PROFIT, name="profit_low", label="Low profit", help="One draw in twenty earns less."),
    replace(_PROFIT, name="profit_median", label="Median profit", help="Of all the draws."),
    replace(_PROFIT, name="profit_high", label="High profit", help="One draw in twenty earns more."),
    column("pays", "Pays", "share", "Of the draws, those in which the plan earns more than building nothing."),
)
"""Under choice, where less demand breaks no limit and is the risk that counts."""


class Headroom(NamedTuple):
    """How far all demand can grow before something gives, and what gives."""

    growth: float
    """A share of the present demand. Below 0 where demand must fall first. Infinite if no growth reaches it."""
    violation: str | None
    """The station that is overloaded, or the limit that breaks."""


class _StressResult(NamedTuple):
    broken: list[tuple[str, ...]]
    """The limits that the plan breaks in each draw."""
    costs: list[float]
    """Its total cost in each draw, in money a year."""
    profits: list[float]
    gains: list[float]
    """Under choice, its profit in each draw less that of building nothing."""
    unserved: list[list[float]]
    """In each draw, the share of the visits that is unserved in each use with sockets."""
    to_overload: Headroom
    to_first_limit: Headroom


@dataclass(frozen=True)
class _StressJob:
    rank: int
    study: bytes = field(repr=False)
    plan: Plan
    draws: Draws

    def __str__(self) -> str:
        return msg("The stress test of plan {0}", self.rank)


def _overloaded(evaluation: Evaluation) -> str | None:
    """The station that is fullest, if it gets more than it can serve or it is over its capacity, in any year."""
    for year in evaluation.each_year:
        # Nobody comes to a socket that is taken.
        for use in (each for each in year.each_use if not each.study.has_sockets):
            fill = np.maximum(use.traffic.fill, use.traffic.visits / use.traffic.capacity)
            if exceeds(fill.max(initial=0), 1):
                return use.plan.stations[fill.argmax()].site
    return None


def _first_broken(evaluation: Evaluation) -> str | None:
    return next((violation.limit for violation in evaluation.violations), None)


def headroom(study: Study, plan: Plan, violation: Callable[[Evaluation], str | None], low: float) -> Headroom:
    """The growth at which `violation` first names something, by bisection on one factor for all the demand.

    `low` is the least factor that is considered.
    """

    def violation_at(factor: float) -> str | None:
        return violation(evaluate(with_demand(study, factor), plan))

    high = 1.0
    while not violation_at(high):
        low = high
        high *= 2
        if high > _MOST_GROWTH:
            return Headroom(math.inf, None)
    if low < high:
        high, low = narrowed(violation_at, high, low, _BISECTIONS)
    return Headroom(low - 1, violation_at(high))


def _unserved_at_sockets(study: Study) -> list[str]:
    return [of_use(use.use_name, "unserved_share") for use in study.uses if use.has_sockets]


def _test_plan(job: _StressJob) -> _StressResult:
    study = deserialise_study(job.study)
    broken = []
    costs = []
    profits = []
    gains = []
    unserved = []
    for draw in range(job.draws.count):
        drawn = with_demand(study, job.draws.factors(study, draw))
        evaluation = evaluate(drawn, job.plan)
        profits.append(evaluation.metrics["profit"])
        if study.by_choice:
            gains.append(returns_of(evaluation).change["profit"])
        broken.append(tuple(violation.limit for violation in evaluation.violations))
        unserved.append([evaluation.metrics[name] for name in _unserved_at_sockets(study)])
        costs.append(evaluation.metrics["total_cost"])
    to_overload = headroom(study, job.plan, _overloaded, low=0.0)
    to_first_limit = headroom(study, job.plan, _first_broken, low=1.0)
    return _StressResult(broken, costs, profits, gains, unserved, to_overload, to_first_limit)


def _share_true(flags: Bools) -> float | None:
    return float(flags.mean()) if len(flags) else None


def _row(plan: RankedPlan, result: _StressResult, draws: Draws) -> dict[str, Any]:
    """A plan's figures, by the names of `_COLUMNS`."""
    holds = np.array([not limits for limits in result.broken])
    levels = np.array([draws.level(draw) for draw in range(draws.count)])
    cost_low, cost_median, cost_high = np.quantile(result.costs, _COST_QUANTILES, method="inverted_cdf").tolist()
    commonest = Counter(limit for limits in result.broken for limit in limits).most_common(1)
    profits = np.quantile(result.profits, _COST_QUANTILES, method="inverted_cdf").tolist()
    at_sockets: dict[str, float] = {}
    for name, shares in zip(_unserved_at_sockets(plan.evaluation.study), np.transpose(result.unserved), strict=True):
        low, _, high = np.quantile(shares, _COST_QUANTILES, method="inverted_cdf").tolist()
        at_sockets |= {name: plan.metrics[name], f"{name}_low": low, f"{name}_high": high}
    return {
        "plan": plan.rank,
        **at_sockets,
        "profit": plan.metrics["profit"],
        **dict(zip(("profit_low", "profit_median", "profit_high"), profits, strict=True)),
        "pays": _share_true(np.array(result.gains) > 0),
        "holds": _share_true(holds),
        "holds_if_lower": _share_true(holds[levels < 1]),
        "holds_if_higher": _share_true(holds[levels > 1]),
        "most_broken": commonest[0][0] if commonest else None,
        "total_cost": plan.metrics["total_cost"],
        "cost_if_held": float(np.mean(result.costs, where=holds)) if holds.any() else None,
        "cost_low": cost_low,
        "cost_median": cost_median,
        "cost_high": cost_high,
        "growth_to_overload": result.to_overload.growth,
        "first_full": result.to_overload.violation,
        "growth_to_limit": result.to_first_limit.growth,
        "first_limit": result.to_first_limit.violation,
    }


def _findings(outcome: Outcome, rows: list[dict[str, Any]]) -> list[str]:
    """On the best ranked of the plans that were tested, and on the safest if that is another."""
    if not rows:
        return []
    first = rows[0]
    findings = [msg("Plan {0} holds its limits in {1:.1%} of the draws.", first["plan"], first["holds"])]
    if outcome.study.by_choice:
        findings.append(
            msg(
                "It earns more than building nothing in {0:.1%} of them. In nine of ten, its profit is from "
                "{1:,.0f} to {2:,.0f} {3} a year.",
                first["pays"],
                first["profit_low"],
                first["profit_high"],
                outcome.study.settings.currency,
            )
        )
    for name in _unserved_at_sockets(outcome.study):
        low, high = (first[f"{name}_{end}"] for end in ("low", "high"))
        findings.append(
            msg(
                "For {0}: In nine of ten, from {1:.1%} to {2:.1%} of the visits find no socket free.",
                use_of(name),
                low,
                high,
            )
        )
    if first["most_broken"]:
        findings.append(msg("The limit that it breaks most is {0}.", first["most_broken"]))
    growth = first["growth_to_overload"]
    if growth < 0:
        findings.append(msg("Its station {0} already gets more than it can serve.", first["first_full"]))
        if first["holds"]:
            findings.append("That breaks no limit where waiting places are few: the drivers who find none are lost.")
    elif math.isfinite(growth):
        findings.append(
            msg("All demand can grow by {0:.1%} before its station {1} is overloaded.", growth, first["first_full"])
        )
    if not outcome.every_plan[first["plan"] - 1].evaluation.feasible:
        findings.append(msg("It breaks {0} as it stands, before any change in demand.", first["first_limit"]))
    elif first["growth_to_limit"] < growth - _CLEARLY_SOONER:
        findings.append(
            msg("It breaks {0} sooner, at a growth of {1:.1%}.", first["first_limit"], first["growth_to_limit"])
        )
    safest = max(rows, key=lambda row: row["holds"])
    if safest["holds"] > first["holds"]:
        findings.append(
            msg(
                "Plan {0} is the best ranked of those that hold most often, in {1:.1%}.",
                safest["plan"],
                safest["holds"],
            )
        )
    return findings


def _plans_section(study: Study, rows: list[dict[str, Any]]) -> Section:
    charts = [
        Chart("How often each plan holds its limits", "bars", x="plan", y=("holds",)),
        Chart("Safety against planned cost", "points", x="total_cost", y=("holds",)),
    ]
    columns: tuple[Metric, ...] = _COLUMNS
    if study.by_choice:
        columns = (_COLUMNS[0], *_PROFIT_COLUMNS, *(each for each in _COLUMNS[1:] if each.unit != _COST.unit))
        charts[1] = Chart("Profit as demand varies", "bars", x="plan", y=("profit_low", "profit", "profit_high"))
    for name in _unserved_at_sockets(study):
        low = column(f"{name}_low", "Low unserved", "share", "One draw in twenty leaves less unserved.")
        high = column(f"{name}_high", "High unserved", "share", "One draw in twenty leaves more unserved.")
        columns = (columns[0], METRICS[name], low, high, *columns[1:])
    cells = [[row[each.name] for each in columns] for row in rows]
    return Section("plans", "Plans", columns, cells, charts)


def _notes(study: Study, draws: Draws) -> list[str]:
    return [
        msg(
            "In {0:,} draws, all demand is up to {1:.0%} higher or lower, and each of eight areas up to {2:.0%} "
            "more, with the total kept. These ranges are assumptions, not forecasts.",
            draws.count,
            draws.swing,
            draws.shift,
        ),
        "Stations keep their designs, and drivers the stations they are sent to."
        if study.directed
        else "Stations keep their designs.",
    ]


def stress(pool: WorkerPool, outcome: Outcome, draws: Draws) -> Report:
    """Score every plan of the outcome on each draw of demand, and find how much growth each can take."""
    study = outcome.study
    plans = outcome.every_plan
    serialised = serialise_study(study)
    results = pool.run_jobs(
        _test_plan, [_StressJob(plan.rank, serialised, as_built(plan.evaluation), draws) for plan in plans]
    )
    rows = [_row(plan, result, draws) for plan, result in zip(plans, results, strict=True) if result]
    weights, on_weights = weight_sensitivity(outcome)
    cut_short = (
        ["The search for these plans was stopped early, so there may be better ones."] if outcome.stopped else []
    )
    findings = [*pool.remarks, *cut_short, *_findings(outcome, rows), *on_weights]
    return Report(
        title=msg("Stress test: {0}", study.name),
        currency=study.settings.currency,
        findings=findings if plans else outcome.why_none,
        sections=[_plans_section(study, rows), weights],
        notes=_notes(study, draws),
        stopped=pool.stop.is_set() or outcome.stopped,
        found_plans=bool(plans),
    )
