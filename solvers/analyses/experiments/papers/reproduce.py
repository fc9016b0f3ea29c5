"""The papers' experiments, one after another, in one report."""

from collections.abc import Sequence

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.report import Report
from evplanner.wording import listing
from solvers.analyses.experiments.papers import chen, li, liu, wang, zhang
from solvers.analyses.experiments.papers.runner import Runner
from solvers.analyses.experiments.runs import SolverConfig, seeds_from
from solvers.analyses.experiments.worker_pool import WorkerPool

# With the number of runs that each paper made. Liu and Chen do not say.
PAPERS = {
    "li": (li.experiment, 20),
    "liu": (liu.experiment, 20),
    "wang": (wang.experiment, 10),
    "chen": (chen.experiment, 20),
    "zhang": (zhang.experiment, 20),
}


def reproduce(pool: WorkerPool, papers: Sequence[str], runs: int | None, seconds: float | None) -> Report:
    """Run the named papers' experiments, or all five if none is named.

    `runs` replaces each paper's own number of runs. Without `seconds`, `auto` runs until it has settled.
    """
    names = list(dict.fromkeys(paper.lower() for paper in papers or PAPERS))
    if unknown := [name for name in names if name not in PAPERS]:
        raise InputError(msg("There is no paper '{0}'. Choose {1}.", unknown[0], listing(list(PAPERS), joiner="or")))
    # Making a config checks the budget before any run starts.
    SolverConfig("auto", seconds)
    sections = []
    for name in names:
        experiment, usual_runs = PAPERS[name]
        if not pool.stop.is_set():
            seeds = seeds_from(1, usual_runs if runs is None else runs)
            sections += experiment(Runner(pool, seeds, seconds))
    how_long = "until it had settled" if seconds is None else msg("for {0:g} s", seconds)
    notes = [
        msg("Each run had one core. A paper's method ran at its defaults, and auto {0}.", how_long),
        "No paper states all of its inputs, so these are our studies of them, with other totals.",
    ]
    title = msg("The experiments of {0}", listing([name.title() for name in names]))
    return Report(
        title, currency="CNY", findings=pool.remarks, sections=sections, notes=notes, stopped=pool.stop.is_set()
    )
