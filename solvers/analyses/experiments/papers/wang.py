"""Wang, 4.2: three methods, planning with and without congestion, and one type of charger against two."""

from collections.abc import Sequence
from dataclasses import replace

from evplanner.model.study import Study
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import evaluate
from solvers.analyses.experiments.compare import SOLVER, Comparison, mean_of
from solvers.analyses.experiments.indicators import rank_sum
from solvers.analyses.experiments.papers.runner import Runner, Runs, sample, variant
from solvers.analyses.experiments.papers.sections import titled

_REPLANNING_SOLVERS = ("nsga2-chaos", "auto")
_SHOWN = ("stations", "profit", "travel_time_cost", "user_cost")


def _rescored(study: Study, runs: Runs, *, name: str, title: str, case_label: str) -> Section:
    """Every plan is scored in the study as it is. The first case is the one that the others are tested against."""
    rows = []
    for solver in _REPLANNING_SOLVERS:
        baseline: Sequence[float] = ()
        for case, by_solver in runs.items():
            scored = [[evaluate(study, plan).metrics for plan in run.plans] for run in by_solver[solver] if run.plans]
            least = [min(plan["total_cost"] for plan in plans) for plans in scored]
            p = rank_sum(least, baseline)[0] if least and baseline else None
            baseline = baseline or least
            winners = [mean_of(plans[0][metric] for plans in scored) for metric in _SHOWN]
            rows.append([solver, case, *winners, mean_of(least), p])
    help = "The mean over runs, for the first plan by entropy weights."
    columns = [
        SOLVER,
        column("case", case_label),
        *(replace(METRICS[metric], help=help, decimals=1 if metric == "stations" else 0) for metric in _SHOWN),
        replace(METRICS["total_cost"], label="Least total cost", help="The mean over runs of the front's least."),
        column("p", "p", help="Of a rank-sum test of the least total cost against the first case.", decimals=4),
    ]
    return Section(name, title, columns, rows)


def experiment(runner: Runner) -> list[Section]:
    """The methods side by side; then what it costs to plan without congestion, or with one type of charger."""
    study = sample("fast-and-slow")
    usual = runner.run({study.name: study}, "nsga2-chaos", "nsga2", "mopso", "moalo", "auto")[study.name]
    comparison = Comparison(study, usual)
    no_congestion = {"without": variant(study, use_congestion="no")}
    one_type = {"fast only": variant(study, without="slow"), "slow only": variant(study, without="fast")}
    congestion = {"with": usual} | runner.run(no_congestion, *_REPLANNING_SOLVERS)
    chargers = {"both": usual} | runner.run(one_type, *_REPLANNING_SOLVERS)
    tests = replace(comparison.tests(), is_detail=True)
    fronts = [titled(comparison.fronts(), "wang_fronts", "Wang, fronts")] if comparison.reference else []
    return [
        titled(comparison.solvers(), "wang_solvers", "Wang, the methods"),
        titled(tests, "wang_tests", "Wang, rank-sum tests"),
        *fronts,
        _rescored(study, congestion, name="wang_congestion", title="Wang, congestion", case_label="Planned"),
        _rescored(study, chargers, name="wang_chargers", title="Wang, types of charger", case_label="Chargers"),
    ]
