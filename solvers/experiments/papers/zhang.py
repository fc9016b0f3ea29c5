"""Zhang, 4.2: land prices (Table 6), shares of swap vehicles (Table 7), and the two genetic algorithms (Table 8)."""

from dataclasses import replace

from evplanner.building.study import build_study
from evplanner.files.table import Table
from evplanner.model.study import Study
from evplanner.report import Section, column
from evplanner.schema.field import Cell
from solvers.experiments.compare import Comparison
from solvers.experiments.curves import convergence
from solvers.experiments.papers.bench import Bench, Runs, best_by_case, cheapest, sample, titled, variant

# fmt: off
_LAND_PRICES = (
    0.82, 1.1, 0.8, 1.09, 1, 0.9, 1.17, 1.1, 1.1, 0.82, 0.8, 1, 0.99, 1.1, 0.9,
    1.11, 0.9, 1, 0.92, 1.2, 0.8, 0.94, 1, 0.8, 1.02, 1.2, 1.1, 0.96, 1, 0.8,
)
# fmt: on
_SWAP_SHARES = {"1/4": 0.25, "3/8": 0.375, "1/2": 0.5}


def _with_land_prices(study: Study) -> Study:
    book, places = study.book(), zip(study.demand.ids, study.demand.xy.tolist(), _LAND_PRICES, strict=True)
    rows: list[list[Cell]] = [[name, *xy, price] for name, xy, price in places]
    book.tables["Sites"] = Table("Sites", ["id", "x", "y", "cost_factor"], rows)
    return build_study(book)


def _with_stations(name: str, title: str, label: str, runs: Runs) -> Section:
    section = best_by_case(name, title, label, runs, ("investment", "total_cost"))
    bests = (cheapest(runs[case][solver]) for case, solver, *_ in section.rows)
    built = [", ".join(f"{one.site} {one.design.level}" for one in run.plans[0].stations) for run in bests if run]
    rows = [[*row, stations] for row, stations in zip(section.rows, built, strict=True)]
    return replace(section, columns=[*section.columns, column("stations", "Sites and levels")], rows=rows)


def experiment(bench: Bench) -> list[Section]:
    study = sample("charge-and-swap")
    usual = bench.run({study.name: study}, "ga-adaptive", "ga", "auto")[study.name]
    comparison, planners = Comparison(study, usual), {name: usual[name] for name in ("ga-adaptive", "auto")}
    land = {"equal": planners} | bench.run({"Table 6": _with_land_prices(study)}, *planners)
    shares = {label: variant(study, swap_share=share) for label, share in _SWAP_SHARES.items()}
    curves = convergence(study, {name: usual[name] for name in ("ga-adaptive", "ga")}, by_time=False)
    return [
        _with_stations("zhang_land", "Zhang, land prices", "Land prices", land),
        _with_stations(
            "zhang_swap", "Zhang, swap shares", "Moved to swap", {"0": planners} | bench.run(shares, *planners)
        ),
        titled(comparison.solvers(), "zhang_solvers", "Zhang, the two algorithms"),
        titled(comparison.tests(), "zhang_tests", "Zhang, rank-sum tests"),
        titled(curves, "zhang_convergence", "Zhang, convergence"),
    ]
