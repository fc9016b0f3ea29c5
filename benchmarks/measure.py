"""Timed runs, and their figures as text."""

import math
import threading
from collections.abc import Callable, Iterable
from typing import NamedTuple

from evplanner.model.study import Study
from evplanner.outcome import Outcome
from solvers import solve
from solvers.interface import Progress

SEEDS = (1, 2, 3)
Rows = list[list[str]]


class Run(NamedTuple):
    outcome: Outcome
    cost: float
    seconds_to_goal: float
    """Infinite if it was never met. Progress is reported every 0.1 s, so this errs on the slow side."""


def least_cost(progress: Progress) -> float:
    return min((plan.metrics["total_cost"] for plan in progress.plans), default=math.inf)


def run_auto(
    study: Study, seconds: float, seed: int, goal: Callable[[Progress], bool], stop_at_goal: bool = False
) -> Run:
    """The solver is never told the goal. Stopping at it only saves waiting, where nothing better can exist."""
    stop, met = threading.Event(), []

    def watch(progress: Progress) -> None:
        if goal(progress):
            met.append(progress.seconds)
            if stop_at_goal:
                stop.set()

    outcome = solve(study, seed=seed, seconds=seconds, stop=stop, progress=watch)
    last = Progress(outcome.seconds, 1.0, outcome.evaluations, outcome.bound)
    watch(last)
    return Run(outcome, least_cost(last), min(met, default=math.inf))


def within(known: float, share: float) -> Callable[[Progress], bool]:
    return lambda progress: least_cost(progress) <= known * (1 + share)


def span(values: Iterable[float], form: str, unit: str = "") -> str:
    """The lowest and the highest."""
    ordered = sorted(values)
    ends = ["never" if math.isinf(value) else format(value, "z" + form) for value in (ordered[0], ordered[-1])]
    return " to ".join(dict.fromkeys(ends)) + unit * math.isfinite(ordered[-1])


def gaps(costs: Iterable[float], known: float) -> str:
    return span((cost / known - 1 for cost in costs), ".3%")
