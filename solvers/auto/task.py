"""One piece of work for one thread, and what comes of it."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from solvers.costing.sizing import Draft
from solvers.covering.search import Covering
from solvers.front.archive import Weights

LOWEST_WALL = 0.01
_WORK_A_PLAN = 1_000_000
_WORK_A_POINT = 600


class Neighbourhood(Enum):
    """Which plans count as neighbours."""

    SITES = "one station opened, closed or moved"
    DESIGNS = "one station with a charger more or less, or another level"
    OPTIMA = "other local optima, from random starts"


@dataclass(frozen=True, eq=False)
class Scalarisation:
    """One objective made of the study's: a weighted sum, with caps (ε-constraints) on those that are maxima."""

    weights: Weights
    name: str = ""
    """Set on one that comes up again and again, so that its tasks can learn from each other."""
    max_km: float = math.inf
    peak_wait: float = math.inf
    """In minutes."""
    count: int | None = None
    """The number of stations, where the search is held to one."""
    caps: Weights = field(default_factory=dict)
    """For annealing: the most that each of these metrics may be, turned so that less is better."""
    flipped: int | None = None
    """For annealing: a row of Sites that must be open if the reference leaves it empty, and empty if not."""


@dataclass(frozen=True, eq=False)
class Task:
    """One search, or one look at a plan's neighbours."""

    goal: Scalarisation
    seed: int
    width: int = 0
    """The length of the neighbour lists."""
    shadow_prices: Floats = field(default_factory=lambda: np.zeros(0))
    """For each row of the limits on what is built. The search feels those limits through them."""
    reference: Evaluation | None = None
    """The best plan so far for this goal. The search starts from it, unless it is to start `afresh`."""
    afresh: bool = False
    hint: Draft | None = None
    """Where to start afresh from, if not at random."""
    partners: tuple[Evaluation, ...] = ()
    """Plans whose better parts are to be taken over, by partition crossover."""
    work: int = 0
    temperature: float = 0.0
    """At the start, in units of the rise that a kick typically ends in.

    For annealing, it is the share of uphill moves that are taken at the start.
    """
    neighbours: int = 0
    """If not 0, there is no search: this many of the reference's best neighbours are scored instead."""
    neighbourhood: Neighbourhood = Neighbourhood.SITES
    scored: frozenset[Hashable] = frozenset()
    """Sets of sites that need no second look."""
    other_weights: tuple[Weights, ...] = ()
    """The sites that are found are sized for these too."""
    keeps_linked: bool = True
    """Under a range, each kick is mended at once, and the descent cuts no link. Else a gap is only penalised."""
    covering: Covering | None = None
    """If set, the search begins by covering the demand so."""
    eased: Study | None = None
    """For annealing: a copy of the study with other limits on totals, which count in place of its own."""
    focus: Bools | None = None
    """For annealing: the rows of Sites at which moves start."""
    is_confined: bool = False
    """For annealing: no site outside the `focus` opens or closes."""
    is_elastic: bool = False
    """For annealing: limits on totals may give way, so that a miss holds every other limit."""
    is_strict: bool = False
    """For annealing: no move may break a limit."""
    least_wall: float = LOWEST_WALL
    """For annealing: the least that breaking a limit on a total costs, in temperatures."""
    is_annealing: bool = False
    signal: Floats = field(default_factory=lambda: np.zeros(1))
    """The share of its time that is used, which the run writes. At 1 the task ends."""


@dataclass
class TaskResult:
    """The plans that a task has scored, and what the scheduler can learn from it."""

    plans: list[Evaluation] = field(default_factory=list)
    """The first is the task's own answer."""
    work: int = 0
    shadow_prices: Floats | None = None
    """Those that sizing found for the first plan."""
    lists_too_short: bool = False
    searching_seconds: float = 0.0


def scoring_work(study: Study) -> int:
    """Sizing and scoring one plan, in the kernels' units of work."""
    return len(study.each_year) * (_WORK_A_PLAN + _WORK_A_POINT * len(study.demand))
