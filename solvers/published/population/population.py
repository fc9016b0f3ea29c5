"""Scored individuals, and what a method needs of the problem that it is set."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.random import Generator

from evplanner.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Population:
    """Scored individuals. Every array has a row for each; indexing selects some, and `+` joins two populations."""

    genes: np.ndarray
    objectives: Floats
    """A column for each objective, always finite, and turned so that less is better."""
    shortfall: Floats
    """The constraint violation: how far each is from feasible, and 0 for the feasible."""
    cost: Floats
    """The study's headline metric, by which a run's progress is told. Less is better."""
    sites: Ints
    """A hash of the open sites: the same number for the same set."""

    def __len__(self) -> int:
        return len(self.genes)

    def __getitem__(self, which: Ints | Bools) -> "Population":
        return Population(*(column[which] for column in vars(self).values()))

    def __add__(self, other: "Population") -> "Population":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Population(*map(np.concatenate, pairs))

    @property
    def feasible(self) -> Bools:
        """Whether each individual holds every limit."""
        return self.shortfall == 0

    def replaced(self, where: Bools, other: "Population") -> "Population":
        """A copy that takes the rows marked in `where` from `other`, which is as long."""
        rows = np.arange(len(self))
        return (self + other)[np.where(where, rows + len(self), rows)]

    def best_first(self) -> Ints:
        """The indices in order of shortfall, and then of the first objective."""
        return np.lexsort((self.objectives[:, 0], self.shortfall))

    def duplicates(self) -> Bools:
        """Whether each individual has the same objectives and shortfall as an earlier one."""
        figures = np.column_stack([self.objectives, self.shortfall])
        order = np.lexsort(figures.T)
        repeated = np.zeros(len(self), dtype=bool)
        repeated[order[1:]] = (figures[order[1:]] == figures[order[:-1]]).all(axis=1)
        return repeated


class Problem(Protocol):
    """All that a general method needs of an encoding, so that it also runs on test problems."""

    size: int
    """The number of genes."""

    def score(self, genes: np.ndarray) -> Population:
        """Score a row of genes for each individual. The genes come back repaired."""


class Clock(Protocol):
    """Tells a method whose coefficients follow a schedule how far the run has come."""

    @property
    def used(self) -> float:
        """The share of the run that is over, from 0 to 1."""


Evolve = Callable[[Any, Generator, Any, Clock], Iterator[Population]]
"""A method's endless loop. It takes the problem, a random generator, the parameters and the clock.

It yields the individuals that it would return: at the start, and after each iteration.
"""
