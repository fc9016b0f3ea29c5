"""Zhang's baseline: a genetic algorithm with a roulette on 1 / cost (Eq. 27) and fixed rates.

Zhang gives a population of 50, 200 generations, and an end after 50 with no gain, but no rates: they are Chen's. The
rest is chosen here, for all three genetic algorithms. Crossover is at one point, a mutation gives one gene another
value, and the best plan always survives. While any plan is feasible, the others have no fitness; until then, the
distance from feasible stands in for the cost. The first plans have station counts within the range that the demand
suggests. Every child goes through the repair that all the methods share before it is scored.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats, Ints
from solvers.interface.parameters import chance, count
from solvers.published.population.encodings.services import Services
from solvers.published.population.method import generations, patience, published
from solvers.published.population.operators import Crossover, cross_pairs, one_point, roulette
from solvers.published.population.population import Clock, Population


@dataclass(frozen=True)
class RunLength:
    """Zhang's population size, and the two ways in which a run with no budget ends."""

    population: int = count(50, "Population size", "Plans in each generation.", low=2)
    generations: int = generations(200)
    patience: int = patience(50)


@dataclass(frozen=True)
class Rates:
    """The chances of crossover and of mutation, for all three genetic algorithms."""

    crossover: float = chance(0.6, "Crossover rate", "The chance that a pair is crossed.")
    mutation: float = chance(0.1, "Mutation rate", "The chance that a child mutates.")


@dataclass(frozen=True)
class Parameters(Rates, RunLength):
    """What a user can set for `ga`."""


def costs(population: Population) -> Floats:
    """Each individual's objective, infinite if it is infeasible. While none is feasible, its shortfall."""
    feasible = population.feasible
    if not feasible.any():
        return population.shortfall
    return np.where(feasible, population.objectives[:, 0], np.inf)


def reciprocal_fitness(population: Population) -> Floats:
    """1 / cost, scaled so that the best has 1. An objective that is not above 0 is first shifted until it is."""
    cost = costs(population)
    shifted_best = abs(cost.min()) or float(np.ptp(cost[np.isfinite(cost)])) or 1.0
    return shifted_best / (cost - cost.min() + shifted_best)


def _mutate(encoding: Services, rng: Generator, children: Ints, rate: float) -> None:
    """In place: with the chance `rate`, one gene of a child takes another value."""
    mutants = np.flatnonzero(rng.random(len(children)) < rate)
    gene = rng.integers(encoding.size, size=len(mutants))
    shift = rng.integers(1, encoding.values, size=len(mutants))
    children[mutants, gene] = (children[mutants, gene] + shift) % encoding.values


def next_generation(
    encoding: Services, rng: Generator, population: Population, *, odds: Floats, rates: Rates, crossover: Crossover
) -> Population:
    """The best individual, and children of parents that a roulette draws in proportion to `odds`."""
    parents = population.genes[roulette(rng, odds, len(population) - 1)]
    children = cross_pairs(rng, parents, rates.crossover, crossover)
    _mutate(encoding, rng, children, rates.mutation)
    elite = population[population.best_first()[:1]]
    return elite + encoding.score(children)


def evolve(encoding: Services, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield each generation, bred at fixed rates from parents drawn by 1 / cost."""
    crossover = partial(one_point, rng)
    population = encoding.score(encoding.with_suggested_counts(parameters.population))
    while True:
        yield population
        odds = reciprocal_fitness(population)
        population = next_generation(encoding, rng, population, odds=odds, rates=parameters, crossover=crossover)


SOLVER = published(
    "ga", "A plain genetic algorithm: Zhang's baseline.", Parameters, Services, evolve, one_objective=True
)
