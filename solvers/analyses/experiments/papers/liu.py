"""Liu, section 3: the cost of 6 to 12 stations (Table 2), and IRDPSO against RDPSO (Table 3)."""

from dataclasses import replace

from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.report import Chart, Section, column
from evplanner.schema.metrics import METRICS
from solvers.analyses.experiments.compare import Comparison
from solvers.analyses.experiments.convergence import convergence
from solvers.analyses.experiments.papers.runner import Runner, sample, variant
from solvers.analyses.experiments.papers.sections import cheapest, titled

_SWARMS = ("irdpso", "rdpso")
_SOLVERS = (*_SWARMS, "auto")
_COST_PARTS = ("station_cost", "travel_time_cost", "waiting_cost")
_STATION_COUNTS = range(6, 13)
_RUNS_A_COUNT = 5


def _cost_by_count(runner: Runner, study: Study) -> Section:
    """Table 2: each solver's least total cost with the number of stations fixed."""
    cases = {str(count): variant(study, stations_min=count, stations_max=count) for count in _STATION_COUNTS}
    with_fewer_seeds = replace(runner, seeds=runner.seeds[:_RUNS_A_COUNT])
    rows = []
    for count, runs in with_fewer_seeds.run(cases, *_SOLVERS).items():
        best_runs = {solver: cheapest(runs[solver]) for solver in _SOLVERS}
        metrics = {solver: run.metrics[0] if run else {} for solver, run in best_runs.items()}
        parts = [metrics["irdpso"].get(part) for part in _COST_PARTS]
        totals = [metrics[solver].get("total_cost") for solver in _SOLVERS]
        rows.append([int(count), *parts, *totals])
    help = msg("The least total cost of up to {0} runs. The parts before it are those of irdpso's plan.", _RUNS_A_COUNT)
    columns = [
        column("stations", "Stations"),
        *(METRICS[part] for part in _COST_PARTS),
        *(replace(METRICS["total_cost"], name=solver, label=solver, help=help) for solver in _SOLVERS),
    ]
    chart = Chart("Liu: total cost by the number of stations", "lines", x="stations", y=_SOLVERS)
    return Section("liu_counts", "Liu, station counts", columns, rows, [chart])


def experiment(runner: Runner) -> list[Section]:
    """The cost at each station count; then, with the count free, the two swarms beside `auto`."""
    study = sample("free-placement")
    counts = _cost_by_count(runner, study)
    runs = runner.run({study.name: study}, *_SOLVERS)[study.name]
    comparison = Comparison(study, runs)
    curves = convergence(study, {name: runs[name] for name in _SWARMS}, by_time=False)
    return [
        counts,
        titled(comparison.solvers(), "liu_solvers", "Liu, the two swarms"),
        titled(comparison.tests(), "liu_tests", "Liu, rank-sum tests"),
        titled(curves, "liu_convergence", "Liu, convergence"),
    ]
