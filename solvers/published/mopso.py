"""Wang's rival MPSO: a swarm with an archive, after Coello, Pulido and Lechuga (2004).

    v = w v + c₁ r₁ (own best − x) + c₂ r₂ (leader − x),   x = x + v

Wang gives c₁ = c₂ = 2 and w from 0.9 to 0.4; the swarm's size and the run's length are those of Wang's Table 4. The
rest is chosen here. A grid lies over the archive: leaders come from its emptier cells, and the fullest lose a member
when there is no room. A particle stops at a wall, and one of its genes mutates, less often and less far as time goes.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Floats, Ints
from solvers.interface.parameters import chance, count, parameter
from solvers.published.population.encodings.sites_and_counts import SitesAndCounts
from solvers.published.population.method import generations, published
from solvers.published.population.operators import EVEN_ODDS, roulette
from solvers.published.population.pareto import dominates, non_dominated, normalised
from solvers.published.population.population import Clock, Population, Problem

_MUTATION_DECAY = 10
"""The chance and the reach of a mutation are the share of the run that is left, to this power."""


@dataclass(frozen=True)
class Parameters:
    """What a user can set for `mopso`."""

    population: int = count(200, "Particles", "Plans in the swarm.")
    archive: int = count(100, "Archive", "The best plans that are kept.")
    generations: int = generations(500)
    own_pull: float = parameter(2.0, "Own pull", "c₁: towards the particle's own best.", high=10)
    leader_pull: float = parameter(2.0, "Leader's pull", "c₂: towards a plan of the archive.", high=10)
    first_inertia: float = parameter(0.9, "First inertia", "w at the start.", high=2)
    last_inertia: float = parameter(0.4, "Last inertia", "w at the end.", high=2)
    top_speed: float = chance(0.2, "Top speed", "The most that a gene moves in a step, as a share of its range.")
    divisions: int = count(30, "Grid divisions", "Along each objective.")


def _grid_cells(objectives: Floats, divisions: int) -> tuple[Ints, Ints]:
    """Each point's cell, and each cell's number of points."""
    along_axes = np.minimum((normalised(objectives) * divisions).astype(np.int64), divisions - 1)
    flat_index = along_axes @ divisions ** np.arange(along_axes.shape[1])
    _, cell, members = np.unique(flat_index, return_inverse=True, return_counts=True)
    return cell, members


def _archive_of(rng: Generator, pool: Population, parameters: Parameters) -> Population:
    """The non-dominated. While they are too many, a random member of a fullest cell is dropped."""
    archive = non_dominated(pool)
    cell, members = _grid_cells(archive.objectives, parameters.divisions)
    kept = np.ones(len(archive), dtype=bool)
    tie_break = rng.random(len(archive))
    for _ in range(len(archive) - parameters.archive):
        dropped = (kept * (members[cell] + tie_break)).argmax()
        kept[dropped] = False
        members[cell[dropped]] -= 1
    return archive[kept]


def _leaders(rng: Generator, archive: Population, parameters: Parameters) -> Floats:
    """The genes of a leader for each particle, likelier to come from an emptier cell."""
    cell, members = _grid_cells(archive.objectives, parameters.divisions)
    return archive.genes[roulette(rng, 1 / members[cell] ** 2, parameters.population)]


def _mutate(rng: Generator, genes: Floats, used: float) -> None:
    """In place: shift one gene of some particles. `used` is the share of the run that is over."""
    particles, size = genes.shape
    strength = (1 - used) ** _MUTATION_DECAY
    mutants = np.flatnonzero(rng.random(particles) < strength)
    gene = rng.integers(size, size=len(mutants))
    genes[mutants, gene] += rng.uniform(-strength, strength, len(mutants))


def _updated_bests(rng: Generator, own_best: Population, swarm: Population) -> Population:
    """Each particle keeps whichever of its two positions dominates, or else either with even odds."""
    wins_toss = rng.random(len(swarm)) < EVEN_ODDS
    is_replaced = dominates(swarm, own_best) | (~dominates(own_best, swarm) & wins_toss)
    return own_best.replaced(is_replaced, swarm)


def evolve(problem: Problem, rng: Generator, parameters: Parameters, clock: Clock) -> Iterator[Population]:
    """Yield the archive after each step of the swarm."""
    swarm = problem.score(rng.random((parameters.population, problem.size)))
    own_best = swarm
    archive = _archive_of(rng, swarm, parameters)
    velocity = np.zeros(swarm.genes.shape)
    while True:
        yield archive
        leaders = _leaders(rng, archive, parameters)
        velocity *= parameters.first_inertia + (parameters.last_inertia - parameters.first_inertia) * clock.used
        velocity += parameters.own_pull * rng.random(velocity.shape) * (own_best.genes - swarm.genes)
        velocity += parameters.leader_pull * rng.random(velocity.shape) * (leaders - swarm.genes)
        velocity = np.clip(velocity, -parameters.top_speed, parameters.top_speed)
        genes = swarm.genes + velocity
        velocity[(genes < 0) | (genes > 1)] = 0
        _mutate(rng, genes, clock.used)
        swarm = problem.score(np.clip(genes, 0, 1))
        own_best = _updated_bests(rng, own_best, swarm)
        archive = _archive_of(rng, archive + swarm, parameters)


SOLVER = published("mopso", "A particle swarm with an archive: Wang's MPSO.", Parameters, SitesAndCounts, evolve)
