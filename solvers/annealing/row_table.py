"""A task's objective and every year's limits on totals, as the kernels' rows."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, OF_THE_LAST_YEAR
from evplanner.scoring.over_years import year_shares
from evplanner.scoring.quantities import BUILD_QUANTITIES, COVERED_VISITS, DELIVERY_HOURS, SPENT
from evplanner.scoring.sums import coefficients_of, denominator_of
from evplanner.scoring.total_limits import TotalLimit, total_limits
from solvers.annealing.kernels.state import (
    FIRST_TRIP_QUANTITY,
    LEAST_COVERAGE,
    LOST,
    ROW,
    TERM,
    TRAFFIC_QUANTITIES,
    YEAR,
    Terms,
)
from solvers.annealing.problem_data import AnnealingData
from solvers.auto.task import Task
from solvers.costing.objective import figures_around, linear_form
from solvers.runtime.kernels.jit import Records

_QUEUE_MARGIN = 1e-5
"""The search reads queues from a table, so it keeps this share inside a limit on the visits that are turned away."""
_DRIFT = 1e-11
"""A running total is off by less than this share of its largest term."""
_BUILT = list(BUILD_QUANTITIES)


class _Row(NamedTuple):
    """A sum that is at most `most`. The two arrays are by year and quantity."""

    built: Floats
    traffic: Floats
    most: float
    sites: Bools | None = None
    """The rows of Sites at which `built` counts. None is all."""
    covered: tuple[int, Bools, float] | None = None
    """A year, the demand points whose covered visits then count, and their factor."""
    room: tuple[int, Floats] | None = None
    """A year, and what each option then adds."""


class RowTable(NamedTuple):
    """The fields of the same names in the kernels' state, and what row 0 leaves out."""

    rows: Records
    years: Records
    built: Floats
    site_terms: Terms
    client_terms: Terms
    row_traffic: Floats
    constant: float


def _sum_of(study: Study, terms: Mapping[int, Mapping[str, float]], most: float) -> _Row:
    """From each year's coefficients by name. What is constant comes off `most`."""
    phases = study.each_year
    built = np.zeros((len(phases), len(_BUILT)))
    traffic = np.zeros((len(phases), len(TRAFFIC_QUANTITIES)))
    factors = np.array([each.cost_factor for each in study.years] or [1.0])
    for year, its_terms in terms.items():
        known = defaultdict(float, its_terms)
        served = known.pop("served_visits", 0.0)
        known["arriving_visits"] += served
        known["lost_visits"] -= served
        most -= known.pop("all_visits", 0.0) * phases[year].total_visits
        if unknown := known.keys() - {*_BUILT, *TRAFFIC_QUANTITIES}:
            raise NotImplementedError(f"The annealing's kernels cannot work out {sorted(unknown)}.")
        traffic[year] = [known[name] for name in TRAFFIC_QUANTITIES]
        # Each year's rise is paid at that year's prices: Σ f(u) × (x(u) − x(u − 1)) = Σ (f(u) − f(u + 1)) × x(u).
        paid_at = -np.diff(factors[: year + 1], append=0)
        for column, name in enumerate(_BUILT):
            built[: year + 1, column] += known[name] * (paid_at if name in SPENT else np.eye(year + 1)[year])
    return _Row(built, traffic, most)


def _weighted(study: Study, weights: Mapping[str, float], around: Sequence[Mapping[str, float]], most: float) -> _Row:
    """A weighted sum of the whole plan's metrics, with each year's ratios made linear `around` its figures."""
    shares = year_shares(study).tolist()
    terms = {}
    for year, phase in enumerate(study.each_year):
        is_last = year == len(shares) - 1
        counted = {
            name: weight * (is_last if name in OF_THE_LAST_YEAR else shares[year]) for name, weight in weights.items()
        }
        terms[year], constant = linear_form(phase, counted, around[year])
        most -= constant
    return _sum_of(study, terms, most)


def _rows_of_limit(study: Study, year: int, limit: TotalLimit) -> Iterator[_Row]:
    phase = study.each_year[year]
    if limit.quantity == DELIVERY_HOURS:
        terms = {"arriving_visits": study.settings.visit_kwh, "kw": -limit.high * (1 + TOLERANCE)}
        yield _sum_of(study, {year: terms}, 0.0)
        return
    if limit.quantity == COVERED_VISITS:
        points = np.ones(len(study.demand), dtype=bool) if limit.members is None else limit.members
        yield _sum_of(study, {}, -limit.low * (1 - TOLERANCE))._replace(covered=(year, points, -1.0))
        return
    ends = ((1, limit.high * (1 + TOLERANCE), limit.most), (-1, -limit.low * (1 - TOLERANCE), limit.low))
    for sign, most in ((sign, most) for sign, most, is_stated in ends if is_stated):
        terms = {name: sign * factor for name, factor in coefficients_of(phase, limit.quantity).items()}
        row = _sum_of(study, {year: terms}, most)._replace(sites=limit.members)
        row.traffic[:, LOST] *= 1 + _QUEUE_MARGIN
        yield row


def _stated_rows(study: Study) -> Iterator[_Row]:
    """What is built never falls, so a most that holds in the last year holds before it, and needs no row there."""
    phases = study.each_year
    powers = [level.kw for level in study.equipment.levels]
    power_may_fall = any(powers) and not all(powers)
    at_the_end = {(limit.quantity, limit.group, limit.most) for limit in total_limits(phases[-1])}
    for year, phase in enumerate(phases):
        for limit in total_limits(phase):
            is_implied = limit.is_on_sites and (limit.quantity, limit.group, limit.most) in at_the_end
            if is_implied and phase is not phases[-1] and not power_may_fall:
                limit = replace(limit, most=None)
            yield from _rows_of_limit(study, year, limit)


def _rows_of_goal(study: Study, task: Task, around: Sequence[Mapping[str, float]]) -> Iterator[_Row]:
    goal = task.goal
    for name, cap in goal.caps.items():
        at_the_cap = around if study.years else [{name: METRICS[name].sign * cap}]
        yield _weighted(study, {name: 1.0}, at_the_cap, cap)
    # A ratio over no stations is 0, which its linear form would take for a tie with any other value.
    if any(denominator_of(study, name) and METRICS[name].maximise for name in (*goal.weights, *goal.caps)):
        yield _sum_of(study, {0: {"stations": -1.0}}, -1.0)


def _district_rows(study: Study, year: int) -> Iterator[_Row]:
    """Each district's coverage, of which the kernels take the least."""
    visits = study.each_year[year].district_visits
    for index in np.flatnonzero(visits).tolist():
        yield _sum_of(study, {}, math.inf)._replace(
            covered=(year, study.districts.of_point == index, 1 / visits[index])
        )


def _capacity_row(data: AnnealingData, year: int) -> _Row:
    """All stations together must carry all visits. It spares the search redirecting clients where that cannot help."""
    visits = data.study.each_year[year].total_visits
    room = np.minimum(data.menu.options["most_load"], visits)
    return _sum_of(data.study, {}, -visits * (1 - TOLERANCE))._replace(room=(year, -room))


def build_rows(data: AnnealingData, task: Task) -> RowTable:
    """Row 0 is the task's weighted sum. Then come the rows that follow the traffic, and then the others."""
    study = task.eased or data.study
    count = len(study.each_year)
    around = [figures_around(each) for each in (task.reference.each_year if task.reference else [None] * count)]
    objective = _weighted(study, task.goal.weights, around, 0.0)
    limits = sorted([*_stated_rows(study), *_rows_of_goal(study, task, around)], key=lambda row: not row.traffic.any())
    listed = [objective._replace(most=math.inf), *limits]
    traffic = np.array([row.traffic for row in listed[: 1 + sum(bool(row.traffic.any()) for row in limits)]])
    years = np.zeros(count, YEAR)
    for year in range(count if traffic[..., LEAST_COVERAGE].any() else 0):
        years["first_district"][year] = len(listed)
        listed += _district_rows(study, year)
        years["end_district"][year] = len(listed)

    for year in range(count if study.directed and not data.menu.designs["servers"].any() else 0):
        years["capacity_row"][year] = len(listed)
        listed.append(_capacity_row(data, year))

    rows = np.zeros(len(listed), ROW)
    rows["is_limit"] = [row.most < math.inf for row in listed]
    largest = data.table.built.max(axis=1, initial=0)
    rows["limit"] = [row.most + _DRIFT * float(np.abs(row.built).sum(axis=0) @ largest) for row in listed]
    following = rows[: len(traffic)]
    following["follows_loads"] = traffic[..., :FIRST_TRIP_QUANTITY].any(axis=(1, 2))
    following["follows_trips"] = traffic[..., FIRST_TRIP_QUANTITY:].any(axis=(1, 2))
    counts_year = np.count_nonzero(traffic, axis=2) > 0
    counts_year[0] = True
    following["first_year"] = counts_year.argmax(axis=1)
    following["end_year"] = count - counts_year[:, ::-1].argmax(axis=1)
    built, site_terms = _site_terms(data, listed)
    return RowTable(rows, years, built, site_terms, _client_terms(data, listed), traffic, -objective.most)


def _site_terms(data: AnnealingData, listed: Sequence[_Row]) -> tuple[Floats, Terms]:
    """By year and kind. Each run starts with the objective's term. A mix of quantities gets a row of `built`."""
    built = list(data.table.built)
    site_of_kind = np.unique(data.table.catalogue.kind_of_site, return_index=True)[1]
    kinds = np.arange(len(site_of_kind))
    parts = []
    for index, row in enumerate(listed):
        members = kinds if row.sites is None else kinds[row.sites[site_of_kind]]
        if row.room:
            parts.append((row.room[0] * len(kinds) + members, index, len(built), 1.0))
            built.append(row.room[1])
        for year, coefficients in enumerate(row.built):
            used = np.flatnonzero(coefficients)
            if len(used) == 1:
                parts.append((year * len(kinds) + members, index, int(used[0]), coefficients[used[0]]))
            elif len(used) or not index:
                parts.append((year * len(kinds) + members, index, len(built), 1.0))
                built.append(coefficients @ data.table.built)
    return np.array(built), _terms(parts, len(listed[0].built) * len(kinds))


def _client_terms(data: AnnealingData, listed: Sequence[_Row]) -> Terms:
    points = data.clients.points
    parts = []
    for index, row in enumerate(listed):
        if row.covered:
            year, members, factor = row.covered
            parts.append((year * len(points) + np.flatnonzero(members[points]), index, 0, factor))
    return _terms(parts, len(listed[0].built) * len(points))


def _terms(parts: Sequence[tuple[Ints, int, int, float]], owners: int) -> Terms:
    """Each part is some owners, and the fields of the TERM that each of them gets."""
    owner = np.concatenate([np.zeros(0, dtype=np.int64), *(part[0] for part in parts)])
    entries = np.repeat(np.array([part[1:] for part in parts], dtype=TERM), [len(part[0]) for part in parts])
    order = np.argsort(owner, kind="stable")
    return Terms(np.searchsorted(owner[order], np.arange(owners + 1)), entries[order])
