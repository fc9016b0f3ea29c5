"""The annealing as an operator."""

import time
from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Bools
from evplanner.model.study import Study
from evplanner.scoring.evaluator import evaluate
from solvers.operators.annealing.kernels.annealing import anneal, eject
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.problem import Problem
from solvers.search.kernels.state import SCALE
from solvers.search.state import SearchState
from solvers.search.task import Task, TaskResult, scoring_work

LOWEST_ROW_PENALTY = 0.01

_STRICT_FROM = 0.9
"""From this share of the work on, the search goes on from its best feasible plan, and breaks no limit."""
# Moves are far cheaper while everyone goes to the nearest, so a directed search from nothing does that for a while.
# With queues, directing then changes little.
_UNDIRECTED = 0.03
_UNDIRECTED_WITH_QUEUES = 0.5
_MOVES_A_WINDOW = 64
_RELEASED_BY = 0.55
"""The share of the work by which a plan that grows has all that its limits allow."""
_FEW_SITES = 32
"""With no more, the uses take no turns, and one move may trade a station of one for a station of another."""
_FREE_REVIEWS = 5
"""From an empty plan, limits on totals are priced after so many reviews at which no station was overloaded."""
# The work of trying a few moves at one site: so much, and so much for each point in its reach.
_WORK_A_SITE = 400
_WORK_A_PAIR = 25
_WORK_A_SITE_IF_WHOLE = 5_000
_WORK_A_CLIENT_IF_DIRECTED = 5_000


def sweep_work(problem: Problem) -> int:
    """Return the work of trying a few moves at every site, in every year."""
    study = problem.study
    in_reach = problem.points_in_reach(problem.spots.rows)
    at_sites = np.where(in_reach > 0, _WORK_A_SITE + _WORK_A_PAIR * in_reach, _WORK_A_SITE_IF_WHOLE).sum()
    directing = study.directed * len(problem.clients.points) * _WORK_A_CLIENT_IF_DIRECTED
    return len(study.each_year) * int(max(at_sites, _WORK_A_SITE) + directing)


def _scored(task: Task, search: SearchState, started: float) -> TaskResult:
    problem = task.problem
    seconds = time.perf_counter() - started
    work = int(search.run["work"]) + scoring_work(problem.study)
    plan = evaluate(problem.study, problem.plan_of(search.best))
    is_short = not plan.feasible and search.lists_too_short
    return TaskResult([plan], work, lists_too_short=is_short, searching_seconds=seconds)


@dataclass(frozen=True, eq=False)
class Annealing:
    """One annealing, whose best plan the evaluator then scores."""

    uphill_share: float
    """The share of uphill moves that are taken at the start."""
    least_row_penalty: float = LOWEST_ROW_PENALTY
    """The least that breaking a limit on a total costs, in temperatures."""
    focus: Bools | None = None
    """The rows of Sites at which moves start."""
    is_confined: bool = False
    """Whether every site outside the `focus` stays as open or as closed as it is."""
    flipped: int | None = None
    """A row of Sites that must be open if the starting plan leaves it empty, and empty if not."""
    is_elastic: bool = False
    """Whether limits on totals give way first, so that a miss holds every other limit."""
    is_strict: bool = False
    """Whether no move may break a limit."""
    grows: bool = False
    """Whether the limits on totals are released bit by bit, so that the best sites are taken first."""
    eased: Study | None = None
    """A copy of the study with other limits on totals, which count in place of its own."""

    def run(self, task: Task) -> TaskResult:
        """Anneal for the task's work."""
        search = SearchState(task, task.diversions(as_in_reference=self.eased is not None), self.eased)
        run = search.run
        run["redirects"] = run["directed"] and task.start is not None
        run["redirects_from"] = _UNDIRECTED_WITH_QUEUES if run["has_queues"] else _UNDIRECTED
        run["free_reviews"] = _FREE_REVIEWS if run["has_queues"] and run["goes_whole"] and not task.start else 0
        run["strict_from"] = 0.0 if self.is_strict else _STRICT_FROM
        run["moves_a_window"] = _MOVES_A_WINDOW * bool(task.problem.study.uses)
        run["released_by"] = _RELEASED_BY * self.grows
        run["is_elastic"] = self.is_elastic
        run["least_row_penalty"] = self.least_row_penalty
        state = search.state
        if self.focus is not None:
            in_focus = self.focus[task.problem.spots.rows]
            state.sites["barred"] = ~in_focus & self.is_confined
            state = state._replace(focus=np.flatnonzero(in_focus))
        elif len(np.unique(state.sites["use"])) > 1 and len(state.sites) > _FEW_SITES:
            ends = np.searchsorted(state.sites["use"], np.arange(len(state.classes) + 1))
            state.classes["first_site"] = ends[:-1]
            state.classes["end_site"] = ends[1:]
            state = state._replace(scales=np.zeros((len(state.classes), len(state.rows)), SCALE))
        for flipped in np.flatnonzero(task.problem.spots.rows == self.flipped):
            options = search.by_year["best_option"][:, flipped]
            site = state.sites[flipped]
            site["wanted" if options[-1] == CLOSED else "barred"] = True
            options[:] = state.growth.site_kinds["start"][site["kind"]] if site["wanted"] else CLOSED
        started = time.perf_counter()
        anneal(state, task.work, self.uphill_share)
        return _scored(task, search, started)


class Ejections:
    """Under `directed`: send clients elsewhere, if need be in the place of others, until no station gains."""

    def run(self, task: Task) -> TaskResult:
        """Descend once from the task's plan, whose sites stay as they are."""
        search = SearchState(task, task.diversions(as_in_reference=True))
        search.run["redirects"] = True
        started = time.perf_counter()
        eject(search.state)
        return _scored(task, search, started)
