"""The tables that several of the papers' experiments share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from evplanner.messages import msg
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS
from solvers.analyses.experiments.compare import SOLVER, mean_of
from solvers.analyses.experiments.papers.runner import Runs
from solvers.analyses.experiments.runs import Run


def titled(section: Section, name: str, title: str) -> Section:
    """The section under a new name and title. Its charts' titles begin with that title too."""
    charts = [replace(chart, title=msg("{0}: {1}", title, chart.title)) for chart in section.charts]
    return replace(section, name=name, title=title, charts=charts)


def cheapest(runs: Sequence[Run]) -> Run | None:
    """The run that found the plan of least total cost. None if no run found a plan."""
    return min((run for run in runs if run.plans), key=lambda run: run.best("total_cost"), default=None)


def best_by_case(runs: Runs, metrics: Sequence[str], *, name: str, title: str, case_label: str) -> Section:
    """For one objective: the figures of each solver's best plan in each case, and its mean total cost."""
    rows: list[list[Any]] = []
    for case, by_solver in runs.items():
        for solver, each in by_solver.items():
            if best := cheapest(each):
                mean = mean_of(run.best("total_cost") for run in each)
                rows.append([case, solver, *(best.metrics[0][metric] for metric in metrics), mean])
    columns = [
        column("case", case_label),
        SOLVER,
        *(METRICS[metric] for metric in metrics),
        replace(METRICS["total_cost"], name="mean", label="Mean over runs"),
    ]
    return Section(name, title, columns, rows)
