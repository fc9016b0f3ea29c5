"""Li, 5.3: the front of SPEA2 ranked by TOPSIS, and its distance from the complete front."""

from collections.abc import Mapping, Sequence
from typing import Any

from evplanner.report import Chart, Section, column
from evplanner.schema.metrics import METRICS
from evplanner.scoring.ranking import rank
from solvers.analyses.experiments.compare import SECONDS, SOLVER, mean_of
from solvers.analyses.experiments.indicators import ReferenceFront, front_of
from solvers.analyses.experiments.papers.runner import Runner, sample
from solvers.analyses.experiments.runs import Run


def _distances(runs: Mapping[str, Sequence[Run]], objectives: Sequence[str]) -> Section:
    """How near each solver's fronts come to the exact one."""
    exact = front_of(runs["exact"][0].metrics, objectives)
    reference = ReferenceFront(exact)
    rows = []
    for solver, each in runs.items():
        fronts = [front_of(run.metrics, objectives) for run in each]
        distances = [reference.distance(front) or 0.0 for front in fronts if len(front)]
        found = [reference.found(front) for front in fronts]
        whole = found.count(len(exact))
        seconds = mean_of(run.seconds for run in each)
        rows.append([solver, len(each), mean_of(distances), max(distances), mean_of(found), whole, seconds])
    help = "Li's Eq. 18, with each objective scaled from 0 to 1 on the exact front."
    columns = [
        SOLVER,
        column("runs", "Runs"),
        column("mean_distance", "Mean distance", help=help, decimals=3),
        column("worst_distance", "Worst distance", help=help, decimals=3),
        column("found", "Exact plans found", help="In the mean run.", decimals=1),
        column("whole", "Whole fronts", help="Runs that found every plan of the exact front."),
        SECONDS,
    ]
    return Section("li_distance", "Li, distance from the front", columns, rows)


def _rows_by_topsis(solver: str, run: Run, objectives: Sequence[str]) -> list[list[Any]]:
    """A row for each of the run's plans, best first."""
    table = [[plan[name] for name in objectives] for plan in run.metrics]
    ranking = rank(table, [METRICS[name].maximise for name in objectives], "topsis")
    rows = []
    for place, at in enumerate(ranking.order(), start=1):
        sites = ", ".join(station.site for station in run.plans[at].stations)
        rows.append([solver, place, float(ranking.scores[at]), *table[at], sites])
    return rows


def _ranked_fronts(runs: Mapping[str, Sequence[Run]], objectives: Sequence[str]) -> list[Section]:
    """The front of each solver's first run, and then the winners alone."""
    fronts = [_rows_by_topsis(solver, each[0], objectives) for solver, each in runs.items()]
    rows = [row for front in fronts for row in front]
    winners = [front[0] for front in fronts if front]
    columns = [
        SOLVER,
        column("rank", "Rank"),
        column("score", "TOPSIS score", decimals=3),
        *(METRICS[name] for name in objectives),
        column("sites", "Sites"),
    ]
    chart = Chart("Li: the first run's front", "points", x="total_cost", y=("mean_distance",), by="solver")
    return [
        Section("li_front", "Li, the front by TOPSIS", columns, rows, [chart], is_detail=True),
        Section("li_winners", "Li, the winners by TOPSIS", columns, winners),
    ]


def experiment(runner: Runner) -> list[Section]:
    """`spea2` and `auto` beside the exact front. There are no tables unless every solver finished a run."""
    study = sample("three-objectives")
    cases = {study.name: study}
    exact = runner.once(cases, "exact")[study.name]
    heuristic = runner.run(cases, "spea2", "auto")[study.name]
    runs = exact | heuristic
    if not all(runs.values()):
        return []
    objectives = study.settings.objectives
    return [_distances(runs, objectives), *_ranked_fronts(runs, objectives)]
