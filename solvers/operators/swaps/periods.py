"""Years as the swap search takes them: from some year on, one set of stations stands, as if it were one year."""

import numpy as np

from evplanner.arrays import TINY, Ints
from evplanner.scoring.total_limits import station_count_range
from solvers.operators.site_choice import Period
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY
from solvers.problem.limit_table import SiteRow, rows_on_sites
from solvers.problem.problem import Problem
from solvers.problem.rows import Objective, figures_around, weighted_row
from solvers.search.task import Task


def first_years(problem: Problem) -> list[int]:
    """List the first year, and each that follows a limit of its own, such as a year's budget.

    Where loads matter, a station's size should follow the years too. That is left to the annealing.
    """
    last = len(problem.study.each_year) - 1
    rows = () if problem.loads_matter else rows_on_sites(problem.study)
    return sorted({0, *(row.year + 1 for row, _ in rows if row.year < last and row.most >= 0 and not row.is_implied)})


def period_from(task: Task, year: int, options: Ints) -> Period:
    """Take this year and all later ones together. `options` has what stands before, by year and site."""
    problem = task.problem
    study = problem.study
    table = problem.table
    row = weighted_row(study, task.goal.weights, figures_around(study, task.reference))
    diversion = task.diversions(as_in_reference=True)[-1]
    visits = np.array([problem.clients.visits(phase, diversion)[0] for phase in study.each_year[year:]])
    # Designs must carry the last year's loads. Where any can carry any, each year counts as it does in the objective.
    shares = np.abs(row.traffic[year:, FIRST_TRIP_QUANTITY:]).sum(axis=1) + TINY
    pooled = visits[-1] if problem.loads_matter else shares @ visits / shares.sum()
    prices = visits.sum(axis=1) @ row.traffic[year:] / max(pooled.sum(), TINY)

    is_final = year == first_years(problem)[-1]
    rows = []
    for limit, quantity in rows_on_sites(study):
        if limit.year >= year and not limit.is_implied and (limit.most >= 0 or is_final):
            counts = options[:year] != CLOSED
            if limit.sites is not None:
                counts &= limit.sites[problem.spots.rows]
            paid = limit.built[:year, quantity] @ (table.built[quantity, options[:year]] * counts).sum(axis=1)
            rows.append(SiteRow(quantity, limit.built[year:, quantity].sum(), limit.most - paid, limit.sites))
    limits = table.limits_in(year, rows)

    forced = problem.forced | (options[year] != CLOSED)
    fewest = max(station_count_range(study.each_year[-1 if is_final else year])[0], int(forced.sum()), 1)
    most = min(problem.estimates.most, max(limits.most_stations(problem.kinds), int(forced.sum())))
    if task.goal.count is not None and is_final and fewest <= task.goal.count <= most:
        fewest = most = task.goal.count
    return Period(Objective(row.built[year:].sum(axis=0), prices, 0.0), pooled, limits, forced, fewest, most)
