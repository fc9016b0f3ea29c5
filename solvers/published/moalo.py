"""Wang's rival MOALO: ant lions with an archive, after Mirjalili, Jangir and Saremi (2017).

Each ant is the mean of two random walks, one round an ant lion and one round the elite. Both come from the archive, the
likelier the fewer neighbours they have; when the archive is full, those with more neighbours are likelier to go. A
walk is scaled to a trap of width 1 / I, where I = 10^w t / T and w steps from 2 to 6 as the run goes.

Wang gives 100 ants, 100 ant lions and 500 iterations. The rest is chosen here. A trap is centred on its ant lion, and
neighbours lie within a twentieth of each objective's range. Walks come from a stock that is drawn once, since a fresh
walk for every gene would take far longer than the scoring does.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats, Ints
from solvers.interface.parameters import count
from solvers.published.population.encodings.sites_and_counts import SitesAndCounts
from solvers.published.population.method import generations, published
from solvers.published.population.operators import roulette
from solvers.published.population.pareto import non_dominated, normalised
from solvers.published.population.population import Clock, Population, Problem

_WALKS = 2048
"""The size of the stock of random walks."""
_STEPS = 500
"""The length of a walk, which is stretched over the whole run."""
_NICHE_RADIUS = 0.05
"""Neighbours lie within this share of each objective's range."""
_STAGES = (0.1, 0.5, 0.75, 0.9, 0.95)
"""The shares of the run after which w is 2, 3, 4, 5 and 6."""


@dataclass(frozen=True)
class Parameters:
    """What a user can set for `moalo`."""

    population: int = count(100, "Ants", "Plans in each iteration.", high=2000)
    archive: int = count(100, "Ant lions", "The best plans that are kept.", high=2000)
    generations: int = generations(500)


def trap_width(used: float) -> float:
    """1 / I, as a share of a gene's range, when the share `used` of the run is over."""
    stage = sum(used > start for start in _STAGES)
    return 1 / (10 ** (stage + 1) * used) if stage else 1.0


def _random_walks(rng: Generator) -> Floats:
    """A row for each step and a column for each walk, which runs from −½ at its lowest to ½ at its highest."""
    steps = rng.choice([-1.0, 1.0], (_STEPS + 1, _WALKS))
    return normalised(np.cumsum(steps, axis=0)) - 0.5


def _niche_counts(objectives: Floats) -> Ints:
    """Each point's number of neighbours, itself included."""
    near_in_each = [np.abs(column[:, None] - column) < _NICHE_RADIUS for column in normalised(objectives).T]
    return np.logical_and.reduce(near_in_each).sum(axis=1)


def _archive_of(rng: Generator, pool: Population, size: int) -> Population:
    """At most `size` of the non-dominated. Those with more neighbours are likelier to be dropped."""
    archive = non_dominated(pool)
    if len(archive) <= size:
        return archive
    crowds = _niche_counts(archive.objectives)
    dropped = rng.choice(len(archive), len(archive) - size, replace=False, p=crowds / crowds.sum())
    return archive[np.delete(np.arange(len(archive)), dropped)]


def evolve(problem: Problem, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield the archive of ant lions after each iteration."""
    shape = (parameters.population, problem.size)
    walks = _random_walks(rng)
    archive = _archive_of(rng, problem.score(rng.random(shape)), parameters.archive)
    while True:
        yield archive
        used = clock.used
        rarity = 1 / _niche_counts(archive.objectives)
        lions = archive.genes[roulette(rng, rarity, parameters.population)]
        elite = archive.genes[roulette(rng, rarity, 1)]
        walks_now = walks[round(used * _STEPS)]
        chosen_walks = rng.integers(_WALKS, size=(2, *shape))
        from_lion, from_elite = trap_width(used) * walks_now[chosen_walks]
        positions = (lions + from_lion + elite + from_elite) / 2
        ants = problem.score(np.clip(positions, 0, 1))
        archive = _archive_of(rng, archive + ants, parameters.archive)


SOLVER = published("moalo", "Ant lions with an archive: Wang's MOALO.", Parameters, SitesAndCounts, evolve)
