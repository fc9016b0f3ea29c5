"""The listed years of a study that is built in phases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from evplanner.arrays import Floats


@dataclass(frozen=True, eq=False)
class Year:
    """One row of the Years sheet, with its demand worked out."""

    year: int
    vehicles: Floats
    """For each demand point, like `swap_vehicles`, with the year's demand factor."""
    swap_vehicles: Floats
    budget: float | None
    """The money that comes free in this year. None is no limit."""
    cost_factor: float
    rival_factor: float
    min_coverage: float | None


@dataclass(frozen=True, eq=False)
class Phase:
    """Which of its years a study stands for."""

    listed: Year
    earlier_budgets: float
    """The money that came free in all the years before it."""
    is_last: bool


def horizon_of(years: Sequence[Year], life_years: float) -> float:
    """The years over which a plan's money is counted: a station's life, and at least all the listed ones."""
    return max(life_years, years[-1].year - years[0].year + 1.0) if years else life_years


def spans_of(years: Sequence[Year], life_years: float) -> list[tuple[float, float]]:
    """From when to when each listed year holds, in years from the start of the first. With none, one span."""
    starts = [float(each.year - years[0].year) for each in years] or [0.0]
    return list(zip(starts, [*starts[1:], horizon_of(years, life_years)], strict=True))


def worth_of_span(rate: float, start: float, end: float) -> float:
    """The present value of 1 a year from `start` to `end`, paid at each year's end: (v^start − v^end) / rate."""
    if not rate:
        return end - start
    force = math.log1p(rate)
    return math.exp(-force * start) * -math.expm1(-force * (end - start)) / rate
