"""NSGA-II (Deb and others, 2002), which Wang improves on: non-dominated sorting, crowding, and SBX.

It has Wang's encoding and Wang's Table 4. Wang names no mutation operator and no indices: here each gene mutates
polynomially at the mutation rate, both indices are Deb's 20, and SBX acts on half of a pair's genes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats
from solvers.interface.parameters import chance, count, parameter
from solvers.published.population.encodings.sites_and_counts import SitesAndCounts
from solvers.published.population.method import generations, published
from solvers.published.population.operators import (
    EVEN_ODDS,
    Crossover,
    cross_pairs,
    mutate_polynomially,
    random_cells,
    tournament,
)
from solvers.published.population.pareto import crowding_distance, ranks
from solvers.published.population.population import Clock, Population, Problem

_SBX_GENE_RATE = 0.5
"""The chance that SBX acts on a gene of a pair that is crossed."""
_FEWEST_TO_CROWD = 3
"""A smaller front has nothing but ends, so crowding cannot order it."""


@dataclass(frozen=True)
class SharedParameters:
    """The parameters that `nsga2` and `nsga2-chaos` both have."""

    population: int = count(200, "Population size", "Plans in each generation.", low=2)
    generations: int = generations(500)
    crossover: float = chance(0.9, "Crossover rate", "The chance that a pair is crossed.")
    mutation: float = chance(0.1, "Mutation rate", "The chance that a gene mutates.")
    mutation_index: float = parameter(20.0, "Mutation index", "Higher makes smaller mutations.", high=1000)


@dataclass(frozen=True)
class Parameters(SharedParameters):
    """What a user can set for `nsga2`."""

    crossover_index: float = parameter(20.0, "Crossover index", "Higher keeps children nearer.", high=1000)


def simulated_binary(rng: Generator, index: float, one: Floats, other: Floats) -> tuple[Floats, Floats]:
    """Simulated binary crossover (SBX). A higher distribution `index` keeps the children nearer to their parents."""
    cells = random_cells(rng, one.shape, _SBX_GENE_RATE)
    draw = rng.random(len(cells))
    sides = rng.choice([-0.5, 0.5], len(cells))
    contracts = draw <= EVEN_ODDS
    spread = np.where(contracts, 2 * draw, 0.5 / (1 - draw)) ** (1 / (index + 1))
    middle = (one.take(cells) + other.take(cells)) / 2
    offset = sides * spread * (one.take(cells) - other.take(cells))
    first = one.copy()
    second = other.copy()
    first.put(cells, np.clip(middle + offset, 0, 1))
    second.put(cells, np.clip(middle - offset, 0, 1))
    return first, second


def survivors(pool: Population, size: int) -> Population:
    """The best `size` individuals, best first: by front, and within a front the least crowded."""
    rank = ranks(pool)
    last_front = np.sort(rank)[:size][-1]
    fronts, members = np.unique(rank[rank <= last_front], return_counts=True)
    distance = np.zeros(len(pool))
    for front in fronts[members >= _FEWEST_TO_CROWD]:
        distance[rank == front] = crowding_distance(pool.objectives[rank == front])
    best_first = np.lexsort((-distance, rank))
    return pool[best_first[:size]]


def evolve_from(
    start: Floats, crossover: Crossover, problem: Problem, rng: Generator, parameters: SharedParameters
) -> Iterator[Population]:
    """Yield each generation of NSGA-II, from the genes `start` and with any crossover."""
    size = parameters.population
    population = survivors(problem.score(start), size)
    while True:
        yield population
        # Survivors come best first, so an individual's index is its place.
        parents = population.genes[tournament(rng, np.arange(size), size)]
        children = cross_pairs(rng, parents, parameters.crossover, crossover)
        children = mutate_polynomially(rng, children, parameters.mutation, parameters.mutation_index)
        population = survivors(population + problem.score(children), size)


def evolve(problem: Problem, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield each generation, from a uniform start and with SBX."""
    start = rng.random((parameters.population, problem.size))
    crossover = partial(simulated_binary, rng, parameters.crossover_index)
    return evolve_from(start, crossover, problem, rng, parameters)


SOLVER = published("nsga2", "NSGA-II, the usual genetic search for a front.", Parameters, SitesAndCounts, evolve)
