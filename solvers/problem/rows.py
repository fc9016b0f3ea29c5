"""Objectives and limits on totals as rows: sums over what is built and over the traffic, year by year.

The coefficients come from `evplanner.scoring.sums`, and the limits from `evplanner.scoring.total_limits`.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, OF_THE_LAST_YEAR, WORST_CASES
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.over_years import year_shares
from evplanner.scoring.per_study import per_study
from evplanner.scoring.quantities import BUILD_QUANTITIES, COVERED_VISITS, DELIVERY_HOURS, SPENT
from evplanner.scoring.sums import coefficients_of, denominator_of
from evplanner.scoring.total_limits import TotalLimit, total_limits
from solvers.problem.kernels.quantities import TRAFFIC_QUANTITIES

Figures = Mapping[str, float]
"""Amounts, or coefficients, by the names of metrics and quantities."""


class Row(NamedTuple):
    """A sum that is at most `most`. The two arrays of coefficients are by year and quantity."""

    built: Floats
    traffic: Floats
    most: float
    sites: Bools | None = None
    """The rows of Sites at which `built` counts. None is all."""
    covered: tuple[Bools, float] | None = None
    """The demand points whose covered visits count in the row's year, and their factor."""
    room: Floats | None = None
    """What each option adds in the row's year."""
    year: int = 0
    """The year in which a limit holds."""
    is_implied: bool = False
    """Whether the same limit in the last year makes this one hold too."""
    is_count: bool = False
    """Whether it limits the count of all stations."""


class Objective(NamedTuple):
    """In one year, a plan's value is `constant` + Σ coefficient × quantity. Less is better."""

    built: Floats
    """The coefficient of each of BUILD_QUANTITIES."""
    prices: Floats
    """The coefficient of each of TRAFFIC_QUANTITIES."""
    constant: float


def row_of(study: Study, terms: Mapping[int, Figures], most: float) -> Row:
    """Make a row from each year's coefficients by name. What is constant comes off `most`."""
    phases = study.each_year
    built = np.zeros((len(phases), len(BUILD_QUANTITIES)))
    traffic = np.zeros((len(phases), len(TRAFFIC_QUANTITIES)))
    factors = np.array([each.cost_factor for each in study.years] or [1.0])
    for year, its_terms in terms.items():
        known = defaultdict(float, its_terms)
        served = known.pop("served_visits", 0.0)
        covered = known.pop(COVERED_VISITS, 0.0)
        known["lost_visits"] -= served
        known["uncovered_visits"] -= covered
        known["all_visits"] += covered
        # Except under choice, every visit of a feasible plan comes to one of our stations.
        known["arriving_visits" if study.by_choice else "all_visits"] += served
        most -= known.pop("all_visits") * phases[year].total_visits
        if unknown := known.keys() - {*BUILD_QUANTITIES, *TRAFFIC_QUANTITIES}:
            raise NotImplementedError(f"The kernels cannot work out {sorted(unknown)}.")
        traffic[year] = [known[name] for name in TRAFFIC_QUANTITIES]
        for column, name in enumerate(BUILD_QUANTITIES):
            if name not in SPENT:
                built[year, column] += known[name]
            elif known[name]:
                # Each year's rise is paid at that year's prices: Σ f(u) (x(u) − x(u − 1)) = Σ (f(u) − f(u + 1)) x(u).
                built[: year + 1, column] -= known[name] * np.diff(factors[: year + 1], append=0)
    return Row(built, traffic, most, year=max(terms, default=0))


def figures_around(study: Study, plan: Evaluation | None) -> list[Figures]:
    """Return each year's quantities and metrics of a plan, around which ratios are made linear."""
    if plan is None:
        return [{}] * len(study.each_year)
    return [year.traffic.quantities | year.metrics for year in plan.each_year]


def weighted_row(study: Study, weights: Figures, around: Sequence[Figures] | None = None, most: float = 0.0) -> Row:
    """Make the row of a weighted sum of metrics, with those that are maximised turned round and WORST_CASES left out.

    A ratio is made linear around its own value and its denominator's in `around`, which are 0 and 1 where they are
    not given. A plan that lowers the linear form below that value improves the ratio (Dinkelbach).
    """
    shares = year_shares(study).tolist()
    terms: dict[int, defaultdict[str, float]] = {}
    for year, (phase, figures) in enumerate(zip(study.each_year, around or figures_around(study, None), strict=True)):
        terms[year] = defaultdict(float)
        for name, weight in weights.items():
            amount = (
                weight * METRICS[name].sign * (year == len(shares) - 1 if name in OF_THE_LAST_YEAR else shares[year])
            )
            if denominator := denominator_of(phase, name):
                ratio = figures.get(name, 0.0)
                most -= amount * ratio
                amount /= figures.get(denominator) or 1.0
                terms[year][denominator] -= amount * ratio
            for quantity, coefficient in coefficients_of(phase, name).items() if name not in WORST_CASES else ():
                terms[year][quantity] += amount * coefficient
    return row_of(study, terms, most)


def objective_for(study: Study, weights: Figures, around: Sequence[Figures] | None = None) -> Objective:
    """Return `weighted_row` for a study of one year. With Years, it prices a plan that stands from the first."""
    row = weighted_row(study, weights, around)
    return Objective(row.built.sum(axis=0), row.traffic.sum(axis=0), -row.most)


def covered_row(study: Study, year: int, points: Bools | None, factor: float, most: float) -> Row:
    """Make a row of `factor` × the covered visits of some demand points, or with None of all."""
    members = np.ones(len(study.demand), dtype=bool) if points is None else points
    return row_of(study, {year: {}}, most)._replace(covered=(members, factor))


def _rows_of_limit(study: Study, year: int, limit: TotalLimit, most_is_implied: bool) -> Iterator[Row]:
    if limit.quantity == DELIVERY_HOURS:
        terms = {"arriving_visits": study.settings.visit_kwh, "kw": -limit.high * (1 + TOLERANCE)}
        yield row_of(study, {year: terms}, 0.0)
    elif limit.quantity == COVERED_VISITS:
        yield covered_row(study, year, limit.members, -1.0, -limit.low * (1 - TOLERANCE))
    else:
        coefficients = coefficients_of(study.each_year[year], limit.quantity)
        for sign, most in ((1, limit.high * (1 + TOLERANCE)), (-1, -limit.low * (1 - TOLERANCE) or math.inf)):
            if most < math.inf:
                row = row_of(study, {year: {name: sign * factor for name, factor in coefficients.items()}}, most)
                is_implied = most_is_implied and sign > 0
                yield row._replace(sites=limit.members, is_implied=is_implied, is_count=limit.is_station_count)


def power_may_fall(study: Study) -> bool:
    """Say whether a station can grow into a level that states no power. Nothing else that is built ever falls."""
    powers = [level.kw for level in study.equipment.levels]
    return any(powers) and not all(powers)


@per_study
def stated_rows(study: Study) -> tuple[Row, ...]:
    """Return a row for each end of each limit on a total, in each year."""
    phases = study.each_year
    at_the_end = {(limit.quantity, limit.group, limit.most) for limit in total_limits(phases[-1]) if limit.is_on_sites}
    rows: list[Row] = []
    for year, phase in enumerate(phases):
        for limit in total_limits(phase):
            comes_again = phase is not phases[-1] and (limit.quantity, limit.group, limit.most) in at_the_end
            rows += _rows_of_limit(study, year, limit, comes_again and not power_may_fall(study))
    return tuple(rows)
