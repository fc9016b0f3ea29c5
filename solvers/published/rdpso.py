"""Liu's baseline: random drift particle swarm optimisation of the stations' coordinates, a swarm for each count.

    x = x + α |M − x| φ + β (p − x)                                          Eqs. 21 to 23

M is the mean of the particles' own bests, φ is standard normal, and p is a random point between the particle's best
and the swarm's, as Eq. 22 has it. The swarms run side by side: an iteration is a step of each.

Liu gives no values. α falls from 0.9 to 0.3 and β is 1.45, as is usual for this method; the sizes are chosen here, and
so is the start, near demand points. A particle that would leave the map stops at its edge.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats
from solvers.interface.parameters import count, parameter
from solvers.published.population.encodings.coordinates import Coordinates
from solvers.published.population.method import generations, published
from solvers.published.population.pareto import dominates
from solvers.published.population.population import Clock, Population


@dataclass(frozen=True)
class Parameters:
    """What a user can set for `rdpso`."""

    population: int = count(30, "Particles", "In the swarm of each station count.", high=1000)
    generations: int = generations(200)
    counts: int = count(12, "Station counts", "The most that are tried, spread over their range.", high=100)
    first_heat: float = parameter(0.9, "First thermal coefficient", "α at the start.", high=10)
    last_heat: float = parameter(0.3, "Last thermal coefficient", "α at the end.", high=10)
    drift: float = parameter(1.45, "Drift coefficient", "β: the pull towards the best positions.", high=10)


class Swarms:
    """A swarm for each station count. Arrays have a row for each particle, one swarm after another."""

    def __init__(self, encoding: Coordinates, rng: Generator, parameters: Parameters) -> None:
        self._encoding = encoding
        self._rng = rng
        self._parameters = parameters
        counts = np.repeat(encoding.counts(parameters.counts), parameters.population)
        self.positions = encoding.spread_over_demand(counts)
        self.own_best = encoding.score(self.positions)

    def mean_best(self) -> Floats:
        """M for each particle: the mean of the own bests in its swarm."""
        size = self._parameters.population
        by_swarm = self.own_best.genes.reshape(-1, size, self._encoding.size)
        return np.repeat(by_swarm.mean(axis=1), size, axis=0)

    def _swarm_best(self) -> Floats:
        """For each particle, the best position that its swarm has found."""
        size = self._parameters.population
        best = self.own_best
        swarm = np.arange(len(best)) // size
        leaders = np.lexsort((best.objectives[:, 0], best.shortfall, swarm))[::size]
        return np.repeat(best.genes[leaders], size, axis=0)

    def move(self, thermal_centre: Floats, used: float) -> None:
        """Move every particle by its thermal term and its drift. `used` is the share of the run that is over."""
        parameters = self._parameters
        share = self._rng.random(self.positions.shape)
        attractor = share * self.own_best.genes + (1 - share) * self._swarm_best()
        heat = parameters.first_heat + (parameters.last_heat - parameters.first_heat) * used
        thermal = heat * np.abs(thermal_centre - self.positions) * self._rng.standard_normal(self.positions.shape)
        drift = parameters.drift * (attractor - self.positions)
        self.positions = np.clip(self.positions + thermal + drift, 0, 1)

    def keep_if_better(self, positions: Floats) -> None:
        """Score a position for each particle, and make it that particle's own best if it is better."""
        tried = self._encoding.score(positions)
        self.own_best = self.own_best.replaced(dominates(tried, self.own_best), tried)


def evolve(encoding: Coordinates, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield the particles' own bests after each step of all the swarms."""
    swarms = Swarms(encoding, rng, parameters)
    while True:
        yield swarms.own_best
        swarms.move(swarms.mean_best(), clock.used)
        swarms.keep_if_better(swarms.positions)


SOLVER = published(
    "rdpso",
    "A drifting swarm that moves stations: Liu's baseline.",
    Parameters,
    Coordinates,
    evolve,
    one_objective=True,
)
