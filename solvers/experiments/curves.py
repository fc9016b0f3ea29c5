"""Convergence: where the median run stood at each moment."""

import bisect
import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.model.study import Study
from evplanner.outcome import Step
from evplanner.report import Chart, Section, column
from evplanner.schema.metrics import METRICS
from solvers.experiments.indicators import Scale
from solvers.experiments.runs import Run

_MOMENTS = 50


def convergence(study: Study, runs: Mapping[str, Sequence[Run]], by_time: bool, scale: Scale | None = None) -> Section:
    metric, objectives = METRICS[study.settings.headline], len(study.settings.objectives)

    def moment(step: Step) -> float:
        return step.seconds if by_time else step.iteration

    ends = [run.seconds if by_time else run.iterations for each in runs.values() for run in each]
    # Closer together at the start, where a curve bends.
    moments: Any = max(ends, default=0) * np.linspace(0, 1, _MOMENTS + 1) ** 2
    moments = (moments if by_time else np.unique(moments.round().astype(int))).tolist()
    rows = []
    for name, each in runs.items():
        # A method for one objective keeps no front.
        has_front = scale and any(step.front.shape[1] == objectives for run in each for step in run.history[:1])
        for at in moments if each else ():
            known = [run.history[: bisect.bisect_right(run.history, at, key=moment)] for run in each]
            best = statistics.median(steps[-1].best if steps else math.inf for steps in known)
            volumes = (
                [scale.hypervolume(steps[-1].front) if steps else 0.0 for steps in known] if scale and has_front else []
            )
            volume = [statistics.median(volumes) if volumes else None] * bool(scale)
            rows.append([name, at, metric.sign * best if math.isfinite(best) else None, *volume])
    columns = [
        column("solver", "Solver"),
        column("seconds", "Time", "s", decimals=2) if by_time else column("iteration", "Iteration"),
        replace(metric, name="best", help="The best so far, in the median run."),
    ]
    charts = [Chart(f"{metric.label}, in the median run", "lines", columns[1].name, ("best",), "solver")]
    if scale:
        help = "Of all the plans that the median run holds, before they are thinned to fifty."
        columns.append(column("hypervolume", "Hypervolume", help=help, decimals=3))
        charts.append(Chart("Hypervolume, in the median run", "lines", columns[1].name, ("hypervolume",), "solver"))
    return Section("convergence", "Convergence", columns, rows, charts, is_detail=True)
