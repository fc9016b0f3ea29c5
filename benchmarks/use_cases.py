"""Studies with uses: Trafford in three years with a target in every ward, and a made-up city of any size."""

import numpy as np

from benchmarks.cases import SHARED
from evplanner import Study, open_study
from evplanner.building.settings import change_setting
from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.schema.field import Cell

_POINTS_A_KM2 = 150
_POINTS_A_TOWN = 5_000
_POINTS_A_SOCKET = 20


def trafford(**settings: Cell) -> Study:
    """Open Trafford's kerbs and hubs, with these settings changed."""
    return open_study(SHARED / "studies" / "trafford", settings=settings)


def trafford_in_phases(objective: str = "coverage") -> Study:
    """Plan both uses as demand doubles, with money for each year. Every ward needs 80% of its kerb visits covered."""
    study = trafford(objectives=objective, budget=None)
    book = study.book()
    years: list[list[Cell]] = [[2027, 1, 700_000], [2030, 1.5, 600_000], [2033, 2, 600_000]]
    targets: list[list[Cell]] = [["coverage", "kerb", f"district = {ward}", 0.8] for ward in study.districts.names]
    book.tables["Years"] = Table("Years", ["year", "demand_factor", "budget"], years)
    book.tables["Targets"] = Table("Targets", ["metric", "use", "where", "least"], targets)
    return build_study(book)


def city_of_kerbs(points: int, seed: int = 1) -> Book:
    """Make a city of towns, with a kerb site for every two points, and money for a socket for every twenty."""
    rng = np.random.default_rng(seed)
    side = np.sqrt(2 * points / _POINTS_A_KM2)
    centres = rng.uniform(0, side, (max(points // _POINTS_A_TOWN, 1), 2))
    xy = centres[rng.integers(len(centres), size=points)] + rng.normal(0, 2.2, (points, 2))
    # Terraces have no driveways, and lie together.
    terraced = (np.sin(2.1 * xy[:, 0]) * np.sin(1.7 * xy[:, 1]) + 1) / 2
    share = np.clip(0.05 + 0.5 * terraced**2 + rng.normal(0, 0.05, points), 0.01, 1)
    demand = np.column_stack([xy, rng.gamma(4, 0.35, points), share]).round(4).tolist()
    kerbs = (xy[rng.permutation(points)[: points // 2]] + rng.normal(0, 0.02, (points // 2, 2))).round(4).tolist()
    sites: list[list[Cell]] = [[*place, None, None] for place in kerbs]
    sites += [[*place, "rival", 2] for place in xy[: points // 500].round(4).tolist()]
    uses: list[list[Cell]] = [["kerb", "walk", 1.2, 0.25, 24, 1100]]
    tables = (
        Table("Demand", ["x", "y", "vehicles", "share_kerb"], demand),
        Table("Sites", ["x", "y", "status", "points"], sites),
        Table("Chargers", ["name", "kw", "price", "min", "max"], [["socket", 5, 2500, 1, 4]]),
        Table(
            "Uses", ["name", "travel", "visits_per_charger", "visits_per_vehicle", "kwh_per_visit", "fixed_cost"], uses
        ),
        Table("Settings", ["setting", "value"], [["format", 3], ["objectives", "kerb.unserved_share"]]),
    )
    change_setting(tables[-1], "budget", 2850 * points // _POINTS_A_SOCKET)
    return Book("city", {table.name: table for table in tables})
