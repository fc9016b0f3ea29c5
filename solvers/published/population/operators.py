"""Selection, crossover and mutation that more than one method uses. Real genes run from 0 to 1."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Bools, Floats, Ints

Crossover = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]
"""Takes the two parents of each pair and returns their two children: all with a row for each pair."""

EVEN_ODDS = 0.5
_UINT16_VALUES = 1 << 16


def tournament(rng: Generator, place: Floats | Ints, count: int) -> Ints:
    """The indices of the winners of `count` binary tournaments, drawn with replacement. The lower `place` wins."""
    one, other = rng.integers(len(place), size=(2, count))
    return np.where(place[one] <= place[other], one, other)


def roulette(rng: Generator, weights: Floats, count: int) -> Ints:
    """Draw `count` indices with replacement, each with a chance in proportion to its weight."""
    return rng.choice(len(weights), count, p=weights / weights.sum())


def cross_pairs(rng: Generator, parents: np.ndarray, rate: float, crossover: Crossover) -> np.ndarray:
    """A child for each row of `parents`: neighbouring rows pair off, and are crossed with the chance `rate`.

    A pair that is not crossed, and an odd one out, pass on unchanged.
    """
    children = parents.copy()
    first = 2 * np.flatnonzero(rng.random(len(parents) // 2) < rate)
    children[first], children[first + 1] = crossover(parents[first], parents[first + 1])
    return children


def exchange(where: Bools, one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Copies of the two parents that have swapped their genes wherever the mask is true."""
    return np.where(where, other, one), np.where(where, one, other)


def one_point(rng: Generator, one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One-point crossover: each pair swaps the genes that follow a random cut of its own."""
    genes = one.shape[1]
    cuts = rng.integers(1, max(genes, 2), size=(len(one), 1))
    return exchange(np.arange(genes) >= cuts, one, other)


def random_cells(rng: Generator, shape: tuple[int, ...], rate: float) -> Ints:
    """Flat indices into an array of this shape, which take in each cell with the chance `rate`."""
    # 16-bit integers are quicker to draw than floats.
    draws = rng.integers(_UINT16_VALUES, size=shape, dtype=np.uint16)
    return np.flatnonzero(draws < round(rate * _UINT16_VALUES))


def mutate_polynomially(rng: Generator, genes: Floats, rate: float, index: float) -> Floats:
    """Deb's bounded polynomial mutation, in place, of each gene with the chance `rate`.

    A higher distribution `index` makes smaller steps.
    """
    cells = random_cells(rng, genes.shape, rate)
    values = genes.take(cells)
    draw = rng.uniform(-1, 1, len(cells))
    room_behind = np.where(draw < 0, 1 - values, values)
    strength = np.abs(draw)
    step = 1 - (1 - strength + strength * room_behind ** (index + 1)) ** (1 / (index + 1))
    genes.put(cells, np.clip(values + np.sign(draw) * step, 0, 1))
    return genes
