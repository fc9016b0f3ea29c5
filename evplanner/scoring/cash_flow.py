"""The money of a plan over years, by calendar year, against building nothing.

Building is paid for at the start of a year, and a year's margin and running cost count at its end. Equipment that wears
out is bought again. At the end of the last year, equipment is worth the present value of its remaining yearly charges.
"""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE
from evplanner.bisection import narrowed
from evplanner.model.study import Study
from evplanner.model.years import spans_of, worth_of_span

KINDS = ("investment", "renewal", "margin_gained", "running_cost", "residual_value")
_THROUGH_THE_YEAR = ("margin_gained", "running_cost")
# A rate of return is sought in steps of this factor on 1 + rate, outwards from the discount rate.
_RATE_STEP = 1.05
_RATE_STEPS = 200
_RATE_BISECTIONS = 60


class Flow(NamedTuple):
    """One payment. Money that goes out is below 0."""

    kind: str
    """One of KINDS."""
    year: int
    """Its calendar year, counted from the first."""
    time: float
    """When it counts, in years from the start of the first."""
    amount: float


def cash_flows(
    study: Study,
    invested: Sequence[float],
    margins: Sequence[float],
    running_costs: Sequence[float],
    first_year_losses: Sequence[float] = (),
) -> list[Flow]:
    """From each listed year's investment up to and in it, and its rise in margin and its running cost a year.

    A study with no Years has one entry in each. `first_year_losses` come off the margin of each listed year alone.
    """
    settings = study.settings
    rate = settings.discount_rate
    spans = spans_of(study.years, settings.life_years)
    horizon = spans[-1][1]
    flows = []
    rises = np.diff(invested, prepend=0).tolist()
    losses = first_year_losses or [0.0] * len(spans)
    for (start, end), spent, margin, running_cost, loss in zip(
        spans, rises, margins, running_costs, losses, strict=True
    ):
        purchases = math.ceil((horizon - start) / settings.life_years - TOLERANCE)
        for count in range(purchases):
            time = start + count * settings.life_years
            flows.append(Flow("renewal" if count else "investment", math.floor(time), time, -spent))
        years_left = max(start + purchases * settings.life_years - horizon, 0.0)
        worth = spent * settings.annuity * worth_of_span(rate, 0, years_left)
        flows.append(Flow("residual_value", math.ceil(horizon) - 1, horizon, worth))
        for year in range(int(start), math.ceil(end)):
            until = min(year + 1, end)
            # 1, but in a last year that is cut short.
            part = 1.0 if until == year + 1 else worth_of_span(rate, year - until, 0)
            flows.append(Flow("margin_gained", year, until, part * (margin - loss * (year == int(start)))))
            flows.append(Flow("running_cost", year, until, -part * running_cost))
    return flows


def worth_of_first_years(study: Study) -> list[float]:
    """Return the present value of 1 of margin in each listed year's own calendar year."""
    spans = spans_of(study.years, study.settings.life_years)
    return [worth_of_span(study.settings.discount_rate, start, min(start + 1, end)) for start, end in spans]


def by_calendar_year(flows: Sequence[Flow]) -> list[dict[str, float]]:
    """For each year from the first, the amount of each of KINDS."""
    yearly = [dict.fromkeys(KINDS, 0.0) for _ in range(max(flow.year for flow in flows) + 1)]
    for flow in flows:
        yearly[flow.year][flow.kind] += flow.amount
    return yearly


def present_value(flows: Sequence[Flow], rate: float) -> float:
    """At the start of the first year."""
    times = np.array([flow.time for flow in flows])
    with np.errstate(over="ignore", invalid="ignore"):
        return float(np.array([flow.amount for flow in flows]) @ (1 + rate) ** -times)


def rate_of_return(flows: Sequence[Flow], discount_rate: float) -> float:
    """The rate, nearest to the discount rate, at which the flows are worth nothing. NaN if there is none."""
    if not any(flow.amount for flow in flows if flow.kind == "investment"):
        return math.nan

    def pays_at(rate: float) -> bool:
        return present_value(flows, rate) >= 0

    pays = pays_at(discount_rate)
    rates = (1 + discount_rate) * _RATE_STEP ** ((1 if pays else -1) * np.arange(_RATE_STEPS, dtype=float)) - 1
    for near, far in itertools.pairwise(rates.tolist()):
        if pays_at(far) != pays:
            return narrowed(pays_at, *((near, far) if pays else (far, near)), _RATE_BISECTIONS)[0]
    return math.nan


def payback_of(flows: Sequence[Flow]) -> float:
    """The years from the first spending until the money is back for good, with no discounting and no residual value.

    A year's gain comes in evenly. A later phase that is paid for within its own year does not put it off.
    Infinite where the money is not back at the end, and NaN where no money moves.
    """
    paid = [flow for flow in flows if flow.amount and flow.kind != "residual_value"]
    if not paid:
        return math.nan
    earning = [flow for flow in paid if flow.kind in _THROUGH_THE_YEAR]
    buying = [flow for flow in paid if flow.kind not in _THROUGH_THE_YEAR]
    moments = sorted({*(flow.time for flow in paid), *(float(flow.year) for flow in earning)})
    balance = 0.0
    back = math.inf
    for start, end in itertools.pairwise([*moments, moments[-1]]):
        balance += sum(flow.amount for flow in buying if flow.time == start)
        a_year = sum(flow.amount / (flow.time - flow.year) for flow in earning if flow.year <= start < flow.time)
        after = balance + a_year * (end - start)
        if after < 0:
            back = math.inf
        elif math.isinf(back):
            back = start - balance / a_year if balance < 0 else start
        balance = after
    return back - moments[0]
