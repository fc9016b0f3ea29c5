"""Li, 5.3: the front of SPEA2 ranked by TOPSIS, and its distance from the complete front."""

from evplanner.report import Chart, Section, column
from evplanner.schema.metrics import METRICS
from evplanner.scoring.ranking import rank
from solvers.experiments.compare import SECONDS, SOLVER, mean_of
from solvers.experiments.indicators import Scale, front_of
from solvers.experiments.papers.bench import Bench, sample


def experiment(bench: Bench) -> list[Section]:
    study = sample("three-objectives")
    objectives, cases = study.settings.objectives, {study.name: study}
    runs = bench.once(cases, "exact")[study.name] | bench.run(cases, "spea2", "auto")[study.name]
    if not all(runs.values()):
        return []
    exact = front_of(runs["exact"][0].metrics, objectives)
    scale, distances, ranked = Scale(exact), [], []
    for solver, each in runs.items():
        fronts = [front_of(run.metrics, objectives) for run in each]
        apart, found = [scale.distance(front) or 0.0 for front in fronts if len(front)], list(map(scale.found, fronts))
        whole, seconds = found.count(len(exact)), mean_of(run.seconds for run in each)
        distances.append([solver, len(each), mean_of(apart), max(apart), mean_of(found), whole, seconds])
        table = [[plan[name] for name in objectives] for plan in each[0].metrics]
        ranking = rank(table, [METRICS[name].maximise for name in objectives], "topsis")
        for place, at in enumerate(ranking.order(), start=1):
            sites = ", ".join(station.site for station in each[0].plans[at].stations)
            ranked.append([solver, place, float(ranking.scores[at]), *table[at], sites])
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
    score = column("score", "TOPSIS score", decimals=3)
    front = [SOLVER, column("rank", "Rank"), score, *(METRICS[name] for name in objectives), column("sites", "Sites")]
    chart = Chart("Li: the first run's front", "points", "total_cost", ("mean_distance",), "solver")
    return [
        Section("li_distance", "Li, distance from the front", columns, distances),
        Section("li_front", "Li, the front by TOPSIS", front, ranked, [chart], is_detail=True),
        Section("li_winners", "Li, the winners by TOPSIS", front, [row for row in ranked if row[1] == 1]),
    ]
