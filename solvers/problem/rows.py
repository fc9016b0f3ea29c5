"""Objectives and limits on totals as rows: sums over what is built and over the traffic, year by year.

The coefficients come from `evplanner.scoring.sums`, and the limits from `evplanner.scoring.total_limits`.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, OF_THE_LAST_YEAR, WORST_CASES, of_use, use_of, without_use
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.over_years import year_shares
from evplanner.scoring.per_study import per_study
from evplanner.scoring.quantities import (
    BUILD_QUANTITIES,
    COVERED_VISITS,
    DELIVERY_HOURS,
    LEAST_COVERAGE,
    SPENT,
    UNMET_VISITS,
)
from evplanner.scoring.sockets import left_by_rivals
from evplanner.scoring.sums import coefficients_of, denominator_of
from evplanner.scoring.total_limits import TotalLimit, total_limits
from solvers.problem.kernels.quantities import STATION_QUANTITIES, TRAFFIC_QUANTITIES

Figures = Mapping[str, float]
"""Amounts, or coefficients, by the names of metrics and quantities."""


class Row(NamedTuple):
    """A sum that is at most `most`. The two arrays of coefficients are by year and quantity.

    With Uses, `traffic` has the quantities of each use in turn.
    """

    built: Floats
    traffic: Floats
    most: float
    sites: Bools | None = None
    """The rows of Sites at which `built` counts. None is all."""
    covered: tuple[Bools, float] | None = None
    """The demand points whose covered visits count in the row's year, and their factor."""
    room: Floats | None = None
    """What each option adds in the row's year."""
    use: int | None = None
    """The row of Uses whose visits count in `covered`. None is all."""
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


def _by_use(study: Study, names: Iterable[str]) -> list[str]:
    return [of_use(use.use_name, name) for use in study.uses for name in names]


def built_columns(study: Study) -> list[str]:
    """Name the columns of `Row.built`: BUILD_QUANTITIES, and with Uses then each use's own."""
    return [*BUILD_QUANTITIES, *_by_use(study, BUILD_QUANTITIES)]


def traffic_by_use(traffic: Floats) -> Floats:
    """Show `Row.traffic`, or an array of those, with its last axis split into use and TRAFFIC_QUANTITIES."""
    return traffic.reshape(*traffic.shape[:-1], -1, len(TRAFFIC_QUANTITIES))


def objective_named(study: Study, metric: str) -> str | None:
    """Return the objective that is this metric, of the whole study or of one use. None if there is none."""
    return next((name for name in study.settings.objectives if without_use(name) == metric), None)


def use_capped(study: Study, metric: str) -> str:
    """Return the use to which a cap on this worst case applies, or "" for all."""
    return use_of(objective_named(study, metric) or "")


def _in_kernels_terms(study: Study, known: defaultdict[str, float]) -> float:
    """Put one use's coefficients in one year onto the quantities that the kernels have. Returns the constant."""
    served = known.pop("served_visits", 0.0)
    covered = known.pop(COVERED_VISITS, 0.0)
    unmet = known.pop(UNMET_VISITS, 0.0)
    known["lost_visits"] -= served
    known["uncovered_visits"] -= covered
    known["all_visits"] += covered
    # Except under choice, every visit of a feasible plan comes to one of our stations.
    known["arriving_visits" if study.by_choice else "all_visits"] += served
    constant = known.pop("all_visits") * study.total_visits
    if study.has_sockets:
        # The kernels know only how many visits all sockets serve, and take each to be as long as the first design's.
        hours = (study.chargers[0] if study.chargers else study.levels[0]).hours_a_visit(study.settings.visit_kwh)
        arriving = known["arriving_visits"] + known["service_hours"] * hours - unmet
        known.update(dict.fromkeys(STATION_QUANTITIES, 0.0), arriving_visits=arriving)
        constant += unmet and unmet * left_by_rivals(study).unserved
    return constant


def row_of(study: Study, terms: Mapping[int, Figures], most: float) -> Row:
    """Make a row from each year's coefficients by name. What is constant comes off `most`."""
    phases = study.each_year
    columns = built_columns(study)
    built = np.zeros((len(phases), len(columns)))
    traffic = np.zeros((len(phases), len(study.each_use), len(TRAFFIC_QUANTITIES)))
    factors = np.array([each.cost_factor for each in study.years] or [1.0])
    for year, its_terms in terms.items():
        by_use: dict[str, defaultdict[str, float]] = {use.use_name: defaultdict(float) for use in study.each_use}
        for name, factor in its_terms.items():
            if name not in columns:
                # The kernels keep the one least coverage with the first use, whichever uses it is of.
                is_shared = without_use(name) == LEAST_COVERAGE
                by_use[study.each_use[0].use_name if is_shared else use_of(name)][without_use(name)] += factor
            elif without_use(name) not in SPENT:
                built[year, columns.index(name)] += factor
            else:
                # Each year's rise is paid at that year's prices: Σ f(u) (x(u) − x(u − 1)) = Σ (f(u) − f(u + 1)) x(u).
                built[: year + 1, columns.index(name)] -= factor * np.diff(factors[: year + 1], append=0)
        for index, (use, known) in enumerate(zip(phases[year].each_use, by_use.values(), strict=True)):
            most -= _in_kernels_terms(use, known)
            if unknown := known.keys() - set(TRAFFIC_QUANTITIES):
                raise NotImplementedError(f"The kernels cannot work out {sorted(unknown)}.")
            traffic[year, index] = [known[name] for name in TRAFFIC_QUANTITIES]
    return Row(built, traffic.reshape(len(phases), -1), most, year=max(terms, default=0))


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
                weight
                * METRICS[name].sign
                * (year == len(shares) - 1 if without_use(name) in OF_THE_LAST_YEAR else shares[year])
            )
            if denominator := denominator_of(phase, name):
                ratio = figures.get(name, 0.0)
                most -= amount * ratio
                amount /= figures.get(denominator) or 1.0
                for quantity, coefficient in coefficients_of(phase, denominator).items():
                    terms[year][quantity] -= amount * ratio * coefficient
            for quantity, coefficient in (
                coefficients_of(phase, name).items() if without_use(name) not in WORST_CASES else ()
            ):
                terms[year][quantity] += amount * coefficient
        _make_sockets_linear(phase, terms[year], figures)
    return row_of(study, terms, most)


def _make_sockets_linear(study: Study, terms: defaultdict[str, float], around: Figures) -> None:
    """The utilisation of a use's sockets adds up to stations × visits / capacity, which is replaced by its tangent."""
    for use in (each.use_name for each in study.uses if each.has_sockets):
        factor = terms.pop(of_use(use, "station_utilisation"), 0.0)
        names = [of_use(use, name) for name in ("stations", "arriving_visits", "socket_visits")]
        stations, visits, capacity = (around.get(name) or 1.0 for name in names)
        for name, slope in zip(names, (visits, stations, -stations * visits / capacity), strict=True):
            terms[name] += factor * slope / capacity


def objective_for(study: Study, weights: Figures, around: Sequence[Figures] | None = None) -> Objective:
    """Return `weighted_row` for a study of one year. With Years, it prices a plan that stands from the first."""
    row = weighted_row(study, weights, around)
    return Objective(row.built.sum(axis=0), row.traffic.sum(axis=0), -row.most)


def covered_row(study: Study, year: int, points: Bools | None, factor: float, most: float, use: int | None) -> Row:
    """Make a row of `factor` × the covered visits of some demand points, and of one use. None stands for all."""
    members = np.ones(len(study.demand), dtype=bool) if points is None else points
    return row_of(study, {year: {}}, most)._replace(covered=(members, factor), use=use)


def _rows_of_limit(study: Study, year: int, limit: TotalLimit, most_is_implied: bool) -> Iterator[Row]:
    phase = study.each_year[year]
    if limit.quantity == DELIVERY_HOURS:
        arriving = _by_use(study, ["arriving_visits"]) or ["arriving_visits"]
        terms = {name: use.settings.visit_kwh for name, use in zip(arriving, study.each_use, strict=True)}
        yield row_of(study, {year: terms | {"kw": -limit.high * (1 + TOLERANCE)}}, 0.0)
        return
    quantity = limit.quantity if limit.use is None else of_use(study.uses[limit.use].use_name, limit.quantity)
    coefficients = {quantity: 1.0} if limit.is_on_sites else coefficients_of(phase, quantity)
    for sign, most in ((1, limit.high * (1 + TOLERANCE)), (-1, -limit.low * (1 - TOLERANCE) or math.inf)):
        if most < math.inf and limit.quantity == COVERED_VISITS:
            yield covered_row(study, year, limit.members, sign, most, limit.use)
        elif most < math.inf:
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
