"""Classes of demand. A station serves one class, and the solvers know a class only by its number."""

from typing import NamedTuple

from evplanner.arrays import Floats
from evplanner.model.travel import Travel

CHARGE, SWAP = range(2)
"""The numbers of the classes that every study has."""


class DemandClass(NamedTuple):
    """The visits that need one service. The designs whose `service` is the class's number serve them."""

    visits: Floats
    """The visits a day from each demand point."""
    travel: Travel
    """How far and how long their trips are."""
    reach_hours: float
    """The longest trip that anyone makes. It is infinite where every visit must be served."""
    fallback: int | None = None
    """The class that takes those of the visits that are diverted."""
