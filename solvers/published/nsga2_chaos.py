"""Wang's NSGA-II, with a chaotic start and arithmetic crossover. The defaults are its Table 4.

    start       x(k+1) = τ x(k) (1 − x(k))                                   Eq. 28
    crossover   A' = m A + (1 − m) B,  B' = (1 − m) A + m B,  m uniform      Eqs. 29 and 30

Wang does not say what k counts or how often m is drawn. Here each gene has its own orbit, which runs down the
population, and its own m: with one m for a whole pair, rounding would hand each child all the sites of one parent.
Mutation is as in nsga2.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats
from solvers.interface.parameters import parameter
from solvers.published.nsga2 import SharedParameters, evolve_from
from solvers.published.population.encodings.sites_and_counts import SitesAndCounts
from solvers.published.population.method import published
from solvers.published.population.population import Clock, Population, Problem


@dataclass(frozen=True)
class Parameters(SharedParameters):
    """What a user can set for `nsga2-chaos`."""

    chaos: float = parameter(4.0, "Chaos", "τ of the logistic map. At 4 it is fully chaotic.", high=4)


def logistic_start(rng: Generator, individuals: int, genes: int, chaos: float) -> Floats:
    """Eq. 28: genes with a row for each individual, in which each column is an orbit of the logistic map."""
    orbits = np.empty((individuals, genes))
    orbits[0] = rng.random(genes)
    for step in range(1, individuals):
        orbits[step] = chaos * orbits[step - 1] * (1 - orbits[step - 1])
    return orbits


def arithmetic(rng: Generator, one: Floats, other: Floats) -> tuple[Floats, Floats]:
    """Arithmetic crossover (Eqs. 29 and 30): each gene of a child is a random blend of its parents'."""
    shift = rng.random(one.shape) * (one - other)
    return other + shift, one - shift


def evolve(problem: Problem, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield each generation of NSGA-II, from a chaotic start and with arithmetic crossover."""
    start = logistic_start(rng, parameters.population, problem.size, parameters.chaos)
    return evolve_from(start, partial(arithmetic, rng), problem, rng, parameters)


SOLVER = published("nsga2-chaos", "Wang's NSGA-II, with a chaotic start.", Parameters, SitesAndCounts, evolve)
