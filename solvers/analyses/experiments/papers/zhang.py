"""Zhang, 4.2: land prices (Table 6), shares of swap vehicles (Table 7), and the two genetic algorithms (Table 8)."""

from dataclasses import replace

from evplanner.building.study import build_study
from evplanner.files.table import Table
from evplanner.model.study import Study
from evplanner.report import Section, column
from evplanner.schema.field import Cell
from solvers.analyses.experiments.compare import Comparison
from solvers.analyses.experiments.convergence import convergence
from solvers.analyses.experiments.papers.runner import Runner, Runs, sample, variant
from solvers.analyses.experiments.papers.sections import best_by_case, cheapest, titled

# Table 6: the cost factor at each demand point.
# fmt: off
_LAND_PRICES = (
    0.82, 1.1, 0.8, 1.09, 1, 0.9, 1.17, 1.1, 1.1, 0.82, 0.8, 1, 0.99, 1.1, 0.9,
    1.11, 0.9, 1, 0.92, 1.2, 0.8, 0.94, 1, 0.8, 1.02, 1.2, 1.1, 0.96, 1, 0.8,
)
# fmt: on
_SWAP_SHARES = {"1/4": 0.25, "3/8": 0.375, "1/2": 0.5}


def _with_land_prices(study: Study) -> Study:
    places = zip(study.demand.ids, study.demand.xy.tolist(), _LAND_PRICES, strict=True)
    rows: list[list[Cell]] = [[name, *xy, price] for name, xy, price in places]
    book = study.book()
    book.tables["Sites"] = Table("Sites", ["id", "x", "y", "cost_factor"], rows)
    return build_study(book)


def _best_with_stations(runs: Runs, *, name: str, title: str, case_label: str) -> Section:
    """The table of `best_by_case`, with each best plan's sites and levels in one more column."""
    section = best_by_case(runs, ("investment", "total_cost"), name=name, title=title, case_label=case_label)
    bests = (cheapest(runs[case][solver]) for case, solver, *_ in section.rows)
    built = [", ".join(f"{one.site} {one.design.level}" for one in run.plans[0].stations) for run in bests if run]
    rows = [[*row, stations] for row, stations in zip(section.rows, built, strict=True)]
    return replace(section, columns=[*section.columns, column("stations", "Sites and levels")], rows=rows)


def experiment(runner: Runner) -> list[Section]:
    """The best plans under land prices and under more swapping; then the two algorithms beside `auto`."""
    study = sample("charge-and-swap")
    usual = runner.run({study.name: study}, "ga-adaptive", "ga", "auto")[study.name]
    comparison = Comparison(study, usual)
    solvers = ("ga-adaptive", "auto")
    unchanged = {name: usual[name] for name in solvers}
    land = {"equal": unchanged} | runner.run({"Table 6": _with_land_prices(study)}, *solvers)
    shares = {label: variant(study, swap_share=share) for label, share in _SWAP_SHARES.items()}
    swap = {"0": unchanged} | runner.run(shares, *solvers)
    curves = convergence(study, {name: usual[name] for name in ("ga-adaptive", "ga")}, by_time=False)
    return [
        _best_with_stations(land, name="zhang_land", title="Zhang, land prices", case_label="Land prices"),
        _best_with_stations(swap, name="zhang_swap", title="Zhang, swap shares", case_label="Moved to swap"),
        titled(comparison.solvers(), "zhang_solvers", "Zhang, the two algorithms"),
        titled(comparison.tests(), "zhang_tests", "Zhang, rank-sum tests"),
        titled(curves, "zhang_convergence", "Zhang, convergence"),
    ]
