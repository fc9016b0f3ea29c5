"""Li's method: SPEA2 (Zitzler, Laumanns and Thiele, 2001) on an encoding of two layers. The defaults are Li's 5.3.

    strength      S(i) = how many i dominates                                Eq. 14
    raw fitness   R(i) = Σ S(j) over those j that dominate i                 Eq. 15
    density       D(i) = 1 / (σ(i, k) + 2),  k = √(population + archive)     Eq. 16

Parents come by binary tournament (4.2), not by the roulette of 4.3. The first layer is crossed at one point, and then
each station's size at a point of its own. A mutation falls on either layer with equal odds: it moves a station, or
flips one bit of one station's size.

Li is silent on the rest. Distances are taken on objectives scaled from 0 to 1, and duplicates are dropped before
fitness is reckoned. Li's count is fixed; where a study's is not, half the site mutations open or close a station.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Bools, Floats, Ints
from solvers.interface.parameters import chance, count
from solvers.published.population.encodings.two_layers import TwoLayers
from solvers.published.population.method import generations, published
from solvers.published.population.operators import EVEN_ODDS, cross_pairs, one_point, tournament
from solvers.published.population.pareto import domination_matrix, normalised
from solvers.published.population.population import Clock, Population, Problem


@dataclass(frozen=True)
class Parameters:
    """What a user can set for `spea2`."""

    population: int = count(200, "Population size", "Plans in each generation.", low=2, high=2000)
    archive: int = count(20, "Archive", "The best plans that are kept, and bred from.", high=2000)
    generations: int = generations(150)
    crossover: float = chance(0.6, "Crossover rate", "The chance that a pair is crossed.")
    mutation: float = chance(0.08, "Mutation rate", "The chance that a child mutates.")


def distances(objectives: Floats) -> Floats:
    """The Euclidean distance between each two points, on normalised objectives. Infinite from a point to itself."""
    squares = sum((column[:, None] - column) ** 2 for column in normalised(objectives).T)
    apart = np.sqrt(squares)
    np.fill_diagonal(apart, np.inf)
    return apart


def fitness(pool: Population, apart: Floats, neighbour: int) -> Floats:
    """Raw fitness plus density (Eqs. 14 to 16), with `neighbour` as k. Less is better; under 1 is non-dominated."""
    dominates = domination_matrix(pool)
    strength = dominates.sum(axis=1)
    raw_fitness = strength @ dominates
    k = max(min(neighbour, len(pool) - 1), 1)
    to_kth_nearest = np.partition(apart, k - 1, axis=1)[:, k - 1]
    return raw_fitness + 1 / (to_kth_nearest + 2)


def truncated(apart: Floats, size: int) -> Ints:
    """The indices of the `size` points left when, again and again, the point nearest to another is dropped.

    Ties go by the second nearest, and so on.
    """
    apart = apart.copy()
    kept = np.ones(len(apart), dtype=bool)
    for _ in range(len(apart) - size):
        nearest = apart.min(axis=1)
        tied = np.flatnonzero(nearest == nearest.min())
        nearest_first = np.sort(apart[tied], axis=1).tolist()
        dropped = tied[nearest_first.index(min(nearest_first))]
        apart[dropped] = np.inf
        apart[:, dropped] = np.inf
        kept[dropped] = False
    return np.flatnonzero(kept)


def _environmental_selection(pool: Population, scores: Floats, size: int) -> Ints:
    """The indices of the next archive: the non-dominated, truncated or filled up with the fittest of the rest."""
    non_dominated = np.flatnonzero(scores < 1)
    if len(non_dominated) > size:
        return non_dominated[truncated(distances(pool.objectives[non_dominated]), size)]
    return np.argsort(scores, kind="stable")[:size]


def evolve_from(
    start: np.ndarray,
    breed: Callable[[np.ndarray], np.ndarray],
    problem: Problem,
    rng: Generator,
    parameters: Parameters,
) -> Iterator[Population]:
    """Yield each archive of SPEA2, from the genes `start`. `breed` turns the genes of parents into children's."""
    neighbour = math.isqrt(parameters.population + parameters.archive)
    pool = problem.score(start)
    while True:
        pool = pool[~pool.duplicates()]
        scores = fitness(pool, distances(pool.objectives), neighbour)
        kept = _environmental_selection(pool, scores, parameters.archive)
        archive = pool[kept]
        yield archive
        parents = archive.genes[tournament(rng, scores[kept], parameters.population)]
        pool = archive + problem.score(breed(parents))


def _cross_layers(encoding: TwoLayers, rng: Generator, one: Bools, other: Bools) -> tuple[Bools, Bools]:
    """Cross the sites at one point, and each station's size at a point of its own."""
    sites = encoding.sites
    first_sites, second_sites = one_point(rng, one[:, :sites], other[:, :sites])
    sizes_of_one = one[:, sites:].reshape(-1, encoding.bits)
    sizes_of_other = other[:, sites:].reshape(-1, encoding.bits)
    first_sizes, second_sizes = one_point(rng, sizes_of_one, sizes_of_other)
    shape = (len(one), encoding.size - sites)
    first = np.hstack([first_sites, first_sizes.reshape(shape)])
    second = np.hstack([second_sites, second_sizes.reshape(shape)])
    return first, second


def _mutate(encoding: TwoLayers, rng: Generator, genes: Bools) -> None:
    """In place, for one individual: flip a bit of a station's size, or move, open or close a station."""
    built = np.flatnonzero(genes[: encoding.sites])
    closed = np.flatnonzero(~genes[: encoding.sites])
    if rng.random() < EVEN_ODDS:
        bits_in_use = np.clip(len(built), 1, encoding.slots) * encoding.bits
        genes[encoding.sites + rng.integers(bits_in_use)] ^= True
        return
    # A flip in both groups moves a station; in one alone, it closes or opens one.
    groups = [built, closed]
    if not encoding.has_fixed_count and rng.random() < EVEN_ODDS:
        del groups[rng.integers(2)]
    for group in groups:
        if len(group):
            genes[rng.choice(group)] ^= True


def evolve(encoding: TwoLayers, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield each archive, from random bits and with Li's crossover and mutation."""

    def breed(parents: Bools) -> Bools:
        children = cross_pairs(rng, parents, parameters.crossover, partial(_cross_layers, encoding, rng))
        for child in np.flatnonzero(rng.random(len(children)) < parameters.mutation):
            _mutate(encoding, rng, children[child])
        return children

    start = rng.random((parameters.population, encoding.size)) < EVEN_ODDS
    return evolve_from(start, breed, encoding, rng, parameters)


SOLVER = published("spea2", "Li's SPEA2, for a front of sites and sizes.", Parameters, TwoLayers, evolve)
