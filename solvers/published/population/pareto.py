"""Dominance under constraints: a feasible individual dominates all infeasible ones, and of those the nearer wins.

Arrays of objectives have a row for each individual and a column for each objective. Less is better.
"""

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from solvers.published.population.population import Population


def _dominates(objectives: Floats, shortfall: Floats, others: Floats, their_shortfall: Floats) -> Bools:
    no_worse = objectives[..., 0] <= others[..., 0]
    better = objectives[..., 0] < others[..., 0]
    for column in range(1, objectives.shape[-1]):
        no_worse = no_worse & (objectives[..., column] <= others[..., column])
        better = better | (objectives[..., column] < others[..., column])
    both_feasible = (shortfall == 0) & (their_shortfall == 0)
    return np.where(both_feasible, no_worse & better, shortfall < their_shortfall)


def dominates(one: Population, other: Population) -> Bools:
    """Whether each individual of `one` dominates the individual in the same row of `other`."""
    return _dominates(one.objectives, one.shortfall, other.objectives, other.shortfall)


def domination_matrix(population: Population) -> Bools:
    """A square matrix that says whether the row's individual dominates the column's."""
    objectives = population.objectives
    shortfall = population.shortfall
    return _dominates(objectives[:, None], shortfall[:, None], objectives[None], shortfall[None])


def _dense_ranks(values: Floats) -> Ints:
    return np.unique(values, return_inverse=True)[1]


def ranks(population: Population) -> Ints:
    """Each individual's front in a non-dominated sorting, from 0.

    Duplicates come last, so that they never push out anything different.
    """
    import moocore

    feasible = population.feasible
    rank = np.zeros(len(population), dtype=np.int64)
    if feasible.any():
        objectives = population.objectives[feasible]
        if objectives.shape[1] == 1:
            rank[feasible] = _dense_ranks(objectives[:, 0])
        else:
            rank[feasible] = moocore.pareto_rank(objectives)
        rank[~feasible] = rank.max() + 1
    rank[~feasible] += _dense_ranks(population.shortfall[~feasible])
    rank[population.duplicates()] += rank.max() + 1
    return rank


def non_dominated(population: Population) -> Population:
    """The non-dominated individuals, without duplicates."""
    return population[ranks(population) == 0]


def normalised(values: Floats) -> Floats:
    """The values with each column scaled to run from 0 to 1. A constant column is all 0."""
    spread = np.ptp(values, axis=0)
    return (values - values.min(axis=0)) / np.where(spread > 0, spread, 1.0)


def crowding_distance(objectives: Floats) -> Floats:
    """For each point of one front, the summed sides of the box between its neighbours. The ends get infinity."""
    distance = np.zeros(len(objectives))
    for column in normalised(objectives).T:
        if column.any():
            order = np.argsort(column, kind="stable")
            distance[order[1:-1]] += column[order[2:]] - column[order[:-2]]
            distance[order[[0, -1]]] = np.inf
    return distance
