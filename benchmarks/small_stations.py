"""Many small stations: Trafford's kerbs beside a greedy choice, and 10,000 stations that must stay in range."""

import csv
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.sparse import csr_array, vstack

from benchmarks.cases import AS_MEASURED, SHARED
from benchmarks.measure import SEEDS, Rows, span
from benchmarks.memory import peak_gigabytes
from evplanner import evaluate, open_study, read_plan
from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.model.travel import blocks
from evplanner.schema.field import Cell
from evplanner.scoring.gap import gap_of
from solvers import solve

_STATION = 1_100
_SOCKET = 2_500
_BUDGET = 500_000
_RANGE: dict[str, Cell] = {"vehicle_range": 6}


def trafford_kerbs(yearly_budgets: bool = False) -> Study:
    """Make a plain study of Trafford's kerbside demand, sites and rivals, for coverage within 400 m in three years."""

    def rows(name: str) -> list[dict[str, str]]:
        with (SHARED / "studies" / "trafford" / name).open(newline="") as file:
            return list(csv.DictReader(file))

    demand: list[list[Cell]] = [
        [row["id"], row["lon"], row["lat"], float(row["vehicles"]) * float(row["share_kerb"])]
        for row in rows("demand.csv")
    ]
    columns = ["id", "lon", "lat", "status", "kw"]
    sites: list[list[Cell]] = [
        [row[name] or None for name in columns] for row in rows("sites.csv") if row["use"] == "kerb"
    ]
    settings = dict(AS_MEASURED)
    settings |= {"objectives": "coverage", "cover_radius": 0.4, "budget": _BUDGET, "fixed_cost": _STATION}
    settings |= {"assignment": "choice", "currency": "GBP", "visits_per_vehicle": 0.25, "kwh_per_visit": 24}
    chargers: list[list[Cell]] = [["socket", 5, _SOCKET, 0, 4], ["rapid", 150, 80_000, 0, 8]]
    budgets = (0.3 * _BUDGET, 0.3 * _BUDGET, 0.4 * _BUDGET) if yearly_budgets else (None,) * 3
    years: list[list[Cell]] = [[2027 + 3 * at, 1 + at, budget] for at, budget in enumerate(budgets)]
    tables = (
        Table("Demand", ["id", "lon", "lat", "vehicles"], demand),
        Table("Sites", columns, sites),
        Table("Chargers", ["name", "kw", "price", "min", "max"], chargers),
        Table("Years", ["year", "demand_factor", "budget"], years),
        Table("Settings", ["setting", "value"], [list(each) for each in settings.items()]),
    )
    return build_study(Book("trafford", {table.name: table for table in tables}))


def _greedy_coverage(study: Study) -> float:
    """Again and again, one socket at the site that covers most of what is left."""
    sites = study.sites.spots(np.flatnonzero(~study.sites.excluded))
    some = blocks(np.arange(len(study.demand)), len(sites))
    covers = vstack(
        [csr_array(study.travel.matrix(points, sites)[0] <= study.cover_km[points, None]) for points in some]
    )
    covers = covers.T.tocsr()
    left = study.charge_visits * (study.attraction.competition.nearest.km > study.cover_km)
    for _ in range(_BUDGET // (_STATION + _SOCKET)):
        left[covers[[(covers @ left).argmax()]].indices] = 0
    return float(1 - left.sum() / study.total_visits)


def kerbs() -> Rows:
    """Measure the coverage after a short and a long run, and what is proven."""
    rows = [["Trafford", "Seconds", "Coverage", "Proven within", "Greedy"]]
    for yearly_budgets, seconds in ((False, 2), (False, 20), (True, 20)):
        study = trafford_kerbs(yearly_budgets)
        outcomes = [solve(study, seed=seed, seconds=seconds) for seed in SEEDS]
        values = [outcome.plans[0].metrics["coverage"] for outcome in outcomes]
        gaps = (gap_of(value, each.objective_bound, "coverage") for value, each in zip(values, outcomes, strict=True))
        rows.append(
            [
                "a budget for each year" if yearly_budgets else "one budget",
                str(seconds),
                span(values, ".2%"),
                span((np.inf if gap is None else gap for gap in gaps), ".1%"),
                "" if yearly_budgets else f"{_greedy_coverage(study):.2%}",
            ]
        )
    return rows


def _scoring() -> tuple[float, float]:
    study = open_study(SHARED / "faults" / "many-small", settings=_RANGE)
    plan = read_plan(study, SHARED / "faults" / "many-small-plan.csv")
    started = time.perf_counter()
    assert evaluate(study, plan).feasible
    return time.perf_counter() - started, peak_gigabytes()


def in_range() -> Rows:
    """Score 10,000 stations under a range, in a process of its own; and search for such a plan on one core."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        seconds, gigabytes = pool.submit(_scoring).result()
    study = open_study(SHARED / "faults" / "many-small", settings=_RANGE)
    outcomes = [solve(study, seed=seed, seconds=30, parameters={"cores": 1}) for seed in SEEDS]
    return [
        ["Scoring 10,000 stations", "Peak memory", "A first plan on one core", "Proven within, after 30 s"],
        [
            f"{seconds:.2f} s",
            f"{gigabytes:.2f} GB",
            span((outcome.history[0].seconds for outcome in outcomes), ".1f", " s"),
            span((outcome.gap or np.inf for outcome in outcomes), ".2%"),
        ],
    ]
