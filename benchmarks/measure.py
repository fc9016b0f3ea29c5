"""Timed runs, and their figures as text."""

import math
import threading
from collections.abc import Callable, Iterable
from typing import NamedTuple

from evplanner.model.study import Study
from evplanner.outcome import Outcome
from solvers import solve
from solvers.interface.solver import Progress

SEEDS = (1, 2, 3)
Rows = list[list[str]]
"""A table as text, with its header first."""


class Run(NamedTuple):
    """A run of `auto` that was watched for a goal."""

    outcome: Outcome
    cost: float
    """The least total cost of its plans, in money a year. Infinite with no plan."""
    seconds_to_goal: float
    """Infinite if it was never met. Progress is reported every 0.1 s, so this errs on the slow side."""


def least_cost(progress: Progress) -> float:
    """The least total cost of the plans so far. Infinite while there is none."""
    return min((plan.metrics["total_cost"] for plan in progress.plans), default=math.inf)


def run_auto(
    study: Study, *, seconds: float, seed: int, goal: Callable[[Progress], bool], stop_at_goal: bool = False
) -> Run:
    """Run `auto`, and note when its progress first meets the goal.

    The solver is never told the goal. Stopping at it only saves waiting, where nothing better can exist.
    """
    stop = threading.Event()
    met = []

    def watch(progress: Progress) -> None:
        if goal(progress):
            met.append(progress.seconds)
            if stop_at_goal:
                stop.set()

    outcome = solve(study, seed=seed, seconds=seconds, stop=stop, progress=watch)
    last = Progress(outcome.seconds, done=1.0, plans=outcome.evaluations, bound=outcome.bound)
    watch(last)
    return Run(outcome, least_cost(last), min(met, default=math.inf))


def within(known: float, share: float) -> Callable[[Progress], bool]:
    """The goal of a plan that costs at most this share more than the known cost."""
    return lambda progress: least_cost(progress) <= known * (1 + share)


def span(values: Iterable[float], form: str, unit: str = "") -> str:
    """The text "lowest to highest" in the format `form`, or one figure if they print alike. Infinity is "never"."""
    ordered = sorted(values)
    ends = ["never" if math.isinf(value) else format(value, "z" + form) for value in (ordered[0], ordered[-1])]
    text = " to ".join(dict.fromkeys(ends))
    return text + unit if math.isfinite(ordered[-1]) else text


def gaps(costs: Iterable[float], known: float) -> str:
    """The span of how far the costs lie above the known cost, in percent."""
    return span((cost / known - 1 for cost in costs), ".3%")
