"""Selection, crossover and mutation that more than one method uses. Real genes run from 0 to 1."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Bools, Floats, Ints

Crossover = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


def tournament(rng: Generator, place: Floats | Ints, count: int) -> Ints:
    """Binary, with replacement. The lower place wins."""
    one, other = rng.integers(len(place), size=(2, count))
    return np.where(place[one] <= place[other], one, other)


def roulette(rng: Generator, weights: Floats, count: int) -> Ints:
    return rng.choice(len(weights), count, p=weights / weights.sum())


def crossed(rng: Generator, parents: np.ndarray, rate: float, crossover: Crossover) -> np.ndarray:
    """Neighbours pair off. A pair that is not crossed, and an odd one out, pass on unchanged."""
    children, first = parents.copy(), 2 * np.flatnonzero(rng.random(len(parents) // 2) < rate)
    children[first], children[first + 1] = crossover(parents[first], parents[first + 1])
    return children


def exchange(where: Bools, one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.where(where, other, one), np.where(where, one, other)


def one_point(rng: Generator, one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    cuts = rng.integers(1, max(one.shape[1], 2), size=(len(one), 1))
    return exchange(np.arange(one.shape[1]) >= cuts, one, other)


def some_cells(rng: Generator, shape: tuple[int, ...], rate: float) -> Ints:
    """Flat indices, each cell with this chance."""
    return np.flatnonzero(rng.integers(1 << 16, size=shape, dtype=np.uint16) < round(rate * (1 << 16)))


def mutate_polynomially(rng: Generator, genes: Floats, rate: float, index: float) -> Floats:
    """Deb's bounded form, in place."""
    cells = some_cells(rng, genes.shape, rate)
    values, draw = genes.take(cells), rng.uniform(-1, 1, len(cells))
    behind, strength = np.where(draw < 0, 1 - values, values), np.abs(draw)
    step = 1 - (1 - strength + strength * behind ** (index + 1)) ** (1 / (index + 1))
    genes.put(cells, np.clip(values + np.sign(draw) * step, 0, 1))
    return genes
