"""Studies with years, districts and substations."""

import numpy as np

from benchmarks import cases
from evplanner import Study
from evplanner.building.settings import change_setting
from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.schema.field import Cell


def _table(name: str, header: str, rows: list[list[Cell]]) -> Table:
    return Table(name, header.split(), rows)


def phased_berlin(years: int = 3) -> Study:
    """From 2027 to 2033, with a station in every borough. With three years, the budgets are 6, 6 and 8 million."""
    study = cases.shared_study("berlin")
    book = study.book()
    rows: list[list[Cell]] = [[2027, 0.06, 6e6], [2030, 0.12, 6e6], [2033, 0.2, 8e6]]
    if years != len(rows):
        shares = np.linspace(0.2, 0.06, years)[::-1].tolist()
        rows = [[2027 + at, share, 20e6 / years] for at, share in enumerate(shares)]
    book.tables["Years"] = _table("Years", "year ev_share budget", rows)
    book.tables["Districts"] = _table("Districts", "name stations_min", [[name, 1] for name in study.districts.names])
    return build_study(book)


def phased_shenzhen() -> Study:
    """Return Shenzhen for least total cost, with a half, all, and one and a half times its demand in three years."""
    book = cases.shared_study("shenzhen", objectives="total_cost").book()
    book.tables["Years"] = _table("Years", "year demand_factor", [[2027, 0.5], [2030, 1], [2033, 1.5]])
    return build_study(book)


def _clusters(xy: np.ndarray, count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    from scipy.cluster.vq import kmeans2

    return kmeans2(xy, count, iter=30, minit="++", seed=seed)


def limited_shenzhen(seed: int = 1, spare_kw: tuple[float, float] = (3.8, 6.0), assignment: str = "nearest") -> Study:
    """Total cost, with 40 substations and 10 districts, which are clusters of the demand points.

    A substation has so many `spare_kw` for each visit a day around it, where the best free plan takes 4.2.
    Districts take turns to have a least coverage, a least or a most count of stations, and a budget.
    """
    study = cases.shared_study("shenzhen")
    rng = np.random.default_rng(seed)
    book = study.book()
    for name, value in (("objectives", "total_cost"), ("assignment", assignment)):
        change_setting(book.tables["Settings"], name, value)
    visits = study.charge_visits
    centres, _ = _clusters(study.demand.xy, 40, seed)
    around = np.bincount(study.travel.geometry.nearest(study.demand.xy, centres), visits, len(centres))
    spare = np.round(around * rng.uniform(*spare_kw, len(centres)), -1).clip(1000)
    rows: list[list[Cell]] = [[f"S{at + 1}", *centres[at].tolist(), spare[at]] for at in range(len(centres))]
    book.tables["Substations"] = _table("Substations", "id lon lat spare_kw", rows)
    _, district = _clusters(study.demand.xy, 10, seed)
    book.tables["Demand"].set_column("district", [f"D{at + 1}" for at in district])
    rows = []
    for at, share in enumerate((np.bincount(district, visits) / visits.sum()).tolist()):
        limits: list[Cell] = [None] * 4
        limits[at % 4] = (0.75, round(110 * share) + 1, round(65 * share), round(140e6 * share, -4))[at % 4]
        rows.append([f"D{at + 1}", *limits])
    book.tables["Districts"] = _table("Districts", "name min_coverage stations_min stations_max budget", rows)
    return build_study(book)


def without_queues(seed: int, points: int = 80, sites: int = 20, years: int = 3) -> Study:
    """Directed, with three levels of tight capacity, yearly budgets, falling prices, substations and two districts."""
    rng = np.random.default_rng(seed)
    xy = rng.uniform(0, 20, (points + sites, 2)).round(2).tolist()
    vehicles = rng.integers(20, 200, points)
    scale = float(vehicles.sum()) / 8800
    growth = np.linspace(1, 2.4, years).tolist()
    tables = [
        _table(
            "Demand",
            "id x y vehicles district",
            [[f"d{at}", *xy[at], int(vehicles[at]), "west" if xy[at][0] < 8 else "east"] for at in range(points)],
        ),
        _table(
            "Sites",
            "id x y cost_factor",
            [[f"s{at}", *xy[points + at], round(rng.uniform(0.8, 1.3), 2)] for at in range(sites)],
        ),
        _table(
            "Levels",
            "name service cost capacity kw",
            [["S", "charge", 6e5, 100, 400], ["M", "charge", 1e6, 200, 800], ["L", "charge", 1.6e6, 350, 1400]],
        ),
        _table(
            "Years",
            "year demand_factor budget cost_factor",
            [
                [2027 + 3 * at, growth[at], round(scale * (5.2e6 if at == 0 else 6.2e6 / (years - 1)), -4), 1 - at / 20]
                for at in range(years)
            ],
        ),
        _table(
            "Substations",
            "id x y spare_kw",
            [
                [f"T{at}", 5 + 10 * (at % 2), 5 + 10 * (at // 2), round(scale * rng.uniform(2200, 3400), -2)]
                for at in range(4)
            ],
        ),
        _table("Districts", "name stations_min", [["west", 4], ["east", 2]]),
        _table(
            "Settings",
            "setting value",
            [*map(list, cases.AS_MEASURED.items()), ["objectives", "total_cost"], ["assignment", "directed"]],
        ),
    ]
    return build_study(Book(f"phased {points} x {sites}, seed {seed}", {table.name: table for table in tables}))
