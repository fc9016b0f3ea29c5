"""From a method's encoding and its loop to a solver."""

from functools import partial
from typing import Any

from evplanner.messages import msg
from evplanner.model.study import Study
from solvers.interface.parameters import count
from solvers.interface.solver import Search, Solver
from solvers.published.population.encodings.encoding import Encoding
from solvers.published.population.population import Evolve

MOST_PAIRS = 10_000_000
"""The most pairs of places whose distances a method holds in memory."""
_MOST_GENERATIONS = 10_000_000


def generations(default: int) -> Any:
    """Declare the parameter `generations`, which every method must have."""
    help = "The length of a run that is given no time or iterations."
    return count(default, "Generations", help, high=_MOST_GENERATIONS)


def patience(default: int) -> Any:
    """Declare the parameter `patience`, for a method whose paper ends a run that has stalled."""
    help = "Such a run also ends after this many generations with no gain."
    return count(default, "Patience", help, high=_MOST_GENERATIONS)


def _out_of_reach(study: Study) -> str | None:
    sites = int((~study.sites.excluded).sum())
    pairs = sites * len(study.demand)
    if study.settings.limits_layout:
        pairs = max(pairs, sites * sites)
    if pairs > MOST_PAIRS:
        return msg("it keeps the distance of each of {0:,} pairs of places, and the limit is {1:,}.", pairs, MOST_PAIRS)
    return None if sites else "it chooses among sites, and every site is excluded."


def published(
    name: str,
    purpose: str,
    parameters: type,
    encoding: type[Encoding],
    evolve: Evolve,
    *,
    one_objective: bool = False,
) -> Solver:
    """The registry's entry for a method that runs the loop `evolve` on genes in this encoding."""

    def load() -> Search:
        from solvers.published.population.run import search

        return partial(search, encoding, evolve)

    return Solver(
        name,
        purpose,
        load,
        honours=encoding.honours,
        out_of_reach=_out_of_reach,
        parameters=parameters,
        one_objective=one_objective,
    )
