"""No waste: a plan holds no station or charger that could go, or wait, with no objective worse and no limit broken.

The search state finds such cuts quickly, and the evaluator has the last word on each plan that they lead to.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints
from evplanner.model.travel import NO_SITE, Spots
from evplanner.schema.metrics import METRICS, WORST_CASES, without_use
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.sums import denominator_of
from solvers.operators.waste.kernels.trimming import load, trim
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.problem import Problem, Solution
from solvers.problem.rows import use_capped
from solvers.search.state import SearchState
from solvers.search.task import Goal, Task, TaskResult

# Safely inside the evaluator's tolerance.
_NO_WORSE = 0.9 * TOLERANCE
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
    fewest = min(len(plan.each_year[0].plan.stations) for plan in plans)
    return problem.on(spots, math.ceil(_STATIONS_A_LIST * len(spots) / max(fewest, 1)))


class Trimming:
    """Take the waste out of the task's reference, which must be feasible. The task's goal and work are ignored."""

    def run(self, task: Task) -> TaskResult:
        """Cut until no cut is left."""
        assert task.reference is not None
        plan = task.reference
        while plan.plan.stations and (leaner := _leaner(task, plan)):
            plan = leaner
        return TaskResult([plan])


def _leaner(task: Task, plan: Evaluation) -> Evaluation | None:
    study = task.problem.study
    for solution, cuts in _cuts(task, plan):
        found = evaluate(study, task.problem.plan_of(solution))
        if found.feasible and not any(_is_worse(found, plan, name, cuts) for name in study.settings.objectives):
            return found
    return None


def _cuts(task: Task, plan: Evaluation) -> Iterator[tuple[Solution, int]]:
    """Leaner solutions, each with its number of cuts: first all harmless ones at once, and then one at a time."""
    problem = task.problem
    study = problem.study
    search, cuts = _trim(task, plan, _NO_WORSE, np.zeros((0, 0), dtype=np.int64))
    if cuts:
        sites = search.state.trips.near["site"][search.state.clients["trip"]]
        yield search.solution(search.state.site_years["option"], sites), cuts
    for solution in _without_a_lone_station(problem, search.best):
        yield solution, 1
    has_linear_ratio = bool(study.years or study.uses) and any(
        denominator_of(study, name) for name in study.settings.objectives
    )
    is_rough = has_linear_ratio or any(each.has_swap_demand for each in study.each_year)
    for slack, most in ((_NO_WORSE, _MOST_LISTED * (cuts > 0)), (_NEAR_ENOUGH, _MOST_SCORED * is_rough)):
        found = np.zeros((most, 1 + len(study.each_year)), dtype=np.int64)
        for site, *options in found[: _trim(task, plan, slack, found)[1]].tolist() if most else ():
            yield _with_options(search.best, site, np.array(options)), 1


def _trim(task: Task, plan: Evaluation, slack: float, found: Ints) -> tuple[SearchState, int]:
    """Run `trim` on the plan, where no cut may make an objective worse by more than the share `slack`."""
    table = task.problem.table
    values = {name: plan.metrics[name] for name in plan.study.settings.objectives if math.isfinite(plan.metrics[name])}
    caps = {name: METRICS[name].sign * value for name, value in values.items() if without_use(name) not in WORST_CASES}
    worst = {without_use(name): value for name, value in values.items()}
    task = replace(task, goal=Goal({}, caps=caps, max_km=worst.get("worst_distance", math.inf)), reference=plan)
    search = SearchState(task, task.diversions(as_in_reference=True), is_exact=True)
    load(search.state)
    search.run["is_strict"] = True
    rows = search.state.rows
    # The evaluator has found that the plan holds every limit, whatever rounding makes of that here.
    rows["limit"] = np.maximum(rows["limit"], rows["total"])
    last_year = search.by_year["option"][-1]
    opened = np.flatnonzero(last_year != CLOSED)
    dearest_first = opened[np.argsort(-table.built[_INVESTMENT, last_year[opened]], kind="stable")]
    for own, use in zip(search.state.classes, plan.study.each_use, strict=False):
        is_capped = use_capped(plan.study, "peak_wait") in ("", use.use_name)
        own["peak_hours"] = worst.get("peak_wait", -1.0) / 60 * (1 + slack) if is_capped else -1.0
    return search, trim(search.state, dearest_first, search.capped, slack * _sizes(plan, list(caps)), found)


def _without_a_lone_station(problem: Problem, solution: Solution) -> Iterator[Solution]:
    """A class's only station can go if its visits fall back on another class, which the state cannot see."""
    for year, options in reversed(list(enumerate(solution.options))):
        services = np.where(options == CLOSED, CLOSED, problem.table.options["service"][options])
        for service, demand in enumerate(problem.study.demand_classes):
            sites = np.flatnonzero(services == service)
            if demand.fallback is not None and len(sites) == 1 and not problem.forced[sites[0]]:
                later = np.arange(len(solution.options)) > year
                yield _with_options(solution, sites[0], np.where(later, solution.options[:, sites[0]], CLOSED))


def _sizes(plan: Evaluation, names: list[str]) -> Floats:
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


def _is_worse(plan: Evaluation, than: Evaluation, name: str, cuts: int) -> bool:
    value, before = (METRICS[name].sign * each.metrics[name] for each in (plan, than))
    return value > before and not math.isclose(value, before, rel_tol=cuts * TOLERANCE)
