"""How many sockets are needed: a greedy plan for each share in each year, and a short annealing for a cheaper one."""

import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evplanner.advice.needs import SHARES, Need
from evplanner.advice.site_bounds import SiteBounds
from evplanner.arrays import exceeds
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.model.uses import Target
from evplanner.schema.metrics import of_use
from evplanner.scoring.easing import without_limits
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.returns import existing_stations
from solvers.interface.solver import StoppedError
from solvers.operators.annealing.operator import Annealing, sweep_work
from solvers.operators.greedy.plans import greedy_plans
from solvers.operators.waste.operator import Trimming, on_sites_of
from solvers.problem.problem import Problem
from solvers.search.task import Goal, Task

_LEAST_WORK = 3_000_000
_SWEEPS = (10, 300)
_UPHILL_SHARE = 0.02
_UPHILL_SHARE_IF_FEW = 0.3
_FEW_SITES = 1000
_MOST_TRIMMED = 3000
"""Among more stations, cutting the waste would take as long as the search."""
_TICK_SECONDS = 0.01
_ANNEALING_SHARE = 0.85
"""Of one search's time. The rest is for scoring its plan and cutting the waste."""


class _Case(NamedTuple):
    """One use in one year, with no limit on a total."""

    use: int
    year: int | None
    study: Study
    most_share: float
    plans: list[Evaluation]
    """The greedy ones, and the stations that the search has given that use by then."""


def _cases(study: Study, best: Evaluation | None, stopped: Callable[[], bool]) -> Iterator[_Case]:
    for use in (each.use for each in study.uses if each.use and each.has_sockets):
        for index, phase in enumerate(study.each_year):
            free = without_limits(phase)
            free = replace(free, settings=replace(free.settings, objectives=(of_use(use.name, "investment"),)))
            own = free.uses[use.index]
            most_share = 1 - SiteBounds(free).least_unserved(own).unserved / own.total_visits
            year = study.years[index].year if study.years else None
            problem = Problem(_for_share(free, use.index, year, SHARES[-1]), stopped)
            plans = greedy_plans(problem, use.index, [1 - share for share in SHARES])
            if best is not None:
                others = (one for one in existing_stations(free) if free.sites.terms.use[one.row] != use.index)
                plans.append(Plan((*best.each_year[index].uses[use.index].plan.stations, *others)))
            scored = (evaluate(free, plan) for plan in plans)
            yield _Case(use.index, year, free, most_share, [plan for plan in scored if plan.feasible])


def _for_share(study: Study, use: int, year: int | None, share: float) -> Study:
    return replace(study, targets=(Target("need", "unserved_share", use, None, None, year, None, 1 - share),))


def _served(case: _Case, plan: Evaluation) -> float:
    return 1 - plan.uses[case.use].metrics["unserved_share"]


def sockets_needed(
    study: Study, best: Evaluation | None, work: int, cores: int, time_used: Callable[[], float]
) -> tuple[Need, ...]:
    """Return a need for each use with sockets, each year and each of SHARES. `best` is a plan to start from.

    `work` is for all of them together. `time_used` goes from 0 to 1, when they must be done.
    """
    cases: list[_Case] = []
    with suppress(StoppedError):
        cases += _cases(study, best, lambda: time_used() >= 1)
    jobs = [(case, share) for case in cases for share in SHARES if not exceeds(share, case.most_share)]
    signals = np.zeros((len(jobs), 1))
    spans: dict[int, tuple[float, float]] = {}

    def search(index: int) -> Evaluation | None:
        began = time_used()
        if began >= 1:
            return None
        spans[index] = began, _ANNEALING_SHARE * (1 - began) / np.ceil((len(jobs) - index) / cores)
        try:
            return _cheapest(*jobs[index], work // len(jobs), signals[index], lambda: time_used() >= 1)
        except StoppedError:
            return None

    with ThreadPoolExecutor(cores, "evplanner-needs") as pool:
        futures = [pool.submit(search, index) for index in range(len(jobs))]
        while wait(futures, _TICK_SECONDS).not_done:
            for index, (began, length) in list(spans.items()):
                signals[index] = max((time_used() - began) / length, time_used() >= 1)
    needs = []
    for case, share in itertools.product(cases, SHARES):
        found = (future.result() for (its_case, _), future in zip(jobs, futures, strict=True) if its_case is case)
        enough = [
            plan.uses[case.use].metrics
            for plan in (*found, *case.plans)
            if plan and not exceeds(share, _served(case, plan))
        ]
        name = study.uses[case.use].use_name
        need = Need(name, case.year, share, None, None, None, case.most_share)
        if cheapest := min(enough, key=lambda metrics: metrics["investment"], default=None):
            sockets, places = (int(cheapest[each]) for each in ("charge_points", "stations"))
            need = need._replace(sockets=sockets, places=places, investment=cheapest["investment"])
        needs.append(need)
    return tuple(needs)


def _cheapest(
    case: _Case, share: float, work: int, signal: np.ndarray, stopped: Callable[[], bool]
) -> Evaluation | None:
    study = _for_share(case.study, case.use, case.year, share)
    problem = Problem(study, stopped)
    fewest, most = (sweeps * sweep_work(problem) for sweeps in _SWEEPS)
    enough = (plan for plan in case.plans if not exceeds(share, _served(case, plan)))
    start = min(enough, key=lambda plan: plan.metrics["investment"], default=None)
    is_few = len(problem.spots) <= _FEW_SITES
    annealing = Annealing(_UPHILL_SHARE_IF_FEW if is_few else _UPHILL_SHARE, grows=start is None and not is_few)
    goal = Goal(dict.fromkeys(study.settings.objectives, 1.0))
    task = Task(problem, annealing, goal, 1, int(max(np.clip(work, fewest, most), _LEAST_WORK)), start, signal=signal)
    found = annealing.run(task).plans[0]
    if not found.feasible or len(found.plan.stations) > _MOST_TRIMMED:
        return found if found.feasible else None
    with suppress(StoppedError):
        return Trimming().run(Task(on_sites_of(problem, [found]), Trimming(), Goal({}), reference=found)).plans[0]
    return found
