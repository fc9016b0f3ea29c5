"""Convergence: where the median run stood at each moment."""

import bisect
import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.outcome import Step
from evplanner.report import Chart, Section, column
from solvers.analyses.experiments.indicators import ReferenceFront
from solvers.analyses.experiments.runs import Run

_MOMENTS = 50
"""The intervals of a curve."""


def _moments(runs: Mapping[str, Sequence[Run]], by_time: bool) -> list[float]:
    """The seconds or iterations at which the curves are read: closer together at the start, where a curve bends."""
    ends = [run.seconds if by_time else run.iterations for each in runs.values() for run in each]
    moments = max(ends, default=0) * np.linspace(0, 1, _MOMENTS + 1) ** 2
    if by_time:
        return moments.tolist()
    return np.unique(moments.round().astype(int)).tolist()


def _step_at(run: Run, moment: float, by_time: bool) -> Step | None:
    """The run's last step up to that moment. None while it had no plan."""
    taken = bisect.bisect_right(run.history, moment, key=lambda step: step.seconds if by_time else step.iteration)
    return run.history[taken - 1] if taken else None


def _keeps_front(runs: Sequence[Run], study: Study) -> bool:
    """False for a method that takes one objective, whose history has that one column alone."""
    return any(run.history[0].front.shape[1] == len(study.settings.objectives) for run in runs if run.history)


def convergence(
    study: Study, runs: Mapping[str, Sequence[Run]], *, by_time: bool, reference: ReferenceFront | None = None
) -> Section:
    """A curve for each solver in `runs`: the median of its runs' bests so far, over seconds or over iterations.

    With a `reference` front there is also a curve of the median hypervolume.
    """
    metric = study.settings.metric(study.settings.headline)
    moments = _moments(runs, by_time)
    rows = []
    for name, each in runs.items():
        if not each:
            continue
        has_front = _keeps_front(each, study)
        for moment in moments:
            steps = [_step_at(run, moment, by_time) for run in each]
            best = statistics.median(step.best if step else math.inf for step in steps)
            row: list[Any] = [name, moment, metric.sign * best if math.isfinite(best) else None]
            if reference:
                row.append(_median_hypervolume(steps, reference) if has_front else None)
            rows.append(row)
    axis = column("seconds", "Time", "s", decimals=2) if by_time else column("iteration", "Iteration")
    columns = [
        column("solver", "Solver"),
        axis,
        replace(metric, name="best", help="The best so far, in the median run."),
    ]
    charts = [Chart(msg("{0}, in the median run", metric.label), "lines", x=axis.name, y=("best",), by="solver")]
    if reference:
        help = "Of all the plans that the median run holds, before they are thinned to fifty."
        columns.append(column("hypervolume", "Hypervolume", help=help, decimals=3))
        charts.append(Chart("Hypervolume, in the median run", "lines", x=axis.name, y=("hypervolume",), by="solver"))
    return Section("convergence", "Convergence", columns, rows, charts, is_detail=True)


def _median_hypervolume(steps: Sequence[Step | None], reference: ReferenceFront) -> float:
    return statistics.median(reference.hypervolume(step.front) if step else 0.0 for step in steps)
