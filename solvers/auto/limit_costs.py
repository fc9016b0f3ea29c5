"""What each limit that binds costs: a short annealing from the best plan, with that one limit eased."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from evplanner.advice.limit_cost import LimitCost
from evplanner.arrays import Bools
from evplanner.model.study import Study
from evplanner.schema.metrics import WORST_CASES, without_use
from evplanner.schema.sheets import SETTINGS_SHEET, TARGETS
from evplanner.scoring.best_size import sizing_measure
from evplanner.scoring.easing import with_threshold
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.total_limits import ShareOfVisits, Threshold, TotalLimit, total_limits
from evplanner.scoring.violation import Entry
from solvers.front.archive import Archive, weighted
from solvers.interface.solver import StoppedError
from solvers.operators.annealing.operator import Annealing, sweep_work
from solvers.problem.problem import Problem
from solvers.search.task import Goal, Task

# A most is eased by this share of itself, or by a small station if that is more. A share is eased by so much.
_SHARE_EASED = 0.1
_POINTS_EASED = 0.02
_LEAST_WORK = 1_000_000
_MOST_SWEEPS = 100
_UPHILL_SHARE = 0.03
_LEAST_GAIN = 1e-4
"""A share of the best plan's figure. Less is within the luck of the search."""
_TICK_SECONDS = 0.01


class _Easing(NamedTuple):
    threshold: Threshold
    eased: float
    focus: Bools | None


def _round_up(amount: float) -> float:
    """To one significant digit."""
    unit = 10 ** math.floor(math.log10(amount))
    return float(math.ceil(amount / unit) * unit)


def _step(problem: Problem, limit: TotalLimit, threshold: Threshold) -> float:
    """In the unit in which the limit is stated."""
    if isinstance(threshold, ShareOfVisits):
        return _POINTS_EASED
    if limit.quantity in ("stations", "charge_points"):
        return 1.0
    smallest = problem.table.built[list(BUILD_QUANTITIES).index(limit.quantity), problem.table.kinds["start"]]
    return _round_up(max(_SHARE_EASED * threshold.value, float(np.median(smallest))) or 1.0)


def _focus(study: Study, limit: TotalLimit, threshold: Threshold) -> Bools | None:
    if limit.is_on_sites or limit.members is None or threshold.entry is None:
        return limit.members if limit.is_on_sites else None
    if threshold.entry.sheet == TARGETS.name:
        return next(target.sites for target in study.targets if target.name == threshold.entry.row)
    return study.districts.of_site == study.districts.names.index(threshold.entry.row)


def _binding(problem: Problem, plan: Evaluation) -> Iterator[_Easing]:
    """The limits with less room left than a step, or than a mean station takes. Each comes once."""
    seen = set()
    for year in plan.each_year:
        for limit in total_limits(year.study):
            total = year.traffic.total(limit)
            for threshold, sign in ((limit.most, 1), (limit.least, -1)):
                is_stated = threshold and (
                    threshold.entry or getattr(problem.study.settings, threshold.name, None) is not None
                )
                if not threshold or not is_stated or threshold.name == "operating_hours":
                    continue
                step = _step(problem, limit, threshold)
                a_station = (
                    year.traffic.built[limit.quantity].sum() / max(len(year.plan.stations), 1)
                    if limit.is_on_sites
                    else 0
                )
                room = sign * (threshold.value - threshold.as_stated(total))
                if room < max(step, a_station) and (threshold.name, threshold.entry) not in seen:
                    seen.add((threshold.name, threshold.entry))
                    eased = round(max(threshold.value + sign * step, 0.0), 10)
                    yield _Easing(threshold, eased, _focus(problem.study, limit, threshold))


def limit_costs(
    problem: Problem, archive: Archive, work: int, cores: int, is_over: Callable[[], bool]
) -> tuple[tuple[LimitCost, ...], int]:
    """The dearest limit first, and how many were not tried because the time `is_over`.

    `work` is for all of them together. A better plan that turns up within the study's own limits joins the archive.
    """
    study = problem.study
    objectives = study.settings.objectives
    counts_money = problem.loads_matter or not study.by_choice
    metric = sizing_measure(study) if len(objectives) > 1 and counts_money else objectives[0]
    if not archive.members or without_use(metric) in WORST_CASES:
        return (), 0
    goal = Goal({metric: 1.0})
    best = archive.best_for(goal.weights)
    easings = list(_binding(problem, best))
    each = int(max(min(work / (len(easings) + 1), _MOST_SWEEPS * sweep_work(problem)), _LEAST_WORK))
    signal = np.zeros(1)

    def search(easing: _Easing | None) -> Evaluation | None:
        if signal[0]:
            return None
        eased = with_threshold(study, easing.threshold, easing.eased) if easing else study
        annealing = Annealing(_UPHILL_SHARE, focus=easing.focus if easing else None, is_strict=True, eased=eased)
        try:
            found = annealing.run(Task(problem, annealing, goal, 1, each, best, signal=signal)).plans[0]
        except StoppedError:
            # The run ended before the lists were built.
            return None
        holds = found.feasible or evaluate(eased, found.plan).feasible
        return found if holds else best

    # A run with no limit eased shows what any run would have gained.
    with ThreadPoolExecutor(cores, "evplanner-limits") as pool:
        futures = [pool.submit(search, easing) for easing in (None, *easings) if easings]
        while wait(futures, _TICK_SECONDS).not_done:
            signal[0] = is_over()
    found = [future.result() for future in futures]
    for candidate in filter(None, found):
        archive.add(candidate)
    least = weighted(archive.best_for(goal.weights), goal.weights)
    costs = []
    for (threshold, eased, _), plan in zip(easings, found[1:], strict=True):
        gain = 0.0 if plan is None or plan.feasible else least - weighted(plan, goal.weights)
        if gain > _LEAST_GAIN * abs(least):
            entry = threshold.entry or Entry(SETTINGS_SHEET.name, "", threshold.name)
            costs.append(LimitCost(threshold.name, *entry, threshold.value, eased, metric, gain))
    return tuple(sorted(costs, key=lambda cost: -cost.gain)), found[1:].count(None)
