"""A goal and every year's limits on totals, as the rows of the search state."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, of_use, use_of
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.sums import denominator_of
from solvers.problem.kernels.quantities import ARRIVING, FIRST_TRIP_QUANTITY, LEAST_COVERAGE, LOST, TRAFFIC_COLUMNS
from solvers.problem.problem import Problem
from solvers.problem.rows import (
    Figures,
    Row,
    covered_row,
    figures_around,
    row_of,
    stated_rows,
    traffic_by_use,
    use_capped,
    weighted_row,
)
from solvers.runtime.kernels.jit import Records
from solvers.search.kernels.state import ROW, TERM, YEAR, Terms
from solvers.search.task import Goal

_QUEUE_MARGIN = 1e-5
"""The search reads queues from a table, so it keeps this share inside a limit on the visits that are turned away."""
_DRIFT = 1e-11
"""A running total is off by less than this share of its largest term."""


class RowTable(NamedTuple):
    """The fields of the same names in the kernels' state, and two more."""

    rows: Records
    years: Records
    built: Floats
    site_terms: Terms
    client_terms: Terms
    row_traffic: Floats
    constant: float
    """What row 0 leaves out of the objective."""
    capped: Ints
    """The row of each of the goal's caps."""


def _stated_rows(study: Study) -> Iterator[Row]:
    for row in stated_rows(study):
        if row.traffic.any():
            traffic = row.traffic.copy()
            lost = traffic_by_use(traffic)[..., LOST]
            lost += np.abs(lost) * _QUEUE_MARGIN
            yield row._replace(traffic=traffic)
        elif not row.is_implied:
            yield row


def _rows_of_goal(study: Study, goal: Goal, around: Sequence[Figures]) -> Iterator[Row]:
    for name, cap in goal.caps.items():
        yield weighted_row(study, {name: 1.0}, around if study.years else [{name: METRICS[name].sign * cap}], cap)
    # A ratio over no stations is 0, which its linear form would take for a tie with any other value.
    ratios = (name for name in (*goal.weights, *goal.caps) if denominator_of(study, name) and METRICS[name].maximise)
    for use in dict.fromkeys(map(use_of, ratios)):
        yield row_of(study, {0: {of_use(use, "stations") if use else "stations": -1.0}}, -1.0)


def _district_rows(study: Study, year: int) -> Iterator[Row]:
    """Each district's coverage, of which the kernels take the least."""
    counted = study.each_year[year].use_named(use_capped(study, "least_coverage"))
    visits = counted.district_visits
    use = counted.use.index if counted.use else None
    for index in np.flatnonzero(visits).tolist():
        yield covered_row(study, year, study.districts.of_point == index, 1 / visits[index], math.inf, use)


def _capacity_row(problem: Problem, year: int) -> Row:
    """All stations together must carry all visits. It spares the search redirecting clients where that cannot help."""
    visits = problem.study.each_year[year].total_visits
    room = np.minimum(problem.table.options["most_load"], visits)
    return row_of(problem.study, {year: {}}, -visits * (1 - TOLERANCE))._replace(room=-room)


def build_rows(problem: Problem, goal: Goal, reference: Evaluation | None, limits_of: Study) -> RowTable:
    """Lay the rows out, with the limits of the study `limits_of`, and ratios made linear around the reference.

    Row 0 is the goal's weighted sum. Then come the rows that follow the traffic, and then the others.
    """
    study = problem.study
    count = len(study.each_year)
    around = figures_around(study, reference)
    objective = weighted_row(study, goal.weights, around)
    limits = [*_rows_of_goal(study, goal, around), *_stated_rows(limits_of)]
    follows_traffic = np.array([row.traffic.any() for row in limits], dtype=bool)
    order = np.argsort(~follows_traffic, kind="stable")
    listed = [objective._replace(most=math.inf), *(limits[at] for at in order)]
    traffic = np.array([row.traffic.reshape(-1, TRAFFIC_COLUMNS) for row in listed[: 1 + follows_traffic.sum()]])
    years = np.zeros(count, YEAR)
    for year in range(count if traffic[..., LEAST_COVERAGE].any() else 0):
        years["first_district"][year] = len(listed)
        listed += _district_rows(study, year)
        years["end_district"][year] = len(listed)
    for year in range(count if study.directed and not problem.table.designs["servers"].any() else 0):
        years["capacity_row"][year] = len(listed)
        listed.append(_capacity_row(problem, year))

    rows = np.zeros(len(listed), ROW)
    rows["is_limit"] = [row.most < math.inf for row in listed]
    largest = problem.table.built.max(axis=1, initial=0)
    rows["limit"] = [row.most + _DRIFT * float(np.abs(row.built).sum(axis=0) @ largest) for row in listed]
    following = rows[: len(traffic)]
    following["limit"] += _DRIFT * np.abs(traffic[..., ARRIVING]).sum(axis=1) * problem.table.most_visits
    following["follows_loads"] = traffic[..., :FIRST_TRIP_QUANTITY].any(axis=(1, 2))
    following["follows_trips"] = traffic[..., FIRST_TRIP_QUANTITY:].any(axis=(1, 2))
    counts = np.count_nonzero(traffic, axis=2) > 0
    counts[0] = True
    following["first_ledger"] = counts.argmax(axis=1)
    following["end_ledger"] = counts.shape[1] - counts[:, ::-1].argmax(axis=1)
    built, site_terms = _site_terms(problem, listed)
    capped = 1 + np.argsort(order)[: len(goal.caps)]
    return RowTable(rows, years, built, site_terms, _client_terms(problem, listed), traffic, -objective.most, capped)


def _site_terms(problem: Problem, listed: Sequence[Row]) -> tuple[Floats, Terms]:
    """By year and kind of site. Each run starts with the objective's term. A mix of quantities gets its own amounts."""
    table = problem.table
    built = list(table.built)
    site_of_kind = table.site_of_site_kind
    kinds = np.arange(len(site_of_kind))
    parts = []
    for index, row in enumerate(listed):
        members = kinds if row.sites is None else kinds[row.sites[site_of_kind]]
        if row.room is not None:
            parts.append((row.year * len(kinds) + members, index, len(built), 1.0))
            built.append(row.room)
        for year, coefficients in enumerate(row.built):
            used = np.flatnonzero(coefficients)
            if len(used) == 1:
                parts.append((year * len(kinds) + members, index, int(used[0]), coefficients[used[0]]))
            elif len(used) or not index:
                parts.append((year * len(kinds) + members, index, len(built), 1.0))
                built.append(coefficients @ table.built)
    return np.array(built), _terms(parts, len(listed[0].built) * len(kinds))


def _client_terms(problem: Problem, listed: Sequence[Row]) -> Terms:
    points = problem.clients.points
    parts = []
    for index, row in enumerate(listed):
        if row.covered:
            members, factor = row.covered
            is_of_use = True if row.use is None else problem.clients.service == row.use
            parts.append((row.year * len(points) + np.flatnonzero(members[points] & is_of_use), index, 0, factor))
    return _terms(parts, len(listed[0].built) * len(points))


def _terms(parts: Sequence[tuple[Ints, int, int, float]], owners: int) -> Terms:
    """Each part is some owners, and the fields of the TERM that each of them gets."""
    owner = np.concatenate([np.zeros(0, dtype=np.int64), *(part[0] for part in parts)])
    entries = np.repeat(np.array([part[1:] for part in parts], dtype=TERM), [len(part[0]) for part in parts])
    return Terms(np.append(0, np.bincount(owner, minlength=owners).cumsum()), entries[np.argsort(owner, kind="stable")])
