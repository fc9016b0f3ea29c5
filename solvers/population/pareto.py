"""Who beats whom. A feasible individual beats any other; of two that are not, the nearer to feasible wins."""

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from solvers.population.population import Population


def _beats(figures: Floats, shortfall: Floats, others: Floats, their_shortfall: Floats) -> Bools:
    no_worse, better = figures[..., 0] <= others[..., 0], figures[..., 0] < others[..., 0]
    for column in range(1, figures.shape[-1]):
        no_worse = no_worse & (figures[..., column] <= others[..., column])
        better = better | (figures[..., column] < others[..., column])
    return np.where((shortfall == 0) & (their_shortfall == 0), no_worse & better, shortfall < their_shortfall)


def beats(one: Population, other: Population) -> Bools:
    """Row by row."""
    return _beats(one.objectives, one.shortfall, other.objectives, other.shortfall)


def beats_each(population: Population) -> Bools:
    """Whether the row's individual beats the column's."""
    figures, shortfall = population.objectives, population.shortfall
    return _beats(figures[:, None], shortfall[:, None], figures[None], shortfall[None])


def ranks(population: Population) -> Ints:
    """Non-dominated sorting, from 0. Repeats come last, so that they never push out anything different."""
    import moocore

    feasible, rank = population.feasible, np.zeros(len(population), dtype=np.int64)
    if feasible.any():
        figures = population.objectives[feasible]
        if figures.shape[1] == 1:
            rank[feasible] = np.unique(figures[:, 0], return_inverse=True)[1]
        else:
            rank[feasible] = moocore.pareto_rank(figures)
        rank[~feasible] = rank.max() + 1
    rank[~feasible] += np.unique(population.shortfall[~feasible], return_inverse=True)[1]
    return rank + (rank.max() + 1) * population.repeats()


def unbeaten(population: Population) -> Population:
    """Each only once."""
    return population[ranks(population) == 0]


def scaled(figures: Floats) -> Floats:
    """Each column from 0 to 1. A constant one is all 0."""
    spread = np.ptp(figures, axis=0)
    return (figures - figures.min(axis=0)) / np.where(spread > 0, spread, 1.0)


def crowding(figures: Floats) -> Floats:
    """The sides of the box between each point's neighbours on one front. The ends of the front get infinity."""
    distance = np.zeros(len(figures))
    for column in scaled(figures).T:
        if column.any():
            order = np.argsort(column, kind="stable")
            distance[order[1:-1]] += column[order[2:]] - column[order[:-2]]
            distance[order[[0, -1]]] = np.inf
    return distance
