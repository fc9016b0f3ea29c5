"""Zhang's genetic algorithm, with rates that adapt and gene clusters that crossover keeps whole.

    crossover rate   Pc = 1 / (1 + exp(K Δ)),  Δ = mean fitness − best fitness      Eq. 28
    mutation rate    1 − Pc

A cluster (3.3.3) is a station with the sites in its service area. The best plans vote for their stations, each with
its fitness times a weight that falls with its rank. A station that two of them share makes a cluster, and where
clusters overlap, the one with more votes keeps the site. Crossover exchanges each cluster, and each other gene, with
even odds. Clusters are found anew in each generation.

Zhang gives neither K nor the share that votes. Here Δ is taken as a share of the best fitness, over the plans that have
any, so that K has no unit. The rest is as in ga.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats, Ints
from solvers.interface.parameters import chance, parameter
from solvers.published.ga import Rates, RunLength, next_generation, reciprocal_fitness
from solvers.published.population.encodings.services import CHARGE, Services
from solvers.published.population.method import published
from solvers.published.population.operators import EVEN_ODDS, exchange
from solvers.published.population.population import Clock, Population

_FEWEST_SHARING = 2
"""The voters that must share a station for it to make a cluster."""


@dataclass(frozen=True)
class Parameters(RunLength):
    """What a user can set for `ga-adaptive`. Its rates follow from the fitness."""

    steepness: float = parameter(10.0, "Steepness", "K: how sharply the rates follow the spread of fitness.", high=500)
    voters: float = chance(0.2, "Voting share", "The best plans, whose stations make the gene clusters.")


def adapted_rates(fitness: Floats, steepness: float) -> Rates:
    """Eq. 28: the nearer the mean fitness comes to the best, the less crossover and the more mutation."""
    delta = fitness[fitness > 0].mean() / fitness.max() - 1
    crossover = float(1 / (1 + np.exp(steepness * delta)))
    return Rates(crossover=crossover, mutation=1 - crossover)


def clusters(encoding: Services, genes: Ints, votes: Floats) -> Ints:
    """A label for each gene, shared within a cluster. `genes` and `votes` have a row for each voter, best first."""
    # Each gene starts alone, under a label above those of the clusters.
    label = np.arange(encoding.size) + encoding.values * encoding.size
    claim = np.zeros(encoding.size)
    for service in range(CHARGE, encoding.values):
        offers = genes == service
        is_shared = offers.sum(axis=0) >= _FEWEST_SHARING
        support = np.where(is_shared, votes @ offers, 0.0)
        # A station's area is taken from the best plan that has it.
        first_voter = offers.argmax(axis=0)
        for voter in np.unique(first_voter[support > 0]):
            owner = encoding.service_areas(np.flatnonzero(offers[voter]))
            wins = (first_voter[owner] == voter) & (support[owner] > claim)
            label[wins] = service * encoding.size + owner[wins]
            claim[wins] = support[owner[wins]]
    return np.unique(label, return_inverse=True)[1]


def cross_clusters(rng: Generator, label: Ints, one: Ints, other: Ints) -> tuple[Ints, Ints]:
    """Uniform crossover in which the genes that share a label are exchanged together."""
    is_exchanged = rng.random((len(one), label.max() + 1)) < EVEN_ODDS
    return exchange(is_exchanged[:, label], one, other)


def evolve(encoding: Services, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield each generation, bred with the clusters and rates that the one before it gives."""
    population = encoding.score(encoding.with_suggested_counts(parameters.population))
    while True:
        yield population
        fitness = reciprocal_fitness(population)
        voter_count = max(1, round(parameters.voters * len(population)))
        voters = population.best_first()[:voter_count]
        votes = fitness[voters] * np.arange(len(voters), 0, -1)
        label = clusters(encoding, population.genes[voters], votes)
        crossover = partial(cross_clusters, rng, label)
        rates = adapted_rates(fitness, parameters.steepness)
        population = next_generation(encoding, rng, population, odds=fitness, rates=rates, crossover=crossover)


SOLVER = published(
    "ga-adaptive", "Zhang's genetic algorithm, for charge and swap.", Parameters, Services, evolve, one_objective=True
)
