"""No waste: a plan holds no station or charger that could go, or wait, with no objective worse and no limit broken.

The search state finds such cuts quickly, and the evaluator has the last word on each plan that they lead to.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from evplanner.arrays import TOLERANCE, Ints
from evplanner.model.travel import NO_SITE, Spots
from evplanner.schema.metrics import METRICS, WORST_CASES
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.sums import denominator_of
from solvers.operators.waste.kernels.trimming import load, trim
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.problem import Problem, Solution
from solvers.search.state import SearchState
from solvers.search.task import Goal, Task, TaskResult

# The state holds diversion fixed, and makes ratios linear. There, so many cuts that come this near are scored too.
_NEAR_ENOUGH = 0.01
_MOST_SCORED = 12
_MOST_LISTED = 1000
_STATIONS_A_LIST = 12
_INVESTMENT = list(BUILD_QUANTITIES).index("investment")


def on_sites_of(problem: Problem, plans: Sequence[Evaluation]) -> Problem:
    """Return the problem on the sites that these plans use, whose lists are far shorter than those of all sites."""
    every = [np.column_stack([plan.traffic.spots.rows, plan.traffic.spots.xy]) for plan in plans]
    places = np.concatenate(every)
    listed = np.unique(places[places[:, 0] != NO_SITE, 0].astype(np.int64))
    free = np.unique(places[places[:, 0] == NO_SITE, 1:], axis=0)
    spots = Spots(np.append(listed, np.full(len(free), NO_SITE)), np.vstack([problem.study.sites.xy[listed], free]))
    return problem.on(spots, math.ceil(_STATIONS_A_LIST * len(spots) / max(min(map(len, every)), 1)))


class Trimming:
    """Take the waste out of the task's reference, which must be feasible. The task's goal and work are ignored."""

    def run(self, task: Task) -> TaskResult:
        """Cut until no cut is left."""
        assert task.reference is not None
        plan = task.reference
        while plan.plan.stations and (leaner := self._leaner(task.problem, plan)):
            plan = leaner
        return TaskResult([plan])

    def _leaner(self, problem: Problem, plan: Evaluation) -> Evaluation | None:
        study = problem.study
        for solution in self._cuts(problem, plan):
            found = evaluate(study, problem.plan_of(solution))
            if found.feasible and not any(_is_worse(found, plan, name) for name in study.settings.objectives):
                return found
        return None

    def _cuts(self, problem: Problem, plan: Evaluation) -> Iterator[Solution]:
        """First the plan with all harmless cuts made at once. If that does not stand, the cuts one at a time."""
        study = problem.study
        is_rough = problem.clients.service.any() or (
            bool(study.years) and any(denominator_of(study, name) for name in study.settings.objectives)
        )
        search, sites, peak_hours = self._loaded(problem, plan, TOLERANCE / 2)
        has_cuts = trim(search.state, sites, peak_hours, np.zeros((0, 0), dtype=np.int64))
        if has_cuts:
            trips = search.state.clients["trip"]
            yield search.solution(search.state.site_years["option"], search.state.trips.near["site"][trips])
        for slack, most in ((TOLERANCE / 2, _MOST_LISTED * has_cuts), (_NEAR_ENOUGH, _MOST_SCORED * is_rough)):
            if most:
                search, sites, peak_hours = self._loaded(problem, plan, slack)
                found = np.zeros((min(most, _MOST_LISTED), 1 + len(study.each_year)), dtype=np.int64)
                for site, *options in found[: trim(search.state, sites, peak_hours, found)].tolist():
                    yield _with_options(search.best, site, np.array(options))

    def _loaded(self, problem: Problem, plan: Evaluation, slack: float) -> tuple[SearchState, Ints, float]:
        """A state on the plan, in which no objective may get worse by more than the share `slack`."""
        names = problem.study.settings.objectives
        values = {name: plan.metrics[name] for name in names if math.isfinite(plan.metrics[name])}
        caps = {name: METRICS[name].sign * value for name, value in values.items() if name not in WORST_CASES}
        goal = Goal({}, caps=caps, max_km=values.get("worst_distance", math.inf))
        task = Task(problem, self, goal, reference=plan)
        search = SearchState(task, task.diversions(as_in_reference=True))
        load(search.state)
        search.run["is_strict"] = True
        rows = search.state.rows
        # The evaluator has found that the plan holds every limit, whatever rounding makes of that here.
        rows["limit"] = np.maximum(rows["limit"], rows["total"])
        rows["limit"][search.capped] = rows["total"][search.capped] + slack * _sizes(plan, list(caps))
        last_year = search.by_year["option"][-1]
        opened = np.flatnonzero(last_year != CLOSED)
        dearest_first = opened[np.argsort(-problem.table.built[_INVESTMENT, last_year[opened]], kind="stable")]
        return search, dearest_first, values.get("peak_wait", -1.0) / 60 * (1 + slack)


def _sizes(plan: Evaluation, names: list[str]) -> np.ndarray:
    """What each objective's row comes to. Without Years, a ratio's row is multiplied by its denominator."""
    study = plan.study
    per = [None if study.years else denominator_of(study, name) for name in names]
    return np.abs(
        [
            plan.metrics[name] * plan.traffic.quantities.get(str(each), 1.0)
            for name, each in zip(names, per, strict=True)
        ]
    )


def _with_options(solution: Solution, site: int, options: Ints) -> Solution:
    changed = solution.options.copy()
    changed[:, site] = options
    return Solution(changed, solution.sites)


def _is_worse(plan: Evaluation, than: Evaluation, name: str) -> bool:
    value, before = (METRICS[name].sign * each.metrics[name] for each in (plan, than))
    return value > before and not math.isclose(value, before, rel_tol=TOLERANCE)
