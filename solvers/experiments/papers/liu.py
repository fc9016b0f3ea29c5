"""Liu, section 3: the cost of 6 to 12 stations (Table 2), and IRDPSO against RDPSO (Table 3)."""

from dataclasses import replace

from evplanner.report import Chart, Section, column
from evplanner.schema.metrics import METRICS
from solvers.experiments.compare import Comparison
from solvers.experiments.curves import convergence
from solvers.experiments.papers.bench import Bench, cheapest, sample, titled, variant

_SOLVERS = ("irdpso", "rdpso", "auto")
_PARTS = ("station_cost", "travel_time_cost", "waiting_cost")
_RUNS_A_COUNT = 5


def experiment(bench: Bench) -> list[Section]:
    study = sample("free-placement")
    cases = {str(count): variant(study, stations_min=count, stations_max=count) for count in range(6, 13)}
    rows = []
    for count, runs in replace(bench, seeds=bench.seeds[:_RUNS_A_COUNT]).run(cases, *_SOLVERS).items():
        best = [run.metrics[0] if (run := cheapest(runs[solver])) else {} for solver in _SOLVERS]
        rows.append([int(count), *(best[0].get(part) for part in _PARTS), *(each.get("total_cost") for each in best)])
    help = f"The least total cost of up to {_RUNS_A_COUNT} runs. The parts before it are those of irdpso's plan."
    totals = [replace(METRICS["total_cost"], name=solver, label=solver, help=help) for solver in _SOLVERS]
    chart = Chart("Liu: total cost by the number of stations", "lines", "stations", _SOLVERS)
    columns = [column("stations", "Stations"), *(METRICS[part] for part in _PARTS), *totals]
    runs = bench.run({study.name: study}, *_SOLVERS)[study.name]
    comparison, curves = Comparison(study, runs), convergence(study, {name: runs[name] for name in _SOLVERS[:2]}, False)
    return [
        Section("liu_counts", "Liu, station counts", columns, rows, [chart]),
        titled(comparison.solvers(), "liu_solvers", "Liu, the two swarms"),
        titled(comparison.tests(), "liu_tests", "Liu, rank-sum tests"),
        titled(curves, "liu_convergence", "Liu, convergence"),
    ]
