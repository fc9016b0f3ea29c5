"""Wang, 4.2: three methods, planning with and without congestion, and one type of charger against two."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from evplanner.model.study import Study
from evplanner.report import Section, column
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import evaluate
from solvers.experiments.compare import SOLVER, Comparison, mean_of
from solvers.experiments.indicators import rank_sum
from solvers.experiments.papers.bench import Bench, Runs, sample, titled, variant

_PLANNERS = ("nsga2-chaos", "auto")
_SHOWN = ("stations", "profit", "travel_time_cost", "user_cost")


def _rescored(name: str, title: str, label: str, study: Study, runs: Runs) -> Section:
    """Every plan is scored in the study as it is. The first case is the one that the others are tested against."""
    rows = []
    for solver in _PLANNERS:
        baseline: Sequence[float] = ()
        for case, by_solver in runs.items():
            scored = [[evaluate(study, plan).metrics for plan in run.plans] for run in by_solver[solver] if run.plans]
            least = [min(plan["total_cost"] for plan in plans) for plans in scored]
            p, baseline = rank_sum(least, baseline)[0] if least and baseline else None, baseline or least
            winners = [mean_of(plans[0][metric] for plans in scored) for metric in _SHOWN]
            rows.append([solver, case, *winners, mean_of(least), p])
    help = "The mean over runs, for the first plan by entropy weights."
    columns = [
        SOLVER,
        column("case", label),
        *(replace(METRICS[metric], help=help, decimals=int(metric == "stations")) for metric in _SHOWN),
        replace(METRICS["total_cost"], label="Least total cost", help="The mean over runs of the front's least."),
        column("p", "p", help="Of a rank-sum test of the least total cost against the first case.", decimals=4),
    ]
    return Section(name, title, columns, rows)


def experiment(bench: Bench) -> list[Section]:
    study = sample("fast-and-slow")
    usual = bench.run({study.name: study}, "nsga2-chaos", "nsga2", "mopso", "moalo", "auto")[study.name]
    comparison = Comparison(study, usual)
    blind: Mapping[str, Study] = {"without": variant(study, use_congestion="no")}
    one_type = {"fast only": variant(study, without="slow"), "slow only": variant(study, without="fast")}
    congestion = {"with": usual} | bench.run(blind, *_PLANNERS)
    chargers = {"both": usual} | bench.run(one_type, *_PLANNERS)
    return [
        titled(comparison.solvers(), "wang_solvers", "Wang, the methods"),
        replace(titled(comparison.tests(), "wang_tests", "Wang, rank-sum tests"), is_detail=True),
        *([titled(comparison.fronts(), "wang_fronts", "Wang, fronts")] if comparison.scale else []),
        _rescored("wang_congestion", "Wang, congestion", "Planned", study, congestion),
        _rescored("wang_chargers", "Wang, types of charger", "Chargers", study, chargers),
    ]
