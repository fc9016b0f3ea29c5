"""The tables of `evplanner reproduce`, for the docs."""

import threading

from benchmarks.measure import Rows
from solvers.experiments.crew import open_crew
from solvers.experiments.papers.reproduce import reproduce


def tables(paper: str) -> dict[str, Rows]:
    with open_crew(threading.Event(), lambda _: None) as crew:
        report = reproduce(crew, [paper], None, 2.0)
    if crew.failures:
        raise RuntimeError(crew.failures[0])
    shown = (section for section in report.sections if not section.is_detail or section.name.endswith("tests"))
    return {section.name: [[each.label for each in section.columns], *section.as_text()] for section in shown}
