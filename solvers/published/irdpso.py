"""Liu's improved swarm: rdpso with the particle's own best in the thermal term, crossover, and greedy selection.

    x = x + α (own best − x) φ + β (p − x)                                   Eqs. 25 to 27
    trial = x where a uniform draw is at most η, else own best               Eq. 24

p is as in rdpso. The trial takes the place of the particle's best if it is better, and only the trial is scored, so an
iteration costs what one of rdpso does. Liu gives no η: 0.6 is chosen here.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from solvers.interface.parameters import chance
from solvers.published import rdpso
from solvers.published.population.encodings.coordinates import Coordinates
from solvers.published.population.method import published
from solvers.published.population.population import Clock, Population


@dataclass(frozen=True)
class Parameters(rdpso.Parameters):
    """What a user can set for `irdpso`."""

    crossover: float = chance(0.6, "Crossover rate", "η: the chance that a trial takes a coordinate's new value.")


def evolve(encoding: Coordinates, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield the particles' own bests after each move, crossover and greedy selection."""
    swarms = rdpso.Swarms(encoding, rng, parameters)
    while True:
        yield swarms.own_best
        swarms.move(swarms.own_best.genes, clock.used)
        is_new = rng.random(swarms.positions.shape) <= parameters.crossover
        swarms.keep_if_better(np.where(is_new, swarms.positions, swarms.own_best.genes))


SOLVER = published(
    "irdpso", "Liu's improved swarm, which moves stations.", Parameters, Coordinates, evolve, one_objective=True
)
