"""The tables of `evplanner reproduce`, for the docs."""

import threading

from benchmarks.measure import Rows
from solvers.analyses.experiments.papers.reproduce import reproduce
from solvers.analyses.experiments.worker_pool import open_worker_pool


def tables(paper: str) -> dict[str, Rows]:
    """Run one paper's experiment in full, and return its summary tables and its tests by name."""
    with open_worker_pool(threading.Event(), lambda _: None) as pool:
        report = reproduce(pool, [paper], runs=None, seconds=2.0)
    if pool.failures:
        raise RuntimeError(pool.failures[0])
    shown = (section for section in report.sections if not section.is_detail or section.name.endswith("tests"))
    return {section.name: [[each.label for each in section.columns], *section.as_text()] for section in shown}
