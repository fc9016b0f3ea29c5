"""Chen's genetic algorithm, which selects in proportion to fitness over density. The defaults are Chen's section V.

    fitness   F = B − cost, and 0 for a plan that breaks a limit             Eq. 13
    density   the share of the population whose F is within ε of its own     Eqs. 14 to 17
    odds      F / density                                                    Eq. 18

Every gene starts at random. Chen gives neither B nor ε. Here B lies above the generation's worst feasible cost by a
tenth of the range of its costs, and ε is 0.02. Chen's "migration" is read as mutation. The rest is as in ga,
with its repair: so fewer plans than in Chen's runs break a limit and get no fitness.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats
from solvers.interface.parameters import chance, count
from solvers.published.ga import Rates, costs, next_generation
from solvers.published.population.encodings.services import Services
from solvers.published.population.method import generations, published
from solvers.published.population.operators import one_point
from solvers.published.population.population import Clock, Population

_MARGIN = 0.1
"""How far B lies above the worst cost, as a share of the range of costs, so that the worst has some fitness."""


@dataclass(frozen=True)
class Parameters(Rates):
    """What a user can set for `ga-density`."""

    population: int = count(100, "Population size", "Plans in each generation.", low=2)
    generations: int = generations(400)
    similarity: float = chance(0.02, "Similarity", "ε: two plans are alike if their fitness differs by this share.")


def fitness(population: Population) -> Floats:
    """Eq. 13: how far each individual's cost lies below B, and 0 where the cost is infinite."""
    cost = costs(population)
    finite = cost[np.isfinite(cost)]
    margin = _MARGIN * np.ptp(finite) or 1.0
    return np.maximum(finite.max() - cost + margin, 0) * np.isfinite(cost)


def selection_odds(fitnesses: Floats, similarity: float) -> Floats:
    """Eq. 18: each individual's share of the fitness, over the share of the population that is like it."""
    alike = np.abs(fitnesses[:, None] - fitnesses) <= similarity * fitnesses
    density = alike.mean(axis=1)
    return fitnesses / fitnesses.sum() / density


def evolve(encoding: Services, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield each generation, bred at fixed rates from parents drawn by fitness over density."""
    crossover = partial(one_point, rng)
    population = encoding.score(rng.integers(encoding.values, size=(parameters.population, encoding.size)))
    while True:
        yield population
        odds = selection_odds(fitness(population), parameters.similarity)
        population = next_generation(encoding, rng, population, odds=odds, rates=parameters, crossover=crossover)


SOLVER = published(
    "ga-density", "Chen's genetic algorithm, which keeps variety.", Parameters, Services, evolve, one_objective=True
)
